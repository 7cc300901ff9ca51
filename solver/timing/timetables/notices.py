"""Where a timetable counts a network otherwise than its user may expect."""

import numpy as np

from solver.network import Network
from solver.readable import listing, number, percent


def counting_notices(network: Network, beta: float, storage: bool) -> list[str]:
    nodes, arcs, notices = network.nodes, network.arcs, []
    if not arcs.time.any():
        notices.append("No arc has a travel time, so every trip arrives the moment it leaves.")
    estimated = np.flatnonzero(nodes.is_source & (nodes.supply.at(0.001) != nodes.supply.at(0.999)))
    if estimated.size:
        supply = nodes.supply.at(1 - beta)
        counts = listing([f"{number(supply[i])} at {nodes.id[i]}" for i in estimated])
        notices.append(
            "A supply that is an estimate counts at its high side here: to be surer that everything is out, "
            f"expect more of it. At {percent(beta)} confidence that is {counts}."
        )
    if arcs.minimum.any():
        forced = listing([network.arc_label(i) for i in np.flatnonzero(arcs.minimum).tolist()])
        notices.append(f"Minimums play no part in a timetable, so it may send less along {forced}.")

    levels = {"supply": 1 - beta, "demand": beta, "throughput": beta} | ({"storage": beta} if storage else {})
    cut = [f"the capacity of {network.arc_label(i)}" for i in arcs.capacity.cut_to_zero(beta)]
    for field, level in levels.items():
        cut += [f"the {field} of {nodes.id[i]}" for i in getattr(nodes, field).cut_to_zero(level)]
    if cut:
        notices.append(
            f"At {percent(beta)} confidence the estimate falls below 0, and counts as 0, for {listing(cut)}."
        )
    return notices
