"""A later deadline, more capacity or another shelter never gives a worse timetable, but for the rounding."""

import copy
import random

import pytest

import solver
from tests.timed_networks import timed_network, with_departure


def variants(seed, fraction):
    """A network, the same with one wider road, and with another shelter. Some have a town that takes far longer."""
    chance, network = random.Random(seed), timed_network(seed, fraction)
    plain = (with_departure(network, seed, fraction) if seed % 2 else network).to_dict()
    if seed % 3 == 0 and fraction:
        plain["arcs"].append({"from": "Town", "to": chance.choice(plain["nodes"])["id"], "capacity": 400, "time": 1.37})
        plain["nodes"].append({"id": "Town", "role": "source", "supply": 3000})
    wider, sheltered = copy.deepcopy(plain), copy.deepcopy(plain)
    chance.choice([arc for arc in wider["arcs"] if arc["capacity"] != "unlimited"])["capacity"] = 2000
    sheltered["arcs"].append({"from": chance.choice(plain["nodes"])["id"], "to": "Hall", "capacity": 300, "time": 1})
    sheltered["nodes"].append({"id": "Hall", "storage": 25})
    return [solver.Network.from_dict(document) for document in (plain, wider, sheltered)]


@pytest.mark.parametrize(("fraction", "step", "tolerance"), [(0, 1, 1e-7), (0.9, None, 0.01)], ids=["exact", "rounded"])
@pytest.mark.parametrize("seed", range(18))
def test_more_is_never_worse(seed, fraction, step, tolerance):
    plain, *better = variants(seed, fraction)
    quickest = solver.timetable(plain, 0.7, step=step)
    deadline = int(0.7 * quickest.finish)
    early, later = (solver.timetable(plain, 0.7, deadline + spare, step=step) for spare in (0, 1))
    pairs = [(early, later), (later, quickest)]
    for network in better:
        table = solver.timetable(network, 0.7, step=step)
        pairs += [(quickest, table), (early, solver.timetable(network, 0.7, deadline, step=step))]
        if table.total <= quickest.total * (1 + 1e-9):  # moving more may take longer
            assert table.finish <= quickest.finish * (1 + tolerance)
    for before, after in pairs:
        assert after.total >= before.total * (1 - tolerance) and after.at_most >= before.total * (1 - 1e-7)
        assert after.left_for_certain <= before.left + 1e-5
