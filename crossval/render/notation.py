"""The paper's names and notation as the figures write them, and the parts that both pictures of a coverage share."""

import re
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from numpy.typing import NDArray

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.rule import CONJECTURED, Rule, Witness
from crossval.render.escaping import printable
from crossval.render.sheet import GREY, TIE, Mark, Sheet
from crossval.render.words.numbers import equation, many, point
from solvers.instance import Triple

COVERED = "covered interior"
MARKS = {"boundary": Mark("s", "#1c222b"), COVERED: Mark("o", "#56a7dc"), "uncovered": Mark("X", "#a82a00")}
LONGEST_NAME = 40


def name_in_figure(name: str) -> str:
    """A name that a user may have chosen, cut short and escaped. It must not share a line with mathematics."""
    return printable(name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME] + "…").replace("$", r"\$")


def typeset_equation(instance: Sequence[int | str]) -> str:
    """The equation with its letters in italics. A number of more than 24 digits loses its middle."""
    shortened = re.sub(r"(\d{10})\d{5,}(\d{10})", r"\1…\2", equation(instance))
    return re.sub("[xyzn]", r"$\g<0>$", shortened)


def combination_name(weights: Sequence[Sequence[int]], reading: str | None) -> str:
    """The name of the rule that combines boundary solutions with these weights.

    >>> combination_name([(1, -1, 1)], "faces"), combination_name([(1, 3, -2)], "union")
    ('the conjecture in the strict reading', 'the weights (1, 3, −2)')
    """
    name = "the weights " + " or ".join(map(point, weights)).replace("-", "−")
    if len(name) > LONGEST_NAME:
        name = "the given weights"
    if list(map(tuple, weights)) == [CONJECTURED]:
        name = "the conjecture"
    return f"{name} in the strict reading" if reading == "faces" else name


def rule_name(rule: Rule) -> str:
    return combination_name(rule.weights, rule.reading) if rule.weights else name_in_figure(rule.title)


def coordinates(solution: Triple) -> str:
    return point(solution).replace(" ", "")


def sum_text(witness: Witness, names: Sequence[str]) -> str:
    """The witness as a sum of points with these names. A line can break only before a plus or a minus sign.

    Weights of more than six digits are written as letters.

    >>> sum_text(Witness(((0, 0, 2), (2, 2, 0), (5, 0, 0)), (1, 3, -2)), "ABC").replace(TIE, " ")
    '[A + 3·B − 2·C]/2'
    """
    if max(map(abs, witness.weights)) >= 10**6:
        return f"[$a$·{names[0]} +{TIE}$b$·{names[1]} +{TIE}$c$·{names[2]}] /($a$+$b$+$c$)"
    terms = [
        f"{'−' if weight < 0 else '+'}{TIE}{'' if abs(weight) == 1 else f'{abs(weight)}·'}{name}"
        for weight, name in zip(witness.weights, names, strict=True)
        if weight
    ]
    text, divisor = " ".join(terms).replace(TIE, "", 1).removeprefix("+"), sum(witness.weights)
    return text if divisor == 1 else f"[{text}]/{divisor}"


def rows_by_kind(coverage: CoverageTable) -> dict[str, NDArray[Any]]:
    """For each key of `MARKS`, a mask of the solutions of that kind."""
    inside = coverage.is_covered & ~coverage.on_boundary
    return {"boundary": coverage.on_boundary, COVERED: inside, "uncovered": ~coverage.is_covered}


def kind_of(coverage: CoverageTable, solution: Triple) -> str:
    """The solution's key in `MARKS`. A user's rule may start from an interior solution, even from an uncovered one."""
    return "boundary" if 0 in solution else COVERED if coverage.rule.count(solution) else "uncovered"


def spread_over(solutions: NDArray[Any], most: int) -> list[Triple]:
    """Cut the solutions into at most `most` equal runs, and take the middle one of each."""
    runs = min(most, len(solutions))
    middles = [(2 * run + 1) * len(solutions) // (2 * runs) for run in range(runs)]
    return [tuple(solutions[middle].tolist()) for middle in middles]


def title(coverage: CoverageTable) -> list[str]:
    covered = f"{coverage.covered:,} of {many(coverage.count, 'solution')} covered by {rule_name(coverage.rule)}"
    return [typeset_equation(coverage.instance), covered]


def finish(sheet: Sheet, coverage: CoverageTable, note: str) -> Figure:
    """End a picture of the coverage with its legend and its note."""
    counts = {kind: int(rows.sum()) for kind, rows in rows_by_kind(coverage).items()}
    sheet.legend({f"{kind} ({count:,})": MARKS[kind] for kind, count in counts.items()})
    if not counts[COVERED]:
        no_triple = f"No triple of {rule_name(coverage.rule)} gives an interior solution."
        note = f"{no_triple if coverage.count else 'The equation has no solution.'} {note}"
    sheet.paragraph(note.strip(), GREY)
    return sheet.finish()
