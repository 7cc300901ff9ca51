"""A timetable in words."""

import pytest

import solver
from solver.network.areas import mark_area
from solver.network.editing import edited
from solver.words.time import sentences
from tests.networks import network, one_bridge
from tests.towns import box, town


def told(example, deadline=None, beta=0.5):
    table, without = (solver.timetable(example, beta, deadline, storage) for storage in (True, False))
    quickest = None if deadline is None else solver.timetable(example, beta)
    return sentences.headline(table, without, quickest), sentences.reasons(table)


@pytest.mark.parametrize(
    ("bridge", "deadline", "headline", "reasons"),
    [
        (
            {},
            None,
            "everyone is safe after 1 h 25 min, and nine in ten after 1 h 16 min. "
            "Without shelters it takes 1 h 45 min.",
            [],
        ),
        (
            {},
            60,
            "250 of 900 people cannot get through within the 1 h available. The other 650 are safe by then. "
            "Without shelters 450 people are safe by then. Given 1 h 25 min, everyone is safe.",
            ["250 people from Town need more time."],
        ),
        (
            {},
            120,
            "everyone is safe within the 2 h available. Without shelters as many are safe by then. "
            "It could be done in 1 h 25 min; this timetable takes 1 h 45 min, to have fewer in shelters.",
            [],
        ),
        (
            {"closes": 45, "name": "Mill Bridge"},
            None,
            "400 of 900 people can never get out. The other 500 are safe after 45 min. "
            "Without shelters 600 people can never get out, and the rest take 45 min.",
            ["400 people from Town can never get out: Mill Bridge closes after 45 min; School is full."],
        ),
    ],
)
def test_bad_news_comes_first(bridge, deadline, headline, reasons):
    example = one_bridge(bridge=bridge, purpose="evacuation")
    assert told(example, deadline) == (f"At 50% confidence, {headline}", reasons)


def test_part_of_a_person_left_behind_is_a_person():
    headline, _ = told(one_bridge(650.2, purpose="evacuation"), 60)
    assert "1 of 650 people cannot get through" in headline


def test_a_source_without_a_limit_is_never_all_out():
    table = solver.timetable(one_bridge("unlimited", purpose="evacuation"), 0.5, 60)
    assert sentences.answer(table) == "At 50% confidence, 650 people are safe within the 1 h available."


def test_an_area_that_closures_cut_to_pieces_is_told_once():
    harbour = mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000)
    _, reasons = told(edited(harbour, arcs={arc: {"capacity": 0} for arc in range(len(harbour.arcs))}))
    assert len(reasons) == 1 and reasons[0].startswith("1,000 people from Harbour can never get out: no route leads")


def relief(supply, demand, store=0):
    nodes = {"s": {"supply": supply}, "depot": {"storage": store}, "t": {"demand": demand}}
    arcs = [("s", "depot", 600, 0, {"time": 5}), ("depot", "t", 60, 0, {"time": 5})]
    return network(nodes, arcs, period=60, purpose="supplies", unit="tonnes")


def test_a_surplus_is_no_bad_news_where_demand_is_the_aim():
    assert told(relief(100, 30)) == ("At 50% confidence, one hour's demand is delivered, once, after 40 min.", [])


def test_demand_that_only_waits_for_a_warehouse_is_not_called_hopeless():
    headline, reasons = told(relief(100, 30, store=90))
    assert "never" not in headline
    assert "20 of the 30 tonnes of one hour's demand are still unmet." in headline
    assert "Without warehouses, one hour's demand is delivered, once, after 40" in headline
    assert reasons == ["t lacks 20 tonnes."]


def test_estimates_never_flatter_the_demand_that_is_met():
    headline, reasons = told(relief("L(20, 60)", "L(30, 70)"), beta=0.75)
    assert "all demand" not in headline and "may be 20 more" in headline
    assert reasons == ["The deliveries count on 40 from s, where only 30 are sure to be."]
