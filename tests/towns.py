"""A small town with longitude and latitude: a grid of two-way streets, about 110 metres apart."""

import solver


def point(column, row):
    return [round(10.123 + 0.002 * column, 6), round(60.123 + 0.001 * row, 6)]


def box(left, bottom, right, top):
    return [[point(left, bottom), point(right, bottom), point(right, top), point(left, top)]]


def town(more_places=None, more_streets=()):
    at = {f"{column}{row}": point(column, row) for column in range(6) for row in range(4)} | (more_places or {})
    streets = [(f"{c}{r}", f"{c}{r + 1}", f"Column {c}") for c in range(6) for r in range(3)]
    streets += [(f"{c}{r}", f"{c + 1}{r}", f"Row {r}") for c in range(5) for r in range(4)]
    arcs = [
        {"from": tail, "to": head, "capacity": 600, "cost": 1, "time": 1, "name": name}
        for first, second, name in [*streets, *((*ends, "") for ends in more_streets)]
        for tail, head in ((first, second), (second, first))
    ]
    nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in at.items()]
    about = {"name": "Gridby", "purpose": "evacuation", "unit": "people", "period": 60}
    return solver.Network.from_dict({**about, "nodes": nodes, "arcs": arcs})
