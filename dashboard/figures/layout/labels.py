"""Finds each label a place where it covers no other label and no node, and as few arcs as it can."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from dashboard.figures.layout.pixel_geometry import BAR, PixelGeometry, length, stepped
from solver.arrays import Floats, Ints, Mask

# Below, above, then the sides, the corners and the places between: the order of preference.
_DIRECTIONS = np.array(
    [(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)]
    + [(across * side, up) for across in (0.25, 0.5, 0.75) for side in (1, -1) for up in (-1, 1)]
    + [(side, up) for side in (1, -1) for up in (0.5, -0.5)]
)
_AWKWARD = 0.05 * np.arange(len(_DIRECTIONS))
_ALONG = np.arange(4, 21)  # the points of a curve beside which its label may stand


def extent(lines: Sequence[str], text_size: float) -> Floats:
    """The width and height of some lines of text, on the generous side: the browser's font is not known here."""

    def em(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%∞":
            return 1.0
        return 0.3 if letter in " .,:;/ijl'()" else 0.7 if letter.isupper() or not letter.isascii() else 0.56

    return np.array([max(sum(map(em, line)) for line in lines) * text_size + 2, len(lines) * text_size * 1.3])


class LabelPlacer:
    """First come, first placed. A label that fits nowhere gets None, and is left to the hover text."""

    def __init__(self, geometry: PixelGeometry, arc_weights: Floats) -> None:
        self._geometry = geometry
        self._centres = geometry.nodes
        self._halves = np.column_stack([geometry.radii, geometry.radii]) + 1
        dots = [stepped(path, int(length(path) / 5) + 2) for path in geometry.paths]
        self._dots = np.concatenate([np.zeros((0, 2)), *dots])
        self._dot_arc = np.repeat(np.arange(len(dots)), [len(run) for run in dots])
        self._dot_weight = arc_weights[self._dot_arc]

    def keep_off_bars(self, arcs: Ints) -> None:
        """A bar lies near the arc's tail, and on a two-way arc that may be either end."""
        for arc in arcs:
            for point in (BAR, -1 - BAR)[: 1 + self._geometry.two_way[arc]]:
                self._occupy(self._geometry.curves[arc][point], np.full(2, 6.0))

    def _occupy(self, centre: Floats, half: Floats) -> None:
        self._centres = np.vstack([self._centres, centre])
        self._halves = np.vstack([self._halves, half])

    def beside_node(self, node: int, size: Floats) -> Floats | None:
        """A name that lay as near to another node would be taken for that node's, so it never does."""
        nodes, half = self._geometry.nodes, size / 2
        near = _DIRECTIONS * (half + self._geometry.radii[node] + 2)
        spots = nodes[node] + np.concatenate([near, near + 7 * _DIRECTIONS])
        dislike = np.concatenate([_AWKWARD, _AWKWARD + 1])
        # At the frame, a name slides inwards.
        spots = np.clip(spots, half, np.maximum((self._geometry.width, self._geometry.height) - half, half))
        offsets = np.abs(spots[:, None] - nodes)
        from_edge, from_middle = np.linalg.norm(np.maximum(offsets - half, 0), axis=2), np.linalg.norm(offsets, axis=2)
        lead = np.minimum(_lead(from_edge, node), _lead(from_middle, node))
        dislike += np.where(lead < 2, np.inf, 0.3 * np.maximum(14 - lead, 0))
        return self._best(spots, size, dislike, np.inf)

    def beside_arc(self, arc: int, size: Floats, thickness: float, tolerance: float) -> Floats | None:
        """`tolerance` is how much of other arcs the label may cover."""
        curve = self._geometry.curves[arc]
        run = curve[_ALONG + 1] - curve[_ALONG - 1]
        normal = np.column_stack([-run[:, 1], run[:, 0]]) / np.maximum(np.hypot(*run.T), 1e-9)[:, None]
        reach = (np.abs(normal) * size / 2).sum(axis=1, keepdims=True) + thickness / 2 + 2
        spots = np.concatenate([curve[_ALONG] + normal * side for side in (reach, -reach, reach + 6, -reach - 6)])
        dislike = np.tile(0.06 * np.abs(_ALONG - 12), 4) + 0.05 * (spots[:, 1] < np.tile(curve[_ALONG, 1], 4))
        dislike[2 * _ALONG.size :] += 0.5
        # Likewise, one that lies as near to another arc would be taken for that arc's.
        crowding = self._covered(spots, size / 2 + 9) & (self._dot_arc != arc)
        return self._best(spots, size, dislike + 0.15 * (crowding * self._dot_weight).sum(axis=1), tolerance, arc)

    def _covered(self, spots: Floats, half: Floats) -> Mask:
        across = np.abs(spots[:, [0]] - self._dots[:, 0]) < half[0]
        return across & (np.abs(spots[:, [1]] - self._dots[:, 1]) < half[1])

    def _best(self, spots: Floats, size: Floats, dislike: Floats, tolerance: float, own: int = -1) -> Floats | None:
        half = size / 2
        inside = ((spots >= half) & (spots <= (self._geometry.width, self._geometry.height) - half)).all(axis=1)
        clear = (np.abs(spots[:, None] - self._centres) >= half + self._halves).any(axis=2).all(axis=1)
        covered = (self._covered(spots, half + 2) * (self._dot_arc != own) * self._dot_weight).sum(axis=1)
        score = np.where(inside & clear & (covered <= tolerance), dislike + covered, np.inf)
        if np.isinf(score.min()):
            return None
        spot = spots[score.argmin()]
        self._occupy(spot, half + 1)
        return spot


def _lead(distances: Floats, own: int) -> Floats:
    """By how much each spot is nearer to its own node than to any other."""
    return np.delete(distances, own, axis=1).min(axis=1, initial=np.inf) - distances[:, own]
