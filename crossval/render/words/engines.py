"""Whose fault the failures through PuLP are. Only those that the engine has alone are held against it."""

from crossval.documents import Finding, Summary
from crossval.documents.engines import Fault, FaultTally
from crossval.render.words.numbers import many

FAULTS: dict[Fault, str] = {
    "engine": "the engine's own",
    "pulp": "only through PuLP",
    "untried": "engine not tried alone",
}


def kind(finding: Finding) -> str:
    """The verdict, and for a failure through PuLP whose fault it is."""
    if finding["fault"] is None:
        return finding["verdict"]
    return f"{finding['verdict']} ({FAULTS[finding['fault']]})"


def unattributed(summary: Summary, solver: str) -> Fault | None:
    """For a solver that failed through PuLP with nothing shown against its engine, why not. Otherwise None."""
    tallies = summary["engines"].get(solver)
    if tallies is None or tallies["engine"]["instances"]:
        return None
    return "untried" if tallies["untried"]["instances"] else "pulp"


def unattributed_headline(solver: str, why_not: Fault) -> str:
    if why_not == "pulp":
        return f"{solver} failed only through PuLP: the engine alone is right on those instances."
    return f"{solver} failed through PuLP; that is not attributed to the engine, which was not tried alone each time."


def faults(summary: Summary, solver: str) -> str:
    """A sentence that parts the solver's failures by whose fault they are; empty if it has none through PuLP."""
    tallies = summary["engines"].get(solver)
    if tallies is None:
        return ""
    own, through_pulp, untried = (tallies[fault]["instances"] for fault in FAULTS)
    total = many(own + through_pulp + untried, "instance")
    text = f"It failed on {total}: the engine alone goes wrong on {own:,} of them and is right on {through_pulp:,}"
    if untried:
        text += f"; on {untried:,} it was not tried alone, so nothing is attributed to it"
    return f"{text}."


def causes(tally: FaultTally) -> str:
    """The experiments that changed the outcome, each with its number of instances."""
    return "; ".join(f"{name} ({times:,})" for name, times in tally["causes"].items()) or "none"
