"""Networks large enough for a corridor, with times that are no whole steps."""

import numpy as np
import pytest

import solver
from benchmarks.roads import timed_road_network
from solver.timing.timetables import layout
from tests.timed_networks import timed


@pytest.fixture
def streets():
    return timed_road_network(600)


def test_the_corridor_loses_next_to_nothing(streets, monkeypatch):
    network = solver.Network.from_dict(streets)
    assert len(network.arcs) > layout.SMALL
    table = solver.timetable(network, 0.7)
    assert not table.left and table.at_least <= table.finish <= 1.03 * table.at_least
    in_corridor = solver.timetable(network, 0.7, step=2).finish
    monkeypatch.setattr(layout, "SMALL", 10**6)
    assert in_corridor <= 1.01 * solver.timetable(network, 0.7, step=2).finish


@pytest.mark.parametrize("deadline", [None, 1000])
@pytest.mark.parametrize("has_cellars", [False, True])
def test_a_slow_farm_does_not_hold_up_the_city(streets, has_cellars, deadline):
    alone = solver.timetable(solver.Network.from_dict(streets), 0.7, storage=False)
    sources = [node["id"] for node in streets["nodes"] if node.get("role") == "source"]
    streets["nodes"].append({"id": "Farm", "role": "source", "supply": 200})
    streets["arcs"].append({"from": "Farm", "to": sources[0], "capacity": 10, "time": 2})
    for source in sources * has_cellars:  # they could take everyone at once, but a sink comes before a store
        streets["nodes"].append({"id": f"{source} cellar", "storage": 10_000})
        streets["arcs"].append({"from": source, "to": f"{source} cellar", "capacity": 10**6, "time": 1})
    table = solver.timetable(solver.Network.from_dict(streets), 0.7, deadline)
    assert table.finish > 4 * alone.finish
    assert table.safe_by(0.9) < 1.15 * alone.safe_by(0.9)


def test_the_finish_as_the_deadline_leaves_nobody(streets):
    network = solver.Network.from_dict(streets)
    finish = solver.timetable(network, 0.9, storage=False).finish
    assert not solver.timetable(network, 0.9, finish, storage=False).left
    assert solver.timetable(network, 0.9, 0.97 * finish, storage=False).stranded[0].cause == "deadline"


def test_a_flooded_district_is_one_group_and_gets_finer_steps(streets):
    middle = np.median([node["x"] for node in streets["nodes"]])
    flooded = {node["id"] for node in streets["nodes"] if node["x"] < middle}
    for arc in streets["arcs"]:
        if arc["from"] in flooded:
            arc["closes"] = 20
    table = solver.timetable(solver.Network.from_dict(streets), 0.7)
    [group] = table.stranded
    assert (group.cause, group.amount) == ("closes", table.left) and set(group.sources) <= flooded
    assert group.arcs and all("closes" in streets["arcs"][arc] for arc in group.arcs)
    assert table.total >= 0.95 * table.at_most
    coarse = solver.timetable(table.network, 0.7, step=2 * table.step)
    assert coarse.total < table.total and "Finer timing might move up to" in coarse.notices[-1]


def test_a_corridor_that_misses_a_detour_is_dropped(monkeypatch):
    # To a static plan a → t seems open for long enough. But most can reach it only just before it closes.
    nodes = {"s": {"supply": 100}, "near": {"role": "source", "supply": 1}}
    arcs = [
        ("s", "a", 6000, 8.3001),
        ("near", "a", 6000, 0.1),
        ("a", "t", 600, 1, {"closes": 13}),
        ("s", "b", 6000, 9, {"closes": 11}),
        ("b", "t", 6000, 9, {"closes": 30}),
    ]
    monkeypatch.setattr(layout, "_SMALL_WITH_CLOSURES", 0)
    network = timed(nodes, arcs)
    assert solver.timetable(network, 0.5, step=0.07).left > 50
    assert solver.timetable(network, 0.5).left == 0
