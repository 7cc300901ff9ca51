"""Columns that say which way an arc runs, and what is closed. They are known by their values as much as by name."""

import re
from collections.abc import Iterable

from solver.formats.tabular.cells.spelling import phrase, spelled, vocabulary, words
from solver.formats.tabular.cells.values import ANSWERS, Cells, is_answer
from solver.formats.tabular.detect.fields import SIZES, UNUSED, Columns
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.doubts import GO_ON, Answer
from solver.formats.tabular.tables import Cell, text_of
from solver.phrase import Phrase
from solver.readable import quoted_list

WAYS = vocabulary(
    two="two way, twoway, 2 way, 2way, both, both ways, both directions, bidirectional, bi directional, undirected, "
    "mutual, two, <->, <=>, ↔, ⇄",
    one="one way, oneway, 1 way, 1way, single, forward, forwards, directed, unidirectional, one, ft, ab, ->, =>, →",
    back="reverse, reversed, backward, backwards, tf, ba, <-, <=, ←",
)
_STATES = vocabulary(
    closed="closed, close, blocked, shut, impassable, flooded, washed out, out of service, out of order, destroyed, "
    "collapsed, inactive, disabled, unavailable, unusable, not open, not passable, off, offline, down, cut, failed, "
    "gesperrt, geschlossen, fermé, fermée, cerrado, cerrada",
    open="open, opened, ok, okay, clear, passable, usable, active, enabled, available, in service, operational, "
    "operating, working, normal, good, on, online, up, offen, frei, ouvert, ouverte, abierto, abierta",
)
_SAYS_CLOSED = re.compile(
    r"(?<!not )(?<!never )\b(?:closed|blocked|shut|impassable|washed (?:out|away)|collapsed|destroyed|flooded|cut off"
    r"|under ?water|out of (?:service|order)|unusable|unavailable|not (?:open|passable|usable)"
    r"|gesperrt|cerrad[oa]|fermée?)\b"
)
_SAYS_TWO_WAY = re.compile(r"(?<!not )\b(?:(?:two|2) ?way|both (?:ways|directions)|bi ?directional|undirected)\b")
_SAYS_ONE_WAY = re.compile(r"\b(?:one|1) ?way\b")
_EACH_WAY = re.compile(r"\b(?:each|per|both|either|two) (?:ways?|directions?|dir)\b")
_OF_TRAFFIC = {"type", "kind", "typ", "tipo", "category", "class", "traffic", "flow", "way", "ways", "operation"}
_MOST_DISTINCT = 2000  # a column of states has few values


def some(cells: Iterable[Cell]) -> str:
    return quoted_list(map(text_of, cells), 3)


def is_closed(cell: Cell) -> bool:
    return isinstance(cell, str) and _STATES.get(spelled(cell)) == "closed"


def _names_way(cell: Cell) -> bool:
    return (word := spelled(cell)) in WAYS or bool(_SAYS_TWO_WAY.match(word) or _SAYS_ONE_WAY.match(word))


def _texts(reading: Columns) -> dict[int, list[Cell]]:
    """The distinct values of each unused column that has words in it."""
    free = [] if reading.table.as_saved else filter(reading.is_free, range(len(reading.table.headers)))
    values = {column: reading.distinct(column)[:_MOST_DISTINCT] for column in free if column not in reading.asked}
    return {column: cells for column, cells in values.items() if any(isinstance(cell, str) for cell in cells)}


def settle_direction(reading: Columns, all_two_way: bool) -> None:
    of, headers = reading.of, reading.table.headers
    if {"two_way", "one_way"} <= of.keys():
        del of["two_way" if "one_way" in reading.chosen.values() else "one_way"]
    column = of.pop("direction", None)
    if all_two_way and column is not None:
        reading.asked.add(column)
    if all_two_way or {"two_way", "one_way"} & of.keys():
        return
    if column is not None and (cells := reading.distinct(column)):
        if all(map(_names_way, cells)):
            of["two_way"] = column
        else:
            ask_direction(reading, column)
        return
    for column, cells in _texts(reading).items():
        only_ways = all(map(_names_way, cells))
        spelt = zip(cells, map(spelled, cells), strict=True)
        two_way = [
            cell for cell, word in spelt if _SAYS_TWO_WAY.search(word) or (only_ways and WAYS.get(word) == "two")
        ]
        if not two_way:
            continue
        fact = f"the column {reading.named(column)} says {some(two_way)}"
        reading.asked.add(column)
        question, option = Phrase("Are those {arcs} two-way?"), reading.option(column, "two_way", UNUSED)
        answers = reading.means("Yes, two-way", column, "two_way"), reading.means("No", column, UNUSED)
        contrasted = any(_SAYS_ONE_WAY.match(spelled(cell)) for cell in cells)
        if only_ways and (contrasted or _OF_TRAFFIC & set(words(headers[column]))):
            of["two_way"] = column
            reading.say(f"{fact}, so those arcs are two-way.")
        else:
            reading.doubt(column, f"{fact}, but was not used.", question, option, *answers)
        return
    each_way = [name for name in of if name in SIZES and _EACH_WAY.search(phrase(reading.header(name)))]
    if each_way and not any(name.endswith("_back") for name in of):
        named = reading.named(of[each_way[0]])
        fact = Phrase("the column {} speaks of two directions, but each {arc} was read as one-way.", named)
        answers = Answer("Yes, two-way", {"two_way": True}), Answer("No, each direction has its row")
        reading.doubt("each way", fact, Phrase("Are the {arcs} two-way?"), "--two-way", *answers)


def ask_direction(reading: Columns, column: int) -> None:
    cells, named = reading.distinct(column), reading.named(column)
    reading.asked.add(column)
    fact = Phrase("the column {} holds {}. It was not used, so it makes no {arc} two-way.", named, some(cells))
    if all(map(is_answer, cells)):
        labels = {"one_way": "1 or yes is one-way", "two_way": "1 or yes is two-way", UNUSED: "Leave it out"}
        answers = reading.choices(column, labels)
        reading.doubt(column, fact, "What does it mean?", reading.option(column, "one_way", "two_way"), *answers)
    else:
        question = Phrase('Is every {arc} one-way? If only some are, write "one-way" or "two-way" in each row.')
        answers = [Answer("All are two-way", {"two_way": True}), reading.means("All are one-way", column, UNUSED)]
        reading.doubt(column, fact, question, f"--two-way or {reading.option(column, UNUSED)}", *answers)


def ways(cells: Cells, reading: Columns) -> list[str | None]:
    """For each row "one", "two" or "back", or None where it is blank."""
    name = "two_way" if "two_way" in reading.of else "one_way"
    column = reading.of[name]
    meanings = {word: "two" if (said == "yes") == (name == "two_way") else "one" for word, said in ANSWERS.items()}
    meanings |= WAYS | ({"-1": "back", "b": "two"} if name == "one_way" else {})
    remarks = column in reading.chosen and any(_SAYS_TWO_WAY.search(spelled(cell)) for cell in reading.distinct(column))

    def convert(cell: Cell) -> str:
        if (word := spelled(cell)) in meanings:
            return meanings[word]
        if _SAYS_TWO_WAY.search(word):
            return "two"
        if remarks or _SAYS_ONE_WAY.search(word):
            return "one"
        raise ValueError("is not yes or no. Write yes or no.")

    found = cells.each(column, convert)
    if name == "one_way" and (blank := [row for row, cell in enumerate(cells.table.columns[column]) if cell == ""]):
        rows = cells.table.rows_numbered(blank)
        fact = f"the column {reading.named(column)} is blank in {rows}, which was read as one-way."
        reading.doubt("blank way", fact, 'Is that right? If not, write "no" there.')
    return found


def settle_closure(reading: Columns) -> None:
    of = reading.of
    if {"closed", "open"} <= of.keys():
        del of["closed" if "open" in reading.chosen.values() else "open"]
    status = of.pop("status", None)
    if status is not None and words(reading.table.headers[status]) == ["state"]:
        codes = [text_of(cell) for cell in reading.distinct(status)]
        status = None if all(len(code) == 2 and code.isupper() for code in codes) else status  # such as TX and OK
    for name in {"closed", "open"} & of.keys():
        cells = reading.distinct(of[name])
        if of[name] in reading.chosen or all(is_answer(cell) or spelled(cell) in _STATES for cell in cells):
            return
        status = of.pop(name)
    candidates = _texts(reading) | ({} if status is None else {status: reading.distinct(status)})
    for column, cells in sorted(candidates.items(), key=lambda item: item[0] != status):
        closed = [cell for cell in cells if is_closed(cell) or _SAYS_CLOSED.search(spelled(cell))]
        unknown = [cell for cell in cells if spelled(cell) not in _STATES and spelled(cell) != "-"]
        # Such as "Closed for works".
        plainly = [cell for cell in closed if is_closed(cell) or _SAYS_CLOSED.match(spelled(cell))]
        if column == status and plainly and plainly == closed and "closed" not in of:
            of["closed"], unknown = column, [cell for cell in unknown if cell not in plainly]
        if closed if column != status else unknown:
            _ask_closure(reading, column, closed, unknown)
        elif column == status:
            reading.asked.add(column)


def _ask_closure(reading: Columns, column: int, closed: list[Cell], unknown: list[Cell]) -> None:
    reading.asked.add(column)
    holds = f"the column {reading.named(column)} holds"
    leave = reading.means("Leave it out", column, UNUSED)
    if unknown and all(map(is_answer, unknown)) and not closed:
        answers = [reading.means(f"1 or yes is {name}", column, name) for name in ("open", "closed")]
        fact = f"{holds} {some(unknown)}. It was not used, so it closes nothing."
        reading.doubt(column, fact, "What does it mean?", reading.option(column, "open", "closed"), *answers, leave)
    elif closed and reading.of.get("closed") != column:
        answers = [reading.means("Yes, closed", column, "closed"), reading.means("No, open", column, UNUSED)]
        fact = f"{holds} {some(closed)}, but was not used."
        reading.doubt(column, fact, "Are those closed?", reading.option(column, "closed", UNUSED), *answers)
    elif meaning(reading.table.headers[column], reading.kind)[0] == "closed":
        fact = f"{holds} {some(unknown)}, and was not used."
        reading.doubt(column, fact, 'Go on? If not, write "yes" or "no" in it.')
    else:
        unknown = [cell for cell in unknown if cell not in closed] or unknown
        answers = [reading.means("No, they are closed", column, "open"), GO_ON]
        fact = f"{holds} {some(unknown)}, which closed nothing."
        reading.doubt(column, fact, "Can those be used?", reading.option(column, "open", "closed"), *answers)


def closed_rows(cells: Cells, reading: Columns) -> list[int]:
    """A column of what is "open" closes all that it does not call open; one of what is "closed", only what it names."""
    name = next((name for name in ("closed", "open") if name in reading.of), None)
    if name is None:
        return []
    column = reading.of[name]

    def convert(cell: Cell) -> bool:
        if (word := spelled(cell)) in ANSWERS:
            return (ANSWERS[word] == "yes") == (name == "closed") and (word != "-" or ticked)
        return _STATES[word] == "closed" if word in _STATES else name == "open" or bool(_SAYS_CLOSED.search(word))

    said = {ANSWERS.get(spelled(cell)) for cell in reading.distinct(column) if cell != "-"}
    ticked = name == "open" and said == {"yes"}  # so that a blank is an empty box
    found = cells.each(column, convert)
    blank_closes = ticked and column in reading.chosen
    rows = [row for row, closed in enumerate(found) if closed or (closed is None and blank_closes)]
    if ticked and None in found and column not in reading.chosen:
        fact = f"the column {reading.named(column)} is blank in some rows, which was read as open."
        answers = reading.means("They are closed", column, "open"), Answer("They are open")
        reading.doubt("blank state", fact, "Which are they?", reading.option(column, "open"), *answers)
    if rows:
        reading.notices.append(f"{cells.table.rows_named(rows)}: closed, by the column {reading.named(column)}.")
    return rows
