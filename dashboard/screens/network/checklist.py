"""What an unfinished network still needs."""

from typing import NamedTuple

import numpy as np

from dashboard.style import literal
from solver import Network
from solver.arrays import Ints, Mask
from solver.network.globe import is_geographic
from solver.phrase import Phrase
from solver.reach import hops
from solver.readable import listing
from solver.words.language.terms import in_terms, phrased


class Checklist(NamedTuple):
    """Plain text. With anything `missing` there is no plan yet; `advice` does not stop one."""

    missing: list[str]
    advice: list[str]


def checklist(network: Network) -> Checklist:
    nodes, arcs = network.nodes, network.arcs
    needs = (
        (nodes.is_source.any(), Phrase("No {source} yet: add a place where the flow starts.")),
        (nodes.is_sink.any(), Phrase("No {sink} yet: add a destination.")),
        (len(arcs), Phrase("No {arcs} yet: connect one {node} to another.")),
    )
    missing = [in_terms(network, text) for there, text in needs if not there]
    on_map = is_geographic(network)
    if on_map and len(arcs) and network.purpose == "evacuation" and not nodes.is_source.any():
        missing = ["Nobody to move yet: on the map, outline the area to clear."]
    advice = []
    tails, heads = arcs.directions
    if len(arcs) and nodes.is_source.any():
        reached = _reached(tails, heads, nodes.is_source)
        # A map always has stray streets. Only those that were meant to take something matter.
        unreached = ~reached & (nodes.is_sink | nodes.is_store | (not on_map))
        if unreached.any():
            advice.append(phrased(network, "{} cannot be reached from any {source}.", _names(network, unreached)))
        stuck = (nodes.is_source if on_map else reached) & ~_reached(heads, tails, nodes.is_sink | nodes.is_store)
        if nodes.is_sink.any() and stuck.any():
            advice.append(phrased(network, "There is no way from {} to {a sink} or {a store}.", _names(network, stuck)))
    return Checklist(missing, advice)


def _reached(tails: Ints, heads: Ints, starts: Mask) -> Mask:
    return hops(len(starts), tails, heads, np.flatnonzero(starts)) >= 0


def _names(network: Network, chosen: Mask) -> str:
    """Sinks first: they matter most."""
    order = sorted(np.flatnonzero(chosen), key=lambda i: not network.nodes.is_sink[i])
    return listing([literal.shortened(network.nodes.id[i], 24) for i in order], most=3)
