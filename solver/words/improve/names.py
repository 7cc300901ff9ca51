"""What the findings call arcs, limits and figures. A map is told by its streets and areas, not by its junctions."""

import math
import re
from collections.abc import Iterable, Sequence

from solver.improve.cuts import Bottleneck, Limit
from solver.improve.differences import Difference
from solver.network import Network
from solver.readable import counted, listing
from solver.words.language.amounts import period, quantity
from solver.words.language.directions import is_driveway
from solver.words.language.durations import lasting, moment
from solver.words.language.terms import terms_of

MOST_NAMED = 5
_HEADINGS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")
_JUNCTION = re.compile(r"(?:End of |End$|End (?=\()|Junction(?= \(|$))?(.*?)(?: ?\(\d+\))?")


def _is_map(network: Network) -> bool:
    return bool(network.areas) or any(network.arcs.shape)


def arc_names(network: Network, arcs: Iterable[int]) -> list[str]:
    """On a map, such as "Mill Road (going north, from High Street to Quay Lane)"."""
    return [_stretch(network, arc) for arc in arcs] if _is_map(network) else list(map(network.arc_label, arcs))


def _stretch(network: Network, arc: int) -> str:
    arcs, nodes, name = network.arcs, network.nodes, network.arcs.name[arc]
    tail, head = int(arcs.tail[arc]), int(arcs.head[arc])
    if is_driveway(network, arc):
        return f"{nodes.id[head]}'s entrance"
    start, end = (_crossing(nodes.id[node], name) for node in (tail, head))
    east = (nodes.x[head] - nodes.x[tail]) * math.cos(math.radians(nodes.y[tail]))
    angle = math.atan2(nodes.y[head] - nodes.y[tail], east)
    way = "" if arcs.two_way[arc] or math.isnan(angle) else f"going {_HEADINGS[round(angle * 4 / math.pi) % 8]}"
    ends = " ".join(f"{word} {place}" for word, place in (("from", start), ("to", end)) if place)
    where = ", ".join(filter(None, [way, f"at {start}" if start and start == end else ends]))
    return f"{name or f'Unnamed {terms_of(network).arc}'} ({where})" if where else network.arc_label(arc)


def _crossing(junction: str, street: str) -> str:
    """What a street meets there, if anything.

    >>> [_crossing(name, "Mill Road") for name in ("Mill Road & Quay Lane (2)", "End of Mill Road", "Junction (7)")]
    ['Quay Lane', '', '']
    """
    named = _JUNCTION.fullmatch(junction)
    others = (named[1] if named else junction).removeprefix(f"{street} at ").split(" & ")
    return next((other for other in others if other != street), "")


def some_arcs(network: Network, arcs: Sequence[int]) -> str:
    """For a sentence: their names, or "6 roads", or on a map "9 stretches of Mill Road and High Street"."""
    noun = terms_of(network).arc
    if len(arcs) == 1:
        return arc_names(network, arcs)[0]
    names = dict.fromkeys(network.arcs.name[arc] for arc in arcs)
    if not _is_map(network):
        few = len(names) == len(arcs) <= 4 and all(names)
        return listing(list(names)) if few else counted(len(arcs), noun)
    streets = list(filter(None, names))
    shown = streets if len(streets) <= 4 else streets[:3]
    if rest := len(streets) - len(shown):
        shown.append(f"{rest:,} or more other {noun}s" if "" in names else f"{rest:,} other {noun}s")
    elif "" in names:
        shown.append(f"unnamed {noun}s")
    return f"{len(arcs):,} stretches of {listing(shown)}"


def is_goal(network: Network, limit: Limit) -> bool:
    """People who have all left, or a demand that is met, close a cut but hold nothing back."""
    return bool(network.purpose) and limit.field == ("supply" if terms_of(network).headline == "left" else "demand")


def holding(network: Network, cut: Bottleneck) -> list[Limit]:
    return [limit for limit in cut.limits if not is_goal(network, limit)]


def field_name(network: Network, field: str) -> str:
    if field == "demand" and network.purpose == "evacuation":
        return "room"
    return terms_of(network).room if field == "storage" else field


def limit_names(network: Network, limits: Sequence[Limit]) -> list[str]:
    arcs = iter(arc_names(network, [limit.arc for limit in limits if limit.arc is not None]))
    link = "at" if network.purpose else "of"
    return [
        next(arcs) if limit.node is None else f"the {field_name(network, limit.field)} {link} {limit.node}"
        for limit in limits
    ]


def place_of(network: Network, node: str) -> str:
    """A source's area stands for it."""
    i = network.nodes.index[node]
    return (network.nodes.is_source[i] and network.nodes.area[i]) or node


def heading(network: Network, measure: str, unit: bool = True) -> str:
    """Of a column or an axis that holds one of a plan's figures."""
    name, units = getattr(terms_of(network), measure), network.cost_unit if measure == "cost" else network.unit
    return f"{name} ({units})" if unit and units else name


def per_period(network: Network) -> str:
    """What follows a capacity's unit, such as " per hour"."""
    return f" per {period(network).removeprefix('one ')}" if network.period else ""


def capacity(network: Network, value: float) -> str:
    return quantity(network, value) + per_period(network)


def values_told(one: Difference) -> tuple[str, str]:
    """Before and after. Long times are told in hours and days."""

    def told(value: str) -> str:
        count = value.removesuffix(" min")
        if (
            one.field not in ("closes", "reopens", "ready", "time", "horizon")
            or not count.isdigit()
            or int(count) < 180
        ):
            return value
        return lasting(int(count)) if one.field in ("time", "horizon") else moment(int(count), one.field == "reopens")

    return told(one.before), told(one.after)
