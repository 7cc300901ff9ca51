"""An answer over time as a film: sources empty, arcs carry, stores fill, and closed arcs are struck out."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dashboard.figures.network.drawing import Drawing, is_detailed
from dashboard.figures.network.marks import Trace, trace
from dashboard.figures.network.reel import FEWEST_STILLS, Film, assembled, still_count
from dashboard.figures.network.scene import Scene, hover_text
from solver.arrays import Floats
from solver.readable import number
from solver.shortfall import groups
from solver.timing import Moments, TimedResult
from solver.words.language.durations import duration, round_step, span
from solver.words.language.terms import terms_of
from solver.words.time import sentences
from solver.words.time.departure_table import counts_heads, origins
from solver.words.time.methods import method_of

_MOST_HOVERS = 800
_MOST_QUEUES = 12


def still_minutes(result: TimedResult) -> Floats:
    """Every minute if there is room for that, and otherwise round steps. The end is the last."""
    # It runs on to a closure that strands someone, which may come just after the last arrival.
    closures = result.network.arcs.closes[[arc for group in result.stranded for arc in group.arcs]]
    end = float(closures[closures <= 2 * result.finish].max(initial=result.finish))
    count = still_count(result.network, int(np.count_nonzero(result.arcs["flow"])))
    step = round_step(max(end / count, min(1, end / FEWEST_STILLS), 0.1))
    return np.append(np.arange(0, end * (1 - 1e-9), step), end)


def scenes(result: TimedResult, minutes: Floats, moments: Moments) -> list[Scene]:
    """An arc is as wide as the pace on it, and its label is the amount that is on it."""
    network, arcs, nodes = result.network, result.network.arcs, result.network.nodes
    capacity, (supply, storage) = arcs.capacity.at(result.beta), result.nodes[["supply", "storage"]].to_numpy().T
    # What has entered is still on the way when nothing enters any more.
    moving = np.divide(moments.on_arc - moments.queued, arcs.time, out=np.zeros_like(moments.rate), where=arcs.time > 0)
    pace = np.maximum(np.abs(moments.rate), moving) * (network.period or 0)
    pace[pace < 1e-7 * pace.max(initial=0)] = 0
    pace = np.where(pace >= capacity * (1 - 1e-6), capacity, pace)
    heading = np.where(result.arcs["backward"] > result.arcs["flow"] / 2, -1.0, 1.0)
    limited = np.isfinite(supply) & (supply > 0)
    found, waits = [], _waits(result, moments)
    for row, minute in enumerate(minutes):
        heading = np.where(moments.rate[row] != 0, np.sign(moments.rate[row]), heading)
        closed = arcs.closes <= minute * (1 + 1e-9)
        found.append(
            Scene(
                network,
                capacity,
                storage,
                pace[row] * heading * ~closed,
                _told(result, moments.kept[row]) * nodes.is_store,
                arc_labels=_arc_labels(result, moments, row) if is_detailed(network) else {},
                node_notes=_node_notes(result, moments, row),
                marked_arcs=_long_queues(waits[row]),
                marked_name="Long queue",
                closed_arcs=np.flatnonzero(closed).tolist(),
                remaining=np.divide(moments.waiting[row], supply, out=np.ones(len(nodes)), where=limited).round(6),
            )
        )
    return [*found[:-1], _with_shortfall(result, found[-1])]


def _waiting_at_sources(result: TimedResult, moments: Moments) -> tuple[Moments, Floats]:
    """Those who queue at a source count as waiting there. Also returns how many are then on the way."""
    nodes, queueing = result.network.nodes, np.zeros_like(moments.waiting)
    for queue in result.queues.itertuples() if not method_of(result).gives_orders else ():
        queueing[:, nodes.index[queue.node]] += moments.queued[:, queue.arc]
    queueing *= nodes.is_source
    return moments._replace(waiting=moments.waiting + queueing), moments.on_arc.sum(axis=1) - queueing.sum(axis=1)


def _waits(result: TimedResult, moments: Moments) -> Floats:
    """By minute and arc: the minutes for which its queue lasts at the present pace."""
    pace = np.abs(moments.rate)
    return np.divide(moments.queued, pace, out=np.zeros_like(pace), where=pace > 0) * (
        not method_of(result).gives_orders
    )


def _long_queues(waits: Floats) -> list[int]:
    return [arc for arc in np.argsort(-waits)[:_MOST_QUEUES].tolist() if waits[arc] >= max(1, waits.max() / 10)]


def _with_shortfall(result: TimedResult, scene: Scene) -> Scene:
    """Who is left, or what is unmet, marked as on a plan."""
    if not sentences.lacking(result):
        return scene
    nodes = result.network.nodes
    if sentences.goes_by_demand(result.network):
        wanted, moved = np.where(nodes.is_sink, nodes.demand.at(result.beta), 0), result.nodes["delivered"].to_numpy()
    else:
        wanted = result.nodes["supply"].to_numpy()
        moved, stuck = wanted.copy(), result.nodes["left"].to_numpy()
        told = {origin.name: origin.left for origin in origins(result)}
        for name, members, _ in groups(result.network):
            moved[members] -= stuck[members] * told[name] / (stuck[members].sum() or 1)
    notes = {node: note for node, note in scene.node_notes.items() if not 0 < wanted[node] < np.inf}
    return replace(scene, wanted=wanted, moved=moved, node_notes=notes)


def _told(result: TimedResult, amounts: Floats) -> Floats:
    """Whole people, or else as many decimals as five digits of the total have."""
    return np.abs(amounts).round(0 if counts_heads(result) else 4 - math.floor(math.log10(result.total)))


def _parts(result: TimedResult, amounts: list[float]) -> list[float]:
    """Whole people are rounded so that they still add up."""
    if counts_heads(result):
        return np.diff(np.floor(np.cumsum(amounts[::-1]) + 1e-4), prepend=0)[::-1].tolist()
    return _told(result, np.array(amounts)).tolist()


def _arc_labels(result: TimedResult, moments: Moments, row: int) -> dict[int, str]:
    amounts = zip(_told(result, moments.on_arc[row]), _told(result, moments.queued[row]), strict=True)
    return {
        arc: number(on_arc) * bool(on_arc) + f" ({number(queued)} queue)" * bool(queued)
        for arc, (on_arc, queued) in enumerate(amounts)
    }


def _node_notes(result: TimedResult, moments: Moments, row: int) -> dict[int, str]:
    nodes, waiting, kept = result.network.nodes, _told(result, moments.waiting[row]), _told(result, moments.kept[row])
    notes = {i: f"{number(kept[i])} arrived" for i in np.flatnonzero(nodes.is_sink).tolist()}
    notes |= {i: f"{number(waiting[i])} cut off" for i in np.flatnonzero(nodes.is_junction & (waiting > 0)).tolist()}
    for i in np.flatnonzero(nodes.is_source & np.isfinite(waiting)).tolist():
        if not nodes.area[i] or is_detailed(result.network):
            notes[i] = f"{number(waiting[i])} waiting" if waiting[i] else "empty"
    return notes


def _hovers(result: TimedResult, drawing: Drawing) -> Trace:
    """The totals over the whole time. They hold for every still, so they are sent once."""
    network, arcs, nodes, terms = result.network, result.arcs, result.nodes, terms_of(result.network)
    used = arcs[arcs["flow"] > 0].nlargest(_MOST_HOVERS, "flow")
    texts = [
        hover_text(
            network.arc_label(arc.Index),
            [
                f"In all: {number(arc.flow)}",
                f"In use: {span(arc.first, arc.last)}",
                f"Full for {duration(arc.minutes_full)}" * bool(arc.minutes_full),
                f"Closes after {duration(closes)}" if math.isfinite(closes := network.arcs.closes[arc.Index]) else "",
            ],
        )
        for arc in used.itertuples()
    ]
    names = {"supplied": terms.moved, "left": terms.left, "delivered": terms.delivered, "stored": terms.stored}
    amounts = nodes[list(names)].sum(axis=1)
    places = nodes.loc[amounts[amounts > 0].nlargest(_MOST_HOVERS).index]
    for place in places.to_dict("records"):
        lines = [f"{name}, in all: {number(place[field])}" for field, name in names.items() if place[field]]
        texts.append(hover_text(place["id"], lines))
    spots = np.concatenate([drawing.arcs.take(used.index.to_numpy()).at(0.45)[0], drawing.nodes[places.index]])
    return trace(spots, "markers", marker={"size": 14, "opacity": 0}, hovertext=texts, hoverinfo="text")


def film(result: TimedResult, width: float, height: float, progress: Callable[[float], object]) -> Film:
    """Something must move."""
    minutes = still_minutes(result)
    moments, on_the_way = _waiting_at_sources(result, result.at(minutes))
    stills = scenes(result, minutes, moments)
    drawing = Drawing(stills, width, height)
    kept = moments.kept.sum(axis=1)
    waiting = np.where(np.isinf(moments.waiting), 0, moments.waiting).sum(axis=1)
    waits = _waits(result, moments).max(axis=1, initial=0)
    captions = []
    for row, minute in enumerate(minutes):
        amounts = _parts(result, [waiting[row], on_the_way[row], kept[row]])
        captions.append((duration(minute), sentences.at_a_moment(result, amounts, row == len(stills) - 1, waits[row])))
    opening = min(int(on_the_way.round(6).argmax()) * (not waits.any()), len(stills) // 2) or len(stills) // 4
    return assembled(drawing, stills, captions, opening, _hovers(result, drawing), progress)
