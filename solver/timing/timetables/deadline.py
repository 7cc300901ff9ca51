"""The timetable by a deadline. A far deadline is not expanded to its end, if everything is over long before."""

from solver.timing.timetables.finish import find_finish, first_grid
from solver.timing.timetables.flows import NEARLY
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.search import TRIFLE, Found, Search
from solver.timing.timetables.static_relaxation import most_by

_LAST_DIGIT = 6e-10  # of a deadline, which may be a finish that was rounded to ten digits


def timetable_by(search: Search, deadline: float) -> Found:
    roads, most = search.roads, search.most
    deliverable = most_by(roads, deadline, most, roads.without_stores)
    finish = horizon = deadline
    if search.relaxation.solve(deadline / 2) >= most * NEARLY:
        finish = max(search.at_least(most), search.relaxation.least_horizon(deliverable, roads.without_stores)[0])
        horizon = min(deadline, 1.5 * finish or deadline / 2)
    search.progress(0.1)
    borrowed = _grid_without_deadline(search, deadline, horizon)
    grid, found, moved = borrowed or search.grid(finish, horizon), None, 0.0
    while True:
        grid = search.layout.stretched(grid, horizon)
        exact = grid.exact and grid is not borrowed
        trips = search.best_trips(grid, horizon * (1 + _LAST_DIGIT), most)
        before, moved = moved, sum(trip.amount for trip in trips)
        if found and moved < before - TRIFLE * most:  # the longer horizon needed longer steps
            return found._replace(exact=False, at_most=most)
        found = Found(trips, grid.step, exact, 0.0, moved if exact else most)
        if horizon >= deadline or _is_over(search, found, grid, horizon, deliverable):
            return found
        horizon = min(deadline, 2 * horizon)


def _is_over(search: Search, found: Found, grid: Grid, horizon: float, deliverable: float) -> bool:
    """Whether a longer horizon would change nothing. That is certain only for an exact timetable."""
    roads, trips = search.roads, found.trips
    last = max([trip.end + sum(trip.minutes) for trip in trips] + [*roads.minutes[roads.is_supply & roads.useful]])
    # Whatever a later trip could gain, it could gain in an idle stretch that is long enough for any route.
    if (idle := horizon - last >= grid.takes.sum() + 2 * grid.step) or found.exact:
        return bool(idle)
    moved = sum(trip.amount for trip in trips)
    delivered = sum(trip.amount for trip in trips if roads.network.nodes.is_sink[trip.path[-1]])
    return max(search.most - moved, deliverable - delivered) <= TRIFLE * search.most or last <= horizon / 2


def _grid_without_deadline(search: Search, deadline: float, horizon: float) -> Grid | None:
    """Where another grid might leave more behind: whoever gives the finish as the deadline must get the same."""
    if search.step is not None or search.layout.exact_step(horizon) or search.roads.endless_route(None):
        return None
    endless = Search(search.roads, None, None, search.progress)
    if not endless.closures_bind and search.most < endless.most * NEARLY:
        return None
    at_least = endless.at_least(endless.most) * NEARLY
    if not endless.closures_bind and not at_least <= horizon <= 2 * at_least:
        return None
    grid = first_grid(endless)
    if deadline < at_least and deadline < endless.at_least(endless.ever(grid, at_least)) * NEARLY:
        return None
    return find_finish(endless, grid).grid
