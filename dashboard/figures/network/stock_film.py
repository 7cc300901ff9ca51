"""How long supplies last as a film: stores fill and drain, arcs close and reopen, and shortages are marked."""

from collections.abc import Callable

import numpy as np

from dashboard.figures.network.drawing import Drawing, is_detailed
from dashboard.figures.network.marks import Trace, trace
from dashboard.figures.network.reel import Film, assembled, still_count
from dashboard.figures.network.scene import Scene, hover_text
from solver.readable import number
from solver.timing import Endurance
from solver.timing.result.tallies import sums
from solver.words.endurance.sentences import at_a_moment, first_short_step
from solver.words.language.amounts import share
from solver.words.language.durations import from_until, lasting, moment, round_step

_MOST_HOVERS = 800


def scene_at(run: Endurance, step: int) -> Scene:
    """Flows are rates for one period, as on a plan. `step` may be the one after the last."""
    network, nodes, arcs, count = run.network, run.network.nodes, run.network.arcs, len(run.network.arcs)
    row, minute, held = min(step, len(run.lacking) - 1), run.minutes[step], run.operation.held[step]
    sent = run.operation.sent[row] * ((network.period or 0) / run.step)
    flow = sums(run.lanes, sent * np.where(np.arange(sent.size) < count, 1, -1), count)
    capacity = arcs.capacity.at(run.beta)
    flow = np.where(np.abs(flow) >= capacity * (1 - 1e-6), np.copysign(capacity, flow), flow)
    flow[np.abs(flow) < 1e-7 * np.abs(flow).max(initial=0)] = 0
    met, lacks = run.operation.met[row], run.lacking[row] > 0
    lacking = run.lacking[row] * (network.period or 0) / np.diff(run.minutes)[row]
    wanted = np.divide(lacking, 1 - met, out=np.zeros(len(nodes)), where=lacks)
    keeping = np.flatnonzero(run.holders & ~nodes.is_junction & ~lacks & is_detailed(network)).tolist()
    return Scene(
        network,
        capacity,
        run.room * nodes.is_junction,
        flow,
        held * nodes.is_junction,
        arc_labels={arc: number(abs(flow[arc])) * bool(flow[arc]) for arc in range(count * is_detailed(network))},
        node_notes={node: f"holds {number(held[node])}" for node in keeping},
        closed_arcs=np.flatnonzero((arcs.closes <= minute) & (minute < arcs.reopens)).tolist(),
        wanted=wanted,
        moved=wanted * met,
    )


def _hovers(run: Endurance, drawing: Drawing) -> Trace:
    """The totals over the whole time."""
    network, arcs = run.network, run.network.arcs
    used = run.arcs[(run.arcs["flow"] > 0) | (arcs.closes < np.inf)].nlargest(_MOST_HOVERS, "flow")
    texts = []
    for arc in used.itertuples():
        closes, full = arcs.closes[arc.Index], f"Full for {lasting(arc.minutes_full)}" * bool(arc.minutes_full)
        out = f"Out {from_until(closes, arcs.reopens[arc.Index])}" if closes < np.inf else ""
        texts.append(hover_text(network.arc_label(arc.Index), [f"In all: {number(arc.flow)}", full, out]))
    places = run.nodes[~network.nodes.is_junction | run.holders].nlargest(_MOST_HOVERS, ["unmet", "stock", "demand"])
    for place in places.itertuples():
        lines = [f"Demand met: {share(place.delivered / place.demand)}" if place.demand else ""]
        lines += [f"First short at {moment(place.first_short)}"] if place.unmet else []
        lines += [f"Gives {number(place.supplied)} in all"] * bool(place.supplied)
        texts.append(hover_text(place.id, [*lines, f"Starts with {number(place.stock)}" * bool(place.stock)]))
    spots = np.concatenate([drawing.arcs.take(used.index.to_numpy()).at(0.45)[0], drawing.nodes[places.index]])
    return trace(spots, "markers", marker={"size": 14, "opacity": 0}, hovertext=texts, hoverinfo="text")


def stock_film(run: Endurance, width: float, height: float, progress: Callable[[float], object]) -> Film:
    """A still at round times, and one where the shortage is at its widest."""
    count = still_count(run.network, int(np.count_nonzero(run.arcs["flow"])))
    every, opening = round_step(max(run.horizon / count, min(60, run.horizon / 24))), first_short_step(run)
    steps: list[int] = np.unique(np.floor(run.minutes / every + 1e-9), return_index=True)[1].tolist()
    widest = np.count_nonzero(run.lacking, axis=1)
    later = [step for step in steps[:-1] if step >= opening and widest[step] == widest[opening]]
    opening = later[0] if later else opening
    steps = sorted({*steps, opening, len(run.lacking)})
    stills = [scene_at(run, step) for step in steps]
    drawing = Drawing(stills, width, height)
    captions = [
        (
            moment(run.minutes[step], step == steps[-1], run.horizon).removeprefix("the ").capitalize(),
            at_a_moment(run, step),
        )
        for step in steps
    ]
    return assembled(drawing, stills, captions, steps.index(opening), _hovers(run, drawing), progress)
