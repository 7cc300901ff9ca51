"""The main question leads on every screen, and the plan for one period says that it is one."""

import pytest
from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.session.workspace import Work, Workspace
from solver.network.editing import edited
from tests.dashboard.screens.test_time import words
from tests.networks import one_bridge
from tests.stock_networks import tank

TOWN = edited(one_bridge(purpose="evacuation"), {3: {"id": "Hall", "storage": 5}})


def on(screen, network):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=60)
    app.session_state["workspace"] = Workspace(Work(network))
    return (app if screen == "Start" else app.switch_page(f"pages/{screen}.py")).run()


def has_rule(app):
    return any("fill first" in menu.label for menu in app.sidebar.selectbox)


@pytest.mark.parametrize(("network", "answer"), [(TOWN, "plan on 1 h 50 min"), (tank(), "met for 18 hours")])
@pytest.mark.parametrize("screen", ["Start", "Confidence"])
def test_it_is_the_first_headline_and_the_storage_rule_is_not_offered(screen, network, answer):
    app = on(screen, network)
    [headline] = [one.value for one in app.main.markdown if one.value.startswith("#####")]
    assert answer in headline and "in one" not in words(app) and not has_rule(app)


def test_it_stands_above_the_canvas():
    figures = {metric.label: metric.value for metric in on("Network", TOWN).main.metric}
    assert (figures["Left behind"], figures["Last out after"], len(figures)) == ("0", "1 h 50 min", 3)


def test_plan_says_that_it_counts_one_period_and_points_to_it():
    app = on("Plan", TOWN)
    assert app.title[0].value == "Plan: what can move in one hour" and has_rule(app)
    assert "The answer to act on: all 900 people are out after 1 h 50 min" in words(app)


def test_confidence_says_how_sure_it_is_that_supplies_last_and_keeps_the_curves_a_click_away():
    network = edited(tank(main={"closes": None, "reopens": None}), {0: {"supply": "L(1000, 3000)"}})
    app = on("Confidence", network)  # with the tank's 900, it takes 1,950 a day
    assert "met for the whole 48 hours with up to 52% confidence" in words(app)
    assert "What can move in one day, counting no" in words(app.main.button_group[0].set_value("plan").run())
