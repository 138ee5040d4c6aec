"""What a run says of engines: whose fault each failure through PuLP is, and the model that shows it."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from crossval.campaign.store import Store, queries
from crossval.documents import Finding
from crossval.documents.engines import Fault, FaultTally
from crossval.engines.through_pulp import through_pulp
from crossval.judging.engine_blame import FAILURES, export_command, fault_of
from solvers import registry
from solvers.independent import ranking
from solvers.independent.ilp import BUDGET, EXACT_IN_DOUBLES
from solvers.instance import Instance, Solution


def _ranks_gone_wrong(instance: Instance, finding: Finding) -> list[int]:
    """The ranks at which a solve went wrong. For a repeated solution, that is the rank after its own."""
    ranks = [ranking.rank(instance, tuple(point)) for point in [*finding["missing"], *finding["invalid"]]]
    return ranks + [ranking.rank(instance, tuple(point)) + 1 for point in finding["duplicates"]]


def _last_solution_before(instance: Instance, rank: int) -> Solution | None:
    solutions = registry.load("kernel-lattice").answer(instance, BUDGET).solutions or []
    earlier = [solution for solution in solutions if ranking.rank(instance, solution) < rank]
    return max(earlier, key=lambda solution: ranking.rank(instance, solution), default=None)


def _likely_export(finding: Finding) -> str:
    """The export command that most likely shows the failure.

    For a failure that no trial has pinned to a solve: the solve after the last solution before it.
    """
    instance = Instance(*finding["smallest"])
    ranks = _ranks_gone_wrong(instance, finding)
    after = None
    if ranks and through_pulp(finding["solver"]) and (finding["count"] or 0) <= BUDGET:
        after = _last_solution_before(instance, min(ranks))
    fits_doubles = max(*instance, *ranks, *ranking.weights(instance)) <= EXACT_IN_DOUBLES
    return export_command(instance, after, ".lp" if fits_doubles else ".smt2")


def with_model(finding: Finding) -> Finding:
    """The finding with its export, and with the commands that a reader needs; as it is if it has no model."""
    if not through_pulp(finding["solver"]) and finding["solver"] != "cpsat":
        return finding
    alone = finding["alone"]
    if alone and alone["commands"]:
        return finding | {"export": alone["commands"][0], "commands": [finding["command"], *alone["commands"]]}
    export = _likely_export(finding)
    if finding["fault"] == "pulp":  # the engine is right on the export, which would show nothing
        return finding | {"export": export}
    return finding | {"export": export, "commands": [finding["command"], export]}


def _tally(store: Store, solver: str, fault: Fault, findings: Sequence[Finding]) -> FaultTally:
    """Add up the solver's failures with one fault. What shrinking found counts only for the least coefficient."""
    shrunk = [each["smallest"] for each in findings if each["solver"] == solver and each["fault"] == fault]
    largest_coefficients = []
    causes: Counter[str] = Counter()
    for failure in queries.results_of(store, solver, FAILURES):
        if failure.detail and fault_of(solver, failure.detail) == fault:
            largest_coefficients.append(max(failure.on.instance.coefficients))
            if "alone" in failure.detail:
                causes.update(failure.detail["alone"]["causes"])
    return {
        "instances": len(largest_coefficients),
        "least_coefficient": min(largest_coefficients + [max(case[:-1]) for case in shrunk], default=None),
        "causes": dict(sorted(causes.items())),
    }


def engine_tallies(store: Store, findings: Sequence[Finding]) -> dict[str, dict[Fault, FaultTally]]:
    """For each solver that failed through PuLP, its failures by whose fault they are."""
    failing = {finding["solver"] for finding in findings if finding["fault"]}
    in_order = [solver.name for solver in store.settings.solvers if solver.name in failing]
    return {name: {fault: _tally(store, name, fault, findings) for fault in get_args(Fault)} for name in in_order}
