"""One change to a network, and how it is written into the estimates."""

import math
from dataclasses import dataclass
from typing import Literal

from solver.network import Network
from solver.network.bounds import values_at
from solver.network.changes import Edit, as_edit
from solver.network.distributions import UNLIMITED, ZERO, Distribution

Kind = Literal["widen", "store", "lose"]


def raised(bound: Distribution, amount: float, beta: float) -> Distribution:
    """The estimate moved up, so that at this confidence it counts as exactly `amount` more.

    A lognormal cannot be shifted, so it is scaled. A normal that was cut to 0 also makes up what it lay below 0.

    >>> raised(Distribution("zigzag", (0.1, 2, 3)), 0.2, 0.7).written()
    'Z(0.3, 2.2, 3.2)'
    """
    kind, values = bound
    if kind == "unlimited" or math.isinf(amount):
        return UNLIMITED
    if kind in ("normal", "lognormal"):
        (now,) = values_at(bound, beta)
        if kind == "lognormal" or not now:
            # A normal estimate is symmetric: it lies as far above its middle at β as below it at 1 − β.
            above, below = values_at(Distribution("normal", (0, values[1])), beta, 1 - beta)
            wanted = math.log(now + amount) if kind == "lognormal" else amount
            return Distribution(kind, (wanted - (above - below), values[1]))
    moved = {"normal": [0], "expert": range(0, len(values), 2)}.get(kind, range(len(values)))
    return Distribution(kind, tuple(float(f"{x + amount:.15g}") if i in moved else x for i, x in enumerate(values)))


def round_amount(value: float) -> float:
    power = math.floor(math.log10(value))
    return min((float(f"{digit}e{power}") for digit in (1, 2, 5, 10)), key=lambda near: abs(math.log(near / value)))


@dataclass(frozen=True)
class Change:
    """Widen an arc or add storage at a junction by `amount`, or lose an arc. `position` is the arc's or the node's."""

    network: Network
    beta: float
    kind: Kind
    position: int
    amount: float = 0.0

    @property
    def label(self) -> str:
        return self.network.nodes.id[self.position] if self.kind == "store" else self.network.arc_label(self.position)

    @property
    def bound(self) -> Distribution:
        """The capacity or storage afterwards. A lost arc stays, closed, so a minimum on it can no longer be met."""
        if self.kind == "lose":
            return ZERO
        bounds = self.network.nodes.storage if self.kind == "store" else self.network.arcs.capacity
        return raised(bounds[self.position], self.amount, self.beta)

    @property
    def edit(self) -> Edit:
        if self.kind == "store":
            return as_edit(self.network, nodes={self.position: {"storage": self.bound.written()}})
        return as_edit(self.network, arcs={self.position: {"capacity": self.bound.written()}})

    def apply(self) -> Network:
        """A new network with the change made."""
        return self.edit.apply()
