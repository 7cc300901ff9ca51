"""The tables, and undo across every way of editing."""

from playwright.sync_api import expect

from tests.browser import canvas, driver
from tests.browser.driver import metric

FROM, COST = 1, 4


def drawn(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def go_to_cell(page, row, column):
    """The grid is a picture, so a cell is reached from its row's first by the arrow keys."""
    grid, y = page.locator(".dvn-scroller"), 52 + 35 * row
    driver.settle(page)
    for x in (70, 65):  # the grid ignores a click until it has seen the mouse move over it
        grid.hover(position={"x": x, "y": y})
    grid.click(position={"x": 60, "y": y}, delay=50)
    for _ in range(column):
        drawn(page)
        page.keyboard.press("ArrowRight")
    expect(cell(page, row, column)).to_have_attribute("aria-selected", "true")


def cell(page, row, column):
    return page.get_by_test_id(f"glide-cell-{column + 1}-{row}")


def type_in_cell(page, text):
    drawn(page)
    page.keyboard.press("Enter")
    box = page.locator("textarea.gdg-input")
    box.fill(text)
    box.press("Enter")
    expect(box).to_have_count(0)


def test_a_table_is_typed_in_pasted_into_and_undone(page, server, context):
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    driver.visit(page, f"{server}/Network")
    canvas.click(canvas.arc(page, "1 → 2"))
    canvas.enter(page, "Cost per unit", "0")
    expect(metric(page, "Cost")).to_have_text("36.4")
    canvas.view(page, "Arcs")
    consecutive_edits_all_count_and_a_wrong_one_waits(page)
    undo_crosses_the_tables_and_the_canvas(page)
    rows_are_deleted_added_and_pasted(page)
    canvas.view(page, "Details")
    page.get_by_label("Name", exact=True).fill("Typed last")
    saved = canvas.saved(page)
    assert saved["name"] == "Typed last"
    assert [arc["from"] + arc["to"] for arc in saved["arcs"]] == ["12", "13", "24", "34", "14", "1Mill", "Mill4"]


def consecutive_edits_all_count_and_a_wrong_one_waits(page):
    go_to_cell(page, 0, COST)
    for cost, total in [("20", "128.4"), ("3", "131"), ("7", "131"), ("1", "109")]:
        type_in_cell(page, cost)
        expect(metric(page, "Cost")).to_have_text(total)
        if cost == "7":  # it changes no figure, and must still be a step of its own
            driver.settle(page)
    type_in_cell(page, "-1")
    expect(page.get_by_role("alert")).to_contain_text('Row 5 ("3" to "4"), Cost: "-1" is negative')


def undo_crosses_the_tables_and_the_canvas(page):
    canvas.view(page, "Drawing")
    expect(driver.main_area(page)).to_contain_text("1 row of arcs is waiting")
    canvas.click(canvas.arc(page, "2 → 4"))
    page.keyboard.press("Control+z")
    expect(canvas.field(page, "Cost per unit")).to_have_value("6")
    canvas.tool(page, "Delete").click()
    canvas.expect_size(page, "4 arcs")
    canvas.tool(page, "Undo").click()
    canvas.expect_size(page, "5 arcs")
    canvas.button(page, "Show them").click()
    expect(cell(page, 4, COST)).to_have_text("-1")
    go_to_cell(page, 4, COST)
    type_in_cell(page, "13")
    page.keyboard.press("Control+z")  # at once, while the edit is on its way
    page.keyboard.press("Control+z")
    expect(cell(page, 2, COST)).to_have_text("1")
    expect(cell(page, 4, COST)).to_have_text("3")
    page.keyboard.press("Control+y")
    expect(cell(page, 2, COST)).to_have_text("7")


def rows_are_deleted_added_and_pasted(page):
    grid = page.get_by_test_id("stDataFrame")
    go_to_cell(page, 2, 0)
    page.keyboard.press("Shift+Space")
    grid.get_by_role("button", name="Delete row").click()
    canvas.expect_size(page, "4 arcs")
    grid.get_by_role("button", name="Add row").click()
    expect(cell(page, 4, 0)).to_have_text("new")
    expect(grid.get_by_role("button", name="Download")).to_have_count(0)
    go_to_cell(page, 4, FROM)
    page.evaluate("text => navigator.clipboard.writeText(text)", "1\t4\t3\n1\tMill\t3\nMill\t4\t0-10")
    page.keyboard.press("Control+v")
    expect(metric(page, "Delivered")).to_have_text("12")

    canvas.button(page, "Paste rows").click()
    page.get_by_label("Copy rows in your spreadsheet").fill("To\tFrom\tCapacity\n4\t1\t5\n")
    page.get_by_role("button", name="Add the rows").click()
    canvas.button(page, "Use the new figures").click()
    expect(metric(page, "Delivered")).to_have_text("14")
