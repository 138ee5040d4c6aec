"""The report text that says whether a failure through PuLP is the engine's fault or occurs only with PuLP.

A failure is attributed to the engine only if the engine also fails when it is run without PuLP.
"""

from crossval.documents import Finding, Summary
from crossval.documents.engines import Fault, FaultTally
from crossval.render.words.numbers import many

FAULTS: dict[Fault, str] = {
    "engine": "the engine's own",
    "pulp": "only through PuLP",
    "untried": "engine not tried alone",
}


def kind(finding: Finding) -> str:
    """Return the verdict of `finding` as a label. A failure through PuLP also says whose fault it is.

    An example of the longer form is "missing (only through PuLP)".
    """
    if finding["fault"] is None:
        return finding["verdict"]
    return f"{finding['verdict']} ({FAULTS[finding['fault']]})"


def unattributed(summary: Summary, solver: str) -> Fault | None:
    """Return the reason why none of the failures of `solver` through PuLP is attributed to its engine.

    The reason is "pulp" if the engine was right without PuLP on every failing instance. It is "untried" if that is
    unknown for some instance. Return None if the solver has no failure through PuLP, or if at least one failure is the
    engine's own.
    """
    tallies = summary["engines"].get(solver)
    if tallies is None or tallies["engine"]["instances"]:
        return None
    return "untried" if tallies["untried"]["instances"] else "pulp"


def unattributed_headline(solver: str, why_not: Fault) -> str:
    if why_not == "pulp":
        return f"{solver} failed only through PuLP: the engine alone is right on those instances."
    return f"{solver} failed through PuLP; this is not attributed to the engine, which was not always tried alone."


def faults(summary: Summary, solver: str) -> str:
    """Return a sentence that counts the failures of `solver` by whether its engine also fails without PuLP.

    Return "" if the solver has no failure through PuLP.
    """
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
    """Return the causes of the failures in `tally` as text, such as "preprocess off (3)", or "none" if none is known.

    A cause is the name of an experiment that cured or reproduced a failure. The number counts the instances on which it
    did so.
    """
    return "; ".join(f"{name} ({times:,})" for name, times in tally["causes"].items()) or "none"
