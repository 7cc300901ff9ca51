"""The two ends of each arc, where the headers do not say from and to."""

import re

from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import meaning, symbol_of
from solver.formats.tabular.tables import text_of

_JOINS = (r"<->|<=>|↔", r"-{1,2}>|=>|→|⟶", r"[,;]", r" [-–—] | to ", r"[-–—>]")


def split_ends(text: str) -> tuple[str, str, bool] | None:
    """The two ends in one cell, and whether the arrow has two heads.

    >>> split_ends("(1, 2)"), split_ends("Mill-on-Sea <-> Camp")
    (('1', '2', False), ('Mill-on-Sea', 'Camp', True))
    """
    inside = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    for join in _JOINS:
        if len(parts := [part.strip(" '\"") for part in re.split(join, inside)]) > 1:
            return (parts[0], parts[1], join == _JOINS[0]) if len(parts) == 2 and all(parts) else None
    return None


def guess_ends(reading: Columns) -> None:
    of, headers = reading.of, [words(header) for header in reading.table.headers]
    sized = reading.sized or any(
        meaning(header, "arcs")[0] in ("cost", "time") or (len(header) > 2 and symbol_of(header))
        for header in reading.table.headers
    )
    free = [i for i in reading.filled() if reading.is_free(i) or of.get("name") == i]
    texts = {i: re.sub(r"^([ab])(?=node)|(?<=node)([ab])$", r" \1\2 ", " ".join(headers[i])).split() for i in free}
    for first, second in (("a", "b"), ("1", "2"), ("one", "two"), ("first", "second")):
        for i in free:
            twin = [second if word == first else word for word in texts[i]]
            twins = [j for j in free if first in texts[i] and texts[j] == twin]
            if twins and sized and not holds_pairs(reading, free[0]):
                of |= {"from": i, "to": twins[0]}
                reading.say(f'the columns {reading.named(i, twins[0])} were read as "from" and "to".')
                return
    for i in free:
        called = {"arc", "edge", "link", "arcs", "edges", "pair", "route", "from"} & set(headers[i])
        if (called or (sized and meaning(reading.table.headers[i], "nodes")[0] != "id")) and holds_pairs(reading, i):
            of["ends"] = i
            if of.get("name") == i:
                del of["name"]
            reading.say(f"the column {reading.named(i)} was read as both ends of each arc.")
            return


def holds_pairs(reading: Columns, column: int) -> bool:
    """Codes such as R-1 and R-2 look like pairs, but no node in them is both reached and left."""
    cells = [text_of(cell) for cell in reading.sample(column)]
    pairs = list(filter(None, map(split_ends, cells)))
    chained = {pair[0] for pair in pairs} & {pair[1] for pair in pairs}
    return 2 * len(pairs) > len(cells) and bool(chained or re.search(r"^\(|[>→↔]", cells[0]))
