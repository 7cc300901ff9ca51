"""Graphs as NetworkX, igraph and yEd write them."""

import io
import json
import math

import networkx as nx
import numpy as np
import pytest

import solver
from tests.solver.formats.files import answered, arcs, doubts, graphml, loaded, nodes, refused

EDGES = [("Dock", "Lane", 9, 2), ("Lane", "Gym", 4, 5), ("Lane", "Park", 3.5, 1), ("Park", "Gym", 10, 2)]


def graph(kind=nx.DiGraph):
    return kind([(tail, head, {"capacity": capacity, "weight": cost}) for tail, head, capacity, cost in EDGES])


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


FORMS = {
    "node-link": lambda g: json.dumps(nx.node_link_data(g)),
    "node-link with links": lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1).encode("utf-16"),
    "node-link with from and to": lambda g: json.dumps(nx.node_link_data(g, source="from", target="to", name="name")),
    "adjacency": lambda g: json.dumps(nx.adjacency_data(g)),
    "cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
    "graphml": lambda g: written(nx.write_graphml, g),
}
LISTS = {
    "spaces": lambda g: written(nx.write_edgelist, g),
    "commas": lambda g: written(nx.write_edgelist, g, delimiter=","),
    "tabs below a comment": lambda g: b"# roads\r\n" + written(nx.write_edgelist, g, delimiter="\t"),
    "a title and a fence": lambda g: b"Flood report\n```\n" + written(nx.write_edgelist, g) + b"```",
    "a header": lambda g: b"source;target;data\n" + written(nx.write_edgelist, g, delimiter=";"),
    "printed": lambda g: str(list(g.edges(data=True))),
    "printed by line": lambda g: "\n".join(map(str, g.edges(data=True))),
    "JSON in CSV": lambda g: "".join(
        '{},{},"{}"\n'.format(u, v, json.dumps(more).replace('"', '""')) for u, v, more in g.edges(data=True)
    ),
}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("form", FORMS | LISTS)
def test_every_form_holds_the_same_arcs(form, kind):
    assert arcs(loaded((FORMS | LISTS)[form](graph(kind)))) == EDGES


@pytest.mark.parametrize("form", FORMS)
def test_an_undirected_graph_has_each_edge_once_and_two_way(form):
    network = loaded(FORMS[form](graph(nx.Graph)), sources=("Gym",), sinks=("Dock",), storage=0)
    assert (len(network.arcs), solver.solve(network, 0.5).delivered, network.doubts) == (4, 7.5, ())


@pytest.mark.parametrize("form", FORMS)
def test_a_negative_demand_is_a_supply(form):
    given = graph()
    nx.set_node_attributes(given, {"Dock": -6, "Gym": 6}, "demand")
    assert nodes(loaded(FORMS[form](given)))["Dock"] == {"role": "source", "supply": 6}


@pytest.mark.parametrize("missing", [{}, {"capacity": math.nan}])
@pytest.mark.parametrize("form", ["node-link", "graphml", "spaces"])
def test_an_edge_without_a_capacity_is_unlimited_and_a_doubt(form, missing):
    given = graph()
    del given["Lane"]["Park"]["capacity"]
    given["Lane"]["Park"].update(missing)
    network = loaded((FORMS | LISTS)[form](given))
    assert arcs(network)[2] == ("Lane", "Park", "unlimited", 1)
    assert 'edge 3 ("Lane" to "Park"): no capacity' in doubts(network)


@pytest.mark.parametrize("form", ["node-link", "graphml", "spaces"])
def test_an_infinite_capacity_is_no_doubt(form):
    given = graph()
    given["Lane"]["Park"]["capacity"] = math.inf
    network = loaded((FORMS | LISTS)[form](given))
    assert arcs(network)[2][2] == "unlimited" and "no capacity" not in doubts(network)


def test_an_edge_list_may_be_undirected():
    data = LISTS["spaces"](graph())
    assert "one way or both" in doubts(loaded(data))
    both = answered(data, "Both ways", sources=("Gym",), sinks=("Dock",), storage=0)
    assert (solver.solve(both, 0.5).delivered, both.doubts) == (7.5, ())
    assert "one way or both" not in doubts(loaded(data + b"Park Lane {'capacity': 1}\n"))


def test_an_edge_list_with_numpy_numbers_and_a_grid_s_names():
    given = nx.DiGraph([((0, 0), (0, 1), {"capacity": np.float64(2.5), "weight": np.int64(3)})])
    for form in (LISTS["spaces"], LISTS["tabs below a comment"]):
        assert arcs(loaded(form(given))) == [("(0, 0)", "(0, 1)", 2.5, 3)]


@pytest.mark.parametrize(
    "line", ["Mill Road Town Hall {'capacity': 1}", "B C {'capacity': print(1)}", "B C {'cap", "The end"]
)
def test_a_line_of_an_edge_list_that_is_not_clear_is_refused(line):
    assert "line 2" in refused(f"A B {{'capacity': 1}}\n{line}\n")


def test_an_edge_without_its_dictionary_is_no_title():
    assert 'line 1: "A B" has no dictionary' in refused("A B\nB C {'capacity': 1}\n")


@pytest.mark.parametrize(
    "text", ["from,to,capacity,tags\nA,B,5,{}", "from,to,tags,capacity\nA,B,{},5", "capacity,from,to,tags\n5,A,B,{}"]
)
def test_a_table_with_a_column_of_dictionaries_is_still_a_table(text):
    assert arcs(loaded(text.format({"lit": 1}))) == [("A", "B", 5)]


def test_d3_names_nodes_by_their_place():
    document = {"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 1, "target": 0, "capacity": 3}]}
    network = loaded(json.dumps(document))
    assert arcs(network) == [("B", "A", 3)] and "one way or both" in doubts(network)


def test_a_link_without_an_end_is_refused():
    assert "edge 1: its ends are missing" in refused('{"nodes": [], "links": [{"source": "A", "capacity": 3}]}')


@pytest.mark.parametrize("nothing", ["NaN", "nan", "NA"])
def test_igraph_s_missing_numbers_are_blank(nothing):
    key = '<key id="s" for="node" attr.name="supply" attr.type="double"/>'
    body = f'<node id="a"><data key="s">5</data></node><node id="b"><data key="s">{nothing}</data></node>'
    body += '<edge source="a" target="b"><data key="capacity">Inf</data></edge>'
    network = loaded(graphml(body).replace("<graph ", key + "<graph "))
    assert nodes(network) == {"a": {"role": "source", "supply": 5}, "b": {"role": "sink"}}


def test_one_way_false_is_two_way_unless_the_edge_back_is_there():
    street = {"capacity": 5, "oneway": False}
    ends = {"sources": "A", "sinks": "B"}
    assert arcs(solver.load(nx.DiGraph([("A", "B", street)]), **ends)) == [("A", "B", 5, True)]
    assert arcs(solver.load(nx.DiGraph([("A", "B", street), ("B", "A", street)]), **ends))[0] == ("A", "B", 5)


def drawn(*edges):
    edge = '<edge source="{}" target="{}"><data key="capacity">5</data>'
    edge += '<data key="g"><PolyLineEdge><Arrows source="{}" target="{}"/></PolyLineEdge></data></edge>'
    return graphml("".join(edge.format(*each) for each in edges))


def test_yed_goes_by_the_arrowheads():
    data = drawn(("A", "B", "none", "standard"), ("C", "B", "delta", "none"), ("D", "C", "standard", "standard"))
    network = loaded(data, sources=("A",), sinks=("D",), storage=0)
    assert (arcs(network), network.doubts) == ([("A", "B", 5), ("B", "C", 5), ("D", "C", 5, True)], ())


def test_yed_s_plain_line_is_a_question():
    data = drawn(("A", "B", "none", "standard"), ("C", "B", "none", "none"), ("D", "C", "standard", "standard"))
    ends = {"sources": ("A",), "sinks": ("D",), "storage": 0}
    assert 'edge 2 ("C" to "B"): a line without an arrowhead' in doubts(loaded(data, **ends))
    for network in (answered(data, "Both ways", **ends), loaded(data, columns=(("two_way", "arrowless"),), **ends)):
        assert (arcs(network), network.doubts) == ([("A", "B", 5), ("C", "B", 5, True), ("D", "C", 5, True)], ())
