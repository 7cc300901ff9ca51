"""Every question about one plan at once, for the `improve` command and the report."""

from collections.abc import Callable
from typing import Any, NamedTuple

from solver.improve.cuts import Bottlenecks, bottlenecks
from solver.improve.gap import Gap, Target, close_gap
from solver.improve.rankings import TOP, rank_losses, rank_storage, rank_widenings, usual_amounts
from solver.improve.search import Ranking
from solver.improve.storage_use import StoreUse, storage_use
from solver.plan import Plan


class Assessment(NamedTuple):
    bottlenecks: Bottlenecks
    widenings: Ranking
    storage: Ranking
    losses: Ranking
    storage_use: tuple[StoreUse, ...]
    gap: Gap


def assess(
    plan: Plan,
    widen: float | None = None,
    store: float | None = None,
    *,
    target: Target | None = None,
    top: int | None = TOP,
    most_tries: int | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Assessment:
    """Amounts that are not given are chosen to suit the network. `progress` gets the share of the work that is done."""
    network, beta, rule = plan.network, plan.beta, plan.rule
    usual_widening, usual_store = usual_amounts(plan)

    def fifth(done: int) -> dict[str, Any]:
        def report(tried: int, left: int) -> None:
            progress((done + tried / (tried + left)) / 5)

        return {"high_side": plan.high_side, "top": top, "most_tries": most_tries, "progress": report}

    gap = close_gap(plan, target, progress=lambda share: progress(share / 5))
    return Assessment(
        bottlenecks(network, beta, high_side=plan.high_side),
        rank_widenings(network, beta, usual_widening if widen is None else widen, rule, **fifth(1)),
        rank_storage(network, beta, usual_store if store is None else store, rule, **fifth(2)),
        rank_losses(network, beta, rule, **fifth(3)),
        storage_use(network, rule, high_side=plan.high_side, progress=lambda share: progress((4 + share) / 5)),
        gap,
    )
