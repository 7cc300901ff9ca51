import math

import numpy as np
import pytest

import solver
from solver.network import marking
from solver.network.areas import mark_area, population
from solver.network.closures import Closure, close_arcs, closures, with_closures
from tests.towns import box, point, town


@pytest.fixture
def marked():
    """Four junctions, which eight streets of 600 leave."""
    return mark_area(town(), "Centre", box(1.5, 0.5, 3.5, 2.5), 6000)


def test_a_shelter_takes_people_without_displacing_any_and_can_be_removed(marked):
    sheltered = marking.add_store(marked, "School", np.array(point(2.1, 1.1)), "Z(200, 300, 400)")
    plan = solver.solve(sheltered, 0.5)
    assert (plan.delivered, plan.stored, plan.left) == (4800, 300, 900)
    assert marking.remove_store(sheltered, sheltered.nodes.index["School"]) == marked


@pytest.mark.parametrize(
    ("name", "column", "room", "words"),
    [("School", 2, 0, "more than 0"), ("21", 2, 5, "already the name"), ("School", 2, "lots", "lots")],
)
def test_a_shelter_that_cannot_be_is_refused(marked, name, column, room, words):
    with pytest.raises(solver.NetworkError, match=words):
        marking.add_store(marked, name, np.array(point(column, 1)), room)


def test_an_exit_inside_an_area_loses_none_of_its_people(marked):
    changed = marking.with_role(marked, marked.nodes.index["21"], "sink")
    assert (changed.nodes.role(marked.nodes.index["21"]), population(changed, "Centre")) == ("sink", 6000)


def test_a_road_closed_now_is_lost_to_the_plan_and_one_closed_later_only_to_the_timetable(marked):
    road = [next(i for i in range(len(marked.arcs)) if marked.arc_label(i) == "Row 1 (21 → 11)")]
    now, later = (close_arcs(marked, road, minute) for minute in (0, 30))
    assert [solver.solve(one, 0.5).total for one in (now, later)] == [4200, 4800]
    assert solver.solve(now, 0.5).arcs["capacity"][road[0]] == 0 and now.arc_record(road[0])["capacity"] == 600
    assert road[0] not in solver.least_widening(now, 0.5, 5000).arcs
    assert closures(close_arcs(later, road, 45, 90)) == [Closure(45, 90, tuple(road))]
    assert close_arcs(now, road, None) == marked


def test_closures_that_overlap_last_from_the_first_minute_to_the_last(marked):
    found = with_closures(marked, [Closure(30, 60, (0, 1, 40)), Closure(45, 90, (1,)), Closure(50, math.inf, (40,))])
    assert closures(found) == [Closure(30, 60, (0,)), Closure(30, 90, (1,)), Closure(30, math.inf, (40,))]


def test_a_new_exit_gives_the_streets_that_only_it_serves_their_people():
    isle = town(
        {"isle": point(2.2, 1.5), "ferry": point(2.8, 1.5), "quay": point(3.8, 1.5)},
        [("isle", "ferry"), ("ferry", "quay")],
    )
    marked = mark_area(isle, "Centre", box(1.5, 0.5, 3.5, 2.5), 6000)
    opened = marking.with_role(marked, marked.nodes.index["quay"], "sink")
    assert [each.nodes.role(isle.nodes.index["isle"]) for each in (marked, opened)] == ["junction", "source"]
    assert population(opened, "Centre") == 6000
