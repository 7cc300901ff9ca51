import numpy as np
import pytest

import solver
from dashboard import samples
from scripts.city_sample import city
from scripts.map_sample import town
from solver.flow.rules import RULES


def test_the_gallery_lists_every_sample_file():
    assert sorted(samples.NAMES) == sorted(path.stem for path in (samples.APP_FOLDER / "sample_networks").iterdir())


@pytest.mark.parametrize("name", samples.NAMES)
def test_a_sample_has_a_story_a_map_and_a_gain_at_every_confidence(name):
    network = samples.sample(name)
    assert "invented" in network.description.splitlines()[1]
    assert network.unit and not network.notices and not np.isnan(network.nodes.x).any()
    curve = solver.curve(network)
    assert (curve.with_storage.total > curve.without_storage.total).all()
    assert 0 < curve.without_storage.expected_total < curve.with_storage.expected_total < 1e6


def test_the_flood_shelters_fill_up():
    nodes = solver.solve(samples.sample("flood-evacuation"), 0.7).nodes
    assert nodes["stored"].tolist() == nodes["storage"].tolist()


def test_each_rule_stores_relief_supplies_elsewhere():
    plans = [solver.solve(samples.sample("relief-supplies"), 0.7, rule) for rule in RULES]
    fullest = [plan.nodes["id"][plan.nodes["stored"].idxmax()] for plan in plans]
    assert fullest == ["Dock Warehouse", "Rail Depot", "Pass Warehouse"]


def test_the_city_is_what_its_script_makes():
    assert samples.sample("city-evacuation") == city()


def test_the_town_on_a_map_is_what_its_script_makes():
    network = samples.sample("town-map")
    assert network == town()
    assert "generated" in network.credit and "OpenStreetMap" not in network.credit
    assert [area.name for area in network.areas] == ["Old Town", "Water Meadows"]
    assert all(network.arcs.time > 0) and sum(map(bool, network.arcs.shape)) > 0.9 * len(network.arcs)


def test_samples_say_what_they_are_for_and_journeys_have_times():
    networks = [samples.sample(name) for name in samples.NAMES[:5]]
    assert [network.purpose for network in networks] == ["", "evacuation", "water", "supplies", "evacuation"]
    assert [network.period for network in networks] == [None, 60, 1440, 1440, 60]
    assert all((network.arcs.time > 0).all() for network in networks if network.purpose in ("evacuation", "supplies"))
