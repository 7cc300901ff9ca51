"""Where the canvas puts each node. It works in the network's own coordinates, so that no edit has to convert them."""

import math

import numpy as np

from dashboard.figures.layout import positions
from solver import Network
from solver.arrays import Floats
from solver.network import globe


def places(network: Network) -> Floats:
    """An n×2 array, laid out as on the Plan screen. Nodes keep their positions, unless all share one."""
    points = globe.places(network)
    loose = np.isnan(points[:, 0])
    fixed = points[~loose]
    if positions.has_coordinates(network):
        points[loose] = positions.off_plane(network, positions.positions(network)[loose])
    elif len(np.unique(fixed, axis=0)) > 1:
        # Too few to go by: the others are laid out on their own, at the same size and below them.
        automatic = positions.tidy(network)[loose]
        size = np.ptp(fixed, axis=0).max()
        corner = automatic[:, 0].min(), automatic[:, 1].max()
        points[loose] = (
            fixed.min(axis=0) - (0, size / 3) + (automatic - corner) * size / np.ptp(automatic, axis=0).max()
        )
    elif len(network.nodes):
        points = positions.positions(network).copy()
        if len(fixed):
            points += fixed[0] - points[~loose][0]
            points[np.flatnonzero(~loose)[0]] = fixed[0]
    return points


def stretch(network: Network) -> float:
    """How wide a unit of x is drawn, against a unit of y: below 1 for longitude and latitude."""
    return math.cos(math.radians(np.nanmean(network.nodes.y))) if positions.is_map(network) else 1.0
