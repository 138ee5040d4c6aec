"""Read the answer in a program's output. docs/reference/reading.md has the rules.

The user's templates come first, then the common forms, then a lone number. An output that states nothing is held
against what the program prints for an instance that has a solution.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from crossval.answers import minizinc
from crossval.answers.echoes import without_prompt
from crossval.answers.forms import RULE, FormReader
from crossval.answers.lone_number import LoneNumber, wording
from crossval.answers.measurements import cut_measurements
from crossval.answers.output_lines import ParseResult, Refusal, clean_lines, quoted
from crossval.answers.query import Query
from crossval.answers.read_flag import compiled
from crossval.answers.statements import Statements, Trial, Unreadable
from crossval.answers.suggestions import explained, proposals
from crossval.answers.template_reader import TemplateReader
from crossval.answers.yes_or_no import may_give_up, reports_failure
from solvers.instance import Instance
from solvers.interface import Answer

_SAMPLE_SOLUTIONS = 1000
_TRIED_CHARACTERS = 300_000
"""A trial reads the whole output again, so a longer one gets only the likeliest few."""
_LEAST_TRIALS = 3
_WARNS_AHEAD = re.compile(r"\b(?:may|might|if)\b|=", re.IGNORECASE)  # may overflow; timeout = 10 s
_INFINITY = re.compile(r"\b(?:inf|infinity|oo)\b|∞", re.IGNORECASE)
_NESTED_LISTS = re.compile(r"[(\[{]\s*[(\[{]")  # [[
_EMPTY_LIST = re.compile(r"[(\[{]\s*[)\]}]")  # []


def finds_something(answer: Answer) -> bool:
    """Whether it gives a solution, a positive number or a yes. A program that never got to work gives none of them."""
    return bool(answer.solutions or answer.solvable or (answer.count or answer.coins or 0) > 0)


@dataclass(frozen=True)
class Sample:
    """What the program printed, in a fresh process, for another instance, which has a solution."""

    instance: Instance
    text: str


@dataclass(frozen=True)
class _Example:
    """A sample that could be read."""

    text: str
    lines: list[str]
    parsed: ParseResult
    answer: Answer

    @property
    def only_lists(self) -> bool:
        """Whether it has solutions, and no count. A lone number that happens to be a coin is no list."""
        query, solutions = self.parsed.stated.query, self.answer.solutions or []
        is_a_list = any(map(query.instance.solved_by, solutions)) if query.question.coin_lists else bool(solutions)
        return is_a_list and self.answer.count is None

    def also_prints(self, line: str) -> bool:
        """Whether the line stands beside this answer too, with other numbers in it at most."""
        prompt, rest, _ = without_prompt(line)
        if not set(wording(prompt).split()) <= set(wording(self.text).split()):
            return False
        words = wording(rest)
        if not rest or any(words == wording(without_prompt(other).rest) for other in self.parsed.ignored):
            return True
        if line in self.lines and not re.search(r"\d", line):  # such as the header of a table
            return True
        # A label may stand before the first solution, on the same line.
        is_label = self.parsed.stated.lists_given > 0 and rest.endswith((":", "="))
        return is_label and any(wording(without_prompt(other).rest).startswith(words) for other in self.lines)


@dataclass(frozen=True)
class OutputReader:
    r"""Reads what a program printed in answer to one query.

    >>> OutputReader(Query(Instance(6, 9, 20, 50), most=9)).read("Solver v1.2\nz=1 y=2 x=2").solutions
    [(2, 2, 1)]
    """

    query: Query
    ignore: Sequence[str] = ()
    templates: Sequence[str] = ()
    samples: Callable[[], Iterable[Sample]] = tuple
    """Called only where the output cannot be read by itself, since each sample may cost a process."""
    is_sound: bool = False
    """The program promises only that what it prints are solutions, so it may be silent on any sample."""

    def read(self, text: str, cut_short: str = "") -> Answer:
        """The answer in `text`, or `Unreadable`. `cut_short` says why it is only the output's start, if it is."""
        lines, removed = clean_lines(text, self.ignore)
        try:
            parsed = self._start_of(lines, cut_short) if cut_short else self._with_samples(text, lines)
            answer = self._answer(parsed)
        except Unreadable as unread:
            error = unread
            if isinstance(unread, Refusal):
                error = Unreadable(explained(unread, lines), "form", "output-form", self._trials(unread, lines))
            error.answer = replace(error.answer, needs_sample=not cut_short and self._lacks_an_example(lines))
            raise error from None

        if not lines and not removed:
            return replace(answer, message="it printed nothing", cause="no-output")
        notes = [answer.message]
        if parsed.is_lone_number:
            notes.append(f"read the only number in {quoted(parsed.answer_line)}")
        ignored = []
        if other_text := parsed.ignored:
            ignored.append(f"ignored {len(other_text)} line(s) of other text, such as {other_text[0][:60]!r}")
        if removed:
            ignored.append(f"ignored {removed} line(s) because of --ignore")
        return replace(answer, message="; ".join(filter(None, [*notes, *ignored])), ignored="; ".join(ignored))

    @property
    def had_to_answer_a_sample(self) -> bool:
        """Whether the program finished on a solvable sample, and promised to find its solutions.

        If no sample holds an answer all the same, that is the program's fault. Otherwise it is nobody's.
        """
        return not self.is_sound and any(self.samples())

    def holds_no_answer(self, text: str) -> bool:
        """Whether the text is only a prompt, a timing or the like."""
        lines, _ = clean_lines(text, self.ignore)
        try:
            return self._by_itself(lines).stated.is_silent
        except Unreadable:
            return False

    @staticmethod
    def _answer(parsed: ParseResult) -> Answer:
        parsed.stated.gave_infinity = bool(_INFINITY.search(parsed.answer_line))
        try:
            return parsed.stated.answer(parsed.unfinished)
        except Unreadable as doubt:
            raise Refusal(parsed.answer_line, f"and so {doubt}") from None

    def _trials(self, refusal: Refusal, lines: list[str]) -> list[Trial]:
        """What the output would say under each template that might be suggested; lists first, as they prove more."""
        trials = []
        most = _LEAST_TRIALS + _TRIED_CHARACTERS // sum(map(len, lines))
        for proposal in islice(proposals(refusal, lines, self.query, self.templates), most):
            reader = replace(self, query=proposal.query, templates=proposal.templates)
            try:
                answer = reader._by_itself(lines).stated.answer()
            except Unreadable:
                continue
            # Any stray 0 is right where there is no solution, so the template must also read an output that has one.
            if finds_something(answer) or any(reader._examples()) or not any(self.samples()):
                error = Unreadable(explained(refusal, lines, proposal.advice), cause="output-form")
                trials.append(Trial(answer, error.answer))
        return sorted(trials, key=lambda trial: not trial.answer.solutions)

    # The output by itself

    @property
    def _has_templates(self) -> bool:
        """Whether `--read` replaces the common forms. Templates for yes and no alone do not."""
        return not all(compiled(text).marks_only for text in self.templates)

    def _reader(self, lines: list[str]) -> tuple[TemplateReader | FormReader, list[str]]:
        """The reader that fits, and the lines that it has yet to read."""
        stated = Statements(self.query)
        by_template = TemplateReader(stated, self.templates)
        if self._has_templates:
            return by_template, lines
        by_form = FormReader(stated)
        if self.templates:
            lines = [line for line in lines if not by_template.take(line)]
            by_form.parsed.answer_line = by_template.parsed.answer_line
        return by_form, lines

    def _start_of(self, lines: list[str], cut_short: str) -> ParseResult:
        """The solutions at the start of an output that was too long."""
        reader, lines = self._reader(lines)
        try:
            reader.read(lines)
        except Unreadable:
            if not reader.parsed.stated.lists_given:
                raise
        return replace(reader.parsed, unfinished=cut_short)

    def _by_itself(self, lines: list[str]) -> ParseResult:
        """Read the lines without asking the program about any other instance."""
        reader, lines = self._reader(lines)
        may_be_lone = isinstance(reader, FormReader) and reader.parsed.stated.is_silent
        try:
            reader.read(lines)
            return reader.parsed if reader.parsed.stated.is_full else reader.finish()
        except Refusal:
            if may_be_lone and (lone := LoneNumber(lines, self.query).by_itself()):
                return lone
            raise

    # The output beside those for other instances

    def _examples(self) -> Iterator[_Example]:
        """The program's outputs for other instances in which it gives a real answer."""
        return (example for example in self._readable_samples() if finds_something(example.answer))

    def _readable_samples(self) -> Iterator[_Example]:
        for sample in self.samples():
            query = replace(self.query, instance=sample.instance, most=_SAMPLE_SOLUTIONS)
            lines, _ = clean_lines(sample.text, self.ignore)
            try:
                parsed = replace(self, query=query)._by_itself(lines)
                answer = parsed.stated.answer()
            except Unreadable:
                continue
            yield _Example(sample.text, lines, parsed, answer)

    def _lacks_an_example(self, lines: list[str]) -> bool:
        """Whether refused lines might have been read beside an example, and the samples hold none."""
        try:
            stated = self._by_itself(lines).stated
            if not stated.is_silent:
                stated.answer()  # no example cures a contradiction
        except Unreadable:
            if self._has_templates or not LoneNumber(lines, self.query).may_equal_n:
                return False
        return not any(self._examples())

    def _with_samples(self, text: str, lines: list[str]) -> ParseResult:
        """Read the lines, and resolve what they leave in doubt by the program's other outputs."""
        try:
            parsed = self._by_itself(lines)
        except Refusal:
            if lone := self._number_that_equals_an_echo(lines):
                return lone
            raise
        if parsed.stated.is_full or parsed.unfinished:
            return parsed
        if parsed.stated.is_silent:
            if lone := self._number_that_equals_an_echo(lines):
                return lone
            self._take_silence(parsed, lines)
        elif not parsed.stated.lists_given and not self._has_templates:
            self._require_no_failure(parsed.ignored, lines)
        if parsed.may_be_first_of_many and not any(other.parsed.stated.lists_given > 1 for other in self._examples()):
            parsed.unfinished = minizinc.UNFINISHED
        if self._may_be_the_empty_coin_list(parsed.stated, text):
            parsed.stated.add_coins([])
        return parsed

    def _number_that_equals_an_echo(self, lines: list[str]) -> ParseResult | None:
        """The lone number of an output in which every number equals n.

        With n = 4, `Anzahl: 4` is a count and `Betrag: 4` is not. Another instance shows which is which.
        """
        if self._has_templates:
            return None
        lone = LoneNumber(lines, self.query)
        if lone.may_equal_n:
            for example in self._readable_samples():
                if example.parsed.stated.number is None:
                    return None
                if parsed := lone.like(example.parsed):
                    return parsed
                if all(map(example.also_prints, lines)):
                    return None
        return None

    def _require_no_failure(self, ignored: list[str], lines: list[str]) -> None:
        """Refuse a line that reports a failure.

        A solution can be checked, but a number or a "none" is worth nothing after a failure.
        """
        for line in ignored:
            if reports_failure(cut_measurements(line)) and not _WARNS_AHEAD.search(line):
                # A program that prints the same for every instance shows nothing by printing it again.
                others = (example for example in self._examples() if example.lines != lines)
                if not any(example.also_prints(line) for example in others):
                    raise Refusal(line, "which reports a failure", may_be_noise=True)

    def _may_be_the_empty_coin_list(self, stated: Statements, text: str) -> bool:
        """With n = 0, `[]` or an empty line is the one solution, unless the program prints lists of lists."""
        question = self.query.question
        if not (question.coin_lists and question.kind == "all" and self.query.instance.n == 0):
            return False
        if stated.lists_given or stated.says_none or not stated.gave_a_list:
            return False
        if _EMPTY_LIST.search(text):
            example = next(self._examples(), None)
            return example is None or not _NESTED_LISTS.search(example.text)
        return any(not without_prompt(line.strip()).rest for line in text.splitlines())

    def _says_none(self, line: str) -> bool:
        """Whether a line that no template reads says so outright. A 0 may be a count of anything."""
        try:
            stated = replace(self, templates=())._by_itself([line]).stated
        except Unreadable:
            return False
        says_none = stated.says_none or (line == "-1" and self.query.means_none(-1))
        return says_none and not any(example.also_prints(line) for example in self._examples())

    def _take_silence(self, parsed: ParseResult, lines: list[str]) -> None:
        """An output that states nothing is the empty list, but only from a program that lists.

        Each of its lines must also stand beside such a list, as a banner does. The samples alone decide, and not
        this process's earlier answers, so that the verdict is the same in any order.
        """
        unread = parsed.ignored if self._has_templates else lines
        strange = words = [line for line in unread if not RULE.fullmatch(line) and not _EMPTY_LIST.fullmatch(line)]
        if self._has_templates and (none_line := next(filter(self._says_none, words[:100]), None)):
            self._require_no_failure([line for line in words if line != none_line], lines)
            parsed.ignored.remove(none_line)
            parsed.stated.add_yes_or_no(False)
            return
        doubt = "no solution was read in its output for a solvable instance either"
        if not any(self.samples()):
            doubt = "there is no output for a solvable instance to compare it with"
        for example in self._examples():
            strange = [line for line in words if not example.also_prints(line)]
            if not example.only_lists:
                doubt = f"it answers {example.parsed.stated.query.instance} with {quoted(example.parsed.answer_line)}"
                break
            if not strange:
                parsed.stated.add_empty_list()
                return
        if strange:
            raise self._no_answer(strange)
        printed = "nothing" if not lines else "no line of the form of --read" if self._has_templates else "no answer"
        raise Unreadable(
            f'printed {printed} on standard output; that means "no solution" only from a program that just lists '
            f"solutions, but {doubt}",
            "no answer",
            "" if lines else "no-output",
        )

    def _no_answer(self, lines: list[str]) -> Refusal:
        question = self.query.question
        due = "neither solutions nor a count" if question.kind == "all" else f"not {question}"
        where = ", and no line has the form of --read" if self._has_templates else ""
        failures = [line for line in lines if may_give_up(line)]
        with_numbers = [line for line in lines if re.search(r"\d", cut_measurements(line))]
        line_to_quote = (failures or with_numbers or lines)[-1]
        return Refusal(line_to_quote, f"which is {due}{where}", may_be_noise=not failures)
