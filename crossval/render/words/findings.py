"""Describe a finding, which is one solver's failures of one kind, so that a reader can check it by hand.

The reports take their facts about a finding from this module. The terminal output uses only `own_instances`.
"""

from typing import NamedTuple

from crossval.documents.runs import Finding, Occurrence, Summary
from crossval.render.words import engines, paper
from crossval.render.words.groups import methods_of
from crossval.render.words.numbers import equation, many, point, some

SHOWN_POINTS = 10
"""The maximum number of missing, invalid or duplicate points that a finding lists. The rest are only counted."""


class Fact(NamedTuple):
    """One labelled line in the description of a finding, such as "Missing: (1, 1, 1)".

    The line consists of `title`, a colon, and then `text`, `quoted` and `comment` joined together.
    """

    title: str
    text: str
    """The text that follows the title, such as "(1, 1, 1)" in the line "Missing: (1, 1, 1)".

    It never contains a user's text, so the LaTeX export may typeset its formulas as mathematics.
    """
    quoted: str = ""
    """Text that may come from the user, such as a solver's error message. It is printed after the field `text`.

    The LaTeX export escapes it, and never typesets it as mathematics.
    """
    comment: str = ""
    """A note at the end of the line, for example that the equation is outside the paper's hypotheses.

    It never contains a user's text, so the LaTeX export may typeset its formulas as mathematics.
    """

    def __str__(self) -> str:
        return f"{self.title}: {self.text}{self.quoted}{self.comment}"


def _extent(summary: Summary, finding: Finding) -> str:
    """Return a phrase such as "timeout on 3 equations", which says how and how often the solver of `finding` failed.

    An equation that the run repeats counts once.
    """
    if not paper.combination_missed(summary, finding):
        return f"{engines.kind(finding)} on {many(finding['equations'], 'equation')}"
    # A miss by one of the paper's combination methods counts only if the equation meets the paper's hypotheses.
    within = summary["shares"]["within_hypotheses"].get(finding["solver"])
    if within and within["failed"]:
        judged = many(within["instances"], "equation")
        return f"misses solutions on {within['failed']:,} of {judged} under the hypotheses"
    return "has no miss in this run under the hypotheses"


def title(summary: Summary, finding: Finding) -> str:
    """Return the heading of `finding`: the solver, the paper's name for its method if any, and how often it failed."""
    method = methods_of(summary).get(finding["solver"])
    place = f" ({method.place})" if method and method.is_of_the_paper else ""
    return f"{finding['solver']}{place}: {_extent(summary, finding)}"


def smallest_title(summary: Summary, finding: Finding) -> str:
    """Return the label that a report prints before the smallest failing equation of `finding`.

    The label is "Least counterexample" if that is proved, and otherwise "Smallest found". It also names any restriction
    on the search, as in "Smallest found with these coins" when the user fixed the coefficients.
    """
    label = "Least counterexample" if paper.is_proved_least(summary, finding) else "Smallest found"
    # The label must name each restriction, because a smaller failing equation may exist without it.
    if paper.keeps_fixed_coins(summary, finding):
        label += " with these coins"
    return f"{label} under the hypotheses" if paper.counts_against_paper(summary, finding) else label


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
    """Return the report's lines that show failing instances as they occurred in the run.

    A report normally shows just the smallest failing equation, which crossval finds by a separate search. These lines
    add original instances where they help the reader, such as the least failing rows of the user's input file.
    """
    shown = finding["met"]
    if not summary["settings"]["input"]:
        # Without an input file, an original instance helps in one case: it meets the paper's hypotheses, and the
        # smallest equation does not.
        shown = [met for met in shown if met["meets_hypotheses"] and not finding["meets_hypotheses"]]
    return [_of_occurrence(summary, finding, met) for met in shown]


def facts(summary: Summary, finding: Finding) -> list[Fact]:
    """Return the labelled lines that describe `finding` in a report, starting with its smallest failing equation."""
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
