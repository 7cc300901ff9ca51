"""A route as people give directions: by the names of its roads."""

from collections.abc import Sequence
from itertools import groupby

from solver.network import Network


def by_roads(network: Network, path: Sequence[str], arcs: Sequence[int], most: int | None = None) -> str:
    """`path` holds the node ids and `arcs` the positions of the arcs between them. Repeated names are joined.

    Where arcs have no name, the places that they lead to stand in. Beyond `most` steps, the middle is left out.

    >>> from solver import load
    >>> flood, paper = load("sample_networks/flood-evacuation.json"), load("sample_networks/paper-example.json")
    >>> by_roads(flood, ("Riverside", "High School", "Mill Bridge"), (0, 4))
    'Willow Lane → School Road'
    >>> by_roads(paper, ("1", "2", "4"), (0, 3))
    '1 → 2 → 4'
    """
    if len(arcs) > 1 and is_driveway(network, arcs[-1]):
        path, arcs = path[:-1], arcs[:-1]
    names = [network.arcs.name[arc] for arc in arcs]
    if not any(names):
        steps = list(path)
    elif any(network.arcs.shape) or network.areas:
        # A map's junctions have numbers for names, which help nobody find the way.
        steps = [name or "(no name)" for name, _ in groupby(names)]
    else:
        steps = [step for step, _ in groupby(name or f"to {stop}" for name, stop in zip(names, path[1:], strict=True))]
    if most is not None and len(steps) > most:
        half = (most - 1) // 2
        steps[half:-half] = [f"({len(steps) - 2 * half} more)"]
    return " → ".join(steps)


def is_driveway(network: Network, arc: int) -> bool:
    """The link by which a map's shelter hangs on its street."""
    arcs = network.arcs
    into_store = not arcs.name[arc] and network.nodes.is_store[arcs.head[arc]]
    return bool(network.areas and into_store and arcs.capacity.unlimited[arc])
