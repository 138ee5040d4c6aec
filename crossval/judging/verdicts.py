"""Judge one answer against a certificate, and turn verdicts into an exit code."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, get_args

from crossval.documents import ResultDocument, Verdict
from crossval.judging.certificate import Certificate, valid_solutions
from crossval.limits import MAX_JUDGED
from solvers.instance import Instance, Solution
from solvers.interface import Answer

__all__ = ["EXHAUSTED", "FINDINGS", "VERDICTS", "Result", "breaks_promise", "exit_code", "judge"]

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
FINDINGS: tuple[Verdict, ...] = ("error", "timeout", "out-of-memory", "invalid", "duplicate", "missing", "wrong-count")
EXHAUSTED: tuple[Verdict, ...] = ("timeout", "out-of-memory")
"""Slow is not wrong."""


def breaks_promise(verdict: str, promise: str) -> bool:
    return verdict in FINDINGS and verdict not in EXHAUSTED and (verdict, promise) != ("missing", "sound")


def exit_code(verdicts: Iterable[tuple[str, str]], complete: bool, strict: bool) -> int:
    """From (verdict, promise) pairs. `complete`: all was certified, and each of the user's solvers was judged."""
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
    checked: Literal["list", "count"] | None = None
    """What the verdict rests on. None for an answer that was not held against the truth."""

    @property
    def broken(self) -> bool:
        return breaks_promise(self.verdict, self.promise)

    def to_json(self, most: int | None = None) -> ResultDocument:
        """With `most`, the lists are cut to that length; the totals say what they held."""
        return {
            "verdict": self.verdict,
            "promise": self.promise,
            "count": self.count,
            "missing": list(map(list, self.missing[:most])),
            "invalid": list(map(list, self.invalid[:most])),
            "duplicates": list(map(list, self.duplicates[:most])),
            "totals": {"missing": len(self.missing), "invalid": len(self.invalid), "duplicates": len(self.duplicates)},
            "message": self.message,
            "seconds": round(self.seconds, 6),
            "checked": self.checked,
        }


def judge(
    instance: Instance,
    promise: str,
    answer: Answer,
    certificate: Certificate,
    seconds: float = 0.0,
    valid: set[Solution] | None = None,
) -> Result:
    """`valid` saves computing `valid_solutions` again. Only a whole answer to a certified instance agrees."""
    if answer.status != "whole" and answer.status != "partial":
        return Result(answer.status, promise, message=answer.message, seconds=seconds)
    whole, listed, message = answer.status == "whole", answer.solutions, answer.message
    valid = valid_solutions(instance, answer) if valid is None else valid
    invalid = duplicates = missing = []
    if listed is not None and len(valid) != len(listed):
        times = Counter(listed)
        invalid = sorted(times.keys() - valid)
        duplicates = sorted(t for t in valid if times[t] > 1)
    if listed is not None and whole:
        missing = sorted(certificate.known - valid)

    # Without a certificate, the valid triples at hand still bound the count from below.
    at_least = len(certificate.known) if certificate.count is None else certificate.count
    claims = [c for c in (answer.count, None if listed is None else len(listed)) if c is not None]
    verdict: Verdict
    if invalid:
        verdict = "invalid"
    elif duplicates:
        verdict = "duplicate"
    elif not whole and len(valid) > MAX_JUDGED:
        verdict, message = "skipped", f"more than {MAX_JUDGED:,} solutions, so only counts are compared"
    elif not whole or not claims:
        verdict = "unverified"
    elif len(set(claims)) > 1 and promise == "sound":
        verdict, message = "wrong-count", "its count is not the length of its list"
    elif missing or (0 <= claims[-1] < at_least and (listed is not None or promise == "sound")):
        verdict = "missing"
    elif any(c < at_least or (certificate.count is not None and c != at_least) for c in claims):
        verdict = "wrong-count"
    elif certificate.basis is None:
        verdict, message = "unverified", certificate.reason
    else:
        verdict = "agree"
    count = claims[0] if claims else None
    result = Result(verdict, promise, count, tuple(missing), tuple(invalid), tuple(duplicates), message, seconds)
    return (
        result
        if verdict in ("skipped", "unverified")
        else replace(result, checked="count" if listed is None else "list")
    )
