"""The Improve and Study screens without a browser: odd networks, scenarios, projects, a search cut short."""

import pytest
from streamlit.testing.v1 import AppTest

from dashboard.samples import APP_FOLDER, sample
from dashboard.screens.improve import options
from dashboard.session.workspace import Work, Workspace
from dashboard.style import literal
from solver.network.editing import edited
from solver.network.scenario_edits import with_scenario
from solver.network.scenarios import bare
from tests.networks import network

HELP, GAP = "What would help most", "Close the gap"


class Screen:
    def __init__(self, example, tab):
        self.app, self.work, self.tab = (
            AppTest.from_file(APP_FOLDER / "app.py", default_timeout=60),
            Workspace(Work(example)),
            tab,
        )
        self.app.session_state["workspace"] = self.work
        self.run()

    def run(self, **widgets):
        page = "Study" if self.tab in ("Scenarios", "Compare") else "Improve"
        self.app.switch_page(f"pages/{page}.py")
        for key, value in {f"{page.lower()}_tab": self.tab, **widgets}.items():
            self.app.session_state[key] = value
        self.app.run()
        assert not self.app.exception
        assert not [error.value for error in self.app.error if "went wrong" in error.value]

    def press(self, label, **widgets):
        next(button for button in self.app.main.button if button.label == literal.markdown(label)).click()
        self.run(**widgets)

    def says(self, words):
        kinds = ("markdown", "caption", "info", "warning", "error")
        return any(words in one.value.replace("\\", "") for kind in kinds for one in getattr(self.app, kind))


@pytest.mark.parametrize(
    ("example", "said"),
    [
        (network({}, []), "The network is empty"),
        (network({}, [("a", "t", 1)]), "no source"),
        (network({}, [("s", "t", "unlimited")]), "unlimited"),
        (network({}, [("s", "t", 1, 0, {"minimum": 2})]), "No plan"),
    ],
)
def test_without_a_plan_the_reason_is_given_and_scenarios_still_compare(paper, example, said):
    screen = Screen(example, HELP)
    assert screen.says(said)
    screen.tab = GAP
    screen.run()
    assert screen.says(said)
    screen.work.change(with_scenario(example, "Paper", paper), "add it")
    screen.tab = "Compare"
    screen.run()
    assert screen.says('"Base case" has no plan.')


def test_advice_becomes_a_scenario_or_a_project_and_leaves_the_network_alone():
    screen = Screen(flood := bare(sample("flood-evacuation")), HELP)
    screen.run(measure_protect_widen_store_lose="widen")
    assert screen.says(
        "Widen Mill Road (Town Library → Mill Bridge) by 200 people per hour, and the last are out after 4 h"
    )
    screen.run(keep_as_project=True)
    screen.press("Keep the project", keep_as_project=True)
    assert screen.says("Say what it costs to build")
    screen.press("Keep the project", keep_as_project=True, **{f"keep_as_project_{screen.work.revision}_cost": 5.0})
    screen.press("Try as a scenario")
    assert (screen.work.settings.scenario, screen.says("Scenario **Widen Mill Road**")) == ("Widen Mill Road", True)
    assert bare(screen.work.whole) == flood
    screen.press("Back to the base case")
    screen.work.adjust("budget", 5)
    screen.tab = "Projects"
    screen.run()
    assert screen.says('the best choice is "Widen Mill Road", at a cost of 5: the last are out after 4 h 55 min')


def test_the_last_edit_is_taken_back_and_kept_as_a_project(paper):
    screen = Screen(paper, "Projects")
    screen.work.change(edited(paper, arcs={4: {"capacity": 9}}), "widen it")
    screen.run(add_project=True)
    screen.press("Keep the project", add_project=True, **{f"add_project_{screen.work.revision}_cost": 0.0})
    assert screen.work.whole.to_dict()["projects"] == [
        {"name": "Widen it", "cost": 0, "arcs": [{"id": "3 to 4", "capacity": 9}]}
    ]
    assert screen.work.whole.arc_record(4) == paper.arc_record(4) | {"id": "3 to 4"}


def test_a_search_that_was_cut_short_can_go_on(paper, monkeypatch):
    monkeypatch.setattr(options, "affordable_tries", lambda network: 1)
    screen = Screen(paper, HELP)
    assert screen.says("Tried 1 of 5 arcs")
    screen.press("Try more")
    assert screen.says("Tried 4 of 5 arcs")


def test_storage_and_a_loss_can_be_applied():
    screen = Screen(network({}, [("s", "a", 5), ("a", "t", 2)]), HELP)
    screen.run(question="Add storage")
    screen.app.main.checkbox[0].check()
    screen.run()
    assert screen.says("Adding unlimited storage at a helps most")
    screen.press("Apply to the network")
    screen.run(question="Enough storage")
    assert screen.says("The most that any store keeps is 3 units, at a.")
    screen.run(question="Lose an arc")
    screen.press("Apply to the network")
    assert [action for _, action in screen.work.past[1:]] == ["add unlimited storage at a", "close s → a"]
    screen.run(question="Widen an arc")
    screen.app.number_input[0].set_value(0)
    screen.run()
    assert screen.says("The amount to widen by must be a number above 0")


def test_the_gap_is_closed_in_one_step_and_compared_only_with_its_own_network(paper):
    screen, flood = Screen(paper, GAP), sample("flood-evacuation")
    screen.work.open(flood := bare(flood), "the flood")
    screen.run(improve_question="plan")
    assert screen.says("Widen 9 roads by 1,920 people per hour in all, and everyone gets out.")
    screen.press("Apply to the network")
    assert screen.says("No widening is needed: everyone gets out.")
    screen.press("Undo")
    assert screen.work.network == flood
    screen.tab = "Compare"
    screen.run()
    assert screen.app.main.selectbox[0].options == ["Base case", "With the undone change"]
    assert screen.says('From "Base case" to "With the undone change", at 70% confidence:')


def test_lanes_and_then_a_typed_amount():
    screen = Screen(network({"s": {"supply": 9}}, [("s", "t", 2), ("t", "s", 3)]), GAP)
    screen.run(way="reversal")
    assert screen.says("Reverse t → s: what is delivered and the total both rise by 3 units. Even so, 4 are left")
    screen.press("Apply to the network")
    screen.run(way="widening")
    screen.app.main.selectbox[0].set_value("amount")
    screen.run()
    screen.app.number_input[0].set_value(12)
    screen.run()
    assert screen.says("at most 9 can move, which is 3 short of 12. In the way: the supply of s at 9.")
    assert screen.says("Widen s → t by 4 units, and 9 units can leave.")
    screen.press("Apply to the network")
    screen.tab = "Compare"
    screen.run()
    assert screen.says('From "Before the last change" to "Base case"')
    assert "Before the last 2 changes" in screen.app.main.selectbox[0].options


def test_a_widening_can_make_room_for_a_minimum():
    screen = Screen(network({}, [("s", "t", 1, 0, {"minimum": 2})]), GAP)
    screen.press("Apply to the network")
    assert screen.says("At 70% confidence, 2 units can leave")
