"""The main table of a run, which the terminal, report.md, report.html and the LaTeX all print from here.

The table has two parts. The first compares the exact solvers with the certified answers and with CP-SAT. The second
counts the equations on which each sound solver misses a solution. Each row describes one set of distinct equations.
"""

from typing import NamedTuple

from crossval.documents.runs import Base, Standing, Summary
from crossval.render.words import rates, runs
from crossval.render.words.groups import TITLES, methods_of, origin_of
from crossval.render.words.numbers import listed

_MARKS = "*†‡§"
_HYPOTHESES = "The hypotheses are gcd(p, q, l) = 1, p ≤ q ≤ l and n > 0."
_FURTHER_HYPOTHESES = {
    "combine-affine": "Proposition 3.2 also needs two coefficients whose gcd divides n.",
    "four-step": "Steps 1 to 4 also need p < q < l, and two coefficients whose gcd divides n.",
}
_EXHAUSTIVE = "The exhaustive method reads the conditions x, y > 0 in the modular steps of Section 2 as x, y ≥ 0."


class Row(NamedTuple):
    solver: str
    place: str
    """The paper's name for the method, or the technique of another built-in solver. It is empty for the user's."""
    origin: str
    """The key in `groups.TITLES` of the row's group."""
    cells: list[str]
    """One text for each of the table's `columns`."""
    result: str
    standing: Standing

    @property
    def is_right(self) -> bool:
        return self.standing == "holds"


class Table(NamedTuple):
    """One part of the main table. It has no rows if the run has no solver of its kind."""

    question: str
    heading: str
    """The heading of the column of solvers, such as "Exact method"."""
    columns: list[str]
    rows: list[Row]
    notes: list[str]

    @property
    def groups(self) -> dict[str, list[Row]]:
        """The rows under the title of each group that has any."""
        by_title = {title: [row for row in self.rows if row.origin == origin] for origin, title in TITLES.items()}
        return {title: rows for title, rows in by_title.items() if rows}


def _row(summary: Summary, solver: str, cells: list[str], result: str = "") -> Row:
    methods = methods_of(summary)
    place = methods[solver].place if solver in methods else ""
    result = result or runs.standing(summary, solver)
    return Row(solver, place, origin_of(solver, methods), cells, result, summary["standing"][solver])


def _solvers(summary: Summary, sound: bool) -> list[str]:
    """Return the solvers of one part. A sound solver that broke its promise stands with the exact solvers."""
    left_out = runs.lack_variables(summary)
    return [
        name
        for name, promise in summary["promises"].items()
        if name not in left_out and (promise == "sound" and summary["standing"][name] != "broken") == sound
    ]


def _counts(heading: str) -> str:
    return f"For each {heading.lower()}, the table counts the distinct equations"


def answers(summary: Summary) -> Table:
    """Return the part that says how often each exact solver failed, and how often it agreed with CP-SAT."""
    names, compared = _solvers(summary, sound=False), summary["against_cpsat"]
    has_cpsat = any(name in compared and compared[name]["equations"] for name in names)
    rows = []
    for name in names:
        cells = [f"{total:,}" for total in rates.totals(summary, name)]
        if has_cpsat:
            cells.append("{agree:,} of {equations:,}".format(**compared[name]) if name in compared else "")
        rows.append(_row(summary, name, cells))

    has_paper = any(row.origin == "paper-exact" for row in rows)
    heading, columns = "Exact method" if has_paper else "Solver", ["equations", "failed"]
    notes = [f"{_counts(heading)} on which it was checked against the certified answer."]
    if has_cpsat:
        columns.append("agree with CP-SAT")
        notes.append("The comparison with CP-SAT covers those of them that CP-SAT also answered.")
    if has_paper:
        notes.append("A common factor of the coefficients is divided out first.")
    if "exhaustive" in methods_of(summary):
        notes.append(_EXHAUSTIVE)
    standard = "the same answers as CP-SAT" if has_cpsat else "the right answers"
    return Table(f"Do the {heading.lower()}s give {standard}?", heading, columns, rows, notes)


def _base_notes(
    summary: Summary, heading: str, solvers_by_base: dict[Base, list[str]], marks: dict[Base, str]
) -> list[str]:
    notes = []
    for base, names in solvers_by_base.items():
        opening = f"A row marked {marks[base]} counts the distinct equations" if marks[base] else _counts(heading)
        notes.append(f"{opening} {rates.BASES[base]}.")
        if base in ("common", "all") and (methods := [name for name in names if name in summary["coverage"]]):
            places = [methods_of(summary)[name].place for name in methods]
            notes.append(f"None of them meets the hypotheses of {listed(places)}.")
    if summary["coverage"]:
        notes += [_HYPOTHESES, *(text for name, text in _FURTHER_HYPOTHESES.items() if name in summary["coverage"])]
    return notes


def misses(summary: Summary) -> Table:
    """Return the part that says on how many equations each sound solver misses a solution.

    The rows get marks only if they do not all count the same kind of equation.
    """
    shares = {name: rates.preferred_share(summary, name) for name in _solvers(summary, sound=True)}
    solvers_by_base: dict[Base, list[str]] = {}
    for name, preferred in shares.items():
        if preferred:
            solvers_by_base.setdefault(preferred[0], []).append(name)
    marks = dict(zip(solvers_by_base, _MARKS if len(solvers_by_base) > 1 else [""], strict=False))
    rows = []
    for name, preferred in shares.items():
        if preferred is None:
            rows.append(_row(summary, name, ["0 of 0"]))
            continue
        base, share = preferred
        misses_elsewhere = summary["standing"][name] == "incomplete" and not share["failed"]
        cell = f"{share['failed']:,} of {share['instances']:,}{marks[base]}"
        rows.append(_row(summary, name, [cell], "misses only on other equations" if misses_elsewhere else ""))
    heading = "Combination method" if summary["coverage"] else "Sound solver"
    notes = _base_notes(summary, heading, solvers_by_base, marks)
    return Table(f"Where do the {heading.lower()}s miss solutions?", heading, ["equations with a miss"], rows, notes)
