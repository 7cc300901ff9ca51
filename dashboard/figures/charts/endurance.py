"""Charts of how long supplies last: who is short when, the stores' levels, and the time against confidence."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.charts.curves import GRID, WITH_STORAGE, WITHOUT_STORAGE, curve_layout
from dashboard.style import literal, palette
from solver.network.outages import outages
from solver.readable import number, percent
from solver.timing import Endurance
from solver.words.endurance.sentences import outage_name, place_name
from solver.words.endurance.tables import shortest_first
from solver.words.language.amounts import share
from solver.words.language.durations import from_until, lasting, moment, round_step
from solver.words.language.terms import terms_of

MOST_STRIPS = 12
_MOST_OUTAGES = 4
_MOST_LEVELS = 6
_ROW = 26  # pixels
_PHONE = 500  # pixels
_DAY = 1440
_MET = palette.faded(palette.FLOW, 0.3)
_PARTLY = {"color": palette.faded(palette.SHORT, 0.3), "pattern": {"shape": "/", "fgcolor": palette.SHORT, "size": 6}}


def _axis(end: float, ticks: int, room: float = 1) -> dict[str, Any]:
    """In one unit all along, which its title names."""
    step = round_step(end / max(ticks, 2))
    size, unit = (_DAY, "Days") if step >= _DAY and end > 4 * _DAY else (60, "Hours") if step >= 30 else (1, "Minutes")
    minutes = np.arange(0, end * 1.001, step).tolist()
    labels = [number(minute / size) for minute in minutes]
    return GRID | {"range": [0, end * room], "tickvals": minutes, "ticktext": labels, "zeroline": False, "title": unit}


def _over_time(run: Endurance, y_title: str, width: float, height: float) -> go.Figure:
    layout = curve_layout(y_title, height).update(hovermode="closest", barmode="overlay", showlegend=True)
    layout.xaxis = _axis(run.horizon, int(width // 70))
    layout.xaxis.title.text += " from the start"
    return go.Figure(layout=layout)


def _label(name: str, most: int = 28) -> str:
    return literal.plotly(literal.shortened(name, most))


def strips_figure(run: Endurance, width: float) -> go.Figure:
    """A strip for each outage, and one for each sink: those who run short first are at the top."""
    network, minutes, met = run.network, run.minutes, run.operation.met
    out = [outage for outage in outages(network) if outage.start < run.horizon][:_MOST_OUTAGES]
    sinks = shortest_first(run)
    rows = [
        (place_name(network, node), np.where(run.lacking[:, node] > 0, met[:, node], 1)) for node in sinks[:MOST_STRIPS]
    ]
    if len(sinks) > MOST_STRIPS:
        rest = sinks[MOST_STRIPS - 1 :]
        lacks, wants = run.lacking[:, rest].sum(axis=1), run.needs[:, rest].sum(axis=1)
        rows[-1] = f"The other {len(rest):,} together", 1 - np.divide(lacks, wants, out=lacks * 0, where=lacks > 0)

    bars: dict[str, list[tuple[int, float, float, str]]] = {
        "Demand met": [],
        "Short": [],
        "Gets nothing": [],
        "Out": [],
    }
    for row, outage in enumerate(out):
        bars["Out"].append((row, outage.start, min(outage.end, run.horizon), f"Out {from_until(*outage[1:3])}"))
    for row, (_, shares) in enumerate(rows, len(out)):
        state = (shares < 1).astype(int) + (shares <= 0)
        turns = np.flatnonzero(np.diff(state, prepend=-1, append=-1))
        for first, beyond in zip(turns[:-1].tolist(), turns[1:].tolist(), strict=True):
            name, gets = list(bars)[state[first]], f", getting {share(shares[first:beyond].mean())} on average"
            words = f"{name} {from_until(minutes[first], minutes[beyond])}{gets * (name == 'Short')}"
            bars[name].append((row, minutes[first], minutes[beyond], words))

    names = [*(outage_name(network, outage) for outage in out), *(name for name, _ in rows)]
    figure = _over_time(run, "", width - 150, _ROW * len(names) + 92)
    looks = {"color": _MET}, _PARTLY, {"color": palette.SHORT}, {"color": palette.CLOSED}
    for (name, spells), marker in zip(bars.items(), looks, strict=True):
        if spells:
            places, start, end, texts = zip(*spells, strict=True)
            style = {
                "orientation": "h",
                "width": 0.35 if name == "Out" else 0.72,
                "marker": marker,
                "hoverinfo": "text",
            }
            figure.add_bar(y=places, base=start, x=np.subtract(end, start), name=name, hovertext=texts, **style)
    letters = 28 if width > _PHONE else 16
    ticks = {"tickvals": list(range(len(names))), "ticktext": [f"{_label(name, letters)} " for name in names]}
    figure.update_yaxes(ticks, showgrid=False, zeroline=False, range=[len(names) - 0.5, -0.5])
    return figure.update_layout(legend={"itemclick": False, "itemdoubleclick": False})


def levels_figure(run: Endurance, width: float, height: float) -> go.Figure:
    """A line for each of the largest, and one for the others together. The time of the shortage is shaded."""
    network, held = run.network, run.operation.held
    holders = sorted(np.flatnonzero(run.holders).tolist(), key=lambda node: -held[:, node].max())
    lines = [(place_name(network, node), held[:, node]) for node in holders[:_MOST_LEVELS]]
    if rest := holders[_MOST_LEVELS - 1 :] * (len(holders) > _MOST_LEVELS):
        lines[-1] = f"The other {len(rest):,} together", held[:, rest].sum(axis=1)
    figure = _over_time(run, f"In stock ({network.unit or 'units'})", width, height)
    looks = [(palette.STORAGE, "solid"), ("#0072b2", "dash"), (palette.SOURCE, "dot"), (palette.SINK, "dashdot")]
    looks += [("#a8400a", "longdash"), (palette.JUNCTION, "solid")]
    times = [moment(minute) for minute in run.minutes]
    for (name, level), (colour, dash) in zip(lines, looks, strict=False):
        texts = [f"{_label(name)}: {number(amount)} at {time}" for amount, time in zip(level, times, strict=True)]
        style = {"mode": "lines", "line": {"color": colour, "dash": dash, "width": 2.5}, "hoverinfo": "text"}
        figure.add_scatter(x=run.minutes, y=level, name=_label(name), hovertext=texts, cliponaxis=False, **style)
    turns = run.minutes[np.flatnonzero(np.diff(run.lacking.any(axis=1), prepend=False, append=False))]
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    shade |= {"fillcolor": palette.faded(palette.SHORT, 0.12), "name": "Some are short"}
    spells = turns.reshape(-1, 2).tolist()
    figure.layout.shapes = [shade | {"x0": x0, "x1": x1, "showlegend": not i} for i, (x0, x1) in enumerate(spells)]
    return figure


def lasting_figure(runs: Mapping[tuple[bool, float], Endurance], beta: float, height: float) -> go.Figure:
    """`runs` are by storage and confidence. One that is never short is drawn at the horizon, with an arrow up."""
    first = next(iter(runs.values()))
    horizon, storage = first.horizon, terms_of(first.network).storage
    layout = curve_layout("", height, beta).update(hovermode="closest", showlegend=True)
    top = min(horizon, 1.3 * max(horizon if run.lasts is None else run.lasts for run in runs.values()) or horizon)
    layout.yaxis.update(_axis(top, 5, room=1.14))
    layout.yaxis.title.text += " until anyone is short"
    figure, both = go.Figure(layout=layout), len({kept for kept, _ in runs}) > 1
    for kept, name, line in ((True, f"With {storage}", WITH_STORAGE), (False, f"Without {storage}", WITHOUT_STORAGE)):
        if own := [runs[key] for key in sorted(runs) if key[0] == kept]:
            symbols = ["triangle-up" if run.lasts is None else "circle" if kept else "square" for run in own]
            texts = [
                f"At {percent(run.beta)}: "
                + ("never short" if run.lasts is None else f"{lasting(run.lasts)}, {number(run.unmet)} unmet")
                for run in own
            ]
            look: dict[str, Any] = {"mode": "lines+markers", "line": line, "marker": {"size": 10, "symbol": symbols}}
            look |= {"hovertext": texts, "hoverinfo": "text", "cliponaxis": False, "showlegend": both}
            lasts = [horizon if run.lasts is None else run.lasts for run in own]
            figure.add_scatter(x=[run.beta for run in own], y=lasts, name=name, **look)
    if top < horizon:
        return figure
    guide = {"color": palette.JUNCTION, "width": 1.5, "dash": "dot"}
    figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=horizon, y1=horizon, line=guide, layer="below")
    place = {"xref": "paper", "x": 1, "xanchor": "right", "y": horizon, "yanchor": "bottom", "yshift": 4}
    return figure.add_annotation(place, text=f"Never short in {lasting(horizon)}", showarrow=False)
