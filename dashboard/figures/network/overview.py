"""The drawing of a large network: what carries flow, over a faint base. Only the key nodes are named."""

from collections.abc import Sequence

import numpy as np

from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.positions import positions
from dashboard.figures.layout.projected_shapes import courses, is_street_map
from dashboard.figures.layout.strokes import merged
from dashboard.figures.layout.viewport import View, what_matters
from dashboard.figures.network import marks
from dashboard.figures.network.key_nodes import KeyNodes
from dashboard.figures.network.marks import Trace, trace
from dashboard.figures.network.scene import Scene
from dashboard.style import palette
from solver.arrays import Floats, Ints, Mask

_MOST_SEGMENTS = 40_000  # in one trace: more would slow the browser and add nothing to the picture
_MOST_ARC_MARKS = 600
_ARROW_GAP = 30  # pixels
_BEFORE_THE_MIDDLE = 0.42  # where an arc is marked, so that the marks of a street's two directions lie apart


class OverviewDrawing:
    def __init__(self, scenes: Sequence[Scene], width: float, height: float, text_size: float) -> None:
        network = self._network = scenes[0].network
        self.view = View.fitting(what_matters(scenes), width, height, (20, 18))
        self.nodes = self.view.pixels(positions(network))
        self.arcs = Lines(self.view.pixels(courses(network).points), courses(network).first)
        self._size = np.array([width, height])
        self._largest_flow = max(scene.carried.max(initial=0) for scene in scenes)
        # Marks shrink as the nodes crowd.
        self._zoom = float(np.clip(np.sqrt(width * height / max(self._in_view(self.nodes).sum(), 1)) / 30, 0.45, 1))
        self._key_nodes = KeyNodes(scenes, self.view, self.arcs, self._size, self._zoom, text_size)
        self.base = [*marks.area_traces(network, self.view), *self._streets(scenes[0])]

    def _in_view(self, points: Floats) -> Mask:
        return np.all((points >= 0) & (points <= self._size), axis=1)

    def _streets(self, scene: Scene) -> list[Trace]:
        """On a street map the main roads stand out, so that the reader knows the town."""
        main, on_map = np.zeros(len(self.arcs), dtype=bool), is_street_map(self._network)
        if on_map and len(main):
            main = scene.capacity > 1.2 * np.median(scene.capacity)
        colour = palette.faded(palette.JUNCTION, 0.75 if scene.flow is None else 0.55 if on_map else 0.38)
        width = max(0.9 * self._zoom, 0.8 * on_map)
        return [
            _lines(self.arcs.take(np.flatnonzero(chosen)), colour, width * weight)
            for chosen, weight in ((~main, 1), (main, 2.2))
        ]

    def traces(self, scene: Scene) -> list[Trace]:
        marked = self.arcs.take(np.array(scene.marked_arcs, dtype=np.int64))
        spots = np.concatenate([marked.at(0.5)[0], self.nodes[list(scene.marked_nodes)]])
        halo = {"color": marks.HIGHLIGHT, "size": 26 if len(spots) <= 60 else 24 * self._zoom}
        return [
            _lines(marked, marks.HIGHLIGHT, 15 * self._zoom),
            trace(spots[:_MOST_ARC_MARKS], "markers", marker=halo),
            *self._key_nodes.beneath(scene),
            *self._flow(scene),
            *self._closures(scene, marks.closing(scene), marks.CLOSING_MARK, "3px,3px"),
            *self._closures(scene, scene.closed, marks.CLOSED_MARK, "solid"),
            *self._key_nodes.above(scene),
        ]

    def _against(self, arcs: Ints, others: Ints, backwards: Mask) -> Mask:
        """Which of the arcs have one of the others running the opposite way between the same nodes."""
        ends = np.array([self._network.arcs.tail, self._network.arcs.head])
        tail, head = np.where(backwards, ends[::-1], ends)
        return np.isin(head[arcs] << 31 | tail[arcs], tail[others] << 31 | head[others])

    def _flow(self, scene: Scene) -> list[Trace]:
        """Arrowheads give the direction. Where a street is used both ways, each direction keeps to its right."""
        backwards = np.zeros(len(self.arcs), dtype=bool) if scene.flow is None else scene.flow < 0
        # The square root keeps the many small flows of a city apart from each other.
        grade = np.ceil(np.sqrt(scene.carried / (self._largest_flow or 1)) * marks.GRADES)
        busy = np.argsort(-scene.carried, kind="stable")[: np.count_nonzero(scene.carried)]
        marked = np.array(scene.marked_arcs, dtype=np.int64)
        shown = np.concatenate([marked, busy[~np.isin(busy, marked)]])
        asked = min(len(shown), _MOST_ARC_MARKS)
        if scene.flow is None:
            every = np.arange(len(self.arcs))
            one_way = ~self._network.arcs.two_way & ~self._against(every, every, backwards)
            shown = np.concatenate([shown, np.flatnonzero(one_way & ~np.isin(every, marked))])
        grade, full = grade[shown], scene.full[shown]
        width = self._zoom * (0.8 + grade)
        lines = self.arcs.take(shown, backwards[shown])
        lines = lines.shifted((width / 2 + 0.3) * (self._against(shown, busy, backwards) & (grade > 0)))
        traces = [
            _lines(lines.take(np.flatnonzero(chosen & (grade == g))), colour, self._zoom * (0.8 + g))
            for colour, chosen in ((palette.FLOW, ~full), (palette.FULL, full))
            for g in range(1, marks.GRADES + 1)
        ]

        spots, directions = lines.at(_BEFORE_THE_MIDDLE)
        pointed = self._spaced(spots, directions, lines.lengths)
        for colour, chosen in (
            (palette.JUNCTION, grade == 0),
            (palette.FLOW, (grade > 0) & ~full),
            (palette.FULL, full),
        ):
            at = pointed[chosen[pointed]]
            size, angle = (5 + 1.3 * width[at]).round(1), marks.bearings(directions[at])
            head = {"symbol": "arrow-wide", "color": colour, "size": size, "angle": angle, "opacity": 1}
            traces.append(trace(spots[at], "markers", marker=head | {"line": {"width": 0}}))
        hover = marks.Hovers(scene.arc_hover, shown[:asked])
        return [*traces, trace(spots[:asked], "markers", marker={"opacity": 0}, hovertext=hover)]

    def _spaced(self, spots: Floats, directions: Floats, lengths: Floats) -> Ints:
        """Those with room for an arrowhead: in each cell of a grid, the first that points each way."""
        fit = np.flatnonzero(self._in_view(spots) & (lengths > 5))
        heading = (directions[fit] @ (1, 0.7)) > 0
        cells = np.floor(spots[fit] / _ARROW_GAP) @ (2, 2 * 10**4) + heading
        return np.sort(fit[np.unique(cells, return_index=True)[1]])[:_MOST_ARC_MARKS]

    def _closures(self, scene: Scene, chosen: Mask, mark: Trace, dash: str) -> list[Trace]:
        closed = np.flatnonzero(chosen)
        lines = self.arcs.take(closed)
        spots = lines.at(0.5)[0]
        at = np.unique(np.floor(spots / 14) @ (1, 1j), return_index=True)[1][:_MOST_ARC_MARKS]
        hover, drawn = marks.Hovers(scene.arc_hover, closed[at]), _lines(lines, palette.CLOSED, 2.2)
        drawn["line"]["dash"] = dash
        return [drawn, trace(spots[at], "markers", marker=mark | {"size": 10}, hovertext=hover)]


def _lines(lines: Lines, colour: str, width: float) -> Trace:
    style = {"color": colour, "width": width, "simplify": False}
    return trace(merged(lines.segments, _MOST_SEGMENTS), "lines", line=style)
