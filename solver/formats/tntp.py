"""TNTP road networks. Their node files are ordinary tables."""

import re

from solver.errors import NetworkError, Problem
from solver.formats.dimacs import check_declared
from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.tabular.tables import Cell, Contents, Table

_METADATA = re.compile(r"^[ \t]*<([A-Z ]+)>[ \t]*([0-9]{0,18})", re.MULTILINE)
_START = re.compile(r"(?>[~<#].*\n|[^,;\n]*\n)*?[ \t]*<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>")
_HEADERS = (
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
)


def recognises(text: str) -> bool:
    """Whether a line of metadata comes first, but for comments and titles."""
    return bool(_START.match(text[:5000]))


def read(text: str, file: str, contents: Contents) -> None:
    metadata = {name: int(number) for name, number in _METADATA.findall(text[:5000]) if number}
    if "NUMBER OF LINKS" not in metadata and re.search(r"^\s*Origin\b", text[:5000], re.MULTILINE):
        raise refusal(file, "This is a TNTP table of trips. Open the network (…_net.tntp) and its node file instead.")
    check_arc_count(metadata.get("NUMBER OF LINKS", 0), file)
    check_shape(text.count("\n"), 1, file)
    lines = ((number, line.replace(";", " ").split()) for number, line in enumerate(text.split("\n"), 1))
    rows = {number: values for number, values in lines if values and values[0][0] not in "<~"}
    width = len(next(iter(rows.values()), _HEADERS))
    form = "every link needs the same number of values, beginning with from, to, capacity, length and free-flow time."
    if uneven := [number for number, values in rows.items() if len(values) != width or width < 5]:
        raise NetworkError([Problem(f"{file}, line {number}", form) for number in uneven[:100]])
    check_declared(metadata.get("NUMBER OF LINKS", len(rows)), len(rows), file, contents)
    headers = list(_HEADERS[:width])
    columns: list[list[Cell]] = [[values[i] for values in rows.values()] for i in range(len(headers))]
    contents.tables.append(Table(file, headers, columns, list(rows), "line", "arcs", {0: "from", 1: "to"}))
    names = {name for values in rows.values() for name in values[:2]}
    first_through = metadata.get("FIRST THRU NODE", 1)
    contents.zones |= {name for name in names if re.fullmatch("[0-9]{1,18}", name) and 0 < int(name) < first_through}
