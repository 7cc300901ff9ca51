"""The timetable without a deadline: its finish is found by maximum flows, and then one minimum-cost flow is solved."""

import math
from typing import NamedTuple

from solver.arrays import Mask
from solver.timing.timetables.bound import least_finish
from solver.timing.timetables.flows import NEARLY
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.search import Found, Search

_CLOSE = 0.003  # of the finish: how closely it is searched for, where steps do not make it exact
# Multiples of the bound.
_NEAR_BOUND = 1.015  # for a later finish, a better bound is sought
_GOOD_ENOUGH = 1.04  # a later finish is tried again on a richer grid
_FIRST_HORIZON = 1.06


class Finish(NamedTuple):
    """On this grid `amount` is all that can ever move, and it can by `minute`."""

    grid: Grid
    amount: float
    minute: float
    at_least: float


def soonest_timetable(search: Search) -> Found:
    grid, amount, minute, at_least = find_finish(search, first_grid(search))
    trips = search.best_trips(grid, minute, amount) if amount else []
    return Found(trips, grid.step, grid.exact, at_least, search.at_most(grid, amount))


def first_grid(search: Search) -> Grid:
    at_least = search.at_least(search.most)
    search.progress(0.1)
    return search.grid(at_least, _FIRST_HORIZON * at_least)


def find_finish(search: Search, grid: Grid) -> Finish:
    """On this grid, or on a richer one if that helps."""
    best = _finish_on(search, grid)
    while best.minute > _GOOD_ENOUGH * best.at_least > 0:
        others = [_finish_on(search, richer) for richer in search.layout.richer(best.grid, best.minute)]
        sooner = [other for other in others if other.minute < best.minute * (1 - 2 * _CLOSE)]
        if not (better := [other for other in sooner if other.amount >= best.amount * NEARLY]):
            break
        best = min(better, key=lambda other: other.minute)
    return best


def _finish_on(search: Search, grid: Grid) -> Finish:
    """Lengthen the horizon until it is enough, then bisect."""
    short, horizon = 0.0, _FIRST_HORIZON * search.at_least(search.most) + 2 * grid.step
    while (amount := search.ever(grid, horizon)) and search.obstacle(grid, horizon, amount) is not None:
        longer = search.layout.stretched(grid, 1.3 * horizon)
        short = horizon if longer is grid and not search.closures_bind else 0.0
        grid, horizon = longer, 1.3 * horizon
    if not amount:
        return Finish(grid, 0.0, 0.0, 0.0)

    at_least = search.at_least(amount)
    too_soon, minute, spent = _bisect(search, grid, amount, max(at_least, short), horizon)
    # An exact grid misses nothing that continuous time allows, so what is too soon for it is a bound.
    if grid.exact:
        at_least = max(at_least, too_soon)
    elif minute > _NEAR_BOUND * at_least and (flattering := search.layout.flattering(grid.step, minute)):
        at_least = max(at_least, _bisect(search, flattering, amount, at_least, minute)[0])
    elif minute > _GOOD_ENOUGH * at_least and spent is not None:
        at_least = least_finish(search.roads, amount, at_least, spent, search.roads.closing)
    return Finish(grid, amount, minute, at_least)


def _bisect(search: Search, grid: Grid, amount: float, start: float, enough: float) -> tuple[float, float, Mask | None]:
    """The last minute that is too soon, the first that is not, and what is used up at the former."""
    unit, spent = grid.step if grid.exact else _CLOSE * enough, None
    low, high = max(math.ceil(start * NEARLY / unit) - 1, 0), math.ceil(enough / unit)
    while high - low > 1:
        middle = (low + high) // 2
        if (obstacle := search.obstacle(grid, middle * unit, amount)) is None:
            high = middle
        else:
            low, spent = middle, obstacle
    return low * unit, high * unit, spent
