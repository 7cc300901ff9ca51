"""The live result above the canvas and the tables, or what an unfinished network still needs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import streamlit as st

from dashboard import results
from dashboard.session import workspace
from dashboard.style import glossary, literal
from solver import Endurance, InfeasibleError, Network, Plan, RoutePlan, StowflowError, UnboundedError
from solver.arrays import Ints, Mask
from solver.network.globe import is_geographic
from solver.phrase import Phrase
from solver.reach import hops
from solver.readable import counted, listing, number, quoted_list
from solver.studies.question import answer_of, main_question
from solver.timing.stocks.request import is_consumed
from solver.words.language.amounts import period
from solver.words.language.durations import duration, lasting
from solver.words.language.terms import in_terms, phrased, terms_of
from solver.words.studies.answer import short

_HEIGHT = 70  # fixed, so that the canvas never shifts under the mouse
_STYLE = """<style>
.st-key-outcome [data-testid="stMetricValue"] { font-size: 1.6rem; }
.st-key-outcome_notes p { font-size: .93rem; line-height: 1.45; margin: 0; }
</style>"""


class Checklist(NamedTuple):
    """Plain text. With anything `missing` there is no plan yet; `advice` does not stop one."""

    missing: list[str]
    advice: list[str]


def checklist(network: Network) -> Checklist:
    nodes, arcs = network.nodes, network.arcs
    gives = nodes.is_source | (~nodes.stock.always_zero & is_consumed(network))
    needs = (
        (gives.any(), Phrase("No {source} yet: add a place where the flow starts.")),
        (nodes.is_sink.any(), Phrase("No {sink} yet: add a destination.")),
        (len(arcs), Phrase("No {arcs} yet: connect one {node} to another.")),
    )
    missing = [in_terms(network, text) for there, text in needs if not there]
    on_map = is_geographic(network)
    if on_map and len(arcs) and network.purpose == "evacuation" and not nodes.is_source.any():
        missing = ["Nobody to move yet: on the map, outline the area to clear."]
    advice = []
    tails, heads = arcs.directions
    if unknown := sorted(set(nodes.pattern) - {"", *(pattern.name for pattern in network.patterns)}):
        advice.append(f"There is no pattern {quoted_list(unknown, 3)} yet. Add it under Patterns.")
    if len(arcs) and gives.any():
        reached = _reached(tails, heads, gives)
        # A map always has stray streets. Only those that were meant to take something matter.
        unreached = ~reached & (nodes.is_sink | nodes.is_store | (not on_map))
        if unreached.any():
            advice.append(phrased(network, "{} cannot be reached from any {source}.", _names(network, unreached)))
        stuck = (nodes.is_source if on_map else reached) & ~_reached(heads, tails, nodes.is_sink | nodes.is_store)
        if nodes.is_sink.any() and stuck.any():
            advice.append(phrased(network, "There is no way from {} to {a sink} or {a store}.", _names(network, stuck)))
    return Checklist(missing, advice)


def _reached(tails: Ints, heads: Ints, starts: Mask) -> Mask:
    return hops(len(starts), tails, heads, np.flatnonzero(starts)) >= 0


def _names(network: Network, chosen: Mask) -> str:
    """Sinks first: they matter most."""
    order = sorted(np.flatnonzero(chosen), key=lambda i: not network.nodes.is_sink[i])
    return listing([literal.shortened(network.nodes.id[i], 24) for i in order], most=3)


class Outcome(NamedTuple):
    checklist: Checklist
    plan: Plan | None = None
    error: StowflowError | None = None
    timed: RoutePlan | Endurance | None = None  # in place of the plan, where the main question is over time

    @property
    def blamed_arcs(self) -> tuple[int, ...]:
        return self.error.arcs if isinstance(self.error, InfeasibleError | UnboundedError) else ()


def outcome(network: Network) -> Outcome:
    found = checklist(network)
    if found.missing:
        return Outcome(found)
    try:
        if main_question(network) != "plan":
            return Outcome(found, timed=results.live_result(network, workspace.beta()))
        if not network.nodes.is_source.any():
            return Outcome(found._replace(missing=["Under Details, say how long the stock must last."]))
        return Outcome(found, results.plan(network, workspace.beta(), workspace.rule()))
    except StowflowError as error:
        return Outcome(found, error=error)


def show_outcome(network: Network, result: Outcome) -> None:
    st.html(_STYLE)
    with st.container(horizontal=True, key="outcome"):
        for label, value, tip in _FIGURES[main_question(network)](network, result):
            st.metric(label, value, help=tip, width=max(100, 15 * len(value), 8 * len(label) + 28))
        with st.container(height=_HEIGHT, border=False, key="outcome_notes", width="stretch"):
            st.markdown("  \n".join(_notes(network, result)))


def _planned(network: Network, result: Outcome) -> Iterator[tuple[str, str, str]]:
    """Each figure's label, value and explanation."""
    terms, moved = terms_of(network), ("delivered", "stored")
    for name in (terms.headline, *moved, "cost") if _can_fall_short(network) else (*moved, "total", "cost"):
        value = number(getattr(result.plan, name)) if result.plan else "–"
        yield getattr(terms, name), value, glossary.explain(name.capitalize(), network)


def _lasting(network: Network, result: Outcome) -> Iterator[tuple[str, str, str]]:
    answer, terms = answer_of(result.timed) if result.timed else None, terms_of(network)
    lasts = "–" if answer is None else lasting(answer.lasts) if answer.short else "Throughout"
    yield "Lasts", lasts, "The time until any demand first goes unmet."
    yield terms.unmet, number(answer.short) if answer else "–", "The demand that is not met, over the whole time."
    yield terms.delivered, number(answer.delivered) if answer else "–", "Over the whole time."


def _cleared(network: Network, result: Outcome) -> Iterator[tuple[str, str, str]]:
    answer = answer_of(result.timed) if result.timed else None
    moves = answer if answer and answer.total else None
    yield terms_of(network).left, number(short(network, answer)) if answer else "–", "Those who never get out."
    yield "Last out after", duration(moves.finish) if moves else "–", "The time to plan on."
    yield "90% out after", duration(moves.ninety) if moves else "–", "Of those who get out."


_FIGURES = {"plan": _planned, "endurance": _lasting, "clearance": _cleared}


def _can_fall_short(network: Network) -> bool:
    """Then the shortfall says more than the total does."""
    limits = network.nodes.supply if terms_of(network).headline == "left" else network.nodes.demand
    return not limits.unlimited.all()


def _notes(network: Network, result: Outcome) -> list[str]:
    notes = [f":material/check_box_outline_blank: {text}" for text in result.checklist.missing]
    warnings = [str(result.error)] if result.error else []
    notes += [f":orange[:material/warning:] {literal.markdown(text)}" for text in warnings + result.checklist.advice]
    if main_question(network) != "plan" and not (result.error or result.checklist.missing):
        unit = f", in {literal.shortened(network.unit, 20)}" * bool(network.unit)
        how = f"over {lasting(network.horizon or 0)}{unit}"
        if isinstance(result.timed, RoutePlan):
            posts = result.timed.posts_used
            how = f"with {counted(posts, 'traffic post')}" if posts else "if nobody directs the traffic"
        about = f"At {workspace.beta():.0%} confidence, {how}. See Time for more."
        about = about if result.timed else "This network is large, so how long it lasts is worked out under Time."
        notes = notes or [":green[:material/check_circle:] The network is complete."]
        notes.append(f":gray[{literal.markdown(about)}{' Pressures are not modelled.' * bool(network.pipe_speed)}]")
    elif result.plan:
        plan = f"The best plan at {workspace.beta():.0%} confidence"
        plan += f", for {period(network)}" if network.period else f", with {terms_of(network).storage}"
        named = (("Amounts are", network.unit), ("Cost is", network.cost_unit))
        units = [f"{what} in {literal.shortened(unit, 20)}" for what, unit in named if unit not in ("", "units")]
        about = ". ".join([plan, *units])
        if not notes:
            notes.append(":green[:material/check_circle:] The network is complete.")
        notes.append(f":gray[{literal.markdown(about)}.]")
    return notes
