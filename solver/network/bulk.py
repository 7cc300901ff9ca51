"""Changes to all the capacities of a network at once."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.network import Network
from solver.network.distributions import scaled, spread_around
from solver.network.editing import edited


def spread_arcs(network: Network, estimates_too: bool = False) -> list[int]:
    """The arcs whose capacity has a middle to spread around."""
    middles = network.arcs.capacity.at(0.5)
    bounds = enumerate(network.arcs.capacity)
    return [i for i, bound in bounds if 0 < middles[i] < np.inf and (estimates_too or bound.kind == "fixed")]


def with_spread(network: Network, arcs: Iterable[int], below: float, above: float) -> Network:
    """Each capacity becomes a zigzag around its middle; `below` and `above` are percentages."""
    middles = network.arcs.capacity.at(0.5)
    return edited(network, arcs={i: {"capacity": spread_around(middles[i], below, above).written()} for i in arcs})


def with_period(network: Network, minutes: float) -> Network:
    """The same rates for another planning period: capacities, minimums and throughputs are scaled to it.

    Supplies, demands and storage are amounts, and stay. A network that had no period only gains one.
    """
    factor, arcs = minutes / (network.period or minutes), network.arcs
    if factor != 1:
        limited = np.flatnonzero(~network.nodes.throughput.unlimited).tolist()
        network = edited(
            network,
            {i: {"throughput": scaled(network.nodes.throughput[i], factor).written()} for i in limited},
            {
                i: {"capacity": scaled(bound, factor).written(), "minimum": float(f"{minimum * factor:.14g}")}
                for i, (bound, minimum) in enumerate(zip(arcs.capacity, arcs.minimum, strict=True))
            },
        )
    return replace(network, period=float(minutes))
