"""The places on an overview: sources, sinks and stores, and the names of the few that a reader steers by."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from dashboard.figures.layout.labels import extent
from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.positions import positions
from dashboard.figures.layout.projected_shapes import is_street_map, outlines
from dashboard.figures.layout.viewport import View
from dashboard.figures.network import marks
from dashboard.figures.network.marks import Trace, trace
from dashboard.figures.network.scene import Scene
from dashboard.style import literal, palette
from solver.arrays import Floats, Ints
from solver.network.shapes import Line
from solver.network.streets import inside

_MOST_MARKERS = 1_500
_MOST_NAMED = 12  # of one kind
_MOST_MARKED = 60  # arcs that are tried for a name
_MOST_MARKS_NAMED = 4  # a city's bottleneck has dozens, whose names would cover the streets
_REACH = 11  # pixels from a place to its name
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}
_CORNERS = np.array(list(_SIDES.values()))
_RIM = {"color": "white", "width": 1}


def _size(usual: float, count: int) -> float:
    """Hundreds of one kind must not hide the flow."""
    return usual * float(np.clip(np.sqrt(40 / max(count, 1)), 0.3, 1))


class KeyNodes:
    """Plotly sets each name off from its point in pixels, so it stays beside its place at any zoom."""

    def __init__(
        self, scenes: Sequence[Scene], view: View, arcs: Lines, size: Floats, zoom: float, text_size: float
    ) -> None:
        network = scenes[0].network
        nodes = network.nodes
        self._points, self._zoom, self._text_size = view.pixels(positions(network)), zoom, text_size - 1
        self._ids, self._size = nodes.id, size
        self._sources, self._sinks = np.flatnonzero(nodes.is_source), np.flatnonzero(nodes.is_sink)
        self._few_sources = self._sources.size <= marks.FEW_SOURCES
        stores = np.flatnonzero(np.any([scene.storage > 0 for scene in scenes], axis=0))
        self._few_stores = stores.size <= _MOST_NAMED
        named = [kind for kind in (stores, self._sources, self._sinks) if kind.size <= _MOST_NAMED]
        self._standing = np.unique(np.concatenate([*named, self._sinks[:_MOST_MARKERS]]))
        self._taken = [(point, np.full(2, 7.0)) for point in self._points[self._standing]]

        areas = np.array(nodes.area, dtype=object)
        grounds = [tuple(map(tuple, view.pixels(ring))) for rings in outlines(network).values() for ring in rings]
        self._areas = []
        for name, rings in list(outlines(network).items())[:_MOST_NAMED]:
            members, ring = nodes.is_source & (areas == name), view.pixels(np.concatenate(rings))
            words = extent([_short(name), *_longest(scene.shares.note(members) for scene in scenes)], text_size)
            corners = [*ring[np.argsort(-ring[:, 1])][:: len(ring) // 16 + 1], ring.mean(axis=0)]
            # Outside every area if there is room, where it covers none of the streets that matter.
            for shunned, point in product((grounds, []), corners):
                if side := self._free_side(point, words, shunned=shunned):
                    self._areas.append((name, members, point, side))
                    break
        self._marks = self._named_marks(scenes[0], arcs, grounds) if len(scenes) == 1 and is_street_map(network) else []
        self._named = {}
        for node in (node for kind in named for node in kind.tolist() if not nodes.area[node] or nodes.is_store[node]):
            notes = _longest(scene.node_note(node) or scene.shares.note(node) for scene in scenes)
            if side := self._free_side(self._points[node], extent([_short(nodes.id[node]), *notes], text_size), node):
                self._named[node] = side

    def _named_marks(self, scene: Scene, arcs: Lines, grounds: Sequence[Line]) -> list[tuple[Floats, str, str, str]]:
        """The first few marked streets and junctions, each once, and outside the areas where there is room."""
        marked, names = list(scene.marked_arcs[:_MOST_MARKED]), scene.network.arcs.name
        spots = arcs.take(np.array(marked, dtype=np.int64)).at(0.5)[0]
        self._taken += [(spot, np.full(2, 6.0)) for spot in spots]
        wanted = [(names[arc], spot) for arc, spot in zip(marked, spots, strict=True)]
        wanted += [(self._ids[i], self._points[i]) for i in scene.marked_nodes[:_MOST_NAMED] if i not in self._standing]
        placed: dict[str, tuple[Floats, str, str, str]] = {}
        for name, point in wanted:
            is_new = name and name not in placed and len(placed) < _MOST_MARKS_NAMED
            size = extent([_short(name)], self._text_size + 1)
            if is_new and (side := self._free_side(point, size, shunned=grounds) or self._free_side(point, size)):
                placed[name] = point, side, name, ""
        return list(placed.values())

    def _free_side(
        self, point: Floats, size: Floats, node: int | None = None, shunned: Sequence[Line] = ()
    ) -> str | None:
        others = self._points[self._standing[self._standing != node]] if node is not None else np.zeros((0, 2))
        for side, direction in _SIDES.items():
            half = size / 2
            centre = point + np.array(direction) * (half + _REACH)
            gaps = np.linalg.norm(np.maximum(np.abs(np.vstack([point, others]) - centre) - half, 0), axis=1)
            framed = (centre >= half).all() and (centre + half <= self._size).all()
            clear = all((np.abs(centre - other) >= half + reach).any() for other, reach in self._taken)
            clear = clear and not inside(centre + 0.9 * half * _CORNERS, shunned).any()
            if framed and clear and (gaps[1:] > gaps[0] + 2).all():
                self._taken.append((centre, half))
                return side
        return None

    def _markers(self, scene: Scene, chosen: Ints, marker: Trace) -> Trace:
        every = -(-chosen.size // _MOST_MARKERS) or 1
        marker = {name: value[::every] if isinstance(value, np.ndarray) else value for name, value in marker.items()}
        hover = marks.Hovers(scene.node_hover, chosen[::every])
        return trace(self._points[chosen[::every]], "markers", marker=marker, hovertext=hover)

    def beneath(self, scene: Scene) -> list[Trace]:
        """What there is too much of to draw over the roads."""
        shares, level = scene.shares, scene.fullness
        many = self._sources[: 0 if self._few_sources else None]
        dots = many[~shares.short[many] & (scene.source_sizes[many] > 0)]
        dot = {"color": palette.SOURCE, "opacity": 0.75, "line": {"width": 0}}
        dot["size"] = (max(_size(7, many.size), 3) * scene.source_sizes[dots]).round(1)
        empty = np.flatnonzero((scene.storage > 0) & (level == 0) & (not self._few_stores))
        faint = {"size": _size(9, empty.size) * self._zoom**0.5, "opacity": 0.3 if level.any() else 0.8}
        # A ring's area follows what is lacking there.
        short = np.flatnonzero(shares.short)
        widest = 28 if short.size <= _MOST_NAMED else _size(16, short.size)
        size = widest * (0.4 + 0.6 * np.sqrt(shares.lacking[short] / (shares.lacking[short].max(initial=0) or 1)))
        size = np.maximum(size, 24 * np.isin(short, self._standing)).round(1)
        ring = {"color": palette.faded(palette.SHORT, 0.25), "size": size, "opacity": 1}
        ring["line"] = {"color": palette.SHORT, "width": 2 if short.size <= 100 else 1}
        return [
            self._markers(scene, empty, _tank(faint)),
            self._markers(scene, dots, dot),
            self._markers(scene, short, ring),
        ]

    def above(self, scene: Scene) -> list[Trace]:
        level = scene.fullness
        stores = np.flatnonzero(scene.storage > 0 if self._few_stores else level > 0)[:_MOST_MARKERS]
        tank = 16 if self._few_stores else _size(11, stores.size) + 1
        inside = {"symbol": "square", "color": palette.STORAGE, "size": tank * np.sqrt(level[stores]), "opacity": 1}
        plain = {"color": palette.faded(palette.STORAGE, 0.35), "line": {"color": marks.STORE_RIM, "width": 2}}
        few = self._sources[: None if self._few_sources else 0]
        source = marks.NODE_MARKS["Source"] | {"size": 16 * scene.source_sizes[few], "line": _RIM, "opacity": 1}
        sink = marks.NODE_MARKS["Sink"] | {"size": max(_size(13, self._sinks.size), 7), "line": _RIM}
        return [
            trace(self._points[few[scene.source_sizes[few] < 1]], "markers", marker=marks.EMPTY_SOURCE | {"size": 16}),
            self._markers(scene, few, source),
            trace(self._points[stores], "markers", marker=inside | {"line": {"width": 0}}),
            self._markers(scene, stores, _tank({"size": tank} | (plain if self._few_stores else {}))),
            self._markers(scene, self._sinks, sink),
            self._names(scene),
        ]

    def _names(self, scene: Scene) -> Trace:
        shown = [(point, side, name, marks.share_line(scene, members)) for name, members, point, side in self._areas]
        shown += self._marks
        for node, side in self._named.items():
            note = literal.plotly(scene.node_note(node)) or marks.share_line(scene, node)
            shown.append((self._points[node], side, self._ids[node], note))
        texts = [f"<b>{literal.plotly(_short(name))}</b>{'<br>' * bool(note)}{note}" for *_, name, note in shown]
        return trace(
            np.array([point for point, *_ in shown]),
            "markers+text",
            text=texts,
            textposition=[side for _, side, *_ in shown],
            textfont={"size": self._text_size, "shadow": "auto"},
            marker={"size": 1.5 * _REACH, "opacity": 0},
        )


def _tank(style: Trace) -> Trace:
    return {"symbol": "square", "color": "rgba(0, 0, 0, 0)", "line": {"color": marks.STORE_RIM, "width": 1}} | style


def _short(name: str) -> str:
    return literal.shortened(name, 26)


def _longest(notes: Iterable[str]) -> list[str]:
    """As a list of no line or one."""
    return list(filter(None, [max(notes, key=len)]))
