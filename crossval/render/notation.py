"""Format equations, points and rule names for figures, and draw the parts that the two coverage pictures share.

A coverage picture shows which solutions of one equation a rule produces from triples of other solutions. The triangle
picture is in figure.py, and the graph picture is in graph_picture.py.
"""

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
    """Return `name`, which a user may have chosen, truncated and escaped so that Matplotlib draws it as plain text.

    Do not put the result on the same line as mathematics between dollar signs.
    """
    return printable(name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME] + "…").replace("$", r"\$")


def typeset_equation(instance: Sequence[int | str]) -> str:
    """Return the equation of `instance` as Matplotlib text, with the letters x, y, z and n in math italics.

    In a number of more than 24 digits, an ellipsis replaces all but the first ten and the last ten digits.
    """
    shortened = re.sub(r"(\d{10})\d{5,}(\d{10})", r"\1…\2", equation(instance))
    return re.sub("[xyzn]", r"$\g<0>$", shortened)


def combination_name(weights: Sequence[Sequence[int]], reading: str | None) -> str:
    """Return the name that a figure shows for a rule that forms weighted sums of three solutions.

    `weights` lists the weights that the rule allows. The paper's conjecture is the rule with the weights (1, -1, 1).
    Pass `reading="faces"` for the strict version of a rule, in which the three solutions must have x = 0, y = 0 and z =
    0 respectively.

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
    """Return the weighted sum of three points in `witness` as a formula, such as "[A + 3·B − 2·C]/2".

    `names` has the text for each of the three points.

    >>> sum_text(Witness(((0, 0, 2), (2, 2, 0), (5, 0, 0)), (1, 3, -2)), "ABC").replace(TIE, " ")
    '[A + 3·B − 2·C]/2'
    """
    # Weights of more than six digits are too long to show, so the letters a, b and c stand for them.
    if max(map(abs, witness.weights)) >= 10**6:
        return f"[$a$·{names[0]} +{TIE}$b$·{names[1]} +{TIE}$c$·{names[2]}] /($a$+$b$+$c$)"
    # `TIE` is a no-break space. It follows each sign, so that a wrapped line never ends with a sign.
    terms = [
        f"{'−' if weight < 0 else '+'}{TIE}{'' if abs(weight) == 1 else f'{abs(weight)}·'}{name}"
        for weight, name in zip(witness.weights, names, strict=True)
        if weight
    ]
    text, divisor = " ".join(terms).replace(TIE, "", 1).removeprefix("+"), sum(witness.weights)
    return text if divisor == 1 else f"[{text}]/{divisor}"


def rows_by_kind(coverage: CoverageTable) -> dict[str, NDArray[Any]]:
    """Return three Boolean masks over `coverage.solutions`, keyed by "boundary", "covered interior" and "uncovered".

    A boundary solution has a zero coordinate, and every other solution is interior. An interior solution is covered if
    the rule of `coverage` produces it from a triple of solutions, and uncovered otherwise.
    """
    inside = coverage.is_covered & ~coverage.on_boundary
    return {"boundary": coverage.on_boundary, COVERED: inside, "uncovered": ~coverage.is_covered}


def kind_of(coverage: CoverageTable, solution: Triple) -> str:
    """Classify `solution` as "boundary", "covered interior" or "uncovered", which selects its marker in a figure.

    A boundary solution has a zero coordinate. Any other solution is covered if the rule of `coverage` produces it.
    """
    # The inputs of a triple are classified here too, because a user's rule may take inputs from all three classes.
    return "boundary" if 0 in solution else COVERED if coverage.rule.count(solution) else "uncovered"


def spread_over(solutions: NDArray[Any], most: int) -> list[Triple]:
    """Return an evenly spaced sample of at most `most` rows of `solutions`.

    The rows are divided into blocks of equal length, and the middle row of each block is taken.
    """
    runs = min(most, len(solutions))
    middles = [(2 * run + 1) * len(solutions) // (2 * runs) for run in range(runs)]
    return [tuple(solutions[middle].tolist()) for middle in middles]


def title(coverage: CoverageTable) -> list[str]:
    covered = f"{coverage.covered:,} of {many(coverage.count, 'solution')} covered by {rule_name(coverage.rule)}"
    return [typeset_equation(coverage.instance), covered]


def finish(sheet: Sheet, coverage: CoverageTable, note: str) -> Figure:
    """Add the legend and the text `note` at the bottom of a picture of `coverage`, and return the finished figure."""
    counts = {kind: int(rows.sum()) for kind, rows in rows_by_kind(coverage).items()}
    sheet.legend({f"{kind} ({count:,})": MARKS[kind] for kind, count in counts.items()})
    if not counts[COVERED]:
        no_triple = f"No triple of {rule_name(coverage.rule)} gives an interior solution."
        note = f"{no_triple if coverage.count else 'The equation has no solution.'} {note}"
    sheet.paragraph(note.strip(), GREY)
    return sheet.finish()
