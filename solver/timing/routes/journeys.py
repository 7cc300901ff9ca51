"""Who goes where. Queues keep the order of arrival, so those from one source who share a fate leave one after another.

Each source's first and last are followed together. Where they part, at a store that fills or a lane that closes, the
turn at which that happens is traced back to the source, and each half goes on alone.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.timing.routes.lanes import END, Lanes
from solver.timing.routes.queues import Queue, Turn
from solver.timing.routes.simulation import Simulation, setting_off
from solver.timing.tolerances import ROUNDING

_ARRIVING = -1  # in place of the number of a node's queue


class _Through(NamedTuple):
    """Through a queue, and then `minutes` on its lane."""

    queue: Queue
    minutes: float = 0.0

    def forwards(self, turn: Turn) -> Turn:
        if self.queue.rate == math.inf:
            return Turn(turn.minute + self.minutes, turn.share)
        return Turn(turn.minute + self.queue.at(turn)[1] / self.queue.rate + self.minutes)

    def backwards(self, turn: Turn) -> Turn:
        queue = self.queue
        if queue.rate < math.inf:
            joined, length = queue.at(Turn(turn.minute - self.minutes))
            return queue.turn_of(joined - length)
        # A crowd is known by its exact minute, which a subtraction may miss.
        row = min(bisect_left(queue.log, turn.minute, key=lambda row: row[0] + self.minutes), len(queue.log) - 1)
        exact = queue.log[row][0] + self.minutes == turn.minute
        return Turn(queue.log[row][0] if exact else turn.minute - self.minutes, turn.share)


class _Over(NamedTuple):
    """Out of a queue that is given up, as one crowd into the node's next."""

    queue: Queue

    def forwards(self, turn: Turn) -> Turn:
        queue = self.queue
        if turn.minute > queue.since or not queue.length:
            return turn
        return Turn(queue.since, min(1, max(0, 1 - (queue.joined - queue.at(turn)[0]) / queue.length)))

    def backwards(self, turn: Turn) -> Turn:
        queue = self.queue
        carried = turn.minute <= queue.since and queue.length
        return queue.turn_of(queue.joined - (1 - turn.share) * queue.length) if carried else turn


class _Past(NamedTuple):
    """Past a store that is `full`. The rest of the crowd that filled it is a crowd of its own."""

    full: Turn

    def forwards(self, turn: Turn) -> Turn:
        minute, kept = self.full
        return Turn(minute, max(0, turn.share - kept) / (1 - kept or 1)) if turn.minute == minute else turn

    def backwards(self, turn: Turn) -> Turn:
        minute, kept = self.full
        return Turn(minute, kept + turn.share * (1 - kept)) if turn.minute == minute else turn


_Step = _Through | _Over | _Past


class Journey(NamedTuple):
    """`amount` from `source` take these `lanes`, and then `arrive` or are left.

    `first` and `last` have the minutes at which those two enter each lane, and at last reach the end.
    """

    source: int
    amount: float
    lanes: tuple[int, ...]
    arrive: bool
    sets_off: float  # the last of them
    first: list[float]
    last: list[float]


class _Group(NamedTuple):
    """Those of a source from the `low`th to the `high`th, about to join this queue of this node."""

    low: float
    high: float
    steps: tuple[_Step, ...]
    node: int
    queue: int


def doors(lanes: Lanes) -> dict[int, Queue]:
    """By source, a queue that holds nobody up, and so tells who has set off by when."""
    found = {source: Queue(math.inf) for source in lanes.people}
    for source, door in found.items():
        for change in setting_off(lanes, source):
            door.feed(*change)
    return found


def journeys(simulation: Simulation, source: int, door: Queue) -> Iterator[Journey]:
    lanes = simulation.lanes
    groups = [_Group(0.0, door.joined, (), source, 0)]
    while groups:
        low, high, taken, node, number = groups.pop()
        if high - low <= ROUNDING * door.joined:
            continue
        steps = list(taken)
        turns = [door.turn_of(low + ROUNDING * (high - low)), door.turn_of(high - ROUNDING * (high - low))]
        first, last = (_follow(steps, turn)[0] for turn in turns)
        while place := simulation.places.get(node):
            onward: tuple[_Step, ...] = ()
            if number == _ARRIVING:
                if place.throughput:
                    steps.append(step := _Through(place.throughput))
                    first, last = step.forwards(first), step.forwards(last)
                cut = (place.full or Turn(math.inf)) if place.kept else Turn(-math.inf)
                onward = (_Past(place.full),) if place.full else ()
            elif (queue := place.queues[number]) is place.queues[-1]:
                cut = Turn(math.inf)
            else:
                # A crowd that is back in no time finds its first lane given up.
                is_back = first.minute == queue.since and _Through(queue, lanes.minutes[queue.lane]) in steps
                cut, onward = (
                    Turn(-math.inf) if is_back else queue.turn_of(queue.joined - queue.length),
                    (_Over(queue),),
                )
            if first >= cut:
                first, last = (_follow(onward, turn)[0] for turn in (first, last))
                steps, number = [*steps, *onward], number + 1
                continue
            if last > cut:
                back = cut
                for passed in reversed(steps):
                    back = passed.backwards(back)
                middle = min(high, max(low, door.at(back)[0]))
                groups.append(_Group(middle, high, (*steps, *onward), node, number + 1))
                high, last, turns[1] = middle, cut, door.turn_of(middle - ROUNDING * (middle - low))
            if number == _ARRIVING or queue.lane == END:
                break
            steps.append(step := _Through(queue, lanes.minutes[queue.lane]))
            first, last, node, number = step.forwards(first), step.forwards(last), lanes.head[queue.lane], _ARRIVING
        if place and high - low > ROUNDING * door.joined:
            used = tuple(step.queue.lane for step in steps if isinstance(step, _Through) and step.queue.lane != END)
            yield Journey(
                source,
                high - low,
                used,
                number == _ARRIVING,
                turns[1].minute,
                *(_follow(steps, turn)[1] for turn in turns),
            )


def _follow(steps: Sequence[_Step], turn: Turn) -> tuple[Turn, list[float]]:
    """The turn after these steps, and the minutes of entering each lane and of the end."""
    minutes = []
    for step in steps:
        turn = step.forwards(turn)
        if isinstance(step, _Through) and step.queue.lane != END:
            minutes.append(turn.minute - step.minutes)
    return turn, [*minutes, turn.minute]
