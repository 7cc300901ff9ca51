"""One town in every format, its coordinate systems, and Stowflow's own download."""

import bz2
import gzip
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pyproj
import pytest

import solver
from solver.formats.output.geojson import geojson_bytes, plan_geojson
from tests.solver.formats.files import xlsx
from tests.solver.formats.maps import sketches
from tests.solver.formats.maps.sketches import (
    GRID,
    WEST,
    doubt,
    doubted,
    geojson,
    geopackage,
    kml,
    network,
    node,
    osm,
    reading,
    refused,
    shapes,
    zipped,
)
from tests.towns import point

AREA, SHELTER = [({"name": "West", "population": 900}, WEST)], [({"name": "School", "beds": 200}, (2, 1.3))]
UTM = 25832


def town(**options):
    files = {
        "a.osm": osm(GRID),
        "b.geojson": geojson(AREA),
        "c.csv": sketches.places("name,beds", ("School", 200, (2, 1.3))),
    }
    return network(files, per_vehicle=2, **options)


def assert_same(found, expected):
    assert sorted(found.nodes.id) == sorted(expected.nodes.id)
    for name in expected.nodes.id:
        assert node(found, name) == pytest.approx(node(expected, name), abs=2e-7)
    rows = [
        sorted((a["from"], a["to"], a["capacity"], round(a["time"], 2)) for a in sketches.arcs(n))
        for n in (found, expected)
    ]
    assert rows[0] == rows[1]


def three_shapefiles(crs):
    return shapes(GRID, crs=crs) | shapes(AREA, "area", crs) | shapes(SHELTER, "shelters", crs)


FORMS = {
    "gz": lambda _: {"a.osm.gz": gzip.compress(osm(GRID).encode()), "b.kml": kml(AREA + SHELTER)},
    "bz2": lambda _: {"a.osm.bz2": bz2.compress(osm(GRID).encode()), "b.geojson": geojson(AREA + SHELTER)},
    "pbf": lambda folder: {"a.osm.pbf": sketches.pbf(osm(GRID), folder), "b.json": geojson(AREA + SHELTER)},
    "no ending": lambda _: {"map": osm(GRID), "b": geojson(AREA + SHELTER)},
    "utf-16": lambda _: {"a.geojson": geojson(GRID + AREA + SHELTER).encode("utf-16")},
    "projected": lambda _: {
        "a.geojson": geojson(GRID + AREA + SHELTER, UTM, crs={"properties": {"name": f"urn:ogc:def:crs:EPSG::{UTM}"}})
    },
    "a feature a line": lambda _: {
        "a.geojsonl": "\n".join(map(json.dumps, json.loads(geojson(GRID + AREA + SHELTER))["features"]))
    },
    "loose shapefiles": lambda _: three_shapefiles(UTM),
    "zipped shapefiles": lambda _: {
        "a.zip": zipped(
            {f"data/{name}": part for name, part in three_shapefiles(4326).items()} | {"__MACOSX/._roads.shp": b"?"}
        )
    },
    "geopackage": lambda _: {"a.gpkg": geopackage({"roads": GRID, "area": AREA, "shelters": SHELTER})},
    "kmz": lambda _: {"a.kmz": zipped({"doc.kml": kml(GRID + AREA + SHELTER)})},
    "described in Google Earth": lambda _: {
        "a.osm": osm(GRID),
        "b.kml": kml(
            [
                ({"name": "West", "description": "People: 900"}, WEST),
                ({"name": "School", "description": "Open all night<br>Beds: 200"}, (2, 1.3)),
            ]
        ),
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_gives_the_same_town(form, tmp_path):
    result = reading(FORMS[form](tmp_path), per_vehicle=2)
    assert doubted(result) == set()
    assert_same(result.network, town())


def test_naming_a_shp_reads_the_files_beside_it(tmp_path):
    for name, part in shapes(GRID, crs=UTM).items():
        (tmp_path / name).write_bytes(part if isinstance(part, bytes) else part.encode())
    expected = network({"a.osm": osm(GRID)})
    assert_same(solver.load(tmp_path / "roads.shp"), expected)
    assert_same(solver.load(*tmp_path.iterdir()), expected)


def test_a_shapefile_s_letters():
    files = shapes([({"name": "Улица Мира", "highway": "primary"}, [(0, 0), (1, 0)])], encoding="cp1251")
    assert network(files).arcs.name[0] == network(files | {"roads.cpg": "1251"}).arcs.name[0] == "Улица Мира"


def test_a_missing_system_is_asked_for():
    files = shapes(GRID, crs=UTM)
    del files["roads.prj"]
    result = reading(files)
    assert "--crs CODE" in str(result.error) and doubt(result, "crs").entry == "crs"
    for code in (f"EPSG:{UTM}", str(UTM)):
        assert_same(network(files, crs=code), network({"a.osm": osm(GRID)}))
    assert "not a known coordinate system" in refused(files, crs="EPSG:1")
    assert "are not in longitude and latitude" in refused(files, crs="EPSG:4326")
    assert "lies outside the region" in doubt(reading(files, crs="EPSG:27700"), "crs").fact


def test_plain_degrees_without_a_system_are_a_doubt():
    files = shapes(GRID)
    del files["roads.prj"]
    asked = doubt(reading(files), "crs")
    assert "60.12° N, 10.13° E" in asked.question and asked.points
    assert "crs" not in doubted(reading(files, crs="4326"))


def test_lengths_are_those_on_the_globe():
    mercator = network({"a.gpkg": geopackage({"roads": GRID}, 3857)})
    assert sketches.length(mercator) == pytest.approx(2 * 12 * 111, rel=0.002)


def test_sheet_picks_layers():
    files = {"a.gpkg": geopackage({"roads": GRID, "rivers": [({"name": "Wend"}, [(0, 3), (5, 3)])], "area": AREA})}
    assert len(network(files, sheets=("Roads",)).arcs) == 20
    assert network(files, sheets=("roads", "area")).areas
    assert '"rivers"' in refused(files, sheets=("rods",))
    book = xlsx({"Shelters": [["Name", "Longitude", "Latitude", "People"], ["School", *point(2, 1.3), 200]]})
    assert node(network(files | {"b.xlsx": book}, sheets=("roads",)), "School")["storage"] == 200


def test_our_own_download_is_read_back_exactly():
    original = town()
    assert network({"a.geojson": geojson_bytes(original)}) == original
    assert network({"a.geojson": plan_geojson(solver.solve(original, 0.7))}) == original


def test_our_own_download_after_a_gis_has_saved_it():
    original = town()
    document = json.loads(geojson_bytes(original))
    del document["stowflow"]
    keys = dict.fromkeys(key for feature in document["features"] for key in feature["properties"])
    for feature in document["features"]:
        feature["properties"] = keys | feature["properties"]
    found = network({"a.geojson": json.dumps(document)}, period=60)
    assert_same(found, original)
    assert (found.credit, found.areas[0].name, found.period) == (original.credit, "West", 60)


def test_our_own_download_with_a_road_drawn_in():
    original = town()
    document = json.loads(geojson_bytes(original))
    document["features"] += json.loads(geojson([({"capacity": 70}, [(3, 2), (5, 2)])]))["features"]
    result = reading({"a.geojson": json.dumps(document)})
    assert doubted(result) == set()
    found = result.network
    assert len(found.arcs) == len(original.arcs) + 1 and set(found.nodes.id) == set(original.nodes.id)
    assert found.arcs.two_way.sum() == 1
    assert found.period == 60 and [area.name for area in found.areas] == ["West"] and found.credit == original.credit
    assert all(node(found, name) == node(original, name) for name in original.nodes.id)


def test_the_map_libraries_wait_until_a_map_needs_them(tmp_path):
    (tmp_path / "a.osm").write_text(osm(GRID))
    program = (
        "import sys, solver; loaded = lambda: {'osmium', 'shapely', 'pyproj', 'shapefile'} & set(sys.modules)\n"
        "solver.load('sample_networks/town-map.json'); "
        "print(loaded(), 'solver.formats.maps.readers.opening' in sys.modules)\n"
        "solver.load(sys.argv[1]); print(loaded())"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path / "a.osm"], capture_output=True, text=True)
    assert done.stdout.split() == ["set()", "False", "set()"], done.stderr


def test_several_layers_of_lines_are_a_doubt():
    files = {"a.gpkg": geopackage({"roads": GRID, "rivers": [({"name": "Wend"}, [(0, 3), (5, 3)])], "area": AREA})}
    chosen = network(files, **doubt(reading(files), "layers").answers[0].changes)
    assert "Wend" not in chosen.arcs.name and chosen.areas


def test_of_an_export_s_themes_only_the_roads_are_read():
    roads = [({"osm_id": "1", "fclass": tags["highway"]}, line) for tags, line in GRID]
    river = [({"osm_id": "2", "fclass": "river"}, [(0, 3), (5, 3)])]
    towns = [({"osm_id": "3", "fclass": "town", "population": 5000}, (2, 1.3))]
    files = {"a.zip": zipped(shapes(roads) | shapes(river, "waterways") | shapes(towns, "places") | {"beds.csv": "?"})}
    result = reading(files, per_vehicle=1)
    assert len(result.network.arcs) == 20 and doubted(result) == {"packed"}
    halls = shapes([({"osm_id": "4", "name": "Hall", "beds": 70}, (2, 1.3))], "halls")
    assert node(network({"a.zip": zipped(shapes(roads) | halls)}), "Hall")["storage"] == 70
    assert 'not "waterways" and "places"' in " ".join(result.notices)


def test_kml_with_an_undeclared_prefix_and_a_label_inside_its_polygon():
    plain = kml([({"name": "West", "population": 900}, WEST)])
    label = "<MultiGeometry><Point><coordinates>{},{}</coordinates></Point><Polygon>".format(*point(2, 1))
    odd = plain.replace("<Polygon>", label).replace("</Polygon>", "</Polygon></MultiGeometry><gx:x/>")
    odd = odd.replace("<Document>", '<Document xsi:schemaLocation="a b">')
    assert network({"a.osm": osm(GRID), "b.kml": odd}) == network({"a.osm": osm(GRID), "b.kml": plain})


def test_a_geopackage_s_latest_edits_are_in_its_log(tmp_path):
    (path := tmp_path / "a.gpkg").write_bytes(geopackage({"roads": [({"capacity": 5}, [(0, 0), (1, 0)])]}))
    assert not solver.load(path).doubts
    with closing(sqlite3.connect(path)) as gis:
        gis.executescript("PRAGMA journal_mode = WAL; UPDATE roads SET capacity = 7;")
        edited, alone = solver.load(path), reading({"a.gpkg": path.read_bytes()})
    assert (edited.arc_record(0)["capacity"], edited.doubts) == (7, ())
    assert alone.network.arc_record(0)["capacity"] == 5 and "-wal" in doubt(alone, "wal").fact


@pytest.mark.parametrize(("ellipsoid", "doubtful"), [("bessel", True), ("GRS80", False)])
def test_a_datum_that_cannot_be_converted_is_a_doubt(ellipsoid, doubtful):
    system = pyproj.CRS(proj="utm", zone=32, ellps=ellipsoid)
    result = reading(shapes([({"capacity": 5}, [(0, 0), (1, 0)])], crs=system))
    assert [each.key for each in result.doubts] == ["datum/roads.shp"] * doubtful
