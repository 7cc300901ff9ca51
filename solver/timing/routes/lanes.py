"""The network at one confidence, in plain lists, and the way that each node sends its traffic."""

import heapq
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import copy

import numpy as np

from solver.arrays import Ints
from solver.network import Network
from solver.timing.result.notices import least_rate

END = -1  # in place of a lane: the route ends here
Posts = Mapping[int, int]  # a node, and the lane that its officer sends traffic along


class Lanes:
    """A lane is one direction of an `arc`. It admits `rate` a minute, until the minute `stops`.

    `into` and `out_of` list, by node, the lanes that are a way at minute 0. `room` is what a node keeps.
    """

    def __init__(self, network: Network, beta: float, storage: bool) -> None:
        self.network, self.beta, self.storage = network, beta, storage
        nodes, arcs, period = network.nodes, network.arcs, network.period or math.nan
        arc, (tail, head) = np.concatenate([np.arange(len(arcs)), np.flatnonzero(arcs.two_way)]), arcs.directions
        limits, least = (arcs.capacity.at(beta)[arc], nodes.throughput.at(beta)), least_rate(network, beta)
        rate, throughput = (np.where(limit < least, 0, limit) / period for limit in limits)
        stops = (arcs.closes - arcs.time)[arc]
        room = np.where(nodes.is_sink, nodes.demand.at(beta), nodes.storage.at(beta) if storage else 0.0)
        supply = np.where(nodes.is_source, nodes.supply.at(1 - beta), 0)
        is_way = (rate > 0) & (throughput[head] > 0) & (stops > 0) & (tail != head)

        self.arc: list[int] = arc.tolist()
        self.tail: list[int] = tail.tolist()
        self.head: list[int] = head.tolist()
        self.rate: list[float] = rate.tolist()
        self.minutes: list[float] = arcs.time[arc].tolist()
        self.stops: list[float] = stops.tolist()
        self.throughput: list[float] = throughput.tolist()
        self.room: list[float] = room.tolist()
        self.is_sink: list[bool] = nodes.is_sink.tolist()
        self.people: dict[int, float] = {node: amount for node, amount in enumerate(supply.tolist()) if amount}
        self.everyone = sum(self.people.values())
        self.keepers: list[int] = np.flatnonzero(room > 0).tolist()
        self.into: list[list[int]] = [[] for _ in self.room]
        self.out_of: list[list[int]] = [[] for _ in self.room]
        self.ways: list[int] = np.flatnonzero(is_way).tolist()
        for lane in self.ways:
            self.into[self.head[lane]].append(lane)
            self.out_of[self.tail[lane]].append(lane)
        self.closures: dict[float, list[int]] = {}  # by minute, the earliest first
        for lane in sorted(np.flatnonzero(is_way & np.isfinite(stops)).tolist(), key=self.stops.__getitem__):
            self.closures.setdefault(self.stops[lane], []).append(lane)
        self.routes_may_change = bool(self.closures) or bool((room[nodes.is_sink & (room > 0)] <= self.everyone).any())


class Routes:
    """Each node's `next` lane: its post's, or else the first of the `quickest` way to a sink that has room."""

    def __init__(self, lanes: Lanes) -> None:
        self.lanes, self.now = lanes, 0.0
        self.to_exit = [math.inf] * len(lanes.room)  # minutes, on empty roads
        self.quickest = [END] * len(lanes.room)
        self.posts: dict[int, int] = {}
        self.full: set[int] = set()
        self._search([(0.0, END, node) for node in lanes.keepers if lanes.is_sink[node]])

    def with_posts(self, posts: Posts) -> "Routes":
        """The same routes with these posts instead, but for those whose way leads nowhere."""
        routes = copy(self)
        routes.posts = dict(posts)
        if any(routes._at_fault(node) is not None for node in changed(self.posts, posts)):
            routes._drop_failed_posts()
        return routes

    def to_change(self) -> "Routes":
        """A copy for a simulation, in which sinks may fill and lanes close."""
        routes = copy(self)
        routes.full = set()
        if self.lanes.routes_may_change:
            routes.to_exit, routes.quickest = self.to_exit[:], self.quickest[:]
        return routes

    def next(self, node: int) -> int:
        return self.posts.get(node, self.quickest[node])

    @property
    def onward(self) -> Ints:
        """`next` of every node."""
        lanes = np.array(self.quickest, dtype=np.int64)
        lanes[list(self.posts)] = list(self.posts.values())
        return lanes

    @property
    def ends(self) -> Ints:
        """The last node of each one's route."""
        onward = self.onward
        ends = np.where(onward == END, np.arange(onward.size), np.array([*self.lanes.head, END])[onward])
        for _ in range(onward.size.bit_length()):
            ends = ends[ends]
        return ends

    def route(self, node: int) -> Iterator[int]:
        """Its nodes, from this one to the last."""
        posts, quickest, head = self.posts, self.quickest, self.lanes.head
        yield node
        while (lane := posts.get(node, quickest[node])) != END:
            yield (node := head[lane])

    def choose_anew(self, now: float, cut_off: Iterable[int]) -> list[int]:
        """After the `quickest` way of these nodes has ended. Returns the nodes whose next lane may have changed."""
        self.now, lanes, behind = now, self.lanes, list(cut_off)
        for node in behind:
            self.to_exit[node], self.quickest[node] = math.inf, END
        for node in behind:  # it grows, by all whose way led through them
            for lane in lanes.into[node]:
                if self.quickest[tail := lanes.tail[lane]] == lane:
                    self.to_exit[tail], self.quickest[tail] = math.inf, END
                    behind.append(tail)
        ways = [lane for node in behind for lane in lanes.out_of[node] if lanes.stops[lane] > now]
        starts = [(self.to_exit[lanes.head[lane]] + lanes.minutes[lane], lane, lanes.tail[lane]) for lane in ways]
        self._search([start for start in starts if start[0] < math.inf])
        return behind + self._drop_failed_posts()

    def _search(self, heap: list[tuple[float, int, int]]) -> None:
        """Dijkstra's, backwards from the sinks. Of equal ways, that with the first lane is taken."""
        lanes, to_exit = self.lanes, self.to_exit
        heapq.heapify(heap)
        while heap:
            minutes, lane, node = heapq.heappop(heap)
            if to_exit[node] == math.inf:
                to_exit[node], self.quickest[node] = minutes, lane
                for lane in lanes.into[node]:
                    if to_exit[lanes.tail[lane]] == math.inf and lanes.stops[lane] > self.now:
                        heapq.heappush(heap, (minutes + lanes.minutes[lane], lane, lanes.tail[lane]))

    def _drop_failed_posts(self) -> list[int]:
        """The last post on a failing way goes first, since those before it may then lead to safety again."""
        dropped: list[int] = []
        while failed := {post for start in self.posts if (post := self._at_fault(start)) is not None}:
            dropped += sorted(failed)
            self.posts = {node: lane for node, lane in self.posts.items() if node not in failed}
        return dropped

    def _at_fault(self, node: int) -> int | None:
        """If the way from this post is closed, goes round a loop or ends without room: the last post on it."""
        passed: list[int] = []
        for last in self.route(node):
            if last in self.posts:
                if last in passed:
                    return passed[-1]
                passed.append(last)
                if self.posts[last] != END and self.lanes.stops[self.posts[last]] <= self.now:
                    return last
        return None if self.lanes.room[last] and last not in self.full else [node, *passed][-1]


def changed(before: Posts, after: Posts) -> Collection[int]:
    return {node for node, _ in before.items() ^ after.items()}
