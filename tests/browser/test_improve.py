"""Find the bottleneck, try a suggestion as a scenario, study the scenarios, and hand over a report."""

import base64
import xml.etree.ElementTree as ElementTree

import pandas as pd
from playwright.sync_api import expect

import solver
from dashboard import samples
from dashboard.report.contents import gather
from dashboard.report.page import render
from tests.browser import canvas
from tests.browser.driver import choose, go_to, main_area, settle, visit
from tests.networks import network

# How many of a PNG's pixels are white, and how many nearly black.
PIXELS = """async (bytes) => {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), c => c.charCodeAt(0))]));
  const pen = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
  pen.drawImage(picture, 0, 0);
  const pixels = new Uint32Array(pen.getImageData(0, 0, picture.width, picture.height).data.buffer);
  return [pixels.filter(p => p === 0xffffffff).length / pixels.length, pixels.filter(p => !(p & 0xc0c0c0)).length];
}"""
OFF_THE_PAGE = """() => {
  const edge = document.querySelector('header').getBoundingClientRect();
  const outside = box => box.right > edge.right + 1 || box.left < edge.left - 1;
  return [...document.querySelectorAll('main :is(p, h1, dd, table, .bartext, .ytick text, .annotation-text)')]
    .filter(one => outside(one.getBoundingClientRect()))
    .map(one => one.textContent);
}"""


def press(page, name, role="button"):
    main_area(page).get_by_role(role, name=name, exact=True).click()
    settle(page)


def downloaded(page, control, folder):
    with page.expect_download() as download:
        control.click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def open_offline(context, path):
    """The test fails if the file asks for anything, or a script in it fails."""
    page, trouble = context.new_page(), []
    context.set_offline(True)
    page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.goto(path.as_uri())
    expect(page.locator("figure:not(:has(.main-svg .trace))")).to_have_count(0)
    assert trouble == []
    return page


def expect_pictures_dark_on_white(page, tmp_path):
    expect(page.locator(".textpoint", has_text="4.4 / 4.4")).to_be_visible()
    svg, png = (downloaded(page, page.get_by_role("button", name=f"as {kind}"), tmp_path) for kind in ("SVG", "PNG"))
    texts = {"".join(text.itertext()): text.get("style") for text in ElementTree.parse(svg).iterfind(".//{*}text")}
    assert {"4.4 / 4.4", "Bottleneck"} <= texts.keys()
    assert all("fill: rgb(31, 41, 51)" in style for words, style in texts.items() if words)
    white, dark = page.evaluate(PIXELS, base64.b64encode(png.read_bytes()).decode())
    assert (png.name, white > 0.8, dark > 500) == ("stowflow-bottleneck-drawing.png", True, True)


def test_apply_a_suggestion_compare_and_open_the_report_offline(page, context, server, tmp_path):
    page.emulate_media(color_scheme="dark")
    visit(page, f"{server}/Improve")
    main = main_area(page)
    expect_pictures_dark_on_white(page, tmp_path)
    expect(main).to_contain_text("What is delivered is held to 6 units by 2 → 4 and 3 → 4.")
    expect(page.locator(".legendtext", has_text="Bottleneck")).to_be_visible()
    main.get_by_text("For the total").click()
    expect(main).to_contain_text("The total that can leave is held to 7.2 units by 1 → 2 and 1 → 3.")

    press(page, "What would help most", "tab")
    expect(main).to_contain_text("Widening 3 → 4 by 1 unit helps most: what is delivered rises by 1 unit")
    expect(page.locator(".bartext").nth(1)).to_have_text("+0.2")
    press(page, "Try as a scenario")
    expect(main).to_contain_text("Done: add the scenario Widen 3 → 4 by 1.")
    main.get_by_role("button", name="Scale, rename or delete").click()
    page.get_by_role("textbox", name="Name").fill("*wider*")
    page.get_by_role("button", name="Apply", exact=True).click()
    expect(main).to_contain_text("Scenario *wider*. Answers and edits are for it alone.")

    page.get_by_test_id("stSidebar").get_by_test_id("stPopoverButton").click()
    page.get_by_text("Snow (assumed figures)").click()
    expect(page.get_by_text("Everywhere: capacity 75%")).to_be_visible()
    page.get_by_role("button", name="Add the scenario").dblclick()
    expect(main).to_contain_text("Scenario Snow.")

    visit(page, f"{server}/Study")  # the scenarios outlast a reload
    expect(main).to_contain_text('the worst of 3 cases is "Snow": 5.4 units can leave.')
    choose(page, "Scenario", "*wider*")
    press(page, "Compare", "tab")
    verdict = 'From "Base case" to "*wider*", at 70% confidence: what is delivered rises by 1 unit'
    expect(main).to_contain_text(verdict)
    expect(page.locator(".legendtext", has_text="*wider*")).to_have_count(3)
    expect(page.get_by_role("region", name="What differs")).to_contain_text("Z(2, 3, 4)")

    press(page, "Report", "tab")
    page.get_by_role("combobox", name="Compare with").click()
    page.get_by_role("option", name="Base case").click()
    settle(page)
    page.get_by_label("Title").fill("A wider road")  # and straight on, without Enter
    press(page, "Make the report")
    report = open_offline(context, downloaded(page, main.get_by_role("button", name="Download the report"), tmp_path))
    expect(report.locator("h1")).to_have_text("A wider road")
    expect(report.locator("main")).to_contain_text("7.2 units can leave: 7 reach the destination")
    expect(report.locator("main")).to_contain_text(verdict)
    expect(report.locator("#plan .textpoint", has_text="2.6 / 2.6")).to_have_count(2)
    saved = downloaded(report, report.get_by_role("link", name="Save the complete network"), tmp_path)
    assert solver.load(saved).scenario("*wider*").arc_record(4)["capacity"] == "Z(2, 3, 4)"
    picture = downloaded(report, report.get_by_role("button", name="as SVG").first, tmp_path)
    assert "2.6 / 2.6" in picture.read_text("utf-8")


def test_close_the_gap_on_a_map_by_lanes_and_then_by_widening(page, server, tmp_path):
    canvas.open_draft(page, server, samples.sample("town-map"))
    go_to(page, "Improve")
    main, town = main_area(page), samples.sample("town-map")
    turned = solver.reversals(town, 0.7)
    widening = solver.least_widening(turned.apply(), 0.7, "supply")
    main.get_by_text("What can move in one hour").click()
    main.get_by_role("button", name="Close the gap").click()
    main.get_by_text("Reverse lanes").click()
    expect(main).to_contain_text(f"With that change, at 70% confidence, {turned.total:,.0f} of")
    expect(page.locator(".textpoint", has_text=town.arcs.name[turned.arcs[0]])).to_be_visible()
    press(page, "Apply to the network")
    expect(main).to_contain_text(f"Done: reverse {len(turned.arcs)} roads.")

    main.get_by_text("Widen roads").click()
    expect(main).to_contain_text("and everyone gets out.")
    settle(page)
    table = pd.read_csv(downloaded(page, main.get_by_role("button", name="Download (CSV)"), tmp_path))
    assert table["Widen by (people per hour)"].tolist() == list(widening.arcs.values())
    press(page, "Apply to the network")
    expect(main).to_contain_text("No widening is needed: everyone gets out.")
    press(page, "See what changed")
    expect(main).to_contain_text('From "Before the last change" to "Base case", at 70% confidence:')
    main.get_by_text("What can move in one hour, counting").click()
    expect(main).to_contain_text(f"{solver.solve(turned.apply(), 0.7).left:,.0f} more people get out")


def test_names_stay_text_and_on_the_page_in_the_report(context, tmp_path):
    names = ["<b>x</b>", "</script><i>", "007", "W" * 150, "避難所" * 30]
    arcs = [arc for name in names for arc in [("s", name, 5, 1, {"name": name}), (name, "t", "L(1, 3)", 2)]]
    example = network({name: {"storage": 1} for name in names}, arcs, name=names[3], unit="<i>u</i>")
    (path := tmp_path / "report.html").write_text(render(gather(example, 0.7), note=names[1]), "utf-8")
    report = open_offline(context, path)
    expect(report.locator("main b, main i")).to_have_count(0)
    for name in names[:3]:
        expect(report.locator("#storage-use .ytick", has_text=name)).to_have_count(1)
        expect(report.get_by_role("cell", name=name, exact=True).first).to_be_visible()
    assert report.evaluate(OFF_THE_PAGE) == []
