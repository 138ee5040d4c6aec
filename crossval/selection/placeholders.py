"""Fill an instance into a command and into what its program reads."""

import re
import shlex

from solvers.instance import Instance
from solvers.interface import THREE_ONLY, require

DEFAULT_STDIN = "{coefficients} {n}"
_PLACEHOLDER = re.compile(r"\{([pqlnk]|coefficients)\}")
_NAME_OR_FORMULA = re.compile(r"(?<!\$)\{(?![^{}]*\w +\w)(?=[^{}]*[A-Za-z])[-+*/%^:.\w\[\]() ]++\}")
"""In braces, as {amount} and {n+1} are. The shell's ${HOME}, awk's {print n}, JSON and lists do not match."""


def placeholders_in(text: str) -> set[str]:
    """The names of the placeholders, such as {n}, that stand in a command or a template of `--stdin`."""
    return set(_PLACEHOLDER.findall(text))


def false_placeholders(text: str) -> list[str]:
    """What looks like a placeholder and is none.

    >>> false_placeholders('{n+1} {N} {n} {"coins": [{coefficients}]} {x, y} ${HOME}')
    ['{n+1}', '{N}']
    """
    return [found for found in _NAME_OR_FORMULA.findall(text) if not _PLACEHOLDER.fullmatch(found)]


def is_given_numbers(command: str) -> bool:
    """Whether the command names n or one of p, q and l. Its program then reads nothing, unless `--stdin` says so."""
    return not placeholders_in(command).isdisjoint("pqln")


def _filled(word: str, instance: Instance) -> list[str]:
    """The words that one word becomes. Only `{coefficients}` alone becomes several."""
    if word == "{coefficients}":
        return list(map(str, instance.coefficients))
    require(instance.k == 3 or placeholders_in(word).isdisjoint("pql"), THREE_ONLY)
    values = {name: str(value) for name, value in instance._asdict().items()}
    values["k"] = str(instance.k)
    values["coefficients"] = ",".join(map(str, instance.coefficients))
    return [_PLACEHOLDER.sub(lambda placeholder: values[placeholder[1]], word)]


def command_words(command: str, instance: Instance) -> list[str]:
    """The command for one instance, split as a shell would.

    >>> command_words("solve -k {k} {coefficients} --as=[{coefficients}]", Instance(1, 2, 5))
    ['solve', '-k', '2', '1', '2', '--as=[1,2]']
    """
    words = []
    for word in shlex.split(command):
        words += _filled(word, instance)
    return words


def stdin_text(command: str, template: str | None, instance: Instance) -> str:
    r"""What the program reads for one instance. `template` is the value of `--stdin`, if that was given.

    >>> stdin_text("solve", r"{k}\n{coefficients}\nf([{coefficients}], {n})", Instance(1, 2, 5))
    '2\n1 2\nf([1,2], 5)\n'
    """
    if template is None and is_given_numbers(command):
        return ""
    text = (DEFAULT_STDIN if template is None else template).replace(r"\n", "\n")
    return re.sub(r"\S+", lambda word: " ".join(_filled(word[0], instance)), text) + "\n"
