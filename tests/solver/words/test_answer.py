"""The answer in words, on networks small enough to solve by hand."""

import re
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import solver
from dashboard import samples
from dashboard.figures.charts.curves import flow_figure
from solver.cautious import cautious_plan
from solver.shortfall import need_curve
from solver.words.confidence import sentences as by_confidence
from solver.words.language.amounts import period
from solver.words.language.terms import in_terms
from solver.words.plan import even_shares, sentences, tables
from solver.words.plan.cautions import cautions
from solver.words.plan.key_figures import key_figures
from tests.networks import network, networks

SOURCE, SINK = {"role": "source"}, {"role": "sink"}
PEOPLE, WATER = {"purpose": "evacuation", "unit": "people"}, {"purpose": "water", "unit": "m³"}
ROAD = [("s", "t", 100)]


def test_the_flood_says_who_is_left_behind():
    plan = solver.solve(samples.sample("flood-evacuation"), 0.7)
    assert sentences.answer(plan) == (
        "At 70% confidence, 2,640 of 3,600 people get out in one hour: 1,500 reach a safe place and 1,140 stay in "
        "shelters. 960 are left behind, most in Riverside."
    )
    shares = tables.share_table(plan, "left")
    assert shares.rows[0] == ("Riverside", 1900, 1180, 720, "62.1%") and shares.headers[4] == "Share who get out"
    assert ("Riverside", "High School (shelter)", "Willow Lane") in [row[1:4] for row in tables.route_table(plan).rows]


@pytest.mark.parametrize(
    ("nodes", "arcs", "about", "said"),
    [
        ({"s": {"supply": 80}}, ROAD, PEOPLE, "everyone gets out: 80 people reach a safe place."),
        (
            {"s": {"supply": "L(70, 130)"}},
            ROAD,
            PEOPLE,
            "100 of 115 people get out, and all of those reach a safe place. 15 are left behind. The number to move "
            "is an estimate, and counts as 115 people: the most that it comes to at this confidence.",
        ),
        (
            {"s": {"supply": "L(60, 100)"}},
            ROAD,
            PEOPLE,
            "everyone gets out: 90 people reach a safe place. The number to move is an estimate, and counts as "
            "90 people: the most that it comes to at this confidence.",
        ),
        (
            {"s": {"supply": 40}, "u": SOURCE},
            [*ROAD, ("u", "t", 5)],
            PEOPLE,
            "45 people get out, and all of those reach a safe place. "
            "Not every starting point has a limit to its supply, so what is left is not known.",
        ),
        (
            {"s": {"supply": 2}},
            [("s", "t", 1)],
            PEOPLE,
            "1 of 2 people gets out, and reaches a safe place. 1 is left behind.",
        ),
        ({"s": {"supply": 9}, "t": {}}, [], PEOPLE, "nobody gets out. 9 are left behind."),
        ({"t": {"demand": 500}}, ROAD, PEOPLE, "100 people get out, and all reach a safe place."),
        ({"s": {"supply": 500}, "t": {"demand": 90}}, ROAD, WATER, "all demand is met: 90 m³ reach consumers."),
        (
            {"t": {"demand": "L(70, 130)"}},
            ROAD,
            WATER,
            "100 of the 115 m³ needed reach consumers. Unmet demand is 15 m³. The demand is an estimate, and counts "
            "as 115 m³: the most that it comes to at this confidence.",
        ),
        (
            {"t": {"demand": 3600}},
            [("s", "t", 3599.7)],
            WATER | {"period": 1440},
            "3,599.7 of the 3,600 m³ needed reach consumers in one day. Unmet demand is 0.3 m³.",
        ),
        (
            {"s": {"supply": 500}, "t": {"demand": 90}},
            ROAD,
            {},
            "90 of 500 units can leave, and all of those reach the destination. "
            "410 are left at the sources. All demand is met.",
        ),
    ],
)
def test_everyone_is_claimed_only_at_the_high_side(nodes, arcs, about, said):
    assert sentences.answer(cautious_plan(network(nodes, arcs, **about), 0.75)) == f"At 75% confidence, {said}"


@pytest.mark.parametrize(
    ("supplies", "where"),
    [((9, 1), "all in a"), ((9, 3), "most in a"), ((5, 5), "in a and b"), ((5, 4, 4), "the largest part (4) in a")],
)
def test_most_means_more_than_half(supplies, where):
    nodes = {name: SOURCE | {"supply": supply} for name, supply in zip("abc", supplies, strict=False)}
    town = network(nodes, [(name, "t", 1) for name in nodes], **PEOPLE)
    assert sentences.answer(solver.solve(town, 0.5)).endswith(f"left behind, {where}.")


@pytest.mark.parametrize(("minutes", "said"), [(1 / 60, "one second"), (90, "90 minutes"), (120, "2 hours")])
def test_periods(minutes, said):
    assert period(network({}, ROAD, period=minutes)) == said


def quay():
    """Two streets of one area share a bridge for 12, which the nearer one fills first."""
    nodes = {name: SOURCE | {"supply": 10, "area": "Quay"} for name in "ab"}
    streets = [("a", "m", 10, 1, {"name": "Near Street"}), ("b", "m", 10, 3, {"name": "Far Street"})]
    return network(nodes, [*streets, ("m", "t", 12, 0, {"name": "Bridge"})], **PEOPLE)


def test_an_area_is_told_as_one_without_hiding_its_worst_street():
    cheapest, even = solver.solve(quay(), 0.5), solver.solve(quay(), 0.5, fair="sources")
    assert tables.share_table(cheapest, "left").rows == [("Quay", 20, 12, 8, "60%", "20%")]
    assert tables.route_table(cheapest).texts() == [
        ("12", "Quay", "t (safe place)", "mainly Near Street and Bridge", "1.333", "16")
    ]
    assert even_shares.effect(cheapest, even) == (
        "With even shares, 60% get out from every starting point, against 20% from one starting point in Quay in the "
        "cheapest plan. The total stays the same, and the travel cost rises from 16 to 24, or by 50%."
    )


def test_even_shares_are_offered_only_for_a_shortfall_that_matters():
    arcs = [("s", "a", 5), ("a", "t", 9), ("a", "v", 9)]
    valley = network({"t": {"demand": 4}, "v": SINK | {"demand": 4}}, arcs)
    plans = [solver.solve(replace(valley, purpose=purpose), 0.5) for purpose in ("water", "evacuation")]
    assert [even_shares.sides(plan, solver.shortfalls(plan)) for plan in plans] == [["sinks"], []]


def test_cautions_name_what_is_cut_off_and_what_closes():
    nodes = {"s": {"supply": 9}, "Sink Farm": SOURCE | {"supply": 4}}
    arcs = [("s", "t", 9, 0, {"name": "Ford", "closes": 20}), ("Sink Farm", "t", 0), ("t", "s", 5, 0, {"closes": 1})]
    stuck, closing = cautions(solver.solve(network(nodes, arcs, period=60, **PEOPLE), 0.5))
    assert stuck == "No open route leads from Sink Farm (4 people) to a safe place or a shelter."
    assert "the whole period of one hour for Ford, which closes at minute 20." in closing
    assert cautions(solver.solve(samples.sample("flood-evacuation"), 0.7)) == []


def test_an_error_takes_the_purposes_nouns_and_spares_the_names():
    town = network({}, [("s", "old sink", "unlimited"), ("old sink", "t", "unlimited")], **PEOPLE)
    with pytest.raises(solver.UnboundedError) as raised:
        solver.solve(town, 0.5)
    assert "every road of the route s → old sink → t" in in_terms(town, raised.value)


def test_the_line_for_everyone_is_at_the_high_side():
    need = need_curve(network({"s": {"supply": "L(70, 130)"}}, ROAD), "left")
    assert (need.whole[[24, 74]].tolist(), need.served[[24, 74]].tolist()) == ([85, 115], [85, 100])


@settings(max_examples=40)
@given(networks(), st.sampled_from(["", "evacuation", "water", "supplies"]), st.sampled_from([0.2, 0.5, 0.9]))
def test_any_plan_reads_cleanly(example, purpose, beta):
    example = replace(example, purpose=purpose)
    try:
        plan, curve = solver.solve(example, beta), solver.curve(example)
    except solver.StowflowError:
        assume(False)
    found, needs = solver.shortfalls(plan), [need_curve(example, one) for one in by_confidence.goals(example)]
    words = [
        sentences.answer(plan),
        sentences.remarks(plan, None, found),
        by_confidence.summary(curve),
        *cautions(plan),
    ]
    words += [
        even_shares.effect(plan, solver.solve(example, beta, fair=side)) for side in even_shares.sides(plan, found)
    ]
    words += [figure.value for figure in key_figures(plan, None, found)]
    words += [trace.name for trace in flow_figure(curve, beta, needs=needs).data if trace.name]
    text = " ".join(words)
    assert not re.search(r"\b(nan|inf|None)\b|  | [.,]|-\d", text.replace("e-", "")), text
    assert not (purpose and re.search(r"\b(arcs?|nodes?|sinks?|stores?|storage)\b", text, re.IGNORECASE)), text
    if "everyone gets out" in words[0]:
        assert not plan.left and beta <= solver.confidence_for_all(example) + 1e-6
