"""What stands along the foot of a drawing: a map's scale bar, and the credit for its data."""

import math
import textwrap
from typing import Any

import numpy as np

from dashboard.figures.layout.labels import extent
from dashboard.figures.layout.positions import is_map, off_plane
from dashboard.figures.layout.viewport import View
from dashboard.style import literal, palette
from solver import Network
from solver.network.kinds import OSM_LICENCE
from solver.readable import number

_LONGEST_BAR = 110  # pixels
_INSET = 10
_CREDIT_SIZE = 10
_LICENCE_SHOWN = OSM_LICENCE.removeprefix("https://www.")


def _credit_lines(network: Network, width: float) -> list[str]:
    credit = " ".join(network.credit.split()).replace(OSM_LICENCE, _LICENCE_SHOWN)
    room = max(width - _INSET - is_map(network) * (_LONGEST_BAR + 2 * _INSET), 60)
    letters = len(credit) * room / extent([credit], _CREDIT_SIZE)[0]
    return textwrap.wrap(credit, max(int(letters), 8), max_lines=4, placeholder="…")


def foot_height(network: Network, width: float) -> int:
    """In pixels."""
    return max(26 * is_map(network), math.ceil(1.35 * _CREDIT_SIZE * len(_credit_lines(network, width))))


def round_length(most: float) -> float:
    """
    >>> [round_length(metres) for metres in (1, 49, 50, 2400)]
    [1.0, 20.0, 50.0, 2000.0]
    """
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (0.5, 1, 2, 5) if step * power <= most)


def scale_and_credit(network: Network, view: View, width: float, height: float) -> dict[str, list[dict[str, Any]]]:
    """A layout's shapes and annotations. The bar is in the map's own metres, so it stays true at any zoom."""
    shapes, annotations = [], []
    at_foot = {"yref": "y domain", "y": 0, "yanchor": "bottom", "showarrow": False, "borderpad": 0}
    if is_map(network):
        # Web Mercator lengthens the ground by more the further it lies from the equator.
        latitude = off_plane(network, view.plane(np.array([[width, height]]) / 2))[0, 1]
        shrink = math.cos(math.radians(latitude))
        metres = round_length(_LONGEST_BAR / view.zoom * shrink)
        start = float(view.corner[0] + _INSET / view.zoom)
        bar = {"x0": start, "x1": start + metres / shrink, "y0": 5 / height, "y1": 5 / height}
        line = {"color": palette.JUNCTION, "width": 4}
        shapes.append({"name": "scale", "type": "line", "xref": "x", "yref": "y domain", "line": line, **bar})
        text = f"{number(metres / 1000)} km" if metres >= 1000 else f"{number(metres)} m"
        place = {"xref": "x", "x": start, "xanchor": "left", "yshift": 8}
        annotations.append(at_foot | place | {"name": "scale", "text": text, "font": {"size": 11, "shadow": "auto"}})
    if lines := _credit_lines(network, width):
        text = "<br>".join(map(literal.plotly, lines))
        text = text.replace(_LICENCE_SHOWN, f'<a href="{OSM_LICENCE}">{_LICENCE_SHOWN}</a>')
        words = {"text": text, "font": {"size": _CREDIT_SIZE, "shadow": "auto"}}
        place = {"xref": "x domain", "x": 1, "xanchor": "right", "xshift": -4, "align": "right"}
        annotations.append(at_foot | place | words | {"name": "credit"})
    return {"shapes": shapes, "annotations": annotations}
