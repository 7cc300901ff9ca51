"""The route plans of one network with more and more posts."""

from collections.abc import Callable
from itertools import islice
from numbers import Real

import numpy as np

from solver.errors import NetworkError, UnboundedError
from solver.memory import collector_paused
from solver.network import Network
from solver.network.bounds import check_confidence
from solver.network.fields import SETTINGS
from solver.phrase import Phrase
from solver.readable import quoted
from solver.timing.result.notices import check_period
from solver.timing.routes.lanes import Lanes, Routes
from solver.timing.routes.plan import RoutePlan
from solver.timing.routes.posts import PostSearch
from solver.timing.routes.simulation import Score, Simulation


class RouteSeries:
    """`scores` are by the number of posts allowed, from 0. They end early where more posts gain nothing."""

    @collector_paused()
    def __init__(
        self,
        network: Network,
        beta: float,
        posts: int | None = None,
        storage: bool = True,
        *,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        self.network, most = network, _checked(network, posts)
        self._plans = [undirected := Simulation(Routes(Lanes(network, check_confidence(beta), bool(storage))))]
        for plan in islice(PostSearch(undirected).plans(), min(most, len(network.nodes))) if most else ():
            self._plans.append(plan)
            if progress:
                progress((len(self._plans) - 1) / most)

    @property
    def scores(self) -> list[Score]:
        return [plan.score for plan in self._plans]

    def plan(self, posts: int | None = None) -> RoutePlan:
        """With up to so many posts; by default, the most that were allowed."""
        return RoutePlan(self._plans[: None if posts is None else posts + 1][-1])


def _checked(network: Network, posts: object) -> int:
    nodes = network.nodes
    for role, there in ((Phrase("{source}"), nodes.is_source), (Phrase("{sink}"), nodes.is_sink)):
        if not there.any():
            raise NetworkError(Phrase("The network has no {}. Give {a node} that role.", role))
    check_period(network, "A route plan")
    if endless := [nodes.id[i] for i in np.flatnonzero(nodes.is_source & nodes.supply.unlimited)]:
        fault = Phrase("{} never runs out, so no route plan ever ends. Give each {source} a supply.", endless[0])
        raise UnboundedError(fault, (), endless)
    try:
        if posts is not None and (isinstance(posts, bool) or not isinstance(posts, Real)):
            raise ValueError
        return network.posts if posts is None else SETTINGS["posts"].parse(float(posts))
    except ValueError:
        raise NetworkError(f"The number of posts must be a whole number, 0 or more, not {quoted(posts)}.") from None
