import pytest
from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.session.workspace import Work, Workspace
from tests.networks import network


@pytest.mark.parametrize(("page", "size"), [("Network", "10 places, 11 roads"), ("Learn", "10 nodes, 11 arcs")])
def test_the_sidebar_speaks_the_purposes_language_except_in_the_lesson(page, size):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.session_state["workspace"] = Workspace(Work(samples.sample("flood-evacuation")))
    assert size in [caption.value for caption in app.run().sidebar.caption]


@pytest.mark.parametrize(("stores", "offered"), [("", 0), ("a", 0), ("ab", 1)])
def test_the_storage_rule_is_offered_where_there_are_stores_to_choose_among(stores, offered):
    arcs = [("s", "a", 9), ("a", "b", 9), ("b", "t", 1)]
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=120)
    app.session_state["workspace"] = Workspace(Work(network({name: {"storage": 1} for name in stores}, arcs)))
    assert len(app.run().sidebar.selectbox) == offered
