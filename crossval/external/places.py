"""Fill an instance into a command and into what its program reads."""

import re
import shlex

from solvers.instance import Instance
from solvers.interface import THREE_ONLY, require

__all__ = ["DEFAULT_STDIN", "command_words", "places_in", "stdin_text"]

DEFAULT_STDIN = "{coefficients} {n}"
_PLACE = re.compile(r"\{([pqlnk]|coefficients)\}")


def places_in(text: str) -> set[str]:
    return set(_PLACE.findall(text))


def _filled(word: str, instance: Instance) -> list[str]:
    if word == "{coefficients}":
        return list(map(str, instance.coefficients))
    require(instance.k == 3 or not places_in(word).intersection("pql"), THREE_ONLY)
    values = instance._asdict() | {"k": instance.k, "coefficients": ",".join(map(str, instance.coefficients))}
    return [_PLACE.sub(lambda place: str(values[place[1]]), word)]


def command_words(command: str, instance: Instance) -> list[str]:
    """
    >>> command_words("solve -k {k} {coefficients} --as=[{coefficients}]", Instance(1, 2, 5))
    ['solve', '-k', '2', '1', '2', '--as=[1,2]']
    """
    return [part for word in shlex.split(command) for part in _filled(word, instance)]


def stdin_text(command: str, template: str | None, instance: Instance) -> str:
    r"""Without a template, a command that is given n or one of p, q, l reads nothing.

    >>> stdin_text("solve", r"{k}\n{coefficients}\nf([{coefficients}], {n})", Instance(1, 2, 5))
    '2\n1 2\nf([1,2], 5)\n'
    """
    if template is None and places_in(command).intersection("pqln"):
        return ""
    text = (DEFAULT_STDIN if template is None else template).replace(r"\n", "\n")
    return re.sub(r"\S+", lambda word: " ".join(_filled(word[0], instance)), text) + "\n"
