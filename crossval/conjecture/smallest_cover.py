"""The fewest boundary solutions whose triples still give every interior solution that has a witness."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from crossval.documents import SmallestCover
from solvers.instance import InputError, Triple
from solvers.interface import Unavailable, import_library

__all__ = ["smallest_cover"]

Needs = Sequence[Sequence[frozenset[Triple]]]
"""For each solution to cover, the point sets of its witnesses."""


def _pruned(needs: Needs, points: list[Triple]) -> set[Triple]:
    """A cover from which no single point can be dropped: CP-SAT's start, and the answer if it finds none."""
    uses: dict[Triple, list[tuple[int, frozenset[Triple]]]] = {point: [] for point in points}
    for k, options in enumerate(needs):
        for option in options:
            for point in option:
                uses[point].append((k, option))
    kept, left = set(points), [len(options) for options in needs]
    for point in sorted(points, key=lambda point: len(uses[point])):
        lost = [k for k, option in uses[point] if option <= kept]
        for k in lost:
            left[k] -= 1
        if all(left[k] for k in lost):
            kept.remove(point)
        else:
            for k in lost:
                left[k] += 1
    return kept


def _cp_model() -> Any:
    try:
        return import_library("ortools.sat.python.cp_model", "ortools")
    except Unavailable as reason:
        raise InputError(f"the smallest cover needs CP-SAT: {reason}") from None


def smallest_cover(needs: Needs, seconds: float) -> SmallestCover:
    """`optimal` is true only where that is proved; `lower_bound` is what has been proved otherwise."""
    cp_model = _cp_model()
    points = sorted({point for options in needs for option in options for point in option})
    best = _pruned(needs, points)
    model = cp_model.CpModel()
    chosen = {point: model.new_bool_var("") for point in points}
    for options in needs:
        usable = [model.new_bool_var("") for _ in options]
        for option, flag in zip(options, usable, strict=True):
            model.add_bool_and([chosen[point] for point in sorted(option)]).only_enforce_if(flag)
            model.add_hint(flag, option <= best)
        model.add_bool_or(usable)
    for point, flag in chosen.items():
        model.add_hint(flag, point in best)
    model.minimize(sum(chosen.values()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 4  # enough for a core-based search, which raises the bound
    # CP-SAT's own handler would swallow Ctrl-C, and leave the default action behind it, which kills Python.
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:  # Python hears of a signal only while it is not inside the library
        search = thread.submit(solver.solve, model)
        try:
            status = search.result()
        finally:
            while not search.done():
                solver.stop_search()
                wait([search], 0.01)
    bound = len({point for options in needs for point in frozenset.intersection(*options)})
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        best = min({point for point in points if solver.value(chosen[point])}, best, key=len)
        bound = max(bound, solver.response_proto.inner_objective_lower_bound)
    optimal = status == cp_model.OPTIMAL or bound == len(best)
    if not all(any(option <= best for option in options) for options in needs):
        raise ArithmeticError("CP-SAT returned a set that does not cover")
    return {
        "size": len(best),
        "solutions": [list(point) for point in sorted(best)],
        "optimal": optimal,
        "lower_bound": len(best) if optimal else bound,
    }
