"""How a matrix is known among other rows of cells: square, oblong or stacked."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from solver.formats.limits import MOST_COLUMNS
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.detect.fields import AMOUNTS
from solver.formats.tabular.detect.headers import fields_in, meaning, names_ends
from solver.formats.tabular.tables import Cell, nonblank, text_of

Row = tuple[int, list[Cell]]  # its number in the sheet, and its cells

_NO_ARC = re.compile(r"[-–—]*|-?0+(?:[.,]0*)?(?:[eE][-+]?\d+)?")
FORBIDDEN = {"m", "x", "×", "n/a", "na", "none", "big m"}  # as textbooks mark a route that may not be used
_OF_ARCS = {"capacity", "capacity_back", "cost", "time"}
_AMOUNT_HEADERS = {(name, rank) for name in (*AMOUNTS, "role") for rank in range(3)}


def no_arc(cell: Cell) -> bool:
    return cell == "" or bool(_NO_ARC.fullmatch(text_of(cell)))


def corner_column(rows: Sequence[list[Cell]]) -> int:
    """That of the rows' labels. One word to the left of them, such as From, is a heading for them all."""
    firsts = [next(i for i, cell in enumerate(cells) if cell != "") for cells in rows]
    left = min(firsts)
    beside = [cells[left + 1 : left + 2] for cells in rows[1:]]
    labelled = len(beside) > 1 and all(cell and not no_arc(cell[0]) and not is_value(cell[0]) for cell in beside)
    return left + 1 if labelled and firsts[1:].count(left) <= 1 else left


def has_labels(rows: Sequence[list[Cell]]) -> bool:
    """Whether the first row and the first column name the same nodes."""
    left = corner_column(rows)
    corner, *across = [text_of(cell) for cell in rows[0][left:]] or [""]
    heads, tails = set(across) - {""}, {text_of(cells[left]) for cells in rows[1:]} - {""}
    if heads.isdisjoint(tails) or not corner:
        heads, tails = ({name.casefold() for name in names} for names in (heads, tails))
    if len(heads) < 2 or not tails or any(meaning(head, "nodes") in (("supply", 0), ("demand", 0)) for head in heads):
        return False
    if names_ends(words(corner)):
        return True
    if corner and (corner in heads or is_value(corner)):
        return False
    return tails >= heads if corner else 2 * len(heads & tails) >= min(len(heads), len(tails))


def is_bare_square(rows: Sequence[list[Cell]]) -> bool:
    if len(rows) < 3 or any(len(cells) != len(rows) for cells in rows):
        return False
    across, down = {text_of(cell) for cell in rows[0][1:]}, {text_of(cells[0]) for cells in rows[1:]}
    numbered_nodes = rows[0][0] == "" and across == down and len(across - {""}) == len(rows) - 1
    return not numbered_nodes and all(
        no_arc(cells[i]) and (no_arc(cells[0]) or is_value(cells[0])) for i, cells in enumerate(rows)
    )


def with_corner(rows: Sequence[Row]) -> Sequence[Row]:
    """Gives a square matrix the blank corner that it lacks, and the row labels too if only its columns have names."""
    (number, top), below = rows[0], rows[1:]
    if not 2 < len(top) <= MOST_COLUMNS or len(below) not in (len(top), len(top) - 1):
        return rows
    names, firsts = [text_of(cell) for cell in top], [text_of(cells[0]) for _, cells in below]
    counting = names[1:] == [str(i) for i in range(1, len(top))]
    if no_arc(top[0]) and firsts == names[1:] and (counting or not any(map(is_value, top[1:]))):
        return [(number, ["", *top[1:]]), *below]
    if firsts == names and all(len(cells) == len(top) + 1 for _, cells in below):
        return [(number, ["", *top]), *below]
    if len(below) == len(top) and not any(map(is_value, top)) and is_bare_square([cells for _, cells in below]):
        return [(number, ["", *top]), *((n, [name, *cells]) for name, (n, cells) in zip(top, below, strict=True))]
    return rows


def _is_entry(cell: Cell) -> bool:
    return no_arc(cell) or is_value(cell) or text_of(cell).casefold() in FORBIDDEN


def are_remarks(cells: Iterable[Cell]) -> bool:
    filled = [cell for cell in cells if not no_arc(cell)]
    return bool(filled) and not any(_is_entry(cell) or re.search(r"\d", text_of(cell)) for cell in filled)


def is_oblong(rows: Sequence[list[Cell]]) -> bool:
    """Whether a row of names stands over rows that each have a name and then numbers, and perhaps a remark."""
    left = corner_column(rows)
    heads = nonblank(rows[0][left + 1 :])
    columns = list(zip_longest(*(cells[left + 1 :][:200] for cells in rows[1:200]), fillvalue=""))
    if len(heads) > 2 and columns and are_remarks(columns[-1]):
        columns.pop()
    body = [cell for cells in columns for cell in nonblank(cells)]
    # Only a last or a first column may be called a capacity, as the margin of a transportation table is.
    named = fields_in(heads[1:-2], "arcs") | fields_in(heads, "arcs") - {"capacity"}
    if len(heads) < 2 or not any(map(is_value, body)) or named & _OF_ARCS or "to" in fields_in(heads[:1], "arcs"):
        return False
    if names_ends(rows[0][left:]):
        return False
    # One slip among the numbers is for the reader to point out.
    return sum(not _is_entry(cell) for cell in body) <= (len(body) > 5 and len(rows) > 2)


def with_whole_titles(rows: list[Row]) -> list[Row]:
    """Where spaces divide the cells, they also divide the title of a matrix into words."""
    whole = list(rows)
    for i, (number, cells) in enumerate(rows[:-3] if len(rows) <= 4 * MOST_COLUMNS else ()):
        if len(cells) < 2 or any(map(is_value, cells)) or names_ends(cells):
            continue
        title, below = " ".join(map(text_of, cells)), [cells for _, cells in rows[i + 1 : i + 2 + len(rows[i + 2][1])]]
        labelled = not any(map(is_value, below[0])) and len(below[0]) > 1 and is_oblong(below[:2])
        heads_matrix = labelled or is_bare_square(below[: len(below[0])]) or is_bare_square(below[1:])
        if heads_matrix and field_named(title, ())[0]:
            whole[i] = number, [title]
    return whole


def stacked(rows: Sequence[Row]) -> list[int]:
    """Where each further matrix begins, with its title, in rows that hold several of the same nodes."""
    if len(rows) > 4 * MOST_COLUMNS:
        return []
    wide = [i for i, (_, cells) in enumerate(rows) if len(nonblank(cells)) > 1]
    counts = bool(wide) and len(rows[wide[0]][1]) == 2 and all(map(is_value, rows[wide[0]][1]))  # may come first
    for skipped in range(min(1 + counts, len(wide) - 3)):
        lines = [rows[i][1] for i in wide[skipped:]]
        if starts := [wide[skipped + start] for start in _further_squares(lines) or _repeated_labels(lines)]:
            labels = nonblank(lines[0])
            firsts = {i: rows[i - 1][1][0] for i in starts if i - 1 not in wide}  # of the rows that may be titles
            return [i - (i in firsts and (firsts[i] not in labels or is_value(firsts[i]))) for i in starts]
    return []


def _further_squares(lines: list[list[Cell]]) -> range:
    starts = range(0, len(lines), size := len(lines[0]))
    return starts[1:] if len(starts) < 5 and all(is_bare_square(lines[i : i + size]) for i in starts) else range(0)


def _repeated_labels(lines: list[list[Cell]]) -> list[int]:
    has_corner = lines[0][0] == "" or len(lines[0]) == len(lines[1])
    labels = nonblank(lines[0][corner_column(lines) + 1 :]) if has_corner else lines[0]
    if len(labels) < 2 or (all(map(is_value, lines[0])) and len(lines[0]) == len(lines[1])):
        return []
    starts = [i for i, cells in enumerate(lines) if i > 1 and nonblank(cells)[-len(labels) :] == labels]
    first = lines[: starts[0]] if starts else []
    return starts if first and (has_labels(first) or (is_oblong(first) and not has_amounts(labels))) else []


def has_amounts(heads: list[Cell]) -> bool:
    """Whether these are the headers of a node table."""
    return any(meaning(text_of(head), "nodes") in _AMOUNT_HEADERS for head in heads)


def field_named(corner: str, titles: Sequence[str]) -> tuple[str, str]:
    """What the cells are, and the title that says so. A title that names two things names neither."""
    for title in (corner, *titles):
        named = fields_in(words(title), "arcs")
        if len(fields := [name for name in ("capacity", "cost") if name in named]) == 1:
            return fields[0], title
        if not fields and ("time" in named or meaning(title, "arcs")[0] == "capacity"):
            return "time" if "time" in named else "capacity", title
    return "", ""
