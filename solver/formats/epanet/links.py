"""Pipes, pumps and valves as arcs."""

import math
import statistics
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from solver.formats.epanet.demands import rounded
from solver.formats.epanet.sections import Line, Sections, Settings
from solver.network.distributions import Distribution, parse_bound, parse_number, scaled
from solver.readable import listing, quoted

Curves = Mapping[str, list[tuple[float, float]]]
PUMP_RANGE = parse_bound("Z(0.9, 1.2, 1.5)")  # times the flow at the middle of its curve
_ONE_WAY = ("PRV", "PSV", "FCV")
_VALVES = (*_ONE_WAY, "PBV", "TCV", "GPV", "PCV")
_OBJECTS = ("LINK", "PIPE", "PUMP", "VALVE")


def _setting(line: Line, at: int) -> str | float:
    if (word := line.word(at)) in ("OPEN", "CLOSED", "ACTIVE"):
        return word
    text = line.text(at, "status")
    with suppress(ValueError):
        if parse_number(text) >= 0:
            return float(text)
    raise ValueError(f"{quoted(text)} is not a status. Write OPEN, CLOSED or a setting of 0 or more.")


class Links:
    """`arcs` are records by the link's ID. The lists hold the IDs of those that the user should hear of."""

    def __init__(
        self,
        sections: Sections,
        settings: Settings,
        lines: Mapping[str, Line],
        nodes: Collection[str],
        curves: Curves,
        patterns: Mapping[str, list[float]],
        speed: Distribution,
    ) -> None:
        self.arcs: dict[str, dict[str, Any]] = {}
        self.lengths: dict[str, float] = {}  # of the pipes, in metres
        self.closed: list[str] = []
        self.opened: list[str] = []  # closed at the start, until a control opens them
        self.unlimited: list[str] = []
        self._settings, self._lines, self._nodes, self._speed = settings, lines, nodes, speed
        self._curves, self._patterns = curves, patterns
        self._status: dict[str, str | float] = {}
        self._later: dict[str, list[str | float]] = defaultdict(list)  # what controls and rules may set
        sections.each("STATUS", self._read_status)
        sections.each("CONTROLS", self._read_control)
        self._read_rules(sections)
        for section, read in (("PIPES", self._pipe), ("PUMPS", self._pump), ("VALVES", self._valve)):
            sections.each(section, read)

    def link(self, line: Line, at: int) -> str:
        return line.name(at, "link", self._lines, "[PIPES], [PUMPS] or [VALVES]")

    def _read_status(self, line: Line) -> None:
        if len(line.values) == 3 and all(map(str.isdecimal, line.values[:2])):  # the first and last of a range
            first, last = map(int, line.values[:2])
            names = [name for name in self._lines if name.isdecimal() and first <= int(name) <= last]
            self._status |= dict.fromkeys(names, _setting(line, 2))
        else:
            self._status[self.link(line, 0)] = _setting(line, 1)

    def _read_control(self, line: Line) -> None:
        if line.word(-1) != "DISABLED":
            self._later[self.link(line, 1)].append(_setting(line, 2))

    def _read_rules(self, sections: Sections) -> None:
        """Only an action counts: a link that a rule merely looks at stays as it is."""
        rules: list[list[Line]] = [[]]
        acting = False
        for line in sections.lines["RULES"]:
            acting = line.word(0) in ("THEN", "ELSE") or (acting and line.word(0) == "AND")
            if line.word(0) == "RULE":
                rules.append([])
            elif line.word(0) == "DISABLED":
                rules[-1] = []
            elif acting and line.word(1) in _OBJECTS:
                rules[-1].append(line)
        for line in (line for actions in rules for line in actions):
            with sections.reading(line):
                self._later[self.link(line, 2)].append(_setting(line, max(len(line.values) - 1, 4)))

    def _add(self, line: Line, capacity: object, two_way: bool, shut: bool, opens: bool) -> None:
        name = line.values[0]
        tail, head = (line.name(at, "node", self._nodes, "[JUNCTIONS], [RESERVOIRS] or [TANKS]") for at in (1, 2))
        if shut:
            (self.opened if opens else self.closed).append(name)
        capacity = 0 if shut and not opens else capacity
        self.unlimited += [name] * (capacity == "unlimited")
        self.arcs[name] = {"from": tail, "to": head, "capacity": capacity, "two_way": two_way, "name": name, "id": name}

    def _by_bore(self, line: Line, at: int) -> object:
        if not (bore := line.amount(at, "diameter") * self._settings.bore):
            raise ValueError("the diameter is 0. Give the diameter, or close the link.")
        return scaled(self._speed, float(f"{3600 * math.pi * bore**2 / 4:.4g}") or 1e-9).written()

    def _pipe(self, line: Line) -> None:
        name = line.values[0]
        self.lengths[name] = line.amount(3, "length") * self._settings.length
        capacity = self._by_bore(line, 4)
        words = [line.word(at) for at in range(5, min(len(line.values), 8))]
        own = words.pop() if words and words[-1] in ("OPEN", "CLOSED", "CV") else "OPEN"
        if len(words) > 2 or (len(words) == 2 and words[1].isalpha()):
            raise ValueError(f"{quoted(line.values[4 + len(words)])} is not a status. Write OPEN, CLOSED or CV.")
        for at in range(len(words)):
            line.amount(5 + at, ("roughness", "minor loss")[at])
        opens = any(setting not in ("CLOSED", 0) for setting in self._later[name])
        self._add(line, capacity, own != "CV", self._status.get(name, own) in ("CLOSED", 0), opens)

    def _pump(self, line: Line) -> None:
        name, given = line.values[0], {line.word(at)[:4]: at + 1 for at in range(3, len(line.values), 2)}
        if given.keys() - {"HEAD", "POWE", "SPEE", "PATT"} or not given.keys() & {"HEAD", "POWE"}:
            raise ValueError(f"the pump {quoted(name)} has no curve or power. Write it like HEAD Curve1 or POWER 50.")
        status = self._status.get(name, line.amount(given["SPEE"], "speed") if "SPEE" in given else 1.0)
        later = [1.0 if each == "OPEN" else each for each in self._later[name]]
        if "PATT" in given:
            later += self._patterns[line.name(given["PATT"], "pattern", self._patterns, "[PATTERNS]")] or [1.0]
            status = status if any(later) else 0.0
        fastest = max((each for each in later if isinstance(each, float)), default=0.0)
        capacity: object = "unlimited"
        if "HEAD" in given:
            flows = [flow for flow, _ in self._curves[line.name(given["HEAD"], "curve", self._curves, "[CURVES]")]]
            turning = fastest if "PATT" in given or status in ("CLOSED", 0) else status  # the flow goes with the speed
            flow = statistics.median(flows or [0]) * self._settings.flow * (1 if isinstance(turning, str) else turning)
            capacity = scaled(PUMP_RANGE, float(f"{flow:.5g}")).written() if flow > 0 else 0
        else:
            line.amount(given["POWE"], "power")
        self._add(line, capacity, False, status in ("CLOSED", 0), fastest > 0)

    def _valve(self, line: Line) -> None:
        name, capacity, kind = line.values[0], self._by_bore(line, 3), line.text(4, "type").upper()
        if kind not in _VALVES:
            raise ValueError(f"{quoted(line.values[4])} is not a type of valve. Write one of {listing(_VALVES, 9)}.")
        status, stops = self._status.get(name, "ACTIVE"), ("CLOSED", 0) if kind in ("FCV", "PCV") else ("CLOSED",)
        if status == "ACTIVE" and kind in ("FCV", "PCV"):
            status = line.amount(5, "setting")
        later = [each for each in self._later[name] if each not in stops]
        limits = later if status in stops else [status]
        if kind == "FCV" and limits and all(isinstance(each, float) for each in limits):
            capacity = rounded(max(map(float, limits)) * self._settings.flow)
        held_open = status == "OPEN" and not self._later[name]  # EPANET then takes it for a pipe
        self._add(line, capacity, held_open or kind not in _ONE_WAY, status in stops, bool(later))
