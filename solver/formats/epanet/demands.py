"""A junction's categories of demand, each with its pattern, as one demand with one pattern."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.formats.epanet.sections import Line, Sections, Settings

Rate = tuple[float, str]  # in m³ an hour, and the name of its pattern
_LONGEST = 100_000  # factors, after which patterns of unlike lengths are taken to repeat together
_FINEST = 60  # parts of a step, to which the patterns' start is rounded


def rounded(value: float) -> float:
    return float(f"{value:.6g}")


class Demands:
    """`patterns` are those that `rates` has used, as the network file holds them."""

    def __init__(self, sections: Sections, settings: Settings, junctions: Mapping[str, Line]) -> None:
        self.patterns: dict[str, dict[str, Any]] = {}
        self.rescaled: list[str] = []
        self.factors: dict[str, list[float]] = {line.values[0]: [] for line in sections.lines["PATTERNS"]}
        self._settings, self._junctions = settings, junctions
        self._mixes: dict[tuple[tuple[str, float], ...], tuple[Rate, Rate]] = {}
        self._listed: dict[str, list[Rate]] = defaultdict(list)
        self._own: dict[str, list[Rate]] = {}
        self._multiplier = settings.multiplier
        alike = (name for name in self.factors if name.casefold() == settings.pattern.casefold())
        self._usual = settings.pattern if settings.pattern in self.factors else next(alike, "")
        sections.each("PATTERNS", self._read_factors)
        sections.each("JUNCTIONS", self._read_own)
        sections.each("DEMANDS", self._read_listed)

    def _read_factors(self, line: Line) -> None:
        self.factors[line.values[0]] += [line.amount(at, "factor", True) for at in range(1, len(line.values))]

    def _rate(self, line: Line, at: int) -> Rate:
        pattern = line.name(at + 1, "pattern", self.factors, "[PATTERNS]") if line.word(at + 1) else self._usual
        return line.amount(at, "demand", True), pattern

    def _read_own(self, line: Line) -> None:
        if line.word(1):
            line.amount(1, "elevation", True)
        self._own[line.values[0]] = [self._rate(line, 2)] if line.word(2) else []

    def _read_listed(self, line: Line) -> None:
        if line.word(0) == "MULTIPLY" and line.values[0] not in self._junctions:
            self._multiplier = line.amount(1, "demand multiplier")
        else:
            self._listed[line.name(0, "junction", self._junctions, "[JUNCTIONS]")].append(self._rate(line, 1))

    def rates(self, junction: str) -> tuple[Rate, Rate]:
        """What it takes, and what it gives. Either may be 0, or both may come in turn."""
        bases: dict[str, float] = defaultdict(float)
        for base, pattern in self._listed.get(junction) or self._own[junction]:
            bases[pattern if self.factors.get(pattern) else ""] += base * self._multiplier * self._settings.flow
        size = sum(map(abs, bases.values()))
        mix = tuple((pattern, round(base / size, 9)) for pattern, base in sorted(bases.items()) if base)
        if mix not in self._mixes:
            series = self._series(mix)
            names = [pattern or "steady" for pattern, _ in mix]
            name = names[0] if len(mix) == 1 else f"{' + '.join(names)} at {junction}"
            self._mixes[mix] = self._kept(name, series.clip(0)), self._kept(name, (-series).clip(0))
        (taken, pattern), (given, other) = self._mixes[mix]
        return (rounded(taken * size), pattern), (rounded(given * size), other)

    def _series(self, mix: Sequence[tuple[str, float]]) -> Floats:
        parts = [share * np.array(self.factors[pattern] if pattern else [1.0]) for pattern, share in mix]
        length = min(math.lcm(*map(len, parts)), max([_LONGEST, *map(len, parts)]))
        return sum((np.resize(part, length) for part in parts), np.zeros(length))

    def _kept(self, name: str, series: Floats) -> Rate:
        """Some files put the flows in the pattern and 1 as the demand, which alone would then say nothing."""
        if not np.ptp(series):
            return float(series[0]), ""
        scale = 1.0 if 0.25 <= series.mean() <= 4 else float(series.mean())
        step, start = self._settings.step, self._settings.start
        parts = min(step // math.gcd(step, start), _FINEST, step)
        factors = np.roll(np.repeat(series / scale, parts), -(round(start * parts / step) % (len(series) * parts)))
        pattern = {"minutes": step / parts / 60, "factors": list(map(rounded, factors.tolist()))}
        while self.patterns.setdefault(name, pattern) != pattern:
            name += " (negative)"
        self.rescaled += [name] * (scale != 1)
        return scale, name
