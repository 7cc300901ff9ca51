"""Places onto the network: each by a link of its own to the nearest usable road, which is cut there."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.formats.maps.layers import Point
from solver.formats.maps.roads.flaws import distance, doubt_points
from solver.formats.maps.roads.junctions import Record
from solver.formats.tabular.doubts import Doubt
from solver.network import Network
from solver.network.editing import edited, unique
from solver.network.globe import metres, minutes, places
from solver.network.nearby import Nearby
from solver.reach import hops
from solver.readable import listing, quoted, quoted_list

FAR = 250.0  # metres from any road
_DETOUR = 100.0  # metres that a link may be longer, to reach a road that leads somewhere
_AT_JUNCTION = 10.0  # metres along a road within which its junction is used
_LINK_SPEED = 25.0  # km/h


def attach(nearby: Nearby, records: Sequence[Record], snap: float) -> tuple[Network, list[Doubt]]:
    """`records` are nodes with names that no other has. One that lies on a junction becomes that junction."""
    network = nearby.network
    at = np.array([(record["x"], record["y"]) for record in records], dtype=float)
    fenced = np.isin(network.arcs.road_form, ["motorway", "link", "tunnel"])
    usable = _usable(nearby, at, fenced)
    shares, lengths = nearby.segments.feet(at, usable)
    changes = _Changes(nearby, {record["id"] for record in records})
    taken = changes.take_junctions(records, at, snap)
    for i, record in enumerate(records):
        if i not in taken:
            changes.link(record, changes.foot(int(usable[i]), float(shares[i]), record["id"]))
    changes.cut_arcs()
    lengths[list(taken)] = 0
    stranded = ~nearby.mainland[network.arcs.tail[nearby.streets.arc[usable]]] & (lengths <= FAR)
    doubts = _far(records, at, lengths, nearby) + _stranded(records, at, stranded)
    return changes.applied(), doubts


def _usable(nearby: Nearby, at: Floats, fenced: Mask) -> Ints:
    """For each place, a segment: not of a motorway, a tunnel or a closed road, nor of a stub that leads nowhere."""
    arcs, arc, segments = nearby.network.arcs, nearby.streets.arc, nearby.segments
    free = (~fenced & ~arcs.capacity.always_zero & ~_is_link(nearby.network))[arc]
    nearest = segments.nearest(at, free if free.any() else ~free)
    core = _core(nearby)
    if not (inner := free & (core[arcs.tail] & core[arcs.head])[arc]).any():
        return nearest
    better = segments.nearest(at, inner)
    return np.where(segments.feet(at, better)[1] <= segments.feet(at, nearest)[1] + _DETOUR, better, nearest)


def _is_link(network: Network) -> Mask:
    """To a place of a network that was read before."""
    nodes, arcs = network.nodes, network.arcs
    leaf = np.bincount(np.concatenate([arcs.tail, arcs.head]), minlength=len(nodes)) == 1
    placed = leaf & (nodes.is_store | ~nodes.is_junction)
    return arcs.capacity.unlimited & (placed[arcs.tail] | placed[arcs.head])


def _core(nearby: Nearby) -> Mask:
    """The nodes that can all reach each other. Where arcs mostly run one way, as pipes may, the longest piece."""
    count, (tail, head) = len(nearby.network.nodes), nearby.network.arcs.directions
    main = np.flatnonzero(nearby.mainland)
    for hub in main[np.argsort(-np.bincount(tail, minlength=count)[main], kind="stable")[:3]]:
        start = np.array([hub])
        core = (hops(count, tail, head, start) >= 0) & (hops(count, head, tail, start) >= 0)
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


def _far(records: Sequence[Record], at: Floats, lengths: Floats, nearby: Nearby) -> list[Doubt]:
    far = np.flatnonzero(lengths > FAR)
    if not far.size:
        return []
    far = far[np.argsort(-lengths[far], kind="stable")]
    named = listing([f"{quoted(records[i]['id'])} ({distance(lengths[i])})" for i in far.tolist()], 4)
    subject = "Each" if len(far) > 1 else "It"
    fact = f"Far from any road: {named}. {subject} got a straight link to the nearest one, with no limit on it."
    if (metres(at[far, ::-1], np.median(nearby.streets.start, axis=0)) < lengths[far] / 10).any():
        fact += " Latitude and longitude seem to be swapped."
    return [Doubt("far", fact, "Is that the right place?", points=doubt_points(at[far]))]


def _stranded(records: Sequence[Record], at: Floats, stranded: Mask) -> list[Doubt]:
    names = [records[i]["id"] for i in np.flatnonzero(stranded).tolist()]
    fact = f"The nearest road to {quoted_list(names, 4)} is not joined to the rest of the map."
    return [Doubt("stranded", fact, "Go on all the same?", points=doubt_points(at[stranded]))] if names else []
