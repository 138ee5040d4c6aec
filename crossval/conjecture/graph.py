"""Build the triple graph, whose edges lead from three solutions to a triple, and on to the solution that it gives."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from crossval.conjecture.coverage import CoverageRow, CoverageTable
from crossval.conjecture.rules.rule import CONJECTURED, Witness
from crossval.limits import MAX_GRAPH_NODES
from solvers.instance import InputError, Triple

Attributes = dict[str, int | str]
"""The attributes of a graph, a node or an edge in a graph file, as a mapping from name to value."""


class Node(NamedTuple):
    name: str
    attributes: Attributes


Edge = tuple[str, str, str, int]
"""An edge of the graph, as the tuple (source, target, role, sign).

An edge into a triple has the role "s1", "s2" or "s3", and the sign of that point's weight. The edge from a triple to
the solution that it gives has the role "result" and the sign 0. This is a plain tuple because a named tuple would make
writing a large file about 20% slower.
"""


TripleNode = tuple[Node, list[Edge]]
"""The node of a triple, and its four edges: one from each of s1, s2 and s3, and one to the solution that it gives."""


@lru_cache(maxsize=4096)  # the same few boundary points occur in many triples
def _name(solution: Triple) -> str:
    x, y, z = solution
    return f"{x},{y},{z}"


def _sign(weight: int) -> int:
    return (weight > 0) - (weight < 0)


def _triple_node(witness: Witness, result: str) -> TripleNode:
    s1, s2, s3 = map(_name, witness.points)
    a, b, c = witness.weights
    name = f"({s1})-({s2})+({s3})" if witness.weights == CONJECTURED else str(witness).replace(" ", "")
    edges_in = [(s1, name, "s1", _sign(a)), (s2, name, "s2", _sign(b)), (s3, name, "s3", _sign(c))]
    return Node(name, {"kind": "triple", "a": a, "b": b, "c": c}), [*edges_in, (name, result, "result", 0)]


class TripleGraph:
    """A graph with a node for each solution, and nodes for the triples that give those solutions.

    A solution's node is named `x,y,z`. A triple's node is named by its sum, such as `(1,0,6)-(0,7,2)+(3,8,0)`. The
    nodes are generated on demand, so that a file can be written without the whole graph in memory.
    """

    def __init__(self, coverage: CoverageTable, witnesses: int, whole: bool, interior_only: bool = False) -> None:
        # By default, the graph keeps at most `witnesses` triples for each solution. It omits reorderings of a kept
        # triple, and trivial triples such as t − s + s. With `whole`, it keeps every triple.
        self.coverage = coverage
        self.whole = whole
        # With `interior_only`, the graph keeps and counts only the triples that give a positive solution.
        self._interior_only = interior_only
        self._most = most = min(witnesses, MAX_GRAPH_NODES)
        self.total = sum(count for _, count in self._results()) if interior_only else coverage.total_witnesses
        triples = self.total if whole else int(np.minimum(coverage.witnesses, most).sum())
        if coverage.count + triples > MAX_GRAPH_NODES:
            raise InputError(
                f"the graph would have up to {coverage.count + triples:,} nodes, and the limit is "
                f"{MAX_GRAPH_NODES:,}; keep fewer witnesses or take a smaller n"
            )
        rule = coverage.rule
        self.kept = self.total
        self.kept_for_interior = 0
        """How many of the graph's triples give an interior solution, which is a solution with no zero coordinate.

        The number is not computed, and stays 0, if the graph was built with `whole=True`.
        """
        self.lacks_interior_triples = False
        """Whether the graph omits some triple that gives an interior solution.

        A triple does not count as omitted if the graph contains its mirror image (s3, s2, s1).
        """
        if not whole:
            found = [(0 not in t, rule.count_folded(t, count, most + 1)) for t, count in self._results()]
            self.kept = sum(min(count, most) for _, count in found)
            self.kept_for_interior = sum(min(count, most) for is_interior, count in found if is_interior)
            self.lacks_interior_triples = any(is_interior and count > most for is_interior, count in found)
        self.attributes: Attributes = {
            **coverage.instance._asdict(),
            **({"reading": rule.reading} if rule.reading else {}),
            "witnesses_kept": "all" if whole else str(most),
            "rule": rule.name,
            "triples_held": self.kept,
            "triples_total": self.total,
        }

    def _results(self) -> Iterator[CoverageRow]:
        """Yield the solutions for which the graph may contain triples, each with the number of triples that give it."""
        for entry in self.coverage.entries():
            if entry.witnesses and not (self._interior_only and 0 in entry.solution):
                yield entry

    def _triples_for(self, solution: Triple) -> Iterator[Witness]:
        rule = self.coverage.rule
        return rule.witnesses(solution) if self.whole else islice(rule.folded(solution), self._most)

    @cached_property
    def largest(self) -> Attributes:
        """The largest absolute value of each integer attribute of the nodes.

        A file writer uses these values to decide whether the attribute fits the format's 64-bit integers.
        """
        coverage = self.coverage
        x, y, z = coverage.solutions.max(axis=0, initial=0).tolist()
        used = coverage.rule.weights or {each.weights for t, _ in coverage.entries() for each in self._triples_for(t)}
        heaviest = max((abs(weight) for weights in used for weight in weights), default=0)
        witnesses = int(coverage.witnesses.max(initial=0))
        return {"x": x, "y": y, "z": z, "witnesses": witnesses, "a": heaviest, "b": heaviest, "c": heaviest}

    def solutions(self) -> Iterator[Node]:
        for entry in self.coverage.entries():
            x, y, z = entry.solution
            yield Node(
                _name(entry.solution),
                {"kind": "solution", "status": entry.status, "x": x, "y": y, "z": z, "witnesses": entry.witnesses},
            )

    def triples(self) -> Iterator[TripleNode]:
        for solution, _ in self._results():
            result = _name(solution)
            yield from (_triple_node(witness, result) for witness in self._triples_for(solution))

    def nodes(self) -> Iterator[Node]:
        return chain(self.solutions(), (node for node, _ in self.triples()))

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.MultiDiGraph(**self.attributes)
        graph.add_nodes_from(self.solutions())
        for node, edges in self.triples():
            graph.add_node(node.name, **node.attributes)
            for source, target, role, sign in edges:
                graph.add_edge(source, target, role=role, sign=sign)
        return graph
