"""The findings in words. The command line, the Improve screen and the report share them."""

import math
from collections.abc import Sequence

import numpy as np

from solver.cautious import in_heads
from solver.improve.changes import Change
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck, Limit
from solver.improve.search import Option, Ranking
from solver.improve.storage_use import StoreUse
from solver.network import Network
from solver.readable import counted, listing, number, percent, quoted
from solver.words.improve.names import MOST_NAMED, arc_names, capacity, holding, limit_names, place_of, some_arcs
from solver.words.language.amounts import agreeing, heads, price, quantity
from solver.words.language.terms import a, terms_of
from solver.words.plan.sentences import has_costs, when


def signed(change: float) -> str:
    """
    >>> signed(0.2), signed(-1200), signed(0), signed(math.nan)
    ('+0.2', '−1,200', '0', '–')
    """
    return f"{'+' if change > 0 else '−' if change < 0 else ''}{number(abs(change))}"


def _named(network: Network, limits: Sequence[Limit]) -> str:
    terms, arcs = terms_of(network), [limit.arc for limit in limits if limit.arc is not None]
    names = listing(limit_names(network, limits)) if len(limits) <= MOST_NAMED else ""
    if names and (len(names) < 100 or len(arcs) < 2):
        return names
    if all(limit.field == "supply" for limit in limits):
        return f"the supply of {counted(len(limits), terms.source)}"
    others = len(limits) - len(arcs)
    parts = [some_arcs(network, arcs)] if arcs else []
    if others and network.purpose and all(limit.field == "storage" for limit in limits if limit.node):
        return ", with ".join([*parts, counted(others, f"full {terms.store}")])
    return " and ".join(parts + [counted(others, f"{terms.node} limit")] * bool(others))


def bottleneck(network: Network, cut: Bottleneck) -> str:
    """
    >>> from solver import bottlenecks, load
    >>> paper = load("sample_networks/paper-example.json")
    >>> bottleneck(paper, bottlenecks(paper, 0.7).delivered)
    'What is delivered is held to 6 units by 2 → 4 and 3 → 4.'
    """
    terms, delivery, limits = terms_of(network), cut.measure == "delivered", holding(network, cut)
    flow, verb = (
        quantity(network, heads(network, cut.flow) if limits else cut.flow),
        terms.arrive if delivery else terms.leave,
    )
    if not cut.limits:
        goal = a(terms.sink) if delivery else f"{a(terms.sink)} or {a(terms.store)}"
        verb = agreeing(verb) if network.purpose else "can be delivered" if delivery else verb
        return f"{terms.nothing.capitalize()} {verb}: no route leads from {a(terms.source)} to {goal}."
    moves = f"{flow} {agreeing(verb, cut.flow)}{when(network)}"
    if not limits:
        return f"No {terms.arc} is a bottleneck: {moves}, {_all_of(network, cut)}"
    if network.purpose:
        most = f"At most {moves}" if cut.flow else f"{terms.nothing.capitalize()} {agreeing(verb)}"
        words = f"{most}, held back by {_named(network, limits)}."
    else:
        words = f"{'What is delivered' if delivery else 'The total that can leave'} is held to {flow} by "
        words += f"{_named(network, limits)}."
    if len(limits) > MOST_NAMED and (len(cut.arcs) > MOST_NAMED or not network.purpose):
        words += f" The largest is {limit_names(network, limits[:1])[0]}."
    if cut.minimums:
        back = quantity(network, math.fsum(minimum.value for minimum in cut.minimums))
        words += f" Of what passes, {back} must go back, to meet the minimum on {_named(network, cut.minimums)}."
    return words


def _all_of(network: Network, cut: Bottleneck) -> str:
    """For a cut of supplies or demands alone. Any that is missing from it has no route."""
    terms, nodes = terms_of(network), network.nodes
    people = terms.headline == "left"
    bounds, ends = (nodes.supply, nodes.is_source) if people else (nodes.demand, nodes.is_sink)
    served = set(cut.nodes)
    cut_off = [nodes.id[i] for i in np.flatnonzero(ends & ~bounds.always_zero) if nodes.id[i] not in served]
    places = list(dict.fromkeys(node if cut_off else place_of(network, node) for node in cut.nodes))
    where = (
        listing(places) if len(places) <= MOST_NAMED else counted(len(places), terms.source if people else terms.sink)
    )
    words = f"all who are in {where}." if people else f"all that is needed at {where}."
    if cut_off:
        way = "to" if not people else f"to {a(terms.sink)} from" if cut.measure == "delivered" else "out of"
        words += f" But no route leads {way} {listing(cut_off, 3)}."
    return words


def same_for_total(network: Network, cut: Bottleneck) -> str:
    """Where one cut holds back both figures."""
    if network.purpose:
        return f"The {terms_of(network).storage} add nothing to that." * bool(network.nodes.is_store.any() and cut.flow)
    return "The same goes for the total."


def checked(network: Network, cut: Bottleneck) -> str:
    return (
        f"Checked: these add up to {number(cut.capacity)}, which equals the flow, so no plan can move more. "
        f"Other {terms_of(network).arc}s may be full too, but widening them does not raise this figure."
    )


def tie(network: Network, cut: Bottleneck) -> str:
    """Empty where this is the only minimum cut."""
    limits = holding(network, cut)
    idle = [limit for limit in limits if not limit.helps_alone]
    if not idle:
        return ""
    action = f"widening one {terms_of(network).arc}" if all(one.node is None for one in idle) else "raising one limit"
    words = f"Several bottlenecks tie, so {action} alone gains nothing"
    if len(idle) < len(limits):
        words += f" for {_named(network, idle)}"
    if cut.further_on:
        words += f": further on, the flow is held back just as much by {_named(network, cut.further_on)}"
    return f"{words}."


def _name(change: Change) -> str:
    return change.label if change.kind == "store" else arc_names(change.network, [change.position])[0]


def option_names(ranking: Ranking) -> list[str]:
    return list(map(_name, ranking.options))


def action(change: Change) -> str:
    """Such as "widen 3 → 4 by 1", to name a step that can be undone."""
    if change.kind == "store":
        return f"add {number(change.amount)} {terms_of(change.network).room} at {change.label}"
    return f"close {_name(change)}" if change.kind == "lose" else f"widen {_name(change)} by {number(change.amount)}"


def _moves(name: str, change: float, size: str) -> str:
    return f"{name} {'rises' if change > 0 else 'falls'} by {size}" if change else f"{name} stays the same"


def _flow_clauses(network: Network, delivered: float, total: float) -> list[str]:
    terms = terms_of(network)
    if not network.purpose:
        size = quantity(network, abs(total))
        if delivered != total:
            first = _moves("what is delivered", delivered, quantity(network, abs(delivered)))
            return [first, _moves("the total", total, size)]
        verb = f"both {'rise' if total > 0 else 'fall'} by {size}" if total else "stay the same"
        return [f"what is delivered and the total {verb}"]
    people = terms.headline == "left"

    def clause(change: float, *verbs: str) -> str:
        verb = " and ".join(agreeing(one, abs(change) if change or people else 1) for one in verbs)
        if not change:
            return f"as {'many' if people else 'much'} {verb} as before"
        size = round(abs(change)) if in_heads(network, abs(change)) else abs(change)
        amount, _, unit = quantity(network, size).partition(" ")
        return f"{amount} {'more' if change > 0 else 'fewer'} {unit} {verb}"

    if delivered == total:
        return [clause(total, terms.leave, terms.arrive)]
    changes = [(total, terms.leave), (delivered, terms.arrive)][:: 1 if people else -1]
    return [clause(*change) for change in sorted(changes, key=lambda change: not change[0])]


def _joined(clauses: Sequence[str]) -> str:
    return ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))


def flow_effect(network: Network, delivered: float, total: float) -> str:
    return _joined(_flow_clauses(network, delivered, total))


def cost_effect(network: Network, cost: float) -> str:
    """Empty for a network without costs."""
    name = f"the {terms_of(network).cost.lower()}" if network.purpose else "the cost of moving it"
    return _moves(name, cost, price(network, abs(cost))) if cost or has_costs(network) else ""


def effect(network: Network, delivered: float, total: float, cost: float) -> str:
    """A change in the three figures, as a clause."""
    return _joined([*_flow_clauses(network, delivered, total), *filter(None, [cost_effect(network, cost)])])


def outcome(option: Option) -> str:
    if option.outcome == "no plan":
        return "the minimums can no longer be met, so no plan exists"
    if option.outcome == "no limit":
        return "nothing limits the total any more"
    return effect(option.network, option.delivered, option.total, option.cost)


def best(ranking: Ranking) -> str:
    """
    >>> from solver import load, rank_widenings
    >>> best(rank_widenings(load("sample_networks/paper-example.json"), 0.7, 1)).split(", ")[0]
    'Widening 3 → 4 by 1 unit helps most: what is delivered rises by 1 unit'
    """
    network, room = ranking.network, terms_of(ranking.network).room
    size = capacity(network, ranking.amount)
    storage = f"unlimited {room}" if math.isinf(ranking.amount) else f"{room} for {quantity(network, ranking.amount)}"
    if not ranking.options:
        return _none_found(ranking, size, storage)
    first, *others = ranking.options
    subject = {
        "widen": f"Widening {_name(first)} by {size} helps most",
        "store": f"Adding {storage} at {_name(first)} helps most",
        "lose": f"Losing {_name(first)} hurts most",
    }[ranking.kind]
    words = f"{subject}{' of those tried' if ranking.untried else ''}: {outcome(first)}."
    if equal := [_name(one) for one in others if one.score == first.score]:
        words += f" The same goes for {listing(equal, 1 if len(equal[0]) > 40 else 2)}."
    return words


def _none_found(ranking: Ranking, size: str, storage: str) -> str:
    terms = terms_of(ranking.network)
    if not ranking.candidates:
        lacking = f"{terms.junction} to put {terms.room} at" if ranking.kind == "store" else f"{terms.arc}s"
        return f"The network has no {lacking}."
    scope = " that was tried" if ranking.untried else ""
    helps = "moves more" + f" or saves {terms.cost.lower()}" * has_costs(ranking.network)
    return {
        "widen": f"No single {terms.arc}{scope} {helps} when widened by {size}.",
        "store": f"No single {terms.junction}{scope} {helps} with {storage} added.",
        "lose": f"No single {terms.arc}{scope} would be missed: the plan does as well without it.",
    }[ranking.kind]


def order(network: Network) -> str:
    """How options are ranked."""
    terms = terms_of(network)
    names = [f"“{name}”" if network.purpose else name.lower() for name in (terms.delivered, terms.total, terms.cost)]
    if not has_costs(network):
        return f"Ranked by {names[0]}, then {names[1]}."
    return f"Ranked by {', then '.join(names)}. {terms.cost} is for the movement itself, not for any building work."


def effort(ranking: Ranking) -> str:
    """How many candidates were tried, and what is known of the others."""
    if not ranking.candidates:
        return ""
    terms = terms_of(ranking.network)
    candidates = counted(ranking.candidates, terms.junction if ranking.kind == "store" else terms.arc)
    words = f"Tried {ranking.tried:,} of {candidates}{', each by solving again' if ranking.tried else ''}."
    if ruled_out := ranking.candidates - ranking.tried - ranking.untried:
        words += f" The bottleneck and the flow rule out {'' if ranking.untried else 'the other '}{ruled_out:,}."
    if ranking.untried:
        words += f" {ranking.untried:,} more could still belong in the list."
    return words


def enough(network: Network, uses: Sequence[StoreUse]) -> str:
    terms = terms_of(network)

    def stores(names: Sequence[str]) -> str:
        return listing(names) if len(names) <= MOST_NAMED else counted(len(names), terms.store)

    if not uses:
        return f"The network has no {terms.storage}." if network.purpose else "No junction has storage."
    if not uses[0].most:
        return f"No {terms.store} is used at any confidence."
    most = quantity(network, heads(network, uses[0].most))
    words = [f"The most that any {terms.store} keeps is {most}, at {uses[0].node}."]
    if full := [use.node for use in uses if use.fills]:
        words.append(f"{terms.room.capitalize()} can run out at {stores(full)}, so more might be used there.")
    else:
        words.append(f"No {terms.store} ever fills, so the {terms.room} is enough.")
    if idle := [use.node for use in uses if not use.most]:
        words.append(f"{terms.nothing.capitalize()} is ever kept at {stores(idle)}.")
    return " ".join(words)


def verdict(comparison: Comparison) -> str:
    beta, before, after, found = comparison
    old, new = quoted(before.name), quoted(after.name)
    if not found:
        return f"{old} and {new} do not differ in anything that affects a plan."
    if not (before.plan and after.plan):
        return " ".join(f"{quoted(one.name)} has no plan. {one.reason}" for one in (before, after) if not one.plan)
    if not comparison.same_units:
        return f"{old} and {new} are in different units, so their figures cannot be subtracted."
    changes = map(comparison.change, ("delivered", "total", "cost"))
    return f"From {old} to {new}, at {percent(beta)} confidence: {effect(after.network, *changes)}."
