"""A route plan as instructions: for each post, each exit and each street."""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Ints
from solver.network import Network
from solver.network.globe import is_geographic, places, project
from solver.readable import listing, number
from solver.table import Table
from solver.timing import RoutePlan
from solver.words.language.amounts import quantity
from solver.words.language.directions import by_roads
from solver.words.language.durations import duration, span
from solver.words.language.terms import terms_of
from solver.words.time.clearance import road
from solver.words.time.departure_table import how_much, left, moved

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
            gain = f"Saves {round(row.saves):,} min"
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
    """The nodes at which someone's route ends at minute 0, by how many arrive there. They are numbered from 1."""
    nodes, index = plan.nodes, plan.network.nodes.index
    ends = {index[name] for name in nodes["ends"][nodes["supply"] > 0]}
    arrive = (nodes["delivered"] + nodes["stored"]).to_numpy()
    return sorted((end for end in ends if arrive[end]), key=lambda end: (-arrive[end], end))


def exits_table(plan: RoutePlan) -> Table:
    network, arcs, rows = plan.network, plan.arcs, []
    ends = plan.nodes["ends"].to_numpy()[street_starts(plan)]
    flows = (
        arcs["flow"].groupby([ends, arcs["name"]]).max().drop("", level=1, errors="ignore").sort_values(ascending=False)
    )
    for place, end in enumerate(exits(plan), 1):
        name, amount = network.nodes.id[end], plan.nodes.loc[end, ["delivered", "stored"]].sum()
        streets = [street for (to, street), flow in flows.items() if to == name and flow][:3]
        rows.append((str(place), name, moved(plan, amount), ", ".join(streets)))
    headers = ("Exit", "Where", how_much(network).capitalize(), "By")
    return (
        Table(headers, rows, [2]) if any(row[3] for row in rows) else Table(headers[:3], [row[:3] for row in rows], [2])
    )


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
    for node in starts[:_MOST_ROUTES]:
        end = network.nodes.index[plan.nodes["ends"].iat[node]]
        way, minutes = route_from(plan, node, name * bool(on_street.any()))
        opening = f"From near {network.nodes.id[node]}: " * (len(starts) > 1)
        if not (network.nodes.is_sink[end] or network.nodes.is_store[end]):
            lines.append(f"{opening}No route leads out from here.")
            continue
        goal = (f"exit {numbers.index(end) + 1}, " if end in numbers else "") + network.nodes.id[end]
        lines.append(f"{opening}{way or 'Stay here'}, to {goal}. That is {duration(minutes)} on empty roads.")
    if len(starts) > _MOST_ROUTES:
        lines.append(
            f"Other parts of it lead to {listing([plan.nodes['ends'].iat[node] for node in starts[_MOST_ROUTES:]], 3)}."
        )
    users = plan.trips[
        [
            any(network.arcs.name[arc] == name for arc in arcs) or path[0] == name
            for path, arcs in zip(plan.trips["path"], plan.trips["arcs"], strict=True)
        ]
    ]
    if len(users):
        total = quantity(network, moved(plan, users["amount"].sum()))
        last = f"With the queues, the last of them are out after {duration(users['last_arrival'].max())}."
        lines.append(f"In all, {total} {'use' if on_street.any() else 'start from'} {name}. {last}")
    return lines


def routes_table(plan: RoutePlan) -> Table:
    """A row for each source."""
    rows, nodes = [], plan.network.nodes
    for row in plan.sources.itertuples():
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
