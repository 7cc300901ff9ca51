"""What a timetable adds to any answer over time: how near the best it is, and how it counts a network."""

from dataclasses import dataclass
from functools import cached_property

from solver.phrase import Phrase
from solver.readable import number
from solver.timing.result.notices import counting_notices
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
        notices = counting_notices(self.network, self.beta, self.storage, "a timetable")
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
