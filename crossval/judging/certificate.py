"""Establish the truth about an instance from evidence, trusting no single solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from solvers import registry
from solvers.independent import plain_search
from solvers.instance import Instance, Solution
from solvers.interface import Answer

__all__ = ["COUNTER", "LISTERS", "SECOND_COUNTERS", "Certificate", "certify", "valid_triples"]

COUNTER = "floor-sum"
LISTERS = ("residue-formula", "cpsat")
"""Called in, in this order, when the solvers under test do not list enough."""
SECOND_COUNTERS = ("generating-function", "partition-sum", "residue-formula")
"""Exact counts that share no code with `COUNTER`."""


@dataclass(frozen=True)
class Certificate:
    basis: Literal["solutions", "count"] | None
    """What is certified: the whole set, its size alone, or nothing."""
    count: int | None
    known: set[Solution]
    """Solutions that were put into the equation and hold; all of them, if the basis is "solutions"."""
    reason: str


def valid_triples(instance: Instance, answer: Answer) -> set[Solution]:
    p, q, l, n = instance
    return {
        t for t in answer.solutions or () if p * t[0] + q * t[1] + l * t[2] == n and t[0] >= 0 <= t[1] and t[2] >= 0
    }


def _whole_count(answer: Answer | None) -> int | None:
    return answer.count if answer is not None and answer.status == "whole" else None


def certify(instance: Instance, answers: Mapping[str, Answer], known: set[Solution]) -> Certificate:
    """`known` holds the valid triples of all `answers` together; who found them does not matter."""
    count = _whole_count(answers.get(COUNTER))
    # An empty set is no evidence unless some solver looked.
    if count == len(known) and any(answer.solutions is not None for answer in answers.values()):
        return Certificate("solutions", count, known, "as many distinct valid triples as floor-sum counts")

    listed_in_full = any(
        answer.status == "whole" and answer.solutions is not None and registry.load(name).promise == "exact"
        for name, answer in answers.items()
        if name in registry.NAMES
    )
    seconds = {name: c for name in SECOND_COUNTERS if (c := _whole_count(answers.get(name))) is not None}
    if count is None:
        trouble = "floor-sum gave no count"
    elif len(known) > count or listed_in_full:
        trouble = f"conflict: floor-sum counts {count}, but {len(known)} valid triples were found"
    elif agreeing := [name for name, second in seconds.items() if second == count]:
        return Certificate("count", count, known, f"a count alone, on which floor-sum and {agreeing[0]} agree")
    elif seconds:
        others = ", ".join(f"{name} {second}" for name, second in seconds.items())
        trouble = f"conflict: floor-sum counts {count}, but {others}"
    else:
        trouble = "only floor-sum gave a count, and no solver listed the solutions in full"

    if plain_search.steps(instance) <= plain_search.MAX_STEPS and instance.n <= 10**60:
        searched: set[Solution] = set(plain_search.search(instance))
        if known <= searched:
            return Certificate("solutions", len(searched), searched, f"settled by plain search ({trouble})")
    return Certificate(None, None, known, trouble)
