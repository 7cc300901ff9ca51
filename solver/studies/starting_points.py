"""Scenarios to start from. Their figures are round assumptions, and each says so in its note."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.network import Network
from solver.network.changes import Changes, Edit, as_edit
from solver.network.fields import SETTINGS
from solver.network.outages import ways_out
from solver.timing.stocks.request import endurance_applies, is_consumed

_CHECK = "An assumption, not a measurement: {}. Check it against local figures."
_SLOWER = {"Rain": 0.9, "Snow": 0.75}  # of capacity, and of speed
_HEAT = 1.3
_WAKING = 30  # minutes
_AT_NIGHT = ((0, 0), (30, 0.1), (60, 0.6), (120, 1))


def assumed(network: Network) -> dict[str, Changes]:
    """Those that mean something for this network, by name."""
    found, timed = [], network.period and network.arcs.time.any()
    if timed and not is_consumed(network):
        points = tuple((minute + _WAKING, share) for minute, share in network.departure) or _AT_NIGHT
        note = _CHECK.format("people must be woken, so they set off later")
        found.append(Changes("Night", settings={"departure": SETTINGS["departure"].kind.written(points)}, note=note))
    if network.purpose == "water":
        found.append(Changes("Heat wave", {"demand": _HEAT}, note=_CHECK.format("demand rises in hot weather")))
    else:
        for name, share in _SLOWER.items():
            scale = {"capacity": share} | ({"time": round(1 / share, 6)} if timed else {})
            found.append(Changes(name, scale, note=_CHECK.format(f"{name.lower()} slows all traffic alike")))
    return {changes.name: changes for changes in found}


def roads(network: Network) -> dict[str, list[int]]:
    """The open arcs by their name, or else by their ends. Both ways of a road are one."""
    arcs, ids, found = network.arcs, network.nodes.id, dict[str, list[int]]()
    for i in np.flatnonzero(~arcs.capacity.always_zero).tolist():
        found.setdefault(arcs.name[i] or " – ".join(sorted([ids[arcs.tail[i]], ids[arcs.head[i]]])), []).append(i)
    return dict(sorted(found.items(), key=lambda item: (not arcs.name[item[1][0]], item[0].casefold())))


def lost(network: Network, arc: int, lasting: bool) -> dict[str, Any]:
    """As an edit. Where supplies are `lasting` it is an outage, so that the network can still be told as it was."""
    if lasting:
        return {"closes": 0, "reopens": None}
    return {"capacity": 0} | ({"minimum": None} if network.arcs.minimum[arc] else {})


def lost_road(network: Network, arcs: Sequence[int]) -> Edit:
    rows = {i: lost(network, i, endurance_applies(network)) for i in arcs}
    return as_edit(network, arcs=rows, note="An assumption: all of it is out of use, from the start and for good.")


def failed_source(network: Network, source: str) -> Edit:
    node, note = network.nodes.index[source], "An assumption: it gives nothing, from the start and for good."
    if endurance_applies(network):
        return as_edit(network, arcs={i: lost(network, i, True) for i in ways_out(network, node)}, note=note)
    return as_edit(network, {node: {"supply": 0}}, note=note)
