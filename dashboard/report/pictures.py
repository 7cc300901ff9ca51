"""The report's figures, at the width of an A4 page."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard import results
from dashboard.figures.charts.curves import cost_figure, flow_figure, overlaid_curves
from dashboard.figures.charts.endurance import levels_figure, strips_figure
from dashboard.figures.charts.rankings import ranking_figure, storage_use_figure
from dashboard.figures.charts.study import budget_figure, study_figure
from dashboard.figures.network import findings
from dashboard.figures.network.drawing import is_detailed, network_figure
from dashboard.figures.network.scene import Scene
from dashboard.figures.network.stock_film import scene_at
from dashboard.report import sources
from dashboard.report.contents import Contents
from dashboard.report.one_period import OnePeriod
from dashboard.report.sources import SourcePage
from solver import Plan
from solver.improve.comparison import Comparison
from solver.improve.cuts import Bottleneck
from solver.improve.gap import Remedy
from solver.words.endurance.sentences import first_short_step
from solver.words.improve.names import holding
from solver.words.plan.sentences import has_costs

WIDTH = 680  # 180 mm: A4 less the margins in report.css
_HALF = 335
_MOST_STORES = 10
MOST_SOURCE_DRAWINGS = 40  # more sources than this get no drawings, and share their pages


def _half(figure: go.Figure) -> go.Figure:
    """Curves, two to a row. That leaves the legend room for the lines only."""
    figure.update_traces(showlegend=False, selector={"mode": "none"})
    figure.update_xaxes(title_standoff=8).update_yaxes(title_standoff=8)
    return figure.update_layout(width=_HALF, font_size=10, legend_font_size=9.5, margin={"l": 4, "r": 16})


def _drawing(scene: Scene, share: float = 1) -> go.Figure:
    """Low enough to share a page with its words."""
    count = len(scene.network.nodes)
    larger = 560 if is_detailed(scene.network) else 500
    height = 250 if count <= 6 else 350 if count <= 12 else 450 if count <= 20 else larger
    return network_figure(scene, WIDTH, max(220, share * height), text_size=11).update_layout(width=WIDTH)


def _bottleneck(plan: Plan, cut: Bottleneck) -> dict[str, go.Figure]:
    """Small networks fit two to a page. A large one also gets a close-up of the largest limit."""
    name, scene, largest = f"bottleneck-{cut.measure}", findings.cut_scene(plan, cut), holding(plan.network, cut)[0]
    if not findings.needs_close_up(plan.network):
        crowded = is_detailed(plan.network) and len(plan.network.nodes) > 20
        return {name: _drawing(findings.uncluttered(scene), 1.2 if crowded else 0.8)}
    scenes = findings.uncluttered(scene), findings.close_up(scene, largest.arc, largest.node)
    whole, part = (network_figure(one, _HALF, 440, text_size=10).update_layout(width=_HALF) for one in scenes)
    return {name: whole, f"{name}-close-up": part}


def figures(contents: Contents, comparison: Comparison | None) -> dict[str, go.Figure]:
    """By the names that the template asks for. One with nothing to show is left out."""
    drawn, (study, best, *_) = {}, contents.decision
    if contents.story:
        run = contents.story.run
        drawn["shortages"] = strips_figure(run, WIDTH)
        drawn |= {"levels": levels_figure(run, WIDTH, 280)} if run.holders.any() else {}
    if contents.confidence and contents.confidence.table.rows:
        drawn["by-confidence"] = contents.confidence.figure(250)
    if study and study.network.scenarios:
        drawn["study"] = study_figure(study, WIDTH)
    if best and len(best.steps) > 1:
        drawn["budget"] = budget_figure(best, 230)
    drawn = {name: figure.update_layout(width=WIDTH, font_size=11) for name, figure in drawn.items()}
    drawn |= {"network": _drawing(scene_at(run, first_short_step(run)))} if contents.story else {}
    drawn |= contents.timing.figures(WIDTH) if contents.timing else {}
    beside = comparison if contents.question == "plan" else None
    return drawn | (_plan_figures(contents.one_period, beside) if contents.one_period else {})


def _plan_figures(contents: OnePeriod, comparison: Comparison | None) -> dict[str, go.Figure]:
    plan, curve, assessment = contents.plan, contents.curve, contents.assessment
    drawn = {
        "plan": _drawing(Scene.of_plan(plan), 1 if is_detailed(plan.network) else 0.85),
        "flow-curves": _half(flow_figure(curve, plan.beta, 250, contents.needs)),
    }
    if has_costs(plan.network):
        drawn["cost-curves"] = _half(cost_figure(curve, plan.beta, 250))
    for cut in assessment.bottlenecks.distinct:
        drawn |= _bottleneck(plan, cut) if holding(plan.network, cut) else {}
    for name, remedy in (("widening", assessment.gap.widening), ("reversal", assessment.gap.reversal)):
        if isinstance(remedy, Remedy) and remedy.change.arcs:
            drawn[f"gap-{name}"] = _drawing(findings.uncluttered(findings.remedy_scene(remedy)))
    for ranking in (assessment.widenings, assessment.storage, assessment.losses):
        if ranking.options:
            drawn[ranking.kind] = ranking_figure(ranking, WIDTH).update_layout(width=WIDTH)
    if uses := [use for use in assessment.storage_use[:_MOST_STORES] if use.most]:
        drawn["storage-use"] = storage_use_figure(plan.network, uses, WIDTH).update_layout(width=WIDTH)
    if comparison and comparison.same_units and comparison.before.plan:
        curves = [(comparison.before.name, results.curve(comparison.before.network, plan.rule))]
        for measure in ("delivered", "total"):
            figure = overlaid_curves([*curves, (comparison.after.name, curve)], measure, plan.beta, 250)
            drawn[f"compare-{measure}"] = _half(figure)
    if comparison and (scene := findings.differences_scene(comparison)) and (scene.marked_arcs or scene.marked_nodes):
        drawn["differences"] = _drawing(findings.uncluttered(scene), 0.8)
    return drawn


def source_figures(plan: Plan, pages: Sequence[SourcePage]) -> dict[str, go.Figure]:
    if len(pages) > MOST_SOURCE_DRAWINGS:
        return {}
    share = 0.65 if 12 < len(plan.network.nodes) <= 20 else 0.8
    scenes = {f"source-{i}": sources.scene(plan, page) for i, page in enumerate(pages, 1) if page.journeys}
    return {name: _drawing(scene, share) for name, scene in scenes.items()}
