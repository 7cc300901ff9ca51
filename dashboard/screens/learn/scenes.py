"""Drawings for the lesson. Unlike the planner's, they write out every limit, so that a class can check the sums."""

from dataclasses import replace

import numpy as np

from dashboard.figures.network.scene import Scene
from dashboard.parts.teachable import MOST_NODES
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.wording import arc_name, node_name, node_names
from dashboard.style.literal import shortened
from solver import InfeasibleError, UnboundedError
from solver.network.distributions import Distribution
from solver.readable import number, percent
from solver.table import Table

NODE_LIMITS = ("supply", "demand", "throughput")


def written(bound: Distribution) -> str:
    return "∞" if bound.kind == "unlimited" else shortened(str(bound.written()), 40)


def with_minimums(scene: Scene) -> Scene:
    minimum = scene.network.arcs.minimum
    labels = {arc: f"{scene.arc_label(arc)}, min {number(minimum[arc])}" for arc in np.flatnonzero(minimum).tolist()}
    return replace(scene, arc_labels={**scene.arc_labels, **labels})


def with_limits(scene: Scene, beta: float) -> Scene:
    """Adds supply, demand and throughput to the nodes' notes."""
    nodes = scene.network.nodes
    notes: dict[int, str] = {}
    for field in NODE_LIMITS:
        limit = getattr(nodes, field).at(beta)
        for node in np.flatnonzero(np.isfinite(limit)).tolist():
            before = notes.get(node, scene.node_note(node))
            notes[node] = ", ".join(filter(None, [before, f"{field} {number(limit[node])}"]))
    return replace(scene, node_notes={**scene.node_notes, **notes})


def capacities(case: Case) -> Scene:
    return with_minimums(with_limits(Scene.of_network(case.network, case.beta), case.beta))


def estimates(case: Case) -> Scene:
    """The network as the experts gave it, before any confidence is chosen."""
    network, nodes = case.network, case.network.nodes
    notes = {}
    for node in range(len(nodes)):
        bounds = [(field, getattr(nodes, field)[node]) for field in NODE_LIMITS]
        limits = [f"{field} {written(bound)}" for field, bound in bounds if bound.kind != "unlimited"]
        storage = "unlimited storage" if nodes.storage.unlimited[node] else f"storage {written(nodes.storage[node])}"
        notes[node] = ", ".join([storage] * int(nodes.is_store[node]) + limits)
    labels = dict(enumerate(map(written, network.arcs.capacity)))
    return replace(Scene.of_network(network, case.beta), arc_labels=labels, node_notes=notes)


def limits_table(case: Case) -> Table:
    """Every number that the questions need, since a crowded or narrow drawing leaves labels out."""
    network, arcs, nodes = case.network, case.network.arcs, case.network.nodes
    rows: list[tuple[object, ...]] = []
    for arc, capacity in enumerate(arcs.capacity.at(case.beta)):
        name = arc_name(network, arc) + f", at least {number(arcs.minimum[arc])}" * bool(arcs.minimum[arc])
        name += ", closed" * bool(arcs.shut[arc])
        rows.append((name, written(arcs.capacity[arc]), 0 if arcs.shut[arc] else capacity, arcs.cost[arc]))
    for field in ("storage", *NODE_LIMITS):
        bounds = getattr(nodes, field)
        for node, limit in enumerate(bounds.at(case.beta)):
            if nodes.is_store[node] if field == "storage" else not bounds.unlimited[node]:
                cost = nodes.storage_cost[node] if field == "storage" else ""
                name = f"The {field} of {node_name(network, node)}"
                name += f", priority {number(nodes.priority[node])}" * _has_priority(case, field, node)
                rows.append((name, written(bounds[node]), limit, cost))
    ends = (node_names(network, np.flatnonzero(end), MOST_NODES) for end in (nodes.is_source, nodes.is_sink))
    headers = ("Arc or limit", "Estimate", f"At {percent(case.beta)}", "Cost per unit")
    return Table(headers, rows, numeric=(2, 3), note="Flow goes from {} to {}.".format(*ends))


def _has_priority(case: Case, field: str, node: int) -> bool:
    return case.rule == "priority" and field == "storage" and "priority" in case.network.nodes.record(node)


def blamed(case: Case, error: InfeasibleError | UnboundedError) -> Scene:
    name = "In the way" if isinstance(error, InfeasibleError) else "Unlimited"
    return capacities(case).marking(error.arcs, error.nodes, name)
