"""Users have such files. Never change these: a new version of a format gets a specimen of its own."""

import json

import pytest

import solver
from solver.network import columns
from solver.network.fields import SETTINGS
from tests.solver.formats.files import STORED

OF_STOCK = {"horizon", "patterns", "pipe_speed", "stock", "pattern", "reopens"}
OF_ROADS = {"road_form", "safe_distance"}


def test_the_version_1_file_with_every_field_opens_whole():
    network = solver.load(STORED / "version-1.json")
    document = network.to_dict()
    later = {"time", "closes", "shape", "id", "ready", "area", *OF_STOCK, *OF_ROADS}
    assert network.notices == ()
    assert {field for node in document["nodes"] for field in node} == set(columns.NODE_FIELDS) - later | {"id"}
    assert {field for arc in document["arcs"] for field in arc} == set(columns.ARC_FIELDS) - later
    # The sink gets 30 by way of 007 and 4.5 directly. 007 keeps 20, and Depot the 5 that its throughput lets in.
    plan = solver.solve(network, 0.5)
    assert (plan.delivered, plan.stored, plan.cost) == (34.5, 25, 50 * 4 + 30 + 45 + 20 * 2.5)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "graphml"])
def test_the_other_formats_hold_the_same_network(ending):
    assert solver.load(STORED / f"version-1.{ending}") == solver.load(STORED / "version-1.json")


def test_the_version_1_file_with_times_shapes_and_areas_opens_whole():
    written = json.loads((STORED / "version-1-map.json").read_text("utf-8"))
    network = solver.load(STORED / "version-1-map.json")
    assert (network.to_dict(), network.notices) == (written, ())
    assert written.keys() >= set(SETTINGS) - {"departure", "posts", "scenarios", "projects", *OF_STOCK, *OF_ROADS}
    assert {field for node in written["nodes"] for field in node} == set(columns.NODE_FIELDS) - OF_STOCK
    assert {field for arc in written["arcs"] for field in arc} == set(columns.ARC_FIELDS) - {"id", *OF_STOCK, *OF_ROADS}
    # 10 a minute reach Camp from minute 7.5 + 5 + 10 until its road closes, and 007 keeps 200.
    table = solver.timetable(network, 0.5)
    assert (table.finish, table.delivered, table.stored, table.left) == pytest.approx((72.5, 500, 200, 200))


@pytest.mark.parametrize("ending", ["csv", "xlsx", "graphml", "geojson"])
def test_the_other_formats_hold_the_same_map(ending):
    network = solver.load(STORED / f"version-1-map.{ending}")
    assert (network.to_dict(), network.notices) == (solver.load(STORED / "version-1-map.json").to_dict(), ())


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "graphml", "geojson"])
def test_the_version_1_file_with_arc_ids_opens_whole(ending):
    network = solver.load(STORED / f"version-1-ids.{ending}")
    assert (network.to_dict(), network.notices) == (json.loads((STORED / "version-1-ids.json").read_text("utf-8")), ())
    assert network.arcs.id == ("007", "", "Town")


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "graphml", "geojson"])
def test_the_version_1_file_with_a_departure_and_posts_opens_whole(ending):
    network = solver.load(STORED / f"version-1-routes.{ending}")
    written = json.loads((STORED / "version-1-routes.json").read_text("utf-8"))
    assert (network.to_dict(), network.notices) == (written, ())
    assert (network.departure, network.posts) == (((0, 0), (7.5, 0.125), (100, 1)), 10)


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "graphml", "geojson"])
def test_the_version_1_file_with_scenarios_and_projects_opens_whole(ending):
    network = solver.load(STORED / f"version-1-study.{ending}")
    assert (network.to_dict(), network.notices) == (
        json.loads((STORED / "version-1-study.json").read_text("utf-8")),
        (),
    )
    assert solver.route_plan(network.scenario("=Fair day"), 0.5).finish == 2.125 + 1200 / 5 + 20


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "graphml", "geojson"])
def test_the_version_1_file_with_stock_patterns_and_an_outage_opens_whole(ending):
    network = solver.load(STORED / f"version-1-stock.{ending}")
    written = json.loads((STORED / "version-1-stock.json").read_text("utf-8"))
    assert (network.to_dict(), network.notices) == (written, ())
    assert {field for record in (written, *written["nodes"], *written["arcs"]) for field in record} >= OF_STOCK


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "graphml", "geojson"])
def test_the_version_1_file_with_a_road_s_form_and_a_safe_distance_opens_whole(ending):
    network = solver.load(STORED / f"version-1-roads.{ending}")
    written = json.loads((STORED / "version-1-roads.json").read_text("utf-8"))
    assert (network.to_dict(), network.notices) == (written, ())
    assert {field for record in (written, *written["arcs"]) for field in record} >= OF_ROADS
