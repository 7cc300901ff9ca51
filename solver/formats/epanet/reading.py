"""From the sections to a network in m³ an hour, with what was left out of it."""

import math
from itertools import pairwise
from pathlib import PurePath
from typing import Any

import numpy as np

from solver.formats.epanet.demands import Demands, rounded
from solver.formats.epanet.links import PUMP_RANGE, Curves, Links
from solver.formats.epanet.sections import Line, Sections, Settings
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.cells.units import span
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.tables import Contents
from solver.network import Network, build_network
from solver.network.distributions import Distribution, parse_bound
from solver.network.globe import metres
from solver.network.kinds import LONGEST_HORIZON
from solver.readable import counted, quoted, quoted_list

PIPE_SPEED = "Z(2, 3, 4)"  # m/s
_USUAL_HORIZON = 72 * 60
Records = dict[str, dict[str, Any]]


def pipe_speed(given: float | str | None) -> Distribution:
    try:
        speed = parse_bound(PIPE_SPEED if given is None else given)
    except ValueError as error:
        raise refusal("The speed in pipes", str(error)) from None
    if speed.kind == "unlimited" or not any(speed.parameters):
        raise refusal("The speed in pipes", f"give metres a second above 0, such as 2.5 or {PIPE_SPEED}.")
    return speed


def read(text: str, file: str, speed: Distribution, contents: Contents) -> Network:
    """The notices and doubts go to `contents`."""
    sections = Sections(text, file)
    settings, curves = Settings(sections), _curves(sections)
    node_lines = _defined(sections, "node", "JUNCTIONS", "RESERVOIRS", "TANKS")
    link_lines = _defined(sections, "link", "PIPES", "PUMPS", "VALVES")
    if not link_lines:
        raise refusal(file, "This EPANET file has no [PIPES], [PUMPS] or [VALVES]. If it was cut short, save it again.")
    check_arc_count(len(link_lines), file)
    junctions = {line.values[0]: line for line in sections.lines["JUNCTIONS"]}
    demands = Demands(sections, settings, junctions)
    links = Links(sections, settings, link_lines, node_lines, curves, demands.factors, speed)
    nodes: Records = {name: {"id": name} for name in node_lines}
    for line in sections.lines["RESERVOIRS"]:
        nodes[line.values[0]]["role"] = "source"
    sections.each("RESERVOIRS", lambda line: line.amount(1, "head", True))
    sections.each("TANKS", lambda line: nodes[line.values[0]].update(_tank(line, curves, settings.length)))
    notices = _place(sections, nodes, links)
    sections.check()
    arcs = list(links.arcs.values())
    for name in junctions:
        arcs += _give_rates(name, demands, nodes)
    horizon = min(settings.duration / 60, LONGEST_HORIZON) if settings.duration >= 86_400 else _USUAL_HORIZON
    texts = {
        "name": "".join(filter(str.isprintable, PurePath(file).stem)),
        "description": "".join(letter for letter in sections.title if letter.isprintable() or letter == "\n"),
        "unit": "m³",
        "purpose": "water",
        "period": 60,
        "horizon": horizon,
        "patterns": demands.patterns,
        "pipe_speed": speed.written(),
    }

    def locate(table: str, index: int, _: str) -> str:
        line = link_lines.get(arcs[index].get("id", "")) if table == "arcs" else node_lines.get(list(nodes)[index])
        return sections.place(line) if line else file

    network = build_network(list(nodes.values()), arcs, texts, locate=locate, origin=file)
    contents.notices += [
        f"{file}: {notice}" for notice in _notices(sections, settings, demands, links, speed) + notices
    ]
    contents.doubts += _doubts(sections, settings, links, nodes)
    return network


def _defined(sections: Sections, noun: str, *names: str) -> dict[str, Line]:
    found: dict[str, Line] = {}
    for line in (line for name in names for line in sections.lines[name]):
        if (first := found.setdefault(line.values[0], line)) is not line:
            with sections.reading(line):
                taken = f"{quoted(line.values[0])} is already the ID of the {noun} in line {first.number}"
                raise ValueError(f"{taken}. Give each {noun} its own.")
    return found


def _curves(sections: Sections) -> Curves:
    curves: dict[str, list[tuple[float, float]]] = {line.values[0]: [] for line in sections.lines["CURVES"]}

    def add(line: Line) -> None:
        curves[line.values[0]].append((line.amount(1, "x value", True), line.amount(2, "y value", True)))

    sections.each("CURVES", add)
    return curves


def _tank(line: Line, curves: Curves, length: float) -> dict[str, Any]:
    """What lies below its lowest level cannot be drawn."""
    levels = [line.amount(at, f"{word} level") for at, word in enumerate(("initial", "minimum", "maximum"), 2)]
    initial, lowest, highest = levels
    area = math.pi * line.amount(5, "diameter") ** 2 / 4
    if not lowest <= initial <= highest:
        raise ValueError(
            f"the initial level {initial:g} is not between {lowest:g} and {highest:g}. Correct the levels."
        )
    if line.word(7) not in ("", "*"):
        points = curves[line.name(7, "curve", curves, "[CURVES]")]
        rises = all(a[0] < b[0] and a[1] <= b[1] for a, b in pairwise(points))
        if not (points and rises and points[0][0] <= lowest and highest <= points[-1][0]):
            needs = f"must rise, and cover the levels from {lowest:g} to {highest:g}"
            raise ValueError(f"the volume curve {quoted(line.values[7])} {needs}. Correct it under [CURVES].")
        volumes = np.interp(levels, *np.transpose(points))
    elif area:
        volumes = area * np.array(levels)
    else:
        raise ValueError("the tank's diameter is 0. Give it, or list the node under [RESERVOIRS] if it never runs dry.")
    stock, _, storage = (volumes - volumes[1]) * length**3
    return {"stock": rounded(stock), "storage": rounded(storage)}


def _give_rates(name: str, demands: Demands, nodes: Records) -> list[dict[str, Any]]:
    """A junction that takes at some hours and gives at others gets a source beside it. Returns the arc to that."""
    (demand, pattern), (supply, other) = demands.rates(name)
    source = {"role": "source", "supply": supply, "pattern": other}
    if not demand:
        nodes[name] |= source if supply else {}
        return []
    nodes[name] |= {"role": "sink", "demand": demand, "pattern": pattern}
    if not supply:
        return []
    inflow = f"{name} (inflow)"
    while inflow in nodes:
        inflow += "'"
    nodes[inflow] = {"id": inflow} | source
    return [{"from": inflow, "to": name, "capacity": "unlimited"}]


def _place(sections: Sections, nodes: Records, links: Links) -> list[str]:
    """Gives the nodes their positions and the arcs their bends. Returns the notices."""
    points: dict[str, list[tuple[float, float]]] = {}
    bends: dict[str, list[tuple[float, float]]] = {}
    for section, found in (("COORDINATES", points), ("VERTICES", bends)):
        for line in sections.lines[section]:
            with sections.reading(line):
                found.setdefault(line.values[0], []).append((line.amount(1, "x", True), line.amount(2, "y", True)))
    at = {name: found[-1] for name, found in points.items() if found and name in nodes}
    placed = {name: arc for name, arc in links.arcs.items() if arc["from"] in at and arc["to"] in at}
    lines = {name: [at[arc["from"]], *bends.get(name, ()), at[arc["to"]]] for name, arc in placed.items()}
    reach = np.abs(list(at.values())).max(axis=0) if at else np.zeros(2)
    scale, notices = 1.0, []
    if reach.max() > 1e-30 and (reach <= (180, 90)).all():
        if _are_degrees(lines, links.lengths):
            notices.append("the coordinates were read as longitude and latitude, which the pipes' lengths bear out.")
        else:  # or they would be drawn on the globe
            scale = 10 ** math.ceil(math.log10(181 / reach.max()))
            notices.append(f"the coordinates are not longitude and latitude, and were multiplied by {scale:,}.")
    for name, point in at.items():
        nodes[name]["x"], nodes[name]["y"] = (float(f"{value * scale:.14g}") for value in point)
    for name in placed.keys() & bends.keys():
        placed[name]["shape"] = [[float(f"{value * scale:.14g}") for value in point] for point in bends[name]]
    if at and (missing := [name for name in nodes if name not in at]):
        notices.append(f"there are no coordinates for {quoted_list(missing)}.")
    return notices


def _are_degrees(lines: dict[str, list[tuple[float, float]]], lengths: dict[str, float]) -> bool:
    pipes = [(np.array(lines[name]), length) for name, length in lengths.items() if length and name in lines][:500]
    ratios = [metres(line[:-1], line[1:]).sum() / length for line, length in pipes]
    return bool(ratios) and 1 / 3 < float(np.median(ratios)) < 3


def _notices(sections: Sections, settings: Settings, demands: Demands, links: Links, speed: Distribution) -> list[str]:
    notices = [
        f"pressures are not modelled. A pipe carries its area times {speed.written()} m/s (--pipe-speed BOUND), and a "
        f"pump the flow at the middle of its curve times {PUMP_RANGE.written()}.",
        f"flows in {settings.unit or 'GPM'} were converted to m³ an hour. Tanks count from their lowest level.",
    ]
    if settings.duration < 86_400:
        lasts = f"lasts only {span(settings.duration / 60)}" if settings.duration else "has no duration"
        notices.append(f"the simulation {lasts}, so the horizon is 72 hours.")
    if sections.lines["CONTROLS"] or sections.lines["RULES"]:
        notices.append("controls and rules are not followed. Each pump and valve runs whenever that helps.")
    if links.closed:
        notices.append(f"these links are closed, and no control opens them: {quoted_list(links.closed)}.")
    if links.opened:
        notices.append(
            f"these links start closed, but count as open as controls open them: {quoted_list(links.opened)}."
        )
    if demands.rescaled:
        rescaled = quoted_list(dict.fromkeys(demands.rescaled))
        notices.append(f"these patterns were scaled to average 1, and their demands to match: {rescaled}.")
    return notices + ["there is no [END], so check that the file is whole."] * (not sections.ended)


def _doubts(sections: Sections, settings: Settings, links: Links, nodes: Records) -> list[Doubt]:
    found = {}
    if not settings.unit:
        fact = "no flow unit is given, so flows were read as US gallons a minute and diameters as inches."
        found["unit"] = fact, "Is that right? If not, add a line such as UNITS LPS under [OPTIONS]."
    if sections.unknown:
        headings = quoted_list(line.values[0] for line in sections.unknown)
        fact = f"EPANET has no section {headings} (line {sections.unknown[0].number}), so that was not read."
        found["sections"] = fact, "Can it be left out? If not, correct its heading."
    if links.unlimited:
        fact = f"only a power is given for {counted(len(links.unlimited), 'pump')} ({quoted_list(links.unlimited)}), "
        fact += "so no limit was set there, and supplies may seem to last too long."
        found["power"] = fact, "Go on? You can give each its capacity on the Network screen."
    leaks = [line for line in sections.lines["EMITTERS"] + sections.lines["LEAKAGE"] if line.word(1).strip("0.")]
    if leaks:
        fact = f"what emitters and leaks lose depends on pressure, and was left out (from line {leaks[0].number})."
        found["leaks"] = f"{fact} Supplies may seem to last too long.", "Go on? If not, add the losses as demands."
    if not any(node.get("role") == "sink" for node in nodes.values()):
        found["demand"] = "no junction has a demand.", "Go on? You can add demands on the Network screen."
    file = sections.file
    return [Doubt(f"{file}/{key}", f"{file}: {fact}", question) for key, (fact, question) in found.items()]
