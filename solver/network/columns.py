"""The columns in which a network holds its nodes and arcs, and their rows as records of the network file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress, count, repeat
from operator import ne
from typing import Any, ClassVar

import numpy as np

from solver.arrays import Ints, Mask
from solver.network import kinds
from solver.network.bounds import Bounds
from solver.network.fields import ARCS, NODES, ArcFields, Field, NodeFields, of_kind

FORMAT = "stowflow-network"
VERSION = 1
NODE_FIELDS, ARC_FIELDS = tuple(NODES), tuple(ARCS)
NODE_BOUNDS = of_kind("nodes", kinds.BOUND)


class _Columns:
    """Records leave out the fields that are at their default."""

    _fields: ClassVar[list[Field]]

    def __post_init__(self) -> None:
        for column in vars(self).values():
            if isinstance(column, np.ndarray):
                column.flags.writeable = False

    @cached_property
    def _readers(self) -> list[tuple[str, Callable[[int], Any], Any, Callable[[Any], Any]]]:
        """All that a record needs of each field, looked up once, since records are made by the thousand."""
        readers = []
        for field in self._fields:
            column = getattr(self, field.attribute)
            values = column.items if isinstance(column, Bounds) else column
            read = values.item if isinstance(values, np.ndarray) else values.__getitem__
            readers.append((field.name, read, field.default, field.kind.written))
        return readers

    def _record(self, i: int, row: dict[str, Any]) -> dict[str, Any]:
        for name, read, default, written in self._readers:
            if (value := read(i)) != default and value == value:  # NaN is a default too
                row[name] = written(value)
        return row

    def _records(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        for field in self._fields:
            name = field.name
            for i, value in _written(getattr(self, field.attribute), field.default, field.kind.written):
                rows[i][name] = value
        return rows


def _written(column: Any, default: Any, written: Callable[[Any], Any]) -> Iterable[tuple[int, Any]]:
    """The position and the written value of each entry that is not the default."""
    if not isinstance(column, np.ndarray):
        write = cache(written) if isinstance(column, Bounds) else written
        given = list(map(ne, column, repeat(default)))
        return zip(compress(count(), given), map(write, compress(column, given)), strict=True)
    present = np.flatnonzero((column != default) & ~np.isnan(column))
    numbers = column[present]
    values = numbers.astype(object)
    if column.dtype == float:  # `plain_number`, for all at once
        whole = (np.abs(numbers) < 1e15) & (numbers == np.round(numbers))
        values[whole] = numbers[whole].astype(np.int64)
    return zip(present.tolist(), values.tolist(), strict=True)


@dataclass(frozen=True, eq=False)
class Nodes(NodeFields, _Columns):
    _fields: ClassVar = list(NODES.values())

    def __len__(self) -> int:
        return len(self.id)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.id)}

    @cached_property
    def is_source(self) -> Mask:
        return self._having("source")

    @cached_property
    def is_sink(self) -> Mask:
        return self._having("sink")

    def _having(self, role: str) -> Mask:
        mask = np.array(self.roles, dtype=object) == role
        mask.flags.writeable = False
        return mask

    @property
    def is_junction(self) -> Mask:
        return ~(self.is_source | self.is_sink)

    @property
    def is_store(self) -> Mask:
        """The junctions that can keep something."""
        return ~self.storage.always_zero

    def role(self, i: int) -> str:
        return self.roles[i]

    def record(self, i: int) -> dict[str, Any]:
        return self._record(i, {})

    def records(self) -> list[dict[str, Any]]:
        return self._records([{} for _ in self.id])


@dataclass(frozen=True, eq=False)
class Arcs(ArcFields, _Columns):
    """`tail` and `head` are positions in the node list, whose `ids` a record needs."""

    _fields: ClassVar = [field for field in ARCS.values() if field.kind is not kinds.END]

    def __len__(self) -> int:
        return len(self.tail)

    @cached_property
    def index(self) -> dict[str, int]:
        """Of the arcs that have an id."""
        return {name: i for i, name in enumerate(self.id) if name}

    @property
    def directions(self) -> tuple[Ints, Ints]:
        """The tails and heads of every way that can be taken: the arcs, and then the two-way ones backwards."""
        back = self.two_way
        return np.concatenate([self.tail, self.head[back]]), np.concatenate([self.head, self.tail[back]])

    @property
    def shut(self) -> Mask:
        """Closed from the start and for good. Such an arc keeps its capacity, but no plan uses it."""
        return (self.closes == 0) & np.isinf(self.reopens)

    @property
    def opposed(self) -> Mask:
        """The arcs for which another runs the opposite way, or that are loops."""
        return np.isin(self.tail << 32 | self.head, self.head << 32 | self.tail)

    def record(self, i: int, ids: tuple[str, ...]) -> dict[str, Any]:
        return self._record(i, {"from": ids[self.tail[i]], "to": ids[self.head[i]]})

    def records(self, ids: tuple[str, ...]) -> list[dict[str, Any]]:
        ends = zip(self.tail.tolist(), self.head.tolist(), strict=True)
        return self._records([{"from": ids[tail], "to": ids[head]} for tail, head in ends])
