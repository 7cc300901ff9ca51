"""Sweeps a large network with many price steps as a few smaller ones, because a pivot takes time for every vertex.

A vertex's *band* is its potential in whole steps. Every edge between two bands is full or empty, so a run of bands can
be solved without the rest, given only whether each neighbour lies above or below it. The bands move a little from one
confidence to the next, so each zone takes in a fringe. The joined answer counts only if it passes the whole proof.
"""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solver.arrays import Ints, Mask
from solver.errors import ProofError
from solver.flow.engine import DualEngine, FlowProblem
from solver.flow.proof import prove_optimal
from solver.flow.reduction import Reduction

_SHARES = 8  # a band is large if it holds about one vertex in this many
_LEAST_GAP = 8  # in steps, between large bands; nearer ones would soon drift past a border between them
_FRINGE = 8  # in edges; twice as many once a band has left it
_LEEWAY = 8  # a zone also takes in the bands past its border, for one part in this many of the gap there
_LARGEST_ZONE = 2 / 3  # of the vertices; with a larger one, too little is saved
_MOST_REDRAWS = 8  # each costs a cold start of a zone or two
_LONGEST_TIE = 1000  # in edges; a longer one fails the proof, and so ends the use of zones


@dataclass(frozen=True)
class _Border:
    band: float
    leeway: float  # the bands this near belong to the fringe of the other side


def _borders(band: Ints) -> list[_Border]:
    """Halfway between the large bands, and one beyond each end."""
    large = np.unique(np.quantile(band, (np.arange(_SHARES) + 0.5) / _SHARES, method="lower"))
    inner = [_Border((a + b) // 2 + 0.5, (b - a) / _LEEWAY) for a, b in pairwise(large) if b - a >= _LEAST_GAP]
    return [_Border(-np.inf, 0), *inner, _Border(np.inf, 0)]


class _Zone:
    """Edges from outside come from the super source instead, and those to outside end at the super sink.

    Their costs make up for the band of the end that they lost.
    """

    def __init__(self, reduction: Reduction, step: int, band: Ints, span: tuple[_Border, _Border], fringe: int) -> None:
        self._reduction, self._step, self.span = reduction, step, span
        source, sink, (low, high) = reduction.source, reduction.sink, span
        self._inside = inside = self._around(band, low.band - low.leeway, high.band + high.leeway, fringe)
        self.vertices = np.flatnonzero(inside)
        size, number = self.vertices.size, np.cumsum(inside) - 1

        edges = np.append(np.flatnonzero(inside[reduction.tail] | inside[reduction.head]), reduction.bypass)
        tail, head = reduction.tail[edges], reduction.head[edges]
        ends = np.where(inside[tail], number[tail], size), np.where(inside[head], number[head], size + 1)
        order = np.lexsort(ends[::-1])
        self._edges, tail, head = edges[order], tail[order], head[order]
        self._ends = ends[0][order], ends[1][order]
        self._toll = step * (band[tail] * ~inside[tail] + (band[sink] - band[head]) * ~inside[head])
        self._cost = tail[:0], tail[:0]  # of the whole, and of the zone
        self._engine = DualEngine(size + 2, *self._ends, size, step)
        # An edge's flow is taken from the zone of its tail, or of its head if it leaves the super source.
        owner = np.where(tail == source, head, tail)
        self._owned = np.flatnonzero(inside[owner])
        self._owner = owner[self._owned]

    def _around(self, band: Ints, low: float, high: float, fringe: int) -> Mask:
        """The vertices in these bands or within `fringe` edges of them, other than the super source and sink."""
        reduction, near = self._reduction, (band > low) & (band < high)
        near[reduction.source :] = False
        for _ in range(fringe):
            touching = near[reduction.tail] | near[reduction.head]
            near[reduction.tail[touching]] = near[reduction.head[touching]] = True
            near[reduction.source :] = False
        return near

    def covers(self, band: Ints, fringe: int) -> bool:
        return bool(self._inside[self._around(band, self.span[0].band, self.span[1].band, fringe)].all())

    def fill_in(self, whole: FlowProblem, flow: Ints, potential: Ints, settled: Mask) -> bool:
        """Answer for what is not settled yet, and settle what lies in this zone's bands. False if there is no flow."""
        if whole.cost is not self._cost[0]:
            self._cost = whole.cost, whole.cost[self._edges] + self._toll
        supply = np.append(whole.supply[self.vertices], whole.supply[self._reduction.source])
        supply = np.append(supply, -supply.sum())
        answer = self._engine.solve(FlowProblem(*self._ends, whole.capacity[self._edges], self._cost[1], supply))
        if answer is None:
            return False
        taken = self._owned[~settled[self._owner]]
        flow[self._edges[taken]] = answer[0][taken]
        free = ~settled[self.vertices]
        found, (low, high) = (answer[1][:-2] - answer[1][-2])[free], self.span
        potential[self.vertices[free]] = found
        settled[self.vertices[free]] = (found >= low.band * self._step) & (found < high.band * self._step)
        return True


class ZonedEngine:
    """Solves the whole network first, then by zones for as long as that works, and after that whole again."""

    def __init__(self, reduction: Reduction, step: int) -> None:
        self._reduction, self._step = reduction, step
        self._whole: DualEngine | None = None
        self._zones: list[_Zone] = []
        self._first, self._redraws = True, 0

    def solve(self, problem: FlowProblem) -> tuple[Ints, Ints] | None:
        if answer := self._by_zones(problem):
            return answer
        reduction, self._zones = self._reduction, []
        shape = reduction.vertex_count, reduction.tail, reduction.head
        self._whole = self._whole or DualEngine(*shape, reduction.source, self._step)
        answer = self._whole.solve(problem)
        if answer and self._first:
            self._first, potential = False, answer[1] - answer[1][reduction.source]
            # With an empty bypass, the zones would compete for what the super source offers.
            if answer[0][reduction.bypass]:
                band = self._bands(problem, potential)
                self._use([_Zone(reduction, self._step, band, span, _FRINGE) for span in pairwise(_borders(band))])
        return answer

    def overloaded(self) -> Mask | None:
        return self._whole.overloaded() if self._whole else None

    def _bands(self, problem: FlowProblem, potential: Ints) -> Ints:
        return (potential.clip(0, problem.cost[self._reduction.bypass]) + self._step // 2) // self._step

    def _use(self, zones: list[_Zone]) -> None:
        worthwhile = max(zone.vertices.size for zone in zones) <= _LARGEST_ZONE * self._reduction.vertex_count
        self._zones = zones if worthwhile else []
        if worthwhile:
            self._whole = None  # its basis would soon be further off than a cold start

    def _by_zones(self, problem: FlowProblem) -> tuple[Ints, Ints] | None:
        reduction = self._reduction
        while self._zones:
            flow, potential = np.zeros_like(problem.capacity), np.zeros_like(problem.supply)
            settled = np.arange(reduction.vertex_count) >= reduction.source
            if not all(zone.fill_in(problem, flow, potential, settled) for zone in self._zones):
                return None
            flow[reduction.bypass] = problem.supply[reduction.source] - flow[problem.tail == reduction.source].sum()
            potential[reduction.sink] = problem.cost[reduction.bypass]
            answer = flow, _highest(problem, flow, potential, ~settled)
            with suppress(ProofError):
                prove_optimal(problem, *answer)
                return answer
            # A band may have left its fringe. If so, the other zones' potentials show roughly where it went.
            band, self._redraws = self._bands(problem, potential), self._redraws + 1
            outgrown = self._outgrown(band, 1) or self._outgrown(band, _FRINGE)
            if not outgrown or self._redraws > _MOST_REDRAWS:
                return None
            redrawn = {zone: _Zone(reduction, self._step, band, zone.span, 2 * _FRINGE) for zone in outgrown}
            self._use([redrawn.get(zone, zone) for zone in self._zones])
        return None

    def _outgrown(self, band: Ints, fringe: int) -> list[_Zone]:
        return [zone for zone in self._zones if not zone.covers(band, fringe)]


def _highest(problem: FlowProblem, flow: Ints, potential: Ints, loose: Mask) -> Ints:
    """Between two cuts of one size a vertex may be in either zone, and each may leave it to the other.

    Such `loose` vertices get the highest potentials that the residual edges into them allow.
    """
    if not loose.any():
        return potential
    along = np.flatnonzero(loose[problem.head] & (flow < problem.capacity))
    against = np.flatnonzero(loose[problem.tail] & (flow > 0))
    starts = np.concatenate([problem.tail[along], problem.head[against]])
    ends = np.concatenate([problem.head[along], problem.tail[against]])
    length = np.concatenate([problem.cost[along], -problem.cost[against]])
    potential = np.where(loose, potential[~loose].max(), potential)
    for _ in range(min(int(loose.sum()), _LONGEST_TIE)):
        allowed = potential[starts] + length
        if (allowed >= potential[ends]).all():
            break
        np.minimum.at(potential, ends, allowed)
    return potential
