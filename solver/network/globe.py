"""Longitude and latitude: whether a network has them, lengths on the globe, and Web Mercator for drawing."""

import numpy as np

from solver.arrays import Floats
from solver.network import Network

_MEAN_RADIUS = 6_371_009.0
_MERCATOR_RADIUS = 6_378_137.0
_MERCATOR_EDGE = 85.051129  # where the square map of the world ends


def places(network: Network) -> Floats:
    """An x and a y for each node; NaN where it has none."""
    return np.column_stack([network.nodes.x, network.nodes.y])


def is_geographic(network: Network) -> bool:
    """Longitude and latitude are in range, and have more decimals than anyone types for a sketch."""
    known = places(network)[~np.isnan(network.nodes.x)]
    if not known.size or (np.abs(known) > (180, 90)).any():
        return False
    if np.abs(known).max() <= 1.5 and np.ptp(known, axis=0).max() > 0.5:
        return False  # a layout in the unit square, as NetworkX makes them; on the globe that is open sea
    return bool((np.abs(known - known.round(1)) > 1e-9).mean() > 0.25)


def metres(start: Floats, end: Floats) -> Floats:
    """Along the great circle. The last axis holds longitude and latitude.

    >>> round(float(metres(np.array([0, 60]), np.array([0.01, 60]))))
    556
    """
    start, end = np.radians(start), np.radians(end)
    halves = np.sin((end - start) / 2) ** 2
    haversine = halves[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * halves[..., 0]
    return 2 * _MEAN_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def minutes(length: float, speed: float) -> float:
    """Of metres at so many km/h."""
    return round(length * 0.06 / speed, 4)


def project(points: Floats) -> Floats:
    """To Web Mercator's metres, which are true ones only on the equator.

    >>> project(np.array([180.0, 45.0])).round().tolist()
    [20037508.0, 5621521.0]
    """
    latitude = np.radians(np.clip(points[..., 1], -_MERCATOR_EDGE, _MERCATOR_EDGE))
    return _MERCATOR_RADIUS * np.stack([np.radians(points[..., 0]), np.arcsinh(np.tan(latitude))], axis=-1)


def unproject(points: Floats) -> Floats:
    angles = points / _MERCATOR_RADIUS
    return np.degrees(np.stack([angles[..., 0], np.arctan(np.sinh(angles[..., 1]))], axis=-1))
