"""The row types of the store's tables, and conversions between rows and the instances and results that they record."""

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
"""The maximum number of missing points that the store keeps for one wrong answer.

The same limit applies separately to the invalid points and to the duplicated points.
"""
JOINED = "results JOIN instances USING (number)"
"""The SQL table expression that joins each result to its instance."""
LENGTH_DIGITS = 4
"""The number of digits in the length prefix that `sort_text` puts before a number, so that it sorts as text.

For example, 987 becomes "0003987".
"""
STORED_FAULT = "coalesce(json_extract(detail, '$.alone.fault'), '')"
"""The SQL expression for who is to blame when an ILP engine fails through PuLP: 'engine', 'pulp' or 'untried'.

crossval decides that by running the engine again without PuLP. The value is '' for a result that has no such record.
"""
STORED_SIGNATURE = "coalesce(json_extract(detail, '$.signature'), '')"
"""The SQL expression for an error's signature, such as the exception's type and source line.

Errors with the same signature are reported together, as one failure. The value is '' for a result that has no
signature.
"""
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
    """The full record of the result as JSON text. It is None if the verdict is "agree" with no message or warning."""
    checked: str | None


class Rows(NamedTuple):
    instance: InstanceRow
    results: list[ResultRow]


def marks(values: Sized) -> str:
    """Return one SQL placeholder for each element of `values`, separated by commas, such as "?, ?, ?"."""
    return ", ".join(["?"] * len(values))


def _text_of(value: int | None) -> str | None:
    return None if value is None else str(value)


def integer_of(text: str | None) -> int | None:
    return None if text is None else int(text)


def instance_of(row: sqlite3.Row) -> Instance:
    coefficients = [int(text) for text in json.loads(row["coefficients"])]
    return Instance(*coefficients, int(row["n"]))


def _equation(instance: Instance) -> tuple[str, str | None, str | None, str | None, str]:
    """Return the values of the store's columns `coefficients`, `p`, `q`, `l` and `n` for `instance`.

    All values are text. `p`, `q` and `l` are None unless the instance has three variables.
    """
    texts = [str(coefficient) for coefficient in instance.coefficients]
    listed = '["' + '","'.join(texts) + '"]'  # faster than json.dumps, for inputs with millions of rows
    p, q, l = texts if instance.k == 3 else (None, None, None)
    return listed, p, q, l, str(instance.n)


def _band(instance: Instance) -> int:
    """Return the index of the range in `BANDS`, such as "1/2 to 1", that contains n / (product of the coefficients)."""
    product = prod(instance.coefficients)
    return len([edge for edge in BAND_EDGES if instance.n * edge.denominator >= edge.numerator * product])


def sort_text(number: int) -> str:
    """Return text for the nonnegative integer `number` whose alphabetical order matches numerical order.

    The text is the number of digits, padded with zeros, followed by the digits.

    >>> sort_text(9), sort_text(84)
    ('00019', '000284')
    """
    digits = str(number)
    return str(len(digits)).zfill(LENGTH_DIGITS) + digits


def sortable(instance: Instance) -> str:
    """Return a text key by which SQL can sort instances from small to large.

    The order is that of `size`: by n, then by the sum of the coefficients, then by the coefficients.
    """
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
    """Return `rows` plus a "skipped" result, with the message `why`, for each of `solvers` that has no result yet."""
    judged = {result.solver for result in rows.results}
    skips = [
        _result_row(rows.instance.number, solver.name, Result("skipped", solver.promise, message=why))
        for solver in solvers
        if solver.name not in judged
    ]
    return Rows(rows.instance, rows.results + skips)


def kinds_of_failure(rows: Rows) -> set[tuple[str, str, str]]:
    """Return a tuple (solver name, verdict, error signature) for each failure among one instance's results.

    The signature tells the errors of a user's solver apart, for example by the exception's type and source line. It is
    "" for other failures.
    """
    failures = [result for result in rows.results if result.verdict in FINDINGS]
    return {(each.solver, each.verdict, json.loads(each.detail or "{}").get("signature", "")) for each in failures}
