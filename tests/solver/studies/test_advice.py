import json
from dataclasses import replace

import pytest

import solver
from solver.commands import build_parser, run
from solver.studies.advice import advise
from solver.studies.limits import find_limits
from solver.studies.question import main_answer
from solver.words.studies import advice as words


def roads(*pieces, people=600, **nodes):
    """Each piece is its ends, its name and its capacity an hour. It takes a minute, and has a twin that runs back."""
    arcs = [
        {"from": a, "to": b, "name": name, "capacity": capacity, "time": 1}
        for tail, head, name, capacity in pieces
        for a, b in ((tail, head), (head, tail))
    ]
    roles = {"s": {"role": "source", "supply": people}, "t": {"role": "sink"}} | nodes
    names = dict.fromkeys(end for piece in pieces for end in piece[:2])
    listed = [{"id": name, **roles.get(name, {})} for name in names]
    return solver.Network.from_dict(
        {"purpose": "evacuation", "unit": "people", "period": 60, "nodes": listed, "arcs": arcs}
    )


def tank(**well):
    """A well gives 150 an hour to a tank that holds 900. A town needs 100, and the well's main is out for a day."""
    nodes = [{"id": "Well", "role": "source", "supply": 150}, {"id": "Tank", "storage": 1800, "stock": 900}]
    nodes.append({"id": "Town", "role": "sink", "demand": 100})
    arcs = [{"from": "Well", "to": "Tank", "capacity": 150, "closes": 360, "reopens": 1800, "name": "Main"} | well]
    arcs.append({"from": "Tank", "to": "Town", "capacity": 500})
    about = {"purpose": "water", "unit": "m³", "period": 60, "horizon": 2880}
    return solver.Network.from_dict(about | {"nodes": nodes, "arcs": arcs})


def test_a_streets_pieces_are_one_candidate_and_those_not_needed_are_left_alone():
    network = roads(("s", "a", "Mill Road", 600), ("a", "b", "Mill Road", 600), ("b", "t", "Mill Road", 3000))
    (option,) = solver.rank_widenings(network, 0.7, 600, by="main").options
    assert (sorted(option.arcs), option.streets, option.answer.finish) == ([0, 2], 1, 33)
    assert main_answer(option.apply(), 0.7) == option.answer


def test_streets_that_help_only_together():
    network = roads(("s", "a", "Mill Road", 600), ("a", "b", "Quay", 602), ("b", "t", "Hill", 3000))
    advice = advise(network, 0.7, "widen", 600)
    assert words.best(advice) == (
        "Widen Mill Road and Quay by 600 people per hour, and the last are out after 33 min instead of 1 h 3 min. "
        "None of these roads helps alone."
    )
    assert words.option_gains(advice)["Minutes saved"] == [30]


def test_a_reversal_gives_a_route_the_oncoming_lanes():
    network = roads(("s", "t", "Mill Road", "Z(400, 600, 700)"))
    (option,) = solver.reversals(network, 0.5, by="clearance").options
    assert [arc["capacity"] for arc in option.apply().to_dict()["arcs"]] == ["Z(800, 1200, 1400)", 0]
    assert option.answer.finish == 31


def test_a_store_and_a_loss():
    network = roads(
        ("s", "a", "Lane", 3000), ("a", "t", "Bridge", 600), ("a", "c", "Ford", 300), ("c", "t", "Ford", 300)
    )
    (store,) = solver.rank_storage(network, 0.7, 300, by="main").options
    assert (words.place(store), store.answer.finish) == ("a", 1 + 6 + 30 + 1)
    lane, bridge = solver.rank_losses(network, 0.7, by="main").options
    assert (lane.answer.short, bridge.answer.short, bridge.answer.finish) == (600, 0, 123)


def test_on_a_map_a_shelter_is_put_on_a_street():
    advice = advise(solver.load("sample_networks/town-map.json"), 0.7, "store", 500, most_tries=3)
    plan = solver.route_plan(advice.options[0].apply(), 0.7)
    assert (plan.stored, plan.finish < advice.before.finish - 10, advice.untried > 0) == (500, True, True)


def test_supplies_gain_hours():
    assert words.holds_back(find_limits(tank(), 0.5))[0].startswith("The outage holds it back most. If Main")
    assert words.option_gains(advise(tank(), 0.5, "protect")) == {"Hours gained": [30], "Less unmet": [1200]}
    assert words.option_gains(advise(tank(), 0.5, "store", 500))["Hours gained"] == [5, 5]
    assert words.best(advise(tank(), 0.5, "widen", 100)) == "No widening was found that meets more of the demand."
    assert words.option_gains(advise(tank(), 0.5, "lose"))["Hours lost"] == [18, 9, 9]
    assert "already met" in words.best(advise(tank(closes=None, reopens=None), 0.5, "widen"))


def test_without_the_keyword_the_plan_of_one_period_is_ranked():
    network = roads(("s", "t", "Mill Road", 100))
    assert solver.rank_widenings(network, 0.7, 50).options[0].delivered == 50
    assert solver.rank_widenings(replace(network, period=None), 0.7, 50, by="main").options[0].delivered == 50


@pytest.mark.parametrize("amount", [0, -1, "9", float("inf"), float("nan")])
def test_a_bad_amount_is_refused(amount):
    with pytest.raises(solver.NetworkError, match="above 0"):
        advise(tank(), 0.5, "widen", amount)


def test_the_commands_lead_with_the_main_answer(capsys):
    def output(*arguments):
        assert (
            run(build_parser("stowflow"), [*arguments, "sample_networks/flood-evacuation.json", "--beta", "0.7"]) == 0
        )
        return capsys.readouterr().out

    assert output("compare", "--scenario", "Rain").startswith(
        'From "Base case" to "Rain", at 70% confidence: the last are out after 6 h 48 min instead of 6 h 9 min, and 35'
    )
    assert json.loads(output("compare", "--scenario", "Rain", "--json"))["after"]["main"]["finish"] > 400
    assert output("improve").index("Widen Mill Road") < output("improve").index("What can move in one hour")
