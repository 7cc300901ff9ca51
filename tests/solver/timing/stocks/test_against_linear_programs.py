import numpy as np
import pytest

import solver
from solver.timing.stocks import goals, zones
from tests.stock_networks import Program, valley

# With times and costs, and as mains: two-way, full and free, so that they merge into zones.
CASES = [valley(seed) for seed in range(14)] + [valley(seed, (0,), 0.9, seed % 2) for seed in range(14, 28)]


@pytest.mark.parametrize("case", range(len(CASES)))
def test_each_priority_is_served_as_fully_and_as_early_as_can_be_and_then_at_least_cost(case, monkeypatch):
    monkeypatch.setattr(zones, "_MOST_ZONES", 1)
    monkeypatch.setattr(goals, "_WIDE", 0 if case % 2 else 10**6)
    document, storage = CASES[case], case % 4 != 3
    network = solver.Network.from_dict(document)
    run, program = solver.endurance(network, 0.5, step=60, storage=storage), Program(document, storage)
    got = {key: (run.needs - run.lacking)[key[1], network.nodes.index[key[0]]] for key in program.served}
    for priority in (1, None):
        own = [key for key in got if document["nodes"][int(key[0][1:])]["priority"] == priority]
        earliness = np.array([12.0 - hour for _, hour in own])
        best = -program.least(-program.sum_of(map(program.served.get, own), earliness))
        assert earliness @ [got[key] for key in own] == pytest.approx(best, abs=1e-4)
    for key, amount in got.items():
        program.bounds[program.served[key]] = max(amount - 1e-7, 0), amount + 1e-7
    program.limits = program.limits[:-2]
    assert run.cost == pytest.approx(program.least(np.array(program.cost)), abs=1e-3)


@pytest.mark.parametrize("case", range(0, len(CASES), 2))
def test_no_share_of_a_shortage_could_be_raised_at_the_expense_of_larger_ones_alone(case, monkeypatch):
    monkeypatch.setattr(zones, "_MOST_ZONES", 1)
    document = CASES[case]
    network = solver.Network.from_dict(document)
    run, rank = solver.endurance(network, 0.5, step=60), np.nan_to_num(network.nodes.priority)
    met, got = run.operation.met, run.needs - run.lacking
    for hour, node in np.argwhere(run.lacking > 0)[:4]:
        program = Program(document, True)
        for (name, at), variable in program.served.items():
            other = network.nodes.index[name]
            if not (at == hour and rank[other] == rank[node] and met[at, other] > met[hour, node] + 1e-6):
                program.bounds[variable] = max(got[at, other] - 1e-8, 0), program.bounds[variable][1]
        most = -program.least(-program.sum_of([program.served[network.nodes.id[node], hour]]))
        assert most == pytest.approx(got[hour, node], abs=1e-4)


@pytest.mark.parametrize("step", [45, 100, 120, 300])
def test_rounding_outages_and_patterns_to_other_steps_never_makes_it_better(step):
    for document in CASES[14:]:
        network = solver.Network.from_dict(document)
        exact, rounded = (solver.endurance(network, 0.5, step=minutes) for minutes in (5, step))
        assert exact.exact
        assert rounded.demand == pytest.approx(exact.demand)
        assert rounded.unmet >= exact.unmet - 1e-6
        assert rounded.unmet_by_priority[0] >= exact.unmet_by_priority[0] - 1e-6
