"""A road that is open for less than a step of the whole evacuation, and what is proved of those who are left."""

import pytest
from pytest import approx

import solver
from tests.timed_networks import bridge, hamlet, timed


def causes(table):
    return {group.cause: group.amount for group in table.stranded}


@pytest.mark.parametrize("town_road", [150, 1500, 40_000])
def test_the_hamlet_gets_out_however_long_the_town_takes(town_road):
    table = solver.timetable(hamlet(town_road), 0.5)
    assert (table.total, table.left, table.stranded) == (50_100, 0, ())
    assert table.at_least <= 4.7 + 50_000 * 60 / town_road <= table.finish <= 1.01 * table.at_least


def test_and_by_a_deadline_that_the_town_misses():
    assert [group.sources for group in solver.timetable(hamlet(), 0.5, 1000).stranded] == [("Town",)]


def test_what_a_given_step_strands_is_not_certain():
    table = solver.timetable(hamlet(), 0.5, step=5)
    assert (table.left, table.left_for_certain) == (100, 0)


@pytest.mark.parametrize(("deadline", "for_want_of_time"), [(None, False), (5000, False), (600, True)])
def test_both_parts_share_a_junction_and_a_sink(deadline, for_want_of_time):
    # 118.5 can start along the hamlet's road before it closes. The camp has room for all but 18.5 of the town then.
    nodes = {
        "Hamlet": {"role": "source", "supply": 200},
        "Town": {"role": "source", "supply": 20_000},
        "J": {"throughput": 1300},
        "Camp": {"role": "sink", "demand": 20_100},
    }
    arcs = [("Hamlet", "J", 3000, 1.13, {"closes": 3.5}), ("Town", "J", 1500, 0.47), ("J", "Camp", 1400, 2.31)]
    table = solver.timetable(timed(nodes, [*arcs, ("Town", "t", 60, 9.01)]), 0.5, deadline)
    assert table.left_for_certain == approx(81.5, abs=1e-3)
    assert causes(table)["closes"] == approx(81.5, abs=1) and ("deadline" in causes(table)) == for_want_of_time


def test_the_cut_off_leave_a_shelter_to_those_who_have_no_other_way():
    nodes = {
        "Hamlet": {"role": "source", "supply": 100},
        "Town": {"role": "source", "supply": 5000},
        "Hall": {"storage": 5000},
    }
    arcs = [("Hamlet", "Hall", 3000, 1.13, {"closes": 3.5}), ("Hamlet", "t", 3000, 9.31, {"closes": 11.5})]
    table = solver.timetable(timed(nodes, [*arcs, ("Town", "Hall", 150, 4.7)]), 0.5)
    assert (table.delivered, table.stored) == (100, 5000)


@pytest.mark.parametrize("deadline", [None, 200])
def test_a_closure_is_the_cause_where_a_static_plan_would_get_them_out(deadline):
    # To a static plan a → t is open for 12 minutes. But those from s reach it only for the last 4.
    nodes = {"s": {"supply": 100}, "near": {"role": "source", "supply": 1}}
    network = timed(nodes, [("s", "a", 6000, 8), ("near", "a", 6000, 0), ("a", "t", 600, 1, {"closes": 13})])
    table = solver.timetable(network, 0.5, deadline)
    assert causes(table) == {"closes": 60} and table.left_for_certain == 60


def test_those_who_miss_a_deadline_are_not_left_for_certain():
    table = solver.timetable(bridge(45), 0.5, deadline=30)
    assert (table.left, table.left_for_certain) == (550, 400)
