"""What a network needs before it can be asked how long its supplies last."""

import difflib

import numpy as np

from solver.errors import NetworkError
from solver.network import Network
from solver.network.records import parse_setting
from solver.phrase import Phrase
from solver.readable import listing, quoted, quoted_list
from solver.timing.result.notices import check_period

_MOST_NAMES = 3


def is_consumed(network: Network) -> bool:
    """Whether what arrives is used up, and needed again in the next period."""
    return network.purpose in ("water", "supplies")


def endurance_applies(network: Network) -> bool:
    """Whether it is the network's main question."""
    return is_consumed(network) and network.horizon is not None


def checked_horizon(network: Network, horizon: object) -> float:
    """Raises NetworkError unless there is a run to be found."""
    nodes, arcs = network.nodes, network.arcs
    try:
        minutes = parse_setting("horizon", horizon) or network.horizon
    except ValueError as error:
        raise NetworkError(str(error)) from None
    if not nodes.is_sink.any():
        raise NetworkError(Phrase("Nobody needs anything yet. Make {a node} {a sink}, and give it a demand."))
    check_period(network, "To say how long supplies last, Stowflow")
    if minutes is None:
        raise NetworkError(
            'For how long should the supplies last? Give the network a "horizon" in minutes, such as 4320 for three '
            "days (--horizon 4320)."
        )
    if lacking := [nodes.id[i] for i in np.flatnonzero(nodes.is_sink & nodes.demand.unlimited)]:
        which, mend = quoted_list(lacking, _MOST_NAMES), "what it needs in one period, or make it a junction."
        raise NetworkError(Phrase("There is no demand for {}. Give every {sink} {}", which, mend))
    known = [pattern.name for pattern in network.patterns]
    for name in (name for name in dict.fromkeys(nodes.pattern) if name and name not in known):
        users = quoted_list((user for user, own in zip(nodes.id, nodes.pattern, strict=True) if own == name), 2)
        close = difflib.get_close_matches(name[:100], known[:2000], 1)
        mend = f"Did you mean {quoted(close[0])}?" if close else "Add it to the patterns, or clear the name."
        raise NetworkError(f"There is no pattern {quoted(name)}, which is given for {users}. {mend}")
    if odd := np.flatnonzero(np.isfinite(arcs.reopens) & np.isinf(arcs.closes)).tolist():
        which = listing([network.arc_label(i) for i in odd], _MOST_NAMES)
        raise NetworkError(
            f'There is a time to reopen for {which}, but none to close. Give "closes" too (0 is from the start), or '
            'clear "reopens".'
        )
    return minutes
