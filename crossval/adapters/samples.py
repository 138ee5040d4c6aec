"""The instances with a solution on which a program shows whether it lists, and what it prints beside an answer."""

from collections.abc import Iterator
from itertools import count, islice

from crossval.assumptions import adjusted
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

_MOST_CHOSEN = 4
MOST_SAMPLES = _MOST_CHOSEN + 1
"""The samples that the reading of one output may take: those that are chosen here, and the solver's own `sample`."""
_QUICK_N = 1000
"""A program that has just answered is trusted to be quick up to this n, and up to four times the n that it had."""
_FEW_COINS = 5
"""With more, an n that uses each of them has too many solutions."""


def _with_solution(coefficients: tuple[int, ...], asked: Instance) -> Instance:
    """A small n that these coins can pay, with few solutions. It is no number of the instance that was asked."""
    least, second = sorted(coefficients)[:2]
    start = 2 * least
    if second <= max(10, 2 * least):
        start += second  # with two kinds of coin, the count and the fewest coins seldom equal n
    n = next(n for n in count(start, least) if n not in asked and n > 3)
    return Instance(*coefficients, n)


def _small_instance(solver: SolverSpec, asked: Instance) -> Instance:
    """An instance with small coins and several solutions, whatever the assumptions make of the coins."""
    coefficients = adjusted(solver.assume, Instance(*range(2, asked.k + 2), 0)).coefficients
    least, second = sorted(coefficients)[:2]
    n = next(n for n in count(least * second + least + second, least) if n != asked.n)
    return Instance(*coefficients, n)


def _multiples_of_the_least(solver: SolverSpec, coefficients: tuple[int, ...]) -> list[Instance]:
    """The smallest solvable instances with these coins and n > 0. They fit under bounds that exclude the others."""
    least = min(coefficients)
    amounts = [least, 2 * least, 3 * least]
    if solver.question.coin_lists:  # a count that equals n would be read as a list of that one coin
        amounts = [n for n in amounts if n not in coefficients or n == least > 1]
    return [Instance(*coefficients, n) for n in amounts]


def _candidates(solver: SolverSpec, asked: Instance) -> list[Instance]:
    """Solvable instances that could serve as samples, the most useful first.

    Small coefficients come first if the program is told its own, since that sample serves every instance. The same
    coefficients follow. The next has a solution that uses every coin, for a program that misses the others.
    """
    given = solver.program.placeholders
    is_told_its_coins = "coefficients" in given or given >= set("pql")
    same_coins = _with_solution(asked.coefficients, asked)
    first = _small_instance(solver, asked) if is_told_its_coins and not solver.fixed_coins else same_coins
    further = [same_coins]
    if asked.k <= _FEW_COINS:
        further.append(Instance(*first.coefficients, 2 * sum(first.coefficients)))
    for coefficients in (first.coefficients, asked.coefficients):
        further += _multiples_of_the_least(solver, coefficients)
    quick = [instance for instance in further if asked.n != instance.n <= max(_QUICK_N, 4 * asked.n)]
    return list(dict.fromkeys([first, *quick]))


def solvable_instances(solver: SolverSpec, asked: Instance) -> Iterator[Instance]:
    """The instances to ask for samples, all within the solver's bounds and assumptions. There may be none."""
    allowed = (instance for instance in _candidates(solver, asked) if not solver.why_not_asked(instance))
    yield from islice(allowed, _MOST_CHOSEN)
    if solver.sample and not solver.bounds.why_not(Instance(*solver.sample), [*solver.assume, "solvable"]):
        yield Instance(*solver.sample)
