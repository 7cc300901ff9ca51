"""From ways to the records of a network: cut where they meet, and joined again where a road only goes on."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from solver.formats.maps.layers import too_large
from solver.formats.maps.roads.tags import Passage
from solver.formats.maps.roads.ways import Way, Ways
from solver.network.distributions import Distribution
from solver.network.editing import unique
from solver.network.globe import metres
from solver.network.records import MOST_ARCS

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
    fenced: list[bool]  # for each arc: no place may be attached to it
    loose: list[int]  # the nodes at which a layer's line ends and meets no other


def records(ways: Ways, place: str) -> Records:
    pieces = _pieces(ways)
    lengths: dict[int | None, float] = defaultdict(float)
    for piece in pieces:
        lengths[piece.way.feature] += piece.metres
    links = [link for run in _runs(pieces) for link in _without_loop(run, ways)]
    if len(links) > MOST_ARCS:
        raise too_large(place)
    names = _names(links, ways)
    arcs, fenced = [], []
    for link in links:
        first = link[0]
        for run in (link, [piece.reversed() for piece in reversed(link)]) if first.way.road else (link,):
            if first.way.road and not run[0].passage():
                continue
            vertices = [run[0].vertices[0], *(vertex for piece in run for vertex in piece.vertices[1:])]
            ends = {"from": names[vertices[0]], "to": names[vertices[-1]]}
            own = _road(run) if first.way.road else _line(first, lengths[first.way.feature])
            arcs.append(own | ends | {"shape": [ways.at[vertex] for vertex in vertices[1:-1]]})
            fenced.append(any(piece.way.road and piece.way.road.fenced for piece in run))
    if len(arcs) > MOST_ARCS:
        raise too_large(place)
    nodes = [{"id": name, "x": ways.at[vertex][0], "y": ways.at[vertex][1]} for vertex, name in names.items()]
    tips = [(link[end].way, link[end].vertices[end]) for link in links for end in (0, -1)]
    meeting = Counter(vertex for _, vertex in tips)
    loose = {vertex for way, vertex in tips if way.feature is not None and meeting[vertex] == 1}
    return Records(nodes, arcs, fenced, [i for i, vertex in enumerate(names) if vertex in loose])


def minutes(length: float, speed: float) -> float:
    """Of metres at so many km/h."""
    return round(length * 0.06 / speed, 4)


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


def _runs(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """The pieces between one junction and the next, each turned to follow the one before."""
    touching = defaultdict(list)
    for i, piece in enumerate(pieces):
        touching[piece.vertices[0]].append(i)
        touching[piece.vertices[-1]].append(i)
    used: set[int] = set()

    def onward(piece: Piece) -> Iterator[Piece]:
        while len(here := touching[end := piece.vertices[-1]]) == 2 and (free := set(here) - used):
            after = pieces[min(free)] if pieces[min(free)].vertices[0] == end else pieces[min(free)].reversed()
            if not _goes_on(piece, after):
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
    if not (piece.way.road and after.way.road) or piece.way.record != after.way.record:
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


def _road(run: list[Piece]) -> Record:
    passages = [(passage, piece.metres) for piece in run if (passage := piece.passage())]
    capacity, *others = {passage.capacity for passage, _ in passages}
    if others:  # zigzags, each narrowest at some confidence
        capacity = Distribution("zigzag", tuple(map(min, *(bound.parameters for bound in (capacity, *others)))))
    time = round(sum(minutes(length, passage.speed) for passage, length in passages), 4)
    names = dict.fromkeys(filter(None, map(_street, run)))
    return {"capacity": capacity, "time": time, "cost": time, "name": " / ".join(list(names)[:3])} | run[0].way.record


def _line(piece: Piece, whole: float) -> Record:
    """A piece has its share of the feature's time and cost. Without a cost, the quickest or shortest is cheapest."""
    record, share = dict(piece.way.record), piece.metres / whole if whole else 1
    for field in ("time", "cost"):
        if record.get(field) is not None and share < 1:
            record[field] = float(f"{record[field] * share:.6g}")
    speed = record.pop("speed")
    if record.get("time") is None and speed:
        record["time"] = minutes(piece.metres, speed)
    if "cost" not in record:
        record["cost"] = record["time"] if record.get("time") is not None else round(piece.metres / 1000, 5)
    return record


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
