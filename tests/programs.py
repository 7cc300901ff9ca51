"""Even shares, the least widening and lane reversal as linear programs for HiGHS. No code is shared with the solver."""

import math
import random

import numpy as np
from scipy.optimize import linprog

import solver
from tests.reference import _groups, quantile


def seeded(seed):
    """Streets that mostly run both ways, between several sources and sinks, with every feature of the model."""
    chance = random.Random(seed)

    def bound(most):
        low, middle, high = sorted(round(chance.uniform(0, most), 1) for _ in range(3))
        forms = [middle, round(middle), f"L({low}, {high})", f"Z({low}, {middle}, {high})", f"N({middle}, 2)"]
        return chance.choice([*forms, f"LOGN({math.log(middle + 1):.2f}, 0.3)", f"E({low}: 0.1, {high}: 0.8)"])

    roles = ["source"] * chance.randint(2, 4) + ["junction"] * chance.randint(2, 5) + ["sink"] * chance.randint(1, 3)
    nodes = []
    for i, role in enumerate(roles):
        node = {"id": f"n{i}", "role": role}
        if chance.random() < 0.85:
            field, most = {"source": ("supply", 30), "sink": ("demand", 40), "junction": ("storage", 8)}[role]
            node[field] = bound(most)
        if role == "junction":
            node |= {"priority": chance.randint(1, 3), "storage_cost": chance.randint(0, 4)}
        if chance.random() < 0.1:
            node["throughput"] = bound(30)
        nodes.append(node)
    arcs = []
    for _ in range(chance.randint(len(nodes), 2 * len(nodes))):
        ends, kind = chance.sample([node["id"] for node in nodes], 2), chance.random()
        for tail, head in [ends, ends[::-1]][: 1 + (kind > 0.4)]:
            extra = {"two_way": True} if kind < 0.15 else {"minimum": 0.7} if chance.random() < 0.06 else {}
            arcs.append({"from": tail, "to": head, "capacity": bound(12), "cost": chance.randint(0, 9), **extra})
    return solver.Network.from_dict({"nodes": nodes, "arcs": arcs})


class NoOptimum(Exception):
    pass


class Program:
    """Variables: each arc's flow forwards, its flow backwards, its widening; what each node keeps; and a floor.

    A source keeps a negative amount. The arcs in `either_way` may run backwards as two-way arcs do.
    """

    def __init__(self, network, beta, storage=True, widen=False, either_way=()):
        document = network.to_dict()
        self.nodes, arcs = {node["id"]: node for node in document["nodes"]}, document["arcs"]
        unit = np.eye(3 * len(arcs) + len(self.nodes) + 1)
        forwards, backwards, added = unit[: 3 * len(arcs)].reshape(3, len(arcs), -1)
        self.kept, self.floor = dict(zip(self.nodes, unit[3 * len(arcs) : -1], strict=True)), unit[-1]
        self.added, self.cost = added.sum(0), 0 * self.floor
        self.most, self.equal, self._lanes, self.whole = [], [], [], {}
        arrives, leaves = (dict(zip(self.nodes, 0 * unit, strict=False)) for _ in range(2))
        for i, arc in enumerate(arcs):
            capacity = quantile(arc["capacity"], beta)
            lanes = [(arc["from"], arc["to"], forwards[i]), (arc["to"], arc["from"], backwards[i])]
            for tail, head, flow in lanes[: 1 + arc.get("two_way", False)]:
                self._lanes.append((tail, head, flow, capacity))
            for tail, head, flow in lanes:
                leaves[tail] += flow
                arrives[head] += flow
                self.cost += flow * arc.get("cost", 0)
            self.limit(forwards[i] + backwards[i] - added[i], capacity)
        self._bounds = [(arc.get("minimum", 0), None) for arc in arcs]
        self._bounds += [(0, None if arc.get("two_way") or i in either_way else 0) for i, arc in enumerate(arcs)]
        self._bounds += [(0, None if widen else 0)] * len(arcs)
        for name, node in self.nodes.items():
            field = {"source": "supply", "sink": "demand"}.get(node.get("role"), "storage")
            limit = quantile(node.get(field, 0 if field == "storage" else math.inf), beta)
            self.whole[name] = limit = limit if storage or field != "storage" else 0
            self._bounds.append((-limit, 0) if field == "supply" else (0, limit))
            self.equal.append((arrives[name] - leaves[name] - self.kept[name], 0))
            self.limit(arrives[name], quantile(node.get("throughput", math.inf), beta))
            self.cost += self.kept[name] * node.get("storage_cost", 0)
        self._bounds.append((0, 1))
        self.delivered, self.total = self.sum(self.having("sink")), -self.sum(self.having("source"))

    def having(self, role):
        return [name for name, node in self.nodes.items() if node.get("role") == role]

    def sum(self, names):
        return sum((self.kept[name] for name in names), 0 * self.floor)

    def limit(self, row, most):
        if most < math.inf:
            self.most.append((row, most))

    def least(self, goal, also=()):
        most, equal = zip(*self.most, *also, strict=True), zip(*self.equal, strict=True)
        result = linprog(goal, *most, *equal, self._bounds, options={"presolve": False})
        if result.status:
            raise NoOptimum
        return result.fun

    def settle(self, goal):
        """The least, which later goals must keep."""
        least = self.least(goal)
        self.limit(goal, least + 1e-9)
        return least

    def settle_flows(self, rule="cheapest"):
        delivered, total = -self.settle(-self.delivered), -self.settle(-self.total)
        for group in _groups(self.nodes, self._lanes, rule)[:-1]:
            self.settle(-self.sum(group))
        return delivered, total

    def settle_shares(self, role):
        """Raise a floor under all shares, and fix those that cannot rise above it. Gives what each node moves."""
        sign = -1 if role == "source" else 1
        rising = [name for name in self.having(role) if 0 < self.whole[name] < math.inf]
        share, moved = {name: sign * self.kept[name] / self.whole[name] for name in rising}, {}
        while rising:
            floor = -self.least(-self.floor, [(self.floor - share[name], 0) for name in rising])
            for name in rising:
                self.limit(-share[name], 1e-9 - floor)
            stuck = [name for name in rising if floor > 1 - 1e-7 or -self.least(-share[name]) < floor + 1e-5]
            moved |= {name: floor * self.whole[name] for name in stuck}
            rising = [name for name in rising if name not in stuck]
        return moved
