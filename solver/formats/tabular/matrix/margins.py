"""The margins of a transportation table: supplies along one edge of a matrix of costs, and demands along the other."""

from dataclasses import dataclass, field

from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import phrase, split_brackets, vocabulary, words
from solver.formats.tabular.detect.fields import OPPOSITE
from solver.formats.tabular.detect.headers import is_total, meaning
from solver.formats.tabular.tables import Cell, Table, column_letter, text_of

Line = tuple[int, Cell, list[Cell]]  # a row's number, its label and its cells
Matrix = tuple[list[Line], list[Cell]]  # its lines, and the labels of its columns

_WORDS = vocabulary(
    supply="availability, availabilities, avail, stock, inventory, a i, ai, s i, si, disponibilidad, disponibilite",
    demand="orders, ordered, req, b j, bj, d j, dj",
)
_ROLES = {"supply": "source", "demand": "sink"}
_EITHER = "either"  # "Capacity" or "Total", which is whatever the other margin is not


def emptied(lines: list[Line], heads: list[Cell], at: int) -> Matrix:
    """The column is not removed, so the others keep their letters."""
    lines = [(number, label, [*cells[:at], "", *cells[at + 1 :]][: len(cells)]) for number, label, cells in lines]
    return lines, [*heads[:at], "", *heads[at + 1 :]]


def _side(label: Cell) -> str:
    text = text_of(label)
    name = meaning(text, "nodes")[0]
    inside = [meaning(word, "nodes")[0] for word in words(split_brackets(text)[0])]
    if side := _WORDS.get(phrase(text)) or next((side for side in (name, *inside[-1:]) if side in OPPOSITE), ""):
        return side
    return _EITHER if name == "limit" or is_total(label) else ""


@dataclass
class Margins:
    """`row` and `column` are their positions. `sides` says what the "rows" and the "columns" have in theirs."""

    row: int | None = None
    column: int | None = None
    sides: dict[str, str] = field(default_factory=dict)
    _labels: dict[str, str] = field(default_factory=dict)
    _entries: dict[str, list[tuple[Cell, Cell, int, int]]] = field(default_factory=dict)  # name, amount, row, column

    @property
    def turned(self) -> bool:
        return self.sides["rows"] == "demand"

    def take(self, lines: list[Line], heads: list[Cell]) -> Matrix:
        """The matrix without its margins."""
        if not self.sides:
            return lines, heads
        lines = [(number, label, cells + [""] * (len(heads) - len(cells))) for number, label, cells in lines]
        at = self.column
        edge = lines.pop(self.row) if self.row is not None else (lines[0][0], "", [""] * len(heads))
        self._labels = {"rows": "" if at is None else text_of(heads[at]), "columns": text_of(edge[1])}
        valued = [line for line in lines if any(map(is_value, line[2]))]
        self._entries = {
            "rows": [(label, "" if at is None else cells[at], n, at or 0) for n, label, cells in valued],
            "columns": [(head, edge[2][i], edge[0], i) for i, head in enumerate(heads) if i != at and head != ""],
        }
        return (lines, heads) if at is None else emptied(lines, heads, at)

    def apart(self, lines: list[Line], heads: list[Cell], notices: list[str], place: str) -> Matrix:
        """Row 1 and column 1 are two nodes if each has an amount of its own."""
        if not self.sides:
            return lines, heads
        kept = {"rows": {text_of(label) for _, label, _ in lines}, "columns": set(map(text_of, heads))}
        shared = kept["rows"] & kept["columns"]
        given = [
            {text_of(entry[0]) for entry in entries if is_value(entry[1]) and text_of(entry[1]) != "0"}
            for entries in self._entries.values()
        ]
        both = shared if given[0] & given[1] else set()

        def name(label: Cell, edge: str) -> Cell:
            prefix = "From" if self.sides[edge] == "supply" else "To"
            return f"{prefix} {text_of(label)}" if text_of(label) in both else label

        for (edge, entries), own in zip(self._entries.items(), given, strict=True):
            self._entries[edge] = [
                (name(label, edge), *rest)  # type: ignore[misc]
                for label, *rest in entries
                if text_of(label) in kept[edge] and (text_of(label) in own | both or text_of(label) not in shared)
            ]
        if both:
            notices.append(f'{place}: rows and columns share names, so "From" and "To" were put before them.')
        return [(n, name(label, "rows"), cells) for n, label, cells in lines], [name(head, "columns") for head in heads]

    def tables(self, arcs: Table, first_column: int) -> list[Table]:
        return [
            Table(
                arcs.place,
                ["node", self._labels[edge] or side, "role"],
                [[entry[0] for entry in entries], [entry[1] for entry in entries], [_ROLES[side]] * len(entries)],
                [entry[2] for entry in entries],
                kind="nodes",
                fixed={0: "id", 1: side, 2: "role"},
                file=arcs.file,
                separator=arcs.separator,
                first_column=first_column + entries[0][3],
                typed=True,
                cell_columns=[column_letter(first_column + entry[3]) for entry in entries],
            )
            for edge, side in self.sides.items()
            if (entries := self._entries[edge])
        ]


def find(lines: list[Line], heads: list[Cell], needs_both: bool) -> Margins:
    """A margin is a first or a last row or column. A label that both a row and a column have is a node's."""
    labels = [label for _, label, _ in lines]

    def margin(own: list[Cell], others: list[Cell]) -> tuple[int | None, str]:
        filled = [i for i, label in enumerate(own) if label != ""]
        ends = dict.fromkeys([*filled[:-3:-1], *filled[:1]])
        found = [(i, side) for i in ends if (side := _side(own[i])) and own[i] not in others]
        series = sum(_side(own[i]) in OPPOSITE for i in filled[:50]) > 2  # "Demand 1", "Demand 2" and "Demand 3"
        return min(found[:1] if series else found, key=lambda each: each[1] == _EITHER, default=(None, ""))

    (column, of_rows), (row, of_columns) = margin(heads, labels), margin(labels, heads)
    side = of_rows if of_rows in OPPOSITE else OPPOSITE.get(of_columns)
    if not side or of_rows == of_columns or (needs_both and None in (row, column)):
        return Margins()
    return Margins(row, column, {"rows": side, "columns": OPPOSITE[side]})
