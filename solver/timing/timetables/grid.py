"""Chains on their clocks: at which steps each can be entered, and how many steps it takes."""

from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.timing.timetables.chains import Chain, Joined
from solver.timing.timetables.clocks import set_clocks
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.shortest_paths import earliest_times
from solver.timing.timetables.steps import steps_down, steps_up
from solver.timing.tolerances import ROUNDING


class Grid:
    """Its arrays have an entry per chain. The last chains are the queues: each leads to its own tail, in one step.

    Step k enters a chain from `opens + k × step`, and leaves it `delay` steps later. `takes` is the chain's minutes,
    rounded up as far as that needs. `supply` and `exit` are edges of `roads`, or -1. Only `to_exit` is by vertex.
    """

    def __init__(self, roads: Roads, joined: Joined, step: float, exact: bool) -> None:
        self.roads, self.joined, self.step, self.exact = roads, joined, step, exact
        queues = [Chain(at, at, (), np.inf, step, np.inf, 0) for at in np.flatnonzero(joined.queues).tolist()]
        self.chains = chains = joined.chains + queues
        self.is_queue: Mask = np.arange(len(chains)) >= len(joined.chains)
        self.tail, self.head = np.array([chain[:2] for chain in chains], dtype=np.int64).reshape(-1, 2).T
        self.rate, self.minutes, self.last_entry = np.array([chain[3:6] for chain in chains]).reshape(-1, 3).T
        self.supply: Ints = np.array([c.edges[0] if c.tail == roads.source else -1 for c in chains], dtype=np.int64)
        self.exit: Ints = np.array([c.edges[-1] if c.head == roads.sink else -1 for c in chains], dtype=np.int64)
        departs, arrives = self.supply >= 0, self.exit >= 0
        ready = np.where(departs, roads.minutes[self.supply], 0)

        clock = np.zeros(roads.vertex_count) if exact else set_clocks(roads, joined.chains, step)
        self.opens = np.where(departs, np.where(arrives, ready, clock[self.head] - self.minutes), clock[self.tail])
        lag = self.opens + self.minutes - clock[self.head]
        self.delay = np.where(arrives, 0, steps_up(lag, step)).clip(max=1e15).astype(np.int64)
        self.takes = self.minutes + np.where(arrives | self.is_queue, 0, np.maximum(self.delay * step - lag, 0))

        earliest, _ = earliest_times(self.tail, self.head, ready + self.takes, ~self.is_queue, roads.only(roads.source))
        self.to_exit, _ = earliest_times(self.head, self.tail, self.takes, ~self.is_queue, roads.only(roads.sink))
        self.first_entry: Floats = ready + earliest[self.tail]

    @cached_property
    def crossings(self) -> list[tuple[list[int], list[int], list[float], float]]:
        """For each chain: the nodes that it leads to, its arcs, their minutes, and what rounding adds at its end."""
        roads, is_arc = self.roads, self.roads.is_arc.tolist()
        columns: list[list] = [roads.node[roads.head].tolist(), roads.owner.tolist(), roads.minutes.tolist()]
        rounding = np.where(self.takes - self.minutes > ROUNDING * self.step, self.takes - self.minutes, 0).tolist()
        crossings = []
        for chain, added in zip(self.chains, rounding, strict=True):
            nodes, crossed, minutes = ([column[e] for e in chain.edges if is_arc[e]] for column in columns)
            crossings.append((nodes, crossed, minutes, added))
        return crossings

    @cached_property
    def supply_clock(self) -> Floats:
        """By edge of the roads: the minute from which a supply counts its steps. It suits its most used chain."""
        clock = np.zeros(self.roads.tail.size)
        for chain in sorted(np.flatnonzero(self.supply >= 0).tolist(), key=lambda chain: self.chains[chain].use):
            clock[self.supply[chain]] = self.opens[chain]
        return clock

    @property
    def last_closure(self) -> float:
        """By when everything has left the chains that close."""
        return float(np.max(self.last_entry + self.takes, where=np.isfinite(self.last_entry), initial=0))

    def windows(self, horizon: float, must_exit: bool = True) -> tuple[Floats, Floats]:
        """Each chain's first step and number of steps, if it, or an exit beyond it, must be passed by the horizon."""
        latest = np.minimum(self.last_entry, horizon - self.takes - (self.to_exit[self.head] if must_exit else 0))
        first = steps_up(np.minimum(self.first_entry, 2 * horizon) - self.opens, self.step)
        return first, np.maximum(steps_down(latest - self.opens, self.step) - first, 0)

    def size(self, horizon: float) -> float:
        return float(self.windows(horizon)[1].sum())
