"""Places traffic posts, one after another.

The finish is a maximum, so most single posts leave it as it is. Candidates are therefore ranked by how much they lower
the sum, over all lanes, of (people ÷ rate)⁸, which costs a walk along two routes. The best are then simulated, and the
queues alone decide. A small network has all its candidates simulated.
"""

from collections.abc import Iterable, Iterator
from itertools import count, zip_longest

import numpy as np

from solver.arrays import Floats, Ints
from solver.timing.routes.lanes import END, Posts, Routes, changed
from solver.timing.routes.simulation import Score, Simulation
from solver.timing.tolerances import NEARLY_ALL, NEGLIGIBLE

_POWER = 8
_WORTH_A_POST = 0.001  # the least gain, as a share of the finish or of the mean arrival
_EFFORT = 3_000  # events to simulate for each post; counted and not timed, so that every run gives the same posts
_PATIENCE = 4  # times as many, before giving up, and as many times again while anyone is left


def is_better(score: Score, other: Score, by: float = NEGLIGIBLE) -> bool:
    """More moved; then an earlier finish; then an earlier mean arrival. Nothing that counts for more may be worse."""
    if abs(score.total - other.total) > NEGLIGIBLE * other.total:
        return score.total > other.total
    if score.finish > other.finish * (1 + NEGLIGIBLE):
        return False
    return score.finish < other.finish * (1 - by) or score.mean_arrival < other.mean_arrival * (1 - by)


class PostSearch:
    def __init__(self, undirected: Simulation) -> None:
        self._undirected, self._lanes = undirected, undirected.lanes
        lanes = self._lanes
        self._ways: Ints = np.array(lanes.ways, dtype=np.int64)
        self._tail, self._head = np.array(lanes.tail, dtype=np.int64), np.array([*lanes.head, END], dtype=np.int64)
        self._stops: Floats = np.array(lanes.stops)
        self._rate: Floats = np.array([*lanes.rate, np.inf])
        # A lane that closes has less time for its people, as if it were narrower.
        self._rate_until_closed = self._rate * np.append(
            np.clip(self._stops / (undirected.score.finish or 1), 1e-3, 1), 1
        )
        self._throughput: Floats = np.array(lanes.throughput)

    def plans(self) -> Iterator[Simulation]:
        """The best found with up to 1, 2, … posts, until more gain nothing. None is worse than the one before."""
        best = earlier = self._undirected
        for allowed in count(1):
            before = best
            while len(best.start.posts) < allowed and (better := self._improved(best, self._singles(best), allowed)):
                best = _without_idle_posts(better, best)
            # Two that help only together may beat the last two single ones.
            patience = 1 if best is before else 0.25
            pair = self._improved(earlier, self._pairs(earlier), allowed, patience) if allowed > 1 else None
            if pair and is_better(pair.score, best.score, _WORTH_A_POST):
                best = _without_idle_posts(pair, earlier)
            if best is earlier and allowed > 1:
                return
            yield best
            earlier = before

    def _improved(
        self, plan: Simulation, moves: Iterator[Posts], allowed: int, patience: float = _PATIENCE
    ) -> Simulation | None:
        best, effort, usual = None, 0, plan.start.quickest
        care = _PATIENCE if plan.score.total < self._lanes.everyone * NEARLY_ALL else 1
        for move in moves:
            posts = {node: lane for node, lane in {**plan.start.posts, **move}.items() if lane != usual[node]}
            if len(posts) > allowed or len((routes := plan.start.with_posts(posts)).posts) < len(posts):
                effort += 10
            else:
                trial = Simulation(routes, plan)
                effort += min((trial.effort + len(self._lanes.keepers)) // care, _EFFORT // 2)
                if is_better(trial.score, plan.score, _WORTH_A_POST) and (
                    not best or is_better(trial.score, best.score)
                ):
                    best = trial
            if effort > _EFFORT * (min(1, patience) if best else patience):
                break
        return best

    def _singles(self, plan: Simulation) -> Iterator[Posts]:
        """The most promising first. Where routes change, escapes and the routes at the end take turns with them."""
        rankings = [self._ranked(plan.start, self._loads(plan), self._rate_until_closed)]
        if plan.routes.now:
            rankings.insert(0, self._escapes(plan))
            rankings.append(self._ranked(plan.routes, self._loads(plan, last_only=True), self._rate))
        for lane in dict.fromkeys(lane for row in zip_longest(*rankings) for lane in row if lane is not None):
            yield {self._lanes.tail[lane]: lane}

    def _escapes(self, plan: Simulation) -> list[int]:
        """The lanes that turn people off a route on which some are left. Even a way round may do, by being slower."""
        left, onward = np.zeros(len(self._lanes.room)), plan.start.onward
        for node, place in plan.places.items():
            left[node] = place.queues[-1].length * (place.queues[-1].lane == END)
        after = np.where(onward == END, np.arange(left.size), self._head[onward])
        for _ in range(left.size.bit_length()):  # the most who are left at one node further on
            left, after = np.maximum(left, left[after]), after[after]
        tails, heads = self._tail[self._ways], self._head[self._ways]
        saved = np.minimum(left, self._loads(plan))[tails] * np.where(left[heads] > plan.sliver, 0.5, 1)
        return self._ways[np.argsort(-saved, kind="stable")[: np.count_nonzero(saved > plan.sliver)]].tolist()

    def _ranked(self, routes: Routes, load: Floats, rate: Floats) -> list[int]:
        onward, tails = routes.onward, self._tail[self._ways]
        lanes = self._ways[(load[tails] > 0) & (onward[tails] != self._ways) & (self._stops[self._ways] > routes.now)]
        relief = self._relief(onward, load, rate, lanes)
        return lanes[np.argsort(-relief, kind="stable")[: np.count_nonzero(relief > -np.inf)]].tolist()

    def _pairs(self, plan: Simulation) -> Iterator[Posts]:
        """A post towards a node that would send people straight back, or nowhere, and one there. Stores come first."""
        lanes, routes, load = self._lanes, plan.start, self._loads(plan)
        busiest = np.argsort(-load, kind="stable")[: np.count_nonzero(load)].tolist()
        for ending in (True, False):
            for node in busiest:
                for lane in lanes.out_of[node]:
                    other = lanes.head[lane]
                    if lane == routes.next(node) or lanes.is_sink[other]:
                        continue
                    if ending and 0 < load[node] <= lanes.room[other] and routes.next(other) != END:
                        yield {node: lane, other: END}
                    elif not ending and (routes.next(other) == END or node in routes.route(other)):
                        yield from ({node: lane, other: on} for on in lanes.out_of[other] if lanes.head[on] != node)

    def _loads(self, plan: Simulation, last_only: bool = False) -> Floats:
        """By node: how many go on from it or would, in all or by its last lane."""
        load = np.zeros(len(self._lanes.room))
        for node, place in plan.places.items():
            *earlier, last = place.queues
            load[node] = last.joined + sum(old.joined - old.length for old in earlier if not last_only)
        return load * (load > NEGLIGIBLE * self._lanes.everyone)

    def _relief(self, onward: Ints, load: Floats, rate: Floats, lanes: Ints) -> Floats:
        """For each lane, how much the sum falls if its tail takes it. Old and new route are walked until they meet.

        It is minus infinity for a loop, and infinity where it gives a way to people who had none.
        """
        after = self._head[onward]
        depth, end = (onward != END).astype(np.int64), np.where(onward == END, np.arange(after.size), after)
        while depth[end].any():
            depth, end = depth + depth[end], end[end]
        slowest = np.minimum(rate[onward], np.where(onward == END, np.inf, self._throughput[after]))
        scale = float((load / slowest).max(initial=0)) or 1.0
        node, new = self._tail[lanes], self._head[lanes]
        moved, rows = load[node], np.arange(lanes.size)
        relief = -((moved / rate[lanes] / scale) ** _POWER)
        room = np.array(self._lanes.room)
        fits = np.where(self._lanes.is_sink, room > 0, False)[end[new]] | (room[end[new]] >= moved)
        relief[~fits] = -np.inf
        relief[fits & (room[end[node]] == 0)] = np.inf
        old = node.copy()
        while rows.size:
            relief[rows[(new[rows] == node[rows])]] = -np.inf
            rows = rows[(old[rows] != new[rows]) & (depth[old[rows]] + depth[new[rows]] > 0)]
            on_new = depth[new[rows]] >= depth[old[rows]]
            for pointer, own, sign in ((new, rows[on_new], 1), (old, rows[~on_new], -1)):
                at = pointer[own]
                now, then = load[at], np.maximum(load[at] + sign * moved[own], 0)
                relief[own] += (now / slowest[at] / scale) ** _POWER - (then / slowest[at] / scale) ** _POWER
                pointer[own] = after[at]
        return relief


def without(plan: Simulation, post: int) -> Simulation:
    return Simulation(_fewer(plan, post), plan)


def _fewer(plan: Simulation, post: int) -> Routes:
    """Other posts that depend on it go too."""
    return plan.start.with_posts({node: lane for node, lane in plan.start.posts.items() if node != post})


def _without_idle_posts(plan: Simulation, before: Simulation) -> Simulation:
    """Where routes stay as they are, a post can have lost its use only if the change lies on one of its two."""
    touched = _on_routes(changed(before.start.posts, plan.start.posts), before.start, plan.start)
    for post in plan.start.posts:
        if plan.lanes.routes_may_change or touched & _on_routes([post], plan.start, _fewer(plan, post)):
            fewer = without(plan, post)
            if not is_better(plan.score, fewer.score):
                return _without_idle_posts(fewer, before)
    return plan


def _on_routes(starts: Iterable[int], *routes: Routes) -> set[int]:
    return {node for start in starts for one in routes for node in one.route(start)}
