"""Where in an area its people live."""

import numpy as np

from solver.arrays import Floats, Mask
from solver.network import Network
from solver.network.shapes import Area
from solver.network.streets import Streets, has_form, reaching

_MAIN = ("motorway", "trunk", "link")


class Homes:
    """For any number of areas on the same roads. `leaving` are the nodes from which a road leads to an exit."""

    def __init__(self, network: Network) -> None:
        self._tail, self._head, self._streets = network.arcs.tail, network.arcs.head, Streets(network)
        self._arcs_a_street = 1 + network.arcs.opposed
        self.leaving = reaching(network, network.nodes.is_sink)
        main = has_form(network, *_MAIN)
        self._on_main = np.isin(np.arange(len(network.nodes)), [self._tail[main], self._head[main]])
        self._unlived = main | has_form(network, "bridge", "tunnel")

    def street_lengths(self, area: Area, homes: Mask) -> Floats:
        """By node: each street's length inside the area goes to its ends among the `homes`, or the one that is leaving.

        Main roads and the junctions on them, bridges and tunnels get none, unless the area has no other street.
        """
        lengths = self._streets.metres_inside(area.outline) / self._arcs_a_street
        for ends, used in ((homes & ~self._on_main, ~self._unlived), (homes, ~self._unlived), (homes, True)):
            if (found := self._at_ends(lengths * used, ends))[self.leaving].any():
                break
        return found

    def _at_ends(self, lengths: Floats, homes: Mask) -> Floats:
        tail, head, rank = self._tail, self._head, homes * (1 + self.leaving)
        at_tail, at_head = ((rank[end] == np.maximum(rank[tail], rank[head])) & homes[end] for end in (tail, head))
        share = lengths / np.maximum(1 * at_tail + at_head, 1)
        return np.bincount(np.append(tail, head), np.append(share * at_tail, share * at_head), len(homes)).astype(float)
