"""Ask a program about instances that have a solution, to learn what it prints beside a real answer."""

from collections.abc import Callable, Iterator
from itertools import count

from crossval.answers.program_output import Sample
from crossval.assumptions import adjusted, first_unmet
from crossval.selection.program import Program
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

_QUICK_N = 1000
"""A program that has just answered is trusted to be quick up to this n, and up to four times the n that it had."""
_REMEMBERED = 64
_OUTPUTS: dict[Program, dict[Instance, str | None]] = {}
"""For each command that this process has run. A sandbox lives for one run, during which a program stays the same."""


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
    given = solver.program.placeholders
    is_told_its_coins = "coefficients" in given or given >= set("pql")
    if solver.fixed_coins or not is_told_its_coins:
        return [same_coins]
    instances = [_small_instance(solver, asked)]
    if same_coins.n <= max(_QUICK_N, 4 * asked.n):
        instances.insert(0, same_coins)
    return [instance for instance in instances if first_unmet(solver.assume, instance) is None]


def samples_for(
    solver: SolverSpec, asked: Instance, run: Callable[[Program, Instance], str | None]
) -> Iterator[Sample]:
    """The samples for `asked`, the known ones first. `run` gives a fresh process's output, or None if it failed."""
    outputs = _OUTPUTS.setdefault(solver.program, {})
    instances = solvable_instances(solver, asked)
    known = [instance for instance in instances if instance in outputs]
    new = [instance for instance in instances if instance not in outputs]
    if len(outputs) > 1:
        new.reverse()  # the coins keep changing, and the small instance will serve them all
    for instance in known + new:
        if instance not in outputs:
            if len(outputs) >= _REMEMBERED:
                outputs.clear()
            outputs[instance] = run(solver.program, instance)
        if (text := outputs[instance]) is not None:
            yield Sample(instance, text)
