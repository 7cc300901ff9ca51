"""How long supplies last, on the Time screen without a browser."""

import io

from python_calamine import CalamineWorkbook

import solver
from dashboard.figures.charts.endurance import strips_figure
from dashboard.figures.network.stock_film import scene_at
from dashboard.screens.time import files
from solver.network.editing import edited
from solver.network.outages import intact
from tests.dashboard.screens.test_time import opened, press, words
from tests.stock_networks import tank


def take_out(app, what, start, end):
    next(box for box in app.selectbox if box.label == "What is out?").set_value(what)
    for label, value in (("From", start), ("Until", end)):
        next(box for box in app.number_input if box.label == label).set_value(value)
    return press(app, "Take it out")


def test_the_horizon_is_asked_for_and_an_outage_is_made_and_ended():
    app = opened(intact(tank(horizon=None)))
    assert "For how long should the supplies last?" in words(app)
    assert "all demand is met for the whole 3 days" in words(press(app, "3 days"))
    assert "Until must be later than From" in take_out(app, "Well (source)", 6.0, 6.0).error[0].value
    assert "all demand is met for 18 hours" in words(take_out(app, "Well (source)", 6.0, 30.0))
    assert app.session_state["workspace"].network == tank(horizon=4320)
    assert "Nothing is out of service" in words(press(app, "Put back"))


def test_a_sink_without_a_demand_is_named():
    assert 'There is no demand for "Clinic". Give every consumer' in words(opened(tank({"demand": None})))


def test_the_strips_and_the_film_show_the_shortage():
    run = solver.endurance(tank({"priority": 1}), 0.5, step=60)
    bars = {bar.name: list(zip(bar.y, bar.base, bar.x, strict=True)) for bar in strips_figure(run, 900).data}
    assert (bars["Out"], bars["Gets nothing"]) == ([(0, 360, 1440)], [(1, 900, 900)])
    before, during, after = (scene_at(run, hour) for hour in (6, 20, 30))
    assert [scene.closed[0] for scene in (before, during, after)] == [True, True, False]
    assert (before.node_note(1), during.shares.note(2)) == ("holds 1,200 of 1,800", "1,920 of 1,920 unmet")


def test_the_workbook_carries_the_answer_and_its_cautions():
    run = solver.endurance(edited(tank(), arcs={1: {"name": "=1+1"}}), 0.5)
    book = CalamineWorkbook.from_filelike(io.BytesIO(files.dispatch_workbook(run)))
    said = " ".join(row[0] for row in book.get_sheet_by_name("Answer").to_python())
    assert "all demand is met for 18 hours" in said and "Pressures are not modelled" in said
    assert book.get_sheet_by_name("By day").to_python()[2] == ["=1+1", "Tank", "Town", 2880, 1440, 1440]


def test_an_outage_is_counted_in_hours_where_needs_are():
    for period, said in ((60, "from hour 2 to hour 5"), (1440, "from the start of day 3 to the end of day 5")):
        app = opened(intact(tank(horizon=7 * 1440, period=period)))
        assert said in words(take_out(app, "Well (source)", 2.0, 5.0))
