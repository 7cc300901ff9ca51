"""Graphs as JSON: NetworkX's node-link, adjacency and Cytoscape forms, and those of D3 and the like."""

import re
from typing import Any

from solver.formats import network_json
from solver.formats.graphs.attributes import Attributes, Edge, add_graph, attributes_of, doubt_direction, name_of
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents
from solver.readable import quoted

Record = dict[str, Any]

_EDGES = re.compile(rb'"(?:links|edges|adjacency)"\s*:\s*\[')
_NETWORK_FILE = re.compile(rb'"arcs"\s*:\s*\[|"stowflow-network"')
_ENDS = (("source", "target"), ("from", "to"), ("u", "v"))
_WRAPPERS = ("data", "attributes", "metadata", "properties")


def recognises(data: bytes) -> bool:
    if not data[:200].lstrip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n").startswith(b"{"):
        return False
    plain = data.replace(b"\0", b"")  # of UTF-16
    return not _NETWORK_FILE.search(plain) and bool(_EDGES.search(plain))


def read(text: str, file: str, options: Options, contents: Contents) -> None:
    document = network_json.parse(text, file)
    graph: Record = next(filter(_edge_key, (document, document.get("elements"), document.get("graph"))), {})
    if not (key := _edge_key(graph)):
        raise refusal(file, 'This JSON is not a graph. It needs the lists "nodes" and "edges" at its top.')
    about = document | _members(document.get("graph")) | _members(document.get("options"))
    nodes = _nodes(graph.get("nodes", []), file)
    directed = _is_directed(about)
    links = _adjacent(graph[key], list(nodes), directed is False, file) if key == "adjacency" else graph[key]
    check_arc_count(len(links), file)
    records = [_record(link, f"{file}, edge {i}") for i, link in enumerate(links, 1)]
    edges = _edges(records, nodes, directed is False, file)
    if directed is None:
        doubt_direction(edges, file, options, contents)
    add_graph(nodes, edges, about, file, contents)


def _members(value: object) -> Record:
    return value if isinstance(value, dict) else {}


def _is_directed(about: Record) -> bool | None:
    said = str(about.get("directed", about.get("type"))).lower()
    return True if said in ("true", "1", "directed") else False if said in ("false", "0", "undirected") else None


def _edge_key(graph: object) -> str:
    return next((key for key in ("edges", "links", "adjacency") if isinstance(_members(graph).get(key), list)), "")


def _record(entry: object, place: str) -> Record:
    """Cytoscape and others keep the attributes in an object of their own."""
    if not isinstance(entry, dict):
        raise refusal(place, f"{quoted(entry)} is not an object. Write one in braces: {{ … }}.")
    record = dict(entry)
    for key in _WRAPPERS:
        if isinstance(record.get(key), dict):
            inner = record.pop(key)
            record = inner | record
    return record


def _nodes(entries: object, file: str) -> dict[str, Attributes]:
    if isinstance(entries, dict):
        entries = [_members(more) | {"id": name} for name, more in entries.items()]
    if not isinstance(entries, list):
        raise refusal(file, '"nodes" is not a list. Write "nodes": [ … ].')
    nodes: dict[str, Attributes] = {}
    for i, entry in enumerate(entries):
        record = _record(entry if isinstance(entry, dict) else {"id": entry}, file)
        key = next((key for key in ("id", "key", "name", "label") if key in record), "")
        if (name := name_of(record.pop(key, i))) in nodes:
            raise refusal(file, f"Two nodes have the id {quoted(name)}. Give each its own.")
        nodes[name] = {field: cell for field, cell in attributes_of(record).items() if (field, cell) != ("name", name)}
    return nodes


def _adjacent(rows: list[Any], names: list[str], undirected: bool, file: str) -> list[Record]:
    """An undirected graph lists each edge at both of its ends."""
    if len(rows) != len(names) or not all(isinstance(row, list) for row in rows):
        raise refusal(file, '"adjacency" needs a list of neighbours for each node, in the order of "nodes".')
    links, done = [], set()
    for name, row in zip(names, rows, strict=True):
        for entry in row:
            record = _record(entry, f"{file}, node {quoted(name)}")
            head = name_of(record.pop("id", None))
            if not (undirected and head in done):
                links.append(record | {"source": name, "target": head})
        done.add(name)
    return links


def _edges(links: list[Record], nodes: dict[str, Attributes], undirected: bool, file: str) -> list[Edge]:
    ends = []
    for number, link in enumerate(links, 1):
        if not (keys := next((keys for keys in _ENDS if keys[0] in link and keys[1] in link), None)):
            raise refusal(f"{file}, edge {number}", 'its ends are missing. Give it a "source" and a "target".')
        ends += [link.pop(key) for key in keys]
        link.pop("key", None)  # only tells parallel edges apart
    names = list(map(name_of, ends))
    # D3 and early NetworkX give a node's place in the list.
    if not nodes.keys() >= set(names) and all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        listed = list(nodes)
        names = [listed[end] for end in ends]
    pairs = zip(names[::2], names[1::2], links, strict=True)
    return [Edge(tail, head, undirected, attributes_of(link)) for tail, head, link in pairs]
