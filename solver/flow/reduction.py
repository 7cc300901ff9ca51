"""The network as one minimum-cost flow problem between a super source and a super sink."""

from enum import IntEnum

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import NetworkError
from solver.network import Network
from solver.phrase import Phrase
from solver.reach import hops, search


class Part(IntEnum):
    """What an edge of the reduction stands for. Its owner is an arc for the first two, and otherwise a node."""

    ARC = 0
    REVERSE = 1  # a two-way arc, backwards
    SUPPLY = 2
    DEMAND = 3
    STORAGE = 4
    THROUGHPUT = 5
    BYPASS = 6  # carries what cannot be moved, at a price above everything else

    @property
    def field(self) -> str:
        """The network's field that bounds such an edge."""
        return "capacity" if self <= Part.REVERSE else self.name.lower()

    @property
    def term(self) -> str:
        """That field in a message."""
        return Phrase("{storage}") if self == Part.STORAGE else self.field


def to_be_served(network: Network) -> Part | None:
    """An evacuation must move its supplies, and water or goods must meet their demands. Other networks do not say."""
    return {"evacuation": Part.SUPPLY, "water": Part.DEMAND, "supplies": Part.DEMAND}.get(network.purpose)


class Reduction:
    """The structure, which no confidence changes. Its "edges" are sorted by their ends, as the engine needs them.

    Vertices are the network's nodes, then one entrance for each node with a throughput, then `source` and `sink`.
    `stores` are the junctions that get a storage edge: none for conservative flow. `turnable` arcs may run
    backwards, as two-way arcs do. With `high_side`, what is `to_be_served` counts as Φ⁻¹(β).
    """

    def __init__(self, network: Network, stores: Mask, turnable: Mask | None = None, high_side: bool = False) -> None:
        nodes, arcs = network.nodes, network.arcs
        for role, present in ((Phrase("{source}"), nodes.is_source), (Phrase("{sink}"), nodes.is_sink)):
            if not present.any():
                raise NetworkError(Phrase('The network has no {0} yet. Give at least one {node} the role "{0}".', role))
        self.network = network
        limited = np.flatnonzero(~nodes.throughput.unlimited)
        entrance = np.arange(len(nodes))
        entrance[limited] = len(nodes) + np.arange(limited.size)
        self.source = len(nodes) + limited.size
        self.sink = self.source + 1
        self.vertex_count = self.sink + 1

        forward = np.flatnonzero((arcs.tail != arcs.head) & ~arcs.shut)
        backward = forward[(arcs.two_way if turnable is None else arcs.two_way | turnable)[forward]]
        sources, sinks, kept = map(np.flatnonzero, (nodes.is_source, nodes.is_sink, stores))
        # Per part: owners, tails, heads, costs.
        blocks = [
            (forward, arcs.tail[forward], entrance[arcs.head[forward]], arcs.cost[forward]),
            (backward, arcs.head[backward], entrance[arcs.tail[backward]], arcs.cost[backward]),
            (sources, self.source, sources, 0.0),
            (sinks, sinks, self.sink, 0.0),
            (kept, kept, self.sink, nodes.storage_cost[kept]),
            (limited, entrance[limited], limited, 0.0),
            (np.zeros(1, dtype=np.int64), self.source, self.sink, 0.0),
        ]
        sizes = [len(block[0]) for block in blocks]
        owner, tail, head, cost = (
            np.concatenate([np.broadcast_to(value, size) for value, size in zip(column, sizes, strict=True)])
            for column in zip(*blocks, strict=True)
        )
        order = np.argsort(tail * self.vertex_count + head, kind="stable")
        self.part: Ints = np.repeat(np.arange(len(Part)), sizes)[order]
        self.owner: Ints = owner[order]
        self.tail: Ints = tail[order]
        self.head: Ints = head[order]
        self.cost: Floats = cost[order]
        self.edges = {part: np.flatnonzero(self.part == part) for part in Part}
        self.bypass = int(self.edges[Part.BYPASS][0])
        self.minimum: Floats = np.zeros(len(order))
        self.minimum[self.edges[Part.ARC]] = arcs.minimum[self.owner[self.edges[Part.ARC]]]

        self._columns = (arcs.capacity, nodes.supply, nodes.demand, nodes.storage, nodes.throughput)
        served = to_be_served(network) if high_side else None
        self._high = [part == served for part in Part if part not in (Part.REVERSE, Part.BYPASS)]
        starts = np.cumsum([0, 0, *map(len, self._columns)])
        self._slot = starts[self.part] + self.owner

    @classmethod
    def of(cls, network: Network, storage: bool, high_side: bool = False) -> "Reduction":
        return cls(network, network.nodes.is_store & bool(storage), high_side=high_side)

    def upper(self, beta: float) -> Floats:
        """Each edge's upper bound at this confidence."""
        sides = zip(self._columns, self._high, strict=True)
        return self._per_edge([column.at(1 - beta if high else beta) for column, high in sides])

    def growth(self) -> Floats:
        """Each edge's `Bounds.growth`."""
        return self._per_edge([column.growth for column in self._columns])

    @property
    def has_tails(self) -> bool:
        return any(column.has_tails for column in self._columns)

    def _per_edge(self, columns: list[Floats]) -> Floats:
        return np.concatenate([*columns, [np.inf]]).take(self._slot)

    def route_over(self, usable: Mask) -> list[int] | None:
        """The edges of a shortest route from source to sink, other than the bypass, if the usable ones make one."""
        edges = np.flatnonzero(usable & (self.part != Part.BYPASS))
        _, way_in = search(self.vertex_count, self.tail[edges], self.head[edges], np.array([self.source]))
        route, vertex = [], self.sink
        while way_in[vertex] >= 0:
            route.append(int(edges[way_in[vertex]]))
            vertex = int(self.tail[route[-1]])
        return route[::-1] or None

    def reached(self, forwards: Mask, backwards: Mask | None = None, towards_sink: bool = False) -> Mask:
        """The vertices that the source reaches (or that reach the sink) along and against the given edges."""
        real = self.part != Part.BYPASS
        along, against = forwards & real, real & (False if backwards is None else backwards)
        tails = np.concatenate([self.tail[along], self.head[against]])
        heads = np.concatenate([self.head[along], self.tail[against]])
        if towards_sink:
            return hops(self.vertex_count, heads, tails, np.array([self.sink])) >= 0
        return hops(self.vertex_count, tails, heads, np.array([self.source])) >= 0

    def leaving(self, side: Mask) -> Ints:
        """The edges, other than the bypass, that leave a set of vertices."""
        return np.flatnonzero(side[self.tail] & ~side[self.head] & (self.part != Part.BYPASS))

    def describe(self, edge: int) -> str:
        """An edge in the user's terms: an arc's label, or such as "the supply of Town"."""
        part, owner = Part(self.part[edge]), int(self.owner[edge])
        if part <= Part.REVERSE:
            return self.network.arc_label(owner)
        return Phrase("the {} of {}", part.term, self.network.nodes.id[owner])

    def owners(self, edges: Ints | list[int]) -> tuple[list[int], list[str]]:
        """The arcs (by position) and nodes (by id) behind these edges, each once."""
        on_arc, owner = self.part[edges] <= Part.REVERSE, self.owner[edges]
        ids = self.network.nodes.id
        return list(dict.fromkeys(owner[on_arc].tolist())), list(dict.fromkeys(ids[i] for i in owner[~on_arc]))
