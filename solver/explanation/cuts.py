"""Judges a cut that someone proposes. Several may tie, so it cannot just be compared with the solver's."""

import math
from collections.abc import Sequence

import numpy as np

from solver.flow.reduction import Part, Reduction
from solver.improve.cuts import Limit
from solver.network import Network


def possible_limits(network: Network, beta: float) -> list[Limit]:
    """All that a cut of what is delivered can be made of: the arcs, and the nodes' finite limits."""
    arcs, nodes = network.arcs, network.nodes
    found = [Limit("", "capacity", value, arc, None, False) for arc, value in enumerate(arcs.capacity.at(beta))]
    for field in ("supply", "demand", "throughput"):
        values = zip(nodes.id, getattr(nodes, field).at(beta), strict=True)
        found += [Limit("", field, value, None, node, False) for node, value in values if math.isfinite(value)]
    return found


def is_minimum_cut(network: Network, beta: float, limits: Sequence[Limit], delivered: float) -> bool:
    """They must block every way, each be needed, and allow just what is delivered. What is closed may be left out."""
    reduction = Reduction.of(network, storage=False)
    upper = reduction.upper(beta)
    named = {(one.field, network.nodes.index[str(one.node)] if one.arc is None else one.arc) for one in limits}
    owners = [(Part(part).field, owner) for part, owner in zip(reduction.part, reduction.owner, strict=True)]
    picked = np.array([owner in named for owner in owners])
    side = reduction.reached(~picked & (upper > 0))
    crossing = reduction.leaving(side)
    spare = {owners[edge] for edge in np.flatnonzero(picked & (upper > 0))} - {owners[edge] for edge in crossing}
    allowed = upper[crossing].sum() - reduction.minimum[reduction.leaving(~side)].sum()
    return not (side[reduction.sink] or spare) and math.isclose(allowed, delivered, rel_tol=1e-9, abs_tol=1e-12)
