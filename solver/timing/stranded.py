"""Who is left behind, and what is in their way."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.reach import hops
from solver.timing.roads import Roads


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


def find_stranded(roads: Roads, left: Floats, kept: Floats, deadline: float | None) -> tuple[Stranded, ...]:
    """`left` and `kept` are by node. Sources whose ways out meet are told together, the largest group first."""
    ids, tail, head = roads.network.nodes.id, roads.tail, roads.head
    sources = np.flatnonzero(left)
    if not sources.size:
        return ()

    def reach(edges: Mask, starts: Ints, backwards: bool = False) -> Mask:
        ends = (head[edges], tail[edges]) if backwards else (tail[edges], head[edges])
        return hops(roads.vertex_count, *ends, starts) >= 0

    def group(members: Ints, cause: str, edges: Mask) -> Stranded:
        arcs, nodes = roads.reduction.owners(np.flatnonzero(edges))
        amount = float(f"{left[members].sum():.10g}")
        return Stranded(tuple(ids[i] for i in members), amount, cause, tuple(sorted(arcs)), tuple(nodes))

    passable, exits = roads.is_link & (roads.limit > 0), roads.is_exit & (roads.limit > 0)
    lasting = passable & (roads.closes > deadline if deadline is not None else np.isinf(roads.closes))
    full = exits.copy()
    full[exits] = kept[roads.owner[exits]] >= roads.limit[exits] * (1 - 1e-8)
    groups = []
    if deadline is not None and (late := reach(lasting, tail[exits & ~full], backwards=True)[sources]).any():
        groups.append(group(sources[late], "deadline", np.zeros_like(full)))
        sources = sources[~late]

    leads_out = reach(passable, tail[exits], backwards=True)
    leads_to_room = reach(passable, tail[exits & ~full], backwards=True)
    causes = np.where(leads_to_room[sources], "closes", np.where(leads_out[sources], "full", "no route"))
    for cause in dict.fromkeys(causes.tolist()):
        ways = lasting if cause == "closes" else passable
        within = reach(ways, sources[causes == cause])
        inside = ways & within[tail]
        region = _regions(roads.vertex_count, tail[inside], head[inside])
        obstacles = full
        if cause == "closes":
            obstacles = full | (passable & ~lasting & (region[tail] != region[head]) & leads_to_room[head])
        elif cause == "no route":
            obstacles = roads.is_link & ~passable & (region[tail] != region[head]) | roads.is_exit
        regions = defaultdict(list)
        for source in sources[causes == cause].tolist():
            regions[region[source]].append(source)
        if cause == "closes" and len(regions) > 1:  # a flooded district is hundreds of junctions, each cut off alone
            region = _regions(
                roads.vertex_count, *(end[passable & within[tail] & within[head]] for end in (tail, head))
            )
            regions = defaultdict(list)
            for source in sources[causes == cause].tolist():
                regions[region[source]].append(source)
        groups += [
            group(np.array(members), cause, obstacles & (region[tail] == label)) for label, members in regions.items()
        ]
    return tuple(sorted(groups, key=lambda stranded: -stranded.amount))


def _regions(vertex_count: int, tail: Ints, head: Ints) -> Ints:
    """A label for each vertex, the same where edges join them in either direction."""
    label = np.arange(vertex_count)
    while (label[tail] != label[head]).any():
        lower = np.minimum(label[tail], label[head])
        np.minimum.at(label, np.concatenate([label[tail], label[head]]), np.tile(lower, 2))
        while (label[label] != label).any():
            label = label[label]
    return label
