"""What OpenStreetMap's tags say about a road: whether cars may use it, which way, how many and how fast."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from solver.formats.limits import refusal
from solver.formats.maps.layers import Tags, plain
from solver.formats.maps.roads.classes import ROAD_CLASSES
from solver.formats.tabular.options import RoadClass
from solver.network.distributions import ZERO, Distribution, parse_bound, parse_number, scaled
from solver.readable import quoted

CREDIT = "© OpenStreetMap contributors"
TAGS = (
    *("highway", "area", "access", "motor_vehicle", "motorcar", "oneway", "junction", "tunnel", "name", "ref"),
    *(f"{key}{side}" for key in ("lanes", "maxspeed") for side in ("", ":forward", ":backward")),
)

_SPEED = re.compile(r"([0-9]{1,3}(?:\.[0-9]+)?) ?(mph|knots|km/h|kmh|kph)?")
_KMH = {"mph": 1.609344, "knots": 1.852}
_MOST_LANES = 20
_scaled = lru_cache(256)(scaled)


class Passage(NamedTuple):
    """One direction of a road."""

    capacity: Distribution
    speed: float  # km/h


class Road(NamedTuple):
    name: str
    forward: Passage | None
    backward: Passage | None
    fenced: bool  # nobody joins a motorway or a tunnel halfway along


class RoadClasses:
    """The usual table with the user's rows in it. A row may add a class, such as service or track."""

    def __init__(self, changed: Mapping[str, RoadClass]) -> None:
        rows = ROAD_CLASSES | {str(name).strip().lower(): row for name, row in changed.items()}
        self._rows = {name: _checked(name, row) for name, row in rows.items()}

    def of(self, highway: str) -> str:
        """The class, or "" for what is no road. A link counts as the road that it serves."""
        return next((name for name in (highway, highway.removesuffix("_link")) if name in self._rows), "")

    def keeps(self, tags: Tags) -> bool:
        barred = tags.get("access") in ("no", "private") or "no" in (tags.get("motor_vehicle"), tags.get("motorcar"))
        return bool(self.of(tags.get("highway", ""))) and tags.get("area") != "yes" and not barred

    def road(self, tags: Tags, factor: float) -> Road:
        """`factor` turns vehicles an hour into the network's unit and period."""
        kind = self.of(tags["highway"])
        usual_lanes, usual_speed, per_lane = self._rows[kind]
        sides = _open_sides(tags, kind)

        def passage(side: str, other: str) -> Passage | None:
            if side not in sides:
                return None
            lanes = _lanes(tags, side, other if other in sides else "") or usual_lanes
            speed = speed_of(tags.get(f"maxspeed:{side}", "")) or speed_of(tags.get("maxspeed", "")) or usual_speed
            return Passage(per_lane if per_lane == ZERO else _scaled(per_lane, lanes * factor), speed)

        fenced = kind.startswith("motorway") or tags.get("tunnel") == "yes"
        name = plain(tags.get("name") or tags.get("ref") or "")
        return Road(name, passage("forward", "backward"), passage("backward", "forward"), fenced)


def _checked(name: str, row: RoadClass) -> tuple[float, float, Distribution]:
    place = f"The road class {quoted(name)}"
    if not isinstance(row, tuple | list) or len(row) != 3:
        parts = "its lanes each way, its speed in km/h and its vehicles per lane and hour"
        raise refusal(place, f"it needs {parts}, such as 1, 50 and Z(500, 800, 1600).")
    try:
        lanes, speed, bound = parse_number(row[0]), parse_number(row[1]), parse_bound(row[2])
    except ValueError as error:
        raise refusal(place, str(error)) from None
    if not (0 < lanes <= _MOST_LANES and 1 <= speed <= 500):
        raise refusal(place, f"it needs lanes above 0 and up to {_MOST_LANES}, and a speed from 1 to 500 km/h.")
    return lanes, speed, bound


def _open_sides(tags: Tags, kind: str) -> tuple[str, ...]:
    oneway = tags.get("oneway", "").lower()
    if oneway in ("-1", "reverse"):
        return ("backward",)
    implied = kind.startswith("motorway") or tags.get("junction") == "roundabout"
    if oneway in ("yes", "true", "1") or (implied and oneway not in ("no", "false", "0")):
        return ("forward",)
    return "forward", "backward"


def _lanes(tags: Tags, side: str, opposite: str) -> int:
    """0 where the tags do not say."""
    own, total = _count(tags.get(f"lanes:{side}", "")), _count(tags.get("lanes", ""))
    if own or not total or not opposite:
        return own or total
    taken = _count(tags.get(f"lanes:{opposite}", ""))
    return max(1, total - taken if taken else total // 2)


@lru_cache(256)
def _count(text: str) -> int:
    found = filter(None, (re.fullmatch(r" *([0-9]{1,2})(\.[0-9]+)? *", part) for part in text.split(";")))
    return min((int(each[1]) for each in found if int(each[1]) <= _MOST_LANES), default=0)


@lru_cache(256)
def speed_of(text: str) -> float:
    """In km/h: the lowest of several, and 0 for what is no number.

    >>> [round(speed_of(text)) for text in ("50", "30 mph", "90;30", "AT:urban", "none", "walk")]
    [50, 48, 30, 0, 0, 0]
    """
    found = filter(None, (_SPEED.fullmatch(part.strip().lower()) for part in text.split(";")))
    return min((float(each[1]) * _KMH.get(each[2], 1) for each in found if float(each[1]) >= 1), default=0)
