"""A planner's whole visit."""

from playwright.sync_api import expect

from tests.browser import canvas
from tests.browser.driver import choose, go_to, main_area, metric, settle, upload, visit
from tests.solver.formats.files import xlsx

ROADS = [
    ["Roads out of Aldermouth (people a night)"],
    [],
    ["Origin", "Destination", "Worst case", "Median", "Best case", "Travel time (min)", "Surveyed by"],
    ["Riverside", "High School", 700, 1000, 1200, 6, "county"],
    ["Riverside", "Market Square", 500, 800, 900, 4, "county"],
    ["Old Town", "Market Square", 400, 600, 800, 3, "town"],
    ["High School", "Mill Bridge", 500, 700, 800, 5, "town"],
    ["Market Square", "Mill Bridge", 600, 900, 1000, 7, "town"],
    ["Mill Bridge", "Hilltop Camp", 500, 1100, 1300, 12, "county"],
]


def test_a_planner_goes_from_a_spreadsheet_to_a_report(page, server):
    """At 70% the bridge carries 860, and the roads before it can fill a shelter of 400 as well."""
    main = main_area(page)
    visit(page, server)

    upload(page, "roads.xlsx", xlsx({"Roads": ROADS}))
    expect(main).to_contain_text("Choose the sources and sinks")
    settle(page)
    for source in ("Riverside", "Old Town"):
        choose(page, "Sources", source)
    page.get_by_role("textbox", name="Storage at every junction").fill("0")
    page.keyboard.press("Enter")
    settle(page)
    expect(main).to_contain_text("Surveyed by")
    main.get_by_role("button", name="Use this network").click()
    expect(metric(page, "Delivered")).to_have_text("860")
    expect(metric(page, "Stored")).to_have_text("0")

    go_to(page, "Network")
    canvas.node(page, "High School").scroll_into_view_if_needed()
    canvas.click(canvas.node(page, "High School"))
    canvas.field(page, "Storage").select_option("fixed")
    canvas.enter(page, "Storage: Amount", "400")
    expect(metric(page, "Total")).to_have_text("1,260")
    settle(page)

    go_to(page, "Plan")
    expect(main).to_contain_text("1,260 units can leave: 860 reach the destination and 400 wait in storage")

    # 1,200 need 800 over the bridge: Z(500, 1100, 1300) gives that at α = 0.25.
    go_to(page, "Confidence")
    page.get_by_label("I need to move").fill("1200")
    page.keyboard.press("Enter")
    expect(main).to_contain_text("With storage, 1,200 units can be moved with up to 75% confidence.")
    expect(main).to_contain_text("Without storage, 1,200 units can be moved with up to 25% confidence.")
    settle(page)

    go_to(page, "Improve")
    main.get_by_role("tab", name="What would help most").click()
    expect(main).to_contain_text("Widening Mill Bridge → Hilltop Camp")
    settle(page)
    go_to(page, "Study")
    main.get_by_role("tab", name="Report").click()
    settle(page)
    main.get_by_role("button", name="Make the report").click()
    with page.expect_download() as download:
        main.get_by_role("button", name="Download the report").click()
    assert "1,260 units can leave" in download.value.path().read_text(encoding="utf-8")
