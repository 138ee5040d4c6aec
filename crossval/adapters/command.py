"""Put instances to a user's program: with a start for each, or to one process that is kept alive."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import lru_cache, partial
from subprocess import TimeoutExpired

from crossval.adapters.exits import Crash, uncaught_exception
from crossval.adapters.process import Process
from crossval.adapters.samples import solvable_instances
from crossval.answers.output_lines import Z3_NO_MODEL
from crossval.answers.program_output import OutputReader, Sample, finds_something
from crossval.answers.query import Query
from crossval.answers.statements import Unreadable
from crossval.limits import MAX_JUDGED, MAX_OUTPUT_BYTES, TIMEOUT
from crossval.selection.program import Program
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance
from solvers.interface import Answer

Reading = Callable[[], Answer]
"""Reads what the program has printed. That is our work, so it waits until the solver's clock has stopped."""

_AFTER_PROMPT = rb"(?<=[>:?] )"  # the end of "Enter n: "
_END = re.compile(rb"(?:^|%b)[ \t]*end[ \t\r]*\n" % _AFTER_PROMPT, re.MULTILINE)
"""The word `end` on a line of its own, or after a prompt when the answer is empty."""


def _text(output: bytes | bytearray) -> str:
    return output.decode(errors="replace")


def _without_end(output: bytearray) -> str:
    """What came before the line `end`, and what came after it on lines of its own."""
    before, *after = map(_text, _END.split(output, maxsplit=1))
    if before and not before.endswith("\n"):
        before += "\n"
    return "".join([before, *after])


def _wait_for_exit(process: Process, instance: Instance) -> bool:
    """Put the instance, and read until the program ends. False if it printed too much first."""
    process.send(instance)
    while process.exchange():
        if process.overflowing:
            return False
    # Z3 fails when it is asked for a model after `unsat`, and has answered all the same.
    only_lacks_a_model = process.output.count(b"(error ") == 1 and Z3_NO_MODEL.search(_text(process.output))
    process.require_success(instance, allowed_status=1 if only_lacks_a_model else 0)
    return True


def _wait_for_end(process: Process, instance: Instance) -> bool:
    """Put the instance, and read until the line `end`. False if the program printed too much first."""
    process.send(instance)
    searched = 0
    while not _END.search(process.output, searched):
        searched = process.output.rfind(b"\n") + 1
        if process.overflowing:
            return False
        if process.complains:
            process.read_until_idle(instance)
        if not process.exchange():
            process.require_success(instance)
            raise Unreadable("exited before the line `end`, which must close each answer under --keep-alive", "no end")
    return True


@lru_cache(maxsize=64)  # a sandbox lives for one run, during which a program stays the same
def _sample_output(program: Program, instance: Instance, timeout: float) -> str | None:
    """What a fresh process prints for the instance. None if it fails, or takes too long."""
    process = Process(program, instance, timeout)
    with closing(process), suppress(Crash, Unreadable, TimeoutError, TimeoutExpired):
        if not program.keep_alive:
            return _text(process.output) if _wait_for_exit(process, instance) else None
        if _wait_for_end(process, instance):
            process.deadline = math.inf  # as with any answer, the time limit ends at the line `end`
            process.read_until_idle(instance)
            return _without_end(process.output)
    return None


def _reader(solver: SolverSpec, instance: Instance, most: int, timeout: float) -> OutputReader:
    program = solver.program

    def samples() -> Iterator[Sample]:
        for solvable in solvable_instances(solver, instance):
            if (text := _sample_output(program, solvable, timeout)) is not None:
                yield Sample(solvable, text)

    query = Query(instance, most, solver.question, solver.unknowns)
    return OutputReader(query, program.ignore, program.read, samples, is_sound=solver.promise == "sound")


def _read(reader: OutputReader, text: str, errors: bytes) -> Answer:
    """The answer of a program that has not failed outright.

    An exception may have ended the thread that was at work, so after one it must have found something.
    """
    try:
        answer = reader.read(text)
    except Unreadable as error:
        answer = error.answer
    if not finds_something(answer) and (exception := uncaught_exception(_text(errors))):
        raise Crash(f"reported an error: {exception}", 0, _text(errors), reader.query.instance)
    if answer.needs_sample and not reader.had_to_answer_a_sample:
        doubt = "no solvable instance within the bounds and the time limit showed what this output means"
        return Answer("partial", message=f"{doubt}: it {answer.message}", cause=answer.cause, needs_sample=True)
    return answer


def _too_long(reader: OutputReader, output: bytearray) -> Reading:
    """The reading of an output that passed the limit. It is refused unless so long a list may be right."""
    excess = f"printed more than the limit of {MAX_OUTPUT_BYTES // 2**20} MB"
    if reader.query.most <= MAX_JUDGED:
        raise Unreadable(excess, "too long")
    # A list so long may be right, so its start is judged.
    whole_lines, _, _ = output.rpartition(b"\n")
    return partial(reader.read, _text(whole_lines or output), excess)


def run_once(solver: SolverSpec, instance: Instance, most: int, timeout: float = TIMEOUT) -> Reading:
    """Start the program for this instance, and wait for its end. `timeout` is for its samples."""
    reader = _reader(solver, instance, most, timeout)
    with closing(Process(solver.program, instance)) as process:
        if not _wait_for_exit(process, instance):
            return _too_long(reader, process.output)
    return partial(_read, reader, _text(process.output), bytes(process.errors))


def _past_the_end(output: bytearray, reader: OutputReader) -> str:
    """What was printed after `end`, quoted; empty if it is a prompt or the like."""
    if not _END.search(output) and reader.holds_no_answer(_text(output)):
        return ""
    return repr(_text(output).strip()[:80])


class KeptAlive:
    """A program that answers one instance after another.

    After anything but a clean `end` the program is started again, so nothing of one instance reaches the next.
    """

    def __init__(self, timeout: float = TIMEOUT) -> None:
        self._timeout = timeout
        self._process: Process | None = None
        self._previous: OutputReader | None = None
        """The reader of the last answer."""

    def close(self) -> None:
        """End the program. The next instance starts it again."""
        if self._process:
            self._process.close()
        self._process = None

    def _late_output(self) -> str:
        """The doubt that arises if part of an answer came after the last answer was judged; else empty."""
        if self._process is None or self._previous is None:
            return ""
        self._process.drain()
        late = _past_the_end(self._process.output, self._previous)
        if late or not self._process.running:
            self.close()
        if not late:
            return ""
        instance = self._previous.query.instance
        return f"it had printed {late} past the `end` of its answer to {instance}, and was started again"

    def _read(self, process: Process, reader: OutputReader) -> Answer:
        """Wait until it has printed all that it will for this instance, and read that."""
        try:
            process.read_until_idle(reader.query.instance)
            end = _END.search(process.output)
            assert end is not None
            if stray := _past_the_end(process.output[end.end() :], reader):
                raise Unreadable(f"printed {stray} past its `end`", "past its end")
            answer = _read(reader, _without_end(process.output), bytes(process.errors))
        except BaseException:
            self.close()
            raise
        process.output.clear()
        process.errors.clear()
        return answer

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> Reading:
        """Put the instance to the program. The reading must be called before the next instance is put."""
        doubt = self._late_output()
        reader = self._previous = _reader(solver, instance, most, self._timeout)
        if self._process is None:
            self._process = Process(solver.program, instance)
        process = self._process
        try:
            has_ended = _wait_for_end(process, instance)
        except BaseException:
            self.close()
            raise
        reading: Reading = partial(self._read, process, reader)
        if not has_ended:
            self.close()
            reading = _too_long(reader, process.output)
        if doubt:  # too late for the verdict that it belongs to, but the run must not pass
            return lambda: Answer("partial", None, reading().solutions, doubt)
        return reading
