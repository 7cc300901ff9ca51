"""What trips that are already fixed take of each link, and what that leaves for the copies in an expansion."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.reduction import Part
from solver.timing.result.arc_loads import lanes
from solver.timing.result.passages import Passages, Trip
from solver.timing.result.tallies import loads, sums
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.replay import legs_of
from solver.timing.timetables.roads import Reserved, Roads
from solver.timing.timetables.steps import consecutive, steps_down, steps_up
from solver.timing.tolerances import NEGLIGIBLE, ROUNDING


def roads_after(roads: Roads, trips: Sequence[Trip]) -> Roads:
    """Without the room in sinks and stores that these trips fill, and with the rates that they take reserved."""
    whole, network, part = Passages.of_trips(trips), roads.network, roads.reduction.part
    room = roads.limit - np.where(roads.is_exit, sums(whole.head, whole.amount, roads.vertex_count)[roads.tail], 0)
    after = Roads(network, roads.beta, roads.storage, limit=np.where(room >= ROUNDING * roads.limit, room, 0))

    by_lane, by_node = np.full(2 * len(network.arcs), -1), np.full(len(network.nodes), -1)
    by_lane[(2 * roads.owner + (part == Part.REVERSE))[roads.is_arc]] = np.flatnonzero(roads.is_arc)
    by_node[roads.owner[part == Part.THROUGHPUT]] = np.flatnonzero(part == Part.THROUGHPUT)
    legs, _ = legs_of(trips, whole)
    edge = np.concatenate([by_lane[lanes(network, legs)], by_node[legs.head]])
    start, lasts = np.concatenate([legs.enters, legs.leaves], axis=1)[:, edge >= 0]
    edge, amount = edge[edge >= 0], np.tile(legs.amount, 2)[edge >= 0]
    changes = np.concatenate([start, start + lasts])
    changes = changes[np.lexsort((changes, np.tile(edge, 2)))]
    edge, share, lasts = loads(edge, start, start + lasts, amount / lasts / roads.rate[edge])
    real = (share > NEGLIGIBLE / 100) & (lasts > ROUNDING * changes)  # not the instant between two trips
    after.reserved = Reserved(edge[real], changes[real], (changes + lasts)[real], share[real])
    return after


def free_share(grid: Grid, first: Floats, count: Floats) -> Floats:
    """For `count` copies of each chain from its `first` step: the least share of any link that is free meanwhile.

    It is a share, and not a rate, because several chains may run over one link.
    """
    reserved, taken = grid.roads.reserved, np.zeros(int(count.sum()))
    if reserved.edge.size:
        chain, edge, opens = _links(grid)
        low, high = (np.searchsorted(reserved.edge, edge, side) for side in ("left", "right"))
        link, row = consecutive(low, high - low)
        chain, opens = chain[link], opens[link]
        begin = np.maximum(steps_down(reserved.start[row] - opens, grid.step) - first[chain], 0)
        end = np.minimum(steps_up(reserved.end[row] - opens, grid.step) - first[chain], count[chain])
        overlap, copy = consecutive((np.cumsum(count) - count)[chain] + begin, np.maximum(end - begin, 0))
        np.maximum.at(taken, copy, reserved.share[row[overlap]])
    return np.where(taken < 1 - ROUNDING, 1 - taken, 0)


def _links(grid: Grid) -> tuple[Ints, Ints, Floats]:
    """A row for each link of each chain: the chain, the edge, and the minute from which step 0 enters that edge."""
    roads, rows = grid.roads, []
    for chain, (joined, minute) in enumerate(zip(grid.chains, (grid.opens + grid.takes).tolist(), strict=True)):
        rounding = grid.takes[chain] - joined.minutes  # it is spent on the last arc
        for edge in reversed(joined.edges):
            if roads.is_arc[edge]:
                minute, rounding = minute - roads.minutes[edge] - rounding, 0
            rows.append((chain, edge, minute))
    chains, edges, minutes = np.array(rows).reshape(-1, 3).T
    return chains.astype(np.int64), edges.astype(np.int64), minutes
