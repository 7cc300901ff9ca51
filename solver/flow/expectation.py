"""The expected total: the integral of total(β) from 0 to 1."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from solver.arrays import Floats
from solver.flow.reduction import Reduction

EDGE = 1e-9  # as near to β = 0 or 1 as a bounded estimate needs
# Panels in log-odds, from β = 0.1 outwards. A tail is smooth on this axis, however steep it is in β.
_LOW_TAIL = (math.log(9), 3.4, 4.6, 7, 11, 19, 34)
_HIGH_TAIL = (math.log(9), 3.4, 4.6, 7, 11, 19)


def diverges(reduction: Reduction) -> bool:
    """Whether on some route every bound grows like 1/β or faster: a lognormal one does if σ ≥ π/√3."""
    return reduction.has_tails and reduction.route_over(reduction.growth() >= 1) is not None


def expected_total(reduction: Reduction, totals: Floats, total_at: Callable[[float], float]) -> float:
    """`totals` are at β = 0.01 … 0.99. `total_at` solves for the few more points that the two ends need."""
    middle = totals[9:90]
    simpson = 0.01 / 3 * (middle[0] + middle[-1] + 4 * middle[1::2].sum() + 2 * middle[2:-1:2].sum())
    if not reduction.has_tails:
        high, low = total_at(1 - EDGE), total_at(EDGE)
        ends = np.trapezoid([low, *totals[:10]], dx=0.01) + np.trapezoid([*totals[89:], high], dx=0.01)
        return float(f"{simpson + ends:.9g}")
    high_tail = _tail(_HIGH_TAIL, lambda near: total_at(1 - near))
    low_tail = _tail(_LOW_TAIL, total_at)
    return float(f"{simpson + high_tail + low_tail + _remainder(reduction, total_at):.9g}")


def _tail(panels: tuple[float, ...], total_at: Callable[[float], float]) -> float:
    points, weights = np.polynomial.legendre.leggauss(5)
    area = 0.0
    for start, end in pairwise(panels):
        for point, weight in zip(points, weights, strict=True):
            near = 1 / (1 + math.exp((start + end) / 2 + point * (end - start) / 2))
            area += weight * (end - start) / 2 * near * (1 - near) * total_at(near)
    return area


def _remainder(reduction: Reduction, total_at: Callable[[float], float]) -> float:
    """Below the last panel the total follows a power of β, whose integral is known."""
    last = math.exp(-_LOW_TAIL[-1])
    here, beyond = total_at(last), total_at(last / math.e)
    if here <= 0:
        return 0.0
    growth = reduction.growth()
    rate = min(math.log(beyond / here), float(growth[growth < 1].max(initial=0)))
    return here * last / (1 - rate)
