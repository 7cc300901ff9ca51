"""Small networks for tests: written by hand, or drawn by Hypothesis."""

from hypothesis import strategies as st

import solver


def network(nodes, arcs, **texts):
    """`nodes` maps an id to its fields; "s" is a source and "t" a sink. An arc is (from, to, capacity, cost, more)."""
    names = dict.fromkeys([*(end for arc in arcs for end in arc[:2]), *nodes])
    roles = {"s": {"role": "source"}, "t": {"role": "sink"}}
    return solver.Network.from_dict(
        {
            "nodes": [{"id": name, **roles.get(name, {}), **nodes.get(name, {})} for name in names],
            "arcs": [dict(zip(("from", "to", "capacity", "cost"), arc, strict=False)) | dict(*arc[4:]) for arc in arcs],
            **texts,
        }
    )


amounts = st.integers(0, 120).map(lambda tenths: tenths / 10)
costs = st.one_of(st.just(0), st.integers(0, 900).map(lambda cents: cents / 100))


def _rising(letter, count):
    return st.lists(amounts, min_size=count, max_size=count).map(lambda xs: letter.format(*sorted(xs)))


finite_bounds = st.one_of(
    amounts,
    _rising("L({}, {})", 2),
    _rising("Z({}, {}, {})", 3),
    _rising("E({}: 0.1, {}: 0.45, {}: 0.9)", 3),
    st.builds("N({}, {})".format, amounts, st.sampled_from([0, 0.5, 3])),
    st.builds("LOGN({}, {})".format, st.sampled_from([-1, 0.5, 2]), st.sampled_from([0, 0.3, 1])),
)
bounds = st.one_of(finite_bounds, finite_bounds, finite_bounds, st.just("unlimited"))


@st.composite
def networks(draw):
    """Every feature of the model, with self-loops, parallel arcs and unreachable nodes."""
    roles = ["source", *draw(st.lists(st.sampled_from(["junction"] * 5 + ["source", "sink"]), min_size=2, max_size=7))]
    fields = {
        "source": {"supply": bounds},
        "sink": {"demand": bounds},
        "junction": {"storage_cost": costs, "priority": st.integers(1, 3)},
    }
    nodes = []
    for i, role in enumerate([*roles, "sink"]):
        node = {"id": f"n{i}", "role": role} | draw(st.fixed_dictionaries({}, optional=fields[role]))
        if role == "junction" and draw(st.integers(0, 3)):
            node["storage"] = draw(bounds)
        if not draw(st.integers(0, 5)):
            node["throughput"] = draw(finite_bounds)
        nodes.append(node)
    ends = [(draw(st.integers(0, i - 1)), i) for i in range(1, len(nodes)) if draw(st.integers(0, 9))]
    ends += draw(st.lists(st.tuples(*[st.integers(0, len(nodes) - 1)] * 2), max_size=14))
    extras = st.sampled_from([{}] * 12 + [{"two_way": True}] * 4 + [{"minimum": 0.3}])
    arcs = [
        {"from": f"n{tail}", "to": f"n{head}", "capacity": draw(bounds), "cost": draw(costs)}
        | (draw(extras) if tail != head else {})
        for tail, head in ends
    ]
    return solver.Network.from_dict({"nodes": nodes, "arcs": arcs})


def one_bridge(supply=900, bridge=(), **texts):
    """Town -1,800 an hour, 5 min-> School, which shelters 200 -Z(300, 600, 750) an hour, 10 min-> Camp."""
    return network(
        {"Town": {"role": "source", "supply": supply}, "School": {"storage": 200}, "Camp": {"role": "sink"}},
        [
            ("Town", "School", 1800, 0, {"time": 5}),
            ("School", "Camp", "Z(300, 600, 750)", 0, {"time": 10, **dict(bridge)}),
        ],
        **{"name": "One bridge", "unit": "people", "period": 60, **texts},
    )
