"""Every field of the network file, declared once, in the order in which it is written.

A line gives the attribute that holds the field, the attribute's type, the field's kind, and its value when absent.
"""

# ruff: noqa: RUF009 (`declared` returns a dataclass field, not a shared default)

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

from solver.arrays import Floats, Ints, Mask
from solver.network import kinds
from solver.network.bounds import Bounds
from solver.network.distributions import UNLIMITED, ZERO, Distribution
from solver.network.kinds import BOUND, COORDINATE, END, FLAG, MINUTES, NUMBER, ROLES, TEXT, Kind
from solver.network.named_changes import Named, list_of
from solver.network.shapes import Area, Line
from solver.phrase import Phrase

REQUIRED: Any = object()


@dataclass(frozen=True)
class Field:
    kind: Kind
    default: Any
    name: str = ""  # in the file, if that is not the attribute's
    attribute: str = ""
    roles: tuple[str, ...] = ROLES  # the nodes that it applies to
    strict: bool = True  # whether any other node is refused for having it
    noun: str = ""  # in such a refusal, if the name is no noun
    label: str = ""  # in menus and forms, if the heading says too little
    heading: str = ""  # of its column, if that is not the name
    blank: str = ""  # the default in a word, such as "never" for infinity
    help: str = ""
    typed: bool = True  # whether people type it, in the table editor and the forms

    def parse(self, value: object) -> Any:
        """As a Network holds it. None and "" count as absent. ValueError says what is wrong."""
        if value is not None and value != "":
            return self.kind.parse(value)
        if self.default is REQUIRED:
            hint = 'Write a number, an estimate or "unlimited".' if self.kind is BOUND else "Fill it in."
            raise ValueError(f'"{self.name}" is missing. {hint}')
        return self.default

    @property
    def absent(self) -> str:
        """The default, in a word or as it is written."""
        unwritten = self.default in (REQUIRED, None) or self.default != self.default
        return self.blank or ("none" if unwritten else str(self.kind.written(self.default)))

    @property
    def owners(self) -> str:
        return " or ".join(self.roles)


def declared(kind: Kind, default: Any = REQUIRED, **more: Any) -> Any:
    return dataclasses.field(default=default, metadata={"field": Field(kind, default, **more)})


@dataclass(frozen=True, eq=False, kw_only=True)
class FileFields:
    name: str = declared(TEXT, "")
    description: str = declared(kinds.PARAGRAPHS, "")
    unit: str = declared(TEXT, "")
    cost_unit: str = declared(TEXT, "")
    credit: str = declared(kinds.CREDIT, "")
    purpose: str = declared(kinds.PURPOSE, "", blank="general")
    period: float | None = declared(kinds.PERIOD, None)  # the minutes that capacities are for
    departure: kinds.Departure = declared(kinds.DEPARTURE, (), blank="all at once")
    posts: int = declared(kinds.COUNT, 0)  # how many junctions can be staffed
    horizon: float | None = declared(kinds.HORIZON, None)  # the minutes for which supplies should last
    patterns: tuple[kinds.Pattern, ...] = declared(kinds.PATTERNS, (), blank="none")
    pipe_speed: Distribution | None = declared(kinds.SPEED, None)  # in m/s, if capacities were worked out from it
    safe_distance: float | None = declared(kinds.METRES, None)  # how far beyond the areas' outlines their exits lie
    areas: tuple[Area, ...] = declared(kinds.AREAS, ())
    scenarios: tuple[Named, ...] = declared(list_of("scenario"), ())
    projects: tuple[Named, ...] = declared(list_of("project"), ())


@dataclass(frozen=True, eq=False)
class NodeFields:
    id: tuple[str, ...] = declared(kinds.NODE_NAME, heading="Name", label="Node name")
    roles: tuple[str, ...] = declared(
        kinds.ROLE, "junction", name="role", help=Phrase("Write {source}, {sink} or junction.")
    )
    supply: Bounds = declared(BOUND, UNLIMITED, roles=("source",), help=Phrase("For {sources}. Blank is unlimited."))
    demand: Bounds = declared(BOUND, UNLIMITED, roles=("sink",), help=Phrase("For {sinks}. Blank is unlimited."))
    storage: Bounds = declared(BOUND, ZERO, roles=("junction",), help="For junctions. Blank is none.")
    storage_cost: Floats = declared(
        NUMBER, 0.0, roles=("junction",), strict=False, help=Phrase("For each unit that the {store} keeps. Blank is 0.")
    )
    throughput: Bounds = declared(
        BOUND,
        UNLIMITED,
        help=Phrase(
            "The most that may arrive at {a node} over its {arcs}, what it keeps included. Blank is unlimited."
        ),
    )
    priority: Floats = declared(
        NUMBER,
        math.nan,
        roles=("junction", "sink"),
        strict=False,
        help=Phrase(
            "Of {sinks}, 1 is served first in a shortage. Under the rule “{Stores} by priority”, 1 fills first."
        ),
    )
    x: Floats = declared(COORDINATE, math.nan, label="Position x")
    y: Floats = declared(COORDINATE, math.nan, label="Position y")
    ready: Floats = declared(
        MINUTES,
        0.0,
        roles=("source",),
        noun="a ready time",
        label="Ready at minute",
        help=Phrase("For {sources}: the first minute at which anything can leave. Blank is 0."),
    )
    stock: Bounds = declared(
        BOUND, ZERO, label="Opening stock", help="What it holds at the start. It may be an estimate. Blank is none."
    )
    pattern: tuple[str, ...] = declared(
        TEXT,
        "",
        roles=("source", "sink"),
        noun="a pattern",
        blank="steady",
        help="The name of the pattern that multiplies its supply or demand. Blank is steady.",
    )
    area: tuple[str, ...] = declared(TEXT, "", blank="none", typed=False)  # the one that the node was marked for


@dataclass(frozen=True, eq=False)
class ArcFields:
    tail: Ints = declared(END, name="from")
    head: Ints = declared(END, name="to")
    capacity: Bounds = declared(
        BOUND, help=Phrase("The most that {an arc} can carry in the planning period. It may be an estimate.")
    )
    cost: Floats = declared(NUMBER, 0.0, help=Phrase("For each unit that the {arc} carries. Blank is 0."))
    minimum: Floats = declared(NUMBER, 0.0, label="Minimum flow", help=Phrase("The least that {an arc} must carry."))
    two_way: Mask = declared(FLAG, False, heading="Two-way", label="Two-way (yes or 1)", help="Write yes or no.")
    name: tuple[str, ...] = declared(TEXT, "", label="Arc name")
    time: Floats = declared(
        MINUTES, 0.0, label="Travel time", help=Phrase("The minutes that it takes to cross the {arc}. Blank is 0.")
    )
    closes: Floats = declared(
        MINUTES,
        math.inf,
        label="Closes at minute",
        blank="never",
        help=Phrase("The minute by which everything must have crossed the {arc}. Blank is never."),
    )
    reopens: Floats = declared(
        MINUTES,
        math.inf,
        label="Reopens at minute",
        blank="never",
        help=Phrase("The minute from which a closed {arc} can be used again. Blank is never."),
    )
    # On a map: motorway, trunk, link, bridge or tunnel, on which nobody lives, or barrier.
    road_form: tuple[str, ...] = declared(TEXT, "", blank="ordinary", typed=False)
    shape: tuple[Line, ...] = declared(kinds.LINE, (), blank="straight", typed=False)  # the points between its ends
    id: tuple[str, ...] = declared(TEXT, "", label="Arc id", typed=False)  # by which a change names it


def _by_name(holder: type) -> dict[str, Field]:
    fields = {}
    for attribute in dataclasses.fields(holder):
        field = attribute.metadata["field"]
        name = field.name or attribute.name
        heading = field.heading or name.replace("_", " ").capitalize()
        words = {"heading": heading, "label": field.label or heading}
        fields[name] = dataclasses.replace(field, name=name, attribute=attribute.name, **words)
    return fields


SETTINGS, NODES, ARCS = _by_name(FileFields), _by_name(NodeFields), _by_name(ArcFields)
TABLES = {"nodes": NODES, "arcs": ARCS}
BY_ROLE = [field for field in NODES.values() if field.roles != ROLES]
LIMIT_OF = {"source": "supply", "sink": "demand", "junction": "storage"}


def of_kind(table: str, *wanted: Kind) -> tuple[str, ...]:
    """
    >>> of_kind("arcs", MINUTES)[:2]
    ('time', 'closes')
    """
    return tuple(name for name, field in TABLES[table].items() if field.kind in wanted)


def cleared_for(role: str) -> dict[str, Any]:
    """As an edit: without the fields that a node of this role is refused for having. "" is no role."""
    return {field.name: None for field in BY_ROLE if field.strict and role not in field.roles}
