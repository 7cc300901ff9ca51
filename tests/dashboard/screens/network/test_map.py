"""What clicks, outlines and typed names pick on the map."""

import numpy as np
import pytest

from dashboard.parts.names import names_like
from dashboard.screens.network.map import forms, map_selection
from dashboard.screens.network.map.finding import MarkedArea, Node, Road
from dashboard.session import workspace
from solver.network.areas import mark_area
from solver.network.editing import edited
from solver.network.globe import project
from solver.network.marking import add_store
from tests.towns import box, point, town

PIXEL = 2  # metres of Web Mercator: streets lie 111 pixels apart


@pytest.fixture
def work(monkeypatch):
    work = workspace.Workspace(workspace.Work(mark_area(town(), "Centre", box(1.5, 0.5, 3.5, 2.5), 400)))
    monkeypatch.setattr(workspace, "current", lambda: work)
    return work


def test_the_tool_outlasts_a_browser_that_reports_none(work, monkeypatch):
    reported = iter(["area", None])
    monkeypatch.setattr(workspace, "widget_value", lambda key: next(reported))
    assert [map_selection.tool(), map_selection.tool()] == ["area", "area"]


def clicked(tool, column, row):
    map_selection.take(
        map_selection.current(), tool, {"point": project(np.array(point(column, row))).tolist(), "pixel": PIXEL}
    )
    return map_selection.current()


def test_a_click_picks_a_junction_both_ways_of_a_street_an_area_or_nothing(work):
    assert clicked(map_selection.SELECT, 0.02, 0.02).chosen == Node(work.network.nodes.index["00"])
    road = clicked(map_selection.SELECT, 0.5, 0.03).chosen
    assert isinstance(road, Road)
    assert sorted(map(work.network.arc_label, road.arcs)) == ["Row 0 (00 → 10)", "Row 0 (10 → 00)"]
    assert clicked(map_selection.SELECT, 2.5, 1.5).chosen == MarkedArea("Centre")
    assert clicked(map_selection.SELECT, 4.5, 0.5).chosen is None


def test_an_exit_is_made_and_unmade_in_one_step_each(work):
    first, corner = work.network, work.network.nodes.index["00"]
    clicked(map_selection.EXIT, 0, 0)
    assert work.network.nodes.is_sink[corner]
    clicked(map_selection.EXIT, 0, 0)
    assert (work.network, len(work.past)) == (first, 2)
    assert "no junction there" in clicked(map_selection.EXIT, 4.5, 0.5).problem


def test_what_was_picked_is_dropped_by_an_undo(work):
    clicked(map_selection.EXIT, 0, 0)
    assert clicked(map_selection.SELECT, 1, 0).chosen
    work.undo()
    assert map_selection.current().chosen is None


@pytest.mark.parametrize(
    "pick",
    [{}, {"point": "here", "pixel": 1}, {"point": [0, float("nan")], "pixel": 1}, {"outline": [[0, 0], [1], [2, 2]]}],
)
def test_a_pick_that_makes_no_sense_changes_nothing(work, pick):
    map_selection.take(map_selection.current(), map_selection.EXIT, pick)
    assert (work.past, map_selection.current().chosen) == ([], None)


def test_an_outline_round_no_street_says_so(work):
    map_selection.take(
        map_selection.current(),
        map_selection.CLOSE,
        {"outline": project(np.array(box(0.2, 0.2, 0.8, 0.8)[0])).tolist()},
    )
    assert map_selection.current().problem.startswith("There is no road inside that outline")


@pytest.mark.parametrize("typed", ["Mühlgasse", "muhlg", " MÜHL ", "Muelgasse"])
def test_a_street_is_found_without_its_accents_or_misspelt(typed):
    assert names_like(edited(town(), arcs={0: {"name": "Mühlgasse"}}), typed) == ["Mühlgasse"]


def test_a_dragged_corner_reshapes_the_chosen_area_which_stays_chosen(work):
    selection, wider = clicked(map_selection.SELECT, 2.5, 1.5), box(0.5, 0.5, 3.5, 2.5)
    map_selection.take(selection, map_selection.SELECT, {"corners": [project(np.array(wider[0])).tolist()]})
    assert (work.network, selection.chosen) == (mark_area(town(), "Centre", wider, 400), MarkedArea("Centre"))


def test_a_change_says_whom_it_moved_and_asks_what_it_puts_in_doubt(work):
    selection = clicked(map_selection.EXIT, 2, 1)
    assert selection.note == "100 people now start from other junctions of their area."
    selection.change(lambda: add_store(work.network, "Hall", np.array(point(5.2, 0.5)), 50), "add Hall")
    assert selection.chosen.key == "beyond" and selection.chosen.key in forms.DOUBTS
    selection.accept(selection.chosen)
    assert selection.open_doubts() == []
