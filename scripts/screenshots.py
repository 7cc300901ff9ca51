"""Remakes the pictures in docs/pictures from the running app: python -m scripts.screenshots"""

from collections.abc import Iterator

from playwright.sync_api import Page, sync_playwright

from dashboard import samples
from dashboard.session import share
from tests.browser import driver, journeys

FOLDER = driver.ROOT / "docs" / "pictures"
_PLANNER = {"upload", "network", "plan", "curves", "improve"}


def _stops(page: Page, address: str) -> Iterator[str]:
    yield from filter(_PLANNER.__contains__, journeys.planner(page, address))
    driver.visit(page, share.write_link(f"{address}/Plan", samples.sample("flood-evacuation"), 0.7, "cheapest"))
    yield "flood"
    driver.visit(page, share.write_link(f"{address}/Learn", samples.sample(samples.PAPER), 0.7, "cheapest"))
    page.get_by_role("radio", name="5 Storage").click()
    for _ in range(2):
        driver.settle(page)
        page.get_by_role("button", name="Next").click()
    yield "lesson"


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with driver.serving() as address, sync_playwright() as playwright:
        page = driver.launch(playwright).new_page(viewport={"width": 1366, "height": 840})
        for name in _stops(page, address):
            page.mouse.move(800, 0)
            driver.settle(page)
            page.screenshot(path=FOLDER / f"{name}.png")
            print(f"Wrote {name}.png")


if __name__ == "__main__":
    main()
