"""A matrix of capacities or costs: a row for each node that arcs leave, and a column for each that they reach."""

import math
import re
from collections.abc import Sequence

from solver.formats.limits import MOST_COLUMNS, check_arc_count, refusal
from solver.formats.tabular.headers import fields_in, is_total, meaning, words
from solver.formats.tabular.numerals import is_unlimited, is_value
from solver.formats.tabular.tables import Cell, Grid, Table, column_letter, numbered, text_of
from solver.readable import quoted

_NO_ARC = re.compile(r"[-–—]*|-?0+(?:[.,]0*)?(?:[eE][-+]?\d+)?")


def _no_arc(cell: Cell) -> bool:
    return cell == "" or bool(_NO_ARC.fullmatch(text_of(cell)))


def _corner_column(rows: Sequence[list[Cell]]) -> int:
    return min(next(i for i, cell in enumerate(cells) if cell != "") for cells in rows)


def has_labels(rows: Sequence[list[Cell]]) -> bool:
    """Whether the first row and the first column name the same nodes."""
    left = _corner_column(rows)
    corner, *across = [text_of(cell) for cell in rows[0][left:]]
    heads, tails = set(across) - {""}, {text_of(cells[left]) for cells in rows[1:]} - {""}
    if heads.isdisjoint(tails) or not corner:
        heads, tails = ({name.casefold() for name in names} for names in (heads, tails))
    if len(heads) < 2 or not tails or any(meaning(head, "nodes")[0] in ("supply", "demand") for head in heads):
        return False
    if {"from", "to"} <= fields_in(list(words(corner)), "arcs"):
        return True
    if corner and (corner in heads or is_value(corner)):
        return False
    return tails >= heads if corner else 2 * len(heads & tails) >= min(len(heads), len(tails))


def _is_bare_square(rows: Sequence[list[Cell]]) -> bool:
    if len(rows) < 3 or any(len(cells) != len(rows) for cells in rows):
        return False
    across, down = {text_of(cell) for cell in rows[0][1:]}, {text_of(cells[0]) for cells in rows[1:]}
    numbered_nodes = rows[0][0] == "" and across == down and len(across - {""}) == len(rows) - 1
    return not numbered_nodes and all(
        _no_arc(cells[i]) and (_no_arc(cells[0]) or is_value(cells[0])) for i, cells in enumerate(rows)
    )


def _with_corner(rows: Sequence[tuple[int, list[Cell]]]) -> Sequence[tuple[int, list[Cell]]]:
    """Gives a square matrix the blank corner that it lacks, and the row labels too if only its columns have names."""
    (number, top), below = rows[0], rows[1:]
    if not 2 < len(top) <= MOST_COLUMNS or len(below) not in (len(top), len(top) - 1):
        return rows
    names, firsts = [text_of(cell) for cell in top], [text_of(cells[0]) for _, cells in below]
    counting = names[1:] == [str(i) for i in range(1, len(top))]
    if _no_arc(top[0]) and firsts == names[1:] and (counting or not any(map(is_value, top[1:]))):
        return [(number, ["", *top[1:]]), *below]
    if firsts == names and all(len(cells) == len(top) + 1 for _, cells in below):
        return [(number, ["", *top]), *below]
    if len(below) == len(top) and not any(map(is_value, top)) and _is_bare_square([cells for _, cells in below]):
        return [(number, ["", *top]), *((n, [name, *cells]) for name, (n, cells) in zip(top, below, strict=True))]
    return rows


def read(
    rows: Sequence[tuple[int, list[Cell]]], grid: Grid, first_column: int, titles: tuple[str, ...], notices: list[str]
) -> Table | None:
    """The matrix as a table of arcs, or None if these rows are not one."""
    width, rows = len(rows[-1][1]), _with_corner(rows)
    first_column -= len(rows[-1][1]) - width  # labels that were added are in no column of the sheet
    plain = [cells for _, cells in rows[:3000]]
    if _is_bare_square(plain):
        corner, start = "", 0
        heads: list[Cell] = list(range(1, len(rows) + 1))
        lines = [(number, head, cells) for head, (number, cells) in zip(heads, rows, strict=True)]
        notices.append(f"{grid.place}: the matrix has no labels, so its nodes were numbered from 1.")
    elif has_labels(plain):
        start = _corner_column(plain) + 1
        corner, heads = text_of(plain[0][start - 1]), plain[0][start:]
        lines = [(number, cells[start - 1], cells[start:]) for number, cells in rows[1:]]
        lines, heads = _without_totals(lines, heads, grid.place, notices)
        lines, heads = _matched(lines, heads, grid.place, notices)
        _check_labels(lines, heads, grid.place, rows[0][0], notices)
    else:
        return None
    named = [fields_in(list(words(title)), "arcs") for title in (corner, *titles)]
    field = next((field for fields in named for field in ("capacity", "cost") if field in fields), "capacity")
    entries = [
        (tail, head, cell, number, column)
        for number, tail, cells in lines
        for column, (head, cell) in enumerate(zip(heads, cells, strict=False))
        if not _no_arc(cell) and (text_of(tail) != text_of(head) or is_value(cell))
    ]
    check_arc_count(len(entries), grid.place)
    columns: list[list[Cell]] = [[entry[i] for entry in entries] for i in range(3)]
    backwards = [meaning(word, "arcs")[0] for word in words(corner)] == ["to", "from"]
    way = "from its column's node to its row's" if backwards else "from its row's node to its column's"
    notices.append(f"{grid.place} was read as a matrix: each cell is the {field} {way}.")
    if endless := next((cell for cell in columns[2] if isinstance(cell, str) and is_unlimited(cell)), None):
        notices.append(f"{grid.place}: {quoted(endless)} was read as no limit. Where there is no arc, leave a blank.")
    return Table(
        grid.place,
        ["row", "column", "cell"],
        columns,
        [entry[3] for entry in entries],
        kind="arcs",
        fixed=dict(enumerate(["to", "from", field] if backwards else ["from", "to", field])),
        file=grid.file,
        separator=grid.separator,
        typed=True,
        cell_columns=[column_letter(first_column + start + entry[4]) for entry in entries],
    )


_Line = tuple[int, Cell, list[Cell]]  # the row's number, its label and its cells


def _sums_up(total: Cell, parts: Sequence[Cell]) -> bool:
    try:
        whole, *rest = (0.0 if _no_arc(cell) else float(text_of(cell).replace(",", ".")) for cell in (total, *parts))
    except ValueError:
        return True  # these cannot be added here, so the label decides
    return math.isclose(whole, sum(rest), rel_tol=1e-3)


def _without_totals(
    lines: list[_Line], heads: list[Cell], place: str, notices: list[str]
) -> tuple[list[_Line], list[Cell]]:
    """A last row or column called Total is a node only if it does not hold the sums."""
    while heads and heads[-1] == "":
        heads = heads[:-1]
    width = len(heads)
    lines = [(number, tail, cells + [""] * (width - len(cells))) for number, tail, cells in lines]
    number, label, last = lines[-1]
    if is_total(label) and all(_sums_up(last[i], [line[2][i] for line in lines[:-1]]) for i in range(width - 1)):
        notices.append(f"{place}, row {number}: skipped as totals.")
        lines = lines[:-1]
    if is_total(heads[-1]) and all(_sums_up(cells[width - 1], cells[: width - 1]) for _, _, cells in lines):
        notices.append(f"{place}: the column {quoted(heads[-1])} was skipped as totals.")
        return [(number, tail, cells[: width - 1]) for number, tail, cells in lines], heads[:-1]
    if is_total(heads[-1]) or (lines and is_total(lines[-1][1])):
        notices.append(f"{place}: the last row or column is named like totals but holds no sums, so it is a node.")
    return lines, heads


def _matched(lines: list[_Line], heads: list[Cell], place: str, notices: list[str]) -> tuple[list[_Line], list[Cell]]:
    """Spells each column's label as its row does, and empties a column of remarks."""
    tails = {text_of(tail) for _, tail, _ in lines}
    spellings = {tail.casefold(): tail for tail in tails.difference(map(text_of, heads))}
    heads = list(heads)
    for i, name in enumerate(map(text_of, heads)):
        if name in tails:
            continue
        filled = [cells[i] for _, _, cells in lines if not _no_arc(cells[i])]
        if name.casefold() in spellings:
            heads[i] = spellings[name.casefold()]
            notices.append(f"{place}: the column {quoted(name)} was read as the node {quoted(heads[i])}.")
        elif filled and all(
            isinstance(cell, str) and not re.search(r"\d", cell) and not is_value(cell) for cell in filled
        ):
            lines = [(number, tail, [*cells[:i], "", *cells[i + 1 :]]) for number, tail, cells in lines]
            notices.append(f"{place}: the column {quoted(name)} holds no numbers, and was not used.")
    return lines, heads


def _check_labels(lines: list[_Line], heads: list[Cell], place: str, header_row: int, notices: list[str]) -> None:
    for labels in (heads, [tail for _, tail, _ in lines]):
        seen = set()
        for label in filter(None, map(text_of, labels)):
            if label in seen:
                raise refusal(place, f"The matrix names {quoted(label)} twice. Give each node one row and one column.")
            seen.add(label)
    for number, _, cells in lines:
        if not all(map(_no_arc, cells[len(heads) :])):
            message = f"there are more values than row {header_row} has names. Name the column, or delete the value."
            raise refusal(f"{place}, row {number}", message)
    names = set(map(text_of, heads))
    if idle := [number for number, tail, cells in lines if text_of(tail) not in names and all(map(_no_arc, cells))]:
        notices.append(f"{place}, {numbered('row', idle)}: skipped, with no arcs.")
