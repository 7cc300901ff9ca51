"""A study in words: its worst case, its table, and the cases that need a second look."""

from solver.errors import NetworkError
from solver.improve.comparison import Comparison
from solver.network import Network
from solver.network.scenarios import changes_at
from solver.readable import counted, percent, quoted, quoted_list
from solver.studies.cases import Case, Study
from solver.studies.question import Answer
from solver.table import Table
from solver.words.improve.changes import summary
from solver.words.language.durations import duration, lasting, whole_minutes
from solver.words.language.terms import in_terms
from solver.words.studies.answer import ABOUT, answers_table, basis, effect, headline, said


def title(study: Study) -> str:
    about = ABOUT[study.by]
    return f"{about[0].upper()}{about[1:]}, at {percent(study.beta)} confidence"


def worst_sentence(study: Study) -> str:
    """A case that has no answer may be worse still, so it is never left out."""
    network, worst = study.network, study.worst
    whole = [case for case in study.cases if not case.area]
    if not (worst and worst.answer):
        return "No case has an answer."
    if len(whole) == 1:
        return headline(network, worst.answer)
    opening, answers = f"At {percent(study.beta)} confidence,", [case.answer for case in whole if case.answer]
    without = [case.name for case in whole if not case.answer]
    rest = f" {quoted_list(without, 3)} {'has' if len(without) == 1 else 'have'} no answer." * bool(without)
    if len(answers) == 1:
        return f"{opening} in {quoted(worst.name)} {said(network, worst.answer)}.{rest}"
    if not study.clearly_worst:
        return f"{opening} no case is worse than another: {said(network, worst.answer)}.{rest}"
    which = f"the worst of {counted(len(answers), 'case')} is {quoted(worst.name)}"
    return f"{opening} {which}: {said(network, worst.answer)}.{_worst_for_time(study, worst.answer)}{rest}"


def _worst_for_time(study: Study, worst: Answer) -> str:
    """The amount that is short counts first, so another case may be worse for the time."""
    answers = [(case.answer, quoted(case.name)) for case in study.cases if case.answer and not case.area]
    if study.by == "clearance":
        slowest, name = max(answers, key=lambda pair: pair[0].finish)
        later = whole_minutes(slowest.finish) > whole_minutes(worst.finish)
        return f" The slowest is {name}, at {duration(slowest.finish)}." * later
    if study.by == "endurance" and (short := [pair for pair in answers if pair[0].short]):
        first, name = min(short, key=lambda pair: pair[0].lasts)
        when = f"after {lasting(first.lasts)}" if first.lasts else "from the start"
        return f" The first to fall short is {name}, {when}." * (first.lasts < worst.lasts)
    return ""


def _problems(study: Study, case: Case) -> list[str]:
    named = quoted(case.name) + f", {case.area} alone," * bool(case.area)
    found = list(case.doubts)
    if case.reason:
        reason = in_terms(study.network, case.reason)
        found.append(reason if reason.startswith(f"Scenario {named}") else f"{named} has no answer. {reason}")
    if case.instead:
        own = f"By itself, {named} would be judged by {ABOUT[case.instead]}"
        found.append(f"{own}. Here it is judged as the base case is, by {ABOUT[study.by]}.")
    return found


def problems(study: Study) -> list[str]:
    return [problem for case in study.cases for problem in _problems(study, case)]


def study_table(study: Study) -> Table:
    areas, worst = any(case.area for case in study.cases), study.clearly_worst

    def remark(case: Case) -> str:
        remarks = ["worst"] * (case is worst) + ["no answer"] * (not case.answer)
        return ", ".join(remarks + ["not applied whole"] * bool(case.doubts))

    rows = [
        ([case.name, *[f"{case.area} alone" if case.area else "Everyone"] * areas], case.answer) for case in study.cases
    ]
    table = answers_table(study.network, ["Scenario", *["Who leaves"] * areas], rows)
    note = basis(study.network, [case.answer for case in study.cases if case.answer])
    if not any(remarks := list(map(remark, study.cases))):
        return table._replace(note=note)
    cells = [[*row, remark] for row, remark in zip(table.rows, remarks, strict=True)]
    return table._replace(headers=[*table.headers, "Remark"], rows=cells, note=note)


def assumptions_table(network: Network) -> Table:
    rows = []
    for position, entry in enumerate(network.scenarios):
        try:
            rows.append((entry.name, summary(changes_at(network, position), network)))
        except NetworkError as error:
            rows.append((entry.name, str(error)))
    return Table(("Scenario", "How it differs from the base case"), rows)


def verdict(comparison: Comparison) -> str:
    """Empty unless both have an answer over time, in the same units."""
    beta, before, after, found = comparison
    if not (before.answer and after.answer and comparison.same_units):
        return ""
    old, new = quoted(before.name), quoted(after.name)
    if not found:
        return f"{old} and {new} do not differ."
    return f"From {old} to {new}, at {percent(beta)} confidence: {effect(after.network, before.answer, after.answer)}."


def comparison_table(comparison: Comparison) -> Table:
    rows = [((one.name,), one.answer) for one in (comparison.before, comparison.after)]
    network = comparison.after.network
    return answers_table(network, ["Case"], rows)._replace(note=basis(network, [one for _, one in rows if one]))
