"""The findings in words. The command line, the Improve screen and the report share them."""

import math
from collections.abc import Sequence

from solver.improve.changes import Change
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck, Limit
from solver.improve.search import Option, Ranking
from solver.improve.storage_use import StoreUse
from solver.network import Network
from solver.readable import counted, listing, number, percent, quoted
from solver.words.sentences import price, quantity

SAME_FOR_TOTAL = "The same goes for the total."
ORDER = "Ranked by delivered, then total, then cost. Cost is that of moving the flow, not of building."

_MOST_NAMED = 5


def signed(change: float) -> str:
    """
    >>> signed(0.2), signed(-1200), signed(0), signed(math.nan)
    ('+0.2', '−1,200', '0', '–')
    """
    return f"{'+' if change > 0 else '−' if change < 0 else ''}{number(abs(change))}"


def _named(limits: Sequence[Limit]) -> str:
    if len(limits) <= _MOST_NAMED:
        return listing([limit.label for limit in limits])
    if all(limit.field == "supply" for limit in limits):
        return f"the supply of {counted(len(limits), 'source')}"
    arcs = sum(limit.arc is not None for limit in limits)
    counts = ((arcs, "arc"), (len(limits) - arcs, "node limit"))
    return listing([counted(count, noun) for count, noun in counts if count])


def bottleneck(network: Network, cut: Bottleneck) -> str:
    """
    >>> from solver import bottlenecks, load
    >>> paper = load("sample_networks/paper-example.json")
    >>> bottleneck(paper, bottlenecks(paper, 0.7).delivered)
    'What is delivered is held to 6 units by 2 → 4 and 3 → 4.'
    """
    delivery, flow = cut.measure == "delivered", quantity(network, cut.flow)
    if not cut.limits:
        nothing, goal = ("be delivered", "a sink") if delivery else ("leave", "a sink or a store")
        return f"Nothing can {nothing}: no route leads from a source to {goal}."
    words = f"{'What is delivered' if delivery else 'The total that can leave'} is held to {flow} by "
    words += f"{_named(cut.limits)}."
    if len(cut.limits) > _MOST_NAMED:
        words += f" The largest is {cut.limits[0].label}."
    if cut.minimums:
        back = quantity(network, math.fsum(minimum.value for minimum in cut.minimums))
        words += f" Of what passes, {back} must go back, to meet the minimum on {_named(cut.minimums)}."
    return words


def checked(cut: Bottleneck) -> str:
    return (
        f"Checked: the bottleneck adds up to {number(cut.capacity)}, which equals the flow, so no plan can move more. "
        "Other arcs may be full too, but widening them does not raise this figure."
    )


def tie(cut: Bottleneck) -> str:
    """Empty where this is the only minimum cut."""
    if not cut.tied:
        return ""
    idle = [limit for limit in cut.limits if not limit.helps_alone]
    action = "widening one arc" if all(limit.arc is not None for limit in idle) else "raising one limit"
    words = f"Several bottlenecks tie, so {action} alone gains nothing"
    if len(idle) < len(cut.limits):
        words += f" for {_named(idle)}"
    if cut.further_on:
        words += f": further on, the flow is held back just as much by {_named(cut.further_on)}"
    return f"{words}."


def action(change: Change) -> str:
    """Such as "widen 3 → 4 by 1", to name a step that can be undone."""
    if change.kind == "store":
        return f"add {'unlimited' if math.isinf(change.amount) else number(change.amount)} storage at {change.label}"
    return f"close {change.label}" if change.kind == "lose" else f"widen {change.label} by {number(change.amount)}"


def effect(network: Network, delivered: float, total: float, cost: float) -> str:
    """A change in the three figures, as a clause."""

    def clause(name: str, change: float, size: str) -> str:
        return f"{name} {'rises' if change > 0 else 'falls'} by {size}" if change else f"{name} stays the same"

    clauses = [
        clause("what is delivered", delivered, quantity(network, abs(delivered))),
        clause("the total", total, quantity(network, abs(total))),
        clause("the cost", cost, price(network, abs(cost))),
    ]
    if delivered == total:
        verb = (
            f"both {'rise' if total > 0 else 'fall'} by {quantity(network, abs(total))}" if total else "stay the same"
        )
        clauses[:2] = [f"what is delivered and the total {verb}"]
    return f"{', '.join(clauses[:-1])}, and {clauses[-1]}"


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
    size = quantity(ranking.network, ranking.amount)
    storage = "unlimited storage" if math.isinf(ranking.amount) else f"storage for {size}"
    if not ranking.options:
        return _none_found(ranking, size, storage)
    first, *others = ranking.options
    subject = {
        "widen": f"Widening {first.label} by {size} helps most",
        "store": f"Adding {storage} at {first.label} helps most",
        "lose": f"Losing {first.label} hurts most",
    }[ranking.kind]
    words = f"{subject}{' of those tried' if ranking.untried else ''}: {outcome(first)}."
    if others and others[0].score == first.score:
        words += f" The same goes for {listing([one.label for one in others if one.score == first.score], 2)}."
    return words


def _none_found(ranking: Ranking, size: str, storage: str) -> str:
    if not ranking.candidates:
        return f"The network has no {'junction to put storage at' if ranking.kind == 'store' else 'arcs'}."
    scope = " that was tried" if ranking.untried else ""
    return {
        "widen": f"No single arc{scope} moves more or saves cost when widened by {size}.",
        "store": f"No single junction{scope} moves more or saves cost with {storage} added.",
        "lose": f"No single arc{scope} would be missed: the plan does as well without it.",
    }[ranking.kind]


def effort(ranking: Ranking) -> str:
    """How many candidates were tried, and what is known of the others."""
    candidates = counted(ranking.candidates, "junction" if ranking.kind == "store" else "arc")
    words = f"Tried {ranking.tried:,} of {candidates}{', each by solving again' if ranking.tried else ''}."
    if ruled_out := ranking.candidates - ranking.tried - ranking.untried:
        words += f" The bottleneck and the flow rule out {'' if ranking.untried else 'the other '}{ruled_out:,}."
    if ranking.untried:
        words += f" {ranking.untried:,} more could still belong in the list."
    return words


def enough(network: Network, uses: Sequence[StoreUse]) -> str:
    if not uses:
        return "No junction has storage."
    if not uses[0].most:
        return "No store is used at any confidence."
    words = [f"The most that any store keeps is {quantity(network, uses[0].most)}, at {uses[0].node}."]
    if full := [use.node for use in uses if use.fills]:
        words.append(f"Storage can run out at {_stores(full)}, so more might be used there.")
    else:
        words.append("No store ever fills, so the storage is enough.")
    if idle := [use.node for use in uses if not use.most]:
        words.append(f"Nothing is ever kept at {_stores(idle)}.")
    return " ".join(words)


def _stores(names: Sequence[str]) -> str:
    return listing(names) if len(names) <= _MOST_NAMED else counted(len(names), "store")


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
