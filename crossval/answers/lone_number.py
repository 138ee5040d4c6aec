"""The only number in an output is its answer, whatever words stand around it, in whatever language."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import islice
from typing import NamedTuple

from crossval.answers.chunks import without_ordinal
from crossval.answers.echoes import Echoes, without_prompt
from crossval.answers.forms import RULE, FormReader
from crossval.answers.measurements import claims_in_words, cut_banner_numbers, cut_measurements
from crossval.answers.numerals import NUMERAL, exact_integer
from crossval.answers.output_lines import GAP, ParseResult, Refusal, open_brackets
from crossval.answers.query import Query
from crossval.answers.statements import Statements
from crossval.answers.yes_or_no import mentions_yes_or_no, negates, reports_trouble, sentence_says

_MOST_CHARACTERS = 50_000
"""A longer output is a log or a list, and no sentence."""
_TOO_MANY_NUMBERS = 9
"""So many are no sentence either, even if all but one of them equal n."""
_ALIKE = 0.8
"""How alike two lines must be to be one sentence. "There is 1 way" and "There are 2 ways" differ a little."""

_CONTEXT = 40
"""How many characters before a number can bear on what it is."""
_COMPARED = 200
"""How many characters at the end of two lines are compared."""

_BOUND_BEFORE = r"(?:[<≤≥~≈±]|(?<![-=>])>|<=|>=)\s*"  # > 2, but not => 2
_GLUED_BEFORE = r"[A-Za-z_^/*+]|(?<![\w.])\."  # x2, 10^2, .2
_SPACED_MINUS = r"[=:]\s*-\s+"  # ways = - 2
_NOT_A_VALUE_BEFORE = re.compile(rf"(?:{_BOUND_BEFORE}|{_GLUED_BEFORE}|{_SPACED_MINUS})$")
_HEADS_A_CASE = r"\s*:|[.)]\s+\S"  # the 1 of "Case 1:" and of "1. Read the coins"
_NOT_A_VALUE_AFTER = re.compile(rf"[A-Za-z_^/*+]|-\w|\.\.|…|{_HEADS_A_CASE}")  # 2nd, 2+, 2-way, 2...
_NUMBER_STARTS = r"(?<![\d.-])(?<!\d,)"  # not at the 6 of 16, 1.6, -6 or 1,6
_NUMBER_ENDS = r"(?!\d|[.,]\d)"  # not after the 20 of 200, 20.5 or 20,5
_ROW_OF_THREE = re.compile(r"(?<!\d)\d++(?:[,;]?[ \t]++-?\d++){2}")  # 1 1 5 is a row, even where n is 1


def wording(line: str) -> str:
    """The words of a line, which stay the same from one instance to the next.

    >>> wording("Solving 6x + 9y = 50 (0.1 s)")
    'Solving x y s'
    """
    return " ".join(re.findall(r"[^\W\d]+", line))


class _Number(NamedTuple):
    found: re.Match[str]
    line: int
    """Its line's index in the output."""


class LoneNumber:
    """An output, seen as words with numbers among them."""

    def __init__(self, lines: Sequence[str], query: Query) -> None:
        self._query = query
        self._lines = lines if sum(map(len, lines)) <= _MOST_CHARACTERS else []
        self._echoes = Echoes(query)
        self._texts = [self._cut(line) for line in self._lines]
        """The lines without prompts, measurements and the plain echoes of the instance."""

    def _cut(self, line: str) -> str:
        text = without_ordinal(without_prompt(line).rest)
        text = cut_banner_numbers(self._echoes.cut(text))
        if self._query.question.coin_lists:  # then a row of coefficients may be a solution
            return text
        coefficients = self._query.instance.coefficients
        for coins in (coefficients, sorted(coefficients), sorted(coefficients, reverse=True)):
            if all(str(coin) in text for coin in coins):
                in_a_row = r"[^\d:=]{1,12}".join(map(str, coins))  # 6, 9 und 20
                text = re.sub(f"{_NUMBER_STARTS}{in_a_row}{_NUMBER_ENDS}", GAP, text)
        return text

    def _numbers(self) -> list[_Number]:
        """The output's numbers. Only a few of each line are taken, which shows that it holds no lone number."""
        by_line = [islice(NUMERAL.finditer(text), _TOO_MANY_NUMBERS) for text in self._texts]
        return [_Number(found, index) for index, matches in enumerate(by_line) for found in matches]

    def _value(self, numeral: str) -> int | None:
        # A table that starts from infinity holds floats, so a number of coins may well be printed as 5.0.
        return exact_integer(numeral, decimals=self._query.question.is_optimum)

    def _is_n(self, number: _Number) -> bool:
        return self._value(number.found[0]) == self._query.instance.n

    def _is_a_value(self, number: _Number) -> bool:
        """False for a bound, a piece of a name or formula, an ordinal, and a piece of a solution."""
        found = number.found
        before, after = found.string[: found.start()], found.string[found.end() :]
        if _NOT_A_VALUE_BEFORE.search(before[-_CONTEXT:]) or _NOT_A_VALUE_AFTER.match(after):
            return False
        if re.search(rf"""(?i){self._query.name_pattern}["']?\s*(?:=|:|->)\s*$""", before[-_CONTEXT:]):
            return False
        if _ROW_OF_THREE.search(self._texts[number.line]):
            return False
        starts_a_list = before.rstrip().endswith(("[", "(", "{")) and not re.match(r"\s*[^\W\d]", after)
        is_cut_short = open_brackets(self._lines[number.line]) > 0
        return not starts_a_list and not is_cut_short

    def _states_something(self, line: str) -> bool:
        """Whether a line other than the number's is an answer in its own right."""
        reader = FormReader(Statements(self._query))
        try:
            reader.read([line])
        except Refusal:
            return False
        return reader.has_begun

    def _parse_with(self, number: _Number) -> ParseResult | None:
        """The parse result with this number as the answer. None if anything in the output throws doubt on it."""
        value = self._value(number.found[0])
        if value is None or not self._is_a_value(number):
            return None
        may_be_a_list = self._query.question.coin_lists or self._query.means_none(value)
        if "," in number.found[0] and may_be_a_list:  # the coins 5,100 are no sentinel
            return None
        list_is_due = self._query.question.kind == "all"
        parsed = ParseResult(Statements(self._query), self._lines[number.line], is_lone_number=True)
        for index, (line, text) in enumerate(zip(self._lines, self._texts, strict=True)):
            words = NUMERAL.sub(GAP, text)
            says = sentence_says(words, list_is_due)
            if any(map(str.isdigit, words)):
                return None
            if says is not None:
                parsed.stated.add_yes_or_no(says)
            elif reports_trouble(words) or claims_in_words(words) or mentions_yes_or_no(words, list_is_due):
                return None
            elif index == number.line:
                if negates(words):
                    return None
            elif self._states_something(line):
                return None
            elif not RULE.fullmatch(line):
                parsed.ignored.append(line)
        parsed.stated.add_number_or_coin(value)
        return parsed

    def by_itself(self) -> ParseResult | None:
        """The answer, if the output has one number that is no echo of n."""
        numbers = self._numbers()
        others = [number for number in numbers if not self._is_n(number)]
        instance = self._query.instance
        n_may_be_a_solution = self._query.question.coin_lists and instance.n in instance.coefficients
        if n_may_be_a_solution and len(numbers) > 1:
            return None
        if len(others) == 1 and len(numbers) < _TOO_MANY_NUMBERS:
            return self._parse_with(others[0])
        if not others and len(numbers) == 2:  # both equal n, as in "4 Wege für 4 Cent"
            first, second = numbers
            is_one_sentence = first.line == second.line and wording(first.found.string.replace(first.found[0], "", 1))
            if is_one_sentence:
                return self._parse_with(first) or self._parse_with(second)
        return None

    @property
    def may_equal_n(self) -> bool:
        """Whether each of its numbers could be an echo, although one may be an answer that happens to equal it."""
        has_numbers = any(NUMERAL.search(cut_measurements(line)) for line in self._lines)
        return has_numbers and all(map(self._is_n, self._numbers()))

    def like(self, example: ParseResult) -> ParseResult | None:
        """The answer, if a line is the sentence in which the program gave a number to another instance."""
        their_text = cut_measurements(without_prompt(example.answer_line).rest)
        theirs = NUMERAL.findall(their_text)
        positions = [index for index, numeral in enumerate(theirs) if self._value(numeral) == example.stated.number]
        if example.stated.number is None or len(positions) != 1:
            return None
        for index, line in enumerate(self._lines):
            text = cut_measurements(without_prompt(line).rest)
            ours = list(NUMERAL.finditer(text))
            likeness = SequenceMatcher(None, wording(text)[-_COMPARED:], wording(their_text)[-_COMPARED:]).ratio()
            if len(ours) == len(theirs) and likeness >= _ALIKE:
                return self._parse_with(_Number(ours[positions[0]], index))
        return None
