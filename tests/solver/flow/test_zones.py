import random

import numpy as np
import pytest

import solver
from benchmarks.roads import road_network
from solver.curves import LEVELS, MEASURES
from solver.flow import optimiser, zones


def city(seed, kind="two-way"):
    document, chance = road_network(1500, seed), random.Random(seed)
    arcs = document["arcs"]
    if kind == "one-way":
        document["arcs"] = [arc for arc in arcs if chance.random() > 0.12]
    elif kind == "minimum":  # more is forced into a yard than can leave it at a high confidence
        street = chance.choice(arcs)
        document["nodes"].append({"id": "yard"})
        arcs.append({"from": street["from"], "to": "yard", "capacity": 500, "minimum": 30})
        arcs.append({"from": "yard", "to": street["to"], "capacity": "L(20, 41)"})
    elif kind == "washed out":  # so the farthest rule's groups change on the way
        for arc in chance.sample(arcs, 100):
            arc["capacity"] = "N(100, 150)"
    elif kind == "equal cuts":
        for arc in arcs:
            arc["capacity"] = "L(200, 400)"
    elif kind == "priorities":
        for node in document["nodes"]:
            if "storage" in node:
                node["priority"] = chance.randint(1, 40)
    return solver.Network.from_dict(document)


def sweep_by_zones(monkeypatch, network, rule="farthest", amount=None, **limits):
    """Checks the curve against that of the plain engine, and returns whether zones gave each answer."""
    expected = solver.curve(network, rule, amount).with_storage
    monkeypatch.setattr(optimiser, "_MANY_EDGES", 0)
    monkeypatch.setattr(optimiser, "_MANY_GROUPS", 2)
    for name, value in ({"_LEAST_GAP": 2, "_FRINGE": 1, "_LARGEST_ZONE": 1} | limits).items():
        monkeypatch.setattr(zones, name, value)
    by_zones, zoned = zones.ZonedEngine._by_zones, []

    def noted(engine, problem):
        answer = by_zones(engine, problem)
        zoned.append(answer is not None and len(engine._zones) > 1)
        return answer

    monkeypatch.setattr(zones.ZonedEngine, "_by_zones", noted)
    found = solver.curve(network, rule, amount).with_storage
    for name in MEASURES:
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-9)
    assert found.expected_total == pytest.approx(expected.expected_total)
    return zoned


@pytest.mark.parametrize("seed", [4, 5, 7])
@pytest.mark.parametrize("kind", ["two-way", "one-way", "equal cuts", "priorities"])
def test_zones_give_every_level_after_the_first_solve(monkeypatch, kind, seed):
    first, *rest = sweep_by_zones(monkeypatch, city(seed, kind), "priority" if kind == "priorities" else "farthest")
    assert not first and all(rest) and len(rest) >= len(LEVELS)


@pytest.mark.parametrize(("kind", "seed"), [("minimum", 0), ("minimum", 3), ("washed out", 2), ("one-way", 1)])
def test_the_whole_network_takes_over_where_zones_stop_working(monkeypatch, kind, seed):
    zoned = sweep_by_zones(monkeypatch, city(seed, kind))
    assert zoned[1] and not zoned[-1]


def test_zones_are_redrawn_only_so_often(monkeypatch):
    zoned = sweep_by_zones(monkeypatch, city(5), _MOST_REDRAWS=0)
    assert zoned[1] and not zoned[-1]


def test_zones_are_not_used_for_a_fixed_amount(monkeypatch):
    network = city(1)
    zoned = sweep_by_zones(monkeypatch, network, amount=solver.solve(network, 0.7).total)
    assert zoned and not any(zoned)


def test_zones_are_not_used_if_one_is_most_of_the_network(monkeypatch):
    zoned = sweep_by_zones(monkeypatch, city(1), _LARGEST_ZONE=0.2)
    assert zoned and not any(zoned)
