"""Work out from a table's header what each column contains, and convert the cells of a row into an instance."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from crossval.inputs import column_names, notation
from crossval.inputs.decoding import warn_once
from crossval.inputs.notation import InputEntry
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
    **dict.fromkeys(column_names.LISTS_OF_COEFFICIENTS, "coefficients"),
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
"""The names of the ignored columns, in order of first appearance. The dictionary serves as an ordered set."""


def _is_blank(text: str) -> bool:
    return tidy(text).casefold() in _NO_VALUE


def expected_count(text: str) -> int | None:
    if tidy(text).casefold() == "none":
        warn_once("an expected count of 'none' is taken as not given; write 0 where there is no solution")
    if _is_blank(text):
        return None
    expected = integer("the expected count", text, MAX_ANSWER_DIGITS)
    if expected < 0:
        raise InputError(f"the expected count must be at least 0, not {expected}")
    return expected


def refuse_if_a_count(name: str, cell: str, what: str, after_n: bool = False) -> None:
    """Raise `InputError` if `cell`, in the unused column `name`, is a whole number that might be an expected count.

    If crossval ignored such a number, the user might believe that it had been checked. For example, 7 in a column
    called `result` is refused, but 7 in a column called `year` is not.

    `what` is the word for the message: "column" or "key". `after_n` is true if the column comes after the column for n,
    where a name such as `No.` may mean a count instead of a row number.
    """
    if _WHOLE_NUMBER.fullmatch(tidy(cell)) and not column_names.is_no_count(name, after_n):
        name = name.strip()
        raise InputError(
            f"the {what} {name!r} holds {cell.strip()[:40]}, which may be an expected count; if it is the number of "
            f"all solutions, give each instance a {what} 'expected'; to have it ignored, name it {'note ' + name!r}"
        )


@dataclass(frozen=True)
class Header:
    """The parsed header of a table, which says what each column contains. Columns are identified by their index."""

    names: Sequence[str]
    numbers: Sequence[int]
    """The column index of each coefficient, followed by the column index of n.

    For example, under the header `n, p, q, l`, the values p, q, l and n are in the columns [1, 2, 3, 0]. The list is
    empty if the coefficients do not have separate columns.
    """
    roles: dict[str, int]
    """A mapping from a column's role to its index, such as {"n": 3, "label": 4} for the header `p, q, l, n, label`.

    The possible roles are "n", "equation", "label", "expected" (the expected count of solutions) and "coefficients"
    (one column that lists all the coefficients).
    """
    other_counts: Sequence[int]
    """The indexes of further columns whose names suggest a count of solutions, such as `answer`.

    A cell with digits in such a column is parsed as the expected count. A cell with only words is ignored.
    """
    what: str = "column"

    @cached_property
    def unused(self) -> list[int]:
        used = {*self.numbers, *self.roles.values(), *self.other_counts}
        return [position for position in range(len(self.names)) if position not in used]

    @property
    def has_counts(self) -> bool:
        return "expected" in self.roles or bool(self.other_counts)

    def entry(self, cells: Sequence[str], unused: Unused, names: Sequence[str] = ()) -> InputEntry:
        """Convert the `cells` of one row into an `InputEntry`: an instance, with its label and its expected count.

        If a column such as `answer` contains words instead of a count, its name is added to `unused`. `names`
        optionally replaces the header's column names in error messages.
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
        """Return the instance in a row's `cells`, and the names of its unknowns if the row has an equation.

        A row may give its instance as an equation, as a list of coefficients with n, or as one column for each number.
        Raise `InputError` if it uses several of these and they disagree.
        """
        written, listed, n = (self._cell(cells, role) for role in ("equation", "coefficients", "n"))
        numbers = [cells[position] for position in self.numbers]
        candidates = []
        unknowns: tuple[str, ...] = ()
        if tidy(written):
            instance, _, _, unknowns = notation.read_equation(notation.without_list_marker(written))
            candidates.append(instance)
        if tidy(listed) or not (candidates or numbers):
            words = notation.split_list(listed)
            list_name, name_of_n = (self._cell(names, role).strip() for role in ("coefficients", "n"))
            called = [*entry_names(len(words), repr(list_name)), name_of_n or "n"]
            candidates.append(notation.read_numbers([*words, n], names=called))
        if numbers and (not candidates or any(tidy(coefficient) for coefficient in numbers[:-1])):
            called = [names[position].strip() for position in self.numbers]
            candidates.append(notation.read_numbers(numbers, names=called))
        instance = candidates[0]
        for other in candidates[1:]:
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
    """Find the coefficient columns in the header `words`, and return {column index: coefficient index}.

    Both indexes count from 0. For example, the header `n, a1, a2` gives {1: 0, 2: 1}, and so does `n, a, b`.
    """
    coefficients = {}
    for position, word in enumerate(words):
        if numbered := _NUMBERED.fullmatch(word):
            coefficients[position] = int(numbered["number"]) - 1
        elif word in _FIRST_THREE:
            coefficients[position] = _FIRST_THREE[word]
        elif word in _ALPHABET and set(_ALPHABET[: _ALPHABET.index(word)]) <= set(words):
            # The letters d to k name coefficients only if the header has all the earlier letters too. So `k` is not a
            # coefficient in `p, q, l, n, k`.
            coefficients[position] = _ALPHABET.index(word)
    return coefficients


def _roles_by_position(words: list[str]) -> dict[int, str]:
    """Return {column index: role} for the columns in the header `words` that have a role, such as "n" or "label".

    For example, `p, q, l, amount` gives {3: "n"}, because `amount` is a synonym for n.
    """
    roles = {position: _ROLES[word] for position, word in enumerate(words) if word in _ROLES}
    positions_for_n = [position for position, word in enumerate(words) if word in column_names.NAMES_OF_N]
    # A synonym may mean something else if the header has a second name for n, or a column of equations.
    if "equation" not in words and len(positions_for_n) == 1:
        roles[positions_for_n[0]] = "n"
    return roles


def _positions(meanings: dict[int, str], cells: Sequence[str], what: str) -> dict[str, int]:
    """Invert `meanings`, which maps column indexes to meanings such as "p" or "n", and return the inverse mapping.

    Raise `InputError` if two columns have the same meaning. The message quotes their names from `cells`.
    """
    positions: dict[str, int] = {}
    for position, meaning in sorted(meanings.items()):
        if meaning in positions:
            first, second = cells[positions[meaning]].strip(), cells[position].strip()
            raise InputError(f"the {what}s {first!r} and {second!r} both mean {meaning}; remove one")
        positions[meaning] = position
    return positions


def header(
    cells: Sequence[str], variables: Collection[int] = (), what: str = "column", in_comment: bool = False
) -> Header | None:
    """Parse `cells` as a header such as `p, q, l, n`. Return None if they do not name the columns of an instance.

    Raise `InputError` for a faulty header, such as `p, q, n`, which lacks l. `variables` lists the numbers of
    coefficients that the user allows. `in_comment` is true if the cells come from a comment. `what` is the word for
    error messages: "column" or "key".
    """
    words = list(map(column_names.normalized_name, cells))
    coefficients, roles = _coefficients_by_position(words), _roles_by_position(words)
    has_n = "n" in roles.values()
    needs_no_numbers = "equation" in words or (has_n and "coefficients" in roles.values())
    fewest_coefficients = 2 if has_n else 3
    if not needs_no_numbers and len(set(coefficients.values())) < fewest_coefficients:
        return None

    k = max(coefficients.values(), default=-1) + 1
    if k == 2 and "q" in words and 2 not in variables:  # the names p and q imply a third coefficient, l
        k = 3
    if k > VARIABLES[-1]:
        checked_variables(k)  # raises the standard error about the number of variables
    values = value_names(k)
    positions = _positions(roles | {position: values[number] for position, number in coefficients.items()}, cells, what)
    if coefficients and (absent := [name for name in values if name not in positions]):
        # A comment that lacks a column may just be prose, so it is not an error.
        if in_comment:
            return None
        raise InputError(
            f"the header has no {what} {absent[0]}; it needs p, q, l, n, or a, b, c, …, n, or a1, a2, …, n"
        )
    for other_label in _OTHER_LABELS:
        if other_label in words:
            positions.setdefault("label", words.index(other_label))

    unassigned = sorted(set(range(len(cells))) - set(positions.values()))
    found = Header(
        names=cells,
        numbers=[positions[name] for name in values] if coefficients else [],
        roles={role: position for role, position in positions.items() if role in _ROLES},
        other_counts=[position for position in unassigned if column_names.names_a_count(cells[position])],
        what=what,
    )
    column_names.refuse_if_it_matters([cells[position] for position in found.unused], what)
    return found


def named_values(text: str) -> tuple[Header, list[str]] | None:
    """Parse a line that names its own values, such as `p=6 q=9 l=20 n=84`, into a header and a row of cells.

    A bracketed list next to a number, such as `[1,2,5] 11`, is taken as the coefficients and n. Return None for any
    other line.

    >>> named_values("Input: coins = [1,2,5], amount = 11")[1], named_values("[1,2,5] 11")[1]
    (['[1,2,5]', '11'], ['[1,2,5]', '11'])
    """
    lead, *parts = _ASSIGNS.split(re.sub(r"(?i)^input\s*+:\s*+", "", text))
    names, cells = parts[::2], [cell.strip(",;|\"' \t") for cell in parts[1::2]]
    if pair := _LIST_AND_N.fullmatch(text) or _N_AND_LIST.fullmatch(text):
        k = len(notation.split_list(pair["coins"]))
        if k > 3 and pair.re is _N_AND_LIST:  # four numbers may be a whole instance
            raise InputError(f"{pair['n'][:40]} may be n or a row number; put n last, or write n = and coins =")
        if k > 3:
            warn_once("treating a list as the coefficients, and the number after it as n, not as an expected count")
        names, cells = ["coefficients", "n"], [pair["coins"], pair["n"]]
    elif lead or sum(re.match(r"[-(\[{0-9]", cell) is not None for cell in cells) < 2:
        return None
    columns = header(names, what="key")
    return (columns, cells) if columns else None


def by_position(cells: Sequence[str], variables: Collection[int] = ()) -> InputEntry:
    """Parse a row that has no header: either one equation, or the coefficients followed by n.

    `variables` lists how many coefficients the row may have. If `variables` is empty, the row must have three
    coefficients and n. A row of five numbers is then refused, because the extra number could be a coefficient, an
    expected count or a row number.
    """
    if len(cells) == 1 and notation.has_relation(cells[0]):
        return notation.read_equation(notation.without_list_marker(cells[0]))
    k = len(cells) - 1
    if k in (variables or (3,)):
        return InputEntry(notation.read_numbers(cells))
    if k > VARIABLES[-1] or (k > 0 and variables == VARIABLES):
        checked_variables(k)  # raises the standard error about the number of variables
    wanted = " or ".join(str(allowed + 1) for allowed in variables if variables != VARIABLES) or "four"
    hint = f", or give --variables {k}" if k in VARIABLES else ""
    raise InputError(
        f"found {len(cells)} value(s) and no header; write {wanted} numbers, an equation like "
        f"6x + 9y + 20z = 84, or a header that names p, q, l, n{hint}"
    )
