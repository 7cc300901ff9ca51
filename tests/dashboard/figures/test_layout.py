"""The automatic layout, as geometry: on seeded road-like networks, and in the drawings made of it."""

import re
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import solver
from dashboard.figures.layout import positions
from dashboard.figures.layout.labels import extent
from dashboard.figures.layout.lines import distances
from dashboard.figures.layout.untangling import crossings
from dashboard.figures.network.drawing import Drawing
from dashboard.figures.network.scene import Scene
from solver.network.editing import edited, without_nodes
from tests.networks import network

SIZES = [5, 8, 13, 19, 30, 44, 60]


def county(count, seed=None):
    """Towns joined to near ones, with a few long roads and no coordinates. Sources are in the west."""
    chance = np.random.default_rng(count if seed is None else seed)
    at = chance.random((count, 2))
    at = at[np.argsort(at[:, 0])]
    apart = np.linalg.norm(at[:, None] - at, axis=2)
    pairs = set(nx.minimum_spanning_tree(nx.from_numpy_array(apart)).edges)
    pairs |= {(i, int(j)) for i in range(count) for j in np.argsort(apart[i])[1:4] if chance.random() < 0.6}
    pairs |= {tuple(chance.choice(count, 2, replace=False).tolist()) for _ in range(count // 12)}
    names = [f"{chance.choice(['Mill', 'Fairgrounds', 'St Anne', 'Oak Bridge'])} {i}" for i in range(count)]
    ends = 1 + count // 10
    fields = [{"role": "source", "supply": 900}] * ends + [{}] * (count - 2 * ends) + [{"role": "sink"}] * ends
    fields[count // 2] = {"storage": 200}
    nodes = [{"id": names[i], **fields[i]} for i in chance.permutation(count)]
    arcs = [{"from": names[a], "to": names[b], "capacity": 500} for a, b in sorted({tuple(sorted(p)) for p in pairs})]
    return solver.Network.from_dict({"nodes": nodes, "arcs": arcs})


def from_strangers(points, starts, ends, own):
    """The least distance from a line of segments to the nodes that are not its ends."""
    return distances(np.delete(points, own, axis=0)[:, None], starts, ends).min(initial=np.inf)


@pytest.mark.parametrize("count", SIZES)
def test_straight_arcs_keep_clear_of_other_nodes_and_sources_are_on_the_left(count):
    drawn = county(count)
    points, nodes = positions.positions(drawn), drawn.nodes
    gaps = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    assert gaps.min() > 0.55 * np.median(gaps)
    for ends in zip(drawn.arcs.tail, drawn.arcs.head, strict=True):
        assert from_strangers(points, *points[list(ends)], ends) > 0.2 * np.median(gaps)
    assert points[nodes.is_source, 0].mean() < min(points[:, 0].mean(), points[nodes.is_sink, 0].mean())


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("width", [680, 1030])
def test_in_the_drawing_no_arc_meets_a_node_each_name_is_by_its_own_and_nothing_is_clipped(count, width):
    drawn = county(count)
    scene = Scene.of_plan(solver.solve(drawn, 0.7))
    drawing = Drawing([scene], width)
    figure = drawing.figure(scene)
    size = np.array([width, figure.layout.yaxis.range[1]])
    assert ((drawing.nodes > 20) & (drawing.nodes < size - 20)).all()
    assert ((drawing.arcs.points > 0) & (drawing.arcs.points < size)).all()
    for arc, ends in enumerate(zip(drawn.arcs.tail, drawn.arcs.head, strict=True)):
        assert from_strangers(drawing.nodes, drawing.arcs[arc][:-1], drawing.arcs[arc][1:], ends) > 10

    names = [trace for trace in figure.data if trace.mode == "text"][-1]
    boxes, whole = [], 0
    for x, y, text, type_size in zip(names.x, names.y, names.text, names.textfont.size, strict=True):
        lines = [re.sub("<.*?>", "", line) for line in text.split("<br>")]
        nearest = drawn.nodes.id[np.linalg.norm(drawing.nodes - (x, y), axis=1).argmin()]
        assert nearest.startswith(lines[0].rstrip("…"))
        whole += " ".join(lines).startswith(nearest)
        boxes.append((np.array([x, y]), extent(lines, type_size) / 2))
    assert whole >= (count if width > 1000 else 0.8 * count)  # where there is no room, a name is shortened
    assert all((centre >= half - 0.01).all() and (centre + half <= size + 0.01).all() for centre, half in boxes)
    assert all((np.abs(a - b) >= first + second).any() for (a, first), (b, second) in combinations(boxes, 2))


def test_a_ladder_runs_left_to_right_without_crossings():
    ladder = network({}, [(a, b, 1) for a, b in ("sa", "sb", "sc", "xt", "yt", "zt", "az", "by", "cx")])
    points = positions.positions(ladder)
    assert crossings(points, np.column_stack([ladder.arcs.tail, ladder.arcs.head])) == 0
    assert (points[ladder.arcs.tail, 0] < points[ladder.arcs.head, 0]).all()


def test_a_new_name_or_capacity_changes_neither_the_layout_nor_the_file():
    before = county(19)
    after = edited(before, {3: {"id": "A far longer name than before"}}, {0: {"capacity": 1}})
    assert positions.held_still(before, after) is after
    first, second = (Drawing([Scene.of_network(one, 0.5)], 1000) for one in (before, after))
    assert np.array_equal(first.nodes, second.nodes)


@pytest.mark.parametrize("count", [5, 19, 60])
def test_an_edit_of_the_tables_moves_nothing_else(count):
    before = county(count)
    ids, arcs = before.nodes.id, len(before.arcs)
    for after in (
        edited(before, arcs={arcs: {"from": ids[0], "to": ids[-1], "capacity": 1}}),
        edited(before, {count: {"id": "New"}}, {arcs: {"from": ids[0], "to": "New", "capacity": 1}}),
        edited(before, {int(before.nodes.is_sink.argmax()): {"role": None}}),
        without_nodes(before, [1]),
    ):
        points = positions.positions(positions.held_still(before, after))
        assert len(np.unique(points, axis=0)) == len(points)
        for name in set(ids) & set(after.nodes.id):
            assert (points[after.nodes.index[name]] == positions.positions(before)[before.nodes.index[name]]).all()


def test_a_large_grid_unfolds_and_stray_nodes_get_places_of_their_own():
    grid = nx.grid_2d_graph(20, 12)
    drawn = network({f"stray {i}": {} for i in range(30)}, [(str(a), str(b), 1) for a, b in grid.edges])
    points = positions.positions(drawn)
    assert len(np.unique(points, axis=0)) == len(points)
    assert crossings(points, np.column_stack([drawn.arcs.tail, drawn.arcs.head])) < 10
