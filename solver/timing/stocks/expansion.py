"""The time-expanded network of a run, in ticks: a copy of each vertex and link for every step.

    HUB ──supply, stock──> (vertex, step) ──link──> (vertex, step + delay)        HUB ──what goes unmet──> (sink, step)
                           (node, step) ──room──> (node, step + 1)

A *vertex* is a node, or the way into a node that has a throughput. A *link* is a lane, or such a throughput.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.scaling import HEADROOM
from solver.timing.stocks.limits import Limits
from solver.timing.timetables.steps import divisor


class Edges(NamedTuple):
    """Each leaves the vertex `tail` in `step`, and reaches `head` in the step `arrives`. -1 is the hub."""

    step: Ints
    tail: Ints
    arrives: Ints
    head: Ints
    capacity: Ints
    which: Ints  # the link or the node

    @staticmethod
    def joined(*parts: "Edges") -> "Edges":
        return Edges(*map(np.concatenate, zip(*parts, strict=True)))


class Expansion:
    """Tables have a row per step. No node is given more `stock` than all demand together, which keeps ticks fine."""

    def __init__(self, limits: Limits) -> None:
        self.limits, self.steps, nodes = limits, limits.count, limits.stock.size
        gated = np.flatnonzero(np.isfinite(limits.throughput))
        self.vertex_count, way_in = nodes + gated.size, np.arange(nodes)
        way_in[gated] = nodes + np.arange(gated.size)
        self.tail, self.head = np.append(limits.tail, way_in[gated]), np.append(way_in[limits.head], gated)
        self.delay = np.pad(limits.delay, (0, gated.size))
        self.cost = np.pad(limits.network.arcs.cost[limits.arc], (0, gated.size))
        self.open: Mask = np.pad(limits.open_lanes(), ((0, 0), (0, gated.size)), constant_values=True)

        whole = max(float(limits.needed.sum()), 1e-200)
        self.surplus = np.maximum(limits.stock - whole, 0)
        self._ceiling = whole + float((limits.stock - self.surplus).sum())
        # No basis puts more on an edge than all capacities and supplies together.
        most_ticks = min(1e14, HEADROOM / (self.open.size + 4 * limits.needed.size + 4))
        exact = divisor(limits.step, limits.network.period or 1)
        self.per_unit = exact * 10.0 ** math.floor(math.log10(most_ticks / self._ceiling / exact))
        self.capacity = self._ticks(np.append(limits.capacity, limits.throughput[gated]))
        self.needed, self._supply = self._ticks(limits.needed), self._ticks(limits.supply)
        self.stock, self.room = (self._ticks(amounts - self.surplus) for amounts in (limits.stock, limits.room))

    def _ticks(self, amounts: Floats) -> Ints:
        """Rounded down, but not by a whole tick for the error of floating point."""
        return (np.minimum(amounts, self._ceiling) * self.per_unit * (1 + 2e-15)).astype(np.int64)

    def links(self, chosen: Mask) -> Edges:
        step, link = np.nonzero(self.open & chosen)
        return Edges(step, self.tail[link], step + self.delay[link], self.head[link], self.capacity[link], link)

    def supplies(self) -> Edges:
        return _from_hub(self._supply)

    def stocks(self) -> Edges:
        return _from_hub(self.stock[None])

    def holding(self, room: Ints) -> Edges:
        step, node = np.nonzero(np.broadcast_to(room, (self.steps - 1, room.size)))
        return Edges(step, node, step + 1, node, room[node], node)

    def left_over(self) -> Edges:
        """Back to the hub after the last step, up to the opening stock."""
        node = np.flatnonzero(self.stock)
        last = np.full_like(node, self.steps - 1)
        return Edges(last, node, last, np.full_like(node, -1), self.stock[node], node)


def _from_hub(ticks: Ints) -> Edges:
    step, node = np.nonzero(ticks)
    return Edges(step, np.full_like(node, -1), step, node, ticks[step, node], node)
