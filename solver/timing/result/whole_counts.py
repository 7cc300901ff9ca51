"""An answer over time in whole people, rounded once, so that every table of it adds up to the same figures."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.whole_units import FIRMLY, joined, rounded_circulation
from solver.network.areas import whole_shares
from solver.network.columns import Nodes


class Counts(NamedTuple):
    trips: Floats
    left: Floats  # by node


def whole_counts(nodes: Nodes, tail: Ints, head: Ints, amount: Floats, left: Floats) -> Counts:
    """Each source's sum, each area's to each end, and each end's stay within one of what they were.

    The circulation is: everyone → source → (area, end) → end → safe → everyone, and source → rest → everyone.
    """
    count = len(nodes)
    pairs, pair_of = np.unique(tail * count + head, return_inverse=True)
    sent, (starts, ends) = np.bincount(pair_of, amount, pairs.size), np.divmod(pairs, count)
    area = np.unique(np.array(nodes.area, dtype=object), return_inverse=True)[1]
    lines, line_of = np.unique(area[starts] * count + ends, return_inverse=True)
    everyone, delivered, safe, rest, first_line = range(2 * count, 2 * count + 5)
    every, line = np.arange(count), first_line + np.arange(lines.size)
    blocks = [
        (starts, line[line_of], sent, 0),
        (every, rest, left, 0),
        (everyone, every, np.bincount(starts, sent, count) + left, 0),
        (line, count + lines % count, np.bincount(line_of, sent, lines.size), 0),
        (count + every, np.where(nodes.is_sink, delivered, safe), np.bincount(ends, sent, count), 0),
        (delivered, safe, [sent[nodes.is_sink[ends]].sum()], -FIRMLY // 10),
        (safe, everyone, [sent.sum()], -FIRMLY),
        (rest, everyone, [left.sum()], FIRMLY),
    ]
    whole, trips = rounded_circulation(*joined(blocks)), np.zeros(amount.size)
    together = np.split(np.argsort(pair_of, kind="stable"), np.cumsum(np.bincount(pair_of)))
    for members, total in zip(together, whole[: pairs.size].tolist(), strict=False):
        trips[members] = whole_shares(total, amount[members]) if total and members.size > 1 else total
    return Counts(trips, whole[pairs.size :][:count].astype(float))
