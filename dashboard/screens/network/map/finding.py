"""What on the map is meant by a click, or by a name."""

from typing import NamedTuple

import numpy as np

from dashboard import results
from solver import Network
from solver.arrays import Floats
from solver.network.globe import places, project
from solver.network.streets import Streets, inside

_REACH = 12  # pixels


class Node(NamedTuple):
    position: int


class Road(NamedTuple):
    arcs: tuple[int, ...]  # one, or a street's two directions


class MarkedArea(NamedTuple):
    name: str


def streets(network: Network) -> Streets:
    return results.cached(network, "streets", lambda: Streets(network))


def _pixels_to_nodes(network: Network, point: Floats, pixel: float) -> Floats:
    return np.nan_to_num(np.hypot(*(project(places(network)) - project(point)).T) / pixel, nan=np.inf)


def junction_at(network: Network, point: Floats, pixel: float) -> int | None:
    """`pixel` is a pixel's size on the map. A sink's symbol is large, so a click on it means the sink."""
    away = np.where(network.nodes.is_store, np.inf, _pixels_to_nodes(network, point, pixel))
    nearest = int((away - _REACH / 2 * network.nodes.is_sink).argmin())
    return nearest if away[nearest] <= 2 * _REACH else None


def thing_at(network: Network, point: Floats, pixel: float) -> Node | Road | MarkedArea | None:
    nodes, away = network.nodes, _pixels_to_nodes(network, point, pixel)
    landmarks = np.where(nodes.is_sink | nodes.is_store, away, np.inf)
    if landmarks.min() <= _REACH * 2 / 3:
        return Node(int(landmarks.argmin()))
    distances = streets(network).distances(point) / pixel
    if distances.size and distances[arc := int(distances.argmin())] <= _REACH:
        ends = [network.arcs.tail[arc], network.arcs.head[arc]]
        # However short a street is drawn, its middle half means the street.
        if away[ends].min() > min(_REACH / 2, away[ends].sum() / 4):
            opposite = (network.arcs.head == ends[0]) & (network.arcs.tail == ends[1])
            return Road((arc, *np.flatnonzero(opposite & (distances < distances[arc] + 0.5))[:1].tolist()))
    if away.min() <= _REACH:
        return Node(int(away.argmin()))
    return next((MarkedArea(area.name) for area in network.areas if inside(point[None], area.outline)[0]), None)


def lines_of(network: Network, arcs: list[int]) -> list[Floats]:
    at, table = places(network), network.arcs
    lines = [np.array([at[table.tail[i]], *table.shape[i], at[table.head[i]]]) for i in arcs]
    return [line for line in lines if not np.isnan(line).any()]


def lines_named(network: Network, name: str) -> list[Floats]:
    if arcs := [i for i, other in enumerate(network.arcs.name) if other == name]:
        return lines_of(network, arcs)
    at = places(network)[[network.nodes.index[name]] if name in network.nodes.index else []]
    return [point[None] for point in at if not np.isnan(point).any()]
