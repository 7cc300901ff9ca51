import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from dashboard import samples
from dashboard.figures.network.scene import Scene
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn import lesson
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.steps.halving import suggested_amount
from solver.explanation.swaps import best_swap
from solver.flow.rules import RULES
from solver.readable import number
from solver.words.plan.sentences import confidence
from tests.networks import network, networks

levels = st.sampled_from([0.01, 0.3, 0.7, 0.99])


def slides(case, step, amount=None):
    return lesson.step(case, lesson.STEPS.index(step), amount).slides


def words(case, step, amount=None):
    return " ".join(sentence for slide in slides(case, step, amount) for sentence in slide.sentences)


def assert_shows(scene, plan):
    assert scene.flow == pytest.approx(plan.arcs["flow"].to_numpy(), abs=1e-7)
    assert scene.stored == pytest.approx(plan.nodes["stored"].to_numpy(), abs=1e-7)


def assert_is_a_flow(scene):
    arcs, nodes = scene.network.arcs, scene.network.nodes
    kept = np.bincount(arcs.head, scene.flow, len(nodes)) - np.bincount(arcs.tail, scene.flow, len(nodes))
    stored = np.zeros(len(nodes)) if scene.stored is None else scene.stored
    assert kept[nodes.is_junction] == pytest.approx(stored[nodes.is_junction], abs=1e-7)
    assert (scene.carried <= scene.capacity + 1e-7).all()


@settings(max_examples=50)
@given(networks().filter(lambda drawn: not obstacle(drawn)), levels, st.sampled_from(RULES))
def test_the_lesson_ends_at_the_solvers_answers(drawn, beta, rule):
    case = Case(drawn, beta, rule)
    every = [slide for step in lesson.STEPS for slide in slides(case, step)]
    for slide in every:
        text = " ".join(slide.sentences)
        assert 2 <= len(re.findall(r"[.?](?: (?=[A-Z])|$)", text)) <= 3, text
        assert not re.search(r"\b(nan|inf)\b|  | [.,]", text), text
        if isinstance(slide.picture, Scene) and slide.picture.flow is not None:
            assert_is_a_flow(slide.picture)

    amount = suggested_amount(drawn)
    assert every[-1].sentences[-1] == confidence(drawn, amount, solver.highest_confidence(drawn, amount), True)
    try:
        plan = solver.solve(drawn, beta, rule)
    except (solver.InfeasibleError, solver.UnboundedError) as error:
        title = "No plan exists" if isinstance(error, solver.InfeasibleError) else "There is no limit"
        assert [slide.title for slide in slides(case, "Cost")] == [title]
        return
    assert_shows(slides(case, "Storage")[-1].picture, solver.solve(drawn, beta, case.filling_rule))
    assert_shows(slides(case, "Cost")[-1].picture, plan)
    bill = [row[-1] for row in lesson.step(case, lesson.STEPS.index("Cost")).table.texts()]
    assert bill[-1] == number(plan.cost)
    assert sum(float(cell.replace(",", "")) for cell in bill[:-1]) == pytest.approx(plan.cost, rel=1e-3)
    assert sum(change.cost for change in best_swap(plan)) >= -1e-9

    cut = slides(case, "Routes")[-1].picture
    assert cut.carried[list(cut.marked_arcs)] == pytest.approx(cut.capacity[list(cut.marked_arcs)], abs=1e-7)


def test_the_papers_example_as_worked_by_hand(paper):
    case = Case(paper, 0.7, "cheapest")
    assert "count on 1.6" in words(case, "Estimate")
    assert "5 arcs at 70% each would all hold with 17%" in words(case, "Estimate")
    assert "Z(1, 2, 3) becomes 1.6" in words(case, "Network")
    first, second, cut = (" ".join(slide.sentences) for slide in slides(case, "Routes"))
    assert "Send 1.6 units along 1 → 3 → 4, at 2 + 3 = 5 a unit, which uses up 3 → 4." in first
    assert "Send 4.4 units along 1 → 2 → 4, at 10 + 6 = 16 a unit, which uses up 2 → 4." in second
    assert "4.4 + 1.6 = 6" in cut
    assert "At node 3, 5.2 can come in but only 1.6 can go on" in words(case, "Order")
    assert "node 3; then node 2" in words(case, "Order")
    virtual = slides(case, "Storage")[1].picture
    assert [virtual.network.arc_label(arc) for arc in virtual.dashed_arcs] == ["3 → 3′", "2 → 2′"]
    assert virtual.flow[list(virtual.dashed_arcs)] == pytest.approx([1.2, 0])
    for said in ("in order cost 82.6", "46 + 5.2 + 26.4 + 4.8 = 82.4", "adds 1 for each unit moved"):
        assert said in words(case, "Cost")
    assert "At 75%, only 7 can leave" in words(case, "Confidence", 7.2)
    assert "7.2 units can be moved with up to 70% confidence" in words(case, "Confidence", 7.2)


def test_the_best_swap_is_the_step_to_the_next_cheapest_plan():
    roads = network({"s": {"supply": 2}}, [("s", "t", 5, 1), ("s", "t", 5, 9), ("s", "a", 5, 2), ("a", "t", 5, 2)])
    swap = best_swap(solver.solve(roads, 0.5))
    assert sorted((change.owner, change.sign, change.cost) for change in swap) == [(0, -1, -1), (2, 1, 2), (3, 1, 2)]
    assert best_swap(solver.solve(network({}, [("s", "t", 5, 1, {"two_way": True})]), 0.5)) == []


def test_without_storage_the_lesson_says_that_flow_is_conservative():
    case = Case(network({}, [("s", "a", 5), ("a", "t", 3)]), 0.7, "cheapest")
    assert "Your network has no estimates" in words(case, "Estimate")
    assert "no junction has room to keep anything" in words(case, "Order")
    assert "conservative: the 3 units delivered are all that can leave" in words(case, "Storage")


def test_several_sinks_come_first_and_their_demands_can_be_the_bottleneck():
    case = Case(network({"u": {"role": "sink", "demand": 1}}, [("s", "t", 2), ("s", "u", 4)]), 0.7, "cheapest")
    assert "needs one of s → t and the demand of u" in words(case, "Routes")
    assert "2 + 1 = 3" in words(case, "Routes")
    order = slides(case, "Order")[-1].picture
    assert [order.node_note(node) for node in range(3)] == ["", "1st", "1st"]


def test_without_a_plan_the_lesson_shows_why_and_finds_a_confidence_that_has_one():
    case = Case(network({}, [("s", "a", "L(0, 10)"), ("a", "t", 9, 0, {"minimum": 4})]), 0.7, "cheapest")
    for step in ("Routes", "Storage", "Cost"):
        assert "miss their minimums by 1" in words(case, step)
        assert 0 in slides(case, step)[0].picture.marked_arcs
    assert "At 75%, the minimums cannot be met" in words(case, "Confidence", 4)
    assert "up to 60% confidence" in words(case, "Confidence", 4)


def test_a_minimum_that_leads_to_no_sink_is_sent_first():
    forced = network({"a": {"storage": 5}}, [("s", "t", 2), ("s", "a", 3, 0, {"minimum": 1})])
    first = slides(Case(forced, 0.7, "cheapest"), "Routes")[0]
    assert (first.title, first.picture.flow.tolist()) == ("Minimums come first", [0, 1])


def test_without_a_limit_the_route_is_shown():
    case = Case(network({}, [("s", "t", "unlimited"), ("s", "t", 1)]), 0.7, "cheapest")
    assert slides(case, "Routes")[0].picture.marked_arcs == (0,)
    assert "at every confidence" in words(case, "Confidence")


def test_a_sink_out_of_reach():
    case = Case(network({"t": {}, "a": {"storage": 1}}, [("s", "a", 2)]), 0.7, "cheapest")
    assert "nothing can be delivered" in words(case, "Routes")
    assert "0 + 1 = 1" in words(case, "Storage")


def test_the_priority_rule_sets_the_order():
    case = Case(samples.sample("relief-supplies"), 0.7, "priority")
    assert "here: Pass Warehouse; then Rail Depot; and so on" in words(case, "Order")


@pytest.mark.parametrize("name", samples.NAMES[:4])
def test_the_suggested_amount_takes_trials_of_both_outcomes(name):
    sample = samples.sample(name)
    assert math.isclose(solver.highest_confidence(sample, suggested_amount(sample)), 0.35, abs_tol=0.03)


@pytest.mark.parametrize(
    ("unfit", "reason"),
    [
        (network({}, []), "no source"),
        (network({}, [("s", "a", 1)]), "no sink"),
        (network({"s": {}, "t": {}}, []), "no arc"),
        (network({}, [("s", "t", 1)] * 41), "41 arcs"),
    ],
)
def test_a_network_that_cannot_be_taught_from_is_told_why(unfit, reason):
    assert reason in obstacle(unfit)


@pytest.mark.parametrize(("capacity", "advice"), [("L(1, 9)", "Lower the confidence"), ("L(1, 2)", "No confidence")])
def test_a_lower_confidence_is_advised_only_where_one_would_do(capacity, advice):
    forced = network({}, [("s", "a", 9, 1, {"minimum": 5}), ("a", "t", capacity)])
    assert advice in words(Case(forced, 0.9, "cheapest"), "Routes")


def test_a_network_with_times_gets_a_step_on_the_nearest_exit():
    """600 take the near road at 10 a minute. A post sends the 300 from b along the far one."""
    nodes = {"s": {"supply": 300}, "b": {"role": "source", "supply": 300}}
    arcs = [("s", "t", 600, 0, {"time": 2}), ("b", "s", 6000, 0, {"time": 1}), ("b", "t", 600, 0, {"time": 5})]
    case = Case(network(nodes, arcs, period=60), 0.7, "cheapest", timed=True)
    ways, queue, post = (" ".join(one.sentences) for one in lesson.step(case, lesson.steps(case).index("Time")).slides)
    assert "takes over 3 min" in ways
    assert "600 ÷ 10 = 60 minutes, while 1 arc stands empty" in queue
    assert "A post at b sends everyone along b → t, so s → t is needed for 30 minutes, not 60" in post
    assert "after 35 min" in post
