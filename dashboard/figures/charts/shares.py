"""How much of its supply each source moves, and how much of its demand each sink gets."""

from dataclasses import dataclass

import numpy as np

from solver import Network
from solver.arrays import Floats, Mask
from solver.readable import number
from solver.words.language.terms import terms_of


@dataclass(frozen=True, eq=False)
class Shares:
    """By node. `wanted` is its supply or demand, or 0 where it has no share to show."""

    network: Network
    wanted: Floats
    lacking: Floats
    short: Mask  # where what is lacking is bad news: a reservoir that is not emptied is none

    @classmethod
    def of(cls, network: Network, flow: Floats | None, limits: Floats | None, moved: Floats | None = None) -> "Shares":
        """`moved` is what each node gave or got, where the flow does not tell."""
        nodes, arcs, terms = network.nodes, network.arcs, terms_of(network)
        wanted = served = np.zeros(len(nodes))
        if flow is not None and limits is not None:
            wanted = np.where(np.isfinite(limits), limits, 0)
            served = np.abs(np.bincount(arcs.tail, flow, len(nodes)) - np.bincount(arcs.head, flow, len(nodes)))
        served = served if moved is None else moved
        lacking = np.where(served < wanted * (1 - 1e-9), wanted - served, 0)
        told_first = nodes.is_source if terms.headline == "left" else nodes.is_sink
        return cls(network, wanted, lacking, (lacking > 0) & (told_first | (not network.purpose)))

    def met(self, node: int) -> float:
        """From 0 to 1."""
        return 1 - self.lacking[node] / self.wanted[node]

    def note(self, nodes: int | Mask) -> str:
        """For one node, or for several sources together."""
        terms, wanted, lacking = terms_of(self.network), self.wanted[nodes].sum(), self.lacking[nodes].sum()
        if not wanted:
            return ""
        from_source = self.network.nodes.is_source[nodes].any()
        if self.short[nodes].any():
            return f"{number(lacking)} of {number(wanted)} {(terms.left if from_source else terms.unmet).lower()}"
        met = f"{number(wanted - lacking)} of {number(wanted)}"
        return f"{met} {terms.moved.lower()}" if from_source else f"takes {met}"
