"""The paper's example, recomputed beside the figures that it prints. Only the two printed tables are stored."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import plotly.graph_objects as go

from dashboard import results, samples
from dashboard.figures.charts.curves import flow_figure
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.slides import Slide
from dashboard.screens.learn.wording import arc_name, node_name
from dashboard.style import glossary
from solver import Network, Plan
from solver.readable import listing, number, percent
from solver.table import Table
from solver.words.language.amounts import gain

SOURCE = "B. P. Pangeni and T. N. Dhamala, “Non-conservative maximum flow minimum cost solution in uncertain network”"


class Figures(NamedTuple):
    """One level of Table 3. Flows are in the order of the arcs, and `stored` is at nodes 2 and 3."""

    flows: Sequence[float]
    stored: Sequence[float]
    delivered: float
    total: float
    cost: float

    @classmethod
    def of(cls, plan: Plan) -> "Figures":
        stored = plan.nodes["stored"][plan.network.nodes.is_store]
        return cls(plan.arcs["flow"].tolist(), stored.tolist(), plan.delivered, plan.total, plan.cost)

    def cells(self) -> list[str]:
        return [number(value) for value in (*self.flows, *self.stored, self.delivered, self.total, self.cost)]


# Each arc's capacity for β up to 0.5, for β above it, and at β = 0.7.
TABLE_2 = (
    ("6 − 2β", "6 − 2β", "4.6"),
    ("5 − 4β", "4 − 2β", "2.6"),
    ("4 − 2β", "4 − 2β", "2.6"),
    ("4.4", "4.4", "4.4"),
    ("3 − 2β", "3 − 2β", "1.6"),
)
TABLE_3 = {
    0.1: Figures((5.8, 4.6, 1.4, 4.4, 2.8), (0, 3.2), 7.2, 10.4, 103.4),
    0.3: Figures((5.4, 3.8, 1, 4.4, 2.4), (0, 2.4), 6.8, 9.2, 96.2),
    0.5: Figures((5, 3, 0.6, 4.4, 2), (0, 1.6), 6.4, 8, 89),
    0.7: Figures((4.6, 2.6, 0, 4.4, 1.6), (0.2, 1), 6, 7.2, 82.4),
    0.9: Figures((4.2, 2.2, 0, 4.2, 1.2), (0, 1), 5.4, 6.4, 75.2),
}
_PRINTED_GAINS = "19% to 44%"
_RULES = ("farthest", "cheapest")


def slides() -> list[Slide]:
    paper = samples.sample(samples.PAPER)
    return [_capacities(paper), _flows(paper), _gains(paper), _costs(paper), _detour(paper)]


def rules_that_give(paper: Network, beta: float) -> list[str]:
    """The storage rules whose plan has every figure that Table 3 prints for this level."""
    printed = TABLE_3[beta].cells()
    return [rule for rule in _RULES if Figures.of(results.exact_plan(paper, beta, rule)).cells() == printed]


def _line(paper: Network, arc: int, low: float, high: float) -> str:
    """The straight line through an arc's capacities at two levels."""
    first, second = (paper.arcs.capacity.at(beta)[arc] for beta in (low, high))
    fall = (first - second) / (high - low)
    return number(first + fall * low) + (f" − {number(fall)}β" if fall else "")


def _capacities(paper: Network) -> Slide:
    rows, differing = [], []
    for arc, printed in enumerate(TABLE_2):
        found = _line(paper, arc, 0.1, 0.5), _line(paper, arc, 0.5, 0.9), number(paper.arcs.capacity.at(0.7)[arc])
        pairs = [cell for pair in zip(printed, found, strict=True) for cell in pair]
        rows.append([arc_name(paper, arc), str(paper.arcs.capacity[arc].written()), *pairs])
        differing += [arc_name(paper, arc)] * (found != printed)
    levels = ("β ≤ 0.5", "β > 0.5", "β = 0.7")
    headings = ["Arc", "Estimate", *(f"{side}\n{level}" for level in levels for side in ("Paper", "Stowflow"))]
    sentences = [
        "The paper's Table 2 turns each estimate into a capacity, Φ⁻¹(1 − β). Beside it is what Stowflow finds now.",
        f"They differ for {listing(differing)}." if differing else "Every capacity agrees.",
    ]
    return Slide("Table 2: the capacities", Table(headings, rows), sentences)


def _flows(paper: Network) -> Slide:
    rows, differing = [], []
    for beta, printed in TABLE_3.items():
        rules = rules_that_give(paper, beta)
        found = Figures.of(results.exact_plan(paper, beta, (rules or _RULES)[0]))
        rows.append([f"{beta}", "Paper", *printed.cells()])
        rows.append(["", f"Stowflow, {_rule_word(rules or _RULES[:1])}", *found.cells()])
        differing += [percent(beta)] * (not rules)
    stores = [f"At {name}" for name, keeps in zip(paper.nodes.id, paper.nodes.is_store, strict=True) if keeps]
    arcs = [arc_name(paper, arc).replace(" ", "") for arc in range(len(paper.arcs))]
    headings = ["β", "Plan", *arcs, *stores, "Delivered", "Total", "Cost"]
    verdict = f"They differ at {listing(differing)}." if differing else "Every figure agrees, under the rule named."
    sentences = ["Each arc's flow, what waits at each store, and the sums.", verdict]
    return Slide("Table 3: flows, storage and costs", Table(headings, rows), sentences)


def _rule_word(rules: Sequence[str]) -> str:
    return "either rule" if len(rules) > 1 else "".join(rules) or "neither rule"


def _gains(paper: Network) -> Slide:
    totals = {
        beta: (
            results.exact_plan(paper, beta, "cheapest").total,
            results.exact_plan(paper, beta, "cheapest", False).total,
        )
        for beta in TABLE_3
    }

    def picture(height: int) -> go.Figure:
        figure = flow_figure(results.curve(paper, "cheapest"), None, height)
        for beta, (total, without) in totals.items():
            text = f"<b>+{gain(total, without)}</b>"
            figure.add_annotation(x=beta, y=total, text=text, ax=0, ay=-34, arrowhead=6, arrowcolor="gray")
        return figure.update_yaxes(range=[0, 1.2 * max(total for total, _ in totals.values())])

    least, *_, most = sorted(totals, key=lambda beta: totals[beta][0] / totals[beta][1])
    sentences = [
        f"The paper reports that storage lets {_PRINTED_GAINS} more leave the source.",
        f"At its five levels, Stowflow finds from {gain(*totals[least])} (at {percent(least)} confidence) "
        f"to {gain(*totals[most])} (at {percent(most)}).",
    ]
    return Slide("The gain from storage", picture, sentences)


def _above_the_least(paper: Network) -> dict[float, float]:
    """By how much each printed cost exceeds the least, for the levels where it does."""
    least = {beta: results.exact_plan(paper, beta, "cheapest").cost for beta in TABLE_3}
    return {beta: row.cost - least[beta] for beta, row in TABLE_3.items() if not math.isclose(row.cost, least[beta])}


def _costs(paper: Network) -> Slide:
    above = _above_the_least(paper)
    rows = [
        [
            f"{beta}",
            *(
                f"{cost:.1f}"
                for cost in (printed.cost, *(results.exact_plan(paper, beta, rule).cost for rule in _RULES))
            ),
            f"{above.get(beta, 0):.1f}",
            _rule_word(rules_that_give(paper, beta)).capitalize(),
        ]
        for beta, printed in TABLE_3.items()
    ]
    headings = ["β", "Paper", *(glossary.RULES[rule] for rule in _RULES), "Above the least", "Rule that gives it"]
    sentences = [
        f"At β = {listing([f'{beta}' for beta in above])}, the published costs are "
        f"{listing([f'{excess:.1f}' for excess in above.values()])} above the least.",
        "The sums are right: those rows follow the paper's Algorithm 1, which fills the farthest stores first. "
        "The other rows are the cheapest plans, and the flow moved is the same either way.",
    ]
    return Slide("Two rules, two costs", Table(headings, rows), sentences)


def _detour(paper: Network) -> Slide:
    above = _above_the_least(paper)
    beta = max(above, key=above.__getitem__)
    farthest, cheapest = (results.exact_plan(paper, beta, rule) for rule in _RULES)
    extra = farthest.arcs["flow"] - cheapest.arcs["flow"]
    arc = int(extra.idxmax())
    start, end = (node_name(paper, ends[arc]) for ends in (paper.arcs.tail, paper.arcs.head))
    sentences = [
        f"At β = {beta}, {number(extra[arc])} units cannot get from {start} to the sink. Algorithm 1 carries them on "
        f"to {end}, where flow piles up, at {number(paper.arcs.cost[arc])} a unit.",
        f"Left at {start}, they would cost {number(above[beta])} less. Both are sound plans: choose with the storage "
        "rule.",
    ]
    scene = replace(Scene.of_plan(farthest), marked_arcs=[arc], marked_name="The extra cost")
    return Slide("Where the difference comes from", scene, sentences)
