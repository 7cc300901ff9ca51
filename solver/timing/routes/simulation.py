"""Sends everyone along the routes, from one change of a rate to the next. There are no time steps to round to."""

import heapq
import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from solver.timing.routes.lanes import END, Lanes, Routes, changed
from solver.timing.routes.queues import Queue, Turn
from solver.timing.tolerances import ROUNDING

_SETTING_OFF, _ALARM = -2, -3  # in place of the lane by which something reaches a node


class Score(NamedTuple):
    total: float
    finish: float
    mean_arrival: float


class Place:
    """What happens at a node:

    from the lanes ─▶ `throughput` ─▶ `kept`, until `full` ─▶ the last of its `queues` ─▶ `sent` into the next lane
                    its own people ─▶

    It has a new queue for each lane that it takes. Those in a queue for END are left.
    `sent` has a row for each change: the minute, the lane, the rate from then on, and the crowd that enters at once.
    """

    __slots__ = ("alarm", "arriving", "fills", "full", "kept", "own", "queues", "score", "sent", "throughput")

    def __init__(self, throughput: float, room: float, first: Queue) -> None:
        self.arriving: dict[int, float] = {}  # the rate from each lane
        self.own = 0.0  # the rate at which its people set off
        self.throughput = Queue(throughput) if throughput < math.inf else None
        self.kept = Queue(0.0) if room else None
        self.full: Turn | None = None
        self.queues = [first]
        self.sent: list[tuple[float, int, float, float]] = []
        self.fills = self.alarm = math.inf
        self.score: Score | None = None


class Simulation:
    """`start` has the routes at minute 0, `routes` those at the end, and `places` all the nodes that anyone reaches.

    Given a simulation that differs only in some posts, it follows anew only the routes that those lie on.
    """

    def __init__(self, start: Routes, like: "Simulation | None" = None) -> None:
        self.lanes, self.start, self.routes = start.lanes, start, start.to_change()
        self.places: dict[int, Place] = {}
        self.cut_off: dict[int, tuple[str, list[int]]] = {}  # what took a node's last way: "closes" or "full"
        self._events: list[tuple[float, int, int, int, float, float]] = []
        self.effort = 0  # the events so far
        self.sliver = ROUNDING * self.lanes.everyone
        nodes: Collection[int] = self.lanes.people
        if like and not self.lanes.routes_may_change:
            moved = changed(like.start.posts, start.posts)
            nodes = {node for post in moved for routes in (like.start, start) for node in routes.route(post)}
            self._take_over(like, nodes)
        for node in nodes:
            for minute, rate, crowd in setting_off(self.lanes, node):
                self._expect(minute, node, _SETTING_OFF, rate, crowd)
        self._run()
        self.score = self._score()

    def _take_over(self, like: "Simulation", anew: Collection[int]) -> None:
        lanes, self.places = self.lanes, dict(like.places)
        for node in anew:
            self.places.pop(node, None)
        for node in anew:
            for tail in {lanes.tail[lane] for lane in lanes.into[node]}:
                if (place := self.places.get(tail)) and place.sent and lanes.head[place.sent[0][1]] == node:
                    for minute, lane, rate, crowd in place.sent:
                        self._expect(minute + lanes.minutes[lane], node, lane, rate, crowd)

    def _expect(self, minute: float, node: int, lane: int, rate: float = 0.0, crowd: float = 0.0) -> None:
        self.effort += 1
        heapq.heappush(self._events, (minute, self.effort, node, lane, rate, crowd))

    def _run(self) -> None:
        lanes, routes, events, places = self.lanes, self.routes, self._events, self.places
        closures = list(lanes.closures)[::-1]
        while events:
            if closures and closures[-1] < events[0][0]:
                now = closures.pop()
                used = [
                    lane
                    for lane in lanes.closures[now]
                    if lane in (routes.quickest[tail := lanes.tail[lane]], routes.next(tail))
                ]
                quickest = [lanes.tail[lane] for lane in used if routes.quickest[lanes.tail[lane]] == lane]
                if used:
                    self._choose_anew(now, quickest, ("closes", used))
                continue
            now, _, node, lane, rate, crowd = heapq.heappop(events)
            if (place := places.get(node)) is None:
                place = places[node] = Place(lanes.throughput[node], lanes.room[node], self._queue(node))
            if lane == _SETTING_OFF:
                place.own = rate
                self._update(node, place, now, own_crowd=crowd)
            elif lane != _ALARM:
                place.arriving[lane] = rate
                self._update(node, place, now, crowd)
            elif now == place.alarm:
                place.alarm = math.inf
                self._update(node, place, now)

    def _queue(self, node: int) -> Queue:
        lane = self.routes.next(node)
        return Queue(0.0 if lane == END else self.lanes.rate[lane], lane)

    def _update(self, node: int, place: Place, now: float, crowd: float = 0.0, own_crowd: float = 0.0) -> None:
        flow, due = sum(place.arriving.values()), math.inf
        if gate := place.throughput:
            crowd = gate.feed(now, flow, crowd)
            flow, due = gate.outflow, gate.empties
        if (kept := place.kept) and not place.full:
            kept.feed(now, flow)
            if (free := self.lanes.room[node] - kept.length) <= crowd or now >= place.fills:
                free = min(max(free, 0.0), crowd)
                before = kept.length - kept.at(Turn(now))[1]  # of other crowds at this very minute
                kept.feed(now, 0.0, free)
                place.full, crowd = Turn(now, (before + free) / (before + crowd) if crowd else 0.0), crowd - free
                self.routes.full.add(node)
                if self.lanes.is_sink[node]:
                    self._choose_anew(now, [node], ("full", [node]))
            else:
                kept.feed(now, flow, crowd)
                place.fills = now + (free - crowd) / flow if flow else math.inf
                flow, crowd, due = 0.0, 0.0, min(due, place.fills)
        due = min(due, self._send(place, now, flow + place.own, crowd + own_crowd).empties)
        if due < place.alarm:
            place.alarm = due
            self._expect(due, node, _ALARM)

    def _send(self, place: Place, now: float, flow: float, crowd: float) -> Queue:
        queue = place.queues[-1]
        before, crowd = queue.outflow, queue.feed(now, flow, crowd)
        if crowd or queue.outflow != before:
            self._enter(place, now, queue.lane, queue.outflow, crowd)
        return queue

    def _enter(self, place: Place, now: float, lane: int, rate: float, crowd: float) -> None:
        place.sent.append((now, lane, rate, crowd))
        self._expect(now + self.lanes.minutes[lane], self.lanes.head[lane], lane, rate, crowd)

    def _choose_anew(self, now: float, ended: list[int], cause: tuple[str, list[int]]) -> None:
        routes = self.routes
        for node in routes.choose_anew(now, ended):
            if routes.next(node) == END:
                self.cut_off[node] = cause
            if (place := self.places.get(node)) and (old := place.queues[-1]).lane != routes.next(node):
                if old.outflow:
                    self._enter(place, now, old.lane, 0.0, 0.0)
                old.feed(now, 0.0)
                place.queues.append(self._queue(node))
                self._update(node, place, now, own_crowd=old.length)  # those who wait there follow

    def _score(self) -> Score:
        scores = []
        for node in self.lanes.keepers:
            if (place := self.places.get(node)) and place.kept:
                place.score = place.score or _arrivals(place.kept, self.sliver)
                scores.append(place.score)
        total = sum(score.total for score in scores)
        waited = sum(score.total * score.mean_arrival for score in scores)
        return Score(total, max((score.finish for score in scores), default=0.0), waited / (total or 1))


def _arrivals(kept: Queue, sliver: float) -> Score:
    """A `sliver` that floating point sends on past a full store must not set the finish."""
    finish = waited = start = before = 0.0
    for end, joined, _ in kept.log:
        waited += (joined - before) * (start + end) / 2
        if joined > before and before < kept.joined - sliver:
            finish = end
        start, before = end, joined
    return Score(kept.joined, finish, waited / (kept.joined or 1))


def setting_off(lanes: Lanes, node: int) -> Iterator[tuple[float, float, float]]:
    """The minutes at which a source's pace changes, with the rate from then on and the crowd that leaves at once."""
    if people := lanes.people.get(node):
        ready, points = float(lanes.network.nodes.ready[node]), lanes.network.departure or ((0.0, 1.0),)
        for i, (minute, share) in enumerate(points):
            later, more = points[i + 1] if i + 1 < len(points) else (math.inf, share)
            yield ready + minute, people * (more - share) / (later - minute), people * share * (i == 0)
