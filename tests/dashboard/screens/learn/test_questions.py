import re
from dataclasses import replace

import pytest
from hypothesis import given, settings

import solver
from dashboard import samples
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn import lesson, worksheet
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.questions import KINDS, NO_ARC, USUAL, chosen, questions
from dashboard.screens.learn.variants import variants
from dashboard.screens.learn.wording import arc_name
from solver.improve.changes import Change
from solver.improve.rankings import usual_amounts
from solver.readable import number
from solver.words.language.terms import in_general_terms
from tests.networks import network, networks


def asked(drawn, beta=0.7, kinds=USUAL):
    return {question.asked.title: question for question in questions(Case(drawn, beta, "cheapest"), kinds).values()}


def test_the_answers_and_reasons_on_the_papers_example(paper):
    reading, delivered, stored, widening, trend = asked(paper).values()
    assert [reading.answer, delivered.answer, stored.answer] == pytest.approx([2.4, 6, 1.2])
    assert (widening.answer, trend.answer) == (["3 → 4"], ["It falls"])
    assert "2 + 0.4 × 1 = 2.4" in reading.revealed.sentences[1]
    assert not delivered.revealed.picture.stored.any()
    assert "4.6 + 2.6 = 7.2" in stored.revealed.sentences[0]
    assert list(widening.revealed.picture.arc_labels.values()) == ["+0", "+0", "+0", "+0.2", "+1"]
    assert "75.2, against 82.4" in trend.revealed.sentences[0]


@pytest.mark.parametrize(
    ("bound", "beta", "sum_"), [("Z(2, 3, 5)", 0.8, "2 + 0.8 × 1 = 2.8"), ("L(2, 6)", 0.7, "2 + 0.2 × 4 = 2.8")]
)
def test_an_estimate_is_worked_out(bound, beta, sum_):
    assert sum_ in asked(network({}, [("s", "t", bound)]), beta)["What can you count on?"].revealed.sentences[1]


def test_a_rounded_guess_is_right_and_a_near_miss_is_not(paper):
    stored, widening = asked(paper)["How much is stored?"], asked(paper)["Which arc would you widen?"]
    assert [stored.is_right(guess) for guess in (1.2, 1.21, 1.25, 0, -1.2)] == [True, True, False, False, False]
    assert [choice for choice in widening.choices if widening.is_right(choice)] == ["3 → 4"]


@pytest.mark.parametrize(
    ("arcs", "answer"),
    [
        ([("s", "a", 2), ("a", "t", 2)], [NO_ARC]),
        ([("s", "t", 2), ("s", "t", 3)], ["s → t (no. 1)", "s → t (no. 2)"]),
    ],
)
def test_ties_in_widening(arcs, answer):
    assert asked(network({}, arcs))["Which arc would you widen?"].answer == answer


def test_arcs_that_look_alike_are_different_choices():
    long = "a" * 30
    twins = [("s", "t", 1, 0, {"name": "Ferry"})] * 2 + [("s", f"{long}1", 1), ("s", f"{long}2", 1)]
    choices = asked(network({}, twins))["Which arc would you widen?"].choices
    assert len(set(choices)) == len(choices) == 5


def test_a_network_without_a_plan_asks_about_that():
    stuck = network({}, [("s", "a", 1), ("a", "t", 9, 0, {"minimum": 4})])
    assert [question.answer for question in asked(stuck).values()] == [["No: the minimums cannot be met"]]
    assert asked(network({}, [("s", "t", "unlimited")]))["Is there a best plan?"].answer == [
        "No: nothing limits the flow"
    ]


@settings(max_examples=25)
@given(networks().filter(lambda drawn: not obstacle(drawn)))
def test_the_arc_to_widen_is_the_best_of_all_when_each_is_tried(drawn):
    found = asked(drawn)
    if "Is there a best plan?" in found:
        with pytest.raises((solver.InfeasibleError, solver.UnboundedError)):
            solver.solve(drawn, 0.7)
        return
    plan = solver.solve(drawn, 0.7)
    changes = [Change(drawn, 0.7, "widen", arc, usual_amounts(plan)[0]) for arc in range(len(drawn.arcs))]
    gains = [solver.solve(change.apply(), 0.7).delivered - plan.delivered for change in changes]
    best = [arc_name(drawn, arc) for arc, gain in enumerate(gains) if gain > max(1e-7, max(gains) - 1e-7)]
    assert sorted(found["Which arc would you widen?"].answer) == (sorted(best) or [NO_ARC])


@pytest.mark.parametrize("beta", [0.5, 0.7, 0.8])
def test_the_first_question_is_not_the_lessons_worked_example(paper, beta):
    worked = lesson.step(Case(paper, beta, "cheapest"), 0).slides[0].sentences[0]
    question = " ".join(asked(paper, beta)["What can you count on?"].asked.sentences)
    assert "3 → 4" in worked
    assert "1 → 3 as Z(2, 3, 5)" in question
    assert f"{beta:.0%}" not in question


def test_the_worksheet_has_the_questions_and_only_the_key_their_answers(paper):
    case = Case(replace(paper, name="<b>Tuesday</b>"), 0.7, "cheapest")
    sheet, key = (worksheet.render(case, answers).decode().partition("<script>") for answers in (False, True))
    assert "Worksheet: &lt;b&gt;Tuesday" in sheet[0]
    for question in questions(case).values():
        assert question.asked.title in sheet[0]
        assert f"<b>{question.solution}.</b>" in key[0]
    assert not re.search(r"\b(2\.[46]|7\.2|1\.[26]|4\.6|75\.2|82\.4)\b|delivers 6", sheet[0].partition("<main>")[2])
    drawing = sheet[2].rpartition("Object.entries")[2]
    assert ('"Z(4, 5, 6)"' in drawing, '"4.6"' in drawing) == (True, False)
    assert ("stores 0.2" in sheet[2], "stores 0.2" in key[2]) == (False, True)


def test_a_link_that_names_no_questions_asks_the_five_of_old(paper):
    assert list(questions(Case(paper, 0.7, "cheapest"), chosen(""))) == [
        "value",
        "delivered",
        "stored",
        "widen",
        "trend",
    ]
    assert (chosen("cost-later-cut"), chosen("later")) == (["cut", "cost"], list(USUAL))


def test_the_cut_the_order_and_the_cost_on_the_papers_example(paper):
    cut, order, cost = asked(paper, kinds=["cut", "order", "cost"]).values()
    guesses = ["3 → 4", "2 → 4"], ["1 → 2", "1 → 3"], ["2 → 4"], ["2 → 4", "3 → 4", "2 → 3"]
    assert list(map(cut.is_right, guesses)) == [True, False, False, False]
    assert order.solution == "node 3, then node 2"
    assert list(map(order.is_right, (["node 3", "node 2"], ["node 2", "node 3"], ["node 3"]))) == [True, False, False]
    assert (cost.is_right(82.4), cost.is_right(82.6)) == (True, False)


def test_cuts_and_stores_that_tie_are_all_right():
    stores = {"a": {"storage": 1}, "b": {"storage": 1}, "t": {"demand": 4}}
    drawn = network(stores, [("s", "a", 2), ("s", "b", 2), ("a", "t", 2), ("b", "t", 2)])
    cut, order = asked(drawn, kinds=["cut", "order"]).values()
    guesses = ["s → a", "b → t"], ["the demand of t"], ["s → a", "a → t"]
    assert list(map(cut.is_right, guesses)) == [True, True, False]
    assert order.is_right(["b", "a"]) and order.is_right(["a", "b"])


@pytest.mark.parametrize(
    ("typed", "read"),
    [("2,4", 2.4), (" 2.4 units", 2.4), (",5", 0.5), ("1,200", 1200), ("1.200", 1200), ("1 200,5", 1200.5)]
    + [(typed, None) for typed in ("two", "2,4,5", "2-4", "1e999", ",")],
)
def test_a_number_is_read_with_either_decimal_mark(typed, read):
    assert asked(network({}, [("s", "t", 1200)]))["How much is delivered?"].read(typed) == read


@pytest.mark.parametrize("name", ["paper-example", "flood-evacuation"])
def test_variants_differ_and_stay_as_easy_by_hand(name):
    case = Case(in_general_terms(samples.sample(name)), 0.7, "cheapest")
    found = variants(case, 20)
    assert len({(one.plan.total, one.plan.cost) for one in [case, *found]}) == 21
    assert variants(case, 3) == found[:3]
    step = 0.1 if name == "paper-example" else 10
    for one in found:
        capacity = one.network.arcs.capacity.at(0.7) / step
        assert capacity == pytest.approx(capacity.round()) and capacity.all()


def test_one_key_has_the_answers_of_every_variants_sheet(paper):
    case = Case(paper, 0.7, "cheapest")
    sheets, key = (
        worksheet.render(case, key, list(KINDS), 3).decode().partition("<script>")[0] for key in (False, True)
    )
    for count, one in enumerate(variants(case, 3), 1):
        sheet = sheets.split(f"variant {count}</h1>")[1].partition("<h1>")[0]
        assert all(str(bound.written()) in sheet for bound in one.network.arcs.capacity)
        assert f"<li>{number(one.plan.cost)}</li>" in key.split(f"Variant {count}</b>")[1].partition("</ol>")[0]
