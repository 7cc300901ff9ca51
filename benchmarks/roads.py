"""Generates road-like evacuation networks: a crooked street grid with main roads, a river, shelters and exits."""

import math
import random
from collections.abc import Callable
from itertools import product
from typing import Any

Corner = tuple[int, int]


def road_network(arcs: int, seed: int = 1, name_of: Callable[[int, int], str] = "{}-{}".format) -> dict[str, Any]:
    """A network file's content, with about this many arcs. The middle of the city is to be evacuated."""
    chance = random.Random(seed)
    rows = max(4, round(math.sqrt(arcs / 5.2)))
    columns = max(5, round(arcs / 3.3 / rows))
    exits = {
        (column, row)
        for column in (0, columns - 1)
        for row in range(5 if rows > 6 else 1, rows, max(8, rows // 24 * 4))
    }
    nodes = {}
    for column, row in product(range(columns), range(rows)):
        x = 100 * column + 25 * math.sin(row / 2) + chance.uniform(-18, 18)
        y = 100 * row + 30 * math.sin(column / 3) + chance.uniform(-18, 18)
        node: dict[str, Any] = {"id": name_of(column, row), "x": round(x), "y": round(y)}
        from_centre = math.hypot(column / (columns - 1) - 0.5, row / (rows - 1) - 0.5)
        if (column, row) in exits:
            node["role"] = "sink"
        elif from_centre < 0.22 and (chance.random() < 0.3 or (column, row) == (columns // 2, rows // 2)):
            node |= {"role": "source", "supply": chance.randrange(1000, 2600, 100)}
        elif from_centre > 0.24 and chance.random() < 0.13:
            node["storage"] = chance.randrange(300, 1300, 50)
        nodes[column, row] = node

    def street(start: Corner, end: Corner) -> list[dict[str, Any]]:
        across = start[1] == end[1]
        main = (start[1] if across else start[0]) % 4 == 1
        at_river = across and start[0] == columns * 3 // 4
        if not main and (at_river or chance.random() < 0.12):
            return []
        first, second = nodes[start], nodes[end]
        minutes = math.dist((first["x"], first["y"]), (second["x"], second["y"])) / (90 if main else 45)
        middle = chance.randrange(1200, 1900, 50) if main else chance.randrange(250, 650, 50)
        low, high = round(middle * chance.uniform(0.45, 0.85), -1), round(middle * chance.uniform(1.05, 1.3), -1)
        common = {"capacity": f"Z({low:g}, {middle}, {high:g})", "cost": round(minutes, 2)}
        return [{"from": a["id"], "to": b["id"], **common} for a, b in ((first, second), (second, first))]

    blocks = [(c, end) for c in nodes for end in ((c[0] + 1, c[1]), (c[0], c[1] + 1)) if end in nodes]
    return {
        "name": f"Generated roads, {arcs:,}",
        "unit": "people",
        "cost_unit": "person-minutes",
        "nodes": list(nodes.values()),
        "arcs": [arc for start, end in blocks for arc in street(start, end)],
    }


def timed_road_network(arcs: int) -> dict[str, Any]:
    """The same, with capacities per hour and the costs as travel times."""
    document = road_network(arcs)
    return document | {"period": 60, "arcs": [arc | {"time": arc["cost"]} for arc in document["arcs"]]}
