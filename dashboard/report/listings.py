"""The report's own tables: the plan's, the curves' and the inputs."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from dashboard.style import literal
from solver import Curve, Plan
from solver.network.columns import NODE_BOUNDS
from solver.network.distributions import Distribution
from solver.readable import number, percent
from solver.words import plan_tables
from solver.words.finding_tables import Table

EXCERPT = 15  # the rows that stand for a table that is too long to print
_MOST_INPUT_ROWS = 130  # the network file inside the report has them all
_MOST_STOPS = 9


class Listing(NamedTuple):
    """`note` says what was left out."""

    table: Table
    note: str = ""


def _shown(count: int, most: int = 40) -> int:
    return count if count <= most else EXCERPT


def _note(shown: int, count: int, which: str) -> str:
    return f"{shown} of {count:,} {which}." if shown < count else ""


def excerpt(table: Table, which: str) -> Listing:
    shown = _shown(len(table.rows), 20)
    return Listing(table._replace(rows=table.rows[:shown]), _note(shown, len(table.rows), which))


def _as_text(frame: pd.DataFrame, *words: str) -> Table:
    """The named columns hold words, and the rest numbers."""
    rows = [[number(cell) if isinstance(cell, float) else cell for cell in row] for row in frame.to_numpy().tolist()]
    return Table(list(frame.columns), rows, [i for i, name in enumerate(frame.columns) if name not in words])


def routes(plan: Plan) -> Listing:
    def path(stops: tuple[str, ...]) -> str:
        return " → ".join(stops if len(stops) <= _MOST_STOPS else (*stops[:2], f"({len(stops) - 4} more)", *stops[-2:]))

    shown = _shown(len(plan.routes))
    frame = plan_tables.route_table(plan, shown).assign(Route=plan.routes["path"].iloc[:shown].map(path))
    which = "routes: those to a sink come first, the largest first"
    return Listing(_as_text(frame, "Route", "Ends at"), _note(len(frame), len(plan.routes), which))


def storage(plan: Plan) -> Listing:
    count = int((plan.nodes["storage"] > 0).sum())
    frame = plan_tables.storage_table(
        plan, count if count <= EXCERPT else _shown(int((plan.nodes["stored"] > 0).sum()))
    )
    return Listing(_as_text(frame, "Store"), _note(len(frame), count, "stores: those that keep most"))


def levels(curve: Curve, beta: float) -> Listing:
    """Five round levels, and the report's own if the curve has it."""
    chosen = np.flatnonzero(np.isin(curve.beta, [0.1, 0.3, 0.5, 0.7, 0.9, beta]))
    series, without = curve.with_storage, curve.without_storage
    columns = (series.delivered, series.stored, series.total, series.cost, without.total, without.cost)
    rows = [[percent(curve.beta[i]), *(number(column[i]) for column in columns)] for i in chosen]
    headers = ("Confidence", "Delivered", "Stored", "Total", "Cost", "Total without storage", "Cost without storage")
    missing = "A dash means that no plan exists." if np.isnan(without.total[chosen]).any() else ""
    return Listing(Table(headers, rows, range(1, 7)), missing)


def _written(bound: Distribution) -> str:
    return literal.shortened(str(bound.written()), 80)


def _greatest(weights: pd.Series) -> list[int]:
    return list(weights.index if len(weights) <= _MOST_INPUT_ROWS else weights.nlargest(EXCERPT).index)


def _without_blank_columns(headers: list[str], rows: list[list[str]], words: int) -> Table:
    kept = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    return Table([headers[i] for i in kept], [[row[i] for i in kept] for row in rows], range(words, len(kept)))


def arcs(plan: Plan) -> Listing:
    network, columns = plan.network, plan.network.arcs
    capacity, flow = plan.arcs["capacity"], plan.arcs["flow"]
    rows = [
        [
            network.arc_label(i),
            _written(columns.capacity[i]),
            number(capacity[i]),
            number(columns.minimum[i]) if columns.minimum[i] else "",
            number(columns.cost[i]),
            f"{number(abs(flow[i]))}{' backwards' if flow[i] < 0 else ''}",
        ]
        for i in _greatest(flow.abs())
    ]
    headers = ["Arc", "Capacity as estimated", f"At {percent(plan.beta)}", "Minimum", "Cost per unit", "Planned flow"]
    return Listing(_without_blank_columns(headers, rows, 2), _note(len(rows), len(columns), "arcs: the busiest"))


def nodes(plan: Plan) -> Listing:
    columns = plan.network.nodes
    fields = (*NODE_BOUNDS, "storage_cost", "priority")
    rows, planned = [], plan.nodes[["supplied", "delivered", "stored"]].sum(axis=1)
    for i in _greatest(planned):
        record = columns.record(i)
        values = [literal.shortened(str(record.get(field, "")), 80) for field in fields]
        role = "Store" if columns.is_store[i] else columns.role(i).capitalize()
        rows.append([columns.id[i], role, *values, "" if role == "Junction" else number(planned[i])])
    headers = ["Node", "Role", *(field.replace("_", " ").capitalize() for field in fields), "Gives out or keeps"]
    which = "nodes: those that give out or keep most"
    return Listing(_without_blank_columns(headers, rows, 2), _note(len(rows), len(columns), which))
