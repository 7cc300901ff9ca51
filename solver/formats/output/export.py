"""A plan, a curve and an answer over time as tables."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

import numpy as np

from solver.cautious import cautious_shortfalls
from solver.curves import Curve
from solver.plan import Plan
from solver.shortfall import FIELD, MOVED, Shortfall, figures
from solver.table import Table
from solver.timing import Endurance, TimedResult
from solver.timing.result.tallies import rounded


def _frame_rows(frame: Any) -> Table:
    return Table.by_column({name: frame[name].tolist() for name in frame.columns})


def _settings(values: Mapping[str, Any]) -> Table:
    return Table(("setting", "value"), [(name, value) for name, value in values.items() if value not in (None, "")])


def _summary(result: Plan | Curve, **values: Any) -> Table:
    network = result.network
    about = {name: getattr(network, name) for name in ("unit", "cost_unit", "period", "credit")}
    return _settings({"network": network.name, **about, "rule": result.rule, "amount": result.amount, **values})


def _share_rows(gap: Shortfall) -> Table:
    header = ("name", FIELD[gap.measure], MOVED[gap.measure], gap.measure, "share")
    return Table(header, [(one.name, one.whole, one.served, one.short, one.fraction) for one in gap.shares])


def plan_tables(plan: Plan) -> dict[str, Table]:
    """The sheets "Left" and "Unmet" are there if any supply, or any demand, has a limit."""
    names, found = plan.network.arcs.name, cautious_shortfalls(plan)
    routes = plan.routes.drop(columns="arcs").assign(path=[" → ".join(path) for path in plan.routes["path"]])
    if any(names):
        passed = (filter(None, (names[arc] for arc in arcs)) for arcs in plan.routes["arcs"])
        routes["names"] = [" → ".join(name for name, _ in groupby(route)) for route in passed]
    nodes = plan.nodes.assign(area=plan.network.nodes.area) if any(plan.network.nodes.area) else plan.nodes
    return {
        "Summary": _summary(plan, storage=plan.storage, **figures(plan, found)),
        **{gap.measure.capitalize(): _share_rows(gap) for gap in found if gap},
        **{name: _frame_rows(frame) for name, frame in {"Arcs": plan.arcs, "Nodes": nodes, "Routes": routes}.items()},
    }


def curve_tables(curve: Curve) -> dict[str, Table]:
    expected = {
        f"expected_total_{side}": getattr(curve, side).expected_total for side in ("with_storage", "without_storage")
    }
    return {"Curves": _frame_rows(curve.to_frame()), "Summary": _summary(curve, **expected)}


def timed_tables(result: TimedResult, in_heads: tuple[Any, Any] | None = None) -> dict[str, Table]:
    """Times are minutes from the start. `in_heads` has the trips and the sources in whole people."""
    network, trips, sources, sums = result.network, result.trips, result.sources, {}
    if in_heads:
        trips, sources = trips.assign(amount=in_heads[0]["told"]), in_heads[1]
        sums = {name: float(sources[name].sum()) for name in ("delivered", "stored", "left")}
        sums["total"] = sums["delivered"] + sums["stored"]
    about = {"network": network.name, "unit": network.unit, "credit": network.credit}
    trips = trips.drop(columns=["arcs", "minutes", "waits"]).assign(
        path=[" → ".join(path) for path in trips["path"]], wait=[float(sum(waits)) for waits in trips["waits"]]
    )
    frames = {"Sources": sources, "Arcs": result.arcs, "Arrivals": result.arrivals, "Trips": trips}
    frames |= {"Queues": result.queues} if len(result.queues) else {}
    summary = _settings(about | result.summary | sums)
    return {"Summary": summary} | {name: _frame_rows(frame) for name, frame in frames.items()}


def endurance_tables(run: Endurance) -> dict[str, Table]:
    """Times are minutes from the start. Levels have a column for each node."""
    network, held = run.network, run.operation.held[:, run.holders]
    about = {"network": network.name, "unit": network.unit, "cost_unit": network.cost_unit, "credit": network.credit}
    names = [name for name, holds in zip(network.nodes.id, run.holders, strict=True) if holds]
    levels = Table(["minute", *names], np.column_stack([run.minutes, rounded(held)]).tolist())
    frames = {"Shortages": run.shortages, "Nodes": run.nodes, "Arcs": run.arcs}
    tables = {"Summary": _settings(about | run.summary)} | {name: _frame_rows(frame) for name, frame in frames.items()}
    return tables | ({"Levels": levels} if names else {})
