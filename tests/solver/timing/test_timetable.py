"""Timetables small enough to work out by hand."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx

import solver
from solver.timing import Stranded
from tests.networks import network
from tests.timed_networks import bridge, timed


@pytest.mark.parametrize("step", [None, 1, 5])
@pytest.mark.parametrize(
    ("closes", "options", "expected"),
    [
        (None, {}, (85, 700, 200, 0)),
        (None, {"storage": False}, (105, 900, 0, 0)),
        (None, {"deadline": 60}, (60, 450, 200, 250)),
        (45, {}, (45, 300, 200, 400)),
        (None, {"deadline": 10**12}, (105, 900, 0, 0)),
        (None, {"deadline": 0}, (0, 0, 0, 900)),
    ],
)
def test_the_worked_example(closes, options, expected, step):
    table = solver.timetable(bridge(closes), 0.5, step=step, **options)
    assert (table.finish, table.delivered, table.stored, table.left) == expected
    assert table.exact and (table.at_least is None) == ("deadline" in options)


def test_steps_at_one_rate_are_one_trip():
    trips = solver.timetable(bridge(), 0.5, step=0.5).trips
    assert trips[["path", "arcs", "minutes", "amount", "start", "end", "ends"]].to_numpy().tolist() == [
        [("Town", "School", "Camp"), (0, 1), (5, 10), 700, 0, 70, "sink"],
        [("Town", "School"), (0,), (5,), 200, 0, 10, "storage"],
    ]


def test_what_can_be_read_from_the_trips():
    table = pickle.loads(pickle.dumps(solver.timetable(bridge(), 0.5)))
    assert table.arrivals[["minute", "total"]].to_numpy().tolist() == [[0, 0], [5, 0], [15, 200], [85, 900]]
    assert (table.safe_by(0.9), table.mean_arrival) == (76, approx((700 * 50 + 200 * 10) / 900))
    totals = table.arcs[["flow", "peak", "minutes_full", "first", "last"]]
    assert totals.to_numpy().tolist() == [[900, 30, 10, 0, 75], [700, 10, 70, 5, 85]]
    assert table.sources[["moved", "last_departure", "last_arrival"]].to_numpy().tolist() == [[900, 70, 85]]
    now = table.at([20])
    assert now.on_arc[0] == approx([50, 100]) and now.rate[0] == approx([10, 10])
    assert now.waiting[0] == approx([500, 0, 0]) and now.kept[0] == approx([0, 200, 50])
    assert solver.timetable(bridge(45), 0.5).safe_by(0.9) is None


def test_a_late_source_and_a_throughput():
    nodes = {"s": {"supply": 100, "ready": 20}, "a": {"throughput": 300}}
    table = solver.timetable(timed(nodes, [("s", "a", 600, 2), ("a", "t", 600, 3)]), 0.5)
    assert (table.trips["start"].min(), table.finish) == (20, 45)


def test_a_two_way_arc_is_used_backwards():
    table = solver.timetable(timed({"s": {"supply": 100}}, [("t", "s", 600, 2, {"two_way": True})]), 0.5)
    assert (table.finish, table.arcs["backward"][0], table.at([5]).rate[0, 0]) == (12, 100, -10)


def test_a_queue_forms_behind_a_closing_arc_and_is_served_in_order():
    # 30 a minute cross until minute 10, and 10 a minute go on.
    table = solver.timetable(
        timed({"s": {"supply": 300}}, [("s", "a", 1800, 0, {"closes": 10}), ("a", "t", 600, 5)]), 0.5
    )
    assert (table.finish, table.delivered) == (35, 300)
    assert table.queues[["node", "most", "end", "longest"]].to_numpy().tolist() == [["a", 200, 30, 20]]
    assert table.at([10]).queued[0] == approx([200, 0])


def test_sources_behind_one_bottleneck_take_turns():
    nodes = {name: {"role": "source", "supply": 100} for name in "abc"}
    arcs = [("a", "x", 600, 1), ("b", "x", 600, 1), ("c", "x", 600, 1), ("x", "t", 600, 1)]
    trips = solver.timetable(timed(nodes, arcs), 0.5).trips
    assert sorted(zip(trips["start"], trips["end"], strict=True)) == [(0, 10), (10, 20), (20, 30)]


def test_a_supply_counts_at_its_high_side_and_a_minimum_not_at_all():
    table = solver.timetable(timed({"s": {"supply": "L(100, 200)"}}, [("s", "t", 600, 2, {"minimum": 5})]), 0.8)
    assert (table.total, table.finish) == (180, 20)
    assert "that is 180 at s" in table.notices[0] and "Minimums play no part" in table.notices[1]


class TestWhoIsLeft:
    def test_by_a_closure(self):
        assert solver.timetable(bridge(45), 0.5).stranded == (Stranded(("Town",), 400, "closes", (1,), ("School",)),)

    def test_for_want_of_room_or_of_a_route(self):
        nodes = {"s": {"supply": 100}, "t": {"demand": 70}, "island": {"role": "source", "supply": 5}}
        assert solver.timetable(timed(nodes, [("s", "t", 600, 1), ("island", "t", 0, 1)]), 0.5).stranded == (
            Stranded(("s",), 30, "full", (), ("t",)),
            Stranded(("island",), 5, "no route", (1,), ()),
        )

    def test_ready_after_the_only_road_closes(self):
        table = solver.timetable(timed({"s": {"supply": 9, "ready": 30}}, [("s", "t", 60, 1, {"closes": 20})]), 0.5)
        assert (table.finish, table.stranded) == (0, (Stranded(("s",), 9, "closes", (0,), ()),))

    def test_more_time_would_not_help_them_all(self):
        never, late = solver.timetable(bridge(45), 0.5, deadline=30).stranded
        assert (never.cause, never.amount, late.cause, late.amount) == ("closes", 400, "deadline", 150)

    def test_with_more_time_others_would_leave_them_the_shelter(self):
        nodes = {"s": {"supply": 50}, "far": {"role": "source", "supply": 50}, "hall": {"storage": 50}}
        arcs = [("s", "hall", 600, 1), ("far", "hall", 600, 30), ("s", "t", 600, 40)]
        assert solver.timetable(timed(nodes, arcs), 0.5, 20).stranded == (Stranded(("far",), 50, "deadline", (), ()),)


class TestOddInput:
    def test_no_period(self):
        with pytest.raises(solver.NetworkError, match="--period 60"):
            solver.timetable(network({"s": {"supply": 1}}, [("s", "t", 1)]), 0.5)

    def test_no_sink(self):
        with pytest.raises(solver.NetworkError, match="no sink yet"):
            solver.timetable(timed({}, [("s", "a", 1, 1)]), 0.5)

    @pytest.mark.parametrize("name", ["deadline", "step"])
    @pytest.mark.parametrize("value", [-1, math.nan, math.inf, "soon"])
    def test_minutes_that_are_none(self, name, value):
        with pytest.raises(solver.NetworkError, match=f"The {name} must be a number of minutes"):
            solver.timetable(bridge(), 0.5, **{name: value})

    def test_an_unlimited_supply_needs_a_deadline_or_a_closure(self):
        endless = timed({}, [("s", "t", 600, 5)])
        with pytest.raises(solver.UnboundedError, match="Give s a supply, or set a deadline"):
            solver.timetable(endless, 0.5)
        table = solver.timetable(endless, 0.5, 20)
        assert (table.delivered, table.left) == (150, 0)
        assert solver.timetable(timed({}, [("s", "t", 600, 5, {"closes": 30})]), 0.5).delivered == 250

    def test_an_unlimited_route_has_no_limit_even_by_a_deadline(self):
        with pytest.raises(solver.UnboundedError, match="Everything on the route s → t is unlimited"):
            solver.timetable(timed({}, [("s", "t", "unlimited", 5)]), 0.5, 20)

    def test_no_times(self):
        table = solver.timetable(timed({"s": {"supply": 100}}, [("s", "t", 600, 0)]), 0.5)
        assert table.finish == 10 and "No arc has a travel time" in table.notices[0]
        at_once = solver.timetable(timed({"s": {"supply": 100}}, [("s", "t", "unlimited", 0)]), 0.5)
        assert (at_once.total, at_once.at_least) == (100, 0) and at_once.finish < 0.1

    @pytest.mark.parametrize(("supply", "capacity", "time"), [(1e-9, 1e-8, 1e-3), (1e12, 7, 1 / 3), (3, 1e12, 1e9)])
    def test_tiny_and_huge_numbers(self, supply, capacity, time):
        table = solver.timetable(timed({"s": {"supply": supply}}, [("s", "t", capacity, time)]), 0.5)
        least = time + 60 * supply / capacity
        assert table.total == approx(supply, rel=1e-8) and not table.left
        assert (
            0.97 * least <= table.at_least <= least * (1 + 1e-7) and least * (1 - 1e-7) <= table.finish <= 1.03 * least
        )

    def test_a_supply_that_would_be_lost_in_the_rounding_is_refused(self):
        nodes = {"s": {"supply": 1e12}, "hut": {"role": "source", "supply": 0.5}}
        with pytest.raises(solver.NetworkError, match=r"the supply of hut is 0\.5"):
            solver.timetable(timed(nodes, [("s", "t", 9, 1), ("hut", "t", 9, 1)]), 0.5)

    @pytest.mark.parametrize("deadline", [None, 60])
    def test_too_short_a_step_is_refused_with_one_that_fits(self, deadline):
        with pytest.raises(solver.NetworkError, match="would not fit into memory") as refusal:
            solver.timetable(bridge(), 0.5, deadline, step=1e-9)
        step = float(str(refusal.value).partition("Use a step of ")[2].split()[0])
        assert step < 0.05 and solver.timetable(bridge(), 0.5, deadline, step=step).finish == (deadline or 85)


def test_progress_only_rises_and_can_abandon_the_work():
    shares = []
    solver.timetable(bridge(), 0.5, progress=shares.append)
    assert len(set(shares)) > 4 and (np.diff(shares) >= 0).all() and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        solver.timetable(bridge(), 0.5, progress=lambda share: 1 / (share < 0.5))
