"""A network, a plan and a curve as tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from solver.curves import Curve
from solver.formats.writing import Rows
from solver.network import Network
from solver.network.columns import ARC_FIELDS, FORMAT, NODE_FIELDS, TEXT_FIELDS, VERSION
from solver.plan import Plan
from solver.timing import Timetable

_ALWAYS = {"from", "to", "capacity", "cost", "id", "role", "storage"}


def _rows(records: Sequence[Mapping[str, Any]], fields: Sequence[str]) -> Rows:
    used = _ALWAYS.union(*records)
    header = [field for field in fields if field in used]
    return [header, *([record.get(field) for field in header] for record in records)]


def _frame_rows(frame: Any) -> Rows:
    return [list(frame.columns), *zip(*(frame[name].tolist() for name in frame.columns), strict=True)]


def _settings(values: Mapping[str, Any]) -> Rows:
    return [("setting", "value"), *((name, value) for name, value in values.items() if value not in (None, ""))]


def network_tables(network: Network) -> dict[str, Rows]:
    document = network.to_dict()
    about = {"format": FORMAT, "version": VERSION} | {field: getattr(network, field) for field in TEXT_FIELDS}
    return {
        "Arcs": _rows([{"cost": 0} | arc for arc in document["arcs"]], ARC_FIELDS),
        "Nodes": _rows(document["nodes"], NODE_FIELDS),
        "About": _settings(about),
    }


def _summary(result: Plan | Curve, **figures: Any) -> Rows:
    network = result.network
    units = {"unit": network.unit, "cost_unit": network.cost_unit}
    return _settings({"network": network.name, **units, "rule": result.rule, "amount": result.amount, **figures})


def plan_tables(plan: Plan) -> dict[str, Rows]:
    figures = {name: getattr(plan, name) for name in ("beta", "storage", "delivered", "stored", "total", "cost")}
    routes = plan.routes.drop(columns="arcs").assign(path=[" → ".join(path) for path in plan.routes["path"]])
    frames = {"Arcs": plan.arcs, "Nodes": plan.nodes, "Routes": routes}
    return {"Summary": _summary(plan, **figures)} | {name: _frame_rows(frame) for name, frame in frames.items()}


def curve_tables(curve: Curve) -> dict[str, Rows]:
    expected = {
        f"expected_total_{side}": getattr(curve, side).expected_total for side in ("with_storage", "without_storage")
    }
    return {"Curves": _frame_rows(curve.to_frame()), "Summary": _summary(curve, **expected)}


def timetable_figures(table: Timetable) -> dict[str, Any]:
    settings = ("beta", "deadline", "storage", "step", "exact")
    outcome = ("finish", "at_least", "mean_arrival", "delivered", "stored", "total", "left")
    return {name: getattr(table, name) for name in (*settings, *outcome)}


def timetable_tables(table: Timetable) -> dict[str, Rows]:
    """Times are minutes from the start."""
    network, trips = table.network, table.trips
    about = {"network": network.name, "unit": network.unit, "credit": network.credit}
    trips = trips.drop(columns=["arcs", "minutes", "waits"]).assign(
        path=[" → ".join(path) for path in trips["path"]], wait=[float(sum(waits)) for waits in trips["waits"]]
    )
    frames = {"Sources": table.sources, "Arcs": table.arcs, "Arrivals": table.arrivals, "Trips": trips}
    frames |= {"Queues": table.queues} if len(table.queues) else {}
    summary = _settings(about | timetable_figures(table))
    return {"Summary": summary} | {name: _frame_rows(frame) for name, frame in frames.items()}
