from dataclasses import replace

from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.session import share, workspace
from dashboard.session.workspace import Workspace
from tests.dashboard.session.test_share import query


def rename(work, name):
    work.change(replace(work.network, name=name), "change the name")


def test_undo_and_redo_walk_the_history_and_stop_at_its_ends(paper):
    work, names = Workspace(paper), []
    rename(work, "a")
    rename(work, "b")
    for move in [work.undo] * 3 + [work.redo] * 3:
        move()
        names.append(work.network.name)
    assert names == ["a", paper.name, paper.name, "a", "b", "b"]


def test_a_new_change_ends_redo_but_one_that_changes_nothing_does_not(paper):
    work = Workspace(paper)
    rename(work, "a")
    work.undo()
    rename(work, paper.name)
    assert (len(work.past), len(work.future)) == (0, 1)
    rename(work, "b")
    assert (len(work.past), len(work.future)) == (1, 0)


def test_the_history_is_limited_by_steps_and_by_size(paper, monkeypatch):
    work = Workspace(paper)
    for i in range(120):
        rename(work, str(i))
    assert [len(work.past), work.past[0][0].name] == [100, "19"]
    monkeypatch.setattr(workspace, "_MOST_UNDO_ARCS", 1)
    rename(work, "last")
    assert [old.name for old, _ in work.past] == ["119"]


def test_opening_starts_another_draft_only_when_there_are_edits_to_keep(paper):
    work, numbers = Workspace(paper), []
    for name, step in enumerate([work.open, work.open, work.change, work.open, work.open]):
        step(replace(paper, name=str(name)), "open the gate")  # the words of a step decide nothing
        numbers.append(work.draft_number)
    assert numbers == [0, 0, 0, 1, 1]


def test_resumed_work_is_no_step_to_undo_and_counts_as_edited(paper):
    work = Workspace(paper)
    work.resume(replace(paper, name="Mine"), {"Before": paper})
    assert (work.past, work.versions) == ([], {"Before": paper})
    work.open(replace(paper, name="Sample"), "Sample")
    assert work.draft_number == 1


def test_a_link_sets_the_sidebar_and_can_be_undone(paper):
    app = AppTest.from_file(str(samples.APP_FOLDER / "app.py"), default_timeout=60).switch_page("pages/Network.py")
    app.run().sidebar.slider[0].set_value(30).run()
    app.query_params.update(query(share.write_link("", replace(paper, name="Exercise"), 0.9, "priority")))
    slider, rule = app.run().sidebar.slider[0], app.sidebar.selectbox[0]
    assert (slider.value, rule.value, app.query_params) == (90, "priority", {})
    # A browser that missed the run which set them starts from the defaults.
    assert (slider.proto.default, rule.proto.default) == ([90], 2)
    assert app.session_state["workspace"].network.name == "Exercise"
    app.button(key="sidebar_undo").click().run()
    assert app.session_state["workspace"].network == samples.sample(samples.FIRST)
