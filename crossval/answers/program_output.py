"""Parse the standard output of a user's program into an `Answer`.

The parser uses the user's `--read` templates if they capture an answer. Otherwise it tries the common formats, and then
looks for a lone number among words. An output that states no answer is compared with samples, which are the program's
outputs for instances that have a solution. The rules are in docs/reference/reading.md.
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
from crossval.answers.statements import Remedy, Statements, Unreadable
from crossval.answers.suggestions import explained, proposals
from crossval.answers.template_reader import TemplateReader
from crossval.answers.yes_or_no import may_give_up, reports_failure
from solvers.instance import Instance
from solvers.interface import Answer

_SAMPLE_SOLUTIONS = 1000
_TRIED_CHARACTERS = 300_000
"""The total number of characters that may be parsed in the search for a `--read` template to suggest.

When an output is refused, crossval parses it again with each candidate template. The number of tries is at most
`_LEAST_TRIES + _TRIED_CHARACTERS // (length of the output)`, so a long output gets fewer tries.
"""
_LEAST_TRIES = 3
_WARNS_AHEAD = re.compile(r"\b(?:may|might|if)\b|=", re.IGNORECASE)  # may overflow; timeout = 10 s
_INFINITY = re.compile(r"\b(?:inf|infinity|oo)\b|∞", re.IGNORECASE)
_NESTED_LISTS = re.compile(r"[(\[{]\s*[(\[{]")  # [[
_EMPTY_LIST = re.compile(r"[(\[{]\s*[)\]}]")  # []


def finds_something(answer: Answer) -> bool:
    """Return whether `answer` contains a solution, a positive count or number of coins, or the statement "solvable".

    Such an answer shows that the program really ran. An empty or zero answer might come from a program that failed.
    """
    return bool(answer.solutions or answer.solvable or (answer.count or answer.coins or 0) > 0)


@dataclass(frozen=True)
class Sample:
    """A solvable instance, and the text that the program printed for it in a fresh process.

    Such outputs show how the program normally answers. They are used to interpret an ambiguous output, such as an empty
    one, for another instance.
    """

    instance: Instance
    text: str


@dataclass(frozen=True)
class _Example:
    """A program's output for an instance that is known to be solvable, with the result of its successful parse."""

    text: str
    lines: list[str]
    parsed: ParseResult
    answer: Answer

    @property
    def only_lists(self) -> bool:
        """Whether the program answered this solvable instance by listing at least one solution, without a count."""
        query, solutions = self.parsed.stated.query, self.answer.solutions or []
        # If solutions are written as lists of coins, the count `6` looks like a solution with one coin of 6. To rule
        # out such a count, at least one printed solution must really solve the equation.
        is_a_list = any(map(query.instance.solved_by, solutions)) if query.question.coin_lists else bool(solutions)
        return is_a_list and self.answer.count is None

    def also_prints(self, line: str) -> bool:
        """Return whether the program also printed `line` for this solvable instance, as text outside its answer.

        Such a line is routine text: a banner, a prompt, a table header or a label such as `Solutions:`. Numbers are
        disregarded, so `Solving for 43` matches `Solving for 50`.
        """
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
    r"""Parses the text that a program printed for one instance into an `Answer`.

    >>> OutputReader(Query(Instance(6, 9, 20, 50), most=9)).read("Solver v1.2\nz=1 y=2 x=2").solutions
    [(2, 2, 1)]
    """

    query: Query
    ignore: Sequence[str] = ()
    templates: Sequence[str] = ()
    samples: Callable[[], Iterable[Sample]] = tuple
    """A callback that returns the program's outputs for some solvable instances, which show how it normally answers.

    It is called only if an output is ambiguous or refused, because each instance may need a new subprocess.
    """
    is_sound: bool = False
    """Whether the user declared that the program prints only correct solutions but may miss some (`--sound`).

    Such a program is allowed to print nothing even for a solvable instance.
    """

    def read(self, text: str, cut_short: str = "") -> Answer:
        """Parse the output `text` and return its answer. Raise `Unreadable` if the output is malformed or ambiguous.

        If `text` is only the start of the output, then `cut_short` gives the reason, and the answer is marked as
        partial.
        """
        lines, removed = clean_lines(text, self.ignore)
        try:
            parsed = self._start_of(lines, cut_short) if cut_short else self._with_samples(text, lines)
            answer = self._answer(parsed)
        except Unreadable as unread:
            error = unread
            if isinstance(unread, Refusal):
                error = Unreadable(explained(unread, lines), "form", "output-form", self._remedies(unread, lines))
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
        """Whether the program has finished on a solvable instance, and so should have printed an answer.

        The caller uses this to decide whether a program that never prints an answer is at fault. The value is false for
        a program that is allowed to miss solutions (`--sound`).
        """
        return not self.is_sound and any(self.samples())

    def holds_no_answer(self, text: str) -> bool:
        """Return whether `text` can be parsed and states nothing, as a prompt or a timing does."""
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

    def _remedies(self, refusal: Refusal, lines: list[str]) -> list[Remedy]:
        """Try various `--read` templates on the refused output `lines`, and return a `Remedy` for each that works.

        A `Remedy` has the answer that the template extracts, and an error message that recommends the template. Lists
        of solutions come first, because a list is less likely than a number to be right by chance.
        """
        remedies = []
        most = _LEAST_TRIES + _TRIED_CHARACTERS // sum(map(len, lines))
        for proposal in islice(proposals(refusal, lines, self.query, self.templates), most):
            reader = replace(self, query=proposal.query, templates=proposal.templates)
            try:
                answer = reader._by_itself(lines).stated.answer()
            except Unreadable:
                continue
            # If there is no solution, any stray 0 looks right. So the template must also parse a solvable sample.
            if finds_something(answer) or any(reader._examples()) or not any(self.samples()):
                error = Unreadable(explained(refusal, lines, proposal.advice), cause="output-form")
                remedies.append(Remedy(answer, error.answer))
        return sorted(remedies, key=lambda remedy: not remedy.answer.solutions)

    # Parsing an output without samples

    @property
    def _has_templates(self) -> bool:
        """Whether the user's `--read` templates replace the built-in output formats.

        Templates that only mark a line as `{yes}` or `{no}` do not replace the built-in formats, but add to them.
        """
        return not all(compiled(text).marks_only for text in self.templates)

    def _reader(self, lines: list[str]) -> tuple[TemplateReader | FormReader, list[str]]:
        """Choose the parser for the output `lines`. Return the parser and the lines that it still has to parse.

        The parser uses either the user's `--read` templates or the built-in formats.
        """
        stated = Statements(self.query)
        by_template = TemplateReader(stated, self.templates)
        if self._has_templates:
            return by_template, lines
        by_form = FormReader(stated)
        # Any templates here only mark a line as a yes or a no, like `Cannot pay{no}`. They are applied first, and the
        # built-in formats get the unmatched lines.
        if self.templates:
            lines = [line for line in lines if not by_template.take(line)]
            by_form.parsed.answer_line = by_template.parsed.answer_line
        return by_form, lines

    def _start_of(self, lines: list[str], cut_short: str) -> ParseResult:
        """Parse the first `lines` of a truncated output, and mark the result as unfinished for the reason `cut_short`.

        A parse error is ignored if at least one solution was parsed before it.
        """
        reader, lines = self._reader(lines)
        try:
            reader.read(lines)
        except Unreadable:
            if not reader.parsed.stated.lists_given:
                raise
        return replace(reader.parsed, unfinished=cut_short)

    def _by_itself(self, lines: list[str]) -> ParseResult:
        """Parse `lines` without using the program's output for any other instance.

        If the built-in formats refuse the output, fall back to looking for a lone number among words, as in
        `Es gibt 2 Wege`.
        """
        reader, lines = self._reader(lines)
        may_be_lone = isinstance(reader, FormReader) and reader.parsed.stated.is_silent
        try:
            reader.read(lines)
            return reader.parsed if reader.parsed.stated.is_full else reader.finish()
        except Refusal:
            if may_be_lone and (lone := LoneNumber(lines, self.query).by_itself()):
                return lone
            raise

    # Comparing an output with the samples

    def _examples(self) -> Iterator[_Example]:
        """Yield examples of what the program prints when there is a solution.

        Each example is the program's parsed output for an instance that is known to be solvable. An output is skipped
        if it cannot be parsed, or if it has no solution, positive number or yes.
        """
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
        """Return whether the refused output `lines` might have been understood with an example to compare it with.

        An ambiguous output, such as an empty one, is interpreted by looking at how the same program answers a solvable
        instance. The result is True if `lines` needs such an example and none is available.
        """
        try:
            stated = self._by_itself(lines).stated
            if not stated.is_silent:
                stated.answer()  # raises for a contradiction, which no sample could resolve
        except Unreadable:
            if self._has_templates or not LoneNumber(lines, self.query).may_equal_n:
                return False
        return not any(self._examples())

    def _with_samples(self, text: str, lines: list[str]) -> ParseResult:
        """Parse the output `lines`. If it is ambiguous, compare it with the program's outputs for solvable instances.

        For example, suppose that the program normally prints a list of solutions and nothing else. Then an empty output
        means "no solution". `text` is the same output as `lines`, before it was split.
        """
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
        """Find the answer in an output whose numbers all seem to repeat the input. Return None if that fails.

        For example, if n = 4, then the 4 in `Anzahl: 4` (German for "count") may repeat n or may be the count. This
        method looks at the program's output for another instance. If `Anzahl: 2` gave the answer there, then 4 is the
        answer here.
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
        """Raise `Refusal` if an `ignored` line of the output `lines` reports a failure, such as `Solver crashed`.

        After a failure, a count or a "no solution" cannot be trusted. Listed solutions do not need this check, because
        they can be verified.
        """
        for line in ignored:
            # A warning such as `may overflow` is tolerated. So is a line that the program also prints when it answers
            # another instance successfully.
            if reports_failure(cut_measurements(line)) and not _WARNS_AHEAD.search(line):
                # A sample with exactly the same output is no evidence that the line is harmless.
                others = (example for example in self._examples() if example.lines != lines)
                if not any(example.also_prints(line) for example in others):
                    raise Refusal(line, "which reports a failure", may_be_noise=True)

    def _may_be_the_empty_coin_list(self, stated: Statements, text: str) -> bool:
        """Return whether the output `text` means the solution that uses no coins, rather than "no solution".

        Consider a program that prints every solution as a list of coins. For n = 0, the one solution is the empty list,
        so `[]` or a blank line can be a correct answer.
        """
        question = self.query.question
        if not (question.coin_lists and question.kind == "all" and self.query.instance.n == 0):
            return False
        if stated.lists_given or stated.says_none or not stated.gave_a_list:
            return False
        if _EMPTY_LIST.search(text):
            # A program that prints nested lists, such as `[[6, 9]]`, would print the empty solution as `[[]]`. From
            # that program, `[]` means "no solution".
            example = next(self._examples(), None)
            return example is None or not _NESTED_LISTS.search(example.text)
        return any(not without_prompt(line.strip()).rest for line in text.splitlines())

    def _says_none(self, line: str) -> bool:
        """Return whether `line`, which matches none of the user's `--read` templates, says that there is no solution.

        For example, `No solution` says so. `0` does not, because it could be a count of anything.
        """
        try:
            stated = replace(self, templates=())._by_itself([line]).stated
        except Unreadable:
            return False
        says_none = stated.says_none or (line == "-1" and self.query.means_none(-1))
        # A line that the program also prints when it finds a solution cannot mean "no solution".
        return says_none and not any(example.also_prints(line) for example in self._examples())

    def _take_silence(self, parsed: ParseResult, lines: list[str]) -> None:
        """Decide whether the output `lines`, which states no answer, means "no solution".

        A program that just lists solutions has nothing to print when there are none. If the program is of that kind,
        record "no solution" in `parsed`. Otherwise raise `Unreadable`.
        """
        unread = parsed.ignored if self._has_templates else lines
        strange = words = [line for line in unread if not RULE.fullmatch(line) and not _EMPTY_LIST.fullmatch(line)]
        # An explicit line such as `No solution` is accepted even if it matches no `--read` template.
        if self._has_templates and (none_line := next(filter(self._says_none, words[:100]), None)):
            self._require_no_failure([line for line in words if line != none_line], lines)
            parsed.ignored.remove(none_line)
            parsed.stated.add_yes_or_no(False)
            return
        doubt = "no solution was read in its output for a solvable instance either"
        if not any(self.samples()):
            doubt = "there is no output for a solvable instance to compare it with"
        # The output for a solvable instance shows what kind of program this is. That output must have solutions and no
        # count. It must also contain the lines that were printed here, as it would contain a banner. The earlier
        # answers of this process are not consulted, so the verdict does not depend on the order of the instances.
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
        printed = "nothing" if not lines else "no line that matches --read" if self._has_templates else "no answer"
        raise Unreadable(
            f'printed {printed} on standard output; that means "no solution" only from a program that just lists '
            f"solutions, but {doubt}",
            "no answer",
            "" if lines else "no-output",
        )

    def _no_answer(self, lines: list[str]) -> Refusal:
        question = self.query.question
        due = "neither solutions nor a count" if question.kind == "all" else f"not {question}"
        where = ", and no line matches --read" if self._has_templates else ""
        failures = [line for line in lines if may_give_up(line)]
        with_numbers = [line for line in lines if re.search(r"\d", cut_measurements(line))]
        line_to_quote = (failures or with_numbers or lines)[-1]
        return Refusal(line_to_quote, f"which is {due}{where}", may_be_noise=not failures)
