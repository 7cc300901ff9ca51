"""An Excel workbook to fill in: a small example, notes, and drop-down lists."""

from typing import Any

from dashboard.style.glossary import TERMS
from solver.formats.output.writing import workbook_bytes
from solver.formats.tabular.detect.layout import SETTINGS_HEADER
from solver.network.kinds import ROLES
from solver.table import Table

_SHEETS: dict[str, list[Any]] = {  # the header first
    "Nodes": [
        ("id", "role", "supply", "demand", "storage", "storage_cost", "throughput", "priority", "x", "y"),
        ("Town", "source", 900, *[None] * 7),
        ("School", "junction", None, None, 250, 2, *[None] * 4),
        ("Bridge", "junction", *[None] * 8),
        ("Camp", "sink", *[None] * 8),
    ],
    "Arcs": [
        ("from", "to", "capacity", "cost", "two_way", "minimum", "name"),
        ("Town", "School", "Z(400, 600, 700)", 4, "no", None, "Mill Road"),
        ("Town", "Bridge", "L(200, 300)", 3, "no", None, None),
        ("School", "Bridge", 150, 1, "yes", None, None),
        ("Bridge", "Camp", 350, 9, "no", None, None),
    ],
    "About": [SETTINGS_HEADER, ("name", "My network"), ("unit", "people"), ("cost_unit", None), ("description", None)],
    "Notes": [
        [line]
        for line in (
            "How to fill in this workbook",
            "1. On Nodes, replace the example with your places. Mark at least one source and one sink.",
            "2. On Arcs, add a row for each road or pipe. The lists in from and to offer your places.",
            "3. On About, name the network and its unit. Then save, and open the file on the Upload screen.",
            "Select any cell of a table to see what its column means.",
            "A capacity, supply, demand, storage or throughput may be written in any of these ways:",
            "    300 is exactly 300, and unlimited is no limit.",
            "    L(200, 300) is anywhere from 200 to 300.",
            "    Z(400, 600, 700) is at least 400, as likely above 600 as below, and at most 700.",
            "    N(500, 50) is about 500, with a spread of 50.",
            "Do not type a range as 4-8 here, because a spreadsheet makes a date of it.",
            "All amounts are for one planning period, in one unit.",
        )
    ],
}
_NOTES = {
    "id": "The node's name. Each node needs its own.",
    "role": "Flow starts at a source and ends at a sink. Blank is a junction.",
    "supply": "For a source: the most that it can give out. Blank is unlimited.",
    "demand": "For a sink: the most that it can take. Blank is unlimited.",
    "storage": "For a junction: the most that it can keep. Blank is 0.",
    "storage_cost": "The cost of each unit that is kept here. Blank is 0.",
    "throughput": f"{TERMS['Throughput']} Blank is unlimited.",
    "priority": "With the storage rule by priority, stores with 1 fill first. May be blank.",
    "x": "The position from left to right, or the longitude. May be blank.",
    "y": "The position from bottom to top, or the latitude. May be blank.",
    "from": "The node where the arc begins, from the sheet Nodes.",
    "to": "The node where the arc ends, from the sheet Nodes.",
    "capacity": "The most that the arc can carry: 300, L(200, 300), Z(400, 600, 700) or unlimited.",
    "cost": "For each unit that the arc carries: money, minutes or distance. Blank is 0.",
    "two_way": "With yes, the arc carries up to its capacity in either direction.",
    "minimum": f"{TERMS['Minimum']} Blank is 0.",
    "name": "The road's or pipe's name. May be blank.",
}
_NODE_LIST = {"validate": "list", "source": "=Nodes!$A$2:$A$5000", "error_type": "warning"}
_LISTS: dict[str, dict[str, Any]] = {
    "from": _NODE_LIST,
    "to": _NODE_LIST,
    "role": {"validate": "list", "source": list(ROLES)},
    "two_way": {"validate": "list", "source": ["yes", "no"]},
}


def workbook() -> bytes:
    rules = {
        header: {"validate": "any", "input_title": header, "input_message": note} | _LISTS.get(header, {})
        for header, note in _NOTES.items()
    }
    return workbook_bytes({title: Table(rows[0], rows[1:]) for title, rows in _SHEETS.items()}, rules)
