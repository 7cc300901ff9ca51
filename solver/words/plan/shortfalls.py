"""Who is left and what is unmet, in words."""

import math

from solver.network import Network
from solver.readable import counted, listing, number
from solver.shortfall import Shortfall, Shortfalls
from solver.words.language.amounts import clause, named, quantity, sentence
from solver.words.language.terms import terms_of


def told(network: Network, found: Shortfalls) -> list[Shortfall]:
    """Those that matter for the network's purpose. A safe place with room to spare is no shortfall."""
    if not network.purpose:
        return [one for one in found if one]
    first = found.left if terms_of(network).headline == "left" else found.unmet or found.left
    return [first] if first else []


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


def at_high_side(network: Network, shortfall: Shortfall) -> str:
    """What an estimated supply or demand may come to. Empty if there is no such estimate, or it makes no difference."""
    high, terms = shortfall.high, terms_of(network)
    if high is None or math.isclose(high.whole, shortfall.whole, rel_tol=1e-9):
        return ""
    whole, left = quantity(network, high.whole), shortfall.measure == "left"
    if high.short:
        outcome = clause(high.short, terms.stay) if left else f"unmet demand is {number(high.short)}"
    else:
        outcome = f"none {terms.stay}" if left else terms.none_unmet
    people = left and network.purpose == "evacuation"
    subject = "supply" if left else "demand"
    if high.whole < shortfall.whole:  # below 50% confidence, the plan itself counts on the larger amount
        lower = f"If {'there are' if people else f'the {subject} is'} only {whole}, {outcome}."
        return lower if shortfall.short else ""
    if not high.short:
        return f"Even if {'there are as many as' if people else f'the {subject} is as high as'} {whole}, {outcome}."
    doubt = f"there may be as many as {whole}" if people else f"the {subject} may be as high as {whole}"
    return sentence(f"{'' if shortfall.short else 'but '}{doubt}, and then {outcome}")
