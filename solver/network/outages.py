"""Outages: arcs that are closed from one minute to another. A source is out when every way from it is."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.network import Network
from solver.network.closures import close_arcs


class Outage(NamedTuple):
    arcs: tuple[int, ...]
    start: float
    end: float  # infinite if it is for good
    source: int | None = None  # whose arcs they are


def ways_out(network: Network, node: int) -> list[int]:
    arcs = network.arcs
    return np.flatnonzero((arcs.tail == node) | (arcs.head == node) & arcs.two_way).tolist()


def outages(network: Network) -> list[Outage]:
    """The earliest first. The pieces of a named road are one outage, if they close together."""
    arcs, found = network.arcs, []
    times = {i: (float(arcs.closes[i]), float(arcs.reopens[i])) for i in np.flatnonzero(arcs.closes < np.inf).tolist()}
    ends = np.unique(np.append(arcs.tail[list(times)], arcs.head[list(times)]))
    for source in ends[network.nodes.is_source[ends]].tolist():
        own = ways_out(network, source)
        if own and own[0] in times and all(times.get(arc) == times[own[0]] for arc in own):
            found.append(Outage(tuple(own), *times[own[0]], source))
            times = {arc: when for arc, when in times.items() if arc not in own}
    alike = defaultdict(list)
    for arc, when in times.items():
        alike[when, arcs.name[arc] or arc].append(arc)
    found += [Outage(tuple(pieces), *when) for (when, _), pieces in alike.items()]
    return sorted(found, key=lambda outage: (outage.start, outage.end))


def with_outage(network: Network, arcs: Sequence[int], start: float = math.inf, end: float = math.inf) -> Network:
    """In place of any that these arcs had. Without a start, they are in service all the time."""
    closes, reopens = (minute if math.isfinite(minute) else None for minute in (start, end))
    return close_arcs(network, arcs, closes, reopens)


def intact(network: Network) -> Network:
    never = np.full(len(network.arcs), np.inf)
    return replace(network, arcs=replace(network.arcs, closes=never, reopens=never.copy()))
