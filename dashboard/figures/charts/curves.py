"""Flow and cost against confidence: the paper's Figures 6 and 7, and two versions laid over each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.style import literal, palette
from solver import Curve
from solver.arrays import Floats
from solver.readable import number, percent
from solver.shortfall import Need
from solver.words.improve.names import heading
from solver.words.language.terms import terms_of
from solver.words.plan.tables import with_unit

WITH_STORAGE = {"color": palette.STORAGE, "width": 3}
WITHOUT_STORAGE = {"color": palette.FLOW, "width": 2.5, "dash": "dash"}
MEASURE_COLOURS = {"delivered": palette.FLOW, "total": palette.STORAGE, "cost": palette.JUNCTION}
GRID = {"gridcolor": palette.faded(palette.JUNCTION, 0.2), "automargin": True, "fixedrange": True}


def curve_line(betas: Floats, values: Floats, name: str, line: dict[str, Any]) -> go.Scatter:
    """`name` is plain text."""
    texts = [number(value) for value in values]
    return go.Scatter(
        x=betas, y=values, name=literal.plotly(name), mode="lines", line=line, text=texts, hovertemplate="%{text}"
    )


def curve_layout(y_title: str, height: float, beta: float | None = None) -> go.Layout:
    """Axes for anything against confidence, with a line at `beta`. `y_title` is plain text."""
    layout = go.Layout(
        template="none",
        height=height,
        margin={"l": 10, "r": 22, "t": 30, "b": 10},
        xaxis=GRID | {"title": "Confidence (β)", "tickformat": ".0%", "range": [0, 1], "dtick": 0.2, "zeroline": False},
        yaxis=GRID | {"title": literal.plotly(literal.shortened(y_title, 36)), "rangemode": "tozero"},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        hovermode="x unified",
    )
    layout.yaxis.update(tickformat=",~r", zerolinecolor=palette.IDLE)
    if beta is not None:
        now = {"color": palette.JUNCTION, "width": 1.5, "dash": "dot"}
        layout.shapes = [{"type": "line", "x0": beta, "x1": beta, "y0": 0, "y1": 1, "yref": "paper", "line": now}]
        label = {"x": beta, "y": 0, "yref": "paper", "yanchor": "bottom", "text": percent(beta), "showarrow": False}
        layout.annotations = [label | {"xanchor": "left" if beta < 0.5 else "right"}]
    return layout


def level_dots(curve: Curve, with_storage: Floats, without_storage: Floats, beta: float) -> go.Scatter:
    """A dot on each curve at this confidence."""
    level = int(np.abs(curve.beta - beta).argmin())
    return go.Scatter(
        x=[curve.beta[level]] * 2,
        y=[without_storage[level], with_storage[level]],
        mode="markers",
        marker={"color": [palette.FLOW, palette.STORAGE], "size": 11, "symbol": ["square", "circle"], "opacity": 1},
        showlegend=False,
        hoverinfo="skip",
        cliponaxis=False,
    )


def _pair(curve: Curve, upper: Floats, lower: Floats, beta: float | None) -> list[go.Scatter]:
    storage = terms_of(curve.network).storage
    lines = [
        curve_line(curve.beta, upper, f"With {storage}", WITH_STORAGE),
        curve_line(curve.beta, lower, f"Without {storage}", WITHOUT_STORAGE),
    ]
    if not curve.network.nodes.is_store.any():  # the two are one
        lines = [curve_line(curve.beta, upper, "The plan", WITH_STORAGE)]
    return lines if beta is None else [*lines, level_dots(curve, upper, lower, beta)]


def _need_lines(curve: Curve, need: Need) -> list[go.Scatter]:
    """The line to reach, and with estimates a line for what reaches it: the curves count those at their low side."""
    people = curve.network.purpose == "evacuation"
    goal = "All demand" if need.measure == "unmet" else "Everyone" if people else "All of the supply"
    line = {"color": palette.SHORT, "width": 2, "dash": "dashdot" if need.measure == "unmet" else "longdash"}
    if need.served is None:
        return [curve_line(curve.beta, need.whole, goal, line)]
    terms, estimated = terms_of(curve.network), bool(need.whole[0] != need.whole[-1])
    served = f"Of that, {(terms.moved if need.measure == 'left' else terms.delivered).lower()}"
    return [
        curve_line(curve.beta, need.whole, goal + ", at the high side" * estimated, line),
        curve_line(curve.beta, need.served, served, {"color": palette.SHORT, "width": 1.5, "dash": "dot"}),
    ]


def flow_figure(curve: Curve, beta: float | None, height: float = 360, needs: Sequence[Need] = ()) -> go.Figure:
    """The total with and without storage, and the gain between them shaded. The dots are the last trace."""
    upper, lower = curve.with_storage.total, curve.without_storage.total
    both = ~np.isnan(lower)
    gain = go.Scatter(
        x=np.concatenate([curve.beta[both], curve.beta[both][::-1]]),
        y=np.concatenate([upper[both], lower[both][::-1]]),
        name="Gain",
        mode="none",
        fill="toself",
        fillcolor=palette.faded(palette.STORAGE, 0.22),
        hoverinfo="skip",
        legendrank=2000,
        showlegend=bool(curve.network.nodes.is_store.any()),
    )
    layout = curve_layout(f"{terms_of(curve.network).total} ({curve.network.unit or 'units'})", height, beta)
    goals = [line.update(legendrank=1500) for need in needs for line in _need_lines(curve, need)]
    return go.Figure([gain, *goals, *_pair(curve, upper, lower, beta)], layout)


def cost_figure(
    curve: Curve, beta: float | None, height: float = 360, per_unit: bool = False, storage: bool = True
) -> go.Figure:
    costs = [
        side.cost / np.where(side.total > 0, side.total, np.nan) if per_unit else side.cost
        for side in (curve.with_storage, curve.without_storage)
    ]
    title = with_unit("Cost per unit" if per_unit else terms_of(curve.network).cost, curve.network.cost_unit)
    lines = _pair(curve, costs[0], costs[1], beta)
    lines = lines if storage else [curve_line(curve.beta, costs[1], "The plan", WITHOUT_STORAGE)]
    return go.Figure(lines, curve_layout(title, height, beta))


def overlaid_curves(versions: Sequence[tuple[str, Curve]], measure: str, beta: float, height: float = 280) -> go.Figure:
    """With storage. The earlier version is a broad pale band, so that it shows where the later one lies on it."""
    colour, network = MEASURE_COLOURS[measure], versions[-1][1].network
    styles = [{"color": palette.faded(colour, 0.35), "width": 8}, {"color": colour, "width": 2.5}][-len(versions) :]
    lines = [
        curve_line(curve.beta, getattr(curve.with_storage, measure), literal.shortened(name, 28), style)
        for (name, curve), style in zip(versions, styles, strict=True)
    ]
    layout = curve_layout(heading(network, measure), height, beta)
    return go.Figure(lines, layout).update_layout(showlegend=True)
