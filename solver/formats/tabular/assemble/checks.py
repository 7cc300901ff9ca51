"""What looks wrong in a network that has been read: ends that nothing joins, and arcs that should not be there."""

from collections.abc import Container

import numpy as np

from solver.arrays import Mask
from solver.formats.tabular.doubts import GO_ON, Answer, Doubt
from solver.network import Network
from solver.phrase import Phrase
from solver.reach import hops
from solver.readable import listing, number, quoted, quoted_list


def _arcs(network: Network, mask: Mask) -> str:
    ids, arcs = network.nodes.id, network.arcs
    pairs = dict.fromkeys(zip(arcs.tail[mask].tolist(), arcs.head[mask].tolist(), strict=True))
    told = [f"{quoted(ids[tail])} to {quoted(ids[head])}" if i < 3 else "" for i, (tail, head) in enumerate(pairs)]
    return listing(told, 3)


def stranded(network: Network) -> list[Doubt]:
    """Sources with no route to a sink, and sinks and shelters with none from a source."""
    nodes, arcs = network.nodes, network.arcs
    gives = nodes.is_source | (~nodes.stock.always_zero & ~nodes.is_sink)
    if not (gives.any() and nodes.is_sink.any()):
        return []
    tails, heads = arcs.directions
    touched = np.bincount(np.concatenate([tails, heads]), minlength=len(nodes)) > 0
    leads_out = hops(len(nodes), heads, tails, np.flatnonzero(nodes.is_sink)) >= 0
    reached = hops(len(nodes), tails, heads, np.flatnonzero(gives)) >= 0
    two_way = Answer(Phrase("No, make every {arc} two-way"), {"two_way": True})
    option, answers = ("", (GO_ON,)) if arcs.two_way.any() else ("--two-way", (two_way, GO_ON))
    question = Phrase("Is that right? {An arc} may be missing, or the wrong way round.")
    facts = {}
    if names := [nodes.id[i] for i in np.flatnonzero(touched & gives & ~leads_out)]:
        facts["no way out"] = Phrase("There is no way out from {}: no route leads to {a sink}.", quoted_list(names))
    unreached = touched & (nodes.is_sink | (nodes.is_store & ~nodes.storage.unlimited)) & ~reached
    if unreached.any() and (gives & leads_out).any():  # or else the first says it all
        names = [nodes.id[i] for i in np.flatnonzero(unreached)]
        facts["no way in"] = Phrase("No route from any {source} reaches {}.", quoted_list(names))
    return [Doubt(key, fact, question, option, answers) for key, fact in facts.items()]


def empty_starts(network: Network, listed: Container[str]) -> list[Doubt]:
    """Places that nothing reaches, and that have no stock and no supply: a reservoir, or a forgotten figure."""
    nodes, (tails, heads) = network.nodes, network.arcs.directions
    starts = [i for i in np.setdiff1d(tails, heads).tolist() if nodes.role(i) == "junction" and nodes.id[i] in listed]
    empty = nodes.stock.always_zero
    if not (names := [nodes.id[i] for i in starts if empty[i]]):
        return []
    fact = f"Nothing comes from {quoted_list(names)}: there is no stock, no supply and no way in."
    sources = (*(nodes.id[i] for i in np.flatnonzero(nodes.is_source)), *names)
    answers = Answer("No, there is as much as is wanted", {"sources": sources}), GO_ON
    return [Doubt("empty", fact, "Is that right? If not, give the stock or the inflow.", "--source ID", answers)]


def uncounted(network: Network, blank: list[str]) -> list[Doubt]:
    """Where the other starting points have their people, one with a `blank` has probably been forgotten."""
    nodes = network.nodes
    names = [name for name in blank if nodes.is_source[nodes.index[name]]]
    if network.purpose != "evacuation" or not names or nodes.supply.unlimited[nodes.is_source].all():
        return []
    fact = f"No number of people is given for {quoted_list(names)}, so nobody there is counted as left behind."
    return [Doubt("uncounted", fact, 'Is that right? If not, give the number; for no limit, write "unlimited".')]


def return_arcs(network: Network) -> list[Doubt]:
    """Textbooks ask for an amount by forcing it back from the sink to the source."""
    nodes, arcs = network.nodes, network.arcs
    doubts = []
    for i in np.flatnonzero((arcs.minimum > 0) & nodes.is_sink[arcs.tail] & nodes.is_source[arcs.head])[:5]:
        ends, amount = (nodes.id[arcs.tail[i]], nodes.id[arcs.head[i]]), arcs.minimum[i]
        way = Phrase("from the {sink} {} back to the {source} {}", *map(quoted, ends))
        fact = Phrase("{An arc} must carry {} {}, and that much does not count as delivered.", number(amount), way)
        question = f"Is it only a way to ask for {number(amount)}? Then leave it out, and plan for that amount."
        answers = Answer("Yes, leave it out", {"without": (ends,)}), Answer("No, keep it")
        option = f"--without-arc {quoted('='.join(ends))} --amount {amount:.12g}"
        doubts.append(Doubt(f"return/{ends}", fact, question, option, answers))
    return doubts


def odd_arcs(network: Network, typed: bool) -> tuple[list[str], list[Doubt]]:
    """The notices and the doubts. People who list an arc twice, under no other name, may not mean two."""
    arcs, count = network.arcs, len(network.nodes)
    uses = np.bincount(np.concatenate([arcs.tail, arcs.head]), minlength=count)
    loops = arcs.tail == arcs.head
    pairs, reverse = arcs.tail * count + arcs.head, arcs.head * count + arcs.tail
    repeated = np.ones(len(arcs), dtype=bool)
    repeated[np.unique(pairs, return_index=True)[1]] = False
    repeated = (repeated | np.isin(reverse, pairs[arcs.two_way])) & ~loops
    cases = {
        "These arcs meet no other arc": (uses[arcs.tail] == 1) & (uses[arcs.head] == 1) & (len(arcs) > 1),
        "These arcs end where they begin, and carry nothing": loops,
        Phrase("These {arcs} are listed more than once, and their capacities add up"): repeated,
    }
    facts: list[str] = [Phrase("{}: {}.", fact, _arcs(network, mask)) for fact, mask in cases.items() if mask.any()]
    if typed and repeated.any():
        either = np.minimum(pairs, reverse)
        involved = np.flatnonzero(np.isin(either, either[repeated])).tolist()
        if len({(either[i], arcs.name[i]) for i in involved}) < len(involved):
            question = Phrase("Are they separate {arcs}? If not, delete the repeats.")
            return facts[:-1], [Doubt("repeated", facts[-1], question)]
    return facts, []
