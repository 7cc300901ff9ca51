"""A plan's tables with headings and rounding for readers. The screens and the report share them."""

import numpy as np
import pandas as pd

from solver.plan import Plan
from solver.readable import number

_ENDS = {"sink": "sink", "storage": "store", "loop": "a loop forced by minimums"}


def _for_reading(table: pd.DataFrame) -> pd.DataFrame:
    """Columns stay numbers, so that they sort, unless one has to say "unlimited"."""
    table = table.reset_index(drop=True)
    for name in table.select_dtypes(float):
        texts = table[name].map(number)
        table[name] = (
            texts.str.replace(",", "").astype(float) if len(table) and np.isfinite(table[name]).all() else texts
        )
    return table


def route_table(plan: Plan, most: int | None = None) -> pd.DataFrame:
    routes = plan.routes.iloc[:most]
    columns = {
        "Amount": routes["amount"],  # first, or a long route would push it off the screen
        "Ends at": [f"{path[-1]} ({_ENDS[end]})" for path, end in zip(routes["path"], routes["ends"], strict=True)],
        "Route": routes["path"].map(" → ".join),
        "Cost per unit": routes["unit_cost"],
        "Cost": routes["cost"],
    }
    return _for_reading(pd.DataFrame(columns))


def storage_table(plan: Plan, most: int | None = None) -> pd.DataFrame:
    """The stores, the one that keeps most first."""
    nodes = plan.nodes.assign(cost=plan.nodes["stored"] * plan.network.nodes.storage_cost)
    stores = nodes[nodes["storage"] > 0].sort_values("stored", ascending=False, kind="stable").iloc[:most]
    columns = {
        "Store": stores["id"],
        "Stored": stores["stored"],
        "Storage": stores["storage"],
        "Used": _used(stores["stored"], stores["storage"]),
        "Cost": stores["cost"],
    }
    return _for_reading(pd.DataFrame(columns))


def arc_table(plan: Plan, most: int | None = None) -> pd.DataFrame:
    """In input order; if there are more than `most`, the busiest. A two-way arc is written the way it is used."""
    arcs = plan.arcs
    if most is not None and len(arcs) > most:
        arcs = arcs.loc[arcs["flow"].abs().nlargest(most).index]
    forwards, flow = arcs["flow"] >= 0, arcs["flow"].abs()
    columns = {
        "From": arcs["from"].where(forwards, arcs["to"]),
        "To": arcs["to"].where(forwards, arcs["from"]),
        **({"Name": arcs["name"]} if any(plan.network.arcs.name) else {}),
        "Flow": flow,
        "Capacity": arcs["capacity"],
        "Used": _used(flow, arcs["capacity"]),
        "Cost per unit": arcs["unit_cost"],
        "Cost": arcs["cost"],
    }
    return _for_reading(pd.DataFrame(columns))


def _used(amounts: pd.Series, limits: pd.Series) -> list[str]:
    def share(amount: float, limit: float) -> str:
        if np.isinf(limit) or not limit:
            return "–"
        return "full" if amount >= limit * (1 - 1e-9) else f"{min(amount / limit, 0.99):.0%}"

    return [share(amount, limit) for amount, limit in zip(amounts, limits, strict=True)]
