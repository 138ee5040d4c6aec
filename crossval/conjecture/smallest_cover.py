"""The fewest boundary solutions whose triples still give every interior solution that has a witness."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

from crossval.documents import SmallestCover
from solvers.instance import InputError, Triple
from solvers.interface import Unavailable, import_library

Option = frozenset[Triple]
"""The points of one witness."""
Needs = Sequence[Sequence[Option]]
"""For each solution to cover, its options. A cover holds all the points of at least one of them."""


def _pruned(needs: Needs, points: list[Triple]) -> set[Triple]:
    """A cover from which no single point can be dropped: CP-SAT's start, and the answer if it finds none."""
    uses: dict[Triple, list[tuple[int, Option]]] = {point: [] for point in points}
    for target, options in enumerate(needs):
        for option in options:
            for point in option:
                uses[point].append((target, option))
    kept = set(points)
    options_left = [len(options) for options in needs]
    for point in sorted(points, key=lambda point: len(uses[point])):
        losses = Counter(target for target, option in uses[point] if option <= kept)
        if all(lost < options_left[target] for target, lost in losses.items()):
            kept.remove(point)
            for target, lost in losses.items():
                options_left[target] -= lost
    return kept


def _solve_interruptibly(solver: Any, model: Any) -> Any:
    """CP-SAT's status. It works in a thread, because Python hears of Ctrl-C only while it is not inside the library."""
    # CP-SAT's own handler would swallow Ctrl-C, and leave the default action behind it, which kills Python.
    solver.parameters.catch_sigint_signal = False
    search: Future[Any] = Future()  # made first, since Ctrl-C may come while the thread starts

    def work() -> None:
        if search.set_running_or_notify_cancel():
            try:
                search.set_result(solver.solve(model))
            except Exception as error:
                search.set_exception(error)

    try:
        Thread(target=work).start()
        return search.result()
    finally:
        while not search.cancel() and not search.done():
            solver.stop_search()
            wait([search], 0.01)


def _improved(needs: Needs, points: list[Triple], start: set[Triple], seconds: float) -> tuple[set[Triple], int]:
    """Let CP-SAT improve on the cover `start`. Gives the best cover, and the lower bound that it has proved."""
    try:
        cp_model = import_library("ortools.sat.python.cp_model", "ortools")
    except Unavailable as reason:
        raise InputError(f"the smallest cover needs CP-SAT: {reason}") from None
    model = cp_model.CpModel()
    chosen = {point: model.new_bool_var("") for point in points}
    for options in needs:
        within_cover = [model.new_bool_var("") for _ in options]
        for option, is_within_cover in zip(options, within_cover, strict=True):
            model.add_bool_and([chosen[point] for point in sorted(option)]).only_enforce_if(is_within_cover)
            model.add_hint(is_within_cover, option <= start)
        model.add_bool_or(within_cover)
    for point, is_chosen in chosen.items():
        model.add_hint(is_chosen, point in start)
    model.minimize(sum(chosen.values()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 4  # enough for a core-based search, which raises the bound
    status = _solve_interruptibly(solver, model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start, 0  # the time ended before it had any cover
    found = {point for point in points if solver.value(chosen[point])}
    lower_bound = len(found) if status == cp_model.OPTIMAL else solver.response_proto.inner_objective_lower_bound
    return min(found, start, key=len), lower_bound


def smallest_cover(needs: Needs, seconds: float) -> SmallestCover:
    """The smallest cover that is found within the time.

    `optimal` is true only where that is proved; `lower_bound` is what has been proved otherwise.
    """
    used: set[Triple] = set()
    indispensable: set[Triple] = set()
    for options in needs:
        used.update(*options)
        indispensable |= frozenset.intersection(*options)
    points = sorted(used)
    cover, proved_by_search = _improved(needs, points, _pruned(needs, points), seconds)
    lower_bound = max(proved_by_search, len(indispensable))
    for options in needs:
        if not any(option <= cover for option in options):
            raise ArithmeticError("CP-SAT returned a set that does not cover")
    return {
        "size": len(cover),
        "solutions": [list(point) for point in sorted(cover)],
        "optimal": lower_bound == len(cover),
        "lower_bound": lower_bound,
    }
