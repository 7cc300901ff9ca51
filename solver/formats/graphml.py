"""GraphML, as NetworkX, Gephi, yEd and OSMnx write it."""

from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from solver.formats.graphs import Attributes, Edge, add_graph
from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.markup import elements
from solver.formats.network_tables import flat_document
from solver.formats.tabular.tables import Contents
from solver.network import Network
from solver.network.columns import ARC_FIELDS, NODE_FIELDS
from solver.readable import quoted


def read(text: str, file: str, contents: Contents) -> None:
    names: dict[str | None, str] = {}
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
    nodes: dict[str, Attributes] = {}
    edges: list[Edge] = []
    graphs = []
    for element, parent in elements(text, ("key", "node", "edge", "hyperedge", "graph"), file):
        if element.tag == "key":
            name = names[element.get("id")] = element.get("attr.name") or element.get("id", "")
            for owner, values in defaults.items():
                if element.get("for", "all") in (owner, "all") and (default := element.findtext("default", "").strip()):
                    values[name] = default
        elif element.tag == "hyperedge":
            raise refusal(file, "The graph has a hyperedge. Replace it with edges that each join two nodes.")
        elif element.tag == "graph":
            graphs += [_attributes(element, names)] if parent.tag == "graphml" else []
        elif element.tag == "node":
            if (name := element.get("id", "")) in nodes:
                raise refusal(file, f"Two nodes have the id {quoted(name)}. Give each its own.")
            nodes[name] = defaults["node"] | _attributes(element, names)
            check_shape(len(nodes), 1, file)
        else:
            direction = element.get("directed") or parent.get("edgedefault", "directed")
            attributes = defaults["edge"] | _attributes(element, names)
            ends = element.get("source", ""), element.get("target", "")
            edges.append(Edge(*ends, direction in ("false", "0", "undirected"), attributes))
            check_arc_count(len(edges), file)
    if len(graphs) != 1:
        raise refusal(file, f"The file holds {len(graphs)} graphs. Save one graph to a file.")
    add_graph(nodes, edges, graphs[0], file, contents)


def _attributes(element: Element, names: dict[str | None, str]) -> Attributes:
    attributes: Attributes = {}
    for data in element.iterfind("data"):
        if not len(data):
            attributes[names.get(data.get("key")) or data.get("key", "")] = (data.text or "").strip()
        # yEd keeps labels and positions inside its drawing instructions, and its y points down.
        if label := (data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel") or "").strip():
            attributes.setdefault("label", label)
        if (box := data.find(".//Geometry")) is not None:
            attributes.setdefault("x", box.get("x", "0"))
            attributes.setdefault("y", f"-{box.get('y', '0')}".removeprefix("--"))
    return attributes


def dumps(network: Network) -> str:
    """Every edge is directed, with `two_way` as data, since NetworkX and others refuse a mixed graph."""
    document = flat_document(network)
    nodes, arcs = document.pop("nodes"), document.pop("arcs")
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for owner, fields, records in (
        ("graph", list(document), [document]),
        ("node", NODE_FIELDS[1:], nodes),
        ("edge", ARC_FIELDS[2:], arcs),
    ):
        for field in fields:
            if kinds := {type(record[field]) for record in records if field in record}:
                kind = "string" if str in kinds else "boolean" if bool in kinds else "double"
                lines.append(f' <key id="{owner}_{field}" for="{owner}" attr.name="{field}" attr.type="{kind}"/>')
    lines += [' <graph edgedefault="directed">', f"  {_data('graph', document)}"]
    for node in nodes:
        lines.append(f"  <node id={quoteattr(node.pop('id'))}>{_data('node', node)}</node>")
    for arc in arcs:
        ends = f"source={quoteattr(arc.pop('from'))} target={quoteattr(arc.pop('to'))}"
        lines.append(f"  <edge {ends}>{_data('edge', arc)}</edge>")
    return "\n".join([*lines, " </graph>", "</graphml>", ""])


def _data(owner: str, record: dict[str, object]) -> str:
    texts = {field: "true" if value is True else escape(str(value)) for field, value in record.items()}
    return "".join(f'<data key="{owner}_{field}">{text}</data>' for field, text in texts.items())
