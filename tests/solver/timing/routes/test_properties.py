"""Route plans of seeded networks, against small steps of time, against timetables, and against each other."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import solver
from benchmarks.roads import timed_road_network
from solver.network.editing import edited
from solver.timing import RouteSeries
from solver.timing.routes.posts import is_better
from solver.timing.routes.simulation import Simulation
from tests.route_reference import stepped
from tests.timed_networks import timed_network

DEPARTURES = [(), (), ((0, 0), (4, 0.5), (10, 1)), ((2, 0.3), (3, 0.3), (6, 1))]


def seeded(seed):
    return replace(timed_network(seed, seed % 2), departure=DEPARTURES[seed // 2 % 4])


def with_steady_routes(network):
    nodes = {i: {"demand": None} for i in range(len(network.nodes))}
    return edited(network, nodes, {i: {"closes": None} for i in range(len(network.arcs))})


@pytest.mark.parametrize("seed", range(0, 80, 2))
def test_small_steps_of_time_agree(seed):
    network, chance = seeded(seed), random.Random(seed)
    times = network.arcs.time + [0.02 * (1 + 3 * i + chance.randrange(3)) for i in range(len(network.arcs))]
    network = replace(network, arcs=replace(network.arcs, time=times))
    plan, (minutes, arrived) = solver.route_plan(network, 0.7), stepped(network, 0.7)
    exact = [np.interp(minutes + shift, plan.arrivals["minute"], plan.arrivals["total"]) for shift in (-0.1, 0.1)]
    assert plan.total == pytest.approx(arrived[-1], abs=0.8)
    assert (exact[0] - 0.8 <= arrived).all() and (arrived <= exact[1] + 0.8).all()


@pytest.mark.parametrize("seed", [*range(300), 3842])
def test_everyone_is_accounted_for_in_every_table(seed):
    network = seeded(seed)
    plan, everyone = (
        solver.route_plan(network, 0.7, seed % 3),
        network.nodes.supply.at(0.3)[network.nodes.is_source].sum(),
    )
    close = {"abs": 1e-5 * everyone}
    assert plan.total + plan.left == pytest.approx(everyone)
    assert sum(group.amount for group in plan.stranded) == pytest.approx(plan.left, **close)
    ends = [path[-1] for path in plan.trips["path"]]
    by_end = (
        plan.trips["amount"].groupby(ends).sum().reindex(network.nodes.id, fill_value=0)
        if ends
        else np.zeros(len(network.nodes))
    )
    assert np.asarray(by_end) == pytest.approx((plan.nodes["delivered"] + plan.nodes["stored"]).to_numpy(), **close)
    assert np.max(plan.trips["last_arrival"].to_numpy(), initial=0) == pytest.approx(plan.finish, abs=1e-4)
    assert plan.arrivals["total"].iloc[-1] == pytest.approx(plan.total)
    moments = plan.at([0, *np.linspace(0.0137, 40, 23), plan.finish])
    somewhere = moments.on_arc.sum(axis=1) + moments.waiting.sum(axis=1) + moments.kept.sum(axis=1)
    assert somewhere == pytest.approx(everyone, **close)


def test_those_who_are_turned_round_again_and_again_are_still_traced():
    city = solver.Network.from_dict(timed_road_network(1500))
    room = city.nodes.supply.at(0.3)[city.nodes.is_source].sum() / (city.nodes.is_sink.sum() + 1)
    plan = solver.route_plan(
        edited(city, {int(i): {"demand": room} for i in np.flatnonzero(city.nodes.is_sink)}), 0.7, 0, False
    )
    assert any(len(set(path)) < len(path) for path in plan.trips["path"])
    assert (plan.trips["amount"].sum(), plan.sources["left"].sum()) == pytest.approx((plan.total, plan.left))


@pytest.mark.parametrize("seed", range(300, 400))
def test_more_posts_are_never_worse_and_each_gains(seed):
    series = RouteSeries(seeded(seed), 0.7, 4)
    assert not any(is_better(fewer, more) and more.finish > fewer.finish for fewer, more in pairwise(series.scores))
    assert [solver.route_plan(seeded(seed), 0.7, posts).finish for posts in range(3)] == [
        series.plan(posts).finish for posts in range(3)
    ]
    plan = series.plan()
    assert all(gains > (0, 0, 0) for gains in plan.posts[["moves", "saves", "saves_on_average"]].itertuples(False))
    assert Simulation(plan._simulation.start).score == pytest.approx(plan._simulation.score)


@pytest.mark.parametrize("seed", range(400, 440))
def test_no_route_plan_beats_the_timetable_s_bound(seed):
    network = seeded(seed)
    plan, table = solver.route_plan(network, 0.7, 3), solver.timetable(network, 0.7)
    assert plan.total <= table.at_most * (1 + 1e-6) + 1e-9
    plan.check_against(table.total, table.at_least)


@pytest.mark.parametrize("seed", range(440, 540))
def test_more_capacity_or_another_shelter_is_never_worse_while_routes_hold(seed):
    """Where an arc closes or a sink fills, a wider road can let more people into a trap."""
    network, chance = with_steady_routes(seeded(seed)), random.Random(seed)
    arc, junctions = (
        chance.randrange(len(network.arcs)),
        np.flatnonzero(network.nodes.is_junction & ~network.nodes.is_store),
    )
    wider = edited(network, arcs={arc: {"capacity": 2000}}) if not network.arcs.capacity.unlimited[arc] else network
    sheltered = edited(network, {int(node): {"storage": 15} for node in junctions[:1]})
    for posts in (0, 1):
        before = solver.route_plan(network, 0.7, posts)
        for after in (solver.route_plan(one, 0.7, posts) for one in (wider, sheltered)):
            assert after.total > before.total + 1e-6 or (
                after.total == pytest.approx(before.total) and after.finish <= before.finish * 1.001
            )
