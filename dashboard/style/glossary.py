"""One term per idea. Help tips on every screen come from here."""

from solver import Network
from solver.network.fields import ARCS
from solver.phrase import Phrase
from solver.readable import counted
from solver.words.language.terms import in_terms, terms_of

TERMS = {
    "Confidence (β)": "How strongly you believe that every capacity in the plan will hold. It is a degree of belief, "
    "not a probability. More confidence means counting on less capacity.",
    "Estimate": "An expert's opinion of a limit that nobody has measured, such as Z(2, 3, 5).",
    "Uncertainty distribution": "An estimate as a curve, Φ: for each amount, the belief that the true value is at most "
    "that. At confidence β the plan counts on Φ⁻¹(1 − β).",
    "Zigzag": "The estimate Z(a, b, c): no less than a, no more than c, and as readily above b as below.",
    "Node": "A place in the network: a source, a junction or a sink.",
    "Arc": "A road, pipe or other link from one node to another.",
    "Source": "A node where the flow starts. Its supply is the most that it can give out.",
    "Sink": "A destination. Its demand is the most that it can take.",
    "Junction": Phrase("{A node} between the {sources} and the {sinks}."),
    "Store": "A junction that can keep some of the flow, such as a shelter, a tank or a warehouse. "
    "Its storage is the most that it can keep.",
    "Capacity": ARCS["capacity"].help,
    "Minimum": ARCS["minimum"].help,
    "Throughput": Phrase("The most that may arrive at {a node} over its {arcs}, what it keeps included."),
    "Delivered": Phrase("What reaches the {sinks}. The plan makes this as large as it can, before anything else."),
    "Stored": "What leaves the sources but waits in stores, because it cannot reach a sink.",
    "Total": "All that leaves the sources: delivered plus stored.",
    "Left": Phrase("What stays at the {sources} whose supply has a limit."),
    "Unmet": Phrase("What the {sinks} whose demand has a limit still lack."),
    "Even shares": "Spreads a shortfall, so that the worst off get as large a share as they can. As much moves as "
    "before, but it may cost more.",
    "Gain": "How much more leaves the sources with storage than without.",
    "Cost": Phrase(
        "Each {arc}'s cost times its flow, plus each {store}'s cost times what it keeps. "
        "It is the cost of moving the flow, not of building anything."
    ),
    "With storage": "Non-conservative flow: a junction may keep some of what arrives.",
    "Without storage": "Conservative flow: all that enters a junction must leave it.",
    "Storage rule": "Decides which stores fill first. It changes where flow waits and the cost, "
    "never how much is delivered or stored.",
    "Route": Phrase("A chain of {arcs} from {a source} to {a sink} or {a store}, with the amount that follows it."),
    "Bottleneck": "A set of full arcs and node limits that all flow must cross. Also called a minimum cut.",
    "Distance": "The fewest arcs on a way from a source to a node, whatever their capacity.",
    "Virtual sink": "A make-believe destination beside a store. What flows into it is what the store keeps.",
    "Swap": "A little more flow on some arcs and a little less on others, so that as much still moves. "
    "A plan is cheapest when no swap saves anything.",
    "Highest confidence": "The greatest confidence at which a given amount can still be moved.",
    "Bisection": "A search that tries the middle of an interval, and keeps the half that holds the answer.",
    "Expected total": "The total, averaged over every confidence from 0 to 100%.",
    "Planning period": "The one span of time that the plan covers. Capacities, supplies and storage are all amounts "
    "in that period, in one unit.",
}

RULES = {
    "cheapest": Phrase("Cheapest {stores} first"),
    "farthest": Phrase("Farthest {stores} first"),
    "priority": Phrase("{Stores} by priority"),
}

# Where a network with a purpose needs more than other nouns.
_FOR_A_PURPOSE: dict[str, str] = {
    "Node": Phrase("A point in the network: {a source}, a junction or {a sink}."),
    "Arc": Phrase("{An arc} leads from one {node} to another."),
    "Source": Phrase("{A source} is where the flow starts. Its supply is the most that can leave it."),
    "Sink": Phrase("{A sink} is where the flow ends. Its demand is the most that it can take."),
    "Store": Phrase("{A store} keeps some of what cannot reach {a sink}, up to its {storage}."),
    "Stored": Phrase("What leaves the {sources} but stays in {stores}, because it cannot reach {a sink}."),
    "Total": Phrase("All that leaves the {sources}, for {a sink} or for {a store}."),
    "Gain": Phrase("How much more leaves the {sources} with {stores} than without."),
    "With storage": Phrase("{Stores} may keep some of what arrives (non-conservative flow)."),
    "Without storage": Phrase("All that sets out must reach {a sink} (conservative flow)."),
    "Storage rule": Phrase(
        "Decides which {stores} fill first. It changes which are used and the cost, never the totals."
    ),
    "Bottleneck": Phrase("A set of full {arcs} and other limits that all flow must cross."),
}
_FOR_PEOPLE = {
    "Source": "A starting point is where people set out from. Its supply is how many are there.",
    "Sink": "A safe place is out of danger. Its demand is the most people that it can take.",
    "Store": "A shelter on the way takes those who cannot reach a safe place, until it is full.",
    "Delivered": "Those who reach a safe place. The plan makes this as many as it can, before anything else.",
    "Stored": "Those who get out but stay in a shelter on the way, because they cannot reach a safe place.",
    "Total": "All who get out, to a safe place or to a shelter.",
    "Left": "Those who can reach neither a safe place nor a shelter in the planning period.",
    "Gain": "How many more get out with shelters than without.",
    "Cost": "Each road's cost times those who take it, plus each shelter's cost times those who stay in it. "
    "It is the cost of the journeys, not of building anything.",
}


def explain(term: str, network: Network) -> str:
    """The help tip for one of TERMS, in the words of the network's purpose."""
    own = _FOR_A_PURPOSE | _FOR_PEOPLE if network.purpose == "evacuation" else _FOR_A_PURPOSE
    return in_terms(network, own.get(term, TERMS[term])) if network.purpose else TERMS[term]


def rule_name(rule: str, network: Network) -> str:
    """One of RULES, such as "Cheapest shelters first"."""
    return in_terms(network, RULES[rule])


def sizes(network: Network) -> tuple[str, str]:
    """Such as "4 places" and "5 roads"."""
    terms = terms_of(network)
    return counted(len(network.nodes), terms.node), counted(len(network.arcs), terms.arc)
