"""Give a solver's answer its verdict by comparing it with the verified answer, and turn verdicts into an exit code."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import cast, get_args

from crossval.answers.statements import ErrorWithRemedies
from crossval.documents import Checked, ResultDocument, Verdict
from crossval.documents.engines import Alone
from crossval.judging.certificate import Certificate, valid_solutions
from crossval.judging.single_answers import Ruling, in_words, rule_on
from crossval.limits import MAX_JUDGED
from crossval.question import ALL, Question
from solvers.instance import Instance, Solution
from solvers.interface import Answer, Cause

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
EXHAUSTED: tuple[Verdict, ...] = ("timeout", "out-of-memory")
"""The verdicts for a solver that exceeded its time or memory limit. They do not count as wrong answers."""
WRONG: tuple[Verdict, ...] = ("invalid", "duplicate", "missing", "wrong-count", "wrong-answer")
"""The verdicts for an answer that was parsed successfully but differs from the correct answer."""
FINDINGS: tuple[Verdict, ...] = ("error", *EXHAUSTED, *WRONG)
"""The verdicts that a run reports with an example instance: errors, exceeded limits and wrong answers."""


def breaks_promise(verdict: str, promise: str) -> bool:
    if verdict == "missing":
        return promise != "sound"
    return verdict == "error" or verdict in WRONG


def exit_code(verdicts: Iterable[tuple[str, str]], complete: bool, strict: bool) -> int:
    """Return the exit code of a check: 1 if a solver failed, else 3 if the check is incomplete, and else 0.

    Each pair in `verdicts` has a verdict and the solver's guarantee: "exact" (it finds all solutions) or "sound" (it
    may miss some). With `strict`, a missed solution is always a failure. A check is incomplete if an answer is
    unverified, if a solver ran out of time or memory, or if `complete` is false.
    """
    pairs = set(verdicts)
    if any(breaks_promise(verdict, "exact" if strict else promise) for verdict, promise in pairs):
        return 1
    # `complete` is false if some instance has no certified answer, or if one of the user's solvers was never judged.
    if not complete or any(verdict in (*EXHAUSTED, "unverified") for verdict, _ in pairs):
        return 3
    return 0


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    promise: str
    count: int | None = None
    """The count that the solver gave, or else the length of its list of solutions. None if it gave neither."""
    missing: tuple[Solution, ...] = ()
    invalid: tuple[Solution, ...] = ()
    duplicates: tuple[Solution, ...] = ()
    message: str = ""
    seconds: float = 0.0
    checked: Checked | None = None
    """What crossval checked in the solver's output: a "list" of solutions, a "count", or a single "answer".

    An example of a single answer is the fewest coins that pay n. The value is None if nothing was checked, as after a
    crash.
    """
    answer: str = ""
    """The solver's answer as short text, such as "5 coins", if it was asked a question such as the fewest coins.

    The value is "" if the solver was asked for all solutions or their number.
    """
    warning: str = ""
    cause: Cause = ""
    ignored: str = ""
    sentinel: str = ""
    signature: str = ""
    needs_sample: bool = False
    alone: Alone | None = None
    """What happened when an integer programming engine was run without PuLP, after it had failed through PuLP.

    The record shows whether the engine or PuLP is at fault. The value is None unless this result is such a failure.
    """

    @property
    def broken(self) -> bool:
        return breaks_promise(self.verdict, self.promise)

    @property
    def returned_none(self) -> bool:
        """Whether a solver that is allowed to miss solutions (a "sound" solver) found none on a solvable instance.

        Such an answer is not a failure, but it gives crossval nothing to check.
        """
        return self.promise == "sound" and self.verdict == "missing" and self.count == 0

    def to_json(self, most: int | None = None) -> ResultDocument:
        """Return this result as a JSON-ready dictionary.

        If `most` is given, the lists of missing, invalid and duplicate points are each cut to that length. The key
        "totals" always gives their full lengths.
        """
        document: ResultDocument = {
            "verdict": self.verdict,
            "promise": self.promise,
            "count": self.count,
            "missing": [list(point) for point in self.missing[:most]],
            "invalid": [list(point) for point in self.invalid[:most]],
            "duplicates": [list(point) for point in self.duplicates[:most]],
            "totals": {"missing": len(self.missing), "invalid": len(self.invalid), "duplicates": len(self.duplicates)},
            "message": self.message,
            "seconds": round(self.seconds, 6),
            "checked": self.checked,
        }
        optional = ("answer", "warning", "cause", "ignored", "sentinel", "signature", "needs_sample", "alone")
        return cast(ResultDocument, document | {name: value for name in optional if (value := getattr(self, name))})


@dataclass(frozen=True)
class _Points:
    """The points of a solver's answer, split into valid, invalid and duplicate ones, and the solutions it missed."""

    valid: set[Solution]
    invalid: tuple[Solution, ...] = ()
    duplicates: tuple[Solution, ...] = ()
    missing: tuple[Solution, ...] = ()


def _points(answer: Answer, valid: set[Solution], certificate: Certificate, question: Question) -> _Points:
    if answer.solutions is None:
        return _Points(valid)
    claims_all = answer.status == "whole" and question.kind == "all"
    missing = tuple(sorted(certificate.known - valid)) if claims_all else ()
    if len(valid) == len(answer.solutions):
        return _Points(valid, missing=missing)
    times = Counter(answer.solutions)
    duplicates = sorted(point for point in valid if times[point] > 1)
    return _Points(valid, tuple(sorted(times.keys() - valid)), tuple(duplicates), missing)


def _rule_on_count(claimed: int, certificate: Certificate, modulo: int | None) -> Ruling | None:
    """Return a "wrong-count" verdict if the count `claimed` can be shown to be wrong, and None otherwise.

    If `modulo` is given, `claimed` must equal (the verified count) mod `modulo`.
    """
    if modulo is None:
        # Even without a certified count, the verified solutions give a lower bound on the count.
        too_few = claimed < len(certificate.known)
        differs = certificate.count is not None and claimed != certificate.count
        return Ruling("wrong-count") if too_few or differs else None
    if certificate.count is None or claimed == (expected := certificate.count % modulo):
        return None
    if claimed % modulo == expected:
        right = "the count is right" if claimed == certificate.count else "its answer is congruent"
        return Ruling("wrong-count", f"{right} but not reduced: modulo {modulo}, it should be {expected}")
    return Ruling("wrong-count", f"modulo {modulo}, the right answer is {expected}")


def _rule_on_all(answer: Answer, promise: str, points: _Points, certificate: Certificate, modulo: int | None) -> Ruling:
    """Return the verdict on a finished `answer` that gives all solutions, their number, or both.

    The caller has already checked that the answer has no invalid or duplicate point.
    """
    length = None if answer.solutions is None else len(answer.solutions)
    found = answer.count if length is None else length
    if found is None:
        return Ruling("unverified")
    if promise == "sound" and answer.count not in (None, found):
        return Ruling("wrong-count", "its count is not the length of its list")

    at_least = len(certificate.known) if certificate.count is None else certificate.count
    may_have_missed = length is not None or promise == "sound"
    if points.missing or (may_have_missed and 0 <= found < at_least):
        return Ruling("missing")
    if length is not None and (ruling := _rule_on_count(length, certificate, None)):
        return ruling
    if answer.count is not None and (ruling := _rule_on_count(answer.count, certificate, modulo)):
        return ruling
    if certificate.basis is None:
        return Ruling("unverified", certificate.reason)
    return Ruling("agree")


def _rule(
    instance: Instance, promise: str, question: Question, answer: Answer, points: _Points, certificate: Certificate
) -> Ruling:
    if points.invalid:
        return Ruling("invalid")
    if answer.foreign_coins:
        return Ruling("invalid", f"it uses the coin {answer.foreign_coins[0]}, which is not a coefficient")
    if points.duplicates:
        return Ruling("duplicate")
    if answer.status == "partial":
        if len(points.valid) > MAX_JUDGED:
            return Ruling("skipped", f"more than {MAX_JUDGED:,} solutions, so only counts are compared")
        return Ruling("unverified")
    if question.kind == "all":
        return _rule_on_all(answer, promise, points, certificate, question.modulo)
    return rule_on(instance, question.kind, answer, certificate)


def _checked(verdict: Verdict, question: Question, answer: Answer) -> Checked | None:
    if verdict != "agree" and verdict not in WRONG:
        return None
    if question.kind != "all":
        return "answer"
    return "count" if answer.solutions is None else "list"


def judge(
    instance: Instance,
    promise: str,
    answer: Answer,
    certificate: Certificate,
    seconds: float = 0.0,
    valid: set[Solution] | None = None,
    question: Question = ALL,
) -> Result:
    """Compare a solver's `answer` with the verified answer in `certificate`, and return the result with its verdict.

    Every answer gets its verdict from this function. `promise` is "exact" if the solver must find all solutions, and
    "sound" if it may miss some. `valid` is the set of true solutions in the answer, which the caller may pass to avoid
    computing it again.
    """
    needs_sample = answer.needs_sample  # the loop below may replace `answer` with one that lacks this flag
    for remedy in answer.remedies if isinstance(answer, ErrorWithRemedies) else ():
        result = judge(instance, promise, remedy.answer, certificate, question=question)
        # A change that yields true solutions explains the error, even if the list may be incomplete.
        if result.verdict == "agree" or (remedy.answer.solutions and not result.broken):
            answer = remedy.explained
            break
    make_result = partial(Result, promise=promise, seconds=seconds, cause=answer.cause, needs_sample=needs_sample)
    if answer.status != "whole" and answer.status != "partial":
        return make_result(verdict=answer.status, message=answer.message, signature=answer.signature)
    if valid is None:
        valid = valid_solutions(instance, answer)
    points = _points(answer, valid, certificate, question)
    verdict, why = _rule(instance, promise, question, answer, points, certificate)

    count = answer.count
    if count is None and answer.solutions is not None:
        count = len(answer.solutions)
    # Skips with equal messages are counted together, so their messages must not include details of one answer.
    notes = [why] if verdict == "skipped" else [why, answer.message]
    return make_result(
        verdict=verdict,
        count=count,
        missing=points.missing,
        invalid=points.invalid,
        duplicates=points.duplicates,
        message="; ".join(note for note in notes if note),
        checked=_checked(verdict, question, answer),
        answer="" if question.kind == "all" else in_words(answer),
        warning=answer.warning,
        ignored=answer.ignored,
        sentinel=answer.sentinel,
    )
