import pickle

import pytest

import solver
from solver.flow import shares
from solver.flow.rules import RULES
from tests.networks import network
from tests.programs import NoOptimum, Program, seeded


def source(supply):
    return {"role": "source", "supply": supply}


def moved(plan):
    return dict(zip(plan.nodes["id"], plan.nodes["supplied"] + plan.nodes["delivered"], strict=True))


@pytest.mark.parametrize("seed", range(72))
def test_shares_and_cost_match_the_linear_program(seed):
    streets, rule, role = seeded(seed), RULES[seed % 3], ("source", "sink")[seed % 2]
    storage, amount = seed % 7 > 0, 9 if seed % 5 == 0 else None
    program = Program(streets, 0.7, storage)
    if amount:
        program.equal.append((program.total, amount))
    try:
        flows = program.settle_flows(rule)
    except NoOptimum:
        with pytest.raises(solver.InfeasibleError):
            solver.solve(streets, 0.7, rule, storage, amount, fair=f"{role}s")
        return
    expected = program.settle_shares(role)
    plan = solver.solve(streets, 0.7, rule, storage, amount, fair=f"{role}s")
    assert (plan.delivered, plan.total) == pytest.approx(flows, abs=1e-6)
    assert {name: moved(plan)[name] for name in expected} == pytest.approx(expected, abs=1e-5)
    assert plan.cost == pytest.approx(program.least(program.cost), abs=1e-4)
    assert plan.routes["cost"].sum() == pytest.approx(plan.cost)


def test_the_flood_is_shared_for_a_little_more_cost():
    flood, steps = solver.load("sample_networks/flood-evacuation.json"), []
    plan = pickle.loads(pickle.dumps(solver.solve(flood, 0.7, fair="sources", progress=steps.append)))
    assert (plan.fair, plan.total, plan.left) == ("sources", 2640, 960)
    assert plan.cost == pytest.approx(44_256.67, abs=0.01)
    assert (plan.nodes["supplied"] / plan.nodes["supply"])[:2].tolist() == pytest.approx([2640 / 3600] * 2)
    assert steps == sorted(steps) and len(steps) > 2 and steps[-1] == 1


def test_a_source_without_a_limit_takes_what_the_others_cannot():
    streets = network(
        {"a": source(4), "b": source(9)}, [("s", "m", 20), ("a", "m", 9, 5), ("b", "m", 3), ("m", "t", 10)]
    )
    assert moved(solver.solve(streets, 0.5, fair="sources")) == {"s": 3, "a": 4, "b": 3, "m": 0, "t": 10}


def test_a_share_is_of_the_whole_supply_however_large():
    streets = network({"a": source(3e12), "b": source(1e12)}, [("a", "m", 9, 5), ("b", "m", 9), ("m", "t", 8)])
    assert moved(solver.solve(streets, 0.5, fair="sources")) == {"a": 6, "b": 2, "m": 0, "t": 8}


def test_left_and_unmet_count_only_finite_limits():
    nodes = {"a": source(7.3), "b": source(1 / 3), "c": {"role": "sink", "demand": 5}}
    plan = solver.solve(network(nodes, [("a", "c", 2.2), ("b", "t", 1), ("s", "t", 4)]), 0.5)
    assert (plan.left, plan.unmet) == (5.1, 2.8)
    assert list(plan.nodes.columns[-2:]) == ["supply", "demand"]


def test_thirds_that_add_up_leave_nothing_behind():
    assert solver.solve(network({"s": {"supply": 1}}, [("s", "t", 1 / 3)] * 3), 0.5).left == 0


def test_an_unknown_side_is_refused():
    with pytest.raises(solver.NetworkError, match="Choose sources or sinks"):
        solver.solve(seeded(1), 0.5, fair="everyone")


# Both could have half, but b is the cheaper to move.
SHARED_ROAD = network({"a": source(10), "b": source(10)}, [("a", "m", 10, 5), ("b", "m", 10, 1), ("m", "t", 10)])


@pytest.mark.parametrize(("alone", "claim"), [(False, "the shares are not even"), (True, "cut .* is not full")])
def test_a_wrong_share_is_rejected(monkeypatch, alone, claim):
    """Two ticks go from a to b. Calling a poorer by a cut of its own does not hide that."""
    honest, apportioned = shares._levelled, shares._apportioned

    def lying(*arguments):
        flow, level = honest(*arguments)
        level[SHARED_ROAD.nodes.index["a"]] -= alone
        return flow, level

    monkeypatch.setattr(shares, "_apportioned", lambda *given: apportioned(*given) + shares.np.array([-2, 2]))
    monkeypatch.setattr(shares, "_levelled", lying)
    with pytest.raises(solver.ProofError, match=claim):
        solver.solve(SHARED_ROAD, 0.5, fair="sources")


@pytest.mark.parametrize(
    ("capacity", "more", "amount", "advised"),
    [
        ("L(2, 8)", {}, 6, True),
        ("L(2, 8)", {}, 9, False),
        (5, {}, 6, False),
        ("L(2, 8)", {"minimum": 6}, None, True),
        ("L(2, 8)", {"minimum": 9}, None, False),
    ],
)
def test_a_lower_confidence_is_advised_only_where_one_would_do(capacity, more, amount, advised):
    with pytest.raises(solver.InfeasibleError) as refusal:
        solver.solve(network({}, [("s", "t", capacity, 1, more)]), 0.7, amount=amount)
    assert ("confidence" in str(refusal.value).partition(":")[2]) == advised
