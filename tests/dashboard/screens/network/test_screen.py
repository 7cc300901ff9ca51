"""The parts of the Network screen that need no browser: bulk changes, details, and the limits."""

import pytest
from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.parts.frame import NETWORK_VIEW_KEY
from dashboard.screens.network import drawing
from dashboard.session.workspace import Work, Workspace
from solver.network.editing import edited
from tests.networks import network

TWO_NODES = network({}, [("s", "t", 1)])


def screen(start, view):
    app = AppTest.from_file(str(samples.APP_FOLDER / "app.py"), default_timeout=60).switch_page("pages/Network.py")
    app.session_state["workspace"] = work = Workspace(Work(start))
    app.session_state[NETWORK_VIEW_KEY] = view
    app.run()
    assert not app.error
    return app, work


def labelled(widgets, label):
    (widget,) = (one for one in widgets if one.label == label)
    return widget


def column(work, table, field):
    return [record.get(field) for record in work.network.to_dict()[table]]


def test_capacities_are_made_uncertain_in_one_step():
    start = network({}, [("s", "t", bound) for bound in (100, 0, "unlimited", "L(2, 6)")])
    app, work = screen(start, "Bulk changes")
    labelled(app.button, "Change 1 arc").click().run()
    assert column(work, "arcs", "capacity") == ["Z(70, 100, 110)", 0, "unlimited", "L(2, 6)"]
    app.checkbox(key="estimates_too").check()
    app.number_input(key="below").set_value(50).run()
    labelled(app.button, "Change 2 arcs").click().run()
    assert column(work, "arcs", "capacity") == ["Z(50, 100, 110)", 0, "unlimited", "Z(2, 4, 4.4)"]
    assert len(work.past) == 2


def test_storage_is_set_on_many_nodes(paper):
    app, work = screen(paper, "Bulk changes")
    app.text_input(key="bulk_storage").set_value("lots").run()
    assert "Storage of each" in app.error[0].value
    assert app.button(key="storage").disabled
    app.text_input(key="bulk_storage").set_value("L(1, 2)").run()
    app.button(key="storage").click().run()
    assert column(work, "nodes", "storage") == [None, "L(1, 2)", "L(1, 2)", None]
    app.radio(key="bulk_group").set_value("Junctions that I choose").run()
    app.multiselect(key="bulk_nodes").set_value(["3"])
    app.number_input(key="bulk_cost").set_value(4).run()
    app.button(key="storage").click().run()
    assert column(work, "nodes", "storage_cost") == [None, None, 4, None]


def test_details_are_edited_and_follow_undo(paper):
    app, work = screen(paper, "Details")
    labelled(app.text_input, "Unit of flow").set_value(" people ").run()
    assert work.network.unit == "people"
    labelled(app.text_input, "Name").set_value("bell\x07").run()
    assert "cannot be shown" in app.error[0].value
    assert (labelled(app.text_input, "Name").value, work.network.name) == ("bell\x07", paper.name)
    app.button(key="undo").click().run()
    assert labelled(app.text_input, "Unit of flow").value == paper.unit
    assert work.network == paper


def test_past_its_limit_the_drawing_offers_the_tables():
    app, _ = screen(network({}, [("s", "t", 1)] * (drawing.MOST_ARCS + 1)), "Drawing")
    assert "edit this one in the tables" in app.info[0].value
    labelled(app.button, "Open the table of arcs").click().run()
    assert app.selectbox(key="page_arcs").options[-1] == "Rows from 3,001"


@pytest.mark.parametrize(
    ("arcs", "note"),
    [
        ([], "No source yet"),
        ([("s", "t", "unlimited")], "no limit"),
        ([("s", "t", 1, 0, {"minimum": 2})], "No plan exists"),
    ],
)
def test_a_network_without_a_plan_is_no_error(arcs, note):
    app, _ = screen(network({}, arcs), "Drawing")
    assert {metric.value for metric in app.metric} == {"–"}
    assert any(note in text.value for text in app.markdown)


def test_another_period_scales_the_capacities_as_one_step():
    app, work = screen(network({"s": {"supply": 900}}, [("s", "t", "L(100, 200)")]), "Details")
    for typed, capacity in (("60", "L(100, 200)"), ("90", "L(150, 300)"), ("", "L(150, 300)"), ("30", "L(150, 300)")):
        labelled(app.text_input, "Planning period (minutes)").set_value(typed).run()
        assert (work.network.period, column(work, "arcs", "capacity")) == (float(typed or 0) or None, [capacity])
    assert (len(work.past), work.network.nodes.record(0)["supply"]) == (4, 900)
    labelled(app.text_input, "Planning period (minutes)").set_value("0").run()
    assert ("is not a period" in app.error[0].value, work.network.period) == (True, 30)


def test_a_purpose_changes_the_words_and_shows_who_is_left():
    app, _ = screen(network({"s": {"supply": 900}}, [("s", "t", 600)]), "Details")
    labelled(app.selectbox, "Purpose").set_value("evacuation").run()
    assert (labelled(app.metric, "Reach safety").value, labelled(app.metric, "Left behind").value) == ("600", "300")


def paste(app, text):
    app.text_area(key="pasted_arcs").set_value(text)
    labelled(app.button, "Add the rows").click().run()


def test_rows_wait_through_other_edits_and_every_screen_says_so(paper):
    app, work = screen(paper, "Arcs")
    paste(app, "1\t4\t5\n3\t2\tlots\n4\t1")
    work.change(edited(paper, {2: {"id": "Hall"}}, {0: {"cost": 1}}), "edit elsewhere")
    app.text_input(key="find_arcs").set_value("nothing").run()
    assert app.dataframe[0].value[["from", "capacity"]].to_numpy().tolist() == [["1", "5"], ["Hall", "lots"], ["4", ""]]
    assert "lots" in app.error[0].value and "fill in Capacity" in app.warning[0].value
    work.open(TWO_NODES, "another")
    assert not app.run().error
    work.undo()
    assert "3 rows of arcs are waiting" in app.switch_page("pages/Plan.py").run().warning[0].value
    assert column(work, "arcs", "cost") == [1, 2, 1, 6, 3]


def test_undo_first_takes_back_what_waits_and_a_repeat_can_be_meant(paper):
    app, work = screen(paper, "Arcs")
    paste(app, "1\t4\t5")
    paste(app, "4\t1\tlots")
    assert not app.button(key="undo").click().run().error
    for count in (7, 8):
        paste(app, "1\t4\t6")
        labelled(app.button, "Add them as separate").click().run()
        assert len(work.network.arcs) == count


def test_start_leads_to_an_empty_drawing():
    app = AppTest.from_file(str(samples.APP_FOLDER / "app.py"), default_timeout=60).run()
    labelled(app.button, "Draw your own").click().run()
    assert any("No source yet" in text.value for text in app.markdown)
