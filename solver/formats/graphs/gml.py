"""The Graph Modelling Language, which NetworkX parses."""

import re
from typing import Any

from solver.formats.graphs.attributes import Attributes, Edge, add_graph, attributes_of, name_of
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.tables import Contents

_START = re.compile(r'(?:\s*+(?:#.*+|\w++[ \t]++(?:"[^"]*+"|[\d.]++)))*+\s*+graph\s*+\[')


def recognises(text: str) -> bool:
    return bool(_START.match(text[:5000]))


def read(text: str, file: str, contents: Contents) -> None:
    import networkx

    check_arc_count(len(re.findall(r"\bedge\s*\[", text)), file)
    # NetworkX takes only ASCII, and refuses parallel edges in a graph that does not announce them.
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    text = _START.sub(r"\g<0> multigraph 1 ", re.sub(r"(?m)^\s*multigraph\s+\d\s*$", "", text), count=1)
    try:
        graph = networkx.parse_gml(text, label=None)
    except (networkx.NetworkXError, RecursionError, TypeError, AttributeError, IndexError, ValueError) as error:
        why = str(error)[:200] if isinstance(error, networkx.NetworkXError) else "a bracket or a quote is out of place"
        raise refusal(file, f"This GML cannot be read: {why}. Mend it there, or save the graph as GraphML.") from None
    nodes = {name_of(node): _plain(more) for node, more in graph.nodes(data=True)}
    undirected = not graph.is_directed()
    edges = [Edge(name_of(u), name_of(v), undirected, _plain(more)) for u, v, more in graph.edges(data=True)]
    add_graph(nodes, edges, graph.graph, file, contents)


def _plain(values: dict[str, Any]) -> Attributes:
    """Of how it is drawn, only the position."""
    drawn = values["graphics"] if isinstance(values.get("graphics"), dict) else {}
    position = {axis: drawn[axis] for axis in "xy" if axis in drawn}
    return attributes_of(position | {key: value for key, value in values.items() if not isinstance(value, dict)})
