"""Works the Network screen as a user does."""

import json
from pathlib import Path

from playwright.sync_api import expect

from dashboard.session import share
from dashboard.session.drafts import record
from dashboard.session.settings import Settings
from solver import Network
from tests.browser import driver


def open_network(page, server, document, beta=0.7):
    network = document if isinstance(document, Network) else Network.from_dict(document)
    driver.visit(page, share.write_link(f"{server}/Network", network, Settings(beta)))


def shelve(context, text):
    """Leave a draft in the browser, as an earlier visit would have."""
    context.add_init_script(f"localStorage['stowflow.draft.old'] ??= {json.dumps(text)}")


def open_draft(page, server, network):
    """For a network that is too large for a link. Use it for a page's first visit."""
    draft = {"version": record.VERSION, "beta": 0.7, "rule": "cheapest", "content": record.content(network, [], {})}
    shelve(page.context, json.dumps(draft))
    driver.visit(page, f"{server}/Network")


def button(page, name):
    return driver.main_area(page).get_by_role("button", name=name)


def tool(page, name):
    return page.get_by_role("toolbar", name="Drawing tools").get_by_role("button", name=name, exact=True)


def field(page, label):
    return page.get_by_role("complementary", name="Form").get_by_label(label, exact=True)


def node(page, name):
    return page.locator(f'[data-node="{name}"]')


def arc(page, title):
    return page.locator(f'[data-arc="{title}"]')


def centre(locator):
    locator.page.evaluate("new Promise(requestAnimationFrame)")  # the canvas draws once a frame
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def spot(page, x, y):
    """From pixels on the canvas to pixels on the page."""
    box = page.get_by_role("application").bounding_box()
    return box["x"] + x, box["y"] + y


def click(locator):
    locator.page.mouse.click(*centre(locator))


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def add(page, kind, x, y):
    tool(page, f"Add {kind}").click()
    page.mouse.click(*spot(page, x, y))


def connect(page, tail, head):
    drag(page, centre(node(page, tail)), centre(node(page, head)))


def enter(page, label, text):
    field(page, label).fill(text)
    field(page, label).press("Enter")


def confirmed(page):
    """Wait until the server has answered every edit."""
    expect(page.locator(".editor")).to_have_attribute("aria-busy", "false")


def view(page, name):
    choice = page.get_by_role("radio", name=name, exact=True)
    choice.click()
    expect(choice).to_be_checked()  # the click waits for any edit that is on its way
    driver.settle(page)


def expect_size(page, text):
    expect(page.get_by_test_id("stSidebar")).to_contain_text(text)


def saved(page):
    menu, file = button(page, "Save").last, page.get_by_role("button", name="Network file (JSON)")
    menu.click()
    with page.expect_download() as download:
        file.click()
    menu.click()
    expect(file).to_be_hidden()
    return json.loads(Path(download.value.path()).read_text("utf-8"))
