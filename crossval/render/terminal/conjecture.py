"""Produce the lines that the commands `coverage`, `shares`, `exceptions` and `census` print."""

from collections.abc import Iterator, Sequence

from crossval import documents
from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageRow, CoverageTable
from crossval.conjecture.rules.any_weights import AnyWeights
from crossval.conjecture.rules.rule import Rule
from crossval.limits import MAX_SEARCHED_RUNS
from crossval.render.terminal.layout import table
from crossval.render.words import conjecture as words
from crossval.render.words.numbers import equation, many, percent, point, some

TABLE_ROWS = 30
"""The largest number of solutions for which `coverage` prints a table with a row for each solution."""
LISTED_POINTS = 10
LISTED_EXCEPTIONS = 100


def _pattern_table(patterns: list[documents.PatternUse]) -> Iterator[str]:
    rows = [[point(use["faces"]), f"{use['covers']:,}", f"{use['alone']:,}"] for use in patterns if use["covers"]]
    if rows:
        yield ""
        header = ["faces of s1, s2, s3", "interior solutions covered", "covered only this way"]
        yield from table([header, *rows], right=[1, 2])


def rows_to_print(found: CoverageTable) -> list[CoverageRow]:
    return list(found.entries()) if found.count <= TABLE_ROWS else found.first_uncovered(LISTED_POINTS)


def _solution_table(rows: Sequence[CoverageRow], rule: Rule | None) -> Iterator[str]:
    is_sampled = rule is not None and rule.is_sampled
    heading = "a sample witness" if is_sampled else "first witness"
    cells: list[list[object]] = [["solution", "", "witnesses", heading if rule else ""]]
    for row in rows:
        first = next(rule.folded(row.solution)) if rule and row.status == "covered" else ""
        cells.append([point(row.solution), row.status, "∞" if is_sampled and row.witnesses else row.witnesses, first])
    return table(cells, right=[2])


def _title(found: documents.RuleHeading) -> str:
    """Return the heading of the output, which gives the equation and names the rule for combining three solutions."""
    return f"{equation(found['instance'])}, {found['title']}"


def rounds(reuse: documents.Rounds) -> Iterator[str]:
    growth = " -> ".join(map(str, reuse["reached"]))
    yield "Round 1 applies the rule to the boundary. Each later round combines any three solutions found so far."
    yield f"The number of solutions found grows for {many(reuse['rounds'], 'round')}: {growth}"
    yield f"Never reached: {some(reuse['never_reached'], LISTED_POINTS) or 'none'}"


def smallest_cover(cover: documents.SmallestCover, covered: str = "the covered interior solutions") -> Iterator[str]:
    proof = "proved optimal" if cover["optimal"] else f"NOT proved optimal; lower bound {cover['lower_bound']}"
    yield f"Smallest cover of {covered}: {many(cover['size'], 'solution')}, {proof}"
    yield some(cover["solutions"], 40) or "(no interior solution has a witness)"


def _witnesses(summary: documents.CoverageSummary) -> Iterator[str]:
    if summary.get("rule") == AnyWeights.name:
        yield "Witnesses: each covered solution has infinitely many under this rule, and one sample of them is kept"
        return
    in_all = (
        f"{many(summary['total_witnesses'], 'ordered triple')}, counting mirror images and those for boundary solutions"
    )
    if (different := summary.get("interior_triples")) is None:
        yield f"Witnesses: {in_all}"
    else:
        yield f"Witnesses: {many(different, 'different triple')} for interior solutions"
        yield f"  ({in_all})"


def coverage(summary: documents.CoverageSummary, rows: Sequence[CoverageRow], rule: Rule | None) -> Iterator[str]:
    """Yield the lines that the `coverage` command prints for `summary`.

    `rows` are the solutions to print, as the function `rows_to_print` selects them. `rule` supplies a sample triple for
    each covered solution in the table. With `rule=None`, the table has no triples.
    """
    count, covered = summary["count"], summary["covered"]
    yield _title(summary)
    yield f"{many(count, 'solution')}: {covered:,} covered, {count - covered:,} uncovered"
    if starting_points := summary.get("own_starting_points"):
        yield words.own_starting_points(starting_points)
    yield f"Boundary: {many(summary['boundary'], 'solution')}; faces 1, 2, 3 have {some(summary['face_sizes'], 3)}"
    yield from _witnesses(summary)
    if uncovered := [row.solution for row in rows if row.status == "uncovered"]:
        yield f"Uncovered: {some(uncovered, LISTED_POINTS, total=count - covered)}"
    if summary["indispensable"] is not None:
        yield f"Indispensable to some interior solution: {some(summary['indispensable'], LISTED_POINTS) or 'none'}"
    yield from _pattern_table(summary["patterns"] or [])
    if rows and count <= TABLE_ROWS:
        yield from ["", *_solution_table(rows, rule)]
    if "reuse" in summary:
        yield from ["", *rounds(summary["reuse"])]
    if "smallest_cover" in summary:
        targets = many(covered - summary["boundary"], "covered interior solution")
        interior = count - summary["boundary"]
        yield from ["", *smallest_cover(summary["smallest_cover"], f"the {targets}, of {interior:,}")]
    if "explanation" in summary:
        yield from ["", *explanations(summary.get("explanations") or [summary["explanation"]])]


def explanations(several: Sequence[documents.Explanation]) -> Iterator[str]:
    yield from explanation(several[0])
    for found in several[1:]:
        yield from ["", *explanation(found)]


def explanation(found: documents.Explanation) -> Iterator[str]:
    interior_state = "covered" if found["covered"] else "uncovered"
    state = "on the boundary" if found["boundary"] else interior_state
    if found["instance"]:
        yield _title(found)
    is_sampled = found["rule"] == AnyWeights.name and found["covered"]
    has = "infinitely many witnesses" if is_sampled else many(found["witnesses"], "witness")
    counted = ", counted as ordered triples" if found["witnesses"] > 1 else ""
    yield f"{point(found['solution'])} is {state}: it has {has}{counted}."
    if found["sums"] and is_sampled:
        yield "One sample:"
    elif found["sums"]:
        is_all = len(found["sums"]) == found["witnesses"]
        yield "All of them:" if is_all else f"{len(found['sums'])} of them, without mirror images and trivial ones:"
    elif found["witnesses"] and found["boundary"]:
        yield "The trivial ones, such as t - s + s, are not written out."
    for line in [*found["sums"], *found["reasons"]]:
        yield f"  {line}"
    if found["search_cut_short"]:
        yield f"The search was cut short after {MAX_SEARCHED_RUNS:,} points of a face, so it may have missed witnesses."
    if weighted := found["any_weights"]:
        yield f"Proposition 3.2 reaches it, with the weights {point(weighted['weights'])} and points of any face:"
        yield f"  {weighted['sum']}"
    elif found["rule"] and not found["covered"]:
        yield "No weights reach it from boundary solutions, so Proposition 3.2 does not reach it either."
    if found["repair"]:
        s1, s2, s3 = map(point, found["repair"])
        yield "The repaired conjecture gives it, by taking s_i from line i, where coordinates may be negative:"
        yield f"  {s1} - {s2} + {s3} = {point(found['solution'])}"


def shares(found: documents.SharesDocument) -> Iterator[str]:
    rows = found["rows"]
    solvable, solutions = sum(row["count"] > 0 for row in rows), sum(row["count"] for row in rows)
    values = f"{many(len(rows), 'value')} of n from {rows[0]['n']} to {rows[-1]['n']}"
    yield f"{equation([*found['coefficients'], 'n'])}, for {values}"
    yield f"Solvable: {solvable:,} of them, with {many(solutions, 'solution')} in all"
    cells: list[list[object]] = [["rule", "solutions covered", "n with a miss", "first", "last"]]
    for name, total in words.totals_by_rule(found).items():
        share = percent(total.covered, solutions) if solutions else "-"
        first, last = (total.failing[0], total.failing[-1]) if total.failing else ("-", "-")
        cells.append([words.rule_label(found, name), share, f"{len(total.failing):,}", first, last])
    yield from ["", *table(cells, right=[1, 2, 3, 4])]
    for name, count in found.get("own_starting_points", {}).items():
        yield f"{name}: {words.own_starting_points(count)}"


def exceptions(found: documents.Exceptions) -> Iterator[str]:
    yield f"{equation([*found['coefficients'], 'n'])}, {READINGS[found['reading']]} reading"
    yield from words.exception_lines(found)
    early = found["exceptions"] if found["finite"] else found["below_threshold"]
    if early:
        title = "Exceptions" if found["finite"] else f"Exceptions below {found['threshold']}"
        yield f"{title}: {some(early, LISTED_EXCEPTIONS)}"
        if len(early) > LISTED_EXCEPTIONS:
            yield "--json lists them all."


def census(found: documents.Census) -> Iterator[str]:
    yield from words.census_lines(found)
    yield ""
    rate = "mean share of large n failing" if found["max_n"] is None else "failing"
    rows: list[list[object]] = [["class", "triples", "never fail", rate, "least", "last"]]
    for name, totals in found["classes"].items():
        extremes = totals["least_counterexample"], totals["last_exception"]
        least, last = (point(instance) if instance else "-" for instance in extremes)
        rows.append([name, totals["triples"], totals["never_failing"], percent(*totals["failure_rate"]), least, last])
    yield from table(rows, right=[1, 2, 3])
