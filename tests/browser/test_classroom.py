"""A class reaches the server by plain HTTP under a name, where a page has no clipboard of its own."""

import re

from playwright.sync_api import expect

from tests.browser import canvas, driver
from tests.browser.driver import main_area, metric, visit
from tests.browser.test_editor_tables import COST, go_to_cell

PASTE = """([element, letters]) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", "x".repeat(letters));
  return element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_a_teacher_hands_out_variants_and_a_student_on_a_phone_gets_the_keys_answers(page, server):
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

    driver.go_to(page, "Learn")
    main_area(page).get_by_text("Predict, then reveal").click()
    page.get_by_role("button", name="Hand out").click()
    link = page.locator(".st-key-share_link")
    page.get_by_text("The minimum cut").click()
    expect(link).to_contain_text("questions=value-delivered-stored-widen-trend-cut")
    page.get_by_role("spinbutton", name="Numbered variants").fill("3")
    page.keyboard.press("Enter")
    expect(link).to_contain_text("variants=3")
    with page.expect_download() as download:
        page.get_by_role("button", name="Answer key").click()
    second = download.value.path().read_text("utf-8").partition("Variant 2</b>")[2].partition("</ol>")[0]
    value, cut, *_ = re.findall("<li>(.*?)</li>", second)
    link.locator("button").click()
    page.keyboard.press("Escape")
    page.get_by_role("textbox", name="Your prediction").press("Control+V")
    address = page.get_by_role("textbox", name="Your prediction").input_value()
    assert address.startswith(f"http://{driver.CLASSROOM}:") and address.endswith("&v=1")

    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, address)
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.get_by_role("combobox", name="Your variant").click()
    page.get_by_role("option", name="Variant 2").click()
    page.get_by_role("textbox", name="Your prediction").fill(f"{float(value):.2f}".replace(".", ","))
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    page.keyboard.press("Enter")
    expect(main_area(page)).to_contain_text(f"Right. You predicted: {value}.")
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".st-key-learn_limits tbody tr:visible")).to_have_count(7)
    assert page.locator(".st-key-learn_limits table").bounding_box()["width"] < 390
    expect(page.locator(".modebar-container")).to_be_hidden()
    page.get_by_role("combobox", name="Your prediction").click()
    for arc in re.findall(r"\d → \d", cut):
        page.get_by_role("option", name=arc).click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Reveal", exact=True).click()
    expect(main_area(page)).to_contain_text("So far 2 of 2 right.")

    page.reload()
    expect(main_area(page)).to_contain_text("So far 2 of 2 right.")
    page.get_by_role("button", name="Leave the exercise").click()
    expect(main_area(page)).to_contain_text("The published example")
