"""What `coverage`, `exceptions` and `census` print."""

from collections.abc import Iterator, Sequence

from crossval import documents
from crossval.conjecture.coverage import CoverageTable
from crossval.render.terminal.layout import table
from crossval.render.words.conjecture import census_lines, exception_lines
from crossval.render.words.numbers import equation, many, percent, point, some

TABLE_ROWS = 30
"""Up to this many solutions, `coverage` prints a row for each."""
LISTED_POINTS = 10
LISTED_EXCEPTIONS = 100


def _pattern_table(patterns: list[documents.PatternUse]) -> Iterator[str]:
    rows = [[point(use["faces"]), f"{use['covers']:,}", f"{use['alone']:,}"] for use in patterns if use["covers"]]
    if rows:
        yield ""
        header = ["faces of s1, s2, s3", "interior solutions covered", "by no other pattern"]
        yield from table([header, *rows], right=[1, 2])


def _solution_table(found: CoverageTable) -> Iterator[str]:
    rows = [[point(entry.solution), entry.status, entry.witnesses] for entry in found.entries()]
    yield ""
    yield from table([["solution", "", "witnesses"], *rows], right=[2])


def rounds(reuse: documents.Rounds) -> Iterator[str]:
    growth = " -> ".join(map(str, reuse["reached"]))
    yield f"With reuse, the set grows for {many(reuse['rounds'], 'round')}: {growth}"
    yield f"Never reached: {some(reuse['never_reached'], LISTED_POINTS) or 'none'}"


def smallest_cover(cover: documents.SmallestCover) -> Iterator[str]:
    proof = "proved optimal" if cover["optimal"] else f"NOT proved optimal; at least {cover['lower_bound']}"
    yield f"Smallest cover of the interior: {many(cover['size'], 'boundary solution')}, {proof}"
    yield some(cover["solutions"], 40) or "(no interior solution has a witness)"


def coverage(found: CoverageTable, summary: documents.CoverageSummary) -> Iterator[str]:
    uncovered = found.count - found.covered
    yield f"{equation(found.instance)}, {found.reading} reading"
    yield f"{many(found.count, 'solution')}: {found.covered:,} covered, {uncovered:,} uncovered"
    yield f"Boundary: {many(summary['boundary'], 'solution')}; faces 1, 2, 3 hold {some(found.face_sizes, 3)}"
    yield f"Witnesses: {summary['total_witnesses']:,} ordered triples in all"
    if uncovered:
        (rows,) = (~found.is_covered).nonzero()
        first_few = found.solutions[rows[:LISTED_POINTS]].tolist()
        yield f"Uncovered: {some(first_few, LISTED_POINTS, total=uncovered)}"
    yield f"Indispensable to the interior: {some(summary['indispensable'], LISTED_POINTS) or 'none'}"
    yield from _pattern_table(summary["patterns"])
    if 0 < found.count <= TABLE_ROWS:
        yield from _solution_table(found)
    if "reuse" in summary:
        yield from ["", *rounds(summary["reuse"])]
    if "smallest_cover" in summary:
        yield from ["", *smallest_cover(summary["smallest_cover"])]
    if "explanation" in summary:
        yield from ["", *explanation(summary["explanation"])]


def explanation(found: documents.Explanation) -> Iterator[str]:
    if found["boundary"]:
        state = "on the boundary"
    elif found["covered"]:
        state = "covered"
    else:
        state = "uncovered"
    if found["instance"]:  # an explanation of release 0.3.0 or before has none
        yield f"{equation(found['instance'])}, {found['reading']} reading"
    yield f"{point(found['solution'])} is {state}: it has {many(found['witnesses'], 'witness')} as ordered triples."
    if found["sums"]:
        yield f"Here are {len(found['sums'])}, without mirror images and trivial ones:"
    elif found["witnesses"] and found["boundary"]:
        yield "The trivial ones, t - s + s, are not written out."
    for line in [*found["sums"], *found["reasons"]]:
        yield f"  {line}"
    if found["repair"]:
        s1, s2, s3 = map(point, found["repair"])
        yield "The repaired conjecture takes s_i from line i, which may leave the triangle:"
        yield f"  {s1} - {s2} + {s3} = {point(found['solution'])}"


def exceptions(found: documents.Exceptions) -> Iterator[str]:
    yield f"{equation([*found['coefficients'], 'n'])}, {found['reading']} reading"
    yield from exception_lines(found)
    early = found["exceptions"] if found["finite"] else found["below_threshold"]
    if early:
        title = "Exceptions" if found["finite"] else f"Exceptions below {found['threshold']}"
        yield f"{title}: {some(early, LISTED_EXCEPTIONS)}"
        if len(early) > LISTED_EXCEPTIONS:
            yield "--json lists them all."


def _instance_or_dash(instance: Sequence[int] | None) -> str:
    return point(instance) if instance else "-"


def census(found: documents.Census) -> Iterator[str]:
    yield from census_lines(found)
    yield ""
    rate = "large n failing" if found["max_n"] is None else "failing"
    rows: list[list[object]] = [["class", "triples", rate, "least", "last"]]
    for name, totals in found["classes"].items():
        least = _instance_or_dash(totals["least_counterexample"])
        last = _instance_or_dash(totals["last_exception"])
        rows.append([name, totals["triples"], percent(*totals["failure_rate"]), least, last])
    yield from table(rows, right=[1, 2])
