"""Where the nodes go: the network's own coordinates, or else layers from left to right."""

import math
from itertools import combinations

import numpy as np

from dashboard.results import cached
from solver import Network
from solver.arrays import Floats, Ints
from solver.network import globe
from solver.reach import hops

_LAYER_GAP, _ROW_GAP = 200.0, 130.0
_MOST_TO_POLISH = 120  # arcs: counting crossings takes the square of this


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
    points = on_plane(network, np.column_stack([network.nodes.x, network.nodes.y]))
    missing = np.flatnonzero(np.isnan(points[:, 0]))
    if missing.size:
        # Beside the neighbours that have a place, each in another direction.
        ends, others = _both_ways(network)
        placed = ~np.isnan(points[others, 0])
        ends, others = ends[placed], others[placed]
        count = np.bincount(ends, minlength=len(points))[missing, None]
        sums = np.column_stack([np.bincount(ends, axis, len(points)) for axis in points[others].T])[missing]
        step = (np.nanmax(points, axis=0) - np.nanmin(points, axis=0)).max() / math.sqrt(len(points)) / 2 or _ROW_GAP
        turn = 1 + 2.4 * np.arange(missing.size)
        centres = np.where(count > 0, sums / np.maximum(count, 1), np.nanmean(points, axis=0))
        points[missing] = centres + step * np.column_stack([np.cos(turn), np.sin(turn)])
    return points


def _both_ways(network: Network) -> tuple[Ints, Ints]:
    arcs = network.arcs
    return np.concatenate([arcs.tail, arcs.head]), np.concatenate([arcs.head, arcs.tail])


def tidy(network: Network) -> Floats:
    """Sources on the left, sinks on the right, and few crossings. The same network always gets the same layout."""
    if not len(network.nodes):
        return np.zeros((0, 2))
    layer = _layers(network)
    points = np.column_stack([layer * _LAYER_GAP, _rows(network, layer) * -_ROW_GAP + 0.0])
    if len(network.arcs) <= _MOST_TO_POLISH and len(layer) <= _MOST_TO_POLISH:
        _swap_while_better(network, layer, points)
    return points


def _layers(network: Network) -> Ints:
    nodes, arcs, count = network.nodes, network.arcs, len(network.nodes)
    no_way_in = np.bincount(arcs.head, minlength=count) == 0
    starts = np.flatnonzero(nodes.is_source if nodes.is_source.any() else no_way_in)
    layer = hops(count, arcs.tail, arcs.head, starts)
    ignoring_direction = hops(count, *_both_ways(network), starts if starts.size else np.array([0]))
    layer = np.where(layer < 0, ignoring_direction, layer)
    apart = np.flatnonzero(layer < 0)
    layer[apart] = np.arange(apart.size) % max(layer.max() + 1, math.isqrt(apart.size))
    if not nodes.is_sink.all():
        layer[nodes.is_sink] = layer[~nodes.is_sink].max() + 1
    return np.unique(layer, return_inverse=True)[1]


def _rows(network: Network, layer: Ints) -> Floats:
    """The barycentre method: again and again, sort each layer by the mean row of each node's neighbours."""
    ends, others = _both_ways(network)
    sizes = np.bincount(layer)
    middles = (np.cumsum(sizes) - (sizes + 1) / 2)[layer]

    def ranked(key: Floats) -> Floats:
        return np.argsort(np.lexsort((key, layer))) - middles

    row = ranked(np.zeros(len(layer)))
    from_the_left = layer[others] < layer[ends]
    # An order spreads one layer per round, so the first rounds look to the left only.
    for pull in [from_the_left] * min(len(sizes), 60) + [layer[others] != layer[ends]] * 4:
        weight = np.bincount(ends[pull], minlength=len(layer)) + 0.1
        row = ranked((np.bincount(ends[pull], row[others[pull]], len(layer)) + 0.1 * row) / weight)
    return row


def crossings(network: Network, points: Floats) -> int:
    """The pairs of arcs that cross, when drawn straight."""
    start, end = points[network.arcs.tail], points[network.arcs.head]
    run = (end - start)[:, None]

    def side(others: Floats) -> Floats:
        offset = others[None] - start[:, None]
        return np.sign(run[..., 0] * offset[..., 1] - run[..., 1] * offset[..., 0])

    straddles = side(start) * side(end) < 0
    return int((straddles & straddles.T).sum()) // 2


def _swap_while_better(network: Network, layer: Ints, points: Floats) -> None:
    def untidiness() -> tuple[int, float]:
        runs = points[network.arcs.tail] - points[network.arcs.head]
        return crossings(network, points), round(float(np.hypot(*runs.T).sum()))

    best = untidiness()
    pairs = [[a, b] for a, b in combinations(range(len(layer)), 2) if layer[a] == layer[b]][:150]
    for _ in range(3):
        before = best
        for pair in pairs:
            points[pair] = points[pair[::-1]]
            if (score := untidiness()) < best:
                best = score
            else:
                points[pair] = points[pair[::-1]]
        if best == before:
            break
