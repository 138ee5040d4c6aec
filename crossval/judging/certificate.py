"""Establish the truth about an instance from evidence, trusting no single solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from solvers import registry
from solvers.independent import plain_search
from solvers.instance import Instance, Solution
from solvers.interface import Answer


@dataclass(frozen=True)
class Certificate:
    basis: Literal["solutions", "count"] | None
    """What is certified: the whole set, its size alone, or nothing."""
    count: int | None
    known: set[Solution]
    """Points that were put into the equation and hold; all of them, if the basis is "solutions"."""
    reason: str
    by_search: bool = False
    """The other evidence did not suffice, and a plain search decided."""


def valid_solutions(instance: Instance, answer: Answer) -> set[Solution]:
    """The answer's points that solve the equation."""
    points = answer.solutions or ()
    if instance.k != 3:
        return set(filter(instance.solved_by, points))
    p, q, l, n = instance  # spelled out, which is four times faster, for the campaign benchmarks
    return {
        point
        for point in points
        if p * point[0] + q * point[1] + l * point[2] == n and point[0] >= 0 and point[1] >= 0 and point[2] >= 0
    }


def listed_in_full(answers: Mapping[str, Answer]) -> bool:
    """Whether a built-in solver that promises every solution has given its whole list."""
    return any(
        answer.status == "whole" and answer.solutions is not None and registry.load(name).promise == "exact"
        for name, answer in answers.items()
        if name in registry.NAMES
    )


def _whole_counts(answers: Mapping[str, Answer]) -> dict[str, int]:
    given = {name: answers[name] for name in registry.COUNTERS if name in answers}
    return {name: each.count for name, each in given.items() if each.status == "whole" and each.count is not None}


def _how_to_get_a_second_count(answers: Mapping[str, Answer]) -> str:
    """Advice to add to the reason; empty if no way is known."""
    for name in registry.COUNTERS:
        if name in answers and answers[name].status == "timeout":
            return f"; {name} timed out, so a longer --timeout may give a second count"
    for name in registry.OPTIONAL_COUNTERS:
        if name in answers:
            return f"; {name} gave no second count: {answers[name].message}"
    return ""


def _decided_by_search(instance: Instance, known: set[Solution], trouble: str) -> Certificate:
    """The last resort: a certificate from nested loops if they are in range, and else none."""
    if plain_search.in_range(instance):
        searched = set(plain_search.search(instance))
        if known <= searched:
            return Certificate(
                "solutions", len(searched), searched, f"decided by plain search ({trouble})", by_search=True
            )
    return Certificate(None, None, known, trouble)


def certify(instance: Instance, answers: Mapping[str, Answer], known: set[Solution], counter: str) -> Certificate:
    """What the answers prove about the instance.

    `known` holds the valid solutions, whoever found them. `counter` names the reference count.
    """
    other_counts = _whole_counts(answers)
    count = other_counts.pop(counter, None)
    if count is None:
        return _decided_by_search(instance, known, "no exact count is in range, or in time")

    agreeing = [name for name, other in other_counts.items() if other == count]
    # A count that is too low could match a list that is too short. An exact list or a second count rules that out.
    disputed = bool(other_counts) and not agreeing and not listed_in_full(answers)
    # An empty set is no evidence unless some solver looked.
    looked = bool(known) or any(answer.solutions is not None for answer in answers.values())
    if count == len(known) and looked and not disputed:
        return Certificate("solutions", count, known, f"as many distinct valid solutions as {counter} counts")

    if len(known) > count or listed_in_full(answers):
        trouble = f"conflict: {counter} counts {count}, but {len(known)} valid solutions were found"
    elif agreeing:
        return Certificate("count", count, known, f"a count alone, on which {counter} and {agreeing[0]} agree")
    elif other_counts:
        dissent = ", ".join(f"{name} {other}" for name, other in other_counts.items())
        trouble = f"conflict: {counter} counts {count}, but {dissent}"
    else:
        trouble = f"only {counter} gave a count, and no solver listed the solutions in full"
        trouble += _how_to_get_a_second_count(answers)
    return _decided_by_search(instance, known, trouble)
