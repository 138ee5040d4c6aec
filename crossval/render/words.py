"""The sentences that the terminal and the pages share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from solvers.instance import unknowns
from solvers.registry import OF_THE_PAPER

if TYPE_CHECKING:
    from crossval.documents import Audit, AuditEntry, Census, Exceptions, Finding, Summary

__all__ = [
    "STANDINGS",
    "audit_result",
    "census_lines",
    "checked",
    "claim_notes",
    "conclusion",
    "equation",
    "exception_lines",
    "extent",
    "many",
    "percent",
    "point",
    "rated",
    "rough",
    "some",
    "standing",
]

STANDINGS = {
    "broken": "WRONG",
    "incomplete": "misses solutions",
    "unsettled": "right; some open",
    "unchecked": "never judged",
    "holds": "right where judged",
}
_GROUPS = {
    "broken": "Gave a wrong answer, crashed or could not be read",
    "incomplete": "Return only true solutions, but miss some",
    "unsettled": "Right where judged, but out of time or memory, or unverified, elsewhere",
    "unchecked": "Never judged, so nothing is known",
    "holds": "Right on every instance that they were judged on",
}


def many(number: int, noun: str) -> str:
    """
    >>> many(1, "witness"), many(2000, "witness")
    ('1 witness', '2,000 witnesses')
    """
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('s') else 's'}"


def point(values: Sequence[int]) -> str:
    return "(" + ", ".join(map(str, values)) + ")"


def equation(instance: Sequence[int | str]) -> str:
    """
    >>> equation([6, 9, 20, 84]), equation([1, 2, 5])
    ('6x + 9y + 20z = 84', 'x1 + 2x2 = 5')
    """
    terms = (f"{'' if c == 1 else c}{name}" for c, name in zip(instance, unknowns(len(instance) - 1), strict=False))
    return f"{' + '.join(terms)} = {instance[-1]}"


def some(items: Sequence[Any], most: int, total: int | None = None) -> str:
    """The first items, and how many more there are."""
    total = len(items) if total is None else total
    shown = [point(item) if isinstance(item, list | tuple) else str(item) for item in items[:most]]
    return ", ".join(shown) + (f" and {total - len(shown):,} more" if total > len(shown) else "")


def percent(part: int, whole: int) -> str:
    """Never 0% or 100% unless exactly so.

    >>> percent(1, 10**6), percent(3703, 11009), percent(5, 5)
    ('< 0.1%', '33.6%', '100%')
    """
    if part in (0, whole):
        return "100%" if part else "0%"
    tenths = (2000 * part + whole) // (2 * whole)
    return "< 0.1%" if tenths == 0 else "> 99.9%" if tenths == 1000 else f"{tenths // 10}.{tenths % 10}%"


def checked(summary: Summary) -> str:
    """How much was really checked."""
    s = summary
    variables = "" if s["settings"]["variables"] == [3] else f" in {some(s['settings']['variables'], 16)} variables"
    text = f"{many(s['instances'], 'instance')}{variables} ({s['distinct']:,} distinct), {s['certified']:,} certified"
    if s["certified_by_count_alone"]:
        text += f" ({s['certified_by_count_alone']:,} by count alone)"
    if s["certified"] < s["instances"]:
        text += f", {s['instances'] - s['certified']:,} NOT certified"
    return f"PARTIAL RUN of {s['planned']:,} planned: {text}." if s["partial"] else f"{text}."


def rough(number: int | None) -> str:
    """Short, and never more than the number.

    >>> rough(65_535), rough(4_294_967_296)
    ('65,535', '4.2e9')
    """
    digits = str(number)
    return "-" if number is None else f"{number:,}" if number < 10**6 else f"{digits[0]}.{digits[1]}e{len(digits) - 1}"


def extent(summary: Summary, solver: str) -> str:
    """What was checked of one solver, and what was not."""
    seen, tally = summary["checked"][solver], summary["solvers"][solver]
    kinds = {
        f"lists of up to {rough(seen['longest_list'])} solutions": seen["lists"],
        "counts alone": seen["counts"],
        "lists or counts (the store does not say which)": seen["unrecorded"],
    }
    parts = [f"{text} on {many(times, 'instance')}" for text, times in kinds.items() if times]
    if parts:
        sizes = f"coefficients up to {rough(seen['max_coefficient'])} and n up to {rough(seen['max_n'])}"
        sentences = [f"Checked {' and '.join(parts)}, with {sizes}."]
    else:
        sentences = ["No answer was checked."]
    if seen["passed_over"]:
        sentences.append(f"In {many(seen['passed_over'], 'answer')}, {seen['passed_over_example']}.")
    limits = {"time": tally["timeout"], "memory": tally.get("out-of-memory", 0)}
    if spent := [f"of {what} on {times:,}" for what, times in limits.items() if times]:
        sentences.append(f"It ran out {' and '.join(spent)}, which is not a wrong answer.")
    sizes_right = {"n": seen["right_up_to_n"], "coefficients": seen["right_up_to_coefficient"]}
    if right := [f"with {what} up to {rough(size)}" for what, size in sizes_right.items() if size]:
        keep = f"; {seen['flag']} keeps a run to such sizes" if seen["flag"] else ""
        sentences.append(f"It was right on every instance {', and '.join(right)}{keep}.")
    if tally["skipped"]:
        reasons = "; ".join(f"{reason} ({times:,})" for reason, times in summary["skip_reasons"][solver].items())
        sentences.append(f"Skipped {tally['skipped']:,}: {reasons}.")
    return " ".join(sentences)


def standing(summary: Summary, solver: str) -> str:
    """A solver's result in a few words."""
    key, tally = summary["standing"][solver], summary["solvers"][solver]
    if key == "broken" and not tally["invalid"] + tally["duplicate"] + tally["missing"] + tally["wrong-count"]:
        return "crashed or unreadable"
    if key == "incomplete" and (reach := summary["coverage"].get(solver)) and reach["solutions"]:
        return f"reaches {percent(reach['reached'], reach['solutions'])}"
    return STANDINGS[key]


def rated(summary: Summary) -> list[str]:
    """The solvers in the tables of failure rates: those with a finding, and in a trial of engines all."""
    trial = any(solver["kind"] == "engine" for solver in summary["settings"]["entrants"])
    return list(summary["solvers"] if trial else dict.fromkeys(f["solver"] for f in summary["findings"]))


def _named(names: Sequence[str], one: str, several: str) -> str:
    if len(names) == 1:
        return f"{names[0]} {one}"
    listed = some(names, 3) if len(names) > 3 else f"{', '.join(names[:-1])} and {names[-1]}"
    return f"{listed} {several}"


def _of_the_paper(summary: Summary, groups: dict[str, list[str]]) -> str:
    """What the run says of the paper; nothing, if none of its methods took part."""
    exact = [name for name in groups["holds"] if name in OF_THE_PAPER and summary["promises"][name] == "exact"]
    peer = "CP-SAT" if "cpsat" in groups["holds"] else "the independent count"
    clauses = []
    if exact:
        beyond = summary["settings"]["variables"] != [3]
        peer += ", also where carried beyond three variables" * beyond
        subject = "four exact methods agree" if len(exact) == 4 else _named(exact, "agrees", "agree")
        clauses.append(f"The paper's {subject} with {peer}")
    if _counterexample(summary):
        clauses.append("its conjecture is false" if exact else "The paper's conjecture is false")
    return "; ".join(clauses) + "." if clauses else ""


def _counterexample(summary: Summary) -> Finding | None:
    found = (f for f in summary["findings"] if (f["solver"], f["verdict"]) == ("combine-union", "missing"))
    return next((f for f in found if f["meets_hypotheses"]), None)


def _headline(summary: Summary, groups: dict[str, list[str]]) -> str:
    if summary["edited"]:
        return (
            f"Nothing was run: {some(summary['edited'], 3)} changed after this run; its verdicts are on the old code."
        )
    if summary["nothing_run"]:
        return "Nothing was run: this run was already finished. These are its stored verdicts."
    if wrong := [name for name in groups["broken"] if standing(summary, name) == STANDINGS["broken"]]:
        return _named(
            ["The input file" if name == "expected" else name for name in wrong], *["gave wrong answers."] * 2
        )
    if groups["broken"]:
        return _named(groups["broken"], *["crashed, or gave answers that could not be read."] * 2)
    if summary["exit_code"] == 1:
        return "Solutions were missed, which fails under --strict."
    if slow := [name for name, tally in summary["solvers"].items() if tally["timeout"] or tally.get("out-of-memory")]:
        return f"No wrong answer was found, but {some(slow, 3)} ran out of time or memory on some instances."
    if len(groups["unchecked"]) == len(summary["standing"]):
        return "No solver was judged on any instance."
    if summary["exit_code"] == 3:
        return "No wrong answer was found, but the check is not complete."
    own = [solver["name"] for solver in summary["settings"]["entrants"] if solver["kind"] != "built-in"]
    paper = _of_the_paper(summary, groups)
    right, lacking = ([name for name in groups[key] if name in own or not paper] for key in ("holds", "incomplete"))
    sentences = [_named(right, "is", "are") + " right on every instance checked."] if right else []
    sentences += [_named(lacking, "returns", "return") + " only true solutions, but not all."] if lacking else []
    return " ".join([*sentences, paper]).strip()


def conclusion(summary: Summary) -> dict[str, Any]:
    """A headline, the solvers by standing, and the finding to show first."""
    groups = {key: [name for name, has in summary["standing"].items() if has == key] for key in _GROUPS}
    findings = [f for f in summary["findings"] if f["meets_hypotheses"] is None or f["broken"]]
    headline = _headline(summary, groups)
    return {
        "headline": headline,
        "groups": [(key, _GROUPS[key], names) for key, names in groups.items() if names],
        "smallest": min(
            findings,
            key=lambda f: (not f["broken"], f["smallest"][-1], sum(f["smallest"]), f["smallest"]),
            default=None,
        ),
        "conjecture": _counterexample(summary),
    }


def exception_lines(found: Exceptions) -> list[str]:
    """The verdict for all n, and what makes it a proof."""
    if found["finite"]:
        values = found["exceptions"] or []
        verdict = (
            f"The conjecture fails for exactly {many(len(values), 'value')} of n, from {values[0]} to {values[-1]}."
            if values
            else "The conjecture holds for every n."
        )
        if not found["bound"]:
            return [verdict, "Proved: once any common factor is divided out, one coefficient is 1."]
        return [
            verdict,
            f"It is proved to hold for every n > {found['bound']}; each n up to there was decided.",
        ]
    return [
        f"The conjecture fails for infinitely many n, first for n = {found['first']}.",
        f"From n = {found['threshold']} on, it fails exactly when n modulo {found['period']} is one of "
        f"{some(found['residues'], 40)}.",
        f"That pattern is proved for every n > {found['bound']}; each n up to there was decided.",
    ]


def census_lines(census: Census) -> list[str]:
    scope = f"{census['triples']:,} triples p < q < l ≤ {census['max_coefficient']} with gcd 1"
    if census["max_n"] is None:
        first = (
            f"Of the {scope}, the conjecture holds for every n on {census['never_failing']:,}, fails for "
            f"finitely many n on {census['finite'] - census['never_failing']:,}, and for infinitely many on "
            f"{census['triples'] - census['finite']:,}."
        )
    else:
        first = (
            f"Over the {scope} and 0 ≤ n ≤ {census['max_n']}, the conjecture fails on {census['failures']:,} "
            f"of {census['instances']:,} instances ({percent(*census['failure_rate'])})."
        )
    check = census["rechecked"]
    second = (
        f"{check['verdicts']} verdicts ({check['failing']} of them failures, seed {check['seed']}) were "
        f"re-checked by CP-SAT and the literal search: {len(check['disagreements'])} disagree."
    )
    if check["disagreements"]:
        second += f" DO NOT RELY ON THIS CENSUS: see {some(check['disagreements'], 3)}."
    if check["unsettled"]:
        second += f" {len(check['unsettled'])} more could not be re-checked."
    return [first, second]


def claim_notes(claim: AuditEntry) -> list[str]:
    """What a reader needs in order to see that an entry of the audit is fair."""
    notes = {"Assumed": claim["hypotheses"], "In fairness": claim["hedge"], "Corrected first": claim["applied"]}
    return [f"{title}: {text}." for title, text in (notes | {"Counted under": claim["counted_under"]}).items() if text]


def audit_result(audit: Audit) -> str:
    totals = audit["totals"]
    refuted = " and ".join(claim["id"] for claim in audit["claims"] if claim["status"] == "refuted")
    others = len(audit["claims"]) - totals["confirmed"] - totals["misprint"] - totals["refuted"]
    return (
        f"{many(totals['refuted'], 'statement')} of the paper fail ({refuted}), {totals['misprint']} have a misprint, "
        f"and {totals['confirmed']} are confirmed on a range, which is no proof. {others} more entries are no charge."
    )
