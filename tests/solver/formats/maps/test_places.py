"""Shelters, exits and areas to clear."""

import json

import numpy as np
import pytest

import solver
from solver.formats.maps.places.doubts import marking_doubts
from solver.formats.network_json import dumps
from solver.formats.output.geojson import geojson_bytes
from solver.network.areas import mark_area, population
from solver.network.marking import add_store
from tests.solver.formats.maps.sketches import (
    GRID,
    WEST,
    arcs,
    doubt,
    doubted,
    geojson,
    kml,
    network,
    node,
    osm,
    places,
    reading,
    refused,
)
from tests.towns import point

ROADS = {"roads.osm": osm(GRID)}
SCHOOL = {"shelters.csv": places("name,beds", ("School", 200, (2, 1.3)))}
AREA = {"area.geojson": geojson([({"name": "West", "population": 900}, WEST)])}


def link(found, name):
    (arc,) = [arc for arc in arcs(found) if name in (arc["from"], arc["to"])]
    return arc


def roles(found, role):
    return {each["id"]: each.get("supply") for each in found.to_dict()["nodes"] if each.get("role") == role}


def test_a_shelter_is_linked_to_both_directions_of_its_street():
    found, bare = network(ROADS | SCHOOL), network(ROADS)
    assert node(found, "School") == {"id": "School", "storage": 200, "x": point(2, 1.3)[0], "y": point(2, 1.3)[1]}
    foot = link(found, "School")["from"]
    assert foot == "High Street at School" and [node(found, foot)[axis] for axis in "xy"] == point(2, 1)
    assert (found.arcs.head == found.nodes.index[foot]).sum() == 2
    assert found.arcs.time.sum() == pytest.approx(bare.arcs.time.sum() + 33.4 * 0.06 / 25, rel=1e-4)


def test_several_places_along_one_street():
    rows = [("Town", 50, "", (1.4, 1.2)), ("Camp", "", 80, (2.6, 0.8)), ("Farm", 7, "", (2.62, 1.2))]
    found = network(ROADS | {"a.csv": places("place,population,demand", *rows)})
    assert (
        roles(found, "source") == {"Town": 50, "Farm": 7} and link(found, "Farm")["to"] == link(found, "Camp")["from"]
    )
    assert solver.solve(found, 0.7).delivered == 57


def test_a_place_on_a_junction_becomes_it():
    found = network(ROADS | {"a.geojson": geojson([({"name": "Pump", "supply": 5}, (3, 1))])})
    assert (
        len(found.arcs) == 20
        and "Birch Lane & High Street" not in found.nodes.id
        and roles(found, "source") == {"Pump": 5}
    )


@pytest.mark.parametrize(
    "nearer",
    [{"highway": "motorway"}, {"highway": "primary", "tunnel": "yes"}, {"highway": "residential", "oneway": "yes"}],
)
def test_no_place_is_attached_to_a_motorway_a_tunnel_or_a_road_with_no_way_back(nearer):
    way = [(1, 2), (1.5, 1.4), (2.5, 1.4)] + [(3, 2)] * ("oneway" not in nearer)
    assert link(network({"a.osm": osm([*GRID, (nearer, way)])} | SCHOOL), "School")["from"] == "High Street at School"


def test_a_place_on_an_island_stays_there_and_is_a_doubt():
    island = ({"highway": "residential", "name": "Isle Road"}, [(0, 6), (2, 6)])
    result = reading({"a.osm": osm([*GRID, island]), "b.csv": places("name,beds", ("Hut", 5, (1, 6.2)))})
    assert link(result.network, "Hut")["from"] == "Isle Road at Hut" and '"Hut"' in doubt(result, "stranded").fact


def test_a_far_place_is_a_doubt():
    far = doubt(reading(ROADS | {"a.csv": places("name,beds", ("Barn", 5, (3, 6)), ("Hall", 5, (3, 2.5)))}), "far")
    assert '"Barn" (445 m)' in far.fact and "Hall" not in far.fact and far.points == (tuple(point(3, 6)),)
    swapped = SCHOOL["shelters.csv"].replace("longitude,latitude", "latitude,longitude")
    assert "swapped" in doubt(reading(ROADS | {"a.csv": swapped}), "far").fact


@pytest.mark.parametrize(
    "table",
    [
        "Shelter;Latitude;Longitude;Beds\nSchool;60,1243;10,127;200",
        'Name,Coordinates,Capacity\nSchool,"60.1243, 10.127",200',
        "No\tName\tLat\tLon\tBeds\n1\tSchool\t60°07'27.48\"N\t10°07'37.2\"E\t200",
        "Shelters of Oakby\n\nname,address,lat,lng,beds\nSchool,1 High St,60.1243,10.127,200\nTotal,,,,200",
        "name,type,lat,lon,capacity\nSchool,shelter,60.1243,10.127,200",
    ],
)
def test_tables_as_people_keep_them(table):
    assert network(ROADS | {"a.csv": table}) == network(ROADS | SCHOOL)


def test_a_table_in_a_national_grid():
    table = {"a.csv": "name,easting,northing,beds\nSchool,562623.0,6665789.0,200"}
    assert "--crs" in refused(ROADS | table)
    school = node(network(ROADS | table, crs="EPSG:25832"), "School")
    assert [school["x"], school["y"]] == pytest.approx(point(2, 1.3), abs=3e-4)


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("name,lat,lon,beds\nSchool,,10.127,200\nHall,60.124,10.13,5", 'row 2, column "lat": the position is missing'),
        ("name,lat,lon,beds\nSchool,60.1243,10.127,many\nHall,60.124,10.13,5", 'row 2, column "beds"'),
        (
            "name,lat,lon,beds\nSchool,60.1243,10.127,200\nHall,601.243,10.127,5",
            'a.csv, row 3, column "lat": this is not a latitude',
        ),
        ("name,address,beds\nSchool,1 High St,200", "latitude and longitude"),
        ("node,supply\nAsh Lane & Hihg Street,200", 'Did you mean "Ash Lane & High Street"?'),
    ],
)
def test_mistakes_in_a_table_of_places(table, says):
    assert says in refused(ROADS | {"a.csv": table})


def test_junctions_can_be_named_in_a_table_or_an_option():
    found = network(
        ROADS | {"a.csv": "node,supply\nAsh Lane & High Street,200"}, sinks=("End of Cedar Lane",), storage=3
    )
    assert solver.solve(found, 0.7).delivered == 200 and found.nodes.is_store.sum() == 9


def test_points_that_do_not_say_what_they_are():
    files = ROADS | {
        "a.kml": kml([({"name": "Stadium"}, (6, 1.3))]),
        "b.csv": places("name,demand", ("Camp", 9, (0, 1.3))),
    }
    answer = doubt(reading(files), "places").answers[0]
    assert roles(network(files, **answer.changes), "sink").keys() == {"Stadium", "Camp"}
    assert roles(network(ROADS | {"exits.kml": files["a.kml"]}), "sink").keys() == {"Stadium"}
    result = reading(ROADS | {"trees.geojson": geojson([({"height": 7}, (6, 1.3))])})
    assert len(result.network.nodes) == 11 and "1 point left out" in " ".join(result.notices)


def test_an_area_s_people_are_spread_inside_and_a_dead_end_is_no_exit():
    found = network(ROADS | AREA)
    people = roles(found, "source")
    assert sum(people.values()) == 900 and len(people) == 6 and all(isinstance(count, int) for count in people.values())
    assert roles(found, "sink").keys() == {"Cedar Lane & High Street"}
    assert (found.unit, found.purpose, found.areas[0].name) == ("people", "evacuation", "West")


def test_people_are_asked_for_and_given():
    files = ROADS | {"area.kml": kml([({"name": "West"}, WEST)])}
    result = reading(files)
    assert not result.network.areas and doubt(result, "people").entry == "people"
    assert network(files, people=900) == network(ROADS | AREA)
    assert sum(roles(network(ROADS | AREA, people=50), "source").values()) == 50
    assert "no area for the people" in refused(ROADS, people=50)
    assert "1 or more" in refused(files, people=-5)


def box(left, right):
    return [(left, -0.5), (right, -0.5), (right, 2.5), (left, 2.5), (left, -0.5)]


def test_neighbouring_areas_have_no_exits_in_each_other():
    zones = [
        ({"name": "A", "POP_2020": 30, "ready": 0}, box(0.5, 2)),
        ({"name": "B", "POP_2020": 60, "ready": 15}, box(2, 3.5)),
    ]
    found = network(ROADS | {"zones.geojson": geojson(zones)})
    assert roles(found, "sink").keys() == {"Cedar Lane & High Street"}
    assert [node(found, "Birch Lane & High Street")[key] for key in ("area", "ready")] == ["B", 15]
    assert sum(roles(found, "source").values()) == 90


def test_people_in_overlapping_polygons_are_in_one_area():
    found = network(ROADS | {"flood.geojson": geojson([({}, box(0.5, 3.2)), ({}, box(2.5, 3.5))])}, people=900)
    assert roles(found, "source") == roles(network(ROADS | AREA), "source")


def test_people_who_would_be_left_out_are_a_doubt():
    zones = [
        ({"population": 9}, WEST),
        ({"name": "Lake", "population": 40}, box(20, 22)),
        ({"population": None}, box(4.5, 5.5)),
    ]
    result = reading(ROADS | {"zones.geojson": geojson(zones)})
    assert '"Lake", so 40 people were left out' in doubt(result, "empty areas").fact and "uncounted" in doubted(result)
    cut_off = osm([*GRID, ({"highway": "residential"}, [(1.5, 2), (2.5, 2)])])
    assert len(doubt(reading({"a.osm": cut_off} | AREA), "trapped").points) == 2


@pytest.mark.parametrize(("outline", "says"), [(box(20, 22), "No junction lies inside"), (box(-1, 9), "has no exit")])
def test_an_area_beside_the_map_or_round_all_of_it(outline, says):
    assert says in refused(ROADS | {"a.geojson": geojson([({"population": 9}, outline)])})


def test_areas_and_shelters_are_added_to_a_saved_map():
    saved = {"roads.json": dumps(network(ROADS, per_vehicle=2))}
    for more in (SCHOOL, AREA, SCHOOL | AREA):
        assert network(saved | more) == network(ROADS | more, per_vehicle=2)


def test_points_give_a_table_s_nodes_their_places():
    points = geojson([({"name": "A", "supply": 4}, (0, 0)), ({"name": "B", "demand": 9}, (1, 0))])
    found = network({"arcs.csv": "from,to,capacity\nA,B,5", "nodes.geojson": points})
    assert node(found, "A") == {"id": "A", "role": "source", "supply": 4, "x": point(0, 0)[0], "y": point(0, 0)[1]}
    assert "lies on the map" in refused({"arcs.csv": "from,to,capacity\nA,B,5"} | AREA)
    assert "Take the roads from one" in refused({"arcs.csv": "from,to,capacity\nA,B,5"} | ROADS)


def test_clicks_and_files_mark_the_same_network_with_the_same_doubts():
    roads = {"a.osm": osm([*GRID, ({"highway": "residential"}, [(1.5, 2), (2.5, 2)])])}
    read = reading(roads | AREA | {"b.csv": places("name,beds", ("Hall", 50, (5.2, 1.6)))}, per_vehicle=2)
    clicked = add_store(network(roads, per_vehicle=2), "Hall", np.array(point(5.2, 1.6)), 50)
    clicked = mark_area(clicked, "West", [[point(*spot) for spot in WEST]], 900)
    assert clicked == read.network and marking_doubts(clicked) == read.doubts[1:]
    assert [each.key for each in read.doubts] == ["islands", "trapped", "beyond"]


def test_people_in_streets_that_reach_no_exit_are_counted_and_can_be_kept_there():
    files = {"a.osm": osm([*GRID, ({"highway": "residential"}, [(1.5, 2), (2.5, 2)])])} | AREA
    trapped = doubt(reading(files), "trapped")
    kept = reading(files, per_vehicle=2, **trapped.answers[0].changes)
    assert "About 112 of the people" in trapped.fact and "trapped" not in doubted(kept)
    assert solver.solve(kept.network, 0.7).left == pytest.approx(113, abs=1)
    assert network({"a.json": dumps(network(files, per_vehicle=2))}, keep_cut_off=True) == kept.network


def test_people_behind_a_closed_road_stay_there():
    roads = [(tags | {"status": "closed" if tags["name"] == "Ash Lane" else "open"}, line) for tags, line in GRID]
    assert solver.solve(network({"a.geojson": geojson(roads)} | AREA, per_vehicle=2), 0.7).left > 100


def test_an_exit_at_the_very_edge_is_a_doubt_that_a_safe_distance_settles():
    roads = {
        "a.osm": osm([*GRID, ({"highway": "primary"}, [(6, 1), (9, 1)]), ({"highway": "primary"}, [(6, 0), (6, 1)])])
    }
    files = roads | {"b.geojson": geojson([({"population": 9}, box(0.5, 4.96))])}
    near = doubt(reading(files), "near exits")
    further = reading(files, **near.answers[0].changes)
    assert "only 4.4 m beyond" in near.fact and "near exits" not in doubted(further)
    assert list(roles(further.network, "sink")) == ["High Street"] and further.network.safe_distance == 100


def test_a_shelter_by_the_way_out_makes_no_exit_of_its_gate():
    found = reading(ROADS | AREA | {"a.csv": places("name,beds", ("Hall", 50, (4.2, 1.2)))})
    assert roles(found.network, "sink").keys() == {"Cedar Lane & High Street"} and "beyond" not in doubted(found)


@pytest.mark.parametrize(("way", "column"), [("yes", "population"), ("-1", "beds")])
def test_no_place_hangs_on_a_one_way_stub_that_it_cannot_use(way, column):
    stub = ({"highway": "residential", "oneway": way, "name": "Stub"}, [(3, 2), (3, 4)])
    found = network({"a.osm": osm([*GRID, stub]), "b.csv": places(f"name,{column}", ("Hut", 5, (3.1, 3.8)))})
    assert "Birch Lane & Stub" in link(found, "Hut").values()


def test_a_zone_whose_only_junction_is_a_shelter():
    zones = geojson(
        [({"name": "Lane end", "population": 40}, [(0.8, 1.7), (1.2, 1.7), (1.2, 2.2), (0.8, 2.2), (0.8, 1.7)])]
    )
    found = network(ROADS | {"a.geojson": zones, "b.csv": places("name,beds", ("Chapel", 30, (1, 2)))})
    assert solver.solve(found, 0.7).total == 40


@pytest.mark.parametrize(
    "people",
    [
        {"a.csv": places("name,population", ("Hamlet", 150, (0, 1.2)))},
        {"a.geojson": geojson([({"population": 150}, box(-1, 9))])},
    ],
)
def test_shelters_can_be_the_destinations_where_there_is_no_exit(people):
    question = doubt(reading(ROADS | SCHOOL | people), "no exit")
    assert question.option == "--sink ID"
    assert solver.solve(network(ROADS | SCHOOL | people, **question.answers[0].changes), 0.7).delivered == 150


@pytest.mark.parametrize("count", [7, 1100])
def test_points_without_figures_share_the_people(count):
    files = ROADS | {"a.geojson": geojson([({"id": i}, (1 + 3 * i / count, 1.2)) for i in range(count)])}
    assert doubt(reading(files), "people").answers[0].changes == {"people": count}
    shared = roles(network(files, people=2200), "source")
    assert sum(shared.values()) == 2200 and len(shared) == 7


@pytest.mark.parametrize("given", ["population", "option", "saved"])
def test_a_polygon_with_only_a_ready_time_is_a_district(given):
    district = {"b.geojson": geojson([({"name": "Ash", "ready": 45}, box(0.6, 1.5))])}
    files, options = {
        "population": (ROADS | AREA, {}),
        "option": (ROADS | {"area.kml": kml([({"name": "West"}, WEST)])}, {"people": 900}),
        "saved": ({"a.json": dumps(network(ROADS | AREA))}, {}),
    }[given]
    found = network(files | district, **options)
    assert roles(found, "source") == roles(network(ROADS | AREA), "source")
    assert [node(found, f"{lane} Lane & High Street").get("ready") for lane in ("Ash", "Birch")] == [45, None]


def test_a_district_with_a_population_of_its_own_or_with_nobody_is_a_doubt():
    result = reading(ROADS | AREA | {"b.geojson": geojson([({"name": "Ash", "population": 50}, box(0.6, 1.5))])})
    between = {"c.geojson": geojson([({"ready": 5}, box(1.5, 2.5))])}
    assert "empty districts" in doubted(reading(ROADS | AREA | between))
    assert "on top of" in doubt(result, "nested").fact and sum(roles(result.network, "source").values()) == 950


def test_a_polygon_with_a_closing_time_closes_the_roads_that_it_touches():
    floods = [({"name": "Brook", "closes (h)": 0.5, "reopens": 600}, box(3.8, 4.2)), ({"closes (h)": 2}, box(3.9, 5.2))]
    result = reading(ROADS | AREA | {"flood.geojson": geojson(floods)})
    closed = {(arc["name"], arc["closes"], arc.get("reopens")) for arc in arcs(result.network) if "closes" in arc}
    assert closed == {("High Street", 30, None), ("High Street", 120, None), ("Cedar Lane", 120, None)}
    assert doubted(result) == {"per_vehicle"}
    named = network(
        ROADS | {"a.geojson": geojson([({"t": 9, "reopens": 20}, box(3.8, 4.2))])}, columns=(("closes", "t"),)
    )
    assert {(arc["closes"], arc["reopens"]) for arc in arcs(named) if "closes" in arc} == {(9, 20)}
    assert "dry" in doubted(reading(ROADS | {"a.geojson": geojson([({"closes": 5}, [(9, 9), (9, 9)])])}))
    assert 'feature 1, column "closes"' in refused(ROADS | {"a.geojson": geojson([({"closes": -5}, WEST)])})


@pytest.mark.parametrize("resaved", ["whole", "without its settings", "with a new feature"])
def test_what_a_gis_changes_in_an_area_of_our_own_geojson_counts(resaved):
    document = json.loads(geojson_bytes(network(ROADS | AREA, per_vehicle=2)))
    area = document["features"][0]
    area["properties"]["ready"] = 25
    if resaved == "without its settings":
        del document["stowflow"]
    elif resaved == "with a new feature":
        document["features"] += json.loads(geojson([({"closes": 50}, box(3.8, 4.2))]))["features"]
    found = network({"a.geojson": json.dumps(document)})
    assert set(found.nodes.ready[found.nodes.is_source]) == {25} and population(found, "West") == 900
    area["geometry"] = json.loads(geojson([({}, box(0.5, 2))]))["features"][0]["geometry"]
    smaller = network({"a.geojson": json.dumps(document)})
    assert roles(smaller, "sink").keys() == {"Birch Lane & High Street"} and population(smaller, "West") == 900
