"""The Time screen without a browser: what it asks for, networks with no timetable, and its files."""

import io
import json
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook
from streamlit.testing.v1 import AppTest

import solver
from dashboard import results, samples
from dashboard.screens.time import files, inputs
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from solver.formats.output.geojson import timed_geojson
from solver.network.areas import mark_area
from solver.network.editing import edited
from tests.networks import network, one_bridge
from tests.route_networks import two_exits
from tests.towns import box, town


def opened(example, **settings):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=60)
    app.session_state["workspace"] = Workspace(Work(example, Settings(**settings)))
    return app.switch_page("pages/Time.py").run()


def words(app):
    assert not app.exception and not app.error
    kinds = ("markdown", "caption", "info", "warning")
    return " ".join(one.value.replace("\\", "") for kind in kinds for one in getattr(app.main, kind))


def press(app, label):
    return next(button for button in app.main.button if button.label == label).click().run()


def timed(nodes, *arc):
    return network(nodes, [(*arc[:3], 0, {"time": 5, **dict(*arc[3:])})], period=60)


@pytest.mark.parametrize(
    ("example", "said"),
    [
        (network({}, []), "The network is empty"),
        (network({}, [("a", "t", 1)]), "no source"),
        (timed({}, "s", "t", 60), "Give s a supply, or set a deadline"),
        (timed({"s": {"supply": 9}}, "t", "s", 60), "9 units from s are cut off: no route leads to a sink"),
        (timed({"s": {"supply": 9}}, "s", "t", 60, {"closes": 2}), "closes after 2 min"),
    ],
)
def test_without_a_timetable_the_reason_is_given(example, said):
    assert said in words(opened(example))


def test_the_period_and_the_times_are_asked_for_and_are_one_step_to_undo():
    untimed = network({"s": {"supply": 20}}, [("s", "t", 60, 7)])
    app = opened(untimed)
    assert "what period the capacities are for, and how long each arc takes" in words(app)
    app.number_input[0].set_value(30)
    assert "plan on 17 min" in words(press(app, "Use the costs as minutes"))
    assert app.session_state["workspace"].past == [(Work(untimed), "use the costs as minutes")]


def test_typed_minutes_are_read_as_on_upload():
    minutes, problems, doubts = inputs.read_minutes(list("abcde"), ["2,5", "1:30", "90 s", "soon", "-1"])
    assert (minutes[:3].tolist(), [told[0] for told in problems]) == ([2.5, 90, 1.5], ["d", "e"])
    assert doubts[0].startswith('b: "1:30" was read as hours and minutes')


def test_journeys_may_take_no_time():
    app = press(opened(network({"s": {"supply": 20}}, [("s", "t", 60)])), "Go on without travel times")
    assert "plan on 20 min" in words(app) and "No arc has a travel time" in words(app)


def test_a_deadline_gives_an_endless_source_an_answer():
    app = opened(timed({}, "s", "t", 60))
    assert "25 units have arrived within the 30 min available" in words(app.number_input[0].set_value(30).run())


def test_rounding_never_strands_those_whom_the_quickest_timetable_clears():
    relief = samples.sample("relief-supplies")
    finish = results.timetable(relief, 0.9).finish
    assert [results.timetable(relief, 0.9, finish + spare).left for spare in (0, 1, 2)] == [0, 0, 0]


def test_the_files_have_the_totals_the_streets_and_the_credit():
    example = replace(mark_area(town(), "=Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000), credit="Gridby Council")
    table = solver.timetable(example, 0.5, 10)
    book = CalamineWorkbook.from_filelike(io.BytesIO(files.workbook(table)))
    assert book.sheet_names[:3] == ["Timetable", "By street", "Summary"]
    assert sum(row[1] for row in book.get_sheet_by_name("Timetable").to_python()[1:]) == 1000
    assert ["credit", "Gridby Council"] in book.get_sheet_by_name("Summary").to_python()
    line = files.csv(table).decode("utf-8-sig").splitlines()[1]
    assert line.startswith("'=Harbour,") and line.endswith(",Gridby Council")
    roads = [feature["properties"] for feature in json.loads(timed_geojson(table))["features"]]
    (way_out,) = (road for road in roads if (road.get("from"), road.get("to")) == ("21", "31"))
    totals = [way_out[name] for name in ("flow", "peak_per_minute", "first_minute", "last_minute", "credit")]
    assert totals == [90, 10, 0, 10, "Gridby Council"]


def test_posts_and_setting_off_are_the_network_s_own_and_one_switch_chooses_the_answer():
    app = opened(two_exits(purpose="evacuation"))
    work, inputs = app.session_state["workspace"], {box.label: box for box in app.main.number_input}
    assert "One traffic post makes it 1 h 8 min" in words(inputs["Traffic posts"].set_value(4).run())
    assert "The queue for the road to Near" in words(app) and "everyone leaves at once" in words(app)
    assert "is slow to clear" in words(app.main.button_group[0].set_value("posts").run())
    assert "This needs everyone to follow a timetable" in words(app.main.button_group[0].set_value("best").run())
    assert "everyone leaves at once" not in words(press(app, "At night"))
    assert (work.network.posts, work.network.departure) == (4, ((10, 0), (45, 0.5), (120, 1)))
    next(box for box in app.main.number_input if box.label.startswith("Half")).set_value(500)
    assert "Put them in order" in press(app, "Use these minutes").error[0].value
    assert [step.action for step in work.past][-1:] == ["change how people set off"]


def test_water_keeps_its_timetable_which_says_that_it_delivers_once():
    app = opened(samples.sample("water-supply"), one_delivery=True, instant_travel=True)
    assert "directs" not in words(app) and "It does not say how long supplies last" in words(app)


def test_posts_and_routes_reach_the_workbook_and_the_geojson():
    example = edited(mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000), arcs={58: {"capacity": 60}})
    plan = solver.route_plan(example, 0.5, 2)
    book = CalamineWorkbook.from_filelike(io.BytesIO(files.workbook(plan)))
    assert book.sheet_names[:5] == ["Routes", "By street", "Posts", "Exits", "Way out"]
    assert [row[1] for row in book.get_sheet_by_name("Posts").to_python()[1:]] == plan.posts["id"].tolist() != []
    features = [feature["properties"] for feature in json.loads(timed_geojson(plan))["features"]]
    assert {one["id"]: one["next_arc"] for one in features if one.get("post")} == dict(
        plan.posts[["id", "arc"]].to_numpy()
    )
    assert sorted(one["position"] for one in features if one.get("sent_by_post")) == sorted(plan.posts["arc"])


def test_the_stores_can_be_left_out():
    app = opened(one_bridge())
    assert "without storage, plan on 2 h 8 min" in words(app.main.toggle[0].set_value(False).run())
