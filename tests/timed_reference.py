"""Flow over time as a chain of linear programs for HiGHS, minute by minute. It shares no code with the solver."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from tests.reference import quantile


class Best(NamedTuple):
    delivered: float
    stored: float
    arrival_minutes: float
    minutes_on_the_way: float


def _program(document, beta, horizon, storage):
    """Each variable's upper bound and its terms in rows and goals, and the upper bounds of the rows that have one."""
    variables, limits = [], {}
    curve = list(zip(*document.get("departure", [[0, 1]]), strict=True))
    for node in document["nodes"]:
        name, role = node["id"], node.get("role", "junction")
        field, absent = {"source": ("supply", math.inf), "sink": ("demand", math.inf), "junction": ("storage", 0)}[role]
        amount = quantile(node.get(field, absent), 1 - beta if role == "source" else beta)
        limits["amount", name] = amount if storage or role != "junction" else 0
        passing = quantile(node.get("throughput", math.inf), beta) / document["period"]
        for minute in range(horizon):
            at, gate = ("at", name, minute), ("gate", name, minute)
            variables.append((passing, {gate: -1, at: 1}))
            if minute + 1 < horizon:
                variables.append((math.inf, {gate: -1, ("gate", name, minute + 1): 1, "on the way": 1}))
            if role != "source":
                variables.append((math.inf, {at: -1, ("amount", name): 1, role: -1, "arrival": minute + 0.5}))
            elif np.interp(minute + 0.5 - node.get("ready", 0), *curve, left=0):
                limits["gone", name, minute] = amount * np.interp(minute + 1 - node.get("ready", 0), *curve)
                gone = {("gone", name, later): 1 for later in range(minute, horizon) if len(curve[0]) > 1}
                variables.append((math.inf, {at: 1, ("amount", name): 1} | gone))
    for arc in document["arcs"]:
        time, rate = int(arc.get("time", 0)), quantile(arc["capacity"], beta) / document["period"]
        for tail, head in [(arc["from"], arc["to"]), (arc["to"], arc["from"])][: 1 + arc.get("two_way", False)]:
            for minute in range(int(min(horizon, arc.get("closes", horizon))) - time):
                variables.append(
                    (rate, {("at", tail, minute): -1, ("gate", head, minute + time): 1, "on the way": time})
                )
    return variables, {row: limit for row, limit in limits.items() if limit < math.inf}


def _solved(network, beta, horizon, storage, goals):
    variables, limits = _program(network.to_dict(), beta, horizon, storage)
    place = defaultdict(lambda: len(place))
    entries = [(value, place[row], i) for i, (_, terms) in enumerate(variables) for row, value in terms.items()]
    values, *where = zip(*entries, strict=True)
    balanced = [i for row, i in place.items() if row[0] in ("at", "gate")]
    capped, most, goals = [place[row] for row in limits], list(limits.values()), [place[goal] for goal in goals]
    matrix = csr_array((values, where), shape=(len(place), len(variables)))
    bounds = [(0, upper) for upper, _ in variables]
    for goal in goals:
        cost, zeros = matrix[[goal]].toarray()[0], np.zeros(len(balanced))
        result = linprog(cost, matrix[capped], most, matrix[balanced], zeros, bounds, options={"presolve": False})
        assert result.status == 0, result.message
        capped, most = [*capped, goal], [*most, result.fun + 1e-8]
    return [abs(value) for value in most[len(limits) :]]


def best(network, beta, horizon, storage=True):
    return Best(*_solved(network, beta, horizon, storage, ["sink", "junction", "arrival", "on the way"]))


def most_moved(network, beta, horizon, storage=True):
    return sum(_solved(network, beta, horizon, storage, ["sink", "junction"])) if horizon > 0 else 0
