"""The fields of the network file, and the columns in which a network holds them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network.bounds import Bounds
from solver.network.distributions import UNLIMITED, ZERO, plain_number

FORMAT = "stowflow-network"
VERSION = 1
ROLES = ("source", "sink", "junction")
TEXT_FIELDS = ("name", "description", "unit", "cost_unit")
NODE_FIELDS = ("id", "role", "supply", "demand", "storage", "storage_cost", "throughput", "priority", "x", "y")
NODE_BOUNDS = ("supply", "demand", "storage", "throughput")
ARC_FIELDS = ("from", "to", "capacity", "cost", "minimum", "two_way", "name")


class _Columns:
    def __post_init__(self) -> None:
        for column in vars(self).values():
            if isinstance(column, np.ndarray):
                column.flags.writeable = False


@dataclass(frozen=True, eq=False)
class Nodes(_Columns):
    """`priority`, `x` and `y` are NaN where absent."""

    id: tuple[str, ...]
    is_source: Mask
    is_sink: Mask
    supply: Bounds
    demand: Bounds
    storage: Bounds
    storage_cost: Floats
    throughput: Bounds
    priority: Floats
    x: Floats
    y: Floats

    def __len__(self) -> int:
        return len(self.id)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.id)}

    @property
    def is_junction(self) -> Mask:
        return ~(self.is_source | self.is_sink)

    @property
    def is_store(self) -> Mask:
        """The junctions that can keep something."""
        return ~self.storage.always_zero

    def role(self, i: int) -> str:
        return "source" if self.is_source[i] else "sink" if self.is_sink[i] else "junction"

    def record(self, i: int) -> dict[str, Any]:
        """Node i as the network file holds it, without the fields that are at their default."""
        row: dict[str, Any] = {"id": self.id[i]}
        if (role := self.role(i)) != "junction":
            row["role"] = role
        for name, default in (("supply", UNLIMITED), ("demand", UNLIMITED), ("storage", ZERO)):
            if (bound := getattr(self, name)[i]) != default:
                row[name] = bound.written()
        if self.storage_cost[i]:
            row["storage_cost"] = plain_number(self.storage_cost[i])
        if self.throughput[i] != UNLIMITED:
            row["throughput"] = self.throughput[i].written()
        for name in ("priority", "x", "y"):
            if not math.isnan(value := getattr(self, name)[i]):
                row[name] = plain_number(value)
        return row


@dataclass(frozen=True, eq=False)
class Arcs(_Columns):
    """`tail` and `head` are positions in the node list."""

    tail: Ints
    head: Ints
    capacity: Bounds
    cost: Floats
    minimum: Floats
    two_way: Mask
    name: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.tail)
