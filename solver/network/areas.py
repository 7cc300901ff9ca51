"""An area to clear: its people spread over the junctions inside, and its exits just outside."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.errors import NetworkError
from solver.network import Network
from solver.network.attaching import FAR, attach, detach, is_linked
from solver.network.editing import edited, unique
from solver.network.exits import surroundings
from solver.network.fields import cleared_for
from solver.network.globe import places
from solver.network.homes import Homes
from solver.network.named_changes import with_renames
from solver.network.nearby import Nearby
from solver.network.records import parse_setting
from solver.network.shapes import Area, Line
from solver.network.streets import inside, polygon, reaching
from solver.readable import quoted

_MOST_PEOPLE = 10**9
JUNCTION: dict[str, Any] = cleared_for("junction") | {"role": None, "area": None}  # as an edit: no mark at all


class NewArea(NamedTuple):
    name: str
    outline: Sequence[Any]  # rings of longitude and latitude
    people: float | None  # None: a district of other areas, with those of their people who live in it
    ready: float = 0


def mark_area(network: Network, name: str, outline: Sequence[Any], people: float | None, ready: float = 0) -> Network:
    """Add an area. Sources, stores and sinks that the user made stay, and exits that are no longer safe move.

    In a district of an area that is there already, its `people` replace those who were counted there.
    """
    return mark_areas(network, [NewArea(name, outline, people, ready)])


def mark_areas(network: Network, given: Sequence[NewArea], keep_cut_off: bool = False) -> Network:
    """Several at once, so that none has its exits in another. A small one inside a large one keeps its junctions."""
    before, new = network, []
    for each in given:
        network = replace(network, areas=(*network.areas, area := _checked(network, each.name, each.outline)))
        new.append((int(inside(places(network), area.outline).sum()), area, each))
    new.sort(key=lambda entry: entry[0])
    bare = [
        (area, each) for _, area, each in new if each.people is not None and not _has_junction(network, area.outline)
    ]
    network = _with_exits(_with_places(network, bare), before)
    homes = Homes(network)
    for _, area, each in new:
        if each.people is not None and (area, each) not in bare:
            taken = living_in(network, area.outline)
            if taken.size and each.people == people_at(network, taken):
                network = _taken_over(network, taken, area.name, each.ready)
            else:
                network = edited(network, dict.fromkeys(taken.tolist(), JUNCTION))
                network = _with_people(network, homes, area, each.people, each.ready, keep_cut_off)
    for _, area, each in reversed(new):
        if each.people is None:
            if not (taken := living_in(network, area.outline)).size:
                raise NetworkError(f"Nobody of a larger area lives in {quoted(area.name)}. Give it its own people.")
            network = _taken_over(network, taken, area.name, each.ready)
    if not network.nodes.is_sink.any():
        raise _no_exit(network, new[-1][1].name)
    return network


def change_area(network: Network, name: str, new_name: str, people: float, ready: float) -> Network:
    """Its exits stay as the user has corrected them, and so do its sources unless the number of people changes."""
    old = area_named(network, name)
    new = _checked(replace(network, areas=tuple(area for area in network.areas if area != old)), new_name, old.outline)
    network = replace(network, areas=tuple(new if area == old else area for area in network.areas))
    network = with_renames(network, {}, {name: new.name})
    own, is_source = members(network, name), network.nodes.is_source
    network = edited(network, {i: {"area": new.name, "ready": ready * bool(is_source[i])} for i in own.tolist()})
    return network if people == population(network, new.name) else spread_again(network, new.name, people, ready)


def spread_again(
    network: Network, name: str, people: float | None = None, ready: float | None = None, keep_cut_off: bool = False
) -> Network:
    """An area that has people where no road leads to an exit goes on having them there."""
    own, homes = sources_of(network, name), Homes(network)
    keep_cut_off |= not homes.leaving[own].all()
    people, ready = (
        population(network, name) if people is None else people,
        ready_minute(network, name) if ready is None else ready,
    )
    cleared = edited(network, dict.fromkeys(own.tolist(), JUNCTION))
    return _with_people(cleared, homes, area_named(network, name), people, ready, keep_cut_off)


def reshape_area(network: Network, name: str, outline: Sequence[Any]) -> Network:
    """It keeps its people, and a district gets those who live in the new outline. Its exits are found again."""
    old, without, people = area_named(network, name), remove_area(network, name), population(network, name)
    area, kept = (
        _checked(without, name, outline),
        not reaching(network, network.nodes.is_sink)[sources_of(network, name)].all(),
    )
    given = None if around(network, old.outline) else people + people_at(without, living_in(without, area.outline))
    marked = mark_areas(without, [NewArea(name, outline, given, ready_minute(network, name))], kept)
    return replace(marked, areas=tuple(area if each == old else each for each in network.areas))


def remove_area(network: Network, name: str) -> Network:
    """With its sources and exits. A district's people go back to the area round it, and exits move to suit."""
    gone, at, before = area_named(network, name), places(network), network
    own, changes = sources_of(network, name), dict.fromkeys(members(network, name).tolist(), JUNCTION)
    for area in reversed(around(network, gone.outline)):
        back = {"area": area.name, "ready": ready_minute(network, area.name)}
        changes |= dict.fromkeys(own[inside(at[own], area.outline)].tolist(), back)
    made = [i for i in own[is_linked(network)[own]].tolist() if changes[i] is JUNCTION]
    network = edited(network, {i: change for i, change in changes.items() if i not in made})
    network = _with_exits(replace(network, areas=tuple(area for area in network.areas if area != gone)), before)
    for node in reversed(made):
        network = detach(network, node)
    return network


def with_safe_distance(network: Network, metres: object) -> Network:
    """The areas' exits move to where the roads are that far beyond every outline."""
    try:
        moved = _with_exits(replace(network, safe_distance=parse_setting("safe_distance", metres)), network)
    except ValueError as error:
        raise NetworkError(str(error)) from None
    nodes = network.nodes
    lost = nodes.is_source & reaching(network, nodes.is_sink) & ~reaching(moved, moved.nodes.is_sink)
    if lost.any() and not moved.nodes.is_sink.any():
        raise _no_exit(moved, network.areas[0].name)
    return moved


def area_named(network: Network, name: str) -> Area:
    return next(area for area in network.areas if area.name == name)


def around(network: Network, outline: Sequence[Line]) -> list[Area]:
    """The larger areas of which this outline is a district, the smallest first. They hold most of its junctions."""
    at = places(network)
    own = inside(at, outline)
    met = [(inside(at, area.outline), area) for area in network.areas if inside(at[own], area.outline).any()]
    larger = sorted(((mask, area) for mask, area in met if mask.sum() > own.sum()), key=lambda pair: pair[0].sum())
    covered = np.logical_or.reduce([mask for mask, _ in larger], initial=False) & own
    return [area for _, area in larger] if 2 * covered.sum() > own.sum() else []


def living_in(network: Network, outline: Sequence[Line]) -> Ints:
    """The sources that a district with this outline takes over."""
    own = np.flatnonzero(inside(places(network), outline) & network.nodes.is_source)
    names = {area.name for area in around(network, outline)} if own.size else set()
    return own[[network.nodes.area[i] in names for i in own.tolist()]]


def members(network: Network, name: str) -> Ints:
    """The area's sources and exits."""
    return np.flatnonzero(np.array(network.nodes.area, dtype=object) == name)


def sources_of(network: Network, name: str) -> Ints:
    own = members(network, name)
    return own[network.nodes.is_source[own]]


def people_at(network: Network, sources: Ints) -> float:
    """An estimate counts at its middle."""
    return float(network.nodes.supply.at(0.5)[sources].sum())


def population(network: Network, name: str) -> float:
    return people_at(network, sources_of(network, name))


def ready_minute(network: Network, name: str) -> float:
    return float(network.nodes.ready[members(network, name)].max(initial=0))


def is_redrawn(network: Network, name: str, outline: Sequence[Line]) -> bool:
    """Whether other junctions lie in it than did. Where the area has this outline already, its nodes must tell."""
    at, own, old = places(network), members(network, name), area_named(network, name).outline
    within = inside(at, outline)
    if tuple(outline) == old:
        return bool((within[own] != network.nodes.is_source[own]).any())
    return bool((within != inside(at, old)).any())


def has_streets(nearby: Nearby, outline: Sequence[Line]) -> bool:
    """Whether an area with this outline can be joined to the roads."""
    return _has_junction(nearby.network, outline) or _place_in(nearby, outline) is not None


def _checked(network: Network, name: str, outline: Sequence[Any]) -> Area:
    try:
        (area,) = parse_setting("areas", [{"name": name, "outline": outline}])
    except ValueError as error:
        raise NetworkError(f"The area cannot be used: {error}") from None
    if any(other.name == area.name for other in network.areas):
        raise NetworkError(f"There is already an area {quoted(area.name)}. Give this one another name.")
    return area


def _has_junction(network: Network, outline: Sequence[Line]) -> bool:
    """One at which people can live, or do."""
    nodes = network.nodes
    within = np.flatnonzero(inside(places(network), outline) & ~nodes.is_store).tolist()
    return any(nodes.area[i] or nodes.roles[i] == "junction" for i in within)


def _place_in(nearby: Nearby, outline: Sequence[Line]) -> Floats | None:
    """On a street that passes through, or else in the middle, if a street is near."""
    if (point := nearby.streets.point_inside(outline)) is not None:
        return point
    if (shape := polygon(outline)).is_empty or not len(nearby.steps):
        return None
    point = np.array(shape.representative_point().coords[0])
    return point if nearby.segments.within(point[None], FAR)[0].size else None


def _with_places(network: Network, bare: list[tuple[Area, NewArea]]) -> Network:
    """An area without a junction for its people gets a place of its own."""
    if not bare:
        return network
    records, nearby, taken, counts = [], Nearby(network), set(network.nodes.id), Counter[str]()
    for area, each in bare:
        if (point := _place_in(nearby, area.outline)) is None:
            raise NetworkError(f"No junction lies inside {quoted(area.name)}. Outline an area that has streets in it.")
        x, y = point.round(7).tolist()
        source = {"role": "source", "supply": _whole(each.people, area), "ready": each.ready, "area": area.name}
        records.append({"id": unique(area.name, taken, counts), "x": x, "y": y, **source})
    return attach(network, records)


def _with_exits(network: Network, before: Network) -> Network:
    """Exits that are no longer safe go, and new ones come. One that the user has unmade stays a junction."""
    nodes, now, was = network.nodes, surroundings(network), surroundings(before)
    added = (0, len(nodes) - len(before.nodes))
    unmade, were_exits, were_safe = (
        np.pad(each, added) for each in (was.exits & ~before.nodes.is_sink, was.exits, was.safe)
    )
    marked = nodes.is_sink & np.array(list(map(bool, nodes.area)), dtype=bool)
    lost = ~now.outside | (were_safe & ~now.safe) | (were_exits & ~now.exits)
    changes = dict.fromkeys(np.flatnonzero(marked & lost).tolist(), JUNCTION)
    for i in np.flatnonzero(now.exits & ~unmade & ~marked).tolist():
        changes[i] = {"role": "sink", "area": network.areas[now.area[i]].name}
    return edited(network, changes)


def _no_exit(network: Network, name: str) -> NetworkError:
    far = f" beyond the safe distance of {network.safe_distance:g} m" if network.safe_distance else ""
    return NetworkError(
        f"No road leaves {quoted(name)} and goes on{far}, so it has no exit. Keep its outline inside the edge of the "
        "map, use a larger map, or choose an exit first (--sink ID)."
    )


def _whole(people: object, area: Area) -> int:
    if not (isinstance(people, Real) and 1 <= float(people) <= _MOST_PEOPLE):
        raise NetworkError(f"{quoted(area.name)} needs a number of people, 1 or more, not {quoted(people)}.")
    return round(float(people))


def _taken_over(network: Network, sources: Ints, name: str, ready: float) -> Network:
    return edited(network, {i: {"area": name, "ready": ready} for i in sources.tolist()})


def _with_people(
    network: Network, homes: Homes, area: Area, people: float, ready: float, keep_cut_off: bool
) -> Network:
    nodes, total = network.nodes, _whole(people, area)
    free = inside(places(network), area.outline) & nodes.is_junction & ~nodes.is_store
    if not free.any():
        raise NetworkError(f"Every junction inside {quoted(area.name)} is marked already. Outline other streets.")
    used = np.flatnonzero(free & (homes.leaving | keep_cut_off))
    if not used.size:
        raise _no_exit(network, area.name)
    counts = whole_shares(total, homes.street_lengths(area, free)[used] + 1e-6)
    source = {"role": "source", "area": area.name, "ready": ready}
    return edited(network, {i: source | {"supply": n} for i, n in zip(used.tolist(), counts, strict=True) if n})


def whole_shares(total: int, weights: Floats) -> list[int]:
    """By the largest remainders.

    >>> whole_shares(10, np.array([1.0, 1.0, 4.0]))
    [2, 2, 6]
    """
    exact = (total * weights / weights.sum()).round(9)
    counts = np.floor(exact).astype(np.int64)
    counts[np.argsort((counts - exact).round(6), kind="stable")[: total - counts.sum()]] += 1
    return counts.tolist()
