"""The rows that the store keeps, and the way between them and instances and examinations."""

import json
import sqlite3
from collections.abc import Sequence, Sized
from fractions import Fraction
from math import prod
from typing import NamedTuple

from crossval.campaign.generation.plan import Case
from crossval.judging.examination import Examination
from crossval.judging.verdicts import FINDINGS, Result
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance, size

KEPT_POINTS = 10
"""Of the missing, the invalid and the repeated points of one answer."""
JOINED = "results JOIN instances USING (number)"
"""SQL for each result beside its instance."""
LENGTH_DIGITS = 4
"""The digits in which `sort_text` writes a number's length."""
STORED_FAULT = "coalesce(json_extract(detail, '$.alone.fault'), '')"
"""SQL for what the trial of an engine alone found of a result. It is empty where there was no trial."""
STORED_SIGNATURE = "coalesce(json_extract(detail, '$.signature'), '')"
"""SQL for what parts an error of a user's solver from its others. It is empty for any other result."""
BANDS = ("< 1/100", "1/100 to 1/10", "1/10 to 1/2", "1/2 to 1", "1 to 2", "2 to 3", "≥ 3")
BAND_EDGES = (Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), 1, 2, 3)


class InstanceRow(NamedTuple):
    number: int
    coefficients: str
    p: str | None
    q: str | None
    l: str | None
    n: str
    largest: str
    family: str
    label: str
    size: str
    band: int
    basis: str | None
    count: str | None  # type: ignore[assignment]  # the column's name hides a method of tuples
    reason: str | None


class ResultRow(NamedTuple):
    number: int
    solver: str
    verdict: str
    seconds: float
    detail: str | None
    """The result's document. None for an agreement of which there is nothing more to say."""
    checked: str | None


class Rows(NamedTuple):
    instance: InstanceRow
    results: list[ResultRow]


def marks(values: Sized) -> str:
    """A placeholder for each value."""
    return ", ".join(["?"] * len(values))


def _text_of(value: int | None) -> str | None:
    return None if value is None else str(value)


def integer_of(text: str | None) -> int | None:
    return None if text is None else int(text)


def instance_of(row: sqlite3.Row) -> Instance:
    coefficients = [int(text) for text in json.loads(row["coefficients"])]
    return Instance(*coefficients, int(row["n"]))


def _equation(instance: Instance) -> tuple[str, str | None, str | None, str | None, str]:
    """The columns `coefficients`, `p`, `q`, `l` and `n`."""
    texts = [str(coefficient) for coefficient in instance.coefficients]
    listed = '["' + '","'.join(texts) + '"]'  # by hand, since an input may have millions of rows
    p, q, l = texts if instance.k == 3 else (None, None, None)
    return listed, p, q, l, str(instance.n)


def _band(instance: Instance) -> int:
    """The place in `BANDS` of n over the product of the coefficients."""
    product = prod(instance.coefficients)
    return len([edge for edge in BAND_EDGES if instance.n * edge.denominator >= edge.numerator * product])


def sort_text(number: int) -> str:
    """Text that sorts as the number does: its digits, after their count.

    >>> sort_text(9), sort_text(84)
    ('00019', '000284')
    """
    digits = str(number)
    return str(len(digits)).zfill(LENGTH_DIGITS) + digits


def sortable(instance: Instance) -> str:
    """Text that sorts as the instance's `size` does."""
    return "".join(map(sort_text, size(instance)))


def input_row(case: Case) -> tuple[object, ...]:
    return case.number, *_equation(case.instance), case.label, _text_of(case.expected)


def _result_row(number: int, solver: str, result: Result) -> ResultRow:
    detail = None
    if result.verdict != "agree" or result.message or result.warning:
        detail = json.dumps(result.to_json(KEPT_POINTS), separators=(",", ":"))
    return ResultRow(number, solver, result.verdict, result.seconds, detail, result.checked)


def rows_of(case: Case, examination: Examination) -> Rows:
    certificate = examination.certificate
    has_usual_reason = certificate.basis == "solutions" and not certificate.by_search
    instance = InstanceRow(
        case.number,
        *_equation(case.instance),
        largest=str(max(case.instance.coefficients)),
        family=case.family,
        label=case.label,
        size=sortable(case.instance),
        band=_band(case.instance),
        basis=certificate.basis,
        count=_text_of(certificate.count),
        reason=None if has_usual_reason else certificate.reason,
    )
    return Rows(instance, [_result_row(case.number, name, result) for name, result in examination.results.items()])


def with_skips(rows: Rows, solvers: Sequence[SolverSpec], why: str) -> Rows:
    """The rows, and a skip for each of these solvers that has no result in them."""
    judged = {result.solver for result in rows.results}
    skips = [
        _result_row(rows.instance.number, solver.name, Result("skipped", solver.promise, message=why))
        for solver in solvers
        if solver.name not in judged
    ]
    return Rows(rows.instance, rows.results + skips)


def kinds_of_failure(rows: Rows) -> set[tuple[str, str, str]]:
    """The solver, the verdict and the signature of each failure."""
    failures = [result for result in rows.results if result.verdict in FINDINGS]
    return {(each.solver, each.verdict, json.loads(each.detail or "{}").get("signature", "")) for each in failures}
