"""The kinds of value that a field may hold: how each is checked, kept in a column, and written."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from solver.network.bounds import Bounds
from solver.network.distributions import Distribution, parse_bound, parse_number, plain_number
from solver.network.shapes import Area, parse_line, parse_outline, written_line
from solver.readable import quoted

ROLES = ("source", "sink", "junction")
PURPOSES = ("evacuation", "water", "supplies")
Departure = tuple[tuple[float, float], ...]  # minutes after a source is ready, and the share who have set off by then

LONGEST_HORIZON = 3653 * 1440
OSM_LICENCE = "https://www.openstreetmap.org/copyright"
OSM_CREDIT = f"© OpenStreetMap contributors, ODbL: {OSM_LICENCE}"

_POINT = re.compile(r"(\d+(?:\.\d\d?)?)(?:min|minutes)?[:=](\d+(?:\.\d+)?)(%?)")
_PATTERN = '{"minutes": 360, "factors": [0.4, 1.4, 1, 1.2]}'
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Pattern(NamedTuple):
    """Each of the `factors` holds for so many `minutes`, and the list repeats."""

    name: str
    minutes: float
    factors: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Kind:
    parse: Callable[[Any], Any]  # from a file's value; ValueError says what is wrong
    written: Callable[[Any], Any] = str  # back to that
    column: Callable[[Sequence[Any]], Any] = tuple
    nested: bool = False  # a setting of lists or objects, which a table holds as JSON text


def clean_text(value: object, lines: bool = False) -> str:
    """Names that look the same are the same: spaces are trimmed and collapsed, and accents composed."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value if isinstance(value, int) and value.bit_length() < 300 else plain_number(parse_number(value)))
    if not isinstance(value, str):
        raise ValueError(f"{quoted(value)} is not text. Write a name in quotes.")
    text = "\n".join(value.strip().splitlines()) if lines else " ".join(value.split())
    if _UNPRINTABLE.search(text):
        raise ValueError(f"{quoted(value)} holds a character that cannot be shown. Type it again.")
    return unicodedata.normalize("NFC", text)


def _credit(value: object) -> str:
    """OpenStreetMap's licence must be named and linked wherever its data goes, also from a file that does not."""
    text = clean_text(value)
    return text if "ODbL" in text else text.replace(OSM_CREDIT.partition(",")[0], OSM_CREDIT, 1)


def _node_name(value: object) -> str:
    if name := clean_text(value):
        return name
    raise ValueError("the name is blank. Give the node a name.")


def _one_of(words: Sequence[str], advice: str, value: object) -> str:
    if (word := str(value).strip().lower()) in words:
        return word
    raise ValueError(f"{quoted(value)} {advice}")


def _not_negative(value: object) -> float:
    if (result := parse_number(value)) < 0:
        raise ValueError(f"{quoted(plain_number(result))} is negative. It must be 0 or more.")
    return result


def _flag(value: object) -> bool:
    if isinstance(value, int | np.bool_) and value in (0, 1):
        return bool(value)
    raise ValueError(f"{quoted(value)} is not true or false. Write true or false, without quotes.")


def _period(value: object) -> float:
    if (minutes := parse_number(value)) > 0:
        return minutes
    raise ValueError(f"{quoted(value)} is not a period. Give the minutes that the capacities are for, such as 60.")


def _horizon(value: object) -> float:
    with suppress(ValueError):
        if 0 < (minutes := parse_number(value)) <= LONGEST_HORIZON:
            return minutes
    raise ValueError(
        f"{quoted(value)} is not a horizon. Give the minutes to plan for, above 0 and up to ten years, "
        "such as 4320 for three days."
    )


def _metres(value: object) -> float:
    with suppress(ValueError):
        if 0 <= (metres := parse_number(value)) <= 100_000:
            return metres
    raise ValueError(f"{quoted(value)} is not a safe distance. Give metres, from 0 to 100,000, such as 200.")


def _count(value: object) -> int:
    with suppress(ValueError):
        if (count := parse_number(value)) >= 0 and count == int(count):
            return int(count)
    raise ValueError(f"{quoted(value)} cannot be counted. Give a whole number, 0 or more, such as 10.")


def _typed_points(text: str) -> list[tuple[float, float]] | None:
    """Between semicolons, a comma is a decimal mark.

    >>> _typed_points("0: 0, 40: 50%, 100: 100%"), _typed_points("7,5 min = 0,2; 60 min = 1")
    ([(0.0, 0.0), (40.0, 0.5), (100.0, 1.0)], [(7.5, 0.2), (60.0, 1.0)])
    """
    parts = re.split("[,\n]+", (text.replace(",", ".").replace(";", ",") if ";" in text else text).strip(", \n"))
    found = [point for part in parts if (point := _POINT.fullmatch("".join(part.split())))]
    points = [(float(point[1]), float(point[2] + "e-2" * bool(point[3]))) for point in found]
    return points if len(points) == len(parts) else None


def _departure(value: object) -> Departure:
    example = '"0: 0, 40: 50%, 100: 100%" or [[0, 0], [40, 0.5], [100, 1]]'
    value = _typed_points(value) if isinstance(value, str) else value
    if not isinstance(value, list | tuple) or not all(isinstance(at, list | tuple) and len(at) == 2 for at in value):
        raise ValueError(
            f"this is not a list of minutes, each with the share who have set off. Write it like {example}."
        )
    points = tuple((_not_negative(minute), _not_negative(share)) for minute, share in value)
    for (minute, share), (later, more) in pairwise(points):
        if later <= minute:
            raise ValueError(f"minute {later:g} follows minute {minute:g}. Give each minute once, the earliest first.")
        if more < share:
            raise ValueError(f"the share falls from {share:g} to {more:g}. Count all who have set off by each minute.")
    if points and points[-1][1] != 1:
        raise ValueError(
            f"the last share is {points[-1][1]:g}, and must be 1, which is everyone. Write it like {example}."
        )
    return points


def _areas(value: object) -> tuple[Area, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(area, Mapping) for area in value):
        raise ValueError('this is not a list of areas. Write it like [{"name": "Centre", "outline": [ … ]}].')
    areas = tuple(Area(clean_text(area.get("name") or ""), parse_outline(area)) for area in value)
    if len({area.name for area in areas} - {""}) < len(areas):
        raise ValueError("an area has no name, or the name of another. Give each area its own name.")
    return areas


def _pattern(name: str, given: object) -> Pattern:
    try:
        if not isinstance(given, Mapping) or given.keys() != {"minutes", "factors"}:
            raise ValueError(f'it needs "minutes" and "factors", and nothing else. Write it like {_PATTERN}.')
        if not isinstance(factors := given["factors"], list | tuple) or not factors:
            raise ValueError(f"it has no list of factors. Write it like {_PATTERN}.")
        if (minutes := parse_number(given["minutes"])) < 1 / 60:
            raise ValueError("each factor must hold for a second or more. Give its minutes, such as 60.")
        return Pattern(name, minutes, tuple(map(_not_negative, factors)))
    except ValueError as error:
        raise ValueError(f"in the pattern {quoted(name)}, {error}") from None


def _patterns(value: object) -> tuple[Pattern, ...]:
    if not isinstance(value, Mapping):
        raise ValueError(f'these are not patterns by name. Write them like {{"homes": {_PATTERN}}}.')
    patterns = tuple(_pattern(clean_text(name), given) for name, given in value.items())
    if len({pattern.name for pattern in patterns} - {""}) < len(patterns):
        raise ValueError("a pattern has no name, or the name of another. Give each pattern its own name.")
    return patterns


def _written_patterns(patterns: Sequence[Pattern]) -> dict[str, Any]:
    return {
        name: {"minutes": plain_number(minutes), "factors": list(map(plain_number, factors))}
        for name, minutes, factors in patterns
    }


_floats = partial(np.array, dtype=float)

TEXT = Kind(clean_text)
PARAGRAPHS = Kind(partial(clean_text, lines=True))
CREDIT = Kind(_credit)
NODE_NAME = Kind(_node_name)
END = Kind(_node_name, column=partial(np.array, dtype=np.int64))  # its column holds positions in the node list
ROLE = Kind(partial(_one_of, ROLES, "is not a role. Write source, sink or junction."))
PURPOSE = Kind(partial(_one_of, PURPOSES, "is not a purpose. Write evacuation, water or supplies, or leave it out."))
FLAG = Kind(_flag, bool, partial(np.array, dtype=bool))
BOUND = Kind(parse_bound, Distribution.written, Bounds)
NUMBER = Kind(_not_negative, plain_number, _floats)
MINUTES = Kind(_not_negative, plain_number, _floats)
COORDINATE = Kind(parse_number, plain_number, _floats)
PERIOD = Kind(_period, plain_number)
METRES = Kind(_metres, plain_number)
HORIZON = Kind(_horizon, plain_number)
PATTERNS = Kind(_patterns, _written_patterns, nested=True)
SPEED = Kind(parse_bound, Distribution.written)
COUNT = Kind(_count, int)
DEPARTURE = Kind(_departure, lambda points: [list(map(plain_number, at)) for at in points], nested=True)
LINE = Kind(parse_line, written_line)
AREAS = Kind(_areas, lambda areas: [area.written() for area in areas], nested=True)
