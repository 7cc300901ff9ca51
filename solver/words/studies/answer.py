"""Any answer to the main question as one short sentence, and as the cells of a table."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.network import Network
from solver.readable import counted, number, percent
from solver.studies.question import Answer, goes_by_demand
from solver.table import Table
from solver.words.language.amounts import agreeing, part_of, quantity, sentence
from solver.words.language.durations import duration
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import has_costs, when
from solver.words.time.departure_table import is_countable
from solver.words.time.sentences import phrases_of


def lasting(minutes: float) -> str:
    """Rounded down, so that supplies are never promised for longer than they last.

    >>> lasting(1079.9), lasting(4350), lasting(0)
    ('17 h 59 min', '3 days', '0 min')
    """
    step = 60 if minutes >= 3 * 1440 else 1
    return duration(step * math.floor(minutes / step + 1e-6))


def short(network: Network, answer: Answer) -> float:
    """Part of a person left behind is a person."""
    heads = answer.by == "clearance" and is_countable(network) and answer.whole >= 100
    return math.ceil(answer.short - 1e-6) if heads else answer.short


def short_name(network: Network, answer: Answer) -> str:
    terms = terms_of(network)
    return terms.unmet if answer.by == "endurance" or (answer.by == "plan" and goes_by_demand(network)) else terms.left


def said(network: Network, answer: Answer) -> str:
    """As a clause, the bad news first."""
    terms, lack = terms_of(network), short(network, answer)
    if answer.by == "endurance":
        if not lack:
            return f"all demand is met for the whole {lasting(answer.horizon)}"
        first = f"supplies last {lasting(answer.lasts)}" if answer.lasts else "supplies fall short from the start"
        return f"{first}, and {quantity(network, lack)} of demand go unmet in {lasting(answer.horizon)}"
    if answer.by == "clearance":
        return _cleared(network, answer)
    if goes_by_demand(network) and not lack:
        return f"{terms.none_unmet}: {quantity(network, answer.delivered)}{when(network)}"
    value, verb = (answer.delivered, terms.arrive) if goes_by_demand(network) else (answer.total, terms.leave)
    amount = f"{part_of(value, answer.whole)} of {quantity(network, answer.whole)}" if lack > 0 else ""
    return f"{amount or quantity(network, value)} {agreeing(verb, value)}{when(network)}"


def _cleared(network: Network, answer: Answer) -> str:
    how = f"with {counted(answer.posts, 'traffic post')}" if answer.posts else "if nobody directs the traffic"
    lack, finish, most = short(network, answer), duration(answer.finish), duration(answer.ninety)
    whole = quantity(network, round(answer.whole) if isinstance(lack, int) else answer.whole)
    if not answer.total:
        return f"{phrases_of(network).nobody} {phrases_of(network).leaves}"
    if lack:
        return f"{number(lack)} of {whole} {agreeing('are cut off', lack)} {how}, and the rest are out after {finish}"
    nine = f" ({phrases_of(network).nine_in_ten} after {most})" * (most != finish)
    return f"all {whole} are out after {finish}{nine} {how}"


def headline(network: Network, answer: Answer) -> str:
    """
    >>> from solver import load
    >>> from solver.studies.question import main_answer
    >>> headline(network := load("sample_networks/paper-example.json"), main_answer(network, 0.7))
    'At 70% confidence, 7.2 units can leave.'
    """
    return sentence(f"at {percent(answer.beta)} confidence, {said(network, answer)}")


class Column(NamedTuple):
    """`figure` is a field of an Answer. `form` says its value, if that is no plain number."""

    figure: str
    header: str
    value: Callable[[Answer], float]
    form: Callable[[float], str] | None = None


def columns(network: Network, answers: Sequence[Answer]) -> list[Column]:
    """The figures that tell these answers to one question apart, the bad news first."""
    if not answers:
        return []
    terms, first = terms_of(network), answers[0]

    def column(figure: str, header: str, unit: str = "", form: Callable[[float], str] | None = None) -> Column:
        return Column(figure, f"{header} ({unit})" if unit else header, lambda answer: getattr(answer, figure), form)

    lack = column("short", short_name(network, first), network.unit)._replace(value=lambda one: short(network, one))
    if first.by == "endurance":
        lasts = Column("lasts", "Lasts", lambda one: one.lasts if one.short else math.inf, _time(lasting))
        return [lasts, lack, column("whole", "Demand", network.unit)]
    if first.by == "clearance":
        ninety = Column("ninety", "90% out after", lambda one: one.ninety if one.total else math.nan, _time())
        finish = Column("finish", "Last out after", lambda one: one.finish if one.total else math.nan, _time())
        return [lack, ninety, finish, column("whole", "To move", network.unit)]
    found = [lack] * any(not math.isnan(one.short) for one in answers)
    found.append(column("delivered", terms.delivered, network.unit))
    found += [column("total", terms.total, network.unit)] * any(one.total != one.delivered for one in answers)
    return found + [column("cost", terms.cost, network.cost_unit)] * has_costs(network)


def _time(form: Callable[[float], str] = duration) -> Callable[[float], str]:
    return lambda minutes: "–" if math.isnan(minutes) else "throughout" if math.isinf(minutes) else form(minutes)


def answers_table(
    network: Network, headers: Sequence[str], rows: Sequence[tuple[Sequence[str | float], Answer | None]]
) -> Table:
    """Each row's own cells, under `headers`, and then its answer's."""
    shown, own = columns(network, [answer for _, answer in rows if answer]), len(headers)
    cells = [[*first, *(one.value(answer) if answer else math.nan for one in shown)] for first, answer in rows]
    numeric = [i for i, cell in enumerate(cells[0] if cells else ()) if not isinstance(cell, str)]
    forms = {i: one.form for i, one in enumerate(shown, own) if one.form}
    return Table([*headers, *(one.header for one in shown)], cells, numeric, forms=forms)
