"""The conclusion that opens the summary of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from crossval.render.words.engines import not_charged, uncharged_headline
from crossval.render.words.numbers import some
from crossval.render.words.runs import gave_wrong_answers, may_be_misread, own_solvers
from solvers import registry
from solvers.instance import Instance, size

if TYPE_CHECKING:
    from crossval.documents import Finding, Standing, Summary


_GROUP_TITLES: dict[Standing, str] = {
    "broken": "Gave a wrong answer, crashed or could not be read",
    "incomplete": "Return only true solutions, but miss some",
    "unsettled": "Right where judged, but out of time or memory, or unverified, elsewhere",
    "unchecked": "No answer was checked, so nothing is known",
    "holds": "Right on every instance that they were judged on",
}


@dataclass(frozen=True)
class Group:
    standing: Standing
    title: str
    solvers: list[str]


@dataclass(frozen=True)
class Conclusion:
    headline: str
    groups: list[Group]
    smallest: Finding | None
    """The finding to show first. The paper's combination methods have `conjecture` instead."""
    conjecture: Finding | None
    """A counterexample to it."""


def _with_standing(summary: Summary, standing: Standing) -> list[str]:
    return [name for name, its_standing in summary["standing"].items() if its_standing == standing]


def _listed(names: Sequence[str]) -> str:
    """The subject of a sentence.

    >>> _listed(["a"]), _listed(["a", "b", "c"]), _listed(["a", "b", "c", "d", "e"])
    ('a', 'a, b and c', 'a, b, c and 2 more')
    """
    if len(names) == 1 or len(names) > 3:
        return some(names, 3)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def _with_verb(names: Sequence[str], singular: str, plural: str) -> str:
    return f"{_listed(names)} {singular if len(names) == 1 else plural}"


def _counterexample(summary: Summary) -> Finding | None:
    for finding in summary["findings"]:
        if finding["solver"] == "combine-union" and finding["verdict"] == "missing" and finding["meets_hypotheses"]:
            return finding
    return None


def _of_the_paper(summary: Summary) -> str:
    """What the run says of the paper; nothing, if none of its methods took part."""
    holding = _with_standing(summary, "holds")
    exact = [name for name in holding if name in registry.NAMES and registry.load(name).origin == "paper-exact"]
    if not exact:
        return "The paper's conjecture is false." if _counterexample(summary) else ""
    subject = "four exact methods agree" if len(exact) == 4 else _with_verb(exact, "agrees", "agree")
    peer = "CP-SAT" if "cpsat" in holding else "the independent count"
    text = f"The paper's {subject} with {peer}"
    if summary["settings"]["variables"] != [3]:
        text += ", also where carried beyond three variables"
    if _counterexample(summary):
        text += "; its conjecture is false"
    return f"{text}."


def _of_broken_promises(summary: Summary, broken: list[str]) -> str:
    """The headline of a run with broken promises.

    A solver that may have been asked the wrong question is not simply called wrong, nor an engine for PuLP.
    """
    uncharged = {name: why_not for name in broken if (why_not := not_charged(summary, name))}
    broken = [name for name in broken if name not in uncharged]
    hinted = [name for name in broken if may_be_misread(summary, name)]
    wrong = [name for name in broken if name not in hinted and gave_wrong_answers(summary, name)]
    unreadable = [name for name in broken if name not in hinted and name not in wrong]
    sentences = []
    if wrong:
        names = ["The input file" if name == "expected" else name for name in wrong]
        sentences.append(f"{_listed(names)} gave wrong answers.")
    elif unreadable:
        sentences.append(f"{_listed(unreadable)} crashed, or gave answers that could not be read.")
    for name in hinted:
        outcome = "gave wrong answers" if gave_wrong_answers(summary, name) else "failed"
        hint = summary["hints"][name]
        flags = " ".join(hint["flags"])
        if hint["explains_all"]:
            sentences.append(f"{name} {outcome}, unless it is meant for {flags}.")
        else:
            sentences.append(f"{name} {outcome}. It may be meant for {flags}, under which it fails less.")
    sentences += [uncharged_headline(name, why_not) for name, why_not in uncharged.items()]
    return " ".join(sentences)


def _of_an_open_check(summary: Summary) -> str:
    """The headline of a run that found nothing wrong but is not complete; empty if it is."""
    slow = [name for name, tally in summary["solvers"].items() if tally["timeout"] or tally.get("out-of-memory")]
    if slow:
        return f"No wrong answer was found, but {some(slow, 3)} ran out of time or memory on some instances."
    if empty_handed := [name for name, seen in summary["checked"].items() if seen["returned_none"]]:
        return f"{_listed(empty_handed)} returned no solution at all, so there was nothing to check."
    if set(summary["standing"].values()) == {"unchecked"}:
        return "No solver was judged on any instance."
    if summary["exit_code"] == 3:
        return "No wrong answer was found, but the check is not complete."
    return ""


def _of_a_clean_run(summary: Summary) -> str:
    """The headline of a complete run without fault. A sentence on the paper speaks for the built-in solvers."""
    paper = _of_the_paper(summary)
    named = own_solvers(summary) if paper else list(summary["standing"])
    sentences = []
    if right := [name for name in _with_standing(summary, "holds") if name in named]:
        sentences.append(f"{_with_verb(right, 'is', 'are')} right on every instance checked.")
    if lacking := [name for name in _with_standing(summary, "incomplete") if name in named]:
        sentences.append(f"{_with_verb(lacking, 'returns', 'return')} only true solutions, but not all.")
    return " ".join([*sentences, paper]).strip()


def _headline(summary: Summary) -> str:
    if summary["edited"]:
        files = some(summary["edited"], 3)
        return f"Nothing was run: {files} changed after this run; its verdicts are on the old code."
    if summary["nothing_run"]:
        return "Nothing was run: this run was already finished. These are its stored verdicts."
    if broken := _with_standing(summary, "broken"):
        return _of_broken_promises(summary, broken)
    if summary["exit_code"] == 1:
        return "Solutions were missed, which fails under --strict."
    return _of_an_open_check(summary) or _of_a_clean_run(summary)


def _precedence(finding: Finding) -> tuple[bool, bool, tuple[int, ...]]:
    """A broken promise comes first, and of those a charge that stands; then the smaller instance."""
    return not finding["broken"], finding["fault"] in ("pulp", "untried"), size(Instance(*finding["smallest"]))


def _groups(summary: Summary) -> list[Group]:
    uncharged = [name for name in _with_standing(summary, "broken") if not_charged(summary, name)]
    groups = []
    for standing, title in _GROUP_TITLES.items():
        solvers = [name for name in _with_standing(summary, standing) if name not in uncharged]
        groups.append(Group(standing, title, solvers))
        if standing == "broken":
            groups.append(Group(standing, "Failed through PuLP, with nothing shown against the engine", uncharged))
    return [group for group in groups if group.solvers]


def conclusion(summary: Summary) -> Conclusion:
    findings = [finding for finding in summary["findings"] if finding["meets_hypotheses"] is None or finding["broken"]]
    return Conclusion(
        headline=_headline(summary),
        groups=_groups(summary),
        smallest=min(findings, key=_precedence, default=None),
        conjecture=_counterexample(summary),
    )
