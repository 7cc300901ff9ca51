"""Holds a run against the rules, in minutes. It trusts nothing but the network."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.proof import require
from solver.network import Network
from solver.timing.tolerances import NEGLIGIBLE, ROUNDING


class Operation(NamedTuple):
    """Amounts that each pass at an even rate for one `step`, in a row per step.

    `sent` enters each lane (the arcs, then the two-way ones backwards), and leaves it `delay` steps later. A node's
    steps start `clock` minutes late. `met` is the share of each demand that is met, at every minute of the step.
    `held` is what a node holds at minute 0, and after each step.
    """

    step: float
    clock: Floats
    delay: Ints
    sent: Floats
    drawn: Floats
    met: Floats
    held: Floats


def _factors(network: Network, pick: Callable[[list[float]], float], step: float, count: int, end: float) -> Floats:
    """By step and node: the least or the greatest of the factors that hold at any time in it."""
    table, names = np.ones((count, len(network.nodes))), np.array(network.nodes.pattern, dtype=object)
    for name, minutes, factors in network.patterns:
        if (users := names == name).any():
            picked = []
            for row in range(count):
                first = math.floor(row * step / minutes + ROUNDING)
                beyond = max(math.ceil(min((row + 1) * step, end) / minutes - ROUNDING), first + 1)
                picked.append(pick([factors[i % len(factors)] for i in range(first, beyond)[: len(factors)]]))
            table[:, users] = np.array(picked)[:, None]
    return table


def check_run(network: Network, beta: float, horizon: float, storage: bool, operation: Operation) -> None:
    """Raises ProofError unless the operation can be carried out, and delivers what it claims."""
    nodes, arcs, (step, clock, delay, sent, drawn, met, held) = network.nodes, network.arcs, operation
    count, periods, instant = len(sent), step / (network.period or math.nan), 4 * ROUNDING * max(step, horizon)
    arc, (tail, head) = np.append(np.arange(len(arcs)), np.flatnonzero(arcs.two_way)), arcs.directions
    peak = (
        np.where(nodes.is_sink, nodes.demand.at(1 - beta), 0) * periods * _factors(network, max, step, count, horizon)
    )
    slack = ROUNDING * peak.sum()

    def each_node(holds: Mask, fault: str) -> None:
        require(holds.all(), fault.format(nodes.id[int(holds.argmin()) % len(nodes)]))

    def each_lane(holds: Mask, fault: str) -> None:
        if not (holds := holds | (sent == 0)).all():
            require(False, fault.format(network.arc_label(int(arc[holds.argmin() % arc.size]))))

    def within(amounts: Floats, limits: Floats) -> Mask:
        return (amounts >= 0) & (amounts <= limits * (1 + NEGLIGIBLE))

    require(count * step >= horizon - instant and len(held) == count + 1, "the run ends too soon")
    rows = np.arange(count)[:, None]
    enters, leaves = rows * step + clock[tail], (rows + delay) * step + clock[head]
    each_lane(within(sent, (arcs.capacity.at(beta) * periods)[arc]), "{} is over its limit")
    each_lane((enters >= 0) & (leaves >= enters + arcs.time[arc] - instant), "{} is crossed too fast")
    is_open = (leaves + step <= arcs.closes[arc] + instant) | (enters >= arcs.reopens[arc] - instant)
    each_lane(is_open & (rows + delay < count), "{} is used while it is closed")

    factor = _factors(network, min, step, count, math.inf) * (rows * step >= nodes.ready - instant) * nodes.is_source
    supply = np.multiply(nodes.supply.at(beta) * periods, factor, out=np.zeros_like(factor), where=factor > 0)
    each_node(within(drawn, supply), "{} gives more than it has")
    kept = storage | ~nodes.is_junction
    stock = nodes.stock.at(beta) * kept
    each_node(held[0] == stock, "{} starts with another stock")
    each_node(
        within(held, np.maximum(stock, np.where(kept, nodes.storage.at(beta), 0))), "{} holds more than it has room for"
    )
    each_node((clock == 0) | nodes.is_junction & ~held.any(axis=0), "{} keeps its own time")

    arrived, gone, (row, lane) = np.zeros_like(drawn), np.zeros_like(drawn), np.nonzero(sent)
    np.add.at(arrived, (row + delay[lane], head[lane]), sent[row, lane])
    np.add.at(gone, (row, tail[lane]), sent[row, lane])
    each_node(within(arrived, nodes.throughput.at(beta) * periods), "{} passes more than it can")
    used = held[:-1] + drawn + arrived - gone - held[1:]
    balanced = np.abs(used - met * peak) <= slack + 2 * NEGLIGIBLE * peak + 1e-15 * stock
    each_node(within(met, np.ones(1)) & balanced, "{} is out of balance")
