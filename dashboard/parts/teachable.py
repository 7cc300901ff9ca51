"""Which networks a lesson or an exercise can be about."""

from solver import Network
from solver.readable import counted

MOST_NODES, MOST_ARCS = 20, 40


def obstacle(network: Network) -> str:
    """Why no lesson can be given on this network, or nothing if one can."""
    nodes, arcs = network.nodes, network.arcs
    if len(nodes) > MOST_NODES or len(arcs) > MOST_ARCS:
        return (
            f"Your network has {counted(len(nodes), 'node')} and {counted(len(arcs), 'arc')}, "
            f"and a lesson is readable up to {MOST_NODES} nodes and {MOST_ARCS} arcs."
        )
    for part, present in (("source", nodes.is_source.any()), ("sink", nodes.is_sink.any()), ("arc", len(arcs))):
        if not present:
            return f"Your network has no {part} yet: add one on the Network screen."
    return ""
