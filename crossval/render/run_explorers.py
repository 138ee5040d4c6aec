"""The instances that a run's page lets its reader explore, each with a graph file beside the page.

The mathematics of coverage is imported only where a run has such an instance, since it loads NumPy.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from crossval.campaign.store import Store, queries
from crossval.documents import Summary
from crossval.render.words.paper import combination_missed
from solvers.instance import Instance, Solution
from solvers.paper.hypotheses import STANDING

if TYPE_CHECKING:
    from crossval.conjecture.graph import TripleGraph

MOST_SOLUTIONS = 2000
EXAMPLE_SOLUTIONS = range(12, 101)
EXAMPLE_CANDIDATES = 200
GRAPH_WITNESSES = 40
"""As many as the explorer lists."""


@dataclass(frozen=True)
class Explorer:
    instance: Instance
    rule: str
    """The name of the solver whose triples it shows."""
    start: Solution
    """The solution that is chosen at first."""
    graph_file: str

    @cached_property
    def _graph(self) -> "TripleGraph":
        from crossval.conjecture.coverage import CoverageTable
        from crossval.conjecture.graph import TripleGraph
        from crossval.conjecture.rules import RULES

        return TripleGraph(CoverageTable(RULES[self.rule](self.instance)), GRAPH_WITNESSES, whole=False)

    def data(self) -> dict[str, object]:
        """The JSON that the page holds."""
        from crossval.render.explorer import explorer_data

        graph = self._graph
        about_graph = {"file": self.graph_file, "held": graph.held, "total": graph.total}
        return explorer_data(graph.coverage, self.start) | {"graph": about_graph}

    def graphml(self) -> str:
        from crossval.render.graph_formats import graphml

        return "".join(graphml(self._graph))


def explorers_of(summary: Summary) -> dict[int, Explorer]:
    """By the finding's place: one for each combination method that misses a solution."""
    explorers = {}
    for place, finding in enumerate(summary["findings"]):
        if combination_missed(summary, finding) and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            explorers[place] = Explorer(
                instance=Instance(*finding["smallest"]),
                rule=finding["solver"],
                start=tuple(finding["missing"][0]),
                graph_file=f"triples-{finding['solver']}.graphml",
            )
    return explorers


def example_of(store: Store) -> Explorer | None:
    """An instance of the run with both covered and uncovered interior solutions. The least have no triple to draw."""
    for instance in queries.small_misses(store, "combine-union", EXAMPLE_SOLUTIONS, EXAMPLE_CANDIDATES):
        from crossval.conjecture.coverage import CoverageTable
        from crossval.conjecture.rules import RULES

        table = CoverageTable(RULES["combine-union"](instance))
        covered_inside = table.solutions[table.is_covered & ~table.on_boundary].tolist()
        if covered_inside and STANDING.hold(instance):
            middle = covered_inside[len(covered_inside) // 2]
            return Explorer(instance, "combine-union", tuple(middle), "triples-example.graphml")
    return None
