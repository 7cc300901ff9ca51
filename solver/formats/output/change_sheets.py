"""Scenarios and projects as sheets that a person can read and add to. `solver.formats.change_sheets` reads them."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from solver.errors import NetworkError
from solver.formats.change_sheets import CLEARED, with_sheets
from solver.formats.output.network_tables import network_tables
from solver.formats.tabular.tables import Grid
from solver.network import Network
from solver.network.change_records import ROWS
from solver.network.named_changes import LISTS, Named
from solver.network.scenarios import bare
from solver.table import Table


def workbook_tables(network: Network) -> dict[str, Table]:
    """A list that its sheet would not give back exactly, as when an entry is faulty, stays on About as JSON."""
    tables = network_tables(network)
    for which in (which for which in LISTS if getattr(network, which)):
        with suppress(NetworkError, AttributeError, KeyError, TypeError):
            sheet = change_table(network, which)
            grid = Grid("", [[*sheet.headers], *map(list, sheet.rows)], which)
            if getattr(with_sheets(bare(network), [(grid, True)]), which) == getattr(network, which):
                about = tables["About"]
                tables["About"] = about._replace(rows=[row for row in about.rows if row[0] != which])
                tables[which.capitalize()] = sheet
    return tables


def change_table(network: Network, which: str) -> Table:
    """A row for each field that is set."""
    costs = ["Building cost"] * (which == "projects")
    rows = []
    for entry in getattr(network, which):
        for i, row in enumerate(list(_rows(network, entry)) or [[""] * 6]):
            rows.append([entry.name, *["" if i else entry.record()["cost"] for _ in costs], *row])
    return Table([which[:-1].capitalize(), *costs, "Arc", "Node", "Area", "Field", "Value", "Note"], rows)


def _rows(network: Network, entry: Named) -> Iterator[list[Any]]:
    for key, value in entry.record().items():
        if key == "scale":
            yield from (["", "", "", field, f"× {factor}", "everywhere"] for field, factor in value.items())
        elif key in ROWS:
            for row in value:
                name = row[ROWS[key]]
                subject = [name if table == key else "" for table in ("arcs", "nodes", "areas")]
                at = network.arcs.index.get(name) if key == "arcs" else None
                note = "" if at is None else network.arc_label(at)
                for field in [field for field in row if field != ROWS[key]] or [""]:
                    yield [*subject, field, _cell(row[field]) if field else "", note]
        elif key not in ("name", "cost"):
            yield ["", "", "", key, _cell(value), ""]


def _cell(value: object) -> object:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return CLEARED if value is None else ("yes" if value else "no") if isinstance(value, bool) else value
