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
_SUPPLIES: dict[str, list[Any]] = {
    "Nodes": [
        ("id", "stock", "storage", "supply per day", "demand per day", "priority", "pattern"),
        ("Port", None, None, 20, None, None, None),
        ("Depot", 90, 300, None, None, None, None),
        ("Clinic", 4, None, None, 2, "high", None),
        ("Camp", 25, None, None, "L(20, 26)", "medium", "Market week"),
    ],
    "Arcs": [
        ("from", "to", "capacity per day", "travel time", "closed from", "closed until", "two_way", "name"),
        ("Port", "Depot", "Z(30, 50, 60)", "6 h", "2 days", "8 days", "no", "Coast road"),
        ("Depot", "Clinic", 10, "2 h", None, None, "no", None),
        ("Depot", "Camp", 40, "3 h", None, None, "no", None),
    ],
    "Patterns": [("day", "Market week"), *enumerate((1, 1, 1, 1, 1.5, 1, 0.5), 1)],
    "About": [
        SETTINGS_HEADER,
        ("name", "My supplies"),
        ("unit", "tonnes"),
        ("purpose", "supplies"),
        ("horizon", "14 days"),
    ],
    "Notes": [
        [line]
        for line in (
            "How to fill in this workbook",
            "1. On Nodes, replace the example with your places: what each holds now, receives and needs.",
            "2. On Arcs, add a row for each road or pipe, and say when any is closed.",
            "3. On Patterns, add a column for each demand that rises and falls, or delete the sheet.",
            "    Its first column may be hours instead. 1 is the usual rate, and the list repeats.",
            "4. On About, give the unit, the purpose (water or supplies) and how long supplies must last.",
            "Select any cell of a table to see what its column means.",
            "For rates by the hour, write per hour in the headers. Plan one commodity in each workbook.",
            "An amount may be an estimate: L(20, 26) is from 20 to 26, and Z(30, 50, 60) has 50 as its middle.",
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
_SUPPLY_NOTES = {name: _NOTES[name] for name in ("id", "from", "to", "two_way", "name")} | {
    "stock": "What it holds at the start. Blank is none.",
    "storage": "For a tank or a warehouse: the most that it can hold. Blank is its stock.",
    "supply per day": "What comes in from outside, every day. Blank is none.",
    "demand per day": "What is needed here, every day. Blank is none.",
    "priority": "Who is served first in a shortage: 1, 2, 3, or high, medium, low. Blank is last.",
    "pattern": "The name of a column on the sheet Patterns. Blank is steady.",
    "capacity per day": "The most that the arc can carry in a day: 40, L(30, 50) or unlimited.",
    "travel time": "Such as 45 min or 6 h. For a pipe, leave it blank.",
    "closed from": "Counted from the start, such as 36 h or 2 days. Blank is open.",
    "closed until": "Counted from the start. Alone, it means closed from the start until then.",
}
_NODE_LIST = {"validate": "list", "source": "=Nodes!$A$2:$A$5000", "error_type": "warning"}
_LISTS: dict[str, dict[str, Any]] = {
    "from": _NODE_LIST,
    "to": _NODE_LIST,
    "role": {"validate": "list", "source": list(ROLES)},
    "two_way": {"validate": "list", "source": ["yes", "no"]},
}


def workbook() -> bytes:
    return _filled(_SHEETS, _NOTES)


def supplies_workbook() -> bytes:
    return _filled(_SUPPLIES, _SUPPLY_NOTES)


def _filled(sheets: dict[str, list[Any]], notes: dict[str, str]) -> bytes:
    rules = {
        header: {"validate": "any", "input_title": header, "input_message": note} | _LISTS.get(header, {})
        for header, note in notes.items()
    }
    return workbook_bytes({title: Table(rows[0], rows[1:]) for title, rows in sheets.items()}, rules)
