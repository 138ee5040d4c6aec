"""Describe a user's external program (`--command`), and fill an instance into its command line and its stdin."""

import re
import shlex
import warnings
from dataclasses import dataclass

from crossval.answers.read_flag import Template
from solvers.instance import InputError, Instance
from solvers.interface import THREE_ONLY, require

_PLACEHOLDER = re.compile(r"\{([pqlnk]|coefficients)\}")
_NAME_OR_FORMULA = re.compile(r"(?<!\$)\{(?![^{}]*\w +\w)(?=[^{}]*[A-Za-z])[-+*/%^:.\w\[\]() ]++\}")
"""Matches text in braces that the user may have meant as a placeholder, such as {amount} or {n+1}.

It does not match the shell's ${HOME}, awk's {print n}, JSON objects, or lists such as {x, y}.
"""


def placeholders_in(text: str) -> set[str]:
    """Return the names of the placeholders in a command or a stdin template, such as "n" for {n}."""
    return set(_PLACEHOLDER.findall(text))


def _false_placeholders(text: str) -> list[str]:
    """Return the parts of `text` that look like placeholders but are not among the placeholders that crossval fills in.

    >>> _false_placeholders('{n+1} {N} {n} {"coins": [{coefficients}]} {x, y} ${HOME}')
    ['{n+1}', '{N}']
    """
    return [found for found in _NAME_OR_FORMULA.findall(text) if not _PLACEHOLDER.fullmatch(found)]


def _filled(word: str, instance: Instance) -> list[str]:
    """Replace the placeholders in `word` with the values of `instance`, and return the resulting words.

    If `word` is exactly "{coefficients}", the result has one word for each coefficient. Otherwise the result is a
    single word, in which {coefficients} becomes a comma-separated list.
    """
    if word == "{coefficients}":
        return list(map(str, instance.coefficients))
    require(instance.k == 3 or placeholders_in(word).isdisjoint("pql"), THREE_ONLY)
    values = {name: str(value) for name, value in instance._asdict().items()}
    values["k"] = str(instance.k)
    values["coefficients"] = ",".join(map(str, instance.coefficients))
    return [_PLACEHOLDER.sub(lambda placeholder: values[placeholder[1]], word)]


@dataclass(frozen=True)
class Program:
    """A user's external program, with its input and output format. Each field is the value of the flag of that name."""

    command: str | None = None
    stdin: str | None = None
    """The template for the text that is sent to the program's stdin for each instance, or None for the default."""
    keep_alive: bool = False
    """Whether the program is started once for many instances. It must then print the line `end` after each answer."""
    ignore: tuple[str, ...] = ()
    """Regular expressions for the output lines that crossval ignores when it parses the program's answer."""
    read: tuple[str, ...] = ()
    """Templates for the output lines that contain the program's answer, such as "ways: {count}"."""

    @property
    def words(self) -> list[str]:
        """Return the command split into words by the shell's quoting rules, with its placeholders not yet filled in."""
        try:
            return shlex.split(self.command or "")
        except ValueError as error:
            raise InputError(f"cannot read the command: {error}") from None

    @property
    def flags(self) -> list[str]:
        """Return the command-line arguments of crossval that select this program and its input and output format."""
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
        """Return the template for the text that crossval sends to the program's stdin.

        The user can set the template with `--stdin`. By default it is the line "{coefficients} {n}". If the command
        line already passes {p}, {q}, {l} or {n}, the default is to send nothing.
        """
        if self.stdin is None:
            return "{coefficients} {n}\n" if placeholders_in(self.command or "").isdisjoint("pqln") else ""
        return self.stdin.replace(r"\n", "\n") + "\n"

    @property
    def placeholders(self) -> set[str]:
        """Return the names of all placeholders in the command and the stdin template, such as "n" for {n}."""
        return placeholders_in(f"{self.command} {self._input}")

    def words_for(self, instance: Instance) -> list[str]:
        """Return the program's argument list, with the values of `instance` in place of the placeholders.

        >>> Program("solve -k {k} {coefficients} --as=[{coefficients}]").words_for(Instance(1, 2, 5))
        ['solve', '-k', '2', '1', '2', '--as=[1,2]']
        """
        return [filled for word in self.words for filled in _filled(word, instance)]

    def input_for(self, instance: Instance) -> str:
        r"""Return the text to send to the program's stdin for `instance`.

        >>> Program("solve", r"{k}\n{coefficients}\nf([{coefficients}], {n})").input_for(Instance(1, 2, 5))
        '2\n1 2\nf([1,2], 5)\n'
        """
        return re.sub(r"\S+", lambda word: " ".join(_filled(word[0], instance)), self._input)

    def check(self) -> None:
        """Validate the program's flags before anything runs.

        Raise `InputError` if the flags cannot work. Issue a warning if they look like a mistake, such as an unknown
        placeholder.
        """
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
                    f"{found} in {flag} is not a placeholder, so it is sent unchanged; "
                    "the placeholders are {p}, {q}, {l}, {n}, {k} and {coefficients}",
                    stacklevel=1,
                )
        if self.stdin is not None and "n" not in self.placeholders:
            warnings.warn("the program never receives n: write {n}, in braces, in --stdin or --command", stacklevel=1)
        for text in self.read:
            Template(text)  # raises InputError if the template is invalid
        for pattern in self.ignore:
            try:
                re.compile(pattern)
            except (re.error, OverflowError, RecursionError) as error:
                raise InputError(f"--ignore {pattern!r} is not a regular expression: {error}") from None


NO_PROGRAM = Program()
