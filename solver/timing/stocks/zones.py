"""Solves a large network as a few zones, since most of a town's pipes never limit anything.

Vertices that open two-way links join are taken as one, as if those links had no limit. That can only do better than
the network itself. So if the links inside the zones can carry what it asks of them, step by step, it is the best run.
If they cannot, the zones are split along the cut that is too narrow, and it is solved again.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from solver.arrays import Ints, Mask
from solver.flow.engine import Engine, FlowProblem
from solver.flow.proof import prove_infeasible
from solver.timing.stocks.expansion import Edges, Expansion

T = TypeVar("T")
_CUTS_AT_ONCE = 6
# Beyond these, every vertex is a zone. Real mains took up to 16 rounds; travel times split off one vertex at a time.
_MOST_ROUNDS, _MOST_ROUNDS_WITH_TIMES = 60, 8
_MOST_ZONES = 1 / 3  # of the vertices; with more, too little is saved to be worth a second round


class Zones:
    """`of` numbers each vertex's zone. Only `free` links may be used inside one."""

    def __init__(self, expansion: Expansion, free: Mask, within: Ints | None = None) -> None:
        self.expansion, self._free = expansion, free & (expansion.delay == 0)
        steady = self._free & expansion.open.all(axis=0)
        tail, head = expansion.tail[steady], expansion.head[steady]
        both_ways = np.isin(tail << 32 | head, head << 32 | tail)
        self._joins = tail[both_ways], head[both_ways]
        self._split(np.zeros(expansion.vertex_count, dtype=np.int64) if within is None else within)

    def _split(self, part: Ints) -> None:
        """Into the connected pieces of these parts."""
        tail, head = (end[part[self._joins[0]] == part[self._joins[1]]] for end in self._joins)
        root = np.arange(part.size)
        while (root[tail] != root[head]).any():
            np.minimum.at(root, root[tail], root[head])
            while (root[root] != root).any():
                root = root[root]
        self.of: Ints = np.unique(root, return_inverse=True)[1]
        self.count = int(self.of.max()) + 1
        self.hub = self.count * self.expansion.steps
        self._same = (self.of[self.expansion.tail] == self.of[self.expansion.head]) & (self.expansion.delay == 0)

    def links(self) -> Edges:
        """Those that lead to another zone, or to a later step."""
        return self.expansion.links(~self._same)

    def ends(self, edges: Edges) -> tuple[Ints, Ints]:
        """As the engine numbers them: zone by zone within each step, and then the hub."""
        tail = np.where(edges.tail < 0, self.hub, edges.step * self.count + self.of[edges.tail])
        return tail, np.where(edges.head < 0, self.hub, edges.arrives * self.count + self.of[edges.head])

    def settle(self, solve: Callable[["Zones"], tuple[Edges, Ints, Ints, T]]) -> tuple[Ints, T]:
        """The flow inside the zones by step and link, once they can carry a solution, and the rest of that solution.

        `solve` gives its edges, their flow, and what each node takes in each step.
        """
        rounds = _MOST_ROUNDS_WITH_TIMES if self.expansion.delay.any() else _MOST_ROUNDS
        while True:
            if (rounds := rounds - 1) < 0 or self.count > _MOST_ZONES * self.of.size:
                self._split(np.arange(self.of.size))
            edges, flow, taken, rest = solve(self)
            # The hub is the last column.
            sent = np.pad(-taken, ((0, 0), (0, self.of.size + 1 - taken.shape[1])))
            np.add.at(sent, (edges.arrives, edges.head), flow)
            np.subtract.at(sent, (edges.step, edges.tail), flow)
            if (inside := self._carried(sent[:, :-1])) is not None:
                return inside, rest

    def _carried(self, sent: Ints) -> Ints | None:
        """By the fewest links. None if the zones had to be split."""
        expansion, flow = self.expansion, np.zeros(self.expansion.open.shape, dtype=np.int64)
        links = np.flatnonzero(self._same & self._free)
        if not links.size:
            return flow
        links = links[np.lexsort((expansion.head[links], expansion.tail[links]))]
        tail, head, cost = expansion.tail[links], expansion.head[links], np.ones_like(links)
        engine, part, cuts = Engine(self.of.size, tail, head), self.of, 0
        known: dict[bytes, Ints | None] = {}  # a pattern brings the same step round again
        for step in np.argsort(-np.abs(sent).sum(axis=1), kind="stable").tolist():  # the busiest are likeliest to fail
            problem = FlowProblem(tail, head, expansion.capacity[links] * expansion.open[step, links], cost, sent[step])
            if (key := problem.capacity.tobytes() + problem.supply.tobytes()) not in known:
                answer = engine.solve(problem)
                known[key] = None if answer is None else answer[0].copy()
                if answer is None:
                    side, _ = prove_infeasible(problem, engine.overloaded())
                    part, cuts = 2 * part + side, cuts + 1
            if cuts == _CUTS_AT_ONCE:
                break
            if (found := known[key]) is not None:
                flow[step, links] = found
        if cuts:
            self._split(part)
        return None if cuts else flow
