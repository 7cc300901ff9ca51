"""DIMACS maximum-flow and minimum-cost-flow problems."""

import re

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.tables import Cell, Contents, table_of
from solver.readable import counted, quoted

_PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+([a-z]+)[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*$", re.MULTILINE)
_ARC_FIELDS = {"max": ("from", "to", "capacity"), "min": ("from", "to", "minimum", "capacity", "cost")}
_NO_LIMIT = re.compile(r"[-−]1(?:\.0*)?")
_ROLES = {"s": "source", "t": "sink"}


def recognises(text: str) -> bool:
    """Whether the first line that is no comment states the problem."""
    first = re.search(r"^[ \t]*[^c\s].*", text[:1_000_000], re.MULTILINE)
    return bool(first and _PROBLEM_LINE.match(first[0]))


def read(text: str, file: str, contents: Contents) -> None:
    kind, node_count, arc_count = next(_PROBLEM_LINE.finditer(text)).groups()
    if kind not in _ARC_FIELDS:
        raise refusal(file, f'This is a DIMACS {quoted(kind)} problem. Only "max" and "min" have capacities.')
    check_arc_count(max(int(arc_count), text.count("\na ")), file)
    fields, node_field = _ARC_FIELDS[kind], "role" if kind == "max" else "supply"
    arcs: dict[int, dict[str, Cell]] = {}
    nodes: dict[int, dict[str, Cell]] = {}
    problems: list[Problem] = []
    for number, line in enumerate(text.split("\n"), 1):
        letter, *values = line.split() or ["c"]
        if letter.startswith("c") or (letter == "p" and not arcs and not nodes):
            continue
        ids = values[: 2 if letter == "a" else 1]
        ids = [name.lstrip("0") for name in ids if re.fullmatch("[0-9]{1,18}", name) and int(name) <= int(node_count)]
        if letter == "a" and len(values) == len(fields) and len(ids) == 2 and all(ids):
            arcs[number] = dict(zip(fields, [*ids, *values[2:]], strict=True))
        elif letter == "n" and len(values) == 2 and any(ids) and (kind == "min" or values[1] in _ROLES):
            nodes[number] = {"id": ids[0], node_field: _ROLES[values[1]] if kind == "max" else values[1]}
        elif len(problems) <= MOST_PROBLEMS:
            node_form = "n ID s, n ID t" if kind == "max" else "n ID SUPPLY"
            fault = f"Write {node_form} or a {' '.join(fields).upper()}, with nodes from 1 to {node_count}."
            problems.append(Problem(f"{file}, line {number}", f"{quoted(line.strip())} is not understood. {fault}"))
    if problems:
        raise NetworkError(problems)
    check_declared(int(arc_count), len(arcs), file, contents)
    if open_arcs := [arc for arc in arcs.values() if _NO_LIMIT.fullmatch(str(arc["capacity"]))]:
        for arc in open_arcs:
            arc["capacity"] = "unlimited"
        contents.notices.append(f"{file}: a capacity of -1 was read as no limit, on {counted(len(open_arcs), 'arc')}.")
    for table, records, keys in (("arcs", arcs, fields), ("nodes", nodes, ("id", node_field))):
        rows, named = list(records.values()), {key: key for key in keys}
        contents.tables.append(table_of(rows, file, table, named, noun="line", numbers=list(records)))
    if kind == "min":
        contents.notices.append(f"{file}: supplies and demands are upper limits here, not amounts that must be met.")


def check_declared(declared: int, found: int, file: str, contents: Contents) -> None:
    difference = f"The file says that it has {declared:,} arcs, but holds {found:,}."
    if found < declared:
        raise refusal(file, f"{difference} If it was cut short, fetch it again; if not, correct the count.")
    if found > declared:
        contents.notices.append(f"{file}: {difference} All were read.")
