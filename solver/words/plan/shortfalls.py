"""Who is left and what is unmet, in words."""

import math

from solver.cautious import told_measures
from solver.network import Network
from solver.readable import counted, listing, number
from solver.shortfall import FIELD, Shortfall, Shortfalls
from solver.words.language.amounts import clause, named, quantity
from solver.words.language.terms import terms_of


def told(network: Network, found: Shortfalls) -> list[Shortfall]:
    """Those that matter for the network's purpose. A safe place with room to spare is no shortfall."""
    return [getattr(found, measure) for measure in told_measures(network)]


def lacking(network: Network, shortfall: Shortfall) -> str:
    """Such as "960 are left behind, most in Riverside." Empty if the plan as it stands lacks nothing."""
    terms = terms_of(network)
    if not shortfall.short:
        return ""
    if shortfall.measure == "unmet":
        return f"Unmet demand is {quantity(network, shortfall.short)}{_where(shortfall, 'at', terms.sink)}."
    words = f"{clause(shortfall.short, terms.stay)}{_where(shortfall, terms.at, terms.source)}."
    if shortfall.partial:
        words += f" That counts only the {terms.source}s whose supply has a limit."
    return words


def _where(shortfall: Shortfall, at: str, noun: str) -> str:
    if len(shortfall.shares) == 1 and not shortfall.partial:
        return ""
    short = sorted((share for share in shortfall.shares if share.short), key=lambda share: -share.short)
    if not short:  # what is short is spread too thinly to show anywhere
        return ""
    names, most = [named(noun, share.name) for share in short], short[0].short
    if len(short) == 1:
        return f", all {at} {names[0]}"
    if math.isclose(most, short[1].short, rel_tol=1e-6):
        return f", {at} {listing(names)}" if len(names) <= 3 else f", spread over {counted(len(names), 'place')}"
    if most > shortfall.short / 2:
        return f", most {at} {names[0]}"
    return f", the largest part ({number(most)}) {at} {names[0]}"


def counted_as(network: Network, shortfall: Shortfall) -> str:
    """What an estimated supply or demand is taken to be. Empty if there is no such estimate."""
    if shortfall.high is None:
        return ""
    people = shortfall.measure == "left" and network.purpose == "evacuation"
    subject, whole = "number to move" if people else FIELD[shortfall.measure], quantity(network, shortfall.whole)
    return f"The {subject} is an estimate, and counts as {whole}: the most that it comes to at this confidence."


def outcome(network: Network, shortfall: Shortfall, words: str) -> str:
    """`words` say what is short. If that is from a solve of its own, they get the amount that they rest on."""
    if not (shortfall.separate and words):
        return words
    taken = f"the {FIELD[shortfall.measure]} as {quantity(network, shortfall.whole)}"
    return f"Taking {taken}, the most that it comes to at this confidence, {words[0].lower()}{words[1:]}"
