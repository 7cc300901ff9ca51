"""Layers of lines: where they join, and what their columns say."""

import json

import pytest

from tests.solver.formats.maps.sketches import (
    GRID,
    arcs,
    doubt,
    doubted,
    geojson,
    length,
    network,
    osm,
    reading,
    refused,
)
from tests.towns import point

METRE = 1 / 111
EAST = [(0, 0), (1, 0), (2, 0)]


def layer(*lines, **columns):
    features = [({key: cells[i] for key, cells in columns.items()}, line) for i, line in enumerate(lines)]
    return {"roads.geojson": geojson(features)}


def size(result):
    return len(result.network.nodes), len(result.network.arcs)


def test_lines_are_two_way_and_need_a_capacity():
    (arc,) = arcs(network(layer(EAST, capacity=["Z(4, 5, 6)"], name=["Mill Road"], speed=[60])))
    assert (arc["two_way"], arc["capacity"], arc["name"], arc["shape"]) == (
        True,
        "Z(4, 5, 6)",
        "Mill Road",
        [point(1, 0)],
    )
    assert arc["time"] == pytest.approx(0.2216, rel=1e-3)
    result = reading(layer(EAST, name=["Mill Road"]))
    assert "--capacity" in str(result.error) and doubt(result, "capacity").entry == "capacity"
    assert arcs(network(layer(EAST), capacity=600))[0]["capacity"] == 600


def test_a_mistake_is_placed_in_its_feature_and_column():
    message = refused(layer(EAST, [(2, 0), (3, 0)], capacity=[5, "wide"]))
    assert 'roads.geojson, feature 2, column "capacity"' in message


def test_capacities_in_vehicles_an_hour_are_converted():
    found = network(layer(EAST, **{"Capacity (veh/h)": [600]}), per_vehicle=2, period=30)
    assert (arcs(found)[0]["capacity"], found.period, found.unit) == (600, 30, "people")


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("oneway", ["yes", "", "no"], ["east", "both", "both"]),
        ("oneway", [1, -1, 0], ["east", "west", "both"]),
        ("ONE_WAY", ["FT", "TF", ""], ["east", "west", "both"]),
        ("oneway", ["F", "T", "B"], ["east", "west", "both"]),
        ("direction", [1, -1, 0], ["east", "west", "both"]),
        ("two_way", [False, None, True], ["east", "both", "both"]),
    ],
)
def test_directions(header, cells, expected):
    found = network(layer(*([(i, 0), (i + 1, 0)] for i in range(3)), **{header: cells}), capacity=5)
    eastwards = found.nodes.x[found.arcs.head] > found.nodes.x[found.arcs.tail]
    ways = zip(found.arcs.two_way, eastwards, strict=True)
    assert ["both" if both else "east" if east else "west" for both, east in ways] == expected


def test_lines_join_at_a_shared_vertex_and_share_their_time_and_cost():
    found = network(layer([(0, 0), (1, 0), (4, 0)], [(1, -1), (1, 0), (1, 1)], time=[8, 2], cost=[4, 2]), capacity=5)
    assert [(round(arc["time"], 3), round(arc["cost"], 3)) for arc in arcs(found)] == [(2, 1), (6, 3), (1, 1), (1, 1)]


def test_lines_that_only_cross_are_a_bridge():
    result = reading(layer([(0, 0), (2, 0)], [(1, -1), (1, 1)]), capacity=5)
    assert size(result) == (4, 2)
    assert doubt(result, "crossings").points == (tuple(point(1, 0)),)


@pytest.mark.parametrize(
    ("start", "joined"), [((1.5, 0.6 * METRE), (4, 3)), ((1.5, -0.6 * METRE), (4, 3)), ((2, 0.6 * METRE), (3, 2))]
)
def test_an_end_within_the_snap_joins_a_line_s_side_or_end(start, joined):
    result = reading(layer(EAST, [start, (start[0], 1)]), capacity=5)
    assert size(result) == joined and not doubted(result) & {"gaps", "islands", "crossings"}


def test_a_wider_gap_is_a_doubt_whose_answer_closes_it():
    files = layer(EAST, [(1.5, 7.5 * METRE), (1.5, 1)])
    result = reading(files, capacity=5)
    gap = doubt(result, "gaps")
    assert "islands" in doubted(result) and gap.points == (tuple(point(1.5, 7.5 * METRE)),)
    assert gap.answers[0].changes == {"snap": 8}
    assert not doubted(reading(files, capacity=5, snap=8)) & {"gaps", "islands"}


def test_a_wide_snap_keeps_short_lines():
    stub, link = [(1, 0), (1, 10 * METRE)], [(2, 0), (2 + 10 * METRE, 0)]
    files = layer(EAST, stub, link, [link[1], (4, 0)])
    assert network(files, capacity=5, snap=30) == network(files, capacity=5)
    assert "gaps" not in doubted(reading(files, capacity=5))


def test_several_ends_near_each_other_become_one_junction():
    ends = [(1 + 3 * METRE, 0), (1, 4 * METRE), (1 - 2 * METRE, -METRE)]
    assert size(
        reading(
            layer(*[[end, far] for end, far in zip(ends, [(2, 0), (1, 1), (0, 0)], strict=True)]), capacity=5, snap=10
        )
    ) == (4, 3)


def test_a_multiline_is_its_parts():
    parts = [[point(0, 0), point(1, 0)], [point(3, 0), point(6, 0)]]
    feature = {
        "type": "Feature",
        "properties": {"capacity": 5, "time": 8},
        "geometry": {"type": "MultiLineString", "coordinates": parts},
    }
    assert network({"a.geojson": json.dumps(feature)}).arcs.time == pytest.approx([2, 6])


def test_columns_name_and_join_the_ends():
    files = layer(EAST, [(2.1, 0), (3, 0)], from_node=["A", "B"], to_node=["B", "C"], diameter=[1, 1])
    result = reading(files, capacity=5)
    assert result.network.nodes.id == ("A", "B", "C") and not result.network.arcs.time.any()
    by_place = reading(files, capacity=5, **doubt(result, "named").answers[0].changes)
    assert size(by_place) == (4, 2) and "gaps" in doubted(by_place)


def test_house_numbers_join_nothing():
    files = layer(EAST, [(0, 2), (2, 2)], FROM=[1, 1], TO=[99, 99])
    assert size(reading(files, capacity=5)) == (4, 2)


def test_a_line_on_top_of_another_is_a_doubt():
    assert "repeats" in doubted(reading(layer(EAST, EAST[::-1]), capacity=5))
    assert "repeats" not in doubted(reading(layer(EAST, EAST[::-1], oneway=["yes", "yes"]), capacity=5))


def test_a_drawn_road_joins_a_map_s_roads():
    bypass = layer([(1, 1.5), (3, 1.5)], capacity=[70])
    result = reading({"a.osm": osm(GRID)} | bypass, per_vehicle=1)
    assert size(result) == (13, 25) and "islands" not in doubted(result)
    assert length(result.network) == pytest.approx(26 * 111, rel=0.005)


@pytest.mark.parametrize(
    ("columns", "options", "expected"),
    [
        ({"status": "closed"}, {}, [{"capacity": 0}] * 2),
        ({"direction": "one-way", "oneway": "no"}, {}, [{"from": "End"}]),
        ({"direction": "two-way", "oneway": "yes"}, {}, [{"from": "End"}, {"from": "End (2)"}]),
        ({"direction": "", "oneway": "-1"}, {}, [{"from": "End (2)"}]),
        ({"oneway": "TF"}, {}, [{"from": "End (2)"}]),
        ({"traffic": "one-way"}, {}, [{"from": "End"}]),
        ({"single": "no"}, {"columns": (("one_way", "single"),)}, [{"two_way": None}] * 2),
        ({"minutes": 12, "maxspeed": 50}, {}, [{"time": 12, "cost": 12}] * 2),
        ({"time (s)": 90, "length_km": 7}, {}, [{"time": 1.5, "cost": 1.5}] * 2),
        ({"speed_mph": 8.262, "maxspeed": 50}, {}, [{"time": pytest.approx(1, rel=1e-3)}] * 2),
        ({"capacity_ab": 7, "capacity_ba": 9}, {}, [{"capacity": 7}, {"capacity": 9}]),
        ({"num_lanes": 4}, {}, [{"capacity": "Z(700, 1200, 2000)"}] * 2),
        ({"closes": 30, "cost": 4, "street": "Quay"}, {}, [{"closes": 30, "cost": 4, "name": "Quay"}] * 2),
        ({"from_node": "A", "to_node": "B", "oneway": "yes"}, {}, [{"from": "A", "to": "B"}]),
    ],
)
def test_tags_only_fill_in_what_no_column_says(columns, options, expected):
    found = arcs(network({"a.geojson": geojson([({"highway": "residential"} | columns, EAST)])}, **options))
    assert [{key: arc.get(key) for key in own} for arc, own in zip(found, expected, strict=True)] == expected


def test_an_export_s_other_tags_raise_no_doubts_but_a_remark_of_a_closure_does():
    tags = {"@id": "way/1", "highway": "primary", "source": "survey", "destination": "Ely", "width": 7, "length": 9}
    tags |= {"parking:left:capacity": 4, "oneway:bicycle": "no"}
    plain = reading({"a.geojson": geojson([(tags, EAST)])}, per_vehicle=1)
    assert not plain.doubts and arcs(plain.network) == arcs(network({"a.osm": osm([({"highway": "primary"}, EAST)])}))
    (closure,) = reading({"a.geojson": geojson([(tags | {"note": "closed"}, EAST)])}, per_vehicle=1).doubts
    assert closure.question == "Are those closed?"


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("speed (m/s)", 10, {}),
        ("speed_ms", 10, {}),
        ("Speed", "10 m/s", {}),
        ("speed_mph", "36 km/h", {}),
        ("Free flow", 36, {"columns": (("speed", "free flow"),)}),
    ],
)
def test_speeds_in_their_units(header, cell, options):
    result = reading(layer(EAST, **{header: [cell]}), capacity=5, **options)
    assert result.network.arcs.time == pytest.approx([0.3693], rel=1e-3) and not result.doubts


def test_a_speed_that_is_none_is_a_doubt():
    (found,) = reading(layer(EAST, speed=["-40"]), capacity=5).doubts
    assert "which is no speed" in found.fact


def test_a_closed_line_stays_closed_in_a_layer_without_capacities():
    found = network(layer(EAST, [(2, 0), (3, 0)], status=["closed", "open"]), capacity=5)
    assert [arc["capacity"] for arc in arcs(found)] == [0, 5]


WEST_ARM, EAST_ARM, ACROSS = [(0, 0), (1, 0)], [(1, 0), (2, 0)], [(1, -1), (1, 0), (1, 1)]


@pytest.mark.parametrize(
    ("lines", "columns", "joined"),
    [
        ([WEST_ARM, EAST_ARM, ACROSS], {"F_ZLEV": [0, 1, 0], "T_ZLEV": [1, 0, 0]}, False),
        ([WEST_ARM, EAST_ARM, ACROSS], {"F_ZLEV": [1, 0, 0], "T_ZLEV": [0, 1, 0]}, True),
        ([WEST_ARM, EAST_ARM, ACROSS], {"bridge": ["T", "T", "F"]}, False),
        ([EAST, ACROSS], {"layer": [-1, None]}, False),
        ([EAST, ACROSS], {"layer": ["Roads", "Lanes"]}, True),
        ([WEST_ARM, ACROSS], {"bridge": ["yes", ""]}, True),  # it ends on the road
        ([EAST, ACROSS[1:]], {"layer": [1, 0]}, True),  # a ramp
    ],
)
def test_lines_on_different_levels_do_not_join_where_they_cross(lines, columns, joined):
    assert ("islands" not in doubted(reading(layer(*lines, **columns), capacity=5))) == joined
