"""Networks with stock, and the linear programs that say how long it lasts. They share no code with the solver."""

import math
import random

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

import solver

HOUR = 60


def tank(clinic=(), main=(), **settings):
    """Well ──150 an hour, out from hour 6 to 30──> Tank (900 of 1,800) ──> Town (80 an hour) and Clinic (20)."""
    nodes = [
        {"id": "Well", "role": "source", "supply": 3600},
        {"id": "Tank", "storage": 1800, "stock": 900},
        {"id": "Town", "role": "sink", "demand": 1920},
        {"id": "Clinic", "role": "sink", "demand": 480} | dict(clinic),
    ]
    arcs = [{"from": "Well", "to": "Tank", "capacity": 3600, "closes": 360, "reopens": 1800} | dict(main)]
    arcs += [{"from": "Tank", "to": to, "capacity": 2400} for to in ("Town", "Clinic")]
    about = {"unit": "m³", "purpose": "water", "period": 1440, "horizon": 2880}
    return solver.Network.from_dict(about | settings | {"nodes": nodes, "arcs": arcs})


def valley(seed, times=(0, 0, 60, 120), two_way=0.3, costs=5):
    """All figures are fixed and per hour, and all minutes are whole hours."""
    chance = random.Random(seed)
    nodes = [{"id": f"n{i}"} for i in range(chance.randint(6, 11))]
    for i, node in enumerate(nodes):
        if i < 2:
            node |= {"role": "source", "supply": chance.randint(5, 40), "ready": chance.choice([0, 0, 180])}
        elif i >= len(nodes) - 3:
            node |= {"role": "sink", "demand": chance.randint(5, 25), "priority": chance.choice([None, None, 1])}
        else:
            node |= {"storage": chance.choice([0, 60, 200]), "throughput": chance.choice([None, None, None, 25])}
        node |= {"stock": chance.choice([0, 20, 90])}
        node |= {"pattern": "day"} if "role" in node and chance.random() < 0.4 else {}
    arcs = []
    for head in [*range(2, len(nodes)), *(chance.randrange(2, len(nodes)) for _ in range(6))]:
        arc = {"from": f"n{chance.randrange(head)}", "to": f"n{head}", "capacity": chance.randint(8, 60)}
        arc |= {"time": chance.choice(times), "cost": chance.randint(0, costs), "two_way": chance.random() < two_way}
        if chance.random() < 0.25:
            closes = HOUR * chance.randrange(8)
            arc |= {"closes": closes, "reopens": chance.choice([None, closes + HOUR * chance.randint(1, 5)])}
        arcs.append(arc)
    patterns = {"day": {"minutes": 120, "factors": [0.5, 2, 0, 1.5]}}
    return {"period": HOUR, "horizon": 12 * HOUR, "patterns": patterns, "nodes": nodes, "arcs": arcs}


class Program:
    """Hour by hour. `served` maps a sink and an hour to its variable."""

    def __init__(self, document, storage):
        hours, self.bounds, self.cost, self.served = document["horizon"] // HOUR, [], [], {}
        balance, arriving, stock = [], {}, {}

        def variable(most, *terms, cost=0):
            balance.extend((row, len(self.bounds), sign) for row, sign in terms)
            self.bounds.append((0, most))
            self.cost.append(cost)
            return len(self.bounds) - 1

        for hour in range(hours):
            for node in document["nodes"]:
                name, kept = node["id"], storage or "role" in node
                pattern = document["patterns"].get(node.get("pattern"), {"minutes": 1, "factors": [1]})
                factor = pattern["factors"][hour * HOUR // pattern["minutes"] % len(pattern["factors"])]
                stock[name, hour] = node.get("stock", 0) * kept * (hour == 0)
                onward = [((name, hour + 1), 1)] * (hour + 1 < hours)
                variable(max(node.get("stock", 0), node.get("storage", 0)) * kept, ((name, hour), -1), *onward)
                if node.get("role") == "source" and hour * HOUR >= node.get("ready", 0):
                    variable(node["supply"] * factor, ((name, hour), 1))
                if node.get("role") == "sink":
                    self.served[name, hour] = variable(node["demand"] * factor, ((name, hour), -1))
            for arc in document["arcs"]:
                later = hour + arc["time"] // HOUR
                is_open = (later + 1) * HOUR <= arc.get("closes", math.inf)
                if later < hours and (is_open or hour * HOUR >= (arc.get("reopens") or math.inf)):
                    for tail, head in [(arc["from"], arc["to"]), (arc["to"], arc["from"])][: 1 + arc["two_way"]]:
                        sent = variable(arc["capacity"], ((tail, hour), -1), ((head, later), 1), cost=arc["cost"])
                        arriving.setdefault((head, later), []).append(sent)
        place = {row: i for i, row in enumerate(stock)}
        rows, columns, signs = zip(*balance, strict=True)
        self.balance = coo_array((signs, ([place[row] for row in rows], columns))), [-held for held in stock.values()]
        most = {node["id"]: node.get("throughput") for node in document["nodes"]}
        self.limits = [(self.sum_of(sent), most[name]) for (name, _), sent in arriving.items() if most[name]]

    def sum_of(self, variables, weights=1):
        row = np.zeros(len(self.bounds))
        row[list(variables)] = weights
        return row

    def least(self, objective):
        """And from then on it is held to that."""
        rows, limits = map(np.array, zip(*self.limits, strict=True)) if self.limits else (None, None)
        found = linprog(objective, rows, limits, *self.balance, self.bounds)
        assert found.status == 0
        self.limits.append((objective, found.fun + 1e-8))
        return found.fun
