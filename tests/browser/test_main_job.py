"""Pick a network, set the confidence, read the plan and the curves."""

from playwright.sync_api import expect

from dashboard import samples
from tests.browser.driver import go_to, main_area, metric, set_confidence, visit

# Labels that cover each other, or run out of their figure.
LABEL_FAULTS = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(plot => {
  const texts = [...plot.querySelectorAll('.textpoint text, .legendtext, .xtitle, .ytitle, .annotation-text')];
  const boxes = texts.map(text => text.getBoundingClientRect()), frame = plot.getBoundingClientRect();
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const outside = a => a.left < frame.left - 1 || a.right > frame.right + 1
    || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
  return texts.filter((_, i) => outside(boxes[i]) || boxes.some((other, j) => j !== i && overlap(boxes[i], other)))
    .map(text => text.textContent);
})"""


def open_sample(page, name, screen):
    main_area(page).get_by_role("button", name=name).click()
    expect(page).to_have_title(f"{screen} · Stowflow")


def test_move_the_confidence_and_read_the_plan_and_the_curves(page, server):
    visit(page, server)
    expect(main_area(page)).to_contain_text("At 70% confidence, 7.2 units can leave: 6 reach the destination")
    open_sample(page, "The paper's example", "Plan")
    expect(metric(page, "Cost")).to_have_text("82.4")
    expect(page.locator(".textpoint", has_text="4.6 / 4.6")).to_be_visible()

    set_confidence(page, 50)
    for label, value in {"Delivered": "6.4", "Stored": "1.6", "Gain": "+25%", "Cost": "88.4"}.items():
        expect(metric(page, label)).to_have_text(value)
    page.get_by_role("combobox", name="Storage rule").click()
    page.get_by_role("option", name="Farthest stores first").click()
    expect(metric(page, "Cost")).to_have_text("89")
    page.get_by_role("button", name="View").click()
    page.get_by_text("With and without storage").click()
    page.keyboard.press("Escape")
    expect(main_area(page)).to_contain_text("Without storage (conservative): 6.4 units, cost 80.4")

    go_to(page, "Confidence")
    expect(main_area(page)).to_contain_text("with storage: 8.25 units. Without storage: 6.36 units.")
    page.get_by_label("I need to move (units)").fill("8")
    page.keyboard.press("Enter")
    expect(main_area(page)).to_contain_text("With storage, 8 units can be moved with up to 50% confidence.")
    expect(main_area(page)).to_contain_text("Without storage, 8 units cannot be moved at any confidence.")
    expect(main_area(page)).to_contain_text(
        "at 50% confidence, 6.4 reach the destination and 1.6 wait in storage. The cost of moving it is 89."
    )

    # Each planning sample opens on its main answer, and no label of its plan is covered or cut off.
    for name, width in zip(samples.NAMES[1:4], (1366, 820, 820), strict=True):
        network = samples.sample(name)
        page.set_viewport_size({"width": width, "height": 768})
        go_to(page, "Start")
        open_sample(page, network.name, "Time")
        expect(page.locator(".st-key-answer")).to_contain_text("At 50% confidence")
        go_to(page, "Plan")
        for node in network.nodes.id:
            expect(page.locator(".textpoint", has_text=node.split()[0]).first).to_be_attached()
        assert page.evaluate(LABEL_FAULTS) == []
