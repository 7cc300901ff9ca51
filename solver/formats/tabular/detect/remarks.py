"""The rows of a typed table that are no arcs or nodes: totals, notes and comments."""

import re
from collections import Counter, defaultdict
from collections.abc import Container
from itertools import chain
from typing import Any

from solver.formats.tabular.arcs.ends import split_ends
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import COMMENT_MARKS, is_comment
from solver.formats.tabular.cells.values import DASHES, name_of
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import is_total
from solver.formats.tabular.tables import ALIGNED, SPACES, Cell, Table, nonblank, text_of
from solver.readable import quoted


def _without(reading: Columns, skipped: dict[str, list[int]]) -> Table:
    table = reading.table
    for why, rows in skipped.items():
        if rows:
            first = text_of(_filled(table, rows[0])[0])
            reading.notices.append(f"{table.rows_named(rows)}: skipped as {why} ({quoted(first)}).")
    return table.without({row for rows in skipped.values() for row in rows})


def _filled(table: Table, row: int) -> list[Cell]:
    return nonblank(cells[row] for cells in table.columns)


def _texts(cells: list[Any]) -> list[str]:
    return cells if set(map(type, cells)) <= {str} else list(map(text_of, cells))


def only_arcs(reading: Columns) -> Table:
    """Without totals and notes. A row that shares a node with another is an arc, whatever its ends are called."""
    table, of = reading.table, reading.of
    if not table.typed or table.cell_columns:
        return table
    if "ends" in of:
        ends = [(split_ends(text_of(cell)) or ("", ""))[:2] for cell in table.columns[of["ends"]]]
        tails, heads = [pair[0] for pair in ends], [pair[1] for pair in ends]
    else:
        tails, heads = (_texts(table.columns[of[end]]) for end in ("from", "to"))
    uses = Counter(chain(tails, heads))
    if "" in uses:
        uses = Counter(name for pair in zip(tails, heads, strict=True) if all(pair) for name in pair)
    # Only a row that begins oddly or with a rare name, or lacks its second end, needs a closer look.
    odd = {name for name in set(tails) if uses[name] < 3 or name.startswith(COMMENT_MARKS)}.union(DASHES)
    blank, reached = {"", *DASHES}, set(heads)
    skipped: dict[str, list[int]] = defaultdict(list)
    for row in [row for row, tail in enumerate(tails) if tail in odd or heads[row] in blank]:
        tail, head = tails[row], heads[row]
        if table.exact and tail and head:
            continue
        if tail.startswith(COMMENT_MARKS) and tail not in reached and tail.lstrip("#%/ ") in uses:
            why = "a comment"
        elif tail in blank or head in blank or is_comment(tail):
            why = _why_no_arc(table, row, tail, head, uses)
        elif len(tails) > 1 and uses[tail] == uses[head] == 1 + (tail == head):
            why = _why_apart(table, row, tail)
        else:
            continue
        if why:
            skipped[why].append(row)
    return _without(reading, skipped)


def _why_no_arc(table: Table, row: int, tail: str, head: str, names: Container[str]) -> str:
    """Of a row without two ends. Empty if it looks like an arc with a mistake, which must be reported."""
    cells, last = _filled(table, row), row == len(table) - 1
    first = text_of(cells[0])
    if (is_total(first) and (first not in names or last)) or (last and not tail + head and all(map(is_value, cells))):
        return "totals"
    commented = is_comment(tail)
    if commented and table.separator in (ALIGNED, SPACES):
        return "a note"
    pieces = re.split(r"[,;|\s]+", first)
    mistyped = pieces[0] in names and (len(pieces) == 1 or (len(pieces) > 2 and is_value(pieces[2])))
    wordy = not mistyped and not any(map(is_value, cells))
    return "a note" if wordy and (len(cells) == 1 or commented or not tail + head) else ""


def _why_apart(table: Table, row: int, tail: str) -> str:
    """Of a row whose two ends no other row has: "Total, all roads, 900", or "Source: survey, 2021" below a gap."""
    if is_total(tail):
        return "totals"
    below_gap = row > 0 and int(str(table.numbers[row])) > int(str(table.numbers[row - 1])) + 1
    return "a note" if below_gap and len(_filled(table, row)) == 2 else ""


def only_nodes(reading: Columns, ids: Container[str]) -> Table:
    """A row whose name the arcs use is a node, whatever it is called."""
    table = reading.table
    if not table.typed or table.as_saved or table.cell_columns:
        return table
    totals, notes = [], []
    for row, cell in enumerate(table.columns[reading.of["id"]]):
        if name_of(cell, table) not in ids:
            cells = _filled(table, row)
            if is_total(cells[0]) or (cell == "" and row == len(table) - 1 and all(map(is_value, cells))):
                totals.append(row)
            elif (reading.subject or table.exact) and cell != "" and not _is_sentence(text_of(cell)):
                continue  # in a list, or as Stowflow saves it, a name needs nothing beside it
            elif len(cells) == 1 and (cell != "" or not is_value(cells[0])):
                notes.append(row)
    return _without(reading, {"totals": totals, "a note, or a name that no arc uses": notes})


def _is_sentence(text: str) -> bool:
    return len(text.split()) > 6 or ": " in text or text.startswith(("*", *COMMENT_MARKS))
