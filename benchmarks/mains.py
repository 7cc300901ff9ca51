"""A generated town's water mains, of any size."""

import math
import random
from typing import Any

_HOMES = [0.35, 0.35, 0.6, 1.55, 1.35, 1.1, 1.15, 1, 1.25, 1.55, 1.1, 0.65]


def water_network(size: int, outage: str = "none", seed: int = 1) -> dict[str, Any]:
    """About `size` nodes on a grid, nearly all of them consumers, with two wells and six tanks, for three days.

    The `outage` is "none", "one well" from hour 6 to hour 60, or "both wells" from the start.
    """
    chance, side = random.Random(seed), round(math.sqrt(size))
    nodes: list[dict[str, Any]] = []
    arcs: list[dict[str, Any]] = []
    for row in range(side):
        for column in range(side):
            usual = round(chance.uniform(0.5, 3), 2)
            demand = {"role": "sink", "demand": f"Z({0.8 * usual:.3f}, {usual}, {1.3 * usual:.3f})", "pattern": "homes"}
            rank = {"priority": 1} if chance.random() < 0.02 else {}
            nodes.append({"id": f"{row}-{column}", "x": column, "y": row} | demand | rank)
            for down, across in ((1, 0), (0, 1)):
                trunk = (column if down else row) % 8 == 0
                if row + down < side and column + across < side and (trunk or across or chance.random() < 0.25):
                    most = 1.6 * size if trunk else chance.choice([80, 190, 340])
                    ends = {"from": f"{row}-{column}", "to": f"{row + down}-{column + across}", "two_way": True}
                    arcs.append(ends | {"capacity": f"Z({0.67 * most:g}, {most:g}, {1.33 * most:g})"})
    far = (side - 1) // 8 * 8
    closures: dict[str, list[dict[str, int]]] = {
        "none": [{}, {}],
        "one well": [{"closes": 360, "reopens": 3600}, {}],
        "both wells": [{"closes": 0}] * 2,
    }
    for number, (corner, closure) in enumerate(zip((0, far), closures[outage], strict=True), 1):
        nodes.append(
            {"id": f"Well {number}", "role": "source", "supply": 1.15 * size, "x": corner + 0.5, "y": corner + 0.5}
        )
        arcs.append(
            {"from": f"Well {number}", "to": f"{corner}-{corner}", "capacity": 2 * size, "cost": number} | closure
        )
    for number in range(1, 7):
        row, column = chance.randrange(0, side, 8), chance.randrange(side)
        tank = {"id": f"Tank {number}", "storage": 4 * size, "stock": 3 * size, "x": column + 0.4, "y": row - 0.4}
        nodes.append(tank)
        arcs.append({"from": tank["id"], "to": f"{row}-{column}", "capacity": size, "two_way": True})
    patterns = {"homes": {"minutes": 120, "factors": _HOMES}}
    about = {"name": f"Mains, {outage} out", "unit": "m³", "purpose": "water", "period": 60, "horizon": 4320}
    return about | {"patterns": patterns, "nodes": nodes, "arcs": arcs}
