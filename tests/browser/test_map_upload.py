"""A map on the Upload screen: its doubts, the table of road classes, and the way on to marking it."""

from playwright.sync_api import expect

from tests.browser.driver import main_area, settle, upload, visit
from tests.solver.formats.maps.sketches import GRID, osm

_ON_SHOW = """() => {
  const {data, layout} = document.querySelector('.stowflow-map .plot');
  const [left, right] = layout.xaxis.range;
  return {letters: data.map(trace => trace.text).filter(text => text === 'A'), width: right - left};
}"""


def test_a_map_s_island_is_shown_and_mended_by_a_new_class(page, server):
    island = [({"highway": "service"}, [(6, 1), (20, 1)]), ({"highway": "residential"}, [(20, 0), (20, 1), (20, 2)])]
    visit(page, f"{server}/Upload")
    main = main_area(page)
    expect(main.get_by_role("link", name="openstreetmap.org")).to_be_visible()
    upload(page, "map", osm([*GRID, *island]).encode())
    expect(main).to_contain_text("1 piece of the map, 222 m")
    main.get_by_role("button", name="2.5", exact=True).click()
    expect(main).to_contain_text("Answer 1 question first")
    settle(page)
    whole = page.evaluate(_ON_SHOW)
    assert whole["letters"] == ["A"]
    main.get_by_role("button", name="Look closer at A").click()
    page.wait_for_function(f"({_ON_SHOW})().width < {whole['width'] / 2}")
    settle(page)

    table = main.get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    table.click(position={"x": 120, "y": table.bounding_box()["height"] - 15})
    page.locator("#portal textarea").fill("Service")
    page.keyboard.press("Enter")
    expect(main).to_contain_text("Read a map of 13 places and 24 roads")
    settle(page)
    main.get_by_role("button", name="Use this network").click()
    expect(page).to_have_title("Network · Stowflow")
    expect(page.locator(".stowflow-map")).to_contain_text("© OpenStreetMap contributors")
