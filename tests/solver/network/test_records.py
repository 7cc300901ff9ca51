import pytest
from hypothesis import given, settings

import solver
from tests.networks import network, networks


@settings(max_examples=50)
@given(networks())
def test_a_network_survives_its_own_document(original):
    assert solver.Network.from_dict(original.to_dict()) == original


@pytest.mark.parametrize(
    ("nodes", "arc", "words"),
    [
        ({}, ("Z(6, 5, 4)",), r'arc 1 \("s" to "t"\), capacity: "Z\(6, 5, 4\)" is out of order'),
        ({}, ("Z(4, 5)",), "needs three numbers"),
        ({}, ("L(-1, 2)",), "is negative"),
        ({}, ("N(1, -2)",), "negative spread"),
        ({}, ("LOGN(500, 50)",), "logarithm"),
        ({}, ("E(1: 0.5)",), "two or more points"),
        ({}, ("E(1: 0.5, 2: 0.5)",), "beliefs out of order"),
        ({}, ("E(1: 10, 2: 90)",), "between 0 and 1"),
        ({}, ("lots",), '"lots" is not a number or an estimate'),
        ({}, (float("nan"),), "not a usable number"),
        ({}, (10**400,), "not a usable number"),
        ({}, (True,), "not a number"),
        ({}, (None,), '"capacity" is missing'),
        ({}, (1, -2), 'cost: "-2" is negative'),
        ({}, (1, 0, {"two_way": "no"}), "not true or false"),
        ({}, (1, 0, {"two_way": True, "minimum": 1}), "two-way arc cannot have a minimum"),
        ({}, (1, 0, {"to": "s", "minimum": 1}), "to itself carries nothing"),
        ({}, (1, 0, {"to": "tt"}), 'no node "tt". Did you mean "t"'),
        ({"a": {"id": " s"}}, (1,), "already the name of another node"),
        ({"a": {"role": "shelter"}}, (1,), "not a role"),
        ({"a": {"supply": 4}}, (1,), "only a source has supply"),
        ({"a": {"x": 4}}, (1,), "both x and y"),
        ({"a\ud800": {}}, (1,), "cannot be shown"),
    ],
)
def test_a_mistake_names_its_place_and_rule(nodes, arc, words):
    with pytest.raises(solver.NetworkError, match=words):
        network(nodes, [("s", "t", *arc)])


def test_the_first_twenty_problems_come_at_once():
    with pytest.raises(solver.NetworkError, match="these are the first 20") as caught:
        network({}, [("s", "t", -1)] * 50)
    assert [problem.index for problem in caught.value.problems] == list(range(20))


def test_an_unknown_field_gets_a_notice():
    (notice,) = network({"a": {"storgae": 4}}, [("s", "t", 1)]).notices
    assert 'Did you mean "storage"?' in notice


def test_a_network_cannot_be_changed(paper):
    with pytest.raises(ValueError, match="read-only"):
        paper.arcs.cost[0] = 0


RING = [[0, 0], [4, 0], [4, 3]]
TIMED_MAP = {
    "format": "stowflow-network",
    "version": 1,
    "credit": "The county",
    "purpose": "evacuation",
    "period": 60,
    "areas": [{"name": "Centre", "outline": [RING]}],
    "nodes": [{"id": "s", "role": "source", "ready": 5, "area": "Centre"}, {"id": "t", "role": "sink"}],
    "arcs": [{"from": "s", "to": "t", "capacity": 1, "time": 2.5, "closes": 0, "shape": [[1, 2.5]]}],
}


def test_times_shapes_and_areas_are_content():
    whole = solver.Network.from_dict(TIMED_MAP)
    assert (whole.to_dict(), whole.notices) == (TIMED_MAP, ())
    for field in ("credit", "purpose", "period", "areas"):
        assert solver.Network.from_dict(TIMED_MAP | {field: None}) != whole
    for field in ("time", "closes", "shape"):
        assert solver.Network.from_dict(TIMED_MAP | {"arcs": [TIMED_MAP["arcs"][0] | {field: None}]}) != whole


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"period": 0}, 'period: "0" is not a period'),
        ({"purpose": "fire"}, "Write evacuation, water or supplies"),
        ({"areas": [{"name": "a", "outline": [RING[:2]]}]}, "three"),
        ({"areas": [{"name": "a", "outline": [RING]}] * 2}, "its own name"),
        ({"areas": "Centre"}, "not a list of areas"),
        ({"nodes": [{"id": "s"}, {"id": "t", "ready": 3}]}, "only a source has a ready time"),
        ({"arcs": [{"from": "s", "to": "t", "capacity": 1, "time": -1}]}, 'time: "-1" is negative'),
        ({"arcs": [{"from": "s", "to": "t", "capacity": 1, "shape": [1, 2]}]}, "not a list of points"),
    ],
)
def test_wrong_times_shapes_and_areas_are_refused(change, words):
    with pytest.raises(solver.NetworkError, match=words):
        solver.Network.from_dict(TIMED_MAP | change)
