"""Places nodes so that distances on paper follow the fewest links between them, as a road map's do.

This is stress majorisation (Gansner, Koren and North 2004), started from Pivot MDS (Brandes and Pich 2006). In a large
network each node is held only to its neighbours and to a few pivots (Ortmann, Klimenta and Brandes 2016).
"""

import numpy as np

from solver.arrays import Floats, Ints
from solver.reach import hops

_ALL_PIVOTS = 150  # nodes
_PIVOTS = 24
_MOST_ROUNDS = 120
_MOST_TERMS = 12_000_000  # over all rounds: under a second


def stress_layouts(count: int, links: Ints, tries: int) -> list[Floats]:
    """In units of one link. `links` has a row for each pair of joined nodes. Tries after the first start at random."""
    links = _joined_up(count, links)
    pivots, distance = _pivots(count, links)
    # A far pivot stands for the nodes around it.
    weight = np.minimum(count / len(pivots), 1 + distance**2 / 2) * (distance > 1) / np.maximum(distance, 1) ** 2
    ends, others = np.concatenate([links, links[:, ::-1]]).T
    total = weight.sum(axis=1) + np.bincount(ends, minlength=count)

    def pulled(at: np.ndarray, to: np.ndarray, length: Floats | float) -> np.ndarray:
        return to + length * (at - to) / np.maximum(np.abs(at - to), 1e-9)

    chance, layouts = np.random.default_rng(0), []
    for attempt in range(tries):
        z = chance.normal(size=(count, 2)) @ (1, 1j)  # points as complex numbers
        z = z if attempt else 0.1 * z + _pivot_mds(distance, pivots)
        for _ in range(min(_MOST_ROUNDS, _MOST_TERMS // distance.size)):
            near, far = pulled(z[ends], z[others], 1), pulled(z[:, None], z[pivots], distance)
            sums = np.bincount(ends, near.real, count) + 1j * np.bincount(ends, near.imag, count)
            z += 0.9 * ((sums + (weight * far).sum(axis=1)) / total - z)  # a whole step would swing for ever
        layouts.append(np.column_stack([z.real, z.imag]))
    return layouts


def _joined_up(count: int, links: Ints) -> Ints:
    """Parts that no link joins are tied to the edge of the largest, where they are in nobody's way."""
    import networkx as nx  # a tenth of a second that Start does not need

    graph = nx.empty_graph(count)
    graph.add_edges_from(links.tolist())
    largest, *parts = sorted(nx.connected_components(graph), key=len, reverse=True)
    anchors = [int(hops(count, links.ravel(), links[:, ::-1].ravel(), np.array([min(largest)])).argmax())]
    anchors += map(min, parts)
    ties = [(anchors[i // 3], node) for i, node in enumerate(anchors[1:])]
    return np.array([*links, *ties]) if ties else links


def _pivots(count: int, links: Ints) -> tuple[Ints, Floats]:
    """Each as far as can be from those before, and every node's distance to each."""
    pivots, columns, nearest = [], [], np.full(count, count)
    for _ in range(count if count <= _ALL_PIVOTS else _PIVOTS):
        pivots.append(int(nearest.argmax()))
        columns.append(hops(count, links.ravel(), links[:, ::-1].ravel(), np.array(pivots[-1:])))
        nearest = np.minimum(nearest, columns[-1])
    return np.array(pivots), np.column_stack(columns).astype(float)


def _pivot_mds(distance: Floats, pivots: Ints) -> np.ndarray:
    squares = distance**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(centred.T @ centred)
    z = centred @ (vectors[:, -2:] / np.maximum(values[-2:], 1e-9) ** 0.25) @ (1j, 1)
    return z * distance.mean() / max(np.abs(z[:, None] - z[pivots]).mean(), 1e-9)
