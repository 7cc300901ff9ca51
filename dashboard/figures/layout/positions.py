"""Where the nodes go: the network's own coordinates, or else a layout like a road map's, with sources on the left."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from dashboard.figures.layout.stress import stress_layouts
from dashboard.figures.layout.untangling import crossings, untangled
from dashboard.results import cached
from solver import Network
from solver.arrays import Floats, Ints
from solver.network import globe

_GAP = 150.0  # between neighbours. Whole numbers of this size are never taken for longitude and latitude.
_MOST_TO_UNTANGLE = 80  # nodes, and thrice as many links
_FEWEST_TO_HOLD = 5  # nodes: a network that has only just been begun is better laid out afresh
_MOST_STRETCH = 1.8


def has_coordinates(network: Network) -> bool:
    """Whether most nodes have a position, and not all the same one."""
    known = np.column_stack([network.nodes.x, network.nodes.y])[~np.isnan(network.nodes.x)]
    return 2 * len(known) >= len(network.nodes) > 0 and (len(known) == 1 or bool(np.ptp(known, axis=0).any()))


def is_map(network: Network) -> bool:
    return has_coordinates(network) and globe.is_geographic(network)


def on_plane(network: Network, points: Floats) -> Floats:
    """From the network's own coordinates to those that it is drawn in: Web Mercator metres for a map."""
    return globe.project(points) if is_map(network) else points


def off_plane(network: Network, points: Floats) -> Floats:
    return globe.unproject(points) if is_map(network) else points


def positions(network: Network) -> Floats:
    """An x and a y (pointing up) for every node, in true proportions. The caller must not change them."""
    return cached(network, "positions", lambda: _own(network) if has_coordinates(network) else tidy(network))


def _own(network: Network) -> Floats:
    points = on_plane(network, globe.places(network))
    missing = np.flatnonzero(np.isnan(points[:, 0]))
    if not missing.size:
        return points
    # Beside the neighbours that have a place, each in another direction.
    links = _links(network)
    ends, others = np.concatenate([links, links[:, ::-1]]).T
    placed = ~np.isnan(points[others, 0])
    ends, others = ends[placed], others[placed]
    count = np.bincount(ends, minlength=len(points))[missing, None]
    sums = np.column_stack([np.bincount(ends, axis, len(points)) for axis in points[others].T])[missing]
    gap = (np.nanmax(points, axis=0) - np.nanmin(points, axis=0)).max() / math.sqrt(len(points)) * 0.7 or _GAP
    turn = 1 + 2.4 * np.arange(missing.size)
    centres = np.where(count > 0, sums / np.maximum(count, 1), np.nanmean(points, axis=0))
    points[missing] = centres + gap / 2 * np.column_stack([np.cos(turn), np.sin(turn)])
    if _is_small(len(points), links):
        origin = points[0].copy()
        points[missing] = origin + gap * untangled((points - origin) / gap, links, missing)[missing]
    return points


def held_still(before: Network, after: Network) -> Network:
    """`after` with the positions that `before` was drawn at, if an edit would otherwise have it laid out anew."""
    unmoved = not has_coordinates(before) and _shape(before) == _shape(after)
    if unmoved or has_coordinates(after) or len(before.nodes) < _FEWEST_TO_HOLD:
        return after
    old, new = before.nodes, after.nodes
    # A name that is new, in the row of one that is gone, is that node renamed.
    renamed = {name: i for i, name in enumerate(new.id[: len(old)]) if old.id[i] not in new.index}
    origins = [old.index.get(name, renamed.get(name, -1)) for name in new.id]
    x, y = np.vstack([off_plane(before, positions(before)).round(), (np.nan, np.nan)])[origins].T.copy()
    held = replace(after, nodes=replace(new, x=x, y=y))
    return held if has_coordinates(held) and np.isnan(new.x).all() and not is_map(before) else after


def _links(network: Network) -> Ints:
    """Each pair of nodes that an arc joins, once."""
    low, high = np.sort([network.arcs.tail, network.arcs.head], axis=0).astype(np.int64)
    pairs = np.unique((low << 31 | high)[low != high])
    return np.column_stack([pairs >> 31, pairs & 2**31 - 1])


def _is_small(count: int, links: Ints) -> bool:
    return count <= _MOST_TO_UNTANGLE and len(links) <= 3 * _MOST_TO_UNTANGLE


def _shape(network: Network) -> tuple[bytes, bytes]:
    """All that a layout depends on: the links, and which side each node belongs on. No name or amount is in it."""
    nodes, arcs = network.nodes, network.arcs
    sides = nodes.is_sink.astype(np.int64) - nodes.is_source
    if not sides.any():
        sides = np.sign(np.bincount(arcs.head, minlength=len(nodes)) - np.bincount(arcs.tail, minlength=len(nodes)))
    return _links(network).tobytes(), sides.astype(np.int64).tobytes()


def tidy(network: Network) -> Floats:
    """The automatic layout. The same network always gets the same one."""
    return _laid_out(*_shape(network)).copy()


@lru_cache(16)
def _laid_out(packed_links: bytes, packed_sides: bytes) -> Floats:
    links, sides = np.frombuffer(packed_links, np.int64).reshape(-1, 2), np.frombuffer(packed_sides, np.int64)
    count = len(sides)
    if count < 2:
        return np.zeros((count, 2))
    if not _is_small(count, links):
        return _parted((_GAP * _turned(stress_layouts(count, links, 1)[0], sides)).round()) + 0.0
    layouts = [_filling(_turned(points, sides)) for points in stress_layouts(count, links, 5)]
    points = min(layouts, key=lambda points: crossings(points, links))
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    points /= np.clip(np.median(nearest), 0.3, 1)
    return (_GAP * untangled(points, links, np.arange(count))).round() + 0.0


def _turned(points: Floats, sides: Ints) -> Floats:
    """So that sources are on the left and sinks on the right, and as far as that allows, wide like a screen."""
    z = (points - points.mean(axis=0)) @ (1, 1j)
    onwards = sum(side * z[sides == side].mean() for side in (-1, 1) if (sides == side).any())
    turns = np.exp(2j * np.pi * np.arange(72) / 72) * np.exp(-1j * np.angle(onwards))
    sample = z[:: len(z) // 2000 + 1, None] * turns
    wideness = sample.real.std(axis=0) - sample.imag.std(axis=0)
    turn = turns[((onwards * turns).real + (0.25 if len(z) <= _MOST_TO_UNTANGLE else 2) * wideness).argmax()]
    x, y = (z * turn).real, (z * turn).imag
    # The first rows of a table come at the top.
    return np.column_stack([x, y if y @ np.arange(len(y)) < 0 else -y])


def _filling(points: Floats) -> Floats:
    """Stretched towards the proportions of a screen, with its crowded rows and columns opened up for labels."""
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    evenly = (1 + np.tanh(4 * (points[:, None] - points))).mean(axis=1) / 2 * size
    stretch = np.clip((2.2 if len(points) <= 20 else 1.4) * size[1] / size[0], 1 / _MOST_STRETCH, _MOST_STRETCH)
    return (0.5 * points + 0.5 * evenly) * (max(stretch, 1), max(1 / stretch, 1))


def _parted(points: Floats) -> Floats:
    """Nodes with the same neighbours land on one spot, and are wound into a spiral round it."""
    cell = np.unique((points / _GAP * 3).round() @ (1, 1j), return_inverse=True)[1]
    order = np.argsort(cell, kind="stable")
    rank = np.empty(len(points))
    rank[order] = np.arange(len(points)) - np.searchsorted(cell[order], cell[order])
    spiral = _GAP / 4 * np.sqrt(rank) * np.exp(2.4j * rank)
    return points + np.column_stack([spiral.real, spiral.imag]).round()
