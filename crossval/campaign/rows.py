"""An examination, cut down to the rows that the store keeps."""

import json
from math import prod
from typing import Any, NamedTuple

from crossval.campaign.families import Case
from crossval.judging.examination import Examination
from solvers.instance import Instance, size

__all__ = ["BANDS", "KEPT_TRIPLES", "Rows", "band", "instance_columns", "rows_of"]

KEPT_TRIPLES = 10
BANDS = ("< 1/100", "1/100 to 1/10", "1/10 to 1/2", "1/2 to 1", "1 to 2", "2 to 3", "≥ 3")
_EDGES_IN_HUNDREDTHS = (1, 10, 50, 100, 200, 300)


class Rows(NamedTuple):
    instance: tuple[Any, ...]
    results: list[tuple[Any, ...]]


def band(instance: Instance) -> int:
    """Where n over the product of the coefficients falls among `BANDS`."""
    product = prod(instance.coefficients)
    return sum(100 * instance.n >= edge * product for edge in _EDGES_IN_HUNDREDTHS)


def _sortable(instance: Instance) -> str:
    """Text that sorts as `size` does: each number follows its own length."""
    return "".join(f"{len(digits):04}{digits}" for digits in map(str, size(instance)))


def instance_columns(instance: Instance) -> tuple[str | None, ...]:
    *c, n = map(str, instance)
    return '["' + '","'.join(c) + '"]', *(c if len(c) == 3 else [None] * 3), n


def rows_of(case: Case, examination: Examination) -> Rows:
    certificate = examination.certificate
    basis, count, reason = certificate.basis, certificate.count, certificate.reason
    instance = (
        case.number,
        *instance_columns(case.instance),
        str(max(case.instance.coefficients)),
        case.family,
        case.label,
        _sortable(case.instance),
        band(case.instance),
        basis,
        None if count is None else str(count),
        None if basis == "solutions" and not reason.startswith("settled") else reason,
    )
    results = []
    for name, result in examination.results.items():
        plain = result.verdict == "agree" and not result.message
        detail = None if plain else json.dumps(result.to_json(KEPT_TRIPLES), separators=(",", ":"))
        results.append((case.number, name, result.verdict, result.seconds, detail, result.checked))
    return Rows(instance, results)
