"""Format the terminal output of the commands `run`, `report`, `replay` and `diff`."""

from collections.abc import Iterator

from crossval import documents
from crossval.render.run_explorers import methods_on_example
from crossval.render.terminal.layout import command_lines, grouped_table, table, wrapped
from crossval.render.words import engines, findings, main_table, paper, rates, runs
from crossval.render.words.groups import own_solvers
from crossval.render.words.headline import conclusion
from crossval.render.words.numbers import equation, many, point
from solvers.registry import CPSAT

SHOWN_FINDINGS = 4
"""The maximum number of findings that the terminal shows. A finding is one solver's failures of one kind.

Solutions missed by the paper's combination methods are always shown, and do not count towards the limit.
"""
_FOR_THE_PAPERS_READER = (
    "The paper is He, Shiue and Venkat, arXiv:2106.11449; `crossval audit` tests its other claims. "
    "Agreement on a sample is evidence, not proof."
)
_CHANGE_TITLES: dict[documents.ChangeKind, str] = {
    "broke": "Broke",
    "fixed": "Fixed",
    "changed": "Fails in another way",
    "unjudged": "No longer judged",
    "judged": "Newly judged, and right",
}


def _table(part: main_table.Table) -> Iterator[str]:
    """Yield the lines of one table of a run's results, with its title and its notes.

    To keep attention on the paper's methods, crossval's own solvers may be collapsed into one line, "also right: ...".
    """
    # CP-SAT always keeps its row. The other independent solvers are collapsed if there are at least two, all of them
    # were right, and the table has one of the paper's exact methods.
    others = [row for row in part.rows if row.origin == "independent" and row.solver != CPSAT]
    is_folded = all(row.standing == "holds" for row in others) and any(row.origin == "paper-exact" for row in part.rows)
    folded = others if is_folded and len(others) > 1 else []
    rows = {row.solver: [*row.cells, row.result] for row in part.rows}
    groups = {
        title: {row.solver: row.place for row in members if row not in folded} for title, members in part.groups.items()
    }
    yield part.question
    yield from grouped_table([*part.columns, ""], groups, rows, list(range(len(part.columns))))
    if folded:
        yield from wrapped(f"also right: {', '.join(row.solver for row in folded)}", bullet="  ", indent=4)
    yield from wrapped(" ".join(part.notes), indent=0)


def _solver_paragraphs(summary: documents.Summary, part: main_table.Table) -> Iterator[str]:
    """Yield the paragraphs about individual solvers that are printed below the table `part`.

    A paragraph says what was checked for one solver. If different command-line flags might cure the solver's failures,
    a hint suggests them.
    """
    for name in (row.solver for row in part.rows):
        # Each of the user's solvers gets a paragraph. A built-in solver needs one only if none of its answers was
        # checked, or if some instances were left undecided, for example by a timeout.
        if name in own_solvers(summary) or summary["standing"][name] in ("unchecked", "unsettled"):
            yield from wrapped(f"{name}: {runs.ranges_tested(summary, name)}")
        if hint := summary["hints"].get(name):
            yield from wrapped(f"Hint for {name}: {hint['text']}")


def _failures(summary: documents.Summary, failures: list[documents.Finding]) -> Iterator[str]:
    for finding in failures:
        # This line is not wrapped, because the reason may contain flags that the user will copy.
        yield f"{finding['solver']}, {engines.kind(finding)}: {finding['reason']}"
        yield from wrapped(paper.meaning(summary, finding))
        yield from (f"  {fact}" for fact in findings.own_instances(summary, finding))
        yield from command_lines(finding["commands"])


def _misses(summary: documents.Summary, misses: list[documents.Finding]) -> Iterator[str]:
    """Yield the lines that report the solutions that the paper's combination methods missed.

    The first of `misses` is shown in full, with a command that reproduces it and the data needed to check it by hand.
    The others are shown more briefly.
    """
    for finding in misses:
        yield from wrapped(f"{finding['solver']} {paper.miss(summary, finding)}")
        if finding is misses[0]:
            # This line lists the equation's solutions with x = 0, with y = 0 and with z = 0.
            yield f"    {paper.boundary(finding['smallest'])}"
            yield from command_lines(finding["commands"])
        for fact in findings.own_instances(summary, finding):
            yield from wrapped(f"  {fact}")


def _part(summary: documents.Summary, part: main_table.Table, shown: list[documents.Finding]) -> Iterator[str]:
    """Yield the lines of one part of the run's main table, and then the notes and findings about its solvers.

    A finding is one solver's failures of one kind. Only findings that are in `shown` are printed.
    """
    own = [finding for finding in shown if any(row.solver == finding["solver"] for row in part.rows)]
    misses = [finding for finding in own if paper.combination_missed(summary, finding)]
    yield from ["", *_table(part), *_solver_paragraphs(summary, part)]
    if own:
        yield ""
    yield from _failures(summary, [finding for finding in own if finding not in misses])
    yield from _misses(summary, misses)


def _example(summary: documents.Summary) -> Iterator[str]:
    yield from ["", paper.TRIPLES_QUESTION]
    if summary["example"] is None:
        yield from wrapped(paper.NO_EXAMPLE, indent=0)
        return
    opening = "Each line says how many of its interior solutions a method gives, and shows one triple."
    yield from wrapped(f"The example is {equation(summary['example'])}. {opening}", indent=0)
    yield from table([[f"  {each.solver}", each.tally, each.one_sum] for each in methods_on_example(summary)], [1])


def run(summary: documents.Summary) -> Iterator[str]:
    """Yield the lines of a run's summary for the terminal.

    After the headline, the summary says whether the solvers that should find every solution were right, and how often
    the other solvers missed one. If the run has a combination method, the summary then shows some of its triples on an
    example equation. The last line gives the path of the HTML report.
    """
    opening = conclusion(summary)
    for paragraph in [opening.headline, *opening.qualifications]:
        yield from wrapped(paragraph)
    failures = [finding for finding in summary["findings"] if not paper.combination_missed(summary, finding)]
    hidden = failures[SHOWN_FINDINGS:]
    answers, misses = main_table.answers(summary), main_table.misses(summary)
    for part in (answers, misses):
        if part.rows:
            yield from _part(summary, part, [finding for finding in summary["findings"] if finding not in hidden])
    yield from wrapped(rates.side_by_side(summary), indent=0)
    if summary["coverage"] and misses.rows:
        yield from wrapped(paper.without_sampling(summary), indent=0)
    if summary["coverage"]:
        yield from _example(summary)
    yield ""
    # If the user has solvers in the run, the paragraph about each solver already says which sizes were checked.
    largest_count = "" if own_solvers(summary) else runs.largest_count(summary)
    for_the_paper = _FOR_THE_PAPERS_READER if paper.confirmed(summary) else ""
    for paragraph in [f"{for_the_paper} {largest_count}".strip(), *runs.notes(summary)]:
        yield from wrapped(paragraph)
    page = f"{summary.get('out', '.')}/report.html"
    yield f"{many(len(hidden), 'more finding')} in the report: {page}" if hidden else f"Report: {page}"


def replay(found: documents.Replay) -> Iterator[str]:
    if not found["findings"]:
        yield "The run has no findings."
        return
    rows = [["solver", "smallest", "then", "now", ""]]
    for each in found["findings"]:
        rows.append([each["solver"], point(each["smallest"]), each["verdict"], each["now"], each["state"]])
    yield from table(rows)
    for finding in found["findings"]:
        if finding["note"]:
            yield f"{finding['solver']}, {finding['verdict']}: {finding['note']}"


def _not_compared(found: documents.Diff) -> Iterator[str]:
    sides = [("before", "first", found["solvers_only_before"]), ("after", "second", found["solvers_only_after"])]
    for side, which, names in sides:
        if names:
            yield f"Solvers only in the {which} run, not compared: {', '.join(names)}"
        if side in found["partial"]:
            yield f"The {which} run is partial."
    if names := found["other_question"]:
        yield f"These solvers were asked a different question in the second run: {', '.join(names)}"


def diff(found: documents.Diff) -> Iterator[str]:
    yield (
        f"{found['shared']:,} distinct instances are in both runs. The others are not compared: "
        f"{found['only_before']:,} only in the first run, and {found['only_after']:,} only in the second."
    )
    yield from _not_compared(found)
    for kind, title in _CHANGE_TITLES.items():
        for change in found[kind]:
            solver, instances = change["solver"], many(change["instances"], "instance")
            verdicts = f"{change['before']} -> {change['after']}"
            yield f"{title}: {solver}, {verdicts} on {instances}; the smallest is {point(change['examples'][0])}"
            if kind == "fixed" and solver in found["same_code"] and solver not in found["other_question"]:
                yield "  The solver's code seems unchanged, so the cause may be earlier calls, chance or the limits."
    if lost := found["never_judged_again"]:
        yield f"These solvers were judged in the first run, but on no shared instance in the second: {', '.join(lost)}"
    if not any(found[kind] for kind in _CHANGE_TITLES):
        yield "Nothing could be compared." if found["exit_code"] == 3 else "No verdict changed."


def first_met(finding: documents.Finding) -> str:
    """Return the line that tells the user of a new failure at once, while the run is still in progress.

    crossval has not yet searched for a smaller failing equation when this line is printed.
    """
    return f"found: {finding['solver']}, {engines.kind(finding)} on {point(finding['instance'])}: {finding['reason']}"
