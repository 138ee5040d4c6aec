"""Add details to a run's findings (its reports of failures) about integer linear programming (ILP) engines.

This module adds a command that exports the failing model. It also counts how many failures are the engine's fault, and
how many are the fault of PuLP, the library that calls the engine.
"""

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
    """Return the objective values at which an ILP engine made the mistakes that `finding` lists.

    An engine lists solutions by solving repeatedly, in increasing order of an objective value called the rank. The
    result has one rank for each missing, invalid or duplicated point.
    """
    ranks = [ranking.rank(instance, tuple(point)) for point in [*finding["missing"], *finding["invalid"]]]
    # A duplicate counts at its rank plus 1, because the first copy was right and the next solve was wrong.
    return ranks + [ranking.rank(instance, tuple(point)) + 1 for point in finding["duplicates"]]


def _last_solution_before(instance: Instance, rank: int) -> Solution | None:
    solutions = registry.load("kernel-lattice").answer(instance, BUDGET).solutions or []
    earlier = [solution for solution in solutions if ranking.rank(instance, solution) < rank]
    return max(earlier, key=lambda solution: ranking.rank(instance, solution), default=None)


def _likely_export(finding: Finding) -> str:
    """Return the `crossval export` command that is most likely to reproduce the failure in `finding`.

    The command writes a model, which is an integer linear program. An ILP engine lists solutions by solving one model
    per solution. This function guesses which of those models went wrong: the one that seeks the next solution after the
    last correct one. If the last correct solution is unknown, it picks the first model. The guess is needed when
    rerunning the engine without PuLP did not identify the model.
    """
    instance = Instance(*finding["smallest"])
    ranks = _ranks_gone_wrong(instance, finding)
    after = None
    if ranks and through_pulp(finding["solver"]) and (finding["count"] or 0) <= BUDGET:
        after = _last_solution_before(instance, min(ranks))
    fits_doubles = max(*instance, *ranks, *ranking.weights(instance)) <= EXACT_IN_DOUBLES
    return export_command(instance, after, ".lp" if fits_doubles else ".smt2")


def with_model(finding: Finding) -> Finding:
    """Return `finding` with a `crossval export` command added, which writes the ILP model on which the solver failed.

    The user can then reproduce the failure with the ILP engine alone. If the solver uses no ILP model, the finding is
    returned unchanged.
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
    """Summarise the failures of `solver`, an ILP engine called through PuLP, that are blamed on `fault`.

    `fault` is "engine", "pulp" or "untried" (unknown). The summary counts the failures and their causes. It also says
    how large the coefficients had to be: the minimum of max(coefficients) over the failing instances.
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
        # The shrunk instances count for this minimum. The two tallies cover only the run's own instances.
        "least_coefficient": min(largest_coefficients + [max(case[:-1]) for case in shrunk], default=None),
        "causes": dict(sorted(causes.items())),
    }


def engine_tallies(store: Store, findings: Sequence[Finding]) -> dict[str, dict[Fault, FaultTally]]:
    """Return the failure totals of each solver that failed through PuLP, keyed by solver name and then by culprit.

    The culprit is "engine" if the engine also fails without PuLP, and "pulp" if the engine fails only through PuLP. It
    is "untried" if crossval does not know.
    """
    failing = {finding["solver"] for finding in findings if finding["fault"]}
    in_order = [solver.name for solver in store.settings.solvers if solver.name in failing]
    return {name: {fault: _tally(store, name, fault, findings) for fault in get_args(Fault)} for name in in_order}
