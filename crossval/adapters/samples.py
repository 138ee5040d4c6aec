"""Ask a program about instances that have a solution, to learn what it prints beside a real answer."""

from collections.abc import Callable, Iterator
from itertools import count

from crossval.answers.program_output import Sample
from crossval.assumptions import adjusted, first_unmet
from crossval.selection.placeholders import is_given_numbers, placeholders_in
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

_QUICK_N = 1000
"""A program that has just answered is trusted to be quick up to this n, and up to four times the n that it had."""
_REMEMBERED = 64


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


def solvable_instances(solver: SolverSpec, asked: Instance) -> list[Instance]:
    """The instances to ask for samples.

    The same coefficients come first. Small ones follow, if the program is told its coefficients.
    """
    same_coins = _with_solution(asked.coefficients, asked)
    given = placeholders_in(solver.target + (solver.program.stdin or ""))
    reads_default = solver.program.stdin is None and not is_given_numbers(solver.target)
    is_told_its_coins = reads_default or "coefficients" in given or given >= set("pql")
    if solver.fixed_coins or not is_told_its_coins:
        return [same_coins]
    instances = [_small_instance(solver, asked)]
    if same_coins.n <= max(_QUICK_N, 4 * asked.n):
        instances.insert(0, same_coins)
    return [instance for instance in instances if first_unmet(solver.assume, instance) is None]


class SampleCache:
    """The outputs of one program. Each instance is run once."""

    def __init__(self) -> None:
        self._outputs: dict[Instance, str | None] = {}

    def of(self, solver: SolverSpec, asked: Instance, run: Callable[[Instance], str | None]) -> Iterator[Sample]:
        """The samples for `asked`, the known ones first. `run` gives a fresh process's output, or None if it failed."""
        instances = solvable_instances(solver, asked)
        known = [instance for instance in instances if instance in self._outputs]
        new = [instance for instance in instances if instance not in self._outputs]
        if len(self._outputs) > 1:
            new.reverse()  # the coins keep changing, and the small instance will serve them all
        for instance in known + new:
            if instance not in self._outputs:
                if len(self._outputs) >= _REMEMBERED:
                    self._outputs.clear()
                self._outputs[instance] = run(instance)
            if (text := self._outputs[instance]) is not None:
                yield Sample(instance, text)
