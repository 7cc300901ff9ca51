"""An EPANET file as sections of lines, and the units and times that hold for all of them."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.formats.limits import MOST_ROWS, refusal
from solver.network.distributions import parse_number
from solver.readable import listing, quoted

_FOOT, _GALLON = 0.3048, 0.003785411784
_US_FLOWS = {"CFS": 3600 * _FOOT**3, "GPM": 60 * _GALLON, "MGD": 1e6 * _GALLON / 24, "IMGD": 4546.09 / 24}
_US_FLOWS["AFD"] = 43_560 * _FOOT**3 / 24
FLOWS = _US_FLOWS | {"LPS": 3.6, "LPM": 0.06, "MLD": 1000 / 24, "CMH": 1.0, "CMD": 1 / 24, "CMS": 3600.0}  # in m³/h

_SECTIONS = "TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS STATUS PATTERNS CURVES CONTROLS RULES TIMES"
_SECTIONS += " OPTIONS COORDINATES VERTICES EMITTERS LEAKAGE END TAGS ENERGY QUALITY SOURCES REACTIONS MIXING REPORT"
_SECTIONS += " LABELS BACKDROP ROUGHNESS"
_BY_START = {name[:4]: name for name in _SECTIONS.split()}  # as EPANET does, four letters tell a keyword
_HEADING = re.compile(r"(?im)^[ \t]*\[ *(?:JUNC|RESE|TANK|PIPE|CONDUITS|SUBCATCHMENTS|TITLE)\w* *\][ \t]*(?:;.*)?$")
_SEWER = re.compile(r"(?im)^[ \t]*\[(?:CONDUITS|SUBCATCHMENTS|OUTFALLS)\]")
_VALUE = re.compile(r'"([^"]*)"?|(\S+)')
_SECONDS = {"SEC": 1, "MIN": 60, "HOU": 3600, "HR": 3600, "DAY": 86_400}


class Line(NamedTuple):
    """Its methods raise ValueError with what is wrong, and the mend."""

    number: int
    values: list[str]

    def word(self, at: int) -> str:
        """A keyword, or "" if the line ends before it."""
        return self.values[at].upper() if -len(self.values) <= at < len(self.values) else ""

    def text(self, at: int, what: str) -> str:
        if at >= len(self.values):
            raise ValueError(f"{quoted(' '.join(self.values))} ends before its {what}. Add it.")
        return self.values[at]

    def amount(self, at: int, what: str, signed: bool = False) -> float:
        text = self.text(at, what)
        try:
            value = parse_number(text)
        except ValueError:
            raise ValueError(f"the {what} {quoted(text)} is not a number. Write it like 12 or 4.5.") from None
        if value < 0 and not signed:
            raise ValueError(f"the {what} {quoted(text)} is negative. It must be 0 or more.")
        return value

    def name(self, at: int, what: str, known: Collection[str], section: str) -> str:
        """An ID that another section has defined. Capitals matter only where they tell two apart."""
        if (name := self.text(at, what)) in known:
            return name
        if len(alike := [other for other in known if other.casefold() == name.casefold()]) == 1:
            return alike[0]
        close = difflib.get_close_matches(name[:40], known, 1, 0.8) if len(known) < 2000 else []
        mend = f"Did you mean {quoted(close[0])}? If not, add" if close else "Correct the ID, or add"
        raise ValueError(f"there is no {what} {quoted(name)}. {mend} it under {section}.")

    def seconds(self, at: int) -> int:
        """
        >>> [Line(1, text.split()).seconds(0) for text in ("1.5", "0:30", "0:00:20", "2 days", "45 Min", "1 PM")]
        [5400, 1800, 20, 172800, 2700, 46800]
        """
        text = " ".join([self.text(at, "time"), self.word(at + 1)]).upper().strip()
        found = re.fullmatch(r"((?:\d{1,9}\.?\d*|\.\d+)(?::\d{1,2}){0,2}) ?(?:(SEC|MIN|HOU|HR|DAY)\w*|([AP])M)?", text)
        if not found:
            raise ValueError(f"{quoted(text)} is not a time. Write it like 24, 1:30, 45 MINUTES or 3 DAYS.")
        count = sum(float(part) / 60**i for i, part in enumerate(found[1].split(":")))
        if found[3]:
            count = count % 12 + 12 * (found[3] == "P")
        return round(count * (3600 if ":" in text else _SECONDS[found[2] or "HOU"]))


def recognises(text: str) -> bool:
    return bool(_HEADING.search(text[:1_000_000]))


class Sections:
    """The lines by section. What is wrong with any is gathered, until `check` refuses the file."""

    def __init__(self, text: str, file: str) -> None:
        if _SEWER.search(text):
            raise refusal(file, "This is a SWMM model of drains, not an EPANET network. Export its links as a table.")
        if text.count("\n") > 3 * MOST_ROWS:
            raise refusal(file, "The file has too many lines. Save only the part of the network that you need.")
        self.file, self.title = file, ""
        self.lines: Mapping[str, list[Line]] = defaultdict(list)
        self.unknown: list[Line] = []  # the headings that EPANET does not have
        self.ended = False
        self._problems: list[Problem] = []
        section = ""
        for number, whole in enumerate(text.rstrip("\x1a").split("\n"), 1):
            line = whole.partition(";")[0].strip()
            if line.startswith("["):
                section = _BY_START.get(line.strip("[] \t")[:4].upper(), "")
                self.unknown += [] if section else [Line(number, [line])]
                if section == "END":
                    self.ended = True
                    break
            elif section == "TITLE":
                self.title += f"{line}\n"
            elif line and section:
                values = [" ".join((own or bare).split()) for own, bare in _VALUE.findall(line)] if '"' in line else []
                self.lines[section].append(Line(number, values or line.split()))

    def place(self, line: Line) -> str:
        return f"{self.file}, line {line.number}"

    @contextmanager
    def reading(self, line: Line) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            self._problems.append(Problem(self.place(line), str(error), index=line.number))
        if len(self._problems) > MOST_PROBLEMS:
            self.check()

    def each(self, section: str, take: Callable[[Line], object]) -> None:
        for line in self.lines[section]:
            with self.reading(line):
                take(line)

    def check(self) -> None:
        if self._problems:
            raise NetworkError(sorted(self._problems, key=lambda problem: problem.index or 0))


class Settings:
    """[OPTIONS] and [TIMES], with EPANET's defaults. Times are in seconds."""

    def __init__(self, sections: Sections) -> None:
        self.unit, self.pattern, self.multiplier = "", "1", 1.0
        self.duration, self.step, self.start = 0, 3600, 0
        sections.each("OPTIONS", self._option)
        sections.each("TIMES", self._time)
        self.flow = FLOWS[self.unit or "GPM"]
        self.length, self.bore = (_FOOT, 0.0254) if (self.unit or "GPM") in _US_FLOWS else (1.0, 0.001)  # in metres

    def _option(self, line: Line) -> None:
        if line.word(0).startswith("UNIT"):
            if (unit := line.word(1).replace("SI", "LPS")) not in FLOWS:
                units = listing(list(FLOWS), len(FLOWS))
                raise ValueError(f"{quoted(line.text(1, 'unit'))} is not a flow unit. Write one of {units}.")
            self.unit = unit
        elif line.word(0).startswith("PATT") and line.word(1):
            self.pattern = line.values[1]
        elif line.word(0).startswith("DEMA") and line.word(1).startswith("MULT"):
            self.multiplier = line.amount(2, "demand multiplier")

    def _time(self, line: Line) -> None:
        if line.word(0).startswith("DURA"):
            self.duration = line.seconds(1)
        elif line.word(0).startswith("PATT"):
            if line.word(1).startswith("TIME"):
                self.step = line.seconds(2) or 3600
            elif line.word(1).startswith("STAR"):
                self.start = line.seconds(2)
            else:
                raise ValueError("this is neither PATTERN TIMESTEP nor PATTERN START. Write one of them.")
