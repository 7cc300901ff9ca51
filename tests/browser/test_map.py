"""From an uploaded map to a clearance time and a report, with a base map from a tile server of our own."""

import math
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.browser import driver, marking
from tests.browser.driver import main_area, metric
from tests.browser.marking import press, take_tool
from tests.towns import box, point


def streets():
    """Five rows and seven columns of residential streets, as OpenStreetMap exports them."""
    nodes = [
        '<node id="{}" lon="{}" lat="{}"/>'.format(100 + 10 * column + row, *point(column, row))
        for column in range(7)
        for row in range(5)
    ]
    lines = {f"Row {row}": range(100 + row, 170, 10) for row in range(5)}
    lines |= {f"Column {column}": range(100 + 10 * column, 105 + 10 * column) for column in range(7)}
    way = '<way id="{}">{}<tag k="highway" v="residential"/><tag k="name" v="{}"/></way>'
    ways = [
        way.format(number, "".join(f'<nd ref="{ref}"/>' for ref in refs), name)
        for number, (name, refs) in enumerate(lines.items(), 1)
    ]
    return f'<osm version="0.6">{"".join(nodes + ways)}</osm>'.encode()


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_response(self.server.status)
        self.send_header("Content-Type", "image/svg+xml")
        self.end_headers()
        self.wfile.write(
            b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>' * (self.server.status == 200)
        )

    def log_message(self, *_):
        pass


@pytest.fixture
def tiles(tile_port):
    with ThreadingHTTPServer(("127.0.0.1", tile_port), Tiles) as tiles:
        tiles.asked, tiles.status = [], 200
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        yield tiles
        tiles.shutdown()


def corner_of(zoom, column, row):
    """A tile's north-west corner, by the formula in OpenStreetMap's wiki."""
    return column / 2**zoom * 360 - 180, math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * row / 2**zoom))))


def assert_aligned(page):
    tile = page.locator(".tiles img").first
    zoom, column, row = map(int, tile.get_attribute("src").removesuffix(".svg").split("/")[-3:])
    (left, top), (right, bottom) = marking.pixels(page, [corner_of(zoom, column + i, row + i) for i in (0, 1)])
    expected = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    assert tile.bounding_box() == pytest.approx(expected, abs=1.5)


def test_from_an_uploaded_map_to_a_time_and_a_report(page, server, tiles):
    driver.visit(page, f"{server}/Upload")
    driver.upload(page, "gridby.osm", streets())
    press(page, "1")  # person in a vehicle
    driver.accept_as_read(page)
    expect(page).to_have_title("Network · Stowflow")
    driver.settle(page)

    base_map = page.get_by_role("checkbox", name="Base map")
    expect(main_area(page)).to_contain_text("Base map (asks 127.0.0.1")
    marking.view(page)
    assert tiles.asked == []
    base_map.check()
    assert_aligned(page)

    # Around one junction, which four streets leave at 500 an hour each.
    marking.outline(page, box(2.6, 1.6, 3.4, 2.4)[0])
    page.get_by_role("spinbutton", name="People in it").fill("3100")
    press(page, "Add the area")
    last = metric(page, "Last out after")
    expect(last).to_contain_text("6 h")  # nobody directs them, so all take one

    # A corner is dragged over the next junction, so that half take another way, and Undo puts it back.
    main_area(page).get_by_role("button", name="Area 1").click()
    expect(page.locator(".sketch .handles")).to_have_attribute("d", re.compile("M"))
    marking.outline(page, [point(3.4, 2.4), point(5, 2.1)])
    expect(last).not_to_contain_text("6 h")
    main_area(page).get_by_role("button", name="Undo").click()
    driver.settle(page)

    tiles.status, before = 503, marking.view(page)
    press(page, "Zoom in")
    expect(main_area(page)).to_contain_text("127.0.0.1 gave no pictures")
    zoomed = marking.view(page)
    assert zoomed["x"][1] - zoomed["x"][0] == pytest.approx((before["x"][1] - before["x"][0]) / 2)
    take_tool(page, "Add a shelter")
    marking.click(page, point(3.03, 2.03))
    page.locator("[class*=_room] input").fill("100")
    press(page, "Add the shelter")
    take_tool(page, "Close roads")
    marking.outline(page, box(2.4, 1.9, 2.6, 2.1)[0])
    press(page, "Close")
    main_area(page).get_by_role("button", name="closed now").click()
    press(page, "Remove")
    expect(main_area(page).get_by_role("button", name="closed now")).to_have_count(0)
    main_area(page).get_by_role("button", name="Undo").click()
    driver.settle(page)
    driver.set_confidence(page, 71)
    driver.set_confidence(page, 70)
    assert marking.view(page)["x"] == pytest.approx(zoomed["x"], abs=1)

    # The best is 3,000 people by three streets of 500 an hour. Left alone, all 3,100 take one of them.
    driver.go_to(page, "Time")
    expect(page.locator(".st-key-answer")).to_contain_text(re.compile("plan on 6 h .* No plan can beat 2 h"))
    page.get_by_role("tab", name="Residents' map").click()
    page.get_by_role("textbox", name="The way out from").fill("row 2")
    page.keyboard.press("Enter")
    expect(main_area(page)).to_contain_text("on empty roads")
    with page.expect_download() as download:
        page.get_by_role("button", name="The map on one A4 page").click()
    paper = page.context.new_page()
    paper.set_content(download.value.path().read_text(encoding="utf-8"))
    expect(paper.locator("#map")).to_contain_text("OpenStreetMap contributors, ODbL")
    assert paper.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1
    paper.close()
    driver.go_to(page, "Plan")
    main_area(page).get_by_role("button", name="Report").click()
    main_area(page).get_by_role("button", name="Make the report").click()
    with page.expect_download() as download:
        main_area(page).get_by_role("button", name="Download the report").click()
    report = download.value.path().read_text(encoding="utf-8").partition("</main>")[0].replace("\xa0", " ")
    assert all(
        words in report
        for words in (
            "No plan can beat 2 h",
            "Area 1",
            "Shelter 1",
            'ODbL: <a href="https://www.openstreetmap.org/copyright"',
        )
    )
