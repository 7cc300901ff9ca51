"""What a planner marks on a map besides areas: shelters, exits and closed roads."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.errors import NetworkError
from solver.network import Network
from solver.network.areas import members
from solver.network.editing import edited, without_nodes
from solver.network.fields import BY_ROLE, LIMIT_OF
from solver.network.globe import metres, places
from solver.network.streets import Streets
from solver.readable import number, quoted

_DRIVEWAY_SPEED = 25_000 / 60  # metres a minute, as on a residential street
_LONGEST_DRIVEWAY = 2_000  # metres


def add_store(network: Network, name: str, point: Floats, storage: object) -> Network:
    """A store of its own at this longitude and latitude, so that no junction's people are displaced.

    An unlimited arc leads to it from the nearer end of the nearest open road.
    """
    arcs, at = network.arcs, places(network)
    usable = ~arcs.capacity.always_zero & ~network.nodes.is_store[arcs.head]
    distances = np.where(usable, Streets(network).distances(point), np.inf)
    if not np.isfinite(distances).any():
        raise NetworkError("There is no open road to reach it by.")
    road = int(distances.argmin())
    gate = min((arcs.tail[road], arcs.head[road]), key=lambda end: float(metres(at[end], point)))
    if (length := float(metres(at[gate], point))) > _LONGEST_DRIVEWAY:
        raise NetworkError(f"That is {number(length / 1000)} km from the nearest road's end. Click nearer a junction.")
    minutes = round(length / _DRIVEWAY_SPEED, 3) * bool(arcs.time.any())
    cost = minutes * np.array_equal(arcs.cost, arcs.time)
    x, y = point.round(7).tolist()
    network = edited(network, {len(network.nodes): {"id": name or " ", "storage": storage, "x": x, "y": y}})
    ends = {"from": network.nodes.id[gate], "to": network.nodes.id[-1]}
    return edited(network, arcs={len(arcs): ends | {"capacity": "unlimited", "time": minutes, "cost": cost}})


def with_role(network: Network, node: int, role: str, amount: object = None) -> Network:
    """`amount` is the node's supply, demand or storage, by its role. An area's people are never lost by this."""
    field = LIMIT_OF[role]
    if role == network.nodes.role(node):
        return edited(network, {node: {field: amount}})
    blank = dict.fromkeys(["area", *(each.name for each in BY_ROLE)])
    return edited(network, _people_moved_from(network, node) | {node: blank | {"role": role, field: amount}})


def _people_moved_from(network: Network, node: int) -> dict[int, dict[str, Any]]:
    """To the nearest other source of the same area."""
    nodes, at = network.nodes, places(network)
    if not (nodes.is_source[node] and nodes.area[node]):
        return {}
    others = [i for i in members(network, nodes.area[node]).tolist() if i != node and nodes.is_source[i]]
    if not others:
        raise NetworkError(f"All the people of {quoted(nodes.area[node])} start here. Choose another junction.")
    nearest = others[int(metres(at[others], at[node]).argmin())]
    both = float(nodes.supply.at(0.5)[[node, nearest]].sum())
    return {nearest: {"supply": both}}


def remove_store(network: Network, node: int) -> Network:
    """One at the end of its own driveway goes altogether. One on a road stays as a junction."""
    touching = np.flatnonzero((network.arcs.tail == node) | (network.arcs.head == node))
    if len(touching) <= 2 and network.arcs.capacity.unlimited[touching].all():
        return without_nodes(network, [node])
    return with_role(network, node, "junction")


def close_arcs(network: Network, arcs: Iterable[int], minute: float) -> Network:
    """From minute 0 they also lose their capacity, since a plan for one period knows nothing of closing times."""
    closes = network.arcs.closes
    lost = {} if minute else {"capacity": 0, "minimum": None}
    return edited(network, arcs={i: lost | {"closes": min(minute, closes[i])} for i in arcs})
