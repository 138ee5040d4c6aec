"""The function `show`, which formats any result of the Python API as the command line prints it."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, is_typeddict

import numpy as np

from crossval import documents
from crossval.api.conjecture import Coverage, coverage
from crossval.conjecture.coverage import CoverageRow
from crossval.conjecture.rules import RULES
from crossval.documents.conformance import conforms
from crossval.documents.earlier import completed, upgraded_summary, with_title
from crossval.render.escaping import printable
from crossval.render.terminal import audit, conjecture, runs, single
from crossval.render.terminal.layout import solution_columns
from crossval.render.words.numbers import equation, many
from solvers.instance import InputError, Instance

DISPLAYED_LINES = 2000
"""The maximum number of lines of a result that a notebook displays. Millions of lines would stall the browser."""
_EARLIER = "This summary is from an earlier release, and lacks some fields. `crossval report DIR` gives them all."

_DOCUMENTS = [kind for kind in vars(documents).values() if is_typeddict(kind)]


class Shown(str):
    """A string that a notebook or the Python prompt displays without quotes.

    The class offers no HTML or Markdown representation, so a notebook never interprets markup in the text.
    """

    def __repr__(self) -> str:
        lines = self.split("\n", DISPLAYED_LINES)
        if len(lines) > DISPLAYED_LINES:
            lines[-1] = "… and more lines, which print() shows."
        return "\n".join(lines)


def _solutions(rows: Sequence[Any], largest: Sequence[int]) -> Iterator[str]:
    """Yield the lines of the table of solutions that `crossval solve` prints.

    `largest` contains the largest possible value of each coordinate, which determines the width of its column.
    """
    if rows:
        heading, widths = solution_columns(largest)
        yield heading
        for row in rows:
            yield "  ".join(f"{value:{width}d}" for value, width in zip(row, widths, strict=True))
    yield many(len(rows), "solution")


def _summary(summary: dict[str, Any]) -> Iterator[str]:
    yield from runs.run(completed(documents.Summary, upgraded_summary(summary)))
    if "example" not in summary:
        yield _EARLIER
    if "shares" not in summary:
        yield "That release counted an equation as often as it was asked, and so does the table above."


def _audit(found: documents.Audit) -> Iterable[str]:
    # An audit from before release 0.3.0 lacks the fields for the overview, so list its entries as that release did.
    has_page = "erratum" in found["claims"][0]
    return audit.audit(found) if has_page else audit.entries(completed(documents.Audit, found))


def _coverage(summary: Any) -> Iterable[str]:
    if "explanation" in summary:
        explanation = {"instance": summary["instance"], "reading": summary["reading"]} | summary["explanation"]
        summary = summary | {"explanation": completed(documents.Explanation, with_title(explanation))}
        if "reuse" not in summary and "smallest_cover" not in summary:
            return conjecture.explanations(summary.get("explanations") or [summary["explanation"]])
    # A summary contains no witnesses, so they are computed again. That is impossible for a user's own rule.
    if summary["reading"]:
        found = coverage(*summary["instance"], reading=summary["reading"], weights=summary.get("weights"))
    elif summary["rule"] in RULES:
        found = coverage(*summary["instance"], solver=summary["rule"])
    else:
        rows = [CoverageRow(tuple(row["solution"]), row["witnesses"]) for row in summary.get("solutions") or ()]
        return conjecture.coverage(summary, rows, rule=None)
    return conjecture.coverage(summary, conjecture.rows_to_print(found), found.rule)


def _document(result: Any) -> Iterable[str] | None:
    """Return the lines of text for a JSON result of any command, or None if `result` is not recognised.

    The keys of `result` show which command it came from. Only keys that exist in every release are tested, so that
    older results are recognised too.
    """
    match result:
        case {"instance": [*coefficients, n], "complete": _, "solutions": rows}:
            return _solutions(rows, [n // coefficient for coefficient in coefficients])
        case {"instance": _, "complete": _, "count": count}:
            return _lines(count)
        case {"instance": _, "file": file}:
            return [f"Wrote {each}" for each in result.get("files", [file])]
        case {"instance": _, "certified": _, "count": _, "results": _}:
            return single.comparison(completed(documents.Comparison, result))
        case {"solvers": [{"method": _}, *_] as entries} | ([{"method": _}, *_] as entries):
            return single.solvers(completed(list[documents.SolverEntry], entries))
        case {"solvers": _, "standing": _, "findings": _, "settings": _, "certified": _, "exit_code": _}:
            return _summary(result)
        case {"findings": _, "exit_code": _} if "solvers" not in result:
            return runs.replay(completed(documents.Replay, result))
        case {"shared": _, "broke": _, "fixed": _, "changed": _, "exit_code": _}:
            return runs.diff(completed(documents.Diff, result))
        case {"claims": _, "totals": _}:
            return _audit(result)
        case {"instance": _, "reading": _, "count": _, "covered": _}:
            return _coverage(with_title(result))
        case {"solution": _, "covered": _, "sums": _, "reasons": _}:
            return conjecture.explanation(completed(documents.Explanation, with_title(result)))
        case {"rounds": _, "reached": _}:
            return conjecture.rounds(result)
        case {"optimal": _, "lower_bound": _}:
            return conjecture.smallest_cover(result)
        case {"coefficients": _, "residues": _}:
            return conjecture.exceptions(result)
        case {"coefficients": _, "rows": _}:
            return conjecture.shares(result)
        case {"classes": _, "rechecked": _}:
            return conjecture.census(result)
    return None


def _lines(result: object) -> Iterable[str] | None:
    """Return the lines of text for any result of the Python API, or None if `result` is not such a result."""
    match result:
        case Coverage():
            return conjecture.coverage(result.summary(), conjecture.rows_to_print(result), result.rule)
        case Instance():
            return [equation(result)]
        case int() if not isinstance(result, bool):
            return [str(Decimal(result))]  # str() itself refuses more than 4,300 digits
        case np.ndarray():
            return _lines(result.tolist())
        case [*rows] if all(isinstance(row, list | tuple) for row in rows):
            return _solutions(rows, [max(column) for column in zip(*rows, strict=True)])
    return _document(result)


def _is_undamaged(result: object) -> bool:
    """Return whether `result` is a well-formed result of crossval, with all the fields and types that it should have.

    The caller uses this after formatting has raised an exception. If the result is well formed, the exception is a bug
    in crossval. Otherwise the user's data is at fault.
    """
    kinds = (Coverage, Instance, int, list[documents.SolverEntry], *_DOCUMENTS)
    return any(conforms(kind, result) for kind in kinds)


def show(result: object) -> Shown:
    """Return any result of crossval as the text that the command would print.

    Parameters
    ----------
    result : dict, Coverage, int, list or array
        What a call of crossval returned, or what `json.load` read from `--json` or from summary.json, of any release.

    Returns
    -------
    str
        The text. A notebook displays it as plain text, up to 2,000 lines.

    Examples
    --------
    >>> import crossval
    >>> crossval.show(crossval.exceptions(2, 3, 5))
    2x + 3y + 5z = n, union reading
    The conjecture fails for exactly 5 values of n, from 10 to 42.
    It is proved to hold for every n > 70; each n up to there was decided.
    Exceptions: 10, 12, 16, 22, 42
    """
    if isinstance(result, Shown):
        return result
    refusal = f"this {type(result).__name__} is not a result of crossval"
    try:
        lines = _lines(result)
        if lines is not None:
            return Shown("\n".join(map(printable, lines)))
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        if _is_undamaged(result):
            raise
        # Some documents have no declared type, and those of earlier releases lack fields, so the cause stays open.
        raise InputError(f"{refusal}, or it is damaged, or crossval has a bug: {error!r}") from error
    raise InputError(f"{refusal}; `show` takes what a call returned, or what json.load read from a command's --json")
