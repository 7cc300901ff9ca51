"""On a grid of streets, with junctions named by column and row:

03 - 13 - 23 - 33 - 43 - 53
 |    |    |    |    |    |
 ⋮    ⋮    ⋮    ⋮    ⋮    ⋮
00 - 10 - 20 - 30 - 40 - 50
"""

import numpy as np
import pytest

import solver
from solver.network.areas import change_area, mark_area, population, remove_area
from solver.network.editing import edited
from solver.network.streets import Streets
from tests.towns import box, point, town


def roles(network, role):
    nodes = network.to_dict()["nodes"]
    return {node["id"]: node.get("supply", node.get("area")) for node in nodes if node.get("role") == role}


def test_people_are_spread_in_whole_numbers_and_exits_lie_just_outside():
    marked = mark_area(town(), "Centre", box(0.5, 0.5, 2.5, 2.5), 1001, ready=5)
    assert sorted(roles(marked, "source").items()) == [("11", 251), ("12", 250), ("21", 250), ("22", 250)]
    assert set(roles(marked, "sink")) == {"01", "02", "10", "20", "31", "32", "13", "23"}
    assert set(marked.nodes.ready[marked.nodes.is_source]) == {5}
    assert solver.Network.from_dict(marked.to_dict()) == marked


def test_more_street_gets_more_people_and_an_island_gets_none():
    extra = {"lane": point(1.5, 1), "isle": point(1.2, 1.2), "isle end": point(1.3, 1.3)}
    network = town(extra, [("11", "lane"), ("isle", "isle end")])
    people = roles(mark_area(network, "Centre", box(0.5, 0.5, 2.5, 2.5), 1000), "source")
    assert people["11"] > people["21"] > people["lane"] > 0
    assert (sum(people.values()), people.keys() & {"isle", "isle end"}) == (1000, set())


def test_a_dead_end_is_no_exit():
    network = town({"farm": point(-1, 0)}, [("00", "farm")])
    assert set(roles(mark_area(network, "Corner", box(-0.5, -0.5, 0.5, 0.5), 10), "sink")) == {"01", "10"}


def test_an_exit_never_lies_in_another_area_and_comes_back_when_that_is_removed():
    west = mark_area(town(), "West", box(-0.5, -0.5, 1.5, 3.5), 800)
    both = mark_area(west, "Middle", box(1.5, -0.5, 3.5, 3.5), 400)
    assert set(roles(both, "sink")) == {"40", "41", "42", "43"}
    assert (population(both, "West"), population(both, "Middle")) == (800, 400)
    assert remove_area(both, "Middle") == west
    assert remove_area(west, "West") == town()


def test_a_change_keeps_the_users_corrections():
    marked = mark_area(town(), "West", box(-0.5, -0.5, 1.5, 3.5), 800)
    corrected = edited(marked, {marked.nodes.index["20"]: {"role": None, "area": None}})
    for people in (800, 90):
        changed = change_area(corrected, "West", "Old Town", people, 10)
        assert roles(changed, "sink") == dict.fromkeys(("21", "22", "23"), "Old Town")
        assert (population(changed, "Old Town"), changed.nodes.ready.max()) == (people, 10)


@pytest.mark.parametrize(
    ("name", "outline", "people", "words"),
    [
        ("All", box(-1, -1, 9, 9), 5, "it has no exit"),
        ("Sea", box(8, 8, 9, 9), 5, "No junction lies inside"),
        ("Again", box(0.6, 0.6, 1.4, 1.4), 5, "marked already"),
        ("First", box(2.5, 0.5, 3.5, 1.5), 5, "already an area"),
        ("", box(2.5, 0.5, 3.5, 1.5), 5, "its own name"),
        ("Empty", box(2.5, 0.5, 3.5, 1.5), 0, "1 or more"),
        ("Odd", box(2.5, 0.5, 3.5, 1.5), float("nan"), "1 or more"),
    ],
)
def test_an_area_that_cannot_be_cleared_is_refused(name, outline, people, words):
    first = mark_area(town(), "First", box(0.5, 0.5, 1.5, 1.5), 5)
    with pytest.raises(solver.NetworkError, match=words):
        mark_area(first, name, outline, people)


def test_an_outline_catches_a_street_that_only_passes_through_it_and_follows_bends():
    network = town()
    network = edited(network, arcs={0: {"shape": [point(-1, 0.5)]}})  # 00 to 01

    def caught(*corners):
        return [network.arc_label(i) for i in np.flatnonzero(Streets(network).touching(box(*corners)))]

    assert caught(2.4, 0.9, 2.45, 1.1) == ["Row 1 (21 → 31)", "Row 1 (31 → 21)"]
    assert caught(-1.1, 0.4, -0.9, 0.6) == ["Column 0 (00 → 01)"]
    assert caught(-0.1, 0.4, 0.1, 0.6) == ["Column 0 (01 → 00)"]
    assert Streets(network).distances(np.array(point(-0.9, 0.5))).argmin() == 0
