"""Parse a program's output in the common formats, such as `2 2 1`, `x=2 y=2 z=1` or `count: 7`.

Each line must either be parsed or be known to contain no part of an answer. Any other line is refused, because ignoring
a line such as `Found 9/9/9` could turn a wrong answer into a right one.
"""

import re
from collections.abc import Iterable, Sequence

from crossval.answers import minizinc
from crossval.answers.chunks import Chunker
from crossval.answers.measurements import is_prose
from crossval.answers.numerals import integer
from crossval.answers.output_lines import GAP, LineReader, ParseResult, Refusal
from crossval.answers.query import in_order
from crossval.answers.statements import Statements
from crossval.answers.tokens import Token, tokens
from crossval.answers.yes_or_no import sentence_says

RULE = re.compile(r"[-=+|:\s]*")
"""Matches a horizontal rule, such as the line `----+----` under the header of a table."""

_INTEGER = re.compile(r"-?[0-9]+")
_ROW = re.compile(r"-?[0-9]++(?:(?:[ \t]*+[,;][ \t]*+|[ \t]++)-?[0-9]++)++")  # 2 2 1 or 2, 2, 1
_PADDED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})*,0[0-9]{2}(?:,[0-9]{3})*")  # 2,002,001
_GROUPS_OF_THREE = r"[1-9][0-9]{0,2}(?P<mark>[,'\s])[0-9]{3}(?:(?P=mark)[0-9]{3})*"
_THOUSANDS = re.compile(rf"[^0-9(\[]*{_GROUPS_OF_THREE}[^0-9]*")  # Solutions: 4,629,815
_EMPTY_LIST = re.compile(r"[(\[{][\s;]*+[)\]}]")  # [], {}, [;]
_JSON_OBJECT = re.compile(r"""[\[{]+\s*["']""")  # {"x

_MINIZINC_STATUS = r"=====(?P<minizinc>\w+)====="  # =====UNSATISFIABLE=====
_NO_MORE = r"[Nn]o (?:more|other|further) solutions\.?"
_STATUS = re.compile(
    rf"{_MINIZINC_STATUS}|sat|unsat|unknown|False|{minizinc.SOLUTION_END}|{minizinc.SEARCH_END}|{_NO_MORE}"
)

_CANNOT_BE_READ = "which could hold part of an answer but cannot be read"
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_STATING = frozenset(["value", "number", "none", "true", "false", "null"])
"""The kinds of token that carry part of an answer, such as a number or "no solution", unlike labels and brackets."""


class FormReader(LineReader):
    """Parses a program's output by the built-in formats, such as `2 2 1`, `x=2 y=2 z=1` or `count: 7`.

    Call `read` with the lines, and then `finish` for the result. Both raise `Refusal` for a line that they cannot
    account for.
    """

    def __init__(self, stated: Statements) -> None:
        super().__init__(stated)
        self._k = stated.query.instance.k
        self._wants_all = stated.query.question.kind == "all"
        """Whether the solver was asked for all the solutions or their count (`--question all`)."""
        self._coin_lists = stated.query.question.coin_lists
        self._chunker = Chunker(stated.query)
        self._columns: Sequence[int] | None = None
        """The column index of each unknown, once the output has had a table header, and None before that.

        The header `z y x` gives (2, 1, 0).
        """
        self._singles: list[tuple[int, str]] = []
        """The numbers that were printed alone by a program that writes its solutions as lists of coins.

        A lone `6` may be a count or a list of one coin, so the decision waits until the whole output has been seen.
        Each entry is a pair: the number, and the kind of the token before it.
        """
        self._before_lists: set[str] = set()
        """The kinds of token that have come directly before a solution in this output.

        For example, `[1, 1]` adds "open" (a bracket), and `Answer: 1 1` adds "label". This helps to tell a count from a
        solution that has just one coin: in `Answer: 2` above `[1, 1]`, the 2 is not written like a solution.
        """
        self._has_unlabelled_number = False
        self._separators = minizinc.Separators()

    @property
    def has_begun(self) -> bool:
        """Whether the parser has seen any part of an answer, even if only a table header or a single `x = 2`."""
        return not self._stated.is_silent or bool(self._named or self._singles or self._columns)

    def read(self, lines: Iterable[str]) -> None:
        for text, printed in self._chunker.of(lines):
            self._lines = printed
            self._read_chunk(text)
            if self._stated.is_full:
                return

    def finish(self) -> ParseResult:
        """Make the decisions that depend on the whole output, and return the parse result.

        For example, only the end of the output shows that a table header has no rows, or that `x = 2` lacks y and z.
        """
        self._require_whole_solution()
        self._take_singles()
        if self._stated.is_silent and len(self._chunker.replies) == 1:
            self._stated.add_number_or_coin(self._chunker.replies[0])
        # A header without rows is an empty list of solutions, unless the output also has lines that were ignored.
        has_only_other_words = self._stated.is_silent and self.parsed.ignored
        if self._columns is not None and not has_only_other_words:
            self._stated.gave_a_list = True
        self._refuse_marked_thousands()
        self._separators.finish(self.parsed)
        return self.parsed

    # Parsing one chunk

    def _read_chunk(self, text: str) -> None:
        numbers = _INTEGER.findall(text) if _ROW.fullmatch(text) else []
        if len(numbers) == self._k:  # most lines are such rows, and need no tokens
            if "," in text and _PADDED_THOUSANDS.fullmatch(text):
                raise self._refusal("which may be one number with its thousands marked")
            self._note_answer_line()
            self._take_numbers(numbers, before="", after="", nested=False)
        elif status := _STATUS.fullmatch(text):
            self._take_status(status["minizinc"] or text)
        else:
            cut = self._chunker.cut(text)
            found = tokens(cut, self._query)
            if self._is_data(cut, found):
                self._note_answer_line()
                self._separators.follow_assignments |= bool(minizinc.ASSIGNMENT.match(cut))
                self._take_tokens(found)
            else:
                self._take_words(text, cut, found)

    def _is_data(self, text: str, found: list[Token]) -> bool:
        """Return whether `text`, whose tokens are `found`, is data such as solutions or a count, rather than prose.

        In data, every token is recognized. Data must also contain a value, an empty list or an unbalanced bracket. A
        table header such as `z y x` counts as data too, and this method records its column order as a side effect.
        """
        kinds = [token.kind for token in found]
        if "unknown" in kinds:
            return False
        names = [token.text for token in found if token.kind == "bare"]
        if header := self._query.order_of(names):
            self._columns = header
            return True
        if len(names) > 1:
            return False
        is_unbalanced = kinds.count("open") != kinds.count("close")
        return bool(is_unbalanced or _STATING.intersection(kinds) or _EMPTY_LIST.search(text))

    def _take_words(self, text: str, cut: str, found: list[Token]) -> None:
        """Handle a piece of output that is prose and not data: record it as a yes or a no, ignore it, or refuse it.

        For example, `There is no way to pay` is a no, `Starting up` is ignored, and `Rejected: (1, 2, 3)` raises
        `Refusal`. `cut` is `text` without its measurements and repetitions of the instance, and `found` is the tokens
        of `cut`.
        """
        if self._chunker.echoes.is_whole_instance(text):
            cut = re.sub(r"[0-9]+", GAP, cut)
        unknown_word = found[-1].text if found and found[-1].kind == "unknown" else ""
        has_unread_field = unknown_word and (len(self._lines) > 1 or _JSON_OBJECT.match(text))
        if not has_unread_field and self._take_yes_or_no(cut):
            return
        if has_unread_field or not is_prose(cut, self._query):
            raise self._refusal(_CANNOT_BE_READ, unknown_word, may_be_noise=True)
        if not RULE.fullmatch(self._lines[0]):
            self.parsed.ignored.append(self._lines[0])

    def _take_yes_or_no(self, text: str) -> bool:
        """If `text` says that there is a solution or that there is none, record that and return True.

        Return False for any other text. Also return False if the text contains a number other than n, because a
        sentence such as `No way to pay 43` may be about another instance.
        """
        numbers = re.findall(r"\d+", text)
        says = sentence_says(text, self._wants_all)
        if says is None or set(numbers) - {str(self._query.instance.n)}:
            return False
        self._note_answer_line()
        self._stated.add_yes_or_no(says)
        return True

    def _take_status(self, word: str) -> None:
        """Record a status line of MiniZinc, Z3 or Mathematica, such as `----------`, `unsat` or `False`.

        The line `No more solutions` is handled here too. Raise `Refusal` for a status that reports a failure, such as
        MiniZinc's `=====ERROR=====`.
        """
        self._require_whole_solution()
        stated = self._stated
        if word == minizinc.SOLUTION_END:
            self._separators.solutions_at_dashes.append(stated.lists_given)
            self._separators.search_ended = False
        elif word == minizinc.SEARCH_END:
            self._separators.search_ended = True
        elif word.lower() == "unknown":
            self.parsed.unfinished = f"it ended with {self._lines[0]!r}"
        elif word in ("sat", "UNSATISFIABLE", "False") or (word == "unsat" and not stated.lists_given):
            self._note_answer_line()
            stated.add_yes_or_no(word == "sat")
        elif word.isupper():
            raise self._refusal("which reports that it failed")
        else:
            self._said_no_more = True
            stated.gave_a_list = True

    # Parsing the tokens of a chunk

    def _take_tokens(self, found: list[Token]) -> None:
        """Record what the tokens `found` state: solutions, numbers, and any yes or no.

        Raise `Refusal` if the brackets do not match, as in `[(2, 2, 1), (5, 0`.
        """
        numbers: list[str] = []
        closers: list[str] = []
        before_numbers = previous = ""
        follows_label = False
        for token in [*found, Token("end", "")]:
            kind = token.kind
            if kind == "number":
                if not numbers:
                    before_numbers = previous
                numbers.append(token.text)
            elif numbers:
                self._take_numbers(numbers, before_numbers, after=kind, nested=bool(closers))
                numbers = []

            if kind == "value":
                self._take_named_value(token.name, integer(token.text))
            elif kind == "open":
                self._require_whole_solution()
                closers.append(_CLOSING[token.text])
            elif kind == "close":
                self._require_whole_solution()
                if not closers or closers.pop() != token.text:
                    raise self._refusal("whose brackets do not match")
                if previous == "open":
                    self._take_empty_list(is_item=bool(closers) and not follows_label)
            elif kind in ("none", "false", "null", "true"):
                self._stated.add_yes_or_no(kind == "true")

            follows_label = kind in ("label", "bare") or (follows_label and kind == "open")
            if (previous, kind) != ("open", "stop"):  # [;] is PARI/GP's empty matrix
                previous = kind
        if closers:
            raise self._refusal("whose brackets do not match; the output may be cut short")
        named_values = [token for token in found if token.kind == "value"]
        if len(named_values) > 1:  # a solution may continue on the next line only if each line has one name
            self._require_whole_solution()

    def _take_empty_list(self, is_item: bool) -> None:
        """Record an empty list, `[]`. `is_item` is true if it is nested in another list, as in `[[]]`.

        In a list of all the solutions, a nested `[]` claims that one solution is empty. That is valid if solutions are
        written as lists of coins, and otherwise it raises `Refusal`.
        """
        if not is_item or not self._wants_all:
            self._stated.add_empty_list()
        elif self._coin_lists:
            self._stated.add_coins([])
        else:
            raise self._refusal("which has an empty solution")

    def _take_numbers(self, numbers: list[str], before: str, after: str, nested: bool) -> None:
        """Record a run of unnamed numbers as one solution (`2 2 1`) or as a single number (`7`), or raise `Refusal`.

        `before` and `after` are the kinds of the tokens on either side of the run, such as "open" for a bracket.
        `nested` is true if the run is inside brackets.
        """
        self._require_whole_solution()
        values = list(map(integer, numbers))
        fills_brackets = before == "open" and after == "close"
        if self._coin_lists and self._columns is None:
            is_solution = len(values) > 1 or fills_brackets
        else:
            stands_for_none = values == [-1] and fills_brackets and not self._wants_all
            is_solution = len(values) == self._k or stands_for_none

        if is_solution and before != "count":
            self._require_list_not_ended()
            self._before_lists.add(before)
            if self._columns is not None and len(values) == self._k:
                self._stated.add_solution(in_order(values, self._columns))
            else:
                self._stated.add_values(values)
        elif len(values) == 1 and self._may_stand_alone(before, after, nested):
            self._take_number(values[0], before, after)
        else:
            raise self._wrong_length(numbers)

    def _may_stand_alone(self, before: str, after: str, nested: bool) -> bool:
        """Return whether a single number may be an answer, such as a count, judging by the tokens around it.

        For example, the 7 in `{"count": 7}` may be an answer, but the 7 in `for 7` may not. `before` and `after` are
        the kinds of the neighbouring tokens, and `nested` is true inside brackets.
        """
        # The number follows a preposition or the name of an unknown, as in `for 7` or `x 7`.
        if before in ("link", "bare"):
            return False
        # Inside brackets, the number needs a label.
        is_labelled = before in ("count", "label") or after in ("count", "label")
        # A solver that gives a single answer needs no label for the 5 in a pair such as `(5, [2, 2, 1])`.
        is_half_of_a_pair = not self._wants_all and (after in ("open", "null") or before in ("close", "null"))
        return is_labelled or not nested or is_half_of_a_pair

    def _take_number(self, number: int, before: str, after: str) -> None:
        is_surely_no_coin = before == "count" or after in ("count", "label", "open") or before == "close"
        if self._coin_lists and not is_surely_no_coin:
            self._singles.append((number, before))
            return
        if before not in ("count", "label") and after not in ("count", "label"):
            if self._has_unlabelled_number:
                why = f"which is a second unlabelled number; print one count, or {self._k} numbers per line"
                raise self._refusal(why, may_be_noise=True)
            self._has_unlabelled_number = True
        self._add_number(number)

    # The end of the output

    def _take_singles(self) -> None:
        """Decide whether each number that was printed alone is a coin or a count, and record it.

        The doubt arises when a program prints its solutions as lists of coins, because `6` may then be a list of one
        coin. Raise `Refusal` if several numbers remain ambiguous.
        """
        stated, n = self._stated, self._query.instance.n
        singles = []
        for number, before in self._singles:
            # A list of one coin has the format of the other lists. So in `Answer: 2` above `[1, 1]`, 2 is not a coin.
            if before == "label" and self._before_lists and "label" not in self._before_lists:
                self._add_number(number)
            else:
                singles.append(number)
        # A program that gives one solution may print its coins one per line. The numbers then add up to n.
        if len(singles) > 1 and not self._wants_all and not stated.lists_given and sum(singles) == n:
            stated.add_coins(singles)
            return
        may_be_a_duplicate = self._wants_all and singles.count(n) > 1
        if n in singles and n in self._query.instance.coefficients:
            singles.remove(n)
            stated.add_coins([n])
        if len(singles) > 1 or may_be_a_duplicate:
            raise Refusal(self.parsed.answer_line, "and other lone numbers, each of which may be a coin or a count")
        for number in singles:
            if stated.lists_given or stated.gave_a_list or stated.number is not None:
                self._add_number(number)
            else:
                stated.add_number_or_coin(number)

    def _refuse_marked_thousands(self) -> None:
        """Raise `Refusal` if the output's only solution may really be a count with thousands separators.

        For example, `4,629,815` may be the solution (4, 629, 815) or the count 4629815. It is accepted as a solution
        only if it solves the equation.
        """
        stated = self._stated
        if self._coin_lists or not self._wants_all:
            return
        if stated.lists_given != 1 or any(map(self._query.instance.solved_by, stated.solutions)):
            return
        if _THOUSANDS.fullmatch(self._chunker.cut(self.parsed.answer_line)):
            raise Refusal(self.parsed.answer_line, "which may be one number with its thousands marked")
