"""What a drawing of the network shows, apart from how it is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.figures.layout import has_coordinates, positions
from dashboard.style import literal
from solver import Network, Plan
from solver.arrays import Floats, Mask
from solver.network import build_network
from solver.reach import hops
from solver.readable import number


@dataclass(frozen=True, eq=False)
class Scene:
    """Make one with `of_plan` or `of_network`, and vary it with `dataclasses.replace`. All text is plain."""

    network: Network
    capacity: Floats
    storage: Floats  # each node's limit; a node with none is not drawn as a store
    flow: Floats | None = None  # None draws the bare network, with its capacities
    stored: Floats | None = None
    marked_arcs: Sequence[int] = ()  # highlighted, and called `marked_name` in the legend
    marked_nodes: Sequence[int] = ()
    marked_name: str = "Bottleneck"
    dashed_arcs: Sequence[int] = ()
    arc_labels: Mapping[int, str] = field(default_factory=dict)  # in place of "flow / capacity"
    node_notes: Mapping[int, str] = field(default_factory=dict)  # in place of the line under a node's name

    @classmethod
    def of_network(cls, network: Network, beta: float) -> "Scene":
        return cls(network, network.arcs.capacity.at(beta), network.nodes.storage.at(beta))

    @classmethod
    def of_plan(cls, plan: Plan) -> "Scene":
        capacity, flow = (plan.arcs[name].to_numpy() for name in ("capacity", "flow"))
        storage, stored = (plan.nodes[name].to_numpy() for name in ("storage", "stored"))
        return cls(plan.network, capacity, storage, flow, stored)

    def marking(self, arcs: Sequence[int], nodes: Sequence[str], name: str) -> "Scene":
        """With these arcs (by position) and nodes (by id) highlighted."""
        index = self.network.nodes.index
        return replace(self, marked_arcs=tuple(arcs), marked_nodes=[index[node] for node in nodes], marked_name=name)

    @property
    def carried(self) -> Floats:
        return np.zeros(len(self.capacity)) if self.flow is None else np.abs(self.flow)

    @property
    def full(self) -> Mask:
        return (self.carried > 0) & (self.carried >= self.capacity * (1 - 1e-9))

    @property
    def fullness(self) -> Floats:
        """How full each store is, from 0 to 1. One without a limit is shown half full once it keeps anything."""
        kept = np.zeros(len(self.storage)) if self.stored is None else self.stored
        share = np.divide(kept, self.storage, out=np.zeros(len(kept)), where=self.storage > 0)
        return np.where(np.isinf(self.storage) & (kept > 0), 0.5, share)

    def arc_label(self, i: int) -> str:
        if i in self.arc_labels:
            return self.arc_labels[i]
        capacity = "∞" if np.isinf(self.capacity[i]) else number(self.capacity[i])
        return capacity if self.flow is None else f"{number(abs(self.flow[i]))} / {capacity}"

    def node_note(self, i: int) -> str:
        if i in self.node_notes:
            return self.node_notes[i]
        limit = self.storage[i]
        if not limit:
            return ""
        if self.stored is None:
            return "unlimited storage" if np.isinf(limit) else f"storage {number(limit)}"
        if np.isinf(limit):
            return f"stores {number(self.stored[i])}"
        if self.stored[i] >= limit * (1 - 1e-9):
            return f"full: {number(limit)}"
        return f"stores {number(self.stored[i])} of {number(limit)}"

    def arc_hover(self, i: int) -> str:
        """As Plotly's markup."""
        arcs = self.network.arcs
        lines = [f"Capacity: {number(self.capacity[i])}", f"Cost per unit: {number(arcs.cost[i])}"]
        if arcs.capacity[i].kind not in ("fixed", "unlimited"):
            lines[0] += f", from {literal.shortened(str(arcs.capacity[i].written()), 50)}"
        if self.flow is not None:
            lines.insert(0, f"Flow: {number(abs(self.flow[i]))}")
        if arcs.minimum[i]:
            lines.append(f"Minimum: {number(arcs.minimum[i])}")
        return _hover(self.network.arc_label(i), lines)

    def node_hover(self, i: int) -> str:
        nodes = self.network.nodes
        limits = [(name, getattr(nodes, name)[i]) for name in ("supply", "demand", "throughput")]
        lines = ["Store" if self.storage[i] else nodes.role(i).capitalize(), self.node_note(i).capitalize()]
        lines += [f"{name.capitalize()}: {bound.written()}" for name, bound in limits if bound.kind != "unlimited"]
        return _hover(nodes.id[i], lines)

    def around(self, node: int, most_nodes: int = 16, most_arcs: int = 90) -> "Scene":
        """The part nearest to one node, small enough to draw with labels. That node is marked."""
        network, arcs, points = self.network, self.network.arcs, positions(self.network)
        ends = np.concatenate([arcs.tail, arcs.head]), np.concatenate([arcs.head, arcs.tail])
        steps = hops(len(points), *ends, np.array([node]))
        nearest = np.lexsort((np.hypot(*(points - points[node]).T), steps))
        kept = np.sort(nearest[steps[nearest] >= 0][:most_nodes])
        inside = np.flatnonzero(np.isin(arcs.tail, kept) & np.isin(arcs.head, kept))
        inside = np.sort(inside[np.argsort(-self.carried[inside], kind="stable")][:most_arcs])
        records = [network.nodes.record(i) for i in kept]
        if not has_coordinates(network):
            records = [record | {"x": None, "y": None} for record in records]
        return Scene(
            build_network(records, [network.arc_record(i) for i in inside.tolist()]),
            self.capacity[inside],
            self.storage[kept],
            None if self.flow is None else self.flow[inside],
            None if self.stored is None else self.stored[kept],
            marked_nodes=[int(np.searchsorted(kept, node))],
            marked_name="Chosen place",
        )


def _hover(title: str, lines: list[str]) -> str:
    shown = [literal.plotly(literal.shortened(line, 90)) for line in (title, *lines) if line]
    return "<br>".join([f"<b>{shown[0]}</b>", *shown[1:]])
