"""The coverage graph: solutions lead through triples to the solutions that they give."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from crossval.conjecture.coverage import CoverageRow, CoverageTable
from crossval.conjecture.rules.rule import CONJECTURED, Witness
from crossval.limits import MAX_GRAPH_NODES
from solvers.instance import InputError, Triple

Attributes = dict[str, int | str]
"""Named values, as graph formats attach them to a graph, a node or an edge."""


class Node(NamedTuple):
    name: str
    attributes: Attributes


Edge = tuple[str, str, str, int]
"""Its source, target, role and sign. Into a triple, the role is s1, s2 or s3 and the sign is that of the weight; out of
it, they are "result" and 0. A named tuple would make a large file a fifth slower."""


class TripleNode(NamedTuple):
    node: Node
    edges: list[Edge]


@lru_cache(maxsize=4096)  # the few boundary points come again and again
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
    return TripleNode(Node(name, {"kind": "triple", "a": a, "b": b, "c": c}), [*edges_in, (name, result, "result", 0)])


class TripleGraph:
    """A node for each solution, named `x,y,z`, and one for each witness that is kept, named by its sum.

    It keeps `witnesses` folded ones for each solution, or with `whole` every ordered triple. They are made as they
    are read, so that a file can be written without holding the graph. With `interior_only`, the graph has no triple
    that gives a boundary solution, and `held` and `total` do not count such triples.
    """

    def __init__(self, coverage: CoverageTable, witnesses: int, whole: bool, interior_only: bool = False) -> None:
        self.coverage = coverage
        self.whole = whole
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
        self.held = self.total
        self.held_for_interior = 0
        """The number of different triples in the graph that give interior solutions. It is 0 with `whole`."""
        self.lacks_interior_triples = False
        """Whether a triple that gives an interior solution is left out, and its mirror image too."""
        if not whole:
            found = [(0 not in t, rule.count_folded(t, count, most + 1)) for t, count in self._results()]
            self.held = sum(min(count, most) for _, count in found)
            self.held_for_interior = sum(min(count, most) for is_interior, count in found if is_interior)
            self.lacks_interior_triples = any(is_interior and count > most for is_interior, count in found)
        self.attributes: Attributes = {
            **coverage.instance._asdict(),
            **({"reading": rule.reading} if rule.reading else {}),
            "witnesses_kept": "all" if whole else str(most),
            "rule": rule.name,
            "triples_held": self.held,
            "triples_total": self.total,
        }

    def _results(self) -> Iterator[CoverageRow]:
        """The solutions whose triples are in the graph."""
        for entry in self.coverage.entries():
            if entry.witnesses and not (self._interior_only and 0 in entry.solution):
                yield entry

    def _kept(self, solution: Triple) -> Iterator[Witness]:
        rule = self.coverage.rule
        return rule.witnesses(solution) if self.whole else islice(rule.folded(solution), self._most)

    @cached_property
    def largest(self) -> Attributes:
        """The largest size of each integer attribute of a node, so that a format can tell if its integers will do."""
        coverage = self.coverage
        x, y, z = coverage.solutions.max(axis=0, initial=0).tolist()
        used = coverage.rule.weights or {each.weights for t, _ in coverage.entries() for each in self._kept(t)}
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
            yield from (_triple_node(witness, result) for witness in self._kept(solution))

    def nodes(self) -> Iterator[Node]:
        yield from self.solutions()
        for triple in self.triples():
            yield triple.node

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.MultiDiGraph(**self.attributes)
        graph.add_nodes_from(self.solutions())
        for node, edges in self.triples():
            graph.add_node(node.name, **node.attributes)
            for source, target, role, sign in edges:
                graph.add_edge(source, target, role=role, sign=sign)
        return graph
