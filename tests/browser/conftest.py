import os

import pytest
from playwright.sync_api import sync_playwright

from dashboard import samples
from tests.browser import driver

# Without a graphics card, the shimmer of Streamlit's placeholders takes a third of the time that a page needs to load.
_STILL = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`:not(.st-key-no_answer), ::before, ::after {
    animation-duration: 1ms !important; animation-iteration-count: 1 !important; transition-duration: 0s !important }`);
  document.adoptedStyleSheets = [sheet];
}"""


@pytest.fixture(scope="session")
def browser():
    if not driver.find_chromium():
        reason = "Chromium was not found: install it, or set CHROMIUM to its path"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield driver.launch(playwright)


@pytest.fixture(scope="session")
def tile_port():
    return driver.free_port()


@pytest.fixture(scope="session")
def server(browser, tile_port):
    """It opens on the paper's example, whose figures can be checked by hand."""
    tiles = f"http://127.0.0.1:{tile_port}/{{z}}/{{x}}/{{y}}.svg"
    with driver.serving(first=samples.PAPER, STOWFLOW_TILES=tiles) as address:
        yield address


@pytest.fixture
def context(browser):
    """A new user's browser at 1366×768. The test fails if a page asks anything of another host."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.add_init_script(_STILL)
    context.set_default_timeout(driver.PATIENCE)
    requested = []
    context.on("request", lambda request: requested.append(request.url))
    yield context
    context.close()
    ours = "http://127.0.0.1:", f"http://{driver.CLASSROOM}:"
    assert [url for url in requested if url.startswith("http") and not url.startswith(ours)] == []


@pytest.fixture
def page(context):
    return context.new_page()
