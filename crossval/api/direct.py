"""Answers to one instance, in this process: `count`, `solve` and `solution_array`."""

from typing import TYPE_CHECKING

from crossval.limits import MAX_LISTED
from solvers import registry
from solvers.counting import count_within
from solvers.independent import floor_sum
from solvers.instance import InputError, Instance, Solution, checked
from solvers.interface import Answer, BrokenPromise

if TYPE_CHECKING:
    from solvers.listing.arrays import Points

__all__ = ["count", "solution_array", "solve"]


def _ask(name: str, instance: Instance, wants_list: bool) -> Answer:
    """One named solver's answer, once it has passed the checks that need no other list."""
    from crossval.judging.certificate import Certificate
    from crossval.judging.verdicts import judge

    total = floor_sum.count(instance)
    if name in registry.NAMES:
        solver = registry.load(name)
        if wants_list and solver.lister is None:
            raise InputError(f"{name} only counts; use `count`, or a solver that lists")
        listing = wants_list or solver.counter is None
        if listing:
            count_within(instance, solver.max_solutions or MAX_LISTED, f"{name} lists", "use another solver")
        promise, answer = solver.promise, solver.answer(instance, total + 1 if listing else 0)
    else:
        from crossval.api.compare import ask_installed

        promise, answer = ask_installed(name, instance, min(total, MAX_LISTED) + 1)
        if wants_list and answer.status == "whole" and answer.solutions is None:
            raise InputError(f"{name} only counts; use `count`, or a solver that lists")
    result = judge(instance, promise, answer, Certificate("count", total, set(), ""))
    if result.broken:
        raise BrokenPromise(f"{name} is at fault on {instance} ({result.verdict}); see `crossval compare`")
    if answer.status != "whole":
        raise InputError(f"{name} skipped {instance}: {answer.message}")
    return answer


def count(p: int, q: int, l: int, n: int, *, solver: str | None = None) -> int:
    """The number of solutions. From a sound `solver`, the number that it finds.

    >>> count(2, 3, 5, 10), count(2, 3, 5, 10, solver="combine-union")
    (4, 3)
    """
    instance = checked(p, q, l, n)
    if solver is None:
        return floor_sum.count(instance)
    answer = _ask(solver, instance, wants_list=False)
    return len(answer.solutions or ()) if answer.count is None else answer.count


def solution_array(p: int, q: int, l: int, n: int) -> "Points":
    """All solutions, ascending, as the rows of a NumPy array: int64 where that is safe, else objects."""
    instance = checked(p, q, l, n)
    count_within(instance, MAX_LISTED, "`solve` lists")
    from solvers.listing import arrays

    return arrays.array(instance)


def solve(p: int, q: int, l: int, n: int, *, solver: str | None = None) -> list[Solution]:
    """All solutions, ascending. From a sound `solver`, those that it finds.

    >>> solve(6, 9, 20, 50)
    [(2, 2, 1), (5, 0, 1)]
    """
    if solver is None:
        return list(zip(*solution_array(p, q, l, n).T.tolist(), strict=True))
    instance = checked(p, q, l, n)
    count_within(instance, MAX_LISTED, "`solve` lists")
    return sorted(_ask(solver, instance, wants_list=True).solutions or ())
