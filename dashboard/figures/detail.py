"""The drawing of a small network: arrowheads, labels, and stores as tanks."""

import textwrap
from collections.abc import Sequence

import numpy as np

from dashboard.figures import marks
from dashboard.figures.labels import LabelPlacer, extent
from dashboard.figures.marks import Trace, joined, trace
from dashboard.figures.scene import Scene
from dashboard.figures.stage import BAR, Stage, trimmed
from dashboard.style import literal, palette
from solver.arrays import Floats, Ints

_TANK = np.array([(-10, -13), (10, -13), (10, 13), (-10, 13), (-10, -13)], dtype=float)
_HALO = 19
_ON_HALO = "#33373d"  # in the dark theme, a grey arc has the halo's own brightness
_FEW_ARCS = 12  # up to here idle arcs are labelled too


def _thickness(grade: int) -> float:
    return 0.8 + 1.15 * grade if grade else 1.4


def _name_lines(name: str) -> list[str]:
    return textwrap.wrap(name, 17, max_lines=2, placeholder="…") if len(name) > 17 else [name]


class DetailedDrawing:
    """Several scenes of one network share places, line widths and the number of traces, so they can be animated."""

    def __init__(self, scenes: Sequence[Scene], width: float, height: float, text_size: float) -> None:
        network = scenes[0].network
        self._text_size = text_size
        self._largest_flow = max(scene.carried.max(initial=0) for scene in scenes)
        self._names = [_name_lines(literal.shortened(name, 34)) for name in network.nodes.id]
        sizes = [
            extent([*lines, *filter(None, [max((scene.node_note(i) for scene in scenes), key=len)])], text_size)
            for i, lines in enumerate(self._names)
        ]
        widest, tallest = np.max([np.zeros(2), *sizes], axis=0)
        margin = min(max(widest / 2 + 6, 30), width / 6), min(tallest + 22, height / 5)
        self._stage = Stage(network, width, height, margin)

        grade = np.max([marks.grades(scene, self._largest_flow) for scene in scenes], axis=0)
        placer = LabelPlacer(self._stage, np.where((grade > 0) | (scenes[0].flow is None), 1.0, 0.15))
        placer.keep_off_bars(np.flatnonzero(np.any([scene.full for scene in scenes], axis=0)))
        plain = network.nodes.is_junction & ~network.nodes.is_store
        self._node_spots = {i: placer.beside_node(i, sizes[i]) for i in np.argsort(plain, kind="stable").tolist()}
        self._arc_spots = {}
        for arc in np.argsort(-grade, kind="stable").tolist():
            if text := max((self._label(scene, arc) for scene in scenes), key=len):
                size = extent([text], text_size - 1)
                thickness = _HALO - 4 if any(arc in scene.marked_arcs for scene in scenes) else _thickness(grade[arc])
                self._arc_spots[arc] = placer.beside_arc(arc, size, thickness, tolerance=2.5)

    def _label(self, scene: Scene, arc: int) -> str:
        worth_saying = scene.flow is None or scene.flow[arc] or arc in scene.arc_labels or arc in scene.marked_arcs
        return scene.arc_label(arc) if worth_saying or len(scene.capacity) <= _FEW_ARCS else ""

    def traces(self, scene: Scene) -> list[Trace]:
        stage = self._stage
        halo = {"color": marks.HIGHLIGHT, "width": _HALO}
        return [
            trace(joined(stage.curves[arc] for arc in scene.marked_arcs), "lines", line=halo),
            trace(stage.nodes[list(scene.marked_nodes)], "markers", marker={"color": marks.HIGHLIGHT, "size": 46}),
            *self._arcs(scene),
            *self._nodes(scene),
            *self._labels(scene),
        ]

    def _arcs(self, scene: Scene) -> list[Trace]:
        grade, full = marks.grades(scene, self._largest_flow), scene.full
        backwards = np.zeros(len(grade), dtype=bool) if scene.flow is None else scene.flow < 0
        curves = [curve[::-1] if back else curve for curve, back in zip(self._stage.curves, backwards, strict=True)]
        both_ways = scene.network.arcs.two_way & (grade == 0)
        least = 9 if len(grade) > 2 * _FEW_ARCS else 1.05 * self._text_size  # a projector's type needs larger heads
        head_size = least + 1.5 * grade
        shafts = [
            trimmed(curve, 6 * both, 0.36 * size, 13)
            for curve, both, size in zip(curves, both_ways, head_size, strict=True)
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
        traces.append(trace(tips[:, 1], "markers", marker=heads | {"angle": _bearing(tips), "line": {"width": 0}}))

        # A bar across a full arc says what its colour says.
        barred = np.flatnonzero(full & ~dashed)
        middles = np.array([curves[arc][BAR : BAR + 2] for arc in barred]).reshape(-1, 2, 2)
        bars = {"symbol": "line-ew", "size": 7 + grade[barred], "line": {"color": palette.FULL, "width": 3}}
        traces.append(trace(middles[:, 0], "markers", marker=bars | {"angle": _bearing(middles), "opacity": 1}))

        spots = np.array([curve[[6, 12, 18]] for curve in curves])
        hover = [text for arc in range(len(curves)) for text in [scene.arc_hover(arc)] * 3]
        return [*traces, trace(spots, "markers", marker={"size": 16, "opacity": 0}, hovertext=hover)]

    def _nodes(self, scene: Scene) -> list[Trace]:
        nodes, points, stores = scene.network.nodes, self._stage.nodes, np.flatnonzero(scene.storage)
        kinds = (
            ("Junction", nodes.is_junction & (scene.storage == 0), 14),
            ("Source", nodes.is_source, 25),
            ("Sink", nodes.is_sink, 21),
        )
        level = scene.fullness
        # However little a store keeps, it shows.
        tops = {i: -13 + 26 * max(level[i], 0.12) for i in stores if level[i] > 0}
        contents = [points[i] + np.minimum(_TANK, (10, top)) for i, top in tops.items()]
        tanks = {"fillcolor": palette.faded(palette.STORAGE, 0.14), "line": {"color": marks.STORE_RIM, "width": 2}}
        glow = {"color": palette.faded(palette.STORAGE, 0.22), "size": 44}
        hover = [scene.node_hover(i) for i in range(len(nodes))]
        return [
            trace(points[list(tops)], "markers", marker=glow),
            *(trace(points[at], "markers", marker=marks.NODE_MARKS[kind] | {"size": size}) for kind, at, size in kinds),
            trace(joined(contents), "lines", fill="toself", fillcolor=palette.STORAGE, line={"width": 0}),
            trace(joined(points[i] + _TANK for i in stores), "lines", fill="toself", **tanks),
            trace(points, "markers", marker={"size": 26, "opacity": 0}, hovertext=hover),
        ]

    def _labels(self, scene: Scene) -> list[Trace]:
        def text(texts: list[tuple[Floats | None, str]], size: float) -> Trace:
            shown = [(spot, words) for spot, words in texts if spot is not None and words]
            points = np.array([spot for spot, _ in shown])
            return trace(points, "text", text=[words for _, words in shown], textfont={"size": size, "shadow": "auto"})

        names = []
        for i, spot in self._node_spots.items():
            lines = [f"<b>{literal.plotly(line)}</b>" for line in self._names[i]]
            names.append((spot, "<br>".join(filter(None, [*lines, literal.plotly(scene.node_note(i))]))))
        flows = [(spot, literal.plotly(self._label(scene, arc))) for arc, spot in self._arc_spots.items()]
        return [text(flows, self._text_size - 1), text(names, self._text_size)]


def _bearing(steps: Floats) -> Ints:
    """Degrees clockwise from up, of each step from one point to the next."""
    return np.rint(np.degrees(np.arctan2(*(steps[:, 1] - steps[:, 0]).T))).astype(np.int64)
