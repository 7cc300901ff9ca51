"""Step 6, the paper's Algorithm 2: the cheapest plan, its cost, and why nothing cheaper exists."""

import math
from dataclasses import replace

import numpy as np

from dashboard import results
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.scenes import with_limits
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.wording import added_up, arc_name, node_name
from dashboard.style import glossary
from solver import Plan
from solver.explanation.swaps import Change, best_swap
from solver.readable import number
from solver.table import Table
from solver.words.improve.findings import signed
from solver.words.language.amounts import price
from solver.words.plan.sentences import movement

_VERBS = {"supply": "gives", "demand": "takes", "storage": "stores"}

_MATHS = r"""
With $w_{ij}$ the cost per unit on an arc and $h_i$ at a store, and with delivered and stored held at their maximum:

$$
\min \sum_{(i,j)} w_{ij} f_{ij} + \sum_i h_i s_i.
$$

A swap is a cycle of the residual network: forwards over arcs with room, at $+w_{ij}$, and backwards over arcs with
flow, at $-w_{ij}$. A plan is cheapest exactly when no such cycle has a negative cost.

The network simplex method, which Algorithm 2 calls, need not list the cycles. It finds a potential $\pi_i$ for each
node such that $w_{ij} + \pi_i - \pi_j \ge 0$ on every residual arc. Round a cycle the potentials cancel, so no cycle
is negative. Stowflow checks these inequalities in whole numbers for every plan it shows.
"""


def _plan_slide(case: Case, scene: Scene) -> Slide:
    network, plan = case.network, case.plan
    other = case.filled if case.rule == "cheapest" else results.exact_plan(network, case.beta, "cheapest")
    cost, other_cost = price(network, plan.cost), price(network, other.cost)
    if math.isclose(plan.cost, other.cost, rel_tol=1e-9):
        contrast = f"Of all the plans that move this much, this one costs the least: {cost}."
    elif case.rule == "cheapest":
        contrast = (
            f"Filling the stores in order cost {other_cost}. Let the same amount wait wherever it is cheapest, "
            f"and the cost falls to {number(plan.cost)}."
        )
    else:
        contrast = (
            f"Of the plans that keep the stores' order, this one costs the least: {cost}. "
            f"The rule “{glossary.RULES['cheapest']}” drops the order, and costs {other_cost}."
        )
    return Slide("The cheapest plan", scene, [movement(plan), contrast])


def _items(plan: Plan) -> list[tuple[bool, int, float, float]]:
    """Whether it is an arc, its position, its amount and its cost per unit, for all that the plan uses."""
    network, flow, stored = plan.network, plan.arcs["flow"].abs().to_numpy(), plan.nodes["stored"].to_numpy()
    arcs = [(True, arc, flow[arc], network.arcs.cost[arc]) for arc in np.flatnonzero(flow).tolist()]
    paying = np.flatnonzero(stored * network.nodes.storage_cost).tolist()
    return arcs + [(False, node, stored[node], network.nodes.storage_cost[node]) for node in paying]


def sum_slide(plan: Plan, scene: Scene) -> Slide:
    labels = dict.fromkeys(range(len(scene.capacity)), "")
    notes: dict[int, str] = {}
    terms = []
    few = len(_items(plan)) <= 8
    for is_arc, owner, amount, unit_cost in _items(plan):
        terms.append(amount * unit_cost)
        product = f"{number(amount)} × {number(unit_cost)}"
        (labels if is_arc else notes)[owner] = f"{product} = {number(terms[-1])}" if few else product
    sentences = [
        "Each arc costs its flow times its cost per unit." + " So does a store that charges." * bool(notes),
        f"Add them up: {added_up(terms)}." if terms else "Nothing flows here, so there is nothing to pay.",
    ]
    return Slide("The cost, arc by arc", replace(scene, arc_labels=labels, node_notes=notes), sentences)


def _swap_slide(case: Case, scene: Scene) -> Slide:
    plan, title = case.plan, "Why nothing is cheaper"
    same = "moves as much" if case.rule == "cheapest" else "moves as much in the same order"
    swap = [change for change in best_swap(plan) if change.field != "throughput"]
    idea = f"Any other plan that {same} differs from this one by swaps: a little more here, a little less there."
    if not swap:
        return Slide(
            title, scene, [idea, "Here the limits leave room for no swap at all, so this plan is the only one."]
        )

    def label(change: Change) -> str:
        words = f"{_VERBS.get(change.field, '')} {'more' if change.sign > 0 else 'less'}".strip()
        return f"{words}: {signed(change.cost)}" if change.cost else words

    labels = {change.owner: label(change) for change in swap if change.on_arc}
    notes = {change.owner: label(change) for change in swap if not change.on_arc}
    blank_labels, blank_notes = (dict.fromkeys(range(len(column)), "") for column in (scene.capacity, scene.storage))
    scene = replace(scene, arc_labels=blank_labels | labels, node_notes=blank_notes | notes)
    costs = [change.cost for change in swap]
    if sum(costs) > 1e-9 * max(map(abs, costs)):
        verdict = f"Even the best swap, highlighted, adds {price(case.network, sum(costs))} for each unit moved."
    else:
        verdict = "The best swap, highlighted, leaves the cost as it is: another plan ties with this one."
    scene = replace(scene, marked_arcs=list(labels), marked_nodes=list(notes), marked_name="Best swap")
    return Slide(title, scene, [idea, verdict, "No swap saves anything, so no such plan is cheaper."])


def _bill(plan: Plan) -> Table:
    network = plan.network
    rows = [
        (arc_name(network, at) if is_arc else f"Stored at {node_name(network, at)}", amount, each, amount * each)
        for is_arc, at, amount, each in _items(plan)
    ]
    return Table(("Where", "Amount", "Cost per unit", "Cost"), [*rows, ("In all", "", "", plan.cost)])


def least_cost(case: Case) -> Step:
    scene = with_limits(Scene.of_plan(case.plan), case.beta)
    slides = [_plan_slide(case, scene), sum_slide(case.plan, scene), _swap_slide(case, scene)]
    return Step(slides, _MATHS, _bill(case.plan))
