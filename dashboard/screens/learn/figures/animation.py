"""The drawing and both curves in one figure, with a frame per confidence, so that the browser plays it alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

from dashboard.figures.charts.curves import cost_figure, flow_figure, level_dots
from dashboard.figures.network.drawing import network_figures
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.figures.slide_fit import stretched
from dashboard.style import literal, palette
from solver import Curve
from solver.readable import percent

_SIDE_BY_SIDE = 760  # pixels of width; with fewer, the curves go beneath the drawing
_CONTROLS = 80  # pixels of height, for the buttons and the slider
_PACE = 450  # milliseconds a frame

Box = tuple[float, float, float, float]  # left, right, bottom and top, in pixels


class Moment(NamedTuple):
    beta: float
    scene: Scene
    headline: str  # plain text, in lines


def _boxes(width: float, height: float, text_size: float) -> tuple[Box, Box, Box]:
    """Where the drawing, the total and the cost go. Each curve leaves room for its heading and its ticks."""
    ticks, line = 4.2 * text_size, 2 * text_size
    if width >= _SIDE_BY_SIDE:
        split, middle = 0.72 * width, height / 2
        left, right = split + ticks, width - line
        return (0, split, 0, height), (left, right, middle + line, height - line), (left, right, line, middle - line)
    split, middle = 0.36 * height, width / 2
    top = split - line
    return (0, width, split, height), (ticks, middle - line, line, top), (middle + ticks, width - line, line, top)


def animation_figure(
    moments: Sequence[Moment], curve: Curve, start: int, width: float, height: float, text_size: float
) -> go.Figure:
    """It opens at `moments[start]`."""
    above = round(1.5 * (text_size + 2) * max(moment.headline.count("\n") + 1 for moment in moments)) + 10
    room = height - above - _CONTROLS
    box, *curve_boxes = _boxes(width, room, text_size)
    size = box[1], box[3] - box[2]
    network = stretched(curve.network, *size, text_size)
    drawings = network_figures([replace(moment.scene, network=network) for moment in moments], *size, text_size)
    page = drawings[start].layout
    floor = box[2] + page.margin.b  # the drawing's legend lies below this
    figure = go.Figure(layout=page).update_layout(
        height=height,
        margin={"t": above, "b": _CONTROLS},
        xaxis={"domain": [0, box[1] / width], "fixedrange": True},
        yaxis={"domain": [floor / room, 1], "fixedrange": True},
        legend={"x": box[1] / width / 2, "y": floor / room, "maxheight": page.margin.b + 20},
        dragmode=False,
        hovermode=False,
    )
    if width >= _SIDE_BY_SIDE:  # a legend wraps at the edge of the figure, not of the drawing
        figure.update_layout(legend={"x": 0, "xanchor": "left"})
    lines = _add_curves(figure, curve, curve_boxes, (width, room), text_size)

    def traces(moment: Moment, drawing: go.Figure) -> list[dict[str, Any]]:
        dots = [
            level_dots(curve, getattr(curve.with_storage, name), getattr(curve.without_storage, name), moment.beta)
            .update(xaxis=f"x{axis}", yaxis=f"y{axis}", marker_size=text_size)
            .to_plotly_json()
            for axis, name in ((2, "total"), (3, "cost"))
        ]
        drawn = [trace.to_plotly_json() for trace in drawing.data]
        return [*(trace for trace in drawn if trace.get("hoverinfo") != "text"), *lines, *dots]

    def title(moment: Moment) -> dict[str, Any]:
        return {"text": literal.plotly(moment.headline).replace("\n", "<br>")}

    stills = [traces(*pair) for pair in zip(moments, drawings, strict=True)]
    # A frame carries only the traces that ever change.
    moving = [i for i, versions in enumerate(zip(*stills, strict=True)) if len(set(map(to_json_plotly, versions))) > 1]
    figure.add_traces(stills[start])
    figure.frames = [
        {"name": percent(at.beta), "data": [still[i] for i in moving], "traces": moving, "layout": {"title": title(at)}}
        for at, still in zip(moments, stills, strict=True)
    ]
    place = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "top", "pad": {"t": text_size + 4, "l": 2}}
    heading = title(moments[start]) | place | {"font": {"size": text_size + 2}}
    return figure.update_layout(_controls([frame.name for frame in figure.frames], start, text_size), title=heading)


def _add_curves(
    figure: go.Figure, curve: Curve, boxes: Sequence[Box], size: tuple[float, float], text_size: float
) -> list[dict[str, Any]]:
    """Adds the axes and the headings, and returns the lines."""
    lines, font = [], {"size": text_size}
    plots = flow_figure(curve, None), cost_figure(curve, None)
    for axis, plot, (left, right, bottom, top) in zip((2, 3), plots, boxes, strict=True):
        x, y = [left / size[0], right / size[0]], [bottom / size[1], top / size[1]]
        common = {"title": None, "automargin": False, "tickfont": font}
        figure.layout[f"xaxis{axis}"] = plot.layout.xaxis.update(common, domain=x, anchor=f"y{axis}", dtick=0.5)
        heading = plot.layout.yaxis.title.text
        figure.layout[f"yaxis{axis}"] = plot.layout.yaxis.update(common, domain=y, anchor=f"x{axis}", nticks=4)
        on_paper = {"xref": "paper", "yref": "paper", "showarrow": False, "font": font, "yanchor": "bottom"}
        figure.add_annotation(on_paper, x=x[1], y=y[1], xanchor="right", text=f"<b>{heading}</b>")
        for trace in plot.data:
            trace.update(xaxis=f"x{axis}", yaxis=f"y{axis}", showlegend=False, text=None, hovertemplate=None)
            lines.append(trace.to_plotly_json())
    return lines


def _controls(names: Sequence[str], start: int, text_size: float) -> dict[str, Any]:
    def going(frames: Sequence[str | None], pace: int) -> dict[str, Any]:
        timing = {"mode": "immediate", "frame": {"duration": pace, "redraw": True}, "transition": {"duration": 0}}
        return {"method": "animate", "args": [list(frames), timing]}

    beneath = {"x": 0, "xanchor": "left", "y": 0, "yanchor": "top"}
    # Plotly turns a button near-white under the pointer, so the lettering is dark on either theme.
    look = {"bgcolor": "#e8ecf1", "font": {"size": text_size, "color": "#1c2430"}, "showactive": False}
    buttons = [{"label": "Play", **going(names, _PACE)}, {"label": "Pause", **going([None], 0)}]
    slider = {
        "active": start,
        "steps": [{"label": name, **going([name], 0)} for name in names],
        "currentvalue": {"visible": False},
        "pad": {"t": 12, "l": 60 + 6 * text_size, "r": 24},
        "font": {"size": 0.8 * text_size},
        "bgcolor": palette.FLOW,
        "activebgcolor": palette.FLOW,
        "bordercolor": palette.FLOW,
        "tickcolor": palette.JUNCTION,
    }
    menu = {"type": "buttons", "direction": "right", "buttons": buttons, "pad": {"t": 10, "l": 2}}
    return {"updatemenus": [beneath | look | menu], "sliders": [beneath | slider]}
