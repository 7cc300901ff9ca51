"""What OpenStreetMap's tags say about a road: whether cars may use it, which way, how many and how fast."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from solver.formats.limits import refusal
from solver.formats.maps.layers import Tags, plain
from solver.formats.maps.roads.classes import ROAD_CLASSES
from solver.formats.tabular.options import RoadClass
from solver.network.bounds import Bounds
from solver.network.distributions import ZERO, Distribution, parse_bound, parse_number, scaled
from solver.readable import quoted

_ACCESS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the first that is there decides
_SHUT = {"no", "private", "agricultural", "forestry"}
_BUS_LANES = ("lanes:bus", "lanes:psv", "bus:lanes", "psv:lanes")
_BUSWAYS = ("busway", "busway:both", "busway:left", "busway:right")
NODE_TAGS = ("barrier", "locked", *_ACCESS)
TAGS = (
    *("highway", "area", "oneway", "junction", "bridge", "tunnel", "name", "ref", "lanes:both_ways"),
    *(*_ACCESS, *_BUSWAYS),
    *(f"{key}{side}" for key in ("lanes", "maxspeed", *_BUS_LANES) for side in ("", ":forward", ":backward")),
)
IN_TURNS = ("alternating", "reversible")

_BLOCKS = {"bollard", "block", "jersey_barrier", "planter", "chain", "log", "debris", "bus_trap", "sump_buster"}
_BLOCKS |= {"cycle_barrier", "motorcycle_barrier", "kissing_gate", "stile", "turnstile"}
_SPEED = re.compile(r"(?:([a-z]{2})[a-z-]*:(?:zone:?)?)?([0-9]{1,3}(?:\.[0-9]+)?) ?(mph|knots|km/h|kmh|kph)?")
KMH = {"mph": 1.609344, "knots": 1.852, "m/s": 3.6, "ft/s": 1.09728}
_WALKING = 6.0  # km/h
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
    shared: bool  # both directions take turns on the same lanes
    form: str  # as an arc's `road_form`


class RoadClasses:
    """The usual table with the user's rows in it. A row may add a class, such as service or track."""

    def __init__(self, changed: Mapping[str, RoadClass]) -> None:
        rows = ROAD_CLASSES | {str(name).strip().lower(): row for name, row in changed.items()}
        self._rows = {name: _checked(name, row) for name, row in rows.items()}

    def of(self, highway: str) -> str:
        """The class, or "" for what is no road. Of several, the narrowest."""
        if ";" in highway:
            known = filter(None, (self.of(part.strip()) for part in highway.split(";")))
            return min(known, key=self._width, default="")
        served = "primary" if highway in ("motorway_link", "trunk_link") else re.sub(r"_(link|grade\d)$", "", highway)
        return next((name for name in (highway, served) if name in self._rows), "")

    def _width(self, kind: str) -> tuple[float, float]:
        lanes, speed, per_lane = self._rows[kind]
        return lanes * float(Bounds([per_lane]).at(0.5)[0]), speed

    def keeps(self, tags: Tags) -> bool:
        return bool(self.of(tags.get("highway", ""))) and tags.get("area") != "yes" and not shuts(_access(tags))

    def road(self, tags: Tags, factor: float) -> Road:
        """`factor` turns vehicles an hour into the network's unit and period."""
        usual_lanes, usual_speed, per_lane = self._rows[self.of(tags["highway"])]
        sides, in_all = _open_sides(tags), _lanes_in_all(tags)
        shared = len(sides) == 2 and (in_all == 1 or tags.get("oneway") in IN_TURNS)

        def passage(side: str, other: str) -> Passage | None:
            if side not in sides:
                return None
            lanes = (in_all if shared else _lanes(tags, side, other, in_all, len(sides))) or usual_lanes
            speed = speed_of(tags.get(f"maxspeed:{side}", "")) or speed_of(tags.get("maxspeed", "")) or usual_speed
            return Passage(per_lane if per_lane == ZERO else _scaled(per_lane, lanes * factor), speed)

        name = plain(tags.get("name") or tags.get("ref") or "")
        return Road(name, passage("forward", "backward"), passage("backward", "forward"), shared, form_of(tags))


def _access(tags: Tags) -> str:
    return next(filter(None, map(tags.get, _ACCESS)), "")


def shuts(access: str) -> bool:
    return all(word.strip() in _SHUT for word in access.split(";"))


def is_barrier(tags: Tags) -> bool:
    """Of a node: whether it stops cars. A gate does only if it is locked, or is not for them."""
    if tags.get("barrier", "no") == "no":
        return False
    access = _access(tags)
    return tags.get("locked") == "yes" or (shuts(access) if access else tags["barrier"] in _BLOCKS)


def form_of(tags: Tags) -> str:
    """A passage through a building is a street like any other."""
    kind = tags.get("highway", "").partition(";")[0]
    if kind.endswith("_link") or kind == "motorway":
        return kind.rpartition("_")[2]
    plain_ones = ("", "no", "n", "f", "false", "0", "-", "none", "building_passage")
    built = (key for key in ("tunnel", "bridge") if tags.get(key, "").lower() not in plain_ones)
    return next(built, "trunk" if kind == "trunk" else "")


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


def _open_sides(tags: Tags) -> tuple[str, ...]:
    oneway = tags.get("oneway", "").lower()
    if oneway in ("-1", "reverse"):
        return ("backward",)
    implied = tags["highway"].startswith("motorway") or tags.get("junction") in ("roundabout", "circular")
    if oneway in ("yes", "true", "1") or (implied and oneway not in ("no", "false", "0", *IN_TURNS)):
        return ("forward",)
    return "forward", "backward"


def _bus_lanes(tags: Tags, side: str) -> int:
    """Mappers count them, or list each lane's use."""
    values = (tags[key + side] for key in _BUS_LANES if key + side in tags)
    return max((_count(text) or text.count("designated") for text in values), default=0)


def _lanes_in_all(tags: Tags) -> int:
    """Those for cars, without a lane for turning. 0 where the tags do not say."""
    if not (total := _count(tags.get("lanes", ""))):
        return 0
    busways = [key for key in _BUSWAYS if tags.get(key, "").endswith("lane")]
    on_both_sides = "busway:both" in busways or ("busway" in busways and len(_open_sides(tags)) == 2)
    sided = _bus_lanes(tags, ":forward") + _bus_lanes(tags, ":backward")
    buses = max(_bus_lanes(tags, ""), sided, 2 if on_both_sides else len(busways))
    return max(total - _count(tags.get("lanes:both_ways", "")) - buses, min(total, len(_open_sides(tags))))


def _lanes(tags: Tags, side: str, other: str, in_all: int, sides: int) -> int:
    """0 where the tags do not say."""
    if own := _count(tags.get(f"lanes:{side}", "")):
        return max(1, own - (_bus_lanes(tags, f":{side}") or _bus_lanes(tags, "") // sides))
    if taken := _count(tags.get(f"lanes:{other}", "")):
        return in_all and max(1, in_all - taken + _bus_lanes(tags, f":{other}"))
    return in_all and max(1, in_all // sides)


@lru_cache(256)
def _count(text: str) -> int:
    found = filter(None, (re.fullmatch(r" *([0-9]{1,2})(\.[0-9]+)? *", part) for part in text.split(";")))
    return min((int(each[1]) for each in found if int(each[1]) <= _MOST_LANES), default=0)


@lru_cache(256)
def speed_of(text: str) -> float:
    """In km/h: the lowest of several, and 0 for what names none.

    >>> [round(speed_of(text)) for text in ("50", "30 mph", "90;30", "AT:urban", "walk", "DE:zone30", "GB:zone20")]
    [50, 48, 30, 0, 6, 30, 32]
    """
    speeds = []
    for part in (part.strip().lower() for part in text.split(";")):
        if part.rpartition(":")[2] in ("walk", "living_street"):
            speeds.append(_WALKING)
        elif (found := _SPEED.fullmatch(part)) and float(found[2]) >= 1:
            speeds.append(float(found[2]) * KMH.get(found[3] or "mph" * (found[1] in ("gb", "uk", "us")), 1))
    return min(speeds, default=0)
