"""Finds a street or a node by a typed name."""

import difflib
import unicodedata

from dashboard import results
from solver import Network

_MOST_MATCHES = 6


def _plain(name: str) -> str:
    """Without case or accents, which a keyboard may lack."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return " ".join("".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f").split())


def names_like(network: Network, typed: str) -> list[str]:
    """Streets, and else nodes, the best match first. A misspelling finds the nearest names."""
    wanted = _plain(typed[:100])
    street_names, node_names = results.cached(
        network,
        "names",
        lambda: [{name: _plain(name) for name in set(names) - {""}} for names in (network.arcs.name, network.nodes.id)],
    )
    for names in (street_names, node_names):
        if found := [(plain.find(wanted), len(plain), name) for name, plain in names.items() if wanted in plain]:
            return [name for *_, name in sorted(found)[:_MOST_MATCHES]]
    spelt = {plain: name for name, plain in sorted(street_names.items())}
    return [spelt[plain] for plain in difflib.get_close_matches(wanted, spelt, _MOST_MATCHES, 0.7)]
