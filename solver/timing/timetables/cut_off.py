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
_Search = FinishSearch | DeadlineSearch


def best_timetable(
    roads: Roads, deadline: float, step: float | None, progress: Progress, soon_enough: float = 0.0
) -> Timetable:
    """In two parts, where that moves more than one grid for everyone. The deadline may be infinite."""
    search = _search(roads, deadline, step, progress, soon_enough)
    roads.check_range(search.most)
    if step is not None or not (cut_off := _cut_off(search)).any():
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


def _cut_off(search: _Search) -> Mask:
    """The finite supplies that lack room unless they cross an arc that is open briefly. Empty if that is everyone."""
    roads, edges = search.roads, np.flatnonzero(search.roads.useful)
    supplies = roads.useful & roads.is_supply
    if not (search.most and roads.closing.any()):
        return np.zeros_like(supplies)
    brief = roads.closing.copy()
    brief[edges] &= roads.window(math.inf, edges) < _BRIEF * search.likely_finish
    finite = supplies & np.isfinite(roads.amount)
    capacity = np.where(brief | (supplies & ~finite), 0, roads.amount)
    flows = Flows(roads.tail[edges], roads.head[edges], roads.source, roads.sink, roads.amount[finite].sum())
    flows.solve(capacity[edges])
    behind = flows.source_side(np.arange(roads.vertex_count))
    inside, ways_out = roads.useful & behind[roads.tail], brief & behind[roads.tail] & ~behind[roads.head]
    leads_out = hops(roads.vertex_count, roads.head[inside], roads.tail[inside], roads.tail[ways_out]) >= 0
    cut_off = finite & leads_out[roads.head]
    return cut_off & (supplies & ~cut_off).any()


def _in_two_parts(search: _Search, cut_off: Mask, soon_enough: float) -> Timetable:
    roads, deadline = search.roads, search.deadline
    alone, others = roads.without(roads.is_supply & ~cut_off), roads.without(cut_off)

    def progress(share: float) -> None:
        search.progress(0.4 * share)

    quickest = best_timetable(alone, math.inf, None, progress, max(soon_enough, search.likely_finish / 2))
    firsts = [quickest] if quickest.finish <= deadline else []
    # In their haste they may fill stores, though there is time to reach a sink.
    in_time = search.likely_finish if deadline == math.inf else deadline
    if not firsts or (quickest.stored and quickest.finish < in_time):
        firsts.append(best_timetable(alone, in_time, None, progress))

    tables = []
    for first in firsts:
        rest = _search(roads_after(others, first._trips), deadline, None, search.progress, soon_enough).timetable
        trips = sorted(first._trips + rest._trips, key=lambda trip: (trip.path[0], trip.start, -trip.amount))
        table = search.replayed(trips, max(first.step, rest.step), exact=False)
        tables.append(replace(table, _left_for_good=quickest._left_for_good + rest._left_for_good))
    most = max(table.total for table in tables)
    tables = [table for table in tables if table.total >= most * (1 - NEGLIGIBLE)]
    table = min(tables, key=lambda table: table.finish if deadline == math.inf else -table.delivered)

    # No timetable does better for either part than it could without the other.
    at_most = min(quickest.at_most + most_by(others, deadline, search.most, others.useful), search.on_one_grid[1])
    proved, at_least = quickest._proved_left + least_left(others), None
    if deadline == math.inf:
        proved, at_least = max(proved, roads.finite_supply - at_most), float(f"{search.at_least(table.total):.8g}")
    return replace(table, at_least=at_least, at_most=max(table.total, at_most), _proved_left=proved)
