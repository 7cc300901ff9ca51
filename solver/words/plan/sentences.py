"""Results in words, in the network's own units. The command line, the screens and the report share them."""

import math

from solver.cautious import cautious_shortfalls, counts_delivery
from solver.network import Network
from solver.plan import Plan
from solver.readable import number, percent
from solver.shortfall import Shortfall, Shortfalls, has_estimates
from solver.words.language.amounts import agreeing, clause, gain, part_of, period, price, quantity, sentence
from solver.words.language.terms import terms_of
from solver.words.plan.shortfalls import counted_as, lacking, outcome, told


def answer(plan: Plan, found: Shortfalls | None = None) -> str:
    """What moves and what does not. `found` saves working out the plan's shortfalls again.

    >>> from solver import load, solve
    >>> answer(solve(load("sample_networks/paper-example.json"), 0.7))
    'At 70% confidence, 7.2 units can leave: 6 reach the destination and 1.2 wait in storage.'
    """
    found = found or cautious_shortfalls(plan)
    return " ".join(filter(None, [movement(plan, found), shortfall(plan, found), *estimates(plan.network, found)]))


def estimates(network: Network, found: Shortfalls) -> list[str]:
    return [counted_as(network, gap) for gap in told(network, found) if not gap.separate]


def shortfall(plan: Plan, found: Shortfalls) -> str:
    """The rest of the answer, after its first sentence."""
    network, terms, words = plan.network, terms_of(plan.network), []
    for gap in told(network, found):
        # Where the purpose leads with this measure, the first sentence has said that nothing is short.
        said = network.purpose and gap.measure == terms.headline and not (gap.partial or gap.separate)
        none = sentence(terms.none_left if gap.measure == "left" else _all_demand_met(network, gap))
        words.append(outcome(network, gap, none if gap.none_short and not said else lacking(network, gap)))
        if gap.measure == "left" and gap.partial and not gap.short:
            words.append(f"Not every {terms.source} has a limit to its supply, so what is left is not known.")
    return " ".join(filter(None, words))


def movement(plan: Plan, found: Shortfalls | None = None) -> str:
    """The answer's first sentence."""
    terms, (left, unmet) = terms_of(plan.network), found or cautious_shortfalls(plan)
    opening = f"At {percent(plan.beta)} confidence{'' if plan.storage else f' and without {terms.storage}'},"
    return f"{opening} {_delivery(plan, unmet) if unmet and terms.headline == 'unmet' else _departure(plan, left)}."


def _all_demand_met(network: Network, unmet: Shortfall) -> str:
    terms = terms_of(network)
    return f"every {terms.sink} with a stated demand gets all of it" if unmet.partial else terms.none_unmet


def _departure(plan: Plan, left: Shortfall | None) -> str:
    network, terms = plan.network, terms_of(plan.network)
    if not plan.total:
        return f"{terms.nothing} {agreeing(terms.leave) if plan.amount is None else 'needs to move'}"
    arrive = terms.arrive + "s" * bool(not network.purpose and network.nodes.is_sink.sum() > 1)
    if left and left.none_short and not left.separate and network.purpose == "evacuation":
        parts = [(value, phrase) for value, phrase in ((plan.delivered, arrive), (plan.stored, terms.wait)) if value]
        first = f"{quantity(network, parts[0][0])} {agreeing(parts[0][1], parts[0][0])}"
        return f"{terms.none_left}{when(network)}: {' and '.join([first, *(clause(*part) for part in parts[1:])])}"
    moved = quantity(network, plan.total)
    if left and left.short and not (left.partial or left.separate):
        moved = f"{part_of(plan.total, left.whole)} of {quantity(network, left.whole)}"
    if not plan.stored:
        # Beside a shortfall, a bare "all" would read as everyone.
        whole = "all of those" if left and not left.none_short else "all"
        split = f", and {agreeing(arrive) if number(plan.total) == '1' else f'{whole} {arrive}'}"
    elif not plan.delivered:
        split = f", but none {arrive}: all {terms.wait}"
    else:
        split = f": {clause(plan.delivered, arrive)} and {clause(plan.stored, terms.wait)}"
    return f"{moved} {agreeing(terms.leave, plan.total)}{when(network)}{split}"


def when(network: Network) -> str:
    """Without its period, a rate would read as an amount."""
    return f" in {period(network)}" if network.period else ""


def _delivery(plan: Plan, unmet: Shortfall) -> str:
    network, terms = plan.network, terms_of(plan.network)
    arrive, whole = agreeing(terms.arrive, plan.delivered), not (unmet.partial or unmet.separate)
    if not plan.delivered:
        words = f"nothing {agreeing(terms.arrive)}"
    elif unmet.short and whole:
        words = f"{part_of(plan.delivered, unmet.whole)} of the {quantity(network, unmet.whole)} needed {arrive}"
    elif unmet.none_short and whole:
        words = f"{terms.none_unmet}: {quantity(network, plan.delivered)} {arrive}"
    else:
        words = f"{quantity(network, plan.delivered)} {arrive}"
    words += when(network) if plan.delivered else ""
    if plan.stored:
        stored = f"{number(plan.stored)} more" if plan.delivered else quantity(network, plan.stored)
        words += f", and {stored} {agreeing(terms.wait, plan.stored)}"
    return words


def comparison(plan: Plan, without: Plan | None) -> str:
    """What storage adds. `without` is None where no plan exists without storage. Empty where there is no store."""
    network, terms = plan.network, terms_of(plan.network)
    if without is None:
        return f"Without {terms.storage} no plan exists."
    if not (network.nodes.is_store.any() and plan.total):
        return ""
    if math.isclose(plan.total, without.total, rel_tol=1e-9):
        return f"The {terms.storage} add nothing here." if network.purpose else "Storage adds nothing here."
    if not without.total:
        return f"Without {terms.storage}, {terms.nothing} {agreeing(terms.leave)}."
    more = gain(plan.total, without.total)
    if network.purpose or plan.left or plan.unmet:  # after a shortfall, "that" would be the shortfall
        return f"With {terms.storage}, {more} more {terms.leave} than without."
    return f"That is {more} more than without storage."


def cost(plan: Plan) -> str:
    """Empty for a network without costs."""
    if not has_costs(plan.network):
        return ""
    what = terms_of(plan.network).cost.lower() if plan.network.purpose else "cost of moving it"
    return f"The {what} is {price(plan.network, plan.cost)}."


def has_costs(network: Network) -> bool:
    return bool(network.arcs.cost.any() or network.nodes.storage_cost.any())


def certainty(network: Network) -> str:
    """Empty if anything is an estimate."""
    return "" if has_estimates(network) else "No limit in this network is an estimate, so confidence changes nothing."


def scope(network: Network) -> str:
    """What the amounts are for, since "in one hour" could be taken for the time of the last arrival."""
    if not network.period:
        return "All amounts are for one planning period."
    arcs = f"{terms_of(network).arc}s"
    return f"The plan counts what the {arcs} can carry in {period(network)}, and not how long the way takes."


def is_about_journeys(network: Network) -> bool:
    """Then the scope belongs beside the answer, and not in the small print."""
    return bool(network.period) and (network.purpose == "evacuation" or bool(network.arcs.time.any()))


def remarks(plan: Plan, without: Plan | None, found: Shortfalls) -> str:
    """What follows the answer."""
    network = plan.network
    journeys = scope(network) if is_about_journeys(network) else ""
    words = (
        *estimates(network, found),
        comparison(plan, without),
        journeys,
        certainty(network),
        unknown_need(network, found),
    )
    return " ".join(filter(None, words))


def unknown_need(network: Network, found: Shortfalls) -> str:
    """For a network with a purpose that does not say how much has to move; otherwise empty."""
    terms = terms_of(network)
    if not network.purpose or getattr(found, terms.headline):
        return ""
    if terms.headline == "left":
        return f"To see who is left behind, give each {terms.source} a supply: how many are there."
    return f"To see what is unmet, give each {terms.sink} a demand."


def expected(network: Network, value: float | None) -> str:
    if value is None:
        return "undefined, because at some confidence no plan exists"
    if math.isinf(value):
        return "infinite, because lognormal estimates with σ of 1.82 or more have no finite average"
    return quantity(network, value)


def confidence(network: Network, amount: float, beta: float | None, storage: bool) -> str:
    """The highest confidence for an amount."""
    if counts_delivery(network):
        what, terms = quantity(network, amount), terms_of(network)
        can = f"cannot {terms.arrive} at any confidence" if beta is None else f"can {terms.arrive} {up_to(beta)}"
        return f"{what} {can}.{f' What stays in {terms.storage} does not count.' * bool(network.nodes.is_store.any())}"
    opening = f"{'With' if storage else 'Without'} {terms_of(network).storage}, {quantity(network, amount)}"
    if beta is None:
        return f"{opening} cannot be moved at any confidence."
    return f"{opening} can be moved {up_to(beta)}."


def up_to(beta: float) -> str:
    """
    >>> up_to(0.2058), up_to(0.9999999), up_to(0.0002)
    ('with up to 20.5% confidence', 'at every confidence', 'with under 0.1% confidence')
    """
    if beta > 1 - 1e-6:
        return "at every confidence"
    return f"with {'' if beta < 0.001 else 'up to '}{percent(beta)} confidence"
