"""Which node or arc a row stands for, once the rows have been sorted anew or the network has changed under them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from dashboard.screens.network.rows import NAMING, Row
from solver import Network, NetworkError
from solver.formats.tabular.nodes.names import nearest
from solver.readable import quoted, quoted_list

_MOST_COMPARED = 40_000  # pairs of names


def _by_names(rows: Iterable[Row]) -> dict[tuple[str, ...], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.names].append(row)
    return groups


def followed(rows: Sequence[Row], before: Sequence[Row], deleted: Sequence[Row], notes: list[str]) -> list[Row]:
    """A list pasted over the same nodes or arcs in another order renames nothing: each row goes with its names.

    `before` are the rows as they were last taken, and `deleted` those that had gone by then.
    """
    there: dict[int | None, Row] = {row.origin: row for row in before if row.origin is not None}
    owners = {i: own for i, row in enumerate(rows) if (own := there.get(row.origin)) and own.names == row.names}
    kept, is_nodes = {own.origin for own in owners.values()}, any("id" in row.cells for row in rows[:1])
    if is_nodes and len({row.names for row in rows}) < len(rows):
        return list(rows)  # refused for the name that is there twice
    free = _by_names(row for row in before if row.origin not in kept)
    owners |= {i: free[row.names].pop(0) for i, row in enumerate(rows) if i not in owners and free[row.names]}
    gone = _by_names(deleted)  # typed or pasted in again, they get back their place and their arcs, and no more
    for i, row in enumerate(rows):
        if i not in owners and row.origin is None and gone[row.names]:
            own = gone[row.names].pop(0)
            owners[i] = Row(own.origin, {name: own.cells[name] for name in "xy" if is_nodes})
    unclaimed = {names[0]: group[0] for names, group in free.items() if group and is_nodes}
    strange = [i for i in range(len(rows)) if i not in owners]
    for i in strange if len(strange) * len(unclaimed) <= _MOST_COMPARED else ():
        if len(near := nearest(rows[i].names[0], unclaimed)) == 1:
            owners[i] = unclaimed.pop(near[0])
    if all(own.origin == rows[i].origin for i, own in owners.items()):
        return list(rows)

    lost, unknown = [name for name, row in unclaimed.items() if row.origin in there], sorted({*strange} - {*owners})
    if len(lost) == len(unknown) == 1:
        owners[unknown[0]] = unclaimed[lost[0]]
    elif lost and unknown:
        new = quoted_list([rows[i].cells["id"] for i in unknown])
        raise NetworkError(
            f"The list is in another order, with {new} in place of {quoted_list(lost)}, so it is not clear which is "
            "which. Write the old names in those rows first, and then rename them."
        )
    renamed = [(owners[i].cells["id"], rows[i].cells["id"]) for i in strange if i in owners]
    notes += [f"{quoted(new)} was taken for a new name of {quoted(old)}." for old, new in renamed]
    # A column that the paste did not reach still holds the cells of what was in each row before.
    pairs = [(row.cells, there[row.origin].cells) for row in rows if row.origin in there]
    unreached = [name for name in rows[0].cells if all(now[name] == old[name] for now, old in pairs)]
    unreached = [name for name in unreached if name not in NAMING["nodes" if is_nodes else "arcs"]]
    result = []
    for i, row in enumerate(rows):
        own = owners.get(i, Row(None, {}))
        stale = [name for name in unreached if row.origin is not None or not row.cells[name]]
        result.append(Row(own.origin, row.cells | {name: own.cells.get(name, "") for name in stale}))
    return result


def differences(before: Sequence[Row], rows: Sequence[Row]) -> list[tuple[Row | None, Row | None]]:
    """Each row that differs, as it was and as it is."""
    there = {row.origin: row for row in before if row.origin is not None}
    added = _by_names(row for row in before if row.origin is None)
    pairs: list[tuple[Row | None, Row | None]] = []
    for row in rows:
        if row.origin is not None:
            pairs.append((there.pop(row.origin, None), row))
        elif any(row.cells.values()):
            pairs.append((added[row.names].pop(0) if added[row.names] else None, row))
    pairs += [(row, None) for row in (*there.values(), *(row for group in added.values() for row in group))]
    return [(old, new) for old, new in pairs if old != new]


def renames(old: Network, new: Network) -> dict[str, str]:
    """A rename keeps a node's place in the list."""
    pairs = zip(old.nodes.id, new.nodes.id, strict=False) if len(old.nodes) == len(new.nodes) else ()
    return {was: now for was, now in pairs if was not in new.nodes.index}


def carried(
    changes: Sequence[tuple[Row | None, Row | None]], rows: Sequence[Row], names: Mapping[str, str]
) -> list[Row]:
    """`rows` with the `differences` of an earlier network's. What was typed in a row that has gone is a new row."""

    def renamed(row: Row) -> Row:
        ends = {name: names.get(text, text) for name, text in row.cells.items() if name in ("id", "from", "to")}
        return Row(row.origin, row.cells | ends)

    result, added, groups = {row.origin: row for row in rows}, [], _by_names(rows)
    for old, new in changes:
        old, new = old and renamed(old), new and renamed(new)
        if old and (alike := groups[old.names]):
            own = max(alike, key=lambda row: (row.cells == old.cells, row.origin == old.origin))
            alike.remove(own)
            if new:
                typed = {name: text for name, text in new.cells.items() if text != old.cells[name]}
                result[own.origin] = Row(own.origin, own.cells | typed)
            else:
                del result[own.origin]
        elif new:
            added.append(Row(None, new.cells))
    return [*result.values(), *added]
