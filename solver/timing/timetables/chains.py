"""Joins edges into chains, so that only the vertices where flows compete are copied for each step."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.timing.timetables.roads import Roads


class Chain(NamedTuple):
    """Edges in a row. It must be entered by `last_entry`. A chain that begins with a supply takes no time for it."""

    tail: int
    head: int
    edges: tuple[int, ...]
    rate: float
    minutes: float
    last_entry: float
    use: float

    def then(self, other: "Chain") -> "Chain":
        return Chain(
            self.tail,
            other.head,
            self.edges + other.edges,
            min(self.rate, other.rate),
            self.minutes + other.minutes,
            min(self.last_entry, other.last_entry - self.minutes),
            min(self.use, other.use),
        )


class Joined(NamedTuple):
    chains: list[Chain]
    queues: Mask  # the vertices at which flow may wait


def _queue_places(roads: Roads, kept: Mask, everywhere: bool) -> Mask:
    """Where flow may queue: at the end of any arc, or only where it has just escaped a closure."""
    places = np.zeros(roads.vertex_count, dtype=bool)
    latest = np.full(roads.vertex_count, -np.inf)
    np.maximum.at(latest, roads.tail[kept & roads.is_link], roads.closes[kept & roads.is_link])
    if (kept & roads.closing).any():
        places[roads.head[kept & roads.is_arc & (everywhere | (roads.closes < latest[roads.head]))]] = True
    return places


def join(roads: Roads, kept: Mask, use: Floats | None = None) -> Joined:
    """Leave out each vertex that has one way in, or one way out, which can hold up nothing that the rest lets by.

    An exact grid sets no clocks by each edge's `use`, so it gives none. It gets a queue at the end of every arc.
    """
    queues = _queue_places(roads, kept, everywhere=use is None)
    use = np.zeros(kept.size) if use is None else use
    minutes = np.where(roads.is_supply, 0, roads.minutes)
    edges = np.flatnonzero(kept)
    columns = (roads.tail, roads.head, roads.rate, minutes, roads.closes - minutes, use)
    into: dict[int, dict[int, Chain]] = defaultdict(dict)
    out_of: dict[int, dict[int, Chain]] = defaultdict(dict)
    for edge, tail, head, *rest in zip(edges.tolist(), *(column[edges].tolist() for column in columns), strict=True):
        into[head][edge] = out_of[tail][edge] = Chain(tail, head, (edge,), *rest)

    fixed = {roads.source, roads.sink, *np.flatnonzero(queues).tolist()}
    waiting, key = sorted({*into, *out_of}), kept.size
    while waiting:
        vertex = waiting.pop()
        if vertex in fixed or (joined := _through(list(into[vertex].values()), list(out_of[vertex].values()))) is None:
            continue
        fixed.add(vertex)
        for old, chain in (into.pop(vertex) | out_of.pop(vertex)).items():
            other = chain.tail if chain.head == vertex else chain.head
            del (out_of if chain.head == vertex else into)[other][old]
            waiting.append(other)
        for chain in joined:
            into[chain.head][key] = out_of[chain.tail][key] = chain
            key += 1
    return Joined([chain for chains in out_of.values() for chain in chains.values()], queues)


def _through(ins: list[Chain], outs: list[Chain]) -> list[Chain] | None:
    """The chains that replace a vertex, if they allow the same flows and are fewer."""
    if len(ins) * len(outs) > 2 * (len(ins) + len(outs)):
        return None
    pairs = [(one, other) for one in ins for other in outs if one.tail != other.head]  # no trip turns back
    if len(pairs) > len(ins) + len(outs):
        return None
    shared: dict[int, float] = defaultdict(float)
    for one, other in pairs:
        for chain in (one, other):
            shared[id(chain)] += min(one.rate, other.rate)
    if any(shared[id(chain)] > chain.rate for chain in ins + outs if chain.rate < math.inf):
        return None
    return [one.then(other) for one, other in pairs]
