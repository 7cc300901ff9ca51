"""Bends the arcs between two nodes by as little as keeps them clear of every other node."""

from itertools import product

import numpy as np

from dashboard.figures.layout.lines import distances, unit
from solver.arrays import Floats

_AIR = 7.0  # pixels between the middle of an arc and a node's rim
_ALONG = np.linspace(0, 1, 25)
# A course is the straight line plus a bow, an S and a double S. The gentlest come first.
_WAVES = np.sin(np.pi * np.arange(1, 4)[:, None] * _ALONG)
_BOWS = (0, 7, -7, 14, -14, 22, -22, 31, -31, 42, -42, 55, -55, 70, -70)
_WIGGLES = (0, 8, -8, 16, -16, 26, -26)
_MIXES = np.array(sorted(product(_BOWS, _WIGGLES, _WIGGLES), key=lambda mix: np.abs(mix) @ (1, 3, 6)))
_BATCHES = np.split(_MIXES @ _WAVES, [1, 12, 60, 200, 450])


def detoured(start: Floats, end: Floats, lanes: Floats, nodes: Floats, box: Floats) -> list[Floats]:
    """A run of points for each lane, which bows by so many pixels to the left. `nodes` are rows of x, y and radius."""
    line = start + _ALONG[:, None] * (end - start)
    left = unit(end - start)[::-1] * (-1, 1)
    away = distances(nodes[:, :2], start, end) - nodes[:, 2] - np.abs(lanes).max()

    def gentlest(lanes: Floats) -> tuple[float, Floats]:
        best = -np.inf, line[None]
        for batch in _BATCHES:
            runs = line + (batch[:, None] + lanes[:, None] * _WAVES[0])[..., None] * left
            near = nodes[away < np.abs(batch).max() + _AIR]
            gaps = distances(near[:, None, :2], runs[:, :, None, :-1], runs[:, :, None, 1:]).min(axis=3) - near[:, 2]
            air = gaps.min(axis=(1, 2), initial=_AIR)
            air[((runs < 4) | (runs > box - 4)).any(axis=(1, 2, 3))] = -100
            if air.max() > best[0]:
                best = air.max(), runs[air.argmax()]
            if best[0] >= _AIR:
                break
        return best

    air, runs = gentlest(lanes)
    if air < _AIR / 2 and len(lanes) > 1:  # a narrower bundle may pass
        air, runs = max((air, runs), gentlest(0.4 * lanes), key=lambda found: found[0])
    return [run if (distances(run, start, end) > 0.01).any() else run[[0, -1]] for run in runs]
