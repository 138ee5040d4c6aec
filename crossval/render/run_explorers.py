"""The equations that a run's report shows in detail: the shrunk case of each miss, and the run's example.

The mathematics of coverage loads NumPy, so it is imported only if the run has such an equation.
"""

from itertools import islice
from typing import TYPE_CHECKING

from crossval.campaign.example import MOST_SOLUTIONS, READABLE_SOLUTIONS
from crossval.documents import Summary
from crossval.render.words.numbers import point
from crossval.render.words.paper import combination_missed, is_assumed
from solvers import registry
from solvers.instance import Instance, Triple

if TYPE_CHECKING:
    from crossval.conjecture.rules.rule import Witness

GRAPH_WITNESSES = 40
"""The most triples that a graph file holds for one solution. The explorer lists as many."""
DRAWN_TRIPLES = 24
"""The report draws several triples for each solution only as long as a graph then has at most this many."""


def _written_out(witness: "Witness", result: Triple) -> str:
    return f"{witness} = {point(result)}".replace("-", "−").replace("*", "·")


class MethodOnEquation:
    """What one combination method gives on the run's example equation."""

    def __init__(self, solver: str, equation: list[int]) -> None:
        from crossval.conjecture.coverage import CoverageTable
        from crossval.conjecture.rules import RULES

        self.solver = solver
        self.place = registry.load(solver).place
        self.meets_hypotheses = is_assumed(registry.load(solver), equation)
        self.coverage = CoverageTable(RULES[solver](Instance(*equation)))
        self.reached = [entry.solution for entry in self.coverage.entries() if entry.status == "covered"]
        """The interior solutions that the method gives."""
        self.missed = self.coverage.uncovered
        self.tally = f"{len(self.reached):,} of {len(self.reached) + len(self.missed):,}"
        """How many of the interior solutions the method gives, such as "3 of 5"."""

    @property
    def one_sum(self) -> str:
        """One triple of the method, written out with its result. The text is empty if the method has no triple."""
        later_half = self.reached[len(self.reached) // 2 :][:DRAWN_TRIPLES]
        choices = [(next(self.coverage.rule.folded(result)), result) for result in later_half]
        choices.sort(key=lambda choice: 0 in choice[0].weights)  # a point of weight 0 would puzzle the reader
        return _written_out(*choices[0]) if choices else ""

    def graphml(self) -> str:
        from crossval.conjecture.graph import TripleGraph
        from crossval.render.graph_formats import graphml

        return "".join(graphml(TripleGraph(self.coverage, GRAPH_WITNESSES, whole=False, interior_only=True)))

    def explorer(self, start: Triple | None = None) -> dict[str, object]:
        from crossval.render.explorer import explorer_data

        return explorer_data(self.coverage, start or (self.reached or self.missed)[0])

    def drawing(self) -> dict[str, object]:
        """Return the JSON from which static/graph.js draws the graph, or as much of it as can be read."""
        most = max(1, DRAWN_TRIPLES // max(1, len(self.reached)))
        results = []
        for result in self.reached[:READABLE_SOLUTIONS]:
            witnesses = list(islice(self.coverage.rule.folded(result), most + 1))
            triples = [
                {"terms": [[point(s), str(weight)] for s, weight in each.terms], "sum": _written_out(each, result)}
                for each in witnesses[:most]
            ]
            results.append({"point": point(result), "triples": triples, "has_more": len(witnesses) > most})
        boundary = self.coverage.solutions[self.coverage.on_boundary].tolist()
        return {
            "boundary": list(map(point, boundary)),
            "results": results,
            "reached": len(self.reached),
            "missed": list(map(point, self.missed)),
        }


def explorers_of(summary: Summary) -> dict[int, dict[str, object]]:
    """Return the data of an explorer for each miss of a combination method, by the finding's index."""
    explorers = {}
    for index, finding in enumerate(summary["findings"]):
        if combination_missed(summary, finding) and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            x, y, z = finding["missing"][0]
            explorers[index] = MethodOnEquation(finding["solver"], finding["smallest"]).explorer((x, y, z))
    return explorers


def methods_on_example(summary: Summary) -> list[MethodOnEquation]:
    """Return what each combination method of the run gives on its example. The list is empty if it has no example."""
    return [MethodOnEquation(name, summary["example"]) for name in summary["coverage"]] if summary["example"] else []


def graph_files(summary: Summary, methods: list[MethodOnEquation]) -> dict[str, str]:
    """Return the text of each graph file by its name. triples-example.graphml is always the conjecture's graph."""
    files = {f"triples-{method.solver}.graphml": method.graphml() for method in methods}
    if example := summary["example"]:
        files["triples-example.graphml"] = MethodOnEquation("combine-union", example).graphml()
    return files
