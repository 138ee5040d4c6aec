"""Find a smallest cover. A cover is a set of points whose triples are enough to give all the target solutions.

The targets are the interior solutions that a rule covers when it may use all its points.
"""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

from crossval.documents import SmallestCover
from solvers.instance import InputError, Triple
from solvers.interface import Unavailable, import_library

Option = frozenset[Triple]
"""The points of one triple, which are together enough to give one target solution."""
Needs = Sequence[Sequence[Option]]
"""The input of the search for a cover. `needs[i]` lists the alternative ways to give target solution i.

Each alternative is a set of points. For example, if `needs[0]` is [{A, B, C}, {A, D, E}], then a cover must contain
either A, B and C, or A, D and E.
"""


def _pruned(needs: Needs, points: list[Triple]) -> set[Triple]:
    """Return a cover from which no single point can be removed, found by greedily removing points from `points`.

    This cover is CP-SAT's starting hint. It is also the answer if CP-SAT finds no cover in time.
    """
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
    """Solve `model` with the CP-SAT `solver` in a way that Ctrl-C can interrupt, and return the solver's status.

    The search runs in another thread, because Python cannot handle a signal while its main thread is inside the
    library.
    """
    # CP-SAT's own signal handler would swallow Ctrl-C. It would also restore the default action, which kills Python.
    solver.parameters.catch_sigint_signal = False
    search: Future[Any] = Future()  # created first, since Ctrl-C may arrive while the thread is starting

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
    """Search with CP-SAT for a cover that is smaller than the cover `start`, for at most `seconds`.

    Return the best cover known, and the lower bound on the size of a cover that CP-SAT has proved.
    """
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
    solver.parameters.num_workers = 4  # with four workers CP-SAT runs a core-based search, which raises the lower bound
    status = _solve_interruptibly(solver, model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start, 0  # the time limit was reached before CP-SAT found any cover
    found = {point for point in points if solver.value(chosen[point])}
    lower_bound = len(found) if status == cp_model.OPTIMAL else solver.response_proto.inner_objective_lower_bound
    return min(found, start, key=len), lower_bound


def smallest_cover(needs: Needs, seconds: float) -> SmallestCover:
    """Return the smallest cover that is found within `seconds`.

    In the result, `lower_bound` is a proved lower bound on the size of any cover. `optimal` is true if the returned
    cover has that size.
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
