"""The marks that both kinds of network drawing share, as Plotly traces, with their legend and page."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from dashboard.figures.scene import Scene
from dashboard.style import literal, palette
from solver.arrays import Floats, Ints

Trace = dict[str, Any]

GRADES = 6  # of line width: a trace has one width, and a trace per arc would be slow
HIGHLIGHT = "rgba(240, 228, 66, 0.6)"
STORE_RIM = "#b97f00"
NODE_MARKS = {
    "Source": {"symbol": "triangle-right", "color": palette.SOURCE},
    "Sink": {"symbol": "diamond", "color": palette.SINK},
    "Junction": {"symbol": "circle", "color": palette.JUNCTION},
}
_LEGEND_ROW = 24


def trace(points: Floats, mode: str, **style: Any) -> Trace:
    x, y = np.asarray(points, dtype=np.float32).reshape(-1, 2).T
    hover = "text" if "hovertext" in style else "skip"
    return {"type": "scatter", "x": x, "y": y, "mode": mode, "showlegend": False, "hoverinfo": hover, **style}


def joined(runs: Iterable[Floats]) -> Floats:
    """Several lines as one trace's points, with a gap after each."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([np.zeros((0, 2)), *(part for run in runs for part in (run, gap))])


def grades(scene: Scene, largest_flow: float) -> Ints:
    """0 for an idle arc, and up to GRADES by its flow."""
    return np.ceil(np.minimum(scene.carried / (largest_flow or 1), 1) * GRADES).astype(np.int64)


def legend_entries(scenes: Sequence[Scene], full_symbol: bool) -> list[Trace]:
    """Only what appears in the drawing."""

    def entry(name: str, mode: str, **style: Any) -> Trace:
        return {"type": "scatter", "x": [None], "y": [None], "mode": mode, "name": name, "showlegend": True, **style}

    nodes = scenes[0].network.nodes
    present = {"Source": nodes.is_source.any(), "Sink": nodes.is_sink.any()}
    entries = [entry(name, "markers", marker=NODE_MARKS[name] | {"size": 13}) for name in present if present[name]]
    if any(scene.storage.any() for scene in scenes):
        marker = {"symbol": "square", "size": 12, "color": palette.STORAGE, "line": {"color": STORE_RIM, "width": 1}}
        entries.append(entry("Store", "markers", marker=marker))
    if any(scene.flow is not None for scene in scenes):
        bar = {"symbol": "line-ns", "size": 9, "line": {"color": palette.FULL, "width": 3}}
        entries += [
            entry("Flow", "lines", line={"color": palette.FLOW, "width": 4}),
            entry("Full", "lines+markers" if full_symbol else "lines", line={"color": palette.FULL, "width": 4}),
            entry("Idle", "lines", line={"color": palette.IDLE, "width": 2, "dash": "dot" if full_symbol else None}),
        ]
        entries[-2]["marker"] = bar
    if marked := [scene for scene in scenes if len(scene.marked_arcs) or len(scene.marked_nodes)]:
        marker = {"symbol": "circle", "size": 16, "color": HIGHLIGHT}
        entries.append(entry(literal.plotly(marked[0].marked_name), "markers", marker=marker))
    return entries


def legend_height(entries: Sequence[Trace], width: float, text_size: float) -> int:
    widths = [46 + 0.55 * text_size * len(entry["name"]) for entry in entries]
    # Once a legend wraps, Plotly gives every entry the width of the widest.
    rows = 1 if sum(widths) < width else math.ceil(len(widths) / max(1, width // max(widths)))
    return 8 + round(rows * _LEGEND_ROW * text_size / 13)


def page(width: float, height: float, legend: int, text_size: float) -> dict[str, Any]:
    """A layout in which one unit is one pixel, as long as the figure gets at least this width."""
    axis = {"visible": False, "constrain": "range"}
    return {
        "template": "none",
        "height": round(height) + legend,
        "margin": {"l": 0, "r": 0, "t": 0, "b": legend},
        "xaxis": axis | {"range": [0, width]},
        "yaxis": axis | {"range": [0, height], "scaleanchor": "x"},
        "legend": {
            "orientation": "h",
            "x": 0.5,
            "xanchor": "center",
            "y": 0,
            "yanchor": "top",
            "font": {"size": text_size},
            "itemclick": False,
            "itemdoubleclick": False,
        },
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        "dragmode": "pan",
        "plot_bgcolor": "rgba(0, 0, 0, 0)",
    }
