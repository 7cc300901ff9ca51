"""A matrix of capacities or costs: a row for each node that arcs leave, and a column for each that they reach."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solver.errors import NetworkError
from solver.formats.limits import check_arc_count
from solver.formats.tabular.cells.numerals import is_unlimited, is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import fields_in, is_total, meaning, names_ends
from solver.formats.tabular.matrix import forms, margins
from solver.formats.tabular.matrix.forms import FORBIDDEN, Row, field_named, no_arc
from solver.formats.tabular.matrix.labels import check_labels, matched, without_remarks, without_totals
from solver.formats.tabular.tables import ALIGNED, SPACES, Cell, Grid, Table, column_letter, text_of
from solver.phrase import Phrase
from solver.readable import quoted


class Found(NamedTuple):
    """The arcs, then the nodes of any margins. Unless `sure`, the same cells may be an ordinary table."""

    tables: list[Table]
    sure: bool = True
    likely: bool = True


def read(rows: Sequence[Row], grid: Grid, first_column: int, titles: tuple[str, ...]) -> Found | None:
    """The matrix as a table of arcs, or None if these rows are not one."""
    width, rows = len(rows[-1][1]), forms.with_corner(rows)
    first_column -= len(rows[-1][1]) - width  # labels that were added are in no column of the sheet
    if grid.separator in (ALIGNED, SPACES) and len(rows) > 2 and len(rows[0][1]) + 1 == len(rows[1][1]):
        rows = [(rows[0][0], ["", *rows[0][1]]), *rows[1:]]  # the blank corner went with the spaces
    plain, notices = [cells for _, cells in rows[:3000]], []
    edges, sure, likely, square = margins.Margins(), True, True, True
    if forms.is_bare_square(plain):
        corner, start = "", 0
        heads: list[Cell] = list(range(1, len(rows) + 1))
        lines = [(number, head, cells) for head, (number, cells) in zip(heads, rows, strict=True)]
        notices.append(f"{grid.place}: the matrix has no labels, so its nodes were numbered from 1.")
    elif (square := forms.has_labels(plain)) | (oblong := forms.is_oblong(plain)):
        start = forms.corner_column(plain) + 1
        corner, heads = text_of(plain[0][start - 1]), plain[0][start:]
        lines = [(number, (cells[start - 1 :] or [""])[0], cells[start:]) for number, cells in rows[1:]]
        lines, heads = without_remarks(lines, heads, grid.place, notices)
        edges = margins.find(lines, heads, needs_both=square) if oblong else edges
        if not square and not (edges.row is not None and len(lines) > 1):
            if forms.has_amounts([head for i, head in enumerate(heads) if i != edges.column]):
                return None
            parts, unlabelled = fields_in(words(corner), "arcs"), not corner and text_of(lines[0][1]) != "0"
            likely = unlabelled or edges.column is not None or bool(field_named(corner, titles)[0])
            sure = {"from", "to"} <= parts or bool(re.fullmatch(r"[^/\\]+\\[^/\\]+", corner))
            numbers_across = corner and any(map(is_value, heads)) and not parts & {"cost", "capacity"}
            if not sure and (edges.row is not None or numbers_across):
                return None
        try:
            lines, heads = edges.take(lines, heads)
            lines, heads = without_totals(lines, heads, grid.place, notices, bool(edges.sides))
            heads = matched(lines, heads, grid.place, notices)
            check_labels(lines, heads, grid.place, rows[0][0], notices)
        except NetworkError:
            if sure:
                raise
            return None
        sure = sure and not edges.sides  # a node table with a row of totals has margins too
        lines, heads = edges.apart(lines, heads, notices, grid.place)
        square = not {text_of(tail) for _, tail, _ in lines}.isdisjoint(map(text_of, heads))
    else:
        return None
    field, title = field_named(corner, titles[:-1] if edges.sides else titles)
    entries = [
        (tail, head, cell, number, column)
        for number, tail, cells in lines
        for column, (head, cell) in enumerate(zip(heads, cells, strict=False))
        if (not no_arc(cell) or (not square and is_value(cell))) and (text_of(tail) != text_of(head) or is_value(cell))
    ]
    check_arc_count(len(entries), grid.place)
    backwards = edges.turned if edges.sides else [meaning(word, "arcs")[0] for word in words(corner)] == ["to", "from"]
    tail, head = ("to", "from") if backwards else ("from", "to")
    table = Table(
        grid.place,
        ["row", "column", "cell"],
        [[entry[i] for entry in entries] for i in range(3)],
        [entry[3] for entry in entries],
        kind="arcs",
        fixed={0: tail, 1: head, 2: field or ("cost" if edges.sides else "capacity")},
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
    gone = {text for text in texts if text.casefold() in FORBIDDEN}
    if gone:
        reading.say(f"{quoted(min(gone))} was read as no arc.")
    if totals := [label for labels in table.columns[:2] for label in dict.fromkeys(labels) if is_total(label)]:
        total = quoted(text_of(totals[0]))
        fact = Phrase("{} does not hold the sums of the rest, so it was read as {a node}.", total)
        reading.doubt("total", fact, "Is it one? If not, delete it from the file.")
    endless = sorted(filter(is_unlimited, texts))
    if not reading.sized:
        gone.update(endless, texts & {"-1"})
    else:
        gone.update(filter(no_arc, texts))
        tails, heads = (set(map(text_of, column)) for column in table.columns[:2])
        count = len(tails | heads)
        if "-1" in texts and not tails.isdisjoint(heads) and len(cells) >= count * (count - 1):
            gone.add("-1")  # no cell is blank or 0, so this is how it marks where there is no arc
            fact = Phrase("a cell of -1 was read as no {arc}.")
            reading.doubt("-1", fact, 'Is that right? For no limit, write "unlimited".')
        if endless:
            question = Phrase("Is that right? Where there is no {arc}, leave a blank.")
            reading.doubt("endless", f"{quoted(endless[0])} was read as no limit.", question)
    return table.without({row for row, cell in enumerate(cells) if text_of(cell) in gone} if gone else ())


def settle(tables: list[Table], beside_roads: bool = False) -> list[Table]:
    """Once all the files are read: which tables are matrices after all."""

    def lists_arcs(table: Table) -> bool:
        headless = not any(table.headers) and not table.instead and len(table.headers) > 2
        return table.kind == "arcs" or names_ends(table.headers) or headless

    alone = not beside_roads and not any(map(lists_arcs, tables))
    settled: list[Table] = []
    for table in tables:
        if table.instead:
            heads = set(map(text_of, table.instead[0].columns[1]))
            others = (other for other in tables if other is not table)
            listed = (column for other in others for column in other.columns[: 2 if other.cell_columns else 3])
            known = heads.intersection(text_of(cell) for column in listed for cell in dict.fromkeys(column))
            if 2 * len(known) > len(heads) or (table.likely_matrix and (alone or _goes_on(table.instead[0], settled))):
                for own in table.instead:
                    own.file, own.exact = table.file, table.exact
                settled += table.instead
                continue
        settled.append(table)
    matrices = [table for table in settled if table.kind == "arcs" and table.cell_columns]
    for number, table in enumerate(matrices[1:], 2):
        table.headers[2] = f"cell {number}"
    return settled


def _goes_on(matrix: Table, others: list[Table]) -> bool:
    """Whether its rows are where other matrices end, and its columns could be places."""
    reached = {text_of(cell) for other in others if other.cell_columns for cell in set(other.columns[1])}
    heads = list(set(matrix.columns[1]))
    named = not any(map(is_value, heads)) and not fields_in(heads, "nodes")
    return named and reached >= set(map(text_of, matrix.columns[0]))


def name_untitled(readings: list[Columns]) -> None:
    """Matrices of the same arcs in one place hold capacities, costs and times, in that order unless one is told."""
    matrices = [reading for reading in readings if reading.table.kind == "arcs" and reading.table.cell_columns]
    named = (each for each in matrices if 2 in each.chosen or not each.table.unnamed)
    held = {id(each): each.chosen.get(2, each.table.fixed[2]) for each in named}
    for reading in (reading for reading in matrices if id(reading) not in held):
        table = reading.table
        rivals = [other for other in matrices if id(other) in held and other.table.place == table.place]
        ends = set(zip(*table.columns[:2], strict=True)) if rivals else set()
        taken = {held[id(other)] for other in rivals if not ends.isdisjoint(zip(*other.table.columns[:2], strict=True))}
        held[id(reading)] = table.fixed[2] = next((name for name in ("capacity", "cost") if name not in taken), "time")
