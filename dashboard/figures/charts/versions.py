"""Two versions of a network: their curves laid over each other."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.figures.charts.curves import curve_layout, curve_line
from dashboard.figures.charts.rankings import MEASURE_COLOURS
from dashboard.style import literal, palette
from solver import Curve
from solver.words.improve.names import heading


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
