"""Small maps in every format. A spot is a column and a row of `tests.towns`, each about 111 metres from the next."""

import io
import json
import sqlite3
import struct
import zipfile
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pyproj
import shapefile
import shapely

from solver.formats.reading import File, read
from solver.formats.tabular.options import Options
from solver.network.globe import metres
from tests.towns import point

# High Street runs east along row 1. Three lanes cross it.
GRID = [
    ({"name": "High Street", "highway": "primary"}, [(column, 1) for column in range(7)]),
    *(
        ({"name": name, "highway": "residential"}, [(column, 0), (column, 1), (column, 2)])
        for name, column in (("Ash Lane", 1), ("Birch Lane", 3), ("Cedar Lane", 5))
    ),
]
WEST = [(0.5, -0.5), (3.5, -0.5), (3.5, 2.5), (0.5, 2.5), (0.5, -0.5)]  # round Ash Lane and Birch Lane


def reading(files, **options):
    data = {name: content.encode() if isinstance(content, str) else content for name, content in files.items()}
    return read([File(*pair) for pair in data.items()], Options(**options))


def network(files, **options):
    result = reading(files, **options)
    assert result.network, result.error
    return result.network


def refused(files, **options):
    result = reading(files, **options)
    assert result.network is None
    return str(result.error)


def doubt(result, key):
    (found,) = [each for each in result.doubts if each.key.split("/")[0] == key]
    return found


def doubted(result):
    assert result.network, result.error
    return {each.key.split("/")[0] for each in result.doubts}


def arcs(network):
    return network.to_dict()["arcs"]


def node(network, name):
    return network.nodes.record(network.nodes.index[name])


def length(network):
    at = dict(zip(network.nodes.id, zip(network.nodes.x, network.nodes.y, strict=True), strict=True))
    lines = [np.array([at[arc["from"]], *arc.get("shape", ()), at[arc["to"]]]) for arc in arcs(network)]
    return sum(metres(line[:-1], line[1:]).sum() for line in lines)


def osm(ways, missing=(), first_id=1):
    spots = list(dict.fromkeys(spot for _, line in ways for spot in line))
    refs = {spot: first_id + i for i, spot in enumerate(spots)}
    nodes = ['<node id="{}" lon="{}" lat="{}"/>'.format(refs[s], *point(*s)) for s in spots if s not in missing]
    lines = [
        f'<way id="{first_id + i}">'
        + "".join(f'<nd ref="{refs[spot]}"/>' for spot in line)
        + "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
        + "</way>"
        for i, (tags, line) in enumerate(ways)
    ]
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *nodes, *lines, "</osm>"])


def pbf(xml, folder):
    import osmium

    with osmium.SimpleWriter(str(folder / "made.osm.pbf"), overwrite=True) as writer:
        for entity in osmium.FileProcessor(osmium.io.FileBuffer(xml.encode(), "osm")):
            writer.add(entity)
    return (folder / "made.osm.pbf").read_bytes()


def geometry(spots, crs=None):
    """A spot is a point, a list that closes is a polygon, and any other list is a line."""
    at = [point(*spot) for spot in ([spots] if isinstance(spots, tuple) else spots)]
    if crs:
        at = list(map(list, pyproj.Transformer.from_crs(4326, crs, always_xy=True).itransform(at)))
    if isinstance(spots, tuple):
        return {"type": "Point", "coordinates": at[0]}
    return {"type": "Polygon", "coordinates": [at]} if at[0] == at[-1] else {"type": "LineString", "coordinates": at}


def geojson(features, projected=None, **members):
    entries = [{"type": "Feature", "properties": own, "geometry": geometry(at, projected)} for own, at in features]
    return json.dumps({"type": "FeatureCollection", **members, "features": entries})


def shapes(features, name="roads", crs=4326, encoding="utf-8"):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for key, value in features[0][0].items():
            writer.field(key, "C" if isinstance(value, str) else "N")
        for own, spots in features:
            writer.shape(geometry(spots, crs))
            writer.record(*own.values())
    files = {f"{name}.{ending}": part.getvalue() for ending, part in parts.items()}
    return files | {f"{name}.prj": pyproj.CRS(crs).to_wkt("WKT1_ESRI")}


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def geopackage(layers, crs=3857, more=""):
    database = sqlite3.connect(":memory:")
    database.executescript(f"""
        PRAGMA application_id = 0x47504B47;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'EPSG', {crs}, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    """)
    for name, features in layers.items():
        database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 1)", [name])
        database.execute(f"CREATE TABLE {name} ({', '.join(['geom', *features[0][0]])})")
        for own, spots in features:
            blob = b"GP\0\1" + struct.pack("<i", 1) + shapely.geometry.shape(geometry(spots, crs)).wkb
            database.execute(f"INSERT INTO {name} VALUES (?{', ?' * len(own)})", [blob, *own.values()])
    database.executescript(more)
    return database.serialize()


def kml(features, more=""):
    marks = []
    for own, spots in features:
        kind, at = geometry(spots)["type"], [spots] if isinstance(spots, tuple) else spots
        inner = "<coordinates>{}</coordinates>".format(" ".join("{},{},0".format(*point(*spot)) for spot in at))
        inner = f"<outerBoundaryIs><LinearRing>{inner}</LinearRing></outerBoundaryIs>" if kind == "Polygon" else inner
        plain = "".join(f"<{key}>{escape(own[key])}</{key}>" for key in ("name", "description") if key in own)
        data = "".join(f'<Data name="{key}"><value>{own[key]}</value></Data>' for key in own if f"<{key}>" not in plain)
        marks.append(f"<Placemark>{plain}<ExtendedData>{data}</ExtendedData><{kind}>{inner}</{kind}></Placemark>")
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{more}{"".join(marks)}</Document></kml>'


def places(header, *rows):
    """A table whose rows end in a spot."""
    lines = [",".join(map(str, [*cells, *point(*spot)])) for *cells, spot in rows]
    return "\n".join([f"{header},longitude,latitude", *lines])
