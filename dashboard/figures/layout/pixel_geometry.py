"""A small network's geometry in pixels: nodes fitted into a box, and arcs bent round each other and round nodes."""

from collections import defaultdict

import numpy as np

from dashboard.figures.layout.detours import detoured
from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.positions import positions
from dashboard.figures.layout.projected_shapes import courses, is_street_map
from dashboard.figures.layout.viewport import View, everything
from solver import Network
from solver.arrays import Floats

NODE_RADIUS = 13.0
_CURVE_POINTS = 25
BAR = 4  # the point of a curve at which a full arc is barred
_LANE = 17.0  # between arcs that join the same two nodes
_STREET_LANE = 8.0  # between arcs that follow the same shape


class PixelGeometry:
    """`nodes` are points. Each arc runs from rim to rim: `paths` have its every bend, and `curves` are even steps.

    A place depends on no name, flow or role, so that an edit moves nothing else. `radii` are the nodes' sizes at
    full scale; in a crowd they shrink by `scale`.
    """

    def __init__(
        self, network: Network, width: float, height: float, margin: tuple[float, float], radii: Floats | None = None
    ) -> None:
        self.width, self.height, self.two_way = width, height, network.arcs.two_way
        self.view = View.fitting(everything(network), width, height, margin)
        self.nodes, on_map = self.view.pixels(positions(network)), is_street_map(network)
        if not on_map:
            self.nodes = _spread(self.nodes, np.array([width, height]))
        self.scale = _scale(self.nodes)
        self.radii = self.scale * (np.full(len(self.nodes), NODE_RADIUS) if radii is None else radii)

        ends = list(zip(network.arcs.tail.tolist(), network.arcs.head.tolist(), strict=True))
        bundles: dict[tuple[int, int, bytes], list[int]] = defaultdict(list)
        lines = courses(network)
        for arc, (tail, head) in enumerate(ends):
            bends = self.view.pixels(lines[arc][1:-1])
            bundles[min(tail, head), max(tail, head), bends[:: 1 if tail <= head else -1].tobytes()].append(arc)
        paths: dict[int, Floats] = {}
        for (first, second, shape), arcs in bundles.items():
            # Those that run from the first node take the lanes on its right, as traffic would.
            arcs.sort(key=lambda arc: ends[arc][0] != first)
            lanes = (np.arange(len(arcs)) - (len(arcs) - 1) / 2) * min(1, 6 / len(arcs))
            if shape or (on_map and first != second):
                course = np.vstack([self.nodes[first], np.frombuffer(shape).reshape(-1, 2), self.nodes[second]])
                side_by_side = Lines.of([course] * len(arcs)).shifted(-lanes * _STREET_LANE)
                runs = [side_by_side[lane] for lane in range(len(arcs))]
            elif first == second:
                paths |= {arc: self._loop(first, lane) for lane, arc in enumerate(arcs)}
                continue
            else:
                runs = self._round_the_nodes(first, second, lanes * _LANE * self.scale)
            for arc, run in zip(arcs, runs, strict=True):
                path = cut(run, self.radii[first] + 2, self.radii[second] + 2)
                paths[arc] = path if ends[arc][0] == first else path[::-1]
        self.paths: list[Floats] = [paths[arc] for arc in range(len(ends))]
        self.curves: list[Floats] = [stepped(path, _CURVE_POINTS) for path in self.paths]

    def _round_the_nodes(self, first: int, second: int, lanes: Floats) -> list[Floats]:
        others = np.delete(np.column_stack([self.nodes, self.radii]), [first, second], axis=0)
        return detoured(self.nodes[first], self.nodes[second], lanes, others, np.array([self.width, self.height]))

    def _loop(self, node: int, lane: int) -> Floats:
        """Upwards, unless another node or the frame is in the way."""
        turn, radius = np.linspace(-0.5, np.pi + 0.5, _CURVE_POINTS), (11 + 6 * lane) * self.scale
        up = radius * np.cos(turn) + 1j * (self.radii[node] + radius * (0.5 + np.sin(turn)))
        turned = up * np.exp(0.25j * np.pi * np.arange(8))[:, None]
        loops = self.nodes[node] + np.stack([turned.real, turned.imag], axis=2)
        gaps = np.linalg.norm(loops[:, :, None] - self.nodes, axis=3).min(axis=1) - self.radii
        edge = np.minimum(loops, (self.width, self.height) - loops).min(axis=(1, 2))
        return loops[np.minimum(np.delete(gaps, node, axis=1).min(axis=1, initial=6), edge).argmax()]


def _scale(points: Floats) -> float:
    if len(points) < 2:
        return 1.0
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    return float(np.clip(np.median(nearest) / 80, 0.65, 1))


def _spread(points: Floats, size: Floats) -> Floats:
    """Push apart the nodes that would cover each other, but never out of the box."""
    gap = min(3.6 * NODE_RADIUS, 0.6 * np.sqrt(size.prod() / max(len(points), 1)))
    turn, rim = 2.4 * np.arange(len(points)), NODE_RADIUS + 10
    parting = 0.01 * np.column_stack([np.cos(turn), np.sin(turn)])  # so that twins have a way to part
    for _ in range(40):
        offset = (points + parting)[:, None] - (points + parting)
        distance = np.linalg.norm(offset, axis=2) + np.eye(len(points)) * gap
        overlap = np.maximum(gap - distance, 0)
        if overlap.max(initial=0) < 1:
            break
        push = 0.3 * (offset * (overlap / np.maximum(distance, 1e-9))[..., None]).sum(axis=1)
        points = np.clip(points + push, rim, size - rim)
    return points


def _along(path: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(np.hypot(*np.diff(path, axis=0).T))])


def length(path: Floats) -> float:
    return float(_along(path)[-1])


def stepped(path: Floats, count: int) -> Floats:
    """Evenly spaced points from end to end."""
    along = _along(path)
    return np.column_stack([np.interp(np.linspace(0, along[-1], count), along, axis) for axis in path.T])


def cut(path: Floats, start: float, end: float) -> Floats:
    """Without so many pixels at each end."""
    along = _along(path)
    squeeze = min(1.0, 0.9 * along[-1] / max(start + end, 1e-9))
    low, high = start * squeeze, along[-1] - end * squeeze
    wanted = [low, *along[(along > low) & (along < high)], high]
    return np.column_stack([np.interp(wanted, along, axis) for axis in path.T])
