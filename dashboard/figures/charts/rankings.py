"""Ranked bars: what each option would change, and what each store keeps at most."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from dashboard.figures.charts.curves import MEASURE_COLOURS
from dashboard.figures.layout.labels import extent
from dashboard.style import literal, palette
from solver import Network
from solver.improve.search import Ranking
from solver.improve.storage_use import StoreUse
from solver.readable import number
from solver.words.improve.findings import option_names, signed
from solver.words.improve.names import heading
from solver.words.improve.tables import ranked_measures

_TEXT_SIZE = 12
_HEADING = 40


def _width(*lines: str) -> float:
    return float(extent(lines, _TEXT_SIZE)[0])


def _cut(text: str, pixels: float) -> str:
    letters = min(len(text), 80)
    while letters > 2 and _width(literal.shortened(text, letters)) > pixels:
        letters -= 1
    return literal.shortened(text, letters)


def _lines(name: str, pixels: float) -> list[str]:
    """Two at most. A named arc has its ends on the second."""
    first = _cut(name, pixels)
    if first == name:
        return [name]
    end = name.rfind(" (") if name.endswith(")") else -1
    if end < 0:
        end = space if (space := first.rfind(" ")) > len(first) / 2 else len(first) - 1
    return [_cut(name[:end], pixels), _cut(name[end:].strip(), pixels)]


def _rows(names: Sequence[str], width: float) -> tuple[dict[str, Any], float]:
    """A layout with a row per name, and the pixels that are left for bars."""
    wrapped = [_lines(name, min(320, 0.36 * width)) for name in names]
    margin = 16 + max(_width(*lines) for lines in wrapped)
    layout = {
        "template": "none",
        "height": _HEADING + 6 + len(names) * max(28, 4 + 16 * max(map(len, wrapped))),
        "margin": {"l": margin, "r": 4, "t": _HEADING, "b": 6},
        "showlegend": False,
        "bargap": 0.35,
        # By position: names may repeat, or look like numbers.
        "yaxis": {
            "tickvals": list(range(len(names))),
            "ticktext": ["<br>".join(map(literal.plotly, lines)) for lines in wrapped],
            "tickfont": {"size": _TEXT_SIZE},
            "ticklabelstandoff": 6,
            "range": [len(names) - 0.5, -0.5],
            "automargin": False,
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    }
    return layout, width - margin


def _bars(
    values: Sequence[float], texts: Sequence[str], names: Sequence[str], colour: Sequence[str], axis: str
) -> go.Bar:
    return go.Bar(
        x=values,
        y=list(range(len(values))),
        xaxis=axis,
        orientation="h",
        marker={"color": colour},
        text=texts,
        textposition="outside",
        textfont={"size": _TEXT_SIZE},
        constraintext="none",
        cliponaxis=False,
        hovertext=[literal.plotly(literal.shortened(name, 90)) for name in names],
        hoverinfo="text",
    )


def _axis(values: Sequence[float], texts: Sequence[str], pixels: float) -> dict[str, Any]:
    """With room for the texts beyond the ends of the bars."""
    low, high = min(0, *values), max(0, *values)
    room = 8 + _width(*texts)
    left, right = room * (low < 0), room * (max(values) >= 0)
    per_pixel = (high - low or 1) / max(pixels - left - right, 10)
    span = [low - (left + 1) * per_pixel, (high if high > low else 1) + (right + 1) * per_pixel]
    hidden = {"showticklabels": False, "showgrid": False, "fixedrange": True}
    return hidden | {"range": span, "zeroline": True, "zerolinecolor": palette.IDLE}


def _heading(name: str, unit: str, x: float, pixels: float, side: str = "left") -> dict[str, Any]:
    below = literal.plotly(_cut(unit, pixels))
    place = {"xref": "paper", "yref": "paper", "x": x, "y": 1, "xanchor": side, "yanchor": "top"}
    style = {"yshift": _HEADING - 2, "showarrow": False, "align": side, "font": {"size": _TEXT_SIZE}}
    return place | style | {"text": f"<b>{name}</b><br>{below}"}


def ranking_figure(ranking: Ranking, width: float) -> go.Figure:
    """A panel per figure of the plan. Delivered and total share a scale. The ranking must have options."""
    options, network = ranking.options, ranking.network
    names = [f"{place}. {name}" for place, name in enumerate(option_names(ranking), 1)]
    layout, pixels = _rows(names, width)
    measures = ranked_measures(ranking)
    values = {name: [getattr(one, name) if one.outcome == "plan" else 0 for one in options] for name in measures}
    texts = {
        name: [signed(getattr(one, name)) if one.outcome == "plan" else one.outcome for one in options]
        for name in measures
    }
    share, bars, headings = 1 / len(measures), [], []
    for i, name in enumerate(measures):
        alike = [one for one in measures if (one == "cost") == (name == "cost")]
        panel = 0.92 * share * pixels
        axis = _axis([x for one in alike for x in values[one]], [x for one in alike for x in texts[one]], panel)
        layout[f"xaxis{i + 1}"] = axis | {"domain": [i * share, (i + 0.92) * share], "anchor": "y"}
        bars.append(_bars(values[name], texts[name], names, MEASURE_COLOURS[name], f"x{i + 1}"))
        unit = network.cost_unit if name == "cost" else network.unit or "units"
        x, side = ((i + 0.92) * share, "right") if ranking.kind == "lose" else (i * share, "left")
        headings.append(_heading(heading(network, name, unit=False), unit, x, panel, side))
    return go.Figure(bars, layout | {"annotations": headings})


def storage_use_figure(network: Network, uses: Sequence[StoreUse], width: float) -> go.Figure:
    """There must be at least one store."""

    def text(use: StoreUse) -> str:
        limit = "" if math.isinf(use.storage) else f" of {number(use.storage)}"
        return f"{number(use.most)}{limit}{', can run out' if use.fills else ''}"

    names, values, texts = [use.node for use in uses], [use.most for use in uses], list(map(text, uses))
    layout, pixels = _rows(names, width)
    title = _heading("Keeps at most", network.unit or "units", 0, pixels)
    layout |= {"xaxis": _axis(values, texts, pixels), "annotations": [title]}
    return go.Figure([_bars(values, texts, names, palette.STORAGE, "x")], layout)


class Panel(NamedTuple):
    """A bar for each row. NaN draws none."""

    title: str
    unit: str
    values: Sequence[float]
    texts: Sequence[str]
    colours: Sequence[str] | str


def panels_figure(names: Sequence[str], panels: Sequence[Panel], width: float) -> go.Figure:
    layout, pixels = _rows(names, width)
    share, bars, headings = 1 / max(len(panels), 1), [], []
    for i, panel in enumerate(panels):
        values, own = [0 if math.isnan(value) else value for value in panel.values], 0.92 * share * pixels
        place = {"domain": [i * share, (i + 0.92) * share], "anchor": "y"}
        layout[f"xaxis{i + 1}"] = _axis(values, panel.texts, own) | place
        bars.append(_bars(values, panel.texts, names, panel.colours, f"x{i + 1}"))
        headings.append(_heading(_cut(panel.title, own), panel.unit, i * share, own))
    return go.Figure(bars, layout | {"annotations": headings})
