"""The server knows how wide the content is, and so can lay figures out for it."""

import re

from tests.browser import driver

_MEASURE = """() => {
  const block = document.querySelector('[data-testid="stMainBlockContainer"]');
  return block.clientWidth - 2 * parseFloat(getComputedStyle(block).paddingLeft);
}"""


def test_the_width_follows_the_sidebar_and_the_window(page, server):
    known = []  # what the server repeats to the browser on every run

    def note(frame):
        known.extend(map(int, re.findall(rb'"width": ?(\d+), ?"trouble"', frame)))

    def expect_width(pixels):
        page.wait_for_function(f"({_MEASURE})() === {pixels}")
        while known[-1:] != [pixels]:
            socket.value.wait_for_event("framereceived")

    page.on("websocket", lambda opened: opened.on("framereceived", note))
    page.set_viewport_size({"width": 820, "height": 1180})
    held = []  # Streamlit fetches the code that adds our style sheet, and that may come after the first measurement
    page.route("**/Html.*.js", lambda route: held.append(route))
    with page.expect_websocket() as socket:
        page.goto(f"{server}/Network")
    while not known:
        socket.value.wait_for_event("framereceived")
    for route in held:
        route.continue_()
    driver.settle(page)
    assert known[0] == page.evaluate(_MEASURE) == 490
    page.get_by_test_id("stSidebar").hover()
    page.get_by_role("button", name="Collapse sidebar").click()
    expect_width(760)
    page.set_viewport_size({"width": 1180, "height": 820})
    expect_width(1120)
