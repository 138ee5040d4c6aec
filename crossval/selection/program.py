"""`--command`, the flags that say how to talk to its program, and how an instance is filled into them."""

import re
import shlex
import warnings
from dataclasses import dataclass

from crossval.answers.read_flag import Template
from solvers.instance import InputError, Instance
from solvers.interface import THREE_ONLY, require

_PLACEHOLDER = re.compile(r"\{([pqlnk]|coefficients)\}")
_NAME_OR_FORMULA = re.compile(r"(?<!\$)\{(?![^{}]*\w +\w)(?=[^{}]*[A-Za-z])[-+*/%^:.\w\[\]() ]++\}")
"""In braces, as {amount} and {n+1} are. The shell's ${HOME}, awk's {print n}, JSON and lists do not match."""


def placeholders_in(text: str) -> set[str]:
    """The names of the placeholders, such as {n}, that stand in a command or a template of `--stdin`."""
    return set(_PLACEHOLDER.findall(text))


def _false_placeholders(text: str) -> list[str]:
    """What looks like a placeholder and is none.

    >>> _false_placeholders('{n+1} {N} {n} {"coins": [{coefficients}]} {x, y} ${HOME}')
    ['{n+1}', '{N}']
    """
    return [found for found in _NAME_OR_FORMULA.findall(text) if not _PLACEHOLDER.fullmatch(found)]


def _filled(word: str, instance: Instance) -> list[str]:
    """The words that one word becomes. Only `{coefficients}` alone becomes several."""
    if word == "{coefficients}":
        return list(map(str, instance.coefficients))
    require(instance.k == 3 or placeholders_in(word).isdisjoint("pql"), THREE_ONLY)
    values = {name: str(value) for name, value in instance._asdict().items()}
    values["k"] = str(instance.k)
    values["coefficients"] = ",".join(map(str, instance.coefficients))
    return [_PLACEHOLDER.sub(lambda placeholder: values[placeholder[1]], word)]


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

    @property
    def _input(self) -> str:
        """The template of what it reads. By default that is the instance, unless the command names a number of it."""
        if self.stdin is None:
            return "{coefficients} {n}\n" if placeholders_in(self.command or "").isdisjoint("pqln") else ""
        return self.stdin.replace(r"\n", "\n") + "\n"

    @property
    def placeholders(self) -> set[str]:
        """The names of all that it is told of an instance."""
        return placeholders_in(f"{self.command} {self._input}")

    def words_for(self, instance: Instance) -> list[str]:
        """The command for one instance.

        >>> Program("solve -k {k} {coefficients} --as=[{coefficients}]").words_for(Instance(1, 2, 5))
        ['solve', '-k', '2', '1', '2', '--as=[1,2]']
        """
        return [filled for word in self.words for filled in _filled(word, instance)]

    def input_for(self, instance: Instance) -> str:
        r"""What it reads for one instance.

        >>> Program("solve", r"{k}\n{coefficients}\nf([{coefficients}], {n})").input_for(Instance(1, 2, 5))
        '2\n1 2\nf([1,2], 5)\n'
        """
        return re.sub(r"\S+", lambda word: " ".join(_filled(word[0], instance)), self._input)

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
            for found in dict.fromkeys(_false_placeholders(text)):
                warnings.warn(
                    f"{found} in {flag} is no placeholder, and is sent as it is; "
                    "the placeholders are {p}, {q}, {l}, {n}, {k} and {coefficients}",
                    stacklevel=1,
                )
        if self.stdin is not None and "n" not in self.placeholders:
            warnings.warn("the program is never told n: write {n}, in braces, in --stdin or --command", stacklevel=1)
        for text in self.read:
            Template(text)  # raises if it cannot work
        for pattern in self.ignore:
            try:
                re.compile(pattern)
            except (re.error, OverflowError, RecursionError) as error:
                raise InputError(f"--ignore {pattern!r} is not a regular expression: {error}") from None


NO_PROGRAM = Program()
