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
    """Return the verdict of `finding` as a label, such as "missing".

    If an engine failed when it was called through PuLP, the label also says what is known about the cause, as in
    "missing (only through PuLP)".
    """
    if finding["fault"] is None:
        return finding["verdict"]
    return f"{finding['verdict']} ({FAULTS[finding['fault']]})"


def unattributed(summary: Summary, solver: str) -> Fault | None:
    """Return the reason why an ILP engine, such as CBC, cannot be blamed for the failures of `solver`.

    When an engine fails through the PuLP library, crossval tries the instance again without PuLP. The reason is "pulp"
    if the engine was then always right, and "untried" if some instance could not be tried again. Return None if the
    engine failed on its own too, or if nothing failed through PuLP.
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
    """Return a sentence that says on how many instances `solver` failed, and how often the engine alone was at fault.

    "Alone" means that the engine is run without PuLP. Return "" if `solver` had no failure through PuLP.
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
    """Return the known causes of an ILP engine's failures as text, such as "preprocess off (3)", or else "none".

    The example means that turning off the engine's preprocessing cured 3 instances. crossval finds a cause by changing
    one thing, and seeing whether the change cures or reproduces the failure.
    """
    return "; ".join(f"{name} ({times:,})" for name, times in tally["causes"].items()) or "none"
