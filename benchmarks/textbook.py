"""The peer for CP-SAT: the model that its manual suggests, and a one-process campaign around it."""

import json
import sys

from ortools.sat.python import cp_model

from solvers.paper import residue_formula


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: list[cp_model.IntVar]) -> None:
        super().__init__()
        self.variables = variables
        self.found: list[tuple[int, ...]] = []

    def on_solution_callback(self) -> None:
        self.found.append(tuple(self.value(variable) for variable in self.variables))


def solve(p: int, q: int, l: int, n: int) -> list[tuple[int, ...]]:
    model = cp_model.CpModel()
    x, y, z = variables = [model.new_int_var(0, n // c, "") for c in (p, q, l)]
    model.add(p * x + q * y + l * z == n)
    solver, collector = cp_model.CpSolver(), Collector(variables)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.solve(model, collector)
    return sorted(collector.found)


def main() -> None:
    """Print each instance's count, or null where the two methods disagree."""
    with open(sys.argv[1]) as stream:
        instances = json.load(stream)
    answers = ((solve(*instance), sorted(residue_formula.solutions(*instance))) for instance in instances)
    print(json.dumps([len(ours) if ours == theirs else None for ours, theirs in answers]))


if __name__ == "__main__":
    main()
