"""An answer over time in words, the bad news first. The command line, the Time screen and the report share them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from solver.arrays import Floats
from solver.network import Network
from solver.readable import listing, number, percent
from solver.studies.question import goes_by_demand
from solver.timing import Stranded, TimedResult
from solver.timing.stocks.request import is_consumed
from solver.words.language.amounts import agreeing, clause, period, quantity
from solver.words.language.durations import duration, span
from solver.words.language.terms import in_terms, terms_of
from solver.words.time.departure_table import Origin, counts_heads, grouped, left, moved, told_parts, told_sources
from solver.words.time.methods import is_noticeably_later, method_of

_MOST_NAMES = 3
_MOST_REASONS = 4


@dataclass(frozen=True)
class Phrases:
    """What differs between people and goods. Most follow an amount."""

    done: str = "have arrived"
    everyone: str = "everything has arrived"
    nine_in_ten: str = "nine tenths"
    nobody: str = "nothing"
    leaves: str = "can leave"
    never: str = "can never leave"
    cut_off: str = "are cut off"
    finish: str = "Last arrival"
    arrived: str = "Arrived"
    who_leaves: str = "What leaves when"


_FOR_PEOPLE = Phrases(
    done="are safe",
    everyone="everyone is safe",
    nine_in_ten="nine in ten",
    nobody="nobody",
    leaves="gets out",
    never="can never get out",
    finish="Last one safe",
    arrived="Safe",
    who_leaves="Who leaves when",
)


def phrases_of(network: Network) -> Phrases:
    return _FOR_PEOPLE if network.purpose == "evacuation" else Phrases()


def _never(result: TimedResult) -> str:
    """Only with a proof. Otherwise another plan might move them."""
    words = phrases_of(result.network)
    stuck = sum(group.amount for group in result.stranded if group.cause != "deadline")
    return words.never if result.left_for_certain >= stuck * (1 - 1e-6) else words.cut_off


def _so_many(network: Network, amount: float, phrase: str) -> str:
    return f"{quantity(network, amount)} {agreeing(phrase, amount)}"


def has_no_end(network: Network) -> bool:
    """A source without a limit is never emptied, so nothing can be said of "everyone"."""
    return bool(network.nodes.supply.unlimited[network.nodes.is_source].any())


def _unmet(result: TimedResult, high_side: bool = False) -> Floats:
    """By node. A demand counts at its low side, like any limit."""
    nodes = result.network.nodes
    demand = nodes.demand.at(1 - result.beta if high_side else result.beta)
    lacks = np.where(nodes.is_sink & np.isfinite(demand), demand - result.nodes["delivered"].to_numpy(), 0)
    return np.where(lacks > 1e-7 * result.total, lacks, 0)


def lacking(result: TimedResult) -> float:
    """The bad news as one figure, which `lack_name` names."""
    return float(_unmet(result).sum()) if goes_by_demand(result.network) else left(result, result.left)


def lack_name(network: Network) -> str:
    return terms_of(network).unmet if goes_by_demand(network) else terms_of(network).left


def everything(result: TimedResult) -> float | None:
    """All that there is to move, if that is the aim and has an end."""
    if has_no_end(result.network) or goes_by_demand(result.network):
        return None
    return round(result.total + result.left) if counts_heads(result) else result.total + result.left


def answer(result: TimedResult) -> str:
    """
    >>> from solver import load
    >>> from solver.timing import timetable
    >>> answer(timetable(load("sample_networks/flood-evacuation.json"), 0.7, deadline=5))
    'At 70% confidence, nobody gets out within the 5 min available: all 3,600 people are left behind.'
    """
    network, words, terms = result.network, phrases_of(result.network), terms_of(result.network)
    opening = f"At {percent(result.beta)} confidence{'' if result.storage else f' and without {terms.storage}'},"
    within = "" if result.deadline is None else f" within the {duration(result.deadline)} available"
    safe, stuck, finish = moved(result, result.total), left(result, result.left), duration(result.finish)
    if goes_by_demand(network) and result.total:
        return f"{opening} {_demand_met(result, within)}"
    if not result.total:
        rest = f": {'all ' * (stuck != 1)}{_so_many(network, stuck, terms.stay)}" if stuck else ""
        return f"{opening} {words.nobody} {words.leaves}{within}{rest}."
    by_then = f"after {finish}" if result.deadline is None else "by then"
    if stuck:
        fate = agreeing(_never(result), stuck) if result.deadline is None else f"cannot get through{within}"
        if has_no_end(network):
            return f"{opening} {quantity(network, stuck)} {fate}. Another {clause(safe, words.done)} {by_then}."
        whole = quantity(network, everything(result) or 0)
        return f"{opening} {number(stuck)} of {whole} {fate}. The other {clause(safe, words.done)} {by_then}."
    if has_no_end(network):
        when = within or f" after {finish}, and no more ever can"
        return f"{opening} {_so_many(network, safe, words.done)}{when}."
    if within:
        return f"{opening} {words.everyone}{within}."
    most = duration(result.safe_by(0.9) or result.finish)
    return f"{opening} {words.everyone} after {finish}{f', and {words.nine_in_ten} after {most}' * (most != finish)}."


def _last_delivery(result: TimedResult) -> float:
    rows = result.arrivals
    return float(rows["minute"][rows["delivered"] >= result.delivered * (1 - 1e-9)].iloc[0])


def _demand_met(result: TimedResult, within: str) -> str:
    """Never "all demand is met", which would be read as a promise for the whole time."""
    network, short, after = result.network, lacking(result), f" after {duration(_last_delivery(result))}"
    once = f"{period(network)}'s demand" if period(network).startswith("one ") else f"the demand of {period(network)}"
    if short:
        part = f"{number(short)} of the" if result.delivered else "all"
        unmet = f"{part} {quantity(network, short + result.delivered)} of {once} are"
        if result.stored and not within:  # the timetable ends once the sources are empty, wherever that leaves things
            stores = f"{quantity(network, result.stored)} of it in {terms_of(network).store}s"
            return f"all that can move has arrived after {duration(result.finish)}, but {stores}: {unmet} still unmet."
        rest = f" The other {clause(result.delivered, 'have arrived')}{' by then' if within else after}."
        return f"{unmet} {f'unmet{within}' if within else 'never met'}.{rest * bool(result.delivered)}"
    if more := _unmet(result, high_side=True).sum():
        surely = f"the {quantity(network, result.delivered)} that are surely needed in {period(network)}"
        return f"{surely} have arrived{within or after}. Demand is an estimate, and may be {number(more)} more."
    return f"{once} is delivered, once,{within or after}."


def headline(result: TimedResult, without: TimedResult | None, quickest: TimedResult | None) -> str:
    """The answer, and what is known so far of the same without storage and without a deadline."""
    others = [comparison(result, without) if without else "", given_time(result, quickest) if quickest else ""]
    return " ".join(filter(None, [answer(result), *others]))


def given_time(result: TimedResult, quickest: TimedResult) -> str:
    """What the timetable without a deadline does, where that is more or sooner."""
    network, words, finish = result.network, phrases_of(result.network), duration(quickest.finish)
    if goes_by_demand(network):
        if quickest.delivered <= result.delivered * (1 + 1e-6):
            return ""
        more = quantity(network, quickest.delivered - result.delivered)
        return f"Given {duration(_last_delivery(quickest))}, {more} more are delivered."
    if quickest.total > result.total * (1 + 1e-6):
        if quickest.left or has_no_end(network):
            return f"Given {finish}, {_so_many(network, moved(quickest, quickest.total), words.done)}."
        return f"Given {finish}, {words.everyone}."
    if is_noticeably_later(result.finish, quickest.finish):
        spare = f", to have fewer in {terms_of(network).store}s" * (quickest.stored > result.stored * (1 + 1e-6))
        return f"It could be done in {finish}; this timetable takes {duration(result.finish)}{spare}."
    return ""


def comparison(result: TimedResult, without: TimedResult) -> str:
    """What the same network does without storage."""
    network, words = result.network, phrases_of(result.network)
    opening = f"Without {terms_of(network).storage}"
    if not (result.total and result.storage and network.nodes.is_store.any()):
        return ""
    if goes_by_demand(network):
        delivers_more = without.delivered > result.delivered * (1 + 1e-6)
        return f"{opening}, {_demand_met(without, '')}" * delivers_more
    if not math.isclose(without.total, result.total, rel_tol=1e-6):
        if not without.total:
            return f"{opening} {words.nobody} {words.leaves}{'' if result.deadline is None else ' in time'}."
        if result.deadline is None and without.left:
            stuck, finish = quantity(network, left(result, without.left)), duration(without.finish)
            return f"{opening} {stuck} {_never(without)}, and the rest take {finish}."
        when = f"after {duration(without.finish)}" if result.deadline is None else "by then"
        return f"{opening} {_so_many(network, moved(result, without.total), words.done)} {when}."
    if result.deadline is not None:
        return f"{opening} as many {words.done} by then."
    if without.finish <= result.finish or duration(without.finish) == duration(result.finish):
        return f"{opening} it takes no longer."
    return f"{opening} it takes {duration(without.finish)}."


def destinations(result: TimedResult) -> str:
    """Where they end up, if some are stored, and the demand that is then still unmet."""
    network, terms, sentences = result.network, terms_of(result.network), []
    if terms.headline == "unmet" and not goes_by_demand(network) and (short := _unmet(result, high_side=True).sum()):
        sentences.append(f"At that point {quantity(network, short)} of demand are unmet.")
    if result.stored:
        safe = moved(result, result.total)
        stored = min(safe, told_sources(result)["stored"].sum()) if counts_heads(result) else result.stored
        delivered = safe - stored if counts_heads(result) else result.delivered
        sentences.append(f"{_so_many(network, delivered, terms.arrive)}, and {clause(stored, terms.wait)}.")
    return " ".join(sentences)


def reasons(result: TimedResult) -> list[str]:
    """Who is left and what is in the way, the largest group first."""
    if goes_by_demand(result.network):
        return [*_lacks(result), *_unsure_supplies(result)]
    return [_reason(result, group) for group in _stranded(result)]


def _stranded(result: TimedResult) -> list[Stranded]:
    """Closed streets cut an area into hundreds of groups, which are told as one. Many places are told together too."""
    nodes = result.network.nodes

    def cause_and_places(group: Stranded) -> tuple[str, frozenset[str]]:
        return group.cause, frozenset(nodes.area[nodes.index[name]] or name for name in group.sources)

    alike = grouped(result.stranded, cause_and_places)
    if len(alike) > _MOST_REASONS:
        alike = grouped(result.stranded, lambda group: group.cause)
    return sorted(map(_merged, alike), key=lambda group: -group.amount)


def _merged(groups: Sequence[Stranded]) -> Stranded:
    sources, amounts, causes, arcs, nodes = zip(*groups, strict=True)
    in_the_way = (tuple(dict.fromkeys(chain(*column))) for column in (arcs, nodes))
    return Stranded(tuple(chain(*sources)), sum(amounts), causes[0], *in_the_way)


def _lacks(result: TimedResult) -> list[str]:
    network, unmet = result.network, _unmet(result)
    worst = np.argsort(-unmet, kind="stable")[: np.count_nonzero(unmet)].tolist()
    if not worst:
        return []
    places = listing([f"{network.nodes.id[i]} lacks {quantity(network, unmet[i])}" for i in worst], _MOST_REASONS)
    blocked = [_reason(result, group) for group in _stranded(result)]
    used_up = not (blocked or result.stored or has_no_end(network))
    return [f"{places}.", *blocked, *["All of the supply is used."] * used_up]


def _unsure_supplies(result: TimedResult) -> list[str]:
    """A high supply is the cautious side for clearing a source, and the hopeful one for meeting demand."""
    nodes = result.network.nodes
    rows = result.sources.assign(sure=nodes.supply.at(result.beta)[nodes.is_source])
    hoped = [
        f"{number(row.delivered)} from {row.id}, where only {number(row.sure)} are sure to be"
        for row in rows[rows["delivered"] > rows["sure"] * (1 + 1e-6)].itertuples()
    ]
    return [f"The deliveries count on {listing(hoped, _MOST_NAMES)}."] * bool(hoped)


def _reason(result: TimedResult, group: Stranded) -> str:
    network, terms = result.network, terms_of(result.network)
    who = f"{quantity(network, left(result, group.amount))} from {_places(result, group)}"
    if group.cause == "deadline":
        return f"{who} {agreeing('need more time', left(result, group.amount))}."
    full = f"{listing(group.nodes, _MOST_NAMES)} {'is' if len(group.nodes) == 1 else 'are'} full"
    if group.cause == "closes":
        why = _closures(network, group.arcs) + f"; {full}" * bool(group.nodes)
    elif group.cause == "full":
        why = f"{full}, and no other {terms.sink}{f' or {terms.store}' * result.storage} is in reach"
    else:
        blocked = [*_roads(network, group.arcs), *group.nodes]
        because = f", as nothing can pass {listing(blocked, _MOST_NAMES)}" * bool(blocked)
        why = f"no route leads to a {terms.sink}{because}"
    return f"{who} {agreeing(_never(result), left(result, group.amount))}: {why}."


def _places(result: TimedResult, group: Stranded) -> str:
    """By area, and those with most left first."""
    rows = result.sources[result.sources["id"].isin(group.sources)]
    amounts = rows["left"].groupby(rows["area"].where(rows["area"] != "", rows["id"]), sort=False).sum()
    if len(amounts) == 1:
        return str(amounts.index[0])
    worst = amounts.sort_values(ascending=False, kind="stable")
    counts = zip(worst.index, told_parts(result, worst.tolist(), left(result, group.amount)), strict=True)
    return listing([f"{name} ({number(count)})" for name, count in counts if count], _MOST_NAMES)


def _roads(network: Network, arcs: Sequence[int]) -> list[str]:
    """Those with a name first: on a map, a nameless street's ends say little."""
    names = network.arcs.name
    ordered = sorted(arcs, key=lambda arc: not names[arc])
    return list(dict.fromkeys(names[arc] or network.arc_label(arc) for arc in ordered))


def _closures(network: Network, arcs: Sequence[int]) -> str:
    told = []
    for minute in sorted(set(network.arcs.closes[list(arcs)].tolist())):
        names = _roads(network, [arc for arc in arcs if network.arcs.closes[arc] == minute])
        closes, is_closed = ("closes", "is closed") if len(names) == 1 else ("close", "are closed")
        told.append(f"{listing(names, _MOST_NAMES)} {f'{closes} after {duration(minute)}' if minute else is_closed}")
    return listing(told, _MOST_NAMES)


def closures(network: Network) -> str:
    closing = np.flatnonzero(np.isfinite(network.arcs.closes)).tolist()
    return f"{_closures(network, closing)}." if closing else ""


def queues(result: TimedResult) -> str:
    """Where flow waits on the way, and why."""
    rows = result.queues.sort_values("most", ascending=False, kind="stable")
    places = [
        f"up to {quantity(result.network, left(result, row.most))} at {row.node} ({span(row.start, row.end)})"
        for row in rows.itertuples()
    ]
    return f"{method_of(result).queueing}: {listing(places, _MOST_NAMES)}." * bool(places)


def delivered_once(network: Network) -> str:
    """For what is needed again and again."""
    words = (
        f"This delivers the demand of {period(network)} once, and counts no stock. "
        "It does not say how long supplies last."
    )
    return words * is_consumed(network)


def unlike_plan(network: Network) -> str:
    period = duration(network.period or 0)
    return (
        f"Plan counts what fits through in one period of {period}, as if journeys took no time. "
        f"Here they take time, {terms_of(network).arc}s can close, the clock runs on, and costs play no part."
    )


def first_half_last(network: Network) -> list[float]:
    """The minutes by which they have set off."""
    minutes, shares = np.array(network.departure or ((0.0, 1.0),)).T
    return [round(float(np.interp(share, shares, minutes)), 3) for share in (1e-12, 0.5, 1 - 1e-12)]


def setting_off(network: Network) -> str:
    if network.departure:
        first, half, last = (
            f"after {duration(minute)}" if minute else "at once" for minute in first_half_last(network)
        )
        counted_from = ", counted from when their place is ready" * bool(network.nodes.ready.any())
        return f"It assumes that the first set off {first}, half {half} and the last {last}{counted_from}."
    if network.purpose not in ("", "evacuation"):
        return ""
    who = "everyone" if network.purpose else "everything"
    when = "at once when the place is ready" if network.nodes.ready.any() else "at once"
    return f"It assumes that {who} leaves {when}."


def notices(result: TimedResult) -> list[str]:
    return [in_terms(result.network, notice) for notice in result.notices]


def small_print(result: TimedResult) -> list[str]:
    """A line for each thought."""
    method = method_of(result)
    assumed = f"{setting_off(result.network)} {method.assumption}"
    lines = [assumed, f"{destinations(result)} {method.accuracy}", unlike_plan(result.network)]
    return list(filter(None, map(str.strip, lines)))


def caveats(result: TimedResult) -> list[str]:
    """All that should be read with the answer, apart from its notices."""
    method = method_of(result)
    lines = [*reasons(result), destinations(result), queues(result), method.accuracy, method.assumption]
    return list(filter(None, [delivered_once(result.network), *lines, setting_off(result.network)]))


def at_a_moment(result: TimedResult, amounts: Sequence[float], is_last: bool, wait: float = 0) -> str:
    """`wait` is the longest that anyone who now joins a queue will spend in it."""
    waiting, on_the_way, arrived = amounts
    state = terms_of(result.network).left.lower() if is_last else "waiting"
    parts = [f"{number(on_the_way)} on the way", f"{number(arrived)} {phrases_of(result.network).arrived.lower()}"]
    parts += [f"longest wait {duration(wait)}"] if wait >= 1 else []
    return " · ".join([f"{number(waiting)} {state}"] * (not has_no_end(result.network) or waiting > 0) + parts)


def for_origin(result: TimedResult, origin: Origin) -> str:
    """One source or area, at the top of its own timetable."""
    network, words, sentences = result.network, phrases_of(result.network), []
    stuck, safe = left(result, origin.left), moved(result, origin.moved)
    if stuck and goes_by_demand(network):
        sentences.append(f"{_so_many(network, stuck, terms_of(network).stay)}.")
    elif stuck:
        fate = (
            agreeing(_never(result), stuck)
            if result.deadline is None
            else f"cannot get through within {duration(result.deadline)}"
        )
        sentences.append(f"{quantity(network, stuck)} {fate}.")
    if safe:
        start = "at once" if origin.first_departure < 1 else f"after {duration(origin.first_departure)}"
        sentences.append(
            f"{_so_many(network, safe, 'leave')}, the first {start} and the last after "
            f"{duration(origin.last_departure)}. They {words.done} after {duration(origin.last_arrival)}."
        )
    return " ".join(sentences) or f"{words.nobody.capitalize()} leaves from here."
