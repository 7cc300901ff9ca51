"""Step 3: flow to the sinks, route by route, until the minimum cut is full."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.scenes import with_minimums
from dashboard.screens.learn.sending import Sent
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.wording import added_up, limit_names, route_name, the_sink
from solver import Network
from solver.explanation.sending import Route, in_sending_order
from solver.improve.cuts import Bottleneck
from solver.readable import counted, listing, number
from solver.table import Table
from solver.words.language.amounts import quantity

_MOST_SINGLY = 6  # routes with a slide each; the rest share one

_MATHS = r"""
A cut splits the nodes into a side $S$ with the sources and a side with the sinks. All that is delivered crosses it, so

$$
\text{delivered} \le \sum_{i \in S,\, j \notin S} u_{ij} \; - \sum_{i \notin S,\, j \in S} \ell_{ij},
$$

where $\ell$ are the minimums, and a supply, demand or throughput counts as one more arc. Ford and Fulkerson's
max-flow min-cut theorem says that for the best flow and the tightest cut the two sides are equal.

The routes shown are those of the solver's finished plan. By hand, an early route can block a later one, and is then
partly taken back.
"""


def _just_sent(sent: Sent, routes: Sequence[Route]) -> Scene:
    scene, costs = sent.scene(), sent.plan.network.arcs.cost
    labels = {arc: f"{scene.arc_label(arc)}\ncost {number(cost)}" for arc, cost in enumerate(costs) if costs.any()}
    return replace(scene, arc_labels=labels).marking(
        sorted({a for route in routes for a in route.arcs}), [], "Just sent"
    )


def cut_sentences(network: Network, cut: Bottleneck) -> list[str]:
    """Why no more can be delivered."""
    if not cut.limits:
        return [f"No chain of arcs leads from a source to {the_sink(network)}.", "So nothing can be delivered."]
    names, several = limit_names(network, cut.limits), len(cut.limits) > 1
    allowed = f"{'Together they allow' if several else 'It allows'} {added_up([limit.value for limit in cut.limits])}"
    if cut.minimums:
        allowed += f", less {number(sum(minimum.value for minimum in cut.minimums))} that minimums send back"
    return [
        f"Every way to {the_sink(network)} needs {'one of ' * several}{names}, and "
        f"{'none has' if several else 'it has no'} room left.",
        f"{allowed}, so no plan can deliver more.",
    ]


def _route_slide(before: Sent, routes: Sequence[Route], place: int, count: int) -> Slide:
    network, after = before.plan.network, before.plus(routes)
    amount = quantity(network, sum(route.amount for route in routes))
    filled = [name for name in after.full() if name not in before.full()]
    outcome = f"which uses up {listing(filled, 2)}" if filled else "which leaves room for later flow"
    single = len(routes) == 1
    way = route_name(routes[0].path) if single else counted(len(routes), "more route")
    priced = bool(network.arcs.cost.any())
    if single and priced:
        way += f", at {added_up(network.arcs.cost[list(routes[0].arcs)].tolist())} a unit"
    sentences = [f"Send {amount} along {way}, {outcome}.", f"Delivered so far: {number(after.delivered)}."]
    if place == 1:
        order = (
            ", cheapest route first (arcs show flow / capacity, and cost)" if priced else " (arcs show flow / capacity)"
        )
        sentences.insert(0, f"First serve {the_sink(network)}{order}.")
    title = f"Route {place} of {count}" if single else f"Routes {place} to {count}"
    return Slide(title, _just_sent(after, routes), sentences)


def to_the_sinks(case: Case) -> Step:
    network, plan = case.network, case.filled
    forced, routes, _ = in_sending_order(plan)
    sent, slides = Sent(plan, tuple(forced)), []
    if forced:
        sentences = [
            "An arc with a minimum must carry that much, even if it leads to no sink.",
            f"The routes to {the_sink(network)} will not cover every minimum, so the highlighted flow is sent first.",
        ]
        slides.append(Slide("Minimums come first", with_minimums(_just_sent(sent, forced)), sentences))
    lots = [[route] for route in routes[:_MOST_SINGLY]] + [routes[_MOST_SINGLY:]]
    for place, lot in enumerate(filter(None, lots), 1):
        slides.append(_route_slide(sent, lot, place, len(routes)))
        sent = sent.plus(lot)
    cut = case.bottlenecks.delivered
    sentences = cut_sentences(network, cut)
    if cut.limits:
        sentences.append("Such a barrier is a bottleneck, or minimum cut.")
    title = f"No more than {number(plan.delivered)} can arrive" if plan.delivered else "Nothing can arrive"
    slides.append(Slide(title, sent.scene().marking(cut.arcs, cut.nodes, "Bottleneck"), sentences))
    rows = [(" → ".join(route.path), route.amount, route.unit_cost) for route in routes]
    return Step(slides, _MATHS, Table(("Route", "Amount", "Cost per unit"), rows))
