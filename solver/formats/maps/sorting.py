"""Which tables hold arcs, which describe the arcs' nodes, and which are places of their own."""

from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.detect.headers import fields_in
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Table, text_of


def _fields(table: Table, kind: str, options: Options) -> set[str]:
    chosen = {field for field, header in options.columns if header in table.headers}
    return fields_in(table.headers, kind) | chosen | set(table.fixed.values())


def _holds_arcs(table: Table, options: Options) -> bool:
    return table.kind == "arcs" or (not table.kind and {"from", "to"} <= _fields(table, "arcs", options))


def _is_placed(table: Table, options: Options) -> bool:
    return not _holds_arcs(table, options) and {"x", "y"} <= _fields(table, "nodes", options)


def strangers(tables: list[Table], arcs: list[Table], options: Options) -> list[Table]:
    """The tables of places that none of the arcs names."""
    placed = [table for table in tables if _is_placed(table, options)]
    if not (placed and arcs):
        return []
    known = {cell for table in arcs for cells in table.columns for cell in cells if isinstance(cell, str | int)}
    names = set(map(text_of, known)) - {""}

    def is_strange(table: Table) -> bool:
        return all(2 * sum(text_of(cell) in names for cell in cells) <= len(cells) for cells in table.columns[:2])

    return [table for table in placed if len(table) and not table.exact and table.kind != "nodes" and is_strange(table)]


def adds_places(tables: list[Table], options: Options) -> bool:
    """Whether a network that has its positions comes with other places, by their latitude and longitude."""
    placed = [table for table in tables if _is_placed(table, options)]
    arcs = [table for table in tables if _holds_arcs(table, options)]
    strange = strangers(tables, arcs, options) if len(placed) > 1 else []
    degrees = any({"lat", "latitude"} & set(words(" ".join(table.headers))) for table in strange)
    return degrees and len(strange) < len(placed)
