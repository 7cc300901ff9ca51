"""Who is left and what is unmet, with the doubts that estimated supplies and demands add.

A plan counts every bound at its low side. That is cautious for a capacity, but a low supply leaves fewer behind and a
low demand is sooner met. So each figure is worked out again with its own bounds at their high side, Φ⁻¹(β).
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.confidence import halvings
from solver.curves import LEVELS
from solver.errors import InfeasibleError, NetworkError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Part, Reduction, to_be_served
from solver.network import Network
from solver.network.bounds import Bounds
from solver.network.columns import NODE_BOUNDS
from solver.network.distributions import Distribution
from solver.phrase import Phrase
from solver.plan import Plan, solve
from solver.reach import hops
from solver.readable import quoted

Measure = Literal["left", "unmet"]
FIELD = {"left": "supply", "unmet": "demand"}
MOVED = {"left": "supplied", "unmet": "delivered"}
SIDE = {"left": "sources", "unmet": "sinks"}  # as `solve` takes it for even shares
MEASURE: dict[str | None, Measure] = {"sources": "left", "sinks": "unmet"}


class Group(NamedTuple):
    """What results are told by: one node, or all the sources of an area. `nodes` are positions."""

    name: str
    nodes: Ints
    is_area: bool


class Share(NamedTuple):
    """Of a group's supply or demand, `whole`, the plan moves `served` and lacks `short`."""

    name: str
    whole: float
    served: float
    short: float
    is_area: bool = False

    @property
    def fraction(self) -> float:
        return self.served / self.whole if self.short else 1.0


class Shortfall(NamedTuple):
    """The sums over the sources (or sinks) that have a limit. `partial` says that others have none.

    `shares` has the worst off first. `high` holds the sums with estimates at their high side, if there are any.
    """

    measure: Measure
    whole: float
    served: float
    short: float
    partial: bool
    shares: tuple[Share, ...]
    high: Share | None
    separate: bool = False  # whether the sums come from another solve than the plan's own

    @property
    def any_short(self) -> bool:
        return bool((self.high or self).short)

    @property
    def none_short(self) -> bool:
        """Whether "everyone" or "all demand" may be claimed. A source without a limit is never emptied."""
        return not (self.any_short or (self.partial and self.measure == "left"))


class Shortfalls(NamedTuple):
    """Each is None where no supply (or demand) has a limit."""

    left: Shortfall | None
    unmet: Shortfall | None


def groups(network: Network) -> list[Group]:
    """The sources in input order, those of one area together."""
    nodes = network.nodes
    members: dict[tuple[str, bool], list[int]] = {}
    for i in np.flatnonzero(nodes.is_source).tolist():
        members.setdefault((nodes.area[i] or nodes.id[i], bool(nodes.area[i])), []).append(i)
    return [Group(name, np.array(positions), is_area) for (name, is_area), positions in members.items()]


def _ends(network: Network, measure: Measure) -> tuple[Bounds, Mask]:
    """The supplies and the sources, or the demands and the sinks."""
    if measure not in FIELD:
        raise NetworkError(f'{quoted(measure)} is not a shortfall. Write "left" or "unmet".')
    nodes = network.nodes
    return (nodes.supply, nodes.is_source) if measure == "left" else (nodes.demand, nodes.is_sink)


def _estimated(bounds: Bounds) -> Mask:
    return bounds.at(1e-9) != bounds.at(1 - 1e-9)


def is_estimated(network: Network, measure: Measure) -> bool:
    return bool(_estimated(_ends(network, measure)[0]).any())


def is_limited(network: Network, measure: Measure) -> bool:
    """Whether any supply (for "unmet", any demand) has a limit above 0."""
    bounds, ends = _ends(network, measure)
    return bool((ends & ~bounds.unlimited & ~bounds.always_zero).any())


def has_estimates(network: Network) -> bool:
    """Without any, confidence changes nothing."""
    columns = (network.arcs.capacity, *(getattr(network.nodes, name) for name in NODE_BOUNDS))
    return any(_estimated(column).any() for column in columns)


def high_side(network: Network, beta: float, measure: Measure = "left") -> Network:
    """The network with its estimated supplies (for "unmet", its demands) fixed at Φ⁻¹(β); itself if it has none."""
    bounds, _ = _ends(network, measure)
    estimated = _estimated(bounds)
    if not estimated.any():
        return network
    column = [
        Distribution("fixed", (float(f"{value:.14g}"),)) if is_estimate else bound
        for bound, value, is_estimate in zip(bounds, bounds.at(1 - beta), estimated, strict=True)
    ]
    fields: dict = {FIELD[measure]: Bounds(column)}
    return replace(network, nodes=replace(network.nodes, **fields))


def needed(network: Network, beta: float, measure: Measure = "left") -> float | None:
    """The amount that is "everyone" or "all demand" at this confidence; None where there is no such amount."""
    bounds, ends = _ends(network, measure)
    limited = ends & ~bounds.unlimited
    if not (limited & ~bounds.always_zero).any() or (measure == "left" and (ends != limited).any()):
        return None
    return float(f"{bounds.at(1 - beta)[limited].sum():.14g}")


def shortfalls(plan: Plan) -> Shortfalls:
    """Solves once more for each of the two that rests on an estimate.

    >>> from solver import load
    >>> left = shortfalls(solve(load("sample_networks/flood-evacuation.json"), 0.7)).left
    >>> left.short, left.shares[0].name, left.none_short
    (960.0, 'Riverside', False)
    """
    return Shortfalls(_shortfall(plan, "left"), _shortfall(plan, "unmet"))


def figures(plan: Plan, found: Shortfalls) -> dict[str, Any]:
    """A plan's sums by the names that files and JSON give them. A high side is None where nothing is an estimate."""
    names = ("beta", "fair", "delivered", "stored", "total", "cost", "left", "unmet")
    highs = {name: gap.high.short if gap and gap.high else None for name, gap in found._asdict().items()}
    return {name: getattr(plan, name) for name in names} | {f"{name}_at_high_side": highs[name] for name in highs}


def _shortfall(plan: Plan, measure: Measure) -> Shortfall | None:
    if not is_limited(plan.network, measure):
        return None
    found = tally(plan, measure)
    return found._replace(high=_at_high_side(plan, measure, found.partial))


def tally(plan: Plan, measure: Measure) -> Shortfall:
    """What this very plan lacks."""
    bounds, ends = _ends(plan.network, measure)
    _, whole, served, short, _ = _sums(plan, measure)
    return Shortfall(measure, whole, served, short, bool((ends & bounds.unlimited).any()), shares(plan, measure), None)


def _sums(plan: Plan, measure: Measure) -> Share:
    bounds, ends = _ends(plan.network, measure)
    served = plan.total if measure == "left" else plan.delivered
    if (ends & bounds.unlimited).any():
        column = plan.nodes[MOVED[measure]].to_numpy()
        served = float(f"{column[~bounds.unlimited].sum():.14g}")
    short = getattr(plan, measure)
    return Share("", float(f"{served + short:.13g}") if short else served, served, short)


def _at_high_side(plan: Plan, measure: Measure, partial: bool) -> Share | None:
    network = high_side(plan.network, plan.beta, measure)
    if network is plan.network:
        return None
    try:
        # Even shares change the sum only by taking from the ends that have no limit.
        fair = plan.fair if partial else None
        return _sums(solve(network, plan.beta, plan.rule, plan.storage, plan.amount, fair=fair), measure)
    except InfeasibleError:  # below 50% the "high" side is the lower one, and may be too little for the minimums
        return None


def shares(plan: Plan, measure: Measure = "left") -> tuple[Share, ...]:
    """Each source or area (for "unmet", each sink) that has a limit above 0, the worst off first."""
    plan = plan.deciding(measure)
    network = plan.network
    limit = plan.nodes[FIELD[measure]].to_numpy()
    moved = plan.nodes[MOVED[measure]].to_numpy()
    sinks = (Group(network.nodes.id[i], np.array([i]), False) for i in np.flatnonzero(network.nodes.is_sink))
    found = []
    for name, nodes, is_area in groups(network) if measure == "left" else sinks:
        limited = nodes[np.isfinite(limit[nodes])]
        if whole := float(limit[limited].sum()):
            sums = whole, moved[limited].sum(), np.maximum(limit[limited] - moved[limited], 0).sum()
            whole, served, short = (float(f"{value:.13g}") for value in sums)
            found.append(Share(name, whole, served, short, is_area))
    # Even shares differ in their last digits, which must not decide the order.
    return tuple(sorted(found, key=lambda share: (not share.short, round(share.fraction, 6), -share.short)))


def cut_off(plan: Plan, measure: Measure = "left") -> Mask:
    """The sources with a supply that no open route leaves (for "unmet", the sinks with a demand that none reaches)."""
    nodes, arcs = plan.network.nodes, plan.network.arcs
    is_open = plan.arcs["capacity"].to_numpy() > 0
    tail, head = (ends[np.concatenate([is_open, is_open[arcs.two_way]])] for ends in arcs.directions)
    if measure == "left":
        steps = hops(len(nodes), head, tail, np.flatnonzero(nodes.is_sink | (plan.nodes["storage"].to_numpy() > 0)))
    else:
        steps = hops(len(nodes), tail, head, np.flatnonzero(nodes.is_source))
    return (steps < 0) & (plan.nodes[FIELD[measure]].to_numpy() > 0)


def confidence_for_all(network: Network, measure: Measure = "left", storage: bool = True) -> float | None:
    """The greatest β, to within 1e-7, at which a plan leaves nothing behind, or with "unmet" meets all demand.

    Estimated supplies (or demands) count at their high side. None if there is no such β.

    >>> from solver import load
    >>> confidence_for_all(load("sample_networks/flood-evacuation.json"))
    0.2058823
    """
    if needed(network, 0.5, measure) is None:
        whose = Phrase("every {source} a supply" if measure == "left" else "at least one {sink} a demand")
        raise NetworkError(Phrase("The network does not say how much has to move. Give {}.", whose))
    short_at = _short_of_all(network, measure, storage)
    return max((trial.beta for trial in halvings(lambda beta: not short_at(beta)) if trial.feasible), default=None)


class Need(NamedTuple):
    """At each level of a curve, the amount that is "everyone" or "all demand".

    `served` is how much of it can move, NaN where no plan exists. It is None if the curve itself says so, as it does
    where all the supplies (or demands) have a limit, and it counts them at their high side.
    """

    measure: Measure
    whole: Floats
    served: Floats | None


def need_curve(network: Network, measure: Measure, *, progress: Callable[[float], object] = lambda share: None) -> Need:
    """The network must have an amount that is `needed`."""
    bounds, ends = _ends(network, measure)
    whole = np.array([needed(network, beta, measure) for beta in LEVELS])
    served = to_be_served(network)
    in_curve = not is_estimated(network, measure) or bool(served and served.field == FIELD[measure])
    if in_curve and not (ends & bounds.unlimited).any():
        return Need(measure, whole, None)
    short, short_at = np.full(len(LEVELS), np.nan), _short_of_all(network, measure, True)
    for level, beta in enumerate(LEVELS):
        with suppress(InfeasibleError):
            short[level] = short_at(beta)
        progress((level + 1) / len(LEVELS))
    return Need(measure, whole, whole - short)


def _short_of_all(network: Network, measure: Measure, storage: bool) -> Callable[[float], float]:
    """By confidence, the least that can be left or unmet with the estimates at their high side."""
    bounds, _ = _ends(network, measure)
    if network.arcs.minimum.any():
        # Minimums may need the stores and the sinks without a limit, so those must stay open.
        fair = "sinks" if measure == "unmet" and bounds.unlimited[network.nodes.is_sink].any() else None
        return lambda beta: getattr(solve(high_side(network, beta, measure), beta, storage=storage, fair=fair), measure)
    reduction = Reduction.of(network, storage and measure == "left")
    optimiser, part = Optimiser(reduction), Part.SUPPLY if measure == "left" else Part.DEMAND
    edges = reduction.edges[part]

    def short_at(beta: float) -> float:
        upper = reduction.upper(beta)
        upper[edges] = np.where(bounds.unlimited, 0, bounds.at(1 - beta))[reduction.owner[edges]]
        return optimiser.optimum(beta, upper).spare(part)

    return short_at
