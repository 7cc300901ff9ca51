"""The fields of the network file, and the columns in which a network holds them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network.bounds import Bounds
from solver.network.distributions import UNLIMITED, ZERO, Distribution, plain_number
from solver.network.shapes import Line, written_line

FORMAT = "stowflow-network"
VERSION = 1
ROLES = ("source", "sink", "junction")
PURPOSES = ("evacuation", "water", "supplies")
TEXT_FIELDS = ("name", "description", "unit", "cost_unit", "credit")
FILE_FIELDS = (*TEXT_FIELDS, "purpose", "period", "areas")
NODE_BOUNDS = ("supply", "demand", "storage", "throughput")
NODE_FIELDS = (
    *("id", "role", "supply", "demand", "storage", "storage_cost", "throughput", "priority", "x", "y"),
    *("ready", "area"),
)
ARC_FIELDS = ("from", "to", "capacity", "cost", "minimum", "two_way", "name", "time", "closes", "shape")


def _written(bounds: Bounds) -> list[int | float | str]:
    return list(map(cache(Distribution.written), bounds))


def _add(records: list[dict[str, Any]], name: str, values: Sequence[Any], present: Mask) -> None:
    for i in np.flatnonzero(present).tolist():
        records[i][name] = values[i]


def _add_numbers(records: list[dict[str, Any]], name: str, values: Floats, present: Mask) -> None:
    if present.any():
        whole = present & (np.abs(values) < 1e15) & (values == np.round(values))
        _add(
            records,
            name,
            np.where(whole, np.where(whole, values, 0).astype(np.int64).astype(object), values.astype(object)).tolist(),
            present,
        )


class _Columns:
    def __post_init__(self) -> None:
        for column in vars(self).values():
            if isinstance(column, np.ndarray):
                column.flags.writeable = False


@dataclass(frozen=True, eq=False)
class Nodes(_Columns):
    """`priority`, `x` and `y` are NaN where absent. `area` names the area that a node was marked for, or is empty."""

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
    ready: Floats
    area: tuple[str, ...]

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
        if self.ready[i]:
            row["ready"] = plain_number(self.ready[i])
        if self.area[i]:
            row["area"] = self.area[i]
        return row

    def records(self) -> list[dict[str, Any]]:
        """`record` of every node, made a column at a time."""
        rows: list[dict[str, Any]] = [{"id": name} for name in self.id]
        _add(rows, "role", np.where(self.is_source, "source", "sink").tolist(), ~self.is_junction)
        for name in ("supply", "demand"):
            _add(rows, name, _written(getattr(self, name)), ~getattr(self, name).unlimited)
        _add(rows, "storage", _written(self.storage), np.array([bound != ZERO for bound in self.storage]))
        _add_numbers(rows, "storage_cost", self.storage_cost, self.storage_cost != 0)
        _add(rows, "throughput", _written(self.throughput), ~self.throughput.unlimited)
        for name in ("priority", "x", "y"):
            _add_numbers(rows, name, getattr(self, name), ~np.isnan(getattr(self, name)))
        _add_numbers(rows, "ready", self.ready, self.ready != 0)
        _add(rows, "area", self.area, np.array(list(map(bool, self.area))))
        return rows


@dataclass(frozen=True, eq=False)
class Arcs(_Columns):
    """`tail` and `head` are positions in the node list. `closes` is infinite for an arc that stays open."""

    tail: Ints
    head: Ints
    capacity: Bounds
    cost: Floats
    minimum: Floats
    two_way: Mask
    name: tuple[str, ...]
    time: Floats
    closes: Floats
    shape: tuple[Line, ...]  # the points between its ends

    def __len__(self) -> int:
        return len(self.tail)

    @property
    def directions(self) -> tuple[Ints, Ints]:
        """The tails and heads of every way that can be taken: the arcs, and then the two-way ones backwards."""
        back = self.two_way
        return np.concatenate([self.tail, self.head[back]]), np.concatenate([self.head, self.tail[back]])

    def record(self, i: int, ids: tuple[str, ...]) -> dict[str, Any]:
        """Arc i as the network file holds it, without the fields that are at their default."""
        row: dict[str, Any] = {"from": ids[self.tail[i]], "to": ids[self.head[i]]}
        row["capacity"] = self.capacity[i].written()
        if cost := self.cost[i]:
            row["cost"] = plain_number(cost)
        if minimum := self.minimum[i]:
            row["minimum"] = plain_number(minimum)
        if self.two_way[i]:
            row["two_way"] = True
        if self.name[i]:
            row["name"] = self.name[i]
        if time := self.time[i]:
            row["time"] = plain_number(time)
        if (closes := self.closes[i]) != math.inf:
            row["closes"] = plain_number(closes)
        if self.shape[i]:
            row["shape"] = written_line(self.shape[i])
        return row

    def records(self, ids: tuple[str, ...]) -> list[dict[str, Any]]:
        """`record` of every arc, made a column at a time."""
        required = zip(self.tail.tolist(), self.head.tolist(), _written(self.capacity), strict=True)
        rows: list[dict[str, Any]] = [{"from": ids[tail], "to": ids[head], "capacity": c} for tail, head, c in required]
        _add_numbers(rows, "cost", self.cost, self.cost != 0)
        _add_numbers(rows, "minimum", self.minimum, self.minimum != 0)
        _add(rows, "two_way", [True] * len(rows), self.two_way)
        _add(rows, "name", self.name, np.array(list(map(bool, self.name))))
        _add_numbers(rows, "time", self.time, self.time != 0)
        _add_numbers(rows, "closes", self.closes, self.closes != math.inf)
        for row, shape in zip(rows, self.shape, strict=True) if any(self.shape) else ():
            if shape:
                row["shape"] = written_line(shape)
        return rows
