"""Each command's result as lines of text. Nothing is cut short without saying so."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from crossval.render import words
from crossval.render.escaping import Verbatim, printable, shell
from crossval.render.words import equation, many, point, some
from solvers.interface import THREE_ONLY

if TYPE_CHECKING:
    from crossval import documents

__all__ = [
    "audit",
    "census",
    "comparison",
    "coverage",
    "diff",
    "exceptions",
    "explanation",
    "replay",
    "run",
    "solvers",
]

SHOWN_FINDINGS = 4


def _table(rows: Sequence[Sequence[object]], right: Sequence[int] = ()) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (c.rjust(w) if k in right else c.ljust(w) for k, (c, w) in enumerate(zip(row, widths, strict=True)))
        yield "  ".join(padded).rstrip()


def _wrapped(text: str) -> list[str]:
    """A flag stays on one line with its value, to be copied."""
    return [
        line.replace("\0", " ")
        for line in textwrap.wrap(
            re.sub(r"(--max-\w+) ", "\\1\0", printable(text)),
            80,
            subsequent_indent="  ",
            break_long_words=False,
            break_on_hyphens=False,
        )
    ]


def solvers(entries: list[documents.SolverEntry]) -> Iterator[str]:
    for entry in entries:
        yield f"{entry['name']}: {entry['method']}"
        yield f"    gives {entry['gives']}; promise: {entry['promise']}; version: {entry['version']}"
        yield f"    range: {entry['range']}"
        if entry["available"] is not None:
            yield "    available here" if entry["available"] else f"    NOT AVAILABLE: {entry['reason']}"


def comparison(found: documents.Comparison) -> Iterator[str]:
    state = f"{many(found['count'], 'solution')}, certified" if found["count"] is not None else "NOT certified"
    yield f"{equation(found['instance'])}: {state} ({found['reason']})"
    yield ""
    rows: list[list[object]] = [["solver", "verdict", "found", ""]]
    for name, result in found["results"].items():
        lost = f"lacks {some(result['missing'], 3)}: " if result["missing"] else ""
        note = lost + result["reason"]
        if result["checked"] == "count" and result["verdict"] == "agree":
            note = "; ".join(filter(None, ["on the count alone", note]))
        rows.append([name, result["verdict"], "" if result["count"] is None else result["count"], note])
    yield from _table(rows, right=[2])


def run(summary: documents.Summary) -> Iterator[str]:
    yield from _wrapped(words.conclusion(summary)["headline"])
    yield words.checked(summary)
    rows: list[list[object]] = [["solver", "agree", "other", "skipped", "checked", "n up to", "result"]]
    three_only = [name for name, why in summary["skip_reasons"].items() if why == {THREE_ONLY: summary["instances"]}]
    for name, tally in summary["solvers"].items():
        if name in three_only:
            continue
        seen = summary["checked"][name]
        kinds = ["lists"] * bool(seen["lists"]) + ["counts"] * bool(seen["counts"])
        kind = "both" if len(kinds) > 1 else kinds[0] if kinds else "?" if seen["unrecorded"] else "nothing"
        other = sum(tally.values()) - tally["agree"] - tally["skipped"]
        standing = words.standing(summary, name)
        rows.append([name, tally["agree"], other, tally["skipped"], kind, words.rough(seen["max_n"]), standing])
    yield from _table(rows, right=(1, 2, 3, 5))
    for solver in summary["settings"]["entrants"]:
        if solver["name"] in three_only:
            continue
        if solver["kind"] != "built-in" or summary["standing"][solver["name"]] == "unchecked":
            yield from _wrapped(f"{solver['name']}: {words.extent(summary, solver['name'])}")
    if three_only:
        yield from _wrapped(f"Skipped, since they need three variables: {', '.join(three_only)}.")
    any_length = [s["name"] for s in summary["settings"]["entrants"] if "coefficients" in s["call"]]
    if any_length and summary["settings"]["variables"] == [3]:
        yield from _wrapped(f"Only three coefficients were tried; --variables K gives {any_length[0]} another number.")
    for note in summary["settings"]["input_notes"]:
        yield from _wrapped(f"Input: {note}")
    findings = summary["findings"]
    # The combination methods all miss for one reason, so one of them stands for the rest.
    echoes = [f for f in findings if f["meets_hypotheses"] is not None and f["verdict"] == "missing"][1:]
    shown = [f for f in findings if f not in echoes][:SHOWN_FINDINGS]
    for f in shown:
        yield f"{f['solver']}, {f['verdict']}: {f['reason']}"
        yield from (Verbatim(f"    {shell(command)}") for command in (f["command"], f["export"]) if command)
    more = f"{many(len(findings) - len(shown), 'more finding')} in the " if len(findings) > len(shown) else ""
    yield f"{more}{'report' if more else 'Report'}: {summary['out']}/report.html"


def coverage(
    found: documents.CoverageSummary, uncovered: Sequence[Sequence[int]], rows: Sequence[Sequence[object]]
) -> Iterator[str]:
    """`uncovered` may be the first few only; `rows` are solutions with their state and witness count."""
    lost = found["count"] - found["covered"]
    yield f"{equation(found['instance'])}, {found['reading']} reading"
    yield f"{many(found['count'], 'solution')}: {found['covered']:,} covered, {lost:,} uncovered"
    yield f"Boundary: {many(found['boundary'], 'solution')}; faces 1, 2, 3 hold {some(found['face_sizes'], 3)}"
    yield f"Witnesses: {found['total_witnesses']:,} ordered triples in all"
    if lost:
        yield f"Uncovered: {some(uncovered, 10, lost)}"
    yield f"Indispensable to the interior: {some(found['indispensable'], 10) or 'none'}"
    if used := [[point(p["faces"]), f"{p['covers']:,}", f"{p['alone']:,}"] for p in found["patterns"] if p["covers"]]:
        yield ""
        yield from _table([["faces of s1, s2, s3", "interior solutions covered", "by no other pattern"], *used], [1, 2])
    if rows:
        yield ""
        yield from _table([["solution", "", "witnesses"], *rows], right=[2])
    if reuse := found.get("reuse"):
        yield ""
        growth = " -> ".join(map(str, reuse["reached"]))
        yield f"With reuse, the set grows for {many(reuse['rounds'], 'round')}: {growth}"
        yield f"Never reached: {some(reuse['never_reached'], 10) or 'none'}"
    if cover := found.get("smallest_cover"):
        proof = "proved optimal" if cover["optimal"] else f"NOT proved optimal; at least {cover['lower_bound']}"
        yield ""
        yield f"Smallest cover of the interior: {many(cover['size'], 'boundary solution')}, {proof}"
        yield some(cover["solutions"], 40) or "(no interior solution has a witness)"


def explanation(instance: Sequence[int], reading: str, found: documents.Explanation) -> Iterator[str]:
    state = "on the boundary" if found["boundary"] else "covered" if found["covered"] else "uncovered"
    yield f"{equation(instance)}, {reading} reading"
    yield f"{point(found['solution'])} is {state}: it has {many(found['witnesses'], 'witness')} as ordered triples."
    if found["sums"]:
        yield f"Here are {len(found['sums'])}, without mirror images and trivial ones:"
    elif found["witnesses"] and found["boundary"]:
        yield "The trivial ones, t - s + s, are not written out."
    yield from (f"  {line}" for line in [*found["sums"], *found["reasons"]])
    if found["repair"]:
        s1, s2, s3 = map(point, found["repair"])
        yield "The repaired conjecture takes s_i from line i, which may leave the triangle:"
        yield f"  {s1} - {s2} + {s3} = {point(found['solution'])}"


def exceptions(found: documents.Exceptions) -> Iterator[str]:
    yield f"{equation([*found['coefficients'], 'n'])}, union reading"
    yield from words.exception_lines(found)
    if early := found["exceptions"] or found["below_threshold"]:
        title = "Exceptions" if found["finite"] else f"Exceptions below {found['threshold']}"
        yield f"{title}: {some(early, 100)}"
        if len(early) > 100:
            yield "--json lists them all."


def census(found: documents.Census) -> Iterator[str]:
    yield from words.census_lines(found)
    yield ""
    rate = "large n failing" if found["max_n"] is None else "failing"
    rows: list[list[object]] = [["class", "triples", rate, "least", "last"]]
    for name, totals in found["classes"].items():
        ends = totals["least_counterexample"], totals["last_exception"]
        rows.append(
            [
                name,
                totals["triples"],
                words.percent(*totals["failure_rate"]),
                *(point(e) if e else "-" for e in ends),
            ]
        )
    yield from _table(rows, right=[1, 2])


def audit(found: documents.Audit) -> Iterator[str]:
    for status in found["totals"]:
        for claim in found["claims"]:
            if claim["status"] == status:
                yield f"{status:12}  {claim['id']} ({claim['place']})"
                yield from (
                    f"{'':14}{line}" for line in (claim["statement"], *words.claim_notes(claim), claim["evidence"])
                )
    yield ""
    yield from _wrapped(words.audit_result(found))
    yield from _wrapped(f"Version read: {found['version']}")


def replay(found: documents.Replay) -> Iterator[str]:
    if not found["findings"]:
        yield "The run has no findings."
        return
    rows = [[f["solver"], point(f["smallest"]), f["verdict"], f["now"], f["state"]] for f in found["findings"]]
    yield from _table([["solver", "smallest", "then", "now", ""], *rows])
    yield from (f"{f['solver']}, {f['verdict']}: {f['note']}" for f in found["findings"] if f["note"])


def diff(found: documents.Diff) -> Iterator[str]:
    yield (
        f"{found['shared']:,} distinct instances are in both runs; {found['only_before']:,} only in the first "
        f"and {found['only_after']:,} only in the second are not compared."
    )
    sides = ("before", "first", found["solvers_only_before"]), ("after", "second", found["solvers_only_after"])
    for side, which, names in sides:
        if names:
            yield f"Solvers only in the {which} run, not compared: {', '.join(names)}"
        if side in found["partial"]:
            yield f"The {which} run is partial."
    titles: dict[documents.ChangeKind, str] = {
        "broke": "Broke",
        "fixed": "Fixed",
        "changed": "Fails in another way",
        "unjudged": "No longer judged",
        "judged": "Newly judged, and right",
    }
    for kind, title in titles.items():
        for c in found[kind]:
            yield (
                f"{title}: {c['solver']}, {c['before']} -> {c['after']} on {many(c['instances'], 'instance')}, "
                f"the smallest {point(c['examples'][0])}"
            )
            if kind == "fixed" and c["solver"] in found["same_code"]:
                yield "  No change in its code was seen, so this may depend on earlier calls, chance or the limits."
    if lost := found["never_judged_again"]:
        yield f"Every verdict was lost, so nothing is known now of: {', '.join(lost)}"
    if not any(found[kind] for kind in titles):
        yield "Nothing could be compared." if found["exit_code"] == 3 else "No verdict changed."
