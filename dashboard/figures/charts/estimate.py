"""One estimate as a small plot: how much can be counted on at each confidence."""

import plotly.graph_objects as go

from dashboard.style import literal, palette
from solver.network.bounds import Bounds
from solver.network.distributions import Distribution
from solver.readable import number

PERCENTS = range(1, 100)


def estimate_curve(distribution: Distribution) -> list[float]:
    """What the estimate counts as at each of PERCENTS."""
    bounds = Bounds([distribution])
    return [float(bounds.at(percent / 100)[0]) for percent in PERCENTS]


def estimate_figure(distribution: Distribution, beta: float, unit: str, height: int) -> go.Figure:
    """Confidence across, the amount that it allows up, and a dot at `beta`."""
    values = estimate_curve(distribution)
    now = float(Bounds([distribution]).at(beta)[0])
    figure = go.Figure()
    figure.add_scatter(
        x=list(PERCENTS),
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
    figure.update_yaxes(
        title=literal.plotly(literal.shortened(unit, 20)) or "Amount",
        rangemode="tozero",
        fixedrange=True,
    )
    return figure
