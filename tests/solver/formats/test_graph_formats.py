"""GraphML, DIMACS, TNTP, NetworkX and pandas."""

import networkx as nx
import pandas as pd

import solver
from tests.solver.formats import files
from tests.solver.formats.files import CHAIN_ARCS, arcs, graphml, loaded, nodes, refused


def labelled(first, second):
    node = '<node id="{}"><data key="label">{}</data></node>'.format
    edge = '<edge source="n0" target="n1"><data key="capacity">5</data></edge>'
    return node("n0", first) + node("n1", second) + edge, ("capacity", "label")


def test_graphml_labels_are_names_only_if_they_are_unique():
    assert arcs(loaded(graphml(*labelled("Mill", "Camp")))) == [("Mill", "Camp", 5)]
    assert arcs(loaded(graphml(*labelled("Mill", "Mill")))) == [("n0", "n1", 5)]


def test_undirected_graphml_is_two_way():
    network = loaded(graphml(*labelled("Mill", "Camp"), "undirected"), sources=("Camp",), sinks=("Mill",))
    assert list(solver.solve(network, 0.5).arcs["flow"]) == [-5]


def test_networkx_reads_the_graphml_that_stowflow_writes(tmp_path):
    solver.save(solver.load(files.STORED / "version-1.json"), tmp_path / "out.graphml")
    assert nx.read_graphml(tmp_path / "out.graphml")["Town"]["007"]["name"] == "Mill Road"


def test_dimacs_max():
    network = loaded(files.DIMACS_MAX)
    assert arcs(network) == [("1", "2", 5), ("2", "3", 4)]
    assert [nodes(network)[name]["role"] for name in "13"] == ["source", "sink"]


def test_dimacs_min():
    network = loaded(files.DIMACS_MIN)
    assert network.to_dict()["arcs"][0] == {"from": "1", "to": "2", "capacity": 5, "cost": 2, "minimum": 1}
    plan = solver.solve(network, 0.5)
    assert (plan.delivered, plan.stored, plan.cost) == (3, 1, 4 * 2 + 3 * 7)


def test_dimacs_minus_one_is_no_limit_and_any_other_negative_is_refused():
    assert arcs(loaded(files.DIMACS_MAX.replace("2 5", "2 -1")))[0] == ("1", "2", "unlimited")
    assert arcs(loaded(files.DIMACS_MIN.replace("1 5 2", "1 -1 2")))[0] == ("1", "2", "unlimited", 2, 1)
    assert "line 5" in refused(files.DIMACS_MAX.replace("2 5", "2 -2"))


def test_dimacs_refuses_a_negative_cost_and_a_file_cut_short():
    message = refused(files.DIMACS_MIN.replace("4 7", "4 -7"))
    assert 'line 6, column "cost"' in message and "-7" in message
    assert "has 2 arcs, but holds 1" in refused(files.DIMACS_MAX.removesuffix("a 2 3 4\n"))


def test_tntp_zones_carry_no_through_traffic_and_cost_is_free_flow_time():
    network = loaded(files.TNTP, "Node\tX\tY\t;\n1\t10\t20\t;\n2\t30\t40\t;\n", storage=0)
    plan = solver.solve(network, 0.5)
    assert (plan.delivered, plan.cost) == (25.125, 25.125 * 8.5)
    assert nodes(network)["1"].items() >= {"x": 10, "y": 20}.items()


def test_networkx_graphs():
    graph = nx.MultiDiGraph([(1, 2, {"capacity": 5, "weight": 2}), (1, 2, {"capacity": "L(1, 3)"}), (2, 3)])
    assert arcs(solver.load(graph)) == [("1", "2", 5, 2), ("1", "2", "L(1, 3)"), ("2", "3", "unlimited")]
    assert arcs(solver.load(nx.Graph([(1, 2, {"capacity": 5})]), sources=2, sinks=1)) == [("1", "2", 5, True)]


def test_dataframes_are_read_and_left_unchanged():
    table = pd.DataFrame(CHAIN_ARCS, columns=["source", "target", "capacity"]).set_index(["source", "target"])
    stores = pd.DataFrame({"storage": [None, 2]}, index=["A", "B"])
    before = table.copy()
    network = solver.load(table, stores)
    assert (arcs(network), nodes(network)["B"]) == (CHAIN_ARCS, {"storage": 2})
    assert table.equals(before)
