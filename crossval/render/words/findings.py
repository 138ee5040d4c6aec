"""A finding, for a reader who is to check it by hand. Every format shows the same facts."""

from typing import NamedTuple

from crossval.documents.runs import Finding, Occurrence, Summary
from crossval.render.words import engines, paper
from crossval.render.words.groups import methods_of
from crossval.render.words.numbers import equation, many, point, some

SHOWN_POINTS = 10


class Fact(NamedTuple):
    title: str
    text: str
    """In our own words, so that LaTeX may set its formulas."""
    quoted: str = ""
    """What follows it, and may hold the user's text."""
    comment: str = ""
    """In our own words again."""

    def __str__(self) -> str:
        return f"{self.title}: {self.text}{self.quoted}{self.comment}"


def _extent(summary: Summary, finding: Finding) -> str:
    """On how many equations the run met it. Of a combination method's misses, those held against the paper."""
    if not paper.combination_missed(summary, finding):
        return f"{engines.kind(finding)} on {many(finding['equations'], 'equation')}"
    within = summary["shares"]["within_hypotheses"].get(finding["solver"])
    if within and within["failed"]:
        judged = many(within["instances"], "equation")
        return f"misses solutions on {within['failed']:,} of {judged} under the hypotheses"
    return "has no miss in this run under the hypotheses"


def title(summary: Summary, finding: Finding) -> str:
    """Return a finding's heading: the solver, the paper's name for its method, and how often it failed."""
    method = methods_of(summary).get(finding["solver"])
    place = f" ({method.place})" if method and method.is_of_the_paper else ""
    return f"{finding['solver']}{place}: {_extent(summary, finding)}"


def smallest_title(summary: Summary, finding: Finding) -> str:
    """Return the label of the shrunk case. It names what shrinking kept to, since a smaller case may fail elsewhere."""
    label = "Least counterexample" if paper.is_proved_least(summary, finding) else "Smallest found"
    if paper.keeps_fixed_coins(summary, finding):
        label += " with these coins"
    return f"{label} under the hypotheses" if paper.is_held(summary, finding) else label


def _of_occurrence(summary: Summary, finding: Finding, met: Occurrence) -> Fact:
    title, quoted, comment = "Least in the run", "", ""
    if summary["settings"]["input"]:
        title, quoted = "Least failing row", f", number {met['number']:,} of the input"
    if met is not finding["met"][0]:
        title += " under the hypotheses"
    if met["label"]:
        quoted += f", labelled {met['label']}"
    if met["instance"] != finding["smallest"]:
        if paper.combination_missed(summary, finding) and met["missing"]:
            comment = f"; it misses {point(met['missing'][0])}, with {paper.boundary(met['instance'])}"
            comment += "" if met["meets_hypotheses"] else "; this is outside the hypotheses"
        else:
            quoted += f": {met['reason']}"
    return Fact(title, equation(met["instance"]), quoted, comment)


def own_instances(summary: Summary, finding: Finding) -> list[Fact]:
    """Those that must stand beside the smallest: the user's rows, and a miss that is held where the smallest is not."""
    shown = finding["met"]
    if not summary["settings"]["input"]:
        shown = [met for met in shown if met["meets_hypotheses"] and not finding["meets_hypotheses"]]
    return [_of_occurrence(summary, finding, met) for met in shown]


def facts(summary: Summary, finding: Finding) -> list[Fact]:
    smallest = equation(finding["smallest"])
    if finding["count"] is not None:
        smallest += f", with {many(finding['count'], 'solution')}"
    if finding["shrinking"] != "finished":
        smallest += f" (shrinking: {finding['shrinking']})"
    found, own = [Fact(smallest_title(summary, finding), smallest)], own_instances(summary, finding)
    for key in ("missing", "invalid", "duplicates"):
        if finding[key]:
            found.append(Fact(key.capitalize(), some(finding[key], SHOWN_POINTS, finding["totals"][key])))
    if paper.combination_missed(summary, finding):
        found.append(Fact("The three sets", paper.boundary(finding["smallest"])))
        found.append(Fact("To check it", paper.check(summary, finding)))
        if paper.refutes_union(summary, finding):
            found.append(Fact("Other weights", paper.other_weights(summary, finding)))
            if not summary["settings"]["coefficients"] and finding["smallest"] != [2, 3, 5, 10]:
                found.append(Fact("Another case", paper.WITHOUT_AN_EMPTY_SET))
    else:
        found.append(Fact("Reason", "", finding["reason"]))
        if not own and finding["instance"] != finding["smallest"]:
            found.append(Fact("Least in the run", equation(finding["instance"])))
    return [fact for fact in found + own if fact.text or fact.quoted]
