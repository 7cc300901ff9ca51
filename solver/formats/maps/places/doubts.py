"""What is in doubt about the people, exits and shelters of a map, whether files or clicks have marked them."""

import numpy as np

from solver.arrays import Floats, Mask
from solver.formats.maps.roads.flaws import distance, doubt_points
from solver.formats.tabular.doubts import Answer, Doubt
from solver.network import Network
from solver.network.areas import population, sources_of, spread_again
from solver.network.attaching import FAR, is_linked
from solver.network.exits import Surroundings, surroundings
from solver.network.globe import metres, places
from solver.network.homes import Homes
from solver.network.nearby import Nearby
from solver.network.streets import directions, inside, reaching
from solver.reach import hops
from solver.readable import listing, number, quoted, quoted_list

_NEAR = 25.0  # metres from an outline, which is seldom drawn more exactly


def marking_doubts(network: Network) -> list[Doubt]:
    """They follow from the network alone, so they last for as long as their cause does."""
    nodes = network.nodes
    stores = _shelters(network)
    own = stores | (~nodes.is_junction & np.array([not area for area in nodes.area], dtype=bool))
    found = _cut_off(network) + (no_exit_doubts(network) if nodes.is_source.any() else [])
    if network.areas:
        outside = surroundings(network)
        found += _near_exits(network, outside) + _pockets(network, outside)
    if own.any() and len((nearby := Nearby(network)).steps):
        lengths = _link_lengths(network)
        island = own & ~nearby.mainland & ~(lengths > FAR) & ~np.isnan(nodes.x)
        found += _far(network, lengths, nearby)
        found += _doubt(network, "stranded", island, "The nearest road to {} is not joined to the rest of the map.")
        found += _unusable(network, own & nearby.mainland, stores & nearby.mainland)
    return found


def keep_cut_off(network: Network) -> Network:
    """The people who live where no road leads to an exit start there, and so are left behind."""
    for name in _cut_off_people(network):
        network = spread_again(network, name, keep_cut_off=True)
    return network


def _shelters(network: Network) -> Mask:
    """Storage at every junction is none."""
    nodes = network.nodes
    return nodes.is_store & (is_linked(network) | (2 * nodes.is_store.sum() < nodes.is_junction.sum()))


def _doubt(network: Network, key: str, chosen: Mask, fact: str) -> list[Doubt]:
    names = [network.nodes.id[i] for i in np.flatnonzero(chosen).tolist()]
    points = doubt_points(places(network)[chosen & ~np.isnan(network.nodes.x)])
    return [Doubt(key, fact.format(quoted_list(names, 3)), "Go on all the same?", points=points)] if names else []


def _cut_off_people(network: Network) -> dict[str, Floats]:
    """By area and node, the people who would live where no road leads to an exit, and were placed elsewhere."""
    nodes, at, found = network.nodes, places(network), dict[str, Floats]()
    if not network.areas:
        return found
    living = Homes(network)
    leaving, plain = living.leaving, nodes.is_junction & ~nodes.is_store
    taken = np.zeros(len(nodes), dtype=bool)
    for within, area in sorted(
        ((inside(at, area.outline), area) for area in network.areas), key=lambda pair: pair[0].sum()
    ):
        own, homes = sources_of(network, area.name), within & plain & ~taken
        taken |= within
        if own.size and leaving[own].all() and (homes & ~leaving).any():
            homes[own] = True
            lengths = living.street_lengths(area, homes)
            people = population(network, area.name) * lengths * ~leaving / (lengths.sum() or 1)
            found |= {area.name: people} if people.sum() >= 0.5 else {}
    return found


def _cut_off(network: Network) -> list[Doubt]:
    if not (found := _cut_off_people(network)):
        return []
    people = np.sum(list(found.values()), axis=0)
    stuck = np.argsort(-people, kind="stable")[: np.count_nonzero(people)]
    fact = (
        f"About {number(max(1, round(people.sum())))} of the people of {quoted_list(found, 3)} live in streets from "
        f"which no road leads to an exit, as at {quoted(network.nodes.id[stuck[0]])}. They were moved to the other "
        "streets, and count as getting out."
    )
    answers = (
        Answer("No, count them as left behind", {"keep_cut_off": True}),
        Answer("Yes, by a way that the map lacks"),
    )
    points = doubt_points(places(network)[stuck])
    return [Doubt("trapped", fact, "Can they get out?", "--keep-cut-off", answers, points=points)]


def no_exit_doubts(network: Network) -> list[Doubt]:
    nodes, stores = network.nodes, _shelters(network)
    if nodes.is_sink.any() or not stores.any():
        return []
    names = tuple(nodes.id[i] for i in np.flatnonzero(stores).tolist())
    fact = f"There is no exit or other destination, only room to stay at {quoted_list(names, 3)}."
    answers = Answer("Yes, each takes as many as it has room for", {"sinks": names}), Answer("No, I will mark an exit")
    return [Doubt("no exit", fact, "Is that where everyone should go?", "--sink ID", answers)]


def _near_exits(network: Network, outside: Surroundings) -> list[Doubt]:
    nodes = network.nodes
    near = np.flatnonzero(nodes.is_sink & outside.exits & (outside.distance < _NEAR))
    if network.safe_distance is not None or not near.size:
        return []
    near = near[np.argsort(outside.distance[near], kind="stable")]
    fact = f"The exit {quoted(nodes.id[near[0]])} is only {distance(outside.distance[near[0]])} beyond the outline"
    fact += (
        f", and {len(near) - 1} more within {_NEAR:g} m" * (len(near) > 1) + ". Whoever reaches an exit counts as safe."
    )
    labels = {100: "100 m", 250: "250 m", 500: "500 m", 0: "Just outside"}
    answers = tuple(Answer(label, {"safe_distance": metres}) for metres, label in labels.items())
    question, points = "How far beyond the outline is safe?", doubt_points(places(network)[near])
    return [Doubt("near exits", fact, question, "--safe-distance METRES", answers, "safe_distance", points)]


def _pockets(network: Network, outside: Surroundings) -> list[Doubt]:
    fact = "There is no exit at {}: on this map, the only way on from there is back through the area. If a road "
    fact += "does go on, make an exit there or use a larger map."
    return _doubt(network, "pockets", outside.pockets, fact)


def _link_lengths(network: Network) -> Floats:
    """By node."""
    arcs, at, linked = network.arcs, places(network), is_linked(network)
    lengths = np.zeros(len(at))
    for end in (arcs.tail, arcs.head):
        own = linked[end] & np.array([not (name or shape) for name, shape in zip(arcs.name, arcs.shape, strict=True)])
        lengths[end[own]] = metres(at[arcs.tail[own]], at[arcs.head[own]])
    return lengths


def _far(network: Network, lengths: Floats, nearby: Nearby) -> list[Doubt]:
    at, far = places(network), np.flatnonzero(lengths > FAR)
    if not far.size:
        return []
    far = far[np.argsort(-lengths[far], kind="stable")]
    named = listing([f"{quoted(network.nodes.id[i])} ({distance(lengths[i])})" for i in far.tolist()], 4)
    subject = "Each" if len(far) > 1 else "It"
    fact = f"Far from any usable road: {named}. {subject} got a straight link to the nearest one, with no limit on it."
    if (metres(at[far, ::-1], np.median(nearby.streets.start, axis=0)) < lengths[far] / 10).any():
        fact += " Latitude and longitude seem to be swapped."
    return [Doubt("far", fact, "Is that the right place?", points=doubt_points(at[far]))]


def _unusable(network: Network, own: Mask, stores: Mask) -> list[Doubt]:
    """`own` are the places that no area has marked."""
    nodes = network.nodes
    if not (nodes.is_source.any() and nodes.is_sink.any()):
        return []
    reached = reaching(network, nodes.is_source, backwards=True)
    stuck = own & np.where(nodes.is_source, ~reaching(network, nodes.is_sink | nodes.is_store), ~reached)
    tail, head = directions(network, np.ones(len(network.arcs), dtype=bool))
    onward = ~(nodes.is_sink & nodes.demand.unlimited)[tail]
    beyond = stores & reached & (hops(len(nodes), tail[onward], head[onward], np.flatnonzero(nodes.is_source)) < 0)
    fact = "Every way to {} passes an exit, where people already count as safe, so no plan sends anyone there. To "
    fact += "plan the whole way, make the shelter itself a safe place, and unmake the exits before it."
    one_way = "One-way roads or barriers cut {} off from the other places."
    return _doubt(network, "unreachable", stuck, one_way) + _doubt(network, "beyond", beyond, fact)
