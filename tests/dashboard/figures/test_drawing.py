import math
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from dashboard import samples
from dashboard.figures.layout import positions
from dashboard.figures.layout.pixel_geometry import NODE_RADIUS, PixelGeometry
from dashboard.figures.layout.strokes import GAP, strokes
from dashboard.figures.network.drawing import network_figure, network_figures
from dashboard.figures.network.scene import Scene
from tests.networks import network, networks


def labels(figure):
    return [text for trace in figure.data if trace.mode == "text" for text in trace.text or ()]


def test_the_drawing_labels_flows_and_stores(paper):
    texts = labels(network_figure(Scene.of_plan(solver.solve(paper, 0.7)), 900))
    assert {"4.6 / 4.6", "0 / 2.6", "1.6 / 1.6", "<b>2</b><br>stores 0.2", "<b>3</b><br>stores 1"} <= set(texts)


def test_a_name_is_not_markup():
    figure = network_figure(Scene.of_network(network({}, [("<i>$x$</i>", "t", 1)]), 0.5), 900)
    assert "<b>&lt;i&gt;&#36;x&#36;&lt;/i&gt;</b>" in labels(figure)


def test_opposite_and_parallel_arcs_keep_apart():
    geometry = PixelGeometry(network({}, [("s", "t", 1), ("s", "t", 1), ("t", "s", 1)]), 600, 300, (40, 40))
    assert np.diff(sorted(curve[12, 1] for curve in geometry.curves)).min() > 15


def test_an_arc_bends_round_a_node_in_its_way():
    row = {name: {"x": x, "y": 0} for x, name in enumerate("sat")}
    geometry = PixelGeometry(network(row, [("s", "a", 1), ("s", "t", 1)]), 600, 300, (40, 40))
    assert np.hypot(*(geometry.curves[1] - geometry.nodes[1]).T).min() > NODE_RADIUS + 5


def test_longitude_shrinks_with_latitude():
    places = {"s": {"x": 10.711, "y": 59.995}, "t": {"x": 10.731, "y": 60.005}}
    across, up = np.ptp(positions.positions(network(places, [("s", "t", 1)])), axis=0)
    assert across / up == pytest.approx(2 * math.cos(math.radians(60)))


@settings(max_examples=25)
@given(networks())
def test_scenes_of_one_network_can_be_animated(drawn):
    try:
        scenes = [Scene.of_plan(solver.solve(drawn, beta)) for beta in (0.1, 0.9)]
    except solver.StowflowError:
        scenes = [Scene.of_network(drawn, beta) for beta in (0.1, 0.9)]
    first, second = network_figures(scenes, 700)
    assert [trace.mode for trace in first.data] == [trace.mode for trace in second.data]
    assert len(np.unique(positions.positions(drawn), axis=0)) == len(drawn.nodes)


def test_a_city_has_labels_only_up_close():
    scene = Scene.of_plan(solver.solve(samples.sample("city-evacuation"), 0.7))
    assert labels(network_figure(scene, 1000)) == []
    close = scene.around(scene.network.nodes.index["Market & 6th"])
    assert any("Market &amp; 6th" in text for text in labels(network_figure(close, 1000)))


def test_a_crowded_map_gets_the_height_that_its_labels_need():
    column = {f"n{i}": {"x": i % 2, "y": i // 2} for i in range(22)}
    crowded = network(column, [(f"n{i}", f"n{i + 2}", 1000) for i in range(20)])
    texts = labels(network_figure(Scene.of_network(crowded, 0.5), 1000))
    assert len(texts) == 22 + 20


@given(st.lists(st.sets(st.integers(0, 9), min_size=2, max_size=2).map(tuple), max_size=25))
def test_strokes_draw_every_segment_and_no_other_with_one_line_for_each_group(segments):
    stops = strokes([start for start, _ in segments], [end for _, end in segments])
    assert {frozenset(step) for step in pairwise(stops) if GAP not in step} == set(map(frozenset, segments))
    assert stops.count(GAP) == nx.number_connected_components(nx.Graph(segments))


@pytest.mark.parametrize("name", ["flood-evacuation", "water-supply", "relief-supplies"])
def test_sources_keep_their_names_on_a_phone(name):
    drawn = samples.sample(name)
    texts = labels(network_figure(Scene.of_plan(solver.solve(drawn, 0.7)), 330))
    words = " ".join(texts).replace("</b><br><b>", " ")
    assert all(source in words for source in np.array(drawn.nodes.id)[drawn.nodes.is_source])
