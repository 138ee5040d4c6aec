"""Find the answer in an output that consists of words in any language and one number, such as `Es gibt 2 Wege`.

This is the fallback for an output that the parser of the common formats refuses.
"""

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
"""The length, in characters, of the longest output that is searched for a lone number.

A longer output is a log or a list, and not a sentence that states the answer.
"""
_TOO_MANY_NUMBERS = 9
"""The minimum number of numbers in an output at which the search for a lone answer gives up.

Timings, versions and recognized repetitions of the instance are not counted. Other numbers that equal n are counted.
"""
_ALIKE = 0.8
"""The least similarity (a `difflib` ratio from 0 to 1) at which two lines count as the same sentence.

It is below 1 so that "There is 1 way to pay" can match "There are 2 ways to pay".
"""

_CONTEXT = 40
"""The number of characters before a number that are searched for context, such as the `>=` in `>= 2`."""
_COMPARED = 200
"""The number of characters, taken from the end of each line, on which two lines are compared for similarity.

Digits and punctuation are removed first.
"""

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
    """Return the words of `line` without its digits and punctuation.

    The result is used to recognize the same message in a program's outputs for different instances.

    >>> wording("Solving 6x + 9y = 50 (0.1 s)")
    'Solving x y s'
    """
    return " ".join(re.findall(r"[^\W\d]+", line))


class _Number(NamedTuple):
    found: re.Match[str]
    line: int
    """The index of the output line that contains the number."""


class LoneNumber:
    """Finds the answer in an output that has words and only one relevant number, such as `Es gibt 2 Wege`.

    The words need not be understood. The numbers in prompts, timings, versions and repetitions of the instance are not
    counted.
    """

    def __init__(self, lines: Sequence[str], query: Query) -> None:
        self._query = query
        self._lines = lines if sum(map(len, lines)) <= _MOST_CHARACTERS else []
        self._echoes = Echoes(query)
        self._texts = [self._cut(line) for line in self._lines]
        """The output's lines without prompts, item numbers, measurements, versions and repetitions of the instance."""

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
        """Return the numbers that remain in the output after prompts, measurements and the like have been removed.

        At most `_TOO_MANY_NUMBERS` are taken from each line, which is enough to show that the output has too many.
        """
        by_line = [islice(NUMERAL.finditer(text), _TOO_MANY_NUMBERS) for text in self._texts]
        return [_Number(found, index) for index, matches in enumerate(by_line) for found in matches]

    def _value(self, numeral: str) -> int | None:
        # A dynamic-programming table that is initialized with infinity contains floats, so 5 coins may print as 5.0.
        return exact_integer(numeral, decimals=self._query.question.is_optimum)

    def _is_n(self, number: _Number) -> bool:
        return self._value(number.found[0]) == self._query.instance.n

    def _is_a_value(self, number: _Number) -> bool:
        """Return whether the text around `number` allows it to be a whole answer.

        The result is False for a bound (`>= 2`), part of a name or formula (`x2`, `10^2`), an ordinal (`2nd`,
        `Case 2:`) and part of a solution (`x = 2`, `[2`).
        """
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
        """Return whether the parser of the common formats finds any part of an answer in `line`, such as `[]`."""
        reader = FormReader(Statements(self._query))
        try:
            reader.read([line])
        except Refusal:
            return False
        return reader.has_begun

    def _parse_with(self, number: _Number) -> ParseResult | None:
        """Return a parse result whose answer is `number`, or None if anything in the output makes that doubtful.

        For example, the result is None if a line reports an error, if the number's own line contains "not", or if
        another line gives a list such as `[]`. A yes or a no on another line is recorded beside the number.
        """
        value = self._value(number.found[0])
        if value is None or not self._is_a_value(number):
            return None
        may_be_a_list = self._query.question.coin_lists or self._query.means_none(value)
        if "," in number.found[0] and may_be_a_list:  # "5,100" may be two coins, and not the sentinel 5100
            return None
        wants_all = self._query.question.kind == "all"
        parsed = ParseResult(Statements(self._query), self._lines[number.line], is_lone_number=True)
        for index, (line, text) in enumerate(zip(self._lines, self._texts, strict=True)):
            words = NUMERAL.sub(GAP, text)
            says = sentence_says(words, wants_all)
            if any(map(str.isdigit, words)):
                return None
            if says is not None:
                parsed.stated.add_yes_or_no(says)
            elif reports_trouble(words) or claims_in_words(words) or mentions_yes_or_no(words, wants_all):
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
        """Find the answer from this output alone. Return the parse result, or None if the answer is unclear.

        Numbers that equal n are assumed to repeat the input. If exactly one other number remains, it is the answer. The
        result is still None if the text casts doubt on that number, as the word `Error` does.
        """
        numbers = self._numbers()
        others = [number for number in numbers if not self._is_n(number)]
        instance = self._query.instance
        n_may_be_a_solution = self._query.question.coin_lists and instance.n in instance.coefficients
        if n_may_be_a_solution and len(numbers) > 1:
            return None
        if len(others) == 1 and len(numbers) < _TOO_MANY_NUMBERS:
            return self._parse_with(others[0])
        # If one sentence has n twice and no other number, then one copy is the input and the other is the answer.
        if not others and len(numbers) == 2:  # both equal n, as in "4 Wege für 4 Cent"
            first, second = numbers
            is_one_sentence = first.line == second.line and wording(first.found.string.replace(first.found[0], "", 1))
            if is_one_sentence:
                return self._parse_with(first) or self._parse_with(second)
        return None

    @property
    def may_equal_n(self) -> bool:
        """Whether the output has numbers, but all of them seem to repeat the input or to belong to a banner.

        One of them may still be the answer. For example, if n = 4, then the line `Anzahl: 4` (German for "count") seems
        to repeat n, but the count may also happen to be 4.
        """
        has_numbers = any(NUMERAL.search(cut_measurements(line)) for line in self._lines)
        return has_numbers and all(map(self._is_n, self._numbers()))

    def like(self, example: ParseResult) -> ParseResult | None:
        """Find the answer by comparison with `example`, the same program's parsed output for another instance.

        Suppose that `example` gave its answer as `Anzahl: 2` (German for "count"). Then a similar line here, such as
        `Anzahl: 4`, gives the answer 4. Return None if there is no similar line, or if something such as an error
        message casts doubt on the number.
        """
        example_text = cut_measurements(without_prompt(example.answer_line).rest)
        example_numerals = NUMERAL.findall(example_text)
        positions = [i for i, numeral in enumerate(example_numerals) if self._value(numeral) == example.stated.number]
        if example.stated.number is None or len(positions) != 1:
            return None
        for index, line in enumerate(self._lines):
            text = cut_measurements(without_prompt(line).rest)
            numerals = list(NUMERAL.finditer(text))
            likeness = SequenceMatcher(None, wording(text)[-_COMPARED:], wording(example_text)[-_COMPARED:]).ratio()
            if len(numerals) == len(example_numerals) and likeness >= _ALIKE:
                return self._parse_with(_Number(numerals[positions[0]], index))
        return None
