"""From the plan to the mayor's report, with even shares."""

from playwright.sync_api import expect

from dashboard import samples
from dashboard.session import share
from dashboard.session.settings import Settings
from tests.browser.driver import main_area, metric, settle, visit


def test_share_the_floods_shortfall_and_hand_it_over(page, server):
    main = main_area(page)
    visit(page, share.write_link(f"{server}/Plan", samples.sample("flood-evacuation"), Settings()))
    expect(main).to_contain_text("960 are left behind, most in Riverside.")
    expect(metric(page, "Travel cost")).to_have_text("44,150")
    settle(page)
    main.get_by_text("Even shares", exact=True).click()
    expect(metric(page, "Travel cost")).to_have_text("44,257")
    settle(page)

    main.get_by_role("button", name="Report").click()
    main.get_by_role("textbox", name="Title").fill("For the mayor")
    page.keyboard.press("Enter")
    settle(page)
    main.get_by_role("textbox", name="Note to the reader").fill("Open the library.")
    page.keyboard.press("Control+Enter")
    settle(page)
    main.get_by_text("Add a page for each starting point").click()
    settle(page)
    main.get_by_role("button", name="Make the report").click()
    with page.expect_download() as download:
        main.get_by_role("button", name="Download the report").click()
    report = download.value.path().read_text(encoding="utf-8")
    for part in ("<h1>For the mayor</h1>", "Open the library.", "the plan with even shares", "<h2>Old Town</h2>"):
        assert part in report
