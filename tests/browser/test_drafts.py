"""Work outlives a reload, a second tab and a restart, and travels in a link."""

import pytest
from playwright.sync_api import expect

from dashboard import samples
from dashboard.session.drafts import record
from tests.browser import canvas, driver
from tests.browser.driver import metric

STORED = driver.ROOT / "tests" / "dashboard" / "session" / "stored"


def rename(page, old, new):
    canvas.click(canvas.node(page, old))
    canvas.enter(page, "Name", new)
    canvas.confirmed(page)


def reload(page):
    page.reload()
    driver.settle(page)


def shelf(page):
    return page.evaluate("Object.entries(localStorage).filter(([key]) => key.startsWith('stowflow.')).map(e => e[1])")


def test_a_draft_survives_a_reload_and_a_restart(page):
    port = driver.free_port()
    with driver.serving(port, samples.PAPER) as server:
        driver.visit(page, f"{server}/Network")
        canvas.add(page, "junction", 60, 60)
        driver.go_to(page, "Start")
        driver.set_confidence(page, 71)
        reload(page)
        canvas.expect_size(page, "5 nodes, 5 arcs")
        canvas.expect_size(page, "71% confidence")
        driver.go_to(page, "Network")
        rename(page, "2", "Ford")
        expect(page.get_by_role("button", name="Dismiss")).to_have_count(0)
    canvas.add(page, "sink", 60, 400)  # while there is no server
    with driver.serving(port, samples.PAPER):
        canvas.expect_size(page, "6 nodes, 5 arcs")
        canvas.expect_size(page, "71% confidence")
        expect(canvas.node(page, "Junction 1")).to_be_visible()
        canvas.tool(page, "Undo").click()
        canvas.tool(page, "Undo").click()
        expect(canvas.node(page, "2")).to_be_visible()


def test_tabs_keep_their_own_drafts_even_when_one_is_a_duplicate(page, context, server):
    driver.visit(page, f"{server}/Network")
    rename(page, "2", "First")
    with context.expect_page() as opened:
        page.evaluate("open(location.href)")  # copies sessionStorage, as Duplicate Tab does
    duplicate = opened.value
    driver.settle(duplicate)
    rename(duplicate, "First", "Second")
    reload(page)
    expect(canvas.node(page, "First")).to_be_visible()
    rename(page, "3", "Latest")
    page.close()
    duplicate.close()

    later = context.new_page()
    driver.visit(later, f"{server}/Network")
    expect(canvas.node(later, "Latest")).to_be_visible()
    canvas.button(later, "Open").click()
    drafts = later.get_by_role("list", name="Drafts in this browser").get_by_role("listitem")
    expect(drafts).to_contain_text(["Last step: rename 3", "Last step: rename First"])
    drafts.last.get_by_role("button", name="Open", exact=True).click()
    expect(canvas.node(later, "Second")).to_be_visible()
    canvas.tool(later, "Undo").click()
    expect(canvas.node(later, "Latest")).to_be_visible()
    canvas.button(later, "Open").click()
    drafts.last.get_by_role("button", name="Open it as it first was").click()
    expect(canvas.node(later, "2")).to_be_visible()


def test_a_version_1_draft_opens_is_not_written_over_and_comes_back_on_another_screen(page, context, server):
    text = (STORED / "draft-v1.json").read_text("utf-8")
    canvas.shelve(context, text)
    driver.visit(page, f"{server}/Network")
    canvas.expect_size(page, "Kept for good: 河")
    canvas.expect_size(page, "50% confidence")
    rename(page, "2", "Changed")
    drafts = shelf(page)
    assert text in drafts
    assert len(drafts) == 2

    driver.visit(page, f"{server}/Upload")
    canvas.expect_size(page, "50% confidence")
    driver.go_to(page, "Plan")
    expect(page.get_by_role("combobox", name="Storage rule")).to_have_value("Farthest stores first")
    driver.go_to(page, "Network")
    rename(page, "Changed", "Again")
    assert sorted(
        ([one.name for one in draft.work.network.scenarios], draft.work.network.nodes.id[1])
        for draft in map(record.read, shelf(page))
    ) == [
        (["Before"], "2"),
        (["Before"], "Again"),
    ]


def test_a_draft_that_cannot_be_read_is_kept(page, server):
    driver.visit(page, f"{server}/Network")
    page.evaluate("sessionStorage['stowflow.draft'] = '{\"version\": 1, \"cut sh'")
    reload(page)
    expect(driver.main_area(page)).to_contain_text("The draft in this browser could not be opened")
    rename(page, "2", "Afresh")
    assert '{"version": 1, "cut sh' in shelf(page)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (
            "for (const name of ['localStorage', 'sessionStorage']) "
            "Object.defineProperty(window, name, {get() { throw new DOMException('No', 'SecurityError') }})",
            "This browser is not keeping a draft",
        ),
        (
            "for (let size = 2 ** 22; size >= 1; size /= 2) try { localStorage[size] = 'x'.repeat(size) } catch {}",
            "This browser has no room for the draft",
        ),
    ],
    ids=["blocked", "full"],
)
def test_a_browser_that_cannot_keep_the_draft_offers_the_file(page, server, script, message):
    page.add_init_script(script)
    driver.visit(page, f"{server}/Network")
    rename(page, "2", "Unkept")
    expect(driver.main_area(page)).to_contain_text(message)
    driver.settle(page)
    with page.expect_download() as download:
        canvas.button(page, "Save").first.click()
    assert '"id": "Unkept"' in download.value.path().read_text("utf-8")


def test_a_link_hands_the_network_and_its_confidence_to_another_browser(page, browser, server):
    driver.visit(page, server + (STORED / "link-v1.txt").read_text().strip())
    rename(page, "2", "Exercise")
    reload(page)
    expect(canvas.node(page, "Exercise")).to_be_visible()
    canvas.button(page, "Share").click()
    link = page.get_by_test_id("stCode").inner_text().strip()

    with browser.new_context(viewport={"width": 1366, "height": 768}) as other:
        pupil = other.new_page()
        driver.visit(pupil, link)
        expect(canvas.node(pupil, "Exercise")).to_be_visible()
        canvas.expect_size(pupil, "50% confidence")
        expect(metric(pupil, "Delivered")).to_have_text("5")
        driver.visit(pupil, link[:-40])
        expect(driver.main_area(pupil)).to_contain_text("This link could not be opened. It is cut short.")
        expect(canvas.node(pupil, "Exercise")).to_be_visible()
