"""The bends of an arc and the outline of an area: how they are written, and when they are valid."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from solver.network.distributions import parse_number, plain_number
from solver.readable import quoted

Line = tuple[tuple[float, float], ...]


class Area(NamedTuple):
    """An area to clear. A point is inside if an odd number of the outline's rings enclose it.

    Its people, and the minute at which they are ready, are those of the sources whose `area` is its name.
    """

    name: str
    outline: tuple[Line, ...]

    def written(self) -> dict[str, Any]:
        return {"name": self.name, "outline": [written_line(ring) for ring in self.outline]}


def written_line(line: Line) -> list[list[float]]:
    return [[plain_number(x), plain_number(y)] for x, y in line]


def parse_line(value: object) -> Line:
    """From a list of [x, y], or from a table's text.

    >>> parse_line([[0, 1], [2.5, 3]]) == parse_line("0 1, 2.5 3")
    True
    """
    points = [point.split() for point in value.split(",")] if isinstance(value, str) else value
    if not isinstance(points, list | tuple) or not all(isinstance(p, list | tuple) and len(p) == 2 for p in points):
        raise ValueError(f"{quoted(value)} is not a list of points. Write it like [[0, 1], [2.5, 3]].")
    return tuple((parse_number(x), parse_number(y)) for x, y in points)


def parse_outline(area: Mapping[str, Any]) -> tuple[Line, ...]:
    rings = area.get("outline")
    if isinstance(rings, list | tuple) and rings:
        outline = tuple(map(parse_line, rings))
        if all(len(set(ring)) >= 3 for ring in outline):
            return outline
    raise ValueError('an area needs an "outline": a list of rings, each of three [x, y] points or more.')
