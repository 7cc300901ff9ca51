"""The replay rejects a timetable that breaks any rule."""

from contextlib import nullcontext

import pytest

import solver
from solver.timing.result.passages import Trip
from solver.timing.timetables import search
from solver.timing.timetables.replay import replay
from tests.timed_networks import bridge, timed

# s → a → t, with a side road from s to a.
ROADS = timed(
    {"s": {"supply": 150, "ready": 2}, "a": {"throughput": 900, "storage": 20}, "t": {"demand": 120}},
    [("s", "a", 600, 3, {"closes": 30}), ("a", "t", 600, 4), ("s", "a", 600, 3, {"two_way": True})],
)
GOOD = Trip(path=(0, 1, 2), arcs=(0, 1), minutes=(3, 4), amount=100, start=2, end=12, waits=(0, 0))
TO_STORE = Trip(path=(0, 1), arcs=(2,), minutes=(3,), amount=20, start=2, end=6, waits=(0,))


def test_a_timetable_at_every_limit_passes():
    assert replay(ROADS, 0.5, 19, True, [GOOD, TO_STORE]).finish == 19


@pytest.mark.parametrize(
    ("trips", "fault"),
    [
        ([GOOD._replace(amount=100.01)], "s → a.* is over its limit"),
        ([GOOD, GOOD._replace(amount=1, start=11.9, end=12.9)], "s → a.* is over its limit"),
        ([GOOD, TO_STORE._replace(end=5.9)], r"\(a is over its limit"),
        ([GOOD._replace(minutes=(3, 3.99))], "a → t is crossed too fast"),
        ([GOOD._replace(waits=(1, 0))], "crossed too fast"),
        ([GOOD._replace(start=1.9)], "s is not ready"),
        ([GOOD._replace(end=27.1)], "is used after it closes"),
        ([GOOD._replace(minutes=(3, 30))], "ends after the deadline"),
        ([GOOD._replace(amount=121, end=20)], "t keeps more than it has room for"),
        ([TO_STORE._replace(amount=21)], "a keeps more than it has room for"),
        ([GOOD._replace(amount=151, end=20)], "s gives more than it has"),
        ([GOOD._replace(arcs=(1, 0), minutes=(4, 4))], "does not lead that way"),
        ([GOOD._replace(arcs=(0, 7))], "leaves the network"),
        ([GOOD._replace(delay=-1)], "changes its pace"),
        ([GOOD._replace(arcs=(0,))], "incomplete"),
        ([GOOD._replace(path=(0, 1, 0), arcs=(0, 2))], "visits a node twice"),
        ([TO_STORE._replace(path=(1, 2), arcs=(1,))], "a is no source"),
        ([GOOD._replace(end=2)], "empty or endless"),
        ([GOOD._replace(amount=float("nan"))], "empty or endless"),
    ],
)
def test_a_tampered_timetable_is_rejected(trips, fault):
    with pytest.raises(solver.ProofError, match=fault):
        replay(ROADS, 0.5, 40, True, trips)


@pytest.mark.parametrize(
    ("departure", "is_kept"),
    [
        ([[0, 0], [15, 1]], True),
        ([[0, 0], [15.1, 1]], False),
        ([[0, 0.34], [5, 0.34], [15, 1]], True),
        ([[0, 0.3], [5, 0.3], [6, 1]], False),  # only at a bend in the middle of the trip
        ([[0.1, 1]], False),
    ],
)
def test_nobody_leaves_before_setting_off(departure, is_kept):
    network = solver.Network.from_dict(ROADS.to_dict() | {"departure": departure})
    with nullcontext() if is_kept else pytest.raises(solver.ProofError, match="more leave s than have set off"):
        assert replay(network, 0.5, None, True, [GOOD]).finish == 19


def test_without_storage_nothing_may_stay():
    with pytest.raises(solver.ProofError, match="a keeps more"):
        replay(ROADS, 0.5, None, False, [TO_STORE])


def test_no_timetable_is_returned_without_its_replay(monkeypatch):
    honest = search.split_into_trips
    monkeypatch.setattr(search, "split_into_trips", lambda flow: [t._replace(end=t.end - 1) for t in honest(flow)])
    with pytest.raises(solver.ProofError, match="over its limit"):
        solver.timetable(bridge(), 0.5)
