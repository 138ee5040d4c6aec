"""Build the summary of a run from the run's store, without judging any instance again."""

from collections.abc import Iterable

from crossval.campaign.engine_findings import engine_tallies
from crossval.campaign.example import choose_example
from crossval.campaign.findings import read_findings
from crossval.campaign.generation.families import COUNTS
from crossval.campaign.ranges_tested import ranges_tested
from crossval.campaign.rates import SoundRates
from crossval.campaign.store import Store, queries, totals
from crossval.campaign.store.rows import BANDS
from crossval.documents import CutShort, Extent, RateRow, Standing, Summary, Uncertified, Verdict
from crossval.documents.runs import AgainstCpsat
from crossval.judging.verdicts import EXHAUSTED, VERDICTS, breaks_promise, exit_code
from solvers.registry import CPSAT

SHOWN_UNCERTIFIED = 20
SHOWN_SKIP_REASONS = 3
_ALWAYS_COUNTED: list[Verdict] = [verdict for verdict in VERDICTS if verdict not in ("out-of-memory", "wrong-answer")]
"""The verdicts that appear in every solver's tally in summary.json, even with a count of zero.

They are the nine verdicts of release 0.1.0. The two newer verdicts appear in a tally only if they occurred.
"""


def _size(digits: int) -> str:
    return f"10^{digits - 1} and up" if digits == totals.MOST_DIGITS else f"10^{digits - 1} to 10^{digits}"


def _rates_by_size(store: Store) -> list[RateRow]:
    by_digits = totals.failure_rates(store, totals.BY_DIGITS, distinct=True)
    return [RateRow(lower=f"10^{d - 1}", upper=f"10^{d}", solvers=rates) for d, rates in by_digits.items()]


def _standing(tally: dict[Verdict, int], promise: str, tested: Extent) -> Standing:
    """Return one word that says how far the run shows that a solver can be trusted, such as "holds" or "broken".

    `tally` counts the solver's verdicts, and `tested` describes what the run checked. `promise` says whether the solver
    claims to find all solutions ("exact") or may miss some ("sound"). A solver that skipped every instance is
    "unchecked".
    """
    seen = {verdict for verdict, times in tally.items() if times}
    if any(breaks_promise(verdict, promise) for verdict in seen):
        return "broken"
    if tested["returned_none"] or seen.isdisjoint(["agree", "missing"]):
        return "unchecked"
    if "missing" in seen:
        return "incomplete"
    return "holds" if seen.isdisjoint([*EXHAUSTED, "unverified"]) else "unsettled"


def _reasons(store: Store, verdict: Verdict) -> dict[str, dict[str, int]]:
    """Return, for each solver, the most common messages of its results with `verdict`, each with its frequency."""
    messages = totals.frequencies(store, "message", [verdict])
    return {solver: dict(counted.most_common(SHOWN_SKIP_REASONS)) for solver, counted in messages.items()}


def _uncertified(store: Store) -> list[Uncertified]:
    rows = queries.uncertified(store, SHOWN_UNCERTIFIED)
    return [{"instance": list(row.instance), "reason": row.reason or ""} for row in rows]


def _cut_short(store: Store, checked: dict[str, Extent], instances: int) -> list[CutShort]:
    """Return records of the tests that were left out or ended early for some solver.

    Most of the records are read from the store. This function adds two kinds. One says that a solver was too slow for
    the large instances. The other says that the run was too short for the size sweep (a series of growing instances).
    """
    settings, entries = store.settings, store.cut_short
    sweep_left_out = COUNTS in settings.sampling.families and not settings.plan.sweeps(settings.instances)
    for solver in settings.solvers:
        name, tested = solver.name, checked[solver.name]
        if sweep_left_out and solver.is_own and tested["counts"]:
            entries.append(
                CutShort(solver=name, what="counts", reason="no-room", variables=None, reached=tested["max_count"])
            )
        if tested["not_tried"]:
            asked = instances - tested["not_tried"]
            entries.append(CutShort(solver=name, what="large instances", reason="slow", variables=None, reached=asked))
    return sorted(entries, key=lambda entry: (entry["solver"], entry["what"], entry["variables"] or 0))


def _against_cpsat(store: Store, solvers: Iterable[str]) -> dict[str, AgainstCpsat]:
    if not any(solver.name == CPSAT and solver.kind == "built-in" for solver in store.settings.solvers):
        return {}
    met = totals.against(store, CPSAT)
    return {name: met.get(name, AgainstCpsat(equations=0, agree=0)) for name in solvers if name != CPSAT}


def summarise(store: Store) -> Summary:
    """Return the summary of the run in `store`, which is the document that is written to summary.json."""
    settings, bases = store.settings, totals.bases(store)
    promises: dict[str, str] = {solver.name: solver.promise for solver in settings.solvers}
    promises |= {name: "exact" for name in sorted(totals.solvers_judged(store)) if name not in promises}
    verdicts = {name: dict.fromkeys(_ALWAYS_COUNTED, 0) for name in promises}
    seconds = {name: {"total": 0.0, "longest": 0.0} for name in promises}
    seen = []
    for name, verdict, times, total, longest in totals.tallies(store):
        verdicts[name][verdict] = times
        seconds[name]["total"] += total
        seconds[name]["longest"] = max(seconds[name]["longest"], longest)
        seen.append((verdict, promises[name]))

    findings = read_findings(store)
    checked = ranges_tested(store, promises, verdicts, findings)
    standing = {name: _standing(tally, promises[name], checked[name]) for name, tally in verdicts.items()}
    sound = SoundRates(store, promises, standing)
    all_judged = all(standing[solver.name] != "unchecked" for solver in settings.solvers if solver.kind != "built-in")
    is_complete = store.is_finished and bases.certified == bases.instances and all_judged
    return {
        "partial": not store.is_finished,
        "exit_code": exit_code(seen, is_complete, settings.limits.strict),
        "instances": bases.instances,
        "planned": max(settings.instances, bases.instances),
        "distinct": bases.different,
        "certified": bases.certified,
        "certified_by_count_alone": bases.by_count_alone,
        "uncertified": _uncertified(store),
        "cut_short": _cut_short(store, checked, bases.instances),
        "solvers": verdicts,
        "promises": promises,
        "standing": standing,
        "against_cpsat": _against_cpsat(store, promises),
        "example": choose_example(store, list(sound.coverage)),
        "checked": checked,
        "coverage": sound.coverage,
        "shares": sound.shares,
        "failure_rates": {"by_size": _rates_by_size(store), "by_band": sound.by_band},
        "skip_reasons": _reasons(store, "skipped"),
        "unverified_reasons": _reasons(store, "unverified"),
        "findings": findings,
        "hints": store.hints,
        "engines": engine_tallies(store, findings),
        "by_family": totals.failure_rates(store, totals.BY_FAMILY),
        "by_band": {BANDS[band]: rates for band, rates in totals.failure_rates(store, totals.BY_BAND).items()},
        "by_size": {_size(d): rates for d, rates in totals.failure_rates(store, totals.BY_DIGITS_UP_TO_MOST).items()},
        "seconds": {name: {key: round(time, 4) for key, time in times.items()} for name, times in seconds.items()},
        "settings": settings.to_json(),
        "nothing_run": False,
        "edited": [],
        "starts": store.starts,
    }
