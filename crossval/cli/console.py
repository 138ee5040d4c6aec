"""Print a command's result on stdout, and its progress and errors on stderr."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from crossval.render.escaping import printable

LOG_SECONDS = 10


def complain(message: object, code: int) -> int:
    """Print `message` as one line on stderr, and return `code` for the caller to use as the exit code."""
    print(f"crossval: {printable(message)}", file=sys.stderr)
    return code


def emit(document: Any, as_json: bool, lines: Iterable[str]) -> int:
    """Print `document` as JSON if `as_json` is true, and otherwise print `lines`.

    Return the document's field "exit_code", or 0 if it has no such field.
    """
    if as_json:
        import json

        print(json.dumps(document))
    else:
        for line in lines:
            print(printable(line))
    code: int = document.get("exit_code", 0)
    return code


@contextlib.contextmanager
def progress_bar(quiet_seconds: float = LOG_SECONDS) -> Iterator[Callable[[str, int, int], None]]:
    """Yield a callback `progress(stage, done, total)` that displays progress on stderr.

    On a terminal, the callback draws a bar for each stage. Otherwise it prints a line at most every `LOG_SECONDS`
    seconds, and prints nothing during the first `quiet_seconds` seconds.
    """
    next_line = time.monotonic() + quiet_seconds

    def log(stage: str, done: int, total: int) -> None:
        nonlocal next_line
        if time.monotonic() >= next_line:
            next_line = time.monotonic() + LOG_SECONDS
            print(f"{stage}: {done:,} of {total:,}", file=sys.stderr)

    if not sys.stderr.isatty():
        yield log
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
