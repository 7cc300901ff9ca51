"""Drawings for the lesson. Unlike the planner's, they write out every limit, so that a class can check the sums."""

from dataclasses import replace

import numpy as np

from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.case import Case
from dashboard.style.literal import shortened
from solver import InfeasibleError, UnboundedError
from solver.network.distributions import Distribution
from solver.readable import number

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


def blamed(case: Case, error: InfeasibleError | UnboundedError) -> Scene:
    name = "In the way" if isinstance(error, InfeasibleError) else "Unlimited"
    return capacities(case).marking(error.arcs, error.nodes, name)
