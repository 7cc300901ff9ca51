"""Who is left behind, and what is in their way."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.reach import hops
from solver.timing.flows import Flows
from solver.timing.roads import Roads
from solver.timing.tallies import figure, sums
from solver.timing.trips import Legs


class Stranded(NamedTuple):
    """Sources that keep `amount` for one `cause`.

    "deadline": they could still get out later. "closes": `arcs` close too soon, and `nodes` are the full sinks and
    stores within reach. "full": all those `nodes` are full. "no route": `arcs` and `nodes`, if any, let nothing by.
    """

    sources: tuple[str, ...]
    amount: float
    cause: str
    arcs: tuple[int, ...]
    nodes: tuple[str, ...]


def find_stranded(roads: Roads, legs: Legs, left: Floats, deadline: float | None) -> tuple[Stranded, ...]:
    """`left` is by node. The largest group comes first. A source may be short of time, and of room as well."""
    room = np.where(roads.is_exit, roads.limit, 0)
    room[roads.is_exit] -= sums(legs.destination, legs.amount, left.size)[roads.owner[roads.is_exit]]
    groups = []
    if deadline is not None:
        later = _later_flow(roads, legs, left, np.maximum(room, 0), deadline)
        late = sums(roads.owner[roads.is_supply], later[roads.is_supply], left.size)
        never = np.where(left - late > 1e-7 * left.sum(), left - late, 0)
        if (sources := np.flatnonzero(left - never > 1e-7 * left)).size:
            groups.append(_group(roads, sources, left - never, "deadline", np.zeros_like(roads.is_link)))
        left, room = never, room - later
    has_room = roads.is_exit & (room > 1e-7 * (legs.amount.sum() + left.sum()))
    groups += _cut_off(roads, left, has_room)
    return tuple(sorted(groups, key=lambda stranded: -stranded.amount))


def _later_flow(roads: Roads, legs: Legs, left: Floats, room: Floats, deadline: float) -> Floats:
    """By edge, the most that more time would add. Whoever has a place may go elsewhere, and leave it to another."""
    # Whatever entered an arc before this could have arrived by the deadline, so the timetable has counted it.
    entry = np.maximum(roads.earliest[roads.tail], deadline - roads.minutes - roads.to_exit[roads.head])
    capacity = np.where(roads.is_link & roads.useful, np.inf, room)
    closing = roads.closing
    window = (roads.closes[closing] - roads.minutes[closing] - entry[closing]).clip(min=0)
    capacity[closing] = np.multiply(roads.rate[closing], window, out=np.zeros_like(window), where=window > 0)
    capacity[roads.is_supply] = left[roads.owner[roads.is_supply]]
    tails, heads = np.concatenate([roads.tail, legs.destination]), np.concatenate([roads.head, legs.source])
    flows = Flows(tails, heads, roads.source, roads.sink, float(left.sum()))
    flows.price(np.zeros(tails.size, dtype=np.int64), 1)
    flows.solve(np.concatenate([capacity, legs.amount]))
    return flows.flow[: roads.tail.size]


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
        # Closed arcs join a region too: a flooded district is hundreds of junctions, each cut off alone.
        inside = passable & within[tail] & within[head]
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
