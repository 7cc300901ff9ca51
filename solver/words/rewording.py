"""A fixed phrase, written in the general terms, in the nouns of a network's purpose."""

import re

from solver.network import Network
from solver.words.terms import a, terms_of

NOUNS = ("arc", "node", "source", "sink", "store")
_NOUN = re.compile(rf"\b(an? )?({'|'.join(NOUNS)})(s?)\b", re.IGNORECASE)


def worded(network: Network, phrase: str, *values: object) -> str:
    """Users' text must come as `values`, for the phrase's {} marks, so that it stays as it is.

    >>> from solver import load
    >>> worded(load("sample_networks/flood-evacuation.json"), "Arcs meet at a node, such as {}.", "Sink Lane")
    'Roads meet at a place, such as Sink Lane.'
    """
    terms = terms_of(network)

    def replacement(found: re.Match[str]) -> str:
        noun = getattr(terms, found[2].lower())
        words = (a(noun) if found[1] else noun) + found[3]
        return words.capitalize() if found[0][0].isupper() else words

    return _NOUN.sub(replacement, phrase).format(*values)
