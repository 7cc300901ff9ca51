"""Chains on their clocks: at which steps each can be entered, and how many steps it takes."""

from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.reduction import Part
from solver.timing.timetables.chains import Chain
from solver.timing.timetables.clocks import set_clocks
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.shortest_paths import earliest_times

HAIR = 1e-9  # of a step: what floating point adds to a whole number of steps


def steps_up(minutes: Floats, step: float) -> Floats:
    return np.ceil(minutes / step - HAIR)


def steps_down(minutes: Floats, step: float) -> Floats:
    return np.floor(minutes / step + HAIR)


class Grid:
    """Step k enters a chain from `opens + k × step`, and leaves it `delay` steps later.

    `takes` is the chain's minutes, rounded up as far as that needs. `supply` and `exit` are edges of `roads`, or -1.
    """

    def __init__(self, roads: Roads, chains: list[Chain], queues: Mask, step: float, exact: bool) -> None:
        self.roads, self.chains, self.queue_places, self.step, self.exact = roads, chains, queues, step, exact
        rows = [(c.tail, c.head, c.edges[0], c.edges[-1]) for c in chains]
        self.tail, self.head, first, last = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        self.rate, self.minutes, self.last_entry = np.array([chain[3:6] for chain in chains]).reshape(-1, 3).T
        self.supply: Ints = np.where(self.tail == roads.source, first, -1)
        self.exit: Ints = np.where(self.head == roads.sink, last, -1)
        departs, arrives = self.supply >= 0, self.exit >= 0
        ready = np.where(departs, roads.minutes[first], 0)

        self.clock = clock = np.zeros(roads.vertex_count) if exact else set_clocks(roads, chains, step)
        self.opens = np.where(departs, np.where(arrives, ready, clock[self.head] - self.minutes), clock[self.tail])
        lag = self.opens + self.minutes - clock[self.head]
        self.delay = np.where(arrives, 0, steps_up(lag, step)).clip(max=1e15).astype(np.int64)
        self.takes = self.minutes + np.where(arrives, 0, np.maximum(self.delay * step - lag, 0))

        every, vertices = np.ones(len(chains), dtype=bool), np.arange(roads.vertex_count)
        start, end = (np.where(vertices == vertex, 0, np.inf) for vertex in (roads.source, roads.sink))
        self.earliest, _ = earliest_times(self.tail, self.head, ready + self.takes, every, start)
        self.to_exit, _ = earliest_times(self.head, self.tail, self.takes, every, end)
        self.first_entry: Floats = ready + self.earliest[self.tail]
        self.queues: Ints = np.flatnonzero(queues & np.isfinite(self.earliest + self.to_exit))

    @cached_property
    def crossings(self) -> list[tuple[list[int], list[int], list[float], float]]:
        """For each chain: the nodes that it leads to, its arcs, their minutes, and what rounding adds at its end."""
        roads, arcs = self.roads, self.roads.network.arcs
        arc = np.where(roads.is_arc, roads.owner, -1).tolist()
        node = np.zeros(roads.tail.size, dtype=np.int64)
        for part, ends in ((Part.ARC, arcs.head), (Part.REVERSE, arcs.tail)):
            node[roads.reduction.edges[part]] = ends[roads.owner[roads.reduction.edges[part]]]
        columns: list[list] = [node.tolist(), arc, roads.minutes.tolist()]
        rounding = np.where(self.takes - self.minutes > HAIR * self.step, self.takes - self.minutes, 0).tolist()
        crossings = []
        for chain, added in zip(self.chains, rounding, strict=True):
            nodes, crossed, minutes = ([column[e] for e in chain.edges if arc[e] >= 0] for column in columns)
            crossings.append((nodes, crossed, minutes, added))
        return crossings

    @property
    def last_closure(self) -> float:
        """By when everything has left the chains that close."""
        return float(np.max(self.last_entry + self.takes, where=np.isfinite(self.last_entry), initial=0))

    def windows(self, horizon: float, to_exit: Floats) -> tuple[Floats, Floats]:
        """The first step and the number of steps of each chain, and then of each queue."""
        opens = np.concatenate([self.opens, self.clock[self.queues]])
        soonest = np.concatenate([self.first_entry, self.earliest[self.queues]])
        latest = np.minimum(self.last_entry, horizon - self.takes - to_exit[self.head])
        latest = np.concatenate([latest, horizon - self.step - to_exit[self.queues]])
        first = steps_up(np.minimum(soonest, 2 * horizon) - opens, self.step)
        return first, np.maximum(steps_down(latest - opens, self.step) - first, 0)

    def size(self, horizon: float) -> float:
        return float(self.windows(horizon, self.to_exit)[1].sum())
