"""The choices that settle what a file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

RoadClass = tuple[float, float, float | str]  # lanes each way, km/h, and the bound on vehicles per lane and hour
READY_RANGES = ("even", "start", "end")  # when, in a range of ready times, people set off


@dataclass(frozen=True)
class Options:
    """The import options of `solver.load`, and `corrections`, which the upload screen's menus make."""

    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    storage: float | str | None = None
    two_way: bool = False
    columns: tuple[tuple[str, str], ...] = ()  # (field, header)
    spread: tuple[float, float] | None = None  # percent below and above
    sheets: tuple[str, ...] = ()
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None
    capacity: float | str | None = None  # of the arcs that have none
    same: tuple[tuple[str, str], ...] = ()  # (a name, the node that it means)
    without: tuple[tuple[str, str], ...] = ()  # the ends of arcs to leave out
    without_nodes: tuple[str, ...] = ()  # with their arcs
    without_files: tuple[str, ...] = ()  # as an answer on the upload screen leaves them out
    per_vehicle: float | None = None  # people
    period: float | None = None  # minutes
    purpose: str | None = None
    ready_range: str | None = None
    horizon: float | None = None  # minutes; 0 is none
    commodity: str | None = None
    units: tuple[tuple[str, str], ...] = ()  # (a header, the unit that it leaves out)
    first_day: int | None = None  # 0 or 1
    pipe_speed: float | str | None = None  # m/s, in the pipes of an EPANET file
    people: float | None = None  # in a map's area to clear
    safe_distance: float | None = None  # metres beyond it
    keep_cut_off: bool = False  # whether people live in its streets that reach no exit
    snap: float | None = None  # metres
    crs: str | None = None
    road_classes: Mapping[str, RoadClass] = field(default_factory=dict)  # those that differ from the usual table
    corrections: Mapping[tuple[str, int], str] = field(default_factory=dict)  # (table's key, column) to its field

    def changed(self, changes: Mapping[str, Any]) -> "Options":
        """Lists and mappings are added to, and any other option is replaced.

        >>> Options(sinks=("A",)).changed({"sinks": ("B",), "period": 60}) == Options(sinks=("A", "B"), period=60)
        True
        """
        merged = dict(changes)
        for name, value in changes.items():
            if isinstance(old := getattr(self, name), Mapping):
                merged[name] = {**old, **value}
            elif isinstance(old, tuple) and name != "spread":
                merged[name] = tuple(dict.fromkeys([*old, *value]))
        return replace(self, **merged)
