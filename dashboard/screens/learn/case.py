"""The network and settings that a lesson is about."""

from dataclasses import dataclass

from dashboard import results
from solver import Network, Plan
from solver.improve.cuts import Bottlenecks


@dataclass(frozen=True)
class Case:
    network: Network
    beta: float
    rule: str
    timed: bool = False  # whether the network's main question is how long it takes to clear

    @property
    def plan(self) -> Plan:
        return results.exact_plan(self.network, self.beta, self.rule)

    @property
    def filling_rule(self) -> str:
        """The rule by which the virtual sinks fill. "cheapest" has no order to show, so it borrows Algorithm 1's."""
        return "farthest" if self.rule == "cheapest" else self.rule

    @property
    def filled(self) -> Plan:
        """The plan that sending routes and filling virtual sinks arrive at."""
        return results.exact_plan(self.network, self.beta, self.filling_rule)

    @property
    def bottlenecks(self) -> Bottlenecks:
        return results.bottlenecks(self.network, self.beta)
