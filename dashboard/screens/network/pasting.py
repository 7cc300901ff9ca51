"""Lines copied from a spreadsheet, as rows of a table."""

import csv
import io
from collections.abc import Sequence
from itertools import zip_longest

from dashboard.screens.network.rows import FIELDS, NAMING, Row, fields_of, heading
from solver import Network, NetworkError
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import BRACKETS, words
from solver.formats.tabular.cells.units import minutes_in, unit_of
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.nodes.names import retyped
from solver.readable import listing, quoted
from solver.words.language.terms import terms_of


def _column(cell: str, table: str) -> str:
    """The field that Upload would take this heading for, unless its unit would need converting."""
    name, rank = meaning(cell, table)
    if name == "time":
        return name * all(minutes_in(word) in (None, 1) for word in words(cell))
    plain = rank <= 2 and not BRACKETS.search(cell) and not unit_of(cell).minutes
    return name * (name in FIELDS[table] and plain and not any(map(minutes_in, words(cell))))


def _columns(lines: list[list[str]], table: str, network: Network) -> list[str]:
    """Takes off a first line of headings, which may give the columns in any order."""
    terms, columns, first = terms_of(network), fields_of(network, table), lines[0]
    known = {word.lower(): name for name in FIELDS[table] for word in (name, heading(name), heading(name, terms))}
    is_data = len(first) == 1 or any(is_value(cell) or cell in network.nodes.index for cell in first)
    found = [known.get(cell.lower()) or ("" if is_data else _column(cell, table)) for cell in first]
    if sum(map(bool, found)) < min(2, len(first)):
        return columns
    del lines[0]
    if strange := [quoted(cell) for cell, name in zip(first, found, strict=True) if cell and not name]:
        usual = listing([heading(name, terms) for name in columns], 12)
        raise NetworkError(
            f"There is no column {listing(strange)}. Use {usual}. Upload takes more, and converts units."
        )
    if twice := [heading(name, terms) for name in FIELDS[table] if found.count(name) > 1]:
        raise NetworkError(f"The column {twice[0]} is there twice. Keep one.")
    return found


def with_pasted(rows: Sequence[Row], table: str, text: str, network: Network) -> list[Row]:
    """A line that names a node which is there changes that node."""
    try:
        lines = [[cell.strip() for cell in line] for line in csv.reader(io.StringIO(text, newline=""), delimiter="\t")]
    except csv.Error:
        raise NetworkError("This is not a block of spreadsheet cells. Copy the cells again.") from None
    lines = [line for line in lines if any(line)]
    columns = _columns(lines, table, network) if lines else []
    if not lines or (table == "arcs" and max(map(len, lines)) == 1):
        raise NetworkError("No rows of cells were found. Copy them from a spreadsheet, or use the Upload screen.")
    result, ids = list(rows), network.nodes.index
    names = {cell for line in lines for name, cell in zip(columns, line, strict=False) if name in NAMING[table]}
    spellings = retyped(names | ids.keys(), ids)
    present = {row.cells["id"]: i for i, row in enumerate(rows)} if table == "nodes" else {}
    for number, line in enumerate(lines, 1):
        if any(cell and not name for name, cell in zip_longest(columns, line)):
            raise NetworkError(f"Row {number} of what you pasted has a cell with no column. Copy fewer columns.")
        cells = {name: cell for name, cell in zip(columns, line, strict=False) if name}
        cells |= {name: spellings[cells[name]] for name in NAMING[table] if cells.get(name) in spellings}
        if (i := present.pop(cells.get("id", ""), None)) is None:
            result.append(Row(None, dict.fromkeys(FIELDS[table], "") | cells))
        else:
            result[i] = Row(result[i].origin, result[i].cells | cells)
    return result
