"""Every view of every screen, on networks that are not ready for it."""

from dataclasses import replace
from itertools import product

import pytest
from streamlit.testing.v1 import AppTest

import solver
from dashboard import samples
from dashboard.parts import frame
from dashboard.screens.network.map.map_selection import TOOL_KEY, TOOLS
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from solver.network.areas import mark_area
from solver.network.closures import close_arcs
from solver.network.scenarios import with_entry
from tests.networks import network
from tests.towns import box, town

LONG, MARKUP = "Площадь у старого моста " * 12 + "避難所", "<b>x</b> *a* :red[x] $y$ =1+1"
NETWORKS = {
    "empty": solver.Network.from_dict({"nodes": [], "arcs": []}),
    "no source": network({}, [("a", "t", 1)]),
    "no arcs": network({"s": {}, "t": {}}, []),
    "no way to the sink": network({"a": {"storage": 2}, "t": {}}, [("s", "a", "L(1, 3)")]),
    "no plan": network({}, [("s", "a", 9, 1, {"minimum": 5}), ("a", "t", "L(1, 2)")]),
    "no plan when sure": network({"a": {"storage": 1}}, [("s", "a", 9, 1, {"minimum": 5}), ("a", "t", "L(1, 8)")]),
    "no limit": network({}, [("s", "a", "unlimited"), ("a", "t", "unlimited")]),
    "odd names": network(
        {LONG: {"storage": "N(1, 3)"}},
        [("s", LONG, "LOGN(1, 2)", 1, {"name": MARKUP}), (LONG, MARKUP, "N(2, 2)", 2), (MARKUP, "t", 3)],
        name=LONG,
        unit=MARKUP,
        cost_unit=LONG,
    ),
}
HARBOUR = mark_area(town(), MARKUP, box(-0.5, -0.5, 2.5, 3.5), 1000)
NETWORKS |= {
    "odd names to clear": network(
        {"s": {"supply": 50}, LONG: {"storage": 9}},
        [("s", LONG, 5, 1, {"name": MARKUP}), (LONG, "t", 2), ("s", "t", 9, 1, {"time": 3})],
        unit=MARKUP,
    ),
    "a bare map": town(),
    "a map with every road closed": close_arcs(HARBOUR, range(len(HARBOUR.arcs)), 0),
    "a map with an oddly named area": HARBOUR,
}
WITHOUT_A_TIMETABLE = {"empty", "no source", "no limit", "a bare map"}
HELP = "What would help most"
VIEWS = {
    "Network": [{frame.NETWORK_VIEW_KEY: view} for view in ("Drawing", "Arcs", "Nodes", "Bulk changes", "Details")],
    "Plan": [
        {"plan_view": "With storage", "plan_table": "Routes"},
        {"plan_view": "With and without", "plan_table": "Storage"},
        {"plan_view": "Beside the curves", "plan_table": "Arcs"},
    ],
    "Time": [
        {},
        {"instant_travel": True},
        {"instant_travel": True, "minutes": 30, "use_storage": False, "time_answer": "best"},
        *(
            {"instant_travel": True, "time_answer": "posts", "route_tab": tab, "route_from": "a"}
            for tab in ("Queues", "Residents' map", "Who goes where")
        ),
    ],
    "Confidence": [{"amount": amount, "cost_per_unit": not amount} for amount in (0.0, 1.5, 1e9)],
    "Improve": [
        *({"improve_tab": tab, "improve_question": "plan"} for tab in ("Bottlenecks", "Close the gap", HELP)),
        {"improve_tab": "Projects", "improve_question": "main", "budget": 1.0},
    ],
    "Study": [{"study_tab": tab} for tab in ("Scenarios", "Compare", "Report")],
    "Learn": [{"learn_view": view} for view in ("Lesson", "Animation", "Predict, then reveal")],
}


MAP_VIEWS = [{frame.NETWORK_VIEW_KEY: "Map", TOOL_KEY: tool} for tool in TOOLS]


@pytest.mark.parametrize("name", NETWORKS)
def test_no_screen_fails(name):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=120)
    half = {"name": "<b>*Half*", "scale": {"capacity": 0.5}}
    example = with_entry(with_entry(NETWORKS[name], "scenarios", None, half), "projects", None, half | {"cost": 1})
    said, tools = set(), set()
    app.session_state["workspace"] = work = Workspace(Work(example))
    for screen, (script, _) in frame.SCREENS.items():
        if "map" in name and screen in ("Learn", "Upload"):  # neither shows it
            continue
        app.switch_page(script)
        views = VIEWS.get(screen, [{}]) + MAP_VIEWS * (screen == "Network" and "map" in name)
        for percent, view in product((50,) if "map" in name or screen in ("Time", "Study") else (1, 99), views):
            settings = {key: value for key, value in view.items() if hasattr(Settings, key)}
            timed = replace(example, period=60) if "instant_travel" in view else example
            work.resume(Work(timed, Settings(percent / 100, **settings)))
            for key in view.keys() - settings.keys():
                app.session_state[key] = view[key]
            app.run()
            assert [fault.value for fault in (*app.exception, *app.error)] == [], (screen, percent, view)
            assert app.sidebar.slider[0].value == percent
            said |= {one.value for one in app.main.markdown if screen == "Time"}
            tools |= {group.value for group in app.main.button_group if group.key == TOOL_KEY}
    assert any(words.startswith("##### At ") for words in said) == (name not in WITHOUT_A_TIMETABLE)
    assert tools == (set(TOOLS) if "map" in name else set())
