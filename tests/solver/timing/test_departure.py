"""People who need time to set off."""

import pytest
from pytest import approx

import solver
from benchmarks.roads import timed_road_network
from tests.timed_networks import bridge, timed


def slow(network, departure):
    return solver.Network.from_dict(network.to_dict() | {"departure": departure})


@pytest.mark.parametrize(
    ("departure", "finish"),
    [
        ([[0, 0], [30, 0.5], [120, 1]], 135),  # the last sets off at 120
        ([[20, 1]], 125),
        ([[0, 0], [10, 1], [500, 1]], 105),  # they set off faster than the bridge takes them
        ([[0, 0], [60, 0.1], [70, 1]], 156),  # 810 are still to cross at minute 60
    ],
)
@pytest.mark.parametrize("step", [None, 0.7])
def test_the_finish_and_its_bound(departure, finish, step):
    table = solver.timetable(slow(bridge(), departure), 0.5, storage=False, step=step)
    assert table.total == 900 and table.exact == (step is None)
    assert 0.997 * finish <= table.at_least <= finish <= table.finish <= finish + 2 * (step or 0)


def test_each_source_counts_from_its_ready_and_a_steady_flow_is_one_trip():
    network = timed({"s": {"supply": 100, "ready": 7}}, [("s", "t", 6000, 2)])
    trips = solver.timetable(slow(network, [[3, 0], [33, 1]]), 0.5, step=1).trips
    assert trips[["start", "end", "amount"]].to_numpy().tolist() == [[10, 40, approx(100)]]


def test_an_unlimited_source_is_there_from_when_the_share_first_rises():
    network = slow(timed({}, [("s", "t", 600, 5)]), [[0, 0], [8, 0], [90, 1]])
    assert solver.timetable(network, 0.5, 20).total == 70


def test_those_who_set_off_after_a_closure_never_get_out():
    table = solver.timetable(slow(bridge(45), [[0, 0], [180, 1]]), 0.5, storage=False)
    assert (table.total, table.left_for_certain, table.stranded[0].cause) == (150, 750, "closes")


@pytest.mark.parametrize("bend", [(0.25, 0.5), (0.9, 0.05)])
def test_streets_end_near_the_bound(bend):
    network = solver.Network.from_dict(timed_road_network(600))
    last = 3 * solver.timetable(network, 0.7).finish
    table = solver.timetable(slow(network, [[0, 0], [bend[0] * last, bend[1]], [last, 1]]), 0.7)
    assert not table.left and last < table.at_least <= table.finish <= 1.03 * table.at_least
