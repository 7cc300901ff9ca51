"""Charts of an answer over time: arrivals against time, the finish against confidence, and a bar for each source."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.charts.curves import WITH_STORAGE, WITHOUT_STORAGE, curve_layout
from dashboard.style import literal, palette
from solver.network.kinds import Departure
from solver.readable import counted, number, percent
from solver.timing import RoutePlan, TimedResult
from solver.timing.routes.simulation import Score
from solver.words.language.durations import duration, round_step, span
from solver.words.language.terms import terms_of
from solver.words.time import sentences
from solver.words.time.clearance import BEST, POSTS, UNDIRECTED, Clearance
from solver.words.time.departure_table import Origin, left, moved
from solver.words.time.sentences import phrases_of

ByConfidence = Mapping[float, TimedResult]
_GRID = {"gridcolor": palette.faded(palette.JUNCTION, 0.2), "automargin": True, "fixedrange": True}
_GUIDE = {"color": palette.JUNCTION, "width": 1.5, "dash": "dot"}
_PLAIN = {"color": palette.FLOW, "width": 3}
_DEADLINE = {"color": palette.SHORT, "width": 2, "dash": "dashdot"}
_ANSWERS: dict[str, dict[str, Any]] = {
    UNDIRECTED: {"color": palette.FULL},
    POSTS: {"color": palette.FLOW, "dash": "dash"},
    BEST: {"color": palette.SOURCE, "dash": "dot"},
}
_LEGEND = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}
_MOST_POINTS = 300
_BAR_ROW = 27  # pixels


def time_axis(end: float, ticks: int, room: float = 1.04) -> dict[str, Any]:
    end = end or 1
    minutes = np.arange(0, end * 1.04, round_step(end / ticks)).tolist()
    labels = [duration(minute) if minute else "0" for minute in minutes]
    return _GRID | {"range": [0, end * room], "tickvals": minutes, "ticktext": labels, "zeroline": False}


def _mark_deadline(figure: go.Figure, deadline: float | None, axis: str) -> None:
    if deadline is None:
        return
    other = "y" if axis == "x" else "x"
    ends = {f"{axis}0": deadline, f"{axis}1": deadline, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"}
    figure.add_shape(type="line", line=_DEADLINE, **ends)
    name = {"name": "Time available", "mode": "lines", "line": _DEADLINE, "showlegend": True}
    figure.add_scatter(x=[None], y=[None], **name)


def _arrivals_line(result: TimedResult, name: str, line: dict[str, Any], end: float) -> go.Scatter:
    bends, total = result.arrivals["minute"].to_numpy(), result.arrivals["total"].to_numpy()
    even = np.arange(0, end, round_step(end / 150))
    minutes = np.union1d(even, [*bends[:: len(bends) // _MOST_POINTS + 1], result.finish, end])
    arrived = np.interp(minutes, bends, total)
    texts = [
        f"{number(moved(result, amount))} after {duration(minute)}"
        for minute, amount in zip(minutes, arrived, strict=True)
    ]
    return go.Scatter(x=minutes, y=arrived, name=name, mode="lines", line=line, text=texts, hovertemplate="%{text}")


def arrivals_figure(
    result: TimedResult, without: TimedResult | None, quickest: TimedResult | None, width: float, height: float
) -> go.Figure:
    """`quickest` has no deadline, and shows how those who miss the result's would go on."""
    storage = terms_of(result.network).storage
    lines = [(result, f"With {storage}", WITH_STORAGE)] if result.stored else [(result, "", _PLAIN)]
    if without and result.stored:
        lines.append((without, f"Without {storage}", WITHOUT_STORAGE))
    if quickest and quickest.total > result.total * (1 + 1e-6):
        lines.append((quickest, "With more time", _GUIDE | {"width": 2}))
    return _arrivals(lines, result.deadline, width, height)


def _arrivals(
    lines: Sequence[tuple[TimedResult, str, dict[str, Any]]], deadline: float | None, width: float, height: float
) -> go.Figure:
    result, network = lines[0][0], lines[0][0].network
    end = max(deadline or 0, *(one.finish for one, *_ in lines)) or 1
    arrived = phrases_of(network).arrived
    traces = [_arrivals_line(one, name or arrived, line, one.deadline or end) for one, name, line in lines]
    layout = curve_layout(f"{arrived} ({network.unit or 'units'})", height)
    layout.xaxis = time_axis(end, int(width // 100)) | {"title": "Time from the start"}
    figure = go.Figure(traces, layout.update(hovermode="closest"))
    if goal := sentences.everything(result):
        figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=goal, y1=goal, line=_GUIDE, layer="below")
        place = {"xref": "paper", "x": 0, "xanchor": "left", "y": goal, "yanchor": "bottom", "showarrow": False}
        figure.add_annotation(place, text=f"All {number(goal)}")
        figure.update_yaxes(range=[0, 1.14 * max(goal, result.total)])
    _mark_deadline(figure, deadline, "x")
    return figure


def clearance_figure(
    times: Clearance, chosen: str, without: TimedResult | None, width: float, height: float
) -> go.Figure:
    """All three answers. The chosen one is the boldest, and is also drawn `without` storage."""
    lines = [
        (result, name, _ANSWERS[key] | {"width": 4.5 if key == chosen else 2})
        for key, (name, result) in times.named().items()
    ]
    if without and times.named()[chosen][1].stored:
        name = f"{times.named()[chosen][0]}, without {terms_of(without.network).storage}"
        lines.append((without, name, _GUIDE | {"width": 2}))
    return _arrivals(lines, times.deadline, width, height)


def posts_figure(plan: RoutePlan, scores: Sequence[Score], allowed: int, height: float) -> go.Figure:
    """A finish that leaves some behind is marked, as in `finish_figure`."""
    counts, finish = list(range(len(scores))), [score.finish for score in scores]
    short = [left(plan, max(0.0, plan.total + plan.left - score.total)) for score in scores]
    layout = curve_layout("Time from the start", height).update(hovermode="closest")
    layout.xaxis = _GRID | {"title": "Traffic posts", "dtick": math.ceil(len(scores) / 21), "zeroline": False}
    layout.xaxis.range = [-0.3, len(scores) - 0.7]
    layout.yaxis.update(time_axis(max(finish), 5, room=1.2))
    figure = go.Figure(layout=layout)
    for name, minutes, line in (
        (phrases_of(plan.network).finish, finish, _ANSWERS[POSTS] | {"dash": "solid", "width": 3}),
        ("The average arrival", [score.mean_arrival for score in scores], _GUIDE),
    ):
        texts = [f"{counted(count, 'post')}: {duration(minute)}" for count, minute in enumerate(minutes)]
        sizes = [13 if count == allowed else 6 for count in counts]
        figure.add_scatter(
            x=counts,
            y=minutes,
            name=name,
            line=line,
            mode="lines+markers",
            marker_size=sizes,
            hovertext=texts,
            hoverinfo="text",
        )
    _mark_lacking(figure, counts, finish, short, sentences.lack_name(plan.network))
    return figure


def departure_figure(departure: Departure, height: float) -> go.Figure:
    minutes, shares = zip((0, 0), (departure[0][0], 0), *departure, (1.1 * departure[-1][0], 1), strict=True)
    layout = curve_layout("Have left", height).update(margin_t=8)
    layout.xaxis = time_axis(minutes[-1], 5, room=1)
    layout.yaxis.update(tickformat=".0%", dtick=0.5, range=[0, 1.05])
    return go.Figure(go.Scatter(x=minutes, y=shares, mode="lines", line=_PLAIN | {"color": palette.SOURCE}), layout)


def _mark_lacking(
    figure: go.Figure, x: Sequence[float], y: Sequence[float], lacking: Sequence[float], name: str
) -> None:
    if short := [row for row, amount in enumerate(lacking) if amount]:
        figure.add_scatter(
            x=[x[row] for row in short],
            y=[y[row] for row in short],
            name=name,
            mode="markers+text",
            marker={"symbol": "circle-open", "color": palette.SHORT, "size": 17, "line": {"width": 3}},
            text=[number(lacking[row]) for row in short],
            textposition=["top center" if row % 2 == 0 or len(x) < 6 else "bottom center" for row in short],
            textfont={"color": palette.SHORT},
            hoverinfo="skip",
            cliponaxis=False,
        )


def finish_figure(by_beta: ByConfidence, beta: float, deadline: float | None, height: float) -> go.Figure:
    """A finish that leaves some behind is marked, since it may look like a quick one."""
    levels = sorted(by_beta)
    solved = [by_beta[level] for level in levels]
    network, finish = solved[0].network, [result.finish for result in solved]
    lacking = [sentences.lacking(result) for result in solved]
    lack = sentences.lack_name(network)
    texts = [
        f"At {percent(result.beta)}: {duration(result.finish)}" + f", {number(short)} {lack.lower()}" * bool(short)
        for result, short in zip(solved, lacking, strict=True)
    ]
    layout = curve_layout(phrases_of(network).finish, height, beta).update(hovermode="closest", showlegend=True)
    layout.yaxis.update(time_axis(max(deadline or 0, *finish), 5, room=1.2))
    figure = go.Figure(_by_betaline(solved, finish, texts), layout)
    _mark_lacking(figure, levels, finish, lacking, lack)
    _mark_deadline(figure, deadline, "y")
    return figure


def moved_figure(by_beta: ByConfidence, beta: float, height: float) -> go.Figure:
    """In place of the finish, where there is none: how much has arrived by the deadline."""
    solved = [by_beta[level] for level in sorted(by_beta)]
    network, totals = solved[0].network, [moved(result, result.total) for result in solved]
    texts = [f"At {percent(result.beta)}: {number(total)}" for result, total in zip(solved, totals, strict=True)]
    layout = curve_layout(f"{phrases_of(network).arrived} in time ({network.unit or 'units'})", height, beta)
    return go.Figure(_by_betaline(solved, totals, texts), layout.update(hovermode="closest"))


def _by_betaline(solved: Sequence[TimedResult], values: Sequence[float], texts: Sequence[str]) -> go.Scatter:
    line = WITH_STORAGE if any(result.stored for result in solved) else _PLAIN
    style = {"mode": "lines+markers", "line": line, "marker": {"size": 9}, "showlegend": False, "cliponaxis": False}
    return go.Scatter(x=[result.beta for result in solved], y=values, hovertext=texts, hoverinfo="text", **style)


def origins_figure(result: TimedResult, origins: Sequence[Origin], width: float) -> go.Figure:
    """From first departure to last arrival. At its end each bar says how many, and how many are left."""
    rows, end = list(range(len(origins))), max(result.finish, result.deadline or 0)
    times = [(one.first_departure, one.last_departure, one.last_arrival) for one in origins]
    first, last, arrival = np.nan_to_num(times).reshape(-1, 3).T.copy()
    figure = go.Figure(
        layout={
            "template": "none",
            "height": _BAR_ROW * max(len(rows), 2) + 66,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "xaxis": time_axis(end, int(width // 160), room=1 + 210 / max(width - 380, 200)),
            "yaxis": _GRID | {"showgrid": False, "zeroline": False, "range": [len(rows) - 0.5, -0.5]},
            "legend": _LEGEND | {"itemclick": False, "itemdoubleclick": False},
            "barmode": "overlay",
        }
    )
    names = [f"{literal.plotly(literal.shortened(one.name, 26))} " for one in origins]
    figure.update_yaxes(tickvals=rows, ticktext=names)
    for name, start, stop, colour in (
        ("Leaving", first, last, palette.SOURCE),
        ("The last are on the way", last, arrival, palette.faded(palette.FLOW, 0.55)),
    ):
        texts = [f"{name}: {span(*ends)}" for ends in zip(start, stop, strict=True)]
        style = {"orientation": "h", "width": 0.62, "marker": {"color": colour}, "hoverinfo": "text"}
        figure.add_bar(y=rows, base=start, x=stop - start, name=name, hovertext=texts, **style)
    notes = [f"\u00a0\u00a0{_bar_note(result, one)}" for one in origins]
    style = {"mode": "text", "textposition": "middle right", "hoverinfo": "skip", "showlegend": False}
    figure.add_scatter(x=arrival, y=rows, text=notes, cliponaxis=False, **style)
    _mark_deadline(figure, result.deadline, "x")
    return figure


def _bar_note(result: TimedResult, origin: Origin) -> str:
    notes = []
    if not math.isnan(origin.last_arrival):
        notes.append(f"{number(moved(result, origin.moved))} in {duration(origin.last_arrival)}")
    if stuck := left(result, origin.left):
        words = f"{number(stuck)} {terms_of(result.network).left.lower()}"
        alarming = not sentences.goes_by_demand(result.network)
        notes.append(f'<span style="color: {palette.SHORT}"><b>{words}</b></span>' if alarming else words)
    return ", ".join(notes)
