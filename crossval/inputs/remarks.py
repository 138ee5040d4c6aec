"""Comments and titles that change the meaning of the rows below them: they name the columns, or announce a system."""

import re
from collections.abc import Collection, Sequence

from crossval.inputs.column_names import LISTS_OF_COEFFICIENTS, NAMES_OF_N, names_a_count, squeezed
from crossval.inputs.columns import Header, Unused, by_position, header, named_values
from crossval.inputs.notation import OUT_OF_SCOPE, InputEntry, has_relation
from solvers.instance import InputError

_OPENS_A_COMMENT = r"^(?:[\s#/%*;!'-]|REM\b)++"  # //, --, /*
_CLOSES_A_COMMENT = r"(?<![\s*/])[\s*/]++$"  # */
_MARKS = re.compile(f"{_OPENS_A_COMMENT}|{_CLOSES_A_COMMENT}")
_NAME = r"[^\W\d][\w{}]*+"
_NAMES = re.compile(_NAME)
_BETWEEN_NAMES = r"""[\s,;|"'<>()\[\].]"""
_LIST = re.compile(rf"{_BETWEEN_NAMES}*+(?:{_NAME}{_BETWEEN_NAMES}*+)++")
_ABOUT_COLUMNS = r"(?:col(?:umn)?s?|fields?|header|order|format|layout)"
_LEAD = re.compile(rf"[^:=]*+:|{_ABOUT_COLUMNS}\b\s*+(?:=|are\b|is\b)?", re.IGNORECASE)  # "Each line:", "columns ="

_N = rf"\b(?:{'|'.join(NAMES_OF_N)})\b"
_COLUMN = r"(?:col(?:umn)?|field|value|number|entry)"
_N_COMES_FIRST = re.compile(
    rf"{_N}\s++(?:comes |is |goes )?(?:in )?(?:the )?first\b"  # n comes first
    rf"|{_N}(?: \w+)?,? (?:and )?(?:then|followed by)\b"  # the target, then the coins
    rf"|(?:(?:first|1st) {_COLUMN}|{_COLUMN} ?1)\W++(?:is |holds )?(?:the )?{_N}"  # column 1: n
    rf"|^1[.:)]?\s++{_N}\W*+$",  # 1. n
    re.IGNORECASE,
)
_SYSTEM = re.compile(
    r"\bsystem of (?:\w+ ){0,3}equations|\b(?:linear|equation|diophantine|the following) system\b"
    r"|^(?:solve )?(?:the |a |this )?system\W*\d*\W*$|simultaneous|gleichungssystem"
    r"|^(?:constraints|subject to|such that|s\.t\.)\W*$"
    r"|\\begin\{d?cases\}|\\left\\\{|\\systeme",
    re.IGNORECASE,
)


def listed_names(remark: str) -> list[str]:
    """The names that a remark consists of, after any lead; none if it holds anything else.

    >>> listed_names("% columns: n, p, q and l"), listed_names("# solves p*x + q*y = n")
    (['n', 'p', 'q', 'l'], [])
    """
    text = _MARKS.sub("", remark)
    if lead := _LEAD.match(text):
        text = text[lead.end() :]
    if not _LIST.fullmatch(text):
        return []
    # Beside commas, a space is part of a name, as in "expected count".
    parts = re.split(r",|\band\b", text) if text.count(",") > 2 else _NAMES.findall(text)
    names = [part.strip(" \t\"'<>()[].") for part in parts]
    return [name for name in names if name not in ("", "and")]


def _is_for_coefficients(word: str) -> bool:
    return word in LISTS_OF_COEFFICIENTS or re.fullmatch(r"[abcpqlr]|(?:a|c|coin|coeff?)[0-9]+", word) is not None


def _suggests_another_order(text: str) -> bool:
    """Whether prose, or a list of unknown names, says that a row is something other than p, q, l, n."""
    if _N_COMES_FIRST.search(text):
        return True
    words = [squeezed(word) for word in re.findall(rf"{_NAME}|[=:;.+*]", text) if word != "and"]
    for first, second, third in zip(words, words[1:], words[2:], strict=False):
        in_a_list = _is_for_coefficients(second) and _is_for_coefficients(third)
        if first in NAMES_OF_N and in_a_list:  # each line has n p q l
            return True
        if in_a_list and _is_for_coefficients(first) and first + second + third in ("lqp", "qpl", "qlp", "lpq", "plq"):
            return True
        if _is_for_coefficients(first) and second in NAMES_OF_N and names_a_count(third):  # … l n count
            return True
    names = list(map(squeezed, listed_names(text)))
    return len(names) == 2 and names[0] in NAMES_OF_N and names[1] in LISTS_OF_COEFFICIENTS


def _names_that_may_be_columns(text: str) -> list[str]:
    """A list that is called the columns, or that seems to begin with n. One that ends with n has the usual order."""
    names = listed_names(text)
    if len(names) < 3 or squeezed(names[-1]) in NAMES_OF_N:
        return []
    called_columns = re.match(rf"{_ABOUT_COLUMNS}\s*+[:=]", text, re.IGNORECASE)
    is_a_sentence = re.search(r"\b(?:is|are|of|up|to|in|for|with)\b", text)
    first, *others = map(squeezed, names)
    ends_with_coefficients = not _is_for_coefficients(first) and all(map(_is_for_coefficients, others))
    seems_to_begin_with_n = first in NAMES_OF_N or ends_with_coefficients
    if called_columns or (seems_to_begin_with_n and not is_a_sentence):
        return names
    return []


class ColumnRemarks:
    """What the comments and titles so far say about the rows that have no header of their own."""

    def __init__(self, variables: Collection[int]) -> None:
        self._variables = variables
        self._columns: Header | None = None
        """From a remark that is a header and nothing else."""
        self._columns_or_prose: Header | None = None
        """From a remark that has other words beside the names. It counts for a row with a value for each word."""
        self._unknown_names: list[str] = []
        """From a remark that seems to list the columns, in words that are not understood."""
        self._doubt = ""
        """A remark that suggests another order than p, q, l, n, without saying which."""
        self._system = ""
        """A remark that announces a system of equations."""
        self._equations = 0
        """How many have come since that remark."""
        self._too_late = ""
        """A remark that names an unusual order, and that no row of numbers has followed."""
        self._read_by_position = False

    @property
    def name_columns(self) -> bool:
        return self._columns is not None or self._columns_or_prose is not None

    @property
    def matter(self) -> bool:
        """Whether a row of numbers needs `entry`."""
        return self.name_columns or bool(self._doubt or self._unknown_names)

    def columns_in(self, remark: str) -> Header | None:
        """The columns that the remark lists, if any. A list that is no header is not refused."""
        try:
            return header(listed_names(remark), self._variables)
        except InputError:
            return None

    def add(self, remark: str) -> None:
        """Take note of a comment or a title."""
        text = _MARKS.sub("", remark)
        if _SYSTEM.search(text):
            self._system, self._equations = text, 0
        columns = self.columns_in(remark)
        if columns and not columns.unused:
            self._columns, self._columns_or_prose = columns, None
            self._doubt, self._unknown_names = "", []
            self._too_late = "" if _is_the_usual_order(columns) else text
            return
        self._columns_or_prose = columns or self._columns_or_prose
        if _suggests_another_order(text):
            self._doubt = text
        elif names := _names_that_may_be_columns(text):
            self._unknown_names = names

    def entry(self, cells: Sequence[str], unused: Unused, widths: Collection[int]) -> InputEntry:
        """The row's instance. `widths` are the numbers of variables that a row without named columns may have."""
        if len(cells) == 1 and (line := named_values(cells[0])):
            own_header, values = line
            unused |= dict.fromkeys(own_header.names[position] for position in own_header.unused)
            return own_header.entry(values, unused)
        if len(cells) == 1 and has_relation(cells[0]):
            self._equations += 1
            if self._system and self._equations > 1:
                raise InputError(f"{self._system[:60]!r} announces a system of equations; {OUT_OF_SCOPE}")
            return by_position(cells)
        self._too_late = ""
        if (named := self._columns_or_prose) and len(cells) == len(named.names):
            unused |= dict.fromkeys(named.names[position] for position in named.unused)
            return named.entry(cells, unused)
        if self._doubt or len(cells) == len(self._unknown_names):
            said = self._doubt or ", ".join(self._unknown_names)
            raise InputError(
                f"the remark {said[:60]!r} may say which column is which; give the rows a header such as p, q, l, n"
            )
        columns = self._columns
        if columns is None:
            self._read_by_position = True
            return by_position(cells, widths)
        if len(cells) == len(columns.names):
            return columns.entry(cells, unused)
        if _is_the_usual_order(columns):
            return by_position(cells, widths)
        raise InputError(f"{len(cells)} values under a remark that names the columns {', '.join(columns.names)[:60]}")

    def finish(self) -> None:
        """Refuse a remark that names an unusual order only after the rows have been read by position."""
        if self._too_late and self._read_by_position:
            raise InputError(f"the remark {self._too_late[:60]!r} names the columns below the rows; put it above them")


def _is_the_usual_order(columns: Header) -> bool:
    """Whether the columns are the coefficients, then n, and no count."""
    positions = list(columns.numbers) or [columns.roles.get("coefficients", -1), columns.roles.get("n", -1)]
    return positions == list(range(len(positions))) and not columns.has_counts
