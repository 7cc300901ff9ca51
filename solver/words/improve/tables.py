"""The findings as tables for readers. The command line, the Improve screen and the report share them."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from solver.curves import MEASURES
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck
from solver.improve.differences import Difference
from solver.improve.gap import AnyRemedy
from solver.improve.search import Ranking
from solver.improve.storage_use import StoreUse
from solver.improve.widening import Widening
from solver.network import Network
from solver.readable import number, percent
from solver.table import Table
from solver.words.improve.findings import option_names, signed
from solver.words.improve.names import (
    arc_names,
    field_name,
    heading,
    holding,
    is_goal,
    per_period,
    place_of,
    values_told,
)
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import has_costs


def _table(headers: Sequence[str], rows: Sequence[Sequence[Any]], forms: Mapping[int, Callable[[float], str]]) -> Table:
    return Table(headers, rows, numeric=list(forms), forms=forms)


def _in_units(network: Network, name: str, rate: bool = False) -> str:
    return f"{name} ({network.unit or 'units'}{per_period(network) * rate})" if network.unit or rate else name


def cut_table(network: Network, cut: Bottleneck) -> Table:
    """What holds the flow back, and then what only closes the cut: an area's sources are one row."""
    terms, limits = terms_of(network), holding(network, cut)
    arcs = iter(arc_names(network, [limit.arc for limit in (*limits, *cut.minimums) if limit.arc is not None]))
    rows = [
        (one.node or next(arcs), field_name(network, one.field).capitalize(), one.value, ("no", "yes")[one.helps_alone])
        for one in limits
    ]
    rows += [(next(arcs), "Minimum, backwards", -limit.value, "") for limit in cut.minimums]
    served = defaultdict(list)
    for limit in cut.limits:
        if limit.node and is_goal(network, limit):
            served[place_of(network, limit.node)].append(limit.value)
    state = "Not held back" if terms.headline == "left" else "Demand, met"
    rows += [(name, state, float(f"{math.fsum(values):.14g}"), "") for name, values in served.items()]
    headers = (f"{terms.arc.capitalize()} or {terms.node}", "Limit", _in_units(network, "Amount"))
    return _table((*headers, "Gains if raised alone"), rows, {2: lambda x: signed(x).lstrip("+")})


def ranked_measures(ranking: Ranking) -> list[str]:
    """Storage never delivers more."""
    return ["delivered"] * (ranking.kind != "store") + ["total"] + ["cost"] * has_costs(ranking.network)


def ranking_table(ranking: Ranking) -> Table:
    network, terms, measures = ranking.network, terms_of(ranking.network), ranked_measures(ranking)
    rows = [
        (name, *(getattr(one, measure) if one.outcome == "plan" else one.outcome for measure in measures))
        for name, one in zip(option_names(ranking), ranking.options, strict=True)
    ]
    first = (terms.junction if ranking.kind == "store" else terms.arc).capitalize()
    headers = (first, *(heading(network, measure) for measure in measures))
    return _table(headers, rows, dict.fromkeys(range(1, len(headers)), signed))


def remedy_table(remedy: AnyRemedy) -> Table:
    change, network = remedy.change, remedy.change.network
    first, capacity = terms_of(network).arc.capitalize(), remedy.after.arcs["capacity"].to_numpy()
    names = dict(zip(change.arcs, arc_names(network, change.arcs), strict=True))
    if isinstance(change, Widening):
        now = network.arcs.capacity.at(change.beta)
        rows = [(names[i], added, float(f"{now[i]:.14g}"), float(capacity[i])) for i, added in change.arcs.items()]
        headers = (first, _in_units(network, "Widen by", True), "Capacity now", "Capacity then")
        return _table(headers, rows, {1: signed, 2: number, 3: number})
    flow = remedy.after.arcs["flow"].to_numpy()
    lanes = [(names[i], float(capacity[i]), float(flow[i])) for i in remedy.arcs]
    columns = (f"{first} to reverse, as it runs now", _in_units(network, "Capacity", True), "Would carry")
    return _table(columns, lanes, {1: number, 2: number})


def storage_use_table(network: Network, uses: Sequence[StoreUse]) -> Table:
    terms = terms_of(network)
    rows = [
        (use.node, use.most, use.beta if use.most else math.nan, use.storage, "yes" if use.fills else "no")
        for use in uses
    ]
    most, then = _in_units(network, "Keeps at most"), f"{terms.room.capitalize()} then"
    forms = {1: number, 2: lambda beta: "–" if math.isnan(beta) else percent(beta), 3: number}
    return _table((terms.store.capitalize(), most, "At confidence", then, "Ever fills"), rows, forms)


def figures_table(comparison: Comparison) -> Table:
    versions, network = (comparison.before, comparison.after), comparison.after.network
    # In front, what the network is there to bring down.
    gap = terms_of(network).headline
    measures = [gap] * any(one.figure(gap) > 0 for one in versions) + list(MEASURES)
    priced, units = any(has_costs(one.network) for one in versions), comparison.same_units
    rows = [
        (heading(network, name, units), *(one.figure(name) for one in versions), comparison.change(name))
        for name in measures
        if name != "cost" or priced
    ]
    headers = (f"At {percent(comparison.beta)}", *(one.name for one in versions), "Change")
    return _table(headers, rows, {1: number, 2: number, 3: signed})


def differences_table(comparison: Comparison) -> Table:
    network, found = comparison.after.network, comparison.differences
    terms, kept = terms_of(network), [one.positions[1] for one in found if one.table == "arcs"]
    present = [i for i in kept if i is not None]
    names = dict(zip(present, arc_names(network, present), strict=True))

    def where(one: Difference) -> str:
        if one.table != "arcs":
            return f"{terms.node.capitalize()} {one.label}" if one.table else one.label
        label = one.label if one.positions[1] is None else names[one.positions[1]]
        return label if label.endswith(")") else f"{terms.arc.capitalize()} {label}"

    def what(one: Difference) -> tuple[str, str, str]:
        if one.field == "direction":
            return "Reversed", "", ""
        return field_name(network, one.field).replace("_", " ").capitalize(), *values_told(one)

    return Table(("Where", "What", "Before", "After"), [(where(one), *what(one)) for one in found])
