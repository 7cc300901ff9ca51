"""The network as a Plotly figure: in detail while it is small enough to read, and as an overview beyond.

Both kinds work in pixels. A map is then handed over in Web Mercator metres, so that tiles and clicks line up with it.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.positions import is_map, positions
from dashboard.figures.layout.projected_shapes import is_street_map
from dashboard.figures.layout.viewport import View, everything, what_matters
from dashboard.figures.network import marks
from dashboard.figures.network.detail import DetailedDrawing
from dashboard.figures.network.overview import OverviewDrawing
from dashboard.figures.network.scale_bar import foot_height, scale_and_credit
from dashboard.figures.network.scene import Scene
from solver import Network
from solver.arrays import Floats

_TALLEST_MAP = 430  # this fits a laptop's window beneath a screen's answer


def is_detailed(network: Network) -> bool:
    """Streets cannot be moved apart to make room for labels, so fewer of them fit."""
    return len(network.arcs) <= 130 and len(network.nodes) <= (20 if is_street_map(network) else 60)


def _natural_height(scenes: Sequence[Scene], width: float) -> int:
    """At which the network fills this width, within what fits a laptop's screen, unless labels need more."""
    network = scenes[0].network
    count = len(network.nodes)
    if not is_detailed(network):
        points, most = what_matters(scenes), _TALLEST_MAP
    elif is_map(network):
        points, most = everything(network), _TALLEST_MAP
    else:
        low, high = (340, 420) if count <= 6 else (420, 620) if count <= 20 else (620, 960)
        points, most = everything(network), min(max(_roomy_height(positions(network)), low), high)
    across, up = np.ptp(points, axis=0) if len(points) else (1, 0)
    return int(np.clip((width - 140) * up / across + 110 if across else most, 260, most))


def _roomy_height(points: Floats) -> int:
    """At which most nodes lie far enough from the next for a label to fit between. In steps, so that it holds still."""
    if len(points) < 2:
        return 0
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    return 100 * round(0.85 * np.ptp(points[:, 1]) / max(float(np.median(nearest)), 1e-12) + 1.1)


class Drawing:
    """Scenes of one network, drawn alike: for a comparison side by side, or as the frames of an animation.

    `width` is the least that the figure will get, in pixels. `height` includes the legend. `nodes` and `arcs` (from
    tail to head) say where things are drawn, in the figure's own coordinates, and `pixel` is a pixel's size in those.
    """

    def __init__(self, scenes: Sequence[Scene], width: float, height: float | None = None, text_size: float = 13):
        network, detailed = scenes[0].network, is_detailed(scenes[0].network)
        self.legend = marks.legend_entries(scenes, full_symbol=detailed)
        below, foot = marks.legend_height(self.legend, width, text_size), foot_height(network, width)
        room = height - below - foot if height else _natural_height(scenes, width) - foot * (not detailed)
        self._drawn = (DetailedDrawing if detailed else OverviewDrawing)(scenes, width, room, text_size)
        self._is_map = is_map(network)
        self._view = self._drawn.view if self._is_map else View(np.zeros(2), 1.0)
        self.pixel = 1 / self._view.zoom
        self.nodes = self._view.plane(self._drawn.nodes)
        self.arcs = Lines(self._view.plane(self._drawn.arcs.points), self._drawn.arcs.first)

        low, high = self._view.plane(np.array([(0, -foot), (width, room)]))
        self.layout: dict[str, Any] = marks.page(width, room + foot, below, text_size)
        for axis, name in enumerate(("xaxis", "yaxis")):
            self.layout[name]["range"] = [float(low[axis]), float(high[axis])]
        self.layout |= scale_and_credit(network, View(low, self._view.zoom), width, room + foot)
        if self._is_map:
            self.layout["meta"] = {"map": True}

    @cached_property
    def base(self) -> list[marks.Trace]:
        """What lies beneath every scene alike: the areas, and on an overview the streets."""
        return [self._finished(trace, hovers=False) for trace in self._drawn.base]

    def traces(self, scene: Scene, hovers: bool = True) -> list[marks.Trace]:
        """What goes over the base: as many for one scene as for another."""
        return [self._finished(trace, hovers) for trace in self._drawn.traces(scene)]

    def _finished(self, trace: marks.Trace, hovers: bool) -> marks.Trace:
        # Single precision halves what is sent, but is a metre out on the far side of the globe.
        precision = np.float64 if self._is_map else np.float32
        x, y = self._view.plane(np.column_stack([trace["x"], trace["y"]])).T.astype(precision)
        trace = trace | {"x": x, "y": y}
        if (texts := trace.pop("hovertext", None)) and hovers:
            trace |= {"hovertext": texts.texts(), "hoverinfo": "text"}
        return trace

    def figure(self, scene: Scene) -> go.Figure:
        return go.Figure([*self.base, *self.traces(scene), *self.legend], self.layout)


def network_figures(
    scenes: Sequence[Scene], width: float, height: float | None = None, text_size: float = 13
) -> list[go.Figure]:
    return list(map(Drawing(scenes, width, height, text_size).figure, scenes))


def network_figure(scene: Scene, width: float, height: float | None = None, text_size: float = 13) -> go.Figure:
    """Without the empty traces that frames need, which are half of them and slow to build."""
    drawing = Drawing([scene], width, height, text_size)
    traces = [trace for trace in (*drawing.base, *drawing.traces(scene)) if len(trace["x"])]
    return go.Figure([*traces, *drawing.legend], drawing.layout)
