"""The paper's Algorithm 1: the two tests that put the stores in order, and the order that results."""

import numpy as np

from solver.arrays import Floats, Mask
from solver.flow.reduction import Part, Reduction
from solver.flow.rules import StorageOrder, capacities_in_and_out, distances, piles_up
from solver.network import Network

__all__ = ["balance", "distances", "store_groups"]


def balance(network: Network, beta: float) -> tuple[Floats, Floats, Mask]:
    """Each node's incoming and outgoing capacity, and whether flow can pile up there."""
    capacity = np.where(network.arcs.shut, 0, network.arcs.capacity.at(beta))
    return *capacities_in_and_out(network, capacity), piles_up(network, capacity)


def store_groups(network: Network, beta: float, rule: str) -> list[list[int]]:
    """The stores that have room at this confidence, in the order in which the solver fills them."""
    reduction = Reduction.of(network, storage=True)
    upper, edges = reduction.upper(beta), reduction.edges[Part.STORAGE]
    has_room = upper[edges] > 0
    group = StorageOrder(reduction, rule).groups(upper)[has_room]
    return [reduction.owner[edges][has_room][group == place].tolist() for place in np.unique(group)]
