"""A plan while it is being sent, one route after another."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.scenes import with_limits
from dashboard.screens.learn.wording import arc_name, node_name
from solver import Plan
from solver.arrays import Floats
from solver.explanation.sending import Route, carried_by


@dataclass(frozen=True)
class Sent:
    plan: Plan
    routes: tuple[Route, ...] = ()

    def plus(self, routes: Iterable[Route]) -> "Sent":
        return Sent(self.plan, (*self.routes, *routes))

    @cached_property
    def carried(self) -> Floats:
        return carried_by(self.plan.network, self.routes)

    @property
    def stored(self) -> Floats:
        return self._at_stop(-1, "storage")

    @property
    def delivered(self) -> float:
        return float(self._at_stop(-1, "sink").sum())

    def _at_stop(self, stop: int, *ends: str) -> Floats:
        nodes = self.plan.network.nodes
        amounts = np.zeros(len(nodes))
        for route in self.routes:
            amounts[nodes.index[route.path[stop]]] += route.amount * (route.ends in ends)
        return amounts

    def scene(self) -> Scene:
        whole = Scene.of_plan(self.plan)
        flow = self.carried * np.sign(self.plan.arcs["flow"].to_numpy())
        return with_limits(replace(whole, flow=flow, stored=self.stored), self.plan.beta)

    def full(self) -> list[str]:
        """The arcs, supplies, demands and throughputs that are used up, by name."""
        network, arcs = self.plan.network, self.plan.network.arcs
        arrival = np.where(self.plan.arcs["flow"] < 0, arcs.tail, arcs.head)
        used = {
            "supply": self._at_stop(0, "sink", "storage"),
            "demand": self._at_stop(-1, "sink"),
            "throughput": np.bincount(arrival, self.carried, len(network.nodes)),
        }
        names = [arc_name(network, arc) for arc in np.flatnonzero(self.scene().full).tolist()]
        for field, amounts in used.items():
            reached = (amounts > 0) & (amounts >= getattr(network.nodes, field).at(self.plan.beta) * (1 - 1e-9))
            names += [f"the {field} of {node_name(network, node)}" for node in np.flatnonzero(reached).tolist()]
        return names
