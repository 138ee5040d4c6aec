"""Read the answer in a program's output, and account for every line of it.

A line is read, or is known to be harmless, or is dismissed by `--ignore`. Any other line makes the answer
an error that quotes it: passing over `Found 9/9/9` could turn a wrong answer into a right one.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from crossval.external.function_result import Unreadable
from crossval.external.harmless import GAP, Harmless
from crossval.external.names import in_order, places
from crossval.external.tokens import Token, tokens
from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import Instance
from solvers.interface import Answer

__all__ = ["holds_no_answer", "read_output"]

_ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_ORDINAL = re.compile(
    r"""(?:solution|sol|triple|model|answer|result)\s*+\#?[0-9]++(?:\s++of\s++[0-9]++)?
          \s*+(?:[:=]|(?=[(\[{]|[xyzabc][0-9]*\s*=))
      | (?:solution|model)\s*+\#?[0-9]++$
      | \#?[0-9]++[:.)]\s++(?=[(\[{a-z]|-?[0-9]++[\s,]++-?[0-9])
      | [-*•]\s++(?=[(\[{a-z])""",
    re.IGNORECASE | re.VERBOSE,
)
_ROW = re.compile(r"-?[0-9]++(?:(?:[ \t]*+[,;][ \t]*+|[ \t]++)-?[0-9]++)++")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})*,0[0-9]{2}(?:,[0-9]{3})*")
_TEXT_FIELD = re.compile(r"""(["'])(?![xyz]\1|solutions?\1|count\1)\w++\1\s*+:\s*+(?:(["'])([^"']*+)\2|[Tt]rue\b)""")
_STATUS = re.compile(r"=====(\w+)=====|(sat|unsat|unknown|False|-{10}|={10}|[Nn]o (?:more|other|further) solutions\.?)")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def _integer(digits: str) -> int:
    if len(digits) > MAX_ANSWER_DIGITS:
        raise Unreadable(f"printed an integer of more than {MAX_ANSWER_DIGITS} digits")
    return int(digits)


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _quoted(line: str) -> str:
    return repr(line if len(line) <= 120 else line[:117] + "...")


class _Reader:
    """The answer so far. A *stretch* is a line, or the lines from an opening bracket to its close."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.k, self.harmless = instance, len(instance) - 1, Harmless(instance)
        self.solutions: list[tuple[int, ...]] = []
        self.counts: list[int] = []
        self.listed = False
        """Whether the output is a list, if only an empty one."""
        self.says_none = self.says_some = self.unlabelled_count = self.ended = False
        self.unfinished = ""
        self.prose: list[tuple[str, bool]] = []
        """The lines passed over, and whether each is routine."""
        self.replies: list[int] = []
        """Numbers after a prompt that may be its echo, or else the count."""
        self.order: Sequence[int] | None = None
        self.named: list[Token] = []
        self.lines: list[str] = []
        self._minizinc = False

    def refuse(self, why: str, fragment: str = "") -> Unreadable:
        line = next((line for line in self.lines if fragment in line), self.lines[0])
        return Unreadable(f"printed {_quoted(line)}, {why}")

    def _cut(self, text: str) -> str:
        def field(found: re.Match[str]) -> str:
            value = self.harmless.cut(found[3] or "")
            return GAP if self.harmless.is_prose(value) and self.harmless.is_routine(GAP + value) else found[0]

        return self.harmless.cut(_TEXT_FIELD.sub(field, text))

    def _could_be_data(self, start: str) -> bool:
        """A banner's stray bracket must not swallow the lines after it."""
        return "(define-fun" in start or all(token.kind != "unknown" for token in tokens(self._cut(start), self.k))

    def stretches(self, lines: Iterable[str]) -> Iterator[str]:
        """Sets `lines` to the text as it was printed, for messages."""
        parts: list[str] = []
        depth = 0
        for line in lines:
            if not parts:
                self.lines = []
            self.lines.append(line)
            text, reply = (line, False) if line[0].isdigit() else self.harmless.after_prompt(line)
            if not parts and (ordinal := _ORDINAL.match(text)):
                text = text[ordinal.end() :].lstrip() or GAP
            if reply:
                self.replies.append(int(text))
                text = GAP
            depth += _depth(text)
            opens = depth > 0 and (parts or self._could_be_data(text))
            parts.append(text)
            if not opens:
                yield " ".join(parts)
                parts, depth = [], 0
        if parts:
            yield " ".join(parts)

    def _add(self, solution: tuple[int, ...]) -> None:
        if self.ended:
            raise self.refuse("after it had said that there are no more solutions")
        self.solutions.append(solution)

    def _require_whole_solution(self) -> None:
        if self.named:
            given = ", ".join(f"{token.name}={token.text[:20]}" for token in self.named)
            raise self.refuse(f"where {given} is not a whole solution")

    def _bind(self, token: Token) -> None:
        self.named.append(token)
        if len(self.named) == self.k:
            order = places(tuple(token.name for token in self.named), self.k)
            if order is None:
                self._require_whole_solution()
            self._add(in_order([_integer(token.text) for token in self.named], order))
            self.named = []

    def _group(self, numbers: list[str], before: str, after: str, nested: bool) -> None:
        """Unnamed numbers, between tokens of the kinds `before` and `after`."""
        self._require_whole_solution()
        labelled = before in ("count", "label") or after in ("count", "label")
        if len(numbers) == self.k and before != "count":
            self._add(in_order(list(map(_integer, numbers)), self.order))
        elif len(numbers) == 1 and before not in ("link", "bare") and (labelled or not nested):
            if self.unlabelled_count and not labelled:
                raise self.refuse(f"a second lone number; print one count, or {self.k} numbers a line")
            self.unlabelled_count |= not labelled
            self.counts.append(_integer(numbers[0]))
            if self.counts[-1] != self.counts[0]:
                raise self.refuse(f"after it had given the count {self.counts[0]}")
        else:
            raise self.refuse(f"which has {len(numbers)} number(s) where a solution has {self.k}", numbers[0])

    def _take(self, found: list[Token]) -> None:
        numbers: list[str] = []
        brackets: list[str] = []
        before = previous = ""
        after_label = False
        for token in [*found, Token("end", "")]:
            kind = token.kind
            if kind == "number":
                before = before if numbers else previous
                numbers.append(token.text)
            elif numbers:
                self._group(numbers, before, kind, bool(brackets))
                numbers = []
            if kind == "value":
                self._bind(token)
            elif kind == "open":
                self._require_whole_solution()
                brackets.append(_CLOSING[token.text])
            elif kind == "close":
                self._require_whole_solution()
                if not brackets or brackets.pop() != token.text:
                    raise self.refuse("whose brackets do not match")
                if previous == "open":
                    if brackets and not after_label:
                        raise self.refuse("which has an empty solution")
                    self.listed = True
            elif kind == "none":
                self.says_none = self.listed = True
            after_label = kind in ("label", "bare") or (after_label and kind == "open")
            previous = "open" if (previous, kind) == ("open", "stop") else kind
        if brackets:
            raise self.refuse("whose brackets do not match; the output may be cut short")
        if sum(token.kind == "value" for token in found) > 1:  # only one name to a line may go on in the next
            self._require_whole_solution()

    def _status(self, word: str) -> None:
        """The words with which MiniZinc, Z3 and Mathematica frame their solutions."""
        self._require_whole_solution()
        if word in ("UNSATISFIABLE", "False") or (word == "unsat" and not self.solutions):
            self.says_none = self.listed = True
        elif word == "sat":
            self.says_some = True
        elif word.lower() == "unknown":
            self.unfinished = f"it ended with {self.lines[0]!r}"
        elif word == "-" * 10:
            if self._minizinc:
                self.unfinished = "it did not print ==========, so its search was not complete; run it with -a"
        elif word == "=" * 10:
            self.unfinished = "" if self._minizinc else self.unfinished
        elif word.isupper():
            raise self.refuse("which reports that it failed")
        else:
            self.ended = self.listed = True

    def read(self, text: str) -> None:
        if _ROW.fullmatch(text) and len(numbers := re.findall(r"-?[0-9]+", text)) == self.k:
            if _GROUPED.fullmatch(text):
                raise self.refuse("which may be one number with its thousands marked")
            return self._group(numbers, "", "", False)
        if status := _STATUS.fullmatch(text):
            return self._status(status[1] or status[2])
        whole, text = text, self._cut(text)
        found = tokens(text, self.k)
        kinds = [token.kind for token in found]
        bare = tuple(token.text for token in found if token.kind == "bare")
        header = places(bare, self.k)
        empty = re.search(r"[(\[{][\s;]*+[)\]}]", text)
        says = (
            header
            or empty
            or kinds.count("open") != kinds.count("close")
            or {"value", "number", "none"}.intersection(kinds)
        )
        stray = len(bare) > 1 and not header
        if says and "unknown" not in kinds and not stray:
            if header:
                self.order, self.listed = header, True
            self._minizinc |= bool(re.match(r"\w+ = .*;$", text))
            return self._take(found)
        if self.harmless.is_echo(whole):
            text = re.sub(r"[0-9]+", GAP, text)
        unread_field = "unknown" in kinds and (len(self.lines) > 1 or re.match(r"""[\[{]+\s*["']""", whole))
        if unread_field or not self.harmless.is_prose(text):
            why = "which could hold part of an answer but cannot be read; if it holds none, dismiss it with --ignore"
            raise self.refuse(why, found[-1].text if "unknown" in kinds else "")
        if not re.fullmatch(r"[-=+|:\s]*", self.lines[0]):
            self.prose.append((self.lines[0], self.harmless.is_routine(text)))

    def answer(self) -> Answer:
        self._require_whole_solution()
        if self.unfinished:
            return Answer("partial", None, self.solutions, self.unfinished)
        counts = self.counts or ([] if self.solutions or self.listed or len(self.replies) != 1 else self.replies)
        if self.says_none and (self.solutions or any(counts)):
            raise Unreadable("printed that there is no solution, and also solutions or their number")
        if self.says_some and not self.solutions and not any(counts):
            raise Unreadable("printed 'sat', but no solution")
        if not (self.solutions or self.listed):
            if counts:
                return Answer("whole", counts[0])
            if strange := [line for line, routine in self.prose if not routine]:
                advice = "if that is a banner, dismiss it with --ignore"
                raise Unreadable(f"printed neither solutions nor a count, but {_quoted(strange[0])}; {advice}")
        return Answer("whole", counts[0] if counts else None, self.solutions)


def _lines(text: str, ignore: Sequence[str]) -> tuple[list[str], int]:
    """The lines to read, and how many `ignore` dismissed."""
    # GAP continues a long integer on the next line after a backslash.
    text = re.sub(r"(?<=[0-9])\\\r?\n|\\(?=\r?\n)", "", _ESCAPE.sub("", text))
    printed = text.lstrip("\ufeff").replace(GAP, "\ufffd").replace("−", "-").splitlines()
    patterns = list(map(re.compile, ignore))
    kept = [line for line in printed if not any(pattern.search(line) for pattern in patterns)] if ignore else printed
    return list(filter(None, map(str.strip, kept))), len(printed) - len(kept)


def holds_no_answer(text: str, instance: Instance, ignore: Sequence[str]) -> bool:
    reader = _Reader(instance)
    try:
        for stretch in reader.stretches(_lines(text, ignore)[0]):
            reader.read(stretch)
    except Unreadable:
        return False
    return not (reader.solutions or reader.counts or reader.named or reader.listed or reader.says_some)


def read_output(text: str, instance: Instance, most: int, ignore: Sequence[str] = (), cut_short: str = "") -> Answer:
    r"""The answer in a program's output, of at most `most` solutions. No output at all is the empty list.

    `cut_short` says why `text` is only the start of the output, if that is so.

    >>> read_output("Solver v1.2\nz=1 y=2 x=2", Instance(6, 9, 20, 50), 9).solutions
    [(2, 2, 1)]
    >>> read_output("%1 = 7", Instance(6, 9, 20, 84), 9).count
    7
    """
    lines, dismissed = _lines(text, ignore)
    reader = _Reader(instance)
    try:
        for stretch in reader.stretches(lines):
            reader.read(stretch)
            if len(reader.solutions) >= most:
                break
    except Unreadable:
        if not cut_short or not reader.solutions:
            raise
    if len(reader.solutions) >= most or cut_short:
        answer = Answer("partial", None, reader.solutions[:most], cut_short or f"stopped after {most:,} solutions")
    else:
        answer = reader.answer()
    notes = [answer.message]
    if reader.prose:
        notes.append(f"passed over {len(reader.prose)} line(s) of other text, such as {reader.prose[0][0][:60]!r}")
    if dismissed:
        notes.append(f"passed over {dismissed} line(s) because of --ignore")
    return replace(answer, message="; ".join(filter(None, notes)))
