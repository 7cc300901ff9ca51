"""Networks with a period of an hour and travel times: written by hand, or drawn from a seed."""

import random

import solver
from tests.networks import network


def timed(nodes, arcs):
    """As `network`, but an arc is (from, to, capacity, minutes, more)."""
    arcs = [(*arc[:3], 0, {"time": arc[3]} | dict(*arc[4:])) for arc in arcs]
    return network(nodes, arcs, period=60, unit="people")


def bridge(closes=None):
    """900 people. Town → School: 30 a minute, 5 minutes. School, with 200 beds → Camp: 10 a minute, 10 minutes."""
    nodes = {"Town": {"role": "source", "supply": 900}, "School": {"storage": 200}, "Camp": {"role": "sink"}}
    closing = {"closes": closes} if closes else {}
    return timed(nodes, [("Town", "School", 1800, 5), ("School", "Camp", "Z(300, 600, 750)", 10, closing)])


def timed_network(seed, fraction=0.0):
    """Every feature of the model. Times are whole minutes, plus up to `fraction`."""
    chance = random.Random(seed)

    def bound(low, high):
        middle = chance.randint(low, high)
        return chance.choice(
            [middle, middle, f"Z({middle // 2}, {middle}, {middle + 7})", f"N({middle}, {middle / 9})"]
        )

    def minutes(low, high):
        return chance.randint(low, high) + round(fraction * chance.random(), 3)

    def perhaps(share, **fields):
        return fields if chance.random() < share else {}

    roles = ["source", *chance.choices(["junction", "source", "sink"], [4, 1.5, 1], k=chance.randint(1, 6)), "sink"]
    fields = {
        "source": lambda: {"supply": bound(10, 60)} | perhaps(0.3, ready=minutes(1, 8)),
        "junction": lambda: perhaps(0.5, storage=bound(3, 30)),
        "sink": lambda: perhaps(0.4, demand=bound(10, 80)),
    }
    nodes = [
        {"id": f"n{i}", "role": role} | fields[role]() | perhaps(0.2, throughput=bound(200, 500))
        for i, role in enumerate(roles)
    ]
    ends = [(chance.randrange(i), i) for i in range(1, len(nodes))]
    ends += [chance.choices(range(len(nodes)), k=2) for _ in range(chance.randint(1, 8))]
    closing = chance.choice([0, 0.25, 0.5])
    arcs = [
        {"from": f"n{tail}", "to": f"n{head}", "capacity": bound(200, 700), "time": minutes(0, 4)}
        | perhaps(0.1, capacity="unlimited")
        | perhaps(0.25, two_way=True)
        | perhaps(closing, closes=minutes(0, 14))
        for tail, head in ends
    ]
    return solver.Network.from_dict({"period": 60, "nodes": nodes, "arcs": arcs})


def with_departure(network, seed, fraction=0.0):
    """With a curve that may start late, start with a jump, pause, and bend either way."""
    chance = random.Random(seed)
    minutes = [m + round(fraction * chance.random(), 3) for m in sorted(chance.sample(range(16), chance.randint(1, 4)))]
    shares = [*sorted(chance.choices([0, 0, 0.1, 0.5, 0.5, 0.8, 1], k=len(minutes) - 1)), 1]
    return solver.Network.from_dict(network.to_dict() | {"departure": list(zip(minutes, shares, strict=True))})


def hamlet(town_road=1500):
    """100 people have 2.37 minutes to start along a road that takes 50 a minute. The town needs 2,000 minutes."""
    nodes = {
        "Hamlet": {"role": "source", "supply": 100},
        "Town": {"role": "source", "supply": 50_000},
        "Safe": {"role": "sink"},
    }
    arcs = [("Hamlet", "J", 3000, 1.13, {"closes": 3.5}), ("J", "Safe", 3000, 2.31)]
    return timed(nodes, [*arcs, ("Town", "Safe", town_road, 4.7)])
