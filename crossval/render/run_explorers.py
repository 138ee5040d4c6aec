"""The instances that a run's page lets its reader explore, each with a graph file beside the page.

The mathematics of coverage is imported only where a run has such an instance, since it loads NumPy.
"""

from dataclasses import dataclass

from crossval.campaign.store import Store, queries
from crossval.documents import Summary
from crossval.render.words.paper import combination_missed
from solvers.instance import Instance, Solution
from solvers.paper.hypotheses import STANDING

MOST_SOLUTIONS = 2000
EXAMPLE_SOLUTIONS = range(12, 101)
EXAMPLE_CANDIDATES = 200
GRAPH_WITNESSES = 40
"""As many as the explorer lists."""


@dataclass(frozen=True)
class Explorer:
    instance: Instance
    reading: str
    start: Solution
    """The solution that is chosen at first."""
    graph_file: str

    def data(self) -> dict[str, object]:
        """The JSON that the page holds."""
        from crossval.render.explorer import explorer_data

        return explorer_data(self.instance, self.reading, self.start) | {"graph": self.graph_file}

    def graphml(self) -> str:
        from crossval.conjecture.coverage import CoverageTable
        from crossval.conjecture.graph import TripleGraph
        from crossval.render.graph_formats import graphml

        graph = TripleGraph(CoverageTable(self.instance, self.reading), GRAPH_WITNESSES, whole=False)
        return "".join(graphml(graph))


def explorers_of(summary: Summary) -> dict[int, Explorer]:
    """By the finding's place: one for each combination method that misses a solution."""
    explorers = {}
    for place, finding in enumerate(summary["findings"]):
        combination = combination_missed(summary, finding)
        if combination and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            explorers[place] = Explorer(
                instance=Instance(*finding["smallest"]),
                reading=combination.reading,
                start=tuple(finding["missing"][0]),
                graph_file=f"triples-{finding['solver']}.graphml",
            )
    return explorers


def example_of(store: Store) -> Explorer | None:
    """An instance of the run with both covered and uncovered interior solutions. The least have no triple to draw."""
    for instance in queries.small_misses(store, "combine-union", EXAMPLE_SOLUTIONS, EXAMPLE_CANDIDATES):
        from crossval.conjecture.coverage import CoverageTable

        table = CoverageTable(instance, "union")
        covered_inside = table.solutions[table.is_covered & ~table.on_boundary].tolist()
        if covered_inside and STANDING.hold(instance):
            middle = covered_inside[len(covered_inside) // 2]
            return Explorer(instance, "union", tuple(middle), "triples-example.graphml")
    return None
