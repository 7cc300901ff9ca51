"""The timetable benchmark's own logic. No time is asserted."""

import solver
from benchmarks import peers, timetables
from benchmarks.plain_expansion import PlainExpansion
from tests.timed_networks import bridge


def test_the_plain_expansion_is_the_same_problem():
    plain = PlainExpansion(bridge(), 0.5, step=5, horizon=60)
    assert plain.moved(peers.networkx(plain)(plain.capacity)) == 650


def test_no_part_of_the_work_is_counted_twice(tmp_path):
    solver.save(bridge(), tmp_path / "bridge.json")
    [measured] = timetables.stowflow([str(tmp_path / "bridge.json")], {})
    assert (measured.at_least, measured.finish) == (102.5, 103)
    assert sum(measured.parts.values()) <= measured.seconds + 1e-9
