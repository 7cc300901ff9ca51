"""What a planner marks on a map besides areas and closures: shelters and exits."""

from typing import Any

from solver.arrays import Floats
from solver.errors import NetworkError
from solver.network import Network, build_network
from solver.network.areas import members, sources_of, spread_again
from solver.network.attaching import attach, detach, is_linked
from solver.network.editing import edited
from solver.network.fields import BY_ROLE, LIMIT_OF
from solver.network.globe import metres, places
from solver.network.streets import Streets, inside, reaching
from solver.readable import quoted


def add_store(network: Network, name: str, point: Floats, storage: object) -> Network:
    """At this longitude and latitude, and attached as one from a file is."""
    if not Streets(network).arc.size:
        raise NetworkError("There is no road to reach it by.")
    x, y = point.round(7).tolist()
    checked = build_network([{"id": name or " ", "storage": storage, "x": x, "y": y}], [])
    if not checked.nodes.is_store[0]:
        raise NetworkError("It must hold more than 0.")
    return attach(network, [checked.nodes.record(0)])


def with_role(network: Network, node: int, role: str, amount: object = None) -> Network:
    """`amount` is the node's supply, demand or storage, by its role. An area's people are never lost by this."""
    field = LIMIT_OF[role]
    if role == network.nodes.role(node):
        return edited(network, {node: {field: amount}})
    blank = dict.fromkeys(["area", *(each.name for each in BY_ROLE)])
    changed = edited(network, _people_moved_from(network, node) | {node: blank | {"role": role, field: amount}})
    # The streets that only a new exit serves get their share of the people.
    opened = reaching(changed, changed.nodes.is_sink) & ~reaching(network, network.nodes.is_sink)
    empty = places(network)[opened & changed.nodes.is_junction & ~changed.nodes.is_store]
    for area in network.areas:
        if inside(empty, area.outline).any() and sources_of(changed, area.name).size:
            changed = spread_again(changed, area.name)
    return changed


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
    """One at the end of its own link goes altogether. One on a road stays as a junction."""
    return detach(network, node) if is_linked(network)[node] else with_role(network, node, "junction")
