"""What calamine does not report. It shows an error as a blank, trusts every formula's result, and knows no hidden rows.

It also sets aside memory for every cell between the first value and the last, so their extent is measured beforehand.
"""

from dataclasses import dataclass, field

from solver.formats.limits import MOST_CELLS, MOST_COLUMNS

Position = tuple[int, int]  # row and column, from 0

UNCALCULATED = "=…"
_MOST_EMPTY_CELLS = 8_000_000  # of 32 bytes each


@dataclass
class Marks:
    """Of one sheet."""

    errors: dict[Position, str] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)  # from 1
    zeros: list[Position] = field(default_factory=list)  # formulas whose stored result is 0 or empty
    calculated: bool = False  # whether any formula has another result
    filled: int = 0
    lowest: Position = (0, 0)
    rightmost: Position = (0, 0)
    rows: list[int] = field(default_factory=list)  # where each row really is, if calamine gets them closed up

    def value_at(self, row: int, column: int) -> None:
        self.filled += 1
        if row > self.lowest[0]:
            self.lowest = row, column
        if column > self.rightmost[1]:
            self.rightmost = row, column

    def formula_at(self, position: Position, has_result: bool) -> None:
        self.calculated |= has_result
        if not has_result:
            self.zeros.append(position)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows) or self.lowest[0] + 1, self.rightmost[1] + 1

    @property
    def strays(self) -> list[Position]:
        """The outermost values, if they stretch the sheet beyond what can be read."""
        height, width = self.shape
        cells = height * width
        empty = cells > (MOST_CELLS if cells < 100 * self.filled else _MOST_EMPTY_CELLS) and cells > 2 * self.filled
        low = [self.lowest] if empty and height > self.filled else []
        wide = width > MOST_COLUMNS or (empty and (not low or width > self.filled))
        return list(dict.fromkeys(low + [self.rightmost] * wide))

    @property
    def too_large(self) -> bool:
        height, width = self.shape
        return bool(self.strays) or height * width > MOST_CELLS


@dataclass
class Book:
    sheets: dict[str, Marks] = field(default_factory=dict)  # by their names
    stale: bool = False  # it says that its formulas are still to be calculated
    unknown: bool = False  # its marks could not be read
    parts: dict[str, bytes] = field(default_factory=dict)  # to give calamine in place of the archive's own
