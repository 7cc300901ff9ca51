"""Says why there is no plan, or no limit, by naming arcs and nodes."""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import InfeasibleError, NetworkError, UnboundedError
from solver.flow.reduction import Part, Reduction
from solver.flow.solution import Solution
from solver.phrase import Phrase
from solver.readable import listing, number, percent


def _opening(beta: float) -> str:
    return f"No plan exists at {percent(beta)} confidence:"


def _with_values(reduction: Reduction, edges: Ints, values: Floats) -> str:
    largest_first = edges[np.argsort(-values[edges], kind="stable")].tolist()
    named = [Phrase("{} at {}", reduction.describe(edge), number(values[edge])) for edge in largest_first[:6]]
    return Phrase.listing([*named, *[""] * (len(largest_first) - len(named))])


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
        fact = f"{_opening(beta)} {listing(faults)}. That is {number(shortfall)} short."
        raise InfeasibleError(f"{fact} Lower the minimum, or raise the capacity.", short.tolist(), shortfall=shortfall)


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
            cause = Phrase("{} In the way: {}.", cause, _with_values(reduction, blocking, upper))
        way = "capacity" if (reduction.part[blocking] <= Part.REVERSE).any() else "a route"
        mend = Phrase("Lower the minimums, or add {} or {}.", "supply" if starved else Part.STORAGE.term, way)
    missed = Phrase("the minimums ({}) are missed by {}.", minimums, number(shortfall))
    message = Phrase.joined(" ", [_opening(beta), missed, cause, mend])
    return InfeasibleError(message, arcs, list(dict.fromkeys(stuck + places)), shortfall)


def amount_too_large(solution: Solution, beta: float, amount: float) -> InfeasibleError:
    reduction, cut, shortfall = solution.reduction, solution.cut(), amount - solution.total
    cause = Phrase("No route leads from {a source} to {a sink} or {a store}. Add one.")
    if cut.size:
        limits = dict.fromkeys(Part(part).term for part in np.unique(reduction.part[cut]).tolist())
        in_the_way, mend = _with_values(reduction, cut, solution.upper), Phrase.joined(" or ", list(limits))
        cause = Phrase("In the way: {}. Lower the amount, or raise the {}.", in_the_way, mend)
    message = Phrase.joined(" ", [_opening(beta), _at_most(solution.total, amount), cause])
    return InfeasibleError(message, *reduction.owners(cut), shortfall)


def _at_most(most: float, wanted: float) -> str:
    return f"at most {number(most)} can move, which is {number(wanted - most)} short of {number(wanted)}."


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
        causes.append(Phrase("In the way: {}.", _with_values(reduction, limits, upper)))
        mends.append(f"raise {'that limit' if limits.size == 1 else 'those limits'}")
    opening = f"No widening is enough at {percent(beta)} confidence: {_at_most(most, wanted)}"
    message = Phrase.joined(" ", [opening, *causes, f"{', or '.join(mends).capitalize()}."])
    return InfeasibleError(message, closed, list(dict.fromkeys(cut_off + limited)), wanted - most)


def no_limit(reduction: Reduction, route: list[int]) -> UnboundedError:
    ids = reduction.network.nodes.id
    nodes = [ids[vertex] for vertex in reduction.head[route[:-1]].tolist()]
    shown = nodes if len(nodes) <= 12 else [*nodes[:6], "…", *nodes[-5:]]
    start, end = reduction.describe(route[0]), reduction.describe(route[-1])
    limits = Phrase("{}, every {arc} of the route {} and {}", start, " → ".join(shown), end)
    message = Phrase("There is no limit to the flow: {} are all unlimited. Give one of them a limit.", limits)
    return UnboundedError(message, reduction.owners(route)[0], nodes)


def range_too_wide(solution: Solution, small: int | None) -> NetworkError:
    """`small` is the edge whose bound is lost beside the largest flow, if there is one."""
    reduction = solution.reduction
    limiting = solution.full | (solution.above_minimum == 0)
    carried = np.where(reduction.part == Part.BYPASS, 0, solution.flow)
    large = int((carried * limiting if (carried * limiting).any() else carried).argmax())
    values = Phrase("{:g} on {}", carried[large], reduction.describe(large))
    if small is None:
        return NetworkError(Phrase("The amounts are too large to compute with: {}. Check that estimate.", values))
    bound = solution.upper[small] if solution.full[small] else reduction.minimum[small]
    values = Phrase("{:g} on {} and {}", bound, reduction.describe(small), values)
    mend = "Lower the large amount, or round the small one."
    return NetworkError(Phrase("The amounts range too widely to compute with: {}. {}", values, mend))
