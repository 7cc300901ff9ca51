"""Maps that are damaged, too large, or point outside themselves."""

import bz2
import gzip
import random
import socket

import pytest

from solver.formats.maps.readers import opening
from solver.formats.maps.readers import osm as osm_reader
from solver.formats.maps.readers import pbf as pbf_reader
from solver.formats.maps.roads import ways
from tests.solver.formats.maps.sketches import (
    GRID,
    WEST,
    geojson,
    geopackage,
    kml,
    network,
    osm,
    pbf,
    reading,
    refused,
    shapes,
    zipped,
)

AREA = [({"name": "West", "population": 900}, WEST)]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    xml = osm(GRID)
    return {
        "a.osm": xml.encode(),
        "a.osm.gz": gzip.compress(xml.encode()),
        "a.osm.bz2": bz2.compress(xml.encode()),
        "a.osm.pbf": pbf(xml, tmp_path_factory.mktemp("maps")),
        "a.geojson": geojson(GRID + AREA).encode(),
        "a.kml": kml(GRID + AREA).encode(),
        "a.kmz": zipped({"doc.kml": kml(GRID)}),
        "a.zip": zipped(shapes(GRID)),
        "a.gpkg": geopackage({"roads": GRID}),
    }


def test_a_file_that_was_cut_short(whole):
    for name, data in whole.items():
        for share in (0.3, 0.6, 0.97):
            message = refused({name: data[: int(share * len(data))]})
            assert name in message and "cut short" in message, (name, share)
    for part in ("roads.shp", "roads.dbf"):
        assert "cut short" in refused(shapes(GRID) | {part: shapes(GRID)[part][:-30]})


def test_damage_never_ends_in_a_traceback(whole):
    chance, outcomes = random.Random(1), set()
    for name, data in [*whole.items(), *((part, shapes(GRID)[part]) for part in ("roads.shp", "roads.dbf"))]:
        others = shapes(GRID) if name.startswith("roads") else {}
        for _ in range(12):
            damaged = bytearray(data)
            for _ in range(3):
                damaged[chance.randrange(len(data))] = chance.choice(b'0-9."\0\xff{')
            result = reading(others | {name: bytes(damaged)})
            outcomes.add((result.network is None, result.error is None))
    assert outcomes == {(True, False), (False, True)}


@pytest.mark.parametrize(
    ("files", "says"),
    [
        ({"a.osm": "<osm/>"}, "no roads"),
        ({"a.geojson": '{"type": "FeatureCollection", "features": []}'}, "no roads"),
        ({"a.kml": kml(AREA)}, "Add a map of them"),
        ({"a.osm": osm(GRID, missing=[spot for _, line in GRID for spot in line])}, "without their nodes"),
        (
            {"a.osm": osm(GRID).replace("</osm>", "<remark>runtime error: Query timed out</remark></osm>")},
            "cut this map short",
        ),
        ({"a.osm": osm(GRID).replace('lat="60.123"', 'lat="north"')}, "a.osm, line 10"),
        ({"a.osc": "<osmChange><create/></osmChange>"}, "list of changes"),
        ({"a.json": '{"type": "Topology", "objects": {}}'}, "not GeoJSON"),
        ({"a.geojson": '{"type": "LineString", "coordinates": [[1, 2], [3, null]]}'}, "feature 1"),
        ({"a.geojson": geojson(GRID)[:-1] + ",}"}, "missing comma, quote or bracket"),
        ({"a.geojson": "// roads\n" + geojson(GRID)}, "line 1, column 1"),
        ({"roads.dbf": shapes(GRID)["roads.dbf"]}, "Add the .shp file"),
    ],
)
def test_what_is_no_usable_map(files, says):
    assert says in refused(files)


def test_the_limit_holds_after_unpacking(whole, monkeypatch):
    padded = osm(GRID).encode() + b" " * 30_000
    packed = {"a.osm.gz": gzip.compress(padded), "a.osm.bz2": bz2.compress(padded), "a.zip": zipped({"a.osm": padded})}
    assert all(network({name: data}) for name, data in packed.items())
    monkeypatch.setattr(opening, "MOST_BYTES", 20_000)
    monkeypatch.setattr(pbf_reader, "MOST_BYTES", 2_000)
    for name, data in (packed | {"a.osm.pbf": whole["a.osm.pbf"]}).items():
        assert "too large" in refused({name: data}), name


def test_a_country_is_refused_before_its_end_is_read(monkeypatch):
    monkeypatch.setattr(osm_reader, "MOST_ROADS", 2)
    assert "a town or a district" in refused({"a.osm": osm(GRID).replace("</osm>", "<<<")})


def test_a_view_that_never_ends():
    endless = """
        ALTER TABLE roads RENAME TO real;
        CREATE VIEW roads AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
            SELECT * FROM n, real WHERE i < 0;
    """
    assert "a.gpkg" in refused({"a.gpkg": geopackage({"roads": GRID}, more=endless)})


def test_no_file_opens_another_file_or_an_address(tmp_path):
    other = tmp_path / "other.kml"
    other.write_text(kml([({"name": "Elsewhere", "highway": "primary"}, [(0, 0), (1, 0)])]))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        for target in (f"http://127.0.0.1:{listener.getsockname()[1]}/a", other.as_uri(), str(other)):
            linked = f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
            result = reading({"a.kml": kml(GRID, linked)})
            assert "Elsewhere" not in result.network.arcs.name and "not opened" in " ".join(result.notices)
            entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{target}">]>'
            assert "entities" in refused({"a.kml": entity + kml(GRID, "<name>&e;</name>")})
            assert "entities" in refused({"a.osm": entity + "<osm>&e;</osm>"})
            source = f"<OGRVRTDataSource><SrcDataSource>{target}</SrcDataSource></OGRVRTDataSource>"
            assert "not opened" in refused({"a.geojson": source})
            for system in ({"type": "link", "properties": {"href": target}}, f"+init={target}:1"):
                assert "not known" in refused({"a.geojson": geojson(GRID, 25832, crs=system)})
            files = shapes(GRID, crs=25832)
            grid = files["roads.prj"][:-1] + f',EXTENSION["PROJ4","+proj=utm +zone=32 +nadgrids={target}"]]'
            assert "not known" in refused(files | {"roads.prj": grid})
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_too_many_arcs_are_refused_before_any_is_made(monkeypatch):
    monkeypatch.setattr(ways, "MOST_ARCS", 20)
    assert len(network({"a.osm": osm(GRID)}).arcs) == 20
    monkeypatch.setattr(ways, "MOST_ARCS", 11)
    assert "too large" in refused({"a.osm": osm(GRID)})
