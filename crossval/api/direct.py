"""The functions `count`, `solve` and `solution_array`, which answer one instance without comparing solvers."""

import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from crossval.api.arguments import Coefficients, instance_from
from crossval.limits import MAX_LISTED
from solvers import counting, registry
from solvers.counting import count_within
from solvers.instance import InputError, Instance, Solution
from solvers.interface import THREE_ONLY, Answer, BrokenPromise, CountProgress, OutOfRange, Solver

if TYPE_CHECKING:
    from solvers.listing.arrays import Points


QUIET_SECONDS = 2.0
"""The number of seconds that `count` must have run before it starts to call its `progress` callback."""


def _reporter(progress: Callable[[str, int, int], None]) -> CountProgress:
    """Return a callback that forwards a counting method's progress to the user's `progress` as a percentage.

    The callback does nothing during the first `QUIET_SECONDS` seconds, so that a quick count shows no progress bar.
    """
    if not callable(progress):
        raise InputError(f"progress must be a function, not a {type(progress).__name__}")
    quiet_until = time.monotonic() + QUIET_SECONDS

    def report(done: int, total: int) -> None:
        if time.monotonic() >= quiet_until:
            progress("Counting", 100 * done // total, 100)

    return report


def _runs_here(method: Solver) -> bool:
    """Return whether the built-in solver `method` can safely run in this process instead of a subprocess.

    Importing OR-Tools fails in a process that has already loaded certain releases of the library highspy
    (google/or-tools#5246). The result is therefore False for a solver that uses OR-Tools if highspy is loaded. It is
    always False for a solver that uses PuLP, because PuLP would load highspy.
    """
    if method.library == "ortools":
        return "highspy" not in sys.modules
    # PuLP would load highspy, so a solver that uses PuLP always runs in a subprocess.
    return method.library != "pulp"


def _checked_answer(name: str, instance: Instance, total: int, most: int) -> Answer:
    """Ask the solver called `name` for at most `most` solutions, check its answer, and return the answer.

    `total` is the true number of solutions. Raise `BrokenPromise` if the check shows that the solver is at fault, and
    `InputError` if the solver gives no complete answer.
    """
    from crossval.judging.certificate import Certificate
    from crossval.judging.verdicts import judge

    if name in registry.NAMES and _runs_here(registry.load(name)):
        method = registry.load(name)
        promise, answer = method.promise, method.answer(instance, most)
    else:
        from crossval.api.compare import ask_in_subprocess

        promise, answer = ask_in_subprocess(name, instance, most)
    result = judge(instance, promise, answer, Certificate(basis="count", count=total, known=set(), reason=""))
    if result.broken:
        raise BrokenPromise(f"{name} is at fault on {instance} ({result.verdict}); see `crossval compare`")
    if answer.status != "whole":
        raise InputError(f"{name} skipped {instance}: {answer.message}")
    return answer


def _built_in(name: str, instance: Instance) -> Solver | None:
    """Return the built-in solver called `name`, or None if no built-in solver has that name.

    Raise `InputError` if the solver does not support the number of variables of `instance`.
    """
    if not isinstance(name, str):
        raise InputError(
            f"solver must be a name from `crossval solvers`, not a {type(name).__name__}; "
            "to test a function, give it to `compare` in `plugins`, or to `assert_solver`"
        )
    if name not in registry.NAMES:
        return None
    method = registry.load(name)
    if instance.k not in method.variables:
        raise InputError(f"{name} skipped {instance}: {THREE_ONLY}")
    return method


def _listed_by(name: str, instance: Instance) -> list[Solution]:
    method = _built_in(name, instance)
    only_counts = InputError(f"{name} only counts; use `count`, or a solver that lists")
    if method and method.lister is None:
        raise only_counts
    limit = method.max_solutions if method and method.max_solutions else MAX_LISTED
    total = count_within(instance, limit, f"{name} lists")
    found = _checked_answer(name, instance, total, most=total + 1).solutions
    if found is None:
        raise only_counts
    return found


def _counted_by(name: str, instance: Instance, progress: CountProgress | None) -> int:
    method = _built_in(name, instance)
    if method and method.counter is None:
        return len(_listed_by(name, instance))
    if method and instance.k > 3 and name == counting.counters(instance)[0]:  # a check would repeat this count
        try:
            return method.count(instance, progress)
        except OutOfRange as reason:
            raise InputError(f"{name} skipped {instance}: {reason}") from None
    total = counting.count(instance, progress)
    most = 0 if method else min(total, MAX_LISTED) + 1
    answer = _checked_answer(name, instance, total, most)
    return len(answer.solutions or ()) if answer.count is None else answer.count


def count(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    solver: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> int:
    """Return the number of nonnegative integer solutions of an equation.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n. For 2 to 1,000 variables, give a list of coefficients and n instead.
    coefficients : sequence of int, optional
        The list of coefficients, if it is given by keyword.
    solver : str, optional
        A name from `crossval solvers`. By default the fastest exact method is used. A sound solver may miss
        solutions, and the result is then the number that it finds.
    progress : callable, optional
        A callback `progress(stage, done, total)`. It is called only after the count has run for two seconds.

    Returns
    -------
    int

    Examples
    --------
    >>> import crossval
    >>> crossval.count(2, 3, 5, 10), crossval.count([11, 13, 15, 19], 100)
    (4, 8)
    >>> crossval.count(2, 3, 5, 10, solver="combine-union")
    3
    """
    instance = instance_from(p, q, l, n, coefficients)
    report = None if progress is None else _reporter(progress)
    if solver is None:
        return counting.count(instance, report)
    return _counted_by(solver, instance, report)


def solution_array(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    int64: bool = False,
) -> "Points":
    """Return all nonnegative integer solutions as the rows of a NumPy array, in lexicographic order.

    Parameters
    ----------
    p, q, l, n, coefficients
        The equation, as for `count`.
    int64 : bool
        Whether to force the dtype int64, which needs a fifth of the memory of Python integers. Your own products of
        the entries with the coefficients can then overflow. `InputError` is raised if n divided by the smallest
        coefficient is 2^63 or more.

    Returns
    -------
    numpy.ndarray
        By default the dtype is int64 if all coefficients are below 2^30 and n is below 2^61. Otherwise the array
        contains Python integers.

    Examples
    --------
    >>> import crossval
    >>> crossval.solution_array(6, 9, 20, 50)
    array([[2, 2, 1],
           [5, 0, 1]])
    """
    instance = instance_from(p, q, l, n, coefficients)
    total = count_within(instance, MAX_LISTED, "`solve` lists")
    from solvers.listing import arrays

    if int64 and not arrays.fits_int64(instance):
        raise InputError(f"the solutions of {instance} may not fit int64")
    return arrays.array(instance, total, "int64" if int64 else None)


def solve(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    solver: str | None = None,
) -> list[Solution]:
    """Return all nonnegative integer solutions of an equation, in lexicographic order.

    Raise `InputError` if there are more than ten million solutions. `count` has no such limit.

    Parameters
    ----------
    p, q, l, n, coefficients
        The equation, as for `count`.
    solver : str, optional
        The name of a solver that lists solutions, from `crossval solvers`. A sound solver may miss some solutions.

    Returns
    -------
    list of tuple

    Examples
    --------
    >>> import crossval
    >>> crossval.solve(6, 9, 20, 50), crossval.solve([1, 2], 5)
    ([(2, 2, 1), (5, 0, 1)], [(1, 2), (3, 1), (5, 0)])
    """
    if solver is None:
        columns = solution_array(p, q, l, n, coefficients=coefficients).T.tolist()
        return list(zip(*columns, strict=True))
    return sorted(_listed_by(solver, instance_from(p, q, l, n, coefficients)))
