"""What is said of the conjecture for every n, and of a census."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from crossval.render.words.numbers import many, percent, some

if TYPE_CHECKING:
    from crossval.documents import Census, Exceptions, Rechecked


def _finite_lines(exceptions: Sequence[int], bound: int) -> list[str]:
    if exceptions:
        count = many(len(exceptions), "value")
        verdict = f"The conjecture fails for exactly {count} of n, from {exceptions[0]} to {exceptions[-1]}."
    else:
        verdict = "The conjecture holds for every n."
    if bound == 0:
        return [verdict, "Proved: once any common factor is divided out, one coefficient is 1."]
    return [verdict, f"It is proved to hold for every n > {bound}; each n up to there was decided."]


def exception_lines(found: Exceptions) -> list[str]:
    """The verdict for all n, and what makes it a proof."""
    if found["exceptions"] is not None:
        return _finite_lines(found["exceptions"], found["bound"])
    return [
        f"The conjecture fails for infinitely many n, first for n = {found['first']}.",
        f"From n = {found['threshold']} on, it fails exactly when n modulo {found['period']} is one of "
        f"{some(found['residues'], 40)}.",
        f"That pattern is proved for every n > {found['bound']}; each n up to there was decided.",
    ]


def _census_result(census: Census) -> str:
    scope = f"{census['triples']:,} triples p < q < l ≤ {census['max_coefficient']} with gcd 1"
    if census["max_n"] is not None:
        return (
            f"Over the {scope} and 0 ≤ n ≤ {census['max_n']}, the conjecture fails on {census['failures']:,} "
            f"of {census['instances']:,} instances ({percent(*census['failure_rate'])})."
        )
    never = census["never_failing"]
    finitely_often = census["finite"] - never
    infinitely_often = census["triples"] - census["finite"]
    return (
        f"Of the {scope}, the conjecture holds for every n on {never:,}, fails for "
        f"finitely many n on {finitely_often:,}, and for infinitely many on {infinitely_often:,}."
    )


def _recheck_result(check: Rechecked) -> str:
    text = (
        f"{check['verdicts']} verdicts ({check['failing']} of them failures, seed {check['seed']}) were "
        f"re-checked by CP-SAT and the literal search: {len(check['disagreements'])} disagree."
    )
    if check["disagreements"]:
        text += f" DO NOT RELY ON THIS CENSUS: see {some(check['disagreements'], 3)}."
    if check["unsettled"]:
        text += f" {len(check['unsettled'])} more could not be re-checked."
    return text


def census_lines(census: Census) -> list[str]:
    """What the census found, and how its sample fared."""
    return [_census_result(census), _recheck_result(census["rechecked"])]
