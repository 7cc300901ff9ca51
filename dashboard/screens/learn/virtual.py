"""The network with a virtual sink beside every store, as in the paper's Figures 4 and 5."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.figures.slide_fit import stretched_places
from solver import Network
from solver.arrays import Floats
from solver.network import build_network
from solver.readable import number

_WIDTH, _HEIGHT = 1000, 400
_TURNS = np.linspace(0, 2 * np.pi, 16, endpoint=False)


class VirtualSinks:
    """Each store passes what it would keep over a dashed arc, whose capacity is its storage."""

    def __init__(self, network: Network, stores: Sequence[int]) -> None:
        self._stores, ids = list(stores), network.nodes.id
        short = all(len(ids[store]) <= 3 for store in stores)
        names = list(ids)
        for place, store in enumerate(stores, 1):
            name = f"{ids[store]}′" if short else f"V{place}"
            while name in names:
                name += "′"
            names.append(name)
        nodes = [network.nodes.record(node) for node in range(len(ids))]
        arcs = [network.arc_record(arc) for arc in range(len(network.arcs))]
        for store, name in zip(stores, names[len(ids) :], strict=True):
            nodes.append({"id": name, "role": "sink"})
            limit, cost = nodes[store].pop("storage"), nodes[store].pop("storage_cost", 0)
            arcs.append({"from": ids[store], "to": name, "capacity": limit, "cost": cost})
        for node, (x, y) in zip(nodes, _places(network, stores), strict=True):
            node.update(x=round(x), y=round(y))
        self.network = build_network(nodes, arcs)
        self._arcs = dict(zip(stores, range(len(network.arcs), len(arcs)), strict=True))

    def arcs_from(self, stores: Sequence[int]) -> list[int]:
        return [self._arcs[store] for store in stores]

    def unfolded(self, scene: Scene) -> Scene:
        """A scene with flow, redrawn so that what it stores flows on to the virtual sinks."""
        assert scene.flow is not None and scene.stored is not None
        kept = scene.stored[self._stores]
        dashed = self.arcs_from(self._stores)
        whole = Scene(
            self.network,
            np.append(scene.capacity, scene.storage[self._stores]),
            np.zeros(len(self.network.nodes)),
            np.append(scene.flow, kept),
            dashed_arcs=dashed,
            node_notes={sink: f"takes {number(amount)}" for sink, amount in enumerate(kept, len(scene.storage))},
        )
        # A drawing leaves idle arcs without a label, unless it is given one.
        return replace(whole, arc_labels={arc: whole.arc_label(arc) for arc in dashed})


def _places(network: Network, stores: Sequence[int]) -> Floats:
    """The nodes' own places, then for each store the clearest spot at arm's length from it."""
    points = stretched_places(network, _WIDTH, _HEIGHT)
    along = np.linspace(0, 1, 15)[:, None, None]
    taken = np.vstack([points, *(points[network.arcs.tail] * (1 - along) + points[network.arcs.head] * along)])
    reach, thrift = (230, 0.7) if len(points) <= 6 else (170, 1.1)
    for store in stores:
        spots = points[store] + reach * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
        clearance = np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1)
        # A spot outside the drawing would shrink all of it, and a slide has width to spare, but no height.
        outside = np.maximum(points.min(axis=0) - spots, spots - points.max(axis=0)).clip(0)
        spot = spots[np.argmax(clearance - outside @ (0.4, thrift))]
        taken = np.vstack([taken, spot, (spot + points[store]) / 2])
        points = np.vstack([points, spot])
    return points
