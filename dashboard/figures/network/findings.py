"""Scenes that point at a finding: a bottleneck, an option, a remedy, or what differs between two versions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.figures.layout.projected_shapes import is_street_map
from dashboard.figures.network.drawing import is_detailed
from dashboard.figures.network.scene import Scene
from solver import Endurance, Network, Plan, RoutePlan
from solver.improve.changes import Change
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck
from solver.improve.gap import AnyRemedy
from solver.improve.widening import Widening
from solver.readable import number
from solver.words.improve.findings import signed
from solver.words.improve.names import holding
from solver.words.language.terms import terms_of

_FEW_STORES = 12


def cut_scene(plan: Plan, cut: Bottleneck) -> Scene:
    nodes = dict.fromkeys(limit.node for limit in holding(plan.network, cut) if limit.node is not None)
    return Scene.of_plan(plan).marking(cut.arcs, list(nodes), "Bottleneck")


def change_scene(plan: Plan, change: Change) -> Scene:
    arcs, nodes = ([], [change.label]) if change.kind == "store" else ([change.position], [])
    name = {"widen": "To widen", "store": f"New {terms_of(plan.network).room}", "lose": "Lost"}[change.kind]
    return Scene.of_plan(plan).marking(arcs, nodes, name)


def timed_scene(result: RoutePlan | Endurance, arcs: Sequence[int], nodes: Sequence[int], name: str) -> Scene:
    """Each arc is as wide as all that it carries, and these are marked."""
    network, rows = result.network, result.arcs
    flow = rows["flow"].to_numpy() * np.where(rows["backward"] > rows["flow"] / 2, -1, 1)
    labels = {
        i: number(abs(amount)) if amount else ""
        for i, amount in enumerate(np.where(np.abs(flow) < 100, flow, flow.round()))
    }
    stored = result.nodes["stored"].to_numpy() if isinstance(result, RoutePlan) else None
    scene = Scene(network, np.full(len(flow), np.inf), network.nodes.storage.at(result.beta), flow, stored)
    return replace(scene, marked_arcs=tuple(arcs), marked_nodes=tuple(nodes), marked_name=name, arc_labels=labels)


def remedy_scene(remedy: AnyRemedy) -> Scene:
    """The plan afterwards. Only the arcs that change have labels, so that they stand out."""
    change, scene = remedy.change, Scene.of_plan(remedy.after)
    labels = dict.fromkeys(range(len(scene.capacity)), "")
    if isinstance(change, Widening):
        name, labels = "To widen", labels | {arc: signed(added) for arc, added in change.arcs.items()}
    else:
        name, labels = "Reversed", labels | {arc: scene.arc_label(arc) for arc in change.arcs}
    return replace(scene.marking(remedy.arcs, [], name), arc_labels=labels)


def uncluttered(scene: Scene) -> Scene:
    """For the overview of a large network, whose hundreds of stores would cover the marks."""
    if is_detailed(scene.network) or np.count_nonzero(scene.storage) <= _FEW_STORES:
        return scene
    marked = np.isin(np.arange(len(scene.storage)), scene.marked_nodes)
    return replace(scene, storage=np.where(marked, scene.storage, 0))


def needs_close_up(network: Network) -> bool:
    """A small network has labels, and a street map names what is marked and can be zoomed."""
    return not (is_detailed(network) or is_street_map(network))


def close_up(scene: Scene, arc: int | None, node: str | None) -> Scene:
    """The streets round one arc or node of a large network, with the scene's own marks."""
    network = scene.network
    near = scene.around(network.nodes.index[node or ""] if arc is None else int(network.arcs.head[arc]), 10)
    index, ends = near.network.nodes.index, (network.arcs.tail, network.arcs.head)
    inside = [i for i in scene.marked_arcs if all(network.nodes.id[end[i]] in index for end in ends)]
    records = [near.network.arc_record(j) for j in range(len(near.network.arcs))]
    arcs: dict[int, int] = {}  # from each arc's position in the close-up to that in the scene
    for i in inside:
        record = network.arc_record(i)
        arcs |= dict.fromkeys([j for j, other in enumerate(records) if other == record and j not in arcs][:1], i)
    nodes = [name for i in scene.marked_nodes if (name := network.nodes.id[i]) in index]
    labels = {j: scene.arc_label(arcs[j]) if j in arcs else "" for j in range(len(records)) if scene.arc_labels}
    return replace(near.marking(list(arcs), nodes, scene.marked_name), arc_labels=labels)


def differences_scene(comparison: Comparison) -> Scene:
    """The later version. What was removed from it cannot be marked."""
    after = comparison.after
    arcs, nodes = (
        sorted({at for one in comparison.differences if one.table == table and (at := one.positions[1]) is not None})
        for table in ("arcs", "nodes")
    )
    scene = (
        Scene.of_plan(after.plan)
        if after.plan and not after.answer
        else Scene.of_network(after.network, comparison.beta)
    )
    return scene.marking(arcs, [after.network.nodes.id[i] for i in nodes], "Changed or added")
