"""What a run left out for a solver, which its first lines must say."""

from crossval.documents import CutReason, CutShort, Summary
from crossval.render.words.numbers import rough

_WHY_A_SWEEP_ENDED: dict[CutReason, str] = {
    "slow": "it grew slow",
    "timeout": "it timed out",
    "out-of-memory": "it exceeded the memory limit",
    "out-of-stack": "its recursion went too deep",
    "declined": "it declined larger instances",
    "error": "it crashed or could not be read",
    "unverified": "its answers could not be verified",
    "no-room": "the run has too few instances",
}


def _of_sweep(entry: CutShort, summary: Summary) -> str:
    sweep = f"sweep of {entry['what']}"
    if entry["variables"] and len(summary["settings"]["variables"]) > 1:
        sweep += f" in {entry['variables']} variables"
    why = _WHY_A_SWEEP_ENDED[entry["reason"]]
    if entry["reached"] is None:
        return f"{entry['solver']} took no step of the {sweep}, as {why}; overflow was not tested."
    reached = rough(entry["reached"])
    where = f"ended at {reached}" if entry["variables"] else f"was left out, and no count passed {reached}"
    return f"{entry['solver']}'s {sweep} {where}, as {why}; overflow above that was not tested."


def _sentence(entry: CutShort, summary: Summary) -> str:
    solver, asked = entry["solver"], entry["reached"]
    if entry["what"] == "run":
        return f"The run ended early for {solver}: its first {asked} instances gave no answer that could be read."
    if entry["what"] == "large instances":
        return f"{solver} was not asked {summary['checked'][solver]['not_tried']:,} instances that it is too slow for."
    if entry["what"] == "small instances":
        most = summary["settings"]["small_instances"]
        return f"{solver} is not quick enough for all {most:,} further small instances, and was asked {asked:,}."
    return _of_sweep(entry, summary)


def cut_short(summary: Summary) -> str:
    """Empty if nothing was. A summary of an earlier release does not have the field."""
    sentences = [_sentence(entry, summary) for entry in summary.get("cut_short", [])]
    return f"Cut short: {' '.join(sentences)}" if sentences else ""
