"""Run a solver on an instance in a sandbox (a child process), and report a crash or a timeout as an `Answer`."""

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
from crossval.answers.statements import ErrorWithRemedies, Remedy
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
"""The stack size in megabytes with which a solver is normally retried after a segmentation fault.

The retry shows whether the crash was a stack overflow. The size is 16 times the usual 8 MB. It is not larger because an
infinite recursion fills any stack, which takes up to two seconds per gigabyte.
"""
NEEDS_A_VAST_STACK = range(10**5, 10**8 + 1)
"""The values of n for which a solver that segfaulted is retried with half of its memory limit as stack.

A solver may recurse n levels deep. For these n, that can overflow the 128 MB stack of a normal retry, but still fit in
memory.
"""


def _require_disk() -> None:
    """Raise `InputError` if a temporary file cannot be written, for example because the disk is full.

    A solver that fails for that reason is not at fault, and must not get a verdict.
    """
    try:
        with tempfile.TemporaryFile() as probe:
            probe.write(bytes(1 << 16))
    except OSError as error:
        raise InputError(f"cannot write temporary files: {error.strerror}") from None


def fit_to_record(solver: SolverSpec, answer: Answer) -> Answer:
    """Return `answer` in a form that can be stored, with "?" for any character that UTF-8 cannot encode.

    A solver must not be blamed for a fault of the machine. If the solver failed and the disk is full, raise
    `InputError`. If a low `ulimit` probably caused the failure, raise `MemoryError`.
    """
    if answer.status in ("error", "partial"):
        _require_disk()
    # A low `ulimit` on memory excuses only the built-in solvers and the engines.
    if not solver.is_own and answer.status in ("error", "out-of-memory"):
        require_room(f"{solver.name} failed: {answer.message}")
    if not answer.message.isascii():  # the message may contain lone surrogates, which UTF-8 cannot encode
        return replace(answer, message=answer.message.encode(errors="replace").decode())
    return answer


def _cannot_be_loaded(name: str, error: Exception) -> str:
    """Return the message that says that the built-in solver `name` is skipped because loading it raised `error`.

    Raise `MemoryError` instead if a low `ulimit` on memory is the likely cause.
    """
    require_room(f"{name} cannot be loaded: {error}")
    return f"it cannot be loaded here ({error})"


def _after_crash(solver: SolverSpec, instance: Instance, error: Crashed) -> Answer:
    """Return the "error" or "out-of-memory" answer to record for a solver whose sandbox call failed with `error`."""
    if isinstance(error, TooHeavy):
        return Answer("out-of-memory", message=str(error))
    if not isinstance(error, Died) or not solver.is_own:
        return Answer("error", message=str(error), signature="died")
    # Classify the crash by its one-line description only, because the rest of the output may concern earlier instances.
    answer = Crash(str(error), error.code, str(error), instance).answer
    return replace(answer, signature=f"died: {answer.signature}") if answer.signature else answer


@dataclass(frozen=True)
class SolverRunner:
    """A callable that runs a solver on an instance in a sandbox, with a time limit of `timeout` seconds.

    The built-in solvers share their sandbox processes. Each of the user's solvers has separate processes, so that it
    cannot affect another solver.
    """

    sandboxes: Sandboxes
    timeout: float
    apart: Mapping[str, str] = field(default_factory=dict)
    """The solvers that currently run in a temporary sandbox instead of their usual one, as {solver name: sandbox key}.

    The mapping is normally empty. The method `fresh` sets it to run a solver in a new process.
    """

    @classmethod
    def within(cls, timeout: float = TIMEOUT, memory_mb: int = MEMORY_MB) -> "SolverRunner":
        """Return a runner with new sandboxes, a time limit of `timeout` seconds and a memory limit of `memory_mb` MB.

        Raise `InputError` if a limit is invalid.
        """
        seconds = checked_seconds(timeout)
        return cls(Sandboxes(whole_number("memory limit", memory_mb, 1)), seconds)

    @contextlib.contextmanager
    def fresh(self, solver: SolverSpec) -> Iterator["SolverRunner"]:
        """Yield a copy of this runner that runs `solver` in a new process, which has no state from earlier instances.

        The process is closed at the end of the `with` block.
        """
        key = uuid.uuid4().hex
        try:
            yield replace(self, apart={solver.name: key})
        finally:
            self.sandboxes.retire(key)

    def _key(self, solver: SolverSpec) -> str:
        """Return the name of the group of sandboxes in which `solver` runs.

        All built-in solvers share one group, and each of the user's solvers has its own.
        """
        if solver.name in self.apart:
            return self.apart[solver.name]
        if solver.kind == "engine":  # an engine uses the same sandbox whether it is run through PuLP or directly
            return ENGINE + solver.target
        return SHARED if solver.kind == "built-in" else solver.name

    def _load(self, sandbox: Sandbox, solver: SolverSpec) -> SolverSpec:
        """Load `solver` in `sandbox`, and return its updated description. Raise `Crashed` if loading fails.

        Loading is a separate call, so that the time for imports does not count towards the time limit of an answer.
        """
        said = sandbox.call(in_sandbox.load, solver, self.timeout, timeout=max(self.timeout, LOAD_SECONDS))
        if isinstance(said, str):
            raise Crashed(said)
        sandbox.loaded.add(solver.name)
        return said

    def load(self, solver: SolverSpec, variables: Collection[int]) -> SolverSpec:
        """Load a user's solver before a run starts, and return an updated `SolverSpec`.

        The update fills in what only loading reveals: the solver's version, and whether it promises to find all
        solutions. A built-in solver is returned unchanged.

        `variables` says how many variables the run's equations have, such as {3} or {2, 3, 4}. Raise `InputError` if
        the solver cannot take such equations, or cannot be loaded.
        """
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
        """Return the reason why the built-in solver `name` cannot run on this machine, or "" if it can run."""
        with self.sandboxes.borrow(SHARED, built_in=True) as sandbox:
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
        """Load the solvers `built_ins` in a child process, call `work(*arguments)` there, and return the result.

        Return None if the process dies or exceeds its time or memory limit. If a solver is to blame, its failure is
        appended to the list `mishaps`.
        """
        with self.sandboxes.borrow(SHARED, built_in=True) as sandbox:
            try:
                for solver in built_ins:
                    if solver.name not in sandbox.loaded:
                        self._load(sandbox, solver)
                # Twice the limit, so that a solver that starts late in the call still gets its whole time.
                return sandbox.call(work, *arguments, timeout=2 * self.timeout)
            # `work` raised something other than `MemoryError` or `OSError`, which is a bug in crossval.
            except Raised:
                raise
            except (Died, TimedOut) as error:
                # The note names the running solver, provided that `work` calls solvers through `WatchedAsk`.
                mishap = fatal_mishap(error, sandbox.last_note, self.timeout)
                if mishap and mishaps is not None:
                    mishaps.append(mishap)
                elif isinstance(error, Died) and not self.sandboxes.is_closed:
                    message = f"the built-in solvers' process ended, and no solver is to blame ({error}); asking again"
                    warnings.warn(message, stacklevel=1)
                return None
            except Crashed:  # the process ran out of memory or files, possibly while judging and not in a solver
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
        # A process's first answer may include imports or compilation, so its CPU time says nothing about the instance's
        # size.
        processor_seconds = sandbox.processor_seconds if sandbox.has_answered else None
        sandbox.has_answered = True
        if fields is not None:
            fields["processor_seconds"] = processor_seconds
            return Answer(**fields), seconds
        # Parsing a program's output is crossval's work, and does not count towards the solver's time limit.
        answer = sandbox.call(in_sandbox.read, timeout=MOST_SAMPLES * self.timeout + LOAD_SECONDS)
        return replace(answer, processor_seconds=processor_seconds), seconds

    def _answer(self, solver: SolverSpec, instance: Instance, most: int, stack_mb: int = 0) -> tuple[Answer, float]:
        started = time.perf_counter()
        with self.sandboxes.borrow(self._key(solver), built_in=solver.kind == "built-in") as sandbox:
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
                # No code of the user's ran in that process.
                if isinstance(error, Raised) and solver.kind in ("built-in", "command"):
                    raise
                return _after_crash(solver, instance, error), time.perf_counter() - started

    def _with_larger_stack(self, solver: SolverSpec, instance: Instance, most: int, fault: Answer) -> Answer:
        """Retry a solver that segfaulted with a larger stack, to find out whether the crash was a stack overflow.

        `fault` describes the crash, and is returned. If the larger stack cures the crash, the new answer is attached to
        `fault`. The crash is reported as a stack overflow if that answer later proves right.
        """
        # A retry is the only test, because native code gives no other sign of a stack overflow.
        stack_mb = self.sandboxes.memory_mb(built_in=False) // 2
        if instance.n not in NEEDS_A_VAST_STACK:
            stack_mb = min(stack_mb, LARGER_STACK_MB)
        with self.fresh(solver) as apart:
            answer, _ = apart._answer(solver, instance, most, stack_mb)
        if answer.status not in ("whole", "partial"):
            return fault
        with self.fresh(solver) as apart:  # check that the new process alone did not make the crash go away
            if apart._answer(solver, instance, most)[0].cause != "fatal-signal":
                return fault
        message = f"ran out of stack: {fault.message}; with a stack of {stack_mb:,} MB it is right"
        explained = Answer("error", message=message, cause="out-of-stack", signature="stack overflow")
        return ErrorWithRemedies(**vars(fault), remedies=(Remedy(answer, explained),))

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        """Run `solver` on `instance`, and return its answer and the elapsed seconds.

        At most `most` solutions are taken from the solver.
        """
        answer, seconds = self._answer(solver, instance, most)
        answer = fit_to_record(solver, answer)
        if answer.cause == "fatal-signal" and solver.is_own:
            answer = self._with_larger_stack(solver, instance, most, answer)
        return answer, seconds
