"""Where an answer over time is held up, and which arcs are pieces of one street."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.network import Network
from solver.timing import Endurance, RoutePlan


class Load(NamedTuple):
    """By arc: what it carries, the minutes for which it is full, and the share of its time that its traffic needs."""

    flow: Floats
    minutes_full: Floats
    pressure: Floats

    @property
    def used(self) -> Mask:
        return self.flow > 0


def load_of(result: RoutePlan | Endurance) -> Load:
    arcs = result.network.arcs
    flow, rate, full = (result.arcs[name].to_numpy(dtype=float) for name in ("flow", "rate", "minutes_full"))
    end = result.finish if isinstance(result, RoutePlan) else result.horizon
    reopens = arcs.reopens if isinstance(result, Endurance) else np.inf
    open_for = np.clip(arcs.closes - arcs.time, 0, end) + np.clip(end - reopens, 0, end)
    needed = np.divide(flow, rate, out=np.zeros(len(flow)), where=flow > 0)
    return Load(flow, full, needed / np.maximum(open_for, 1e-9))


def streets(network: Network, used: Mask) -> list[int]:
    """A number for each arc's street. Pieces have the same name, or have none and carry the same traffic on."""
    arcs, first = network.arcs, dict[str, int]()
    street = [first.setdefault(name, i) if name else i for i, name in enumerate(arcs.name)]
    meeting: dict[int, list[int]] = defaultdict(list)
    for i in np.flatnonzero(used).tolist():
        for end in (arcs.tail[i], arcs.head[i]):
            meeting[int(end)].append(i)

    def root(i: int) -> int:
        while street[i] != i:
            street[i] = street[street[i]]
            i = street[i]
        return i

    passes = ~(network.nodes.is_sink | network.nodes.is_store)
    for node, pair in meeting.items():
        if len(pair) == 2 and passes[node] and not any(arcs.name[i] for i in pair):
            street[root(pair[0])] = root(pair[1])
    return list(map(root, range(len(street))))
