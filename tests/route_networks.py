"""Networks whose route plans can be worked out by hand."""

from dataclasses import replace

from tests.timed_networks import timed

SOURCE, SINK = {"role": "source", "supply": 600}, {"role": "sink"}


def two_exits(near=(), **settings):
    """North ─2─▶ Square ─3─▶ Near, 10 a minute;  South ─2─▶ Square, and South ─8─▶ Far, 10 a minute."""
    nodes = {"North": SOURCE, "South": SOURCE, "Near": SINK | dict(near), "Far": SINK}
    arcs = [("North", "Square", 1200, 2), ("South", "Square", 1200, 2), ("Square", "Near", 600, 3)]
    return replace(timed(nodes, [*arcs, ("South", "Far", 600, 8)]), **settings)
