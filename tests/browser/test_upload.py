"""Files in and out, through the real screens."""

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import solver
from dashboard import samples
from tests.browser import canvas
from tests.browser.driver import (
    accept_as_read,
    choose,
    go_to,
    main_area,
    metric,
    settle,
    upload,
    visit,
)
from tests.solver.formats.files import STORED, xlsx

MESSY = {
    "Read me": [["Survey of May"]],
    "Roads": [
        ["Roads of the valley"],
        [],
        ["", "START", "End", "Safe load", "Length (km)", "Direction"],
        ["", "Mill", 1, "4-8", 2, 1],
        [],
        ["", "Camp", "1", "3,0", 5, 0],
        ["", "Total", "", "", 7, ""],
    ],
    "Places": [["Place", "Supply", "Demand", "Beds"], ["Mill", 20], [1, "", "", 2], ["Camp", "", 20]],
}


def test_a_messy_workbook_is_corrected_and_planned(page, server):
    visit(page, f"{server}/Upload")
    main = main_area(page)
    upload(page, "valley.xlsx", xlsx(MESSY))
    expect(main).to_contain_text('the column "Safe load" was not used')
    main.get_by_role("button", name="The capacity").click()
    settle(page)
    choose(page, "Beds", "Limit, by role")
    main.get_by_text("routine notices").click()
    expect(main.get_by_text("row 7: skipped as totals")).to_be_visible()
    accept = main.get_by_role("button", name="Use this network")
    expect(accept).to_be_disabled()
    main.get_by_role("button", name="1 or yes is one-way").click()
    accept.click()
    # 4-8 counts as 5.2. The second road is two-way, so it takes 3 on to the camp; the beds keep 2.
    expect(metric(page, "Delivered")).to_have_text("3")
    expect(metric(page, "Stored")).to_have_text("2")
    expect(metric(page, "Cost")).to_contain_text(f"{5 * 2 + 3 * 5}")


def test_a_county_is_planned_by_answering_questions_alone(page, server):
    visit(page, f"{server}/Upload")
    main, green = main_area(page), page.get_by_test_id("stAlertContentSuccess")
    use = main.get_by_role("button", name="Use this network")
    upload(page, "county.xlsx", (STORED.parent / "typed" / "county.xlsx").read_bytes())
    for waiting, label in enumerate(['Yes, it is "Fairgrounds"', "1 in a vehicle", "1 hour"]):
        expect(main).to_contain_text(f"Answer {3 - waiting} question")
        expect(green).to_have_count(0)
        expect(use).to_be_disabled()
        main.get_by_role("button", name=label).click()
    expect(green).to_contain_text("4 starting points with 4,050 people, 2 safe places and 3 shelters for 1,170")
    use.click()
    expect(page).to_have_title("Time · Stowflow")
    go_to(page, "Plan")
    expect(main).to_contain_text("of 4,050 people get out in one hour")

    # One answer is changed, without starting again.
    go_to(page, "Upload")
    main.get_by_role("button", name="Change").last.click()
    main.get_by_role("spinbutton", name="Other minutes").fill("600")
    page.keyboard.press("Enter")
    use.click()
    expect(page).to_have_title("Time · Stowflow")
    go_to(page, "Plan")
    expect(main).to_contain_text("in 10 hours")


def downloads(page, menu):
    """Every file that the menu offers, by the ending of its name."""
    page.get_by_role("button", name=menu).click()
    buttons = page.get_by_test_id("stPopoverBody").get_by_role("button")
    expect(buttons.first).to_be_visible()
    files = {}
    for button in buttons.all():
        with page.expect_download() as download:
            button.click()
        files[download.value.suggested_filename.rpartition("-")[2]] = download.value.path()
    page.keyboard.press("Escape")
    return files


def test_a_bad_table_changes_nothing_all_downloads_work_and_odd_names_stay_literal(page, server, tmp_path):
    visit(page, f"{server}/Upload")
    page.get_by_role("textbox", name="Or paste cells").fill("from\tto\tcapacity\nA\tB\twide\nB\tC\tZ(6,5,4)")
    page.get_by_role("button", name="Read the pasted table").click()
    for place in ('Pasted table, row 2, column "capacity"', 'Pasted table, row 3, column "capacity"'):
        expect(main_area(page)).to_contain_text(place)
    go_to(page, "Plan")
    expect(metric(page, "Cost")).to_have_text("82.4")

    page.get_by_test_id("stDataFrame").hover()
    expect(page.get_by_role("button", name="Search: The routes")).to_be_visible()
    expect(page.get_by_role("button", name="Download as CSV")).to_have_count(0)
    plan = downloads(page, "Download plan")
    assert list(plan) == ["70.xlsx", "routes.csv", "arcs.csv", "nodes.csv"]
    assert "1 → 2 → 4,4.4,16,70.4,sink" in plan["routes.csv"].read_text(encoding="utf-8")
    with plan["70.xlsx"].open("rb") as file:
        assert ["cost", 82.4] in CalamineWorkbook.from_filelike(file).get_sheet_by_name("Summary").to_python()
    go_to(page, "Confidence")
    assert len(downloads(page, "Download curves")["curves.csv"].read_bytes().splitlines()) == 100
    go_to(page, "Network")
    saved = downloads(page, "Save")
    assert [solver.load(path) for path in saved.values()] == [samples.sample(samples.PAPER)] * 4
    canvas.view(page, "Drawing")

    names = ("<b>x</b>", "*a*", ":red[x]")
    (tmp_path / "odd.csv").write_text("from,to,capacity\n{0},{1},6-9\n{1},{2},2-4\n".format(*names))
    go_to(page, "Start")
    page.locator("input[type=file]").first.set_input_files(tmp_path / "odd.csv")
    accept_as_read(page)
    expect(page).to_have_title("Plan · Stowflow")
    for screen in ("Plan", "Network", "Improve"):
        go_to(page, screen)
        shown = main_area(page).get_by_role("application") if screen == "Network" else main_area(page)
        for name in names:
            expect(shown).to_contain_text(name)
        assert not {"a", "x"} & set(main_area(page).locator("b, em, .stMarkdownColoredText").all_inner_texts())


def test_a_relief_workbook_leads_to_who_runs_short(page, server):
    sheets = {
        "Stock": [["Site", "Rice (t)", "Beans (t)"], ["Port", 90, 12]],
        "Needs per day": [["Site", "Rice (t)", "Beans (t)"], ["Camp", 10, 2]],
        "Roads": [["From", "To", "Trucks per day", "Payload (t)"], ["Port", "Camp", 3, 10]],
    }
    visit(page, f"{server}/Upload")
    main = main_area(page)
    upload(page, "relief.xlsx", xlsx(sheets))
    for label in ("Beans", "2 weeks", "Use this network"):
        main.get_by_role("button", name=label, exact=True).click()
        settle(page)
    expect(main).to_contain_text("all demand is met for 6 days")
    main.get_by_role("button", name="Take something out").click()
    page.get_by_role("combobox", name="What is out?").click()
    page.get_by_role("option", name="Port → Camp").click()
    page.get_by_role("spinbutton", name="From").fill("4")
    page.get_by_role("button", name="Take it out").dblclick()
    expect(main).to_contain_text("all demand is met for 4 days")
    settle(page)
    canvas.button(page, "Put back").click()
    expect(main).to_contain_text("Nothing is out of service")
    go_to(page, "Network")
    canvas.view(page, "Patterns")
    canvas.button(page, "Add a pattern").click()
    main.get_by_role("textbox", name="Factors").fill("2")
    canvas.button(page, "Apply").click()
    expect(main).to_contain_text("Its factors average 2.")
    canvas.button(page, "Use it for the 1 steady destination").click()
    expect(metric(page, "Lasts")).to_have_text("3 days")
