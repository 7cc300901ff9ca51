"""Seeded networks with every feature, against HiGHS on the textbook expansion."""

import pytest
from pytest import approx

import solver
from tests.timed_networks import timed_network, with_departure
from tests.timed_reference import best, most_moved

BETA = 0.7


def figures(table):
    on_the_way = sum(trip.amount * sum(trip.minutes) for trip in table.trips.itertuples())
    return table.delivered, table.stored, table.mean_arrival * table.total, on_the_way


@pytest.mark.parametrize("seed", range(30))
def test_by_a_deadline_all_four_goals_are_the_best(seed):
    network, deadline, storage = timed_network(seed), (6, 12, 25, 60)[seed % 4], seed % 3 > 0
    table = solver.timetable(network, BETA, deadline, storage, step=1)
    assert table.exact
    assert figures(table) == approx(best(network, BETA, deadline, storage), abs=2e-3)
    assert sum(group.amount for group in table.stranded) == approx(table.left)


@pytest.mark.parametrize("seed", range(30, 55))
def test_the_finish_is_the_first_minute_by_which_all_has_moved_that_ever_can(seed):
    network, storage = timed_network(seed), seed % 3 > 0
    table = solver.timetable(network, BETA, storage=storage, step=1)
    finish = int(table.finish)
    assert table.total == approx(most_moved(network, BETA, finish + 30, storage), abs=1e-4)
    assert table.finish - 1 <= table.at_least <= table.finish or not table.total
    if table.total:
        assert most_moved(network, BETA, finish - 1, storage) < table.total - 1e-5
        assert figures(table) == approx(best(network, BETA, finish, storage), abs=2e-3)


@pytest.mark.parametrize("seed", range(100, 116))
def test_with_a_departure_curve(seed):
    network = with_departure(timed_network(seed), seed)
    table = solver.timetable(network, BETA, (None, 14)[seed % 2], step=1)
    horizon = int(table.deadline or table.finish)
    assert table.exact and figures(table) == approx(best(network, BETA, horizon) if horizon else (0,) * 4, abs=2e-3)
    if table.deadline is None and table.total:
        assert most_moved(network, BETA, horizon - 1) + 1e-5 < table.total
        assert table.total == approx(most_moved(network, BETA, horizon + 20), abs=1e-4)
        rounded = solver.timetable(network, BETA, step=0.37)
        assert rounded.total - 1e-5 <= table.total <= rounded.at_most + 1e-5 and rounded.at_least <= table.finish


@pytest.mark.parametrize("seed", range(55, 75))
def test_rounded_steps_never_beat_the_optimum_and_their_bounds_hold(seed):
    network = timed_network(seed)
    exact, rounded = (solver.timetable(network, BETA, step=step) for step in (0.25, 0.37))
    assert not rounded.exact or not rounded.total
    assert rounded.total - 1e-5 <= exact.total <= rounded.at_most + 1e-5
    assert rounded.at_least <= min(exact.finish, rounded.finish)
    if rounded.total == approx(exact.total):
        assert rounded.finish >= exact.at_least


@pytest.mark.parametrize("seed", [1, 2, 28, 30, 38, 77, 81, 248])
def test_odd_times_end_near_the_bound_and_agree_with_any_later_deadline(seed):
    network = timed_network(seed, fraction=1)
    table = solver.timetable(network, BETA)
    assert table.at_least <= table.finish <= 1.06 * table.at_least
    for deadline in (table.finish, 1000):
        later = solver.timetable(network, BETA, deadline)
        assert later.total >= table.total - 1e-5 and later.finish <= deadline
