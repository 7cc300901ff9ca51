"""The report's own tables: the plan's, the curves' and the inputs."""

import math

import numpy as np
import pandas as pd

from dashboard.style import literal
from solver import Curve, Endurance, Network, Plan
from solver.readable import counted, number, percent
from solver.shortfall import SIDE, Shortfall, groups
from solver.table import Table
from solver.timing import TimedResult
from solver.words.endurance.tables import DAY, dispatch_table
from solver.words.improve.names import arc_names
from solver.words.language.durations import duration, from_until, round_step
from solver.words.language.terms import phrased, terms_of
from solver.words.plan import tables
from solver.words.plan.journeys import journeys
from solver.words.plan.sentences import has_costs

EXCERPT = 15  # the rows that stand for a table that is too long to print
_MOST_ROWS = 40
_MOST_INPUT_ROWS = 60  # the network file inside the report has them all
_MOST_STOPS = 9


def _shown(count: int, most: int = _MOST_ROWS) -> int:
    return count if count <= most else EXCERPT


def _noted(table: Table, count: int, which: str, extra_rows: int = 0) -> Table:
    """With a note, if it has fewer than `count` of them."""
    shown = len(table.rows) - extra_rows
    return table._replace(note=f"{shown} of {count:,} {which}.") if shown < count else table


def excerpt(table: Table, which: str, most: int = 20) -> Table:
    return _noted(table._replace(rows=table.rows[: _shown(len(table.rows), most)]), len(table.rows), which)


def shares(plan: Plan, gap: Shortfall, cheapest: Plan) -> Table:
    beside = cheapest if plan.fair == SIDE[gap.measure] else None
    table = tables.share_table(plan, gap.measure, beside, _shown(len(gap.shares)))
    side = phrased(plan.network, "{sources}" if gap.measure == "left" else "{sinks}")
    return _noted(table, len(gap.shares), f"{side}: the worst off")


def routes(plan: Plan) -> Table:
    count = len(journeys(plan))
    which = phrased(plan.network, "routes: those to {a sink} come first, the largest first")
    return _noted(tables.route_table(plan, _shown(count), _MOST_STOPS), count, which)


def storage(plan: Plan) -> Table:
    count = int((plan.nodes["storage"] > 0).sum())
    table = tables.storage_table(plan, count if count <= EXCERPT else _shown(int((plan.nodes["stored"] > 0).sum())))
    return _noted(table, count, phrased(plan.network, "{stores}: those that keep most"))


def levels(curve: Curve, beta: float) -> Table:
    """Five round levels, and the report's own if the curve has it."""
    network, terms = curve.network, terms_of(curve.network)
    chosen = np.flatnonzero(np.isin(curve.beta, [0.1, 0.3, 0.5, 0.7, 0.9, beta]))
    series, without = curve.with_storage, curve.without_storage
    stores, costs, unit = network.nodes.is_store.any(), has_costs(network), network.cost_unit
    offered = [
        (terms.delivered, series.delivered, True),
        (terms.stored, series.stored, stores),
        (terms.total, series.total, stores),
        (tables.with_unit(terms.cost, unit), series.cost, costs),
        (f"{terms.total} without {terms.storage}", without.total, stores),
        (tables.with_unit(f"Cost without {terms.storage}", unit), without.cost, stores and costs),
    ]
    columns = {header: column[chosen] for header, column, applies in offered if applies}
    missing = "A dash means that no plan exists." if np.isnan(without.total[chosen]).any() else ""
    table = Table.by_column({"Confidence": map(percent, curve.beta[chosen]), **columns}, ["Confidence"], missing)
    return table if missing or len({row[1:] for row in table.texts()}) > 1 else table._replace(rows=[])


def dispatch(run: Endurance) -> Table:
    """In as few spells as fit across a page."""
    every = round_step(run.horizon / 7) if run.horizon < 2 * DAY else DAY * math.ceil(run.horizon / DAY / 7)
    return dispatch_table(run, every, _MOST_ROWS if len(run.network.arcs) <= _MOST_ROWS else EXCERPT)


def _greatest(weights: pd.Series, most: int = _MOST_INPUT_ROWS) -> list[int]:
    return list(weights.index if len(weights) <= most else weights.nlargest(EXCERPT).index)


def _without_blank_columns(headers: list[str], rows: list[list[str]]) -> Table:
    columns = {header: cells for header, *cells in zip(headers, *rows, strict=True) if any(cells)}
    return Table.by_column(columns, words=headers[:2])


def arcs(network: Network, beta: float, result: Plan | TimedResult | Endurance) -> Table:
    """With the fields that play a part in this result, and what it sends."""
    columns, capacity, flow = network.arcs, network.arcs.capacity.at(beta), result.arcs["flow"]
    is_plan, timed = isinstance(result, Plan), isinstance(result, TimedResult)
    rows = [
        [
            *arc_names(network, [i]),
            literal.shortened(str(columns.capacity[i].written()), 80),
            number(capacity[i]),
            number(columns.minimum[i]) if columns.minimum[i] and is_plan else "",
            number(columns.cost[i]) if has_costs(network) and not timed else "",
            duration(columns.time[i]) if columns.time[i] and not is_plan else "",
            from_until(columns.closes[i], np.inf if timed else columns.reopens[i])
            if columns.closes[i] < np.inf and not is_plan
            else "",
            f"{number(abs(flow[i]))}{' backwards' if flow[i] < 0 else ''}",
        ]
        for i in _greatest(flow.abs())
    ]
    name, cost = phrased(network, "{Arc}"), tables.with_unit("Cost per unit", network.cost_unit)
    headers = [name, "Capacity as estimated", f"At {percent(beta)}", "Minimum", cost, "Takes", "Closed"]
    table = _without_blank_columns([*headers, "Planned flow" if is_plan else "Carries in all"], rows)
    return _noted(table, len(columns), phrased(network, "{arcs}: the busiest"))


def nodes(network: Network, result: Plan | TimedResult | Endurance) -> Table:
    columns, terms = network.nodes, terms_of(network)
    own = {Plan: ("storage_cost", "priority"), Endurance: ("stock", "priority", "pattern")}.get(
        type(result), ("ready",)
    )
    fields = ("supply", "demand", "storage", "throughput", *own)
    planned = result.nodes.filter(["supplied", "delivered", "stored"]).sum(axis=1)
    areas = [group for group in groups(network) if group.is_area]
    # An area stands for its sources, and a long list does without the junctions of which there is nothing to say.
    listed = ~(columns.is_source & np.array(list(map(bool, columns.area))))
    if len(columns) > _MOST_ROWS:
        listed &= ~columns.is_junction | columns.is_store | ~columns.throughput.unlimited
    rows, supply = [], columns.supply.at(0.5)
    for name, members, _ in areas:
        values = [number(supply[members].sum()) if field == "supply" else "" for field in fields]
        rows.append([name, f"Area of {counted(len(members), terms.source)}", *values, number(planned[members].sum())])
    for i in _greatest(planned[listed], _MOST_INPUT_ROWS if len(columns) <= _MOST_INPUT_ROWS else _MOST_ROWS):
        record = columns.record(i)
        values = [literal.shortened(str(record.get(field, "")), 80) for field in fields]
        role = "store" if columns.is_store[i] else columns.role(i)
        moved = "" if role == "junction" else number(planned[i])
        rows.append([columns.id[i], getattr(terms, role).capitalize(), *values, moved])
    names = {
        "ready": "ready at minute",
        "storage": terms.room,
        "storage_cost": f"{terms.store if network.purpose else 'storage'} cost",
    }
    headers = [terms.node, "role", *(names.get(field, field) for field in fields), "gives or gets"]
    which = phrased(network, "{nodes}: those that give or get most")
    table = _without_blank_columns([header.capitalize() for header in headers], rows)
    return _noted(table, int(listed.sum()), which, extra_rows=len(areas))
