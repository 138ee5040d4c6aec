"""The equations that a run's report shows in detail: the shrunk case of each miss, and the run's example.

The mathematics of coverage loads NumPy, so it is imported only if the run has such an equation.
"""

from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

from crossval.campaign.example import MOST_SOLUTIONS, READABLE_SOLUTIONS
from crossval.documents import Summary
from crossval.render.words.groups import methods_of
from crossval.render.words.numbers import point
from crossval.render.words.paper import combination_missed, is_assumed
from solvers import registry
from solvers.instance import Instance, Triple

if TYPE_CHECKING:
    from crossval.conjecture.coverage import CoverageTable
    from crossval.conjecture.rules.rule import Witness

GRAPH_WITNESSES = 40
"""The most triples that a graph file holds for one solution. The explorer lists as many."""
DRAWN_TRIPLES = 24
"""The report draws several triples for each solution only as long as a graph then has at most this many."""


def _coverage(method: str, instance: Instance) -> "CoverageTable":
    from crossval.conjecture.coverage import CoverageTable
    from crossval.conjecture.rules import RULES

    return CoverageTable(RULES[method](instance))


def _explorer(coverage: "CoverageTable", start: Triple) -> dict[str, object]:
    from crossval.render.explorer import explorer_data

    return explorer_data(coverage, start)


def explorers_of(summary: Summary) -> dict[int, dict[str, object]]:
    """Return the data of an explorer for each miss of a combination method, by the finding's index."""
    explorers = {}
    for index, finding in enumerate(summary["findings"]):
        if combination_missed(summary, finding) and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            x, y, z = finding["missing"][0]
            explorers[index] = _explorer(_coverage(finding["solver"], Instance(*finding["smallest"])), (x, y, z))
    return explorers


def _written_out(witness: "Witness", result: Triple) -> str:
    return f"{witness} = {point(result)}".replace("-", "−").replace("*", "·")


@dataclass(frozen=True)
class MethodOnExample:
    """What one combination method gives on the run's example equation."""

    solver: str
    place: str
    coverage: "CoverageTable"
    reached: list[Triple]
    """The interior solutions that the method gives."""
    missed: list[Triple]

    @classmethod
    def of(cls, solver: str, place: str, instance: Instance) -> "MethodOnExample":
        coverage = _coverage(solver, instance)
        reached = [entry.solution for entry in coverage.entries() if entry.status == "covered"]
        return cls(solver, place, coverage, reached, coverage.uncovered)

    @property
    def meets_hypotheses(self) -> bool:
        return is_assumed(registry.load(self.solver), self.coverage.instance)

    @property
    def tally(self) -> str:
        """How many of the interior solutions the method gives, such as "3 of 5"."""
        return f"{len(self.reached):,} of {len(self.reached) + len(self.missed):,}"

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

    def explorer(self) -> dict[str, object]:
        return _explorer(self.coverage, (self.reached or self.missed)[0])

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


def methods_on_example(summary: Summary) -> list[MethodOnExample]:
    """Return what each combination method of the run gives on its example. The list is empty if it has no example."""
    if summary["example"] is None:
        return []
    instance, methods = Instance(*summary["example"]), methods_of(summary)
    return [MethodOnExample.of(name, methods[name].place, instance) for name in summary["coverage"]]


def graph_files(summary: Summary, methods: list[MethodOnExample]) -> dict[str, str]:
    """Return the text of each graph file by its name. triples-example.graphml is always the conjecture's graph."""
    files = {f"triples-{method.solver}.graphml": method.graphml() for method in methods}
    if example := summary["example"]:
        files["triples-example.graphml"] = MethodOnExample.of("combine-union", "", Instance(*example)).graphml()
    return files
