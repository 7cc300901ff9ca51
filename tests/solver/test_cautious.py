"""What planners are shown: one solve with the people or the demand at Φ⁻¹(β), and whole people who add up."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from dashboard import samples
from dashboard.figures.network.scene import Scene
from solver.cautious import cautious_plan, cautious_shortfalls, confidence_for_amount
from solver.formats.output.export import plan_tables, timed_tables
from solver.improve.assessment import assess
from solver.improve.gap import Target, by_widening
from solver.shortfall import confidence_for_all
from solver.studies.question import main_answer
from solver.words.improve.gap import widening_advice
from solver.words.plan import sentences, tables
from solver.words.time import departure_table, route_tables
from tests.networks import network, networks


def with_nodes(name, field, values):
    record = samples.sample(name).to_dict()
    record["nodes"] = [node | ({field: values[node["id"]]} if node["id"] in values else {}) for node in record["nodes"]]
    return solver.Network.from_dict(record | {"scenarios": [], "projects": []})


@pytest.mark.parametrize("beta", [0.05, 0.31, 0.32, 0.5, 0.7, 0.95])
def test_every_claim_about_an_estimated_demand_is_the_same(beta):
    water = with_nodes("water-supply", "demand", {"Northfield": "L(2000, 3200)"})
    fixed = solver.solve(with_nodes("water-supply", "demand", {"Northfield": 2000 + 1200 * beta}), beta)
    plan = cautious_plan(water, beta)
    met = beta <= confidence_for_all(water, "unmet")
    assert met == (beta <= 0.31) == ("all demand is met" in sentences.answer(plan))
    told = [
        cautious_shortfalls(plan).unmet.short,
        sum(row[3] for row in tables.share_table(plan, "unmet").rows),
        sum(row[3] for row in plan_tables(plan)["Unmet"].rows),
        Scene.of_plan(plan).shares.lacking[water.nodes.is_sink].sum(),
        main_answer(water, beta, "plan").short,
    ]
    assert told == pytest.approx([fixed.unmet] * 5)
    found = assess(plan, top=1)
    assert found.bottlenecks.delivered.flow == pytest.approx(fixed.delivered)
    assert bool(found.gap.widening.arcs or found.gap.widening.obstacle) != met
    assert plan.network is water  # or a change that is applied would fix the estimate


def test_the_curve_is_that_of_the_plans_shown():
    town = replace(network({"s": {"supply": "L(70, 130)"}}, [("s", "t", 100)]), purpose="evacuation")
    curve = solver.curve(town, high_side=True).with_storage
    assert (curve.total[[9, 89]].tolist(), curve.expected_total) == ([76, 100], 92.5)
    assert confidence_for_amount(town, 100) > 0.999
    assert confidence_for_amount(town, 101) is None


@pytest.mark.parametrize(("beta", "moved", "left"), [(0.75, 85, 15), (0.25, 100, 0)])
def test_without_a_purpose_the_plan_is_the_papers_and_the_shortfall_has_its_own_solve(beta, moved, left):
    plan = cautious_plan(network({"s": {"supply": "L(70, 130)"}}, [("s", "t", 100)]), beta)
    assert (plan.total, Scene.of_plan(plan).shares.lacking.sum()) == (moved, left)
    assert tables.share_table(plan, "left").rows[0][3] == left
    assert ("15 are left" if left else "all of the supply leaves") in sentences.answer(plan)


def test_what_stays_in_tanks_is_not_delivered():
    water = samples.sample("water-supply")
    beta = confidence_for_amount(water, 5800)
    assert beta == pytest.approx(confidence_for_all(water, "unmet"), abs=1e-6) == pytest.approx(0.1, abs=0.005)
    assert "5,800 m³ can reach consumers with up to 10" in sentences.confidence(water, 5800, beta, True)


def test_a_goal_of_0_does_not_say_that_nobody_gets_out():
    remedy = by_widening(samples.sample("flood-evacuation"), 0.7, "cheapest", Target(0))
    assert widening_advice(remedy, Target(0), None).headline.startswith("The goal is 0")


@settings(max_examples=60)
@given(networks(), st.sampled_from([0.137, 0.7]), st.sampled_from([None, "sources"]))
def test_people_are_whole_and_add_up_at_every_place(drawn, beta, fair):
    try:
        plan = cautious_plan(replace(drawn, unit="people"), beta, fair=fair)
    except solver.StowflowError:
        return
    if not plan.unrounded:
        return
    arcs, nodes, flow = plan.network.arcs, plan.nodes, plan.arcs["flow"].to_numpy()
    assert (flow == flow.round()).all()
    assert (np.abs(flow - plan.unrounded.arcs["flow"]) < 1).all()
    net = np.bincount(arcs.head, flow, len(nodes)) - np.bincount(arcs.tail, flow, len(nodes))
    assert (net == nodes["delivered"] + nodes["stored"] - nodes["supplied"]).all()
    assert plan.routes.query("ends != 'loop'")["amount"].sum() == plan.total
    assert plan.left == np.ceil(plan.unrounded.left - 1e-6)


@pytest.mark.parametrize("name", ["flood-evacuation", "town-map"])
def test_the_sheets_of_an_answer_over_time_add_up_alike(name):
    routes = solver.route_plan(samples.sample(name), 0.63)
    sources = departure_table.told_sources(routes)
    data = timed_tables(routes, (departure_table.told_trips(routes), sources))
    total, exits = (
        dict(data["Summary"].rows)["total"],
        {row[1]: row[2] for row in route_tables.exits_table(routes).rows},
    )
    assert total == departure_table.moved(routes, routes.total) == sources["moved"].sum()
    for by_area in (True, False):
        lines = departure_table.overview(routes, by_area, every_route=True)[1]
        assert sum(line.amount for line in lines) == total
        for place, amount in exits.items():
            assert sum(line.amount for line in lines if line.destination == place) == amount == round(amount)
