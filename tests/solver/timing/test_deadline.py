"""A deadline that the quickest timetable meets leaves no more behind than that one does."""

import math

import pytest

import solver
from solver.timing.timetables.deadline import DeadlineSearch
from solver.timing.timetables.expansion import Expansion
from tests.timed_networks import bridge, timed_network

RELIEF = "sample_networks/relief-supplies.json"


@pytest.mark.parametrize(("seed", "deadline"), [(2207, 10), (2377, 12.1), (2402, 10.1)])
def test_the_quickest_is_the_answer_where_the_steps_of_a_deadline_would_strand_some(seed, deadline, monkeypatch):
    network = timed_network(seed, fraction=0.9)
    quickest, table = (solver.timetable(network, 0.5, minutes, step=1) for minutes in (None, deadline))
    assert table.trips.equals(quickest.trips)
    assert (table.left, table.deadline, table.at_least, table.exact) == (0, deadline, None, False)
    monkeypatch.setattr(DeadlineSearch, "quickest", None)
    assert solver.timetable(network, 0.5, deadline, step=1).left >= 0.5


@pytest.mark.parametrize("borrows_its_grid", [True, False])
def test_the_finish_as_the_deadline_leaves_nobody(borrows_its_grid, monkeypatch):
    if not borrows_its_grid:
        monkeypatch.setattr(DeadlineSearch, "_grid_of_quickest", lambda search, horizon: None)
    relief = solver.load(RELIEF)
    finish = solver.timetable(relief, 0.9).finish
    assert [solver.timetable(relief, 0.9, finish + spare).left for spare in (0, 1, 2)] == [0, 0, 0]


@pytest.mark.parametrize("step", [None, 1])
@pytest.mark.parametrize("seed", range(20))
def test_on_networks_with_every_feature(seed, step):
    network = timed_network(seed, fraction=0.9)
    quickest = solver.timetable(network, 0.7, step=step)
    assert solver.timetable(network, 0.7, math.ceil(quickest.finish), step=step).total >= quickest.total * (1 - 1e-7)


@pytest.mark.parametrize(("network", "deadline"), [(bridge(), 84), (solver.load(RELIEF), 120.37)])
def test_a_deadline_that_is_proved_too_soon_takes_one_expansion(network, deadline, monkeypatch):
    built, build = [], Expansion.__init__
    monkeypatch.setattr(Expansion, "__init__", lambda *arguments: built.append(build(*arguments)))
    assert solver.timetable(network, 0.5, deadline).left > 0 and len(built) == 1
