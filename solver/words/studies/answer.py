"""Any answer to the main question as one short sentence, and as the cells of a table."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.cautious import in_heads, is_countable
from solver.network import Network
from solver.readable import counted, number, percent
from solver.studies.question import Answer, goes_by_demand, order
from solver.table import Table
from solver.words.endurance.sentences import NO_PRESSURES
from solver.words.language.amounts import agreeing, clause, part_of, quantity, sentence
from solver.words.language.durations import duration, lasting
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import has_costs, when
from solver.words.time.sentences import phrases_of

ABOUT = {"endurance": "how long supplies last", "clearance": "the time to clear", "plan": "what moves in one period"}


def one_period(network: Network) -> str:
    """The title of findings that stand beside an answer over time."""
    return f"What can move{when(network) or ' in one period'}, counting no travel times, closures or stock"


def short(network: Network, answer: Answer) -> float:
    """Part of a person left behind is a person."""
    timed = answer.by == "clearance" and is_countable(network) and answer.whole >= 100
    heads = timed or (answer.by == "plan" and in_heads(network, answer.whole))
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
    field = "demand" if goes_by_demand(network) else "supply"
    bounds = getattr(network.nodes, field)
    low = f", with the {field} at its low side" * bool(lack >= 0 and (bounds.at(0.01) != bounds.at(0.99)).any())
    if goes_by_demand(network) and not lack:
        return f"{terms.none_unmet}: {quantity(network, answer.delivered)}{when(network)}{low}"
    value, verb = (answer.delivered, terms.arrive) if goes_by_demand(network) else (answer.total, terms.leave)
    amount = f"{part_of(value, answer.whole)} of {quantity(network, answer.whole)}" if lack > 0 else ""
    return f"{amount or quantity(network, value)} {agreeing(verb, value)}{when(network)}{low}"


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


def columns(network: Network, answers: Sequence[Answer], whole: bool = True) -> list[Column]:
    """The figures that tell these answers to one question apart, the bad news first. `whole` adds how much."""
    if not answers:
        return []
    terms, first = terms_of(network), answers[0]

    def column(figure: str, header: str, unit: str = "", form: Callable[[float], str] | None = None) -> Column:
        return Column(figure, f"{header} ({unit})" if unit else header, lambda answer: getattr(answer, figure), form)

    lack = column("short", short_name(network, first), network.unit)._replace(value=lambda one: short(network, one))
    if first.by == "endurance":
        lasts = Column("lasts", "Lasts", lambda one: one.lasts if one.short else math.inf, _time(lasting))
        return [lasts, lack] + [column("whole", "Demand", network.unit)] * whole
    if first.by == "clearance":
        ninety = Column("ninety", "90% out after", lambda one: one.ninety if one.total else math.nan, _time())
        finish = Column("finish", "Last out after", lambda one: one.finish if one.total else math.nan, _time())
        return [lack, ninety, finish] + [column("whole", "To move", network.unit)] * whole
    found = [lack] * any(not math.isnan(one.short) for one in answers)
    found.append(column("delivered", terms.delivered, network.unit))
    found += [column("total", terms.total, network.unit)] * any(one.total != one.delivered for one in answers)
    return found + [column("cost", terms.cost, network.cost_unit)] * has_costs(network)


def _time(form: Callable[[float], str] = duration) -> Callable[[float], str]:
    return lambda minutes: "–" if math.isnan(minutes) else "throughout" if math.isinf(minutes) else form(minutes)


def answers_table(
    network: Network,
    headers: Sequence[str],
    rows: Sequence[tuple[Sequence[str | float], Answer | None]],
    whole: bool = True,
) -> Table:
    """Each row's own cells, under `headers`, and then its answer's."""
    shown, own = columns(network, [answer for _, answer in rows if answer], whole), len(headers)
    cells = [[*first, *(one.value(answer) if answer else math.nan for one in shown)] for first, answer in rows]
    numeric = [i for i, cell in enumerate(cells[0] if cells else ()) if not isinstance(cell, str)]
    forms = {i: one.form for i, one in enumerate(shown, own) if one.form}
    return Table([*headers, *(one.header for one in shown)], cells, numeric, forms=forms)


def basis(network: Network, answers: Sequence[Answer]) -> str:
    """What a table of these answers counts."""
    if not answers or answers[0].by == "plan":
        return f"What can move{when(network)}, whenever it arrives." if answers and network.period else ""
    if answers[0].by == "endurance":
        horizons = {answer.horizon for answer in answers}
        over = lasting(answers[0].horizon) if len(horizons) == 1 else "the horizon of each case"
        return f"Over {over}." + f" {NO_PRESSURES}" * (network.purpose == "water")
    posts = {answer.posts for answer in answers}
    how = "if nobody directs the traffic" if posts == {0} else f"with up to {counted(max(posts), 'traffic post')}"
    return f"The times are {how}." + " They count only those who get out." * any(one.short for one in answers)


def effect(network: Network, before: Answer, after: Answer) -> str:
    """How the answer changes, as a clause. It starts with the figure that counts most."""
    terms, clauses = terms_of(network), []

    def tell(words: str, form: Callable[[float], str], old: float, new: float) -> None:
        if form(old) != form(new):
            clauses.append(words.format(form(new)) + f" instead of {form(old)}")

    def amount(words: str, old: float, new: float) -> None:
        if number(old) != number(new):
            clauses.append(f"{quantity(network, new)} {agreeing(words, new)} instead of {number(old)}")

    if after.by == "endurance":
        whole = f"the whole {lasting(after.horizon)}"
        ends = (one.lasts if one.short else math.inf for one in (before, after))
        tell("supplies last {}", lambda minutes: whole if math.isinf(minutes) else lasting(minutes), *ends)
        if after.short:
            amount("go unmet", before.short, after.short)
        # Where the totals do not show it, it is the priorities that decide.
        if order(after.score, before.score) != order([-after.short, after.lasts], [-before.short, before.lasts]):
            ranks = zip(before.short_by_priority, after.short_by_priority, strict=False)
            old, new = next(((old, new) for old, new in ranks if order([old], [new])), (0, 0))
            amount("go unmet at places of higher priority", old, new)
    elif after.by == "clearance":
        if before.short and not after.short:
            nobody = phrases_of(network).nobody
            clauses.append(f"{nobody} is cut off instead of {quantity(network, short(network, before))}")
        else:
            amount("are cut off", short(network, before), short(network, after))
        if before.total and after.total:
            tell(
                f"the {'rest' if clauses and after.short else 'last'} are out after {{}}",
                duration,
                before.finish,
                after.finish,
            )
            if not clauses:
                tell(
                    "the finish stays, and the average arrival is after {}",
                    duration,
                    before.mean_arrival,
                    after.mean_arrival,
                )
            if after.short and clauses and short(network, before) == short(network, after):
                clauses.append(clause(short(network, after), "are still cut off"))
    else:
        amount(terms.arrive, before.delivered, after.delivered)
        if (before.total, after.total) != (before.delivered, after.delivered):
            amount(f"{terms.leave} in all", before.total, after.total)
        if not clauses:
            tell(f"as much moves, and the {terms.cost.lower()} is {{}}", number, before.cost, after.cost)
    same = "the answer hardly changes" if order(before.score, after.score) else "the answer stays the same"
    return ", and ".join(clauses) or same


def across_confidences(network: Network, answers: Sequence[Answer], lasts_up_to: float | None = None) -> str:
    """`answers` go from the lowest confidence to the highest. The last is for how long supplies last."""
    low, high = answers[0], answers[-1]
    between = f"From {percent(low.beta)} to {percent(high.beta)} confidence"
    change = f"{between} the answer stays the same."
    if order(low.score, high.score):
        change = f"At {percent(high.beta)} confidence instead of {percent(low.beta)}, {effect(network, low, high)}."
    if low.by != "endurance":
        return change
    whole = f"met for the whole {lasting(low.horizon)}"
    if lasts_up_to is None:
        return f"At no confidence is all demand {whole}. {change}"
    if lasts_up_to >= 0.99:
        return f"All demand is {whole} at every confidence from 1% to 99%."
    return f"All demand is {whole} with up to {percent(lasts_up_to)} confidence. {change}"
