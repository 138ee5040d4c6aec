"""What `run`, `report`, `replay` and `diff` print."""

from collections.abc import Iterator
from itertools import groupby

from crossval import documents
from crossval.judging.verdicts import EXHAUSTED, WRONG
from crossval.render.escaping import Verbatim, shell
from crossval.render.terminal.layout import grouped_table, table, wrapped
from crossval.render.words import engines, findings, paper, rates, runs
from crossval.render.words.groups import grouped, own_solvers
from crossval.render.words.headline import conclusion
from crossval.render.words.numbers import many, point

SHOWN_FINDINGS = 4
_FOR_THE_PAPERS_READER = (
    "An instance is one equation, certified when independent checks fix its answer. A solver skips those outside its "
    "range. Agreement is evidence, not proof. `crossval audit` tests the paper's other claims."
)
_COLUMNS: dict[str, tuple[documents.Verdict, ...]] = {
    "agree": ("agree",),
    "differ": WRONG,
    "error": ("error",),
    "undecided": (*EXHAUSTED, "unverified"),
    "skipped": ("skipped",),
}
_CHANGE_TITLES: dict[documents.ChangeKind, str] = {
    "broke": "Broke",
    "fixed": "Fixed",
    "changed": "Fails in another way",
    "unjudged": "No longer judged",
    "judged": "Newly judged, and right",
}


def _solver_table(summary: documents.Summary, names: list[str]) -> Iterator[str]:
    def total(name: str, heading: str) -> int:
        return sum(summary["solvers"][name].get(verdict, 0) for verdict in _COLUMNS[heading])

    def cells(name: str) -> list[str]:
        return [*(f"{total(name, heading):,}" for heading in headings), runs.standing(summary, name)]

    headings = [heading for heading in _COLUMNS if any(total(name, heading) for name in names)]
    return grouped_table([*headings, ""], grouped(names, own_solvers(summary)), cells, range(len(headings)))


def _paragraphs(summary: documents.Summary, left_out: list[str]) -> Iterator[str]:
    """What stands between the table and the findings."""
    own = own_solvers(summary)
    yield rates.side_by_side(summary)
    for_the_paper = f"{paper.HOW_IT_IS_RUN} {_FOR_THE_PAPERS_READER}" if paper.confirmed(summary) else ""
    # The user's solvers have their largest counts in their own paragraphs.
    yield f"{for_the_paper} {'' if own else runs.largest_count(summary)}".strip()
    for name, standing in summary["standing"].items():
        if name not in left_out and (name in own or standing in ("unchecked", "unsettled")):
            yield f"{name}: {runs.ranges_tested(summary, name)}"
    if left_out:
        yield f"Skipped, since they need three variables: {', '.join(left_out)}."
    for name, hint in summary["hints"].items():
        yield f"Hint for {name}: {hint['text']}"
    yield from runs.notes(summary)


def _commands(finding: documents.Finding) -> Iterator[str]:
    return (Verbatim(f"    {shell(command)}") for command in finding["commands"])


def _findings(summary: documents.Summary) -> Iterator[str]:
    misses = [finding for finding in summary["findings"] if paper.combination_missed(summary, finding)]
    others = [finding for finding in summary["findings"] if finding not in misses]
    for finding in others[:SHOWN_FINDINGS]:
        # Not wrapped, since a reason can hold flags that are to be copied.
        yield f"{finding['solver']}, {engines.kind(finding)}: {finding['reason']}"
        yield from wrapped(paper.meaning(summary, finding))
        yield from (f"  {fact}" for fact in findings.own_instances(summary, finding))
        yield from _commands(finding)
    for title, of_one_kind in groupby(misses, key=lambda finding: findings.smallest_title(summary, finding)):
        yield f"{title}:"
        for finding in of_one_kind:
            text = f"{finding['solver']} {paper.miss(summary, finding)}"
            if finding is misses[0] and summary["coverage"]:  # the first release has no rates
                text += f" The method {findings.extent(summary, finding)}."
            yield from wrapped(text)
            if finding is misses[0]:  # the others are checked in the same way
                yield f"    {paper.boundary(finding['smallest'])}"
                yield from _commands(finding)
            for fact in findings.own_instances(summary, finding):
                yield from wrapped(f"  {fact}")
    page = f"{summary.get('out', '.')}/report.html"
    if len(others) > SHOWN_FINDINGS:
        yield f"{many(len(others) - SHOWN_FINDINGS, 'more finding')} in the report: {page}"
    else:
        yield f"Report: {page}"


def run(summary: documents.Summary) -> Iterator[str]:
    opening, left_out = conclusion(summary), runs.lack_variables(summary)
    for paragraph in [opening.headline, *opening.qualifications]:
        yield from wrapped(paragraph)
    yield ""
    yield from _solver_table(summary, [name for name in summary["solvers"] if name not in left_out])
    notes = rates.footnotes(summary)
    for note in notes:
        yield from wrapped(note)
    if not notes:  # they part the table from the text as well, and a default run has to fit one screen
        yield ""
    for paragraph in _paragraphs(summary, left_out):
        yield from wrapped(paragraph)
    if summary["findings"]:
        yield ""
    yield from _findings(summary)


def replay(found: documents.Replay) -> Iterator[str]:
    if not found["findings"]:
        yield "The run has no findings."
        return
    rows = [["solver", "smallest", "then", "now", ""]]
    for finding in found["findings"]:
        rows.append(
            [finding["solver"], point(finding["smallest"]), finding["verdict"], finding["now"], finding["state"]]
        )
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
        yield f"Asked another question in the second run: {', '.join(names)}"


def diff(found: documents.Diff) -> Iterator[str]:
    yield (
        f"{found['shared']:,} distinct instances are in both runs; {found['only_before']:,} only in the first "
        f"and {found['only_after']:,} only in the second are not compared."
    )
    yield from _not_compared(found)
    for kind, title in _CHANGE_TITLES.items():
        for change in found[kind]:
            solver, instances = change["solver"], many(change["instances"], "instance")
            verdicts = f"{change['before']} -> {change['after']}"
            yield f"{title}: {solver}, {verdicts} on {instances}, the smallest {point(change['examples'][0])}"
            if kind == "fixed" and solver in found["same_code"] and solver not in found["other_question"]:
                yield "  No change in its code was seen, so this may depend on earlier calls, chance or the limits."
    if lost := found["never_judged_again"]:
        yield f"Every verdict was lost, so nothing is known now of: {', '.join(lost)}"
    if not any(found[kind] for kind in _CHANGE_TITLES):
        yield "Nothing could be compared." if found["exit_code"] == 3 else "No verdict changed."


def first_met(finding: documents.Finding) -> str:
    """The line on a failure that a run has just met."""
    return f"found: {finding['solver']}, {engines.kind(finding)} on {point(finding['instance'])}: {finding['reason']}"
