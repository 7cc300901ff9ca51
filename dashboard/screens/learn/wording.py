"""Names and sums, short enough for a slide."""

from collections.abc import Iterable, Sequence

from dashboard.style.literal import shortened
from solver import Network
from solver.improve.cuts import Limit
from solver.readable import listing, number

_MOST_TERMS = 12


def node_name(network: Network, node: int) -> str:
    """A bare number would be taken for an amount, so it is called "node 3"."""
    name = shortened(network.nodes.id[node], 24)
    return f"node {name}" if name.isdecimal() else name


def node_names(network: Network, nodes: Iterable[int], most: int = 3) -> str:
    return listing([node_name(network, node) for node in nodes], most)


def arc_name(network: Network, arc: int) -> str:
    """By its ends, as the drawing shows it. Arcs that read alike are told apart by their names, or else their order."""
    arcs, ids = network.arcs, [shortened(name, 24) for name in network.nodes.id]
    ends = [
        f"{ids[tail]} {'↔' if two_way else '→'} {ids[head]}"
        for tail, head, two_way in zip(arcs.tail, arcs.head, arcs.two_way, strict=True)
    ]
    names = {other: shortened(arcs.name[other], 24) for other in range(len(arcs)) if ends[other] == ends[arc]}
    if len(names) == 1:
        return ends[arc]
    named = names[arc] and list(names.values()).count(names[arc]) == 1
    return f"{ends[arc]} ({names[arc] if named else f'no. {list(names).index(arc) + 1}'})"


def limit_name(network: Network, limit: Limit) -> str:
    if limit.arc is not None:
        return arc_name(network, limit.arc)
    return f"the {limit.field} of {node_name(network, network.nodes.index[str(limit.node)])}"


def limit_names(network: Network, limits: Sequence[Limit]) -> str:
    """A few are named. More are left to the picture."""
    if len(limits) <= 3:
        return listing([limit_name(network, limit) for limit in limits])
    return f"the {len(limits)} highlighted {'limits' if any(limit.arc is None for limit in limits) else 'arcs'}"


def route_name(path: Sequence[str]) -> str:
    stops = path if len(path) <= 5 else [*path[:2], "…", *path[-2:]]
    return " → ".join(shortened(stop, 24) for stop in stops)


def the_sink(network: Network) -> str:
    return "the sink" if network.nodes.is_sink.sum() == 1 else "the sinks"


def the_source(network: Network) -> str:
    return "the source" if network.nodes.is_source.sum() == 1 else "the sources"


def added_up(terms: Sequence[float]) -> str:
    """
    >>> added_up([4.4, 1.6]), added_up([3])
    ('4.4 + 1.6 = 6', '3')
    """
    shown = [number(term) for term in terms]
    if len(shown) > _MOST_TERMS:
        shown[_MOST_TERMS - 2 : -1] = ["…"]
    return f"{' + '.join(shown)} = {number(sum(terms))}" if len(terms) > 1 else number(sum(terms))


def ordinal(place: int) -> str:
    """
    >>> [ordinal(place) for place in (1, 2, 3, 11, 21)]
    ['1st', '2nd', '3rd', '11th', '21st']
    """
    return f"{place}{'th' if place // 10 == 1 else {1: 'st', 2: 'nd', 3: 'rd'}.get(place % 10, 'th')}"
