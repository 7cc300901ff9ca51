"""The textbook way to a timetable, as a peer gets it: a copy of every arc for every step, with times rounded up."""

import numpy as np

from solver import Network
from solver.arrays import Ints
from solver.timing.timetables.roads import Roads

_PER_UNIT = 100  # of flow


class PlainExpansion:
    """One flow problem for a given horizon: the most delivered, then the most stored, then the earliest arrivals.

    It knows neither closures nor the search for the finish, so it is less work than a timetable.
    """

    def __init__(self, network: Network, beta: float, step: float, horizon: float) -> None:
        roads, layers = Roads(network, beta, storage=True), round(horizon / step)
        edges = np.flatnonzero(roads.limit > 0)
        edge, layer = np.repeat(edges, layers), np.tile(np.arange(layers), edges.size)
        arrives = layer + np.ceil(roads.minutes[edge] / step).astype(np.int64)
        edge, layer, arrives = (column[arrives < layers] for column in (edge, layer, arrives))

        # After the layers comes a vertex for each supply and exit, which holds its amount, and then the two ends.
        ends, timed = edges[~roads.is_link[edges]], layers * roads.vertex_count
        gathers, supplies = timed + np.arange(ends.size), roads.is_supply[ends]
        source, sink = timed + ends.size, timed + ends.size + 1
        gather = timed + np.searchsorted(ends, edge)
        tails = np.where(roads.is_supply[edge], gather, layer * roads.vertex_count + roads.tail[edge])
        heads = np.where(roads.is_exit[edge], gather, arrives * roads.vertex_count + roads.head[edge])
        self.vertex_count = sink + 1
        self.tail: Ints = np.concatenate([tails, np.where(supplies, source, gathers), [source]])
        self.head: Ints = np.concatenate([heads, np.where(supplies, gathers, sink), [sink]])

        offered, storing = min(roads.amount[ends[supplies]].sum(), roads.ceiling(horizon)), layers * (ends.size + 1)
        amounts = np.concatenate([roads.rate[edge] * step, roads.amount[ends], [offered]])
        self.capacity: Ints = np.rint(np.minimum(amounts, offered) * _PER_UNIT).astype(np.int64)
        self.cost: Ints = np.concatenate([layer * roads.is_exit[edge], storing * roads.is_store[ends], [2 * storing]])
        self.supply = np.zeros(self.vertex_count, dtype=np.int64)
        self.supply[[source, sink]] = self.capacity[-1], -self.capacity[-1]

    def moved(self, flow: Ints) -> float:
        return float(self.capacity[-1] - flow[-1]) / _PER_UNIT
