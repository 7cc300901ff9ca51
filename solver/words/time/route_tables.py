"""A route plan as instructions: for each post, each exit and each street."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from solver.arrays import Ints
from solver.network import Network
from solver.network.globe import is_geographic, places, project
from solver.readable import listing, number
from solver.table import Table
from solver.timing import RoutePlan
from solver.words.language.amounts import agreeing, quantity
from solver.words.language.directions import by_roads
from solver.words.language.durations import duration, span
from solver.words.language.terms import terms_of
from solver.words.time.clearance import road
from solver.words.time.departure_table import how_much, left, moved, told_sources, told_trips

_MOST_ROUTES = 4
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class Post(NamedTuple):
    junction: str
    order: str
    gain: str
    busy: str
    traffic: str


def posts(plan: RoutePlan) -> list[Post]:
    """The most useful first. A gain is what would be lost with that one post unstaffed."""
    network, found = plan.network, []
    for row in plan.posts.itertuples():
        way, usual = (_pointed(plan.network, arc, row.id) if arc >= 0 else "" for arc in (row.arc, row.usual_arc))
        order = f"Send traffic along {way}" if way else f"Keep everyone at this {terms_of(network).store}"
        if more := left(plan, max(row.moves, 0)):
            gain = f"{number(more)} fewer left behind"
        elif row.saves >= 0.5:
            gain = f"Saves {duration(round(row.saves))}"
        else:
            gain = f"Saves {duration(row.saves_on_average)} on the average journey"
        found.append(
            Post(
                row.id,
                f"{order}{f', not {usual}' * bool(usual)}.",
                gain,
                span(row.start, row.end),
                quantity(network, moved(plan, row.amount)),
            )
        )
    return found


def _pointed(network: Network, arc: int, start: str) -> str:
    """With its direction, where the street leaves this junction more than one way."""
    arcs, node, name = network.arcs, network.nodes.index[start], road(network, arc, start)
    meeting = np.flatnonzero((arcs.tail == node) | (arcs.head == node))
    far = arcs.tail + arcs.head - node
    if not arcs.name[arc] or all(far[other] == far[arc] for other in meeting if arcs.name[other] == name):
        return name
    if not is_geographic(network):
        return f"{name} towards {network.nodes.id[far[arc]]}"
    course = [places(network)[arcs.tail[arc]], *arcs.shape[arc], places(network)[arcs.head[arc]]]
    here, there = project(np.array(course if arcs.tail[arc] == node else course[::-1])[[0, (len(course) + 1) // 2]])
    return f"{name} to the {_COMPASS[round(math.atan2(*(there - here)) / math.pi * 4) % 8]}"


def posts_table(plan: RoutePlan) -> Table:
    rows = [(f"P{place}", *post) for place, post in enumerate(posts(plan), 1)]
    note = "Times are hours and minutes from the start. A gain is what is lost if that post alone is left unstaffed."
    return Table(("Post", "Junction", "Order", "Gain", "Busy", "Traffic"), rows, [5], [0, 4], note=note)


def queues_table(plan: RoutePlan, most: int = 10) -> Table:
    network, rows = plan.network, plan.queues[plan.queues["longest"] >= 1].sort_values("longest", ascending=False)
    cells = [
        (road(network, row.arc, row.node), row.node, duration(row.longest), round(row.most), span(row.start, row.end))
        for row in rows.head(most).itertuples()
    ]
    note = f"The {most} longest of {len(rows):,} queues of a minute or more." * (len(rows) > most)
    return Table(("Queue for", "At", "Longest wait", "Most at once", "Lasts"), cells, [2, 3], [2, 4], note=note)


def exits(plan: RoutePlan) -> list[int]:
    """The sinks that anyone reaches, and the stores at which a route ends, the busiest first."""
    nodes = plan.nodes
    arrive = (nodes["delivered"] + nodes["stored"] * (nodes["next_arc"] < 0)).to_numpy()
    return np.argsort(-arrive, kind="stable")[: np.count_nonzero(arrive)].tolist()


def exits_table(plan: RoutePlan) -> Table:
    network, trips, rows = plan.network, told_trips(plan), []
    arriving = trips["told"].groupby([path[-1] for path in trips["path"]]).sum()
    busiest = {trip.path[-1]: trip for trip in trips.sort_values("amount", kind="stable").itertuples()}
    for place, end in enumerate(exits(plan), 1):
        name = network.nodes.id[end]
        streets = [
            street
            for street, _ in groupby(
                filter(None, (network.arcs.name[arc] for arc in getattr(busiest.get(name), "arcs", ())))
            )
        ]
        rows.append((str(place), name, float(arriving.get(name, 0)), " → ".join(streets[-2:])))
    headers = ("Exit", "Where", how_much(network).capitalize(), "Reached by")
    return (
        Table(headers, rows, [2]) if any(row[3] for row in rows) else Table(headers[:3], [row[:3] for row in rows], [2])
    )


def closing_in_use(plan: RoutePlan) -> list[int]:
    """The arcs that close on the traffic, the earliest first."""
    closes = plan.network.arcs.closes
    return sorted(np.flatnonzero(plan.arcs["flow"].gt(0) & (closes < np.inf)).tolist(), key=closes.__getitem__)


def how_to_read(plan: RoutePlan) -> str:
    """For the residents' map."""
    marks = ["Follow your street's colour and arrows to its numbered exit."]
    marks.append("At a P, follow the officer." if plan.posts_used else "Nobody directs the traffic.")
    marks += ["Grey dashes are the way once a crossed road closes or an exit fills."] * plan.routes_change
    return " ".join([*marks, *["A ring marks a place with no way out."] * bool(plan.left)])


def warnings(plan: RoutePlan) -> list[str]:
    """Where the routes at the start do not hold, or do not lead out."""
    network, nodes, found = plan.network, plan.nodes, []
    roads = {network.arcs.name[arc] or network.arc_label(arc): arc for arc in closing_in_use(plan)[::-1]}
    told = [
        f"{name} closes after {duration(network.arcs.closes[arc])}"
        for name, arc in sorted(roads.items(), key=lambda road: network.arcs.closes[road[1]])
    ]
    full = nodes["id"][
        (nodes["delivered"] > 0) & (nodes["delivered"] >= network.nodes.demand.at(plan.beta) * (1 - 1e-6))
    ]
    if (told := told + [f"{name} fills up" for name in full]) and plan.routes_change:
        found.append(f"{listing(told, 4)}. From then on, take the quickest way that is open.")
    if plan.left:
        where = listing(plan.left_at["id"].tolist(), 3)
        found.append(f"{quantity(network, left(plan, plan.left))} would have no way out, at {where}.")
    return found


def street_starts(plan: RoutePlan) -> Ints:
    """For each arc, the node from which those who live on it follow the routes. Both directions of a street agree."""
    arcs, onward = plan.network.arcs, plan.nodes["next_arc"].to_numpy()
    nodes = np.arange(onward.size)
    after = np.append(arcs.tail + arcs.head, -1)[onward] - nodes * (onward >= 0)
    either = np.where(arcs.two_way | arcs.opposed, np.minimum(arcs.tail, arcs.head), arcs.head)
    return np.where(
        after[arcs.tail] == arcs.head, arcs.tail, np.where(after[arcs.head] == arcs.tail, arcs.head, either)
    )


def route_from(plan: RoutePlan, node: int, first: str = "") -> tuple[str, float]:
    """In street names, with its minutes on empty roads. `first` is the street to start from."""
    network, onward, path, arcs = plan.network, plan.nodes["next_arc"].to_numpy(), [node], []
    while (arc := int(onward[path[-1]])) >= 0:
        path.append(int(network.arcs.tail[arc] + network.arcs.head[arc]) - path[-1])
        arcs.append(arc)
    way = by_roads(network, [network.nodes.id[stop] for stop in path], arcs) if arcs else ""
    steps = [first] * (first not in ("", way.partition(" → ")[0])) + [way] * bool(way)
    return " → ".join(steps), float(network.arcs.time[arcs].sum())


def starts_named(plan: RoutePlan, name: str) -> list[int]:
    """Of a street or a node: for each end of a route from it, the node that is farthest from that end."""
    arcs = [arc for arc, own in enumerate(plan.network.arcs.name) if own == name]
    nodes = set(street_starts(plan)[arcs].tolist()) if arcs else {plan.network.nodes.index[name]}
    ordered = sorted(nodes, key=lambda node: (route_from(plan, node)[1], node))
    return list({plan.nodes["ends"].iat[node]: node for node in ordered}.values())[::-1]


def directions(plan: RoutePlan, name: str) -> list[str]:
    """For someone in this street, or at this node: a line for each exit that it is sent to, and its total."""
    network, numbers, lines = plan.network, exits(plan), []
    on_street, starts = plan.arcs["name"] == name, starts_named(plan, name)

    def exit_at(place: str) -> str:
        end = network.nodes.index[place]
        return f"exit {numbers.index(end) + 1}, {place}" if end in numbers else place

    ends = [plan.nodes["ends"].iat[node] for node in starts]
    for node, end in list(zip(starts, ends, strict=True))[:_MOST_ROUTES]:
        way, minutes = route_from(plan, node, name * bool(on_street.any()))
        route = f"{way or 'Stay here'}, to {exit_at(end)}. That is {duration(minutes)} on empty roads."
        leads_out = (network.nodes.is_sink | network.nodes.is_store)[network.nodes.index[end]]
        opening = f"From near {network.nodes.id[node]}: " * (len(starts) > 1)
        lines.append(opening + (route if leads_out else "No route leads out from here."))
    if ends[_MOST_ROUTES:]:
        lines.append(f"Other parts of it lead to {listing(ends[_MOST_ROUTES:], 3)}.")
    own = set(np.flatnonzero(on_street).tolist())
    users = [trip for trip in plan.trips.itertuples() if trip.path[0] == name or not own.isdisjoint(trip.arcs)]
    if turned := [trip for trip in users if trip.ends == "sink" and trip.path[-1] not in ends]:
        most, count = max(turned, key=lambda trip: trip.amount), moved(plan, sum(trip.amount for trip in turned))
        way = f"{by_roads(network, most.path, most.arcs, 9)}, to {exit_at(most.path[-1])}"
        lines.append(f"That way does not stay open. {quantity(network, count)} must go another, such as {way}.")
    homes = {network.nodes.index[name]} if not own else {*network.arcs.tail[on_street], *network.arcs.head[on_street]}
    if stuck := left(plan, plan.nodes["left"][list(homes)].sum()):
        lines.append(f"{quantity(network, stuck)} from here {agreeing('are cut off', stuck)}.")
    if users:
        total, last = moved(plan, sum(trip.amount for trip in users)), max(trip.last_arrival for trip in users)
        so_many = f"{quantity(network, total)} {agreeing('get out', total)}"
        lines.append(f"In all, {so_many} {'by' if own else 'from'} {name}, the last after {duration(last)}.")
    return lines


def routes_table(plan: RoutePlan) -> Table:
    """A row for each source."""
    rows, nodes = [], plan.network.nodes
    for row in told_sources(plan).itertuples():
        way, minutes = route_from(plan, node := nodes.index[row.id])
        rows.append(
            (
                row.id,
                row.area,
                row.supply,
                way,
                plan.nodes["ends"].iat[node] * bool(way),
                minutes,
                row.last_arrival,
                row.left,
            )
        )
    return Table(
        ("From", "Area", "Supply", "By", "To", "Minutes on empty roads", "Last arrival", terms_of(plan.network).left),
        rows,
    )
