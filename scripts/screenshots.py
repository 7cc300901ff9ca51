"""Remakes the pictures in docs/pictures from the running app: python -m scripts.screenshots"""

from collections.abc import Iterator

from playwright.sync_api import Page, sync_playwright

from tests.browser import canvas, driver

FOLDER = driver.ROOT / "docs" / "pictures"
_WORKBOOK = driver.ROOT / "tests" / "solver" / "formats" / "typed" / "county.xlsx"


def _open_sample(page: Page, name: str) -> None:
    driver.go_to(page, "Start")
    driver.main_area(page).get_by_role("button", name=name).click()
    driver.settle(page)


def _stops(page: Page) -> Iterator[str]:
    driver.go_to(page, "Plan")
    yield "flood"
    driver.go_to(page, "Confidence")
    page.get_by_role("radio", name="What can move").click()
    yield "curves"
    driver.go_to(page, "Network")
    canvas.click(canvas.node(page, "High School"))
    yield "network"
    driver.go_to(page, "Upload")
    driver.upload(page, _WORKBOOK.name, _WORKBOOK.read_bytes())
    page.get_by_text("questions first").wait_for()
    yield "upload"
    _open_sample(page, "Town on a map")
    driver.go_to(page, "Network")
    yield "map"
    driver.go_to(page, "Time")
    yield "time"
    driver.go_to(page, "Study")
    yield "study"
    driver.go_to(page, "Improve")
    page.get_by_role("tab", name="Projects").click()
    page.get_by_label("Budget", exact=True).fill("2000000")
    page.keyboard.press("Enter")
    yield "improve"
    _open_sample(page, "Water supply")
    yield "lasts"
    _open_sample(page, "Relief supplies")
    yield "relief"
    _open_sample(page, "The paper's example")
    driver.go_to(page, "Learn")
    page.get_by_role("radio", name="5 Storage").click()
    for _ in range(2):
        driver.settle(page)
        page.get_by_role("button", name="Next").click()
    yield "lesson"


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with driver.serving() as address, sync_playwright() as playwright:
        page = driver.launch(playwright).new_page(viewport={"width": 1366, "height": 840})
        driver.visit(page, address)
        for name in _stops(page):
            page.mouse.move(800, 0)
            driver.settle(page)
            page.screenshot(path=FOLDER / f"{name}.png")
            print(f"Wrote {name}.png")


if __name__ == "__main__":
    main()
