"""The three times of an evacuation in words, the cautious one first: with nobody directing, with posts, and at best."""

import math
from collections import defaultdict
from typing import NamedTuple

from solver.network import Network
from solver.readable import counted, listing, number, percent
from solver.timing import RoutePlan, TimedResult, Timetable
from solver.words.language.amounts import agreeing, clause, quantity
from solver.words.language.durations import duration
from solver.words.language.terms import phrased, terms_of
from solver.words.time.departure_table import left, moved
from solver.words.time.sentences import everything, has_no_end, phrases_of

USUAL_POSTS = 10  # what is tried where the network names no number
UNDIRECTED, POSTS, BEST = ANSWERS = ("undirected", "posts", "best")
_NUMBERS = ["No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten", "Eleven", "Twelve"]


def applies(network: Network) -> bool:
    """Whether the job is to clear a known number of people, who find their own way."""
    return network.purpose in ("", "evacuation") and not has_no_end(network)


class Clearance(NamedTuple):
    """What is known so far. `best` has no deadline, and `best_in_time` has the `deadline`."""

    undirected: RoutePlan
    directed: RoutePlan | None = None
    best: Timetable | None = None
    deadline: float | None = None
    best_in_time: Timetable | None = None

    def checked(self) -> "Clearance":
        for plan in filter(None, (self.undirected, self.directed)):
            if self.best and self.best.at_least:
                plan.check_against(self.best.total, self.best.at_least)
        return self

    def named(self) -> dict[str, tuple[str, TimedResult]]:
        """By their keys in ANSWERS. Posts that gain nothing are no answer of their own."""
        found: dict[str, tuple[str, TimedResult]] = {UNDIRECTED: ("Nobody directs", self.undirected)}
        if self.directed and self.directed.posts_used:
            found[POSTS] = f"With {counted(self.directed.posts_used, 'post')}", self.directed
        if best := self.best_in_time or self.best:
            found[BEST] = "At best", best
        return found


def _posts(count: int) -> str:
    return f"{_NUMBERS[count] if count < len(_NUMBERS) else number(count)} traffic post{'s' * (count != 1)}"


def headline(times: Clearance, staffed: bool = False) -> str:
    """Posts are only a suggestion, unless the network has them or they are said to be `staffed`."""
    parts = [_undirected(times.undirected)]
    if times.directed and (times.undirected.total or times.directed.total):
        parts.append(_directed(times.directed, times.undirected, staffed or bool(times.directed.network.posts)))
    if times.best and times.best.total:
        parts.append(_best(times.best, times.directed or times.undirected))
    return " ".join(parts)


def _undirected(plan: RoutePlan) -> str:
    network, words, stuck = plan.network, phrases_of(plan.network), left(plan, plan.left)
    opening = (
        f"At {percent(plan.beta)} confidence{'' if plan.storage else f' and without {terms_of(network).storage}'},"
    )
    finish, most = duration(plan.finish), duration(plan.time_for(0.9))
    if not plan.total:
        rest = f": {'all ' * (stuck != 1)}{quantity(network, stuck)} {agreeing(terms_of(network).stay, stuck)}"
        return f"{opening} {words.nobody} {words.leaves} if nobody directs the traffic{rest * bool(stuck)}."
    if stuck:
        whole, safe = quantity(network, everything(plan) or 0), moved(plan, plan.total)
        fate = f"{agreeing('are cut off', stuck)} if nobody directs the traffic"
        return f"{opening} {number(stuck)} of {whole} {fate}. The other {clause(safe, 'are out')} after {finish}."
    nine = f"; {words.nine_in_ten} are out after {most}" * (most != finish)
    return f"{opening} plan on {finish} if nobody directs the traffic{nine}."


def _directed(plan: RoutePlan, undirected: RoutePlan, staffed: bool) -> str:
    if not plan.posts_used:
        return f"No traffic post was found that gets {'more out' if undirected.left else 'the last out sooner'}."
    finish, most = duration(plan.finish), duration(plan.time_for(0.9))

    def posts(verb: str) -> str:
        said = f"would {verb}" if not staffed else verb + "s" * (plan.posts_used == 1)
        return f"{_posts(plan.posts_used)} {said}"

    if left(plan, plan.left) < left(plan, undirected.left):
        if plan.left:
            return f"{posts('leave')} {number(left(plan, plan.left))}, with the rest out after {finish}."
        return f"{posts('get')} them all out, in {finish}."
    if finish != duration(undirected.finish):
        return f"{posts('make')} it {finish}."
    if not plan.left and most != duration(undirected.time_for(0.9)):
        return f"{posts('get')} {phrases_of(plan.network).nine_in_ten} out after {most}, but the last no sooner."
    return "Traffic posts get the last out no sooner."


def _best(table: Timetable, plan: RoutePlan) -> str:
    if left(table, table.left) > left(table, plan.left):  # its steps have cost more than the route plan loses
        return ""
    if not table.left and not plan.left:
        least = (table.at_least or table.finish) + 1e-6  # rounded down, so that the claim stays true
        return f"No plan can beat {duration(math.floor(least) if least >= 10 else math.floor(10 * least) / 10)}."
    if not table.left:
        return f"A strict timetable gets them all out, in {duration(table.finish)}."
    stuck = number(left(table, table.left))
    return f"A strict timetable leaves {stuck}, with the rest out after {duration(table.finish)}."


def in_time(times: Clearance) -> str:
    """Who is not yet out when the time available ends. Empty if everyone is, even with nobody directing."""
    plan, deadline = times.undirected, times.deadline
    if deadline is None:
        return ""

    def late(result: TimedResult) -> float:
        return left(plan, max(0.0, plan.total + plan.left - float(result.at([deadline]).kept.sum())))

    if not (first := late(plan)):
        return ""
    others = [
        f"{name.lower()}, {number(late(result)) if late(result) else 'none'}"
        for name, result in list(times.named().values())[1:]
    ]
    whole = quantity(plan.network, everything(plan) or 0)
    opening = f"After the {duration(deadline)} available, {number(first)} of {whole} {agreeing('are not out', first)}"
    return f"{'; '.join([f'{opening} if nobody directs the traffic', *others])}."


def road(network: Network, arc: int, start: str) -> str:
    """An arc as seen from its end `start`: "Mill Road", or "the road to Camp"."""
    arcs, ids = network.arcs, network.nodes.id
    far = ids[arcs.head[arc]] if ids[arcs.tail[arc]] == start else ids[arcs.tail[arc]]
    return arcs.name[arc] or phrased(network, "the {arc} to {}", far)


def what_sets_the_finish(plan: RoutePlan) -> str:
    """It is the last journey's queue, unless that is slight."""
    if not (last := plan.last_out):
        return ""
    network, nodes = plan.network, plan.network.nodes
    origins: dict[str, float] = defaultdict(float)
    for source, amount in last.who.items():
        origins[nodes.area[nodes.index[source]] or source] += amount
    parts = {"set off after": last.sets_off, "queue for": last.queueing, "are on the move for": last.travelling}
    journey = listing([f"{verb} {duration(minutes)}" for verb, minutes in parts.items() if minutes >= 0.05])
    then = f" The last to arrive, from {last.source}, {journey}." * bool(journey)
    # One who sets off late and still meets a long queue would have waited that much longer with an earlier start.
    if last.sets_off > last.travelling and last.queueing <= last.sets_off / 10:
        return f"Getting ready is what takes the time.{then}"
    if last.queueing <= last.travelling / 10 or not last.queueing:
        return f"The distance sets the finish.{then}"
    street = road(network, last.arc, last.node) if last.arc >= 0 else ""
    where = " ".join([f"for {street}"] * bool(street) + [f"at {last.node}"] * (not street or street not in last.node))
    through = quantity(network, moved(plan, sum(origins.values())))
    drains = duration(last.drains)
    if list(last.who) == [last.node]:
        return f"{last.node} is slow to clear: its {through} all take {street}, the last after {drains}.{then}"
    ranked = sorted(origins, key=origins.__getitem__, reverse=True)
    who = (
        listing([f"{name} ({number(moved(plan, origins[name]))})" for name in ranked], 3)
        if len(ranked) > 1
        else ranked[0]
    )
    return f"The queue {where} sets the finish: it drains after {drains}. {through} from {who} go that way.{then}"


def explained(result: TimedResult) -> list[str]:
    """What a route plan says beyond its times."""
    if not isinstance(result, RoutePlan):
        return []
    return list(filter(None, [where_left(result), what_sets_the_finish(result), idle_stores(result)]))


def where_left(plan: RoutePlan) -> str:
    rows = plan.left_at.itertuples()
    places = [
        f"{number(left(plan, row.amount))} at {row.id}" + f" (from {duration(row.since)} on)" * bool(row.since)
        for row in rows
    ]
    return f"Left with no way out: {listing(places, 3)}." * bool(places)


def idle_stores(plan: RoutePlan) -> str:
    rows = plan.nodes
    idle = rows["id"][(rows["storage"] > 0) & (rows["stored"] == 0)].tolist()
    if not idle or len(idle) > 30:  # as where every junction has storage
        return ""
    which = f"{listing(idle, 3)} {'stays' if len(idle) == 1 else 'stay'} empty"
    return phrased(plan.network, "{}: {a store} off the routes fills only if a post sends traffic there.", which)
