"""Who is left behind, and what is in their way."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.reach import hops
from solver.timing.result.passages import Passages
from solver.timing.result.tallies import figure, sums
from solver.timing.result.timed_result import Stranded
from solver.timing.timetables.flows import Flows
from solver.timing.timetables.roads import Roads
from solver.timing.tolerances import NEGLIGIBLE


def find_stranded(
    roads: Roads, trips: Passages, left: Floats, deadline: float | None, for_good: float
) -> tuple[Stranded, ...]:
    """`left` is by node, and `for_good` would be left without a deadline too. The largest group comes first.

    A source may be short of time, and of room as well.
    """
    arrived = np.where(roads.is_exit, sums(trips.head, trips.amount, roads.vertex_count)[roads.tail], 0)
    slack, groups = NEGLIGIBLE * (trips.amount.sum() + left.sum()), []
    if deadline is not None:
        never, arrived = _with_more_time(roads, sums(trips.tail, trips.amount, left.size), left, for_good)
        never = np.where(never > np.minimum(slack, left / 2), never, 0)
        if (sources := np.flatnonzero(left - never > NEGLIGIBLE * left)).size:
            groups.append(_group(roads, sources, left - never, "deadline", np.zeros_like(roads.is_link)))
        left = never
    groups += _cut_off(roads, left, has_room=roads.is_exit & (roads.limit - arrived > slack))
    return tuple(sorted(groups, key=lambda stranded: -stranded.amount))


def _with_more_time(roads: Roads, gone: Floats, left: Floats, for_good: float) -> tuple[Floats, Floats]:
    """What is left at each node, and the flow by edge, in a static plan over unlimited time that leaves `for_good`.

    Those who are out by the deadline come first, but may go elsewhere, and leave their place to others. Such a plan
    overrates the arcs that close, so those who depend on them come last.
    """
    edges, sources = np.flatnonzero(roads.useful), np.flatnonzero(left)
    capacity, supplies = roads.volume(math.inf, edges), roads.is_supply[edges]
    capacity[supplies] = gone[roads.owner[edges[supplies]]]
    late, dearer = roads.vertex_count, int(roads.closing.sum()) + 1  # a vertex that feeds all who leave later
    tails = np.concatenate([roads.tail[edges], np.full_like(sources, late), [roads.source]])
    heads = np.concatenate([roads.head[edges], sources, [late]])
    capacity = np.concatenate([capacity, left[sources], [max(left.sum() - for_good, 0)]])
    flows = Flows(tails, heads, roads.source, roads.sink, gone.sum() + left.sum())
    flows.solve(capacity, np.concatenate([roads.closing[edges], np.zeros_like(sources), [dearer]]), 2 * dearer)
    never, flow = left.copy(), np.zeros(roads.tail.size)
    flow[edges], later = np.split(flows.flow[:-1], [edges.size])
    never[sources] -= later
    return never, flow


def _cut_off(roads: Roads, left: Floats, has_room: Mask) -> Iterator[Stranded]:
    """Those whom no time would help. Sources whose ways out meet are told together."""
    tail, head, sources = roads.tail, roads.head, np.flatnonzero(left)
    passable, exits = roads.is_link & (roads.limit > 0), roads.is_exit & (roads.limit > 0)
    lasting, full = passable & np.isinf(roads.closes), exits & ~has_room

    def reach(edges: Mask, starts: Ints, backwards: bool = False) -> Mask:
        ends = (head[edges], tail[edges]) if backwards else (tail[edges], head[edges])
        return hops(roads.vertex_count, *ends, starts) >= 0

    leads_out, leads_to_room = (reach(passable, tail[ends], backwards=True) for ends in (exits, has_room))
    causes = np.where(leads_to_room[sources], "closes", np.where(leads_out[sources], "full", "no route"))
    for cause in dict.fromkeys(causes.tolist()):
        members = sources[causes == cause]
        within = reach(lasting if cause == "closes" else passable, members)
        leaves = ~within[head]
        if cause == "closes":
            obstacles = full | (passable & leaves & leads_to_room[head])
        else:
            obstacles = full if cause == "full" else roads.is_exit | (roads.is_link & leaves)
        # Closing arcs join a region too: a flooded district is hundreds of junctions, each cut off alone.
        inside = passable & ((within[tail] & within[head]) | ~lasting)
        region = np.where(within, _regions(roads.vertex_count, tail[inside], head[inside]), -1)
        for label in np.unique(region[members]):
            yield _group(roads, members[region[members] == label], left, cause, obstacles & (region[tail] == label))


def _group(roads: Roads, sources: Ints, left: Floats, cause: str, obstacles: Mask) -> Stranded:
    arcs, nodes = roads.reduction.owners(np.flatnonzero(obstacles))
    names = tuple(roads.network.nodes.id[i] for i in sources)
    return Stranded(names, figure(left[sources].sum()), cause, tuple(sorted(arcs)), tuple(nodes))


def _regions(vertex_count: int, tail: Ints, head: Ints) -> Ints:
    """A label for each vertex, the same where edges join them in either direction."""
    label = np.arange(vertex_count)
    while (label[tail] != label[head]).any():
        lower = np.minimum(label[tail], label[head])
        np.minimum.at(label, np.concatenate([label[tail], label[head]]), np.tile(lower, 2))
        while (label[label] != label).any():
            label = label[label]
    return label
