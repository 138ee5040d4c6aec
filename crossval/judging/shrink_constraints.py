"""What shrinking may change of an instance, for one solver."""

from crossval.assumptions import adjusted
from crossval.judging.shrinking import Constraints, Fails
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance


def _is_told(solver: SolverSpec, instance: Instance, place: int) -> bool:
    """Whether a program's arguments or input change with the number at `place`."""

    def told(values: Instance) -> tuple[list[str], str]:
        return solver.program.words_for(values), solver.program.input_for(values)

    changed = Instance(*instance[:place], instance[place] + 1, *instance[place + 1 :])
    return told(changed) != told(instance)


def frozen_places(solver: SolverSpec, instance: Instance) -> frozenset[int]:
    """The places of the fixed coins, and of any other number that the solver is not given."""
    frozen = set(range(instance.k)) if solver.fixed_coins else set()
    if solver.kind == "command":
        # A program gets the coefficients one by one only where there are three.
        coefficients = [[0], [1], [2]] if instance.k == 3 else [list(range(instance.k))]
        place_of_n = instance.k
        for places in [*coefficients, [place_of_n]]:
            if not _is_told(solver, instance, places[0]):
                frozen.update(places)
    return frozenset(frozen)


def constraints_for(solver: SolverSpec, start: Instance, verdict: str, fails: Fails) -> Constraints:
    frozen = frozen_places(solver, start)
    may_drop = start.k > 3 and not frozen and not solver.unknowns
    if may_drop and verdict == "error":
        # A solver that is written for this many variables would crash on fewer, whatever its fault.
        ones = [1] * (start.k - 1)
        shorter = adjusted(solver.assume, Instance(*ones, 1))
        crashes_on_fewer, _ = fails(shorter)
        may_drop = not crashes_on_fewer
    return Constraints(solver.assume, frozen, may_drop)
