"""Interpret the comments and titles in an input file that change the meaning of the rows below them.

Such a line may name the columns, as `% columns: n p q l` does, or announce a system of equations.
"""

import re
from collections.abc import Collection, Sequence

from crossval.inputs.column_names import LISTS_OF_COEFFICIENTS, NAMES_OF_N, names_a_count, normalized_name
from crossval.inputs.columns import Header, Unused, by_position, header, named_values
from crossval.inputs.conditions import OUT_OF_SCOPE
from crossval.inputs.notation import InputEntry, has_relation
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


def listed_names(comment: str) -> list[str]:
    """Return the names that a comment or title lists, or [] if it is not just a list of names.

    Comment markers and an introduction such as `columns:` are skipped.

    >>> listed_names("% columns: n, p, q and l"), listed_names("# solves p*x + q*y = n")
    (['n', 'p', 'q', 'l'], [])
    """
    text = _MARKS.sub("", comment)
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
    """Return whether the comment `text` suggests that the rows are not simply p, q, l, n in that order.

    Examples are `n first, then the coins` and `each line has n p q l`.
    """
    if _N_COMES_FIRST.search(text):
        return True
    words = [normalized_name(word) for word in re.findall(rf"{_NAME}|[=:;.+*]", text) if word != "and"]
    for first, second, third in zip(words, words[1:], words[2:], strict=False):
        in_a_list = _is_for_coefficients(second) and _is_for_coefficients(third)
        if first in NAMES_OF_N and in_a_list:  # each line has n p q l
            return True
        if in_a_list and _is_for_coefficients(first) and first + second + third in ("lqp", "qpl", "qlp", "lpq", "plq"):
            return True
        if _is_for_coefficients(first) and second in NAMES_OF_N and names_a_count(third):  # … l n count
            return True
    names = list(map(normalized_name, listed_names(text)))
    return len(names) == 2 and names[0] in NAMES_OF_N and names[1] in LISTS_OF_COEFFICIENTS


def _names_that_may_be_columns(text: str) -> list[str]:
    """Return the words of the comment `text` if they look like column names in an unusual order, or else [].

    For example, `columns: u v w t` calls its words columns, and `money a b c` seems to put n before the coefficients.
    """
    names = listed_names(text)
    # A list that ends with a name for n is in the usual order.
    if len(names) < 3 or normalized_name(names[-1]) in NAMES_OF_N:
        return []
    called_columns = re.match(rf"{_ABOUT_COLUMNS}\s*+[:=]", text, re.IGNORECASE)
    is_a_sentence = re.search(r"\b(?:is|are|of|up|to|in|for|with)\b", text)
    first, *others = map(normalized_name, names)
    ends_with_coefficients = not _is_for_coefficients(first) and all(map(_is_for_coefficients, others))
    seems_to_begin_with_n = first in NAMES_OF_N or ends_with_coefficients
    if called_columns or (seems_to_begin_with_n and not is_a_sentence):
        return names
    return []


class ColumnComments:
    """Tracks what a file's comments and titles say about its columns, and parses rows without a header accordingly.

    For example, after the comment `% columns: n p q l`, the first number of each row is n.
    """

    def __init__(self, variables: Collection[int]) -> None:
        self._variables = variables
        self._columns: Header | None = None
        """The header from the latest comment that consists only of known column names, such as `# n p q l`, or None."""
        self._columns_or_prose: Header | None = None
        """A tentative header from a comment that mixes column names with an unknown word, or None.

        An example is `# n p q l author`. Such a comment may be ordinary prose, so the header applies only to rows that
        have one value for each of its words.
        """
        self._unknown_names: list[str] = []
        """The names from a comment that seems to list the columns in unrecognized words, such as `columns: u v w t`.

        A row with exactly one value for each of these names is refused, because the order of its values is unknown.
        """
        self._doubt = ""
        """The text of a comment that suggests an unusual order of columns but is not a usable header, or "".

        An example is `n first, then the coins`. Rows of numbers after such a comment are refused.
        """
        self._system = ""
        """The text of the latest comment or title that announces a system of equations, such as `subject to`, or ""."""
        self._equations = 0
        """The number of equations since the latest comment that announced a system of equations.

        After such a comment, a second equation is refused, because crossval does not solve systems.
        """
        self._too_late = ""
        """The text of a comment such as `# n p q l` that reorders the columns and has no row of numbers below it yet.

        The value is "" if there is no such comment. If no row follows before the end of the file, the comment may have
        been meant for the rows above it.
        """
        self._read_by_position = False

    @property
    def name_columns(self) -> bool:
        return self._columns is not None or self._columns_or_prose is not None

    @property
    def affect_rows(self) -> bool:
        """Whether a comment or title has described the columns, so that rows cannot simply be parsed by position."""
        return self.name_columns or bool(self._doubt or self._unknown_names)

    def columns_in(self, comment: str) -> Header | None:
        """Return the header that a comment or title lists, as `% columns: n p q l` does, or None if it lists none.

        A faulty header gives None instead of an error, because the comment may only be prose.
        """
        try:
            return header(listed_names(comment), self._variables)
        except InputError:
            return None

    def add(self, comment: str) -> None:
        """Record what a comment or title says about the rows below: their column order, or that they form a system."""
        text = _MARKS.sub("", comment)
        if _SYSTEM.search(text):
            self._system, self._equations = text, 0
        columns = self.columns_in(comment)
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
        """Parse the `cells` of one row, in a file that has no header, and return the instance in them.

        By default, a row is the coefficients followed by n. An earlier comment such as `# n p q l` can change that
        order. Raise `InputError` if a comment leaves the order in doubt.

        `widths` lists how many coefficients a row may have. The names of any ignored columns are added to `unused`.
        """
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
                f"the text {said[:60]!r} may describe the column order; give the rows a header such as p, q, l, n"
            )
        columns = self._columns
        if columns is None:
            self._read_by_position = True
            return by_position(cells, widths)
        if len(cells) == len(columns.names):
            return columns.entry(cells, unused)
        if _is_the_usual_order(columns):
            return by_position(cells, widths)
        raise InputError(f"{len(cells)} values under a comment that names the columns {', '.join(columns.names)[:60]}")

    def finish(self) -> None:
        """At the end of the file, raise `InputError` if a comment below the rows names the columns in an unusual order.

        The rows above that comment have already been parsed in the order p, q, l, n, which may be wrong.
        """
        if self._too_late and self._read_by_position:
            raise InputError(f"the comment {self._too_late[:60]!r} names the columns below the rows; put it above them")


def _is_the_usual_order(columns: Header) -> bool:
    """Return whether the header `columns` starts like `p, q, l, n`, and has no column of expected counts.

    The coefficients must come first and in order, and n must come directly after them.
    """
    positions = list(columns.numbers) or [columns.roles.get("coefficients", -1), columns.roles.get("n", -1)]
    return positions == list(range(len(positions))) and not columns.has_counts
