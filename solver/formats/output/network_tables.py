"""A network as the tables of a workbook or a CSV file."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from solver.formats.output.writing import Rows
from solver.network import Network
from solver.network.columns import ARC_FIELDS, NODE_FIELDS

_ALWAYS = {"from", "to", "capacity", "cost", "id", "role", "storage"}


def flat_document(network: Network) -> dict[str, Any]:
    """The network file with its lists as text, for the formats that hold one value in each place."""
    document = network.to_dict()
    if "areas" in document:
        document["areas"] = json.dumps(document["areas"], ensure_ascii=False)
    for arc in document["arcs"]:
        if "shape" in arc:
            arc["shape"] = ", ".join(f"{x} {y}" for x, y in arc["shape"])
    return document


def network_tables(network: Network) -> dict[str, Rows]:
    document = flat_document(network)
    return {
        "Arcs": _rows([{"cost": 0} | arc for arc in document.pop("arcs")], ARC_FIELDS),
        "Nodes": _rows(document.pop("nodes"), NODE_FIELDS),
        "About": [("setting", "value"), *document.items()],
    }


def _rows(records: Sequence[Mapping[str, Any]], fields: Sequence[str]) -> Rows:
    used = _ALWAYS.union(*records)
    header = [field for field in fields if field in used]
    return [header, *([record.get(field) for field in header] for record in records)]
