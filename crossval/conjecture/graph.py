"""The coverage graph: boundary solutions lead through triples to the solutions that they give."""

from itertools import islice
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from crossval.conjecture.witnesses import Witnesses
from crossval.limits import MAX_GRAPH_NODES
from solvers.instance import InputError, Triple, whole_number

if TYPE_CHECKING:
    from crossval.conjecture.coverage import Coverage

__all__ = ["build_graph"]


def _name(t: Triple) -> str:
    return f"{t[0]},{t[1]},{t[2]}"


def build_graph(coverage: "Coverage", witnesses: int, whole: bool) -> Any:
    kept = min(whole_number("the number of witnesses", witnesses, 0), MAX_GRAPH_NODES)
    triples = coverage.total_witnesses if whole else int(np.minimum(coverage.witnesses, kept).sum())
    if coverage.count + triples > MAX_GRAPH_NODES:
        raise InputError(
            f"the graph would have up to {coverage.count + triples:,} nodes, and the limit is "
            f"{MAX_GRAPH_NODES:,}; keep fewer witnesses or take a smaller n"
        )
    graph = nx.MultiDiGraph(**coverage.instance._asdict(), reading=coverage.reading)
    graph.graph["witnesses_kept"] = "all" if whole else str(kept)
    solutions = list(map(tuple, coverage.solutions.tolist()))
    for t, total in zip(solutions, coverage.witnesses.tolist(), strict=True):
        status = "boundary" if 0 in t else "covered" if total else "uncovered"
        x, y, z = t
        graph.add_node(_name(t), kind="solution", status=status, x=x, y=y, z=z, witnesses=total)
    finder = Witnesses(coverage.instance, coverage.reading)
    for t in solutions:
        for s1, s2, s3 in finder.all(t) if whole else islice(finder.folded(t), kept):
            triple = f"({_name(s1)})-({_name(s2)})+({_name(s3)})"
            graph.add_node(triple, kind="triple")
            for role, point, sign in (("s1", s1, 1), ("s2", s2, -1), ("s3", s3, 1)):
                graph.add_edge(_name(point), triple, role=role, sign=sign)
            graph.add_edge(triple, _name(t), role="result", sign=0)
    return graph
