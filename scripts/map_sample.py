"""Remakes the generated map sample: python -m scripts.map_sample

The town is written as a user's files would be (roads, outlines and a table of shelters) and read as theirs are.
"""

import json
import math
import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import solver
from dashboard.samples import APP_FOLDER
from solver.network.scenario_edits import with_project
from solver.network.scenarios import adopted, with_entry
from solver.studies import starting_points
from solver.studies.measures import Measure

Spot = tuple[float, float]  # metres down the river, and away from it
Street = tuple[str, str, list[Spot]]  # its name, its class, and where it turns or meets another

ORIGIN = (-24.5, 46.2)  # in open sea, so that a base map cannot pass it off as a real place
BLOCK = 180
CROSS_NORTH = ("Weir", "Tanner", "Malt", "Abbey", "Chapel", "Market", "Guild", "Castle", "Rope", "Salt", "Dock")
CROSS_SOUTH = ("Osier", "Heron", "Sedge", "Ferry", "Alder", "Willow", "Reed", "Marsh", "Teal", "Otter", "Sluice")
AREAS: dict[str, tuple[int, int, list[Spot]]] = {  # people, the minute at which they are ready, and the outline
    "Old Town": (5200, 0, [(-1030, 15), (1030, 15), (1010, 330), (700, 600), (-620, 600), (-1000, 420)]),
    "Water Meadows": (2800, 10, [(-1030, -15), (1030, -15), (990, -300), (620, -460), (-640, -460), (-990, -300)]),
}
SHELTERS = {"Abbey School": (450, (-450, 440)), "Guildhall": (250, (270, 150)), "Sports Centre": (300, (90, -300))}
# The cost, the streets whose busy direction gains a lane, and the people an hour that it adds.
WIDENINGS = {
    "Widen Castle Rise": (600_000, ("Castle Rise",), 1000),
    "Widen Rope Street": (500_000, ("Rope Street",), 1000),
    "Widen Abbey Hill": (700_000, ("Abbey Hill",), 1000),
    "Widen Abbey Street": (500_000, ("Abbey Street",), 1000),
    "Widen Downs Road and Willow Lane": (900_000, ("Downs Road", "Willow Lane"), 1000),
}
STORY = (
    "The river Wend will flood both banks of Wendmouth, and three roads lead to high ground. See on the map who goes "
    "where, and how long it takes.\nThe town is generated, and its figures are invented."
)


def position(spot: Spot) -> list[float]:
    """The streets bend with the river, and less so further from it."""
    along, away = spot
    east = along + 55 * math.sin(away / 210 + along / 640) + 0.1 * away
    north = away + 190 * math.sin(along / 430 + 0.5) / (1 + (away / 900) ** 2) + 10 * math.sin(along / 130 + away / 90)
    degrees = east / math.cos(math.radians(ORIGIN[1])), north
    return [round(origin + metres / 111_195, 6) for origin, metres in zip(ORIGIN, degrees, strict=True)]


def traced(spots: list[Spot]) -> list[list[float]]:
    points = [position(spots[0])]
    for start, end in pairwise(spots):
        steps = max(1, round(math.dist(start, end) / 45))
        for i in range(1, steps + 1):
            along, away = (a + (b - a) * i / steps for a, b in zip(start, end, strict=True))
            points.append(position((along, away)))
    return points


def row(away: float, first: int, last: int) -> list[Spot]:
    return [(BLOCK * column, away) for column in range(first, last + 1)]


def streets() -> Iterator[Street]:
    north = {70: ("The Quay", 5), 220: ("High Street", 5), 370: ("Long Row", 5), 520: ("Church Walk", 3)}
    south = {-70: ("Towpath Road", 5), -220: ("Meadow Road", 5), -380: ("Orchard Way", 3)}
    chance = random.Random(4)
    for rows, names in ((north, CROSS_NORTH), (south, CROSS_SOUTH)):
        for away, (name, reach) in rows.items():
            yield name, "secondary" if abs(away) == 220 else "residential", row(away, -reach, reach)
        for column, name in enumerate(names, -5):
            spots: list[Spot] = [(BLOCK * column, away) for away, (_, reach) in rows.items() if abs(column) <= reach]
            through = column in (-5, -3, -2, 0, 2, 3, 5)
            kept = spots if through else spots[:2] if chance.random() < 0.5 else spots[-2:]
            yield f"{name} {'Street' if rows is north else 'Lane'}", "tertiary" if through else "residential", kept
    yield "Old Bridge", "tertiary", [(-360, -70), (-360, 70)]
    yield "New Bridge", "secondary", [(540, -70), (540, 70)]
    yield "Abbey Hill", "secondary", [(-360, 520), (-440, 640), (-360, 760), (-360, 900), (-420, 1020)]
    yield "Castle Rise", "tertiary", [(540, 520), (600, 650), (540, 760), (540, 900)]
    yield "Downs Road", "tertiary", [(0, -380), (80, -500), (0, -620), (0, -760), (60, -880)]
    yield "Ridge Road", "primary", row(760, -7, 7)
    yield "Beacon Avenue", "residential", row(900, -4, 5)
    yield "Coast Road", "primary", row(-620, -7, 7)
    yield "Chalk Avenue", "residential", row(-760, -3, 3)
    for name, column in (("Gorse", -4), ("Lark", 0), ("Mill", 5)):
        yield f"{name} Close", "residential", [(BLOCK * column, 760), (BLOCK * column, 900)]
    for name, column in (("Flint", -3), ("Barrow", 3)):
        yield f"{name} Close", "residential", [(BLOCK * column, -620), (BLOCK * column, -760)]


def collection(features: list[tuple[dict[str, Any], str, Any]]) -> str:
    entries = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        for properties, kind, coordinates in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": entries})


def files() -> dict[str, str]:
    roads = [({"name": name, "highway": kind}, "LineString", traced(spots)) for name, kind, spots in streets()]
    areas = [
        ({"name": name, "population": people, "ready": ready}, "Polygon", [traced([*outline, outline[0]])[::2]])
        for name, (people, ready, outline) in AREAS.items()
    ]
    rows = ["{},{},{},{}".format(name, *position(spot), beds) for name, (beds, spot) in SHELTERS.items()]
    shelters = "\n".join(["name,longitude,latitude,beds", *rows])
    return {"roads.geojson": collection(roads), "areas.geojson": collection(areas), "shelters.csv": shelters}


def town() -> solver.Network:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files().items():
            Path(folder, name).write_text(text, encoding="utf-8")
        network = solver.load(*sorted(Path(folder).iterdir()), per_vehicle=2)
    network = replace(network, name="Town on a map", description=STORY, credit="A generated town, not a real place")
    return with_study(network)


def with_study(network: solver.Network) -> solver.Network:
    starts, roads = starting_points.assumed(network), starting_points.roads(network)
    for name in ("Night", "Snow"):
        network = with_entry(network, "scenarios", None, starts[name].to_dict())
    network, lost = adopted(network, starting_points.lost_road(network, roads["New Bridge"]))
    network = with_entry(network, "scenarios", None, replace(lost, name="New Bridge lost").to_dict())
    flow = solver.route_plan(network, 0.7).arcs["flow"]
    for name, (cost, names, amount) in WIDENINGS.items():
        used = [arc for street in names for arc in roads[street] if flow[arc]]
        network = with_project(network, name, cost, Measure(network, 0.7, "clearance", "widen", amount).edit(used))
    return network


if __name__ == "__main__":
    solver.save(town(), APP_FOLDER / "sample_networks" / "town-map.json")
