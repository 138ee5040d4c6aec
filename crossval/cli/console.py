"""What the commands print: a document or text on standard output; progress and errors on standard error."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from crossval.render.escaping import printable

__all__ = ["complain", "emit", "progress_bar"]

LOG_SECONDS = 10


def complain(message: object, code: int) -> int:
    print(f"crossval: {printable(message)}", file=sys.stderr)
    return code


def emit(document: Any, as_json: bool, lines: Iterable[str]) -> int:
    """Print one or the other. Returns the document's exit code."""
    if as_json:
        import json

        print(json.dumps(document))
    else:
        for line in lines:
            print(printable(line))
    code: int = document.get("exit_code", 0)
    return code


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal; in a log, a line now and then."""
    if not sys.stderr.isatty():
        last = time.monotonic()

        def log(stage: str, done: int, total: int) -> None:
            nonlocal last
            if time.monotonic() - last > LOG_SECONDS:
                last = time.monotonic()
                print(f"{stage}: {done:,} of {total:,}", file=sys.stderr)

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        tasks: dict[str, Any] = {}

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bar.add_task(stage, total=total, completed=done)
            bar.update(tasks[stage], completed=done)

        yield advance
