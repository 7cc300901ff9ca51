"""Says why there is no plan, or no limit, by naming arcs and nodes."""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import InfeasibleError, NetworkError, UnboundedError
from solver.flow.reduction import Part, Reduction
from solver.flow.solution import Solution
from solver.readable import listing, number, percent


def _opening(beta: float) -> str:
    return f"No plan exists at {percent(beta)} confidence:"


def _with_values(reduction: Reduction, edges: Ints, values: Floats) -> str:
    largest_first = edges[np.argsort(-values[edges], kind="stable")].tolist()
    named = [f"{reduction.describe(edge)} at {number(values[edge])}" for edge in largest_first[:6]]
    return listing(named + [""] * (len(largest_first) - len(named)))


def check_each_minimum(reduction: Reduction, upper: Floats, beta: float) -> None:
    """Raise if an arc's own capacity is below its minimum."""
    network, arcs = reduction.network, reduction.network.arcs
    room = np.zeros(len(arcs))  # a self-loop has no edge, and carries nothing
    room[reduction.owner[reduction.edges[Part.ARC]]] = upper[reduction.edges[Part.ARC]]
    short = np.flatnonzero(arcs.minimum * (1 - 1e-13) > room)
    if short.size:
        faults = [
            f"{network.arc_label(i)} must carry {number(arcs.minimum[i])} but can carry only {number(room[i])}"
            for i in short.tolist()
        ]
        shortfall = float((arcs.minimum - room)[short].sum())
        raise InfeasibleError(
            f"{_opening(beta)} {listing(faults)}. That is {number(shortfall)} short. "
            "Lower the minimum, or raise the capacity.",
            short.tolist(),
            shortfall=shortfall,
        )


def minimums_unmet(
    reduction: Reduction, upper: Floats, beta: float, side: Mask, shortfall: float, amount: float
) -> InfeasibleError:
    """Minimums force more into `side` than can leave it."""
    forcing = np.flatnonzero(~side[reduction.tail] & side[reduction.head] & (reduction.minimum > 0))
    blocking = reduction.leaving(side)
    minimums = _with_values(reduction, forcing, reduction.minimum)
    ids = reduction.network.nodes.id
    # Name the nodes where the forced flow is stuck, or for which it cannot be found.
    starved = side[reduction.source]
    _, places = reduction.owners(blocking)
    arcs, _ = reduction.owners(np.concatenate([forcing, blocking]))
    ends = reduction.network.arcs.tail if starved else reduction.network.arcs.head
    stuck = list(dict.fromkeys(ids[i] for i in ends[reduction.owner[forcing]]))
    if side[reduction.sink] and not starved:
        cause = f"They force more to move than the amount, {number(amount)}."
        mend = "Raise the amount, or lower the minimums."
    else:
        cause = f"Not enough can {'reach' if starved else 'leave or be kept at'} {listing(stuck)}."
        if blocking.size:
            cause += f" In the way: {_with_values(reduction, blocking, upper)}."
        way = "capacity" if (reduction.part[blocking] <= Part.REVERSE).any() else "a route"
        mend = f"Lower the minimums, or add {'supply' if starved else 'storage'} or {way}."
    return InfeasibleError(
        f"{_opening(beta)} the minimums ({minimums}) are missed by {number(shortfall)}. {cause} {mend}",
        arcs,
        list(dict.fromkeys(stuck + places)),
        shortfall,
    )


def amount_too_large(solution: Solution, beta: float, amount: float) -> InfeasibleError:
    reduction, cut, shortfall = solution.reduction, solution.cut(), amount - solution.total
    cause, mend = "No route leads from a source to a sink or a store.", "Add one."
    if cut.size:
        cause = f"In the way: {_with_values(reduction, cut, solution.upper)}."
        limits = dict.fromkeys(Part(part).field for part in np.unique(reduction.part[cut]).tolist())
        mend = f"Lower the amount, or raise the {' or '.join(limits)}."
    return InfeasibleError(
        f"{_opening(beta)} at most {number(solution.total)} can move, which is {number(shortfall)} short of "
        f"{number(amount)}. {cause} {mend}",
        *reduction.owners(cut),
        shortfall,
    )


def beyond_widening(
    reduction: Reduction, upper: Floats, beta: float, wanted: float, most: float, blocking: Ints, stranded: Ints
) -> InfeasibleError:
    """`blocking` are nodes' limits or closed arcs, and `stranded` the supply or demand edges that lie on no route."""
    (_, cut_off), (closed, limited) = reduction.owners(stranded), reduction.owners(blocking)
    causes, mends = [], []
    if cut_off:
        way = "to" if reduction.part[stranded[0]] == Part.DEMAND else "out of"
        causes.append(f"No route leads {way} {listing(cut_off)}.")
        mends.append("add a route")
    if closed:
        causes.append(f"Closed: {listing([reduction.network.arc_label(i) for i in closed], 3)}.")
        mends.append("reopen what is closed")
    if limited:
        limits = blocking[reduction.part[blocking] > Part.REVERSE]
        causes.append(f"In the way: {_with_values(reduction, limits, upper)}.")
        mends.append(f"raise {'that limit' if limits.size == 1 else 'those limits'}")
    return InfeasibleError(
        f"No widening is enough at {percent(beta)} confidence: at most {number(most)} can move, which is "
        f"{number(wanted - most)} short of {number(wanted)}. {' '.join(causes)} {', or '.join(mends).capitalize()}.",
        closed,
        list(dict.fromkeys(cut_off + limited)),
        wanted - most,
    )


def no_limit(reduction: Reduction, route: list[int]) -> UnboundedError:
    ids = reduction.network.nodes.id
    nodes = [ids[vertex] for vertex in reduction.head[route[:-1]].tolist()]
    shown = nodes if len(nodes) <= 12 else [*nodes[:6], "…", *nodes[-5:]]
    return UnboundedError(
        f"There is no limit to the flow: {reduction.describe(route[0])}, every arc of the route {' → '.join(shown)} "
        f"and {reduction.describe(route[-1])} are all unlimited. Give one of them a limit.",
        reduction.owners(route)[0],
        nodes,
    )


def range_too_wide(solution: Solution, small: int | None) -> NetworkError:
    """`small` is the edge whose bound is lost beside the largest flow, if there is one."""
    reduction = solution.reduction
    limiting = solution.full | (solution.above_minimum == 0)
    carried = np.where(reduction.part == Part.BYPASS, 0, solution.flow)
    large = int((carried * limiting if (carried * limiting).any() else carried).argmax())
    values = f"{carried[large]:g} on {reduction.describe(large)}"
    if small is None:
        return NetworkError(f"The amounts are too large to compute with: {values}. Check that estimate.")
    bound = solution.upper[small] if solution.full[small] else reduction.minimum[small]
    return NetworkError(
        f"The amounts range too widely to compute with: {bound:g} on {reduction.describe(small)} and {values}. "
        "Lower the large amount, or round the small one."
    )
