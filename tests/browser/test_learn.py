"""The Learn screen as a teacher runs it."""

from playwright.sync_api import expect

from dashboard import samples
from dashboard.screens.learn import lesson, published
from dashboard.screens.learn.case import Case
from dashboard.session.settings import Settings
from dashboard.session.share import write_link
from solver.words.language.terms import in_general_terms
from tests.browser.driver import go_to, main_area, set_confidence, settle, visit
from tests.browser.test_main_job import LABEL_FAULTS
from tests.networks import network

FITS = """() => {
  const main = document.querySelector('[data-testid="stMain"]');
  return main.scrollHeight <= main.clientHeight && main.scrollWidth <= main.clientWidth;
}"""
DRAWN = "() => !document.querySelector('[data-stale=true]') && document.querySelector('.main-svg, .stTable')"
DOTS = "() => document.querySelector('.js-plotly-plot')._fullData.slice(-2).map(dots => [dots.x[1], dots.y[1]])"


def open_learn(page, server, drawn, beta=0.7):
    visit(page, write_link(f"{server}/Learn", drawn, Settings(beta)))


def choose(page, label):
    main_area(page).get_by_text(label, exact=True).click()
    settle(page)


def heading(page):
    return main_area(page).get_by_role("heading", level=1).first  # the last view's may linger for a moment


def assert_shown(page, slide):
    expect(heading(page)).to_have_text(slide.title)
    expect(main_area(page)).to_contain_text(" ".join(slide.sentences))
    page.wait_for_function(DRAWN)
    page.wait_for_function(FITS)


def test_every_slide_of_every_step_fits_the_window(page, server, paper):
    visit(page, f"{server}/Learn")
    expect(page.get_by_role("button", name="Back")).to_be_disabled()
    steps = [lesson.step(Case(paper, 0.7, "cheapest"), index) for index in range(len(lesson.STEPS))]
    for step in steps:
        for slide in step.slides:
            assert_shown(page, slide)
            expect(page.locator(".katex-display")).to_have_count(step.maths.count("$$") // 2)
            expect(page.locator(".katex-error")).to_have_count(0)
            page.keyboard.press("PageDown")
    expect(page.get_by_role("button", name="Next")).to_be_disabled()

    page.get_by_role("spinbutton", name="Amount to move").fill("8")
    page.keyboard.press("Enter")
    expect(main_area(page)).to_contain_text("8 units can be moved with up to 50% confidence")
    choose(page, "3 Routes")
    page.get_by_role("button", name="Back").click()
    expect(heading(page)).to_have_text("The network at 70% confidence")
    set_confidence(page, 68)
    expect(heading(page)).to_have_text("The network at 68% confidence")
    go_to(page, "Plan")
    go_to(page, "Learn")
    expect(heading(page)).to_have_text("The network at 68% confidence")


def test_large_type_on_a_sample_and_in_a_shorter_window(page, server):
    flood = samples.sample("flood-evacuation")
    open_learn(page, server, flood)
    choose(page, "Large type")
    expect(page.locator(".st-key-learn_words p")).to_have_css("font-size", "26px")
    for index in (3, 4, 5):
        choose(page, f"{index + 1} {lesson.STEPS[index]}")
        assert_shown(page, lesson.step(Case(in_general_terms(flood), 0.7, "cheapest"), index).slides[0])
        assert page.evaluate(LABEL_FAULTS) == []
    page.set_viewport_size({"width": 1366, "height": 650})
    page.wait_for_function(FITS)
    page.get_by_role("combobox", name="Network to learn on").click()
    page.get_by_role("option", name="The paper's example").click()
    expect(main_area(page)).to_contain_text("7.2 units can leave")


def test_the_animation_runs_without_the_server(page, server):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visit(page, f"{server}/Learn")
    choose(page, "Animation")
    expect(page.locator(".gtitle")).to_contain_text("At 70% confidence")
    assert sent
    sent.clear()

    page.locator(".slider-grip-rect").hover()
    page.mouse.down()
    tick = page.locator(".slider-label").get_by_text("10%", exact=True).bounding_box()
    page.mouse.move(tick["x"] + tick["width"] / 2, tick["y"], steps=4)
    page.mouse.up()
    expect(page.locator(".gtitle")).to_contain_text("At 10% confidence")
    expect(page.locator(".textpoint", has_text="5.8 / 5.8")).to_be_visible()
    assert page.evaluate(DOTS) == [[0.1, 10.4], [0.1, 102]]
    page.keyboard.press("ArrowRight")
    expect(page.locator(".gtitle")).to_contain_text("At 15% confidence")
    page.locator(".updatemenu-button", has_text="Play").click()
    expect(page.locator(".gtitle")).to_contain_text("At 99% confidence")
    assert sent == []


def test_predict_then_reveal_reached_by_keyboard(page, server):
    visit(page, f"{server}/Learn")
    page.get_by_role("radio", name="1 Estimate").focus()
    for key in ("Shift+Tab", "Shift+Tab", "ArrowLeft", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(heading(page)).to_have_text("What can you count on?")
    settle(page)
    expect(main_area(page)).not_to_contain_text("2.4")
    page.get_by_role("spinbutton", name="Your prediction").fill("3.6")
    page.keyboard.press("Enter")
    expect(heading(page)).to_have_text("Count on 2.4")
    expect(main_area(page)).to_contain_text("No. You predicted: 3.6.")
    for title in ("How much is delivered?", "How much is stored?", "Which arc would you widen?"):
        page.get_by_role("button", name="Next").click()
        expect(heading(page)).to_have_text(title)
    settle(page)
    page.get_by_role("combobox", name="Your prediction").click()
    page.get_by_role("option", name="3 → 4").click()
    page.get_by_role("button", name="Reveal", exact=True).click()
    expect(main_area(page)).to_contain_text("Right. You predicted: 3 → 4. So far 1 of 2 right.")
    set_confidence(page, 71)
    expect(heading(page)).to_have_text("Which arc would you widen?")


def test_the_published_example_and_the_glossary(page, server):
    visit(page, f"{server}/Learn")
    choose(page, "Large type")
    choose(page, "The published example")
    expect(page.get_by_role("cell").first.locator("p")).to_have_css("font-size", "26px")
    for slide in published.slides():
        assert_shown(page, slide)
        page.keyboard.press("ArrowRight")
    choose(page, "Glossary")
    page.get_by_role("textbox", name="Find a term").fill("minimum cut")
    page.keyboard.press("Enter")
    expect(main_area(page)).not_to_contain_text("Zigzag")
    expect(main_area(page)).to_contain_text("Bottleneck: A set of full arcs")


def test_names_stay_text_and_a_network_too_large_gives_way_to_the_paper(page, server):
    names = {"<b>x</b>": {"storage": 1}, "*a*": {"storage": 1}}
    open_learn(page, server, network(names, [("s", "<b>x</b>", 3), ("<b>x</b>", "*a*", 2), ("*a*", "t", 1)]))
    choose(page, "3 Routes")
    expect(page.locator(".st-key-learn_words")).to_contain_text("s → <b>x</b> → *a* → t")
    choose(page, "The maths")
    expect(page.get_by_role("cell", name="s → <b>x</b> → *a* → t")).to_be_visible()

    open_learn(page, server, network({}, [("s", "t", 1)] * 41))
    expect(main_area(page)).to_contain_text("the capacity of 3 → 4")
    page.get_by_role("button", name="Why the paper's example?").click()
    expect(page.get_by_text("Your network has 2 nodes and 41 arcs")).to_be_visible()
