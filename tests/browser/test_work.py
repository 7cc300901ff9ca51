"""The work moves as one value, and an action happens once, whatever the hand does."""

import time

from playwright.sync_api import expect

from dashboard import samples
from dashboard.session import share
from dashboard.session.drafts import record
from dashboard.session.settings import Settings
from tests.browser import canvas, driver, marking
from tests.browser.driver import main_area
from tests.browser.test_drafts import reload, rename, shelf
from tests.towns import box, town

FLOOD = samples.sample(samples.FIRST)
ROADS = (
    b"from,to,capacity,status\nTown,School,400,open\nSchool,Camp,300,flooded\nschool,Camp,100,open\nTown,Camp,5,open\n"
)


def undo(page):
    page.get_by_test_id("stSidebar").get_by_role("button", name="Undo").click()
    driver.settle(page)
    page.mouse.move(0, 0)


def enter(page, box, text):
    box.fill(text)
    box.press("Enter")
    driver.settle(page)


def double_click(page, button, redrawn):
    """The halves are 300 ms apart by their time stamps. `redrawn` lets the screen change between them."""
    button.scroll_into_view_if_needed()
    driver.settle(page)
    (x, y), browser, start = canvas.centre(button), page.context.new_cdp_session(page), time.time()
    for stamp in (start, start + 0.3):
        for kind in ("mousePressed", "mouseReleased"):
            event = {"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1, "timestamp": stamp}
            browser.send("Input.dispatchMouseEvent", event)
        if redrawn:
            driver.settle(page)
    driver.settle(page)


def test_settings_are_emptied_undone_reloaded_reported_and_left_with_their_network(page, server):
    driver.visit(page, share.write_link(f"{server}/Time", FLOOD, Settings(0.9, amount=2000, report_title="Mine")))
    answer, available = page.locator(".st-key-answer"), page.get_by_role("spinbutton", name="Time available")
    enter(page, available, "60")
    page.get_by_text("Use the shelters").click()
    expect(answer).to_contain_text("without shelters")
    reload(page)
    expect(answer).to_contain_text("without shelters")
    expect(available).to_have_value("60")
    enter(page, available, "")
    expect(main_area(page)).not_to_contain_text("1 h available")
    undo(page)
    expect(available).to_have_value("60")

    driver.go_to(page, "Study")
    page.get_by_role("tab", name="Report").click()
    marking.press(page, "Make the report")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").click()
    report = download.value.path().read_text(encoding="utf-8").replace("\xa0", " ")
    assert all(words in report for words in ("Mine", "without shelters", "1 h available", "2,000 people"))

    driver.go_to(page, "Start")
    canvas.button(page, samples.sample("relief-supplies").name).click()
    expect(answer).to_contain_text("At 90% confidence, all demand is met for")
    undo(page)
    expect(available).to_have_value("60")
    expect(answer).to_contain_text("without shelters")


def test_back_never_opens_a_link_again(page, server):
    driver.visit(page, f"{server}/Upload")
    driver.visit(page, share.write_link(f"{server}/Network", FLOOD, Settings(0.9)))
    rename(page, "Riverside", "Quayside")
    page.go_back()
    driver.settle(page)
    driver.go_to(page, "Network")
    expect(canvas.node(page, "Quayside")).to_be_visible()


def test_an_upload_outlives_a_sample_a_widening_and_a_reload(page, server):
    driver.visit(page, f"{server}/Upload")
    driver.upload(page, "mine.csv", ROADS)
    questions = page.locator("[class*=st-key-question_]")
    questions.first.wait_for()
    driver.settle(page)
    asked = questions.count()
    double_click(page, questions.first.get_by_role("button").first, redrawn=True)
    expect(main_area(page)).to_contain_text("Your 1 answer")
    assert asked > 1
    driver.accept_as_read(page)
    expect(page).to_have_title("Plan · Stowflow")
    driver.go_to(page, "Start")
    canvas.button(page, FLOOD.name).click()
    expect(page).to_have_title("Time · Stowflow")
    driver.go_to(page, "Network")
    assert [record.read(text).work.network.nodes.id[0] for text in shelf(page)] == ["Town"]

    driver.go_to(page, "Improve")
    page.get_by_role("radio", name="What can move").click()
    page.get_by_role("tab", name="Close the gap").click()
    for redrawn in (False, True):
        double_click(page, page.get_by_role("button", name="Apply to the network"), redrawn)
        double_click(page, main_area(page).get_by_role("button", name="Undo"), redrawn)
        canvas.expect_size(page, "Undo: open Flood")
    marking.press(page, "Apply to the network")
    reload(page)
    undo(page)
    kept = [record.read(text).work.network for text in shelf(page)]
    assert (len(kept), FLOOD in kept) == (2, True)


def test_a_double_click_adds_an_area_or_pasted_rows_once(page, server):
    driver.visit(page, share.write_link(f"{server}/Network", town(), Settings()))
    for column, redrawn in ((1, False), (4, True)):
        marking.take_tool(page, "Outline an area")
        marking.outline(page, box(column - 0.4, 0.6, column + 0.4, 2.4)[0])
        page.get_by_role("spinbutton", name="People in it").fill("500")
        double_click(page, page.get_by_role("button", name="Add the area"), redrawn)
        expect(page.get_by_role("radio", name="Select")).to_be_checked()
    expect(page.get_by_role("button", name="500 people")).to_have_count(2)

    canvas.view(page, "Roads")
    for roads, head, redrawn in ((77, 53, False), (78, 52, True)):
        page.get_by_role("button", name="Paste rows").click()
        page.get_by_role("textbox", name="Copy rows").fill(f"00\t{head}\t5")
        double_click(page, page.get_by_role("button", name="Add the rows"), redrawn)
        canvas.expect_size(page, f"24 places, {roads} roads")
