"""A figure of a map on the page. Streamlit's own chart forgets its zoom when the figure changes; this one keeps it."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import plotly.graph_objects as go
import streamlit as st

from dashboard.style import assets

TILES_SETTING, TILES_CREDIT_SETTING = "STOWFLOW_TILES", "STOWFLOW_TILES_CREDIT"
_USUAL_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_USUAL_CREDIT = "© OpenStreetMap contributors"
# Plotly's own styles are in the page, and would not reach into a shadow root.
_component = assets.component("map", Path(__file__).parent, "tiles.js", "sketch.js", "map.js", "map.css", shadow=False)


def tile_server() -> dict[str, str] | None:
    """None where the setting turns the base map off, or is no address of tiles."""
    address = os.environ.get(TILES_SETTING, _USUAL_TILES)
    try:
        parts = urlsplit(address)
    except ValueError:
        return None
    if parts.scheme not in ("http", "https") or not parts.hostname or not all(f"{{{c}}}" in address for c in "zxy"):
        return None
    credit = os.environ.get(TILES_CREDIT_SETTING, _USUAL_CREDIT if address == _USUAL_TILES else "")
    return {"address": address, "host": parts.hostname, "credit": credit}


def is_map_figure(figure: go.Figure) -> bool:
    return bool(figure.layout.meta and figure.layout.meta.get("map"))


def show_map(
    figure: go.Figure,
    key: str,
    description: str | None,
    marking: dict[str, Any] | None = None,
    on_pick: Callable[[], None] = lambda: None,
) -> None:
    """`marking` makes the map answer clicks and outlines, as `Marking` in sketch.js describes."""
    with st.container(key=f"unseen_plotly_{key}"):
        # Streamlit loads Plotly only for a chart of its own. Sharing that saves the browser five megabytes.
        st.plotly_chart({"data": [{}], "layout": {"template": {}}}, key=f"loader_{key}", config={"staticPlot": True})
    text = figure.to_json(validate=False)
    data = {
        "key": key,
        "figure": text,
        "digest": hashlib.sha256(text.encode()).hexdigest(),
        "height": figure.layout.height,
        "description": description or "A map",
        "tiles": tile_server(),
        "marking": marking,
    }
    _component(key=key, data=data, on_picks_change=on_pick)
