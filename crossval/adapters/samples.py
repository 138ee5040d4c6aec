"""Choose solvable instances on which to run a user's program, so that crossval can learn its output format.

The parser uses a sample to learn whether the program lists solutions, and which other text it prints with an answer.
"""

from collections.abc import Iterator
from itertools import count, islice

from crossval.assumptions import adjusted
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

_MOST_CHOSEN = 4
MOST_SAMPLES = _MOST_CHOSEN + 1
"""The maximum number of extra instances on which crossval runs a program to learn its output format.

This module chooses up to four instances. The solver's description may supply a fifth, in `SolverSpec.sample`.
"""
_QUICK_N = 1000
"""The largest n for which a program is assumed to be quick.

crossval uses this bound to choose quick extra instances, on which it runs the program to learn its output format.
"""
_FEW_COINS = 5
"""The maximum number of variables for which a program is also run on an instance with the solution (2, 2, …, 2).

crossval tries that instance because some programs find only positive solutions. The instance has n = 2 · (sum of
coefficients), and with more variables it would have too many solutions.
"""


def _with_solution(coefficients: tuple[int, ...], asked: Instance) -> Instance:
    """Return an instance with the given `coefficients` and a small n, chosen so that it has a few solutions.

    `asked` is the instance whose output crossval is trying to parse. The new n differs from the n of `asked` and from
    each of its coefficients.
    """
    least, second = sorted(coefficients)[:2]
    start = 2 * least
    if second <= max(10, 2 * least):
        start += second  # with two kinds of coin, the count and the fewest coins seldom equal n
    n = next(n for n in count(start, least) if n not in asked and n > 3)
    return Instance(*coefficients, n)


def _small_instance(solver: SolverSpec, asked: Instance) -> Instance:
    """Return an instance with small coefficients and several solutions, in as many variables as `asked`.

    The coefficients are 2, 3, 4, …, adjusted to meet the solver's assumptions. The n differs from that of `asked`.
    """
    coefficients = adjusted(solver.assume, Instance(*range(2, asked.k + 2), 0)).coefficients
    least, second = sorted(coefficients)[:2]
    n = next(n for n in count(least * second + least + second, least) if n != asked.n)
    return Instance(*coefficients, n)


def _multiples_of_the_least(solver: SolverSpec, coefficients: tuple[int, ...]) -> list[Instance]:
    """Return instances with the given `coefficients` whose n is 1, 2 or 3 times the smallest coefficient.

    These instances are solvable and very small, so they may fit within the user's bounds when no other instance does.
    """
    least = min(coefficients)
    amounts = [least, 2 * least, 3 * least]
    if solver.question.coin_lists:  # a list of the single coin n could not be told from a count
        # The smallest coin is kept if it exceeds 1. That amount normally has one solution, so its count differs from n.
        amounts = [n for n in amounts if n not in coefficients or n == least > 1]
    return [Instance(*coefficients, n) for n in amounts]


def _candidates(solver: SolverSpec, asked: Instance) -> list[Instance]:
    """Return solvable instances on which the program could be run to learn its output format, the most useful first.

    `asked` is the instance whose output was unclear. The first choice normally has small coefficients such as 2, 3, 4.
    Later choices suit restricted programs, such as one that accepts only a very small n.
    """
    given = solver.program.placeholders
    receives_coefficients = "coefficients" in given or given >= set("pql")
    same_coins = _with_solution(asked.coefficients, asked)
    # The output for the small instance is cached, and serves many values of `asked`.
    first = _small_instance(solver, asked) if receives_coefficients and not solver.fixed_coins else same_coins
    further = [same_coins]
    # The solution (2, 2, …, 2) suits a program that finds only positive solutions.
    if asked.k <= _FEW_COINS:
        further.append(Instance(*first.coefficients, 2 * sum(first.coefficients)))
    for coefficients in (first.coefficients, asked.coefficients):
        further += _multiples_of_the_least(solver, coefficients)
    # An n up to four times the one that the program has just answered also counts as quick. The instance `first` is
    # exempt from the limit, and so is `SolverSpec.sample`.
    quick = [instance for instance in further if asked.n != instance.n <= max(_QUICK_N, 4 * asked.n)]
    return list(dict.fromkeys([first, *quick]))


def solvable_instances(solver: SolverSpec, asked: Instance) -> Iterator[Instance]:
    """Yield up to five solvable instances on which to run the user's program, to see how it prints an answer.

    Seeing an answer helps crossval parse an unclear output, such as silence, that the program gave for the instance
    `asked`. The instances respect the user's limits on the program's input, so very tight limits may leave none.
    """
    allowed = (instance for instance in _candidates(solver, asked) if not solver.why_not_asked(instance))
    yield from islice(allowed, _MOST_CHOSEN)
    if solver.sample and not solver.bounds.why_not(Instance(*solver.sample), [*solver.assume, "solvable"]):
        yield Instance(*solver.sample)
