"""`--command`, and the flags that say how to talk to its program."""

import re
import shlex
import warnings
from dataclasses import dataclass

from crossval.answers.read_flag import Template
from crossval.selection.placeholders import false_placeholders, placeholders_in
from solvers.instance import InputError


@dataclass(frozen=True)
class Program:
    """A user's program, and how to talk to it. Each field is the flag of its name."""

    command: str | None = None
    stdin: str | None = None
    """The template of what it reads for each instance."""
    keep_alive: bool = False
    """It starts once, and closes each answer with the line `end`."""
    ignore: tuple[str, ...] = ()
    """Regular expressions for the lines of its output that are no part of an answer."""
    read: tuple[str, ...] = ()
    """Templates of the lines that hold its answer."""

    @property
    def words(self) -> list[str]:
        """The command, split as a shell would."""
        try:
            return shlex.split(self.command or "")
        except ValueError as error:
            raise InputError(f"cannot read the command: {error}") from None

    @property
    def flags(self) -> list[str]:
        """The flags that give this program on a command line."""
        flags = ["--command", self.command or ""]
        if self.stdin is not None:
            flags.append(f"--stdin={self.stdin}")
        if self.keep_alive:
            flags.append("--keep-alive")
        flags += [f"--ignore={pattern}" for pattern in self.ignore]
        flags += [f"--read={template}" for template in self.read]
        return flags

    def check(self) -> None:
        """Refuse flags that cannot work, and warn of those that may not, before anything runs."""
        if self.command is None:
            raise InputError("--stdin, --ignore, --read and --keep-alive describe a program: give --command with them")
        if self.keep_alive and placeholders_in(self.command):
            raise InputError(
                "under --keep-alive the program starts once, so placeholders such as {n} belong in --stdin"
            )
        if not self.words:
            raise InputError("the command is empty")
        for flag, text in (("--command", self.command), ("--stdin", self.stdin or "")):
            if found := false_placeholders(text):
                warnings.warn(
                    f"{found[0]} in {flag} is no placeholder, and is sent as it is; "
                    "the placeholders are {p}, {q}, {l}, {n}, {k} and {coefficients}",
                    stacklevel=1,
                )
        for text in self.read:
            Template(text)  # raises if it cannot work
        for pattern in self.ignore:
            try:
                re.compile(pattern)
            except (re.error, OverflowError, RecursionError) as error:
                raise InputError(f"--ignore {pattern!r} is not a regular expression: {error}") from None


NO_PROGRAM = Program()
