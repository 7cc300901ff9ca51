"""What a network can give, carry, hold and needs in each step. Whatever changes within a step counts at its worst."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.network.kinds import Pattern
from solver.timing.stocks.patterns import extreme_factors, weighted_minutes
from solver.timing.timetables.shortest_paths import earliest_times
from solver.timing.timetables.steps import steps_down, steps_up
from solver.timing.tolerances import ROUNDING


def stock_and_room(network: Network, beta: float, storage: bool) -> tuple[Floats, Floats]:
    """What each node holds at the start, and the most that it can hold."""
    nodes = network.nodes
    stock, kept = nodes.stock.at(beta), storage | ~nodes.is_junction
    return stock * kept, np.where(kept, np.maximum(nodes.storage.at(beta), stock), 0)


class Limits:
    """Tables have a row per step. A *lane* is one direction of an arc: all the arcs, then the two-way ones backwards.

    `needed` is the demand at its peak rate for the whole step, and `demand` what it truly comes to.
    """

    def __init__(self, network: Network, beta: float, horizon: float, step: float, storage: bool) -> None:
        nodes, arcs, period = network.nodes, network.arcs, network.period or np.nan
        self.network, self.step, self.count = network, step, max(int(steps_up(np.array(horizon), step)), 1)
        self.edges: Floats = np.append(np.arange(self.count) * step, horizon)
        self.stock, self.room = stock_and_room(network, beta, storage)
        self.throughput = nodes.throughput.at(beta) / period * step

        whole: Floats = np.arange(self.count + 1, dtype=float) * step
        supply = np.where(nodes.is_source, nodes.supply.at(beta), 0) / period * step
        factor = self._by_node(partial(extreme_factors, pick=np.minimum, edges=whole), 1)
        factor *= np.arange(self.count)[:, None] >= steps_up(nodes.ready, step)
        self.supply: Floats = np.multiply(supply, factor, out=factor, where=factor > 0)
        rate = np.where(nodes.is_sink, nodes.demand.at(1 - beta), 0) / period
        self.needed = rate * step * self._by_node(partial(extreme_factors, pick=np.maximum, edges=self.edges), 1)
        self.demand = rate * self._by_node(partial(weighted_minutes, edges=self.edges), np.diff(self.edges)[:, None])

        self.arc: Ints = np.append(np.arange(len(arcs)), np.flatnonzero(arcs.two_way))
        self.tail, self.head = arcs.directions
        self.capacity = (arcs.capacity.at(beta) / period * step)[self.arc]
        self.clock = self._clocks()
        delay = steps_up(self.clock[self.tail] + arcs.time[self.arc] - self.clock[self.head], step)
        self.delay: Ints = np.clip(delay, 0, self.count).astype(np.int64)

    def _by_node(self, of_pattern: Callable[[Pattern], Floats], steady: Floats | float) -> Floats:
        names = np.array(self.network.nodes.pattern, dtype=object)
        table = np.ones((self.count, names.size)) * steady
        for pattern in self.network.patterns:
            if (users := names == pattern.name).any():
                table[:, users] = of_pattern(pattern)[:, None]
        return table

    def _clocks(self) -> Floats:
        """The minutes by which each node's steps start late, so that a chain of short arcs is rounded up only once.

        Only a node that neither gives, holds nor needs anything may have steps of its own.
        """
        nodes, time = self.network.nodes, self.network.arcs.time[self.arc]
        if not time.any():
            return np.zeros(len(nodes))
        fixed = ~nodes.is_junction | (self.room > 0)
        start = np.where(fixed, 0, np.inf)
        earliest, _ = earliest_times(self.tail, self.head, time, self.capacity > 0, start)
        earliest[np.isinf(earliest)] = 0
        late = earliest - steps_down(earliest, self.step) * self.step
        return np.where(late > ROUNDING * self.step, late, 0)

    def open_lanes(self) -> Mask:
        """Whether a lane can be entered all through a step, by what then arrives in time to be of use."""
        arcs, steps = self.network.arcs, np.arange(self.count)[:, None]
        # The wait that rounding adds is spent on the arc, so it must be over when the arc closes.
        before = steps + self.delay + 1 <= steps_down(arcs.closes[self.arc] - self.clock[self.head], self.step)
        after = steps >= steps_up(arcs.reopens[self.arc] - self.clock[self.tail], self.step)
        usable = (self.capacity > 0) & (self.tail != self.head)
        return (before | after) & usable & (steps + self.delay < self.count)
