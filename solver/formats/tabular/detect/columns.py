"""Which tables hold arcs and which nodes, and which columns the user has named."""

from solver.formats.limits import refusal
from solver.formats.tabular.arcs.columns import as_arcs
from solver.formats.tabular.cells.spelling import split_brackets, words
from solver.formats.tabular.detect.fields import FIELDS, UNUSED, Columns
from solver.formats.tabular.detect.headers import counts_heads, meaning
from solver.formats.tabular.matrix.reading import name_untitled
from solver.formats.tabular.nodes.columns import as_nodes
from solver.formats.tabular.options import Options
from solver.formats.tabular.supplies.stocks import are_recurring
from solver.formats.tabular.tables import Table
from solver.readable import listing, quoted


def assign(tables: list[Table], options: Options) -> list[Columns]:
    """Everything but the node tables' id columns, which `match_ids` finds once the arcs are read."""
    readings = [Columns(table, chosen=chosen) for table, chosen in zip(tables, _chosen(tables, options), strict=True)]
    for reading in readings:
        corrected = {column: name for (key, column), name in options.corrections.items() if key == reading.table.key}
        reading.chosen |= {column: name for column, name in corrected.items() if column < len(reading.table.headers)}
        reading.reserved = set(corrected)
    for header, unit in options.units:
        if not any(places := _columns_called(header, tables)):
            raise refusal("", f"There is no column {quoted(header)} to be in {quoted(unit)}. Spell it as the files do.")
        for table, columns in zip(tables, places, strict=True):
            table.units |= {i: f"{table.units.get(i) or table.headers[i]} ({unit})" for i in columns}
    name_untitled(readings)
    if are_recurring(readings):
        for reading in readings:
            reading.recurring = True
    headers = [header for table in tables if table.kind != "arcs" for header in table.headers]
    amounts = {meaning(header, "nodes")[0] for header in headers if not counts_heads(header)}
    bounded = bool(amounts & {"supply", "demand", "balance"})
    wide = [reading for reading in readings if reading.table.kind != "nodes" and len(reading.table.headers) > 1]
    for reading in wide:
        as_arcs(reading, options, bounded)
    if not any(reading.kind for reading in readings):
        for reading in wide:
            if not any(reading.table.headers):
                as_arcs(reading, options, bounded, by_position=True)
    if not any(reading.kind for reading in readings) and wide:
        likeliest = max(wide, key=lambda reading: (_arc_signs(reading), len(reading.table)))
        as_arcs(likeliest, options, bounded, anyway=True)
    for reading in readings:
        if not reading.kind and reading.table.kind != "arcs":
            as_nodes(reading, supplied="supply" in amounts)
    return readings


def _arc_signs(reading: Columns) -> int:
    suggested = {meaning(header, "arcs")[0] for header in reading.table.headers}
    return len((suggested | set(reading.chosen.values())) & set(FIELDS["arcs"]) - {"name"})


def _fields_of(table: Table) -> list[str]:
    return [*(name for kind in FIELDS if table.kind in ("", kind) for name in FIELDS[kind]), *table.own_fields]


def _chosen(tables: list[Table], options: Options) -> list[dict[int, str]]:
    chosen: list[dict[int, str]] = [{} for _ in tables]
    further = [name for table in tables for name in table.own_fields]
    for given, header in options.columns:
        name = "_".join(words(given))
        if name not in (known := list(dict.fromkeys([*FIELDS["arcs"], *FIELDS["nodes"], *further, UNUSED]))):
            raise refusal("", f"{quoted(given)} is not a field. The fields are {listing(known, len(known))}.")
        pairs = zip(tables, chosen, strict=True)
        suited = [(table, own) for table, own in pairs if name in (*_fields_of(table), UNUSED)]
        places = _columns_called(header, [table for table, _ in suited])
        if not any(places):
            headers = list(dict.fromkeys(quoted(text) for table, _ in suited for text in table.headers if text))
            present = f"The columns are {listing(headers, 30)}." if headers else "Give a column's letter, such as C."
            raise refusal("", f"There is no column {quoted(header)}. {present}")
        for (table, own), columns in zip(suited, places, strict=True):
            if len(columns) > 1 and name != UNUSED:
                letters = listing([table.letter(column) for column in columns])
                raise refusal(table.place, f"The columns {letters} are all called {quoted(header)}. Give its letter.")
            own |= dict.fromkeys(columns, name)
    return chosen


def _columns_called(header: str, tables: list[Table]) -> list[list[int]]:
    """By the header as it is, then in any case and without its unit, and then by the column's letter."""
    wanted = words(header)
    for same in (
        lambda table, i: table.headers[i] == header,
        lambda table, i: wanted and wanted in (words(table.headers[i]), words(split_brackets(table.headers[i])[0])),
        lambda table, i: table.first_column is not None and header.upper() == table.letter(i),
    ):
        if any(places := [[i for i in range(len(table.headers)) if same(table, i)] for table in tables]):
            break
    return places
