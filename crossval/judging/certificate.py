"""Establish the certified (verified correct) answer to an instance by comparing solvers, or else by brute force."""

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
    """What is certified: "solutions" for the complete set of solutions, "count" for only their number, or None."""
    count: int | None
    known: set[Solution]
    """The points that have been verified as solutions by substituting them into the equation.

    If `basis` is "solutions", this is the complete set of solutions.
    """
    reason: str
    by_search: bool = False
    """Whether a brute-force search established the solutions, because the solvers' answers did not suffice."""


def valid_solutions(instance: Instance, answer: Answer) -> set[Solution]:
    """Return the set of the points in `answer` that really are solutions of `instance`."""
    points = answer.solutions or ()
    if instance.k != 3:
        return set(filter(instance.solved_by, points))
    p, q, l, n = instance  # this unrolled test for three variables is four times faster than the general one
    return {
        point
        for point in points
        if p * point[0] + q * point[1] + l * point[2] == n and point[0] >= 0 and point[1] >= 0 and point[2] >= 0
    }


def listed_in_full(answers: Mapping[str, Answer]) -> bool:
    """Return whether `answers` includes a finished list from a built-in solver that promises to find all solutions."""
    return any(
        answer.status == "whole" and answer.solutions is not None and registry.load(name).promise == "exact"
        for name, answer in answers.items()
        if name in registry.NAMES
    )


def _whole_counts(answers: Mapping[str, Answer]) -> dict[str, int]:
    given = {name: answers[name] for name in registry.COUNTERS if name in answers}
    return {name: each.count for name, each in given.items() if each.status == "whole" and each.count is not None}


def _how_to_get_a_second_count(answers: Mapping[str, Answer]) -> str:
    """Return advice on getting a second solver to confirm a count, or "" if there is no advice.

    The advice starts with "; ", because it is appended to the message that says why the count could not be certified.
    """
    for name in registry.COUNTERS:
        if name in answers and answers[name].status == "timeout":
            return f"; {name} timed out, so a longer --timeout may give a second count"
    for name in registry.OPTIONAL_COUNTERS:
        if name in answers:
            return f"; {name} gave no second count: {answers[name].message}"
    return ""


def _decided_by_search(instance: Instance, known: set[Solution], trouble: str) -> Certificate:
    """Return a certificate from a brute-force search, as a last resort when the solvers' answers do not suffice.

    `trouble` says why they do not suffice. The certificate certifies nothing if the instance is too large to search, or
    if the search misses one of the verified solutions in `known`.
    """
    if plain_search.in_range(instance):
        searched = set(plain_search.search(instance))
        if known <= searched:
            return Certificate(
                "solutions", len(searched), searched, f"decided by plain search ({trouble})", by_search=True
            )
    return Certificate(None, None, known, trouble)


def certify(instance: Instance, answers: Mapping[str, Answer], known: set[Solution], counter: str) -> Certificate:
    """Work out the verified answer to `instance` from the solvers' `answers`, and return it as a certificate.

    For example, if the solvers found 7 distinct solutions and an independent count is also 7, the list is complete.
    `known` holds the solutions found, each checked against the equation. `counter` names the built-in solver that made
    the count.
    """
    other_counts = _whole_counts(answers)
    count = other_counts.pop(counter, None)
    if count is None:
        return _decided_by_search(instance, known, "no exact counter can handle this instance in time")

    agreeing = [name for name, other in other_counts.items() if other == count]
    # A count that is too low could match a list that is too short. An exact list or a second count rules that out.
    disputed = bool(other_counts) and not agreeing and not listed_in_full(answers)
    # An empty set of solutions is evidence only if some solver tried to list the solutions.
    looked = bool(known) or any(answer.solutions is not None for answer in answers.values())
    if count == len(known) and looked and not disputed:
        return Certificate("solutions", count, known, f"as many distinct valid solutions as {counter} counts")

    # The list is not certified, but two built-in solvers that agree can still certify the count. If the evidence is
    # lacking or conflicts, a brute-force search decides, provided that the instance is small enough.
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
