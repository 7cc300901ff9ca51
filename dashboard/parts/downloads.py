"""Download menus for a network, a plan and the curves. A file is built only when its button is pressed."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from solver import Curve, Network, Plan
from solver.formats.export import curve_tables, plan_tables
from solver.formats.saving import WRITERS
from solver.formats.writing import csv_bytes, workbook_bytes

_MEDIA_TYPES = {
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "geojson": "application/geo+json",
    "graphml": "application/graphml+xml",
}
_NETWORK_FILES = {".json": "Network file (JSON)", ".xlsx": "Excel workbook", ".csv": "CSV", ".graphml": "GraphML"}


def file_stem(network: Network) -> str:
    """The network's name, as every operating system accepts it in a file name."""
    return re.sub(r"[\W_]+", "-", network.name.replace("'", "").lower())[:60].strip("-") or "network"


def download_button(label: str, file_name: str, build: Callable[[], bytes], **style: Any) -> None:
    media_type = _MEDIA_TYPES[file_name.rpartition(".")[2]]
    st.download_button(label, build, file_name, media_type, on_click="ignore", **style)


def menu(label: str, stem: str, files: Sequence[tuple[str, str, Callable[[], bytes]]]) -> None:
    with st.popover(label, icon=":material/download:"), st.container(gap="xxsmall"):
        for name, ending, build in files:
            download_button(name, stem + ending, build, key=f"{label}{ending}", type="tertiary")


def network_downloads(network: Network) -> None:
    files = [(name, ending, partial(WRITERS[ending], network)) for ending, name in _NETWORK_FILES.items()]
    menu("Save network", file_stem(network), files)


def plan_downloads(plan: Plan) -> None:
    def table(name: str) -> bytes:
        return csv_bytes([plan_tables(plan)[name]])

    workbook = ("Excel workbook", ".xlsx", lambda: workbook_bytes(plan_tables(plan)))
    tables = [(f"{name} (CSV)", f"-{name.lower()}.csv", partial(table, name)) for name in ("Arcs", "Nodes", "Routes")]
    menu("Download plan", f"{file_stem(plan.network)}-plan-{plan.beta * 100:.0f}", [workbook, *tables])


def curve_downloads(curve: Curve) -> None:
    files = [
        ("Excel workbook", ".xlsx", lambda: workbook_bytes(curve_tables(curve))),
        ("CSV", ".csv", lambda: csv_bytes([curve_tables(curve)["Curves"]])),
    ]
    menu("Download curves", f"{file_stem(curve.network)}-curves", files)
