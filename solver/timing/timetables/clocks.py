"""A clock for each vertex: the minute at which its steps begin.

Streets take seconds and steps take minutes, so rounding every chain up to whole steps would make trips far too slow.
With the clocks set by the travel times along the most used chains, those chains need no rounding at all.
"""

from collections import defaultdict

import numpy as np

from solver.arrays import Floats
from solver.timing.timetables.chains import Chain
from solver.timing.timetables.roads import Roads


def set_clocks(roads: Roads, chains: list[Chain], step: float) -> Floats:
    """Exact along a spanning forest of the greatest use. The super source's clock reads 0."""
    leader = list(range(roads.vertex_count))

    def find(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = vertex = leader[leader[vertex]]
        return vertex

    forest: dict[int, list[tuple[int, float]]] = defaultdict(list)
    # A chain from a supply is never rounded: a clock that does not suit it only puts off its first departure.
    for chain in sorted(chains, key=lambda chain: (chain.tail == roads.source, -chain.use)):
        if chain.head != roads.sink and (one := find(chain.tail)) != (other := find(chain.head)):
            leader[one] = other
            minutes = chain.minutes + (roads.minutes[chain.edges[0]] if chain.tail == roads.source else 0)
            forest[chain.tail].append((chain.head, minutes))
            forest[chain.head].append((chain.tail, -minutes))

    clock = np.zeros(roads.vertex_count)
    for root in [roads.source, *forest]:
        waiting = [root]
        while waiting:
            vertex = waiting.pop()
            for other, minutes in forest.pop(vertex, []):
                if other in forest:
                    clock[other] = clock[vertex] + minutes
                    waiting.append(other)
    return clock % step
