"""A network's scenarios and projects: checked, applied, and added to."""

import difflib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from solver.errors import NetworkError, Problem
from solver.network import Network
from solver.network.change_records import ROWS
from solver.network.changes import Changes, Edit, with_ids
from solver.network.editing import unique
from solver.network.kinds import NUMBER, clean_text
from solver.network.named_changes import LISTS, MOST, Named, rewritten, rows_of, scale_rows
from solver.readable import quoted, quoted_list

BASE = "Base case"  # what the network itself is called beside its scenarios


class Project(NamedTuple):
    name: str
    cost: float
    changes: Changes


def bare(network: Network) -> Network:
    """Without its scenarios and projects."""
    return replace(network, scenarios=(), projects=()) if network.scenarios or network.projects else network


def _checked(entries: Sequence[Named], position: int, noun: str) -> tuple[dict[str, Any], str]:
    """Its record, and what messages call it."""
    name = entries[position].name
    place = f"{noun.capitalize()} {quoted(name)}"
    if any(other.name == name for other in entries[:position]):
        raise NetworkError([Problem(place, f"an earlier {noun} has this name, so this one is not used. Rename one.")])
    return entries[position].record(), place


def changes_at(network: Network, position: int) -> Changes:
    """Of a scenario. NetworkError names it, and says what is wrong with it."""
    return Changes.from_dict(*_checked(network.scenarios, position, "scenario"))


def project_at(network: Network, position: int) -> Project:
    record, place = _checked(network.projects, position, "project")
    try:
        if (cost := record.pop("cost", None)) in (None, ""):
            raise ValueError("it is missing. Say what the project costs to build.")
        return Project(record["name"], NUMBER.parse(cost), Changes.from_dict(record, place))
    except NetworkError:
        raise
    except ValueError as error:
        raise NetworkError([Problem(f"{place}, cost", str(error))]) from None


def applied(network: Network, changes: Changes, noun: str) -> Network:
    """Every refusal and doubt names the scenario or project."""
    place = f"{noun.capitalize()} {quoted(changes.name)}"
    try:
        changed = changes.apply(network)
    except NetworkError as error:
        raise NetworkError([Problem(place, str(problem)) for problem in error.problems]) from None
    doubts = tuple(f"{place}: {doubt}" for doubt in changed.doubts)
    return replace(changed, notices=doubts, doubts=doubts)


def position_of(network: Network, name: str) -> int:
    names = [entry.name for entry in network.scenarios]
    if (name := " ".join(str(name).split())) in names:
        return names.index(name)
    close = difflib.get_close_matches(name[:100], names, 1)
    others = f"The scenarios are {quoted_list(names, 20)}." if names else "The network has none."
    raise NetworkError(
        f"There is no scenario {quoted(name)}. {f'Did you mean {quoted(close[0])}?' if close else others}"
    )


def scenario_at(network: Network, position: int) -> Network:
    """Its projects are as if built before the scenario befell: snow slows a new road, and a lost bridge stays lost."""
    changes = changes_at(network, position)
    taken = {(table, row[key]): row for table, key in ROWS.items() for row in getattr(changes, table)}

    def adapt(project: dict[str, Any]) -> None:
        scale_rows(project, changes.scale)
        for table, key in ROWS.items():
            for row in list(rows_of(project, table)):
                own = taken.get((table, str(row.get(key))), {})
                for field in own.keys() - {key, "new"}:
                    row.pop(field, None)
                if own.get("remove"):
                    project[table].remove(row)
        for setting in changes.settings.keys() - {"name"}:
            project.pop(setting, None)

    return rewritten(applied(replace(network, scenarios=()), changes, "scenario"), adapt)


def faults(network: Network) -> list[str]:
    """What keeps any scenario or project from being applied whole."""
    found: list[str] = []
    for noun, entries in (("scenario", network.scenarios), ("project", network.projects)):
        for i in range(len(entries)):
            try:
                changes = changes_at(network, i) if noun == "scenario" else project_at(network, i).changes
                found += applied(bare(network), changes, noun).doubts
            except NetworkError as error:
                found += map(str, error.problems)
    return found


def free_name(network: Network, which: str, name: str) -> str:
    """The name, numbered if one of the "scenarios" or "projects" has it."""
    return unique(name, {BASE, *(entry.name for entry in getattr(network, which))}, Counter())


def new_name(network: Network, which: str, typed: str) -> str:
    """As it is kept. NetworkError says why it will not do."""
    try:
        name = clean_text(typed)
    except ValueError as error:
        raise NetworkError(str(error)) from None
    if not name:
        raise NetworkError("Type a name first.")
    if name != free_name(network, which, name):
        raise NetworkError(f"The name {quoted(name)} is taken. Choose another.")
    return name


def with_entry(network: Network, which: str, position: int | None, record: dict[str, Any] | None) -> Network:
    """With one of its "scenarios" or "projects" replaced. No position adds it, and no record removes it."""
    entries = list(getattr(network, which))
    at = len(entries) if position is None else position
    entries[at : at + 1] = [] if record is None else [Named.of(record)]
    if len(entries) > MOST:
        raise NetworkError(f"A network holds up to {MOST} {which}. Delete one first.")
    lists: dict[str, Any] = {which: tuple(entries)}
    return replace(network, **lists)


def adopted(network: Network, edit: Edit, positions: Iterable[int] | None = None) -> tuple[Network, Changes]:
    """The network with an id for each of its arcs that the edit names, and the changes in those ids.

    The edit may be of a version of it. `positions` then says where each of that version's first arcs is in the network.
    No id is given that a scenario or a project uses for an arc of its own.
    """
    where = list(range(len(network.arcs)) if positions is None else positions)
    records = [entry.record() for which in LISTS for entry in getattr(network, which)]
    taken = {str(row.get("id")) for record in records for row in rows_of(record, "arcs")} | network.arcs.index.keys()
    taken |= {row["id"] for row in edit.changes.arcs} - edit.made_up
    given, rows = dict[int, str](), []
    for row in edit.changes.arcs:
        if (name := row["id"]) in edit.made_up:
            at = edit.network.arcs.index.get(name, len(where))
            own = network.arcs.id[where[at]] if at < len(where) else ""
            name = own or unique(name, taken, Counter())
            if at < len(where) and not own:
                given[where[at]] = name
        rows.append({**row, "id": name})
    return with_ids(network, given), replace(edit.changes, arcs=tuple(rows))
