"""`assert_solver`: a run's checks as one assertion, for a user's own test suite."""

import contextlib
import os
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

from crossval.api.arguments import several, variables_from
from crossval.campaign.generation.families import CORNERS, default_families
from crossval.campaign.generation.plan import SMALL_INSTANCES, TURNS, Plan, is_quick
from crossval.campaign.settings import Sampling
from crossval.campaign.store.rows import KEPT_POINTS
from crossval.documents import Hint
from crossval.execution.in_sandbox import call_function, failure
from crossval.execution.usage import own_processor_seconds
from crossval.judging.examination import Examination, examine
from crossval.judging.hints import Judged, TrackRecord, find_hint
from crossval.judging.reasons import reason
from crossval.judging.repetition import NOT_REPRODUCED
from crossval.judging.shrink_constraints import constraints_for
from crossval.judging.shrinking import Attempt, shrink
from crossval.judging.size_sweep import SizeSweep
from crossval.selection.calls import Caller, file_of, from_function
from crossval.selection.spec import SolverSpec
from crossval.selection.terms import Terms
from solvers import registry
from solvers.instance import InputError, Instance, whole_number
from solvers.interface import Answer

EXAMPLES = TURNS * (len(default_families(fixed_coins=False)) - 1)
"""As many as a default run draws. The corners and the size sweep come on top."""


@contextlib.contextmanager
def _no_exit() -> Iterator[None]:
    """Turn `os._exit` into `SystemExit`, except in a process that the solver forks."""
    real, ours = os._exit, os.getpid()

    def leave(status: int) -> NoReturn:
        if os.getpid() == ours:
            raise SystemExit(status)
        real(status)

    os._exit = leave
    try:
        yield
    finally:
        os._exit = real


def _as_arguments(hint: Hint) -> str:
    """The hint's sentence, with arguments of `assert_solver` in place of flags."""
    arguments, assume = [], []
    words = iter(hint["flags"])  # `next(words)` takes the value that follows a flag
    for flag in words:
        if flag == "--coin-lists":
            arguments.append("coin_lists=True")
        elif flag == "--modulo":
            arguments.append(f"modulo={next(words).replace('^', '**')}")
        elif flag == "--question":
            arguments.append(f"question={next(words)!r}")
        else:
            assume.append(next(words))
    if assume:
        arguments.append(f"assume={assume}")
    return hint["text"].replace(" ".join(hint["flags"]), ", ".join(arguments))


@dataclass
class _FunctionUnderTest:
    """A function under test in this process."""

    name: str
    solver: SolverSpec
    caller: Caller
    plan: Plan
    passes: list[Judged] = field(default_factory=list)

    def ask(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        started = time.perf_counter()
        try:
            with _no_exit():
                answer = call_function(solver, self.caller, instance, most)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # SystemExit would end the tests, and pytest.skip would excuse them
            answer = failure(error)
        return answer, time.perf_counter() - started

    def examine(self, instance: Instance) -> Examination:
        return examine(instance, [self.solver], self.ask, avoid_long_lists=True)

    def _ask_and_measure(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return self.ask(solver, instance, most)
        before = own_processor_seconds()
        answer, seconds = self.ask(solver, instance, most)
        return replace(answer, processor_seconds=own_processor_seconds() - before), seconds

    def _small_instances(self) -> Iterator[Examination]:
        seconds = longest = 0.0
        for number in range(SMALL_INSTANCES):
            examination = self.examine(self.plan.small_case(number, first=0).instance)
            yield examination
            taken = examination.results[self.solver.name].seconds
            seconds, longest = seconds + taken, max(longest, taken)
            if not is_quick(number + 1, seconds, longest):
                return

    def examinations(self, examples: int) -> Iterator[Examination]:
        plan = self.plan
        drawing = replace(plan, families=tuple(name for name in plan.families if name != CORNERS))
        for number in range(examples):
            yield self.examine(drawing.case(number).instance)
        yield from map(self.examine, plan.corners)
        if examples >= EXAMPLES and not plan.coins:
            yield from self._small_instances()
        for k in plan.variables:
            sweep = SizeSweep([self.solver], self._ask_and_measure, k)
            yield from sweep.examinations(plan.count_steps(k), plan.coordinate_sweeps(k))

    def fails(self, instance: Instance) -> Attempt:
        if not self.plan.admits(instance):
            return Attempt(failed=False)
        examination = self.examine(instance)
        result = examination.results[self.solver.name]
        concerned = result.missing[0] if result.missing else max(examination.certificate.known, default=None)
        return Attempt(result.broken, concerned)

    def _shrunk(self, met: Examination) -> Examination:
        start, verdict = met.instance, met.results[self.solver.name].verdict
        concerned = self.fails(start).concerned
        constraints = constraints_for(self.solver, start, verdict, self.fails)
        return self.examine(shrink(start, concerned, self.fails, constraints=constraints).instance)

    def _hint(self, shown: Sequence[Examination]) -> str:
        failures = list(dict.fromkeys(Judged.of(examination, self.solver.name) for examination in shown))
        hint = find_hint(self.solver, TrackRecord(failures, len(failures), self.passes, len(self.passes)), self.ask)
        return f". {_as_arguments(hint)}" if hint else ""

    def complaint(self, met: Examination) -> str:
        """What to say of a broken promise: its smallest case, if the failure comes again."""
        smallest = self._shrunk(met)
        repeats = smallest.results[self.solver.name].broken
        shown = smallest if repeats else met
        result = shown.results[self.solver.name]
        why = reason(self.solver.name, shown.instance, shown.certificate.count, result.to_json(KEPT_POINTS))
        text = f"{self.name}{shown.instance}: {result.verdict}: {why}"
        if result.missing:
            text += f"; missing {list(result.missing[:KEPT_POINTS])}"
        if not repeats:
            return f"{text} ({NOT_REPRODUCED['never']})"
        return text + self._hint([met, smallest])

    def first_complaint(self, examples: int) -> str | None:
        """Why the assertion fails. None if the function keeps its promise, and was really checked."""
        judged = gave_a_solution = missed = False
        for examination in self.examinations(examples):
            result = examination.results[self.solver.name]
            if result.verdict == "out-of-memory":
                advice = "which is not wrong; keep below that with max_n"
                return f"{self.name}{examination.instance} asked for too much memory, {advice}"
            if result.broken:
                return self.complaint(examination)
            if result.verdict == "agree":
                self.passes.append(Judged.of(examination, self.solver.name))
            if result.warning:
                warnings.warn(f"{self.name}: {result.warning}", stacklevel=3)
            if result.checked:
                judged = True
                gave_a_solution = gave_a_solution or bool(result.count)
                missed = missed or result.verdict == "missing"
        if not judged:
            return f"{self.name} was not judged on any of the {examples} instances"
        if missed and not gave_a_solution:
            return f"{self.name} returned no solution on any of the {examples} instances, so nothing was checked"
        return None


def _under_test(function: Callable[..., Any], sound: bool, terms: Terms, plan: Plan) -> _FunctionUnderTest:
    name = getattr(function, "__name__", "the solver")
    caller = from_function(function, name, file_of(function), plan.variables)
    if not caller.gets_coefficients and not plan.coins:
        raise InputError(f"{name} is given n alone, so its coins are fixed: name them with `coefficients`")
    is_sound = sound or getattr(function, "promise", None) == "sound"
    solver = SolverSpec("under test", "function", "sound" if is_sound else "exact", fixed_coins=bool(plan.coins))
    (solver,) = terms.applied_to([solver])
    return _FunctionUnderTest(name, solver, caller, plan)


def assert_solver(
    function: Callable[..., Any],
    *,
    sound: bool = False,
    examples: int = EXAMPLES,
    seed: int = 0,
    max_coefficient: int | None = None,
    max_n: int | None = None,
    max_count: int | None = None,
    variables: int | Sequence[int] = 3,
    coefficients: Sequence[int] = (),
    question: str | None = None,
    coin_lists: bool = False,
    modulo: int | None = None,
    assume: Sequence[str] = (),
) -> None:
    """Fail, naming a shrunk instance, unless `function` keeps its promise on a run's instances.

    It runs in this process, so debuggers and coverage tools see it, and nothing stops it if it hangs. After the
    `examples` come the corners of the bounds, and then small instances and ever larger ones while it stays quick.

    Parameters
    ----------
    function
        It takes p, q, l and n; or a list of coefficients and n, in the order that its parameters' names say.
    sound
        It promises only that what it returns are solutions.
    examples, seed
        How many instances to draw, and from which seed. With fewer than the default, no small ones are added.
    max_coefficient, max_n, max_count
        Bounds on every instance: on each coefficient, on n, and on the number of solutions.
    variables
        The number of variables, or several such numbers.
    coefficients
        Fixed coefficients, so that only n is drawn.
    question
        What it answers: "all" (the default), "one", "solvable", "fewest" or "most".
    coin_lists, modulo
        It writes a solution as the coins used; it gives the count modulo this.
    assume
        What it may assume of an instance, such as "distinct" or "ascending".

    Examples
    --------
    >>> def ways(coins, n):
    ...     return 1 if n == 0 else sum(ways(coins, n - coin) for coin in coins if coin <= n)
    >>> assert_solver(ways, max_n=8)
    Traceback (most recent call last):
    AssertionError: ways(1, 1, 1, 2): wrong-count: it counts 9, but there are 6
    """
    __tracebackhide__ = True  # pytest then points at the caller
    terms = Terms(question, coin_lists, modulo, several(assume)).completed()
    coins_set_the_length = len(coefficients) > 0 and variables == 3  # 3 is the default, and so no choice
    sampling = Sampling(
        seed=seed,
        max_coefficient=max_coefficient,
        max_n=max_n,
        max_count=max_count,
        variables=() if coins_set_the_length else variables_from(variables),
        coefficients=tuple(coefficients),
    )
    plan = sampling.checked().plan(terms)
    plan.check()
    complaint = _under_test(function, sound, terms, plan).first_complaint(whole_number("examples", examples, 1))
    if complaint:
        raise AssertionError(complaint)
