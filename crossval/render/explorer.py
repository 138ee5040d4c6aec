"""Build the data for the explorer, an interactive HTML page that shows which triples give which solutions."""

from collections.abc import Iterable, Sequence

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.fixed_weights import with_weights
from solvers.repair.lines import Lines

MOST_SENTENCES = 30_000
"""The largest number of sentences on why solutions are uncovered that a page embeds for one rule or reading.

That many sentences take about 4 MB. If more would be needed, the page shows the command that prints them instead.
"""


def _as_texts(values: Iterable[int]) -> list[str]:
    """Return the integers as strings, because JavaScript would round a JSON number above 2^53."""
    return [str(value) for value in values]


def _repair_data(lines: Lines) -> dict[str, object]:
    """Return the constants from which witnesses.js computes the repaired conjecture's triple for a solution.

    The script repeats the computation of `Lines.witness`.
    """
    return {
        "period": str(lines.period),
        "offset": str(lines.offset),
        "slope": str(lines.slope),
        "g": _as_texts(lines.g),
        "r": _as_texts(lines.r),
    }


def _reasons(coverage: CoverageTable) -> list[object]:
    """Return the reasons that the page gives for why a solution is uncovered.

    Each reason is either a sentence that applies to every uncovered solution, or a pair [axis, sentences]. In a pair,
    `sentences` maps the value of the solution's coordinate number `axis` to the sentence for that value.
    """
    values = [sorted(set(column.tolist())) for column in coverage.solutions[~coverage.is_covered].T]
    reasons = coverage.rule.reasons()
    if sum(len(values[reason.axis]) for reason in reasons if not isinstance(reason, str)) > MOST_SENTENCES:
        command = f"crossval coverage {' '.join(_as_texts(coverage.instance))} --solver {coverage.rule.name}"
        rest = f"No allowed triple of these points gives the solution. To see why, run: {command} --explain X,Y,Z"
        return [*(reason for reason in reasons if isinstance(reason, str)), rest]
    found: list[object] = []
    for reason in reasons:
        if isinstance(reason, str):
            found.append(reason)
        else:
            found.append([reason.axis, {str(value): reason.sentence(value) for value in values[reason.axis]}])
    return found


def _listed(coverage: CoverageTable) -> str:
    """Return all the witnesses to display as one string of integers, separated by spaces.

    Each witness takes seven integers. The first four are the indices of its result, s1, s2 and s3 in the list of
    solutions. The last three are its weights.
    """
    places = {entry.solution: place for place, entry in enumerate(coverage.entries())}
    numbers: list[int] = []
    for solution, place in places.items():
        for witness in coverage.rule.folded(solution):
            numbers += [place, *(places[point] for point in witness.points), *witness.weights]
    return " ".join(_as_texts(numbers))


def _view(coverage: CoverageTable) -> dict[str, object]:
    """Return the page's data for one rule: its title, the witness counts, and why solutions are uncovered.

    A rule that applies fixed weights to all triples of boundary solutions has too many witnesses to embed. The page
    then gets only the weights, and finds the witnesses itself. For any other rule, the witnesses are embedded.
    """
    rule = coverage.rule
    return {
        "title": rule.title,
        "counts": " ".join(_as_texts(coverage.witnesses.tolist())),
        "weights": list(map(_as_texts, rule.weights)),
        "listed": None if rule.weights else _listed(coverage),
        "reasons": _reasons(coverage),
    }


def explorer_data(coverage: CoverageTable, start: Sequence[int] = ()) -> dict[str, object]:
    """Return the JSON data that explorer.js reads. `start` is the solution to select when the page opens, if any.

    If the rule has a union reading and a strict reading, the data has a view for each. A long list of numbers is
    encoded as one string, with spaces between the numbers.
    """
    rule = coverage.rule
    shown = rule.reading or "only"
    views = {shown: _view(coverage)}
    for reading in READINGS:
        if rule.reading not in (None, reading):
            other = with_weights(coverage.instance, reading, rule.weights)
            views[reading] = _view(CoverageTable(other, coverage.solutions))
    return {
        "lines": _repair_data(Lines(coverage.instance)) if coverage.count and rule.is_the_conjecture else None,
        "instance": _as_texts(coverage.instance),
        "allows": rule.allows,
        "sampled": rule.is_sampled,
        "own_starting_points": rule.own_starting_points,
        "shown": shown,
        "start": _as_texts(start),
        "faces": coverage.face_sizes,
        "points": " ".join(_as_texts(coverage.solutions.ravel().tolist())),
        "views": views,
    }
