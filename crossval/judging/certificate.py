"""Establish the truth about an instance from evidence, trusting no single solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from solvers import registry
from solvers.counting import counters
from solvers.independent import plain_search
from solvers.instance import Instance, Solution
from solvers.interface import Answer

__all__ = ["LISTERS", "Certificate", "certify", "counters_for", "valid_solutions"]

LISTERS = ("residue-formula", "kernel-lattice", "cpsat")
"""Called in, in this order, when the solvers under test do not list enough."""


def counters_for(instance: Instance) -> list[str]:
    """Exact counts that share no code with each other. The first that is in range leads, so the paper's comes last."""
    return sorted(counters(instance), key=registry.OF_THE_PAPER.__contains__)


@dataclass(frozen=True)
class Certificate:
    basis: Literal["solutions", "count"] | None
    """What is certified: the whole set, its size alone, or nothing."""
    count: int | None
    known: set[Solution]
    """Points that were put into the equation and hold; all of them, if the basis is "solutions"."""
    reason: str


def valid_solutions(instance: Instance, answer: Answer) -> set[Solution]:
    if len(instance) != 4:
        return set(filter(instance.solved_by, answer.solutions or ()))
    p, q, l, n = instance  # spelled out, which is four times faster
    return {
        t for t in answer.solutions or () if p * t[0] + q * t[1] + l * t[2] == n and t[0] >= 0 <= t[1] and t[2] >= 0
    }


def _whole_count(answer: Answer | None) -> int | None:
    return answer.count if answer is not None and answer.status == "whole" else None


def certify(instance: Instance, answers: Mapping[str, Answer], known: set[Solution], counter: str) -> Certificate:
    """`known` holds the valid solutions of all `answers`, whoever found them. `counter` is the leading count."""
    count = _whole_count(answers.get(counter))
    # An empty set is no evidence unless some solver looked.
    if count == len(known) and any(answer.solutions is not None for answer in answers.values()):
        return Certificate("solutions", count, known, f"as many distinct valid solutions as {counter} counts")

    listed_in_full = any(
        answer.status == "whole" and answer.solutions is not None and registry.load(name).promise == "exact"
        for name, answer in answers.items()
        if name in registry.NAMES
    )
    others = [name for name in (*counters_for(instance), "partition-sum", "residue-formula") if name != counter]
    seconds = {name: c for name in others if (c := _whole_count(answers.get(name))) is not None}
    if count is None:
        trouble = "no exact count is in range, or in time"
    elif len(known) > count or listed_in_full:
        trouble = f"conflict: {counter} counts {count}, but {len(known)} valid solutions were found"
    elif agreeing := [name for name, second in seconds.items() if second == count]:
        return Certificate("count", count, known, f"a count alone, on which {counter} and {agreeing[0]} agree")
    elif seconds:
        trouble = f"conflict: {counter} counts {count}, but " + ", ".join(f"{name} {c}" for name, c in seconds.items())
    else:
        trouble = f"only {counter} gave a count, and no solver listed the solutions in full"

    if plain_search.steps(instance) <= plain_search.MAX_STEPS and instance.n <= 10**60:
        searched: set[Solution] = set(plain_search.search(instance))
        if known <= searched:
            return Certificate("solutions", len(searched), searched, f"settled by plain search ({trouble})")
    return Certificate(None, None, known, trouble)
