"""Fits a picture to a slide: text to read from across a room, and a network's places that leave room for it."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.layout.positions import has_coordinates, positions
from solver import Network
from solver.arrays import Floats

_MOST = 1.8  # beyond this, the network would be hard to know again


def stretched_places(network: Network, width: float, height: float) -> Floats:
    """The nodes' places, from (0, 0) to at most (width, height)."""
    points = positions(network) - positions(network).min(axis=0)
    span = np.ptp(points, axis=0)
    zoom = np.divide((width, height), span, out=np.full(2, np.inf), where=span > 0)
    if has_coordinates(network):
        zoom = np.minimum(zoom, _MOST * zoom.min())
    return (points * np.nan_to_num(zoom, posinf=0)).round()


def stretched(network: Network, width: float, height: float, text_size: float) -> Network:
    """The same network, with places that fill a drawing of this size."""
    # The outermost labels and the legend take the rest.
    x, y = stretched_places(network, max(width - 10 * text_size, 100), max(height - 7 * text_size - 52, 100)).T
    straight = replace(network.arcs, shape=((),) * len(network.arcs))
    return replace(network, nodes=replace(network.nodes, x=x, y=y), arcs=straight, areas=())


def lettered(figure: go.Figure, size: float) -> go.Figure:
    """Streamlit's theme sizes each kind of text on its own, so each is set here."""
    font = {"size": size}
    figure.update_layout(font=font, legend_font=font)
    figure.update_xaxes(tickfont=font, title_font=font, automargin=True)
    return figure.update_yaxes(tickfont=font, title_font=font, automargin=True)
