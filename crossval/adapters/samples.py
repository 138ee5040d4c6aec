"""The instances with a solution on which a program shows whether it lists, and what it prints beside an answer."""

from collections.abc import Iterator
from itertools import count

from crossval.assumptions import adjusted, first_unmet
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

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


def solvable_instances(solver: SolverSpec, asked: Instance) -> Iterator[Instance]:
    """The instances to ask for samples.

    Small coefficients come first if the program is told its own, since that sample serves every instance. The same
    coefficients follow. The last has a solution that uses every coin, for a program that misses the others.
    """
    given = solver.program.placeholders
    is_told_its_coins = "coefficients" in given or given >= set("pql")
    same_coins = _with_solution(asked.coefficients, asked)
    first = _small_instance(solver, asked) if is_told_its_coins and not solver.fixed_coins else same_coins
    further = [same_coins]
    if asked.k <= _FEW_COINS:
        further.append(Instance(*first.coefficients, 2 * sum(first.coefficients)))
    quick = [instance for instance in further if asked.n != instance.n <= max(_QUICK_N, 4 * asked.n)]
    return (instance for instance in dict.fromkeys([first, *quick]) if first_unmet(solver.assume, instance) is None)
