from dataclasses import replace

import pytest

import solver
from solver.studies.question import main_answer, main_question, order
from solver.words.studies.answer import answers_table, headline


def town(**more):
    """600 people, and a road that admits 10 a minute and takes 5."""
    nodes = [{"id": "Town", "role": "source", "supply": more.pop("supply", 600)}, {"id": "Camp", "role": "sink"}]
    arc = {"from": "Town", "to": "Camp", "capacity": 600, "time": 5} | more.pop("arc", {})
    return solver.Network.from_dict({"unit": "people", "period": 60, "nodes": nodes, "arcs": [arc]} | more)


@pytest.mark.parametrize(
    ("network", "question"),
    [
        (town(), "clearance"),
        (town(purpose="evacuation"), "clearance"),
        (town(purpose="water"), "plan"),
        (town(period=None), "plan"),
        (town(arc={"time": 0}), "plan"),
        (town(supply="unlimited"), "plan"),
    ],
)
def test_which_question_leads(network, question):
    assert main_question(network) == main_answer(network, 0.7).by == question


def test_supplies_with_a_horizon_are_judged_by_how_long_they_last():
    nodes = [{"id": "Town", "role": "source"}, {"id": "Camp", "role": "sink", "demand": 60}]
    network = town(purpose="water", unit="m³", horizon=600, nodes=nodes, arc={"time": 0, "closes": 120, "capacity": 60})
    answer = main_answer(network, 0.7)
    assert (answer.by, answer.lasts, answer.short) == ("endurance", 120, 480)
    assert (
        headline(network, answer)
        == "At 70% confidence, supplies last 2 hours, and 480 m³ of demand go unmet in 10 hours."
    )


def test_an_unknown_question_is_refused():
    with pytest.raises(solver.NetworkError, match="not a question"):
        main_answer(town(), 0.7, "speed")


def test_to_move_more_beats_to_finish_sooner():
    slow, cut = main_answer(town(), 0.7), main_answer(town(arc={"closes": 35}), 0.7)
    assert (slow.finish, cut.finish, cut.short) == (65, 35, 300)
    assert order(slow.score, cut.score) == order(slow.standing, cut.standing) == 1


def test_more_people_are_a_worse_case_though_more_move():
    few, many = main_answer(town(), 0.7), main_answer(town(supply=900), 0.7)
    assert order(few.standing, many.standing) == 1


def test_the_sentence_and_the_cells():
    network = town(purpose="evacuation")
    cut = replace(town(arc={"closes": 35}), purpose="evacuation")
    assert headline(network, main_answer(network, 0.7)) == (
        "At 70% confidence, all 600 people are out after 1 h 5 min (nine in ten after 59 min) "
        "if nobody directs the traffic."
    )
    assert "300 of 600 people are cut off" in headline(cut, main_answer(cut, 0.7))
    table = answers_table(network, ["Case"], [(["Cut"], main_answer(cut, 0.7)), (["None"], None)])
    assert table.texts() == [("Cut", "300", "32 min", "35 min", "600"), ("None", "–", "–", "–", "–")]
