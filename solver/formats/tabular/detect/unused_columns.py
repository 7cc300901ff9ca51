"""The tables and columns that were not used. Those that may hold an amount, a direction or a closure are doubts."""

import re

from solver.formats.tabular.arcs.states import some
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import phrase, split_brackets
from solver.formats.tabular.cells.values import is_answer, is_time, range_of
from solver.formats.tabular.detect.fields import AMOUNTS, UNUSED, Columns
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.tables import is_failed_formula, text_of
from solver.phrase import Phrase
from solver.readable import quoted

# What is known to describe an arc or a node without limiting it.
_HARMLESS = re.compile(
    r"\b(?:\w?id|osmid|objectid|key|index|unnamed|no|nr|num|number|ref|code|zip|postcode|phone|tel|telephone|year|date"
    r"|built|length|leng|len|distance|dist|km|miles|speed|mph|kph|maxspeed|elevation|elev|altitude|height|depth|head"
    r"|slope|grade|diameter|roughness|pressure|[xyz]\d?|lat|lon|lng|long|latitude|longitude|coord|zone|class|type"
    r"|category|toll|power|alpha|beta|vdf|bpr|color|colour|paved|surface|lit|bridge|tunnel"
    r"|reversed|street count|degree|label|notes?|comments?)\b"
)
_TELLING = re.compile(
    r"\b(?:number|no|num) of\b|\b(?:per|max|cap\w*|suppl\w+|demand\w*|limit|closed|blocked|open|way)\b"
)
_MOST_ASKED = 3  # columns of one table, each with its own question
_CHOICES = {
    "arcs": {"capacity": "The capacity", "cost": "The cost", "time": "The travel time"},
    "nodes": {"supply": "What starts there", "demand": "What is needed there", "storage": "What can stay there"},
    "stocks": {
        "stock": "What is there now",
        "supply": "What comes in",
        "demand": "What is needed",
        "storage": "Its size",
    },
    "flags": {name: f"Yes is {name.replace('_', '-')}" for name in ("two_way", "one_way", "closed", "open")},
}


def is_harmless(header: str) -> bool:
    name = phrase(split_brackets(header)[0])
    return bool(_HARMLESS.search(name)) and not (_TELLING.search(name) and "speed" not in name)


def _unused(reading: Columns) -> list[int]:
    return [column for column in reading.filled() if reading.field_at(column) == UNUSED and len(reading.table)]


def _table_named(reading: Columns) -> str:
    table = reading.table
    return f"{table.place}, from {table.noun} {table.numbers[0]}" if len(table) else table.place


def notices(reading: Columns) -> list[str]:
    if not reading.kind:
        return [f"{_table_named(reading)}: not used, as it is neither a table of arcs nor one of their nodes."]
    if not (
        unused := [i for i in _unused(reading) if not (reading.table.typed and reading.table.fixed.get(i) == UNUSED)]
    ):
        return []
    subject = "the column {} was" if len(unused) == 1 else "the columns {} were"
    return [f"{reading.table.place}: {subject.format(reading.named(*unused))} not used."]


def _holds(reading: Columns, column: int) -> str:
    """What an unused column may be: "numbers" of something, "flags", or nothing that matters."""
    table, cells = reading.table, reading.sample(column)
    header, texts = table.headers[column], [text_of(cell) for cell in cells]
    suggested = meaning(header, reading.kind or "nodes")[0]
    counting = len(texts) > 2 and texts in ([str(i) for i in range(start, start + len(texts))] for start in (0, 1))
    if counting or not cells or suggested in ("id", "name", "x", "y") or table.as_saved:
        return ""
    if is_harmless(header) and (suggested in ("", "cost") or header == "reversed"):
        return ""
    if column in table.fixed:  # and the user has given its field to another
        return ""
    if table.noun == "line" and not suggested:  # the further values of a format's fixed form
        return ""
    if all(map(is_answer, cells)):
        varied = len(set(table.columns[column])) > 1
        return "flags" if reading.kind == "arcs" and (varied or suggested) else "numbers" * (suggested in AMOUNTS)
    return "numbers" if 2 * sum(is_value(cell) or is_failed_formula(cell) for cell in cells) > len(cells) else ""


def _unsettled(reading: Columns) -> list[int]:
    settled = {*reading.asked, *reading.chosen}
    return [i for i in _unused(reading) if i not in settled and reading.is_free(i)]


def ready_doubts(reading: Columns) -> dict[int, Doubt]:
    """By column. Without its ready times or closures an answer is too good, so each is asked about."""
    table, used, found = reading.table, reading.of.get("ready"), {}
    for column in _unsettled(reading) if reading.kind != "nodes" else ():
        name = meaning(table.headers[column], "arcs")[0]
        odd_cells = [
            cell for cell in reading.distinct(column) if name in ("closes", "reopens") and not is_time(cell, name)
        ]
        if odd_cells and not table.as_saved:
            fact = f"{table.place}: the column {reading.named(column)} was not used, as {some(odd_cells[:1])} is not a "
            fact += "time since the start. So it closes nothing."
            question = 'Go on? If not, write times like "36 h" or "day 3", or give dates a row "Start date".'
            found[column] = Doubt(f"{table.key}/{column}", fact, question, reading.option(column, UNUSED))
    for column in _unsettled(reading) if reading.kind != "arcs" and used not in reading.chosen else ():
        if meaning(table.headers[column], "nodes")[0] != "ready":
            continue
        cells, fact = table.columns[column], f"{table.place}: the column {reading.named(column)} was not used"
        odd = [row for row, cell in enumerate(cells) if cell != "" and not (is_time(cell) or range_of(cell))]
        question, option, answers = "Can it be left out?", reading.option(column, UNUSED), [Answer("Yes, leave it out")]
        if odd:
            fact += f", as {quoted(text_of(cells[odd[0]]))} in {table.noun} {table.numbers[odd[0]]} is not a time"
            question += " If not, write minutes since the start, like 15, 1 h 30 min or 15 to 120."
        else:
            fact += f", as {reading.named(used)} was" if used is not None else ""
            answers.insert(0, reading.means("No, it is the ready time", column, "ready"))
            option = reading.option(column, "ready", UNUSED)
        fact += ". If it says when people can leave, the finish may be too early."
        found[column] = Doubt(f"{table.key}/{column}", fact, question, option, tuple(answers))
    return found


def doubts(reading: Columns) -> list[Doubt]:
    table, ready = reading.table, ready_doubts(reading)
    kinds = {i: kind for i in _unsettled(reading) if i not in ready and (kind := _holds(reading, i))}
    if not reading.kind:
        if reading.chosen or not (reading.subject or ((kinds or ready) and len(table.headers) > 1)):
            return []
        why: str = Phrase(", as none of its names is an end of {an arc}")
        if meaning(table.headers[0], "arcs")[0] in ("from", "to") or table.kind == "arcs":
            why = ""
        fact: str = Phrase("{}: this table was not used{}.", _table_named(reading), why)
        option = "--column FIELD=HEADER or --same NAME=OTHER"
        return [Doubt(table.key, fact, "Can it be left out?", option, (Answer("Yes, leave it out"),))]
    if reading.problems:  # which say what is wanted of its columns
        return []
    if len(kinds) > _MOST_ASKED:
        fact = f"{table.place}: the columns {reading.named(*kinds)} were not used."
        question = "Can they be left out? Say what any of them is that holds an amount, a direction or a closure."
        answers = (Answer("Yes, leave them out"),)
        return [*ready.values(), Doubt(f"{table.key}/unused", fact, question, "--column FIELD=HEADER", answers)]
    return [*ready.values(), *(_ask(reading, column, kind) for column, kind in kinds.items())]


def _ask(reading: Columns, column: int, kind: str) -> Doubt:
    table = reading.table
    fact = f"{table.place}: the column {reading.named(column)} was not used. It holds {some(reading.distinct(column))}."
    choices = "stocks" if reading.recurring and reading.kind == "nodes" else reading.kind
    answers = reading.choices(column, _CHOICES["flags" if kind == "flags" else choices])
    option = reading.option(column, "FIELD", UNUSED)
    return Doubt(f"{table.key}/{column}", fact, "What is it?", option, (*answers, Answer("Leave it out")))
