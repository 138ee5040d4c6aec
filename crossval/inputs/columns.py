"""Which column is which, and how a row's cells become an instance."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from crossval.inputs.column_names import (
    LISTS_OF_COEFFICIENTS,
    NAMES_OF_N,
    is_no_count,
    names_a_count,
    refuse_if_it_matters,
    squeezed,
)
from crossval.inputs.decoding import mention
from crossval.inputs.notation import (
    InputEntry,
    has_relation,
    read_equation,
    read_numbers,
    split_list,
    without_list_marker,
)
from crossval.inputs.numbers import integer, tidy
from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import VARIABLES, InputError, Instance, checked_variables, entry_names, value_names

MAX_LABEL = 1000
UNCALCULATED = "a formula that was never calculated"

_ALPHABET = tuple("abcdefghijk")  # l is the third coefficient
_FIRST_THREE = {"p": 0, "q": 1, "l": 2, "r": 2, "ell": 2, "a": 0, "b": 1, "c": 2}
_NUMBERED = re.compile(r"(?:a|c|coefficient|coeff?|coin)(?P<number>[1-9][0-9]{0,3})")
_ROLES = {
    "n": "n",
    "equation": "equation",
    "label": "label",
    **dict.fromkeys(LISTS_OF_COEFFICIENTS, "coefficients"),
    **dict.fromkeys(("expected", "expectedcount", "count", "solutions", "numberofsolutions"), "expected"),
}
_OTHER_LABELS = ("name", "id", "title", "description")
_NO_VALUE = ("", "na", "n/a", "#n/a", "null", "none", "nan", "-", "–", "—", "?")
_WHOLE_NUMBER = re.compile(
    r"[+']?\d+(?:[ ,'’_]\d{3})*(?:[.,]0+)?"  # 7, 4,629,815, 7.0
    r"|\d+(?:\.\d{3}){2,}"  # 4.629.815
    r"|\d+(?:[.,]\d+)?[eE]\+?\d+"  # 1.2E+17
    r"|\d+(?:\^|\*\*)\d+|\d+ (?:ways?|solutions?)"
    r"|\['\d+'\]"  # a list of one number, from JSON
    f"|.*{UNCALCULATED}.*"
)
_ASSIGNS = re.compile(r"(?<![^\s,;|])(?P<name>[^\W\d]\w*+)(?:\[\])?\s*+[=:]\s*+")  # amount =, coins[] =
_BRACKETED = r"(?P<coins>[(\[{][^()\[\]{}]++[)\]}])"
_LIST_AND_N = re.compile(rf"{_BRACKETED}[\s,;:]*+(?P<n>[0-9][^\s,;=]*+)")  # [1,2,5] 11
_N_AND_LIST = re.compile(rf"(?P<n>[0-9][^\s,;:=(\[{{]*+)[\s,;:]++{_BRACKETED}")

Unused = dict[str, None]
"""The names of the columns that were ignored, in the order in which they were met."""


def _is_blank(text: str) -> bool:
    return tidy(text).casefold() in _NO_VALUE


def expected_count(text: str) -> int | None:
    if tidy(text).casefold() == "none":
        mention("an expected count of 'none' is taken as not given; write 0 where there is no solution")
    if _is_blank(text):
        return None
    expected = integer("the expected count", text, MAX_ANSWER_DIGITS)
    if expected < 0:
        raise InputError(f"the expected count must be at least 0, not {expected}")
    return expected


def refuse_if_a_count(name: str, cell: str, what: str, after_n: bool = False) -> None:
    """Refuse a whole number under a name that does not say what it is. It may be a count to be checked."""
    if _WHOLE_NUMBER.fullmatch(tidy(cell)) and not is_no_count(name, after_n):
        name = name.strip()
        raise InputError(
            f"the {what} {name!r} holds {cell.strip()[:40]}, which may be an expected count; if it is the number of "
            f"all solutions, give each instance a {what} 'expected'; to have it ignored, name it {'note ' + name!r}"
        )


@dataclass(frozen=True)
class Header:
    """What each column of a table holds. Columns are given by their positions in a row."""

    names: Sequence[str]
    numbers: Sequence[int]
    """Those of the coefficients and of n, where each has a column."""
    roles: dict[str, int]
    """Those of `n`, `coefficients`, `equation`, `label` and `expected`, as far as there are any."""
    other_counts: Sequence[int]
    """Those whose names suggest a count, such as `answer`. Their numbers are expected counts; words are not."""
    what: str = "column"

    @cached_property
    def unused(self) -> list[int]:
        used = {*self.numbers, *self.roles.values(), *self.other_counts}
        return [position for position in range(len(self.names)) if position not in used]

    @property
    def has_counts(self) -> bool:
        return "expected" in self.roles or bool(self.other_counts)

    def entry(self, cells: Sequence[str], unused: Unused, names: Sequence[str] = ()) -> InputEntry:
        """The entry in a row. A column that is ignored, though its name was understood, is noted in `unused`.

        A message calls a cell by its column's name, unless there are other `names`.
        """
        lacking = len(self.names) - len(cells)
        cells = list(cells) + [""] * lacking
        instance, unknowns = self._equation(cells, names or self.names)
        label = self._cell(cells, "label").strip().encode(errors="replace").decode()
        if len(label) > MAX_LABEL:
            raise InputError(f"the label is longer than {MAX_LABEL} characters; is a closing quote missing?")
        return InputEntry(instance, label, self._expected(cells, unused), unknowns)

    def _cell(self, cells: Sequence[str], role: str) -> str:
        return cells[self.roles[role]] if role in self.roles else ""

    def _equation(self, cells: list[str], names: Sequence[str]) -> tuple[Instance, tuple[str, ...]]:
        """The row's instance, and its names for the unknowns. It may be given in three ways, which must agree."""
        written, listed, n = (self._cell(cells, role) for role in ("equation", "coefficients", "n"))
        numbers = [cells[position] for position in self.numbers]
        readings = []
        unknowns: tuple[str, ...] = ()
        if tidy(written):
            instance, _, _, unknowns = read_equation(without_list_marker(written))
            readings.append(instance)
        if tidy(listed) or not (readings or numbers):
            words = split_list(listed)
            list_name, name_of_n = (self._cell(names, role).strip() for role in ("coefficients", "n"))
            called = [*entry_names(len(words), repr(list_name)), name_of_n or "n"]
            readings.append(read_numbers([*words, n], names=called))
        if numbers and (not readings or any(tidy(coefficient) for coefficient in numbers[:-1])):
            readings.append(read_numbers(numbers, names=[names[position].strip() for position in self.numbers]))
        instance = readings[0]
        for other in readings[1:]:
            if other != instance:
                raise InputError(f"the equation is {instance}, but the columns give {other}")
        if tidy(written) and tidy(n) and integer("n", n) != instance.n:
            raise InputError(f"the equation is {instance}, but the column n gives {n.strip()}")
        return instance, unknowns

    def _expected(self, cells: list[str], unused: Unused) -> int | None:
        expected = expected_count(self._cell(cells, "expected"))
        for position in self.other_counts:
            name, cell = self.names[position].strip(), cells[position]
            if _is_blank(cell):
                continue
            if not re.search(r"\d", cell):
                unused[name] = None
                continue
            count = expected_count(cell)
            if expected not in (None, count):
                raise InputError(
                    f"the expected count is {expected}, but the {self.what} {name!r} gives {count}; remove one"
                )
            expected = count
        if expected is None:
            position_of_n = self.roles.get("n", self.roles.get("equation", 0))
            for position in self.unused:
                refuse_if_a_count(self.names[position], cells[position], self.what, after_n=position > position_of_n)
        return expected


def _coefficients_by_position(words: list[str]) -> dict[int, int]:
    """For each column that holds a coefficient, its number from 0. A letter from d on must continue a, b, c."""
    coefficients = {}
    for position, word in enumerate(words):
        if numbered := _NUMBERED.fullmatch(word):
            coefficients[position] = int(numbered["number"]) - 1
        elif word in _FIRST_THREE:
            coefficients[position] = _FIRST_THREE[word]
        elif word in _ALPHABET and set(_ALPHABET[: _ALPHABET.index(word)]) <= set(words):
            coefficients[position] = _ALPHABET.index(word)
    return coefficients


def _roles_by_position(words: list[str]) -> dict[int, str]:
    """The role of each column that has one. A name such as `amount` stands for n if no other does."""
    roles = {position: _ROLES[word] for position, word in enumerate(words) if word in _ROLES}
    positions_for_n = [position for position, word in enumerate(words) if word in NAMES_OF_N]
    if "equation" not in words and len(positions_for_n) == 1:
        roles[positions_for_n[0]] = "n"
    return roles


def _positions(meanings: dict[int, str], cells: Sequence[str], what: str) -> dict[str, int]:
    """Turn the meaning of each position into the position of each meaning."""
    positions: dict[str, int] = {}
    for position, meaning in sorted(meanings.items()):
        if meaning in positions:
            first, second = cells[positions[meaning]].strip(), cells[position].strip()
            raise InputError(f"the {what}s {first!r} and {second!r} both stand for {meaning}; remove one")
        positions[meaning] = position
    return positions


def header(
    cells: Sequence[str], variables: Collection[int] = (), what: str = "column", in_comment: bool = False
) -> Header | None:
    """The header in these cells; None unless they name an instance's columns.

    A faulty header is refused, but a comment is not blamed for lacking a column.
    """
    words = list(map(squeezed, cells))
    coefficients, roles = _coefficients_by_position(words), _roles_by_position(words)
    has_n = "n" in roles.values()
    needs_no_numbers = "equation" in words or (has_n and "coefficients" in roles.values())
    fewest_coefficients = 2 if has_n else 3
    if not needs_no_numbers and len(set(coefficients.values())) < fewest_coefficients:
        return None

    k = max(coefficients.values(), default=-1) + 1
    if k == 2 and "q" in words and 2 not in variables:  # p and q promise an l
        k = 3
    if k > VARIABLES[-1]:
        checked_variables(k)  # raises, in the words that it has everywhere
    values = value_names(k)
    positions = _positions(roles | {position: values[number] for position, number in coefficients.items()}, cells, what)
    if coefficients and (absent := [name for name in values if name not in positions]):
        if in_comment:
            return None
        raise InputError(
            f"the header has no {what} {absent[0]}; it needs p, q, l, n, or a, b, c, …, n, or a1, a2, …, n"
        )
    for other_label in _OTHER_LABELS:
        if other_label in words:
            positions.setdefault("label", words.index(other_label))

    taken = set(positions.values())
    found = Header(
        names=cells,
        numbers=[positions[name] for name in values] if coefficients else [],
        roles={role: position for role, position in positions.items() if role in _ROLES},
        other_counts=[position for position, cell in enumerate(cells) if position not in taken and names_a_count(cell)],
        what=what,
    )
    refuse_if_it_matters([cells[position] for position in found.unused], what)
    return found


def named_values(text: str) -> tuple[Header, list[str]] | None:
    """A line that carries its own header, and its cells. A list beside a number is the coefficients and n.

    >>> named_values("Input: coins = [1,2,5], amount = 11")[1], named_values("[1,2,5] 11")[1]
    (['[1,2,5]', '11'], ['[1,2,5]', '11'])
    """
    lead, *parts = _ASSIGNS.split(re.sub(r"(?i)^input\s*+:\s*+", "", text))
    names, cells = parts[::2], [cell.strip(",;|\"' \t") for cell in parts[1::2]]
    if pair := _LIST_AND_N.fullmatch(text) or _N_AND_LIST.fullmatch(text):
        k = len(split_list(pair["coins"]))
        if k > 3 and pair.re is _N_AND_LIST:  # four numbers may be a whole instance
            raise InputError(f"{pair['n'][:40]} may be n or a row number; put n last, or write n = and coins =")
        if k > 3:
            mention("taking a list for the coefficients, and the number after it for n and not for an expected count")
        names, cells = ["coefficients", "n"], [pair["coins"], pair["n"]]
    elif lead or sum(re.match(r"[-(\[{0-9]", cell) is not None for cell in cells) < 2:
        return None
    columns = header(names, what="key")
    return (columns, cells) if columns else None


def by_position(cells: Sequence[str], variables: Collection[int] = ()) -> InputEntry:
    """A row without a header. A fifth value could be anything, so only `variables` can allow it."""
    if len(cells) == 1 and has_relation(cells[0]):
        return read_equation(without_list_marker(cells[0]))
    k = len(cells) - 1
    if k in (variables or (3,)):
        return InputEntry(read_numbers(cells))
    if k > VARIABLES[-1] or (k > 0 and variables == VARIABLES):
        checked_variables(k)  # raises, in the words that it has everywhere
    wanted = " or ".join(str(allowed + 1) for allowed in variables if variables != VARIABLES) or "four"
    hint = f", or give --variables {k}" if k in VARIABLES else ""
    raise InputError(
        f"found {len(cells)} value(s) and no header; write {wanted} numbers, an equation like "
        f"6x + 9y + 20z = 84, or a header that names p, q, l, n{hint}"
    )
