"""What a timetable adds to any answer over time: how near the best it is, and how it counts a network."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.network import Network
from solver.phrase import Phrase
from solver.readable import listing, number, percent
from solver.timing.result.tallies import figure
from solver.timing.result.timed_result import Stranded, TimedResult
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.static_relaxation import least_left
from solver.timing.timetables.stranded import find_stranded
from solver.timing.tolerances import NEGLIGIBLE


@dataclass(frozen=True, eq=False, repr=False)
class Timetable(TimedResult):
    """If `exact`, it is the proved optimum at this `step`.

    No timetable moves as much before `at_least`, which is None with a deadline, and none moves more than `at_most`.
    Without a deadline, the best that is found leaves `_left_for_good`, and none leaves less than `_proved_left`.
    """

    step: float
    exact: bool
    at_least: float | None
    at_most: float
    _left_for_good: float = 0.0
    _proved_left: float = 0.0

    _SUMMARY = "beta deadline storage step exact finish at_least mean_arrival delivered stored total left"

    @cached_property
    def stranded(self) -> tuple[Stranded, ...]:
        if not self.left:
            return ()
        return find_stranded(self._roads, self._traffic.trips, self._left, self.deadline, self._left_for_good)

    @cached_property
    def left_for_certain(self) -> float:
        if not self.left:
            return 0.0
        proved, slack = max(self._proved_left, least_left(self._roads)), NEGLIGIBLE * (self.total + self.left)
        return (
            0.0 if proved <= min(slack, self.left / 2) else self.left if proved >= self.left - slack else figure(proved)
        )

    @property
    def _roads(self) -> Roads:
        return Roads(self.network, self.beta, self.storage)

    @cached_property
    def notices(self) -> tuple[str, ...]:
        notices = _counting_notices(self.network, self.beta, self.storage)
        lost = self.at_most - self.total
        if self.deadline is None and lost > max(0.01 * (self.left or self.total), NEGLIGIBLE * self.total):
            notices.append(
                Phrase(
                    "Trips are timed in steps of {} minutes, and are never rounded to be faster. Finer timing might "
                    "move up to {} more before the {arcs} close.",
                    number(self.step),
                    number(lost),
                )
            )
        return tuple(notices)

    @property
    def resolution(self) -> float:
        return self.step


def _counting_notices(network: Network, beta: float, storage: bool) -> list[str]:
    nodes, arcs, notices, at_beta = network.nodes, network.arcs, list[str](), f"At {percent(beta)} confidence"
    if not arcs.time.any():
        notices.append(Phrase("No {arc} has a travel time, so every trip arrives the moment it leaves."))
    estimated = np.flatnonzero(nodes.is_source & (nodes.supply.at(0.001) != nodes.supply.at(0.999)))
    if estimated.size:
        supply = nodes.supply.at(1 - beta)
        counts = listing([f"{number(supply[i])} at {nodes.id[i]}" for i in estimated])
        notices.append(
            "A supply that is an estimate counts at its high side here: to be surer that everything is out, "
            f"expect more of it. {at_beta} that is {counts}."
        )
    if arcs.minimum.any():
        forced = listing([network.arc_label(i) for i in np.flatnonzero(arcs.minimum).tolist()])
        notices.append(f"Minimums play no part in a timetable, so it may send less along {forced}.")

    levels = {"supply": 1 - beta, "demand": beta, "throughput": beta} | ({"storage": beta} if storage else {})
    cut = [f"the capacity of {network.arc_label(i)}" for i in arcs.capacity.cut_to_zero(beta)]
    for field, level in levels.items():
        noun = Phrase("{storage}") if field == "storage" else field
        cut += [Phrase("the {} of {}", noun, nodes.id[i]) for i in getattr(nodes, field).cut_to_zero(level)]
    if cut:
        notices.append(Phrase("{} the estimate falls below 0, and counts as 0, for {}.", at_beta, Phrase.listing(cut)))
    return notices
