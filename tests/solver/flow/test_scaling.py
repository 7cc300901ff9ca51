import pytest

import solver
from benchmarks.roads import road_network
from tests.networks import network


@pytest.mark.parametrize("size", [1e-12, 1e-3, 1e9, 1e18, 1e40])
@pytest.mark.parametrize("price", [1e-9, 1, 1e15])
def test_units_do_not_matter(size, price):
    arcs = [
        ("s", "a", f"L({4 * size}, {8 * size})", price),
        ("a", "t", 3 * size, 2 * price),
        ("a", "t", size, 7 * price),
    ]
    plan = solver.solve(network({"a": {"storage": "unlimited"}}, arcs), 0.75)
    assert (plan.delivered / size, plan.stored / size, plan.cost / size / price) == pytest.approx((4, 1, 18), rel=1e-9)


@pytest.mark.parametrize("huge", [999_999_999, 1e18, 1e99])
def test_a_huge_bound_that_does_not_bind_costs_no_precision(huge):
    plan = solver.solve(network({}, [("s", "a", huge), ("a", "b", 0.001234567891), ("b", "t", huge)]), 0.5)
    assert plan.total == pytest.approx(0.001234567891, rel=1e-9)
    assert plan.arcs["full"].tolist() == [False, True, False]


def test_small_flows_beside_large_ones_are_kept():
    plan = solver.solve(network({"a": {"storage": 2e9}}, [("s", "a", 1e10), ("s", "t", 0.1234567)]), 0.5)
    assert (plan.stored, plan.delivered) == (2e9, pytest.approx(0.1234567, abs=1e-7))


def test_amounts_that_cannot_be_held_are_refused_by_name():
    with pytest.raises(solver.NetworkError, match=r"0\.001 on s → t and 1e\+20 on s → a"):
        solver.solve(network({"a": {"storage": "unlimited"}}, [("s", "a", 1e20), ("s", "t", 0.001)]), 0.5)


def test_a_minimum_that_cannot_be_held_is_refused_by_name():
    arcs = [("s", "t", 1e20), ("s", "a", 1e19, 1, {"minimum": 0.001}), ("a", "s", 1e19, 1)]
    with pytest.raises(solver.NetworkError, match=r"0\.001 on s → a"):
        solver.solve(network({}, arcs), 0.5)


def test_costs_that_cannot_be_held_are_refused_by_name():
    arcs = [("s", "t", 5, 1e-9), ("s", "t", 5, 2e-9), ("s", "t", 5, 1e18)]
    with pytest.raises(solver.NetworkError, match=r"2e-09 on s → t and 1e\+18"):
        solver.solve(network({"s": {"supply": 5}}, arcs), 0.5)


def test_thirds_meet_their_sum():
    assert solver.solve(network({}, [("s", "t", 1 / 3)] * 3), 0.5, amount=1).total == pytest.approx(1)
    forced = [("s", "a", 1, 0, {"minimum": 2 / 3})] * 3 + [("a", "t", 2)]
    assert solver.solve(network({}, forced), 0.5).total == 2


def test_a_curve_keeps_its_precision_over_many_orders_of_magnitude():
    steep = network({}, [("s", "t", "LOGN(0, 9)")])
    totals = solver.curve(steep).with_storage.total
    assert totals[0] > 1e9
    assert totals[-1] == pytest.approx(1 / totals[0], rel=1e-6, abs=0)


def test_a_long_run_of_warm_starts_does_not_overflow_the_potentials():
    roads = road_network(4000)
    roads["arcs"][0]["cost"], roads["arcs"][1]["cost"] = 1e-7, 1 / 3  # so that prices take all the room they may
    city = solver.Network.from_dict(roads)
    last = solver.curve(city, "farthest").with_storage.cost[-1]
    assert last == pytest.approx(solver.solve(city, 0.99, "farthest").cost, rel=1e-9)
