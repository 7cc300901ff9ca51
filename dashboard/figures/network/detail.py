"""The drawing of a small network: arrowheads, labels, and stores as tanks."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dashboard.figures.layout.labels import LabelPlacer, extent
from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.pixel_geometry import BAR, NODE_RADIUS, PixelGeometry, cut
from dashboard.figures.network import marks
from dashboard.figures.network.marks import Trace, joined, trace
from dashboard.figures.network.scene import Scene
from dashboard.results import cached
from dashboard.style import literal, palette
from solver.arrays import Floats

_TANK = np.array([(-10, -13), (10, -13), (10, 13), (-10, 13), (-10, -13)], dtype=float)
_GAUGE = 17  # the radius of the ring that shows a share
_HALO = 19
_ON_HALO = "#33373d"  # in the dark theme, a grey arc has the halo's own brightness
_FEW_ARCS = 12  # up to here idle arcs are labelled too


def _thickness(grade: int) -> float:
    return 0.8 + 1.15 * grade if grade else 1.4


class _Name(NamedTuple):
    """One way to write a node's name, and where it went."""

    lines: list[str]
    noted: bool
    size: float
    spot: Floats


def _wordings(name: str, note: str, size: float) -> Iterator[tuple[list[str], bool, float]]:
    """From the fullest to the barest, for the first that fits: the lines, whether the note follows, and the size."""

    def wrapped(letters: int, most: int) -> list[str]:
        lines = textwrap.wrap(name, letters, max_lines=most, placeholder="…", break_long_words=len(name) > 34)
        return [literal.shortened(line, 20) for line in lines]

    small = max(0.82 * size, 9)
    for noted in (True, False)[not note :]:
        for type_size in (size, small):
            yield from ((lines, noted, type_size) for lines in (wrapped(17, 2), wrapped(10, 3)))
    yield from (([literal.shortened(name, letters)], False, small) for letters in (9, 5))


class DetailedDrawing:
    """Several scenes of one network share places, line widths and the number of traces, so they can be animated."""

    def __init__(self, scenes: Sequence[Scene], width: float, height: float, text_size: float) -> None:
        network = scenes[0].network
        self._text_size = text_size
        self._largest_flow = max(scene.carried.max(initial=0) for scene in scenes)
        plain = network.nodes.is_junction & ~network.nodes.is_store
        gauged = np.any([scene.shares.wanted > 0 for scene in scenes], axis=0)
        radii = np.where(plain, 9, np.where(gauged, _GAUGE + 2, NODE_RADIUS + 1))
        margin = min(4.8 * text_size, width / 6), min(2.6 * text_size + 22, height / 5)
        size = width, height, margin
        geometry = self._geometry = cached(
            network, ("geometry", size, radii.tobytes()), lambda: PixelGeometry(network, *size, radii)
        )
        self.view, self.nodes, self.arcs = geometry.view, geometry.nodes, Lines.of(geometry.paths)
        self.base = marks.area_traces(network, geometry.view)

        grade = np.max([marks.grades(scene, self._largest_flow) for scene in scenes], axis=0)
        placer = LabelPlacer(geometry, np.where((grade > 0) | (scenes[0].flow is None), 1.0, 0.15))
        placer.keep_off_bars(np.flatnonzero(np.any([scene.full for scene in scenes], axis=0)))
        self._names: dict[int, _Name] = {}
        for i in np.lexsort((~gauged, plain)).tolist():
            note = max((scene.node_note(i) or scene.shares.note(i) for scene in scenes), key=len)
            for lines, noted, type_size in _wordings(network.nodes.id[i], note, text_size):
                if (spot := placer.beside_node(i, extent(lines + [note] * noted, type_size))) is not None:
                    self._names[i] = _Name(lines, noted, type_size, spot)
                    break
        self._arc_spots = {}
        for arc in np.argsort(-grade, kind="stable").tolist():
            if text := max((self._label(scene, arc) for scene in scenes), key=len):
                box = extent(text.split("\n"), text_size - 1)
                thickness = _HALO - 4 if any(arc in scene.marked_arcs for scene in scenes) else _thickness(grade[arc])
                self._arc_spots[arc] = placer.beside_arc(arc, box, thickness, tolerance=2.5)

    def _label(self, scene: Scene, arc: int) -> str:
        worth_saying = scene.flow is None or scene.flow[arc] or arc in scene.arc_labels or arc in scene.marked_arcs
        return scene.arc_label(arc) if worth_saying or len(scene.capacity) <= _FEW_ARCS else ""

    def traces(self, scene: Scene) -> list[Trace]:
        geometry = self._geometry
        halo = {"color": marks.HIGHLIGHT, "width": _HALO}
        return [
            trace(joined(geometry.paths[arc] for arc in scene.marked_arcs), "lines", line=halo),
            trace(
                geometry.nodes[list(scene.marked_nodes)],
                "markers",
                marker={"color": marks.HIGHLIGHT, "size": 46 * geometry.scale},
            ),
            *self._arcs(scene),
            *self._gauges(scene),
            *self._nodes(scene),
            *self._labels(scene),
        ]

    def _arcs(self, scene: Scene) -> list[Trace]:
        grade, full = marks.grades(scene, self._largest_flow), scene.full
        backwards = np.zeros(len(grade), dtype=bool) if scene.flow is None else scene.flow < 0
        curves = [curve[::-1] if back else curve for curve, back in zip(self._geometry.curves, backwards, strict=True)]
        paths = [path[::-1] if back else path for path, back in zip(self._geometry.paths, backwards, strict=True)]
        both_ways = scene.network.arcs.two_way & (grade == 0)
        least = 9 if len(grade) > 2 * _FEW_ARCS else 1.05 * self._text_size  # a projector's type needs larger heads
        head_size = least + 1.5 * grade
        shafts = [
            cut(path, 6 * both, 0.36 * size) for path, both, size in zip(paths, both_ways, head_size, strict=True)
        ]
        dashed = np.isin(np.arange(len(grade)), scene.dashed_arcs)
        quiet = palette.JUNCTION if scene.flow is None else palette.IDLE
        colours = np.where(full, palette.FULL, np.where(grade > 0, palette.FLOW, quiet))

        def lines(chosen: np.ndarray, colour: str, width: float, dash: str = "solid") -> Trace:
            style = {"color": colour, "width": width, "dash": dash}
            return trace(joined(shafts[arc] for arc in np.flatnonzero(chosen)), "lines", line=style)

        idle, dash = (grade == 0) & ~dashed, "solid" if scene.flow is None else "dot"
        on_halo = idle & np.isin(np.arange(len(grade)), scene.marked_arcs)
        traces = [lines(idle & ~on_halo, quiet, 1.6, dash), lines(on_halo, _ON_HALO, 1.6, dash)]
        for colour, chosen in ((palette.FLOW, ~full & ~dashed), (palette.FULL, full & ~dashed)):
            traces += [lines(chosen & (grade == g), colour, _thickness(g)) for g in range(1, marks.GRADES + 1)]
        traces.append(lines(dashed, palette.STORAGE, 2.5, "7px,5px"))
        colours = np.where(dashed, palette.STORAGE, np.where(on_halo, _ON_HALO, colours))

        pointed = [*range(len(curves)), *np.flatnonzero(both_ways)]
        tips = np.array([c[-2:] for c in curves] + [curves[arc][1::-1] for arc in pointed[len(curves) :]])
        tips = tips.reshape(-1, 2, 2)
        heads = {"symbol": "arrow-wide", "size": head_size[pointed], "color": colours[pointed].tolist(), "opacity": 1}
        traces.append(
            trace(
                tips[:, 1],
                "markers",
                marker=heads | {"angle": marks.bearings(tips[:, 1] - tips[:, 0]), "line": {"width": 0}},
            )
        )

        # A bar across a full arc says what its colour says.
        barred = np.flatnonzero(full & ~dashed)
        middles = np.array([curves[arc][BAR : BAR + 2] for arc in barred]).reshape(-1, 2, 2)
        across = marks.bearings(middles[:, 1] - middles[:, 0])
        bars = {"symbol": "line-ew", "size": 7 + grade[barred], "line": {"color": palette.FULL, "width": 3}}
        traces.append(trace(middles[:, 0], "markers", marker=bars | {"angle": across, "opacity": 1}))

        spots = np.array([curve[[6, 12, 18]] for curve in curves])
        hover = marks.Hovers(scene.arc_hover, np.arange(len(curves)).repeat(3))
        for chosen, mark in ((marks.closing(scene), marks.CLOSING_MARK), (scene.closed, marks.CLOSED_MARK)):
            spots = np.array([curves[arc][12] for arc in np.flatnonzero(chosen)])
            traces.append(trace(spots, "markers", marker=mark | {"size": 13}))
        return [*traces, trace(spots, "markers", marker={"size": 16, "opacity": 0}, hovertext=hover)]

    def _gauges(self, scene: Scene) -> list[Trace]:
        """A ring round each source and sink, filled clockwise by its share. What is lacking shows, however little."""
        geometry, shares, is_source = self._geometry, scene.shares, scene.network.nodes.is_source
        parts: dict[str, list[Floats]] = {
            colour: [] for colour in (palette.SOURCE, palette.SINK, palette.IDLE, palette.SHORT)
        }

        def sweep(node: int, start: float, end: float) -> Floats:
            turn = 2 * np.pi * np.linspace(start, end, 2 + int(32 * (end - start)))
            return geometry.nodes[node] + _GAUGE * geometry.scale * np.column_stack([np.sin(turn), np.cos(turn)])

        for node in np.flatnonzero(shares.wanted).tolist():
            met = min(shares.met(node), 0.96) if shares.lacking[node] else 1
            parts[palette.SOURCE if is_source[node] else palette.SINK].append(sweep(node, 0, met))
            if met < 1:
                parts[palette.SHORT if shares.short[node] else palette.IDLE].append(sweep(node, met, 1))
        widths = {colour: (6 if colour == palette.SHORT else 2.5) * geometry.scale for colour in parts}
        return [trace(joined(parts[one]), "lines", line={"color": one, "width": widths[one]}) for one in parts]

    def _nodes(self, scene: Scene) -> list[Trace]:
        nodes, points, stores = scene.network.nodes, self._geometry.nodes, np.flatnonzero(scene.storage)
        scale, in_ring = self._geometry.scale, 1 - 0.22 * (scene.shares.wanted > 0)
        kinds = (
            ("Junction", nodes.is_junction & (scene.storage == 0), 14 * scale),
            ("Source", nodes.is_source, 25 * scale * (in_ring * scene.source_sizes)[nodes.is_source]),
            ("Sink", nodes.is_sink, 21 * scale * in_ring[nodes.is_sink]),
        )
        level = scene.fullness
        # However little a store keeps, it shows.
        tops = {i: -13 + 26 * max(level[i], 0.12) for i in stores if level[i] > 0}
        contents = [points[i] + scale * np.minimum(_TANK, (10, top)) for i, top in tops.items()]
        tanks = {"fillcolor": palette.faded(palette.STORAGE, 0.14), "line": {"color": marks.STORE_RIM, "width": 2}}
        glow = {"color": palette.faded(palette.STORAGE, 0.22), "size": 44 * scale}
        emptying = nodes.is_source & (scene.source_sizes < 1)
        solid = {"opacity": 1, "line": {"width": 0}}
        hover = marks.Hovers(scene.node_hover, np.arange(len(nodes)))
        return [
            trace(points[list(tops)], "markers", marker=glow),
            trace(points[emptying], "markers", marker=marks.EMPTY_SOURCE | {"size": 25 * scale}),
            *(
                trace(points[at], "markers", marker=marks.NODE_MARKS[kind] | {"size": size, **solid})
                for kind, at, size in kinds
            ),
            trace(joined(contents), "lines", fill="toself", fillcolor=palette.STORAGE, line={"width": 0}),
            trace(joined(points[i] + scale * _TANK for i in stores), "lines", fill="toself", **tanks),
            trace(points, "markers", marker={"size": 26, "opacity": 0}, hovertext=hover),
        ]

    def _labels(self, scene: Scene) -> list[Trace]:
        def text(texts: list[tuple[Floats | None, str, float]]) -> Trace:
            shown = [(spot, words, size) for spot, words, size in texts if spot is not None and words]
            spots, words, sizes = zip(*shown, strict=True) if shown else ((), (), ())
            return trace(np.array(spots), "text", text=list(words), textfont={"size": list(sizes), "shadow": "auto"})

        names: list[tuple[Floats | None, str, float]] = []
        for i, name in self._names.items():
            lines = [f"<b>{literal.plotly(line)}</b>" for line in name.lines]
            note = name.noted and (literal.plotly(scene.node_note(i)) or marks.share_line(scene, i))
            names.append((name.spot, "<br>".join([*lines, note] if note else lines), name.size))
        small = self._text_size - 1
        flows = [
            (spot, literal.plotly(self._label(scene, arc)).replace("\n", "<br>"), small)
            for arc, spot in self._arc_spots.items()
        ]
        return [text(flows), text(names)]
