"""What the drop boxes on Start and Upload share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from solver.formats.reading import File

if TYPE_CHECKING:
    from streamlit.runtime.uploaded_file_manager import UploadedFile

FORMATS = (
    "Excel, ODS, CSV or other text tables, network files (JSON), GraphML, DIMACS and TNTP. "
    "Maps: OpenStreetMap, GeoJSON, shapefiles, GeoPackage and KML."
)


def as_files(uploaded: Iterable[UploadedFile] | None) -> list[File]:
    return [File(file.name, file.getvalue()) for file in uploaded or ()]
