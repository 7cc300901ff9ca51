"""The Learn screen as a teacher runs it."""

import json
import re

from playwright.sync_api import expect

from dashboard import samples
from dashboard.screens.learn import lesson, published
from dashboard.screens.learn.case import Case
from dashboard.session.settings import Settings
from dashboard.session.share import write_link
from solver import Network
from solver.words.language.terms import in_general_terms
from tests.browser.driver import main_area, settle, visit
from tests.browser.test_main_job import LABEL_FAULTS

FITS = """() => {
  const main = document.querySelector('[data-testid="stMain"]');
  return main.scrollHeight <= main.clientHeight && main.scrollWidth <= main.clientWidth;
}"""
DRAWN = "() => !document.querySelector('[data-stale=true]') && document.querySelector('.main-svg, .stTable')"
DOTS = "() => document.querySelector('.js-plotly-plot')._fullData.slice(-2).map(dots => [dots.x[1], dots.y[1]])"


def choose(page, label):
    main_area(page).get_by_text(label, exact=True).click()


def heading(page):
    return main_area(page).get_by_role("heading", level=1).first  # the last view's may linger for a moment


def assert_shown(page, slide):
    expect(heading(page)).to_have_text(slide.title)
    expect(main_area(page)).to_contain_text(" ".join(slide.sentences))
    page.wait_for_function(DRAWN)
    page.wait_for_function(FITS)


def test_a_teacher_projects_the_lesson_the_animation_and_the_published_example(page, server, paper):
    """What needs no browser is in `test_views.py`."""
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visit(page, f"{server}/Learn")
    for index in range(len(lesson.STEPS)):
        step = lesson.step(Case(paper, 0.7, "cheapest"), index)
        for slide in step.slides[:2] if index == lesson.BISECTION else step.slides:  # its later trials look alike
            assert_shown(page, slide)
            expect(page.locator(".katex-display")).to_have_count(step.maths.count("$$") // 2)
            expect(page.locator(".katex-error")).to_have_count(0)
            page.keyboard.press("PageDown")
    expect(heading(page)).to_contain_text("Trial 2")

    choose(page, "Animation")
    expect(page.locator(".gtitle")).to_contain_text("At 70% confidence")
    settle(page)
    assert sent
    sent.clear()
    page.locator(".slider-grip-rect").hover()
    page.mouse.down()
    tick = page.locator(".slider-label").get_by_text("10%", exact=True).bounding_box()
    page.mouse.move(tick["x"] + tick["width"] / 2, tick["y"])
    page.mouse.up()
    expect(page.locator(".textpoint", has_text="5.8 / 5.8")).to_be_visible()
    assert page.evaluate(DOTS) == [[0.1, 10.4], [0.1, 102]]
    page.keyboard.press("ArrowRight")
    expect(page.locator(".gtitle")).to_contain_text("At 15% confidence")
    page.locator(".updatemenu-button", has_text="Play").click()
    expect(page.locator(".gtitle")).to_contain_text(re.compile(r"At [2-9]\d% confidence"))
    assert sent == []

    page.get_by_role("radio", name="Animation").focus()
    for key in ("Shift+Tab", "Tab", "ArrowRight", "ArrowRight", "Space"):  # after Tab, the arrows move along the row
        page.keyboard.press(key)
    slides = published.slides()
    expect(heading(page)).to_have_text(slides[0].title)
    choose(page, "Large type")
    expect(page.get_by_role("cell").first.locator("p")).to_have_css("font-size", "26px")
    for slide in slides:
        assert_shown(page, slide)
        page.keyboard.press("ArrowRight")

    # A sample, whose names must stay text. The browser has the scripts by now.
    marked_up = json.dumps(samples.sample("flood-evacuation").to_dict()).replace("Old Town", "<b>*a*</b>")
    flood = Network.from_dict(json.loads(marked_up))
    visit(page, write_link(f"{server}/Learn", flood, Settings()))
    choose(page, "Large type")
    expect(page.locator(".st-key-learn_words p")).to_have_css("font-size", "26px")
    case = Case(in_general_terms(flood), 0.7, "cheapest", timed=True)
    for index in (3, 4, 5):
        choose(page, f"{index + 1} {lesson.steps(case)[index]}")
        assert_shown(page, lesson.step(case, index).slides[0])
        assert page.evaluate(LABEL_FAULTS) == []
    page.set_viewport_size({"width": 1366, "height": 650})
    page.wait_for_function(FITS)
    choose(page, "The maths")
    expect(page.get_by_role("cell", name="<b>*a*</b> → Sports Hall")).to_be_visible()
