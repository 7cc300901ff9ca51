"""The findings as tables of text for readers. The command line, the Improve screen and the report share them."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.curves import MEASURES
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck
from solver.improve.differences import Difference
from solver.improve.search import Ranking
from solver.improve.storage_use import StoreUse
from solver.readable import number, percent
from solver.words.findings import signed


class Table(NamedTuple):
    """`numeric` are the columns to set to the right, and `unbroken` those to keep on one line."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    unbroken: Sequence[int] = ()


def cut_table(cut: Bottleneck) -> Table:
    rows = [
        (limit.node or limit.label, limit.field.capitalize(), number(limit.value), "yes" if limit.helps_alone else "no")
        for limit in cut.limits
    ]
    rows += [(limit.label, "Minimum, backwards", signed(-limit.value), "") for limit in cut.minimums]
    return Table(("Arc or node", "Limit", "Amount", "Gains if raised alone"), rows, [2])


def ranking_table(ranking: Ranking) -> Table:
    rows = [
        (
            one.label,
            *(map(signed, (one.delivered, one.total, one.cost)) if one.outcome == "plan" else [one.outcome] * 3),
        )
        for one in ranking.options
    ]
    return Table(("Junction" if ranking.kind == "store" else "Arc", "Delivered", "Total", "Cost"), rows, [1, 2, 3])


def storage_use_table(uses: Sequence[StoreUse]) -> Table:
    rows = [
        (
            use.node,
            number(use.most),
            percent(use.beta) if use.most else "–",
            number(use.storage),
            "yes" if use.fills else "no",
        )
        for use in uses
    ]
    return Table(("Store", "Keeps at most", "At confidence", "Storage then", "Ever fills"), rows, [1, 2, 3])


def figures_table(comparison: Comparison) -> Table:
    versions = (comparison.before, comparison.after)
    rows = [
        (name.capitalize(), *(number(one.figure(name)) for one in versions), signed(comparison.change(name)))
        for name in MEASURES
    ]
    return Table((f"At {percent(comparison.beta)}", *(one.name for one in versions), "Change"), rows, [1, 2, 3])


def differences_table(found: Sequence[Difference]) -> Table:
    kinds = {"nodes": "Node ", "arcs": "Arc ", "": ""}
    rows = [
        (kinds[one.table] + one.label, one.field.replace("_", " ").capitalize(), one.before, one.after) for one in found
    ]
    return Table(("Where", "What", "Before", "After"), rows)
