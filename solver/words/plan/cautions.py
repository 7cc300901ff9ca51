"""What a reader must know before acting on a plan, beyond its answer."""

import numpy as np

from solver.plan import Plan
from solver.readable import counted, listing
from solver.shortfall import FIELD, Measure, cut_off
from solver.words.language.amounts import period, quantity
from solver.words.language.durations import moment
from solver.words.language.terms import phrased, terms_of

_MOST_NAMED = 3


def cautions(plan: Plan) -> list[str]:
    network = plan.network
    measures: list[Measure] = [terms_of(network).headline] if network.purpose else ["left", "unmet"]
    return list(filter(None, [*(_no_route(plan, measure) for measure in measures), _closing(plan)]))


def _no_route(plan: Plan, measure: Measure) -> str:
    """Often a misspelt name or a missing arc, and no widening can mend it."""
    plan, network, nodes = plan.deciding(measure), plan.network, plan.network.nodes
    stuck = np.flatnonzero(cut_off(plan, measure)).tolist()
    if not stuck:
        return ""
    areas = nodes.area if measure == "left" else ("",) * len(nodes)
    names = dict.fromkeys(f"a part of {areas[i]}" if areas[i] else nodes.id[i] for i in stuck)
    where, amount = listing(list(names), _MOST_NAMED), float(plan.nodes[FIELD[measure]].iloc[stuck].sum())
    if np.isfinite(amount):
        where += f" ({quantity(network, amount)})"
    if measure == "unmet":
        return phrased(network, "No open route leads from {a source} to {}.", where)
    return phrased(network, "No open route leads from {} to {a sink} or {a store}.", where)


def _closing(plan: Plan) -> str:
    network, arcs = plan.network, plan.network.arcs
    used = np.flatnonzero((arcs.closes < (network.period or 0)) & (plan.arcs["flow"].to_numpy() != 0))
    if not used.size:
        return ""
    first = int(used[arcs.closes[used].argmin()])
    name, minute = arcs.name[first] or network.arc_label(first), moment(arcs.closes[first])
    which = f"{name}, which closes at {minute}"
    if used.size > 1:
        which = f"{counted(used.size, terms_of(network).arc)} that close sooner, the first ({name}) at {minute}"
    counts = f"the plan counts on the whole period of {period(network)} for {which}"
    return f"This is too hopeful: {counts}. Only an answer over time allows for that."
