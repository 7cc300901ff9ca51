"""Pictures of belief: an uncertainty distribution, what it allows at each confidence, and how beliefs combine."""

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.charts.curves import GRID
from dashboard.style import literal, palette
from solver.curves import LEVELS
from solver.network.bounds import Bounds, values_at
from solver.network.distributions import Distribution
from solver.readable import number, percent

_AXIS = GRID | {"zeroline": False}
_SHARES = _AXIS | {"tickformat": ".0%", "range": [0, 1.08], "dtick": 0.25}
_PAGE = {"template": "none", "margin": {"l": 10, "r": 20, "t": 20, "b": 10}, "hovermode": False}


def whole_percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.005 else "under 1%"


def distribution_figure(distribution: Distribution, beta: float | None, unit: str, height: int) -> go.Figure:
    """Φ, with the amount across. With `beta`, arrows read Φ⁻¹(1 − β) off it."""
    bounds = Bounds([distribution])
    edge = 0.005 if bounds.has_tails else 0.0
    beliefs = np.linspace(edge, 1 - edge, 201)
    amounts = np.array([bounds.at(1 - belief)[0] for belief in beliefs])
    margin = 0.12 * np.ptp(amounts)
    left, right = amounts[0] - margin, amounts[-1] + margin
    if not edge:
        amounts, beliefs = np.r_[left, amounts, right], np.r_[0, beliefs, 1]
    title = f"Amount ({literal.plotly(literal.shortened(unit or 'units', 20))})"
    figure = go.Figure(
        go.Scatter(x=amounts, y=beliefs, mode="lines", line={"color": palette.FLOW, "width": 4}, cliponaxis=False),
        _PAGE | {"height": height, "showlegend": False},
    )
    figure.update_xaxes(_AXIS, title=title, range=[left, right])
    figure.update_yaxes(_SHARES, title="Belief that it is at most this")

    def dots(levels: list[float], texts: list[str]) -> None:
        figure.add_scatter(
            x=[bounds.at(1 - level)[0] for level in levels],
            y=levels,
            mode="markers+text",
            text=texts,
            textposition=["top left" if level else "top center" for level in levels],
            marker={"color": palette.FLOW, "size": 13},
            cliponaxis=False,
        )

    if beta is None:
        levels = [0.1, 0.5, 0.9] if edge else [0.0, 0.5, 1.0]
        dots(levels, [f"<b>{number(bounds.at(1 - level)[0])}</b>" for level in levels])
        return figure
    doubt, value = 1 - beta, bounds.at(beta)[0]
    dots([doubt], [""])
    arrow = {"axref": "x", "ayref": "y", "text": "", "arrowhead": 2, "arrowwidth": 2.5, "arrowcolor": palette.JUNCTION}
    figure.add_annotation(arrow, ax=left, ay=doubt, x=value, y=doubt, standoff=7)
    figure.add_annotation(arrow, ax=value, ay=doubt, x=value, y=0, startstandoff=7)
    note = {"showarrow": False, "xanchor": "left", "yanchor": "bottom", "xshift": 6}
    figure.add_annotation(note, x=left, y=doubt, text=f"<b>1 − β = {percent(doubt)}</b>", yshift=4)
    side = {"xanchor": "right", "xshift": -8} if value > left + 0.7 * (right - left) else {"xshift": 12}
    figure.add_annotation(note | side, x=value, y=0, text=f"<b>count on {number(value)}</b>")
    return figure


def estimate_figure(distribution: Distribution, beta: float, unit: str, height: int) -> go.Figure:
    """Confidence across, the amount that it allows up, and a dot at `beta`."""
    *values, now = values_at(distribution, *LEVELS, beta)
    figure = go.Figure()
    figure.add_scatter(
        x=[round(100 * level) for level in LEVELS],
        y=values,
        mode="lines",
        line={"color": palette.FLOW, "width": 2.5},
        fill="tozeroy",
        fillcolor=palette.faded(palette.FLOW, 0.12),
        text=[number(value) for value in values],
        hovertemplate="%{text} at %{x} confidence<extra></extra>",
    )
    figure.add_scatter(
        x=[beta * 100],
        y=[now],
        mode="markers+text",
        marker={"color": palette.FLOW, "size": 11},
        text=[f"{number(now)} at {beta:.0%}"],
        textposition="top right" if beta < 0.8 else "top left",
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure.update_layout(height=height, showlegend=False, margin={"l": 8, "r": 16, "t": 24, "b": 8})
    figure.update_xaxes(title="Confidence", range=[0, 100], ticksuffix="%", fixedrange=True)
    title = literal.plotly(literal.shortened(unit, 20)) or "Amount"
    return figure.update_yaxes(title=title, rangemode="tozero", fixedrange=True)


def combination_figure(beta: float, most: int, height: int) -> go.Figure:
    """How sure it is that 1, 2, … `most` arcs all hold, each at `beta`: as beliefs, and as probabilities."""
    counts = np.arange(1, most + 1)
    figure = go.Figure(layout=_PAGE | {"height": height, "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"}})
    for name, shares, marker in (
        ("Belief", np.full(most, beta), {"color": palette.FLOW}),
        ("If they were probabilities", beta**counts, {"color": palette.JUNCTION, "pattern": {"shape": "/"}}),
    ):
        texts = [whole_percent(share) for share in shares]
        figure.add_bar(x=counts, y=shares, name=name, marker=marker, text=texts, textposition="outside")
    figure.update_traces(cliponaxis=False, constraintext="none")
    figure.update_xaxes(_AXIS, title="Number of arcs in the plan", dtick=1, showgrid=False)
    figure.update_yaxes(_SHARES, title="That all of them hold")
    return figure
