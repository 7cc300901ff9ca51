"""What every answer over time needs of a network, and where it counts one otherwise than its user may expect."""

from collections.abc import Mapping

import numpy as np

from solver.errors import NetworkError
from solver.network import Network
from solver.phrase import Phrase
from solver.readable import listing, number, percent
from solver.timing.tolerances import NEGLIGIBLE


def check_period(network: Network, answer: str) -> None:
    if not network.period:
        raise NetworkError(
            f'{answer} needs to know how many minutes the capacities are for. Give the network a "period", such as '
            "60 if they are per hour (--period 60)."
        )


def least_rate(network: Network, beta: float) -> float:
    """What carries less than this in a period would take over ten million periods to move everyone, and is closed."""
    supply = network.nodes.supply.at(1 - beta)[network.nodes.is_source]
    return min(NEGLIGIBLE * float(supply[np.isfinite(supply)].sum()), 1e-3)  # a huge supply may stand for no limit


def counting_notices(network: Network, beta: float, storage: bool, answer: str) -> list[str]:
    nodes, arcs, notices, at_beta = network.nodes, network.arcs, list[str](), f"At {percent(beta)} confidence"
    if not arcs.time.any():
        notices.append(Phrase("No {arc} has a travel time, so every trip arrives the moment it leaves."))
    estimated = np.flatnonzero(nodes.is_source & (nodes.supply.at(0.001) != nodes.supply.at(0.999)))
    if estimated.size:
        supply = nodes.supply.at(1 - beta)
        counts = listing([f"{number(supply[i])} at {nodes.id[i]}" for i in estimated])
        notices.append(
            "A supply that is an estimate counts at its high side here: to be surer that everything is out, "
            f"expect more of it. {at_beta} that is {counts}."
        )
    capacity = arcs.capacity.at(beta)
    if tiny := np.flatnonzero((capacity > 0) & (capacity < least_rate(network, beta))).tolist():
        which = listing([network.arc_label(i) for i in tiny])
        notices.append(f"A capacity that is next to nothing beside the supply counts as 0 in {answer}: {which}.")
    if arcs.minimum.any():
        forced = listing([network.arc_label(i) for i in np.flatnonzero(arcs.minimum).tolist()])
        notices.append(f"Minimums play no part in {answer}, so it may send less along {forced}.")

    if reopening := [network.arc_label(i) for i in np.flatnonzero(np.isfinite(arcs.reopens + arcs.closes)).tolist()]:
        notices.append(f"In {answer}, what closes stays closed: it does not count on {listing(reopening)} reopening.")
    levels = {"supply": 1 - beta, "demand": beta, "throughput": beta} | ({"storage": beta} if storage else {})
    return notices + cut_to_zero(network, beta, levels)


def cut_to_zero(network: Network, beta: float, levels: Mapping[str, float]) -> list[str]:
    """`levels` are the confidences at which the nodes' fields count."""
    nodes = network.nodes
    cut = [f"the capacity of {network.arc_label(i)}" for i in network.arcs.capacity.cut_to_zero(beta)]
    for field, level in levels.items():
        noun = Phrase("{storage}") if field == "storage" else field
        cut += [Phrase("the {} of {}", noun, nodes.id[i]) for i in getattr(nodes, field).cut_to_zero(level)]
    at, which = percent(beta), Phrase.listing(cut)
    return [Phrase("At {} confidence the estimate falls below 0, and counts as 0, for {}.", at, which)] * bool(cut)
