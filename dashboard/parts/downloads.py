"""Download menus for a network, a plan and the curves. A file is built only when its button is pressed."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from dashboard import results
from solver import Curve, Network, Plan
from solver.formats.output.export import curve_tables, plan_tables
from solver.formats.output.geojson import plan_geojson
from solver.formats.output.writing import credited_csv, workbook_bytes
from solver.formats.saving import WRITERS
from solver.network.globe import is_geographic
from solver.words.language.terms import phrased, terms_of
from solver.words.plan.shortfalls import told

_MEDIA_TYPES = {
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "html": "text/html",
    "geojson": "application/geo+json",
    "graphml": "application/graphml+xml",
}
_NETWORK_FILES = {".json": "Network file (JSON)", ".xlsx": "Excel workbook", ".csv": "CSV", ".graphml": "GraphML"}


def file_stem(network: Network) -> str:
    """The network's name, as every operating system accepts it in a file name.

    Marks are kept as well as letters and digits: Nepali and Thai write their vowels with them.
    """
    name = unicodedata.normalize("NFC", network.name.replace("'", "").lower())
    words = "".join(letter if unicodedata.category(letter)[0] in "LMN" else " " for letter in name).split()
    return "-".join(words)[:60].strip("-") or "network"


def download_button(label: str, file_name: str, build: Callable[[], bytes], **style: Any) -> None:
    media_type = _MEDIA_TYPES[file_name.rpartition(".")[2]]
    st.download_button(label, build, file_name, media_type, on_click="ignore", **style)


def menu(
    label: str,
    stem: str,
    files: Sequence[tuple[str, str, Callable[[], bytes]]],
    icon: str | None = ":material/download:",
) -> None:
    with st.popover(label, icon=icon), st.container(gap="xxsmall"):
        for name, ending, build in files:
            download_button(name, stem + ending, build, key=f"{label}{ending}", type="tertiary")


def network_downloads(network: Network) -> None:
    files = [(name, ending, partial(WRITERS[ending], network)) for ending, name in _NETWORK_FILES.items()]
    if is_geographic(network):
        files.append(("GeoJSON, for a GIS", ".geojson", partial(WRITERS[".geojson"], network)))
    menu("Save", file_stem(network), files, icon=None)


def plan_downloads(plan: Plan) -> None:
    network = plan.network

    def table(name: str) -> bytes:
        return credited_csv(plan_tables(plan)[name], network.credit)

    files = [("Excel workbook", ".xlsx", lambda: workbook_bytes(plan_tables(plan)))]
    if is_geographic(network):
        files.append(("GeoJSON, for a GIS", ".geojson", partial(plan_geojson, plan)))
    labels = {
        gap.measure.capitalize(): getattr(terms_of(network), gap.measure)
        for gap in told(network, results.shortfalls(plan))
    }
    labels |= {"Routes": "Routes", "Arcs": phrased(network, "{Arcs}"), "Nodes": phrased(network, "{Nodes}")}
    files += [(f"{label} (CSV)", f"-{name.lower()}.csv", partial(table, name)) for name, label in labels.items()]
    menu("Download plan", f"{file_stem(network)}-plan-{plan.beta * 100:.0f}{'-even' * bool(plan.fair)}", files)


def curve_downloads(curve: Curve) -> None:
    files = [
        ("Excel workbook", ".xlsx", lambda: workbook_bytes(curve_tables(curve))),
        ("CSV", ".csv", lambda: credited_csv(curve_tables(curve)["Curves"], curve.network.credit)),
    ]
    menu("Download curves", f"{file_stem(curve.network)}-curves", files)
