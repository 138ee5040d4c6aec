"""What `solvers` and `compare` print."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from crossval.render.escaping import Verbatim, shell
from crossval.render.terminal.layout import table, wrapped
from crossval.render.words.numbers import equation, many, some
from crossval.render.words.runs import terms

if TYPE_CHECKING:
    from crossval import documents


def solvers(entries: list[documents.SolverEntry]) -> Iterator[str]:
    for entry in entries:
        yield f"{entry['name']}: {entry['method']}"
        yield f"    gives {entry['gives']}; promise: {entry['promise']}; version: {entry['version']}"
        yield f"    range: {entry['range']}"
        if entry["available"] is not None:
            yield "    available here" if entry["available"] else f"    NOT AVAILABLE: {entry['reason']}"


def _note(result: documents.ResultDocument) -> str:
    parts = [result["reason"]]
    if result["missing"]:
        parts = [f"lacks {some(result['missing'], 3)}: {result['reason']}"]
    if result["checked"] == "count" and result["verdict"] == "agree":
        parts.insert(0, "on the count alone")
    if "warning" in result:
        parts.append(f"warning: {result['warning']}")
    return "; ".join(part for part in parts if part)


def _found(result: documents.ResultDocument) -> str:
    if "answer" in result:
        return result["answer"]
    return "" if result["count"] is None else str(result["count"])


def comparison(found: documents.Comparison) -> Iterator[str]:
    state = "NOT certified" if found["count"] is None else f"{many(found['count'], 'solution')}, certified"
    yield f"{equation(found['instance'])}: {state} ({found['reason']})"
    yield from wrapped(terms(found))
    yield ""
    rows = [["solver", "verdict", "found", ""]]
    rows += [[name, result["verdict"], _found(result), _note(result)] for name, result in found["results"].items()]
    yield from table(rows, right=[2])
    for name, result in found["results"].items():
        if "alone" in result and result["alone"]["commands"]:
            yield ""
            yield f"To see the engine of {name} go wrong by itself:"
            yield from (Verbatim(f"    {shell(command)}") for command in result["alone"]["commands"])
