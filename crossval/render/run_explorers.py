"""Prepare the equations that a run's report shows in detail.

These are the run's example equation, and the smallest equation on which each of the paper's combination methods misses
a solution. NumPy is slow to load, so the modules that need it are imported only when there is such an equation.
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
"""The maximum number of triples that a run's GraphML files contain for each solution.

The interactive view in report.html uses this limit too.
"""
DRAWN_TRIPLES = 24
"""The number of triples that the graph in report.html divides among a method's interior solutions.

If the method produces k interior solutions, up to max(1, `DRAWN_TRIPLES` // k) triples are drawn for each. The graph
therefore has more triples than this if k is larger.
"""


def _written_out(witness: "Witness", result: Triple) -> str:
    return f"{witness} = {point(result)}".replace("-", "−").replace("*", "·")


class MethodOnEquation:
    """The result of applying one of the paper's combination methods to one equation.

    A combination method takes triples of solutions that have a zero coordinate, and builds interior solutions (those
    with no zero coordinate) from them. This object records which interior solutions the method produces, and which it
    misses. `solver` is the method's name, and `equation` is [p, q, l, n].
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
        """One sum by which the method produces a solution with no zero coordinate, as text for the report.

        An example is "(0, 0, 2) − (3, 0, 1) + (4, 1, 0) = (1, 1, 1)". The text is "" if the method produces no such
        solution.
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
    """Return the JSON data for the interactive views that report.html shows beside the failures that it lists.

    When one of the paper's combination methods misses a solution, a view lets the reader explore the smallest equation
    on which that happened. The result is keyed by the finding's index in `summary["findings"]`.
    """
    explorers = {}
    for index, finding in enumerate(summary["findings"]):
        # An equation gets no view if its number of solutions is unknown or too large.
        if combination_missed(summary, finding) and 0 < (finding["count"] or 0) <= MOST_SOLUTIONS:
            explorers[index] = MethodOnEquation(finding["solver"], finding["smallest"]).explorer(finding["missing"][0])
    return explorers


def methods_on_example(summary: Summary) -> list[MethodOnEquation]:
    """Return the result of each of the run's combination methods on the example equation `summary["example"]`.

    Return an empty list if the run has no example equation.
    """
    return [MethodOnEquation(name, summary["example"]) for name in summary["coverage"]] if summary["example"] else []


def graph_files(summary: Summary, methods: list[MethodOnEquation]) -> dict[str, str]:
    """Return the contents of the run's GraphML files, keyed by file name.

    Each file shows which triples give which solutions of the run's example equation. There is one file for each of
    `methods`, and one for the paper's conjecture.
    """
    files = {f"triples-{method.solver}.graphml": method.graphml() for method in methods}
    if example := summary["example"]:
        # The conjecture (in the union reading) gets this file even if the run did not test it.
        files["triples-example.graphml"] = MethodOnEquation("combine-union", example).graphml()
    return files
