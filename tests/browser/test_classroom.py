"""A class reaches the server by plain HTTP under a name, where a page has no clipboard of its own."""

from playwright.sync_api import expect

from tests.browser import canvas, driver
from tests.browser.driver import main_area, metric, settle, visit
from tests.browser.test_editor_tables import COST, go_to_cell

PASTE = """([element, letters]) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", "x".repeat(letters));
  return element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_a_teacher_pastes_a_cost_and_copies_an_exercise_that_opens_on_its_questions(page, server):
    visit(page, f"{server.replace('127.0.0.1', driver.CLASSROOM)}/Network")
    assert not page.evaluate("isSecureContext")
    canvas.view(page, "Arcs")
    search = page.get_by_role("textbox", name="Find arcs by name")
    search.fill("20")
    for keys in ("Control+A", "Control+X"):
        search.press(keys)
    go_to_cell(page, 0, COST)
    page.keyboard.press("Control+V")
    expect(metric(page, "Cost")).to_have_text("128.4")

    with page.expect_event("dialog") as refusal:
        page.once("dialog", lambda dialog: dialog.dismiss())
        assert not page.evaluate(PASTE, [search.element_handle(), 26_000_000])
    assert "26.0 MB" in refusal.value.message

    page.get_by_role("button", name="Share").click()
    page.get_by_text("As an exercise for a class").click()
    expect(page.locator(".st-key-share_link")).to_contain_text("/Learn?exercise")
    page.locator(".st-key-share_link button").click()
    page.keyboard.press("Escape")
    search.focus()
    page.keyboard.press("Control+V")
    link = search.input_value()
    assert link.startswith(f"http://{driver.CLASSROOM}:")

    visit(page, link)
    page.reload()
    expect(main_area(page)).to_contain_text("What can you count on?")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    page.get_by_role("button", name="Reveal", exact=True).click()
    expect(main_area(page)).to_contain_text("Count on 2.4")
    page.get_by_role("button", name="Leave the exercise").click()
    settle(page)
    driver.go_to(page, "Network")
    expect(metric(page, "Cost")).to_have_text("128.4")
