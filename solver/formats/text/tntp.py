"""TNTP road networks and their node files.

The published ones differ in the order and the names of their columns, in their padding and in their units, so a file's
own header decides. The standard order is for a file that has none.
"""

import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.tabular.cells.spelling import split_brackets, words
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.tables import Cell, Contents, Table
from solver.formats.text.dimacs import check_declared

_METADATA = re.compile(r"^[ \t]*<([A-Z ]+)>[ \t]*([0-9]{0,18})", re.MULTILINE | re.IGNORECASE)
_START = re.compile(r"(?i)(?>[~<#].*\n|[^,;\n]*\n)*?[ \t]*<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_STANDARD = "init_node term_node capacity length free_flow_time b power speed toll link_type"
# What a header's words, run together and without their unit, stand for.
_MEANINGS = {
    "from": r"(?:init(?:ial)?|from|tail|start|source|origin|upstream|a|i|u)(?:node)?(?:id)?",
    "to": r"(?:term(?:inal)?|to|head|end|target|dest(?:ination)?|downstream|j|v)(?:node)?(?:id)?|bnode",
    "capacity": r"(?:total|link|lane|hourly)?cap(?:acity)?(?:perlane)?",
    "length": r"(?:link)?(?:length|len|dist(?:ance)?)",
    "time": r"(?:freeflow|free|ff)?(?:travel)?time|ff?t+|freeflow|t0",
    "lanes": r"(?:num(?:ber)?(?:of)?|no|n)?lanes",
    "traffic": r"b|power|alpha|beta|toll|(?:link)?type|.*speed.*|(?:link)?id",
}
# One name of a header whose names are set apart by single spaces, as their own words are.
_NAME = re.compile(
    r"(?i)(?:free.?flow (?:travel )?time|(?:free.?flow|ff|critical) speed|speed limit|link (?:type|id)|total capacity"
    r"|(?:ff|travel) time|capacity per lane|number of lanes|[^\s(]+ node\b|[^\s(]+)(?: ?\([^()]*\))*"
)
_NODE_HEADER = re.compile(r"(?i)(?:node|id)\w*(?: id)? (?:x|y|lon|lat)\w* (?:x|y|lon|lat)\w*(?: \S+)*")
# Length by minutes on a road: in kilometres or miles, and in metres or feet.
_SPEEDS = ((0.05, 3), (150, 9000))

Lines = dict[int, str]  # by their numbers


def recognises(text: str, file: str) -> bool:
    """Whether a line of metadata comes first, but for comments and titles, or this is a file of nodes or of flows."""
    if _START.match(text[:5000]):
        return True
    above, rows = _parts(text[:5000].rpartition("\n")[0] or text[:5000])
    ended = bool(rows) and all(re.search(r"\s;\s*$", row) for row in rows.values())
    return (ended or file.lower().endswith(".tntp")) and (_holds_nodes(above, rows, file) or _holds_flows(above))


def read(text: str, file: str, contents: Contents) -> None:
    metadata = {name.upper(): int(number) for name, number in _METADATA.findall(text[:5000]) if number}
    others = "Open the network (…_net.tntp) and its node file instead."
    if "NUMBER OF LINKS" not in metadata and re.search(r"^\s*Origin\b", text[:5000], re.MULTILINE):
        raise refusal(file, f"This is a TNTP table of trips. {others}")
    check_arc_count(metadata.get("NUMBER OF LINKS", 0), file)
    check_shape(text.count("\n"), 1, file)
    above, rows = _parts(text)
    if _holds_flows(above):
        raise refusal(file, f"This is a TNTP table of flows. {others}")
    if "NUMBER OF LINKS" not in metadata and _holds_nodes(above, dict(islice(rows.items(), 100)), file):
        contents.tables.append(_nodes(above, rows, file, contents))
        return
    table = _links(above, rows, file)
    check_declared(metadata.get("NUMBER OF LINKS", len(table)), len(table), file, contents)
    _give_units(table, contents)
    contents.tables.append(table)
    ends = [table.columns[column] for column, field in table.fixed.items() if field in ("from", "to")]
    names = {str(name) for cells in ends for name in cells}
    first_through = metadata.get("FIRST THRU NODE", 1)
    contents.zones |= {name for name in names if re.fullmatch("[0-9]{1,18}", name) and 0 < int(name) < first_through}


def _values(line: str) -> list[str]:
    return line.replace(";", " ").split()


def _parts(text: str) -> tuple[list[str], Lines]:
    """The lines that may be a header, the nearest to the rows first, and the rows."""
    above: list[str] = []
    rows: Lines = {}
    for number, line in enumerate(text.split("\n"), 1):
        row, _, comment = line.partition("~")
        values = _values(row)
        if rows or (values and values[0][0] not in "<#" and any(map(_NUMBER.fullmatch, values[:3]))):
            if values and values[0][0] not in "<#":
                rows[number] = row
        elif header := (comment or re.sub(r"^\s*(?:<[^<>]*>|#)", "", row)).strip():
            above.append(header[:2000])
    return above[::-1][:50], rows


def _holds_flows(above: list[str]) -> bool:
    return any(words(line)[:3] in (["from", "to", "volume"], ["tail", "head", "volume"]) for line in above)


def _node_header(above: list[str]) -> list[str]:
    lines = (" ".join(_values(line)) for line in above)
    return next((re.split(r"(?i) (?!id\b)", line) for line in lines if _NODE_HEADER.fullmatch(line)), [])


def _holds_nodes(above: list[str], rows: Lines, file: str) -> bool:
    """Three columns of numbers could as well be arcs. A file with words or blanks is left to the reader of tables."""
    header, values = _node_header(above), [_values(row) for row in rows.values()]
    if not values or not all(len(row) == (len(header) or 3) and all(map(_NUMBER.fullmatch, row)) for row in values):
        return False
    name = file.lower().removesuffix(".tntp")
    other = any(len(_values(line)) == 3 for line in above)
    linked = name.endswith(("net", "links", "arcs", "edges")) or len({row[0] for row in values}) < len(values)
    return bool(header) or not (other or linked)


def _nodes(above: list[str], rows: Lines, file: str, contents: Contents) -> Table:
    if not (headers := _node_header(above)):
        headers = ["node", "x", "y"]
        contents.notices.append(f"{file} has no header, and was read as each node's number, x and y.")
    columns = _columns(rows, len(headers), file, "a node needs its number, its x and its y.")
    fields = ("id", "y", "x") if headers[1].lower().startswith(("y", "lat")) else ("id", "x", "y")
    return Table(file, headers, columns, list(rows), "line", "nodes", dict(enumerate(fields)))


def _fields(line: str, width: int) -> list[str]:
    """The values, which only tabs can tell from padding if one of them is blank."""
    values = _values(line)
    if len(values) < width:
        fields = [field.strip() for field in re.sub(r"^ *\t|\t? *;\s*$", "", line).split("\t")]
        if len(fields) >= width and not any(fields[width:]) and len(values) == sum(map(bool, fields)):
            return fields[:width]
    return values


def _columns(rows: Lines, width: int, file: str, form: str) -> list[list[Cell]]:
    check_shape(len(rows), width, file)
    fields = {number: _fields(line, width) for number, line in rows.items()}
    if uneven := [number for number, values in fields.items() if len(values) != width]:
        raise NetworkError([Problem(f"{file}, line {number}", form) for number in uneven[: MOST_PROBLEMS + 1]])
    return [[values[i] for values in fields.values()] for i in range(width)]


def _meaning(header: str) -> str:
    name = "".join(words(split_brackets(header)[0]))
    return next((field for field, pattern in _MEANINGS.items() if re.fullmatch(pattern, name)), "")


def _headers_in(above: list[str]) -> Iterator[list[str]]:
    """Each line that names columns, as opposed to a remark about them."""
    for line in above:
        line = line.replace(";", "\t")
        splits = (re.split(r"\t", line), re.split(r"\t|  ", line), _NAME.findall(re.sub(r" +", " ", line)))
        best = max(([name.strip() for name in split if name.strip()] for split in splits), key=_known)
        if len(best) >= 3 and 2 * _known(best) >= len(best) and {"capacity", "to"} & set(map(_meaning, best)):
            yield best


def _known(headers: list[str]) -> int:
    return sum(bool(_meaning(header)) for header in headers)


def _links(above: list[str], rows: Lines, file: str) -> Table:
    standard = _STANDARD.split()
    headers, *earlier = list(_headers_in(above)) or [standard]
    width = len(headers)
    if 2 * sum(len(_fields(line, width)) == width for line in rows.values()) < len(rows):
        width = Counter(len(_values(line)) for line in rows.values()).most_common(1)[0][0]
        if width < 3 or any(_meaning(a) != _meaning(b) for a, b in zip(headers[:5], standard, strict=False)):
            fact = f"The header names {len(headers)} columns, but the links have {width} values"
            raise refusal(file, f"{fact}. Name each column once, on the line that begins with ~.")
        headers = [*headers, *[""] * width][:width]
    form = f"every link needs the same number of values, {width}, or a tab for one that is blank."
    table = Table(file, headers, _columns(rows, width, file, form), list(rows), "line", "arcs")
    # The published files were given one header, and keep their own, which alone has the units, in the metadata.
    for original in earlier:
        for column, header in enumerate(headers):
            twins = [name for name in original if _meaning(name) == _meaning(header) in ("capacity", "time")]
            if twins and not split_brackets(header)[1]:
                table.headers[column] = _with_details(header, twins[0])
    table.fixed = _fixed(headers)
    return table


def _with_details(header: str, original: str) -> str:
    if "total" in words(original):
        header = f"total {header}"
    elif "lane" in words(split_brackets(original)[0]):
        header = f"{header} per lane"
    return f"{header} ({unit})" if (unit := split_brackets(original)[1]) else header


def _fixed(headers: list[str]) -> dict[int, str]:
    """Columns that are not known are left to the reader of tables, and so are the lanes, unless they are counted in."""
    meanings = [_meaning(header) for header in headers]
    wanted: tuple[str, ...] = ("from", "to", "capacity", "time")
    fields = {field: meanings.index(field) for field in wanted if field in meanings}
    for field, column in (("capacity", 2), ("time", 4)):  # under a name that nobody knows, in its standard place
        unknown = column < len(headers) and not (meanings[column] or meaning(headers[column], "arcs")[0])
        if unknown and field not in fields:
            fields[field] = column
    if "from" not in fields or "to" not in fields:
        first = fields.get("from", 0)
        fields |= {"from": first, "to": first + 1}
    total = "capacity" in fields and "total" in words(headers[fields["capacity"]])
    unused = {"traffic", *["length"] * ("time" in fields), *["lanes"] * total}
    fixed = {column: "unused" for column, name in enumerate(meanings) if name in unused}
    return fixed | {column: field for field, column in fields.items() if column < len(headers)}


def _number(cell: Cell) -> float:
    return float(cell) if isinstance(cell, str) and _NUMBER.fullmatch(cell) else math.nan


def _give_units(table: Table, contents: Contents) -> None:
    """Vehicles an hour and minutes are the custom. Where the numbers speak against that, it is a doubt."""
    at = {field: column for column, field in table.fixed.items()}
    length = next((i for i, header in enumerate(table.headers) if _meaning(header) == "length"), None)
    lengths = [math.nan] * len(table) if length is None else list(map(_number, table.columns[length]))
    assumed = []
    if (column := at.get("capacity")) is not None:
        name, unit = split_brackets(table.headers[column])
        if len(table) > 1 and all(_number(cell) == 1 for cell in table.columns[column]):
            fact = f'{table.place}: every capacity is 1. Some TNTP networks fold the real ones into their column "b".'
            contents.doubts.append(Doubt(f"ones/{table.place}", fact, "Does each link really carry 1?"))
        elif words(unit) in ([], ["per", "lane"], ["lane"]):
            table.headers[column] = f"{name}{' per lane' * bool(unit)} (veh/h)"
            assumed.append("capacities as vehicles an hour")
    if (column := at.get("time")) is not None:
        _fill_times(table, at, lengths, contents)
        if not split_brackets(table.headers[column])[1]:
            _check_speed(table, column, lengths, contents)
            table.headers[column] += " (min)"
            assumed.append("free-flow times as minutes")
    if assumed:
        contents.notices.append(f"{table.place} does not give every unit. It was read with {' and '.join(assumed)}.")


def _fill_times(table: Table, at: dict[str, int], lengths: list[float], contents: Contents) -> None:
    """A program that divides by 0 leaves a blank, "nan" or "inf" for the time."""
    times = table.columns[at["time"]]
    capacities = table.columns[at["capacity"]] if "capacity" in at else [""] * len(table)
    unknown, endless = [], []
    for row, cell in enumerate(times):
        if (word := str(cell).lower().lstrip("+")) in ("", "nan", "inf", "infinity"):
            times[row] = "0"
            if _number(capacities[row]) == 0 or lengths[row] == 0:
                continue
            if word.startswith("inf"):
                capacities[row] = "0"
                endless.append(row)
            else:
                unknown.append(row)
    for key, rows, fact, question in (
        ("untimed", unknown, "there is no free-flow time, so time and cost are 0.", "Is that near enough?"),
        ("endless", endless, "the free-flow time is infinite, so nothing may cross.", "Is the road closed?"),
    ):
        if rows:
            contents.doubts.append(Doubt(f"{key}/{table.place}", f"{table.rows_named(rows)}: {fact}", question))


def _check_speed(table: Table, column: int, lengths: list[float], contents: Contents) -> None:
    """Lengths that only repeat the times say nothing of their unit."""
    pairs = zip(lengths, map(_number, table.columns[column]), strict=True)
    speeds = [length / time for length, time in pairs if length > 0 and time > 0]
    if set(speeds) <= {1} or not any(low <= statistics.median(speeds) <= high for low, high in _SPEEDS):
        fact = (
            f"{table.place}: the free-flow times were read as minutes, which the lengths do not bear out. "
            f'That matters only for a timetable. Another unit goes in the header, as in "{table.headers[column]} (h)".'
        )
        contents.doubts.append(Doubt(f"minutes/{table.place}", fact, "Are they minutes?"))
