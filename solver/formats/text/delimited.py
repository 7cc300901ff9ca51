"""CSV, TSV and other text tables, as a grid of cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from solver.formats.limits import MOST_BYTES, MOST_ROWS, check_shape, refusal
from solver.formats.output.writing import unguarded
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.detect.headers import fields_in, names_ends
from solver.formats.tabular.tables import ALIGNED, SPACES, Cell, Grid, text_of
from solver.network.columns import FORMAT

_SEPARATORS = ("\t", ";", ",", "|", "，", "&", ALIGNED, SPACES, ":")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_PLAIN_HEADER = re.compile(r"from([,;\t])to\1capacity")
# Possessive, or a long run of spaces or dashes would take time by its square.
_RULE = re.compile(r"(?m)^[ \t]*+(?:(?=.*[-=]{3})[-=+|: ]*+|```\w*+|\\(?:hline|toprule|midrule|bottomrule))$")
_OPENING = re.compile(r"[A-Za-z]{0,9} ?[(\[][^()\[\]]*")
_CLOCK = re.compile(r"\b\d\d?:\d\d\b")
_END = "\uffff"

csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))  # an outline or a shape is one cell


def read(text: str, file: str) -> Grid:
    text = text.rstrip("\x1a")
    check_shape(text.count("\n"), 1, file)
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]  # a spreadsheet does not number this line either
    elif plain := _PLAIN_HEADER.match(text):
        separator = plain[1]
    else:
        separator = _likeliest_separator(text[:20_000])
    rows: list[list[Cell]] = []
    try:
        rows.extend(islice(_rows(text, separator), MOST_ROWS + 2))
    except (csv.Error, ValueError):
        rows.append([])
    if rows[-1] != [_END]:
        place = f"{file}, row {len(rows)}"
        raise refusal(place, 'a quotation mark (") is never closed. Close or delete it.')
    rows.pop()
    check_shape(len(rows), max(map(len, rows), default=0), file)
    return Grid(file, rows, separator=separator, spans_lines=len(rows) != text.count("\n") + (not text.endswith("\n")))


def split_again(grid: Grid) -> Grid:
    """A spreadsheet that expects another separator puts each whole line of a CSV file into its first column."""
    if any(cell != "" for cells in grid.rows for cell in cells[1:]):
        return grid
    lines = [text_of(cells[0]) if cells else "" for cells in grid.rows]
    headers = (re.split(r"[,;\t|]", line) for line in lines[:20])
    if any("\n" in line for line in lines) or not any(len(names) > 1 and _names_fields(names) for names in headers):
        return grid
    return replace(read("\n".join(lines) + "\n", grid.place), file=grid.file, sheet=grid.sheet)


def _names_fields(names: list[str]) -> bool:
    cells = [name.strip(' "') for name in names]
    return names_ends(cells) or {"id"} < fields_in(cells, "nodes")


def _rows(text: str, separator: str) -> Iterator[list[Cell]]:
    """The last row is [_END], unless an open quotation mark has swallowed it."""
    if separator in ("|", "&", ALIGNED, SPACES):
        text = _RULE.sub("", text)
    if separator in (ALIGNED, SPACES):
        gap = r"[ \t]*\t[ \t]*| {2,}" if separator == ALIGNED else r"[ \t\xa0]+"
        text = "\n".join(re.sub(gap, "\t", line.strip()) for line in text.split("\n"))
    elif separator == "&":
        text = text.replace("\\\\", "")
    delimiter = "\t" if separator in (ALIGNED, SPACES) else separator
    own = f"\nformat{separator}{FORMAT}" in text  # Stowflow quotes what it writes, so "(1" and "2)" are two names
    unquoted = rf"[\n{re.escape(delimiter)}] *+[A-Za-z]{{0,9}}+ ?+[(\[]"
    brackets = not own and ("(" in text or "[" in text) and bool(re.search(unquoted, f"\n{text}"))
    guards = "'" in text or '="' in text
    for row in csv.reader(chain(io.StringIO(text), [_END]), delimiter=delimiter, skipinitialspace=True):
        if brackets and separator != "\t":
            row = _rejoined(row, separator)
        yield [unguarded(cell.strip()) for cell in row] if guards else list(map(str.strip, row))


def _rejoined(row: list[str], separator: str) -> list[str]:
    """Z(4,5,6) without quotes was split at its commas."""
    cells: list[str] = []
    opened = None
    for cell in row:
        cells.append(cell)
        if opened is not None and cell.rstrip().endswith((")", "]")) and not re.search(r"[(\[]", cell):
            pieces = cells[opened:]
            is_pair = len(pieces) == 2 and pieces[0].startswith("(")
            if is_pair or all(re.fullmatch(r"[-+\d.,;:eE ]+[)\]]?\s*", piece) for piece in pieces[1:]):
                cells[opened:] = [separator.join(pieces)]
            opened = None
        elif ("(" in cell or "[" in cell) and _OPENING.fullmatch(cell):
            opened = len(cells) - 1
    return cells


def _likeliest_separator(sample: str) -> str:
    """The one that reveals a header, or else the first that sets numbers apart in most rows."""
    counts, headers = {}, {}
    for separator in _SEPARATORS:
        text = _CLOCK.sub("0", sample) if separator == ":" and re.search("[,;\t]", sample) else sample
        try:
            rows = [row[:50] for row in islice(_rows(text, separator), 60) if len(row) > 1]
        except csv.Error:
            rows = []
        counts[separator] = sum(any(map(is_value, row)) for row in rows)
        headers[separator] = any(names_ends(row) for row in rows)
    enough = [separator for separator in _SEPARATORS if counts[separator] >= 0.6 * max(counts.values())]
    headed = [separator for separator in _SEPARATORS if headers[separator]]
    if headed and (headed[0] in enough or headed[0] not in (ALIGNED, SPACES)):
        return headed[0]
    return enough[0] if any(counts.values()) else next((mark for mark in _SEPARATORS[:4] if mark in sample), ",")
