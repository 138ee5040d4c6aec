"""The data behind the coverage explorer."""

from collections.abc import Iterable, Sequence

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.fixed_weights import with_weights
from solvers.repair.lines import Lines

MOST_SENTENCES = 30_000
"""On why solutions are uncovered, in one reading. That is about 4 MB; beyond it, the page names the command."""


def _as_texts(values: Iterable[int]) -> list[str]:
    """The values as strings, since JavaScript would round a JSON number above 2^53."""
    return [str(value) for value in values]


def _repair_data(lines: Lines) -> dict[str, object]:
    """What witnesses.js needs in order to repeat `Lines.witness`."""
    return {
        "period": str(lines.period),
        "offset": str(lines.offset),
        "slope": str(lines.slope),
        "g": _as_texts(lines.g),
        "r": _as_texts(lines.r),
    }


def _reasons(coverage: CoverageTable) -> list[object]:
    """Each a sentence, or an axis with a sentence for each value that an uncovered solution has there."""
    values = [sorted(set(column.tolist())) for column in coverage.solutions[~coverage.is_covered].T]
    reasons = coverage.rule.reasons()
    if sum(len(values[reason.axis]) for reason in reasons if not isinstance(reason, str)) > MOST_SENTENCES:
        command = f"crossval coverage {' '.join(_as_texts(coverage.instance))} --solver {coverage.rule.name}"
        rest = f"No such triple of their points gives it. For the arithmetic: {command} --explain X,Y,Z"
        return [*(reason for reason in reasons if isinstance(reason, str)), rest]
    found: list[object] = []
    for reason in reasons:
        if isinstance(reason, str):
            found.append(reason)
        else:
            found.append([reason.axis, {str(value): reason.sentence(value) for value in values[reason.axis]}])
    return found


def _listed(coverage: CoverageTable) -> str:
    """Seven numbers for each folded witness: the places of its result, s1, s2 and s3, and its weights."""
    places = {entry.solution: place for place, entry in enumerate(coverage.entries())}
    numbers: list[int] = []
    for solution, place in places.items():
        for witness in coverage.rule.folded(solution):
            numbers += [place, *(places[point] for point in witness.points), *witness.weights]
    return " ".join(_as_texts(numbers))


def _view(coverage: CoverageTable) -> dict[str, object]:
    """One rule. All triples of a reading would be far too many for a page, so there it gets the weights instead."""
    rule = coverage.rule
    return {
        "title": rule.title,
        "counts": " ".join(_as_texts(coverage.witnesses.tolist())),
        "weights": list(map(_as_texts, rule.weights)),
        "listed": None if rule.weights else _listed(coverage),
        "reasons": _reasons(coverage),
    }


def explorer_data(coverage: CoverageTable, start: Sequence[int] = ()) -> dict[str, object]:
    """The JSON that explorer.js reads. `start` is the solution that is chosen at first, if any.

    A rule with readings has a view for each. Long lists of numbers are one text with spaces between them.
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
