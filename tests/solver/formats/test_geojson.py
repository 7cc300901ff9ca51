"""GeoJSON as a GIS would read it."""

import json
import math

import numpy as np
import pytest
import shapely

import solver
from solver.formats.output.geojson import geojson_bytes, plan_geojson
from solver.formats.saving import save

SQUARE = [[15.0, 48.0], [15.0, 48.4], [15.4, 48.4], [15.4, 48.0]]  # clockwise, and not closed
VALLEY = {
    "name": "Valley",
    "credit": "© Valley survey",
    "period": 60,
    "areas": [{"name": "Centre", "outline": [SQUARE]}],
    "nodes": [
        {"id": "Town", "role": "source", "supply": 900, "area": "Centre", "x": 15.211, "y": 48.213},
        {"id": "School", "storage": 200, "x": 15.522, "y": 48.224},
        {"id": "Camp", "role": "sink", "x": 15.733, "y": 48.235},
    ],
    "arcs": [
        {"from": "Town", "to": "School", "capacity": "unlimited", "time": 5, "shape": [[15.3, 48.25], [15.4, 48.2]]},
        {"from": "Camp", "to": "School", "capacity": "Z(300, 600, 750)", "cost": 2, "two_way": True},
    ],
}


def valley(**changes):
    return solver.Network.from_dict(VALLEY | changes)


def features(data, kind):
    collection = json.loads(data, parse_constant=pytest.fail)
    assert collection["type"] == "FeatureCollection" and "crs" not in collection
    return [feature for feature in collection["features"] if feature["properties"]["kind"] == kind]


def test_a_network_keeps_its_fields_shapes_and_credit(tmp_path):
    save(valley(), tmp_path / "valley.geojson")
    data = (tmp_path / "valley.geojson").read_bytes()
    road, town = features(data, "arc")[0], features(data, "node")[0]
    line = [[15.211, 48.213], [15.3, 48.25], [15.4, 48.2], [15.522, 48.224]]
    assert road["geometry"] == {"type": "LineString", "coordinates": line}
    fields = {"from": "Town", "to": "School", "capacity": "unlimited", "time": 5, "credit": "© Valley survey"}
    assert road["properties"] == {"kind": "arc", **fields}
    assert (town["geometry"]["coordinates"], town["properties"]["supply"]) == ([15.211, 48.213], 900)
    assert json.loads(data)["stowflow"].items() >= {"period": 60, "areas": VALLEY["areas"]}.items()


@pytest.mark.parametrize(
    ("outline", "parts", "size"),
    [
        ([SQUARE], 1, 0.16),
        ([[[15.1, 48.1], [15.1, 48.2], [15.2, 48.2], [15.2, 48.1]], SQUARE], 1, 0.15),  # a hole, given first
        ([[SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]]], 2, 0.08),  # a figure of eight
    ],
)
def test_an_area_is_valid_polygons_by_the_right_hand_rule(outline, parts, size):
    (area,) = features(geojson_bytes(valley(areas=[{"name": "Centre", "outline": outline}])), "area")
    shape = shapely.geometry.shape(area["geometry"])
    assert (shape.is_valid, len(shape.geoms), shape.area) == (True, parts, pytest.approx(size))
    assert all(part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors) for part in shape.geoms)
    assert all(ring[0] == ring[-1] for polygon in area["geometry"]["coordinates"] for ring in polygon)


def test_a_plan_stands_beside_the_estimates():
    data = plan_geojson(solver.solve(valley(), 0.5))
    first, second = (feature["properties"] for feature in features(data, "arc"))
    assert (first["flow"], first["capacity_at_beta"], first["full"]) == (800, None, False)
    assert second.items() >= {"capacity": "Z(300, 600, 750)", "capacity_at_beta": 600, "flow": -600}.items()
    assert [feature["properties"]["stored"] for feature in features(data, "node")] == [0, 200, 0]
    assert json.loads(data)["stowflow"]["results"].items() >= {"beta": 0.5, "total": 800, "left": 100}.items()


def test_any_results_by_arc():
    data = geojson_bytes(valley(), {"first": np.array([0.5, math.nan])})
    assert [feature["properties"]["first"] for feature in features(data, "arc")] == [0.5, None]
    with pytest.raises(ValueError, match="would hide"):
        geojson_bytes(valley(), {"time": [1, 2]})


def test_a_node_without_a_position_has_no_geometry():
    data = geojson_bytes(valley(nodes=[*VALLEY["nodes"][:2], {"id": "Camp"}]))
    assert [feature["geometry"] is None for feature in features(data, "arc")] == [False, True]
    assert features(data, "node")[2]["geometry"] is None


@pytest.mark.parametrize(
    ("position", "reason"), [({}, "no positions"), ({"x": 683649, "y": 0}, "beyond 180"), ({"x": 3, "y": 2}, "sketch")]
)
def test_other_positions_are_refused_with_the_reason(position, reason, tmp_path):
    network = solver.Network.from_dict({"nodes": [{"id": "A"} | position], "arcs": []})
    with pytest.raises(solver.NetworkError, match=f"needs longitude and latitude, .*{reason}"):
        save(network, tmp_path / "out.geojson")
    assert not (tmp_path / "out.geojson").exists()
