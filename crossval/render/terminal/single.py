"""Format the terminal output of the commands `solvers` and `compare`."""

from collections.abc import Iterator

from crossval import documents
from crossval.render.terminal.layout import command_lines, grouped_table, wrapped
from crossval.render.words import paper
from crossval.render.words.groups import built_in, grouped
from crossval.render.words.numbers import equation, many, some
from crossval.render.words.runs import terms


def solvers(entries: list[documents.SolverEntry]) -> Iterator[str]:
    by_name = {entry["name"]: entry for entry in entries}
    for title, members in grouped(by_name).items():
        yield title
        for entry in (by_name[name] for name in members):
            yield f"  {entry['name']}: {entry['method']}"
            details = [f"gives {entry['gives']}; promise: {entry['promise']}; version: {entry['version']}"]
            details += wrapped(f"range: {entry['range']}")
            if entry["available"] is not None:
                details.append("available here" if entry["available"] else f"NOT AVAILABLE: {entry['reason']}")
            yield from (f"      {detail}" for detail in details)


def _note(result: documents.ResultDocument) -> str:
    reason = f"lacks {some(result['missing'], 3)}: {result['reason']}" if result["missing"] else result["reason"]
    warning = f"warning: {result['warning']}" if "warning" in result else ""
    return "; ".join(part for part in (reason, warning) if part)


def _notes(found: documents.Comparison) -> Iterator[str]:
    """Yield the notes below the table of `compare`, such as the reason why a solver failed or was skipped.

    Each distinct note is printed once, after the names of all the solvers to which it applies.
    """
    instance, methods = found["instance"], built_in(found["results"])
    solvers_by_note: dict[str, list[str]] = {}
    for name, result in found["results"].items():
        note, method = _note(result), methods.get(name)
        is_miss = result["verdict"] == "missing"
        if is_miss and method and method.combination and paper.meets_hypotheses(method, instance):
            note += f". {method.combination.meaning}"
        if note:
            solvers_by_note.setdefault(note, []).append(name)
    for note, names in solvers_by_note.items():
        line = f"{', '.join(names)}: {note}"
        # A note about a user's solver is not wrapped, because it may contain flags that the user will copy.
        yield from wrapped(line) if methods.keys() >= set(names) else [line]


def _cells(result: documents.ResultDocument) -> list[str]:
    count = "" if result["count"] is None else str(result["count"])
    by_count = result["checked"] == "count" and result["verdict"] == "agree"
    return [result["verdict"], result.get("answer", count), "on the count alone" if by_count else ""]


def comparison(found: documents.Comparison) -> Iterator[str]:
    cells = {name: _cells(result) for name, result in found["results"].items()}
    state = "NOT certified" if found["count"] is None else f"{many(found['count'], 'solution')}, certified"
    yield f"{equation(found['instance'])}: {state} ({found['reason']})"
    yield from wrapped(paper.of_comparison(found))
    yield from wrapped(terms(found))
    yield ""
    yield from grouped_table(["verdict", "found", ""], grouped(found["results"]), cells, right=[1])
    if notes := list(_notes(found)):
        yield from ["", *notes]
    for name, result in found["results"].items():
        if "alone" in result and result["alone"]["commands"]:
            yield from ["", f"To reproduce the failure of {name} with the engine alone, without PuLP:"]
            yield from command_lines(result["alone"]["commands"])
