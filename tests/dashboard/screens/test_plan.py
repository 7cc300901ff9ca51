"""Plan offers only what applies, and its first button is the next step."""

import pytest
from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from tests.networks import network

PEOPLE = {"purpose": "evacuation", "unit": "people"}


def plan_screen(example, **settings):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=60).switch_page("pages/Plan.py")
    app.session_state["workspace"] = Workspace(Work(example, Settings(**settings)))
    app.run()
    assert not app.exception and not app.error
    return app


@pytest.mark.parametrize(
    ("nodes", "capacity", "first"),
    [
        ({"s": {"supply": 20}}, "L(8, 12)", "Close the gap"),
        ({"s": {"supply": 5}}, "L(8, 12)", "How long will it take?"),
        ({"s": {"supply": 5}}, 10, "Add a range"),
        ({}, "L(8, 12)", "Say how much must move"),
        ({"s": {"supply": 5}}, 0, "Edit the network"),
    ],
)
def test_the_next_step(nodes, capacity, first):
    app = plan_screen(network(nodes, [("s", "t", capacity)], **PEOPLE))
    assert (app.main.button[0].label, len(app.main.toggle)) == (first, 0)


def test_even_shares_among_sources_and_among_sinks_exclude_each_other():
    nodes = {"s": {"supply": 10}, "u": {"role": "source", "supply": 10}}
    nodes |= {"t": {"demand": 10}, "v": {"role": "sink", "demand": 10}}
    arcs = [("s", "a", 10, 1), ("u", "a", 10, 2), ("a", "b", 10), ("b", "t", 10, 1), ("b", "v", 10, 3)]
    app = plan_screen(network(nodes, arcs), fair="sources")
    assert ([one.value for one in app.main.toggle], app.metric[-1].value) == ([True, False], "25")
    app.main.toggle[1].set_value(True).run()
    assert ([one.value for one in app.main.toggle], app.metric[-1].value) == ([False, True], "30")
