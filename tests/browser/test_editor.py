"""The canvas and its forms."""

from functools import partial

import pytest
from playwright.sync_api import expect

from dashboard import samples
from tests.browser import canvas, driver
from tests.browser.canvas import add, arc, centre, click, confirmed, drag, enter, field, node, spot, tool
from tests.browser.driver import metric


@pytest.fixture
def page(page):
    """The test fails if a script on the page does."""
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    assert errors == []


def test_a_map_is_edited_and_then_the_papers_example_is_drawn_from_nothing(page, server, paper):
    a_map_is_edited_without_spoiling_the_other_positions(page, server)
    start_afresh(page)
    expect(driver.main_area(page)).to_contain_text("No source yet")

    places = {"1": ("source", 80, 240), "2": ("store", 350, 90), "3": ("junction", 350, 390), "4": ("sink", 620, 240)}
    for name, place in places.items():
        add(page, *place)
        page.keyboard.type(name)
        if name == "3":
            field(page, "Storage").select_option("Unlimited")

    onto = partial(canvas.connect, page)

    def by_handle(tail, head):
        page.mouse.move(*centre(node(page, tail)))
        drag(page, centre(page.locator(".handle")), centre(node(page, head)))

    def by_clicks(tail, head):
        tool(page, "Connect").click()
        click(node(page, tail))
        click(node(page, head))
        tool(page, "Select").click()

    for connect, ends, capacity, cost in [
        (onto, "12", "Z(4, 5, 6)", "10"),
        (by_handle, "13", "Z(2, 3, 5)", "2"),
        (by_clicks, "23", "Z(2, 3, 4)", "1"),
    ]:
        connect(*ends)
        field(page, "Capacity: Amount").fill(capacity)
        field(page, "Cost per unit").fill(cost)
    onto("3", "4")
    field(page, "Capacity").select_option("zigzag")
    for box, value in zip(("Lowest", "Middle", "Highest"), "123", strict=True):
        field(page, f"Capacity: {box}").fill(value)
    field(page, "Cost per unit").fill("3")
    expect(page.locator(".plot")).to_contain_text("Counts as 1.6 at 70% confidence")
    onto("2", "4")
    field(page, "Capacity: Amount").fill("4.4")
    field(page, "Cost per unit").fill("6")

    expect(metric(page, "Total")).to_have_text("7.2")
    expect(metric(page, "Cost")).to_have_text("82.4")
    assert sorted(canvas.saved(page)["arcs"], key=str) == sorted(paper.to_dict()["arcs"], key=str)
    for part in (page.get_by_role("application"), field(page, "Name"), metric(page, "Cost")):
        expect(part).to_be_in_viewport(ratio=1)
    wrong_values_stay_in_their_fields(page)
    every_kind_of_estimate_is_entered(page)


def start_afresh(page):
    canvas.button(page, "New").click()
    expect(page.get_by_text("Draw your network here")).to_be_visible()


def quick_edits_all_arrive_though_the_screen_changes_at_once(page):
    places = [spot(page, 60 + 65 * i, 100 + 200 * (i % 2)) for i in range(5)]
    page.mouse.click(*places[0])
    for place in places:
        page.mouse.move(*place)
        page.keyboard.press("j")
    for i, place in enumerate(places):
        drag(page, place, places[i - 1])
    field(page, "Name").fill("typed last")
    page.get_by_test_id("stSidebar").get_by_role("link", name="Upload").click()
    expect(page).to_have_title("Upload · Stowflow")
    canvas.expect_size(page, "5 nodes, 5 arcs")
    canvas.expect_size(page, "Undo: change name")
    driver.go_to(page, "Network")
    arcs = canvas.saved(page)["arcs"]
    assert [(one["from"], one["to"]) for one in arcs] == [(f"Junction {i + 1}", f"Junction {i or 5}") for i in range(5)]
    assert arcs[-1]["name"] == "typed last"


def wrong_values_stay_in_their_fields(page):
    click(arc(page, "1 → 2"))
    enter(page, "Capacity: Lowest", "9")
    expect(page.locator('[data-field="capacity"]')).to_contain_text("must go from the lowest to the highest")
    enter(page, "Cost per unit", "4,,5")
    expect(field(page, "Cost per unit")).to_have_accessible_description(
        '"4,,5" is not a number. Write it like 12 or 4.5.'
    )

    click(node(page, "2"))
    enter(page, "Name", "3")
    expect(page.locator('[data-field="id"]')).to_contain_text("already the name of another node")
    expect(field(page, "Name")).to_have_value("3")
    click(arc(page, "1 → 2"))
    expect(field(page, "Capacity: Lowest")).to_have_value("9")
    expect(metric(page, "Cost")).to_have_text("82.4")

    click(node(page, "2"))
    enter(page, "Name", "<b>学校</b>")
    confirmed(page)
    expect(page.locator('[data-field="id"] .refusal')).to_be_empty()
    expect(page.get_by_role("application")).to_contain_text("<b>学校</b>")
    expect(arc(page, "1 → <b>学校</b>")).to_have_count(1)
    expect(metric(page, "Cost")).to_have_text("82.4")


def every_kind_of_estimate_is_entered(page):
    click(arc(page, "<b>学校</b> → 4"))
    amount = field(page, "Capacity: Amount")
    amount.fill("2")
    expect(page.get_by_role("application")).to_contain_text("2 / 2")  # taken after a pause
    page.keyboard.type(",500")
    field(page, "Cost per unit").focus()
    expect(amount).to_have_value("2500")
    for kind, boxes, counts_as in [
        ("linear", ["2", "12"], "5"),
        ("normal", ["10", "2"], "9.066"),
        ("lognormal", ["2", "0.5"], "5.85"),
        ("expert", ["1", "10", "5", "50", "9", "90"], "3"),
    ]:
        field(page, "Capacity").select_option(kind)
        for i, text in enumerate(boxes):
            page.locator(".boxes input").nth(i).fill(text)
        page.keyboard.press("Enter")
        expect(page.locator(".plot")).to_contain_text(f"Counts as {counts_as} at 70% confidence")
    page.get_by_role("button", name="Remove the last").click()
    assert canvas.saved(page)["arcs"][4]["capacity"] == "E(1: 0.1, 5: 0.5)"
    field(page, "Capacity").select_option("unlimited")
    expect(page.get_by_role("application")).to_contain_text("4.6 / ∞")


def a_map_is_edited_without_spoiling_the_other_positions(page, server):
    nodes = [
        {"id": "Town", "role": "source", "x": 10.7522453, "y": 59.9138688},
        {"id": "School", "x": 10.7612345, "y": 59.9187654},
        {"id": "Camp", "role": "sink", "x": 10.7798765, "y": 59.9112345},
    ]
    ends = [("Town", "School"), ("School", "Town"), ("Town", "School")]
    canvas.open_network(page, server, {"nodes": nodes, "arcs": [{"from": a, "to": b, "capacity": 1} for a, b in ends]})
    expect(driver.main_area(page)).to_contain_text("Camp cannot be reached from any source")
    canvas.view(page, "Drawing")
    middles = [centre(curve) for curve in page.locator("[data-arc]").all()]
    assert len({(round(x), round(y)) for x, y in middles}) == 3

    x, y = centre(node(page, "School"))
    drag(page, (x, y), (x + 60, y + 30))
    town, school, camp = canvas.saved(page)["nodes"]
    assert [town, camp] == [nodes[0], nodes[2]]
    assert 10.762 < school["x"] < 10.766
    assert centre(node(page, "School")) == pytest.approx((x + 60, y + 30), abs=1)

    drag(page, spot(page, 20, 20), spot(page, 50, 30))
    assert centre(node(page, "School")) == pytest.approx((x + 90, y + 40), abs=1)
    expect(page.locator(".board .name")).to_have_count(3)
    page.mouse.move(*spot(page, 20, 20))
    page.keyboard.press("Escape")
    page.keyboard.type("-" * 12)
    expect(page.locator(".board text")).to_have_text(["Town", "Camp"])
    page.get_by_role("button", name="Fit").click()
    expect(page.locator(".board .name")).to_have_count(3)

    tool(page, "Tidy").click()
    canvas.expect_size(page, "Undo: tidy")
    expect(page.locator(".board .name")).to_have_count(3)
    tool(page, "Undo").click()
    assert canvas.saved(page)["nodes"] == [town, school, camp]
    expect(page.locator(".board .name")).to_have_count(3)


def a_city_is_edited(page, server):
    city = samples.sample("city-evacuation")
    canvas.open_draft(page, server, city)
    expect(page.locator("[data-arc]")).to_have_count(len(city.arcs))
    expect(page.locator(".board text")).to_have_count(0)
    name = city.nodes.id[150]
    x, y = centre(node(page, name))
    drag(page, spot(page, 15, 15), spot(page, 75, 35))
    page.mouse.click(x + 60, y + 20)
    expect(field(page, "Name")).to_have_value(name)
    page.mouse.wheel(0, -200)
    page.mouse.wheel(0, -200)
    page.mouse.wheel(0, -200)
    expect(page.get_by_role("application")).to_contain_text(city.nodes.id[151])
    page.keyboard.press("Delete")
    canvas.expect_size(page, f"{len(city.nodes) - 1} places")
    canvas.button(page, "Share").click()
    expect(page.get_by_text("This network is too large for a link")).to_be_visible()
    page.keyboard.press("Escape")


def a_network_is_built_by_keyboard_alone(page):
    for kind in ("sink", "source"):
        tool(page, f"Add {kind}").press("Enter")
        expect(field(page, "Name")).to_be_focused()
    page.get_by_role("button", name="Add arc").press("Enter")
    page.keyboard.type("25\n")
    expect(metric(page, "Delivered")).to_have_text("25")
    field(page, "Selected node or arc").focus()
    page.keyboard.press("ArrowUp")
    expect(field(page, "Name")).to_have_value("Source 1")
    page.get_by_role("application").press("Delete")
    canvas.expect_size(page, "1 node, 0 arcs")
    page.keyboard.press("Control+z")
    expect(metric(page, "Delivered")).to_have_text("25")


def a_network_is_drawn_by_touch(page):
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 2})

    def swipe(starts, ends):
        for kind, places in (("touchStart", starts), ("touchMove", ends), ("touchEnd", [])):
            points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(places)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    left, right = spot(page, 100, 200), spot(page, 300, 200)
    for kind, place in (("source", left), ("sink", right)):
        tool(page, f"Add {kind}").click()
        swipe([place], [place])
    swipe([left], [right])
    expect(metric(page, "Delivered")).to_have_text("10")
    left, right = centre(node(page, "Source 1")), centre(node(page, "Sink 1"))
    swipe([spot(page, 100, 60), spot(page, 300, 60)], [spot(page, 150, 60), spot(page, 250, 60)])
    apart = centre(node(page, "Sink 1"))[0] - centre(node(page, "Source 1"))[0]
    assert apart == pytest.approx((right[0] - left[0]) / 2, abs=5)


def test_a_city_gives_way_to_drawing_by_keyboard_in_haste_and_by_touch(page, server):
    a_city_is_edited(page, server)
    for part in (
        a_network_is_built_by_keyboard_alone,
        quick_edits_all_arrive_though_the_screen_changes_at_once,
        a_network_is_drawn_by_touch,
    ):
        start_afresh(page)
        part(page)
