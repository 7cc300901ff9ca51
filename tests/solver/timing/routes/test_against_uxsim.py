"""A traffic simulator drives the same routes."""

import numpy as np
import pytest

import solver
from benchmarks import routes
from benchmarks.traffic_simulator import simulated_arrivals
from solver.network.areas import mark_area
from tests.towns import box, town

HARBOUR = mark_area(town(), "Harbour", box(-0.5, -0.5, 3.5, 3.5), 6000)


def test_with_nobody_directing_it_agrees_within_three_percent():
    plan = solver.route_plan(HARBOUR, 0.5)
    arrivals = simulated_arrivals(plan, per_vehicle=2, platoon=1)
    assert len(arrivals) == 3000
    assert np.quantile(arrivals, [0.5, 0.9, 1]) == pytest.approx(
        [plan.time_for(share) for share in (0.5, 0.9, 1)], rel=0.03
    )


def test_the_benchmark_prints_both_tables(tmp_path, capsys):
    solver.save(mark_area(town(), "Quay", box(-0.5, -0.5, 0.5, 3.5), 200), tmp_path / "town.json")
    assert routes.main([str(tmp_path / "town.json"), "--sizes", "400", "--posts", "1", "--repeats", "1"]) == 0
    assert [line.count("|") for line in capsys.readouterr().out.splitlines() if line] == [10] * 4 + [5] * 3
