"""Who goes where, and by which roads. The routes from an area are told together, by where they end."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from solver.network import Network
from solver.plan import Plan
from solver.readable import listing
from solver.words.language.directions import by_roads

_MAIN_ROADS = 4
_MAIN_SHARE = 0.3  # of a journey's flow, that a road must carry to be named


class Journey(NamedTuple):
    """`start` and `from_area` are as in `shortfall.Group`, and `ends` and `routes` as in `Plan.routes`."""

    start: str
    from_area: bool
    end: str
    ends: str
    amount: float
    cost: float
    routes: Sequence[Any]


def journeys(plan: Plan) -> list[Journey]:
    """Those to a sink first, the largest first."""
    nodes = plan.network.nodes
    together: dict[tuple, list[Any]] = defaultdict(list)
    for route in plan.routes.itertuples():
        area = "" if route.ends == "loop" else nodes.area[nodes.index[route.path[0]]]
        together[area or route.path[0], bool(area), route.path[-1], route.ends, area or route.Index].append(route)
    found = [
        Journey(start, from_area, end, ends, _sum(routes, "amount"), _sum(routes, "cost"), routes)
        for (start, from_area, end, ends, _), routes in together.items()
    ]
    return sorted(found, key=lambda journey: (("sink", "storage", "loop").index(journey.ends), -journey.amount))


def _sum(routes: Sequence[Any], field: str) -> float:
    return float(f"{math.fsum(getattr(route, field) for route in routes):.14g}")


def way(network: Network, journey: Journey, most: int | None = None) -> str:
    """One route in full, or the roads that carry most of several, in the order in which they are reached."""
    if len(journey.routes) == 1:
        return by_roads(network, journey.routes[0].path, journey.routes[0].arcs, most)
    carried: dict[str, float] = defaultdict(float)
    steps_to_go: dict[str, float] = defaultdict(float)
    for route in journey.routes:
        last_on = {network.arcs.name[arc]: len(route.arcs) - step for step, arc in enumerate(route.arcs)}
        for name, steps in last_on.items():
            carried[name] += route.amount
            steps_to_go[name] += route.amount * steps
    busy = [name for name in carried if name and carried[name] >= _MAIN_SHARE * journey.amount]
    main = sorted(busy, key=lambda name: -carried[name])[:_MAIN_ROADS]
    main.sort(key=lambda name: -steps_to_go[name] / carried[name])
    return f"mainly {listing(main)}" if main else f"{len(journey.routes):,} routes"
