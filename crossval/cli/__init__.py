"""The entry point of the `crossval` command, which is a thin layer over the Python API.

Each subcommand imports its slow modules only when it runs, so that the other subcommands start quickly.
"""

import errno
import gc
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import click

from crossval.cli import campaigns, conjecture, options, single
from crossval.cli.console import complain
from crossval.cli.watcher import watched_if_memory_is_limited
from crossval.version import __version__
from solvers import memory
from solvers.instance import InputError
from solvers.interface import BrokenPromise


class _Commands(click.Group):
    """The click group of crossval's subcommands. It warns the user who repeats a flag that takes only one value.

    The warning is printed before the subcommand runs.
    """

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, words = super().resolve_command(ctx, args)
        if command:
            options.note_overridden(command, ctx, words)
        return name, command, words


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, message="crossval %(version)s")
def crossval() -> None:
    """Cross-validate solvers of p*x + q*y + l*z = n over the nonnegative integers, in 2 to 1,000 variables.

    Start with `crossval run`, or with `crossval compare 2 3 5 10`.

    "The paper" is the one by He, Shiue and Venkat on this equation. Its conjecture says that every solution is s1 - s2
    + s3 for three boundary solutions, which are solutions with a zero coordinate.
    """


for _command in (*single.COMMANDS, *campaigns.COMMANDS, *conjecture.COMMANDS):
    crossval.add_command(_command)


def _interrupt(*_: object) -> NoReturn:
    """Handle SIGINT or SIGTERM by raising `KeyboardInterrupt`.

    Later signals are ignored, so that they cannot interrupt the saving of the partial results.
    """
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def _show_note(message: Warning | str, *_: object, **__: object) -> None:
    complain(f"note: {message}", 0)


def run_command(words: Sequence[str]) -> int:
    """Run the command with these arguments in this process, and return its exit code."""
    # A count can have 100,000 digits. This is safe, because the length of each input is checked separately.
    sys.set_int_max_str_digits(0)
    warnings.showwarning = _show_note
    try:
        with crossval.make_context("crossval", list(words)) as context:
            code: int | None = crossval.invoke(context)
        sys.stdout.flush()
        return code or 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        return complain(error.format_message(), 2)
    except InputError as error:
        return complain(error, 2)
    except BrokenPromise as error:
        return complain(error, 1)
    except KeyboardInterrupt:
        return complain("interrupted", campaigns.INTERRUPTED)
    except MemoryError as error:
        return complain(memory.in_words(error), 2)
    except OSError as error:
        # Python flushes standard output once more as it exits, and would fail once more.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # the reader, such as `head`, has seen enough
            return 128 + signal.SIGPIPE
        if error.errno in (errno.EFBIG, errno.ENOSPC, errno.EDQUOT) and not error.filename:  # no file name: stdout
            return complain(f"cannot write standard output: {error.strerror}", 2)
        return complain(error, 2)


def main() -> NoReturn:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    # No command does linear algebra, and starting OpenBLAS's threads slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.stdout is None:
        sys.exit(complain("standard output is closed", 2))
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    with watched_if_memory_is_limited():
        code = run_command(sys.argv[1:])
    gc.freeze()  # the collector's passes at exit would take a tenth of a short command's time
    sys.exit(code)
