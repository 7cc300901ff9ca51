"""Every view of every screen, on networks that are not ready for it."""

from itertools import product

import pytest
from streamlit.testing.v1 import AppTest

import solver
from dashboard import samples
from dashboard.parts import frame
from dashboard.session.workspace import Workspace
from tests.networks import network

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
VIEWS = {
    "Network": [{frame.NETWORK_VIEW_KEY: view} for view in ("Drawing", "Arcs", "Nodes", "Bulk changes", "Details")],
    "Plan": [
        {"plan_view": "With storage", "plan_table": "Routes"},
        {"plan_view": "With and without", "plan_table": "Storage"},
        {"plan_view": "Beside the curves", "plan_table": "Arcs"},
    ],
    "Confidence": [{"amount": amount, "cost_per_unit": not amount} for amount in (0.0, 1.5, 1e9)],
    "Improve": [{"improve_tab": tab} for tab in ("Bottlenecks", "What would help most", "Compare", "Report")],
    "Learn": [{"learn_view": view} for view in ("Lesson", "Animation", "Predict, then reveal")],
}


@pytest.mark.parametrize("name", NETWORKS)
def test_no_screen_fails(name):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=120)
    app.session_state["workspace"] = Workspace(NETWORKS[name], versions={"paper": samples.sample(samples.PAPER)})
    for screen, (script, _) in frame.SCREENS.items():
        app.switch_page(script)
        for percent, view in product((1, 99), VIEWS.get(screen, [{}])):
            for key, value in {"confidence": percent, **view}.items():
                app.session_state[key] = value
            app.run()
            assert [fault.value for fault in (*app.exception, *app.error)] == [], (screen, percent, view)
            assert app.sidebar.slider[0].value == percent
