"""What a drawing of the network shows, apart from how it is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from dashboard.figures.layout.positions import has_coordinates, off_plane, positions
from dashboard.style import literal
from solver import Network, Plan
from solver.arrays import Floats, Mask
from solver.network import build_network
from solver.reach import hops
from solver.readable import number
from solver.words.language.durations import from_until
from solver.words.language.terms import terms_of


@dataclass(frozen=True, eq=False)
class Shares:
    """How much of its supply each source moves, and how much of its demand each sink gets. By node."""

    network: Network
    wanted: Floats  # its supply or demand, or 0 where it has no share to show
    lacking: Floats
    short: Mask  # where what is lacking is bad news: a reservoir that is not emptied is none

    @classmethod
    def of(cls, network: Network, flow: Floats | None, limits: Floats | None, moved: Floats | None = None) -> "Shares":
        """`moved` is what each node gave or got, where the flow does not tell."""
        nodes, arcs, terms = network.nodes, network.arcs, terms_of(network)
        wanted = served = np.zeros(len(nodes))
        if flow is not None and limits is not None:
            wanted = np.where(np.isfinite(limits), limits, 0)
            served = np.abs(np.bincount(arcs.tail, flow, len(nodes)) - np.bincount(arcs.head, flow, len(nodes)))
        served = served if moved is None else moved
        lacking = np.where(served < wanted * (1 - 1e-9), wanted - served, 0)
        told_first = nodes.is_source if terms.headline == "left" else nodes.is_sink
        return cls(network, wanted, lacking, (lacking > 0) & (told_first | (not network.purpose)))

    def met(self, node: int) -> float:
        """From 0 to 1."""
        return 1 - self.lacking[node] / self.wanted[node]

    def note(self, nodes: int | Mask) -> str:
        """For one node, or for several sources together."""
        terms, wanted, lacking = terms_of(self.network), self.wanted[nodes].sum(), self.lacking[nodes].sum()
        if not wanted:
            return ""
        from_source = self.network.nodes.is_source[nodes].any()
        if self.short[nodes].any():
            return f"{number(lacking)} of {number(wanted)} {(terms.left if from_source else terms.unmet).lower()}"
        met = f"{number(wanted - lacking)} of {number(wanted)}"
        return f"{met} {terms.moved.lower()}" if from_source else f"takes {met}"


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
    closed_arcs: Sequence[int] = ()  # struck out
    wanted: Floats | None = None  # each source's supply and each sink's demand, of which the flow's share is shown
    remaining: Floats | None = None  # in a film, the part of each source's supply that has not left yet
    moved: Floats | None = None  # how much of `wanted` each node gave or got, where the flow does not tell

    @classmethod
    def of_network(cls, network: Network, beta: float) -> "Scene":
        return cls(network, network.arcs.capacity.at(beta), network.nodes.storage.at(beta))

    @classmethod
    def of_plan(cls, plan: Plan) -> "Scene":
        capacity, flow = (plan.arcs[name].to_numpy() for name in ("capacity", "flow"))
        storage, stored = (plan.nodes[name].to_numpy() for name in ("storage", "stored"))
        sources, sinks = plan.deciding("left").nodes, plan.deciding("unmet").nodes
        wanted = (sources["supply"] + sinks["demand"]).to_numpy()
        moved = (sources["supplied"] + sinks["delivered"]).to_numpy() if plan.high_sides else None
        return cls(plan.network, capacity, storage, flow, stored, wanted=wanted, moved=moved)

    def with_stock(self, beta: float) -> "Scene":
        """A junction that has stock is drawn as a store, even if it has no size."""
        stock = self.network.nodes.stock.at(beta) * (self.network.nodes.is_junction & (self.storage == 0))
        notes = {i: f"holds {number(stock[i])}" for i in np.flatnonzero(stock).tolist()}
        return replace(self, storage=self.storage + stock, node_notes={**notes, **self.node_notes})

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

    @property
    def source_sizes(self) -> Floats:
        """By node, from 0 to 1: a source shrinks as it empties."""
        return np.ones(len(self.storage)) if self.remaining is None else np.sqrt(np.clip(self.remaining, 0, 1))

    @cached_property
    def shares(self) -> Shares:
        """A node with a note of its own shows none."""
        wanted = None if self.wanted is None else self.wanted.copy()
        if wanted is not None:
            wanted[list(self.node_notes)] = 0
        return Shares.of(self.network, self.flow, wanted, self.moved)

    @cached_property
    def closed(self) -> Mask:
        """With the arcs that the network itself shuts for all of the time."""
        arcs = self.network.arcs
        shut = (arcs.closes == 0) & np.isinf(arcs.reopens) & (self.carried == 0) | arcs.capacity.always_zero
        shut[list(self.closed_arcs)] = True
        return shut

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
        room, keeps = terms_of(self.network).room, "holds" if self.network.purpose else "stores"
        if self.stored is None:
            return f"unlimited {room}" if np.isinf(limit) else f"{room} {number(limit)}"
        if np.isinf(limit):
            return f"{keeps} {number(self.stored[i])}"
        if self.stored[i] >= limit * (1 - 1e-9):
            return f"full: {number(limit)}"
        return f"{keeps} {number(self.stored[i])} of {number(limit)}"

    def arc_hover(self, i: int) -> str:
        """As Plotly's markup."""
        arcs, terms = self.network.arcs, terms_of(self.network)
        cost = f"{terms.cost} per unit: {number(arcs.cost[i])} {self.network.cost_unit}".strip()
        lines = [f"Capacity: {number(self.capacity[i])}", cost]
        if arcs.capacity[i].kind not in ("fixed", "unlimited"):
            lines[0] += f", from {literal.shortened(str(arcs.capacity[i].written()), 50)}"
        if self.flow is not None:
            lines.insert(0, f"{terms.flow}: {number(abs(self.flow[i]))}")
        if arcs.minimum[i]:
            lines.append(f"Minimum: {number(arcs.minimum[i])}")
        if self.closed[i]:
            lines.insert(0, "Closed")
        elif np.isfinite(arcs.closes[i]):
            lines.append(f"Closed {from_until(arcs.closes[i], arcs.reopens[i])}")
        return hover_text(self.network.arc_label(i), lines)

    def node_hover(self, i: int) -> str:
        nodes = self.network.nodes
        limits = [(name, getattr(nodes, name)[i]) for name in ("supply", "demand", "throughput")]
        kind = getattr(terms_of(self.network), "store" if self.storage[i] else nodes.role(i))
        lines = [kind.capitalize(), self.node_note(i).capitalize(), self.shares.note(i)]
        lines += [f"{name.capitalize()}: {bound.written()}" for name, bound in limits if bound.kind != "unlimited"]
        return hover_text(nodes.id[i], lines)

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
        for record, (x, y) in zip(records, off_plane(network, points[kept]).tolist(), strict=True):
            record.update({"x": x, "y": y} if has_coordinates(network) else {"x": None, "y": None})
        settings = {name: value for name, value in network.settings().items() if name != "areas"}
        # Flow along arcs that are left out would be missing from a share, so shares are carried over as words.
        notes = {i: self.node_notes.get(old) or self.shares.note(old) for i, old in enumerate(kept.tolist())}
        return Scene(
            build_network(records, [network.arc_record(i) for i in inside.tolist()], settings),
            self.capacity[inside],
            self.storage[kept],
            None if self.flow is None else self.flow[inside],
            None if self.stored is None else self.stored[kept],
            marked_nodes=[int(np.searchsorted(kept, node))],
            marked_name=f"Chosen {terms_of(network).node}" if network.purpose else "Chosen place",
            node_notes={i: note for i, note in notes.items() if note},
            closed_arcs=np.flatnonzero(self.closed[inside]).tolist(),
        )


def hover_text(title: str, lines: list[str]) -> str:
    shown = [literal.plotly(literal.shortened(line, 90)) for line in (title, *lines) if line]
    return "<br>".join([f"<b>{shown[0]}</b>", *shown[1:]])
