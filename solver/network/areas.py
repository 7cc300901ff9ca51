"""An area to clear: its people spread over the junctions inside, and its exits just outside."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import NetworkError
from solver.network import Network
from solver.network.editing import edited
from solver.network.fields import cleared_for
from solver.network.globe import places
from solver.network.named_changes import with_renames
from solver.network.records import parse_setting
from solver.network.shapes import Area
from solver.network.streets import Streets, inside
from solver.reach import hops
from solver.readable import quoted

_MOST_PEOPLE = 10**9
JUNCTION: dict[str, Any] = cleared_for("junction") | {"role": None, "area": None}  # as an edit: no mark at all


def mark_area(network: Network, name: str, outline: Sequence[Any], people: float, ready: float = 0) -> Network:
    """Add an area. `outline` is a list of rings of longitude and latitude.

    Sources, stores and sinks that the user made stay. Another area's exits inside this one are exits no more.
    """
    return mark_areas(network, [(name, outline, people, ready)])


def mark_areas(network: Network, given: Sequence[tuple[str, Sequence[Any], float, float]]) -> Network:
    """Several at once, so that none has its exits in another. A small one inside a large one keeps its junctions."""
    nodes, insides = network.nodes, []
    for name, outline, *_ in given:
        network = replace(network, areas=(*network.areas, area := _checked(network, name, outline)))
        insides.append(inside(places(network), area.outline))
        if not insides[-1].any():
            raise NetworkError(f"No junction lies inside {quoted(area.name)}. Outline an area that has streets in it.")
    areas, within = network.areas[-len(given) :], np.logical_or.reduce(insides)
    unsafe = np.flatnonzero(within & nodes.is_sink & np.array(list(map(bool, nodes.area))))
    network = _with_exits(edited(network, dict.fromkeys(unsafe.tolist(), JUNCTION)), areas, ~within)
    for i in sorted(range(len(given)), key=lambda i: insides[i].sum()):
        network = _with_people(network, areas[i], *given[i][2:])
    return network


def change_area(network: Network, name: str, new_name: str, people: float, ready: float) -> Network:
    """Its exits stay as the user has corrected them, and so do its sources unless the number of people changes."""
    old = next(area for area in network.areas if area.name == name)
    new = _checked(replace(network, areas=tuple(area for area in network.areas if area != old)), new_name, old.outline)
    network = replace(network, areas=tuple(new if area == old else area for area in network.areas))
    network = with_renames(network, {}, {name: new.name})
    own, is_source = members(network, name), network.nodes.is_source
    if people == population(network, name):
        return edited(network, {i: {"area": new.name, "ready": ready * bool(is_source[i])} for i in own.tolist()})
    network = edited(network, {i: JUNCTION if is_source[i] else {"area": new.name} for i in own.tolist()})
    return _with_people(network, new, people, ready)


def remove_area(network: Network, name: str) -> Network:
    """With its sources and exits. Other areas get the exits that it shared with them, or stood in the way of."""
    gone = next(area for area in network.areas if area.name == name)
    own, freed = members(network, name), inside(places(network), gone.outline)
    freed[own] = True
    network = replace(network, areas=tuple(area for area in network.areas if area != gone))
    return _with_exits(edited(network, dict.fromkeys(own.tolist(), JUNCTION)), network.areas, freed)


def members(network: Network, name: str) -> Ints:
    """The area's sources and exits."""
    return np.flatnonzero(np.array(network.nodes.area, dtype=object) == name)


def population(network: Network, name: str) -> float:
    """An estimate counts at its middle."""
    own = members(network, name)
    return float(network.nodes.supply.at(0.5)[own[network.nodes.is_source[own]]].sum())


def _checked(network: Network, name: str, outline: Sequence[Any]) -> Area:
    try:
        (area,) = parse_setting("areas", [{"name": name, "outline": outline}])
    except ValueError as error:
        raise NetworkError(f"The area cannot be used: {error}") from None
    if any(other.name == area.name for other in network.areas):
        raise NetworkError(f"There is already an area {quoted(area.name)}. Give this one another name.")
    return area


def _with_exits(network: Network, areas: Sequence[Area], allowed: Mask) -> Network:
    """An exit is the first junction outside every area on a road that leaves one, if the road goes on from there."""
    at, (tail, head) = places(network), network.arcs.directions
    outside = ~np.any([np.zeros(len(at), bool), *(inside(at, area.outline) for area in network.areas)], axis=0)
    goes_on = np.zeros(len(at), dtype=bool)
    goes_on[tail[outside[tail] & outside[head] & (tail != head) & ~_is_driveway_end(network)[head]]] = True
    free = allowed & goes_on & network.nodes.is_junction & ~network.nodes.is_store
    exits = {i: area.name for area in areas for i in head[inside(at, area.outline)[tail] & free[head]].tolist()}
    return edited(network, {i: {"role": "sink", "area": name} for i, name in exits.items()})


def _is_driveway_end(network: Network) -> Mask:
    """The link to a shelter is no road that goes on."""
    return network.nodes.is_store & (np.bincount(network.arcs.tail, minlength=len(network.nodes)) == 0)


def _with_people(network: Network, area: Area, people: float, ready: float) -> Network:
    if not (isinstance(people, Real) and 1 <= float(people) <= _MOST_PEOPLE):
        raise NetworkError(f"{quoted(area.name)} needs a number of people, 1 or more, not {quoted(people)}.")
    nodes, (tail, head) = network.nodes, network.arcs.directions
    free = inside(places(network), area.outline) & nodes.is_junction & ~nodes.is_store
    if not free.any():
        raise NetworkError(f"Every junction inside {quoted(area.name)} is marked already. Outline other streets.")
    homes = np.flatnonzero(free & (hops(len(nodes), head, tail, np.flatnonzero(nodes.is_sink)) >= 0))
    if not homes.size:
        raise NetworkError(
            f"No road leaves {quoted(area.name)} and goes on, so it has no exit. Keep its outline inside the edge of "
            "the map, use a larger map, or mark an exit first."
        )
    counts = whole_shares(round(float(people)), _street_lengths(network, area, homes))
    source = {"role": "source", "area": area.name, "ready": ready}
    return edited(network, {i: source | {"supply": n} for i, n in zip(homes.tolist(), counts, strict=True) if n})


def _street_lengths(network: Network, area: Area, homes: Ints) -> Floats:
    """Each street's length inside the area, divided between its ends. Two opposite arcs are one street."""
    tail, head, count = network.arcs.tail, network.arcs.head, len(network.nodes)
    length = Streets(network).metres_inside(area.outline) / (1 + network.arcs.opposed)
    is_home = np.isin(np.arange(count), homes).astype(int)
    share = length / np.maximum(is_home[tail] + is_home[head], 1)
    return (np.bincount(tail, share, count) + np.bincount(head, share, count))[homes] + 1e-6


def whole_shares(total: int, weights: Floats) -> list[int]:
    """By the largest remainders.

    >>> whole_shares(10, np.array([1.0, 1.0, 4.0]))
    [2, 2, 6]
    """
    exact = (total * weights / weights.sum()).round(9)
    counts = np.floor(exact).astype(np.int64)
    counts[np.argsort((counts - exact).round(6), kind="stable")[: total - counts.sum()]] += 1
    return counts.tolist()
