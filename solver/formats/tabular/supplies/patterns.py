"""A table of patterns: a column for each with the hours down its side, or a row for each."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from solver.formats.limits import refusal
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import minutes_in, span
from solver.formats.tabular.cells.values import duration, range_of
from solver.formats.tabular.detect.headers import is_total, names_ends
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.matrix.forms import Row
from solver.formats.tabular.tables import Cell, Contents, nonblank, text_of
from solver.network.distributions import parse_number
from solver.network.fields import SETTINGS
from solver.readable import number, quoted

_PATTERNS = {"pattern", "patterns", "profile", "profiles", "diurnal"}
_FACTORS = {"factor", "factors", "multiplier", "multipliers"}
_DAY = 1440
_MOST_FACTORS = 100_000
Entry = tuple[int, Cell, Cell]  # its row, its time and its factor


def factors_of(text: str) -> list[float]:
    """ValueError says what is wrong.

    >>> factors_of("0.4, 1.4 120%"), factors_of("0,4; 1,4"), factors_of("0,4 1,4"), factors_of("0.4,1.4,1")
    ([0.4, 1.4, 1.2], [0.4, 1.4], [0.4, 1.4], [0.4, 1.4, 1.0])
    """
    parts = re.split(r",?\s+|[;|]\s*", text.replace(" %", "%").strip(" ,;[]\n"))
    if len(parts) == 1 and ("." in text or text.count(",") > 1):
        parts = parts[0].split(",")
    return [
        parse_number(part.replace(",", ".").removesuffix("%")) / 100 ** part.endswith("%") for part in parts if part
    ]


def _is_time(header: str) -> bool:
    return bool(minutes_in(header) or {"time", "clock", "step", "interval", "timestep"}.intersection(words(header)))


def _unit(header: str) -> float:
    return minutes_in(re.sub(r"(?i)of (?:the )?(?:day|week)", "", header)) or 60


def recognises(header: Sequence[Cell], titles: Sequence[str]) -> bool:
    """`titles` are the sheet's name, and what stands above the header."""
    first, *others = map(text_of, nonblank(header))
    if not others or len(first) > 40 or len(others[0]) > 40:
        return False
    if _PATTERNS.intersection(words(first)):
        timed = all(is_value(cell) or duration(cell) is not None or range_of(cell) for cell in others)
        return timed or bool(_FACTORS.intersection(words(" ".join(others))))
    if not _is_time(first) or any(map(str.isdigit, first)) or names_ends(header):
        return False
    return bool((_PATTERNS | _FACTORS).intersection(words(" ".join([*others[:5], *titles]))))


def read(rows: Sequence[Row], place: str, contents: Contents) -> None:
    """The first row is the header."""
    (top, header), *body = rows
    left = header.index(nonblank(header)[0])
    width = max(len(cells) for _, cells in rows)
    (_, header), *body = ((at, [*cells, *[""] * (width - len(cells))][left:]) for at, cells in rows)
    names = list(map(text_of, header))
    timed_rows = not _PATTERNS.intersection(words(names[0]))
    body = [(at, cells) for at, cells in body if nonblank(cells[1:]) and not (timed_rows and is_total(cells[0]))]
    factors = next((i for i, name in enumerate(names) if _FACTORS.intersection(words(name))), None)
    timed = next((i for i, name in enumerate(names) if _is_time(name) and i != factors), None)
    found: dict[str, dict[str, Any]] = {}
    entries: dict[str, list[Entry]] = defaultdict(list)
    if timed_rows:
        for i, name in enumerate(names[1:], 1):
            if any(is_value(cells[i]) or "%" in text_of(cells[i]) for _, cells in body):
                entries[name or f"Pattern {i}"] = [(at, cells[0], cells[i]) for at, cells in body]
    elif factors is None:
        for at, cells in body:
            entries[text_of(cells[0])] += [(at, *pair) for pair in zip(header, cells, strict=True) if pair[0] != ""][1:]
    elif timed is None:
        raise refusal(f"{place}, row {top}", 'the patterns have no times. Add a column "Hour", or "Minutes" for each.')
    elif len({cells[0] for _, cells in body}) < len(body) and words(names[factors])[-1][-1] != "s":
        for at, cells in body:
            entries[text_of(cells[0])].append((at, cells[timed], cells[factors]))
    else:
        for at, cells in body:
            if text_of(cells[0]) in found:
                raise refusal(
                    f"{place}, row {at}", f"the pattern {quoted(text_of(cells[0]))} is there twice. Keep one."
                )
            listed = [
                cell for i, cell in enumerate(cells) if i == factors or (i > max(factors, timed) and not names[i])
            ]
            listed += [cell for cell, name in zip(cells, names, strict=True) if re.fullmatch(r"(?i)factor ?\d+", name)][
                1:
            ]
            found[text_of(cells[0])] = _listed(cells[timed], _unit(names[timed]), listed, f"{place}, row {at}")
    unit = _unit(names[timed or 0])
    found |= {name: _in_steps(own, unit, place) for name, own in entries.items()}
    _add(found, place, names[:3] != ["pattern", "minutes", "factors"], contents)


def _listed(step: Cell, unit: float, cells: list[Cell], place: str) -> dict[str, Any]:
    try:
        minutes = duration(step) or parse_number(text_of(step).replace(",", ".")) * unit
        return {"minutes": minutes, "factors": [factor for cell in cells for factor in factors_of(text_of(cell))]}
    except ValueError as error:
        raise refusal(place, str(error)) from None


def _in_steps(entries: list[Entry], unit: float, place: str) -> dict[str, Any]:
    """Each factor holds from its time until the next. Hours within a day repeat daily."""
    starts, factors = [], []
    for at, time, factor in entries:
        try:
            ends = range_of(time, unit)
            first = (
                time if isinstance(time, float) else re.split(r"(?<=\d) ?[-–]", text_of(time))[0]
            )  # 22-6 is no range
            own = ends[0] if ends else duration(first)
            starts.append(round(60 * (parse_number(text_of(first).replace(",", ".")) * unit if own is None else own)))
            if len(own_factors := factors_of(text_of(factor))) != 1:
                raise ValueError("each pattern needs one factor here. Write 1 for the usual rate.")
        except ValueError as error:
            raise refusal(f"{place}, row {at}", str(error)) from None
        if starts[1:] and starts[-1] <= starts[-2]:
            raise refusal(f"{place}, row {at}", f"{quoted(text_of(time))} is out of order. Go from early to late.")
        factors += own_factors
    gaps = [later - start for start, later in pairwise(starts)] or [round(60 * unit)]
    if len(set(gaps)) == 1 and starts[0] == gaps[0] and (gaps[0] >= 60 * _DAY or starts[-1] % (60 * _DAY) == 0):
        starts = [start - gaps[0] for start in starts]  # counted from 1, as in hours 1 to 24
    if starts[0] == 0 and starts[-1] == 60 * _DAY and gaps[-1] < 60 * _DAY and factors[0] == factors[-1]:
        del starts[-1], factors[-1]  # midnight again
    cycle = starts[-1] + gaps[-1]
    if starts[-1] < 60 * _DAY and unit < _DAY and (60 * _DAY % cycle or len(set(gaps)) > 1 or starts[0]):
        cycle = 60 * _DAY
    step = math.gcd(cycle, *starts)
    if starts[0] < 0 or not 0 < cycle <= step * _MOST_FACTORS:
        raise refusal(place, "the times of the patterns must be 0 or more, in steps that are not this uneven.")
    held = zip([factors[-1], *factors], pairwise([0, *starts, cycle]), strict=True)
    return {"minutes": step / 60, "factors": [each for each, (a, b) in held for _ in range((b - a) // step)]}


def _add(found: dict[str, dict[str, Any]], place: str, typed: bool, contents: Contents) -> None:
    try:
        patterns = SETTINGS["patterns"].parse(found)
    except ValueError as error:
        raise refusal(place, str(error)) from None
    contents.patterns |= found
    for name, minutes, factors in patterns if typed else ():
        mean, lasts = sum(factors) / len(factors), span(minutes * len(factors))
        contents.notices.append(f"{place}: the pattern {quoted(name)} has steps of {span(minutes)}, and lasts {lasts}.")
        if not 0.25 <= mean <= 4:
            fact = f"{place}: the pattern {quoted(name)} averages {number(mean)}, and multiplies the rate by that much."
            question = "Is that right? If it holds shares or amounts, divide them by their average."
            contents.doubts.append(Doubt(f"pattern/{name}", fact, question))
