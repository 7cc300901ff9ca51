"""A column of uncertain bounds, evaluated at a confidence without a Python loop."""

import math
from collections.abc import Iterator, Sequence
from numbers import Real

import numpy as np

from solver.arrays import Floats, Mask
from solver.errors import NetworkError
from solver.network.distributions import LARGEST, Distribution
from solver.readable import quoted

_LEAST_SHARE = 2.0**-53  # the high side of a β below this is asked for at 1 − β, which rounds to 1
_LOGISTIC = math.sqrt(3) / math.pi  # Liu's normal distribution is logistic in shape, not Gaussian


def check_confidence(beta: object) -> float:
    if not isinstance(beta, Real) or not 0 < float(beta) < 1:
        raise NetworkError(f"The confidence β must lie between 0 and 1, not {quoted(beta)}. For 70%, write 0.7.")
    return float(beta)


def _as_zigzag(bound: Distribution) -> tuple[float, ...]:
    """Fixed and linear bounds are zigzags too. The other kinds are filled in afterwards."""
    kind, values = bound
    if kind == "zigzag":
        return values
    if kind == "linear":
        return values[0], (values[0] + values[1]) / 2, values[1]
    return values * 3 if kind == "fixed" else (0.0, 0.0, 0.0)


class Bounds:
    """
    >>> from solver.network.distributions import parse_bound
    >>> Bounds([parse_bound("Z(2, 3, 5)"), parse_bound(4.4)]).at(0.25).tolist()
    [4.0, 4.4]
    """

    def __init__(self, distributions: Sequence[Distribution]) -> None:
        self.items = tuple(distributions)
        distinct = {bound: i for i, bound in enumerate(dict.fromkeys(self.items))}
        which = np.fromiter(map(distinct.__getitem__, self.items), np.int64, len(self.items))
        kinds = np.array([bound.kind for bound in distinct], dtype=object)[which]
        low, middle, high = np.array([_as_zigzag(bound) for bound in distinct]).reshape(-1, 3)[which].T
        self.unlimited: Mask = kinds == "unlimited"
        self._middle = np.where(self.unlimited, np.inf, middle)
        self._below, self._above = middle - low, high - middle

        self._logistic = np.flatnonzero((kinds == "normal") | (kinds == "lognormal"))
        self._logarithmic = kinds[self._logistic] == "lognormal"
        self._centre, spread = np.array([self.items[i].parameters for i in self._logistic]).reshape(-1, 2).T
        self._slope = spread * _LOGISTIC

        # All experts' points in one run; each list begins at its entry in `_first`.
        self._expert = np.flatnonzero(kinds == "expert")
        points = [self.items[i].parameters for i in self._expert]
        self._values, self._beliefs = np.array([value for run in points for value in run]).reshape(-1, 2).T
        self._count = np.array([len(run) // 2 for run in points], dtype=np.int64)
        self._first = np.cumsum(self._count) - self._count

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, index: int) -> Distribution:
        return self.items[index]

    def __iter__(self) -> Iterator[Distribution]:
        return iter(self.items)

    def at(self, beta: float) -> Floats:
        """Φ⁻¹(1 − β) of every bound, never below 0."""
        lean = 1 - 2 * beta
        values = self._middle + lean * (self._above if lean >= 0 else self._below)
        if self._logistic.size:
            quantile = self._normal_at(beta)
            grown = np.exp(np.minimum(quantile, math.log(LARGEST) + 1))
            values[self._logistic] = np.where(self._logarithmic, grown, np.maximum(quantile, 0))
        if self._expert.size:
            values[self._expert] = self._expert_at(1 - beta)
        return values

    def cut_to_zero(self, beta: float) -> list[int]:
        """The normal estimates that fall below 0 at this confidence."""
        return self._logistic[~self._logarithmic & (self._normal_at(beta) < 0)].tolist()

    @property
    def has_tails(self) -> bool:
        """Whether some bound grows without end as β nears 0."""
        return bool((self._slope > 0).any())

    @property
    def growth(self) -> Floats:
        """As β nears 0, each bound grows like β to the power of minus this."""
        rates = np.where(self.unlimited, np.inf, 0.0)
        rates[self._logistic] = self._slope * self._logarithmic
        return rates

    @property
    def always_zero(self) -> Mask:
        zero = (self._middle == 0) & (self._above == 0)
        zero[self._logistic] = ~self._logarithmic & (self._slope == 0) & (self._centre <= 0)
        zero[self._expert] = self._values[self._first + self._count - 1] == 0
        return zero

    def _normal_at(self, beta: float) -> Floats:
        return self._centre + self._slope * (math.log(1 - beta or _LEAST_SHARE) - math.log(beta))

    def _expert_at(self, alpha: float) -> Floats:
        passed = np.add.reduceat((self._beliefs <= alpha).astype(np.int64), self._first)
        left = self._first + np.clip(passed - 1, 0, self._count - 2)
        width = self._beliefs[left + 1] - self._beliefs[left]
        share = np.clip(alpha - self._beliefs[left], 0, width) / width
        return self._values[left] + share * (self._values[left + 1] - self._values[left])


def values_at(bound: Distribution, *betas: float) -> list[float]:
    """What one bound counts as at each of these confidences."""
    bounds = Bounds([bound])
    return [float(bounds.at(beta)[0]) for beta in betas]
