"""Build a run's findings. A finding groups one solver's failures of one kind, and shows the smallest of them."""

import shlex

from crossval.campaign.engine_findings import with_model
from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, queries
from crossval.documents.runs import Finding, Occurrence, SettledFinding
from crossval.judging.engine_blame import fault_of
from crossval.judging.reasons import reason
from crossval.judging.repetition import NOT_REPRODUCED
from crossval.judging.verdicts import breaks_promise
from crossval.selection.spec import EXPECTED
from solvers import registry
from solvers.instance import Instance


def _instance_words(instance: Instance, unknowns: tuple[str, ...]) -> list[str]:
    """Return the command-line arguments that give `instance` to `crossval compare`.

    Normally the arguments are the coefficients and n. If the user has named the variables (`unknowns`), there is one
    argument, an equation such as "6*a + 9*b = 21", because the solver labels its values with those names.
    """
    if len(unknowns) != instance.k:
        return [str(value) for value in instance]
    terms = [f"{coefficient}*{name}" for coefficient, name in zip(instance.coefficients, unknowns, strict=True)]
    return [f"{' + '.join(terms)} = {instance.n}"]


def _command(name: str, case: SettledFinding, settings: Settings) -> str:
    """Return the shell command that reproduces the failure `case` of the solver called `name`."""
    instance = Instance(*case["smallest"])
    if name == EXPECTED:
        return shlex.join(["crossval", "count", *map(str, instance)])
    solver = settings.solver_named(name)
    words = ["crossval", "compare", *_instance_words(instance, solver.unknowns), *solver.flags]
    # `compare` runs further instances, to look for hints and to learn what a program's silence means.
    if solver.is_own:
        words += solver.bounds.flags
    for earlier in filter(None, [solver.sample, *case.get("after", [])]):
        words += ["--after", ",".join(map(str, earlier))]
    return shlex.join([*words, *settings.limits.flags])


def _unshrunk(least: queries.StoredResult) -> SettledFinding:
    """Convert the stored failure `least` to the record of a shrunk failure, with `shrinking` set to "not done".

    Shrinking is the search for a smaller failing instance. With this record, one function can build a finding whether
    or not its failure has been shrunk yet.
    """
    assert least.detail is not None  # only a result with the verdict "agree" can lack a detail
    return {
        "smallest": list(least.on.instance),
        "count": least.on.count,
        "shrinking": "not done",
        "result": least.detail,
    }


def _occurrence(failure: queries.StoredResult) -> Occurrence:
    on, result, assumed = failure.on, _unshrunk(failure)["result"], registry.hypotheses(failure.solver)
    return {
        "instance": list(on.instance),
        "number": on.number + 1,
        "label": on.label,
        "meets_hypotheses": assumed.hold(on.instance) if assumed else None,
        "missing": result["missing"],
        "reason": reason(failure.solver, on.instance, on.count, result),
    }


def _least_occurrences(store: Store, least: queries.StoredResult) -> list[Occurrence]:
    """Return the one or two failing instances that a finding shows. The first is `least`, the run's smallest failure.

    Suppose that one of the paper's methods missed a solution, but `least` violates the paper's hypotheses. Such a miss
    does not refute the paper, so the function adds the method's smallest miss that meets the hypotheses, if there is
    one.
    """
    assumed = registry.hypotheses(least.solver)
    if assumed and least.verdict == "missing" and not assumed.hold(least.on.instance):
        for miss in queries.results_of(store, least.solver, ["missing"], by_size=True):
            if assumed.hold(miss.on.instance):
                return [_occurrence(least), _occurrence(miss)]
    return [_occurrence(least)]


def _finding(group: queries.FailureGroup, case: SettledFinding, met: list[Occurrence], settings: Settings) -> Finding:
    solver, verdict = group.least.solver, group.least.verdict
    smallest, result = Instance(*case["smallest"]), case["result"]
    assumed = registry.hypotheses(solver)
    why = reason(solver, smallest, case["count"], result)
    if doubt := NOT_REPRODUCED.get(case.get("repeats", "")):
        why += f" ({doubt})"
    command = _command(solver, case, settings)
    finding: Finding = {
        "solver": solver,
        "verdict": verdict,
        "broken": breaks_promise(verdict, result["promise"]),
        "occurrences": group.occurrences,
        "equations": group.equations,
        "met": met,
        "instance": list(group.least.on.instance),
        "label": group.least.on.label,
        "smallest": case["smallest"],
        "shrinking": case["shrinking"],
        "repeats": case.get("repeats"),
        "after": case.get("after", []),
        "meets_hypotheses": assumed.hold(smallest) if assumed else None,
        "count": case["count"],
        "claimed": result["count"],
        "missing": result["missing"],
        "invalid": result["invalid"],
        "duplicates": result["duplicates"],
        "totals": result["totals"],
        "message": result["message"],
        "cause": result.get("cause", ""),
        "signature": group.least.signature,
        "command": command,
        "export": None,
        "commands": [command],
        "fault": fault_of(solver, _unshrunk(group.least)["result"]),
        "alone": result.get("alone"),
        "reason": why,
    }
    return with_model(finding)


def unshrunk_finding(group: queries.FailureGroup, settings: Settings) -> Finding:
    """Return the finding for a group of failures, before crossval has searched for a smaller failing instance.

    The finding's example is the failure `group.least`.
    """
    return _finding(group, _unshrunk(group.least), [_occurrence(group.least)], settings)


def read_findings(store: Store) -> list[Finding]:
    """Return the run's findings, in the order in which reports show them.

    The serious findings come first, such as a wrong answer from a solver that claims to find every solution.
    """
    settings, shrunk = store.settings, queries.shrunk_findings(store)
    findings = []
    for group in queries.failure_groups(store):
        case = shrunk.get((group.least.solver, group.least.verdict, group.fault)) or _unshrunk(group.least)
        findings.append(_finding(group, case, _least_occurrences(store, group.least), settings))

    places = {solver.name: place for place, solver in enumerate(settings.solvers)}

    def precedence(finding: Finding) -> tuple[bool, bool, int]:
        # Among equally serious findings, one about an ILP engine goes last if PuLP may be to blame instead. Remaining
        # ties follow the order of the run's solvers.
        is_unattributed = finding["fault"] in ("pulp", "untried")
        return not finding["broken"], is_unattributed, places.get(finding["solver"], len(places))

    return sorted(findings, key=precedence)
