"""Advice on an answer over time, and what holds it back, in words."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.network import Network
from solver.phrase import Phrase
from solver.readable import counted, listing
from solver.studies.advice import Advice, Option
from solver.studies.limits import Limit, Limits
from solver.studies.measures import Kind, Measure
from solver.studies.pressure import load_of, streets
from solver.studies.question import Answer, answer_of, order
from solver.table import Table
from solver.timing import Endurance, RoutePlan
from solver.words.endurance.sentences import unreached
from solver.words.improve.names import arc_names, capacity, per_period, some_arcs
from solver.words.language.amounts import named, quantity, sentence
from solver.words.language.durations import duration, lasting
from solver.words.language.terms import a, in_terms, phrased, terms_of
from solver.words.studies.answer import answers_table, basis, effect, short, short_name
from solver.words.time.clearance import explained

_MOST_FULL = 10
_MOST_LETTERS = 40  # of the names in a title
_KINDS = {
    "widen": Phrase("Widen {arcs}"),
    "reverse": "Reverse lanes",
    "protect": Phrase("Keep {arcs} open"),
    "store": Phrase("Add {storage}"),
    "lose": Phrase("Lose {an arc}"),
}


def kind_name(network: Network, kind: Kind) -> str:
    return in_terms(network, _KINDS[kind])


def place(option: Option) -> str:
    network = option.measure.network
    if option.nodes:
        return named(terms_of(network).node, network.nodes.id[option.nodes[0]])
    return _arcs(network, option.arcs)


def _arcs(network: Network, arcs: Sequence[int]) -> str:
    names = list(dict.fromkeys(network.arcs.name[arc] for arc in arcs))
    if len(arcs) > 1 and not (network.areas or any(network.arcs.shape)):
        nouned = [named(terms_of(network).arc, name) for name in names]
        return listing(nouned if all(names) else arc_names(network, arcs), 4)
    return f"{terms_of(network).arc} " * (len(arcs) == 1 and names[0].isdigit()) + some_arcs(network, arcs)


def action(option: Option) -> str:
    """Such as "widen Mill Road by 500 people per hour"."""
    measure, where = option.measure, place(option)
    network = measure.network
    if measure.kind == "store":
        size = quantity(network, measure.amount)
        if measure.by == "endurance":
            return f"hold {size} more at {where} from the start"
        room = terms_of(network).room
        return f"add unlimited {room} at {where}" if math.isinf(measure.amount) else f"add {room} for {size} at {where}"
    if measure.kind == "widen":
        return f"widen {where} by {capacity(network, measure.amount)}"
    words = {"reverse": "reverse the oncoming lanes of {}", "protect": "keep {} open", "lose": "lose {}"}
    return words[measure.kind].format(where)


def short_title(option: Option) -> str:
    """For a scenario or a project."""
    network = option.measure.network
    own = filter(None, dict.fromkeys(network.arcs.name[arc] for arc in option.arcs))
    names = [named(terms_of(network).arc, name) for name in own]
    where = listing(names, 2) if names else place(option)
    if names[1:] and len(where) > _MOST_LETTERS:
        where = f"{names[0]} and {len(names) - 1:,} more"
    words = {"widen": "Widen {}", "reverse": "Reverse lanes on {}", "protect": "Keep {} open", "lose": "{} lost"}
    return (words | {"store": f"More {terms_of(network).room} at {{}}"})[option.measure.kind].format(where)


def outcome(advice: Advice, option: Option) -> str:
    change, network = effect(advice.network, advice.before, option.answer), advice.network
    if option.measure.kind == "lose":
        return f"If {place(option)} is lost, {change}."
    alone = phrased(network, " None of these {arcs} helps alone.") * option.only_together
    return sentence(f"{action(option)}, and {change}") + alone


def best(advice: Advice) -> str:
    network, before, kind = advice.network, advice.before, advice.measure.kind
    if advice.options:
        return outcome(advice, advice.options[0])
    terms, lasts = terms_of(network), before.by == "endurance"
    tried = " that was tried" * bool(advice.untried)
    if kind == "lose":
        subject = f"{terms.arc} or {terms.source}" if lasts else terms.arc
        return f"No loss of one {subject}{tried} makes the answer much worse."
    if lasts and not before.short:
        return f"All demand is already met for the whole {lasting(before.horizon)}."
    aim = "meets more of the demand" if lasts else "gets more out" if before.short else "gets the last out sooner"
    if kind == "store" and not advice.candidates:
        return phrased(network, "There is no junction on the routes at which {a store} could be added.")
    if kind == "store":
        return f"No added {terms.room}{tried} {aim}."
    what = {"widen": "widening", "reverse": "lane reversal", "protect": f"way of keeping {terms.arc}s open"}[kind]
    return f"No {what} was found that {aim}{' or the last out sooner' * (not lasts and bool(before.short))}."


def posts_instead(undirected: RoutePlan, directed: RoutePlan, built: Answer) -> str:
    """Empty unless posts, which need nothing built, do more than the change that gives the answer `built`."""
    after = answer_of(directed)
    if not after.posts or order(after.score[:2], built.score[:2]) <= 0:
        return ""
    change = effect(undirected.network, answer_of(undirected), after)
    return f"Directing the traffic needs nothing built, and does more: with {counted(after.posts, 'post')}, {change}."


def effort(advice: Advice) -> str:
    if not advice.candidates:
        return ""
    tried = f"{advice.candidates - advice.untried:,} of {advice.candidates:,}" if advice.untried else ""
    count = f"the most promising {tried} candidates" if tried else counted(advice.candidates, "candidate")
    noun = terms_of(advice.network).arc
    how = {"store": "", "lose": f" {a(noun).capitalize()} is cut both ways, where it carries most."}
    together = f" The pieces of {a(noun)} count as one, and those that may help together were searched for."
    words = f"Each figure is from solving again, for {count}.{how.get(advice.measure.kind, together)}"
    return f"{words} {basis(advice.network, [advice.before, *(option.answer for option in advice.options)])}"


def gain_columns(network: Network, before: Answer, answers: Sequence[Answer], loses: bool) -> dict[str, list[float]]:
    """By heading: what each answer gains, or `loses`, in the figures that any of them changes."""
    sign, lack = -1 if loses else 1, short_name(network, before).lower()
    amounts = [sign * (short(network, before) - short(network, one)) for one in answers]
    if before.by == "endurance":
        hours = [round(sign * (one.lasts - before.lasts) / 60, 2) + 0.0 for one in answers]
        less = f"{'More' if loses else 'Less'} {lack}"
        found = {f"Hours {'lost' if loses else 'gained'}": hours, less: amounts}
        for i, was in enumerate(before.short_by_priority[:-1]):  # the first that changes decides the order
            if any(own := [round(sign * (was - one.short_by_priority[i]), 6) + 0.0 for one in answers]):
                found[f"{less}, higher priority"] = own
                break
    else:
        found = {f"{'More' if loses else 'Fewer'} {lack}": amounts}
        # A finish is no better for leaving people out of it, nor worse for taking them in.
        alike = [not amount for amount in amounts]
        for words, figure in (("", "finish"), (" on average", "mean_arrival")):
            saved = [sign * (getattr(before, figure) - getattr(one, figure)) for one in answers]
            minutes = [round(value, 1) + 0.0 if same else math.nan for value, same in zip(saved, alike, strict=True)]
            found[f"Minutes {'lost' if loses else 'saved'}{words}"] = minutes
    return {name: values for name, values in found.items() if any(abs(value) > 1e-6 for value in values)}


def option_gains(advice: Advice) -> dict[str, list[float]]:
    answers = [option.answer for option in advice.options]
    return gain_columns(advice.network, advice.before, answers, advice.measure.kind == "lose")


def option_names(advice: Advice) -> list[str]:
    """They are shown numbered, so none starts with a count."""
    names = (re.sub(r"^([\d,]+ stretches) of (.*)", r"\2 (\1)", place(option)) for option in advice.options)
    return [name + ", only together" * one.only_together for name, one in zip(names, advice.options, strict=True)]


def advice_table(advice: Advice) -> Table:
    found = option_gains(advice)
    rows: list[tuple[Any, Answer]] = [
        ((name, *(values[i] for values in found.values())), option.answer)
        for i, (name, option) in enumerate(zip(option_names(advice), advice.options, strict=True))
    ]
    return answers_table(advice.network, [kind_name(advice.network, advice.measure.kind), *found], rows, whole=False)


def pieces_table(option: Option) -> Table:
    network, beta = option.measure.network, option.measure.beta
    old, new = (one.arcs.capacity.at(beta) for one in (network, option.measure.made(option.arcs)))
    rows = [(name, old[i], new[i]) for i, name in zip(option.arcs, arc_names(network, option.arcs), strict=True)]
    unit = f"{network.unit or 'units'}{per_period(network)}"
    return Table((phrased(network, "{Arc}"), f"Capacity ({unit})", "Afterwards"), rows, [1, 2])


def kinds(network: Network) -> list[Kind]:
    """Those that the network has any use for."""
    reverses = network.purpose != "water" and Measure(network, 0.5, "clearance", "reverse").opposite
    offered: dict[Kind, object] = {"protect": _closing(network), "widen": 1, "reverse": reverses, "store": 1, "lose": 1}
    return [kind for kind, there in offered.items() if there]


def _closing(network: Network) -> list[int]:
    return np.flatnonzero(np.isfinite(network.arcs.closes) & ~network.arcs.capacity.always_zero).tolist()


def _lifting(found: Limits, limit: Limit) -> str:
    network = found.network
    if limit == "closures":
        return f"if {_arcs(network, _closing(network))} stayed open"
    if limit == "readiness":
        lasts = found.before.by == "endurance"
        return phrased(network, "if every {source} ran from the start") if lasts else "if everyone set off at once"
    limited = {"capacity": Phrase("the {arcs}"), "room": Phrase("the room at the {sinks}"), "supply": "the supply"}
    return phrased(network, "with no limit on {}", limited.get(limit, limit))


def holds_back(found: Limits) -> list[str]:
    """The first is the headline."""
    network, before, result = found.network, found.before, found.result
    lifted = [sentence(f"{_lifting(found, one.limit)}, {effect(network, before, one.answer)}") for one in found.lifted]
    if isinstance(result, RoutePlan):
        first, *rest = explained(result) or ["Nothing has to move."]
        opening, _, more = first.partition(". ") if first.startswith("The queue") else (first, "", "")
        if more and " sets the finish" in opening:
            first, rest = f"{opening}.", [more, *rest]
        return [first, *lifted[: bool(before.short)], *rest]
    if not before.short:
        return [f"Nothing holds it back: all demand is met for the whole {lasting(before.horizon)}."]
    if isinstance(result, Endurance) and (cut_off := unreached(result)):
        return [cut_off, *lifted[:1]]
    if not lifted:
        return [phrased(network, "No one limit holds it back: not the supply, the {arcs} or an outage alone.")]
    names = {"closures": "The outage", "capacity": Phrase("The capacity of the {arcs}"), "readiness": "The late start"}
    limit = found.lifted[0].limit
    return [f"{in_terms(network, names.get(limit, f'The {limit}'))} holds it back most. {lifted[0]}"]


def limits_table(found: Limits) -> Table:
    rows = [(("As it is",), found.before)]
    rows += [((sentence(_lifting(found, one.limit))[:-1],), one.answer) for one in found.lifted]
    return answers_table(found.network, ["With one kind of limit lifted"], rows if found.lifted else [], whole=False)


def fullest(found: Limits) -> list[list[int]]:
    """The full pieces of the streets that are full for longest."""
    street, groups = streets(found.network, load_of(found.result).used), dict[int, list[int]]()
    for arc in found.full if found.before.short or found.before.by == "clearance" else ():
        groups.setdefault(street[arc], []).append(arc)
    return list(groups.values())[:_MOST_FULL]


def to_blame(found: Limits) -> tuple[list[int], str]:
    """The arcs to mark on a drawing, and what its legend calls them."""
    if found.lifted and found.lifted[0].limit == "closures":
        return _closing(found.network), "Closes"
    minutes = load_of(found.result).minutes_full
    full = [arc for pieces in fullest(found) for arc in pieces]
    return [arc for arc in full if minutes[arc] >= minutes.max() / 2], "Full for long"


def full_table(found: Limits) -> Table:
    network, load, firsts = found.network, load_of(found.result), [pieces[0] for pieces in fullest(found)]
    limit = network.arcs.capacity.at(found.before.beta)
    rows = [
        [name, load.minutes_full[i], load.flow[i], capacity(network, limit[i])]
        for i, name in zip(firsts, arc_names(network, firsts), strict=True)
    ]
    headers = [phrased(network, "{Arc}"), "Full for", f"Carries ({network.unit or 'units'})", "Capacity"]
    return Table(headers, rows, [1, 2, 3], forms={1: duration})
