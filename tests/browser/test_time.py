"""How long it takes, as a planner reads it off the screen."""

from pathlib import Path

from playwright.sync_api import expect

from dashboard.session import share
from dashboard.session.settings import Settings
from solver.network.areas import mark_area
from tests.browser import driver
from tests.networks import one_bridge
from tests.towns import box, town


def test_from_the_answer_through_the_film_to_the_timetable(page, server):
    bridge = one_bridge(bridge={"name": "<b>Mill</b> *Bridge*"})
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    driver.visit(page, share.write_link(f"{server}/Time", bridge, Settings(0.5)))
    expect(page.locator(".st-key-answer")).to_contain_text("plan on 1 h 32 min if nobody directs the traffic")
    page.get_by_role("radio", name="At best").click()
    answer, film = page.locator(".st-key-chosen"), page.locator(".st-key-film_and_player")
    expect(answer).to_contain_text("At 50% confidence, everything has arrived after 1 h 25 min")  # 85
    expect(answer).to_contain_text("Without storage it takes 1 h 45 min")  # 105
    driver.settle(page)
    expect(page.locator(".st-key-figure_finish .point")).to_have_count(5)
    line = page.get_by_role("table", name="Timetable").get_by_role("row").nth(1).get_by_role("cell")
    route = "to School → <b>Mill</b> *Bridge*"
    expect(line).to_have_text(["700", "0:00 – 1:10", "10 a minute", "Camp", route, "0:15 – 1:25"])

    slider, before = page.get_by_role("slider", name="Time from the start"), len(sent)
    slider.fill("10")
    expect(film).to_contain_text("600 waiting · 200 on the way · 100 arrived")
    expect(film.locator(".js-plotly-plot")).to_contain_text("stores 100 of 200")
    slider.fill("80")
    page.get_by_role("button", name="Play").click()
    expect(film.locator(".js-plotly-plot")).to_contain_text("700 arrived")
    expect(slider).to_have_value("85")
    assert len(sent) == before

    available = page.get_by_role("spinbutton", name="Time available")
    available.fill("60")
    available.press("Enter")
    expect(answer).to_contain_text("250 of 900 people cannot get through within the 1 h available")
    driver.settle(page)
    slider.press("End")
    expect(film.locator(".js-plotly-plot")).to_contain_text("250 of 900 left")

    page.get_by_role("button", name="Download timetable").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Timetable (CSV)").click()
    assert "Town,450,0:00 – 0:45,10 a minute,Camp" in Path(download.value.path()).read_text("utf-8-sig")


def test_a_map_plays_too(page, server):
    harbour = mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000)
    page.goto(share.write_link(f"{server}/Time", harbour, Settings(0.5, minutes=10, time_answer="best")))
    page.get_by_role("slider", name="Time from the start").press("End")
    expect(page.get_by_role("img", name="The network at the chosen minute")).to_contain_text("640 of 1,000 left behind")
