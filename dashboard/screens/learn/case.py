"""The network and settings that a lesson is about."""

from dataclasses import dataclass

from dashboard import results
from solver import Network, Plan
from solver.improve.cuts import Bottlenecks
from solver.readable import counted

MOST_NODES, MOST_ARCS = 20, 40


@dataclass(frozen=True)
class Case:
    network: Network
    beta: float
    rule: str

    @property
    def plan(self) -> Plan:
        return results.plan(self.network, self.beta, self.rule)

    @property
    def filling_rule(self) -> str:
        """The rule by which the virtual sinks fill. "cheapest" has no order to show, so it borrows Algorithm 1's."""
        return "farthest" if self.rule == "cheapest" else self.rule

    @property
    def filled(self) -> Plan:
        """The plan that sending routes and filling virtual sinks arrive at."""
        return results.plan(self.network, self.beta, self.filling_rule)

    @property
    def bottlenecks(self) -> Bottlenecks:
        return results.bottlenecks(self.network, self.beta)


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
