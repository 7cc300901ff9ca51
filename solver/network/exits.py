"""Where the roads out of the areas to clear come to safety."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.network.attaching import is_foot, is_link
from solver.network.globe import places
from solver.network.nearby import Segments
from solver.network.streets import Streets, directions, inside
from solver.reach import hops

_DEEPEST_POCKET = 500.0  # metres beyond the safe distance; roads that get further go on


class Surroundings(NamedTuple):
    """By node."""

    exits: Mask  # the first safe junction on each way out
    outside: Mask  # beyond the safe distance
    safe: Mask  # and on a road that goes on without coming back
    pockets: Mask  # the first junctions of streets outside that lead nowhere but back
    distance: Floats  # metres from the nearest outline
    area: Ints  # whose outline that is


def surroundings(network: Network) -> Surroundings:
    """A map does not say where it ends. So a road goes on if it gets far enough, or half as far as the best does."""
    nodes, arcs, at, margin = network.nodes, network.arcs, places(network), network.safe_distance or 0
    count, placed = len(nodes), ~np.isnan(nodes.x)
    distance, owner, nobody = np.full(count, np.inf), np.zeros(count, dtype=np.int64), np.zeros(count, dtype=bool)
    if not network.areas or not placed.any():
        return Surroundings(nobody, ~nobody, nobody, nobody, distance, owner)
    rings = [(i, np.array(ring)) for i, area in enumerate(network.areas) for ring in area.outline]
    corners = np.concatenate([ring for _, ring in rings])
    border = Segments(corners, np.concatenate([np.roll(ring, -1, axis=0) for _, ring in rings]))
    nearest = border.nearest(at[placed], np.ones(len(corners), dtype=bool))
    distance[placed] = border.feet(at[placed], nearest)[1]
    owner[placed] = np.concatenate([np.full(len(ring), i) for i, ring in rings])[nearest]
    within = np.logical_or.reduce([inside(at, area.outline) for area in network.areas])

    streets, outside, roads = Streets(network), ~within & (distance >= margin), ~is_link(network)
    clear = roads & outside[arcs.tail] & outside[arcs.head] & (arcs.tail != arcs.head) & ~arcs.capacity.always_zero
    tried = np.flatnonzero(clear[streets.arc])
    clear[streets.arc[tried[border.passed(streets.start[tried], streets.end[tried], margin)]]] = False
    tail, head = directions(network, clear)
    gained = np.where(hops(count, *arcs.directions, np.flatnonzero(within))[tail] >= 0, distance[head] - margin, -1)
    far = head[gained >= min(_DEEPEST_POCKET, gained.max(initial=0) / 2)]
    safe = np.isin(np.arange(count), tail[hops(count, head, tail, far)[head] >= 0])

    pairs = np.unique(np.sort([arcs.tail[roads], arcs.head[roads]], axis=0), axis=1)
    real = (np.bincount(pairs.ravel(), minlength=count) > 1) & ~is_foot(network)  # neither a dead end nor a driveway
    free = (nodes.is_junction & ~nodes.is_store) | (nodes.is_sink & np.array(list(map(bool, nodes.area))))
    fit, goes_on = safe & real & free, np.isin(np.arange(count), tail)
    tail, head = directions(network, roads)
    if margin:  # a road that would be a way out without it may have no further junction before the map ends
        long = distance[head] >= distance[tail] + _DEEPEST_POCKET
        ends = head[
            long & ~within[tail] & ~outside[tail] & real[tail] & outside[head] & free[head] & ~is_foot(network)[head]
        ]
        safe[ends] = fit[ends] = True
    tail, head = arcs.directions
    onward = ~(fit | (safe & nodes.is_sink))[tail]
    reached = hops(count, tail[onward], head[onward], np.flatnonzero(within)) >= 0
    entered = np.isin(np.arange(count), head[reached[tail] & ~outside[tail]])
    return Surroundings(
        reached & fit, outside, safe, entered & goes_on & real & ~safe & nodes.is_junction, distance, owner
    )
