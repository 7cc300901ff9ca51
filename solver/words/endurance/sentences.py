"""How long supplies last, in words, the bad news first. The command line, the screens and the report share them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.network import Network
from solver.network.outages import Outage, intact, outages
from solver.reach import hops
from solver.readable import counted, listing, number, percent
from solver.timing import Endurance
from solver.timing.stocks.steps import shortest_step
from solver.words.language.amounts import named, period, quantity, sentence
from solver.words.language.durations import from_until, lasting, moment
from solver.words.language.terms import in_terms, phrased, terms_of

_MOST_NAMES = 3
NO_PRESSURES = "Pressures are not modelled, so this shows what deserves a hydraulic run, and replaces none."


class Story(NamedTuple):
    """A run, and those that it is told against: `without` storage, and `intact`, with nothing out of service."""

    run: Endurance
    without: Endurance | None = None
    intact: Endurance | None = None

    @staticmethod
    def of(run: Endurance, solve: Callable[[Network, bool], Endurance]) -> "Story":
        """`solve` takes a network, and whether to use storage."""
        without = solve(run.network, False) if run.storage and has_stores(run.network) else None
        if run.unmet and (run.network.arcs.closes < run.horizon).any():
            return Story(run, without, solve(intact(run.network), run.storage))
        return Story(run, without, run if run.unmet else None)


def has_stores(network: Network) -> bool:
    return bool(_stores(network))


def _stores(network: Network) -> list[int]:
    nodes = network.nodes
    return np.flatnonzero(nodes.is_store | nodes.is_junction & ~nodes.stock.always_zero).tolist()


def place_name(network: Network, node: int) -> str:
    nodes = network.nodes
    kind = "store" if nodes.is_junction[node] else nodes.roles[node]
    return named(getattr(terms_of(network), kind), nodes.id[node])


def arc_name(network: Network, arc: int) -> str:
    name = network.arcs.name[arc]
    return named(terms_of(network).arc, name) if name else network.arc_label(arc)


def _capital(words: str, network: Network) -> str:
    """A user's name keeps its own first letter."""
    terms = terms_of(network)
    own = tuple(f"{noun} " for noun in (terms.arc, terms.sink, terms.source, terms.store, "all"))
    return words[0].upper() + words[1:] if words.startswith(own) else words


def _who(network: Network, nodes: list[int]) -> str:
    if len(nodes) <= _MOST_NAMES:
        return listing([place_name(network, node) for node in nodes])
    everyone, noun = int(network.nodes.is_sink.sum()), terms_of(network).sink
    return (
        f"all {counted(everyone, noun)}" if len(nodes) == everyone else f"{len(nodes):,} of {counted(everyone, noun)}"
    )


def answer(run: Endurance) -> str:
    opening = (
        f"At {percent(run.beta)} confidence{'' if run.storage else f' and without {terms_of(run.network).storage}'},"
    )
    if not run.demand:
        return f"{opening} nothing is needed in these {lasting(run.horizon)}. Check the demands and their patterns."
    if run.lasts is None:
        return f"{opening} all demand is met for the whole {lasting(run.horizon)}."
    first = f"all demand is met for {lasting(run.lasts)}" if run.lasts else "supplies fall short from the start"
    return f"{opening} {first}. {_shortage(run)}"


def _shortage(run: Endurance) -> str:
    """It says "until" only of those who are short all the while. Otherwise it names the first."""
    network, spells, rows = run.network, run.shortages, run.nodes
    short, lasts, end = np.flatnonzero(rows["unmet"] > 0).tolist(), run.lasts or 0, spells["end"].max()
    lack = f"by {quantity(network, run.unmet)} in all"
    who, verb = _capital(_who(network, short), network), "is" if len(short) == 1 else "are"
    if (spells["start"] == lasts).all() and (spells["end"] == end).all():
        rest = f"for {'the rest of the' if lasts else 'the whole'} {lasting(run.horizon)}"
        until = rest if end == run.horizon else f"until {moment(end, is_end=True)}"
        return f"{who} {verb} {'then ' * bool(lasts)}short {until}, {lack}."
    until = f"to the end of the {lasting(run.horizon)}" if end == run.horizon else f"until {moment(end, is_end=True)}"
    first = np.flatnonzero(rows["first_short"] == lasts).tolist()
    if len(first) == len(short) or len(first) > _MOST_NAMES:
        return f"{who} {verb} {'then ' * bool(lasts)}short at times {until}, {lack}."
    leading = f"{_capital(_who(network, first), network)} {'runs' if len(first) == 1 else 'run'} short first"
    others = [node for node in short if node not in first]
    then = _who(network, others) if len(others) <= _MOST_NAMES else f"{len(others):,} more"
    return f"{leading}, then {then}. Shortages go on {until}, and come to {quantity(network, run.unmet)}."


def comparison(run: Endurance, without: Endurance) -> str:
    nodes, stores = run.network.nodes, _stores(run.network)
    opening = f"Without the {terms_of(run.network).store}{'s' * (len(stores) > 1)}"
    if (nodes.is_source & ~nodes.stock.always_zero).any():  # its user calls that a store too, but it stays
        opening += f" at {listing([nodes.id[node] for node in stores], _MOST_NAMES)}"
    if without.lasts is None:
        return f"{opening} it would last as long."
    if without.lasts == 0 and run.lasts != 0:
        return f"{opening} it would fall short from the start."
    if without.lasts != run.lasts:
        return f"{opening} it would be {lasting(without.lasts)}."
    if number(without.unmet) == number(run.unmet):
        return f"{opening} it would be no worse."
    return f"{opening} the shortage would be {quantity(run.network, without.unmet)}."


def headline(story: Story) -> str:
    run, without, _ = story
    return f"{answer(run)} {comparison(run, without)}" if without and run.demand else answer(run)


def doubt(story: Story) -> str:
    """A utility's mains do serve it as they are, so a shortage with nothing out is likelier our speed than a fact."""
    speed = story.run.network.pipe_speed
    if speed is None or story.intact is None or not story.intact.unmet:
        return ""
    return (
        f"At {percent(story.run.beta)} confidence this network falls short with nothing out of service. If it does not "
        f"in real life, the speed of {speed.written()} m/s that its pipes' capacities come from may be too low, or a "
        "pump's curve too cautious. Settle that before you act on this answer: open the file again with a higher "
        "speed (--pipe-speed), or lower the confidence."
    )


def reasons(story: Story) -> list[str]:
    """Why it falls short, where that is plain."""
    run, network, whole = story.run, story.run.network, story.intact
    if not run.unmet:
        return []
    lines = [unreached(run), _on_the_way(run), too_little := _too_little(run)]
    if whole and whole.lasts is None and too_little:
        lines[-1] = f"With nothing out of service all demand would be met, though the stock runs down. {too_little}"
    elif whole and whole is not run and whole.lasts is not None:
        when = f"after {lasting(whole.lasts)}" if whole.lasts else "from the start"
        lines.append(f"Even with nothing out of service it falls short, {when}, by {quantity(network, whole.unmet)}.")
    return list(filter(None, lines))


def spared(run: Endurance) -> str:
    """Those of the first priority, if only others run short."""
    nodes = run.network.nodes
    if not run.unmet or run.unmet_by_priority[0]:
        return ""
    ranks = np.where(nodes.is_sink, np.nan_to_num(nodes.priority, nan=np.inf), np.inf)
    first = np.flatnonzero(ranks == ranks.min()).tolist()
    verb = "is" if len(first) == 1 else "are"
    return _capital(f"{_who(run.network, first)}, of the first priority, {verb} never short.", run.network)


def unreached(run: Endurance) -> str:
    """Often a misspelt name, or an arc the wrong way round."""
    network, nodes, (tail, head) = run.network, run.network.nodes, run.network.arcs.directions
    givers = np.flatnonzero(nodes.is_source | (run.operation.held[0] > 0) & ~nodes.is_sink)
    usable = ~network.arcs.capacity.always_zero[run.lanes]
    lost = (hops(len(nodes), tail[usable], head[usable], givers) < 0) & (run.nodes["unmet"] > 0).to_numpy()
    if not lost.any():
        return ""
    names = listing([place_name(network, node) for node in np.flatnonzero(lost).tolist()], _MOST_NAMES)
    return phrased(network, "No route leads from {a source} or a stock to {}, even with nothing out.", names)


def _on_the_way(run: Endurance) -> str:
    rows = run.nodes
    late = np.flatnonzero((rows["first_short"] == 0) & (rows["stock"] == 0) & (rows["delivered"] > 0)).tolist()
    waiting = [node for node in late if not run.operation.met[0, node]]
    if not (waiting and run.network.arcs.time.any()):
        return ""
    one = len(waiting) == 1
    who = _capital(_who(run.network, waiting), run.network)
    return (
        f"{who} {'has' if one else 'have'} no stock, and nothing is on its way at the start. If "
        f"{'it holds' if one else 'they hold'} any, enter it: that covers the wait for the first delivery."
    )


def _too_little(run: Endurance) -> str:
    network, nodes = run.network, run.network.nodes
    supply, need = nodes.supply.at(run.beta)[nodes.is_source].sum(), run.demand / run.horizon * (network.period or 0)
    if supply >= need * (1 - 1e-9) or any(np.array(nodes.pattern)[nodes.is_source]):
        return ""
    if not supply:
        return "Nothing new comes in, so there is only the stock."
    return f"In {period(network)} the supply is {quantity(network, supply)}, and the demand {number(need)}."


def outage_name(network: Network, outage: Outage) -> str:
    if outage.source is None:
        return arc_name(network, outage.arcs[0])
    only = len(outage.arcs) == 1 and network.arcs.name[outage.arcs[0]]
    return place_name(network, outage.source) + f" ({arc_name(network, outage.arcs[0])})" * bool(only)


def outage_line(network: Network, outage: Outage) -> str:
    return _capital(f"{outage_name(network, outage)} is out {from_until(outage.start, outage.end)}", network)


def outage_lines(network: Network, most: int = 8) -> list[str]:
    found = outages(network)
    lines = [f"{outage_line(network, outage)}." for outage in found[:most]]
    return lines + [f"There are {len(found) - most:,} more outages."] * (len(found) > most) or [
        "Nothing is out of service."
    ]


def notices(run: Endurance) -> list[str]:
    """Where the network was counted otherwise than its user may expect."""
    network, found = run.network, [in_terms(run.network, notice) for notice in run.notices]
    if run.step > (run.asked_step or 60) and shortest_step(network, run.horizon) > (run.asked_step or 60):
        found.append(
            f"For so {'long a time' if len(network.nodes) < 40 else 'large a network'}, it was worked out in steps of "
            f"{lasting(run.step)}. A shorter time to plan for allows shorter steps."
        )
    if not run.exact:
        found.append(
            f"Not all times are whole steps of {lasting(run.step)}, so they were rounded to the cautious side: "
            "journeys and outages take longer, and in each step demand counts at its peak and supply at its lowest."
        )
    if late := [outage_name(network, outage) for outage in outages(network) if outage.start >= run.horizon]:
        found.append(f"These {lasting(run.horizon)} end before the outage of {listing(late, _MOST_NAMES)} begins.")
    return found


def _no_room(run: Endurance) -> str:
    """A sink has no storage, so nothing can be sent to it ahead of an outage."""
    network, nodes = run.network, run.network.nodes
    full = np.flatnonzero((run.nodes["unmet"] > 0) & ~nodes.stock.always_zero).tolist()
    if not full:
        return ""
    who = _capital(_who(network, full), network)
    mend = phrased(network, "Where there is room to stock up beforehand, add {a store} beside it.")
    return f"{who} can hold no more than the opening stock. {mend}"


def small_print(run: Endurance) -> list[str]:
    """A line for each thought."""
    network, nodes, terms = run.network, run.network.nodes, terms_of(run.network)
    lines = [NO_PRESSURES * (network.purpose == "water" or network.pipe_speed is not None)]
    if ((network.arcs.closes > 0) & (network.arcs.closes < run.horizon)).any():
        stocks_up = f", and fills the {terms.store}s for it" * bool(run.holders.any())
        lines.append(f"The run knows of each outage beforehand{stocks_up}. For a surprise, start it at hour 0.")
        lines.append(_no_room(run))
    if (nodes.demand.at(0.01) != nodes.demand.at(0.99)).any():
        lines.append("Demand counts at its high side, and supply, stock and capacity at their low side.")
    held = run.operation.held
    if held[-1].sum() < 0.9 * held[0].sum():
        ends = f"The stock ends at {quantity(network, held[-1].sum())}, down from {number(held[0].sum())}"
        thrift = ", and uses up stock where that is cheaper" * bool(run.cost)
        lines.append(f"{ends}: the run plans for nothing beyond these {lasting(run.horizon)}{thrift}.")
    ignored = ["minimum flows"] * bool(network.arcs.minimum.any())
    ignored += [phrased(network, "the costs of {stores}")] * bool(nodes.storage_cost.any())
    lines.append(sentence(f"{listing(ignored)} play no part here") if ignored else "")
    return list(filter(None, lines))


def at_a_moment(run: Endurance, step: int) -> str:
    """For the film. `step` may be the one after the last."""
    network, held = run.network, run.operation.held[step].sum()
    lacking = run.lacking[min(step, len(run.lacking) - 1)]
    short, so_far = int(np.count_nonzero(lacking)), run.lacking[:step].sum()
    parts = [f"{counted(short, terms_of(network).sink)} short" if short else "all demand is met"]
    parts += [f"{quantity(network, held)} in stock"] * bool(run.holders.any())
    return " · ".join(parts + [f"{number(so_far)} unmet so far"] * bool(so_far))


def first_short_step(run: Endurance) -> int:
    """The one to picture: early in the widest shortage, or else a third of the way in."""
    short = np.count_nonzero(run.lacking, axis=1)
    first = np.flatnonzero(short == short.max())
    return int(first[min(1, first.size - 1)]) if run.unmet else len(short) // 3


def pictured(run: Endurance) -> str:
    when = moment(run.minutes[first_short_step(run)], latest=run.horizon)
    return f"The network at {when}. Flows and shortages are rates for {period(run.network)}."
