"""NetworkX's edge lists: two nodes and a dictionary on each line, such as `Dock Lane {'capacity': 9}`."""

import ast
import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.formats.graphs.attributes import Edge, add_graph, attributes_of, doubt_direction, name_of
from solver.formats.limits import check_arc_count
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.detect.headers import LEVELS, fields_in
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents
from solver.readable import quoted

_DICTIONARY = re.compile(r"""[^{]*+\{\s*+(?:\}|['"]++[^'"]*+['"]++\s*+:)""")
_FAULTS = (ValueError, SyntaxError, TypeError, RecursionError, MemoryError)
_WORDS = {"inf": math.inf, "Infinity": math.inf, "nan": None, "NaN": None, "null": None, "true": True, "false": False}
_LONGEST_LINE = 100_000
# The first of these that leaves two names. A space comes late, since a name may hold one.
_DELIMITERS = (r"\t", ";", r"\|", r"(?<=\))[ ,]+(?=\()", ",", r"  +", r"\s+")
_ADVICE = "Write two names and a dictionary, like A B {'capacity': 9}, with tabs between if a name has a space."


def recognises(text: str) -> bool:
    """Whether a dictionary comes before any number does. A table may have one too, but beside its capacities."""
    for _, line in islice(_lines(text[:_LONGEST_LINE]), 20):
        if _DICTIONARY.match(line):
            beside = line.partition("{")[0] + line.rpartition("}")[2] * ("}" in line)
            return line.startswith(("(", "[")) or not _holds_number(beside)
        if _holds_number(line) or fields_in(re.findall(r"\w+", line[:1000]), "arcs") & {"capacity", "cost", *LEVELS}:
            break
    return False


def _holds_number(text: str) -> bool:
    """After the two ends, which may be numbers themselves."""
    values = re.split(r"[,;|\t]", text) if re.search(r"[,;|\t]", text) else text.split()
    return any(is_value(value.strip(' "')) for value in values[2:])


def _lines(text: str) -> Iterator[tuple[int, str]]:
    stripped = enumerate(map(str.strip, text.replace("\xa0", " ").split("\n")), 1)
    return ((number, line) for number, line in stripped if line.strip(",;") and not line.startswith(("#", "%", "```")))


def read(text: str, file: str, options: Options, contents: Contents) -> None:
    edges: list[Edge] = []
    problems: list[Problem] = []
    titles: dict[int, str] = {}
    for number, line in _lines(text):
        if not edges and not problems and "{" not in line:
            titles[number] = line
            continue
        try:
            edges += _edges(line)
        except _FAULTS:
            problems.append(Problem(f"{file}, line {number}", f"{quoted(line)} is not understood. {_ADVICE}"))
            if len(problems) > MOST_PROBLEMS:
                break
        check_arc_count(len(edges), file)
    names = {name for edge in edges for name in (edge.tail, edge.head)}
    for number, line in titles.items():
        if len(ends := re.split(r"[\s,;|]+", line)) == 2 and not names.isdisjoint(ends):
            problems.append(Problem(f"{file}, line {number}", f"{quoted(line)} has no dictionary. {_ADVICE}"))
        contents.notices.append(f"{file}, line {number}: skipped as above the edges ({quoted(line)}).")
    if problems:
        raise NetworkError(problems)
    doubt_direction(edges, file, options, contents)
    add_graph({}, edges, {}, file, contents)


def _edges(line: str) -> list[Edge]:
    if len(line) > _LONGEST_LINE:
        raise ValueError
    if line.startswith(("(", "[")) and re.search(r"\}\)[\],]*$", line):  # as Python prints a graph's edges
        value = _value(ast.parse(line.strip("[],") + ",", mode="eval").body)
        return [Edge(name_of(tail), name_of(head), False, attributes_of(dict(more))) for tail, head, *_, more in value]
    ends, brace, rest = line.partition("{")
    if ends.endswith('"'):  # a CSV file doubles the quotation marks inside a cell
        rest = rest.replace('""', '"')
    attributes = _value(ast.parse(brace + rest.rstrip('",; \t'), mode="eval").body)
    for delimiter in _DELIMITERS:
        names = [name for part in re.split(delimiter, ends.strip(' \t,;|"')) if (name := part.strip(' "'))]
        if len(names) == 2:
            return [Edge(names[0], names[1], False, attributes_of(dict(attributes)))]
    raise ValueError


def _value(node: ast.expr) -> Any:
    """As `ast.literal_eval`, and also what Python and NumPy print for numbers. Nothing is run."""
    if isinstance(node, ast.Dict):
        return {str(key and _value(key)): _value(value) for key, value in zip(node.keys, node.values, strict=True)}
    if isinstance(node, ast.Tuple | ast.List):
        return tuple(map(_value, node.elts))
    if isinstance(node, ast.Name) and node.id in _WORDS:
        return _WORDS[node.id]
    if isinstance(node, ast.Call) and len(node.args) == 1 and ast.unparse(node.func).startswith(("np.", "numpy.")):
        return _value(node.args[0])
    if isinstance(node, ast.Attribute) and node.attr in ("True_", "False_"):
        return node.attr == "True_"
    return ast.literal_eval(node)
