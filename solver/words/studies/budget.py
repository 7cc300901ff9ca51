"""What a budget should buy, in words."""

import math

from solver.errors import NetworkError
from solver.network import Network
from solver.network.scenarios import project_at
from solver.readable import counted, number, percent, quoted_list
from solver.studies.budget import BestProjects, Choice
from solver.studies.question import Answer, order
from solver.table import Table
from solver.words.improve.changes import summary
from solver.words.studies.answer import answers_table, basis, columns, effect, said


def recommendation(best: BestProjects) -> str:
    return f"{choice(best)} {nearly_as_good(best)}".strip()


def choice(best: BestProjects) -> str:
    network, budget = best.network, number(best.budget)
    if not network.projects:
        return "The network has no projects to choose among."
    if best.names:
        outcome = effect(network, best.before, best.answer) if best.before else said(network, best.answer)
        which = f"{'the best choice' if best.exhaustive else 'the best that a search found'} is"
        cost = f"{quoted_list(best.names, 12)}, at a cost of {number(best.cost)}"
        return f"For a budget of {budget}, {which} {cost}: {outcome}, at {percent(best.answer.beta)} confidence."
    none = "no project, and no set of them, improves the answer" if best.exhaustive else "a search found no gain"
    words = f"Within a budget of {budget}, {none if best.tried > 1 else 'no project is affordable'}."
    if dearer := [step for step in notable_steps(best) if order(step.answer.score, best.answer.score) > 0]:
        outcome = effect(network, best.answer, dearer[0].answer)
        words += f" With {number(dearer[0].cost)} for {quoted_list(dearer[0].names)}, {outcome}."
    return words


def _outcome(best: BestProjects, answer: Answer) -> list[str]:
    """As it is read, so without the figures that only break ties."""
    shown = columns(best.network, [step.answer for step in best.steps])
    return [(one.form or number)(one.value(answer)) for one in shown if one.figure != "ninety"]


def nearly_as_good(best: BestProjects) -> str:
    """The best set may spend much on breaking a tie."""
    if not best.names:
        return ""
    cheapest = next(step for step in best.steps if _outcome(best, step.answer) == _outcome(best, best.answer))
    if cheapest.names == best.names:
        return ""
    change = effect(best.network, cheapest.answer, best.answer)
    which = (
        f"{quoted_list(cheapest.names, 12)} alone, at {number(cheapest.cost)},"
        if cheapest.names
        else "Building nothing"
    )
    return f"{which} would do nearly as well: with the rest too, {change}."


def notable_steps(best: BestProjects) -> list[Choice]:
    """The best set, and each that plainly beats all the cheaper ones."""
    outcomes = [None, *(_outcome(best, step.answer) for step in best.steps)]
    return [step for i, step in enumerate(best.steps) if outcomes[i] != outcomes[i + 1] or step.names == best.names]


def effort(best: BestProjects) -> str:
    if best.tried < 2:
        return ""
    sets = counted(best.tried - 1, "set")
    if best.exhaustive:
        return f"Every affordable set of projects was tried: {sets}, each solved anew."
    return f"There are too many sets of projects to try them all. A search tried {sets}, so a better one may exist."


def projects_table(network: Network) -> Table:
    rows = []
    for position, entry in enumerate(network.projects):
        try:
            project = project_at(network, position)
            rows.append((entry.name, project.cost, summary(project.changes, network)))
        except NetworkError as error:
            rows.append((entry.name, math.nan, str(error)))
    return Table(("Project", "Building cost", "What it changes"), rows, [1])


def steps_table(best: BestProjects) -> Table:
    rows = [((step.cost, " + ".join(step.names) or "Nothing"), step.answer) for step in notable_steps(best)]
    note = basis(best.network, [step.answer for step in best.steps])
    note += " Beyond the budget, not every set may have been tried." * (best.steps[-1].cost > best.budget)
    return answers_table(best.network, ["Building cost", "Projects"], rows, whole=False)._replace(note=note)
