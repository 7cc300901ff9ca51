"""A route plan, and what it adds to any answer over time: each node's next arc, the posts, and what sets the finish."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver.arrays import Floats
from solver.errors import ProofError
from solver.timing.result.arc_loads import arcs_at
from solver.timing.result.notices import counting_notices
from solver.timing.result.passages import Passages, Traffic, Trip
from solver.timing.result.tallies import figure, frame, rounded, sums
from solver.timing.result.timed_result import Moments, Stranded, TimedResult
from solver.timing.routes import causes, traffic
from solver.timing.routes.check import check
from solver.timing.routes.journeys import Journey, doors, journeys
from solver.timing.routes.lanes import END
from solver.timing.routes.posts import without
from solver.timing.routes.queues import Queue
from solver.timing.routes.simulation import Simulation
from solver.timing.tolerances import NEARLY_ALL, NEGLIGIBLE

if TYPE_CHECKING:
    import pandas as pd


class RoutePlan(TimedResult):
    """Its figures come straight from the queues. Who goes where is traced on first use."""

    _SUMMARY = "beta storage posts_used finish mean_arrival delivered stored total left"
    _simulation: Simulation

    def __init__(self, simulation: Simulation) -> None:
        check(simulation)
        lanes = simulation.lanes
        vars(self).update(network=lanes.network, beta=lanes.beta, deadline=None, storage=lanes.storage)
        vars(self).update(_simulation=simulation)

    def check_against(self, total: float, at_least: float) -> None:
        """No plan at all moves `total` before the minute `at_least`, as a timetable has proved."""
        if self.total >= total * NEARLY_ALL and self.finish < at_least * (1 - 10 * NEGLIGIBLE):
            raise ProofError("The route plan beats the proved bound, so it is withheld. This is a fault in Stowflow.")

    @property
    def finish(self) -> float:
        return figure(self._simulation.score.finish)

    @property
    def mean_arrival(self) -> float:
        return figure(self._simulation.score.mean_arrival)

    @property
    def left(self) -> float:
        return figure(sum(queue.length for queue in self._dead_ends.values()))

    @property
    def posts_used(self) -> int:
        return len(self._simulation.start.posts)

    @property
    def routes_change(self) -> bool:
        """Whether anyone has to choose anew."""
        return any(len(place.queues) > 1 for place in self._simulation.places.values())

    def time_for(self, share: float) -> float:
        """The minute by which this share of those who arrive have arrived."""
        return self.safe_by(min(share, 1) * self.total / (self.total + self.left or 1)) or 0.0

    @cached_property
    def notices(self) -> tuple[str, ...]:
        return tuple(counting_notices(self.network, self.beta, self.storage, "a route plan"))

    @cached_property
    def stranded(self) -> tuple[Stranded, ...]:
        return causes.stranded(self._simulation, self._journeys) if self.left else ()

    @cached_property
    def last_out(self) -> causes.LastOut | None:
        return causes.last_out(self._simulation, self._journeys) if self.total else None

    @cached_property
    def left_at(self) -> "pd.DataFrame":
        """A row for each node at which people are left, the most first: the `amount`, and `since` which minute."""
        rows = sorted(self._dead_ends.items(), key=lambda row: -row[1].length)
        columns = {
            "id": np.array([self.network.nodes.id[node] for node, _ in rows], dtype=object),
            "amount": rounded(np.array([queue.length for _, queue in rows])),
            "since": rounded(np.array([queue.busy[0] for _, queue in rows])),
        }
        return frame(columns)

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """With each node's `next_arc` at minute 0, or −1, and the node at which its route then `ends`."""
        routes, arcs = self._simulation.start, np.array([*self._simulation.lanes.arc, END])
        onward, ends = routes.onward, routes.ends
        return super().nodes.assign(next_arc=arcs[onward], ends=np.array(self.network.nodes.id, dtype=object)[ends])

    @cached_property
    def posts(self) -> "pd.DataFrame":
        """A row per post, the most useful first. What it gains is found by leaving it out, with those that need it."""
        simulation, lanes, rows = self._simulation, self._simulation.lanes, []
        arcs, score = [*lanes.arc, END], simulation.score
        for node, lane in simulation.start.posts.items():
            other, place = without(simulation, node).score, simulation.places.get(node)
            queue = Queue(0.0) if not place else place.kept if lane == END and place.kept else place.queues[0]
            gains = score.total - other.total, other.finish - score.finish, other.mean_arrival - score.mean_arrival
            figures = (round(value, 6) + 0.0 for value in (*gains, queue.joined, *queue.busy))
            rows.append((self.network.nodes.id[node], arcs[lane], arcs[simulation.start.quickest[node]], *figures))
        rows.sort(key=lambda row: row[3:6], reverse=True)
        names = ("id", "arc", "usual_arc", "moves", "saves", "saves_on_average", "amount", "start", "end")
        return frame({name: [row[i] for row in rows] for i, name in enumerate(names)})

    @cached_property
    def arrivals(self) -> "pd.DataFrame":
        """A crowd that arrives at once has two rows at one minute."""
        kept, is_sink = self._keepers, self.network.nodes.is_sink
        logs = [np.array(queue.log)[:, 0] for queue in kept.values()]
        minutes = np.repeat(np.unique(np.minimum(np.concatenate([[0.0], *logs]), self._simulation.score.finish)), 2)
        sides = np.zeros((2, minutes.size))
        for node, queue in kept.items():
            sides[int(is_sink[node])] += queue.joined_by(minutes, np.arange(minutes.size) % 2 == 1)
        rows = np.flatnonzero(np.diff(minutes, prepend=-1) + np.diff(sides.sum(axis=0), prepend=0) > 0)
        (stored, delivered), total = rounded(sides[:, rows]), rounded(sides[:, rows].sum(axis=0))
        return frame({"minute": rounded(minutes[rows]), "delivered": delivered, "stored": stored, "total": total})

    def at(self, minutes: Sequence[float] | Floats) -> Moments:
        """Those who are left count as `waiting`, at the node that they cannot leave."""
        minutes = np.asarray(minutes, dtype=float)
        later = np.where(minutes >= self.finish, np.maximum(minutes, self._simulation.score.finish), minutes)
        waiting, kept = np.zeros((2, len(minutes), len(self.network.nodes)))
        for node, door in self._doors.items():
            waiting[:, node] = door.joined - door.joined_by(minutes, minutes > 0)
        for counts, queues in ((waiting, self._dead_ends), (kept, self._keepers)):
            for node, queue in queues.items():
                counts[:, node] += queue.joined_by(later, minutes > 0)
        return Moments(*arcs_at(self.network, self._traffic, minutes), waiting, kept)

    @cached_property
    def _doors(self) -> dict[int, Queue]:
        return doors(self._simulation.lanes)

    @cached_property
    def _keepers(self) -> dict[int, Queue]:
        return {node: place.kept for node, place in self._simulation.places.items() if place.kept}

    @cached_property
    def _dead_ends(self) -> dict[int, Queue]:
        last = ((node, place.queues[-1]) for node, place in self._simulation.places.items())
        sliver = self._simulation.sliver
        return {node: queue for node, queue in last if queue.lane == END and queue.length > sliver}

    @cached_property
    def _kept(self) -> Floats:
        kept = np.zeros(len(self.network.nodes))
        kept[list(self._keepers)] = [queue.joined for queue in self._keepers.values()]
        return kept

    @cached_property
    def _left(self) -> Floats:
        stuck = [one for one in self._journeys if not one.arrive] if self.left else []
        sources = np.array([one.source for one in stuck], dtype=np.int64)
        return sums(sources, np.array([one.amount for one in stuck]), len(self.network.nodes))

    @cached_property
    def _gone(self) -> Floats:
        gone = self._supply - self._left
        return gone * (gone > NEGLIGIBLE * self._supply)

    @cached_property
    def _journeys(self) -> list[Journey]:
        found = (journeys(self._simulation, *source) for source in self._doors.items())
        return [journey for own in found for journey in own]

    @cached_property
    def _trips(self) -> tuple[Trip, ...]:
        return tuple(traffic.trip(self._simulation.lanes, one) for one in self._journeys if one.arrive)

    @cached_property
    def _traffic(self) -> Traffic:
        return Traffic(
            Passages.of_trips(self._trips), traffic.crossings(self._simulation), traffic.queues(self._simulation)
        )
