"""On a grid of streets, with junctions named by column and row:

03 - 13 - 23 - 33 - 43 - 53
 |    |    |    |    |    |
 ⋮    ⋮    ⋮    ⋮    ⋮    ⋮
00 - 10 - 20 - 30 - 40 - 50
"""

import numpy as np
import pytest

import solver
from solver.network.areas import change_area, mark_area, population, remove_area, reshape_area, with_safe_distance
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


def test_a_pocket_whose_only_way_on_is_back_through_the_area_is_no_exit():
    loop = {"a": point(0, 3.6), "b": point(1, 3.6), "c": point(0.5, 4)}
    network = town(loop, [("03", "a"), ("a", "c"), ("c", "b"), ("b", "13")])
    assert set(roles(mark_area(network, "West", box(-0.5, -0.5, 1.5, 3.5), 10), "sink")) == {"20", "21", "22", "23"}


def test_exits_lie_beyond_the_safe_distance_and_come_back():
    west = mark_area(town(), "West", box(-0.5, -0.5, 1.5, 3.5), 800)
    further = with_safe_distance(west, 100)
    assert set(roles(further, "sink")) == {"30", "31", "32", "33"} and roles(further, "source") == roles(west, "source")
    assert with_safe_distance(further, None) == west
    assert mark_area(with_safe_distance(town(), 100), "West", box(-0.5, -0.5, 1.5, 3.5), 800) == further
    with pytest.raises(solver.NetworkError, match="beyond the safe distance of 900 m"):
        with_safe_distance(west, 900)


def test_nobody_lives_on_a_main_road_unless_there_is_no_other_street():
    def homes(*streets):
        forms = {i: {"road_form": "trunk"} for i, name in enumerate(town().arcs.name) if name.startswith(streets)}
        return set(roles(mark_area(edited(town(), arcs=forms), "West", box(-0.5, -0.5, 1.5, 2.2), 800), "source"))

    assert homes("Row 0") == {"01", "02", "11", "12"}
    assert len(homes("Row", "Column")) == 6


def test_a_district_takes_over_the_people_who_live_there_and_gives_them_back():
    west = mark_area(town(), "West", box(-0.5, -0.5, 1.5, 3.5), 800)
    both = mark_area(west, "Care homes", box(-0.4, -0.4, 0.5, 1.5), None, ready=40)
    assert roles(both, "source") == roles(west, "source") and roles(both, "sink") == roles(west, "sink")
    assert [both.nodes.id[i] for i in np.flatnonzero(both.nodes.ready == 40)] == ["00", "01"]
    assert remove_area(both, "Care homes") == west
    counted = mark_area(west, "Care homes", box(-0.4, -0.4, 0.5, 1.5), 7)
    assert [population(counted, name) for name in ("West", "Care homes")] == [population(both, "West"), 7]
    moved = reshape_area(both, "Care homes", box(-0.4, 1.5, 0.5, 3.4))
    assert moved == mark_area(west, "Care homes", box(-0.4, 1.5, 0.5, 3.4), None, ready=40)


def test_a_reshaped_area_is_as_if_it_had_been_drawn_so():
    small, large = (box(-0.5, -0.5, right, 3.5) for right in (1.5, 2.5))
    assert reshape_area(mark_area(town(), "West", small, 800, 5), "West", large) == mark_area(
        town(), "West", large, 800, 5
    )


def test_an_area_without_a_junction_gets_a_place_on_its_street():
    marked = mark_area(town(), "Farm", box(2.3, 0.8, 2.7, 1.2), 40)
    assert (roles(marked, "source"), set(roles(marked, "sink"))) == ({"Farm": 40}, {"21", "31"})
    assert remove_area(marked, "Farm") == town()


def test_a_long_road_that_ends_with_the_map_keeps_an_exit_beyond_the_safe_distance():
    network = town({"pass": point(12, 0), "farm": point(7, 3)}, [("50", "pass"), ("53", "farm")])
    west = mark_area(network, "West", box(-0.5, -0.5, 3.5, 3.5), 800)
    assert set(roles(with_safe_distance(west, 300), "sink")) == {"pass"}
