"""A network as the tables of a workbook or a CSV file."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from solver.formats.output.writing import written_cell
from solver.formats.saved_tables import checksum
from solver.network import Network
from solver.network.distributions import plain_number
from solver.network.fields import ARCS, NODES, SETTINGS
from solver.table import Table


def flat_document(network: Network) -> dict[str, Any]:
    """The network file with its lists as text, for the formats that hold one value in each place."""
    document = network.to_dict()
    for name in (name for name, field in SETTINGS.items() if field.kind.nested and name in document):
        document[name] = json.dumps(document[name], ensure_ascii=False)
    for arc in document["arcs"]:
        if "shape" in arc:
            arc["shape"] = ", ".join(f"{x} {y}" for x, y in arc["shape"])
    return document


def network_tables(network: Network) -> dict[str, Table]:
    document = flat_document(network)
    arcs = [{"cost": 0} | arc for arc in document.pop("arcs")]
    patterns = [
        (name, minutes, " ".join(str(plain_number(each)) for each in factors))
        for name, minutes, factors in network.patterns
    ]
    document.pop("patterns", None)
    tables = {
        "Arcs": _table(arcs, ARCS, "from", "to", "capacity", "cost"),
        "Nodes": _table(document.pop("nodes"), NODES, "id", "role", "storage"),
    }
    document["checksum"] = checksum(
        (header, [written_cell(row[i]) for row in table.rows])
        for table in tables.values()
        for i, header in enumerate(table.headers)
    )
    return {
        **tables,
        **({"Patterns": Table(("pattern", "minutes", "factors"), patterns)} if patterns else {}),
        "About": Table(("setting", "value"), list(document.items())),
    }


def _table(records: Sequence[Mapping[str, Any]], fields: Iterable[str], *always: str) -> Table:
    used = set(always).union(*records)
    header = [field for field in fields if field in used]
    return Table(header, [[record.get(field) for field in header] for record in records])
