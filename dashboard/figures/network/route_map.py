"""A route plan for those who follow it: the residents' map, the queues, and the junction at each post.

Exits are numbered and neighbouring districts differ in lightness and dash, so the map can be read in grey.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.layout.lines import Lines, unit
from dashboard.figures.layout.projected_shapes import courses
from dashboard.figures.network import marks
from dashboard.figures.network.drawing import Drawing, is_detailed
from dashboard.figures.network.marks import Trace, joined, trace
from dashboard.figures.network.scene import Scene
from dashboard.style import literal, palette
from solver.arrays import Floats, Ints, Mask
from solver.network.globe import is_geographic, places
from solver.network.streets import inside
from solver.timing import RoutePlan
from solver.words.time import route_tables
from solver.words.time.clearance import road

_MAIN_SHARE = 0.25  # of an exit's traffic, for a route to count as a main one
_ARROW_GAP = 56  # pixels
_MOST_NAMES = 14
_INK = "#1f2933"
_LETTER = 5.8  # pixels


def totals_scene(plan: RoutePlan) -> Scene:
    """Each arc is as wide as all that it carries."""
    arcs, nodes = plan.arcs, plan.nodes
    flow = arcs["flow"].to_numpy() * np.where(arcs["backward"] > arcs["flow"] / 2, -1, 1)
    return Scene(
        plan.network, np.full(len(arcs), np.inf), nodes["storage"].to_numpy(), flow, nodes["stored"].to_numpy()
    )


def queues_scene(plan: RoutePlan, labels: dict[int, str]) -> Scene:
    """`labels` are for the arcs whose queues are marked."""
    blank = dict.fromkeys(range(len(plan.arcs)), "") if is_detailed(plan.network) else {}
    return replace(totals_scene(plan), marked_arcs=list(labels), marked_name="Long queue", arc_labels=blank | labels)


class _Labels:
    """Gives each label its place, unless an earlier one is there."""

    def __init__(self, pixel: float) -> None:
        self._pixel, self._taken = pixel, list[tuple[Floats, Floats]]()

    def fits(self, point: Floats, width: float, height: float) -> bool:
        half = np.array([width, height]) / 2 * self._pixel
        free = all((np.abs(point - other) >= half + size).any() for other, size in self._taken)
        self._taken += [(point, half)] * free
        return free

    def near(self, point: Floats) -> Floats:
        """A place for a badge, as close as the others allow."""
        steps = (
            self._pixel * gap * np.array(way) for gap in (0, 7, 14, 21) for way in ((0, 1), (1, 0), (-1, 0), (0, -1))
        )
        return next((point + step for step in steps if self.fits(point + step, 19, 19)), point)


def residents_map(plan: RoutePlan, width: float, height: float, starts: Sequence[int] = ()) -> go.Figure:
    """The routes from the nodes `starts` are picked out."""
    network, arcs, exits = plan.network, plan.network.arcs, route_tables.exits(plan)
    drawing = Drawing([totals_scene(plan)], width, height + 32, 11)
    end_of = np.array([network.nodes.index[name] for name in plan.nodes["ends"]], dtype=np.int64)
    start, flow = route_tables.street_starts(plan), plan.arcs["flow"].to_numpy()
    lived_in = network.nodes.is_source.copy()
    for area in network.areas:
        lived_in |= inside(places(network), area.outline)
    followed = plan.nodes["next_arc"].to_numpy()[start] == np.arange(len(arcs))
    shown = followed & (flow > 0) | (lived_in[arcs.tail] & lived_in[arcs.head] & ~arcs.capacity.always_zero)
    most = np.zeros(len(end_of))
    np.maximum.at(most, end_of[start], flow * followed)
    main = followed & (flow > 0) & ((flow >= _MAIN_SHARE * most[end_of[start]]) | is_detailed(network))
    shown &= main | (not is_detailed(network))

    def lines(chosen: Mask | Ints) -> Lines:
        chosen = np.arange(len(arcs))[chosen]
        return drawing.arcs.take(chosen, start[chosen] != arcs.tail[chosen])

    traces = [*drawing.base, _line(lines(_route_arcs(plan, starts)), marks.HIGHLIGHT, 16)]
    if is_detailed(network):  # an overview's base has its streets
        dots = {"color": np.where(network.nodes.is_store, palette.STORAGE, palette.JUNCTION), "size": 12}
        dots["symbol"] = np.where(network.nodes.is_store, "square", "circle")
        traces += [_line(lines(~main), palette.IDLE, 1.5), trace(drawing.nodes, "markers", marker=dots)]
    labels, badges, styles = (
        _Labels(drawing.pixel),
        [],
        _styles(exits, end_of[arcs.tail], end_of[arcs.head]),
    )
    for number, end in enumerate(exits, 1):
        own, (colour, ink, dash) = end_of[start] == end, palette.DISTRICTS[styles[end]]
        traces += [_line(lines(own & shown & ~main), colour, 1.7, dash), _line(lines(own & main), colour, 4)]
        traces.append(_arrows(lines(own & main), drawing.pixel))
        point = labels.near(drawing.nodes[end])
        marker = {"symbol": "square", "size": 19, "color": colour, "line": {"color": _INK, "width": 1}}
        badges.append(_badge(point, str(number), marker, ink, f"Exit {number}: {network.nodes.id[end]}"))
    traces += _changes(plan, drawing, (flow > 0) & ~(followed & np.isin(end_of[start], exits)))
    for number, post in enumerate(route_tables.posts(plan), 1):
        point = labels.near(drawing.nodes[network.nodes.index[post.junction]])
        marker = {"size": 20, "color": "white", "line": {"color": _INK, "width": 1.5}}
        badges.insert(0, _badge(point, f"P{number}", marker, _INK, f"{post.junction}: {post.order}", 9))
    names = _names(plan, drawing, labels, (flow > 0) if is_detailed(network) else main, end_of, lived_in)
    layout = drawing.layout | {"showlegend": False, "height": height, "margin": dict.fromkeys("lrtb", 0)}
    return go.Figure([one for one in (*traces, *names, *badges) if len(one["x"])], layout)


def _changes(plan: RoutePlan, drawing: Drawing, later: Mask) -> list[Trace]:
    """The main detours that are taken `later`, the arcs that close, and where people are left."""
    flow, index = plan.arcs["flow"].to_numpy(), plan.network.nodes.index
    least = 0 if is_detailed(plan.network) else _MAIN_SHARE / 2 * flow[later].max(initial=0)
    arcs = np.flatnonzero(later & (flow >= least))
    detours = drawing.arcs.take(arcs, (plan.arcs["backward"] > flow / 2).to_numpy()[arcs])
    closing = drawing.arcs.take(np.array(route_tables.closing_in_use(plan), dtype=np.int64)).at(0.72)[0]
    ring = {"symbol": "circle-open", "color": palette.SHORT, "size": 24, "line": {"width": 3.5}}
    return [
        _line(detours, palette.CLOSED, 4, "9px,5px"),
        _arrows(detours, drawing.pixel),
        trace(closing, "markers", marker=marks.CLOSED_MARK | {"size": 15}),
        trace(drawing.nodes[[index[name] for name in plan.left_at["id"]]], "markers", marker=ring),
    ]


def _names(plan: RoutePlan, drawing: Drawing, labels: _Labels, main: Mask, end_of: Ints, lived_in: Mask) -> list[Trace]:
    """Each district's exit in its middle, and then the busiest streets; on a small network, its places first."""
    network, found = plan.network, list[tuple[Floats, str]]()

    def add(points: Floats, text: str, markup: str = "{}") -> bool:
        text = literal.shortened(text, 28)
        wide, (low, high) = _LETTER * len(text) + 6, drawing.layout["xaxis"]["range"]
        within = np.column_stack(
            [np.clip(points[:, 0], low + wide * drawing.pixel / 2, high - wide * drawing.pixel / 2), points[:, 1]]
        )
        point = next((point for point in within if labels.fits(point, wide, 14)), None)
        found.extend([] if point is None else [(point, markup.format(literal.plotly(text)))])
        return point is not None

    up = np.array([0, drawing.pixel])
    for node in range(len(network.nodes)) if is_detailed(network) else ():
        add(drawing.nodes[node] + np.outer([19, -19], up), network.nodes.id[node], "<b>{}</b>")
    for number, end in enumerate(route_tables.exits(plan), 1):
        points = drawing.nodes[(end_of == end) & lived_in]
        if len(points) > 5 and np.ptp(points, axis=0).max() > 70 * drawing.pixel and not is_detailed(network):
            add(points[np.argsort(np.hypot(*(points - points.mean(axis=0)).T))[:20]], f"to {number}", "<b>{}</b>")
    streets, named = plan.arcs[main & (plan.arcs["name"] != "")], 0
    for name in streets.groupby("name")["flow"].max().sort_values(ascending=False).index[: 3 * _MOST_NAMES]:
        if named < _MOST_NAMES:
            named += add(
                drawing.arcs.take(streets.index[streets["name"] == name].to_numpy()).at(0.4)[0] + 14 * up, name
            )
    halo = {"size": 11, "shadow": "auto"}
    return [trace(np.array([point for point, _ in found]), "text", text=[text for _, text in found], textfont=halo)]


def _route_arcs(plan: RoutePlan, starts: Sequence[int]) -> Ints:
    arcs, onward, found = plan.network.arcs, plan.nodes["next_arc"].to_numpy(), []
    for node in starts:
        while (arc := onward[node]) >= 0:
            found.append(arc)
            node = arcs.tail[arc] + arcs.head[arc] - node
    return np.unique(np.array(found, dtype=np.int64))


def _styles(exits: list[int], first: Ints, second: Ints) -> dict[int, int]:
    """For each exit, the style that the fewest of its neighbours have, and of those the least used."""
    touching = set(zip(first.tolist(), second.tolist(), strict=True))
    styles: dict[int, int] = {}
    for end in exits:
        near = [style for other, style in styles.items() if (end, other) in touching or (other, end) in touching]
        used = list(styles.values())
        styles[end] = min(range(len(palette.DISTRICTS)), key=lambda style: (near.count(style), used.count(style)))
    return styles


def _line(lines: Lines, colour: str, width: float, dash: str = "solid") -> Trace:
    return trace(
        joined(lines[i] for i in range(len(lines))), "lines", line={"color": colour, "width": width, "dash": dash}
    )


def _arrows(lines: Lines, pixel: float) -> Trace:
    points, directions = lines.at(0.58)
    longest = np.argsort(-lines.lengths, kind="stable")
    at = longest[np.unique(np.floor(points[longest] / pixel / _ARROW_GAP) @ (1, 1j), return_index=True)[1]]
    head = {"symbol": "arrow", "size": 15, "angle": marks.bearings(directions[at]), "color": _INK, "opacity": 1}
    return trace(points[at], "markers", marker=head | {"line": {"color": "white", "width": 0.8}})


def _badge(point: Floats, text: str, marker: dict[str, object], ink: str, hover: str, size: int = 11) -> Trace:
    words = {"text": [text], "textfont": {"color": ink, "size": size, "weight": 700}}
    return trace(point, "markers+text", marker=marker, hovertext=[literal.plotly(hover)], hoverinfo="text", **words)


def post_figure(plan: RoutePlan, place: int, width: float, height: float) -> go.Figure:
    """The roads at one post as its officer sees them, north up."""
    network, arcs, row = plan.network, plan.network.arcs, plan.posts.iloc[place]
    node = network.nodes.index[row["id"]]
    meeting = np.flatnonzero((arcs.tail == node) != (arcs.head == node))
    lines = courses(network).take(meeting, arcs.head[meeting] == node)
    ways = dict(zip(meeting.tolist(), unit(lines.at(0.25)[0] - lines.points[lines.first[:-1]]), strict=True))
    looks = {row["usual_arc"]: (palette.SHORT, "x", "NOT "), row["arc"]: (palette.SOURCE, "arrow", "")}
    traces, drawn = list[Trace](), list[Floats]()
    for arc in sorted(ways, key=lambda arc: arc not in looks):
        way, (colour, symbol, word) = ways[arc], looks.get(arc, (palette.JUNCTION, "", ""))
        if arc in looks or all(way @ other < 0.97 for other in drawn):
            drawn.append(way)
            traces.insert(
                0, trace(np.array([(0, 0), way]), "lines", line={"color": colour, "width": 12 if symbol else 5})
            )
            if symbol:
                head = {
                    "symbol": symbol,
                    "size": 30,
                    "color": colour,
                    "opacity": 1,
                    "line": {"color": "white", "width": 1},
                }
                traces.append(
                    trace(
                        way * (0.6 if word else 1.16),
                        "markers",
                        marker=head | {"angle": 0 if word else marks.bearings(way[None])[0]},
                    )
                )
            name = "<br>".join(map(literal.plotly, textwrap.wrap(word + road(network, arc, row["id"]), 20)[:3]))
            level, hand = np.digitize(way[1], (-0.4, 0.4)), np.digitize(way[0], (-0.25, 0.25))
            side = f"{('bottom', 'middle', 'top')[level]} {('left', 'center', 'right')[hand]}"
            traces.append(
                trace(
                    1.26 * way,
                    "text",
                    text=[f"<b>{name}</b>" if symbol else name],
                    textposition=side,
                    textfont={"size": 14},
                    cliponaxis=False,
                )
            )
    layout = marks.page(width, height, 0, 13)
    layout["xaxis"]["range"], layout["yaxis"]["range"] = [-2 * width / height, 2 * width / height], [-2, 2]
    return go.Figure(traces, layout).add_annotation(
        text="↑ North" if is_geographic(network) else "", x=0, y=1, xref="paper", yref="paper", showarrow=False
    )
