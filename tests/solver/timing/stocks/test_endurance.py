import math

import numpy as np
import pytest

import solver
from benchmarks.mains import water_network
from solver.network.editing import edited
from solver.network.outages import intact, outages, with_outage
from solver.timing.stocks import steps, zones
from solver.timing.stocks.check import check_run
from tests.stock_networks import tank, valley


def chain(*arcs, town=(), well=(), **settings):
    """Well, any junctions, and Town, which needs 10 an hour."""
    names = ["Well", *(f"j{i}" for i in range(len(arcs) - 1)), "Town"]
    nodes = [{"id": name} for name in names]
    nodes[0] |= {"role": "source"} | dict(well)
    nodes[-1] |= {"role": "sink", "demand": 10} | dict(town)
    arcs = [{"from": names[i], "to": names[i + 1], "capacity": 50} | arc for i, arc in enumerate(arcs)]
    return solver.Network.from_dict({"period": 60, "horizon": 600} | settings | {"nodes": nodes, "arcs": arcs})


@pytest.mark.parametrize("step", [None, 60, 20])
@pytest.mark.parametrize(
    ("clinic", "storage", "expected"),
    [({}, True, (1080, 1200, 720)), ({}, False, (360, 2400, 480)), ({"priority": 1}, True, (900, 1200, 960))],
)
def test_the_worked_example(clinic, storage, step, expected):
    run = solver.endurance(tank(clinic), 0.5, step=step, storage=storage)
    assert (run.lasts, run.unmet, run.nodes["delivered"][3]) == expected
    assert (run.demand, run.delivered + run.unmet, run.exact) == (4800, 4800, True)


def test_its_tables():
    run = solver.endurance(tank(), 0.5, step=60)
    assert run.shortages.to_numpy().tolist() == [["Town", 1080, 1800, 960, 960], ["Clinic", 1080, 1800, 240, 240]]
    assert run.levels.set_index("minute")["held"][[0, 360, 1080, 1800, 2880]].tolist() == [900, 1200, 0, 0, 900]
    assert run.dispatch(1440)["amount"].tolist() == [900, 1440, 360, 2700, 1440, 360]
    assert run.nodes["first_short"].fillna(-1).tolist() == [-1, -1, 1080, 1080]


def test_a_store_keeps_its_level_when_nothing_is_wrong():
    run = solver.endurance(intact(tank()), 0.5)
    assert (run.lasts, run.unmet, set(run.levels["held"])) == (None, 0, {900})


def test_demand_counts_at_its_high_side_and_the_rest_at_its_low_side():
    network = chain({}, well={"supply": "L(0, 10)"}, town={"demand": "L(0, 10)", "stock": "L(0, 100)"})
    run = solver.endurance(network, 0.8)  # it needs 8 and gets 2, so its 20 last 200 minutes
    assert (run.demand, run.unmet, run.lasts) == (80, 40, 200)


def test_a_shortage_is_shared_evenly_whatever_it_costs():
    network = edited(intact(tank()), {0: {"supply": 1001}, 1: {"stock": None}}, {2: {"cost": 90}})
    rows = solver.endurance(network, 0.5).nodes
    assert (rows["delivered"] / rows["demand"])[2:].tolist() == pytest.approx([1001 / 2400] * 2)


def test_a_supply_that_is_just_enough_is_no_shortage():
    network = edited(tank(period=7), {0: {"supply": 100}, 2: {"demand": 100 / 3}, 3: {"demand": 200 / 3}})
    assert solver.endurance(intact(network), 0.5, storage=False).lasts is None


def test_stock_alone_will_do_and_a_vast_one_costs_no_precision():
    network = edited(tank(), {0: {"role": None, "supply": None}})
    assert solver.endurance(network, 0.5).lasts == 540
    vast = edited(network, {1: {"stock": 1e15}}, {2: {"capacity": 479.999}})
    assert solver.endurance(vast, 0.5).unmet == pytest.approx(0.002)


def test_many_short_arcs_are_rounded_up_once():
    run = solver.endurance(chain(*[{"time": 1.7}] * 20), 0.5, step=60)
    assert (run.exact, run.lasts, run.unmet) == (False, 0, 10)


def test_a_journey_must_be_over_when_its_arc_closes_and_cannot_start_before_it_reopens():
    run = solver.endurance(chain({"time": 60, "closes": 240, "reopens": 360}), 0.5)
    assert run.shortages[["start", "end"]].to_numpy().tolist() == [[0, 60], [240, 420]]


@pytest.mark.parametrize("outage", ["one well", "both wells"])
def test_zones_change_no_figure(outage, monkeypatch):
    network = solver.Network.from_dict(water_network(80, outage))
    merged = solver.endurance(network, 0.7, step=120)
    monkeypatch.setattr(zones, "_MOST_ZONES", 0)
    assert merged.unmet > 0
    assert solver.endurance(network, 0.7, step=120).lacking == pytest.approx(merged.lacking, abs=1e-6)


@pytest.mark.parametrize(
    ("network", "step", "exact"),
    [
        (tank(), 10, True),
        (tank(horizon=30 * 1440), 180, True),
        (tank(main={"closes": 364}), 4, True),
        (tank(main={"closes": 7, "reopens": 49}, horizon=2800), 7, True),
        (tank(main={"time": math.pi}), 5, False),
    ],
)
def test_the_step_is_exact_where_it_can_be(network, step, exact):
    run = solver.endurance(network, 0.5)
    assert (run.step, run.exact) == (step, exact)


def test_past_a_size_the_steps_are_longer(monkeypatch):
    monkeypatch.setattr(steps, "LARGEST_SIZE", 700)
    assert solver.endurance(tank(), 0.5, step=1).step == 29
    assert solver.endurance(tank(), 0.5, step=1e-300).step == 28.8
    assert solver.endurance(tank(), 0.5, step=1e9).step == 2880


@pytest.mark.parametrize(
    ("part", "index", "value", "fault"),
    [
        ("sent", (0, 0), 151, "over its limit"),
        ("sent", (7, 0), 1, "used while it is closed"),
        ("drawn", (0, 0), 151, "gives more than it has"),
        ("held", (0, 1), 901, "starts with another stock"),
        ("held", (3, 1), 1801, "more than it has room for"),
        ("met", (20, 2), 0.01, "Town is out of balance"),
        ("clock", 1, 5, "too fast|own time|closed"),
    ],
)
def test_the_check_finds_a_run_that_breaks_a_rule(part, index, value, fault):
    operation = solver.endurance(tank(), 0.5, step=60).operation
    getattr(operation, part)[index] = value
    with pytest.raises(solver.ProofError, match=fault):
        check_run(tank(), 0.5, 2880, True, operation)


def test_the_check_knows_travel_times_patterns_and_throughputs():
    network = solver.Network.from_dict(valley(3))
    operation, count = solver.endurance(network, 0.5).operation, len(network.nodes)
    slower = edited(network, arcs={i: {"time": 200} for i in range(len(network.arcs))})
    narrower = edited(network, {i: {"throughput": 0.1} for i in range(count)})
    steady = edited(network, {i: {"pattern": "day"} for i in range(count - 3, count)})
    for other, fault in ((slower, "too fast"), (narrower, "passes more"), (steady, "out of balance")):
        with pytest.raises(solver.ProofError, match=fault):
            check_run(other, 0.5, 720, True, operation)


@pytest.mark.parametrize(
    ("make", "options", "words"),
    [
        (lambda: tank(horizon=None), {}, "For how long should the supplies last.*--horizon"),
        (lambda: tank(period=None), {}, 'Give the network a "period"'),
        *((tank, {"horizon": bad}, "is not a horizon") for bad in (0, -5, math.nan, math.inf, "soon", 1e12)),
        (lambda: tank(horizon=0), {}, "horizon: .* is not a horizon"),
        (tank, {"step": 0}, "The step must be"),
        (lambda: tank({"demand": None}), {}, 'There is no demand for "Clinic"'),
        (lambda: tank({"stock": -1}), {}, "stock: .* is negative"),
        (lambda: tank({"stock": "unlimited"}), {}, "stock: .* cannot be unlimited"),
        (lambda: tank(main={"reopens": 300}), {}, "reopens: it reopens before it closes"),
        (lambda: tank(main={"closes": None}), {}, "a time to reopen for Well → Tank, but none to close"),
        (lambda: tank({"pattern": "home"}, patterns={"homes": {"minutes": 1, "factors": [1]}}), {}, 'mean "homes"'),
        (lambda: tank(patterns={"a": {"minutes": 0, "factors": [1]}}), {}, 'pattern "a", each factor must hold'),
        (lambda: tank(patterns={"a": {"minutes": 5, "factors": []}}), {}, "no list of factors"),
        (lambda: tank(patterns={"a": {"minutes": 5, "factors": [1, -1]}}), {}, "is negative"),
        (lambda: tank(patterns={"a": [1, 2]}), {}, 'needs "minutes" and "factors"'),
        (lambda: tank(patterns=[1]), {}, "not patterns by name"),
    ],
)
def test_what_makes_no_sense_is_refused(make, options, words):
    with pytest.raises(solver.NetworkError, match=words):
        solver.endurance(make(), 0.5, **options)


def test_nothing_needed_and_nothing_to_give_are_answers():
    idle = chain({}, town={"demand": 0})
    assert (solver.endurance(idle, 0.5).lasts, solver.endurance(idle, 0.5).demand) == (None, 0)
    alone = solver.Network.from_dict({"period": 60, "nodes": [{"id": "A", "role": "sink", "demand": 1}], "arcs": []})
    assert solver.endurance(alone, 0.5, 600).unmet == 10


def test_a_source_is_out_when_every_way_from_it_is():
    network = edited(intact(tank()), arcs={3: {"from": "Town", "to": "Well", "capacity": 5, "two_way": True}})
    assert outages(with_outage(network, [0], 60)) == [((0,), 60, np.inf, None)]
    assert outages(both := with_outage(network, [0, 3], 60, 90)) == [((0, 3), 60, 90, 0)]
    assert with_outage(both, [0, 3]) == network


def test_a_store_without_a_limit_is_not_filled_without_end():
    network = edited(tank(), {1: {"storage": "unlimited"}, 0: {"supply": None}}, {0: {"capacity": "unlimited"}})
    assert 2400 <= solver.endurance(network, 0.5).levels["held"].max() <= 2400 + 900  # the outage, and its stock
    assert solver.endurance(network, 0.5, storage=False).unmet == 2400
