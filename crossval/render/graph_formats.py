"""Write the graph of solutions and triples as GraphML, GEXF, node-link JSON or DOT, one piece at a time.

NetworkX's writers build the whole document in memory, which takes gigabytes for the largest graphs allowed. The tests
use NetworkX to read these files back. The name of a user's rule is the only text that needs escaping, and it occurs
only in the attributes of the graph as a whole.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from html import escape
from itertools import count

from crossval.conjecture.graph import Attributes, Node, TripleGraph
from crossval.render.escaping import printable
from crossval.render.words.conjecture import graph_contents
from crossval.render.words.numbers import equation, with_commas

_INVALID_IDS = (
    "Node ids such as 2,4,3 are not valid by the GraphML schema, and a strict reader such as JGraphT refuses them. "
    "For ids such as 2_4_3, use `crossval coverage` with --valid-ids, or `Coverage.write` with valid_ids=True."
)
_TO_XML_TOKEN = str.maketrans({",": "_", "+": ".", "*": "x", "/": ":", "(": None, ")": None})
_XML = '<?xml version="1.0" encoding="utf-8"?>\n'
_EDGE_TYPES = {"role": "string", "sign": "long"}
_DOT_NODES = {
    "boundary": 'shape=box, style=filled, fillcolor="#dfe3e8"',
    "covered": 'shape=ellipse, color="#0072b2"',
    "uncovered": 'shape=octagon, color="#c43c00", fontcolor="#c43c00"',
}


def _types(largest: Attributes) -> dict[str, str]:
    """Return the XML type, "long" or "string", to declare for each attribute.

    `largest` maps each attribute's name to its largest value in the graph. An attribute is "long" if that value is an
    integer that fits into a signed 64-bit type.
    """
    return {key: "long" if isinstance(value, int) and value < 2**63 else "string" for key, value in largest.items()}


def _node_types(graph: TripleGraph) -> dict[str, str]:
    return {"kind": "string", "status": "string", **_types(graph.largest)}


def _description(graph: TripleGraph) -> str:
    attributes = ", ".join(f"{key}={value}" for key, value in graph.attributes.items())
    return escape(printable(f"{attributes}. It contains {graph_contents(graph)}."))


@cache
def _edge_xml(to_xml: Callable[[Attributes], str], role: str, sign: int) -> str:
    """Return the XML for an edge's attributes `role` and `sign`, as formatted by the function `to_xml`.

    The result is cached, because many edges have the same two values.
    """
    return to_xml({"role": role, "sign": sign})


def _xml_token(name: str) -> str:
    """Convert a node's name into an id that the GraphML schema allows.

    The schema forbids commas, parentheses, asterisks, slashes and plus signs in an id.

    >>> _xml_token("2,4,3"), _xml_token("(1,0,6)-(0,7,2)+(3,8,0)")
    ('2_4_3', '1_0_6-0_7_2-3_8_0')
    >>> _xml_token("(1*(0,0,2)+3*(2,2,0)-2*(2,2,0))/2")
    '1x0_0_2.3x2_2_0-2x2_2_0:2'
    """
    return name.replace("+(", "-(").translate(_TO_XML_TOKEN)


def _graphml_keys(owner: str, types: Mapping[str, str]) -> Iterator[str]:
    for key, type_name in types.items():
        yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{type_name}"/>\n'


def _graphml_data(attributes: Attributes) -> str:
    return "".join([f'<data key="{key}">{value}</data>' for key, value in attributes.items()])


def graphml(graph: TripleGraph, valid_ids: bool = False) -> Iterator[str]:
    """Yield the lines of a GraphML file for `graph`.

    By default a node's id is its name, such as `2,4,3`, so that programs can look the node up by name. With
    `valid_ids`, the id is changed to satisfy the GraphML schema, and the name is stored in the attribute `label`.
    """
    id_of: Callable[[str], str] = _xml_token if valid_ids else str

    def element(node: Node) -> str:
        attributes = node.attributes | {"label": node.name} if valid_ids else node.attributes
        return f'<node id="{id_of(node.name)}">{_graphml_data(attributes)}</node>\n'

    node_types = _node_types(graph)
    yield _XML + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if valid_ids:
        node_types["label"] = "string"
    else:
        yield f"<desc>{_INVALID_IDS}</desc>\n"
    yield from _graphml_keys("graph", _types(graph.attributes))
    yield from _graphml_keys("node", node_types)
    yield from _graphml_keys("edge", _EDGE_TYPES)
    escaped: Attributes = {key: escape(printable(value)) for key, value in graph.attributes.items()}
    yield f'<graph edgedefault="directed"><desc>{_description(graph)}</desc>{_graphml_data(escaped)}\n'
    yield from map(element, graph.solutions())
    edge_ids = count()
    for node, edges in graph.triples():
        yield element(node)
        for source, target, role, sign in edges:
            ends = f'source="{id_of(source)}" target="{id_of(target)}"'
            yield f'<edge id="{next(edge_ids)}" {ends}>{_edge_xml(_graphml_data, role, sign)}</edge>\n'
    yield "</graph>\n</graphml>\n"


def _gexf_declarations(owner: str, types: Mapping[str, str]) -> str:
    declared = "".join(f'<attribute id="{key}" title="{key}" type="{type_name}"/>' for key, type_name in types.items())
    return f'<attributes class="{owner}" mode="static">{declared}</attributes>\n'


def _gexf_values(attributes: Attributes) -> str:
    values = "".join([f'<attvalue for="{key}" value="{value}"/>' for key, value in attributes.items()])
    return f"<attvalues>{values}</attvalues>"


def _gexf(graph: TripleGraph) -> Iterator[str]:
    """Yield the lines of a GEXF file for `graph`.

    GEXF has no attributes for the graph as a whole, so those values are written into the file's description.
    """
    yield _XML + '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield f"<meta><creator>crossval</creator><description>{_description(graph)}</description></meta>\n"
    yield '<graph defaultedgetype="directed" mode="static">\n'
    yield _gexf_declarations("node", _node_types(graph))
    yield _gexf_declarations("edge", _EDGE_TYPES)
    yield "<nodes>\n"
    for node in graph.nodes():
        yield f'<node id="{node.name}" label="{node.name}">{_gexf_values(node.attributes)}</node>\n'
    yield "</nodes>\n<edges>\n"
    edge_ids = count()
    for _, edges in graph.triples():
        for source, target, role, sign in edges:
            ends = f'source="{source}" target="{target}"'
            yield f'<edge id="{next(edge_ids)}" {ends}>{_edge_xml(_gexf_values, role, sign)}</edge>\n'
    yield "</edges>\n</graph>\n</gexf>\n"


def _json_edges(graph: TripleGraph) -> Iterator[str]:
    """Yield each edge of `graph` as the text of a JSON object.

    The field `key` distinguishes parallel edges, which occur when a triple uses the same point twice.
    """
    for _, edges in graph.triples():
        sources: list[str] = []
        for source, target, role, sign in edges:
            key = sources.count(source)
            sources.append(source)
            ends = f'"source": "{source}", "target": "{target}"'
            yield f'{{"role": "{role}", "sign": {sign}, {ends}, "key": {key}}}'


def _node_link(graph: TripleGraph) -> Iterator[str]:
    yield f'{{"directed": true, "multigraph": true, "graph": {json.dumps(graph.attributes)}, "nodes": ['
    yield from with_commas(json.dumps(node.attributes | {"id": node.name}) for node in graph.nodes())
    yield '], "edges": ['
    yield from with_commas(_json_edges(graph))
    yield "]}\n"


def _dot_attributes(attributes: Attributes) -> str:
    return ", ".join([f'{key}="{value}"' for key, value in attributes.items()])


def _dot_text(value: object) -> str:
    return printable(value).replace("\\", "\\\\").replace('"', '\\"')


@cache
def _dot_edge(role: str, sign: int, weight: int | None) -> str:
    """Return the DOT attributes of an edge.

    An edge from a point into a triple is labelled with `weight`, the point's weight in the triple's sum. The weights +1
    and −1 are shown as "+" and "-". Pass `weight=None` for the edge from a triple to the solution that it gives. That
    edge is thick and has no label.
    """
    style = "penwidth=2"
    if weight is not None:
        label = {1: "+", -1: "-", 0: "0"}.get(weight, f"{weight:+}")
        style = f'label="{label}", style=dashed' if sign < 0 else f'label="{label}"'
    return f'role="{role}", sign="{sign}", {style}'


def _dot(graph: TripleGraph) -> Iterator[str]:
    yield "digraph coverage {\n"
    coverage = graph.coverage
    caption = f"{equation(coverage.instance)}, {coverage.rule.title}"
    escaped: Attributes = {key: _dot_text(value) for key, value in (graph.attributes | {"label": caption}).items()}
    yield f"  graph [{_dot_attributes(escaped)}];\n"
    yield "  rankdir=LR;\n"
    for node in graph.solutions():
        style = _DOT_NODES[str(node.attributes["status"])]
        yield f'  "{node.name}" [{_dot_attributes(node.attributes)}, {style}];\n'
    for node, edges in graph.triples():
        yield f'  "{node.name}" [{_dot_attributes(node.attributes)}, shape=point, width=0.12];\n'
        weights = node.attributes["a"], node.attributes["b"], node.attributes["c"], None
        for (source, target, role, sign), weight in zip(edges, weights, strict=True):
            yield f'  "{source}" -> "{target}" [{_dot_edge(role, sign, weight)}];\n'
    yield "}\n"


FORMATS: dict[str, Callable[[TripleGraph], Iterator[str]]] = {
    ".graphml": graphml,
    ".gexf": _gexf,
    ".json": _node_link,
    ".dot": _dot,
    ".gv": _dot,
}
