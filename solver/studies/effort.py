"""How many solves fit in a wait. They are counted and not timed, so that every run gives the same advice."""

from solver.network import Network
from solver.studies.question import Question


def seconds_for(network: Network, by: Question) -> float:
    """Roughly, for one change and its answer."""
    arcs = len(network.arcs)
    if by == "clearance":
        return 0.003 + 8e-6 * arcs + min(network.posts, len(network.nodes)) * min(0.015 + 5e-6 * arcs, 6e-5 * arcs)
    if by == "endurance":
        return 0.03 + 2.5e-3 * arcs
    return 0.004 + 8e-6 * arcs


def tries_in(seconds: float, network: Network, by: Question) -> int:
    return max(1, int(seconds / seconds_for(network, by)))
