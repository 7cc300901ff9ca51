"""A network as the tables of a workbook or a CSV file."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from solver.formats.output.writing import Rows
from solver.network import Network
from solver.network.columns import ARC_FIELDS, NODE_FIELDS
from solver.network.fields import SETTINGS


def flat_document(network: Network) -> dict[str, Any]:
    """The network file with its lists as text, for the formats that hold one value in each place."""
    document = network.to_dict()
    for name in (name for name, field in SETTINGS.items() if field.kind.nested and name in document):
        document[name] = json.dumps(document[name], ensure_ascii=False)
    for arc in document["arcs"]:
        if "shape" in arc:
            arc["shape"] = ", ".join(f"{x} {y}" for x, y in arc["shape"])
    return document


def network_tables(network: Network) -> dict[str, Rows]:
    document = flat_document(network)
    arcs = [{"cost": 0} | arc for arc in document.pop("arcs")]
    return {
        "Arcs": _rows(arcs, ARC_FIELDS, "from", "to", "capacity", "cost"),
        "Nodes": _rows(document.pop("nodes"), NODE_FIELDS, "id", "role", "storage"),
        "About": [("setting", "value"), *document.items()],
    }


def _rows(records: Sequence[Mapping[str, Any]], fields: Sequence[str], *always: str) -> Rows:
    used = set(always).union(*records)
    header = [field for field in fields if field in used]
    return [header, *([record.get(field) for field in header] for record in records)]
