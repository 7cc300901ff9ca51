"""A route plan's routes driven in UXsim, whose queues take up road and block the junctions behind them."""

import math

import numpy as np

from solver import RoutePlan
from solver.arrays import Floats
from solver.network.areas import whole_shares
from solver.network.globe import is_geographic, metres
from solver.network.streets import Streets

_SPEED = 10.0  # metres a second, where the network has no lengths
_LANE = 1800 / 3600  # vehicles a second


def simulated_arrivals(plan: RoutePlan, per_vehicle: float, platoon: int) -> Floats:
    """The minutes at which the platoons arrive, the earliest first. Only the plan's next arcs are used.

    The routes must hold throughout and end at sinks, and everyone must leave at once.
    """
    import uxsim

    network, arcs, onward = plan.network, plan.network.arcs, plan.nodes["next_arc"].tolist()
    rates = arcs.capacity.at(plan.beta) / (network.period or math.nan) / 60 / per_vehicle
    seconds = np.maximum(60 * arcs.time, platoon)  # no link may be crossed within one of UXsim's steps
    lengths = _SPEED * seconds
    if is_geographic(network):
        streets = Streets(network)
        lengths = np.maximum(np.bincount(streets.arc, metres(streets.start, streets.end), len(arcs)), 6 * seconds)
    quiet = {"print_mode": 0, "save_mode": 0, "vehicle_logging_timestep_interval": -1}
    world = uxsim.World(deltan=platoon, tmax=60 * (1.6 * plan.finish + 10), random_seed=0, cpp=True, **quiet)
    world.addNode("safe", 0, 0)
    sources, added = np.flatnonzero(network.nodes.is_source).tolist(), set[int]()
    route = []
    for node in sources:
        while node not in added:
            added.add(node)
            route.append(node)
            world.addNode(str(node), 0, 0)
            node = node if onward[node] < 0 else int(arcs.tail[onward[node]] + arcs.head[onward[node]]) - node
    for node in route:
        if (arc := onward[node]) < 0:
            world.addLink(f"exit {node}", str(node), "safe", 20 * platoon, 20, number_of_lanes=6)
        else:
            ends = str(node), str(arcs.tail[arc] + arcs.head[arc] - node)
            size = {
                "number_of_lanes": min(6, math.ceil(min(rates[arc], 99) / _LANE)),
                "capacity_out": min(rates[arc], 99),
            }
            world.addLink(f"arc {arc}", *ends, float(lengths[arc]), float(lengths[arc] / seconds[arc]), **size)
    people = plan.nodes["supply"].to_numpy()[sources]
    for node, count in zip(sources, whole_shares(round(people.sum() / per_vehicle / platoon), people), strict=True):
        for _ in range(int(count)):
            world.addVehicle(str(node), "safe", 60 * float(network.nodes.ready[node]))
    world.exec_simulation()
    steps = np.array([vehicle.arrival_time for vehicle in world.VEHICLES.values()], dtype=float)
    return np.sort(np.where(steps < 0, np.inf, steps)) * world.DELTAT / 60
