"""The share of a source that has set off by each minute, and how much of that a step may take."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from solver.timing.tolerances import ROUNDING


class DepartureCurve:
    """The share first rises `delay` after a source is ready. All other minutes count from then."""

    def __init__(self, points: Sequence[tuple[float, float]] = ()) -> None:
        minutes, shares = np.array(points or [(0, 1)], dtype=float).T
        rising = slice(max(int((shares == 0).sum()) - 1, 0), int((shares < 1).sum()) + 1)
        self.delay = float(minutes[rising][0])
        self.minutes: Floats = minutes[rising] - self.delay
        self.shares: Floats = shares[rising]
        self.lasts = float(self.minutes[-1])

    def share_by(self, minutes: Floats) -> Floats:
        return np.interp(minutes, self.minutes, self.shares, left=0)

    def share_after_step(self, start: Floats, step: float, cuts_bends: bool) -> Floats:
        """The most that may have left by the end of each step, if an even flow is not to cut a bend within it."""
        before, share = self.share_by(np.maximum(start, 0)), self.share_by(start + step * (1 + 1e-12))
        for minute, at_bend in () if cuts_bends else zip(self.minutes.tolist(), self.shares.tolist(), strict=True):
            part = (minute - start) / step
            inside = (part > ROUNDING) & (part < 1 - ROUNDING)
            share[inside] = np.minimum(share[inside], before[inside] + (at_bend - before[inside]) / part[inside])
        return np.where(start < -ROUNDING * step, 0, share)
