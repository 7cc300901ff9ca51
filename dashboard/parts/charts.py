"""Puts figures on the page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.parts.map import is_map_figure, show_map
from dashboard.session import workspace
from dashboard.style import assets

_picture_buttons = assets.component("pictures", Path(__file__).parents[1] / "figures", "pictures.js", "pictures.css")


def show(
    figure: go.Figure,
    key: str,
    description: str | None = None,
    marking: dict[str, Any] | None = None,
    on_pick: Callable[[], None] = lambda: None,
) -> None:
    """With buttons that save it as PNG and SVG. `description` is read out in place of the picture.

    The last two are for a map that is being marked.
    """
    # Plotly's own camera button would keep the dark theme, and cannot be reached on a touch screen.
    config = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "toImage"]}
    with st.container(key=f"figure_{key}", gap=None):
        if is_map_figure(figure):
            show_map(figure, key, description, marking, on_pick)
        else:
            st.plotly_chart(figure, key=key, config=config, alt=description, height=figure.layout.height or "content")
        _picture_buttons(key=f"pictures_{key}", data=f"stowflow-{key}")


def column_width(share: float = 1.0) -> float:
    """The pixels that a column with this share of the page gets."""
    width = workspace.current().width
    return width if share == 1 else width * share - 10


def side_by_side(*shares: float) -> list[tuple[DeltaGenerator, float]]:
    """A box for each figure, and its share of the page. Labels need room, so a narrow page stacks them."""
    if workspace.current().width < 900:
        return [(st.container(), 1.0) for _ in shares]
    return list(zip(st.columns(shares), shares, strict=True))


def show_scene(scene: Scene, key: str, share: float = 1.0, height: float | None = None) -> None:
    show(network_figure(scene, column_width(share), height), key, "A drawing of the network")
