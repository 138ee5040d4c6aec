"""Recognize a program's prompts and its echoes, which are the places where it prints the instance that it was given."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from crossval.answers.measurements import cut_measurements
from crossval.answers.output_lines import GAP
from crossval.answers.query import Query
from crossval.answers.tokens import ANSWER_NOUN
from crossval.answers.yes_or_no import reports_trouble

_PARI_RESULT = r"%[0-9]++\s*="  # %1 =
_MAXIMA_LABEL = r"\(%[io][0-9]++\)"  # (%o1)
_NOTEBOOK_LABEL = r"(?:In|Out)\s?\[[0-9]++\]\s*(?::=?|=)"  # Out[1]=
_R_INDEX = r"\[1\] ++(?=[^\[])|\[[0-9]++,\] "  # [1] before a vector, [2,] before the row of a matrix
_R_COLUMNS = r"\[,[0-9]++\]"
_SHELL_PROMPT = r"sage:|\?|[A-Za-z]*+>++(?!=)"  # gap>
_SESSION_PROMPT = re.compile(
    rf"(?:\s*+(?:{_PARI_RESULT}|{_MAXIMA_LABEL}|{_NOTEBOOK_LABEL}|{_R_INDEX}|{_R_COLUMNS}|{_SHELL_PROMPT}))++\s*+"
)

_HOW_MANY_TO_ENTER = r"(?<=enter )[0-9]++(?= (?:numbers|integers|values))"  # Enter 4 numbers
_WHICH_TO_ENTER = r"(?<![0-9] )[0-9]++(?= ?: )"  # Enter coin 2:
_EXAMPLE = r"\([^()=]*[a-z][^()=]*\)"  # (e.g. 1 2 5)
_REQUEST = rf"(?:please )?enter\b(?:{_EXAMPLE}|[^0-9:?>=]|{_HOW_MANY_TO_ENTER}|{_WHICH_TO_ENTER})*+"
_OTHER_WORDS = rf"(?:[^0-9:?>=]|{_HOW_MANY_TO_ENTER})*+"
_QUESTION = re.compile(rf"(?P<words>{_REQUEST}|{_OTHER_WORDS})[:?>=]++\s*+", re.IGNORECASE)  # Enter n:
_ASKS = re.compile(r"\b(?:enter|input|type|give|please)\b", re.IGNORECASE)
_AMOUNT_WORDS = frozenset(["n", "amount", "target"])
_INPUT_WORDS = _AMOUNT_WORDS | set("pqlrabc") | {"and", "coefficients", "coins", "numbers", "equation"}

_BETWEEN = r"(?:\s*+,\s*+|\s++)"  # a comma or spaces
_EQUALS = r"""["']?\s*+[:=]++\s*+"""  # what follows the name in n = 50 and "n": 50
_END = r"(?!\w|\.[0-9])"  # the number does not go on
_UNKNOWN = r"(?:x_?[0-9]{1,4}|[a-z])"  # x_1, y
_NAMES_A_COEFFICIENT = re.compile(rf"(?<![\w.-])(?:[pqlr]|[ac]_?[0-9]++){_EQUALS}", re.IGNORECASE)  # q=, a2:


def _whole_words(forms: Iterable[str]) -> re.Pattern[str]:
    """Compile a case-insensitive pattern that matches any of `forms`, but never starts inside a word or a number."""
    return re.compile(rf"(?<![\w.-])(?:{'|'.join(forms)})", re.IGNORECASE)


class Prompted(NamedTuple):
    """A line of a program's output, split into the prompts at its start, such as `Enter n: `, and the rest."""

    prompt: str
    rest: str
    last_words: list[str]
    """The words of the last prompt, in lower case. For `Enter p: Enter n: 50` they are `["enter", "n"]`."""


def without_prompt(line: str) -> Prompted:
    """Split `line` into the prompts at its start and the rest of the line.

    A prompt is either a request for input, such as `Enter n:`, or the marker of an interactive session, such as `gap>`
    or `Out[1]=`. A complaint such as `Invalid input:` is not a prompt.

    >>> without_prompt("p q l n: x=2 y=2 z=1").rest, without_prompt("Enter coin 1: Enter n: 2").rest
    ('x=2 y=2 z=1', '2')
    """
    session = _SESSION_PROMPT.match(line)
    position = end = session.end() if session else 0
    words_so_far = 0
    last_words: list[str] = []
    while question := _QUESTION.match(line, position):
        words = re.findall(r"[a-z]+", question["words"].lower())
        asks = _ASKS.search(question["words"]) or "?" in question[0]
        is_json_key = re.search("[{\"']", question["words"])
        names_the_input = words and _INPUT_WORDS.issuperset(words) and not is_json_key
        complains = reports_trouble(question["words"]) and "enter" not in words  # Invalid input:
        if complains or not (asks or names_the_input):
            break
        words_so_far += len(words)
        position = question.end()
        # "a = " alone may start a solution, but "a = b = c = n = " is a row of prompts.
        if asks or (words_so_far > 1 and _AMOUNT_WORDS.intersection(words)):
            end, last_words = position, words
    return Prompted(line[:end], line[end:], last_words)


class Echoes:
    """Finds the echoes of one instance, which are the places where a program's output repeats that instance.

    Examples are `6x + 9y + 20z = 50`, `coins: [6, 9, 20]` and `n = 50`. The numbers in an echo are not an answer.
    """

    def __init__(self, query: Query) -> None:
        self._query = query
        self._coefficients = query.instance.coefficients
        self._n = query.instance.n
        self._written_coefficients = set(map(str, self._coefficients)) - {"1"}
        """The coefficients, as strings, that a text must contain to count as a repetition of the whole instance.

        A coefficient of 1 is not required, because an equation may have `x` instead of `1x`.
        """

    def _equation(self) -> str:
        """Return a regular expression for the instance written as an equation, such as `6x + 9y + 20z = 50`."""
        terms = []
        for coefficient in self._coefficients:
            factor = rf"(?:{coefficient}\s*+[*·×⋅]?\s*+)"
            terms.append(f"{factor}?{_UNKNOWN}" if coefficient == 1 else f"{factor}{_UNKNOWN}")
        return r"\s*+\+\s*+".join(terms) + rf"\s*+==?\s*+(?:{self._n}|n){_END}"

    def _assignments(self) -> Iterator[str]:
        coefficients, n = self._coefficients, self._n
        by_letter = [f"{letter}{_EQUALS}{value}" for letter, value in zip("abcdefghijk", coefficients, strict=False)]
        yield r"""[\s,;"']++""".join([*by_letter, f"n{_EQUALS}{n}{_END}"])  # a = 6, b = 9, c = 20, n = 50
        for letter, value in zip(("p", "q", "[lr]"), coefficients, strict=False):
            yield f"{letter}{_EQUALS}{value}{_END}"  # q=9
        for index, value in enumerate(coefficients, 1):
            yield f"[ac]_?{index}{_EQUALS}{value}{_END}"  # a2=9

    def _lists(self) -> Iterator[str]:
        coins = _BETWEEN.join(map(str, self._coefficients))
        label = rf"(?:coefficients|coins|weights|generators)(?:{_EQUALS}|\s++)"
        yield rf"{label}(?:[(\[{{]\s*+{coins}\s*+[)\]}}]|{coins}){_END}"  # coins: [6, 9, 20]

        whole = f"{coins}{_BETWEEN}{self._n}"
        after_label = f"(?:instance|input|equation|problem){_EQUALS}"
        as_arguments = r"[a-z]++(?=\()"
        not_after_a_number = r"(?<![0-9][ ,])(?<![0-9], )"
        start = f"(?:{after_label}|{as_arguments}|{not_after_a_number})"
        yield rf"{start}(?:[(\[]\s*+{whole}\s*+[)\]]|{whole}{_END}(?!{_BETWEEN}-?[0-9]))"  # N(6, 9, 20, 50)

    def _without_coefficients(self) -> Iterator[str]:
        k, n = len(self._coefficients), self._n
        term = rf"[a-z][0-9]?\s?[*·]?\s?{_UNKNOWN}\s*+"
        yield rf"(?:{term}\+\s*+){{1,15}}+{term}=\s*+(?:{n}|n){_END}"  # p*x + q*y + l*z = n
        name = self._query.name_pattern
        yield rf"{name}(?:,\s*+{name}){{0,15}}+\s*+(?:>=|≥)\s*+0{_END}"  # x, y, z >= 0
        yield f"(?:n|amount|target|rhs){_EQUALS}{n}{_END}"  # amount: 50
        yield f"k{_EQUALS}{k}{_END}"
        yield f"(?:enter|input)(?: the)? {k}(?= [a-z])"  # Enter the 3 coins
        no_count_or_row = rf"(?![\s,]++[0-9]|\s++{ANSWER_NOUN}\b)"  # as in "a total of 50 combinations"
        yield rf"(?:for|(?<!total )of|to|amount|target)\s++{n}{_END}{no_count_or_row}"  # for 50

    @cached_property
    def _any_echo(self) -> re.Pattern[str]:
        return _whole_words([self._equation(), *self._assignments(), *self._lists(), *self._without_coefficients()])

    @cached_property
    def _echo_without_coefficients(self) -> re.Pattern[str]:
        return _whole_words(self._without_coefficients())

    def cut(self, text: str) -> str:
        """Return `text` with each measurement and each repetition of the instance replaced by the placeholder `GAP`.

        For example, in `Solving 6x + 9y + 20z = 50: 2 ways in 0.1 s`, the equation and `0.1 s` are replaced.
        """
        has_words = re.search("[a-zA-Z:]", text)
        if not has_words and str(self._n) not in text:
            return text
        text = cut_measurements(text)
        # The full pattern is slow to compile if there are many coefficients, and most lines do not need it.
        numbers = set(re.findall("[0-9]+", text))
        if self._written_coefficients <= numbers or _NAMES_A_COEFFICIENT.search(text):
            return self._any_echo.sub(GAP, text)
        if numbers & {str(self._n), str(len(self._coefficients))} or re.search(r"=\s*n|>=|≥", text):
            return self._echo_without_coefficients.sub(GAP, text)
        return text

    def is_whole_instance(self, line: str) -> bool:
        """Return whether `line` only restates the instance, as `Paying 50 with 6, 9 and 20` does.

        The line's numbers must be the coefficients in order, with n before or after them. Measurements such as timings
        are disregarded. A line with a word such as "found" or "answer" never qualifies, because it may announce a
        result.
        """
        coefficients, n = list(map(str, self._coefficients)), str(self._n)
        numbers = re.findall(r"-?\d+(?:\.\d+)?", cut_measurements(line))
        announces_an_answer = re.search(r"(?i)\b(?:found|answer|result|solution)\b", line)
        return numbers in ([*coefficients, n], [n, *coefficients]) and not announces_an_answer

    def may_be_reply(self, line: Prompted) -> bool:
        """Return whether the text after the prompt is exactly the value that the prompt asked for.

        An example is `Enter n: 50` for an instance with n = 50. The prompt must name exactly one of p, q, l and n.
        """
        values = dict(zip("pql", self._coefficients, strict=False)) | {"n": self._n}
        asked = [word for word in line.last_words if word in values]
        return len(asked) == 1 and line.rest == str(values[asked[0]])
