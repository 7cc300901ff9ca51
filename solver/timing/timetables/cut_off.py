"""Those whom a closure soon cuts off go first, on steps of their own. The others get what they leave of the roads.

A step that suits the whole evacuation can be longer than a road is open, and would strand all who depend on it.
"""

import math
from dataclasses import replace

import numpy as np

from solver.arrays import Mask
from solver.reach import hops
from solver.timing.timetables.deadline import DeadlineSearch
from solver.timing.timetables.finish import FinishSearch
from solver.timing.timetables.flows import Flows
from solver.timing.timetables.reserved import roads_after
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.search import Progress
from solver.timing.timetables.static_relaxation import least_left, most_by
from solver.timing.timetables.timetable import Timetable
from solver.timing.tolerances import NEGLIGIBLE

_BRIEF = 0.25  # of the finish; an arc that is of use for longer loses little to the steps of the whole
_BRIEFER = 0.05  # among those who go first, whose steps suit a closure already
_Search = FinishSearch | DeadlineSearch


def best_timetable(
    roads: Roads, deadline: float, step: float | None, progress: Progress, soon_enough: float = 0.0
) -> Timetable:
    """In two parts, where that moves more than one grid for everyone. The deadline may be infinite.

    `soon_enough` is for those who go first: any finish before it will do.
    """
    search = _search(roads, deadline, step, progress, soon_enough)
    roads.check_range(search.most)
    if step is not None or not (cut_off := _cut_off(search, _BRIEFER if soon_enough else _BRIEF)).any():
        return search.timetable
    slack, (moved, at_most) = NEGLIGIBLE * search.most, search.on_one_grid
    if moved >= at_most - slack:
        return search.timetable
    table = _in_two_parts(search, cut_off, soon_enough)
    if table.total <= moved + slack and table.total <= search.timetable.total + slack:
        table = replace(search.timetable, _left_for_good=table._left_for_good, _proved_left=table._proved_left)
    if isinstance(search, DeadlineSearch) and search.quickest and table.left > table._left_for_good + slack:
        return search.or_quickest(table, best_timetable(roads, math.inf, None, progress))
    return table


def _search(roads: Roads, deadline: float, step: float | None, progress: Progress, soon_enough: float) -> _Search:
    if deadline == math.inf:
        return FinishSearch(roads, step, progress, soon_enough)
    return DeadlineSearch(roads, step, progress, deadline)


def _cut_off(search: _Search, briefly: float) -> Mask:
    """The finite supplies that lack room unless they cross a briefly open arc, and the stores on their side of it.

    It is empty if that is everyone.
    """
    roads, edges = search.roads, np.flatnonzero(search.roads.useful)
    supplies = roads.useful & roads.is_supply
    if not (search.most and roads.closing.any()):
        return np.zeros_like(supplies)
    brief = roads.closing.copy()
    brief[edges] &= roads.window(math.inf, edges) < briefly * search.likely_finish
    finite = supplies & np.isfinite(roads.amount)
    capacity = np.where(brief | (supplies & ~finite), 0, roads.amount)
    flows = Flows(roads.tail[edges], roads.head[edges], roads.source, roads.sink, roads.amount[finite].sum())
    flows.solve(capacity[edges])
    behind = flows.source_side(np.arange(roads.vertex_count))
    inside, ways_out = roads.useful & behind[roads.tail], brief & behind[roads.tail] & ~behind[roads.head]
    leads_out = hops(roads.vertex_count, roads.head[inside], roads.tail[inside], roads.tail[ways_out]) >= 0
    cut_off = finite & leads_out[roads.head]
    return (cut_off | (roads.is_store & behind[roads.tail])) & cut_off.any() & (supplies & ~cut_off).any()


def _in_two_parts(search: _Search, cut_off: Mask, soon_enough: float) -> Timetable:
    roads, deadline = search.roads, search.deadline
    alone, others = roads.without(roads.is_supply & ~cut_off), roads.without(roads.is_supply & cut_off)

    def progress(share: float) -> None:
        search.progress(0.4 * share)

    # In their haste they would fill stores that the others need, or from which there is time to reach a sink.
    shared = alone.useful & roads.is_store & ~cut_off
    halfway = (search.likely_finish if deadline == math.inf else deadline) / 2
    most = alone.finite_supply - least_left(alone)
    spares_stores = shared.any() and most_by(alone, halfway, most, ~shared) >= most * (1 - NEGLIGIBLE)
    own = alone.without(shared) if spares_stores else alone
    first = quickest = best_timetable(own, math.inf, None, progress, max(soon_enough, search.likely_finish / 2))
    if quickest.finish > deadline:
        first = best_timetable(alone, deadline, None, progress)
    rest = _search(roads_after(others, first._trips), deadline, None, search.progress, soon_enough).timetable
    trips = sorted(first._trips + rest._trips, key=lambda trip: (trip.path[0], trip.start, -trip.amount))
    table = search.replayed(trips, max(first.step, rest.step), exact=False)

    # No timetable does better for either part than it could without the other.
    most = most if spares_stores else quickest.at_most
    at_most = min(most + most_by(others, deadline, search.most, others.useful), search.on_one_grid[1])
    proved, at_least = alone.finite_supply - most + least_left(others), None
    if deadline == math.inf:
        proved, at_least = max(proved, roads.finite_supply - at_most), float(f"{search.at_least(table.total):.8g}")
    table = replace(table, _left_for_good=quickest._left_for_good + rest._left_for_good, _proved_left=proved)
    return replace(table, at_least=at_least, at_most=max(table.total, at_most))
