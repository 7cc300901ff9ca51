"""Turns decimal amounts and costs into the engine's integers ("ticks"), with proved room below int64's limit."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints

HEADROOM = 2**61  # a quarter of int64's range: the engine itself adds up to 2**62 to a potential
_EXACT = 1e14  # below this, rounding to a tick also removes a float's own error


@dataclass(frozen=True)
class Scale:
    """A power of ten, so that decimal data is held exactly and ties stay ties."""

    per_unit: float
    beyond_exact: bool

    @classmethod
    def choose(cls, largest: float, worst_sum: float, finest: float) -> "Scale":
        """Hold `largest` to 14 digits, and ticks down to `finest`, as far as `worst_sum` stays within the headroom."""
        largest, worst_sum, finest = (max(value, 1e-280) for value in (largest, worst_sum, finest))
        wanted = max(_EXACT / largest, 1 / finest)
        per_unit = 10.0 ** math.floor(math.log10(min(wanted, HEADROOM / worst_sum)))
        return cls(per_unit, largest * per_unit > _EXACT)

    def ticks(self, values: Floats) -> Ints:
        scaled = values * self.per_unit
        if not self.beyond_exact:
            return np.rint(scaled, out=scaled).astype(np.int64)
        step = 10 ** np.maximum(np.log10(scaled + 1).astype(np.int64) - 13, 0)
        return np.rint(scaled / step).astype(np.int64) * step

    def ticks_within(self, values: Floats) -> Ints:
        """Rounded down, or three minimums of 2/3 would not fit into a capacity of 2."""
        ticks = self.ticks(values)
        return ticks - (self.values(ticks) > values * (1 + 1e-15))

    def value(self, ticks: int) -> float:
        """Integer division of this kind is correctly rounded, so 7.2 comes back as 7.2."""
        exponent = round(math.log10(self.per_unit))
        return ticks / 10**exponent if exponent >= 0 else float(ticks * 10**-exponent)

    def values(self, ticks: Ints) -> Floats:
        return ticks / self.per_unit
