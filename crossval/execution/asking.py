"""Put one instance to one solver in a sandbox, and turn any misbehaviour into an answer."""

import contextlib
import math
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from crossval.execution.sandbox import Crashed, Sandbox, Sandboxes, TimedOut
from crossval.external import hosted
from crossval.external.entrants import Entrant
from crossval.limits import MEMORY_MB, TIMEOUT
from solvers.instance import InputError, Instance, whole_number
from solvers.interface import Answer

__all__ = ["Asker"]

T = TypeVar("T")

LOAD_SECONDS = 60.0


def _require_disk() -> None:
    """A solver that fails because the disk is full is not at fault, and must get no verdict."""
    try:
        with tempfile.TemporaryFile() as probe:
            probe.write(bytes(1 << 16))
    except OSError as error:
        raise InputError(f"cannot write temporary files: {error.strerror}") from None


@dataclass(frozen=True)
class Asker:
    """The built-in solvers share a process. Each of the user's has its own, and can harm no other."""

    sandboxes: Sandboxes
    timeout: float
    apart: tuple[str, str] | None = None
    """A solver's name, and the key of a sandbox that serves it instead of its usual one."""

    @classmethod
    def within(cls, timeout: float = TIMEOUT, memory_mb: int = MEMORY_MB) -> "Asker":
        if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not 0 < timeout < math.inf:
            raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
        return cls(Sandboxes(whole_number("memory limit", memory_mb, 1)), timeout)

    @contextlib.contextmanager
    def fresh(self, entrant: Entrant) -> Iterator["Asker"]:
        """The same, with `entrant` in a new process that has answered nothing yet and ends with the block."""
        key = uuid.uuid4().hex
        try:
            yield replace(self, apart=(entrant.name, key))
        finally:
            self.sandboxes.retire(key)

    def _key(self, entrant: Entrant) -> str:
        if self.apart and self.apart[0] == entrant.name:
            return self.apart[1]
        return "" if entrant.kind == "built-in" else entrant.name

    def _load(self, sandbox: Sandbox, entrant: Entrant) -> str:
        """Imports are not on the solver's clock."""
        loaded, said = sandbox.call(hosted.load, entrant, timeout=max(self.timeout, LOAD_SECONDS))
        if not loaded:
            raise Crashed(said)
        sandbox.loaded.add(entrant.name)
        return said

    def admit(self, entrant: Entrant) -> Entrant:
        """Load a user's solver once before any work, and learn whether it declares itself sound."""
        if entrant.kind == "built-in":
            return entrant
        with self.sandboxes.borrow(entrant.name) as sandbox:
            try:
                promise = self._load(sandbox, entrant)
            except (Crashed, TimedOut) as error:
                raise InputError(f"cannot load the solver {entrant.name}: {error}") from None
        return replace(entrant, promise="sound" if promise == "sound" else "exact")

    def in_one_call(self, built_ins: Sequence[Entrant], work: Callable[..., T], *arguments: object) -> T | None:
        """Do `work` beside the built-in solvers, all of it within one answer's time. None if that fails."""
        with self.sandboxes.borrow("", ours=True) as sandbox, contextlib.suppress(Crashed, TimedOut):
            for entrant in built_ins:
                if entrant.name not in sandbox.loaded:
                    self._load(sandbox, entrant)
            return sandbox.call(work, *arguments, timeout=self.timeout)
        return None

    def __call__(self, entrant: Entrant, instance: Instance, most: int) -> tuple[Answer, float]:
        """The answer, of at most `most` triples, and its seconds."""
        started = time.perf_counter()
        with self.sandboxes.borrow(self._key(entrant), entrant.kind == "built-in") as sandbox:
            try:
                if entrant.name not in sandbox.loaded:
                    self._load(sandbox, entrant)
                fields, seconds = sandbox.call(hosted.answer, entrant.name, tuple(instance), most, timeout=self.timeout)
                answer = Answer(*fields)
            except TimedOut as error:
                answer, seconds = Answer("timeout", message=str(error)), self.timeout
            except Crashed as error:
                answer, seconds = Answer("error", message=str(error)), time.perf_counter() - started
        if answer.status in ("error", "partial"):
            _require_disk()
        if not answer.message.isascii():  # it may hold lone surrogates, which no file or store can take
            answer = replace(answer, message=answer.message.encode(errors="replace").decode())
        return answer, seconds
