"""What `run`, `report`, `replay` and `diff` print."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from crossval.render.escaping import Verbatim, shell
from crossval.render.terminal.layout import table, wrapped
from crossval.render.words import engines
from crossval.render.words.headline import conclusion
from crossval.render.words.numbers import many, point, rough
from crossval.render.words.runs import checked, extent, largest_count, own_solvers, standing, terms_of_run
from solvers.interface import THREE_ONLY

if TYPE_CHECKING:
    from crossval import documents


SHOWN_FINDINGS = 4
_CHANGE_TITLES: dict[documents.ChangeKind, str] = {
    "broke": "Broke",
    "fixed": "Fixed",
    "changed": "Fails in another way",
    "unjudged": "No longer judged",
    "judged": "Newly judged, and right",
}


def _kind_checked(seen: documents.Extent) -> str:
    if seen["lists"] and seen["counts"]:
        return "both"
    if seen["lists"]:
        return "lists"
    if seen["counts"]:
        return "counts"
    if seen["answers"]:
        return "answers"
    return "?" if seen["unrecorded"] else "nothing"


def _solver_table(summary: documents.Summary, names: list[str]) -> Iterator[str]:
    rows: list[list[object]] = [["solver", "agree", "other", "skipped", "checked", "n up to", "result"]]
    for name in names:
        tally, seen = summary["solvers"][name], summary["checked"][name]
        other = sum(tally.values()) - tally["agree"] - tally["skipped"]
        kind, result = _kind_checked(seen), standing(summary, name)
        rows.append([name, tally["agree"], other, tally["skipped"], kind, rough(seen["max_n"]), result])
    return table(rows, right=(1, 2, 3, 5))


def _paragraphs(summary: documents.Summary, three_only: list[str]) -> Iterator[str]:
    """What stands between the table and the findings."""
    settings, own = summary["settings"], own_solvers(summary)
    if not own:  # else each has it in its own paragraph
        yield largest_count(summary)
    for solver in settings["entrants"]:
        name = solver["name"]
        if name not in three_only and (name in own or summary["standing"][name] == "unchecked"):
            yield f"{name}: {extent(summary, name)}"
    for name, hint in summary["hints"].items():
        yield f"Hint for {name}: {hint['text']}"
    if three_only:
        yield f"Skipped, since they need three variables: {', '.join(three_only)}."
    any_length = [solver["name"] for solver in settings["entrants"] if "coefficients" in solver["call"]]
    if any_length and settings["variables"] == [3] and not settings["coefficients"]:
        yield f"Only three coefficients were tried; --variables K gives {any_length[0]} another number."
    for note in settings["input_notes"]:
        yield f"Input: {note}"


def _findings(summary: documents.Summary) -> Iterator[str]:
    findings = summary["findings"]
    # The combination methods all miss for one reason, so the first of them stands for the rest.
    misses = [found for found in findings if found["meets_hypotheses"] is not None and found["verdict"] == "missing"]
    shown = [finding for finding in findings if finding not in misses[1:]][:SHOWN_FINDINGS]
    for finding in shown:
        yield f"{finding['solver']}, {engines.kind(finding)}: {finding['reason']}"
        for command in finding["commands"]:
            yield Verbatim(f"    {shell(command)}")
    page = f"{summary['out']}/report.html"
    if len(findings) > len(shown):
        yield f"{many(len(findings) - len(shown), 'more finding')} in the report: {page}"
    else:
        yield f"Report: {page}"


def run(summary: documents.Summary) -> Iterator[str]:
    yield from wrapped(conclusion(summary).headline)
    yield from wrapped(terms_of_run(summary))
    yield checked(summary)
    three_only = [name for name, why in summary["skip_reasons"].items() if why == {THREE_ONLY: summary["instances"]}]
    yield from _solver_table(summary, [name for name in summary["solvers"] if name not in three_only])
    for paragraph in _paragraphs(summary, three_only):
        yield from wrapped(paragraph)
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
    if names := found["solvers_only_before"]:
        yield f"Solvers only in the first run, not compared: {', '.join(names)}"
    if "before" in found["partial"]:
        yield "The first run is partial."
    if names := found["solvers_only_after"]:
        yield f"Solvers only in the second run, not compared: {', '.join(names)}"
    if "after" in found["partial"]:
        yield "The second run is partial."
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
