"""Steps 4 and 5, the paper's Algorithm 1: put the stores in order, and fill them as virtual sinks."""

from dataclasses import replace

import numpy as np

from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.sending import Sent
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.virtual import VirtualSinks
from dashboard.screens.learn.wording import added_up, node_name, node_names, ordinal, the_sink, the_source
from solver.explanation.order import balance, distances, store_groups
from solver.explanation.sending import in_sending_order
from solver.readable import listing, number
from solver.words.language.amounts import quantity

_ORDER_MATHS = r"""
Flow can pile up at junction $i$ when $\sum_j u_{ji} > \sum_j u_{ij}$. Its distance $d_i$ counts the steps from the
nearest source. Capacities play no part in it, and a two-way arc may be walked either way.

Algorithm 1 of the paper serves the sinks, then the junctions where flow piles up by falling $d_i$. Stowflow then
serves the other stores in the same way, so that no room is left unused. Stores that tie form one group.
"""
_FILLING_MATHS = r"""
Store $i$ gets a virtual sink $i'$ and an arc $(i, i')$ whose capacity is its storage $v_i$. All that enters a junction
now leaves it, so the problem is an ordinary one. With groups $G_1, G_2, \dots$ in order, maximise

$$
\Big(\text{delivered},\; \sum_{i \in G_1} f_{ii'},\; \sum_{i \in G_2} f_{ii'},\; \dots\Big)
$$

lexicographically: each entry as large as it can be without lowering an earlier one. Then put $s_i = f_{ii'}$.
The order changes where flow waits, and never the total.
"""


def _noted(case: Case, notes: dict[int, str]) -> Scene:
    blank = dict.fromkeys(range(len(case.network.nodes)), "")
    return replace(Scene.of_network(case.network, case.beta), node_notes=blank | notes)


def _without_numbers(scene: Scene) -> Scene:
    return replace(scene, arc_labels=dict.fromkeys(range(len(scene.capacity)), ""))


def _piling_slide(case: Case) -> Slide:
    network = case.network
    incoming, outgoing, piles_up = balance(network, case.beta)
    junctions = np.flatnonzero(network.nodes.is_junction)
    piling = junctions[piles_up[junctions]].tolist()
    notes = {node: f"in {number(incoming[node])}, out {number(outgoing[node])}" for node in junctions.tolist()}
    sentences = ["At each junction, add up the capacity that leads in and the capacity that leads out."]
    if piling:
        node = max(piling, key=lambda node: (network.nodes.is_store[node], incoming[node] - outgoing[node]))
        others = f" The same goes for {node_names(network, [other for other in piling if other != node])}."
        sentences.append(
            f"At {node_name(network, node)}, {number(incoming[node])} can come in but only {number(outgoing[node])} "
            f"can go on, so flow can pile up there.{others * (len(piling) > 1)}"
        )
    else:
        sentences.append("Here no junction can take in more than it can pass on, so this test picks out none.")
    scene = replace(_noted(case, notes), marked_nodes=piling, marked_name="Can pile up")
    return Slide("Where flow would pile up", scene, sentences)


def _distance_slide(case: Case, stores: list[int]) -> Slide:
    network, distance = case.network, distances(case.network)
    notes = {node: f"distance {arcs}" if arcs >= 0 else "out of reach" for node, arcs in enumerate(distance.tolist())}
    sentences = [
        f"A node's distance is the fewest arcs on a way from {the_source(network)} to it.",
        "In an evacuation, farther from the danger is safer, so the paper's method prefers the farthest stores.",
    ]
    reached = [store for store in stores if distance[store] >= 0]
    farthest = [store for store in reached if distance[store] == distance[reached].max()]
    if len(farthest) == len(stores) > 1:
        sentences.append(f"Here they all tie, at distance {distance[farthest[0]]}.")
    elif farthest:
        sentences.append(f"Farthest here: {node_names(network, farthest)}, at distance {distance[farthest[0]]}.")
    scene = replace(_without_numbers(_noted(case, notes)), marked_nodes=farthest, marked_name="Farthest store")
    return Slide("How far from the source", scene, sentences)


def _order_slide(case: Case, groups: list[list[int]]) -> Slide:
    network = case.network
    queue = [np.flatnonzero(network.nodes.is_sink).tolist(), *groups]
    notes = {node: ordinal(place) for place, group in enumerate(queue, 1) for node in group}
    if not groups:
        sentences = [
            f"Only {the_sink(network)} can be served, because no junction has room to keep anything.",
            "Give one some storage on the Network screen, and it joins the order.",
        ]
    else:
        how = "Then come the stores where flow can pile up, farthest first, and then any others, farthest first."
        if case.filling_rule == "priority":
            how = "Your rule sets the last two tests aside: stores go by priority number, those without one last."
        first = "; then ".join(node_names(network, group) for group in groups[:2])
        sentences = [
            f"First in line: {the_sink(network)}, always. {how}",
            f"The stores' order here: {first}{'; and so on' * (len(groups) > 2)}.",
        ]
    return Slide("The order of priority", _without_numbers(_noted(case, notes)), sentences)


def the_order(case: Case) -> Step:
    groups = store_groups(case.network, case.beta, case.filling_rule)
    stores = [store for group in groups for store in group]
    return Step([_piling_slide(case), _distance_slide(case, stores), _order_slide(case, groups)], _ORDER_MATHS)


def _filling_sentences(case: Case, sent: Sent, group: list[int]) -> list[str]:
    network, kept = case.network, float(sent.stored[group].sum())
    names, several = node_names(network, group), len(group) > 1
    taken = f"whose virtual {'sinks take' if several else 'sink takes'} "
    if kept >= network.nodes.storage.at(case.beta)[group].sum() * (1 - 1e-9):
        reason = "That is all the storage there."
    else:
        harm = "taking from those served earlier" + " or missing a minimum" * bool(network.arcs.minimum.any())
        reason = f"{'No more' if kept else 'No flow'} can be kept there without {harm}."
    return [
        f"Next in line: {names}, {taken}{quantity(network, kept) if kept else 'nothing'}.",
        reason,
        f"Stored so far: {number(sent.stored.sum())}.",
    ]


def virtual_sinks(case: Case) -> Step:
    network, plan, groups = case.network, case.filled, store_groups(case.network, case.beta, case.filling_rule)
    forced, to_sinks, to_stores = in_sending_order(plan)
    sent = Sent(plan, (*forced, *to_sinks))
    if not groups:
        sentences = [
            "A virtual sink stands in for a junction's storage, and here no junction has room to keep anything.",
            f"So the flow is conservative: the {quantity(network, plan.total)} delivered are all that can leave.",
        ]
        return Step([Slide("No stores to fill", sent.scene(), sentences)], _FILLING_MATHS)

    virtual = VirtualSinks(network, [store for group in groups for store in group])
    sentences = [
        "Ordinary flow methods cannot leave anything at a junction. So give each store a make-believe destination: "
        "a virtual sink.",
        "The dashed arc to it can carry as much as the store can keep.",
    ]
    slides = [Slide("Add virtual sinks", virtual.unfolded(sent.scene()), sentences)]
    for group in _with_empty_ones_joined(groups, plan.nodes["stored"].tolist()):
        routes = [route for route in to_stores if network.nodes.index[route.path[-1]] in group]
        sent = sent.plus(routes)
        arcs = sorted({*virtual.arcs_from(group), *(arc for route in routes for arc in route.arcs)})
        scene = virtual.unfolded(sent.scene()).marking(arcs, [], "Now filling")
        slides.append(Slide("Fill them in order", scene, _filling_sentences(case, sent, group)))
    kept = [f"{number(amount)} at {node_name(network, node)}" for node, amount in enumerate(sent.stored) if amount]
    sentences = [
        "Rub out the virtual sinks: what each one took is what its store keeps"
        + (f", here {listing(kept, 3)}." if kept else ", which here is nothing."),
        f"Delivered plus stored, {added_up([plan.delivered, plan.stored])}, is the most that can leave "
        f"{the_source(network)}.",
    ]
    return Step([*slides, Slide("Fold them back into storage", sent.scene(), sentences)], _FILLING_MATHS)


def _with_empty_ones_joined(groups: list[list[int]], stored: list[float]) -> list[list[int]]:
    """A run of groups that get nothing needs only one slide."""
    joined: list[list[int]] = []
    for group in groups:
        if joined and not any(stored[store] for store in joined[-1] + group):
            joined[-1] = joined[-1] + group
        else:
            joined.append(group)
    return joined
