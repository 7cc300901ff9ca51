import numpy as np
import pytest
from hypothesis import given, settings

from dashboard.screens.network import operations
from dashboard.screens.network.places import places
from solver import NetworkError
from tests.networks import network, networks


def edited(start, do, **details):
    return operations.apply(start, {"do": do, **details})[0].to_dict()


def capacity(start, kind, *boxes):
    value = {"kind": kind, "boxes": list(boxes)}
    return edited(start, "set", arc=["1", "2", 0], field="capacity", value=value)["arcs"][0]["capacity"]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [("source", {"role": "source"}), ("junction", {}), ("store", {"storage": "unlimited"}), ("sink", {"role": "sink"})],
)
def test_a_node_is_added_where_it_was_put(paper, kind, fields):
    nodes = edited(paper, "add_node", id="New", kind=kind, x=5, y=-7)["nodes"]
    assert nodes == [*paper.to_dict()["nodes"], {"id": "New", "x": 5, "y": -7, **fields}]


def test_renaming_a_node_keeps_its_arcs(paper):
    arcs = edited(paper, "set", node="2", field="id", value="  Old   mill ")["arcs"]
    assert [arc["to"] for arc in arcs] == ["Old mill", "3", "3", "4", "4"]
    assert [arc["from"] for arc in arcs] == ["1", "1", "Old mill", "Old mill", "3"]


@pytest.mark.parametrize(("name", "rule"), [("3", "already the name"), (" 3 ", "already the name"), ("", "is blank")])
def test_a_duplicate_or_blank_name_is_refused(paper, name, rule):
    with pytest.raises(NetworkError) as refusal:
        edited(paper, "set", node="2", field="id", value=name)
    assert rule in refusal.value.problems[0].message


def test_deleting_a_node_deletes_its_arcs(paper):
    arcs = edited(paper, "delete", nodes=["2"], arcs=[["3", "4", 0]])["arcs"]
    assert [(arc["from"], arc["to"]) for arc in arcs] == [("1", "3")]


def test_parallel_arcs_are_told_apart():
    three = network({}, [("s", "t", 1), ("t", "s", 2), ("s", "t", 3)])
    assert [arc["capacity"] for arc in edited(three, "delete", nodes=[], arcs=[["s", "t", 1]])["arcs"]] == [1, 2]
    assert [arc["from"] for arc in edited(three, "reverse", arc=["s", "t", 1])["arcs"]] == ["s", "t", "t"]


def test_a_new_role_drops_the_fields_that_it_cannot_have():
    store = network({"a": {"storage": 5, "storage_cost": 2, "priority": 1, "throughput": 9}}, [("s", "a", 1)])
    node = edited(store, "set", node="a", field="role", value="sink")["nodes"][1]
    assert node.keys() == {"id", "role", "throughput", "priority", "x", "y"}


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        (("fixed", " 4.50"), 4.5),
        (("fixed", "2,500"), 2500),
        (("fixed", "400-700"), "L(400, 700)"),
        (("linear", "1,5", "2"), "L(1.5, 2)"),
        (("zigzag", "1", "2", "4"), "Z(1, 2, 4)"),
        (("normal", "10", "2"), "N(10, 2)"),
        (("lognormal", "-1", "0.5"), "LOGN(-1, 0.5)"),
        (("expert", "3", "7", "8", "90"), "E(3: 0.07, 8: 0.9)"),
    ],
)
def test_the_boxes_of_each_estimate_become_its_written_form(paper, typed, written):
    assert capacity(paper, *typed) == written


@pytest.mark.parametrize(
    ("typed", "box", "rule"),
    [
        (("zigzag", "1", "", "3"), 1, "Fill in a number"),
        (("zigzag", "1", "2", "3,,5"), 2, "not a number"),
        (("linear", "1, 2", "3"), 0, "not a number"),
        (("expert", "1", "10", "2", "120"), 3, "from 0 to 100"),
    ],
)
def test_a_wrong_box_is_named(paper, typed, box, rule):
    with pytest.raises(NetworkError, match=rule) as refusal:
        capacity(paper, *typed)
    assert refusal.value.problems[0].index == box


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        ({"do": "set", "node": "9", "field": "x", "value": "1"}, "no longer there"),
        ({"do": "reverse", "arc": ["1", "2", 1]}, "no longer there"),
        ({"do": "add_arc", "from": "1", "to": "9"}, "there is no node"),
        ({"do": "set", "node": "1", "field": "colour", "value": "red"}, "not understood"),
        ("tidy", "not understood"),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(paper, edit, reason):
    with pytest.raises(NetworkError, match=reason):
        operations.apply(paper, edit)


@settings(max_examples=15)
@given(networks())
def test_a_new_arc_moves_no_node_of_an_automatic_layout(start):
    after, _ = operations.apply(start, {"do": "add_arc", "from": start.nodes.id[-1], "to": start.nodes.id[0]})
    assert np.array_equal(places(after), places(start))


@pytest.mark.parametrize("placed", [1, 2, 4])
def test_nodes_without_a_position_get_one_and_the_others_keep_theirs(placed):
    positions = {name: {"x": 10 * i, "y": 7} for i, name in enumerate("sabc"[:placed])}
    points = places(network(positions, [(tail, head, 1) for tail, head in ("sa", "ab", "bc", "cd", "dt")]))
    assert points[:placed].tolist() == [[10 * i, 7] for i in range(placed)]
    assert np.isfinite(points).all()
    assert len(np.unique(points, axis=0)) == 6


def test_tidy_puts_sources_on_the_left(paper):
    muddled, _ = operations.apply(paper, {"do": "move", "places": {"1": [900, 0]}})
    assert muddled.nodes.x.tolist() == [900, 300, 300, 600]
    first, second, third, last = (node["x"] for node in edited(muddled, "tidy")["nodes"])
    assert first < second == third < last


def test_a_shape_follows_its_arc_and_a_ready_time_its_source():
    nodes = {"s": {"ready": 5, "x": 0, "y": 0}, "t": {"x": 9, "y": 0}, "a": {"x": 4, "y": 4}}
    start = network(nodes, [("s", "t", 1, 0, {"shape": [[1, 1], [2, 1]]})])
    turned, _ = operations.apply(start, {"do": "reverse", "arc": ["s", "t", 0]})
    moved, _ = operations.apply(start, {"do": "set", "arc": ["s", "t", 0], "field": "to", "value": "a"})
    tidied, _ = operations.apply(start, {"do": "tidy"})
    assert [one.arcs.shape[0] for one in (turned, moved, tidied)] == [((2, 1), (1, 1)), (), ()]
    junction, _ = operations.apply(start, {"do": "set", "node": "s", "field": "role", "value": "junction"})
    assert not junction.nodes.ready.any()
