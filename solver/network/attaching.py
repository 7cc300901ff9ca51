"""Places onto the network: each by a link of its own to the nearest usable road, which is cut there."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.network.editing import edited, unique, without_nodes
from solver.network.globe import metres, minutes, places
from solver.network.nearby import Nearby
from solver.network.streets import has_form, reaching

Record = dict[str, Any]
Point = tuple[float, float]

FAR = 250.0  # metres from any road
_DETOUR = 100.0  # metres that a link may be longer, to reach an ordinary street that leads both in and out
_AT_JUNCTION = 10.0  # metres along a road within which its junction is used
_LINK_SPEED = 25.0  # km/h


def attach(network: Network, records: Sequence[Record], snap: float | None = None) -> Network:
    """`records` are nodes with names that no other has. One within `snap` metres of a junction becomes it."""
    nearby, at = Nearby(network), np.array([(record["x"], record["y"]) for record in records], dtype=float)
    usable = _usable(nearby, at, np.array([record.get("role", "") for record in records]))
    shares, _ = nearby.segments.feet(at, usable)
    changes = _Changes(nearby, {record["id"] for record in records})
    taken = set() if snap is None else changes.take_junctions(records, at, snap)
    for i, record in enumerate(records):
        if i not in taken:
            changes.link(record, changes.foot(int(usable[i]), float(shares[i]), record["id"]))
    changes.cut_arcs()
    return changes.applied()


def detach(network: Network, node: int) -> Network:
    """Without a place and its link. A road that was cut for it alone is one again."""
    arcs = network.arcs
    (link,) = np.flatnonzero((arcs.tail == node) | (arcs.head == node))
    foot = int(arcs.tail[link] + arcs.head[link] - node)
    was_cut = is_foot(network)[foot] and network.nodes.record(foot).keys() == {"id", "x", "y"}
    network = without_nodes(network, [node])
    return _rejoined(network, foot - (node < foot)) if was_cut else network


def is_linked(network: Network) -> Mask:
    """The places that hang on a link."""
    nodes, arcs = network.nodes, network.arcs
    ends = np.concatenate([arcs.tail, arcs.head])
    on_link = np.bincount(ends, np.tile(arcs.capacity.unlimited, 2), len(nodes)) == 1
    return on_link & (np.bincount(ends, minlength=len(nodes)) == 1) & (nodes.is_store | ~nodes.is_junction)


def is_link(network: Network) -> Mask:
    linked = is_linked(network)
    return linked[network.arcs.tail] | linked[network.arcs.head]


def is_foot(network: Network) -> Mask:
    """The nodes at which a road was cut for a link. They are no real junctions."""
    arcs, link = network.arcs, is_link(network)
    feet = np.zeros(len(network.nodes), dtype=bool)
    feet[[i for i in {*arcs.tail[link].tolist(), *arcs.head[link].tolist()} if " at " in network.nodes.id[i]]] = True
    return feet & ~is_linked(network)


def _rejoined(network: Network, foot: int) -> Network:
    arcs, at = network.arcs, places(network)
    ins, outs = (np.flatnonzero(ends == foot).tolist() for ends in (arcs.head, arcs.tail))
    pairs = [(first, second) for first in ins for second in outs if arcs.tail[first] != arcs.head[second]]
    joined: dict[int, Record] = {}
    for first, second in pairs:
        one, other = network.arc_record(first), network.arc_record(second)
        own = {"from", "to", "time", "cost", "shape", "id"}
        if "id" in other or any(one.get(key) != other.get(key) for key in (one.keys() | other.keys()) - own):
            return network
        line = [at[arcs.tail[first]], *arcs.shape[first]], [*arcs.shape[second], at[arcs.head[second]]]
        corner = np.array([line[0][-1], at[foot], line[1][0]])
        bends = metres(corner[:2], corner[1:]).sum() > metres(corner[0], corner[2]) + 0.01
        shape = [*arcs.shape[first], *[at[foot].tolist()] * bool(bends), *arcs.shape[second]]
        sums = {name: round(one.get(name, 0) + other.get(name, 0), 5) for name in ("time", "cost")}
        joined[first] = {"to": other["to"], "shape": shape, **sums}
    if not len(pairs) == len(ins) == len(outs):
        return network
    return without_nodes(edited(network, arcs=joined), [foot])


def _usable(nearby: Nearby, at: Floats, roles: Any) -> Ints:
    """For each place, a segment: not of a motorway, a tunnel or a closed road, nor of a stub that it cannot use."""
    network, arc, segments = nearby.network, nearby.streets.arc, nearby.segments
    arcs, core, found = network.arcs, _core(nearby), np.zeros(len(at), dtype=np.int64)
    free = ~has_form(network, "motorway", "link", "tunnel") & ~arcs.capacity.always_zero & ~is_link(network)
    free = free if free[arc].any() else ~free
    inner = (free & ~has_form(network, "trunk", "bridge") & core[arcs.tail] & core[arcs.head])[arc]

    def choose(chosen: Mask, served: Mask) -> None:
        # On an island, a place stays where it is.
        roads = (free & (served | ~nearby.mainland[arcs.tail]))[arc]
        if chosen.any():
            found[chosen] = nearest = segments.nearest(at[chosen], roads if roads.any() else free[arc])
        if chosen.any() and inner.any():
            better = segments.nearest(at[chosen], inner)
            detour = segments.feet(at[chosen], better)[1] - segments.feet(at[chosen], nearest)[1]
            found[chosen] = np.where(detour <= _DETOUR, better, nearest)

    choose(roles != "source", reaching(network, core | network.nodes.is_source, backwards=True)[arcs.tail])
    ends = core | network.nodes.is_sink
    ends[arcs.tail[arc[found[roles == "sink"]]]] = True
    choose(roles == "source", reaching(network, ends)[arcs.head])
    return found


def _core(nearby: Nearby) -> Mask:
    """The nodes that can all reach each other. Where arcs mostly run one way, as pipes may, the longest piece."""
    network, main = nearby.network, np.flatnonzero(nearby.mainland)
    ways_out = np.bincount(network.arcs.directions[0], minlength=len(network.nodes))
    for hub in main[np.argsort(-ways_out[main], kind="stable")[:3]]:
        start = np.arange(len(network.nodes)) == hub
        core = reaching(network, start) & reaching(network, start, backwards=True)
        if 2 * core.sum() > len(main):
            return core
    return nearby.mainland


class _Changes:
    def __init__(self, nearby: Nearby, names: set[str]) -> None:
        self.nearby, self.network = nearby, nearby.network
        self.at = places(self.network)
        self.nodes: dict[int, Record] = {}
        self.new_nodes: list[Record] = []
        self.arcs: dict[int, Record] = {}
        self.new_arcs: list[Record] = []
        self.cuts: dict[int, dict[float, tuple[str, Point]]] = defaultdict(dict)  # by arc, then by metres along it
        self.taken = names | set(self.network.nodes.id)
        self.counts: Counter[str] = Counter()
        self.before = np.concatenate([[0], np.cumsum(nearby.steps)])  # metres before each segment
        arcs = self.network.arcs
        self.timed, self.costs_time = arcs.time.any(), arcs.time.any() and np.allclose(arcs.time, arcs.cost)

    def name(self, node: int) -> str:
        return self.nodes[node]["id"] if node in self.nodes else self.network.nodes.id[node]

    def take_junctions(self, records: Sequence[Record], at: Floats, snap: float) -> set[int]:
        """As a layer of a pipe network's own nodes does. A place that only stands near a junction gets a link."""
        nodes, arcs = self.network.nodes, self.network.arcs
        which, segments = self.nearby.segments.within(at, min(snap, _AT_JUNCTION))
        near = self.nearby.streets.arc[segments]
        which, ends = np.tile(which, 2), np.concatenate([arcs.tail[near], arcs.head[near]])
        apart, plain = metres(at[which], self.at[ends]), nodes.is_junction & ~nodes.is_store
        taken = set()
        for i in np.argsort(apart, kind="stable").tolist():
            place, node = int(which[i]), int(ends[i])
            if apart[i] <= min(snap, _AT_JUNCTION) and plain[node] and place not in taken and node not in self.nodes:
                self.nodes[node] = {key: value for key, value in records[place].items() if key not in ("x", "y")}
                taken.add(place)
        return taken

    def foot(self, segment: int, share: float, place: str) -> tuple[str, Point]:
        """The junction at which a link meets its road."""
        nearby, arcs = self.nearby, self.network.arcs
        arc = int(nearby.streets.arc[segment])
        along = self.before[segment] + share * nearby.steps[segment] - self.before[self._first_segment(arc)]
        length, ends = nearby.lengths[arc], (int(arcs.tail[arc]), int(arcs.head[arc]))
        if min(along, length - along) < _AT_JUNCTION:
            node = ends[int(along > length / 2)]
            return self.name(node), tuple(self.at[node].tolist())
        if near := [cut for other, cut in self.cuts[arc].items() if abs(other - along) < _AT_JUNCTION]:
            return near[0]
        street = arcs.name[arc].partition(" / ")[0] or "Junction"
        cut = unique(f"{street} at {place}", self.taken, self.counts), nearby.segments.point(segment, share)
        self.new_nodes.append({"id": cut[0], "x": cut[1][0], "y": cut[1][1]})
        self.cuts[arc][along] = cut
        for twin in np.flatnonzero((arcs.tail == ends[1]) & (arcs.head == ends[0])).tolist():
            if twin != arc and arcs.shape[twin][::-1] == arcs.shape[arc]:
                self.cuts[twin][length - along] = cut
        return cut

    def _first_segment(self, arc: int) -> int:
        return int(np.searchsorted(self.nearby.streets.arc, arc))

    def link(self, record: Record, foot: tuple[str, Point]) -> None:
        """It has no limit, so that only real roads are bottlenecks."""
        length = float(metres(np.array([record["x"], record["y"]]), np.array(foot[1])))
        ends = (record["id"], foot[0]) if record.get("role") == "source" else (foot[0], record["id"])
        time = minutes(length, _LINK_SPEED) if self.timed else 0
        link = {"from": ends[0], "to": ends[1], "capacity": "unlimited", "time": time, "cost": time * self.costs_time}
        self.new_arcs.append(link | {"two_way": not (record.get("role") or record.get("storage"))})
        self.new_nodes.append(record)

    def cut_arcs(self) -> None:
        """Each part has its share of the time and the cost, and the first keeps the id."""
        arcs = self.network.arcs
        for arc, cuts in self.cuts.items():
            record, first, length = self.network.arc_record(arc), self._first_segment(arc), self.nearby.lengths[arc]
            bends = self.before[first + 1 : first + 1 + len(arcs.shape[arc])] - self.before[first]
            stops = [(along, name) for along, (name, _) in sorted(cuts.items())]
            stops = [(0, self.name(int(arcs.tail[arc]))), *stops, (length, self.name(int(arcs.head[arc])))]
            parts: list[dict[str, Any]] = []
            for (start, tail), (stop, head) in pairwise(stops):
                between = (start + 0.01 < bends) & (bends < stop - 0.01)
                shape = list(compress(arcs.shape[arc], between))
                share = (stop - start) / length
                shared = {name: float(f"{record[name] * share:.6g}") for name in ("time", "cost") if name in record}
                parts.append(record | shared | {"from": tail, "to": head, "shape": shape})
            self.arcs[arc] = parts[0]
            self.new_arcs += [part | {"id": None} for part in parts[1:]]

    def applied(self) -> Network:
        nodes = self.nodes | dict(enumerate(self.new_nodes, len(self.network.nodes)))
        arcs = self.arcs | dict(enumerate(self.new_arcs, len(self.network.arcs)))
        return edited(edited(self.network, nodes), arcs=arcs)
