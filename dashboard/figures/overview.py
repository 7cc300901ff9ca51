"""The drawing of a large network: what carries flow, over a faint base. No labels or arrowheads."""

from collections.abc import Sequence

import numpy as np

from dashboard.figures import marks
from dashboard.figures.layout import has_coordinates, positions
from dashboard.figures.marks import Trace, trace
from dashboard.figures.scene import Scene
from dashboard.figures.stage import fitted
from dashboard.figures.strokes import GAP, strokes
from dashboard.style import palette
from solver.arrays import Floats, Ints

_MOST_SEGMENTS = 25_000  # in one trace: more would slow the browser and add nothing to the picture
_MOST_MARKERS = 1_500
_MOST_ARC_HOVERS = 400


class OverviewDrawing:
    def __init__(self, scenes: Sequence[Scene], width: float, height: float) -> None:
        network = scenes[0].network
        self._points = fitted(positions(network), width, height, (14, 14), not has_coordinates(network))
        self._largest_flow = max(scene.carried.max(initial=0) for scene in scenes)
        # Marks shrink as the nodes crowd.
        self._zoom = float(np.clip(np.sqrt(width * height / len(self._points)) / 30, 0.45, 1))

    def traces(self, scene: Scene) -> list[Trace]:
        arcs, zoom = scene.network.arcs, self._zoom
        # The square root keeps the many small flows of a city apart from each other.
        grade = np.ceil(np.sqrt(scene.carried / (self._largest_flow or 1)) * marks.GRADES)
        base = palette.faded(palette.JUNCTION, 0.7 if scene.flow is None else 0.38)
        traces = [self._lines(scene, np.flatnonzero(scene.carried == 0), base, 0.9 * zoom)]
        marked = np.array(scene.marked_arcs, dtype=np.int64)
        traces.append(self._lines(scene, marked, marks.HIGHLIGHT, 15 * zoom))
        spots = np.concatenate([self._middles(scene, marked), self._points[list(scene.marked_nodes)]])
        halo = {"color": marks.HIGHLIGHT, "size": 26 if len(spots) <= 60 else 24 * zoom}
        traces.append(trace(spots[:_MOST_MARKERS], "markers", marker=halo))
        for colour, chosen in ((palette.FLOW, ~scene.full), (palette.FULL, scene.full)):
            for g in range(1, marks.GRADES + 1):
                drawn = np.flatnonzero(chosen & (grade == g))
                traces.append(self._lines(scene, drawn, colour, zoom * (0.8 + g)))
        busiest = np.argsort(-scene.carried, kind="stable")[: min(_MOST_ARC_HOVERS, len(arcs))]
        asked = np.union1d(busiest[scene.carried[busiest] > 0], marked[:_MOST_ARC_HOVERS])
        hover = [scene.arc_hover(arc) for arc in asked.tolist()]
        traces.append(trace(self._middles(scene, asked), "markers", marker={"opacity": 0}, hovertext=hover))
        return traces + self._nodes(scene)

    def _middles(self, scene: Scene, arcs: Ints) -> Floats:
        return (self._points[scene.network.arcs.tail[arcs]] + self._points[scene.network.arcs.head[arcs]]) / 2

    def _lines(self, scene: Scene, arcs: Ints, colour: str, width: float) -> Trace:
        """Each street once, however many arcs run along it, on a grid as coarse as it takes to stay light."""
        ends = np.sort([scene.network.arcs.tail[arcs], scene.network.arcs.head[arcs]], axis=0)
        for cell in (0.25, 2, 3, 4, 6, 8):
            grid = np.rint(self._points / cell).astype(np.int64)
            first, second = np.sort((grid[:, 0] << 15 | grid[:, 1])[ends], axis=0)
            _, kept = np.unique(first << 31 | second, return_index=True)
            kept = kept[first[kept] != second[kept]]
            if kept.size <= _MOST_SEGMENTS:
                break
        kept = kept[:: -(-kept.size // _MOST_SEGMENTS) or 1]
        stops = np.array(strokes(first[kept].tolist(), second[kept].tolist()), dtype=np.int64)
        points = np.column_stack([stops >> 15, stops & 2**15 - 1]) * float(cell)
        points[stops == GAP] = np.nan
        return trace(points, "lines", line={"color": colour, "width": width, "simplify": False})

    def _nodes(self, scene: Scene) -> list[Trace]:
        nodes, zoom, level = scene.network.nodes, self._zoom, scene.fullness
        rim = {"color": marks.STORE_RIM, "width": 1}
        empty = np.flatnonzero((scene.storage > 0) & (level == 0))
        used = np.flatnonzero(level > 0)[:_MOST_MARKERS]
        sources = np.flatnonzero(nodes.is_source)

        def markers(chosen: Ints, marker: Trace) -> Trace:
            shown = chosen[:: -(-chosen.size // _MOST_MARKERS) or 1]
            hover = [scene.node_hover(i) for i in shown.tolist()]
            return trace(self._points[shown], "markers", marker=marker, hovertext=hover)

        def size(usual: float, count: int) -> float:
            """Hundreds of one kind must not hide the flow."""
            return usual * float(np.clip(np.sqrt(40 / max(count, 1)), 0.3, 1))

        tank = size(12, used.size) + 1
        inside = {"symbol": "square", "color": palette.STORAGE, "size": tank * np.sqrt(level[used]), "opacity": 1}
        clear = {"symbol": "square", "color": "rgba(0, 0, 0, 0)", "line": rim}
        return [
            markers(empty, clear | {"size": size(9, empty.size) * zoom**0.5, "opacity": 0.3 if used.size else 0.8}),
            markers(sources, marks.NODE_MARKS["Source"] | {"size": size(15, sources.size)}),
            trace(self._points[used], "markers", marker=inside | {"line": {"width": 0}}),
            markers(used, clear | {"size": tank}),
            markers(np.flatnonzero(nodes.is_sink), marks.NODE_MARKS["Sink"] | {"size": size(14, nodes.is_sink.sum())}),
        ]
