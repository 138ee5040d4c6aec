"""Check the graph files of a run against the solvers, with plain arithmetic."""

import json

import networkx as nx

import crossval
from tests.known import COMBINERS


def point(graph, node):
    return tuple(graph.nodes[node][axis] for axis in "xyz")


def results_of(graph):
    """Return the results of the graph's triples, after checking that each triple gives its result."""
    results = set()
    for node, attributes in graph.nodes(data=True):
        if attributes["kind"] == "triple":
            weights = dict(zip(("s1", "s2", "s3"), (attributes[name] for name in "abc"), strict=True))
            terms = [(weights[edge["role"]], point(graph, s)) for s, _, edge in graph.in_edges(node, data=True)]
            (result,) = (point(graph, target) for target in graph.successors(node))
            assert len(terms) == 3
            assert all(0 in s for _, s in terms)
            total = sum(weights.values())
            assert [sum(w * s[axis] for w, s in terms) for axis in range(3)] == [total * value for value in result]
            results.add(result)
    return results


def assert_graphs_show_the_solvers(folder):
    """Each method has a triple on the example, and its triples give just the interior solutions of its solver."""
    example = json.loads((folder / "summary.json").read_text())["example"]
    for name, solver in [*zip(COMBINERS, COMBINERS, strict=True), ("example", "combine-union")]:
        graph = nx.read_graphml(folder / f"triples-{name}.graphml", force_multigraph=True)
        assert [graph.graph[letter] for letter in "pqln"] == example
        interior = {solution for solution in crossval.solve(*example, solver=solver) if 0 not in solution}
        assert results_of(graph) == interior != set()
    assert crossval.coverage(*example).uncovered
    assert crossval.count(*example) <= 60
