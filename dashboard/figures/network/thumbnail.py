"""A small picture of a sample, as SVG: a gallery of Plotly figures would be slow to open."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.style import palette

_SIZE = np.array([160, 76])
_MARGIN = 5
_FEW_NODES = 30


def thumbnail(document: Mapping[str, Any]) -> str:
    """`document` is a sound network file in which every node has a position."""
    nodes, rings = document["nodes"], [ring for area in document.get("areas", ()) for ring in area["outline"]]
    at = {node["id"]: (node["x"], node["y"]) for node in nodes}
    points = np.array(list(at.values()), dtype=float)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    stretch = np.array([math.cos(math.radians(middle[1])) if rings else 1, -1])  # areas are in longitude and latitude
    scale = stretch * ((_SIZE - 2 * _MARGIN) / (np.ptp(points, axis=0) * np.abs(stretch))).min()

    def path(lines: Iterable[Sequence[Any]], style: str) -> str:
        drawn = ((np.array(line) - middle) * scale + _SIZE / 2 for line in lines)
        steps = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.tolist()) for line in drawn)
        return f'<path d="{steps}" {style}/>'

    def dots(chosen: Iterable[Mapping[str, Any]], colour: str) -> str:
        size = 8 if len(nodes) <= _FEW_NODES else 3
        return path(([at[node["id"]]] * 2 for node in chosen), f'stroke="{colour}" stroke-width="{size}"')

    arcs = ([at[arc["from"]], *arc.get("shape", ()), at[arc["to"]]] for arc in document["arcs"])
    layers = [
        path(rings, f'fill="{palette.AREA}" fill-opacity=".25" stroke="{palette.AREA}"'),
        path(arcs, f'stroke="{palette.JUNCTION}" stroke-width="{1.5 if len(nodes) <= _FEW_NODES else 0.5}"'),
        dots((node for node in nodes if node.get("storage")), palette.STORAGE),
        dots((node for node in nodes if node.get("role") == "source" and not node.get("area")), palette.SOURCE),
        dots((node for node in nodes if node.get("role") == "sink"), palette.SINK),
    ]
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SIZE[0]} {_SIZE[1]}" fill="none" stroke-linecap="round"'
    return f"<svg {frame}>{''.join(layers)}</svg>"
