"""Roads that close at some minute. They keep their capacity, so that they can be opened again."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solver.network import Network
from solver.network.editing import edited
from solver.network.nearby import Groups

_MOST_APART = 6  # closures that are told apart by their place as well as by their minutes


class Closure(NamedTuple):
    closes: float
    reopens: float
    arcs: tuple[int, ...]


def close_arcs(network: Network, arcs: Iterable[int], minute: float | None, reopens: float | None = None) -> Network:
    """In place of any closure that they had. With no minute they stay open."""
    return edited(network, arcs={i: {"closes": minute, "reopens": reopens} for i in arcs})


def with_closures(network: Network, added: Iterable[Closure]) -> Network:
    """An arc that several close is closed from the first minute of any until the last."""
    closes, reopens = network.arcs.closes.copy(), network.arcs.reopens.copy()
    touched: set[int] = set()
    for closure in added:
        own = list(closure.arcs)
        reopens[own] = np.where(np.isinf(closes[own]), closure.reopens, np.maximum(reopens[own], closure.reopens))
        closes[own] = np.minimum(closes[own], closure.closes)
        touched.update(own)
    ends = {i: None if math.isinf(reopens[i]) else float(reopens[i]) for i in touched}
    return edited(network, arcs={i: {"closes": float(closes[i]), "reopens": end} for i, end in ends.items()})


def closures(network: Network) -> list[Closure]:
    """The arcs that close together, the earliest first. While they are few, those that do not touch are apart."""
    arcs, by_time = network.arcs, defaultdict(list)
    for i in np.flatnonzero(np.isfinite(arcs.closes)).tolist():
        by_time[float(arcs.closes[i]), float(arcs.reopens[i])].append(i)
    apart: list[Closure] = []
    for minutes, own in sorted(by_time.items()):
        groups, pieces = Groups(), defaultdict(list)
        for i in own:
            groups.join(int(arcs.tail[i]), int(arcs.head[i]))
        for i in own:
            pieces[groups.leader(int(arcs.tail[i]))].append(i)
        apart += [Closure(*minutes, tuple(piece)) for piece in pieces.values()]
    return apart if len(apart) <= _MOST_APART else [Closure(*key, tuple(own)) for key, own in sorted(by_time.items())]


def count_roads(network: Network, arcs: Iterable[int]) -> int:
    """A street's two directions are one."""
    return len({frozenset((int(network.arcs.tail[i]), int(network.arcs.head[i]))) for i in arcs})
