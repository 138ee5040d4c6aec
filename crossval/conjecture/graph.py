"""The coverage graph: boundary solutions lead through triples to the solutions that they give."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.witnesses import Witnesses
from crossval.limits import MAX_GRAPH_NODES
from solvers.instance import InputError, whole_number

__all__ = ["ROLES", "TripleGraph"]

ROLES = (("s1", 1), ("s2", -1), ("s3", 1), ("result", 0))
"""Each edge of a triple with its sign: three that come in, and one that goes out."""


class TripleGraph:
    """It is gone through lazily, so that a file can be written without holding it. Nodes are named `x,y,z`."""

    def __init__(self, coverage: CoverageTable, witnesses: int, whole: bool) -> None:
        self._coverage, self._whole = coverage, whole
        self._kept = min(whole_number("the number of witnesses", witnesses, 0), MAX_GRAPH_NODES)
        triples = coverage.total_witnesses if whole else int(np.minimum(coverage.witnesses, self._kept).sum())
        if coverage.count + triples > MAX_GRAPH_NODES:
            raise InputError(
                f"the graph would have up to {coverage.count + triples:,} nodes, and the limit is "
                f"{MAX_GRAPH_NODES:,}; keep fewer witnesses or take a smaller n"
            )
        self.attributes: dict[str, int | str] = {**coverage.instance._asdict(), "reading": coverage.reading}
        self.attributes["witnesses_kept"] = "all" if whole else str(self._kept)
        self.largest = dict(zip("xyz", coverage.solutions.max(axis=0, initial=0).tolist(), strict=True))

    def solutions(self) -> Iterator[tuple[str, dict[str, Any]]]:
        for (x, y, z), total in zip(self._coverage.solutions.tolist(), self._coverage.witnesses.tolist(), strict=True):
            status = "boundary" if 0 in (x, y, z) else "covered" if total else "uncovered"
            yield f"{x},{y},{z}", {"kind": "solution", "status": status, "x": x, "y": y, "z": z, "witnesses": total}

    def triples(self) -> Iterator[tuple[str, tuple[tuple[str, str], ...]]]:
        """Each triple's name, and the ends of its edges in the order of `ROLES`."""
        finder = Witnesses(self._coverage.instance, self._coverage.reading)
        for t in map(tuple, self._coverage.solutions.tolist()):
            for witness in finder.all(t) if self._whole else islice(finder.folded(t), self._kept):
                s1, s2, s3, result = (f"{x},{y},{z}" for x, y, z in (*witness, t))
                name = f"({s1})-({s2})+({s3})"
                yield name, ((s1, name), (s2, name), (s3, name), (name, result))

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.MultiDiGraph(**self.attributes)
        graph.add_nodes_from(self.solutions())
        for name, edges in self.triples():
            graph.add_node(name, kind="triple")
            for edge, (role, sign) in zip(edges, ROLES, strict=True):
                graph.add_edge(*edge, role=role, sign=sign)
        return graph
