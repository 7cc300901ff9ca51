"""A network and its results as GeoJSON (RFC 7946), for a GIS.

Each arc, node and area is a feature whose `kind` says which. Its other properties are its fields in the network file,
then the results. The network's own fields are in the collection's `stowflow` member.
"""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from solver.cautious import cautious_shortfalls
from solver.formats.limits import refusal
from solver.network import Network
from solver.network.columns import ARC_FIELDS, FORMAT, NODE_FIELDS, VERSION
from solver.network.distributions import plain_number
from solver.network.globe import is_geographic, places
from solver.network.shapes import Area
from solver.network.streets import polygon
from solver.plan import Plan
from solver.shortfall import figures
from solver.timing import RoutePlan, TimedResult

Columns = Mapping[str, Iterable[Any]]  # by name, a value for each arc or each node, in the network's order
Members = dict[str, Any]

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def geojson_bytes(
    network: Network,
    arcs: Columns | None = None,
    nodes: Columns | None = None,
    summary: Mapping[str, Any] | None = None,
) -> bytes:
    """`arcs` and `nodes` are results by feature, in which NaN and no limit become null. `summary` is their totals."""
    _check_positions(network)
    points = [None if math.isnan(x) else [x, y] for x, y in places(network).tolist()]
    features = [
        *map(_area, network.areas),
        *_arcs(network, points, _results(arcs, ARC_FIELDS, len(network.arcs))),
        *_nodes(network, points, _results(nodes, NODE_FIELDS, len(network.nodes))),
    ]
    if network.credit:  # on each, since a GIS drops what it does not know of the collection
        for feature in features:
            feature["properties"]["credit"] = network.credit
    own = {"format": FORMAT, "version": VERSION, **network.settings()}
    if summary:
        own["results"] = {name: _plain(value) for name, value in summary.items()}
    head = _encode({"type": "FeatureCollection", "name": network.name or "network", "stowflow": own})
    return (head[:-1] + ',"features":[\n' + ",\n".join(map(_encode, features)) + "\n]}\n").encode()


def plan_geojson(plan: Plan) -> bytes:
    """The limits at the plan's confidence are named `…_at_beta`, beside the estimates that they come from."""
    arcs = {name: plan.arcs[name] for name in ("flow", "full")}
    arcs |= {"capacity_at_beta": plan.arcs["capacity"], "flow_cost": plan.arcs["cost"]}
    nodes = {name: plan.nodes[name] for name in ("supplied", "stored", "delivered")}
    nodes |= {f"{name}_at_beta": plan.nodes[name] for name in ("supply", "storage", "demand")}
    settings = {name: getattr(plan, name) for name in ("rule", "storage", "amount")}
    return geojson_bytes(plan.network, arcs, nodes, settings | figures(plan, cautious_shortfalls(plan)))


def timed_geojson(result: TimedResult) -> bytes:
    """Each arc's and node's totals over the whole time. Times are minutes from the start."""
    arcs = {name: result.arcs[name] for name in ("flow", "backward", "minutes_full")}
    arcs |= {"peak_per_minute": result.arcs["peak"], "capacity_per_minute": result.arcs["rate"]}
    arcs |= {"first_minute": result.arcs["first"], "last_minute": result.arcs["last"]}
    nodes = {name: result.nodes[name] for name in ("supplied", "left", "stored", "delivered")}
    sources = result.sources.set_index("id").reindex(result.network.nodes.id)
    nodes |= {name: sources[name] for name in ("first_departure", "last_departure", "last_arrival")}
    if isinstance(result, RoutePlan):
        onward = result.nodes["next_arc"]
        posts = result.posts.assign(number=np.arange(result.posts_used) + 1).set_index("id").reindex(result.nodes["id"])
        nodes |= {"next_arc": onward.where(onward >= 0), "route_ends": result.nodes["ends"], "post": posts["number"]}
        nodes |= {f"post_{name}": posts[name] for name in ("saves", "start", "end")}
        arcs |= {"position": result.arcs.index, "on_route": result.arcs.index.isin(onward)}
        arcs["sent_by_post"] = result.arcs.index.isin(result.posts["arc"])
    return geojson_bytes(result.network, arcs, nodes, result.summary)


def _check_positions(network: Network) -> None:
    if is_geographic(network):
        return
    known = places(network)[~np.isnan(network.nodes.x)]
    if not known.size:
        reason = "this network's nodes have no positions"
    elif (np.abs(known) > (180, 90)).any():
        reason = "this network's x and y go beyond 180 and 90, so they are something else"
    else:
        reason = "this network's x and y look like places in a sketch"
    mend = "Give each node its longitude as x and its latitude as y, or save in another format."
    raise refusal("", f"GeoJSON needs longitude and latitude, and {reason}. {mend}")


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float):
        return plain_number(value) if math.isfinite(value) else None
    return value


def _results(columns: Columns | None, fields: tuple[str, ...], count: int) -> list[Members]:
    rows: list[Members] = [{} for _ in range(count)]
    for name, values in (columns or {}).items():
        if name in ("kind", "credit", *fields):
            raise ValueError(f"A result called {name} would hide the network's own field.")
        for row, value in zip(rows, values, strict=True):
            row[name] = _plain(value)
    return rows


def _feature(shape: str, coordinates: Any, properties: Members) -> Members:
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _arcs(network: Network, points: list[list[float] | None], results: list[Members]) -> Iterator[Members]:
    for i, (tail, head) in enumerate(zip(network.arcs.tail.tolist(), network.arcs.head.tolist(), strict=True)):
        record = network.arc_record(i)
        line = [points[tail], *record.pop("shape", ()), points[head]] if points[tail] and points[head] else None
        yield _feature("LineString", line, {"kind": "arc", **record, **results[i]})


def _nodes(network: Network, points: list[list[float] | None], results: list[Members]) -> Iterator[Members]:
    for i, point in enumerate(points):
        record = {name: value for name, value in network.nodes.record(i).items() if name not in ("x", "y")}
        yield _feature("Point", point, {"kind": "node", **record, "role": network.nodes.role(i), **results[i]})


def _area(area: Area) -> Members:
    """GeoJSON wants simple polygons, anticlockwise, with holes."""
    import shapely

    inside = shapely.get_parts(polygon(area.outline))
    oriented = [shapely.geometry.polygon.orient(part) for part in inside if part.area]
    polygons = [[list(ring.coords) for ring in (part.exterior, *part.interiors)] for part in oriented]
    return _feature("MultiPolygon", polygons, {"kind": "area", "name": area.name})
