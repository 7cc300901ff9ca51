"""Arcs' shapes and areas' outlines, on the same plane as the nodes' positions."""

from itertools import chain

import numpy as np

from dashboard.figures.layout.lines import Lines
from dashboard.figures.layout.positions import has_coordinates, is_map, on_plane, positions
from dashboard.results import cached
from solver import Network
from solver.arrays import Floats


def is_street_map(network: Network) -> bool:
    """Whether every point stands for a spot on the ground, so that none may be nudged to make room."""
    return is_map(network) and bool(network.areas or any(network.arcs.shape))


def courses(network: Network) -> Lines:
    """Each arc from its tail to its head. Shapes mean nothing in an automatic layout."""
    return cached(network, "courses", lambda: _courses(network))


def _courses(network: Network) -> Lines:
    arcs, nodes = network.arcs, positions(network)
    shapes = arcs.shape if has_coordinates(network) else ((),) * len(arcs)
    first = np.cumsum([0, *(len(shape) + 2 for shape in shapes)])
    points, between = np.empty((first[-1], 2)), np.ones(first[-1], dtype=bool)
    for at, ends in ((first[:-1], arcs.tail), (first[1:] - 1, arcs.head)):
        points[at], between[at] = nodes[ends], False
    points[between] = on_plane(network, np.array(list(chain.from_iterable(shapes))).reshape(-1, 2))
    return Lines(points, first)


def outlines(network: Network) -> dict[str, list[Floats]]:
    """The closed rings of each area, by its name."""
    areas = network.areas if has_coordinates(network) else ()
    return {area.name: [on_plane(network, np.array([*ring, ring[0]])) for ring in area.outline] for area in areas}


def outline_points(network: Network) -> Floats:
    return np.concatenate([np.zeros((0, 2)), *chain.from_iterable(outlines(network).values())])
