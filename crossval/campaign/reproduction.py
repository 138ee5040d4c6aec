"""Before a finding is reported, see that it comes again in a fresh process, and shrink it."""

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
"""Up to this n, only an endless recursion fills a stack, and it does so every time."""
MARGINS = (400, 200, 110)
"""The n of a reported stack overflow, as a percentage of the least n that overflowed. The first that fails is taken."""


def is_fair(solver: str, verdict: str, instance: Instance) -> bool:
    """False for a miss by a method of the paper on an instance that the paper's hypotheses exclude."""
    assumed = registry.hypotheses(solver)
    return assumed is None or verdict != "missing" or assumed.hold(instance)


def _shows_output_form(instance: Instance) -> bool:
    """Whether it has a few solutions, and its answer cannot be taken for one of its own numbers."""
    if len(set(instance)) < len(instance) or instance.n > EXAMPLE_N:
        return False
    solutions = count_or_none(instance) or 0
    return solutions >= 2 and solutions not in instance


class Failure:
    """One solver's failures with one verdict, and the instances on which they were seen."""

    def __init__(self, ask: SolverRunner, solver: SolverSpec, group: FailureGroup, history: Sequence[Instance]) -> None:
        """`history` is the run's instances in their order, around the first failure."""
        least = group.least
        assert least.detail is not None  # only an agreement has none
        self._ask = ask
        self.history = history
        self.met = least.on.instance
        self.solver = solver
        self.verdict = least.verdict
        self.fault = group.fault
        """Shrinking keeps it, so that an engine's own failure never turns into PuLP's, nor one error into another."""
        self.seen = {self.met: least.detail}
        self._certified_counts = {self.met: least.on.count}
        # The built-in solvers draw no random numbers, and each look at a timeout costs the whole limit.
        self.looks = 1 if self.verdict in EXHAUSTED or solver.kind == "built-in" else CONFIRMATIONS
        """How many fresh processes must show the failure before it is said to repeat."""
        self.may_be_shown_on: Callable[[Instance], bool] = partial(is_fair, solver.name, self.verdict)

    def concerned(self, instance: Instance) -> Solution | None:
        """A point that the failure on this instance is about, if shrinking can build on it."""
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
        # An earlier release may have recorded no fault, and then any failure with the verdict is the same.
        # Or it recorded only the part before the colon.
        is_another_fault = self.fault and fault and self.fault not in (fault, fault.partition(": ")[0])
        if result.verdict != self.verdict or is_another_fault:
            return Attempt(failed=False)
        self.seen[instance] = result.to_json(KEPT_POINTS)
        self._certified_counts[instance] = examination.certificate.count
        concerned = self.concerned(instance) or max(examination.certificate.known, default=None)
        return Attempt(failed=True, concerned=concerned)

    def fails(self, instance: Instance) -> Attempt:
        """Try the instance in the solver's usual process, which is quick but has answered other instances."""
        return self._fails_under(self._ask, instance)

    def fails_afresh(self, instance: Instance) -> Attempt:
        """Try the instance in a new process."""
        with self._ask.fresh(self.solver) as ask:
            return self._fails_under(ask, instance)

    def times_seen_afresh(self, instance: Instance) -> int:
        """How many of `looks` fresh processes show the failure."""
        return sum(self.fails_afresh(instance).failed for _ in range(self.looks))

    def ask_in_turn(self, instances: Iterable[Instance]) -> list[Instance] | None:
        """Ask one fresh process these instances in turn. Gives those asked as far as the first failure, or None."""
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
        """The failure on this instance, as the store keeps it."""
        return {
            "smallest": list(smallest),
            "count": self._certified_counts[smallest],
            "result": self.seen[smallest],
            "shrinking": shrinking,
            "repeats": repeats,
            "after": [list(earlier) for earlier in after],
        }


def _start_showing_output_form(failure: Failure) -> Instance | None:
    """For output that cannot be read. The template that the message suggests would be a poor guess from n = 0."""
    if failure.seen[failure.met].get("cause") != "output-form":
        return None
    for instance in islice(filter(_shows_output_form, sorted(failure.history, key=size)), EXAMPLE_TRIES):
        if failure.fails(instance).failed and failure.seen[instance].get("cause") == "output-form":
            failure.may_be_shown_on = _shows_output_form
            return instance
    return None


def _fair_start(failure: Failure) -> Instance:
    """The instance that the run met, or else a failing one that meets the paper's hypotheses, if there is any."""
    met = failure.met
    if not failure.may_be_shown_on(met):
        tiny = tiny_instances(met, keep_coins=bool(failure.solver.frozen_places(met)))
        for instance in chain(tiny, sorted(failure.history, key=size)):
            if failure.fails(instance).failed:
                return instance
        failure.may_be_shown_on = lambda instance: True  # as with fixed coins that the paper excludes
    return met


def _is_at_the_stacks_edge(failure: Failure, case: Instance) -> bool:
    """Whether this failing case may overflow the stack only just. The room on a stack differs from run to run."""
    if case.n <= SHALLOW_N or case.k in failure.solver.frozen_places(case):
        return False
    cause = failure.seen[case].get("cause")
    if cause == "fatal-signal":  # it may be an overflow that no larger stack was seen to cure
        return any(failure.times_seen_afresh(case) < failure.looks for _ in range(CONFIRMATIONS))
    return cause == "out-of-stack"


def _past_the_edge(failure: Failure, edge: Instance, start: Instance) -> Instance:
    """The case at the `edge` with a larger n, on which every fresh process fails. If there is none, the `start`."""
    for percent in MARGINS:
        deeper = Instance(*edge.coefficients, edge.n * percent // 100)
        if failure.times_seen_afresh(deeper) == failure.looks:
            return deeper
    return start


def _shrunk(failure: Failure, start: Instance) -> SettledFinding:
    solver = failure.solver
    frozen, may_drop = solver.frozen_places(start), not solver.unknowns
    if may_drop and not frozen and start.k > 3 and failure.verdict == "error":
        # A solver that is written for this many variables would crash on fewer, whatever its fault.
        ones = [1] * (start.k - 1)
        may_drop = not failure.fails(adjusted(solver.assume, Instance(*ones, 1))).failed
    # In a used process, earlier calls may make an instance fail that does not by itself. Then shrink again, afresh.
    for fails in (failure.fails, failure.fails_afresh):
        shrunk = shrink(start, failure.concerned(start), fails, solver.assume, frozen, may_drop)
        smallest = shrunk.instance
        if _is_at_the_stacks_edge(failure, smallest):
            smallest = _past_the_edge(failure, smallest, start)
        times = failure.looks if smallest == start else failure.times_seen_afresh(smallest)
        if times > 0:
            break
    repeats: Repeats = "always" if times == failure.looks else "by chance"
    return failure.settled(smallest, repeats, "finished" if shrunk.finished else "out of budget")


def reproduce_and_shrink(failure: Failure) -> SettledFinding:
    """Find out how the failure repeats, and shrink it only if it does so every time."""
    start = _start_showing_output_form(failure) or _fair_start(failure)
    times = failure.times_seen_afresh(start)
    if failure.verdict in EXHAUSTED:
        return failure.settled(start, "always" if times else "never")
    if times < failure.looks and _is_at_the_stacks_edge(failure, start):
        start = _past_the_edge(failure, start, start)
        times = failure.times_seen_afresh(start)
    if times == 0:
        repeats, calls = after_earlier_calls(start, failure.history, failure.ask_in_turn)
        *earlier, last = calls
        # The search may have met another instance, which fails without any earlier call.
        return _shrunk(failure, last) if repeats == "always" else failure.settled(last, repeats, after=earlier)
    return failure.settled(start, "by chance") if times < failure.looks else _shrunk(failure, start)
