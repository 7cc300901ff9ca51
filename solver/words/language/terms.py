"""The nouns and verbs of each purpose. They change no figure."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from solver.errors import StowflowError
from solver.network import Network
from solver.phrase import Phrase


@dataclass(frozen=True)
class Terms:
    """Each field is named by the general term. Nouns that can be counted take an s in the plural."""

    arc: str = "arc"
    node: str = "node"
    source: str = "source"
    sink: str = "sink"
    junction: str = "junction"
    store: str = "store"
    storage: str = "storage"  # as in "with storage" and "without storage"
    room: str = "storage"  # a store's limit, as in "add storage"
    # Headings of figures and columns.
    delivered: str = "Delivered"
    stored: str = "Stored"
    total: str = "Total"
    left: str = "Left"
    unmet: str = "Unmet"
    moved: str = "Moved"
    share_moved: str = "Share moved"
    flow: str = "Flow"
    cost: str = "Cost"
    # What follows an amount, as in "900 people get out".
    leave: str = "can leave"
    arrive: str = "reach the destination"
    wait: str = "wait in storage"
    stay: str = "are left at the sources"
    nothing: str = "nothing"
    at: str = "at"  # before the name of a source
    # The shortfall that is told first, and its absence as a clause.
    headline: Literal["left", "unmet"] = "left"
    none_left: str = "all of the supply leaves"
    none_unmet: str = "all demand is met"


GENERAL = Terms()
_BY_PURPOSE = {
    "evacuation": Terms(
        arc="road",
        node="place",
        source="starting point",
        sink="safe place",
        store="shelter",
        storage="shelters",
        room="shelter space",
        delivered="Reach safety",
        stored="In shelters",
        total="Get out",
        left="Left behind",
        moved="Get out",
        share_moved="Share who get out",
        cost="Travel cost",
        leave="get out",
        arrive="reach a safe place",
        wait="stay in shelters",
        stay="are left behind",
        nothing="nobody",
        at="in",
        none_left="everyone gets out",
    ),
    "water": Terms(
        arc="pipe",
        node="site",
        sink="consumer",
        store="tank",
        storage="tanks",
        room="tank space",
        stored="In tanks",
        left="Not drawn",
        moved="Drawn",
        share_moved="Share drawn",
        cost="Running cost",
        leave="can be drawn",
        arrive="reach consumers",
        wait="go into tanks",
        stay="are not drawn",
        headline="unmet",
        none_left="all of the supply is drawn",
    ),
    "supplies": Terms(
        arc="link",
        node="place",
        source="supply point",
        sink="destination",
        store="warehouse",
        storage="warehouses",
        room="warehouse space",
        stored="In warehouses",
        left="Not sent",
        moved="Sent",
        share_moved="Share sent",
        cost="Transport cost",
        leave="can be sent",
        arrive="are delivered",
        wait="wait in warehouses",
        stay="are not sent",
        headline="unmet",
        none_left="all of the supply is sent",
    ),
}
_EPANET = replace(_BY_PURPOSE["water"], arc="link")


def terms_of(network: Network) -> Terms:
    """An EPANET file's arcs are pumps and valves as well as pipes, so they keep EPANET's own word."""
    if network.purpose == "water" and network.pipe_speed:
        return _EPANET
    return _BY_PURPOSE.get(network.purpose, GENERAL)


@cache
def marks(terms: Terms) -> dict[str, str]:
    """What a phrase may mark, and the words for each: {arc}, {arcs}, {an arc}, {Arc} and so on."""
    words = {"storage": terms.room}
    for general in ("arc", "node", "source", "sink", "store"):
        own = getattr(terms, general)
        words |= {general: own, f"{general}s": f"{own}s", a(general): a(own)}
    return words | {mark.capitalize(): own.capitalize() for mark, own in words.items()}


def in_terms(network: Network, message: str | StowflowError) -> str:
    """A `Phrase`, or an error that was raised with one, in the terms of the network's purpose. Other text stays."""
    text = message if isinstance(message, str) else message.args[0]
    return text.said(marks(terms_of(network))) if isinstance(text, Phrase) else text


def phrased(network: Network, template: str, *values: object) -> str:
    """
    >>> from solver import load
    >>> phrased(load("sample_networks/flood-evacuation.json"), "{Arcs} meet at {a node}, such as {}.", "Sink Lane")
    'Roads meet at a place, such as Sink Lane.'
    """
    return in_terms(network, Phrase(template, *values))


def in_general_terms(network: Network) -> Network:
    """The network without its purpose, so that whatever is said or drawn of it uses the method's own terms."""
    return replace(network, purpose="") if network.purpose else network


def a(noun: str) -> str:
    """
    >>> a(GENERAL.arc), a(GENERAL.store)
    ('an arc', 'a store')
    """
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"
