"""The step for a network with times: why the nearest exit is slow, and what one post changes."""

from dataclasses import replace

import numpy as np

import solver
from dashboard import results
from dashboard.figures.network.findings import timed_scene
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.wording import arc_name, node_name
from solver import NetworkError, RoutePlan, UnboundedError
from solver.arrays import Floats
from solver.readable import number
from solver.table import Table
from solver.words.language.amounts import quantity
from solver.words.language.durations import duration
from solver.words.language.terms import in_terms
from solver.words.time.departure_table import left

_MATHS = r"""
An arc with capacity $u$ for a period of $P$ minutes lets in $r = u / P$ a minute, and the rest queue. If $n$ must pass
it, the last cannot enter until $n / r$ minutes after the first, however short the arc is. So the finish is at least

$$
\max_{(i,j)} \; \frac{n_{ij}}{r_{ij}}.
$$

The nearest exit makes each journey shortest on empty arcs, and pays no heed to $n_{ij}$. A post changes the way on from
one node. Stowflow tries the posts that may help, follows every queue again for each, and keeps the best.
"""


def nearest_exit(case: Case) -> Step:
    try:
        alone, posted, several = (results.run(solver.route_plan, case.network, case.beta, n, True) for n in (0, 1, 3))
    except (NetworkError, UnboundedError) as error:
        sentences = [in_terms(case.network, error), "Mend that on the Time screen."]
        return Step([Slide("No answer over time", scenes.capacities(case), sentences)], "")
    if not _minutes(alone).any():
        sentences = ["Nothing here passes an arc that has a limit.", "So no queue forms, and no post can help."]
        return Step([_ways(alone), Slide("No queues", _loads(alone, [], ""), sentences)], _MATHS)
    return Step([_ways(alone), _queue(alone), _post(alone, posted, several)], _MATHS, _table(alone, posted))


def _minutes(plan: RoutePlan) -> Floats:
    """How long each arc takes to let in all that uses it, in its busier direction."""
    rate = plan.arcs["rate"].to_numpy()
    return np.divide(_passing(plan), rate, out=np.zeros(rate.size), where=rate > 0)


def _passing(plan: RoutePlan) -> Floats:
    return np.maximum(plan.arcs["backward"], plan.arcs["flow"] - plan.arcs["backward"]).to_numpy()


def _outcome(plan: RoutePlan) -> str:
    stuck = f", with {quantity(plan.network, left(plan, plan.left))} left behind" * bool(plan.left)
    return f"the last arrives after {duration(plan.finish)}{stuck}" if plan.total else "nothing arrives"


def _ways(plan: RoutePlan) -> Slide:
    network = plan.network
    labels = {arc: f"{number(minutes)} min" for arc, minutes in enumerate(network.arcs.time)}
    used = sorted({arc for arcs in plan.trips["arcs"] for arc in arcs})
    scene = replace(Scene.of_network(network, plan.beta), arc_labels=labels).marking(used, [], "Taken")
    sentences = ["Now count the minutes: with nobody to direct them, all take the quickest way to a sink with room."]
    longest = duration(max((network.arcs.time[list(arcs)].sum() for arcs in plan.trips["arcs"]), default=0))
    sentences.append(f"On empty arcs, no such journey takes over {longest}." if used else "Here nobody has a way.")
    return Slide("Everyone takes the nearest exit", scene, sentences)


def _loads(plan: RoutePlan, marked: list[int], name: str) -> Scene:
    labels = {
        arc: f"{number(round(amount) if amount >= 100 else amount)} in {duration(minutes)}" if minutes else ""
        for arc, (amount, minutes) in enumerate(zip(_passing(plan), _minutes(plan), strict=True))
    }
    notes = dict.fromkeys(range(len(plan.network.nodes)), "")
    return replace(timed_scene(plan, marked, [], name), arc_labels=labels, node_notes=notes)


def _queue(plan: RoutePlan) -> Slide:
    network, minutes = plan.network, _minutes(plan)
    arc = int(minutes.argmax())
    amount, rate = _passing(plan)[arc], plan.arcs["rate"].iat[arc]
    idle = int(((plan.arcs["flow"] == 0) & (plan.arcs["rate"] > 0)).sum())
    unused = f", while {idle} {'arc stands' if idle == 1 else 'arcs stand'} empty" * bool(idle)
    sentences = [
        f"{quantity(network, amount)} must pass {arc_name(network, arc)}, which lets in {number(rate)} a minute.",
        f"That alone takes {number(amount)} ÷ {number(rate)} = {number(minutes[arc])} minutes{unused}.",
        f"In all, {_outcome(plan)}.",
    ]
    title = "Why the nearest exit is slow" if len(plan.queues) else "Here no queue forms"
    return Slide(title, _loads(plan, [arc], "Takes longest"), sentences)


def _post(alone: RoutePlan, posted: RoutePlan, several: RoutePlan) -> Slide:
    network = alone.network
    if not posted.posts_used:
        sentences = [
            "A post stands at one node, and sends all who pass it another way.",
            "Here none was found that does better on its own.",
        ]
        return Slide("One post changes nothing", _loads(alone, [], ""), sentences)
    post = next(posted.posts.itertuples())
    node, arc = network.nodes.index[post.id], int(_minutes(alone).argmax())
    order = f"sends everyone along {arc_name(network, post.arc)}" if post.arc >= 0 else "keeps everyone there"
    before, after = (_minutes(plan)[arc] for plan in (alone, posted))
    why = ", away from where they would be cut off" * (posted.left < alone.left)
    if after < 0.99 * before:
        why = f", so {arc_name(network, arc)} is needed for {number(after)} minutes, not {number(before)}"
    sentences = [
        f"A post at {node_name(network, node)} {order}{why}.",
        f"Now {_outcome(posted)}; without it, {_outcome(alone)}.",
    ]
    if several.posts_used > 1:
        sentences.append(f"With {several.posts_used} posts to spread the load, {_outcome(several)}.")
    scene = _loads(posted, [post.arc] * (post.arc >= 0), "The post")
    return Slide("What one post changes", replace(scene, marked_nodes=[node]), sentences)


def _table(alone: RoutePlan, posted: RoutePlan) -> Table:
    names = [arc_name(alone.network, arc) for arc in range(len(alone.network.arcs))]
    columns = {"Arc": names, "Lets in a minute": alone.arcs["rate"], "Pass": _passing(alone)}
    columns |= {"Minutes": _minutes(alone), "Pass, with the post": _passing(posted), "Minutes then": _minutes(posted)}
    return Table.by_column(columns, words=["Arc"])
