"""From ways to the records of a network: cut where they meet, and joined again where a road only goes on."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from solver.formats.maps.layers import too_large
from solver.formats.maps.roads.tags import Passage
from solver.formats.maps.roads.ways import Way, Ways
from solver.network.distributions import Distribution
from solver.network.editing import unique
from solver.network.globe import metres, minutes
from solver.network.records import MOST_ARCS
from solver.network.streets import BARRIER

Record = dict[str, Any]

_BLOCKS = 4


class Piece(NamedTuple):
    way: Way
    vertices: list[int]
    metres: float
    turned: bool = False  # against the way's own direction

    def reversed(self) -> "Piece":
        return Piece(self.way, self.vertices[::-1], self.metres, not self.turned)

    def passage(self, back: bool = False) -> Passage | None:
        road = self.way.road
        return road and (road.backward if back != self.turned else road.forward)


class Records(NamedTuple):
    nodes: list[Record]
    arcs: list[Record]
    loose: list[int]  # the nodes at which a layer's line ends and meets no other


def records(ways: Ways, place: str) -> Records:
    pieces = _pieces(ways)
    lengths: dict[int | None, float] = defaultdict(float)
    for piece in pieces:
        lengths[piece.way.feature] += piece.metres
    links = [link for run in _runs(pieces, ways.names) for link in _without_loop(run, ways)]
    if len(links) > MOST_ARCS:
        raise too_large(place)
    names, barred = _names(links, ways), _barred(links, ways.barriers)
    arcs = []
    for i, link in enumerate(links):
        for run in _directions(link):
            vertices = [run[0].vertices[0], *(vertex for piece in run for vertex in piece.vertices[1:])]
            arc = _arc(run, lengths[run[0].way.feature]) | {"from": names[vertices[0]], "to": names[vertices[-1]]}
            arc["shape"] = [ways.at[vertex] for vertex in vertices[1:-1]]
            arcs.append(arc | {"capacity": 0, "minimum": None, "road_form": BARRIER} if i in barred else arc)
    if len(arcs) > MOST_ARCS:
        raise too_large(place)
    nodes = [{"id": name, "x": ways.at[vertex][0], "y": ways.at[vertex][1]} for vertex, name in names.items()]
    tips = [(link[end].way, link[end].vertices[end]) for link in links for end in (0, -1)]
    meeting = Counter(vertex for _, vertex in tips)
    loose = {vertex for way, vertex in tips if way.feature is not None and meeting[vertex] == 1}
    return Records(nodes, arcs, [i for i, vertex in enumerate(names) if vertex in loose])


def _is_shared(run: list[Piece]) -> bool:
    return any(piece.way.road and piece.way.road.shared for piece in run)


def _directions(link: list[Piece]) -> list[list[Piece]]:
    """A street is an arc each way. Where it has one lane for both, it is one two-way arc, as any other line is."""
    if not link[0].way.road or _is_shared(link):
        return [link]
    return [run for run in (link, [piece.reversed() for piece in reversed(link)]) if run[0].passage()]


def _barred(links: list[list[Piece]], barriers: set[int]) -> set[int]:
    """One that stands on a junction is meant for the least of its roads. One at a dead end is in nobody's way."""
    barred, meeting = set(), defaultdict(list)
    for i, link in enumerate(links if barriers else ()):
        vertices = [link[0].vertices[0], *(vertex for piece in link for vertex in piece.vertices[1:])]
        if not barriers.isdisjoint(vertices[1:-1]):
            barred.add(i)
        for piece, end in ((link[0], vertices[0]), (link[-1], vertices[-1])):
            if end in barriers and (passage := piece.passage() or piece.passage(back=True)):
                meeting[end].append((end in piece.way.vertices[1:-1], passage.capacity.parameters, _street(piece), i))
    return barred | {min(roads)[-1] for roads in meeting.values() if len(roads) > 1}


def _pieces(ways: Ways) -> list[Piece]:
    """Two lines that run along the same vertices, as a street's two directions may, meet only where they part."""
    junctions = {way.vertices[end] for way in ways.ways for end in (0, -1)}
    neighbours: dict[int, tuple[int, int]] = {}
    for way in ways.ways:
        for before, vertex, after in zip(way.vertices, way.vertices[1:], way.vertices[2:], strict=False):
            pair = (before, after) if before < after else (after, before)
            if neighbours.setdefault(vertex, pair) != pair:
                junctions.add(vertex)
    points = np.array(ways.at)[list(chain.from_iterable(way.vertices for way in ways.ways))]
    steps = metres(points[:-1], points[1:]).tolist()
    pieces, start = [], 0
    for way in ways.ways:
        cuts = [i for i, vertex in enumerate(way.vertices) if vertex in junctions]
        pieces += [Piece(way, way.vertices[i : j + 1], sum(steps[start + i : start + j])) for i, j in pairwise(cuts)]
        start += len(way.vertices)
    return pieces


def _runs(pieces: list[Piece], named: Container[int]) -> Iterator[list[Piece]]:
    """The pieces between one junction and the next, each turned to follow the one before."""
    touching = defaultdict(list)
    for i, piece in enumerate(pieces):
        touching[piece.vertices[0]].append(i)
        touching[piece.vertices[-1]].append(i)
    used: set[int] = set()

    def onward(piece: Piece) -> Iterator[Piece]:
        while len(here := touching[end := piece.vertices[-1]]) == 2 and (free := set(here) - used):
            after = pieces[min(free)] if pieces[min(free)].vertices[0] == end else pieces[min(free)].reversed()
            if end in named or not _goes_on(piece, after):
                return
            used.update(free)
            yield (piece := after)

    for i, piece in enumerate(pieces):
        if i not in used:
            used.add(i)
            ahead, behind = list(onward(piece)), list(onward(piece.reversed()))
            yield [*(each.reversed() for each in reversed(behind)), piece, *ahead]


def _goes_on(piece: Piece, after: Piece) -> bool:
    """A feature with columns of its own stays the arc that its owner knows."""
    way, other = piece.way, after.way
    if not (way.road and other.road) or (way.record, way.speed) != (other.record, other.speed):
        return False
    if way.record.keys() & {"time", "cost"}:
        return False
    for back in (False, True):
        first, second = piece.passage(back), after.passage(back)
        if first and second:
            if first.capacity != second.capacity and {first.capacity.kind, second.capacity.kind} != {"zigzag"}:
                return False
        elif first or second:
            return False
    return True


def _without_loop(run: list[Piece], ways: Ways) -> list[list[Piece]]:
    """An arc from a node to itself would carry nothing, so a crescent or a ring gets a junction halfway."""
    if run[0].vertices[0] != run[-1].vertices[-1]:
        return [run]
    if len(run) > 1:
        return [run[: len(run) // 2], run[len(run) // 2 :]]
    (piece,) = run
    half = len(piece.vertices) // 2
    points = np.array([ways.at[vertex] for vertex in piece.vertices])
    steps = metres(points[:-1], points[1:])
    first = piece._replace(vertices=piece.vertices[: half + 1], metres=float(steps[:half].sum()))
    return [[first], [piece._replace(vertices=piece.vertices[half:], metres=float(steps[half:].sum()))]]


def _arc(run: list[Piece], whole: float) -> Record:
    """A piece has its share of the feature's time and cost. Without a cost, the quickest or shortest is cheapest."""
    way, length = run[0].way, sum(piece.metres for piece in run)
    record = dict(way.record)
    for field in ("time", "cost"):
        if field in record and length < whole:
            record[field] = float(f"{record[field] * length / whole:.6g}")
    if way.speed:
        record.setdefault("time", minutes(length, way.speed))
    record = _road(run) | record if way.road else record
    return {"cost": record.get("time", round(length / 1000, 5))} | record


def _road(run: list[Piece]) -> Record:
    """What the tags say. It has the form of most of its length, so a culvert makes no street a bridge."""
    shared = _is_shared(run)
    sides = [[*filter(None, (piece.passage(), piece.passage(back=shared)))] for piece in run]
    capacity, *others = {passage.capacity for passages in sides for passage in passages}
    if others:  # zigzags, each narrowest at some confidence
        capacity = Distribution("zigzag", tuple(map(min, *(bound.parameters for bound in (capacity, *others)))))
    speeds = (min(passage.speed for passage in passages) for passages in sides)
    time = round(sum(map(minutes, (piece.metres for piece in run), speeds)), 4)
    forms: dict[str, float] = defaultdict(float)
    for piece in run:
        forms[piece.way.road.form if piece.way.road else ""] += piece.metres
    ordinary = forms.pop("", 0)
    form = max(forms, key=forms.__getitem__) if sum(forms.values()) > ordinary else ""
    name = " / ".join(list(dict.fromkeys(filter(None, map(_street, run))))[:3])
    return {"capacity": capacity, "time": time, "name": name, "two_way": shared, "road_form": form}


def _street(piece: Piece) -> str:
    return piece.way.road.name if piece.way.road else piece.way.record.get("name") or ""


def _names(links: list[list[Piece]], ways: Ways) -> dict[int, str]:
    """Junctions are called after their streets. Namesakes are numbered from west to east, whatever the file's order."""
    streets = defaultdict(list)
    for link in links:
        streets[link[0].vertices[0]].append(_street(link[0]))
        streets[link[-1].vertices[-1]].append(_street(link[-1]))
    names, taken, near = {}, set(ways.names.values()), _nearest_streets(links, streets)
    counts: Counter[str] = Counter()
    for vertex in sorted(streets, key=ways.at.__getitem__):
        if vertex in ways.names:
            names[vertex] = ways.names[vertex]
            continue
        base, is_end = " & ".join(sorted(set(streets[vertex]) - {""})[:3]), len(streets[vertex]) == 1
        if base:
            base = f"End of {base}" if is_end else base
        else:
            base = ("End" if is_end else "Junction") + (f" near {near[vertex]}" if vertex in near else "")
        names[vertex] = unique(base, taken, counts)
    return dict(sorted(names.items()))


def _nearest_streets(links: list[list[Piece]], streets: dict[int, list[str]]) -> dict[int, str]:
    """For each junction, a street with a name that is no more than a few blocks away."""
    near = {vertex: min(filter(None, own)) for vertex, own in streets.items() if any(own)}
    pairs = [(link[0].vertices[0], link[-1].vertices[-1]) for link in links]
    pairs += [pair[::-1] for pair in pairs]
    for _ in range(_BLOCKS):
        pairs = [pair for pair in pairs if pair[1] not in near]
        reached = sorted(((near[start], end) for start, end in pairs if start in near), reverse=True)
        near |= {end: street for street, end in reached}
    return near
