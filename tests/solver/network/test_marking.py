import numpy as np
import pytest

import solver
from solver.network import marking
from solver.network.areas import mark_area, population
from tests.towns import box, point, town


@pytest.fixture
def marked():
    """Four junctions, which eight streets of 600 leave."""
    return mark_area(town(), "Centre", box(1.5, 0.5, 3.5, 2.5), 6000)


def test_a_shelter_takes_people_without_displacing_any_and_can_be_removed(marked):
    sheltered = marking.add_store(marked, "School", np.array(point(2.1, 1.1)), "Z(200, 300, 400)")
    plan = solver.solve(sheltered, 0.5)
    assert (plan.delivered, plan.stored, plan.left) == (4800, 300, 900)
    assert sheltered.arc_label(-1) == "21 → School"
    assert marking.remove_store(sheltered, len(marked.nodes)) == marked


@pytest.mark.parametrize(
    ("name", "column", "room", "words"),
    [("School", 60, 5, "km from the nearest road"), ("21", 2, 5, "already the name"), ("School", 2, "lots", "lots")],
)
def test_a_shelter_that_cannot_be_is_refused(marked, name, column, room, words):
    with pytest.raises(solver.NetworkError, match=words):
        marking.add_store(marked, name, np.array(point(column, 1)), room)


def test_an_exit_inside_an_area_loses_none_of_its_people(marked):
    changed = marking.with_role(marked, marked.nodes.index["21"], "sink")
    assert (changed.nodes.role(marked.nodes.index["21"]), population(changed, "Centre")) == ("sink", 6000)


def test_a_road_closed_now_is_lost_to_the_plan_and_one_closed_later_only_to_the_timetable(marked):
    road = [next(i for i in range(len(marked.arcs)) if marked.arc_label(i) == "Row 1 (21 → 11)")]
    now, later = (marking.close_arcs(marked, road, minute) for minute in (0, 30))
    assert [solver.solve(one, 0.5).total for one in (now, later)] == [4200, 4800]
    assert marking.close_arcs(later, road, 45).arcs.closes[road] == 30
