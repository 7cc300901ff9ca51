"""The storage rules: each sorts junctions into groups that are filled in order."""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import NetworkError
from solver.flow.reduction import Part, Reduction
from solver.network import Network
from solver.reach import hops
from solver.readable import quoted

RULES = ("cheapest", "farthest", "priority")


def distances(network: Network) -> Ints:
    """The fewest arcs from any source to each node, whatever their capacity; -1 where there is no way."""
    return hops(len(network.nodes), *network.arcs.directions, np.flatnonzero(network.nodes.is_source))


def capacities_in_and_out(network: Network, capacity: Floats) -> tuple[Floats, Floats]:
    """Each node's incoming and outgoing capacity. A two-way arc counts as both, and a self-loop as neither."""
    arcs, count = network.arcs, len(network.nodes)
    weight, both = np.where(arcs.tail == arcs.head, 0, capacity), np.flatnonzero(arcs.two_way)
    incoming = np.bincount(arcs.head, weight, count) + np.bincount(arcs.tail[both], weight[both], count)
    outgoing = np.bincount(arcs.tail, weight, count) + np.bincount(arcs.head[both], weight[both], count)
    return incoming.astype(float), outgoing.astype(float)


def piles_up(network: Network, capacity: Floats) -> Mask:
    """The nodes that can receive more than they can pass on."""
    incoming, outgoing = capacities_in_and_out(network, capacity)
    return incoming > outgoing * (1 + 1e-9)


class StorageOrder:
    """The group, from 1 to `count`, of each storage edge of a reduction."""

    def __init__(self, reduction: Reduction, rule: str) -> None:
        if rule not in RULES:
            raise NetworkError(f"{quoted(rule)} is not a storage rule. Choose cheapest, farthest or priority.")
        self._reduction = reduction
        self._stores = reduction.owner[reduction.edges[Part.STORAGE]]
        self._by_surplus = rule == "farthest" and self._stores.size > 0
        key = np.zeros(self._stores.size)
        if self._by_surplus:
            key = -distances(reduction.network)[self._stores].astype(float)
        elif rule == "priority":
            key = np.nan_to_num(reduction.network.nodes.priority[self._stores], nan=np.inf)
        levels, rank = np.unique(key, return_inverse=True)
        self._rank, self._levels = rank + 1, levels.size
        self.count = self._levels * (2 if self._by_surplus else 1)

    def groups(self, upper: Floats) -> Ints:
        if not self._by_surplus:
            return self._rank
        network, forward = self._reduction.network, self._reduction.edges[Part.ARC]
        capacity = np.zeros(len(network.arcs))
        capacity[self._reduction.owner[forward]] = upper[forward]
        return self._rank + self._levels * ~piles_up(network, capacity)[self._stores]
