"""Closing the gap, in words. The command line, the Improve screen and the report share them."""

from typing import NamedTuple

from solver.errors import StowflowError, UnboundedError
from solver.improve.gap import AnyRemedy, Gap, Remedy, Target
from solver.improve.reversal import Reversal
from solver.improve.search import change_in
from solver.improve.widening import Widening
from solver.network import Network
from solver.plan import Plan
from solver.readable import counted, listing, number, percent
from solver.shortfall import has_estimates
from solver.words.improve.findings import cost_effect, flow_effect
from solver.words.improve.names import arc_names, capacity, some_arcs
from solver.words.language.amounts import agreeing, clause, heads, quantity, sentence
from solver.words.language.terms import in_terms, terms_of
from solver.words.plan import sentences
from solver.words.plan.shortfalls import told


class Advice(NamedTuple):
    """`warning` is the bad news, which comes first, and `note` the small print."""

    headline: str
    outcome: str = ""
    note: str = ""
    warning: str = ""


def goal_name(network: Network, goal: object) -> str:
    """As a clause, such as "everyone gets out"."""
    return terms_of(network).none_left if goal == "supply" else terms_of(network).none_unmet


def reversal_name(network: Network) -> str:
    return "Reverse pipes" if network.purpose == "water" else "Reverse lanes"


def _aim(widening: Widening, target: Target, reached: bool) -> str:
    network, terms = widening.network, terms_of(widening.network)
    if reached and target.goal == "demand":
        return terms.none_unmet
    if reached and target.goal == "supply":
        return terms.none_left + f" without {terms.storage}" * (not target.storage)
    verb = terms.leave if target.storage and target.goal != "demand" else terms.arrive
    amount = widening.amount if reached else heads(network, widening.amount)
    if not amount:
        return f"{terms.nothing} {agreeing(verb)}"
    return f"{'at least ' * (reached and not widening.arcs)}{quantity(network, amount)} {agreeing(verb, amount)}"


def _outcome(remedy: AnyRemedy, before: Plan | None) -> str:
    after, answer = remedy.after, sentences.answer(remedy.after, remedy.shortfalls)
    words = [f"With that change, {answer[0].lower()}{answer[1:]}"]
    if after.fair:
        sinks = f"{terms_of(after.network).sink}s"
        words.append(f"That takes even shares among the {sinks}, or those with no stated demand may be served first.")
    if before and (cost := cost_effect(after.network, change_in(before.cost, after.cost))):
        words.append(f"{sentence(cost)} That is for the movement itself, not for any building work.")
    return " ".join(words)


def widening_advice(remedy: Remedy[Widening], target: Target, before: Plan | None) -> Advice:
    widening, warning = remedy.change, in_terms(remedy.change.network, remedy.obstacle or "")
    network, arcs, noun = widening.network, list(widening.arcs), terms_of(widening.network).arc
    aim = _aim(widening, target, not remedy.obstacle)
    if not (arcs or warning or widening.amount):
        return Advice("The goal is 0, so there is nothing to widen for. Give an amount above 0.")
    if not arcs:
        words = f"Widening {noun}s brings the goal no nearer." if warning else f"No widening is needed: {aim}."
        return Advice(words, warning=warning)
    by = capacity(network, widening.added) + " in all" * (len(arcs) > 1)
    notes = [
        f"No smaller widening does as much, so above {percent(widening.beta)} confidence it may fall short."
        if has_estimates(network)
        else "No smaller widening does as much.",
        f"It counts capacity alone: not the {noun}s' lengths, nor what the work would cost.",
    ]
    if network.arcs.time.any():
        notes.append("Travel times are left out too, so check the timetable afterwards.")
    closed = network.arcs.capacity.always_zero
    if reopened := [arc for arc in arcs if closed[arc]]:
        warning = f"{warning} This reopens {listing(arc_names(network, reopened), 3)}, now closed.".strip()
    elif closed.any() and not target.reopen:
        notes.append(f"Closed {noun}s stay closed.")
    headline = f"Widen {some_arcs(network, arcs)} by {by}, and {aim}."
    return Advice(headline, _outcome(remedy, before), " ".join(notes), warning)


def reversal_advice(remedy: Remedy[Reversal], before: Plan | None) -> Advice:
    reversal, after = remedy.change, remedy.after
    network, terms = reversal.network, terms_of(reversal.network)
    if not reversal.arcs:
        return Advice(f"Reversing {terms.arc}s moves no more here.")
    gain = "a plan exists"
    if before:
        gain = flow_effect(network, change_in(before.delivered, after.delivered), change_in(before.total, after.total))
    for gap in told(network, remedy.shortfalls)[:1]:
        if gap.short:
            unmet = f"unmet demand is {quantity(network, gap.short)}"
            gain += f". Even so, {clause(gap.short, terms.stay) if gap.measure == 'left' else unmet}"
    note = (
        f"No other choice does better, and each of these is needed. Only a one-way {terms.arc} with an opposite one is "
        "reversed, and it then carries nothing the way it runs now."
    )
    if network.purpose == "evacuation":
        note += " Check that emergency vehicles still have a way in."
    return Advice(f"Reverse {some_arcs(network, remedy.arcs)}: {gain}.", _outcome(remedy, before), note)


def advice(gap: Gap) -> dict[str, Advice]:
    """For "widening" and "reversal", as far as they apply."""
    network, found = gap.before.network, {}
    if isinstance(gap.widening, StowflowError):
        found["widening"] = refusal(network, gap.widening, widening=True)
    elif gap.widening and gap.target:
        found["widening"] = widening_advice(gap.widening, gap.target, gap.before)
    if isinstance(gap.reversal, StowflowError):
        found["reversal"] = refusal(network, gap.reversal, widening=False)
    elif gap.reversal:
        found["reversal"] = reversal_advice(gap.reversal, gap.before)
    return found


def refusal(network: Network, error: StowflowError, widening: bool) -> Advice:
    doing = f"{'Widening' if widening else 'Reversing'} {terms_of(network).arc}s"
    result = "would leave nothing to limit the flow" if isinstance(error, UnboundedError) else "gives no plan"
    return Advice(f"{doing} {result}.", warning=in_terms(network, error))


def summary(gap: Gap) -> str:
    """For a first page. Empty where there is nothing to close."""
    words: list[str] = []
    for name, said in advice(gap).items():
        if said.outcome or (name == "widening" and said.warning):
            instead = f"Or instead, {said.headline[0].lower()}{said.headline[1:]}"
            words += [said.warning, instead if words else said.headline]
    return " ".join(filter(None, words))


def action(change: Widening | Reversal) -> str:
    """To name a step that can be undone."""
    arcs = counted(len(change.arcs), terms_of(change.network).arc)
    if isinstance(change, Reversal):
        return f"reverse {arcs}"
    return f"widen {arcs} by {number(change.added)}{' in all' * (len(change.arcs) > 1)}"
