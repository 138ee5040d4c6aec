"""A document of an earlier release, with the fields that have been added since."""

from collections import Counter
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

_IMPLIED = {"question": "all", "variables": [3]}
"""What a missing field stood for, where that is not its type's empty value."""
_NOT_JUDGED = ("skipped", "timeout", "out-of-memory", "unverified")


def completed(kind: Any, value: Any) -> Any:
    """A copy of a value of this type, in which each missing field is None, or else empty.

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


def upgraded_summary(summary: dict[str, Any]) -> dict[str, Any]:
    """Add to a summary the later fields that can be derived from its own, and that would mislead if they were empty."""
    if "engines" not in summary:
        summary = _summary_before_0_3(summary)
    return summary if "shares" in summary else _summary_before_0_5(summary)


def _summary_before_0_5(summary: dict[str, Any]) -> dict[str, Any]:
    """Derive `shares` and `failure_rates`. These releases counted an equation as often as it was asked."""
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
    untried: Counter[str] = Counter()  # no engine was tried alone, so nothing is attributed to one
    for finding in summary["findings"]:
        through_pulp = finding["solver"].startswith("pulp:") and finding["broken"]
        findings.append(finding | {"commands": [finding["command"]], "fault": "untried" if through_pulp else None})
        if through_pulp:
            untried[finding["solver"]] += finding["occurrences"]
    engines = {name: {"engine": {}, "pulp": {}, "untried": {"instances": total}} for name, total in untried.items()}
    return summary | {"checked": checked, "findings": findings, "engines": engines}
