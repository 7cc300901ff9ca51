"""OpenStreetMap's roads: which are kept, which way they run, and what they carry."""

import json
import re

import pytest

import solver
from tests.solver.formats.maps.sketches import GRID, arcs, doubt, geojson, length, network, osm, pbf, reading, refused
from tests.towns import point

EAST = [(0, 0), (1, 0), (2, 0)]


def road(options=None, **tags):
    """The arc eastwards and the arc westwards of one street, or None."""
    tags = {"highway": "residential"} | {key.replace("__", ":"): value for key, value in tags.items()}
    found = network({"a.osm": osm([(tags, EAST)])}, **options or {})
    by_start = {found.nodes.x[tail]: found.arc_record(i) for i, tail in enumerate(found.arcs.tail)}
    return by_start.get(point(0, 0)[0]), by_start.get(point(2, 0)[0])


def test_a_bare_map_is_an_unfinished_network_with_its_credit():
    town = network({"Oakby.osm": osm(GRID)})
    assert (town.name, town.period, town.unit) == ("Oakby", 60, "vehicles")
    assert town.credit == "© OpenStreetMap contributors, ODbL: https://www.openstreetmap.org/copyright"
    assert solver.Network.from_dict(town.to_dict() | {"credit": "© OpenStreetMap contributors"}) == town
    assert (len(town.nodes), len(town.arcs)) == (11, 20)
    assert town.nodes.is_junction.all() and not town.nodes.is_store.any()
    with pytest.raises(solver.NetworkError, match=r"source|start"):
        solver.solve(town, 0.7)


def test_a_street_is_two_opposite_arcs_with_its_shape_name_and_time():
    east, west = road(name="Mill Road")
    assert east["shape"] == west["shape"] == [point(1, 0)]
    assert (east["name"], east["capacity"]) == ("Mill Road", "Z(350, 600, 1000)")
    assert east["time"] == east["cost"] == pytest.approx(221.6 / (25_000 / 60), rel=1e-3)


@pytest.mark.parametrize(
    ("tags", "open_sides"),
    [
        *(({"oneway": word}, (True, False)) for word in ("yes", "true", "1")),
        *(({"oneway": word}, (False, True)) for word in ("-1", "reverse")),
        *(({"junction": word}, (True, False)) for word in ("roundabout", "circular")),
        ({"highway": "motorway"}, (True, False)),
        ({"highway": "motorway_link"}, (True, False)),
        ({"highway": "motorway", "oneway": "no"}, (True, True)),
        ({"highway": "primary_link"}, (True, True)),
    ],
)
def test_one_way_streets(tags, open_sides):
    assert tuple(map(bool, road(**tags))) == open_sides


@pytest.mark.parametrize(
    ("tags", "lanes"),
    [
        ({"lanes": "4"}, [2, 2]),
        ({"lanes": "5", "lanes__both_ways": "2"}, [1, 1]),
        ({"lanes": "3", "oneway": "yes", "lanes__bus": "1"}, [2]),
        ({"lanes": "3", "oneway": "yes", "bus__lanes": "||designated"}, [2]),
        ({"lanes": "2", "oneway": "yes", "busway": "opposite_lane"}, [1]),
        ({"lanes": "4", "busway": "lane"}, [1, 1]),
        ({"lanes": "4", "lanes__forward": "2", "lanes__psv__forward": "1"}, [1, 2]),
        ({"lanes": "1", "oneway": "yes", "lanes__psv": "1"}, [1]),
        ({"lanes": "3", "oneway": "yes"}, [3]),
        ({"lanes": "3", "lanes__forward": "2", "lanes__backward": "1"}, [2, 1]),
        ({"lanes": "3", "lanes__backward": "2"}, [1, 2]),
        ({"lanes": "many"}, [1, 1]),
    ],
)
def test_lanes(tags, lanes):
    assert [arc["capacity"] for arc in road(**tags) if arc] == [f"Z({350 * n}, {600 * n}, {1000 * n})" for n in lanes]


@pytest.mark.parametrize(
    ("limit", "speed"),
    [("50", 50), ("30 mph", 48.28), ("90;30", 30), ("AT:urban", 25), ("0", 25), ("walk", 6), ("DE:zone:30", 30)],
)
def test_speeds(limit, speed):
    assert road(maxspeed=limit)[0]["time"] == pytest.approx(221.6 * 0.06 / speed, rel=1e-3)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "footway"},
        {"area": "yes"},
        {"access": "private"},
        {"motor_vehicle": "agricultural;forestry"},
        {"vehicle": "no"},
        {"motorcar": "no", "access": "yes"},
    ],
)
def test_what_cars_may_not_use_is_no_road(tags):
    assert "no roads that cars may use" in refused({"a.osm": osm([({"highway": "residential"} | tags, EAST)])})


def test_the_most_particular_access_tag_decides():
    assert all(road(access="no", vehicle="no", motorcar="destination"))


@pytest.mark.parametrize("tags", [{"lanes": "1"}, {"oneway": "alternating"}, {"oneway": "reversible"}])
def test_one_lane_for_both_directions_is_one_two_way_arc(tags):
    ways = [({"highway": "residential"} | tags, EAST), ({"highway": "primary", "lanes": "4"}, [(2, 0), (3, 0)])]
    (arc,) = arcs(network({"a.osm": osm(ways)}))
    assert (arc["two_way"], arc["capacity"]) == (True, "Z(350, 600, 1000)")


@pytest.mark.parametrize(
    ("tags", "form"),
    [
        ({"highway": "trunk_link"}, "link"),
        ({"highway": "trunk"}, "trunk"),
        ({"bridge": "viaduct"}, "bridge"),
        ({"tunnel": "building_passage"}, None),
    ],
)
def test_a_road_keeps_its_form(tags, form):
    assert road(**tags)[0].get("road_form") == form


def test_a_motorway_s_link_is_a_primary_road():
    assert road(highway="motorway_link")[0]["capacity"] == "Z(900, 1500, 1800)"


def with_node(tags, number):
    inner = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
    return re.sub(rf'(<node id="{number}" [^>]*)/>', rf"\1>{inner}</node>", osm(GRID))


@pytest.mark.parametrize(
    ("tags", "node", "shut"),
    [
        ({"barrier": "bollard"}, 3, ["High Street"] * 2),
        ({"barrier": "gate", "locked": "yes"}, 3, ["High Street"] * 2),
        ({"barrier": "lift_gate", "access": "private"}, 3, ["High Street"] * 2),
        ({"barrier": "block"}, 4, ["Birch Lane"] * 2),  # on the crossing
        ({"barrier": "gate"}, 3, []),
        ({"barrier": "bollard", "motorcar": "yes"}, 3, []),
        ({"barrier": "bollard"}, 1, []),  # at the dead end
    ],
)
def test_a_barrier_leaves_its_road_in_place_without_capacity(tags, node, shut, tmp_path):
    result = reading({"a.osm": with_node(tags, node)})
    assert [arc["name"] for arc in arcs(result.network) if not arc["capacity"]] == shut
    assert len(result.network.arcs) == 20 and ("crew can open" in " ".join(result.notices)) == bool(shut)
    assert network({"a.pbf": pbf(with_node(tags, node), tmp_path)}) == result.network


def test_a_barrier_among_an_export_s_points():
    features = [({"@id": "way/1", "highway": "primary"}, EAST), ({"@id": "node/2", "barrier": "bollard"}, (1, 0))]
    assert network({"a.geojson": geojson(features)}).arcs.capacity.always_zero.all()


def test_a_way_that_overpass_repeats_without_its_tags_or_its_nodes_counts_once():
    text = osm(GRID)
    ways = "".join(re.findall("<way.*", text))
    bare, hollow = re.sub("<tag[^>]*>", "", ways), re.sub("<nd[^>]*>", "", ways)
    nodes = text.partition("<way")[0]
    for parts in ((ways, bare), (bare, ways), (hollow, bare), (bare, hollow)):
        assert network({"a.osm": f"{nodes}{''.join(parts)}</osm>"}) == network({"a.osm": text})


@pytest.mark.parametrize(
    ("name", "reply"),
    [
        ("map.osm", "You requested too many nodes (limit is 50000). Either request a smaller area, or use planet.osm"),
        ("map", "The maximum bbox size is 0.25, and your request was too large."),
        ("map", '<?xml version="1.0"?><!DOCTYPE html><html><head><title>OSM3S Response</title></head></html>'),
        ("map.osm", ""),
    ],
)
def test_a_server_s_refusal_saved_as_a_map(name, reply):
    assert "choose a smaller area" in refused({name: reply})


@pytest.mark.parametrize("listed", [lambda *values: list(values), lambda *values: str(list(values))])
def test_the_narrowest_of_osmnx_s_lists_counts(listed):
    tags = {"highway": listed("primary", "tertiary"), "lanes": listed("3", "2"), "maxspeed": listed("60", "30")}
    (arc,) = arcs(network({"a.geojson": geojson([(tags | {"oneway": listed(False, True)}, EAST)])}))
    assert (arc["capacity"], arc["time"]) == ("Z(700, 1200, 2400)", pytest.approx(0.443, rel=1e-3))


def test_geofabrik_s_tracks_are_no_roads_unless_asked_for():
    kinds = ["track_grade1", "track_grade4", "primary"]
    files = {"a.geojson": geojson([({"fclass": kind}, [(0, 0), (1, row)]) for row, kind in enumerate(kinds)])}
    assert [len(network(files, road_classes=more).arcs) for more in ({}, {"track": (1, 10, 50)})] == [2, 6]


def test_vehicles_become_people_in_the_period():
    assert road({"per_vehicle": 2, "period": 15})[0]["capacity"] == "Z(175, 300, 500)"
    assert doubt(reading({"a.osm": osm(GRID)}), "per_vehicle").entry == "per_vehicle"
    result = reading({"a.osm": osm(GRID)}, per_vehicle=2)
    assert result.doubts == [] and result.network.unit == "people"


def test_the_table_of_classes_can_be_changed_and_added_to():
    east, _ = road({"road_classes": {"service": (2, 12, 100)}}, highway="service")
    assert east["capacity"] == 200 and east["time"] == pytest.approx(1.108, rel=1e-3)
    result = reading({"a.osm": osm(GRID)}, road_classes={"primary": (1, 50, "Z(9, 2, 3)")})
    assert 'The road class "primary"' in str(result.error) and result.traits.classes


def test_pieces_between_junctions_are_one_arc_with_the_narrowest_capacity():
    ways = [({"highway": "primary", "name": "A"}, EAST), ({"highway": "tertiary", "name": "B"}, [(4, 0), (2, 0)])]
    east, _ = arcs(network({"a.osm": osm(ways)}))
    assert (east["capacity"], east["name"]) == ("Z(350, 600, 1200)", "A / B")
    assert east["shape"] == [point(1, 0), point(2, 0)]
    assert east["time"] == pytest.approx(221.6 * 0.06 * (1 / 60 + 1 / 40), rel=1e-3)


def test_junctions_are_named_by_their_streets_whatever_the_order_of_the_file():
    first, second = (network({"a.osm": osm(ways)}) for ways in (GRID, GRID[::-1]))
    assert {"Ash Lane & High Street", "End of High Street", "End of High Street (2)"} <= set(first.nodes.id)
    assert sorted(map(str, first.to_dict()["nodes"])) == sorted(map(str, second.to_dict()["nodes"]))


def test_a_ring_keeps_its_length_and_has_no_loop():
    ring = network(
        {"a.osm": osm([({"highway": "primary", "oneway": "yes"}, [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])])}
    )
    assert (ring.arcs.tail != ring.arcs.head).all() and length(ring) == pytest.approx(444, abs=1)


def test_a_way_is_cut_where_a_node_is_missing_and_the_island_is_a_doubt():
    result = reading({"a.osm": osm(GRID, missing=[(4, 1)])})
    assert length(result.network) == pytest.approx(2 * 111 * 10, rel=0.005)
    islands = doubt(result, "islands")
    assert "1 piece of the map, 333 m" in islands.fact and islands.points[0][0] >= point(5, 0)[0]


def test_roads_that_cross_without_a_node_do_not_meet():
    ways = [({"highway": "primary"}, [(0, 1), (2, 1)]), ({"highway": "primary"}, [(1, 0), (1, 2)])]
    assert len(network({"a.osm": osm(ways)}).nodes) == 4


def test_what_editors_and_overpass_write(tmp_path):
    usual, lines = network({"a.osm": osm(GRID)}), osm(GRID).splitlines()
    ways_first = "\n".join([*lines[:2], *lines[-5:-1], *lines[2:-5], lines[-1]])
    negative = osm(GRID, first_id=-100)
    deleted = osm([*GRID, ({"highway": "primary"}, [(0, 1), (1, 0)])]).replace(
        'way id="5"', 'way id="5" action="delete"'
    )
    at = dict(re.findall(r'<node id="(\d+)" (.*)/>', osm(GRID)))
    inline = re.sub(r'<nd ref="(\d+)"', lambda nd: f"{nd[0]} {at[nd[1]]}", re.sub(r"<node.*", "", osm(GRID)))
    for text in (ways_first, negative, deleted, inline):
        assert network({"a.osm": text}) == usual
    for text in (ways_first, negative):
        assert network({"a.osm.pbf": pbf(text, tmp_path)}) == usual
    elements = [
        {
            "type": "way",
            "id": i,
            "tags": tags,
            "geometry": [dict(zip(("lon", "lat"), point(*s), strict=True)) for s in line],
        }
        for i, (tags, line) in enumerate(GRID, 1)
    ]
    assert network({"a.json": json.dumps({"osm3s": {}, "elements": elements})}) == usual


def test_extracts_that_overlap_count_each_road_once():
    assert network({"a.osm": osm(GRID), "b.osm": osm(GRID[:2])}) == network({"a.osm": osm(GRID)})


def test_layers_of_tags_from_other_programs():
    both_ways = [({"highway": "primary", "osmid": 1, "oneway": False}, line) for line in (EAST, EAST[::-1])]
    osmnx = network({"edges.geojson": geojson(both_ways)})
    assert len(osmnx.arcs) == 2 and "OpenStreetMap" in osmnx.credit
    (geofabrik,) = arcs(network({"a.geojson": geojson([({"fclass": "primary", "oneway": "T"}, EAST)])}))
    assert geofabrik["from"] == "End (2)"
    tags = {"highway": "primary", "other_tags": '"lanes"=>"2","oneway"=>"yes"'}
    assert [arc["capacity"] for arc in arcs(network({"a.geojson": geojson([(tags, EAST)])}))] == ["Z(1800, 3000, 3600)"]


def test_two_way_opens_one_way_streets_and_doubles_no_other():
    ways = [({"highway": "primary", "oneway": "yes"}, EAST), ({"highway": "primary"}, [(2, 0), (2, 1)])]
    assert network({"a.osm": osm(ways)}, two_way=True).arcs.two_way.tolist() == [True, False, False]


def test_a_tagged_road_that_ends_near_another_is_no_gap():
    ways = [({"highway": "primary"}, EAST), ({"highway": "residential"}, [(1.5, 0.2), (1.5, 1)])]
    assert [each.key for each in reading({"a.geojson": geojson(ways)}, per_vehicle=1).doubts] == ["islands"]


def test_a_junction_of_nameless_roads_is_called_after_a_street_nearby():
    lanes = [({"highway": "residential"}, line) for line in ([(3, 2), (3, 3)], [(2, 3), (3, 3), (4, 3)])]
    assert {"Junction near Birch Lane", "End near Birch Lane"} <= set(network({"a.osm": osm(GRID + lanes)}).nodes.id)
