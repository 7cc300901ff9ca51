"""A figure of a map on the page. Streamlit's own chart forgets its zoom when the figure changes; this one keeps it."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import tiles
from dashboard.style import assets

_FILES = assets.DOM, "tiles.js", "sketch.js", "map.js", "map.css"
# Plotly's own styles are in the page, and would not reach into a shadow root.
_component = assets.component("map", Path(__file__).parent, *_FILES, shadow=False)


def is_map_figure(figure: go.Figure) -> bool:
    return bool(figure.layout.meta and figure.layout.meta.get("map"))


def show_map(
    figure: go.Figure, key: str, description: str | None, marking: dict[str, Any] | None, on_pick: Callable[[], None]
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
        "tiles": tiles.server(),
        "marking": marking,
    }
    _component(key=key, data=data, on_picks_change=on_pick)
