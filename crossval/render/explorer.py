"""Build the data for the explorer, an interactive HTML page that shows which triples give which solutions."""

from collections.abc import Iterable, Sequence

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.fixed_weights import with_weights
from solvers.repair.lines import Lines

MOST_SENTENCES = 30_000
"""The maximum number of sentences that the page embeds to explain why solutions are missed.

The limit applies to each rule for combining three solutions that the page can show. 30,000 sentences take about 4 MB.
If more would be needed, the page shows a command that prints the explanation instead.
"""


def _as_texts(values: Iterable[int]) -> list[str]:
    """Return the integers as strings, because JavaScript would round a JSON number above 2^53."""
    return [str(value) for value in values]


def _repair_data(lines: Lines) -> dict[str, object]:
    """Return the constants that the page's script needs to write an interior solution as a sum of three solutions.

    The sum comes from crossval's corrected version of the conjecture. The script, witnesses.js, computes it in the same
    way as `Lines.witness` does in Python.
    """
    return {
        "period": str(lines.period),
        "offset": str(lines.offset),
        "slope": str(lines.slope),
        "g": _as_texts(lines.g),
        "r": _as_texts(lines.r),
    }


def _reasons(coverage: CoverageTable) -> list[object]:
    """Return the page's explanations of why the rule for combining three solutions does not produce some solutions.

    An explanation that fits every missed solution is a string. An explanation that depends on one coordinate is a pair
    [axis, {value: sentence}]. For example, [0, {"3": "..."}] has the sentence for the missed solutions with x = 3.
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
    """Return the triples that the page displays, encoded as one string of integers with spaces between them.

    Each triple s1, s2, s3 has weights a, b, c, and gives the solution t = (a·s1 + b·s2 + c·s3) / (a + b + c). It is
    encoded as seven integers: the indices of t, s1, s2 and s3 in the list of solutions, and then a, b and c.
    """
    places = {entry.solution: place for place, entry in enumerate(coverage.entries())}
    numbers: list[int] = []
    for solution, place in places.items():
        for witness in coverage.rule.folded(solution):
            numbers += [place, *(places[point] for point in witness.points), *witness.weights]
    return " ".join(_as_texts(numbers))


def _view(coverage: CoverageTable) -> dict[str, object]:
    """Return the page's data for one rule that combines three solutions into a new one.

    The data has the rule's title, the number of triples that give each solution, and the reasons why some solutions are
    missed.
    """
    rule = coverage.rule
    return {
        "title": rule.title,
        "counts": " ".join(_as_texts(coverage.witnesses.tolist())),
        "weights": list(map(_as_texts, rule.weights)),
        # A rule with fixed weights, such as s1 − s2 + s3, has too many triples to list. The page's script finds them
        # itself from the weights.
        "listed": None if rule.weights else _listed(coverage),
        "reasons": _reasons(coverage),
    }


def explorer_data(coverage: CoverageTable, start: Sequence[int] = ()) -> dict[str, object]:
    """Return the JSON data for the interactive page that shows which triples give which solutions.

    The script explorer.js reads the data. `start` is the solution to select when the page opens, if any.
    """
    rule = coverage.rule
    shown = rule.reading or "only"
    views = {shown: _view(coverage)}
    # Some rules have two versions, the union reading and the strict reading. The data has both, so that the page can
    # switch between them.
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
        # A long list of numbers is encoded as one string, such as "0 2 1".
        "points": " ".join(_as_texts(coverage.solutions.ravel().tolist())),
        "views": views,
    }
