"""Changes to a field of all the nodes or arcs at once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import NetworkError, Problem
from solver.network import Network
from solver.network.distributions import Distribution, scaled, spread_around
from solver.network.editing import edited
from solver.network.fields import TABLES, Field
from solver.network.named_changes import rewritten, scale_rows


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

    Storage and stock are amounts, and stay. So do supplies and demands, unless a horizon makes them come again in every
    period. A network that had no period only gains one.
    """
    if (factor := minutes / (network.period or minutes)) != 1:
        rates = "capacity", "minimum", "throughput", *("supply", "demand") * bool(network.horizon)
        factors = dict.fromkeys(rates, factor)
        network = rewritten(
            with_factors(network, factors), lambda one: scale_rows(one, {} if "period" in one else factors)
        )
    return replace(network, period=float(minutes))


def with_factors(network: Network, factors: Mapping[str, float]) -> Network:
    """Each of these fields multiplied wherever it is given, an estimate as a whole."""
    tables = {}
    for table, fields in TABLES.items():
        old = getattr(network, table)
        new = {f.attribute: _times(old, f, factors[name]) for name, f in fields.items() if name in factors}
        tables[table] = replace(old, **new) if new else old
    return replace(network, **tables, notices=(), doubts=())


def _times(table: object, field: Field, factor: float) -> Any:
    column, products = getattr(table, field.attribute), {}
    values = column.tolist() if isinstance(column, np.ndarray) else list(column)
    for value in dict.fromkeys(value for value in values if value != field.default and value == value):
        product = scaled(value, factor).written() if isinstance(value, Distribution) else f"{value * factor:.14g}"
        try:
            products[value] = field.parse(product)
        except ValueError as error:
            raise NetworkError([Problem(f"{field.name} times {factor:g}", str(error))]) from None
    return field.kind.column(list(map(products.get, values, values)))
