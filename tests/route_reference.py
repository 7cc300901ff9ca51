"""The route plan with nobody directing, in small steps of time. Only the bounds at β are the solver's."""

from collections import defaultdict

import networkx as nx
import numpy as np


def stepped(network, beta, storage=True, step=0.02):
    """The total that has arrived by each step, as minutes and amounts. All times must be multiples of the step."""
    nodes, arcs = network.nodes, network.arcs
    rate, gate = (bound.at(beta) / network.period * step for bound in (arcs.capacity, nodes.throughput))
    room = np.where(nodes.is_sink, nodes.demand.at(beta), nodes.storage.at(beta) * storage)
    people = np.where(nodes.is_source, nodes.supply.at(1 - beta), 0)
    ends = [(a, arcs.tail[a], arcs.head[a]) for a in range(len(arcs))]
    ends += [(a, head, tail) for a, tail, head in ends if arcs.two_way[a]]
    curve = list(zip(*(network.departure or [(0, 1)]), strict=True))
    coming, state, way, arrived = defaultdict(lambda: np.zeros(len(nodes))), None, {}, []
    at_gate, queue, kept, gone = np.zeros((4, len(nodes)))
    for tick in range(10**6):
        now = tick * step + 1e-9
        at_gate += coming.pop(tick, 0)
        passing = np.minimum(at_gate, gate)
        staying = np.minimum(passing, room - kept)
        set_off = people * np.interp(now - nodes.ready, *curve, left=0)
        at_gate, kept, queue, gone = (
            at_gate - passing,
            kept + staying,
            queue + passing - staying + set_off - gone,
            set_off,
        )
        arrived.append(kept.sum())
        ways = [
            (a, tail, head) for a, tail, head in ends if rate[a] and gate[head] and now < arcs.closes[a] - arcs.time[a]
        ]
        if state != (state := (len(ways), tuple(np.flatnonzero(nodes.is_sink & (room - kept > 1e-9))))):
            way = _quickest(ways, arcs.time, state[1], len(nodes))
        for node, (arc, head) in way.items():
            if sent := min(queue[node], rate[arc]):
                queue[node] -= sent
                coming[tick + round(arcs.time[arc] / step)][head] += sent
        if not (coming or at_gate.sum() > 1e-9 or (people - gone).sum() > 1e-9):
            break
    return np.arange(len(arrived)) * step, np.array(arrived)


def _quickest(ways, minutes, exits, count):
    backwards = nx.MultiDiGraph()
    backwards.add_nodes_from(range(count))
    backwards.add_weighted_edges_from((head, tail, minutes[arc]) for arc, tail, head in ways)
    left = nx.multi_source_dijkstra_path_length(backwards, set(exits)) if exits else {}
    options = sorted((left[head] + minutes[arc], arc, tail, head) for arc, tail, head in ways if head in left)
    return {tail: (arc, head) for _, arc, tail, head in reversed(options) if tail not in exits}
