"""Export a run's results as CSV or JUnit XML, and the results of the commands `census` and `shares` as CSV."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any, Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crossval.campaign.store import Store, queries
from crossval.documents import Census, CensusRow, SharesDocument, Summary, Totals
from crossval.judging.engine_blame import fault_of
from crossval.render.escaping import Verbatim, printable, shell, spreadsheet
from crossval.render.files import replacing
from crossval.render.words import engines, findings, runs
from crossval.render.words.groups import own_solvers
from crossval.render.words.numbers import point


def _write_csv(stream: IO[str], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(spreadsheet, header))
    for row in rows:
        writer.writerow([spreadsheet(cell) if isinstance(cell, str) else cell for cell in row])


_RESULT_COLUMNS = (
    *("number", "family", "label", "p", "q", "l", "n", "basis", "count", "solver", "verdict"),
    *("missing", "invalid", "duplicates", "seconds", "message", "checked", "coefficients", "fault"),
)


def _result_cells(result: queries.StoredResult) -> list[Any]:
    stored, instance = result.on, result.on.instance
    totals = result.detail["totals"] if result.detail else Totals(missing=0, invalid=0, duplicates=0)
    p, q, l = instance.triple if instance.k == 3 else (None, None, None)
    return [
        *(stored.number + 1, stored.family, stored.label, p, q, l, instance.n, stored.basis, stored.count),
        *(result.solver, result.verdict, totals["missing"], totals["invalid"], totals["duplicates"]),
        f"{result.seconds:.6f}",
        result.detail["message"] if result.detail else "",
        result.checked,
        " ".join(map(str, instance.coefficients)),
        fault_of(result.solver, result.detail) if result.detail else None,
    ]


def write_results(store: Store, stream: IO[str]) -> None:
    """Write the run in `store` to `stream` as CSV, with one row for each verdict of one solver on one instance."""
    _write_csv(stream, _RESULT_COLUMNS, map(_result_cells, queries.all_results(store)))


def _census_cells(row: CensusRow, max_n: int | None) -> list[Any]:
    cells = [*row["coefficients"], row["class"], row["failures"], row["first"], row["last"]]
    if max_n is not None:
        return [*cells, max_n + 1]
    # The density is written as a number of residues, because a spreadsheet would read a fraction such as 5/6 as a date.
    numerator, denominator = row["density"]
    return [*cells, row["finite"], row["threshold"], row["period"], numerator * row["period"] // denominator]


def write_census(census: Census, path: Path) -> None:
    """Write `census` to `path` as CSV, with one row for each triple of coefficients (p, q, l)."""
    header = ["p", "q", "l", "class", "failures", "first", "last"]
    if census["max_n"] is None:
        header += ["finite", "threshold", "period", "failing_residues"]
    else:
        header.append("instances")
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
        _write_csv(stream, header, (_census_cells(row, census["max_n"]) for row in census["rows"]))


def write_shares(shares: SharesDocument, path: Path) -> None:
    """Write `shares` to `path` as CSV, with one row for each right-hand side n.

    A row gives n and its number of solutions. It then has one column for each rule of combining solutions, which says
    how many of the solutions that rule produces.
    """
    rows = shares["rows"]
    cells = ([row["n"], row["count"], *row["covered"].values()] for row in rows)
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        _write_csv(stream, ["n", "count", *rows[0]["covered"]], cells)


JunitOutcome = Literal["failure", "error", "skipped"]


def _test_case(name: str, outcome: JunitOutcome | None, message: str, lines: Sequence[str], seconds: float) -> Element:
    case = Element("testcase", classname="crossval", name=printable(name), time=f"{seconds:.3f}")
    if outcome:
        SubElement(case, outcome, message=printable(message)).text = "\n".join(map(printable, lines))
    SubElement(case, "system-out").text = "\n".join(map(printable, [message, *lines]))
    return case


def _outcome(summary: Summary, solver: str) -> JunitOutcome | None:
    """Return the JUnit outcome of the test case for `solver`, or None if the test case passes.

    A wrong answer or a crash is a "failure". An incomplete check, for example after a timeout, is an "error". A
    built-in solver that had no answer checked is "skipped".
    """
    standing, tally = summary["standing"][solver], summary["solvers"][solver]
    # "failure" corresponds to crossval's exit code 1, and "error" to exit code 3.
    if standing == "broken" or (tally["missing"] and summary["settings"]["strict"]):
        return "failure"
    if tally["timeout"] or tally.get("out-of-memory") or tally["unverified"]:
        return "error"
    if standing == "unchecked":
        return "error" if solver in own_solvers(summary) else "skipped"
    return None


def _lines_on(summary: Summary, solver: str) -> list[str]:
    lines = [runs.ranges_tested(summary, solver)]
    if terms := runs.terms_of_run(summary):
        lines.append(terms)
    if hint := summary["hints"].get(solver):
        lines.append(hint["text"])
    for finding in runs.findings_of(summary, solver):
        lines += map(str, findings.own_instances(summary, finding))
        lines.append(f"{engines.kind(finding)} on {point(finding['smallest'])}: {finding['reason']}. Reproduce:")
        lines += [Verbatim(shell(command)) for command in finding["commands"]]
    return lines


def junit(summary: Summary) -> str:
    """Return the run's result as a JUnit XML document, with one test case for each solver.

    One further test case passes only if the run finished and the true answer to every instance was independently
    confirmed.
    """
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="crossval")
    for name, standing in summary["standing"].items():
        tally = ", ".join(f"{times} {verdict}" for verdict, times in summary["solvers"][name].items() if times)
        result = runs.standing(summary, name) if engines.unattributed(summary, name) else runs.STANDINGS[standing]
        message, seconds = f"{result}: {tally}", summary["seconds"][name]["total"]
        suite.append(_test_case(name, _outcome(summary, name), message, _lines_on(summary, name), seconds))
    is_whole = not summary["partial"] and summary["certified"] == summary["instances"]
    message, notes = runs.instances_checked(summary), summary["settings"]["input_notes"]
    suite.append(_test_case("every instance certified", None if is_whole else "error", message, notes, seconds=0))

    suite.set("tests", str(len(suite)))
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + tostring(root, encoding="unicode") + "\n"
