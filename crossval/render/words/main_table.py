"""Build the main table of a run, which the terminal output, report.md, report.html and the LaTeX exports all show.

The table has two parts. The first has the solvers that must find every solution, and compares them with the verified
true answers and with CP-SAT. The second has the solvers that may miss solutions, and counts the equations on which each
misses one. The numbers in a row count distinct equations on which that solver was judged. The comparison with CP-SAT
counts only those on which CP-SAT was judged too.
"""

from typing import NamedTuple

from crossval.documents.runs import Standing, Summary
from crossval.render.words import rates, runs
from crossval.render.words.groups import TITLES, methods_of, origin_of

_WITHOUT_A_MISS = {"holds": "no miss in this run", "incomplete": "misses only outside the hypotheses"}
_HYPOTHESES = "The hypotheses are gcd(p, q, l) = 1, p ≤ q ≤ l and n > 0."
_FURTHER_HYPOTHESES = {
    "combine-affine": "Proposition 3.2 also needs two coefficients whose gcd divides n.",
    "four-step": "Steps 1 to 4 of Section 3 also need p < q < l, and two coefficients whose gcd divides n.",
}
_EXHAUSTIVE = "The exhaustive method reads the conditions x, y > 0 in the modular steps of Section 2 as x, y ≥ 0."


class Row(NamedTuple):
    solver: str
    place: str
    """The paper's name for the solver's method, such as "Theorem 2.1", or the technique of another built-in solver.

    The value is "" for a solver that is not built in.
    """
    origin: str
    """Where the solver comes from, such as "user" or "paper-exact".

    Rows with the same origin are shown together, under the heading `groups.TITLES[origin]`.
    """
    cells: list[str]
    """The text of the row's numeric cells, with one string for each entry of `Table.columns`."""
    result: str
    standing: Standing


class Table(NamedTuple):
    """One of the two parts of a run's main table, which has a row for each solver.

    The first part has the results of the solvers that must find every solution. The second part counts the misses of
    the solvers that are allowed to miss solutions. `rows` is empty if the run has no solver that belongs in this part.
    """

    question: str
    heading: str
    """The heading of the column that names the solvers, such as "Exact method"."""
    columns: list[str]
    rows: list[Row]
    notes: list[str]

    @property
    def groups(self) -> dict[str, list[Row]]:
        """The rows grouped by the solvers' origin, and keyed by each group's heading. Empty groups are left out."""
        by_title = {title: [row for row in self.rows if row.origin == origin] for origin, title in TITLES.items()}
        return {title: rows for title, rows in by_title.items() if rows}


def _row(summary: Summary, solver: str, cells: list[str], result: str = "") -> Row:
    methods = methods_of(summary)
    place = methods[solver].place if solver in methods else ""
    result = result or runs.standing(summary, solver)
    return Row(solver, place, origin_of(solver, methods), cells, result, summary["standing"][solver])


def _solvers(summary: Summary, sound: bool) -> list[str]:
    """Return the names of the solvers in one of the two parts of the main table.

    If `sound` is true, return the solvers that are allowed to miss solutions. Otherwise return the solvers that must
    find every solution.
    """
    # A built-in solver is in neither part if it does not support the run's number of variables.
    left_out = runs.lack_variables(summary)
    return [
        name
        for name, promise in summary["promises"].items()
        # A sound solver that crashed or gave a wrong answer moves to the other part, which reports such failures.
        if name not in left_out and (promise == "sound" and summary["standing"][name] != "broken") == sound
    ]


def _counts(heading: str) -> str:
    return f"For each {heading.lower()}, the table counts the distinct equations"


def answers(summary: Summary) -> Table:
    """Return the table that shows whether the solvers that should find every solution were right.

    A row says on how many equations a solver was checked and on how many it failed. If CP-SAT was in the run, the row
    also says how often the two agree. A solver that is allowed to miss solutions appears here too if it did something
    worse, such as returning a false solution.
    """
    names, compared = _solvers(summary, sound=False), summary["against_cpsat"]
    has_cpsat = any(name in compared and compared[name]["equations"] for name in names)
    rows = []
    for name in names:
        cells = [f"{total:,}" for total in rates.totals(summary, name)]
        if has_cpsat:
            cells.append("{agree:,} of {equations:,}".format(**compared[name]) if name in compared else "")
        rows.append(_row(summary, name, cells))

    origins = {row.origin for row in rows}
    has_only_methods = "paper-exact" in origins and origins <= {"paper-exact", "repair", "independent"}
    heading, columns = "Exact method" if has_only_methods else "Solver", ["equations", "failed"]
    notes = [f"{_counts(heading)} on which it was checked; it skips those that are too large for it."]
    if has_cpsat:
        columns.append("agree with CP-SAT")
        notes.append("The comparison with CP-SAT covers those of them that CP-SAT also answered.")
    if "paper-exact" in origins:
        notes.append("For the methods of He, Shiue and Venkat, a common factor is divided out first.")
    if "exhaustive" in methods_of(summary):
        notes.append(_EXHAUSTIVE)
    standard = "the same answers as CP-SAT" if has_cpsat else "the right answers"
    return Table(f"Do the {heading.lower()}s give {standard}?", heading, columns, rows, notes)


def misses(summary: Summary) -> Table:
    """Return the table that says on how many equations each solver missed a solution.

    The table has the solvers that are allowed to miss solutions, such as the paper's combination methods. It is the
    second part of the run's main table.
    """
    # For one of the paper's methods, only the equations that meet the paper's hypotheses count, provided that the run
    # has any. Other rows count all equations.
    bases = {name: rates.base_of(summary, name) for name in _solvers(summary, sound=True)}
    has_hypotheses = "within_hypotheses" in bases.values()
    rows = []
    for name, base in bases.items():
        share = summary["shares"][base].get(name, {"failed": 0, "instances": 0})
        # If the rows count different sets of equations, an asterisk marks those that count all of them.
        mark = "*" if has_hypotheses and base == "all" else ""
        result = "" if share["failed"] else _WITHOUT_A_MISS.get(summary["standing"][name], "")
        rows.append(_row(summary, name, [f"{share['failed']:,} of {share['instances']:,}{mark}"], result))

    methods = [row for row in rows if row.solver in summary["coverage"]]
    heading = "Combination method" if methods else "Sound solver"
    notes = [f"{_counts(heading)} {'that meet the hypotheses and ' if has_hypotheses else ''}on which it was judged."]
    if has_hypotheses and "all" in bases.values():
        notes.append("A row marked * counts all the distinct equations on which the solver was judged.")
    if outside := [row.place for row in methods if bases[row.solver] == "all"]:
        notes.append(f"None of them meets the hypotheses of {', or of '.join(outside)}.")
    if methods:
        notes += [_HYPOTHESES, *(text for name, text in _FURTHER_HYPOTHESES.items() if name in bases)]
    return Table(f"Where do the {heading.lower()}s miss solutions?", heading, ["equations with a miss"], rows, notes)
