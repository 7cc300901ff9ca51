"""A bisection as a ladder of intervals, each half as wide as the one above."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.style import palette
from solver.confidence import Trial
from solver.readable import percent


def level(beta: float) -> str:
    """A confidence that was tried. Halves of halves need more digits than an answer does."""
    return f"{100 * beta:.4g}%"


def intervals_figure(trials: Sequence[Trial], done: int, answer: float | None, height: int) -> go.Figure:
    """A row for each of the first `done` trials, and one for the interval that is left. The rest keep their room."""
    intervals = [(trial.low, trial.high) for trial in trials]
    last = trials[-1]
    intervals.append((last.beta, last.high) if last.feasible else (last.low, last.beta))
    lows, highs = zip(*intervals[: done + 1], strict=True)
    figure = go.Figure(
        go.Bar(
            base=lows,
            x=[high - low for low, high in intervals[: done + 1]],
            y=list(range(len(highs))),
            orientation="h",
            width=0.5,
            marker={"color": [palette.faded(palette.JUNCTION, 0.3)] * done + [palette.JUNCTION]},
            showlegend=False,
        )
    )
    for feasible, name, colour, symbol in (
        (True, "A plan exists", palette.FLOW, "circle"),
        (False, "No plan", palette.FULL, "x"),
    ):
        rows = [row for row in range(done) if trials[row].feasible == feasible]
        betas = [trials[row].beta for row in rows]
        figure.add_scatter(
            x=[*betas, None],  # without any point, it would leave the legend
            y=[*rows, None],
            name=name,
            mode="markers+text",
            marker={"color": colour, "symbol": symbol, "size": 15},
            text=[f" {level(beta)} " for beta in betas],
            textposition=["middle left" if beta > (0.12 if feasible else 0.88) else "middle right" for beta in betas],
            cliponaxis=False,
        )
    if answer is not None:
        figure.add_vline(answer, line={"color": palette.JUNCTION, "width": 2, "dash": "dot"}, layer="below")
        side = {"xanchor": "right", "xshift": -10} if answer > 0.6 else {"xanchor": "left", "xshift": 10}
        figure.add_annotation(side, x=answer, y=done, text=f"<b>answer: {percent(answer)}</b>", showarrow=False)
    axis = {"fixedrange": True, "automargin": True, "zeroline": False}
    grid = palette.faded(palette.JUNCTION, 0.2)
    figure.update_xaxes(axis, title="Confidence (β)", tickformat=".0%", range=[0, 1], dtick=0.25, gridcolor=grid)
    names = [*(f"Trial {row + 1}" for row in range(done)), "Remaining"]
    figure.update_yaxes(
        axis, range=[len(trials) + 0.6, -0.6], tickvals=list(range(done + 1)), ticktext=names, showgrid=False
    )
    return figure.update_layout(
        template="none",
        height=height,
        margin={"l": 110, "r": 30, "t": 20, "b": 10},
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
        hovermode=False,
    )
