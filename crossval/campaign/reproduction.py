"""Check that a failure repeats in a fresh process, and shrink it to a small instance, before it is reported."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, islice

from crossval.assumptions import adjusted, count_or_none
from crossval.campaign.store.queries import FailureGroup
from crossval.campaign.store.rows import KEPT_POINTS
from crossval.campaign.task import certifying_here
from crossval.documents import Repeats, SettledFinding
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import examine
from crossval.judging.repetition import CONFIRMATIONS, after_earlier_calls
from crossval.judging.shrinking import Attempt, shrink, tiny_instances
from crossval.judging.verdicts import EXHAUSTED
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance, Solution, size

EXAMPLE_N = 1000
EXAMPLE_TRIES = 5
SHALLOW_N = 100
"""The largest n at which a solver's stack overflow is assumed to come from infinite recursion.

Such an overflow repeats in every process. An overflow at a larger n may fail to repeat, so crossval increases n further
before it reports the failure.
"""
MARGINS = (400, 200, 110)
"""The percentages to which n is scaled so that a reported stack overflow repeats reliably.

Stack space varies between processes, so the smallest n that overflowed once may not overflow again. If that n is 1000,
crossval tries 4000, 2000 and 1100. It reports the first at which every new process fails.
"""


def counts_against(solver: str, verdict: str, instance: Instance) -> bool:
    """Return whether a failure with this `verdict` on `instance` counts against the solver called `solver`.

    Nearly every failure counts. But the paper's methods only claim to find all solutions under the paper's hypotheses,
    so a solution that they miss on another instance does not count.
    """
    assumed = registry.hypotheses(solver)
    return assumed is None or verdict != "missing" or assumed.hold(instance)


def _shows_output_form(instance: Instance) -> bool:
    """Return whether a program's output on `instance` would make a clear example of its output format.

    The instance must have a small n and at least two solutions. Its coefficients, n and its number of solutions must
    all differ, so that no number in the output is ambiguous.
    """
    if len(set(instance)) < len(instance) or instance.n > EXAMPLE_N:
        return False
    solutions = count_or_none(instance) or 0
    return solutions >= 2 and solutions not in instance


class Failure:
    """One kind of failure of one solver, with methods that test whether it also occurs on another instance.

    The object remembers the result on every instance on which this kind of failure has occurred.
    """

    def __init__(self, ask: SolverRunner, solver: SolverSpec, group: FailureGroup, history: Sequence[Instance]) -> None:
        """Start from the smallest stored failure in `group`.

        `history` lists the instances that the run judged around the group's first failure, in the run's order. It is
        used to find out whether the failure depends on earlier calls.
        """
        least = group.least
        assert least.detail is not None  # only a result with the verdict "agree" can lack a detail
        self._ask = ask
        self.history = history
        self.met = least.on.instance
        self.solver = solver
        self.verdict = least.verdict
        self.fault = group.fault
        """The cause of the failure, which distinguishes it from other failures with the same verdict.

        For an error in a user's solver, it is the error's signature, such as the exception's type and source line. For
        an ILP engine called through PuLP, it says whether the engine or PuLP is to blame. Otherwise it is empty. The
        search for a smaller failing instance rejects an instance that fails with another cause, so that it is less
        likely to drift to a different bug.
        """
        self.seen = {self.met: least.detail}
        self._certified_counts = {self.met: least.on.count}
        # One confirmation is enough for a built-in solver, which is deterministic. Only one is made for an exceeded
        # limit, because each confirmation of a timeout takes the whole time limit.
        self.confirmations = 1 if self.verdict in EXHAUSTED or solver.kind == "built-in" else CONFIRMATIONS
        """The number of new processes in which the solver is run again on a failing instance.

        The failure counts as repeatable only if it occurs in every one of these processes.
        """
        self.may_be_shown_on: Callable[[Instance], bool] = partial(counts_against, solver.name, self.verdict)

    def concerned(self, instance: Instance) -> Solution | None:
        """Return a point that the solver missed, duplicated or wrongly listed on `instance`, to guide shrinking.

        The point's coordinates must be nonnegative and add up to at most n. Return None if there is no such point.
        """
        result = self.seen[instance]
        for point in [*result["missing"], *result["duplicates"], *result["invalid"]]:
            if min(point) >= 0 and sum(point) <= instance.n:
                return tuple(point)
        return None

    def _fails_under(self, ask: SolverRunner, instance: Instance) -> Attempt:
        if not self.may_be_shown_on(instance):
            return Attempt(failed=False)
        examination = examine(instance, [self.solver], certifying_here(ask, [self.solver]), avoid_long_lists=True)
        result = examination.results[self.solver.name]
        fault = result.alone["fault"] if result.alone else result.signature
        # A store of an earlier release may have no fault, and then any failure with the same verdict matches.
        # Such a store may also have only the part of the fault before the colon.
        is_another_fault = self.fault and fault and self.fault not in (fault, fault.partition(": ")[0])
        if result.verdict != self.verdict or is_another_fault:
            return Attempt(failed=False)
        self.seen[instance] = result.to_json(KEPT_POINTS)
        self._certified_counts[instance] = examination.certificate.count
        concerned = self.concerned(instance) or max(examination.certificate.known, default=None)
        return Attempt(failed=True, concerned=concerned)

    def fails(self, instance: Instance) -> Attempt:
        """Test whether `instance` shows this failure in the solver's long-lived process.

        This is quick, but the process may have state left over from other instances.
        """
        return self._fails_under(self._ask, instance)

    def fails_afresh(self, instance: Instance) -> Attempt:
        """Test whether `instance` shows this failure when the solver runs in a new process."""
        with self._ask.fresh(self.solver) as ask:
            return self._fails_under(ask, instance)

    def times_seen_afresh(self, instance: Instance) -> int:
        """Run the solver on `instance` in `self.confirmations` new processes, and count those that show the failure."""
        return sum(self.fails_afresh(instance).failed for _ in range(self.confirmations))

    def ask_in_turn(self, instances: Iterable[Instance]) -> list[Instance] | None:
        """Run the solver on `instances` in order, all in one new process, until one of them shows this failure.

        Return the instances that were run, with the failing one last. Return None if none of them fails.
        """
        asked = []
        with self._ask.fresh(self.solver) as ask:
            for instance in instances:
                asked.append(instance)
                if self._fails_under(ask, instance).failed:
                    return asked
        return None

    def settled(
        self, smallest: Instance, repeats: Repeats, shrinking: str = "not done", after: Sequence[Instance] = ()
    ) -> SettledFinding:
        """Return the record that the store keeps for this failure, with `smallest` as its reported instance.

        `repeats` says how reliably the failure repeats, and `shrinking` says whether shrinking finished. Some failures
        appear only after the solver has been called on other instances in the same process. `after` lists those
        instances.
        """
        return {
            "smallest": list(smallest),
            "count": self._certified_counts[smallest],
            "result": self.seen[smallest],
            "shrinking": shrinking,
            "repeats": repeats,
            "after": [list(earlier) for earlier in after],
        }


def _start_showing_output_form(failure: Failure) -> Instance | None:
    """Return a failing instance with several solutions, to illustrate a program's output that cannot be parsed.

    The error message suggests how to parse the output, and a trivial instance such as n = 0 would give a poor
    suggestion. Shrinking is therefore restricted to nontrivial instances too. Return None if a few tries find no such
    instance, or if `failure` is not a parsing failure.
    """
    if failure.seen[failure.met].get("cause") != "output-form":
        return None
    for instance in islice(filter(_shows_output_form, sorted(failure.history, key=size)), EXAMPLE_TRIES):
        if failure.fails(instance).failed and failure.seen[instance].get("cause") == "output-form":
            failure.may_be_shown_on = _shows_output_form
            return instance
    return None


def _start_within_hypotheses(failure: Failure) -> Instance:
    """Return the instance from which to start shrinking `failure`, normally the run's smallest failing instance.

    The paper's methods only claim to find all solutions under the paper's hypotheses. For a solution that such a method
    missed, the function therefore prefers a failing instance that meets the hypotheses.
    """
    met = failure.met
    if not failure.may_be_shown_on(met):
        tiny = tiny_instances(met, keep_coins=bool(failure.solver.frozen_places(met)))
        for instance in chain(tiny, sorted(failure.history, key=size)):
            if failure.fails(instance).failed:
                return instance
        # No failing instance meets the hypotheses, so shrinking may ignore them.
        failure.may_be_shown_on = lambda instance: True  # for example, the paper excludes the fixed coefficients
    return met


def _is_at_the_stacks_edge(failure: Failure, case: Instance) -> bool:
    """Return whether the failing instance `case` may overflow the stack by only a small margin.

    Such a failure may not repeat, because the available stack space differs from one process to the next.
    """
    if case.n <= SHALLOW_N or case.k in failure.solver.frozen_places(case):
        return False
    cause = failure.seen[case].get("cause")
    if cause == "fatal-signal":  # the crash may be a stack overflow that was not diagnosed as one
        return any(failure.times_seen_afresh(case) < failure.confirmations for _ in range(CONFIRMATIONS))
    return cause == "out-of-stack"


def _past_the_edge(failure: Failure, edge: Instance, start: Instance) -> Instance:
    """Return an instance with the coefficients of `edge` and a larger n, on which every fresh process fails.

    `edge` is an instance that only just overflows the solver's stack. Return `start` if none of the larger values of n
    fails reliably.
    """
    for percent in MARGINS:
        deeper = Instance(*edge.coefficients, edge.n * percent // 100)
        if failure.times_seen_afresh(deeper) == failure.confirmations:
            return deeper
    return start


def _shrunk(failure: Failure, start: Instance) -> SettledFinding:
    solver = failure.solver
    frozen, may_drop = solver.frozen_places(start), not solver.unknowns
    if may_drop and not frozen and start.k > 3 and failure.verdict == "error":
        # A solver that is written for exactly this many variables would crash on fewer, whatever its bug. So shrinking
        # may drop variables only if a trivial instance with fewer variables does not fail.
        ones = [1] * (start.k - 1)
        may_drop = not failure.fails(adjusted(solver.assume, Instance(*ones, 1))).failed
    # In the long-lived process, an instance may fail only because of earlier calls. If the shrunk instance does not
    # fail in a new process, shrink again with a new process for every attempt.
    for fails in (failure.fails, failure.fails_afresh):
        shrunk = shrink(start, failure.concerned(start), fails, solver.assume, frozen, may_drop, solver.bounds)
        smallest = shrunk.instance
        if _is_at_the_stacks_edge(failure, smallest):
            smallest = _past_the_edge(failure, smallest, start)
        times = failure.confirmations if smallest == start else failure.times_seen_afresh(smallest)
        if times > 0:
            break
    repeats: Repeats = "always" if times == failure.confirmations else "by chance"
    return failure.settled(smallest, repeats, "finished" if shrunk.finished else "out of budget")


def reproduce_and_shrink(failure: Failure) -> SettledFinding:
    """Find out how reliably `failure` repeats, shrink it if it always does, and return the record to store.

    A timeout or an out-of-memory failure is never shrunk.
    """
    start = _start_showing_output_form(failure) or _start_within_hypotheses(failure)
    times = failure.times_seen_afresh(start)
    if failure.verdict in EXHAUSTED:
        return failure.settled(start, "always" if times else "never")
    if times < failure.confirmations and _is_at_the_stacks_edge(failure, start):
        start = _past_the_edge(failure, start, start)
        times = failure.times_seen_afresh(start)
    if times == 0:
        repeats, calls = after_earlier_calls(start, failure.history, failure.ask_in_turn)
        *earlier, last = calls
        # The search may have found another instance, which fails without any earlier call.
        return _shrunk(failure, last) if repeats == "always" else failure.settled(last, repeats, after=earlier)
    return failure.settled(start, "by chance") if times < failure.confirmations else _shrunk(failure, start)
