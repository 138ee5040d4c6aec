"""The coverage graph: boundary solutions lead through triples to the solutions that they give."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.witnesses import Witness, Witnesses
from crossval.limits import MAX_GRAPH_NODES
from solvers.instance import InputError, Triple, whole_number

SIGNS = {"s1": 1, "s2": -1, "s3": 1, "result": 0}
"""The roles of a triple's edges, each with its sign: three come in, and one goes out."""

Attributes = dict[str, int | str]
"""Named values, as graph formats attach them to a graph, a node or an edge."""


class Node(NamedTuple):
    name: str
    attributes: Attributes


class Edge(NamedTuple):
    source: str
    target: str
    role: str


class TripleNode(NamedTuple):
    node: Node
    edges: list[Edge]


def _name(solution: Triple) -> str:
    x, y, z = solution
    return f"{x},{y},{z}"


def _triple_node(witness: Witness, solution: Triple) -> TripleNode:
    s1, s2, s3 = map(_name, witness)
    name = f"({s1})-({s2})+({s3})"
    edges = [Edge(s1, name, "s1"), Edge(s2, name, "s2"), Edge(s3, name, "s3"), Edge(name, _name(solution), "result")]
    return TripleNode(Node(name, {"kind": "triple"}), edges)


class TripleGraph:
    """A node for each solution, named `x,y,z`, and one for each witness that is kept.

    It keeps `witnesses` folded ones for each solution, or with `whole` every ordered triple. They are made as they
    are read, so that a file can be written without holding the graph.
    """

    def __init__(self, coverage: CoverageTable, witnesses: int, whole: bool) -> None:
        self._coverage = coverage
        self._whole = whole
        self._kept = min(whole_number("the number of witnesses", witnesses, 0), MAX_GRAPH_NODES)
        triples = coverage.total_witnesses if whole else int(np.minimum(coverage.witnesses, self._kept).sum())
        if coverage.count + triples > MAX_GRAPH_NODES:
            raise InputError(
                f"the graph would have up to {coverage.count + triples:,} nodes, and the limit is "
                f"{MAX_GRAPH_NODES:,}; keep fewer witnesses or take a smaller n"
            )
        self.attributes: Attributes = {
            **coverage.instance._asdict(),
            "reading": coverage.reading,
            "witnesses_kept": "all" if whole else str(self._kept),
        }
        self.largest: Attributes = dict(zip("xyz", coverage.solutions.max(axis=0, initial=0).tolist(), strict=True))
        """The largest value of each coordinate, from which a format can tell whether its integers will do."""

    def solutions(self) -> Iterator[Node]:
        for entry in self._coverage.entries():
            x, y, z = entry.solution
            yield Node(
                _name(entry.solution),
                {"kind": "solution", "status": entry.status, "x": x, "y": y, "z": z, "witnesses": entry.witnesses},
            )

    def triples(self) -> Iterator[TripleNode]:
        finder = Witnesses(self._coverage.instance, self._coverage.reading)
        for solution, _ in self._coverage.entries():
            kept = finder.all(solution) if self._whole else islice(finder.folded(solution), self._kept)
            for witness in kept:
                yield _triple_node(witness, solution)

    def nodes(self) -> Iterator[Node]:
        yield from self.solutions()
        for triple in self.triples():
            yield triple.node

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.MultiDiGraph(**self.attributes)
        for node in self.solutions():
            graph.add_node(node.name, **node.attributes)
        for node, edges in self.triples():
            graph.add_node(node.name, **node.attributes)
            for edge in edges:
                graph.add_edge(edge.source, edge.target, role=edge.role, sign=SIGNS[edge.role])
        return graph
