"""Turns an edited network back into a scenario or a project, of which only the differences are kept."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import NetworkError
from solver.network import Network
from solver.network.areas import population
from solver.network.change_records import ROWS
from solver.network.changes import Changes, Edit, difference, with_ids
from solver.network.distributions import plain_number
from solver.network.editing import edited
from solver.network.matching import matches
from solver.network.named_changes import scale_rows
from solver.network.scenarios import adopted, bare, changes_at, free_name, scenario_at, with_entry

_SHARED = ("name", "description", "unit", "cost_unit", "credit", "purpose")  # they are no part of a case


def with_scenario(network: Network, name: str, version: Network, like: int | None = None) -> Network:
    """With a new scenario that gives this `version` of it. It scales as the scenario at `like` does."""
    scale = {} if like is None else changes_at(network, like).scale
    network, changes = _difference(network, version, Changes(free_name(network, "scenarios", name), scale))
    return with_entry(network, "scenarios", None, changes.to_dict())


def with_scenario_edited(network: Network, position: int, after: Network) -> Network:
    """`after` is the scenario's network, edited. Names and the layout are the same in all, so those go to the base."""
    shown = scenario_at(network, position)
    after = _with_arc_ids(after, shown)
    network = _with_shared(network, shown, after)
    old = changes_at(network, position)
    network, changes = _difference(network, after, Changes(old.name, old.scale, note=old.note))
    return with_entry(network, "scenarios", position, _with_unapplied(changes, old, network).to_dict())


def with_project(network: Network, name: str, cost: float, edit: Edit, within: int | None = None) -> Network:
    """With a new project that makes this edit, which is of the network or else of its scenario at `within`."""
    scale, positions = dict[str, float](), None
    if within is not None:
        scale, shown = dict(changes_at(network, within).scale), scenario_at(network, within)
        there = np.array([node in shown.nodes.index for node in network.nodes.id])
        joined = there[network.arcs.tail] & there[network.arcs.head]
        positions = [i for i, arc in enumerate(network.arcs.id) if (arc in shown.arcs.index if arc else joined[i])]
    network, changes = adopted(network, edit, positions)
    record = changes.to_dict()
    scale_rows(record, {field: 1 / factor for field, factor in scale.items()})
    named = {"name": free_name(network, "projects", name), "cost": plain_number(cost)}
    return with_entry(network, "projects", None, named | {key: record[key] for key in record if key != "name"})


def _difference(network: Network, after: Network, start: Changes) -> tuple[Network, Changes]:
    """`start` has the name and the scale. An area's people take one row, where that explains all its sources."""
    base = start.apply(bare(network))
    edit, rows = difference(base, after := _with_arc_ids(bare(after), base)), list[Any]()
    for area in (area for area in base.areas if area in after.areas):
        row = {"name": area.name, "people": plain_number(population(after, area.name))}
        if row["people"] != population(base, area.name):
            with suppress(NetworkError):
                other = difference(peopled := Changes(areas=(row,)).apply(base), after)
                if peopled.nodes.id == base.nodes.id and len(other.changes.nodes) < len(edit.changes.nodes):
                    base, edit, rows = peopled, other, [*rows, row]
    network, changes = adopted(network, edit)
    return network, replace(changes, name=start.name, scale=start.scale, note=start.note, areas=(*rows, *changes.areas))


def _with_arc_ids(after: Network, before: Network) -> Network:
    """A version that was made before an arc was given its id still means that arc."""
    if before.arcs.index.keys() <= after.arcs.index.keys():
        return after
    pairs = ((one.after, one.old.get("id")) for one in matches(before, after, "arcs") if "id" not in one.new)
    return with_ids(after, {i: name for i, name in pairs if i is not None and name and name not in after.arcs.index})


def _renames(before: tuple[str, ...], after: tuple[str, ...]) -> dict[str, str]:
    if len(before) != len(after):
        return {}
    gone, new = set(before) - set(after), set(after) - set(before)
    return {was: now for was, now in zip(before, after, strict=True) if was in gone and now in new}


def _with_shared(network: Network, shown: Network, after: Network) -> Network:
    index, old, new = network.nodes.index, shown.nodes, after.nodes
    names = {was: now for was, now in _renames(old.id, new.id).items() if now not in index}
    rows: dict[int, dict[str, Any]] = {index[was]: {"id": now} for was, now in names.items() if was in index}
    for name, i in old.index.items():
        j = new.index.get(names.get(name, name))
        if name in index and j is not None and not np.isnan(new.x[j]) and (old.x[i], old.y[i]) != (new.x[j], new.y[j]):
            rows.setdefault(index[name], {}).update(x=new.x[j], y=new.y[j])
    texts = {name: getattr(after, name) for name in _SHARED if getattr(network, name) == getattr(shown, name)}
    return replace(edited(network, rows), **texts)


def _with_unapplied(changes: Changes, old: Changes, network: Network) -> Changes:
    """A row whose subject is gone stays, and stays a doubt, until the user removes it."""
    tables: dict[str, Any] = {}
    for table, key in ROWS.items():
        named = {row[key] for row in getattr(changes, table)}
        lost = [row for row in _unapplied(old, network, table) if row[key] not in named]
        tables[table] = (*getattr(changes, table), *lost)
    return replace(changes, **tables)


def without_unapplied(network: Network, position: int) -> Network:
    """Without the rows of this scenario that cannot be applied."""
    changes = changes_at(network, position)
    network, changes = _difference(
        network, scenario_at(network, position), Changes(changes.name, changes.scale, note=changes.note)
    )
    return with_entry(network, "scenarios", position, changes.to_dict())


def _unapplied(changes: Changes, network: Network, table: str) -> list[Any]:
    """The rows of a table that name what neither the network has nor they add."""
    there = {area.name for area in network.areas} if table == "areas" else getattr(network, table).index
    nodes = {*network.nodes.index, *changes.apply(bare(network)).nodes.index} if table == "arcs" else set()
    return [
        row
        for row in getattr(changes, table)
        if (row[ROWS[table]] not in there and not row.get("new", changes.is_whole(table, row)))
        or any(row[end] not in nodes for end in ("from", "to") if end in row)
    ]
