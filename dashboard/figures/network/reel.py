"""Stills of one network, packed for the player in the browser."""

import gzip
import json
import math
import pickle
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.network.drawing import Drawing, is_detailed
from dashboard.figures.network.marks import Trace
from dashboard.figures.network.scene import Scene
from solver import Network

_MOST_STILLS, FEWEST_STILLS = 180, 30
_MOST_MAP_STILLS = 64  # each takes some 5 ms to draw
_MOST_ARC_STILLS = 80_000  # arcs in use times stills, which is what the browser is sent


class Film(NamedTuple):
    """`poster` is the still that it opens on, as a figure. `reel` is for the player in the browser: gzipped JSON."""

    poster: go.Figure
    reel: bytes


def still_count(network: Network, arcs_in_use: int) -> int:
    most = _MOST_STILLS if is_detailed(network) else _MOST_MAP_STILLS
    return int(np.clip(_MOST_ARC_STILLS // (arcs_in_use or 1), FEWEST_STILLS, most))


def _sendable(drawn: Trace, pixel: float) -> Trace:
    """Plain lists, with places to a twentieth of a pixel and None for a gap."""
    digits = math.ceil(math.log10(20 / pixel))
    places = {axis: drawn[axis].astype(float).round(digits).tolist() for axis in "xy"}
    return drawn | {axis: [None if math.isnan(one) else one for one in values] for axis, values in places.items()}


def assembled(
    drawing: Drawing,
    stills: Sequence[Scene],
    captions: Sequence[tuple[str, str]],
    opening: int,
    hovers: Trace,
    progress: Callable[[float], object],
) -> Film:
    """A caption is the time, and the state of things. A trace that comes back in several stills is sent once."""
    numbers: dict[bytes, int] = {}
    traces: list[Trace] = []

    def numbered(drawn: Trace) -> int:
        key = drawn["x"].tobytes() + drawn["y"].tobytes() + pickle.dumps(drawn | {"x": None, "y": None})
        if key not in numbers:
            numbers[key] = len(traces)
            traces.append(_sendable(drawn, drawing.pixel))
        return numbers[key]

    reel: list[dict[str, Any]] = []
    for row, (scene, (time, state)) in enumerate(zip(stills, captions, strict=True)):
        progress(row / len(stills))
        reel.append({"time": time, "state": state, "traces": list(map(numbered, drawing.traces(scene, hovers=False)))})
    shown = [*drawing.base, *drawing.traces(stills[opening], hovers=False), hovers, *drawing.legend]
    whole = {"stills": reel, "traces": traces, "opening": opening, "beneath": len(drawing.base)}
    text = json.dumps(whole, default=lambda array: array.tolist(), separators=(",", ":"))
    return Film(go.Figure(shown, drawing.layout), gzip.compress(text.encode(), 4, mtime=0))
