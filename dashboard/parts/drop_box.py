"""What the drop boxes on Start and Upload share."""

from collections.abc import Iterable
from io import BytesIO

from solver.formats.reading import File

FORMATS = (
    "Excel, ODS, CSV or other text tables, network files (JSON), GraphML, DIMACS and TNTP. "
    "Maps: OpenStreetMap, GeoJSON, shapefiles, GeoPackage and KML."
)


def as_files(uploaded: Iterable[BytesIO] | None) -> list[File]:
    return [File(file.name, file.getvalue()) for file in uploaded or ()]
