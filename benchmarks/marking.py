"""How quickly a map answers in Chromium: python -m benchmarks.marking ROADS AREA --people N"""

import time
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import Page, sync_playwright

import solver
from solver.network.globe import places
from tests.browser import driver, marking

_CLICKS = 5
# Playwright's own waits look less and less often, which would round the times up.
_SHOWS = "([selector, words]) => document.querySelector(selector)?.textContent.includes(words)"
_PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def _until(page: Page, act: Callable[[], object], selector: str, words: str) -> float:
    start = time.perf_counter()
    act()
    page.wait_for_function(_SHOWS, arg=[selector, words], timeout=600_000, polling=20)
    page.evaluate(_PAINTED)
    return time.perf_counter() - start


def _measure(page: Page, roads: Path, marked: solver.Network, people: int) -> dict[str, float]:
    page.locator("input[type=file]").first.set_input_files(roads)
    marking.press(page, "1")  # person in a vehicle
    driver.accept_as_read(page)
    page.get_by_role("radio", name="Outline an area").wait_for()
    for _ in range(2):  # the map is drawn after the screen has settled
        driver.settle(page)
        marking.view(page)
    marking.outline(page, marked.areas[0].outline[0])
    page.get_by_role("spinbutton", name="in it").fill(str(people))
    main, sidebar = '[data-testid="stMain"]', '[data-testid="stSidebar"]'
    to_time = page.locator(sidebar).get_by_role("link", name="Time")
    area = _until(page, page.get_by_role("button", name="Add the area").click, main, "Last out after")
    start = time.perf_counter()
    times = {"From the outline to the time": area + _until(page, to_time.click, main, "if nobody directs")}
    _until(page, lambda: None, ".st-key-figure_finish", "Confidence")
    times["The whole Time screen"] = time.perf_counter() - start
    driver.settle(page)

    driver.go_to(page, "Network")
    sources = places(marked)[marked.nodes.is_source]
    spots = [marking.pixels(page, [at])[0] for at in sources[np.linspace(0, len(sources) - 1, _CLICKS, dtype=int)]]
    picks, edits = [], []
    for number, spot in enumerate(spots, 1):
        marking.take_tool(page, "Add a shelter")
        picks.append(_until(page, partial(page.mouse.click, *spot), main, "A new shelter"))
        page.locator("[class*=_room] input").fill("100")
        add = page.get_by_role("button", name="Add the shelter").click
        edits.append(_until(page, add, sidebar, f"add Shelter {number}"))
        driver.settle(page)
    return times | {"A click": median(picks), "An edit, solved and drawn": median(edits)}


def main() -> None:
    parser = ArgumentParser("python -m benchmarks.marking", description="The area is outlined with the mouse.")
    parser.add_argument("roads", type=Path, help="an OpenStreetMap file")
    parser.add_argument("area", type=Path, help="a file with one polygon")
    parser.add_argument("--people", type=int, required=True)
    args = parser.parse_args()
    marked = solver.load(args.roads, args.area, people=args.people)
    with driver.serving() as address, sync_playwright() as playwright:
        page = driver.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        driver.visit(page, f"{address}/Upload")
        for name, seconds in _measure(page, args.roads, marked, args.people).items():
            print(f"{name}: {seconds:.1f} s")


if __name__ == "__main__":
    main()
