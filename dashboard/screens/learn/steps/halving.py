"""Step 7: the bisection for the highest confidence at which an amount can be moved."""

import math
from functools import partial

import numpy as np

from dashboard import results
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.intervals import intervals_figure, level
from dashboard.screens.learn.slides import Slide, Step
from solver import InfeasibleError, Network, StowflowError, UnboundedError
from solver.confidence import Trial, bisection
from solver.readable import number
from solver.table import Table
from solver.words.language.amounts import quantity
from solver.words.plan.sentences import confidence

_SHOWN = 7  # halvings, which leave an interval of less than one percentage point

_MATHS = r"""
Capacities only shrink as $\beta$ grows, so a plan that exists at some confidence exists at every lower one (the
paper's Lemma 1). Begin with $[\beta_\text{low}, \beta_\text{high}] = [0, 1]$ and try the middle,

$$
\beta = \tfrac{1}{2}(\beta_\text{low} + \beta_\text{high}).
$$

If a plan moves the amount there, $\beta$ becomes $\beta_\text{low}$, and otherwise $\beta_\text{high}$. After $k$
trials the interval is $2^{-k}$ wide, so a tolerance $\varepsilon$ takes $\lceil \log_2 (1/\varepsilon) \rceil$ trials.
Stowflow stops at $\varepsilon = 10^{-7}$.
"""


def suggested_amount(network: Network) -> float:
    """A round amount whose answer lies inside the range, and takes trials of both outcomes to find."""
    for beta in (0.35, 0.1, 0.01):
        try:
            total = results.exact_plan(network, beta, "cheapest").total
        except StowflowError:
            continue
        if total:
            digits = 2 - math.floor(math.log10(total))
            return round(math.floor(total * 10**digits + 1e-9) / 10**digits, digits)
    capacity = network.arcs.capacity.at(0.35)
    return float(f"{capacity[np.isfinite(capacity)].max(initial=1):.2g}")


def _finding(network: Network, amount: float, trial: Trial) -> str:
    try:
        most = results.exact_plan(network, trial.beta, "cheapest").total
    except UnboundedError:
        most = math.inf
    except InfeasibleError:
        return "the minimums cannot be met"
    if trial.feasible:
        return f"{'any amount' if math.isinf(most) else f'up to {number(most)}'} can leave, which is enough"
    if most >= amount:
        return f"the minimums force more than {number(amount)} to move"
    return f"only {number(most)} can leave, which is too little"


def highest_confidence(case: Case, amount: float) -> Step:
    network = case.network
    trials = list(bisection(network, amount))
    best = max((trial.beta for trial in trials if trial.feasible), default=None)
    ladder = partial(intervals_figure, trials[:_SHOWN])
    sentences = [
        f"Now turn the question round: what is the highest confidence for moving {quantity(network, amount)}?",
        "The answer lies somewhere in this bar. Try its middle, and one half can be ruled out.",
    ]
    slides = [Slide("How sure can we be?", partial(ladder, 0, None), sentences)]
    for count, trial in enumerate(trials[:_SHOWN], 1):
        lesson = "So it works at every lower confidence too" if trial.feasible else "More confidence cannot help"
        low, high = (trial.beta, trial.high) if trial.feasible else (trial.low, trial.beta)
        sentences = [
            f"At {level(trial.beta)}, {_finding(network, amount, trial)}.",
            f"{lesson}: look between {level(low)} and {level(high)}.",
        ]
        slides.append(Slide(f"Trial {count}: try {level(trial.beta)}", partial(ladder, count, None), sentences))
    sentences = [
        f"Each trial halves the interval, and after {len(trials)} it is narrower than a millionth.",
        confidence(network, amount, best, storage=True),
    ]
    slides.append(Slide("The highest confidence", partial(ladder, _SHOWN, best), sentences))
    rows = [
        (count, *(f"{beta:.7f}" for beta in (trial.low, trial.high, trial.beta)), "yes" if trial.feasible else "no")
        for count, trial in enumerate(trials, 1)
    ]
    return Step(slides, _MATHS, Table(("Trial", "From", "To", "Tried", "A plan exists"), rows))
