"""Choose solvable instances on which to run a user's program, to get samples that show its output format.

The parser uses a sample to learn whether the program lists solutions, and which other text it prints with an answer.
"""

from collections.abc import Iterator
from itertools import count, islice

from crossval.assumptions import adjusted
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

_MOST_CHOSEN = 4
MOST_SAMPLES = _MOST_CHOSEN + 1
"""The largest number of extra runs of a program that may be made to interpret one of its outputs.

It covers the instances that this module chooses, and one more for the instance in `SolverSpec.sample`.
"""
_QUICK_N = 1000
"""The value of n up to which a user's program is assumed to answer a sample instance quickly.

If the program has just answered an instance with a larger n, up to four times that n is allowed instead.
"""
_FEW_COINS = 5
"""The maximum number of variables for which a program is also run on the sample with n = 2 · (sum of coefficients).

That sample has a solution with no zero coordinate. With more variables, it would have too many solutions.
"""


def _with_solution(coefficients: tuple[int, ...], asked: Instance) -> Instance:
    """Return an instance with the given `coefficients` and a small n, chosen so that it has a few solutions.

    The n differs from every number in `asked`, the instance whose output is being interpreted.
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
    """Return the instances with the given `coefficients` whose n is 1, 2 or 3 times the smallest coefficient.

    These instances are solvable and very small, so they may fit within the user's bounds when no other sample does. If
    the program prints solutions as lists of coins, an n that would make its output ambiguous is left out.
    """
    least = min(coefficients)
    amounts = [least, 2 * least, 3 * least]
    if solver.question.coin_lists:  # a list of the single coin n could not be told from a count
        amounts = [n for n in amounts if n not in coefficients or n == least > 1]
    return [Instance(*coefficients, n) for n in amounts]


def _candidates(solver: SolverSpec, asked: Instance) -> list[Instance]:
    """Return solvable instances that could serve as samples for interpreting the output on `asked`, the best first.

    If the program receives the coefficients as input, the first has small coefficients, so that its cached output can
    be reused for other instances. The next has the coefficients of `asked`. Then comes an instance with a solution in
    which every variable is positive, for a program that finds only such solutions. The last are very small instances
    that fit tight bounds.
    """
    given = solver.program.placeholders
    receives_coefficients = "coefficients" in given or given >= set("pql")
    same_coins = _with_solution(asked.coefficients, asked)
    first = _small_instance(solver, asked) if receives_coefficients and not solver.fixed_coins else same_coins
    further = [same_coins]
    if asked.k <= _FEW_COINS:
        further.append(Instance(*first.coefficients, 2 * sum(first.coefficients)))
    for coefficients in (first.coefficients, asked.coefficients):
        further += _multiples_of_the_least(solver, coefficients)
    quick = [instance for instance in further if asked.n != instance.n <= max(_QUICK_N, 4 * asked.n)]
    return list(dict.fromkeys([first, *quick]))


def solvable_instances(solver: SolverSpec, asked: Instance) -> Iterator[Instance]:
    """Yield solvable instances on which to run the program, to help interpret its output on the instance `asked`.

    Each instance meets the solver's bounds and assumptions. If these are very tight, nothing is yielded.
    """
    allowed = (instance for instance in _candidates(solver, asked) if not solver.why_not_asked(instance))
    yield from islice(allowed, _MOST_CHOSEN)
    if solver.sample and not solver.bounds.why_not(Instance(*solver.sample), [*solver.assume, "solvable"]):
        yield Instance(*solver.sample)
