"""A fixed phrase, written in the general terms, in the nouns of a network's purpose."""

import re
from functools import partial

from solver.network import Network
from solver.words.language.terms import Terms, a, terms_of

NOUNS = ("arc", "node", "source", "sink", "store")
_NOUN = re.compile(rf"\b(an? )?({'|'.join(NOUNS)})(s?)\b", re.IGNORECASE)
_WORD = re.compile(rf"{_NOUN.pattern}|\bstorage\b")


def worded(network: Network, phrase: str, *values: object) -> str:
    """Users' text must come as `values`, for the phrase's {} marks, so that it stays as it is.

    >>> from solver import load
    >>> worded(load("sample_networks/flood-evacuation.json"), "Arcs meet at a node, such as {}.", "Sink Lane")
    'Roads meet at a place, such as Sink Lane.'
    """
    return _NOUN.sub(partial(_replacement, terms_of(network)), phrase).format(*values)


def reworded(network: Network, message: str) -> str:
    """For a finished message about the network, in which the names of its nodes and arcs must stay as they are."""
    if not network.purpose:
        return message
    terms = terms_of(network)
    names = {name for name in (*network.nodes.id, *network.arcs.name) if name in message and _WORD.search(name)}
    kept = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "$^"

    def replacement(found: re.Match[str]) -> str:
        if found["name"]:
            return found[0]
        return terms.room if found[0] == "storage" else _NOUN.sub(partial(_replacement, terms), found[0])

    return re.sub(rf"(?P<name>{kept})|{_WORD.pattern}", replacement, message)


def _replacement(terms: Terms, found: re.Match[str]) -> str:
    noun = getattr(terms, found[2].lower())
    words = (a(noun) if found[1] else noun) + found[3]
    return words.capitalize() if found[0][0].isupper() else words
