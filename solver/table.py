"""A table that people read: on a screen, in the report, as a command's text or in a download."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from solver.readable import number


class Table(NamedTuple):
    """`rows` hold text and complete numbers. Columns go by position, since a user's name may equal another header.

    >>> table = Table.by_column({"Road": ["Ford", "Quay"], "Flow": [7.199999, math.inf]}, words=["Road"])
    >>> table.numeric, table.texts()
    ([1], [('Ford', '7.2'), ('Quay', 'unlimited')])
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]
    numeric: Collection[int] = ()  # the columns to set to the right
    unbroken: Collection[int] = ()  # those to keep on one line
    forms: Mapping[int, Callable[[float], str]] = {}  # how a column says its numbers, as words; by default `number`
    note: str = ""  # what was left out, or how to read it

    @classmethod
    def by_column(cls, columns: Mapping[str, Iterable[Any]], words: Collection[str] = (), note: str = "") -> "Table":
        """All columns are numeric but those in `words`."""
        numeric = [i for i, header in enumerate(columns) if header not in words]
        return cls(list(columns), list(zip(*columns.values(), strict=True)), numeric, note=note)

    def texts(self) -> list[tuple[str, ...]]:
        """The rows, rounded for reading."""
        return [
            tuple(cell if isinstance(cell, str) else self.forms.get(i, number)(cell) for i, cell in enumerate(row))
            for row in self.rows
        ]

    def is_plain_numbers(self, column: int) -> bool:
        """Whether the column needs no words, such as "unlimited", "full" or a form of its own."""
        cells = (row[column] for row in self.rows)
        return column not in self.forms and not any(isinstance(cell, str) or math.isinf(cell) for cell in cells)
