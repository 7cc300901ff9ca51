from dataclasses import replace

from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.session import share, workspace
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from tests.dashboard.session.test_share import EVERY_SETTING, query


def rename(work, name):
    work.change(replace(work.network, name=name), "change the name")


def test_undo_and_redo_walk_the_history_and_stop_at_its_ends(paper):
    work, names = Workspace(Work(paper)), []
    rename(work, "a")
    rename(work, "b")
    for move in [work.undo] * 3 + [work.redo] * 3:
        move()
        names.append(work.network.name)
    assert names == ["a", paper.name, paper.name, "a", "b", "b"]


def test_a_new_change_ends_redo_but_one_that_changes_nothing_does_not(paper):
    work = Workspace(Work(paper))
    rename(work, "a")
    work.undo()
    rename(work, paper.name)
    assert (len(work.past), len(work.future)) == (0, 1)
    rename(work, "b")
    assert (len(work.past), len(work.future)) == (1, 0)


def test_the_history_is_limited_by_steps_and_by_size(paper, monkeypatch):
    work = Workspace(Work(paper))
    for i in range(120):
        rename(work, str(i))
    assert [len(work.past), work.past[0].work.network.name] == [100, "19"]
    monkeypatch.setattr(workspace, "_MOST_UNDO_ARCS", 1)
    rename(work, "last")
    assert [old.network.name for old, _ in work.past] == ["119"]


def test_each_setting_is_a_step_and_emptying_it_another(paper):
    work = Workspace(Work(paper))
    rename(work, "a")
    work.adjust("minutes", 60)
    work.adjust("minutes", None)
    states = []
    for _ in range(3):
        work.undo()
        states.append((work.network.name, work.settings.minutes))
    assert states == [("a", 60), ("a", None), (paper.name, None)]


def test_one_movement_of_the_confidence_is_one_step(paper, monkeypatch):
    work = Workspace(Work(replace(paper, name="Before")))
    work.open(paper, "the link", Settings(0.5))
    for second, beta in [(0, 0.51), (0.1, 0.5), (0.2, 0.49), (0.3, 0.48), (5, 0.9)]:
        monkeypatch.setattr(workspace.time, "monotonic", lambda second=second: second)
        work.adjust("beta", beta)
    assert ([step.work.settings.beta for step in work.past], work.network) == ([0.7, 0.5, 0.48], paper)


def test_settings_never_push_an_edit_out_of_the_history(paper):
    work = Workspace(Work(paper))
    rename(work, "a")
    for minutes in range(300):
        work.adjust("minutes", minutes)
    assert (len(work.past), work.past[0].work.network) == (101, paper)


def test_an_undone_edit_can_be_redone_at_another_confidence(paper):
    work = Workspace(Work(paper))
    rename(work, "a")
    work.adjust("minutes", 5)
    rename(work, "b")
    for _ in range(3):
        work.undo()
    work.adjust("beta", 0.9)
    assert [(step.work.network.name, step.work.settings) for step in work.future] == [(n, Settings(0.9)) for n in "ba"]


def test_only_the_confidence_follows_into_another_network_and_undo_brings_all_back(paper):
    mine = Work(paper, EVERY_SETTING)
    work = Workspace(mine)
    work.open(replace(paper, name="Next"), "Next")
    assert work.present[1:] == (Settings(EVERY_SETTING.beta), 1)
    work.undo()
    assert work.present == mine
    work.open(replace(paper, name="Third"), "Third")
    assert work.present.draft == 2


def test_an_action_happens_only_on_the_revision_that_it_names(paper):
    work = Workspace(Work(paper))
    for name in "abc":
        rename(work, name)
    undo = work.once(work.undo)
    undo()
    undo()
    assert work.network.name == "b"


def test_a_link_sets_the_sidebar_and_undo_brings_back_the_user_s_own(paper):
    app = AppTest.from_file(str(samples.APP_FOLDER / "app.py"), default_timeout=60).switch_page("pages/Network.py")
    app.run().sidebar.slider[0].set_value(30).run()
    app.query_params.update(query(share.write_link("", replace(paper, name="Exercise"), EVERY_SETTING)))
    slider, rule = app.run().sidebar.slider[0], app.sidebar.selectbox[0]
    assert (slider.value, rule.value, app.query_params) == (7, "priority", {})
    # A browser that missed the run which set them starts from the defaults.
    assert (slider.proto.default, rule.proto.default) == ([7], 2)
    assert app.session_state["workspace"].network.name == "Exercise"
    app.sidebar.button[0].click().run()
    assert app.session_state["workspace"].present == Work(samples.sample(samples.FIRST), Settings(0.3))
    assert app.sidebar.slider[0].value == 30
