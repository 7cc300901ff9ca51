"""GraphML, as NetworkX, igraph, Gephi, yEd and OSMnx write it."""

from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from solver.formats.graphs.attributes import Attributes, Edge, add_column, add_graph
from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.output.network_tables import flat_document
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents, Table
from solver.formats.text.markup import elements
from solver.network import Network
from solver.network.columns import FORMAT
from solver.network.fields import ARCS, NODES
from solver.readable import quoted


def read(text: str, file: str, options: Options, contents: Contents) -> None:
    names: dict[str | None, str] = {}
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
    nodes: dict[str, Attributes] = {}
    edges: list[Edge] = []
    graphs = []
    numeric: set[str] = set()
    arrowless: set[int] = set()
    for element, parent in elements(text, ("key", "node", "edge", "hyperedge", "graph"), file):
        if element.tag == "key":
            name = names[element.get("id")] = element.get("attr.name") or element.get("id", "")
            if element.get("attr.type") in ("int", "long", "float", "double", "boolean"):
                numeric.add(name)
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
            edge = Edge(*ends, direction in ("false", "0", "undirected"), attributes)
            if not edge.undirected and (arrows := element.find("data//Arrows")) is not None:
                at_tail, at_head = (arrows.get(end, "none") != "none" for end in ("source", "target"))
                arrowless |= set() if at_tail or at_head else {len(edges)}
                edge = _as_drawn(edge, at_tail, at_head)
            edges.append(edge)
            check_arc_count(len(edges), file)
    if len(graphs) != 1:
        raise refusal(file, f"The file holds {len(graphs)} graphs. Save one graph to a file.")
    if graphs[0].get("format") != FORMAT:
        for attributes in (*nodes.values(), *(edge.attributes for edge in edges)):
            missing = [name for name, text in attributes.items() if _is_missing(str(text), name, name in numeric)]
            attributes |= dict.fromkeys(missing, "")
    arcs = add_graph(nodes, edges, graphs[0], file, contents)
    if arrowless and not options.two_way:
        _offer_both_ways(arcs, edges, arrowless, options, contents)


def _is_missing(text: str, name: str, numeric: bool) -> bool:
    """igraph, R and pandas write a value for what is not there. A node or a road may be called "NA" or "None"."""
    if numeric:
        return text.lower() in ("nan", "-nan", "na", "<na>", "none", "null")
    return text in ("nan", "NaN", "<NA>") or (text in ("NA", "None") and name.lower() in ("role", "type", "kind"))


def _as_drawn(edge: Edge, at_tail: bool, at_head: bool) -> Edge:
    """yEd calls every graph directed, from where the pen began. Its user goes by the arrowheads."""
    if at_tail and not at_head:
        return edge._replace(tail=edge.head, head=edge.tail)
    return edge._replace(undirected=at_tail)


def _offer_both_ways(arcs: Table, edges: list[Edge], arrowless: set[int], options: Options, contents: Contents) -> None:
    """A plain line is one-way to yEd, and more often two-way to whoever drew it."""
    header, at = "arrowless", (arcs.key, len(arcs.headers))
    add_column(arcs, header, "unused", [edge.undirected or i in arrowless for i, edge in enumerate(edges)])
    if options.corrections.get(at) == "two_way" or ("two_way", header) in options.columns:
        arcs.fixed |= {column: "unused" for column, field in arcs.fixed.items() if field == "two_way"}
    elif ("unused", header) not in options.columns:
        fact = f"{arcs.rows_named(sorted(arrowless))}: a line without an arrowhead was read as one-way."
        answers = Answer("One way"), Answer("Both ways", {"corrections": {at: "two_way"}})
        question, option = "Does it run one way or both?", f"--column two_way={header}"
        contents.doubts.append(Doubt(f"{header}/{arcs.place}", fact, question, option, answers))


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
    fields = {"graph": list(document), "node": list(NODES)[1:], "edge": list(ARCS)[2:]}
    for owner, records in (("graph", [document]), ("node", nodes), ("edge", arcs)):
        for field in fields[owner]:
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
