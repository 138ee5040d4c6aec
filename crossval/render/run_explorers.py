"""Prepare the equations that a run's report shows in detail: the run's example, and the smallest case of each miss.

The modules that compute coverage import NumPy, which is slow to load. They are therefore imported inside the methods,
and only if the run has such an equation.
"""

from itertools import islice
from typing import TYPE_CHECKING

from crossval.campaign.example import MOST_SOLUTIONS, READABLE_SOLUTIONS
from crossval.documents import Summary
from crossval.render.words.numbers import point
from crossval.render.words.paper import combination_missed, meets_hypotheses
from solvers import registry
from solvers.instance import Instance, Triple

if TYPE_CHECKING:
    from crossval.conjecture.rules.rule import Witness

GRAPH_WITNESSES = 40
"""The most triples that a run's GraphML files contain for one solution. The report's explorer lists the same number."""
DRAWN_TRIPLES = 24
"""The number of triples that the graph in report.html aims not to exceed.

The number is divided equally among the interior solutions that the method gives, but each solution that is drawn gets
at least one triple.
"""


def _written_out(witness: "Witness", result: Triple) -> str:
    return f"{witness} = {point(result)}".replace("-", "−").replace("*", "·")


class MethodOnEquation:
    """The interior solutions that one of the paper's combination methods gives and misses on one equation.

    `solver` is the method's name, and `equation` is [p, q, l, n]. A combination method builds interior solutions (those
    with no zero coordinate) from triples of solutions that have a zero coordinate.
    """

    def __init__(self, solver: str, equation: list[int]) -> None:
        from crossval.conjecture.coverage import CoverageTable
        from crossval.conjecture.rules import RULES

        self.solver = solver
        self.place = registry.load(solver).place
        self.meets_hypotheses = meets_hypotheses(registry.load(solver), equation)
        self.coverage = CoverageTable(RULES[solver](Instance(*equation)))
        self.reached = [entry.solution for entry in self.coverage.entries() if entry.status == "covered"]
        """The interior solutions (those with no zero coordinate) that the method produces from some triple."""
        self.missed = self.coverage.uncovered
        self.tally = f"{len(self.reached):,} of {len(self.reached) + len(self.missed):,}"
        """Text that says how many of the equation's interior solutions the method produces, such as "3 of 5"."""

    @property
    def one_sum(self) -> str:
        """One example of how the method produces an interior solution, written as a sum of points with its result.

        The text is "" if the method produces no interior solution.
        """
        later_half = self.reached[len(self.reached) // 2 :][:DRAWN_TRIPLES]
        choices = [(next(self.coverage.rule.folded(result)), result) for result in later_half]
        choices.sort(key=lambda choice: 0 in choice[0].weights)  # prefer a triple without a weight of 0
        return _written_out(*choices[0]) if choices else ""

    def graphml(self) -> str:
        from crossval.conjecture.graph import TripleGraph
        from crossval.render.graph_formats import graphml

        return "".join(graphml(TripleGraph(self.coverage, GRAPH_WITNESSES, whole=False, interior_only=True)))

    def explorer(self, start: list[int] | None = None) -> dict[str, object]:
        """Return the JSON data for the report's interactive view of the equation's solutions.

        `start` is the solution that is selected when the page opens. The default is the first interior solution that
        the method gives, or the first missed solution if the method gives none.
        """
        from crossval.render.explorer import explorer_data

        return explorer_data(self.coverage, start or (self.reached or self.missed)[0])

    def drawing(self) -> dict[str, object]:
        """Return the JSON data from which static/graph.js draws the method's graph of triples in report.html.

        To keep the graph legible, the data has triples for at most `READABLE_SOLUTIONS` solutions, and limits the
        number of triples for each.
        """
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
    """Return the JSON data for an interactive view of each finding in which a combination method missed a solution.

    The result is keyed by the finding's index in `summary["findings"]`. A finding is left out if its smallest failing
    equation has more than `MOST_SOLUTIONS` solutions, or if their number is unknown.
    """
    explorers = {}
    for index, finding in enumerate(summary["findings"]):
        if combination_missed(summary, finding) and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            explorers[index] = MethodOnEquation(finding["solver"], finding["smallest"]).explorer(finding["missing"][0])
    return explorers


def methods_on_example(summary: Summary) -> list[MethodOnEquation]:
    """Return the result of each of the run's combination methods on the example equation `summary["example"]`.

    Return an empty list if the run has no example equation.
    """
    return [MethodOnEquation(name, summary["example"]) for name in summary["coverage"]] if summary["example"] else []


def graph_files(summary: Summary, methods: list[MethodOnEquation]) -> dict[str, str]:
    """Return the contents of the run's GraphML files, keyed by file name. Each of `methods` gets one file.

    If the run has an example equation, the result also includes triples-example.graphml. That file always has the graph
    of the conjecture in the union reading, whichever methods the run tested.
    """
    files = {f"triples-{method.solver}.graphml": method.graphml() for method in methods}
    if example := summary["example"]:
        files["triples-example.graphml"] = MethodOnEquation("combine-union", example).graphml()
    return files
