"""Steps 1 and 2: from the experts' estimates to a network of plain numbers."""

from functools import partial
from typing import NamedTuple

import numpy as np

from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures import belief
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.wording import arc_name, node_name, node_names
from solver import Network
from solver.network.bounds import Bounds, values_at
from solver.network.distributions import Distribution, parse_bound
from solver.readable import number, percent
from solver.table import Table

_COMBINED = 5  # arcs in the example of how beliefs combine

_ESTIMATE_MATHS = r"""
A capacity is an uncertain variable $\xi$ with distribution $\Phi(x) = \mathcal{M}\{\xi \le x\}$, where $\mathcal{M}$
is Liu's uncertain measure: a degree of belief. Beliefs in an event and in its opposite add up to 1, so for a flow $f$

$$
\mathcal{M}\{f \le \xi\} \ge \beta \iff f \le \Phi^{-1}(1 - \beta).
$$

For a zigzag $Z(a, b, c)$, with $\alpha = 1 - \beta$:

$$
\Phi^{-1}(\alpha) = \begin{cases} (1 - 2\alpha)a + 2\alpha b & \alpha < 1/2 \\
(2 - 2\alpha)b + (2\alpha - 1)c & \alpha \ge 1/2 \end{cases}
$$

Independent beliefs combine by their minimum:
$\mathcal{M}\{A \cap B\} = \min(\mathcal{M}\{A\}, \mathcal{M}\{B\})$.
"""
_NETWORK_MATHS = r"""
Each arc $(i, j)$ gets the capacity $u_{ij} = \max(0, \Phi_{ij}^{-1}(1 - \beta))$, and likewise every supply, demand,
throughput and storage limit $v_i$. A plan is a flow $f_{ij}$ on each arc and an amount $s_i$ kept at each junction:

$$
0 \le f_{ij} \le u_{ij}, \qquad 0 \le s_i \le v_i, \qquad \sum_j f_{ji} = \sum_j f_{ij} + s_i.
$$

An arc's minimum takes the place of the first 0. With every $s_i = 0$ the flow is conservative.
"""


class Estimate(NamedTuple):
    subject: str
    bound: Distribution

    def at(self, beta: float) -> float:
        return values_at(self.bound, beta)[0]


def _widest_first(bounds: Bounds) -> list[int]:
    """The uncertain bounds, the most uncertain for its size first. A zigzag is preferred: it can be read by hand."""
    high, low = (np.nan_to_num(bounds.at(beta), posinf=0) for beta in (0.05, 0.95))
    spread = np.divide(high - low, high, out=np.zeros(len(bounds)), where=high > 0)
    zigzag = np.array([bound.kind == "zigzag" for bound in bounds], dtype=bool) & (spread > 0)
    return np.argsort(-(spread + zigzag), kind="stable")[: np.count_nonzero(spread)].tolist()


def estimates(network: Network) -> list[Estimate]:
    """The lesson works through the first."""
    capacity = network.arcs.capacity
    found = [Estimate(f"the capacity of {arc_name(network, arc)}", capacity[arc]) for arc in _widest_first(capacity)]
    for field in ("storage", *scenes.NODE_LIMITS):
        bounds = getattr(network.nodes, field)
        found += [
            Estimate(f"the {field} of {node_name(network, node)}", bounds[node]) for node in _widest_first(bounds)
        ]
    return found


def _in_words(estimate: Estimate) -> str:
    kind, values = estimate.bound
    middle = f"as readily above {number(estimate.at(0.5))} as below"
    if kind in ("zigzag", "linear"):
        return f"between {number(values[0])} and {number(values[-1])}, and {middle}"
    if kind == "expert":
        return f"between {number(values[0])} and {number(values[-2])}, with a belief for {len(values) // 2} values"
    return f"{middle}, with no firm ceiling"


def an_estimate(case: Case) -> Step:
    beta, unit, own = case.beta, case.network.unit, next(iter(estimates(case.network)), None)
    estimate = own or Estimate("the capacity of a new road", parse_bound("Z(2, 3, 5)"))
    opening = "Nobody has measured" if own else "Your network has no estimates, so suppose that nobody has measured"
    sure, doubt, value = percent(beta), percent(1 - beta), number(estimate.at(beta))
    ladder = ", ".join(f"{number(estimate.at(level))} at {percent(level)}" for level in (0.1, 0.5, 0.9))
    slides = [
        Slide(
            "An expert's estimate",
            partial(belief.distribution_figure, estimate.bound, None, unit),
            [
                f"{opening} {estimate.subject}.",
                f"An expert puts it {_in_words(estimate)}.",
                "That opinion is an uncertainty distribution: the curve's height is the belief that the true value is "
                "at most the amount beneath.",
            ],
        ),
        Slide(
            "Reading off a number",
            partial(belief.distribution_figure, estimate.bound, beta, unit),
            [
                f"To be {sure} sure that a plan fits, allow only {doubt} belief that the true value is too small.",
                f"So start at {doubt} on the left, go across to the curve, and down: count on {value}.",
            ],
        ),
        Slide(
            "More confidence, less capacity",
            partial(belief.estimate_figure, estimate.bound, beta, unit),
            [
                "The surer you want to be, the less you may count on.",
                f"This estimate gives {ladder}. Move the confidence slider in the sidebar, and the dot follows.",
            ],
        ),
        Slide(
            "Belief, not probability",
            partial(belief.combination_figure, beta, _COMBINED),
            [
                "A probability needs many observations, and here there is only an opinion.",
                f"Independent probabilities multiply: {_COMBINED} arcs at {sure} each would all hold with "
                f"{belief.whole_percent(beta**_COMBINED)}.",
                f"Beliefs are as strong as the weakest one, so the whole plan holds with {sure}, however large it is.",
            ],
        ),
    ]
    return Step(slides, _ESTIMATE_MATHS)


def the_network(case: Case) -> Step:
    network, beta, nodes = case.network, case.beta, case.network.nodes
    sources, sinks, stores = (np.flatnonzero(kind) for kind in (nodes.is_source, nodes.is_sink, nodes.is_store))
    keeping = (
        f"Some may wait on the way, at {node_names(network, stores)}." if stores.size else "None may wait on the way."
    )
    if estimate := next(iter(estimates(network)), None):
        turned = (
            f"Read every estimate at {percent(beta)} in the same way: for {estimate.subject}, "
            f"{scenes.written(estimate.bound)} becomes {number(estimate.at(beta))}."
        )
    else:
        turned = "Nothing in this network is uncertain, so its numbers are the same at every confidence."
    as_given = [
        f"Flow starts at {node_names(network, sources)} and should reach {node_names(network, sinks)}. {keeping}",
        "Beside each arc is its capacity: the most it can carry in one planning period.",
    ]
    as_counted = [turned, f"Any plan that keeps within these plain numbers holds with {percent(beta)} belief."]
    slides = [
        Slide("The network, as estimated", scenes.estimates(case), as_given),
        Slide(f"The network at {percent(beta)} confidence", scenes.capacities(case), as_counted),
    ]
    capacity = network.arcs.capacity
    rows = [(arc_name(network, i), str(capacity[i].written()), value) for i, value in enumerate(capacity.at(beta))]
    return Step(slides, _NETWORK_MATHS, Table(("Arc", "Estimate", f"Capacity at {percent(beta)}"), rows))
