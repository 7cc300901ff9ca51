"""How the answer depends on confidence, in words."""

from collections.abc import Sequence

import numpy as np

from solver.curves import Curve
from solver.network import Network
from solver.readable import number, percent
from solver.shortfall import Measure, Need, Shortfall, needed
from solver.words.language.amounts import agreeing, gain, heads, quantity, sentence
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import certainty, up_to, when


def goals(network: Network) -> list[Measure]:
    """For which of "everyone" and "all demand" the network has an amount, and its purpose a use."""
    measures: list[Measure] = [terms_of(network).headline] if network.purpose else ["left", "unmet"]
    return [measure for measure in measures if needed(network, 0.5, measure) is not None]


def for_all(network: Network, measure: Measure, beta: float | None, storage: bool = True) -> str:
    """`beta` is from `confidence_for_all`.

    >>> from solver import load
    >>> for_all(load("sample_networks/flood-evacuation.json"), "left", 0.2058823)
    'Everyone gets out in one hour only with up to 20.5% confidence.'
    """
    terms = terms_of(network)
    goal = (terms.none_left if measure == "left" else terms.none_unmet) + when(network)
    if beta is None:
        words = f"there is no confidence at which {goal}"
    else:
        words = f"{goal} {'only ' * (beta < 0.5)}{up_to(beta)}"
    return sentence(words if storage else f"without {terms.storage}, {words}")


def at_level(network: Network, gap: Shortfall, beta: float, highest: float | None) -> str:
    """The shortfall at one confidence. Empty if there is none."""
    if not gap.any_short:
        return ""
    short = quantity(network, gap.short)
    if gap.measure == "left":
        return f"At {percent(beta)}, {short} {agreeing(terms_of(network).stay, gap.short)}."
    if gap.partial and highest and beta <= highest:  # the cheapest plan serves the sinks without a limit first
        return f"That takes even shares: the cheapest plan leaves {short} unmet."
    return f"At {percent(beta)}, unmet demand is {short}."


def key(network: Network, needs: Sequence[Need]) -> str:
    """How to read the figure of the total against confidence."""
    terms = terms_of(network)
    words = []
    if network.nodes.is_store.any():
        technical = "With storage is non-conservative flow; without it, conservative flow."
        words.append(f"The shaded band is what the {terms.storage} add." if network.purpose else technical)
        if any(need.measure == "unmet" and need.served is None for need in needs):
            words.append("The lower curve is what is delivered: all demand is met where it reaches the red line.")
    if any(need.whole[0] != need.whole[-1] for need in needs):
        lines = "An estimate of what must move counts" if network.purpose else "The red lines count an estimate"
        words.append(f"{lines} as the most that it comes to at each confidence, so it rises to the right.")
    if any(need.served is not None for need in needs):
        words.append("Nothing is lacking where the two red lines meet.")
    return " ".join(words)


def summary(curve: Curve) -> str:
    """How far the total falls from the lowest confidence to the highest at which a plan exists."""
    network, terms = curve.network, terms_of(curve.network)
    totals, without = curve.with_storage.total, curve.without_storage.total
    first, last = np.flatnonzero(~np.isnan(totals))[[0, -1]].tolist()
    is_cut_short = last < len(totals) - 1
    # Where demand leads, what is delivered is the news, and the stores add nothing to that.
    by_delivery = terms.headline == "unmet"
    values, verb = (curve.with_storage.delivered, terms.arrive) if by_delivery else (totals, terms.leave)
    values = np.array([heads(network, value) for value in values])
    most = f"{quantity(network, values[first])} {agreeing(verb, values[first])}"
    if not np.nanmax(values):
        words = [sentence(f"{terms.nothing} {agreeing(verb)} at any confidence")]
    elif number(np.nanmin(values)) == number(np.nanmax(values)):
        words = [f"{most} at every confidence{f' up to {percent(curve.beta[last])}' * is_cut_short}."]
    else:
        least = f"{number(values[last])} at {percent(curve.beta[last])}"
        words = [f"{most} at {percent(curve.beta[first])} confidence, and {least}."]
    if is_cut_short:
        words.append("Above that, no plan exists.")
    if (moving := without > 0).any() and network.nodes.is_store.any():
        ratios = totals[moving] / without[moving]
        low, high = (gain(ratio, 1) for ratio in (ratios.min(), ratios.max()))
        more = "nothing" if ratios.max() < 1 + 1e-9 else low if low == high else f"between {low} and {high}"
        adds = f"{terms.storage.capitalize()} add{'s' * (not network.purpose)} {more}"
        words.append(f"{adds} to what {terms.leave}." if by_delivery else f"{adds}.")
    if np.isnan(without[last]):
        words.append(f"Without {terms.storage}, no plan exists from {percent(curve.beta[np.isnan(without)][0])} up.")
    return " ".join(filter(None, [*words, certainty(network)]))
