"""Run a user's external program on instances, either as a new process for each or as one long-lived process."""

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

DeferredParse = Callable[[], Answer]
"""A callback that parses the output that a program has printed, and returns the `Answer`.

Parsing is deferred to a callback because it is crossval's work, and must not count towards the solver's time.
"""

_AFTER_PROMPT = rb"(?<=[>:?] )"  # the end of "Enter n: "
_END = re.compile(rb"(?:^|%b)[ \t]*end[ \t\r]*\n" % _AFTER_PROMPT, re.MULTILINE)
"""Matches the word `end`, which closes each answer of a program that answers many instances in one process.

The word is on a line of its own. If the answer is empty, the word may instead follow a prompt such as "Enter n: ".
"""


def _text(output: bytes | bytearray) -> str:
    return output.decode(errors="replace")


def _without_end(output: bytearray) -> str:
    """Return a program's `output` as text, without the word `end` that closes its answer.

    Only the first `end` is removed. Any text after it is kept, starting on a new line.
    """
    before, *after = map(_text, _END.split(output, maxsplit=1))
    if before and not before.endswith("\n"):
        before += "\n"
    return "".join([before, *after])


def _wait_for_exit(process: Process, instance: Instance) -> bool:
    """Send `instance` to the program, and collect its output until it exits. Raise `Crash` if the program fails.

    Return True once it has exited, or False as soon as its output exceeds the size limit.
    """
    process.send(instance)
    while process.exchange():
        if process.overflowing:
            return False
    # Z3 exits with status 1 when it is asked for a model after `unsat`, but its answer is still valid.
    only_lacks_a_model = process.output.count(b"(error ") == 1 and Z3_NO_MODEL.search(_text(process.output))
    process.require_success(instance, allowed_status=1 if only_lacks_a_model else 0)
    return True


def _wait_for_end(process: Process, instance: Instance) -> bool:
    """Send `instance` to a long-lived program, and collect its output until it prints the line `end`.

    Return True once that line has arrived, or False as soon as the output exceeds the size limit. Raise `Crash` if the
    program fails, and `Unreadable` if it exits without printing `end`.
    """
    process.send(instance)
    searched = 0
    while not _END.search(process.output, searched):
        searched = process.output.rfind(b"\n") + 1
        if process.overflowing:
            return False
        if process.reported_an_error:
            process.read_until_idle(instance)
        if not process.exchange():
            process.require_success(instance)
            raise Unreadable("exited before the line `end`, which must close each answer under --keep-alive", "no end")
    return True


@lru_cache(maxsize=64)  # a sandbox lives for one run, during which a program stays the same
def _sample_output(program: Program, instance: Instance, timeout: float) -> str | None:
    """Run `program` on `instance` in a new process, and return its stdout as a sample of its output format.

    Return None if the program fails, prints too much or takes more than `timeout` seconds.
    """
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
    """Parse `text`, the stdout of a program that seemed to succeed, and return its answer. `errors` is its stderr.

    Raise `Crash` if the answer is empty or zero and stderr shows an uncaught exception. The exception may have killed
    the thread that did the work.
    """
    try:
        answer = reader.read(text)
    except Unreadable as error:
        answer = error.answer
    if not finds_something(answer) and (exception := uncaught_exception(_text(errors))):
        raise Crash(f"reported an error: {exception}", 0, _text(errors), reader.query.instance)
    # Some outputs, such as silence, can be understood only by seeing what the program prints for a solvable instance.
    # There may be no successful run of that kind, or the program may be allowed to miss solutions (--sound). An output
    # that stays unclear then gets the status "partial", and is judged neither right nor wrong.
    if answer.needs_sample and not reader.had_to_answer_a_sample:
        caveat = "no solvable instance within the bounds and the time limit showed what this output means"
        return Answer("partial", message=f"{caveat}: it {answer.message}", cause=answer.cause, needs_sample=True)
    return answer


def _too_long(reader: OutputReader, output: bytearray) -> DeferredParse:
    """Handle an `output` that exceeded the size limit: return a callback that parses the part that was received.

    So much output can be correct only if the instance has a huge number of solutions. Raise `Unreadable` if the
    instance is known to have too few.
    """
    excess = f"printed more than the limit of {MAX_OUTPUT_BYTES // 2**20} MB"
    # A correct list of up to `MAX_JUDGED` solutions should fit within the size limit.
    if reader.query.most <= MAX_JUDGED:
        raise Unreadable(excess, "too long")
    # A correct list may be this long, so the part that was received is judged.
    whole_lines, _, _ = output.rpartition(b"\n")
    return partial(reader.read, _text(whole_lines or output), excess)


def run_once(solver: SolverSpec, instance: Instance, most: int, timeout: float = TIMEOUT) -> DeferredParse:
    """Run the user's program on `instance` in a new process, and return a callback that parses its output.

    The callback parses at most `most` solutions. It may run the program on other instances to learn its output format,
    and each of those extra runs gets `timeout` seconds. The run on `instance` has no time limit here, because the
    process that supervises this code enforces one.
    """
    reader = _reader(solver, instance, most, timeout)
    with closing(Process(solver.program, instance)) as process:
        if not _wait_for_exit(process, instance):
            return _too_long(reader, process.output)
    return partial(_read, reader, _text(process.output), bytes(process.errors))


def _past_the_end(output: bytearray, reader: OutputReader) -> str:
    """Check `output`, the text that a program printed after the line `end` that closed its answer.

    If the text contains part of an answer or a second `end`, return its first 80 characters in quotes, for an error
    message. Return "" if the text is harmless, as a prompt is.
    """
    if not _END.search(output) and reader.holds_no_answer(_text(output)):
        return ""
    return repr(_text(output).strip()[:80])


class KeptAlive:
    """A callable that sends one instance after another to a single long-lived process of a user's program.

    This implements `--keep-alive`. The program closes each answer with the line `end`. If it crashes, omits `end` or
    prints more of an answer after `end`, it is restarted, so that its output is never attributed to the wrong instance.
    """

    def __init__(self, timeout: float = TIMEOUT) -> None:
        self._timeout = timeout
        self._process: Process | None = None
        self._previous: OutputReader | None = None
        """The parser that read the program's previous answer.

        If more output arrives late, this parser decides whether it is part of an answer or harmless, like a prompt.
        """

    def close(self) -> None:
        """Kill the program's process. A new process is started for the next instance."""
        if self._process:
            self._process.close()
        self._process = None

    def _late_output(self) -> str:
        """Check whether the program printed more of its previous answer after that answer was parsed.

        If it did, kill the program and return a message that describes the late output. Otherwise return "".
        """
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
        """Wait until the program has stopped printing for the current instance, and return its parsed answer.

        Raise `Unreadable` if the program printed more of an answer after the line `end`. The program is killed if
        anything is raised.
        """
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

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> DeferredParse:
        """Send `instance` to the program, wait for the line `end`, and return a callback that parses the answer.

        The callback must be called before the next instance is sent. It parses at most `most` solutions.
        """
        caveat = self._late_output()
        reader = self._previous = _reader(solver, instance, most, self._timeout)
        if self._process is None:
            self._process = Process(solver.program, instance)
        process = self._process
        try:
            has_ended = _wait_for_end(process, instance)
        except BaseException:
            self.close()
            raise
        parse: DeferredParse = partial(self._read, process, reader)
        if not has_ended:
            self.close()
            parse = _too_long(reader, process.output)
        if caveat:  # the previous instance is already judged, so mark this one to keep the run from passing
            return lambda: Answer("partial", None, parse().solutions, caveat)
        return parse
