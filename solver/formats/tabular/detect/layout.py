"""Finds the tables in a grid: beside and below each other, under titles, with a header or without."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import itemgetter
from pathlib import PurePath

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import is_comment, split_brackets
from solver.formats.tabular.detect.headers import fields_in, level_of, names_ends, subject_of
from solver.formats.tabular.matrix import forms, reading
from solver.formats.tabular.matrix.forms import Row
from solver.formats.tabular.supplies import assumptions, patterns
from solver.formats.tabular.tables import ALIGNED, SPACES, Cell, Contents, Grid, Table, nonblank, numbered, text_of
from solver.readable import quoted

SETTINGS_HEADER = ["setting", "value"]
_ENDS = {"from", "to"}
_NODE_VALUES = {
    "role",
    "supply",
    "demand",
    "storage",
    "throughput",
    "x",
    "priority",
    "storage_cost",
    "balance",
    "stock",
}
_SEARCHED_ROWS = 100
_LONGEST_LIST = 20_000


def _until_gap(rows: list[Row]) -> list[Row]:
    return rows[: next((i for i in range(1, len(rows)) if rows[i][0] > rows[i - 1][0] + 1), len(rows))]


def _heads_list(cells: Sequence[Cell]) -> bool:
    """Whether this row is the title or the header of a list of sources, sinks or stores."""
    filled = nonblank(cells)
    return bool(filled and subject_of(text_of(filled[0]))) and not any(map(is_value, filled))


def find_tables(grid: Grid, named: set[str], contents: Contents) -> None:
    """`named` are the headers, in lower case, that the user has given a field."""
    rows = [(number, cells) for number, cells in enumerate(grid.rows, 1) if any(cells) or nonblank(cells)]
    rows = assumptions.taken_from(rows, grid.place, contents)
    spans = _side_by_side(rows)
    for start, stop in spans:
        part = rows if len(spans) == 1 else [(n, cells[start:stop]) for n, cells in rows if nonblank(cells[start:stop])]
        _Finder(grid, start, named, contents).read(part)


def _side_by_side(rows: list[Row]) -> list[tuple[int, int | None]]:
    """An empty column divides two tables only if each has a header that is complete in itself."""
    top = [cells for _, cells in rows[:_SEARCHED_ROWS]]
    used = {column for cells in top for column, cell in enumerate(cells) if cell != ""}
    runs = [list(run) for filled, run in groupby(range(max(used, default=0) + 1), used.__contains__) if filled]

    def complete(cells: list[Cell]) -> bool:
        keyed = "id" in (nodes := fields_in(cells, "nodes")) or not fields_in(cells[:1], "nodes")
        valued = bool(nodes & (_NODE_VALUES - {"role"}) or {"id", "role"} <= nodes)
        listed = keyed and len(nonblank(cells)) > 1 and valued
        return (listed or names_ends(cells)) and not any(map(is_value, cells))

    if len(runs) < 2:
        return [(0, None)]
    parts = {run[0]: [part for cells in top if nonblank(part := cells[run[0] : run[-1] + 1])] for run in runs}
    starts = [start for start, part in parts.items() if any(map(complete, part))]
    starts += [start for start, part in parts.items() if starts and start > starts[0] and _is_list(part)]
    matrices = [start for start, part in parts.items() if any(_is_labelled(part[i:]) for i in range(min(2, len(part))))]
    starts = sorted({*starts, *matrices} if len(matrices) > 1 else {*starts})
    return list(zip([0, *starts[1:]], [*starts[1:], None], strict=True))


def _is_list(part: list[list[Cell]]) -> bool:
    names = [nonblank(cells)[0] for cells in part[1:]]
    return _heads_list(part[0]) and len(set(names)) == len(names) and not any(map(is_value, names))


def _is_labelled(rows: list[list[Cell]]) -> bool:
    named = len(rows) > 2 and not any(map(is_value, [*rows[0], *(cells[0] for cells in rows)]))
    return named and (forms.has_labels(rows) or (rows[0][0] == "" and forms.is_oblong(rows)))


@dataclass
class _Finder:
    grid: Grid
    first_column: int
    named: set[str]
    contents: Contents

    def read(self, rows: list[Row]) -> None:
        if self.grid.separator == SPACES:
            rows = forms.with_whole_titles(rows)
        starts = list(self._starts(rows))
        for start, stop in pairwise([0, *starts, len(rows)]):
            block = rows[start:stop]
            headed = any(names_ends(cells) for _, cells in block[:10])
            headed = headed or any({"id", "role"} <= fields_in(cells, "nodes") for _, cells in block[:1])
            for first, last in pairwise([0, *([] if headed else forms.stacked(block)), len(block)]):
                self._read_block(block[first:last])

    def _is_header(self, cells: list[Cell]) -> bool:
        texts = [text_of(cell).casefold() for cell in nonblank(cells)]
        if len(texts) < 2:
            return False
        arcs, nodes = fields_in(cells, "arcs"), fields_in(cells, "nodes")
        if any(map(is_value, cells)):  # years may be headers, but "Start, End, 5" is an arc
            return (arcs >= _ENDS and len(arcs) > 2) or len(self.named.intersection(texts)) > 1
        known = arcs >= _ENDS or arcs & {"capacity", "high"} or nodes & _NODE_VALUES or _heads_list(cells)
        known = known or arcs >= {"name", "reopens"} or arcs >= {"name", "closes"}
        return bool(known or {*texts} >= {*SETTINGS_HEADER} or self.named.intersection(texts))

    def _starts(self, rows: list[Row]) -> Iterator[int]:
        """Where a further table begins: at a header after an empty row, perhaps with a title between."""
        seen_values = False
        for i in range(1, len(rows)):
            seen_values = seen_values or self._is_header(rows[i - 1][1]) or len(nonblank(rows[i - 1][1])) > 2
            if rows[i][0] > rows[i - 1][0] + 1 and (seen_values or (i > 1 and _heads_list(rows[i][1]))):
                titled = len(nonblank(rows[i][1])) == 1 and i + 1 < len(rows)
                below = rows[i + titled :][:_SEARCHED_ROWS] if titled or rows[i][1][0] == "" else rows[i : i + 1]
                plain = [cells for _, cells in _until_gap(below)]
                listed = titled and _heads_list(rows[i][1]) and len(nonblank(plain[0])) == 1
                listed = listed or patterns.recognises(plain[0], self._titles(rows[i : i + titled]))
                if listed or self._is_header(plain[0]) or forms.has_labels(plain) or (titled and _is_labelled(plain)):
                    yield i

    def _read_block(self, rows: list[Row]) -> None:
        top = [cells for _, cells in rows[:_SEARCHED_ROWS]]
        first = next((i for i, cells in enumerate(top) if len(nonblank(cells)) > 1), None)
        if first is None:
            self._read_list(rows)
            return
        if patterns.recognises(top[first], self._titles(rows[:first])):
            patterns.read(rows[first:], self.grid.place, self.contents)
            return
        headed = [i for i, cells in enumerate(top) if self._is_header(cells)]
        at = next((i for i in headed if names_ends(top[i])), headed[0] if headed else None)
        if headed and at != headed[0]:
            rows_between = any(any(map(is_value, cells[2:])) for cells in top[headed[0] + 1 : at])
            if rows_between or {"id", "role"} <= fields_in(top[headed[0]], "nodes"):
                at = headed[0]  # and the later one is an arc from "Start" to "End", or the source called "Target"
        if at is not None and names_ends(top[at]):
            self._read_table(rows, first, at)
            return
        possible = None
        for i in range(first, min(first + 6, len(top))):
            if (found := self._read_matrix(rows, i)) and found.sure:
                self._skip(rows[:i], "above the table")
                self.contents.tables += found.tables
                return
            possible = possible or found
        above = top[first - 1] if first and (at is None or at > first) else []
        beside = nonblank(above) == above[1:2] or (
            fields_in(above[:1], "nodes") & _NODE_VALUES and is_value(top[first][0]) and not is_value(top[first][-1])
        )
        if above and beside and top[first][0] != "":
            first = at = first - 1  # the header of one column, beside an index that has none
        count = len(self.contents.tables)
        try:
            self._read_table(rows, first, at)
        except NetworkError:
            if not (possible and possible.likely):
                raise
            self.contents.tables += possible.tables
            return
        for table in self.contents.tables[count:] if possible else ():
            table.instead, table.likely_matrix = possible.tables, possible.likely  # type: ignore[union-attr]

    def _read_list(self, rows: list[Row]) -> None:
        """One column, which matters only if the arcs turn out to use its names."""
        cells = [(number, nonblank(row)) for number, row in rows]
        if not cells or any(len(row) > 1 for _, row in cells) or len(cells) > _LONGEST_LIST:
            self._skip(rows, "not part of a table")
            return
        heading = [i for i, (_, row) in enumerate(cells[:4]) if _heads_list(row) or "id" in fields_in(row, "nodes")]
        at = next((i for i in heading if i + 1 not in heading), -1)
        self._skip(cells[: max(at, 0)], "above the table")
        self._add([text_of(cells[at][1][0])] if heading else [], cells[at + 1 :], cells[: max(at, 0)])

    def _read_table(self, rows: list[Row], first: int, at: int | None) -> None:
        """`at` is the header's row, if one was recognised."""
        top = [cells for _, cells in rows[:_SEARCHED_ROWS]]
        if at is None:
            widest = max(len(nonblank(cells)) for cells in top)
            first = next(i for i, cells in enumerate(top) if len(nonblank(cells)) >= min(widest, 3))
            lone = sum(map(is_value, top[first])) == 0 and len(nonblank(top[first])) > 1
            at = first if lone and not self._lacks_one_value(top[first:]) else None
        if at is None:
            self._skip(rows[:first], "above the table")
            self._add([], rows[first:], rows[:first])
            return
        above, header, body = rows[:at], rows[at], rows[at + 1 :]
        if body and above and above[-1][0] + 1 == header[0]:
            above, body = self._sorted_in(above, body)
        self._skip(above, "above the table")
        self._add(self._headers(header[1], body), body, above)

    @staticmethod
    def _lacks_one_value(top: list[list[Cell]]) -> bool:
        """Whether the first row is an arc with a bad value rather than a header: its names come again below."""
        return bool(set(nonblank(top[0])[:2]) & {cell for cells in top[1:] for cell in nonblank(cells)[:2]})

    def _sorted_in(self, above: list[Row], body: list[Row]) -> tuple[list[Row], list[Row]]:
        """Sorting a sheet can move its header down among the rows. Unlike titles, those share names with the rest."""
        pattern = [is_value(cell) for cell in nonblank(body[0][1])]
        like = [row for row in above if [is_value(cell) for cell in nonblank(row[1])] == pattern]
        names = {cell for _, cells in like for cell in nonblank(cells)[:2]}
        if len(pattern) < 3 or not any(pattern) or all(names.isdisjoint(nonblank(cells)[:2]) for _, cells in body):
            return above, body
        numbers = numbered("row", [number for number, _ in like])
        self.contents.notices.append(f"{self.grid.place}, {numbers}: above the header, but read as part of the table.")
        return [row for row in above if row not in like], like + body

    def _read_matrix(self, rows: list[Row], at: int) -> reading.Found | None:
        counts = at == 1 and len(rows[0][1]) == 2 and text_of(rows[0][1][0]) == str(len(rows) - 1)  # nodes and arcs
        if any(sum(map(is_value, cells)) > 1 for _, cells in rows[:at]) and not counts:
            return None
        if any(len(nonblank(cells)) > 2 and "capacity" in fields_in(cells, "arcs") for _, cells in rows[:at]):
            return None  # that is the header of a table of arcs
        found = reading.read(rows[at:], self.grid, self.first_column, self._titles(rows[:at]))
        chosen = self.named.intersection(text_of(cell).casefold() for cell in rows[at][1])
        return None if found and chosen and not found.sure else found

    def _headers(self, header: list[Cell], body: list[Row]) -> list[str]:
        """Takes a second header row, of units or of low, middle and high, off the body."""
        names = [" ".join(text_of(cell).split()) for cell in header]
        if self.grid.separator in (ALIGNED, SPACES) and names[0] in ("#", "%", "~", "//"):
            del names[0]
        if not body or any(map(is_value, body[0][1])):
            return names
        second = [text_of(cell) for cell in body[0][1]]
        second += [""] * (len(names) - len(second))
        meant = (fields_in([name], "arcs") & _ENDS or fields_in([name], "nodes") == {"id"} for name in names)
        keys = [i for i, is_key in enumerate(meant) if is_key]
        if not keys or not all(second[i] in ("", "-", names[i]) or not split_brackets(second[i])[0] for i in keys):
            return names
        described = [i for i, text in enumerate(second) if text and i not in keys]
        if not any(len(cells) > i and is_value(cells[i]) for _, cells in body[1:9] for i in described):
            return names
        self.contents.notices.append(f"{self.grid.place}, row {body.pop(0)[0]}: read as a second row of the header.")
        names += [""] * (len(second) - len(names))
        group = ""
        for i, text in enumerate(second):
            group = names[i] or group
            if level_of(text) and sum(map(bool, map(level_of, second))) > 1:
                names[i] = f"{group} {text}"
            elif text not in ("", "-", names[i]):
                names[i] = f"{names[i]} ({text.strip('()[]')})" if names[i] else text
        return names

    def _titles(self, above: list[Row]) -> tuple[str, ...]:
        headings = [text_of(nonblank(cells)[0]) for _, cells in above[-2:]]
        return *reversed(headings), self.grid.sheet or PurePath(self.grid.file).stem

    def _skip(self, rows: list[Row], why: str) -> None:
        if rows:
            numbers, start = numbered("row", [number for number, _ in rows]), quoted(text_of(nonblank(rows[0][1])[0]))
            self.contents.notices.append(f"{self.grid.place}, {numbers}: skipped as {why} ({start}).")

    def _add(self, headers: list[str], body: list[Row], above: list[Row]) -> None:
        names = [name.casefold() for name in headers]
        if {*names} >= {*SETTINGS_HEADER} and not names_ends(headers):
            lines = [cells for _, cells in body]
            if nonblank(names) != SETTINGS_HEADER:  # in another order, or beside notes
                at = [names.index(name) for name in SETTINGS_HEADER]
                lines = [[cells[i] for i in at] for cells in lines if len(cells) > max(at)]
            pairs = [[text_of(cell) for cell in nonblank(cells)] for cells in lines]
            for pair in pairs if self.grid.separator else ():
                if pair[0].casefold() == "departure":  # without quotes, it is split at its commas
                    pair[1:] = [self.grid.separator.join(pair[1:])]
            self.contents.settle({pair[0].casefold(): pair[1] for pair in pairs if pair[1:]}, self.grid.place)
            return
        repeats = (
            [row for row in body if row[1][0] == headers[0] and row[1][: len(headers)] == headers] if headers else []
        )
        if repeats:
            self._skip(repeats, "a repeat of the header")
            body = [row for row in body if row[1][: len(headers)] != headers]
        lines = [cells for _, cells in body]
        lengths = set(map(len, lines))
        if lengths != {len(headers)} or self.grid.spans_lines:
            self._check_lengths(headers, body)
        width = max([len(headers), *lengths])
        padded = lines if lengths == {width} else [cells + [""] * (width - len(cells)) for cells in lines]
        columns = [list(map(itemgetter(column), padded)) for column in range(width)]
        table = Table(
            self.grid.place,
            headers + [""] * (width - len(headers)),
            columns,
            [number for number, _ in body],
            file=self.grid.file,
            titles=self._titles(above),
            separator=self.grid.separator,
            first_column=self.first_column,
            typed=True,
        )
        self.contents.tables.append(table)

    def _check_lengths(self, headers: list[str], body: list[Row]) -> None:
        """In text, one separator too many moves every later value into the wrong column."""
        separator = self.grid.separator
        if not separator or not body:
            return
        width = len(headers or body[0][1])
        last = max((i for i, name in enumerate(headers) if name), default=width - 1)
        spaced = separator in (ALIGNED, SPACES)
        problems = []
        for number, cells in body:
            uneven = len(cells) != width and (spaced or (not headers and separator == ","))
            if (uneven or (len(cells) > width and nonblank(cells[last + 1 :]))) and _holds_values(cells):
                line, model = quoted(separator.join(map(text_of, cells))), "header" if headers else "first row"
                fact = f"there are {len(cells)} values where the {model} has {width}, in {line}."
                mend = "Fill every column, and put quotes round" if len(cells) < width else "Put quotes round"
                mark = "a space" if spaced else "a tab" if separator == "\t" else quoted(separator)
                problems.append(
                    Problem(f"{self.grid.place}, row {number}", f"{fact} {mend} a value that holds {mark}.")
                )
            elif any(_swallowed_rows(cell, separator, width) for cell in cells if "\n" in str(cell)):
                message = 'a quotation mark (") is not closed, so later rows are inside this cell. Close or delete it.'
                problems.append(Problem(f"{self.grid.place}, row {number}", message))
            if len(problems) > MOST_PROBLEMS:
                break
        if problems:
            raise NetworkError(problems)


def _holds_values(cells: list[Cell]) -> bool:
    return not is_comment(text_of(cells[0])) and len(nonblank(cells)) > 1 and any(map(is_value, cells))


def _swallowed_rows(cell: Cell, separator: str, width: int) -> bool:
    lines = [line.split(separator) for line in text_of(cell).split("\n")[1:]]
    return any(len(parts) >= width and any(is_value(part.strip()) for part in parts) for parts in lines)
