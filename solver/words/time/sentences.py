"""A timetable in words, the bad news first. The command line, the Time screen and the report share them."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.network import Network
from solver.readable import listing, number, percent
from solver.timing import Stranded, Timetable
from solver.words.language.amounts import agreeing, clause, quantity
from solver.words.language.durations import duration, span
from solver.words.language.rewording import reworded
from solver.words.language.terms import terms_of
from solver.words.time.departure_table import Origin, counts_heads, left, moved, told_parts

_MOST_NAMES = 3
_MOST_REASONS = 4
_NOTICEABLE = 1.02  # a finish this far above its bound is told with the bound


@dataclass(frozen=True)
class Phrases:
    """What differs between people and goods. Most follow an amount."""

    done: str = "have arrived"
    everyone: str = "everything has arrived"
    nine_in_ten: str = "nine tenths"
    nobody: str = "nothing"
    leaves: str = "can leave"
    never: str = "can never leave"
    finish: str = "Last arrival"
    arrived: str = "Arrived"
    who_leaves: str = "What leaves when"
    best_case: str = "This is the best case: everything keeps to the timetable, and nothing is held up on the way."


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
    best_case="This is the best case, with everyone following the timetable. It is no traffic simulation.",
)


def phrases_of(network: Network) -> Phrases:
    return _FOR_PEOPLE if network.purpose == "evacuation" else Phrases()


def _so_many(network: Network, amount: float, phrase: str) -> str:
    return f"{quantity(network, amount)} {agreeing(phrase, amount)}"


def has_no_end(network: Network) -> bool:
    """A source without a limit is never emptied, so nothing can be said of "everyone"."""
    return bool(network.nodes.supply.unlimited[network.nodes.is_source].any())


def goes_by_demand(network: Network) -> bool:
    """Whether the job is to meet demand, so that what stays at a source is no bad news."""
    return terms_of(network).headline == "unmet" and not network.nodes.demand.unlimited[network.nodes.is_sink].any()


def _unmet(table: Timetable, high_side: bool = False) -> Floats:
    """By node. The timetable counts a demand at its low side, like any limit."""
    nodes = table.network.nodes
    demand = nodes.demand.at(1 - table.beta if high_side else table.beta)
    lacks = np.where(nodes.is_sink & np.isfinite(demand), demand - table.nodes["delivered"].to_numpy(), 0)
    return np.where(lacks > 1e-7 * table.total, lacks, 0)


def lacking(table: Timetable) -> float:
    """The bad news as one figure, which `lack_name` names."""
    return float(_unmet(table).sum()) if goes_by_demand(table.network) else left(table, table.left)


def lack_name(network: Network) -> str:
    return terms_of(network).unmet if goes_by_demand(network) else terms_of(network).left


def everything(table: Timetable) -> float | None:
    """All that there is to move, if that is the aim and has an end."""
    if has_no_end(table.network) or goes_by_demand(table.network):
        return None
    return round(table.total + table.left) if counts_heads(table) else table.total + table.left


def answer(table: Timetable) -> str:
    """
    >>> from solver import load
    >>> from solver.timing import timetable
    >>> answer(timetable(load("sample_networks/flood-evacuation.json"), 0.7, deadline=5))
    'At 70% confidence, nobody gets out within the 5 min available: all 3,600 people are left behind.'
    """
    network, words, terms = table.network, phrases_of(table.network), terms_of(table.network)
    opening = f"At {percent(table.beta)} confidence{'' if table.storage else f' and without {terms.storage}'},"
    within = "" if table.deadline is None else f" within the {duration(table.deadline)} available"
    safe, stuck, finish = moved(table, table.total), left(table, table.left), duration(table.finish)
    if goes_by_demand(network) and table.total:
        return f"{opening} {_demand_met(table, within)}"
    if not table.total:
        rest = f": {'all ' * (stuck != 1)}{_so_many(network, stuck, terms.stay)}" if stuck else ""
        return f"{opening} {words.nobody} {words.leaves}{within}{rest}."
    by_then = f"after {finish}" if table.deadline is None else "by then"
    if stuck:
        fate = words.never if table.deadline is None else f"cannot get through{within}"
        if has_no_end(network):
            return f"{opening} {quantity(network, stuck)} {fate}. Another {clause(safe, words.done)} {by_then}."
        whole = quantity(network, everything(table) or 0)
        return f"{opening} {number(stuck)} of {whole} {fate}. The other {clause(safe, words.done)} {by_then}."
    if has_no_end(network):
        when = within or f" after {finish}, and no more ever can"
        return f"{opening} {_so_many(network, safe, words.done)}{when}."
    if within:
        return f"{opening} {words.everyone}{within}."
    most = duration(table.safe_by(0.9) or table.finish)
    return f"{opening} {words.everyone} after {finish}{f', and {words.nine_in_ten} after {most}' * (most != finish)}."


def _last_delivery(table: Timetable) -> float:
    rows = table.arrivals
    return float(rows["minute"][rows["delivered"] >= table.delivered * (1 - 1e-9)].iloc[0])


def _demand_met(table: Timetable, within: str) -> str:
    network, short, after = table.network, lacking(table), f" after {duration(_last_delivery(table))}"
    if short:
        part = f"{number(short)} of the" if table.delivered else "all"
        unmet = f"{part} {quantity(network, short + table.delivered)} of demand are"
        if table.stored and not within:  # the timetable ends once the sources are empty, wherever that leaves things
            stores = f"{quantity(network, table.stored)} of it in {terms_of(network).store}s"
            return f"all that can move has arrived after {duration(table.finish)}, but {stores}: {unmet} still unmet."
        rest = f" The other {clause(table.delivered, 'have arrived')}{' by then' if within else after}."
        return f"{unmet} {f'unmet{within}' if within else 'never met'}.{rest * bool(table.delivered)}"
    if more := _unmet(table, high_side=True).sum():
        surely = f"the {quantity(network, table.delivered)} that are surely needed have arrived{within or after}."
        return f"{surely} Demand is an estimate, and may be {number(more)} more."
    return f"{terms_of(network).none_unmet}{within or after}."


def headline(table: Timetable, without: Timetable | None, quickest: Timetable | None) -> str:
    """The answer, and what is known so far of the same without storage and without a deadline."""
    others = [comparison(table, without) if without else "", given_time(table, quickest) if quickest else ""]
    return " ".join(filter(None, [answer(table), *others]))


def given_time(table: Timetable, quickest: Timetable) -> str:
    """What the timetable without a deadline does, where that is more or sooner."""
    network, words, finish = table.network, phrases_of(table.network), duration(quickest.finish)
    if goes_by_demand(network):
        if quickest.delivered <= table.delivered * (1 + 1e-6):
            return ""
        more = quantity(network, quickest.delivered - table.delivered)
        return f"Given {duration(_last_delivery(quickest))}, {more} more are delivered."
    if quickest.total > table.total * (1 + 1e-6):
        if quickest.left or has_no_end(network):
            return f"Given {finish}, {_so_many(network, moved(quickest, quickest.total), words.done)}."
        return f"Given {finish}, {words.everyone}."
    if table.finish > max(quickest.finish + 1, quickest.finish * _NOTICEABLE):
        spare = f", to have fewer in {terms_of(network).store}s" * (quickest.stored > table.stored * (1 + 1e-6))
        return f"It could be done in {finish}; this timetable takes {duration(table.finish)}{spare}."
    return ""


def comparison(table: Timetable, without: Timetable) -> str:
    """What the same network does without storage."""
    network, words = table.network, phrases_of(table.network)
    opening = f"Without {terms_of(network).storage}"
    if not (table.total and table.storage and network.nodes.is_store.any()):
        return ""
    if goes_by_demand(network):
        delivers_more = without.delivered > table.delivered * (1 + 1e-6)
        return f"{opening}, {_demand_met(without, '')}" * delivers_more
    if not math.isclose(without.total, table.total, rel_tol=1e-6):
        if not without.total:
            return f"{opening} {words.nobody} {words.leaves}{'' if table.deadline is None else ' in time'}."
        if table.deadline is None and without.left:
            stuck, finish = quantity(network, left(table, without.left)), duration(without.finish)
            return f"{opening} {stuck} {words.never}, and the rest take {finish}."
        when = f"after {duration(without.finish)}" if table.deadline is None else "by then"
        return f"{opening} {_so_many(network, moved(table, without.total), words.done)} {when}."
    if table.deadline is not None:
        return f"{opening} as many {words.done} by then."
    if without.finish <= table.finish or duration(without.finish) == duration(table.finish):
        return f"{opening} it takes no longer."
    return f"{opening} it takes {duration(without.finish)}."


def destinations(table: Timetable) -> str:
    """Where they end up, if some are stored, and the demand that is then still unmet."""
    network, terms, sentences = table.network, terms_of(table.network), []
    if terms.headline == "unmet" and not goes_by_demand(network) and (short := _unmet(table, high_side=True).sum()):
        sentences.append(f"At that point {quantity(network, short)} of demand are unmet.")
    if table.stored:
        safe = moved(table, table.total)
        stored = min(safe, round(table.stored)) if counts_heads(table) else table.stored
        delivered = safe - stored if counts_heads(table) else table.delivered
        sentences.append(f"{_so_many(network, delivered, terms.arrive)}, and {clause(stored, terms.wait)}.")
    return " ".join(sentences)


def reasons(table: Timetable) -> list[str]:
    """Who is left and what is in the way, the largest group first."""
    if goes_by_demand(table.network):
        return [*_lacks(table), *_unsure_supplies(table)]
    return [_reason(table, group) for group in _stranded(table)]


def _stranded(table: Timetable) -> list[Stranded]:
    """Closed streets cut an area into hundreds of groups, which are told as one. Many places are told together too."""
    nodes = table.network.nodes

    def places(group: Stranded) -> frozenset[str]:
        return frozenset(nodes.area[nodes.index[name]] or name for name in group.sources)

    by_place = _merged(table.stranded, lambda group: (group.cause, places(group)))
    return by_place if len(by_place) <= _MOST_REASONS else _merged(table.stranded, lambda group: group.cause)


def _merged(groups: Sequence[Stranded], key: Callable[[Stranded], object]) -> list[Stranded]:
    """What holds back the most comes first."""
    alike: dict[object, list[Stranded]] = defaultdict(list)
    for group in groups:
        alike[key(group)].append(group)
    merged = [
        Stranded(
            tuple(source for group in own for source in group.sources),
            sum(group.amount for group in own),
            own[0].cause,
            tuple(dict.fromkeys(arc for group in own for arc in group.arcs)),
            tuple(dict.fromkeys(node for group in own for node in group.nodes)),
        )
        for own in alike.values()
    ]
    return sorted(merged, key=lambda group: -group.amount)


def _lacks(table: Timetable) -> list[str]:
    network, unmet = table.network, _unmet(table)
    worst = np.argsort(-unmet, kind="stable")[: np.count_nonzero(unmet)].tolist()
    if not worst:
        return []
    places = listing([f"{network.nodes.id[i]} lacks {quantity(network, unmet[i])}" for i in worst], _MOST_REASONS)
    blocked = [_reason(table, group) for group in _stranded(table)]
    used_up = not (blocked or table.stored or has_no_end(network))
    return [f"{places}.", *blocked, *["All of the supply is used."] * used_up]


def _unsure_supplies(table: Timetable) -> list[str]:
    """A high supply is the cautious side for clearing a source, and the hopeful one for meeting demand."""
    nodes = table.network.nodes
    rows = table.sources.assign(sure=nodes.supply.at(table.beta)[nodes.is_source])
    hoped = [
        f"{number(row.delivered)} from {row.id}, where only {number(row.sure)} are sure to be"
        for row in rows[rows["delivered"] > rows["sure"] * (1 + 1e-6)].itertuples()
    ]
    return [f"The deliveries count on {listing(hoped, _MOST_NAMES)}."] * bool(hoped)


def _reason(table: Timetable, group: Stranded) -> str:
    network, terms, words = table.network, terms_of(table.network), phrases_of(table.network)
    who = f"{quantity(network, left(table, group.amount))} from {_places(table, group)}"
    if group.cause == "deadline":
        return f"{who} {agreeing('need more time', left(table, group.amount))}."
    full = f"{listing(group.nodes, _MOST_NAMES)} {'is' if len(group.nodes) == 1 else 'are'} full"
    if group.cause == "closes":
        why = _closures(network, group.arcs) + f"; {full}" * bool(group.nodes)
    elif group.cause == "full":
        why = f"{full}, and no other {terms.sink}{f' or {terms.store}' * table.storage} is in reach"
    else:
        blocked = [*_roads(network, group.arcs), *group.nodes]
        why = f"no route leads to a {terms.sink}" + f", as nothing can pass {listing(blocked, _MOST_NAMES)}" * bool(
            blocked
        )
    return f"{who} {words.never}: {why}."


def _places(table: Timetable, group: Stranded) -> str:
    """By area, and those with most left first."""
    rows = table.sources[table.sources["id"].isin(group.sources)]
    amounts = rows["left"].groupby(rows["area"].where(rows["area"] != "", rows["id"]), sort=False).sum()
    if len(amounts) == 1:
        return str(amounts.index[0])
    worst = amounts.sort_values(ascending=False, kind="stable")
    counts = zip(worst.index, told_parts(table, worst.tolist(), left(table, group.amount)), strict=True)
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


def queues(table: Timetable) -> str:
    """Where flow waits on the way, which it does only to be over an arc before that closes."""
    rows = table.queues.sort_values("most", ascending=False, kind="stable")
    places = [
        f"up to {quantity(table.network, left(table, row.most))} at {row.node} ({span(row.start, row.end)})"
        for row in rows.itertuples()
    ]
    arc = terms_of(table.network).arc
    return f"To be past {arc}s before they close, some queue on the way: {listing(places, _MOST_NAMES)}." * bool(places)


def bound(table: Timetable) -> str:
    """How much better the very best timetable could be, where that is noticeable."""
    least = table.at_least
    if table.exact or not least or table.finish <= least * _NOTICEABLE or table.finish - least < 1:
        return ""
    return f"A finer timetable might finish sooner, but none before {duration(math.floor(least))}."


def unlike_plan(network: Network) -> str:
    period = duration(network.period or 0)
    return (
        f"Plan counts what fits through in one period of {period}, as if journeys took no time. "
        f"Here they take time, {terms_of(network).arc}s can close, the clock runs on, and costs play no part."
    )


def notices(table: Timetable) -> list[str]:
    return [reworded(table.network, notice) for notice in table.notices]


def small_print(table: Timetable) -> list[str]:
    """A line for each thought."""
    network = table.network
    lines = [f"{destinations(table)} {bound(table)}".strip(), phrases_of(network).best_case, unlike_plan(network)]
    return list(filter(None, lines))


def caveats(table: Timetable) -> list[str]:
    """All that should be read with the answer, apart from the table's notices."""
    best_case = phrases_of(table.network).best_case
    return list(filter(None, [*reasons(table), destinations(table), queues(table), bound(table), best_case]))


def at_a_moment(table: Timetable, amounts: Sequence[float], is_last: bool) -> str:
    waiting, on_the_way, arrived = amounts
    state = terms_of(table.network).left.lower() if is_last else "waiting"
    parts = [f"{number(on_the_way)} on the way", f"{number(arrived)} {phrases_of(table.network).arrived.lower()}"]
    return " · ".join([f"{number(waiting)} {state}"] * (not has_no_end(table.network) or waiting > 0) + parts)


def for_origin(table: Timetable, origin: Origin) -> str:
    """One source or area, at the top of its own timetable."""
    network, words, sentences = table.network, phrases_of(table.network), []
    stuck, safe = left(table, origin.left), moved(table, origin.moved)
    if stuck and goes_by_demand(network):
        sentences.append(f"{_so_many(network, stuck, terms_of(network).stay)}.")
    elif stuck:
        fate = words.never if table.deadline is None else f"cannot get through within {duration(table.deadline)}"
        sentences.append(f"{quantity(network, stuck)} {fate}.")
    if safe:
        start = "at once" if origin.first_departure < 1 else f"after {duration(origin.first_departure)}"
        sentences.append(
            f"{_so_many(network, safe, 'leave')}, the first {start} and the last after "
            f"{duration(origin.last_departure)}. They {words.done} after {duration(origin.last_arrival)}."
        )
    return " ".join(sentences) or f"{words.nobody.capitalize()} leaves from here."
