"""What is usually wrong with a map: islands, gaps between line ends, and lines that cross without meeting."""

import math

import numpy as np

from solver.arrays import Floats, Ints
from solver.formats.tabular.doubts import Answer, Doubt
from solver.network.globe import places
from solver.network.nearby import Groups, Nearby
from solver.readable import counted, listing, number, quoted

_MOST_SHOWN = 500
_NARROW_GAP, _WIDE_GAP = 5.0, 50.0  # metres; the wider counts only where it cuts something off


def doubt_points(points: Floats) -> tuple[tuple[float, float], ...]:
    return tuple(map(tuple, points[:_MOST_SHOWN].tolist()))


def distance(metres: float) -> str:
    """
    >>> distance(0.44), distance(33.3), distance(1250), distance(48_000)
    ('0.4 m', '33 m', '1.2 km', '48 km')
    """
    value, unit = (metres / 1000, "km") if metres >= 1000 else (metres, "m")
    return f"{number(round(value, 1 if value < 10 else 0))} {unit}"


def islands(nearby: Nearby, drawn: bool) -> list[Doubt]:
    """`drawn` says that lines were joined by where they lie, so that a wider snap may mend it."""
    network, cut_off = nearby.network, ~nearby.mainland
    apart = cut_off[network.arcs.tail]
    if not apart.any():
        return []
    lengths = np.bincount(nearby.pieces[network.arcs.tail], nearby.street_metres * apart, len(network.nodes))
    pieces, firsts = np.unique(nearby.pieces[network.arcs.tail[apart]], return_index=True)
    nodes = network.arcs.tail[apart][firsts][np.argsort(-lengths[pieces], kind="stable")]
    one = len(nodes) == 1
    fact = (
        f"{counted(len(nodes), 'piece')} of the map, {distance(lengths.sum())} of its "
        f"{distance(nearby.street_metres.sum())}, {'is' if one else 'are'} not joined to the rest. "
        f"{'It' if one else 'The longest'} is at {quoted(network.nodes.id[nodes[0]])}. "
        "Nothing can pass between such an island and the rest."
    )
    if not drawn:
        fact += " This is usual at the edge of an extract, and behind private roads."
    points = doubt_points(places(network)[nodes])
    return [Doubt("islands", fact, "Go on all the same?", "--snap METRES" * drawn, points=points)]


def gaps(nearby: Nearby, snap: float, loose: Ints, drawn: bool) -> list[Doubt]:
    """`loose` are the nodes at which a line ends and meets no other. Only `drawn` lines have wide gaps."""
    if not loose.size:
        return []
    network, arcs, at = nearby.network, nearby.network.arcs, places(nearby.network)
    which, segments = nearby.segments.within(at[loose], _WIDE_GAP if drawn else _NARROW_GAP)
    ends, others = loose[which], nearby.streets.arc[segments]
    _, widths = nearby.segments.feet(at[ends], segments)
    behind = np.zeros(len(at), dtype=np.int64)  # a stub is near to the lines that it starts from
    behind[arcs.tail], behind[arcs.head] = arcs.head, arcs.tail
    own = (arcs.tail[others] == behind[ends]) | (arcs.head[others] == behind[ends])
    found = np.flatnonzero(~own & (widths > snap))
    found = found[np.argsort(widths[found], kind="stable")]
    groups, needed = Groups(), _NARROW_GAP  # the least snap that joins all the pieces that any would
    for i in found[nearby.pieces[ends[found]] != nearby.pieces[arcs.tail[others[found]]]].tolist():
        first, second = (groups.leader(int(nearby.pieces[node])) for node in (ends[i], arcs.tail[others[i]]))
        if first != second:
            groups.join(first, second)
            needed = max(needed, widths[i])
    found = found[widths[found] <= needed]
    if not found.size:
        return []
    found = found[np.sort(np.unique(ends[found], return_index=True)[1])]
    widest = math.ceil(widths[found].max() * 1.02)
    span = listing(list(dict.fromkeys(distance(widths[i]) for i in found[[0, -1]]))).replace(" and ", " to ")
    one = len(found) == 1
    fact = (
        f"{counted(len(found), 'line end')} {'stops' if one else 'stop'} {span} short of another line, "
        f"{'' if one else 'first '}at {quoted(network.nodes.id[ends[found[0]]])}. Nothing crosses such a gap."
    )
    answers = (Answer(f"Join ends within {widest} m", {"snap": widest}), Answer("No, they are dead ends"))
    question = f"Should ends within {widest} m be joined?"
    return [Doubt("gaps", fact, question, "--snap METRES", answers, "snap", doubt_points(at[ends[found]]))]


def crossings(nearby: Nearby) -> tuple[list[str], list[Doubt]]:
    """A notice, or a doubt if there are too many for bridges, or if two pieces meet only so."""
    first, second = nearby.segments.crossings()
    arcs = nearby.streets.arc
    level = np.array([form not in ("bridge", "tunnel") for form in nearby.network.arcs.road_form])[arcs]
    unexplained = (arcs[first] != arcs[second]) & level[first] & level[second]
    first, second = first[unexplained], second[unexplained]
    if not first.size:
        return [], []
    start, run = nearby.streets.start, nearby.streets.end - nearby.streets.start
    across = run[second][:, ::-1] * (1, -1)
    share = ((start[second] - start[first]) * across).sum(axis=1) / (run[first] * across).sum(axis=1)
    points = np.unique(np.nan_to_num(start[first] + share[:, None] * run[first]).round(7), axis=0)
    fact = f"Lines cross without a shared vertex at {counted(len(points), 'place')}. Each counts as a bridge."
    pieces = nearby.pieces[nearby.network.arcs.tail[arcs]]
    if 10 * len(points) <= len(nearby.network.nodes) and (pieces[first] == pieces[second]).all():
        return [fact], []
    fact += " Where one is a junction, give both lines a vertex there."
    return [], [Doubt("crossings", fact, "Are they all bridges?", points=doubt_points(points))]
