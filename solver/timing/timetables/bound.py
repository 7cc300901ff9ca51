"""Proves a minute before which no timetable can have moved an amount."""

import math

import numpy as np

from solver.arrays import Mask
from solver.timing.timetables.flows import Flows
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.static_relaxation import StaticRelaxation
from solver.timing.tolerances import FINISH_PRECISION, NEARLY_ALL, NEGLIGIBLE, ROUNDING

_MOST_ROUNDS = 20
_MOST_BENDS = 3


def least_time(relaxation: StaticRelaxation, amount: float) -> float:
    """The bound from the cut that holds static plans back.

    Those plans use the roads before people have set off. So it is found again for those alone who set off after the
    closures, and after the bends of the departure curve that promise most.
    """
    roads, minutes, shares = relaxation.roads, relaxation.roads.curve.minutes, relaxation.roads.curve.shares
    best = for_everyone = _from_static_cut(relaxation, amount)
    if not (gradual := roads.gradual & roads.useful).any():
        return best

    def after(minute: float) -> float:
        late = roads.latecomers(minute)
        rest = amount * NEARLY_ALL - (roads.amount[gradual] - late.amount[gradual]).sum()
        return _from_static_cut(StaticRelaxation(late, amount), rest) if rest > NEGLIGIBLE * amount else 0.0

    untried = (shares < 1) & (minutes > 0)
    for _ in range(_MOST_BENDS):
        likely = np.where(untried, minutes + (1 - shares) * for_everyone, 0)
        if likely[bend := likely.argmax()] <= best * (1 + FINISH_PRECISION):
            break
        bound, untried[bend] = after(minutes[bend]), False
        best, for_everyone = max(best, bound), (bound - minutes[bend]) / (1 - shares[bend])
    if roads.closing.any():
        closure = np.median(roads.closes[roads.closing]) - np.median(roads.minutes[gradual])
        best = max(best, after(closure) if 0 < closure < roads.curve.lasts else 0.0)
    return best


def _from_static_cut(relaxation: StaticRelaxation, amount: float) -> float:
    roads, (horizon, side) = relaxation.roads, relaxation.least_horizon(amount)
    beyond = ~side[roads.head]
    return least_finish(roads, amount, horizon, side[roads.tail] & beyond, beyond)


def least_finish(roads: Roads, amount: float, start: float, exhausted: Mask, closing: Mask) -> float:
    """A bound, never below `start`, which must be one. Any masks give a true bound; those of a least cut give the best.

    The `exhausted` supplies and exits count as used up at once, and the rest must pass between the others.
    With those unlimited, nothing beats a static flow repeated along its routes for as long as there is time (Ford and
    Fulkerson). Closures are ignored, but what crosses a `closing` edge before it closes counts as arrived.
    """
    exhausted = exhausted & roads.useful & ~roads.is_link
    needed = amount * NEARLY_ALL - float(roads.amount[exhausted].sum())
    edges = np.flatnonzero(roads.useful & ~exhausted)
    if needed <= 0 or start <= 0 or not edges.size:
        return start
    rate, shut = roads.rate[edges], closing[edges] & (roads.closes[edges] <= start)
    ceiling = float(rate[np.isfinite(rate)].sum())
    flows = Flows(roads.tail[edges], np.where(shut, roads.sink, roads.head[edges]), roads.source, roads.sink, ceiling)
    # Times are rounded down, and rates up, so that the bound errs on the safe side.
    per_minute = 10.0 ** math.floor(math.log10(1e9 / start))
    minutes = np.floor(np.minimum(roads.minutes[edges], 1e3 * start) * per_minute * (1 + 2e-15)) / per_minute
    rate = rate + 1 / flows.per_unit

    # What can arrive is convex in the finish, so Newton's method overshoots once, and then comes down to the root.
    finish = start
    for _ in range(_MOST_ROUNDS):
        lengths = minutes + np.where(shut, finish - roads.closes[edges], 0)
        cost = np.floor(lengths * per_minute + 1e-6).astype(np.int64)
        moving = flows.solve(rate, cost, math.ceil(finish * per_minute))
        if moving > 1.5 * ceiling:  # a route without any limit is open by now
            return start
        arrived, pace = finish * moving - float(flows.flow @ lengths), moving - float(flows.flow[shut].sum())
        if pace <= ROUNDING * moving or (finish == start and arrived >= needed):
            return start
        root = finish + (needed - arrived) / pace
        if root >= finish * (1 - ROUNDING) and (finish > start or root <= finish * (1 + ROUNDING)):
            return finish
        if root > 1e3 * start:
            return start
        finish = root
    return start
