"""Which of a matrix's rows and columns are nodes, and which are totals or remarks."""

import math
from collections.abc import Sequence

from solver.formats.limits import refusal
from solver.formats.tabular.detect.headers import is_total
from solver.formats.tabular.matrix.forms import are_remarks, no_arc
from solver.formats.tabular.matrix.margins import Line, Matrix, emptied
from solver.formats.tabular.tables import Cell, numbered, text_of
from solver.readable import quoted


def _sums_up(total: Cell, parts: Sequence[Cell]) -> bool:
    try:
        whole, *rest = (0.0 if no_arc(cell) else float(text_of(cell).replace(",", ".")) for cell in (total, *parts))
    except ValueError:
        return True  # these cannot be added here, so the label decides
    return math.isclose(whole, sum(rest), rel_tol=1e-3)


def without_totals(lines: list[Line], heads: list[Cell], place: str, notices: list[str], has_margins: bool) -> Matrix:
    """A last row or column called Total is a node only if it does not hold the sums, which may include a margin."""
    while heads and heads[-1] == "":
        heads = heads[:-1]
    width = len(heads)
    if not width or not lines:
        return lines, heads
    lines = [(number, tail, cells + [""] * (width - len(cells))) for number, tail, cells in lines]
    number, label, last = lines[-1]
    down = (_sums_up(last[i], [line[2][i] for line in lines[:-1]]) for i in range(width - 1))
    if is_total(label) and (has_margins or all(down)):
        notices.append(f"{place}, row {number}: skipped as totals.")
        lines = lines[:-1]
    across = (_sums_up(cells[width - 1], cells[: width - 1]) for _, _, cells in lines)
    if is_total(heads[-1]) and (has_margins or all(across)):
        notices.append(f"{place}: the column {quoted(heads[-1])} was skipped as totals.")
        return [(number, tail, cells[: width - 1]) for number, tail, cells in lines], heads[:-1]
    return lines, heads


def without_remarks(lines: list[Line], heads: list[Cell], place: str, notices: list[str]) -> Matrix:
    """Empties each column of words, unless a row has its name too."""
    tails = {text_of(tail).casefold() for _, tail, _ in lines}
    for i, name in enumerate(map(text_of, heads)):
        if name.casefold() not in tails and are_remarks(cells[i] for _, _, cells in lines if i < len(cells)):
            lines, heads = emptied(lines, heads, i)
            notices.append(f"{place}: the column {quoted(name)} holds no numbers, and was not used.")
    return lines, heads


def matched(lines: list[Line], heads: list[Cell], place: str, notices: list[str]) -> list[Cell]:
    """Spells each column's label as its row does."""
    tails = {text_of(tail) for _, tail, _ in lines}
    spellings = {tail.casefold(): tail for tail in tails.difference(map(text_of, heads))}
    heads = list(heads)
    for i, name in enumerate(map(text_of, heads)):
        if name not in tails and name.casefold() in spellings:
            heads[i] = spellings[name.casefold()]
            notices.append(f"{place}: the column {quoted(name)} was read as the node {quoted(heads[i])}.")
    return heads


def check_labels(lines: list[Line], heads: list[Cell], place: str, header_row: int, notices: list[str]) -> None:
    for labels in (heads, [tail for _, tail, _ in lines]):
        seen = set()
        for label in filter(None, map(text_of, labels)):
            if label in seen:
                raise refusal(place, f"The matrix names {quoted(label)} twice. Give each node one row and one column.")
            seen.add(label)
    for number, _, cells in lines:
        if not all(map(no_arc, cells[len(heads) :])):
            message = f"there are more values than row {header_row} has names. Name the column, or delete the value."
            raise refusal(f"{place}, row {number}", message)
    names = set(map(text_of, heads))
    if idle := [number for number, tail, cells in lines if text_of(tail) not in names and all(map(no_arc, cells))]:
        notices.append(f"{place}, {numbered('row', idle)}: skipped, with no arcs.")
