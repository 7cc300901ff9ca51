"""Numbered variants of one network: the same drawing with other figures, as easy by hand as the teacher's own.

Each estimate is shifted whole, by a round step, so its value at β has no more decimals than before. A link holds only
the network and the count, and a printed key must go on matching it: what a number gives must never change.
"""

import math
from dataclasses import replace
from random import Random

import numpy as np

from dashboard import results
from dashboard.screens.learn.case import Case
from solver import InfeasibleError, Network, UnboundedError, solve
from solver.network.bounds import Bounds
from solver.network.distributions import Distribution

_TRIES = 12
_FIELDS = ("supply", "demand", "storage", "throughput")


def variants(case: Case, count: int) -> list[Case]:
    """Variants 1 to `count`. Each is the same, however many are asked for."""
    networks = results.cached(case.network, ("variants", case.beta, count), lambda: _variants(case, count))
    return [replace(case, network=network) for network in networks]


def _variants(case: Case, count: int) -> list[Network]:
    """Of a few tries, each takes the first whose answers are new. One with a plan beats one without."""
    found, seen = [], [_answers(case.network, case.beta)]
    for variant in range(1, count + 1):
        best = (False, False), case.network, seen[0]
        for attempt in range(_TRIES):
            network = _varied(case.network, Random(variant * _TRIES + attempt))
            answers = _answers(network, case.beta)
            merit = bool(answers) or not seen[0], not answers or answers not in seen
            if merit[0] and merit > best[0]:
                best = merit, network, answers
            if all(merit):
                break
        found.append(best[1])
        seen.append(best[2])
    return found


def _answers(network: Network, beta: float) -> tuple[float, ...]:
    try:
        plan = solve(network, beta)
    except (InfeasibleError, UnboundedError):
        return ()
    return round(plan.delivered, 6), round(plan.total, 6), round(plan.cost, 6)


def _varied(network: Network, random: Random) -> Network:
    def column(bounds: Bounds) -> Bounds:
        return Bounds([_shifted(bound, random) for bound in bounds])

    arcs, nodes = network.arcs, network.nodes
    costs = np.array([_shifted(Distribution("fixed", (float(cost),)), random).parameters[0] for cost in arcs.cost])
    limits: dict = {field: column(getattr(nodes, field)) for field in _FIELDS}
    arcs = replace(arcs, capacity=column(arcs.capacity), cost=costs)
    return replace(network, arcs=arcs, nodes=replace(nodes, **limits), scenarios=(), projects=())


def _shifted(bound: Distribution, random: Random) -> Distribution:
    """By up to about a third. What is closed stays closed, and nothing else comes to 0."""
    kind, values = bound
    amounts = {"normal": [0], "expert": range(0, len(values), 2)}.get(kind, range(len(values)))
    if kind in ("unlimited", "lognormal") or (middle := sum(values[i] for i in amounts) / len(amounts)) <= 0:
        return bound
    step = 10.0 ** math.floor(math.log10(middle / 2))
    step = max(step, 1) if all(values[i] % 1 == 0 for i in amounts) else step
    reach = max(1, round(middle / 3 / step))
    lowest = -min(reach, max(math.ceil(values[0] / step - 1e-9) - 1, 0))
    shift = step * (lowest + math.floor(random.random() * (2 * reach + 1)))  # only `random` is the same in every Python
    return Distribution(kind, tuple(float(f"{x + shift:.12g}") if i in amounts else x for i, x in enumerate(values)))
