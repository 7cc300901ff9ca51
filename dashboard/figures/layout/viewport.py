"""Which part of the plane a drawing opens on, and at what scale."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.figures.layout.positions import positions
from dashboard.figures.layout.projected_shapes import courses, outline_points
from dashboard.figures.network.scene import Scene
from solver import Network
from solver.arrays import Floats

_FEW_STORES = 30
_CLOSEST = 1 / 40  # of the whole network: a closer view would leave the reader lost


class View(NamedTuple):
    """Pixels count from the bottom left corner, which shows the point `corner`. Proportions are always true."""

    corner: Floats
    zoom: float  # pixels to a unit of the plane

    @classmethod
    def fitting(cls, points: Floats, width: float, height: float, margin: tuple[float, float]) -> "View":
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))
        size = np.array([width, height])
        room = np.maximum(size - 2 * np.array(margin), 1)
        zoom = 1 / (float(((high - low) / room).max()) or 1)
        return cls((low + high) / 2 - size / 2 / zoom, zoom)

    def pixels(self, points: Floats) -> Floats:
        return (points - self.corner) * self.zoom

    def plane(self, pixels: Floats) -> Floats:
        return pixels / self.zoom + self.corner


def everything(network: Network) -> Floats:
    return np.concatenate([positions(network), courses(network).points, outline_points(network)])


def what_matters(scenes: Sequence[Scene]) -> Floats:
    """The areas, the ends of the journey, the flow and the marks; or everything, while there is nothing to plan."""
    network, whole = scenes[0].network, everything(scenes[0].network)
    nodes = network.nodes
    arcs = np.any([scene.carried > 0 for scene in scenes], axis=0)
    if not arcs.any() and not network.areas:
        return whole
    places = nodes.is_source | nodes.is_sink | (nodes.is_store & (nodes.is_store.sum() <= _FEW_STORES))
    for scene in scenes:
        arcs[list(scene.marked_arcs)] = places[list(scene.marked_nodes)] = True
    streets = courses(network).take(np.flatnonzero(arcs)).points
    part = np.concatenate([positions(network)[places], streets, outline_points(network)])
    middle, least = (part.min(axis=0) + part.max(axis=0)) / 2, _CLOSEST * np.ptp(whole, axis=0).max()
    return np.vstack([part, middle - least / 2, middle + least / 2])
