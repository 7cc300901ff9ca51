"""A matrix of capacities or costs: a row for each node that arcs leave, and a column for each that they reach."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from solver.errors import NetworkError
from solver.formats.limits import MOST_COLUMNS, check_arc_count, refusal
from solver.formats.tabular import margins
from solver.formats.tabular.fields import AMOUNTS, Columns
from solver.formats.tabular.headers import fields_in, is_total, meaning
from solver.formats.tabular.margins import Line
from solver.formats.tabular.numerals import is_unlimited, is_value
from solver.formats.tabular.spelling import words
from solver.formats.tabular.tables import ALIGNED, SPACES, Cell, Grid, Table, column_letter, numbered, text_of
from solver.readable import quoted

Row = tuple[int, list[Cell]]  # its number in the sheet, and its cells

_NO_ARC = re.compile(r"[-–—]*|-?0+(?:[.,]0*)?(?:[eE][-+]?\d+)?")
_FORBIDDEN = {"m", "x", "×", "n/a", "na", "none", "big m"}  # as textbooks mark a route that may not be used
_OF_ARCS = {"capacity", "capacity_back", "cost", "time"}
_AMOUNT_HEADERS = {(name, rank) for name in (*AMOUNTS, "role") for rank in range(3)}


class Found(NamedTuple):
    """The arcs, then the nodes of any margins. Unless `sure`, the same cells may be an ordinary table."""

    tables: list[Table]
    sure: bool = True
    likely: bool = True


def _no_arc(cell: Cell) -> bool:
    return cell == "" or bool(_NO_ARC.fullmatch(text_of(cell)))


def _corner_column(rows: Sequence[list[Cell]]) -> int:
    """That of the rows' labels. One word to the left of them, such as From, is a heading for them all."""
    firsts = [next(i for i, cell in enumerate(cells) if cell != "") for cells in rows]
    left = min(firsts)
    beside = [cells[left + 1 : left + 2] for cells in rows[1:]]
    labelled = len(beside) > 1 and all(cell and not _no_arc(cell[0]) and not is_value(cell[0]) for cell in beside)
    return left + 1 if labelled and firsts[1:].count(left) <= 1 else left


def has_labels(rows: Sequence[list[Cell]]) -> bool:
    """Whether the first row and the first column name the same nodes."""
    left = _corner_column(rows)
    corner, *across = [text_of(cell) for cell in rows[0][left:]] or [""]
    heads, tails = set(across) - {""}, {text_of(cells[left]) for cells in rows[1:]} - {""}
    if heads.isdisjoint(tails) or not corner:
        heads, tails = ({name.casefold() for name in names} for names in (heads, tails))
    if len(heads) < 2 or not tails or any(meaning(head, "nodes") in (("supply", 0), ("demand", 0)) for head in heads):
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


def _is_entry(cell: Cell) -> bool:
    return _no_arc(cell) or is_value(cell) or text_of(cell).casefold() in _FORBIDDEN


def _are_remarks(cells: Iterable[Cell]) -> bool:
    filled = [cell for cell in cells if not _no_arc(cell)]
    return bool(filled) and not any(_is_entry(cell) or re.search(r"\d", text_of(cell)) for cell in filled)


def is_oblong(rows: Sequence[list[Cell]]) -> bool:
    """Whether a row of names stands over rows that each have a name and then numbers, and perhaps a remark."""
    left = _corner_column(rows)
    heads = _filled(rows[0][left + 1 :])
    columns = list(zip_longest(*(cells[left + 1 :][:200] for cells in rows[1:200]), fillvalue=""))
    body = [
        cell
        for cells in columns[: -1 if len(heads) > 2 and columns and _are_remarks(columns[-1]) else None]
        for cell in cells
        if cell != ""
    ]
    # Only a last or a first column may be called a capacity, as the margin of a transportation table is.
    named = fields_in(heads[1:-2], "arcs") | fields_in(heads, "arcs") - {"capacity"}
    if len(heads) < 2 or not any(map(is_value, body)) or named & _OF_ARCS or "to" in fields_in(heads[:1], "arcs"):
        return False
    if {"from", "to"} <= fields_in(rows[0][left:], "arcs"):
        return False
    # One slip among the numbers is for the reader to point out.
    return sum(not _is_entry(cell) for cell in body) <= (len(body) > 5 and len(rows) > 2)


def _filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def with_whole_titles(rows: list[Row]) -> list[Row]:
    """Where spaces divide the cells, they also divide the title of a matrix into words."""
    whole = list(rows)
    for i, (number, cells) in enumerate(rows[:-3] if len(rows) <= 4 * MOST_COLUMNS else ()):
        if len(cells) < 2 or any(map(is_value, cells)) or {"from", "to"} <= fields_in(cells, "arcs"):
            continue
        title, below = " ".join(map(text_of, cells)), [cells for _, cells in rows[i + 1 : i + 2 + len(rows[i + 2][1])]]
        labelled = not any(map(is_value, below[0])) and len(below[0]) > 1 and is_oblong(below[:2])
        if _field_named(title, ())[0] and (
            labelled or _is_bare_square(below[: len(below[0])]) or _is_bare_square(below[1:])
        ):
            whole[i] = number, [title]
    return whole


def stacked(rows: Sequence[Row]) -> list[int]:
    """Where each further matrix begins, with its title, in rows that hold several of the same nodes."""
    if len(rows) > 4 * MOST_COLUMNS:
        return []
    wide = [i for i, (_, cells) in enumerate(rows) if len(_filled(cells)) > 1]
    counts = bool(wide) and len(rows[wide[0]][1]) == 2 and all(map(is_value, rows[wide[0]][1]))  # may come first
    for skipped in range(min(1 + counts, len(wide) - 3)):
        lines = [rows[i][1] for i in wide[skipped:]]
        if starts := [wide[skipped + start] for start in _further_squares(lines) or _repeated_labels(lines)]:
            labels = _filled(lines[0])
            titled = [
                i - 1 not in wide and (rows[i - 1][1][0] not in labels or is_value(rows[i - 1][1][0])) for i in starts
            ]
            return [start - title for start, title in zip(starts, titled, strict=True)]
    return []


def _further_squares(lines: list[list[Cell]]) -> range:
    starts = range(0, len(lines), size := len(lines[0]))
    return starts[1:] if len(starts) < 5 and all(_is_bare_square(lines[i : i + size]) for i in starts) else range(0)


def _repeated_labels(lines: list[list[Cell]]) -> list[int]:
    labels = (
        _filled(lines[0][_corner_column(lines) + 1 :])
        if lines[0][0] == "" or len(lines[0]) == len(lines[1])
        else lines[0]
    )
    if len(labels) < 2 or (all(map(is_value, lines[0])) and len(lines[0]) == len(lines[1])):
        return []
    starts = [i for i, cells in enumerate(lines) if i > 1 and _filled(cells)[-len(labels) :] == labels]
    first = lines[: starts[0]] if starts else []
    return starts if first and (has_labels(first) or (is_oblong(first) and not _has_amounts(labels))) else []


def _has_amounts(heads: list[Cell]) -> bool:
    """Whether these are the headers of a node table."""
    return any(meaning(text_of(head), "nodes") in _AMOUNT_HEADERS for head in heads)


def _field_named(corner: str, titles: Sequence[str]) -> tuple[str, str]:
    """What the cells are, and the title that says so. A title that names two things names neither."""
    for title in (corner, *titles):
        named = fields_in(list(words(title)), "arcs")
        if len(fields := [name for name in ("capacity", "cost") if name in named]) == 1:
            return fields[0], title
        if not fields and ("time" in named or meaning(title, "arcs")[0] == "capacity"):
            return "time" if "time" in named else "capacity", title
    return "", ""


def read(rows: Sequence[Row], grid: Grid, first_column: int, titles: tuple[str, ...]) -> Found | None:
    """The matrix as a table of arcs, or None if these rows are not one."""
    width, rows = len(rows[-1][1]), _with_corner(rows)
    first_column -= len(rows[-1][1]) - width  # labels that were added are in no column of the sheet
    if grid.separator in (ALIGNED, SPACES) and len(rows) > 2 and len(rows[0][1]) + 1 == len(rows[1][1]):
        rows = [(rows[0][0], ["", *rows[0][1]]), *rows[1:]]  # the blank corner went with the spaces
    plain, notices = [cells for _, cells in rows[:3000]], []
    edges, sure, likely, square = margins.Margins(), True, True, True
    if _is_bare_square(plain):
        corner, start = "", 0
        heads: list[Cell] = list(range(1, len(rows) + 1))
        lines = [(number, head, cells) for head, (number, cells) in zip(heads, rows, strict=True)]
        notices.append(f"{grid.place}: the matrix has no labels, so its nodes were numbered from 1.")
    elif (square := has_labels(plain)) | (oblong := is_oblong(plain)):
        start = _corner_column(plain) + 1
        corner, heads = text_of(plain[0][start - 1]), plain[0][start:]
        lines = [(number, (cells[start - 1 :] or [""])[0], cells[start:]) for number, cells in rows[1:]]
        lines, heads = _without_remarks(lines, heads, grid.place, notices)
        edges = margins.find(lines, heads, needs_both=square) if oblong else edges
        if not square and not (edges.row is not None and len(lines) > 1):
            if _has_amounts([head for i, head in enumerate(heads) if i != edges.column]):
                return None
            parts = fields_in(list(words(corner)), "arcs")
            likely = (
                (not corner and text_of(lines[0][1]) != "0")
                or edges.column is not None
                or bool(_field_named(corner, titles)[0])
            )
            sure = {"from", "to"} <= parts or bool(re.fullmatch(r"[^/\\]+\\[^/\\]+", corner))
            if not sure and (
                edges.row is not None or (corner and any(map(is_value, heads)) and not parts & {"cost", "capacity"})
            ):
                return None
        try:
            lines, heads = edges.take(lines, heads)
            lines, heads = _without_totals(lines, heads, grid.place, notices)
            heads = _matched(lines, heads, grid.place, notices)
            _check_labels(lines, heads, grid.place, rows[0][0], notices)
        except NetworkError:
            if sure:
                raise
            return None
        sure = sure and not edges.sides  # a node table with a row of totals has margins too
        lines, heads = edges.apart(lines, heads, notices, grid.place)
        square = not {text_of(tail) for _, tail, _ in lines}.isdisjoint(map(text_of, heads))
    else:
        return None
    field, title = _field_named(corner, titles[:-1] if edges.sides else titles)
    entries = [
        (tail, head, cell, number, column)
        for number, tail, cells in lines
        for column, (head, cell) in enumerate(zip(heads, cells, strict=False))
        if (not _no_arc(cell) or (not square and is_value(cell))) and (text_of(tail) != text_of(head) or is_value(cell))
    ]
    check_arc_count(len(entries), grid.place)
    backwards = edges.turned if edges.sides else [meaning(word, "arcs")[0] for word in words(corner)] == ["to", "from"]
    table = Table(
        grid.place,
        ["row", "column", "cell"],
        [[entry[i] for entry in entries] for i in range(3)],
        [entry[3] for entry in entries],
        kind="arcs",
        fixed=dict(
            enumerate(
                [*(("to", "from") if backwards else ("from", "to")), field or ("cost" if edges.sides else "capacity")]
            )
        ),
        file=grid.file,
        separator=grid.separator,
        first_column=first_column or None,
        typed=True,
        cell_columns=[column_letter(first_column + start + entry[4]) for entry in entries],
        units={2: title},
        notices=notices,
        unnamed=not field and not edges.sides,
    )
    return Found([table, *edges.tables(table, first_column + start)], sure, likely) if entries or square else None


def arc_cells(reading: Columns) -> Table:
    """Without the cells that mean no arc. Which those are depends on whether they are capacities or costs."""
    table, cells = reading.table, reading.table.columns[2]
    texts = {text_of(cell) for cell in dict.fromkeys(cells)}
    gone = {text for text in texts if text.casefold() in _FORBIDDEN}
    if gone:
        reading.say(f"{quoted(min(gone))} was read as no arc.")
    endless = sorted(filter(is_unlimited, texts))
    if not reading.sized:
        gone.update(endless, texts & {"-1"})
    else:
        gone.update(filter(_no_arc, texts))
        tails, heads = (set(map(text_of, column)) for column in table.columns[:2])
        if (
            "-1" in texts
            and not tails.isdisjoint(heads)
            and len(cells) >= len(tails | heads) * (len(tails | heads) - 1)
        ):
            gone.add("-1")  # no cell is blank or 0, so this is how it marks where there is no arc
            reading.doubt("-1", "a cell of -1 was read as no arc.", 'Is that right? For no limit, write "unlimited".')
        if endless:
            fact = f"{quoted(endless[0])} was read as no limit."
            reading.doubt("endless", fact, "Is that right? Where there is no arc, leave a blank.")
    return table.without({row for row, cell in enumerate(cells) if text_of(cell) in gone} if gone else ())


def settle(tables: list[Table], beside_roads: bool = False) -> list[Table]:
    """Once all the files are read: which tables are matrices after all."""

    def lists_arcs(table: Table) -> bool:
        return (
            table.kind == "arcs"
            or {"from", "to"} <= fields_in(list(table.headers), "arcs")
            or (not any(table.headers) and not table.instead and len(table.headers) > 2)
        )

    alone = not beside_roads and not any(map(lists_arcs, tables))
    settled: list[Table] = []
    for table in tables:
        if table.instead:
            heads = set(map(text_of, table.instead[0].columns[1]))
            listed = (
                column
                for other in tables
                if other is not table
                for column in other.columns[: 2 if other.cell_columns else 3]
            )
            known = heads.intersection(text_of(cell) for column in listed for cell in dict.fromkeys(column))
            if 2 * len(known) > len(heads) or (alone and table.likely_matrix):
                for own in table.instead:
                    own.file, own.exact = table.file, table.exact
                settled += table.instead
                continue
        settled.append(table)
    matrices = [table for table in settled if table.kind == "arcs" and table.cell_columns]
    for number, table in enumerate(matrices[1:], 2):
        table.headers[2] = f"cell {number}"
    return settled


def name_untitled(readings: list[Columns]) -> None:
    """Matrices of the same arcs in one place hold capacities, costs and times, in that order unless one is told."""
    matrices = [reading for reading in readings if reading.table.kind == "arcs" and reading.table.cell_columns]
    held = {
        id(each): each.chosen.get(2, each.table.fixed[2])
        for each in matrices
        if 2 in each.chosen or not each.table.unnamed
    }
    for reading in (reading for reading in matrices if id(reading) not in held):
        table = reading.table
        rivals = [other for other in matrices if id(other) in held and other.table.place == table.place]
        ends = set(zip(*table.columns[:2], strict=True)) if rivals else set()
        taken = {held[id(other)] for other in rivals if not ends.isdisjoint(zip(*other.table.columns[:2], strict=True))}
        held[id(reading)] = table.fixed[2] = next((name for name in ("capacity", "cost") if name not in taken), "time")


def _sums_up(total: Cell, parts: Sequence[Cell]) -> bool:
    try:
        whole, *rest = (0.0 if _no_arc(cell) else float(text_of(cell).replace(",", ".")) for cell in (total, *parts))
    except ValueError:
        return True  # these cannot be added here, so the label decides
    return math.isclose(whole, sum(rest), rel_tol=1e-3)


def _without_totals(
    lines: list[Line], heads: list[Cell], place: str, notices: list[str]
) -> tuple[list[Line], list[Cell]]:
    """A last row or column called Total is a node only if it does not hold the sums."""
    while heads and heads[-1] == "":
        heads = heads[:-1]
    width = len(heads)
    if not width or not lines:
        return lines, heads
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


def _without_remarks(
    lines: list[Line], heads: list[Cell], place: str, notices: list[str]
) -> tuple[list[Line], list[Cell]]:
    """Empties each column of words, unless a row has its name too."""
    tails, heads = {text_of(tail).casefold() for _, tail, _ in lines}, list(heads)
    for i, name in enumerate(map(text_of, heads)):
        if name.casefold() not in tails and _are_remarks(cells[i] for _, _, cells in lines if i < len(cells)):
            lines, heads[i] = (
                [(number, tail, [*cells[:i], "", *cells[i + 1 :]][: len(cells)]) for number, tail, cells in lines],
                "",
            )
            notices.append(f"{place}: the column {quoted(name)} holds no numbers, and was not used.")
    return lines, heads


def _matched(lines: list[Line], heads: list[Cell], place: str, notices: list[str]) -> list[Cell]:
    """Spells each column's label as its row does."""
    tails = {text_of(tail) for _, tail, _ in lines}
    spellings = {tail.casefold(): tail for tail in tails.difference(map(text_of, heads))}
    heads = list(heads)
    for i, name in enumerate(map(text_of, heads)):
        if name not in tails and name.casefold() in spellings:
            heads[i] = spellings[name.casefold()]
            notices.append(f"{place}: the column {quoted(name)} was read as the node {quoted(heads[i])}.")
    return heads


def _check_labels(lines: list[Line], heads: list[Cell], place: str, header_row: int, notices: list[str]) -> None:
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
