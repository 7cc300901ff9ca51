"""The main answer over time against confidence, for its screen and for the report."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go

from dashboard import results
from dashboard.figures.charts.endurance import lasting_figure
from dashboard.figures.charts.timing import finish_figure
from solver import Network, RoutePlan
from solver.readable import percent
from solver.studies.question import answer_of
from solver.table import Table
from solver.words.studies.answer import across_confidences, answers_table, basis


class ByConfidence(NamedTuple):
    """The table has no rows where confidence changes nothing."""

    sentence: str
    table: Table
    figure: Callable[[float], go.Figure]  # of its height


def against_confidence(network: Network, beta: float) -> ByConfidence:
    found = results.by_confidence(network, beta)
    answers = list(map(answer_of, found.values()))
    table = answers_table(network, ["Confidence"], [((percent(one.beta),), one) for one in answers], whole=False)
    table = table._replace(note=basis(network, answers))
    if len({row[1:] for row in table.texts()}) == 1:
        table = table._replace(rows=[])
    if plans := {level: one for level, one in found.items() if isinstance(one, RoutePlan)}:
        return ByConfidence(across_confidences(network, answers), table, partial(finish_figure, plans, beta, None))
    sentence = across_confidences(network, answers, results.lasts_up_to(network))
    return ByConfidence(sentence, table, partial(lasting_figure, results.endurance_by_confidence(network, beta), beta))
