import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.flow.rules import RULES
from tests import reference
from tests.networks import networks

levels = st.integers(1, 99).map(lambda percent: percent / 100)
rules = st.sampled_from(RULES)


def outcome(*arguments):
    try:
        plan = solver.solve(*arguments)
    except solver.InfeasibleError as error:
        assert error.shortfall > 0
        return "infeasible"
    except solver.UnboundedError:
        return "unbounded"
    return plan


@settings(max_examples=200)
@given(networks(), levels, rules, st.sampled_from([True, True, False]), st.sampled_from([None, None, None, 0.5, 4]))
def test_plans_match_the_linear_program(network, beta, rule, storage, amount):
    plan, expected = (method(network, beta, rule, storage, amount) for method in (outcome, reference.best))
    if isinstance(expected, str):
        assert plan == expected
        return
    assert (plan.delivered, plan.stored, plan.cost) == pytest.approx(expected, abs=1e-6)

    # The routes add up to the tables.
    along = np.zeros(len(network.arcs))
    for route in plan.routes.itertuples():
        along[list(route.arcs)] += route.amount
        assert len(route.path) == len(route.arcs) + 1
    assert along == pytest.approx(plan.arcs["flow"].abs().to_numpy(), abs=1e-9)
    assert plan.routes["cost"].sum() == pytest.approx(plan.cost)
    assert plan.routes["amount"][plan.routes["ends"] == "storage"].sum() == pytest.approx(plan.stored)

    unforced = plan.arcs[plan.arcs["flow"].abs() > network.arcs.minimum + 1e-9]
    steps = [(a, b) if flow > 0 else (b, a) for a, b, flow in unforced[["from", "to", "flow"]].to_numpy()]
    assert nx.is_directed_acyclic_graph(nx.DiGraph(steps))


@settings(max_examples=40)
@given(networks(), rules)
def test_a_warm_curve_equals_cold_plans(network, rule):
    try:
        curve = solver.curve(network, rule)
    except solver.UnboundedError:
        assert reference.best(network, 0.01, rule) == "unbounded"
        return
    for storage, series in ((True, curve.with_storage), (False, curve.without_storage)):
        for level in (0, 17, 49, 71, 98):
            plan = outcome(network, curve.beta[level], rule, storage)
            expected = (np.nan, np.nan) if plan == "infeasible" else (plan.total, plan.cost)
            assert (series.total[level], series.cost[level]) == pytest.approx(expected, abs=1e-8, nan_ok=True)


@settings(max_examples=40)
@given(networks(), st.sampled_from([1, 3.3, 7]))
def test_the_highest_confidence_is_where_plans_stop(network, amount):
    beta = solver.highest_confidence(network, amount)
    if beta is not None:
        assert solver.solve(network, beta, amount=amount).total == pytest.approx(amount)
    if (above := (beta or 0) + 1e-4) < 1:
        assert reference.best(network, above, amount=amount) == "infeasible"
