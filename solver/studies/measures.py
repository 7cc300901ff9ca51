"""The changes that advice tries, and how each is written into a network."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from solver.arrays import Mask
from solver.improve.changes import raised
from solver.network import Network
from solver.network.bounds import values_at
from solver.network.changes import Edit, Rows, as_edit
from solver.network.distributions import ZERO, Distribution
from solver.network.editing import edited, unique
from solver.network.outages import ways_out
from solver.network.records import Record
from solver.studies.pressure import Load
from solver.studies.question import Question
from solver.studies.starting_points import lost

Kind = Literal["widen", "reverse", "protect", "store", "lose"]


def added_up(one: Distribution, other: Distribution, beta: float) -> Distribution:
    """Estimates of the same form add parameter by parameter. Any other sum is right at this confidence.

    >>> added_up(Distribution("zigzag", (1, 2, 3)), Distribution("zigzag", (2, 4, 5)), 0.7).written()
    'Z(3, 6, 8)'
    """
    if one.kind == other.kind and one.kind in ("fixed", "linear", "zigzag", "normal"):
        sums = (float(f"{a + b:.14g}") for a, b in zip(one.parameters, other.parameters, strict=True))
        return Distribution(one.kind, tuple(sums))
    return raised(one, values_at(other, beta)[0], beta)


@dataclass(frozen=True)
class Measure:
    """One kind of change, for any arcs or nodes of a network.

    A route takes one arc from each node, so to "reverse" is to give an arc the lanes of its opposite, which closes.
    To "protect" an arc keeps it from closing. Where supplies are to last, a new "store" starts full.
    """

    network: Network
    beta: float
    by: Question
    kind: Kind
    amount: float = 0.0

    @cached_property
    def opposite(self) -> dict[int, int]:
        """For each one-way arc that has one: an open one-way arc that runs back, with its name if there is a choice."""
        arcs, backs = self.network.arcs, defaultdict(list)
        one_way = np.flatnonzero(~arcs.two_way & ~arcs.capacity.always_zero & (arcs.tail != arcs.head)).tolist()
        tail, head = arcs.tail.tolist(), arcs.head.tolist()
        for i in one_way:
            backs[head[i], tail[i]].append(i)
        found = ((i, backs.get((tail[i], head[i]))) for i in one_way)
        return {i: max(back, key=lambda j: arcs.name[j] == arcs.name[i]) for i, back in found if back}

    def fits(self, load: Load) -> Mask:
        """The arcs on which it could make a difference."""
        arcs = self.network.arcs
        if self.kind == "protect":
            return np.isfinite(arcs.closes) & ~arcs.capacity.always_zero
        if self.kind == "lose":
            return load.used
        fits = load.used & ~arcs.capacity.unlimited
        if self.kind == "reverse":
            back = np.array([self.opposite.get(i, i) for i in range(len(arcs))], dtype=np.int64)
            # Of parallel arcs, the busiest gets the lanes.
            busiest = {back[i]: i for i in np.argsort(load.flow, kind="stable").tolist() if back[i] != i}
            fits &= (load.flow > load.flow[back]) & (arcs.minimum[back] == 0)
            fits &= np.isin(np.arange(len(arcs)), list(busiest.values()))
        return fits

    def rows(self, arcs: Collection[int], nodes: Collection[int]) -> tuple[Rows, Rows]:
        """For the nodes and for the arcs."""
        if self.kind == "store" and arcs:
            return self._store_on(*arcs)
        if self.kind == "lose" and nodes:
            return {}, {i: lost(self.network, i, True) for node in nodes for i in ways_out(self.network, node)}
        capacity, rows = self.network.arcs.capacity, dict[int, Record]()
        for i in arcs:
            if self.kind == "widen":
                rows[i] = {"capacity": raised(capacity[i], self.amount, self.beta).written()}
            elif self.kind == "protect":
                rows[i] = {"closes": None, "reopens": None}
            elif self.kind == "reverse":
                rows[i] = {"capacity": added_up(capacity[i], capacity[self.opposite[i]], self.beta).written()}
                rows[self.opposite[i]] = {"capacity": 0}
            else:
                for j in (i, self.opposite.get(i, i)):
                    rows[j] = lost(self.network, j, self.by == "endurance")
        return {i: self._node_row(i) for i in nodes}, rows

    def _store_on(self, i: int) -> tuple[Rows, Rows]:
        """A junction of its own at the start of the arc, so that all who take the arc pass it."""
        network, arc = self.network, self.network.arc_record(i)
        name = unique(f"Shelter at {arc['from']}", {*network.nodes.id}, Counter())
        start = network.nodes.record(int(network.arcs.tail[i]))
        node = {"id": name, "new": True, "storage": raised(ZERO, self.amount, self.beta).written()}
        node |= {axis: start[axis] for axis in "xy" if axis in start}
        link = {"new": True, "from": arc["from"], "to": name, "capacity": "unlimited"} | (
            {"two_way": True} if "two_way" in arc else {}
        )
        return {len(network.nodes): node}, {i: {"from": name}, len(network.arcs): link}

    def _node_row(self, i: int) -> Record:
        nodes = self.network.nodes
        fields = ["storage"] * bool(nodes.is_junction[i]) + ["stock"] * (self.by == "endurance")
        return {name: raised(getattr(nodes, name)[i], self.amount, self.beta).written() for name in fields}

    def made(self, arcs: Collection[int], nodes: Collection[int] = ()) -> Network:
        return edited(self.network, *self.rows(arcs, nodes))

    def edit(self, arcs: Collection[int], nodes: Collection[int] = ()) -> Edit:
        return as_edit(self.network, *self.rows(arcs, nodes))
