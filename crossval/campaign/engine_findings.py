"""Add export commands to a run's findings about engines, and count failures through PuLP by whose fault they are."""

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
    """Return the rank at which an engine went wrong for each missing, invalid or duplicate point of `finding`.

    The rank is the objective value by which the engine orders the solutions. A missing or invalid point contributes its
    own rank. A duplicate contributes its rank plus 1, because the wrong solve came after the solve that first
    found it.
    """
    ranks = [ranking.rank(instance, tuple(point)) for point in [*finding["missing"], *finding["invalid"]]]
    return ranks + [ranking.rank(instance, tuple(point)) + 1 for point in finding["duplicates"]]


def _last_solution_before(instance: Instance, rank: int) -> Solution | None:
    solutions = registry.load("kernel-lattice").answer(instance, BUDGET).solutions or []
    earlier = [solution for solution in solutions if ranking.rank(instance, solution) < rank]
    return max(earlier, key=lambda solution: ranking.rank(instance, solution), default=None)


def _likely_export(finding: Finding) -> str:
    """Return the `crossval export` command for the model that is most likely to reproduce the failure in `finding`.

    This guess is used when running the engine without PuLP has not identified a wrong solve. An engine finds the
    solutions one solve at a time, so the command exports the solve that follows the last solution before the first
    mistake. If that solution cannot be determined, the command exports the first solve.
    """
    instance = Instance(*finding["smallest"])
    ranks = _ranks_gone_wrong(instance, finding)
    after = None
    if ranks and through_pulp(finding["solver"]) and (finding["count"] or 0) <= BUDGET:
        after = _last_solution_before(instance, min(ranks))
    fits_doubles = max(*instance, *ranks, *ranking.weights(instance)) <= EXACT_IN_DOUBLES
    return export_command(instance, after, ".lp" if fits_doubles else ".smt2")


def with_model(finding: Finding) -> Finding:
    """Return `finding` with an `export` command for its model, and with the `commands` that reproduce the failure.

    Only `cpsat` and the solvers that use PuLP have a model to export. A finding of any other solver is returned
    unchanged. If the failure occurs only through PuLP, the export is not added to `commands`.
    """
    if not through_pulp(finding["solver"]) and finding["solver"] != "cpsat":
        return finding
    alone = finding["alone"]
    if alone and alone["commands"]:
        return finding | {"export": alone["commands"][0], "commands": [finding["command"], *alone["commands"]]}
    export = _likely_export(finding)
    if finding["fault"] == "pulp":  # the engine solves the export correctly, so the export reproduces nothing
        return finding | {"export": export}
    return finding | {"export": export, "commands": [finding["command"], export]}


def _tally(store: Store, solver: str, fault: Fault, findings: Sequence[Finding]) -> FaultTally:
    """Return the totals for the stored failures of `solver` whose fault is `fault` ("engine", "pulp" or "untried").

    The shrunk instances in `findings` can lower `least_coefficient`, but they are not counted in `instances` or in
    `causes`.
    """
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
    """Return the failure totals of each solver that failed through PuLP, keyed by solver name and then by fault.

    The fault is "engine" if the engine also fails without PuLP, "pulp" if it does not, and "untried" if that is
    unknown.
    """
    failing = {finding["solver"] for finding in findings if finding["fault"]}
    in_order = [solver.name for solver in store.settings.solvers if solver.name in failing]
    return {name: {fault: _tally(store, name, fault, findings) for fault in get_args(Fault)} for name in in_order}
