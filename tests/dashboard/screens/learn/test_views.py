"""The Learn screen, where no browser is needed."""

from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.screens.learn import lesson
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from dashboard.style import literal
from tests.networks import network


def learn(drawn, view="Lesson", **settings):
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=60).switch_page("pages/Learn.py")
    app.session_state["workspace"], app.session_state["learn_view"] = Workspace(Work(drawn, Settings(**settings))), view
    return app.run()


def text(app):
    assert not app.exception and not app.error
    return " ".join(one.value for one in (*app.main.title, *app.main.markdown, *app.main.warning))


def test_the_lesson_keeps_its_place_and_has_two_ends(paper):
    app = learn(paper)
    assert app.button("learn_back").disabled
    app.button_group("learn_step").set_value(2).run().button("learn_back").click().run()
    app.sidebar.slider[0].set_value(68).run().switch_page("pages/Plan.py").run().switch_page("pages/Learn.py").run()
    assert literal.markdown("The network at 68% confidence") in text(app)
    app.button_group("learn_step").set_value(lesson.BISECTION).run().main.number_input[0].set_value(8).run()
    for _ in range(8):
        app.button("learn_next").click().run()
    assert literal.markdown("8 units can be moved with up to 50% confidence") in text(app)
    assert app.button("learn_next").disabled


def test_the_glossary_is_searched(paper):
    app = learn(paper, "Glossary")
    app.main.text_input[0].set_value("minimum cut").run()
    assert "A set of full arcs" in text(app) and "Zigzag" not in text(app)


def test_a_network_too_large_gives_way_to_the_paper_and_any_other_can():
    shown = text(learn(network({}, [("s", "t", 1)] * 41)))
    assert "Your network has 2 nodes and 41 arcs" in shown and "3 → 4" in shown
    app = learn(samples.sample("flood-evacuation"))
    assert "3 → 4" not in text(app)
    assert "3 → 4" in text(app.selectbox("learn_network").set_value("The paper's example").run())


def reveal(app):
    return text(next(one for one in app.main.button if one.label == "Reveal").click().run())


def test_guesses_are_marked_and_a_change_of_confidence_asks_again(paper):
    app = learn(paper, "Predict, then reveal", questions="value-widen", answers='{"damaged')
    assert "2.4" not in text(app).replace("\\", "")
    app.main.text_input[0].set_value("two")
    assert "is not a number" in reveal(app)
    app.main.text_input[0].set_value("3.6")
    assert "**No.**" in reveal(app)
    app.button("learn_next").click().run().main.selectbox[0].set_value("3 → 4")
    assert "**Right.**] You predicted: 3 → 4. In all, 1 of 2 right." in reveal(app)
    assert "Which arc would you widen" in text(app.sidebar.slider[0].set_value(71).run())
