"""What the commands print: a document or text on standard output; progress and errors on standard error."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from crossval.render.escaping import printable

LOG_SECONDS = 10


def complain(message: object, code: int) -> int:
    """Print one line on standard error. Returns `code`, for the caller to exit with."""
    print(f"crossval: {printable(message)}", file=sys.stderr)
    return code


def emit(document: Any, as_json: bool, lines: Iterable[str]) -> int:
    """Print the document as JSON, or else the lines. Returns the document's exit code."""
    if as_json:
        import json

        print(json.dumps(document))
    else:
        for line in lines:
            print(printable(line))
    code: int = document.get("exit_code", 0)
    return code


class _ProgressLog:
    def __init__(self, quiet_seconds: float) -> None:
        self._next_line = time.monotonic() + quiet_seconds

    def __call__(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + LOG_SECONDS
            print(f"{stage}: {done:,} of {total:,}", file=sys.stderr)


@contextlib.contextmanager
def progress_bar(quiet_seconds: float = LOG_SECONDS) -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage on a terminal; in a log, a line now and then, the first after `quiet_seconds`."""
    if not sys.stderr.isatty():
        yield _ProgressLog(quiet_seconds)
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeRemainingColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        tasks: dict[str, TaskID] = {}

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bar.add_task(stage, total=total, completed=done)
            bar.update(tasks[stage], completed=done)

        yield advance
