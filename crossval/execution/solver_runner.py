"""Put one instance to one solver in a sandbox, and turn any misbehaviour into an answer."""

import contextlib
import tempfile
import time
import uuid
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from crossval.adapters.exits import Crash
from crossval.adapters.samples import MOST_SAMPLES
from crossval.answers.statements import Trial, TriedError
from crossval.execution import in_sandbox
from crossval.execution.mishaps import Mishap, fatal_mishap
from crossval.execution.sandbox import SHARED, Crashed, Died, Raised, Sandbox, Sandboxes, TimedOut, TooHeavy
from crossval.execution.usage import require_room
from crossval.limits import MEMORY_MB, TIMEOUT, checked_seconds
from crossval.selection.spec import ENGINE, SolverSpec
from solvers.instance import InputError, Instance, whole_number
from solvers.interface import Answer

T = TypeVar("T")

LOAD_SECONDS = 60.0
LARGER_STACK_MB = 128
"""Sixteen times the usual. An endless recursion fills all that it gets, at up to two seconds a gigabyte."""
NEEDS_A_VAST_STACK = range(10**5, 10**8 + 1)
"""The n at which a frame or an entry for each amount may need more than that, and still fit in memory."""


def _require_disk() -> None:
    """Stop if the disk is full. A solver that fails for that reason is not at fault, and must get no verdict."""
    try:
        with tempfile.TemporaryFile() as probe:
            probe.write(bytes(1 << 16))
    except OSError as error:
        raise InputError(f"cannot write temporary files: {error.strerror}") from None


def fit_to_record(solver: SolverSpec, answer: Answer) -> Answer:
    """The answer with a message that can be stored. Raises if the machine is to blame for the solver's failure."""
    if answer.status in ("error", "partial"):
        _require_disk()
    if not solver.is_own and answer.status in ("error", "out-of-memory"):
        require_room(f"{solver.name} failed: {answer.message}")
    if not answer.message.isascii():  # it may hold lone surrogates, which no file or store can take
        return replace(answer, message=answer.message.encode(errors="replace").decode())
    return answer


def _cannot_be_loaded(name: str, error: Exception) -> str:
    """Why a built-in solver is skipped, unless the whole job lacks memory."""
    require_room(f"{name} cannot be loaded: {error}")
    return f"it cannot be loaded here ({error})"


def _after_crash(solver: SolverSpec, instance: Instance, error: Crashed) -> Answer:
    """The answer of a solver whose sandbox gave none."""
    if isinstance(error, TooHeavy):
        return Answer("out-of-memory", message=str(error))
    if not isinstance(error, Died) or not solver.is_own:
        return Answer("error", message=str(error), signature="died")
    # The rest of its output may be about earlier instances, so only the cause of its death counts.
    answer = Crash(str(error), error.code, str(error), instance).answer
    return replace(answer, signature=f"died: {answer.signature}") if answer.signature else answer


@dataclass(frozen=True)
class SolverRunner:
    """Asks solvers. The built-in ones share a process; each of the user's has its own, and can harm no other."""

    sandboxes: Sandboxes
    timeout: float
    apart: Mapping[str, str] = field(default_factory=dict)
    """By a solver's name, the key of a sandbox that serves it instead of its usual one."""

    @classmethod
    def within(cls, timeout: float = TIMEOUT, memory_mb: int = MEMORY_MB) -> "SolverRunner":
        """A runner with these limits, checked, and with sandboxes of its own."""
        seconds = checked_seconds(timeout)
        return cls(Sandboxes(whole_number("memory limit", memory_mb, 1)), seconds)

    @contextlib.contextmanager
    def fresh(self, solver: SolverSpec) -> Iterator["SolverRunner"]:
        """This runner, with `solver` in a new process that has answered nothing yet and ends with the block."""
        key = uuid.uuid4().hex
        try:
            yield replace(self, apart={solver.name: key})
        finally:
            self.sandboxes.retire(key)

    def _key(self, solver: SolverSpec) -> str:
        """Which sandboxes serve this solver."""
        if solver.name in self.apart:
            return self.apart[solver.name]
        if solver.kind == "engine":  # the engine by itself shares the process in which PuLP drives it
            return ENGINE + solver.target
        return SHARED if solver.kind == "built-in" else solver.name

    def _load(self, sandbox: Sandbox, solver: SolverSpec) -> SolverSpec:
        """Load it apart from any instance, so that imports are not on the solver's clock."""
        said = sandbox.call(in_sandbox.load, solver, self.timeout, timeout=max(self.timeout, LOAD_SECONDS))
        if isinstance(said, str):
            raise Crashed(said)
        sandbox.loaded.add(solver.name)
        return said

    def load(self, solver: SolverSpec, variables: Collection[int]) -> SolverSpec:
        """Load a user's solver once before any work: see that it fits, and learn its promise and version."""
        if solver.kind == "built-in":
            return solver
        if 3 not in variables and not solver.program.placeholders.isdisjoint("pql"):
            raise InputError("{p}, {q} and {l} need three variables; write {coefficients} instead")
        with self.sandboxes.borrow(solver.name) as sandbox:
            try:
                return self._load(sandbox, replace(solver, variables=tuple(variables)))
            except (Crashed, TimedOut) as error:
                raise InputError(f"cannot load the solver {solver.name}: {error}") from None

    def unavailable(self, name: str) -> str:
        """Why a built-in solver cannot run here; empty if it can."""
        with self.sandboxes.borrow(SHARED, ours=True) as sandbox:
            try:
                return sandbox.call(in_sandbox.unavailable, name, timeout=LOAD_SECONDS)
            except (Crashed, TimedOut) as error:
                return _cannot_be_loaded(name, error)

    def in_one_call(
        self,
        built_ins: Sequence[SolverSpec],
        work: Callable[..., T],
        *arguments: object,
        mishaps: list[Mishap] | None = None,
    ) -> T | None:
        """Do `work` in the sandbox of the built-in solvers, and return its result.

        The result is None if the process dies or exceeds a limit. If that happens in a solver that `work` asks through
        `WatchedAsk`, its failure is appended to `mishaps`. An exception is a fault of ours, and is passed on.
        """
        with self.sandboxes.borrow(SHARED, ours=True) as sandbox:
            try:
                for solver in built_ins:
                    if solver.name not in sandbox.loaded:
                        self._load(sandbox, solver)
                # Twice the limit, so that a solver that starts late in the call still gets its whole time.
                return sandbox.call(work, *arguments, timeout=2 * self.timeout)
            except Raised:
                raise
            except (Died, TimedOut) as error:
                mishap = fatal_mishap(error, sandbox.last_note, self.timeout)
                if mishap and mishaps is not None:
                    mishaps.append(mishap)
                elif isinstance(error, Died) and not self.sandboxes.is_closed:
                    message = f"the built-in solvers' process ended, and no solver is to blame ({error}); asking again"
                    warnings.warn(message, stacklevel=1)
                return None
            except Crashed:  # it lacked memory or files, which the solvers share with the judging
                return None

    def _ask(self, sandbox: Sandbox, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.name not in sandbox.loaded:
            try:
                self._load(sandbox, solver)
            except (Crashed, TimedOut) as error:
                if solver.kind != "built-in":
                    raise
                return Answer("skipped", message=_cannot_be_loaded(solver.name, error)), 0.0
        fields, seconds = sandbox.call(
            in_sandbox.answer, solver.name, solver.terms, tuple(instance), most, timeout=self.timeout
        )
        # A first answer may pay for imports or compilation, and so says nothing of its instance's size.
        processor_seconds = sandbox.processor_seconds if sandbox.has_answered else None
        sandbox.has_answered = True
        if fields is not None:
            fields["processor_seconds"] = processor_seconds
            return Answer(**fields), seconds
        # Reading a program's output is our work, and not on its clock.
        answer = sandbox.call(in_sandbox.read, timeout=MOST_SAMPLES * self.timeout + LOAD_SECONDS)
        return replace(answer, processor_seconds=processor_seconds), seconds

    def _answer(self, solver: SolverSpec, instance: Instance, most: int, stack_mb: int = 0) -> tuple[Answer, float]:
        started = time.perf_counter()
        with self.sandboxes.borrow(self._key(solver), ours=solver.kind == "built-in") as sandbox:
            try:
                if stack_mb and not sandbox.call(in_sandbox.allow_stack, stack_mb):
                    return Answer("skipped", message="the system refuses a larger stack"), 0.0
                return self._ask(sandbox, solver, instance, most)
            except TimedOut as error:
                message = str(error)
                if solver.program.keep_alive:
                    message += "; each answer must close with the line `end`, flushed"
                return Answer("timeout", message=message), self.timeout
            except Crashed as error:
                if isinstance(error, Raised) and solver.kind in ("built-in", "command"):  # only our code ran there
                    raise
                return _after_crash(solver, instance, error), time.perf_counter() - started

    def _with_larger_stack(self, solver: SolverSpec, instance: Instance, most: int, fault: Answer) -> Answer:
        """A segmentation fault, with the trial of a larger stack. Native code has no other sign of a full one."""
        stack_mb = self.sandboxes.memory_mb(ours=False) // 2
        if instance.n not in NEEDS_A_VAST_STACK:
            stack_mb = min(stack_mb, LARGER_STACK_MB)
        with self.fresh(solver) as apart:
            answer, _ = apart._answer(solver, instance, most, stack_mb)
        if answer.status not in ("whole", "partial"):
            return fault
        with self.fresh(solver) as apart:  # a new process alone may have been the cure
            if apart._answer(solver, instance, most)[0].cause != "fatal-signal":
                return fault
        message = f"ran out of stack: {fault.message}; with a stack of {stack_mb:,} MB it is right"
        explained = Answer("error", message=message, cause="out-of-stack", signature="stack overflow")
        return TriedError(**vars(fault), trials=(Trial(answer, explained),))

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        """The answer, of at most `most` solutions, and its seconds."""
        answer, seconds = self._answer(solver, instance, most)
        answer = fit_to_record(solver, answer)
        if answer.cause == "fatal-signal" and solver.is_own:
            answer = self._with_larger_stack(solver, instance, most, answer)
        return answer, seconds
