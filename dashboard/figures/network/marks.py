"""The marks that both kinds of network drawing share, as Plotly traces, with their legend and page."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from dashboard.figures.layout.projected_shapes import outlines
from dashboard.figures.layout.viewport import View
from dashboard.figures.network.scene import Scene
from dashboard.style import literal, palette
from solver import Network
from solver.arrays import Floats, Ints, Mask
from solver.words.language.terms import terms_of

Trace = dict[str, Any]

GRADES = 6  # of line width: a trace has one width, and a trace per arc would be slow
FEW_SOURCES = 12  # on an overview, more are drawn as dots beneath the flow
HIGHLIGHT = "rgba(240, 228, 66, 0.6)"
STORE_RIM = "#b97f00"
NODE_MARKS = {
    "Source": {"symbol": "triangle-right", "color": palette.SOURCE},
    "Sink": {"symbol": "diamond", "color": palette.SINK},
    "Junction": {"symbol": "circle", "color": palette.JUNCTION},
}
EMPTY_SOURCE = {"symbol": "triangle-right-open", "color": palette.SOURCE, "opacity": 1}
CLOSED_MARK = {"symbol": "x", "color": "#1f2933", "line": {"color": "white", "width": 1}, "opacity": 1}
CLOSING_MARK = CLOSED_MARK | {"symbol": "hourglass"}
AREA_LINE = {"color": palette.AREA, "width": 2, "dash": "7px,4px"}
_LEGEND_ROW = 24


class Hovers(NamedTuple):
    """Hover texts that are written only if they are asked for: a film's frames do without."""

    write: Callable[[int], str]
    items: Ints

    def texts(self) -> list[str]:
        return list(map(self.write, self.items.tolist()))


def trace(points: Floats, mode: str, **style: Any) -> Trace:
    x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
    return {"type": "scatter", "x": x, "y": y, "mode": mode, "showlegend": False, "hoverinfo": "skip", **style}


def joined(runs: Iterable[Floats]) -> Floats:
    """Several lines as one trace's points, with a gap after each."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([np.zeros((0, 2)), *(part for run in runs for part in (run, gap))])


def bearings(directions: Floats) -> Ints:
    """Degrees clockwise from up."""
    return np.rint(np.degrees(np.arctan2(*directions.T))).astype(np.int64)


def area_traces(network: Network, view: View) -> list[Trace]:
    """Plotly fills the rings of one trace by the even-odd rule, as an area's outline is meant."""
    style = {"line": AREA_LINE, "fill": "toself", "fillcolor": palette.faded(palette.AREA, 0.08)}
    return [trace(view.pixels(joined(rings)), "lines", **style) for rings in outlines(network).values()]


def share_line(scene: Scene, nodes: int | Mask) -> str:
    """As Plotly's markup, with bad news picked out."""
    note = scene.shares.note(nodes)
    return f'<span style="color: {palette.SHORT}"><b>{note}</b></span>' if scene.shares.short[nodes].any() else note


def closing(scene: Scene) -> Mask:
    """The arcs that are open, but have a minute at which they close."""
    return np.isfinite(scene.network.arcs.closes) & ~scene.closed


def grades(scene: Scene, largest_flow: float) -> Ints:
    """0 for an idle arc, and up to GRADES by its flow."""
    return np.ceil(np.minimum(scene.carried / (largest_flow or 1), 1) * GRADES).astype(np.int64)


def legend_entries(scenes: Sequence[Scene], full_symbol: bool) -> list[Trace]:
    """Only what appears in the drawing."""

    def entry(name: str, mode: str, **style: Any) -> Trace:
        return {"type": "scatter", "x": [None], "y": [None], "mode": mode, "name": name, "showlegend": True, **style}

    network = scenes[0].network
    nodes, terms, entries = network.nodes, terms_of(network), []
    if outlines(network):
        entries.append(entry("Area", "lines", line=AREA_LINE))
    dots = not full_symbol and nodes.is_source.sum() > FEW_SOURCES
    if nodes.is_source.any():
        marker = (
            {"symbol": "circle", "color": palette.SOURCE, "size": 7} if dots else NODE_MARKS["Source"] | {"size": 13}
        )
        entries.append(entry(terms.source.capitalize(), "markers", marker=marker))
    if nodes.is_sink.any():
        entries.append(entry(terms.sink.capitalize(), "markers", marker=NODE_MARKS["Sink"] | {"size": 13}))
    short = np.any([scene.shares.short for scene in scenes], axis=0)
    kinds = ((terms.left, nodes.is_source), (terms.unmet, nodes.is_sink))
    if lacks := [name for name, role in kinds if (short & role).any()]:
        marker = {"symbol": "circle-open", "color": palette.SHORT, "size": 11, "line": {"width": 3}}
        entries.append(entry(" or ".join(lacks).capitalize(), "markers", marker=marker))
    if any(scene.storage.any() for scene in scenes):
        marker = {"symbol": "square", "size": 12, "color": palette.STORAGE, "line": {"color": STORE_RIM, "width": 1}}
        entries.append(entry(terms.store.capitalize(), "markers", marker=marker))
    if any(scene.flow is not None for scene in scenes):
        bar = {"symbol": "line-ns", "size": 9, "line": {"color": palette.FULL, "width": 3}}
        entries += [
            entry(terms.flow, "lines", line={"color": palette.FLOW, "width": 4}),
            entry("Full", "lines+markers" if full_symbol else "lines", line={"color": palette.FULL, "width": 4}),
            entry("Idle", "lines", line={"color": palette.IDLE, "width": 2, "dash": "dot" if full_symbol else None}),
        ]
        entries[-2]["marker"] = bar
    if any(scene.closed.any() for scene in scenes):
        entries.append(entry("Closed", "markers", marker=CLOSED_MARK | {"size": 12}))
    if any(closing(scene).any() for scene in scenes):
        entries.append(entry("Closes later", "markers", marker=CLOSING_MARK | {"size": 12}))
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
