"""A map with the places at which something is in doubt, each doubt's marked with its letter."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.layout.positions import on_plane
from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.style import palette

Spot = tuple[float, float]

_MOST_LETTERED = 12  # of one doubt's spots; the others are dots, which leave the streets in sight
_CLOSE = 0.002  # degrees each way from a spot that is looked at: a few streets


def doubts_figure(
    scene: Scene, spots: Mapping[str, Sequence[Spot]], focus: Spot | None, width: float, height: float
) -> go.Figure:
    """It opens on the `focus` and its nearest junction, or else on every spot as well as the network."""
    figure, network = network_figure(scene, width, height), scene.network
    for letter, own in spots.items():
        x, y = on_plane(network, np.array(own)).T
        marker = {"size": 17, "color": palette.FULL, "opacity": 0.85}
        quiet = {"hoverinfo": "skip", "showlegend": False, "textfont": {"color": "white", "size": 11}}
        lettered = np.arange(len(own)) < _MOST_LETTERED
        lettered |= np.array([spot == focus for spot in own])
        figure.add_scatter(x=x[~lettered], y=y[~lettered], mode="markers", marker=marker | {"size": 4}, **quiet)
        figure.add_scatter(x=x[lettered], y=y[lettered], mode="markers+text", text=letter, marker=marker, **quiet)
    if focus:
        nodes = np.column_stack([network.nodes.x, network.nodes.y])
        nearest = nodes[np.hypot(*(nodes - focus).T).argmin()]
        shown = on_plane(network, np.array([np.subtract(focus, _CLOSE), np.add(focus, _CLOSE), nearest]))
    elif spots:
        shown = on_plane(network, np.concatenate([np.array(own) for own in spots.values()]))
    else:
        return figure
    margin = 0.06 * np.ptp(shown, axis=0).max()
    for axis, values in zip((figure.layout.xaxis, figure.layout.yaxis), shown.T, strict=True):
        limits = [values.min() - margin, values.max() + margin, *(() if focus else axis.range)]
        axis.range = [float(min(limits)), float(max(limits))]
    return figure
