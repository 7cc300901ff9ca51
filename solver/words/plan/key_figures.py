"""The few figures that follow the answer, the shortfall first."""

from typing import NamedTuple

from solver.plan import Plan
from solver.readable import number
from solver.shortfall import Shortfalls
from solver.words.language.amounts import gain
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import has_costs
from solver.words.plan.shortfalls import told


class KeyFigure(NamedTuple):
    term: str  # the general one, as the glossary has it
    label: str
    value: str
    note: str
    alarming: bool = False


def key_figures(plan: Plan, without: Plan | None, found: Shortfalls) -> list[KeyFigure]:
    """`without` is the plan without storage, if there is one."""
    network, terms, gaps = plan.network, terms_of(plan.network), told(plan.network, found)
    figures = [
        KeyFigure(gap.measure.capitalize(), getattr(terms, gap.measure), number(gap.short), network.unit, gap.any_short)
        for gap in gaps
    ]
    figures.append(KeyFigure("Delivered", terms.delivered, number(plan.delivered), network.unit))
    figures.append(KeyFigure("Stored", terms.stored, number(plan.stored), network.unit))
    if without and not gaps and network.nodes.is_store.any():
        more = gain(plan.total, without.total) if without.total else number(plan.total)
        figures.append(KeyFigure("Gain", "Gain", f"+{more}", f"over no {terms.storage}"))
    if has_costs(network):
        figures.append(KeyFigure("Cost", terms.cost, number(plan.cost), network.cost_unit or "of moving it"))
    return figures
