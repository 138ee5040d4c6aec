"""Upgrade a JSON document from an earlier release by filling in the fields that later releases added."""

from collections import Counter
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

_IMPLIED = {"question": "all", "variables": [3]}
"""The values to fill in for missing fields whose meaning in an earlier release was not simply "empty".

For example, a document without "variables" comes from a release that supported only three variables.
"""
_NOT_JUDGED = ("skipped", "timeout", "out-of-memory", "unverified")


def completed(kind: Any, value: Any) -> Any:
    """Return a copy of the document `value` in which every missing required field of the type `kind` is filled in.

    Most missing fields get an empty value, such as 0 or []. Nested documents are completed too.

    >>> from crossval.documents import Replay
    >>> completed(Replay, {"exit_code": 1})
    {'exit_code': 1, 'findings': []}
    """
    if is_typeddict(kind):
        document = dict(value)
        for name, field in get_type_hints(kind).items():
            if name in value:
                document[name] = completed(field, value[name])
            elif name in kind.__required_keys__:
                # `_IMPLIED` lists the fields that need a particular value. A type without an empty value gets None.
                document[name] = _IMPLIED[name] if name in _IMPLIED else _empty(field)
        return document
    if get_origin(kind) is list:
        return [completed(get_args(kind)[0], item) for item in value]
    if get_origin(kind) is dict:
        return {key: completed(get_args(kind)[1], item) for key, item in value.items()}
    return value


def _empty(kind: Any) -> Any:
    plain = get_origin(kind) or kind
    return plain() if plain in (bool, int, str, list, dict) else None


def with_title(document: dict[str, Any]) -> dict[str, Any]:
    """Return `document` with the field `title` filled in if it is missing. The title names the combination rule.

    `document` is a result of `coverage` or `explain`. Up to release 0.4.0, these had no title, because the only rule
    was the conjecture. Such a document gets the name of the version of the conjecture that it used, which is "strict
    reading" or "union reading".
    """
    return {"title": "strict reading" if document.get("reading") == "faces" else "union reading"} | document


def upgraded_summary(summary: dict[str, Any]) -> dict[str, Any]:
    """Return a run's summary from any release, with the newer fields that can be derived from its existing fields.

    Only the fields that would mislead if they were left empty are derived here. `completed` fills in the others.
    """
    if "engines" not in summary:
        summary = _summary_before_0_3(summary)
    return summary if "shares" in summary else _summary_before_0_5(summary)


def _summary_before_0_5(summary: dict[str, Any]) -> dict[str, Any]:
    """Add the fields `shares` and `failure_rates` to a run's summary from before release 0.5.0, and return the result.

    Both fields are computed from the summary's counts of verdicts. In those counts, an equation that occurred twice in
    the run counts twice, so it counts twice in the new fields too.
    """
    rates, shares = {}, {}
    for name, tally in summary["solvers"].items():
        judged = sum(times for verdict, times in tally.items() if verdict not in _NOT_JUDGED)
        rates[name] = {"judged": judged, "failed": judged - tally["agree"]}
        if summary["promises"][name] == "sound":
            shares[name] = {"instances": tally["agree"] + tally["missing"], "failed": tally["missing"]}
    within = {name: reach["within_hypotheses"] for name, reach in summary.get("coverage", {}).items()}
    bases = {"within_hypotheses": within, "common": {}, "all": shares}
    return summary | {"shares": bases, "failure_rates": {"by_size": [{"solvers": rates}]}}


def _summary_before_0_3(summary: dict[str, Any]) -> dict[str, Any]:
    checked = {}
    for name, tally in summary["solvers"].items():
        judged = sum(tally.values()) - sum(tally.get(verdict, 0) for verdict in ("skipped", "timeout", "error"))
        seen = summary["checked"][name] if "checked" in summary else {"unrecorded": judged}
        checked[name] = seen | {"longest_returned": seen.get("longest_list")}
    findings = []
    untried: Counter[str] = Counter()  # these releases never ran an engine without PuLP
    for finding in summary["findings"]:
        through_pulp = finding["solver"].startswith("pulp:") and finding["broken"]
        findings.append(finding | {"commands": [finding["command"]], "fault": "untried" if through_pulp else None})
        if through_pulp:
            untried[finding["solver"]] += finding["occurrences"]
    engines = {name: {"engine": {}, "pulp": {}, "untried": {"instances": total}} for name, total in untried.items()}
    return summary | {"checked": checked, "findings": findings, "engines": engines}
