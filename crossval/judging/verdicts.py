"""Judge one answer against a certificate, and turn verdicts into an exit code."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast, get_args

from crossval.answers.statements import TriedError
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
"""The solver exceeded its time or its memory. Slow is not wrong."""
WRONG: tuple[Verdict, ...] = ("invalid", "duplicate", "missing", "wrong-count", "wrong-answer")
"""An answer was read, and differs from the truth."""
FINDINGS: tuple[Verdict, ...] = ("error", *EXHAUSTED, *WRONG)
"""The verdicts that a run reports with a case."""


def breaks_promise(verdict: str, promise: str) -> bool:
    if verdict == "missing":
        return promise != "sound"
    return verdict == "error" or verdict in WRONG


def exit_code(verdicts: Iterable[tuple[str, str]], complete: bool, strict: bool) -> int:
    """1 for a broken promise, 3 for a check that is not complete, and else 0.

    From (verdict, promise) pairs. `complete`: all was certified, and each of the user's solvers was judged.
    """
    pairs = set(verdicts)
    if any(breaks_promise(verdict, "exact" if strict else promise) for verdict, promise in pairs):
        return 1
    if not complete or any(verdict in (*EXHAUSTED, "unverified") for verdict, _ in pairs):
        return 3
    return 0


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    promise: str
    count: int | None = None
    """The count that the solver gave, or else the length of its list."""
    missing: tuple[Solution, ...] = ()
    invalid: tuple[Solution, ...] = ()
    duplicates: tuple[Solution, ...] = ()
    message: str = ""
    seconds: float = 0.0
    checked: Checked | None = None
    """What the verdict rests on. None for an answer that was not held against the truth."""
    answer: str = ""
    """What it said to a question other than `all`, in words."""
    warning: str = ""
    cause: Cause = ""
    ignored: str = ""
    sentinel: str = ""
    signature: str = ""
    needs_sample: bool = False
    alone: Alone | None = None
    """For a failure through PuLP, what the engine did by itself."""

    @property
    def broken(self) -> bool:
        return breaks_promise(self.verdict, self.promise)

    @property
    def returned_none(self) -> bool:
        """Whether it keeps its promise to be sound only by giving no solution at all, which checks nothing."""
        return self.promise == "sound" and self.verdict == "missing" and self.count == 0

    def to_json(self, most: int | None = None) -> ResultDocument:
        """With `most`, the lists are cut to that length; the totals say what they held."""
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
    """The points of an answer, held against the equation and the certificate."""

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
    """None unless the count can be shown to be wrong."""
    if modulo is None:
        # Without a certificate, the valid solutions at hand still bound the count from below.
        too_few = claimed < len(certificate.known)
        differs = certificate.count is not None and claimed != certificate.count
        return Ruling("wrong-count") if too_few or differs else None
    if certificate.count is None or claimed == (due := certificate.count % modulo):
        return None
    if claimed % modulo == due:
        right = "the count is right" if claimed == certificate.count else "its answer is congruent"
        return Ruling("wrong-count", f"{right} but not reduced: modulo {modulo}, {due} is due")
    return Ruling("wrong-count", f"modulo {modulo} that is {due}")


def _rule_on_all(answer: Answer, promise: str, points: _Points, certificate: Certificate, modulo: int | None) -> Ruling:
    """For a whole answer with all the solutions, their number or both, in which no point is invalid or repeated."""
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
        return Ruling("invalid", f"it uses the coin {answer.foreign_coins[0]}, which is no coefficient")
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
    """The one place where an answer gets its verdict. `valid` saves computing `valid_solutions` again."""
    needs_sample = answer.needs_sample  # a trial's explanation does not carry it
    for trial in answer.trials if isinstance(answer, TriedError) else ():
        result = judge(instance, promise, trial.answer, certificate, question=question)
        # True solutions show a cure even where the list may be incomplete.
        if result.verdict == "agree" or (trial.answer.solutions and not result.broken):
            answer = trial.explained
            break
    if answer.status != "whole" and answer.status != "partial":
        return Result(
            answer.status,
            promise,
            message=answer.message,
            seconds=seconds,
            cause=answer.cause,
            signature=answer.signature,
            needs_sample=needs_sample,
        )
    if valid is None:
        valid = valid_solutions(instance, answer)
    points = _points(answer, valid, certificate, question)
    verdict, why = _rule(instance, promise, question, answer, points, certificate)

    count = answer.count
    if count is None and answer.solutions is not None:
        count = len(answer.solutions)
    # Like reasons for a skip are counted together, so they must not carry what differs from one answer to the next.
    notes = [why] if verdict == "skipped" else [why, answer.message]
    return Result(
        verdict=verdict,
        promise=promise,
        count=count,
        missing=points.missing,
        invalid=points.invalid,
        duplicates=points.duplicates,
        message="; ".join(note for note in notes if note),
        seconds=seconds,
        checked=_checked(verdict, question, answer),
        answer="" if question.kind == "all" else in_words(answer),
        warning=answer.warning,
        cause=answer.cause,
        ignored=answer.ignored,
        sentinel=answer.sentinel,
        needs_sample=needs_sample,
    )
