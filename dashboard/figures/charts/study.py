"""The main answer side by side: for each case of a study, for each option of some advice, and against the budget."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from dashboard.figures.charts.curves import GRID
from dashboard.figures.charts.rankings import Panel, panels_figure
from dashboard.style import literal, palette
from solver.readable import listing, number
from solver.studies.advice import Advice
from solver.studies.budget import BestProjects
from solver.studies.cases import Study
from solver.studies.question import Answer
from solver.words.language.durations import duration, round_step
from solver.words.studies.advice import option_gains, option_names
from solver.words.studies.answer import Column, columns
from solver.words.studies.budget import notable_steps

MOST_BARS = 40


def _length(column: Column, answer: Answer | None) -> float:
    """Supplies that last throughout are drawn as the horizon."""
    return math.nan if answer is None else answer.horizon if math.isinf(value := column.value(answer)) else value


def _text(column: Column, answer: Answer | None) -> str:
    return "no answer" if answer is None else (column.form or number)(column.value(answer))


def study_figure(study: Study, width: float) -> go.Figure:
    """The cases in which everyone leaves, the worst in its own colour. A figure that is 0 in all is left out."""
    cases, worst = [case for case in study.cases if not case.area], study.clearly_worst
    cases = cases[:MOST_BARS] + [case for case in cases[MOST_BARS:] if case is worst]
    answers, panels = [case.answer for case in cases], []
    for column in columns(study.network, [answer for answer in answers if answer], whole=False):
        values = [_length(column, answer) for answer in answers]
        if any(value > 0 for value in values) or column.figure == "lasts":
            colours = [palette.FULL if case is worst else palette.FLOW for case in cases]
            panels.append(Panel(column.header, "", values, [_text(column, answer) for answer in answers], colours))
    return panels_figure([case.name + " (worst)" * (case is worst) for case in cases], panels[:3], width)


def advice_figure(advice: Advice, width: float) -> go.Figure:
    """It must have options."""
    colour, panels = palette.FULL if advice.measure.kind == "lose" else palette.FLOW, []
    for title, values in option_gains(advice).items():
        unit = "" if title.startswith(("Minutes", "Hours")) else advice.network.unit
        panels.append(Panel(title, unit, values, list(map(number, values)), colour))
    names = [f"{i}. {name}" for i, name in enumerate(option_names(advice), 1)]
    # On a phone, three titles would be cut to the same few letters. The download has every figure.
    return panels_figure(names, panels if width > 500 else panels[:2], width)


def budget_figure(best: BestProjects, height: float = 300, mark_budget: bool = True) -> go.Figure:
    """A panel for each of the first two figures that money changes. There must be a step that buys something."""
    steps = notable_steps(best)
    answers, costs = [step.answer for step in steps], [step.cost for step in steps]
    shown = [one for one in columns(best.network, answers, whole=False) if one.figure != "ninety"]
    shown = ([one for one in shown if len({_text(one, answer) for answer in answers}) > 1] or shown)[:2]
    end = 1.08 * max(costs[-1], min(best.budget, 3 * costs[-1]) * mark_budget) or 1
    layout: dict[str, Any] = {
        "template": "none",
        "height": height,
        "showlegend": False,
        "shapes": [],
        "annotations": [],
    }
    traces = []
    for i, column in enumerate(shown, 1):
        values, axes = [_length(column, answer) for answer in answers], {"xaxis": f"x{i}", "yaxis": f"y{i}"}
        hints = [f"{listing(step.names) or 'Nothing'}: {_text(column, step.answer)}" for step in steps]
        line = {"color": palette.FLOW, "width": 2.5, "shape": "hv"}
        traces.append(
            go.Scatter(x=[*costs, end], y=[*values, values[-1]], mode="lines", line=line, hoverinfo="skip", **axes)
        )
        chosen = [mark_budget and step.names == best.names for step in steps]
        marker = {"color": [palette.STORAGE if own else palette.FLOW for own in chosen], "opacity": 1}
        marker |= {
            "size": [14 if own else 8 for own in chosen],
            "symbol": ["star" if own else "circle" for own in chosen],
        }
        hover = {"hovertext": list(map(literal.plotly, hints)), "hoverinfo": "text"}
        traces.append(go.Scatter(x=costs, y=values, mode="markers", marker=marker, cliponaxis=False, **hover, **axes))
        domain = [0, 1] if len(shown) == 1 else [0, 0.43] if i == 1 else [0.57, 1]
        layout[f"xaxis{i}"] = GRID | {"title": "Budget", "range": [0, end], "domain": domain, "anchor": f"y{i}"}
        layout[f"yaxis{i}"] = GRID | _scale(column, values) | {"anchor": f"x{i}", "zerolinecolor": palette.IDLE}
        title = {"text": f"<b>{literal.plotly(literal.shortened(column.header, 50))}</b>", "showarrow": False}
        corner = {"xref": "paper", "yref": "paper", "x": domain[0], "y": 1, "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append(title | corner)
        if mark_budget and best.budget <= end:
            place = {"xref": f"x{i}", "yref": "paper"}
            dotted = {"color": palette.JUNCTION, "width": 1.5, "dash": "dot"}
            layout["shapes"].append(
                place | {"type": "line", "x0": best.budget, "x1": best.budget, "y0": 0, "y1": 1, "line": dotted}
            )
            label = {"x": best.budget, "y": 0.06, "text": "Your budget", "showarrow": False}
            label |= {"xanchor": "right" if best.budget > end / 2 else "left"}
            layout["annotations"].append(place | label)
    return go.Figure(traces, layout | {"margin": {"l": 10, "r": 22, "t": 30, "b": 10}})


def _scale(column: Column, values: Sequence[float]) -> dict[str, Any]:
    top = 1.1 * max((value for value in values if value > 0), default=1)
    axis = {"range": [0, top]}
    if not column.form:
        return axis | {"tickformat": ",~r"}
    ticks = [round_step(top / 6) * i for i in range(7)]
    return axis | {"tickvals": ticks, "ticktext": list(map(duration, ticks))}
