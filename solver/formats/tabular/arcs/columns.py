"""The columns of a table of arcs."""

import re

from solver.formats.tabular.arcs import states
from solver.formats.tabular.arcs.ends import guess_ends, holds_pairs
from solver.formats.tabular.cells.numerals import LETTER_OF, is_value
from solver.formats.tabular.cells.spelling import phrase, spelled, words
from solver.formats.tabular.cells.units import cost_unit_of, unit_of
from solver.formats.tabular.cells.values import is_answer, is_time
from solver.formats.tabular.detect.fields import SIZES, UNUSED, Columns
from solver.formats.tabular.detect.headers import LEVELS, LOOSE, MEASURE_RANK, MOMENTS, meaning, symbol_of
from solver.formats.tabular.doubts import Answer
from solver.formats.tabular.options import Options
from solver.formats.tabular.supplies import outages, payloads
from solver.formats.tabular.tables import Table
from solver.phrase import Phrase
from solver.readable import listing

KINDS = LETTER_OF | {"fixed": ""}

_SYMBOLS = {"u": "capacity", "k": "capacity", "u_back": "capacity_back", "l": "minimum", "t": "time", "τ": "time"}
_SYMBOLS |= {"w": "cost", "a": "cost", "d": "cost"}
_LEAST = {"min", "minimum", "lower"}


def as_arcs(reading: Columns, options: Options, bounded: bool, by_position: bool = False, anyway: bool = False) -> None:
    """Leaves `kind` empty if the table has no two ends. `bounded` says that some table gives supplies or demands."""
    reading.begin("arcs")
    of, table = reading.of, reading.table
    if {"i", "j"} <= {phrase(header) for header in table.headers} and not {"from", "to"} & of.keys():
        ends = {phrase(header): column for column, header in enumerate(table.headers) if reading.is_free(column)}
        of |= {end: ends[letter] for end, letter in (("from", "i"), ("to", "j")) if letter in ends and "u" in ends}
    reading.take_best()
    if not table.exact:
        outages.settle_columns(reading)
    if outages.is_list(reading) and "name" in of and not {"from", "to"} <= of.keys() and not (anyway or table.kind):
        outages.settle_units(reading, options)
        return
    if by_position:
        _guess_by_position(reading)
    elif "ends" not in of and not {"from", "to"} <= of.keys() and not table.exact:
        guess_ends(reading)
    if "ends" in reading.chosen.values():
        of.pop("from", None), of.pop("to", None)
    has_ends = "ends" in of or {"from", "to"} <= of.keys()
    certain = anyway or table.kind == "arcs"
    if has_ends and not certain and not {"ends", *SIZES} & of.keys():  # "Source" and "Sink" may be boxes to tick
        has_ends = not all(all(map(is_answer, reading.sample(of[end]))) for end in ("from", "to"))
        has_ends = has_ends or bool({"cost", "time"} & of.keys() and len(table) == 1)
    left_out = all(reading.chosen.get(column) == UNUSED for column in reading.filled()) and reading.chosen
    if ((left_out or not has_ends) and not certain) or (table.cell_columns and reading.chosen.get(2) == UNUSED):
        reading.begin("")
        return
    if not has_ends:
        missing = " or ".join(f'"{end}"' for end in ("from", "to") if end not in of)
        lacks_corner = any(table.headers) and not all(table.headers)
        reading.ask(
            f"There is no {missing} column; the columns are {reading.named(*reading.filled())}. An arc table needs "
            "from, to and capacity: say which is which (--column from=HEADER --column to=HEADER)."
            + (' If this is a matrix, write "from/to" in its corner.' if lacks_corner else "")
        )
    if table.cell_columns:
        _settle_matrix(reading)
    payloads.settle(reading)
    _settle_capacity(reading, bounded)
    if not table.exact:
        _settle_time(reading)
        outages.settle_units(reading, options)
        _settle_lanes(reading)
        _settle_way_back(reading)
    states.settle_direction(reading, options.two_way)
    states.settle_closure(reading)
    reading.finish()


def is_gmns(table: Table) -> bool:
    """The General Modeling Network Specification's link table, whose capacities are per lane and hour."""
    headers = {"_".join(words(header)) for header in table.headers}
    return {"from_node_id", "to_node_id"} <= headers and bool({"link_id", "directed", "facility_type"} & headers)


def _guess_by_position(reading: Columns) -> None:
    of, filled = reading.of, reading.filled()
    paired = bool(filled) and holds_pairs(reading, filled[0])
    ends = ["ends"] if paired else ["from", "to"]
    if len(filled) <= len(ends) or not any(map(is_value, reading.sample(filled[len(ends)]))):
        return
    rest = ["capacity", "cost"] if len(filled) <= len(ends) + 2 else []  # more columns have more than one usual order
    in_order = zip(ends + rest, filled, strict=False)
    guessed = {name: at for name, at in in_order if name not in of and reading.is_free(at)}
    of |= guessed
    if guessed:
        reading.say(f"there is no header, so the columns were read in order as {listing(list(guessed))}.")
    if {"capacity", "cost"} <= guessed.keys():
        first, second = guessed["capacity"], guessed["cost"]
        key, one, other = reading.table.key, reading.table.letter(first), reading.table.letter(second)
        fact = f"there is no header. Column {one} was read as the capacity, and {other} as the cost."
        swap = Answer("No, the cost comes first", {"corrections": {(key, first): "cost", (key, second): "capacity"}})
        option, keep = f"--column cost={one} --column capacity={other}", Answer("Yes, the capacity comes first")
        reading.doubt("order", fact, "Is that the right way round?", option, swap, keep)


def _settle_matrix(reading: Columns) -> None:
    table, name = reading.table, reading.field_at(2)
    way = "its column's node to its row's" if reading.of.get("to") == 0 else "its row's node to its column's"
    reading.notices.append(f"{table.place} was read as a matrix: each cell is the {name} from {way}.")
    if table.unnamed and 2 not in reading.chosen:
        labels = {"capacity": "Capacities", "cost": "Costs", "time": "Travel times", UNUSED: "Leave it out"}
        label = labels.pop(name)
        fact = f"the matrix from row {table.numbers[0] if len(table) else 1} has no title that says what it holds. "
        fact += f"It was read as {label.lower()}."
        option, answers = reading.option(2, next(iter(labels))), reading.choices(2, labels)
        reading.doubt("cells", fact, "What are its numbers?", option, *answers, Answer(label))


def _settle_capacity(reading: Columns, bounded: bool) -> None:
    """One column, or two or three that make an estimate."""
    of, table, chosen = reading.of, reading.table, set(reading.chosen.values())
    called = {phrase(header): i for i, header in enumerate(table.headers) if reading.is_free(i)}
    if not reading.sized and {"a", "b"} <= called.keys():  # as in Z(a, b, c) and L(a, b)
        of |= {name: called[key] for name, key in zip(LEVELS if "c" in called else LEVELS[::2], "abc", strict=False)}
    elif not reading.sized or any(len(header) > 2 and symbol_of(header) for header in table.headers):
        _settle_symbols(reading, bounded)
    for key in ("type", "kind", "shape", "dist"):
        if key in called and (cells := reading.sample(called[key])) and all(spelled(cell) in KINDS for cell in cells):
            of.setdefault("distribution", called[key])
    _settle_lower_bound(reading)
    levels = {name for name in (*LEVELS, "sigma") if name in of}
    if "capacity" in of:
        joins = ({"low", "high"} <= levels or "sigma" in levels) and ("capacity" not in chosen or levels & chosen)
        if levels & chosen or joins:
            column = of.pop("capacity")
            if joins:
                of.setdefault("middle", column)
        else:
            for name in levels:
                del of[name]
    elif len(levels) == 1 and not levels & {"low", "sigma"}:
        of["capacity"] = of.pop(levels.pop())
        reading.say(f'the column {reading.named(of["capacity"])} was read as "capacity".')
    if "capacity" in of or not reading.sized:
        return
    if not ({"low", "high"} <= of.keys() or {"middle", "sigma"} <= of.keys()):
        reading.ask("An estimate needs a low and a high column. Say which they are (--column FIELD=HEADER).")
    elif not {"middle", "minimum"} & of.keys() and "low" not in chosen and _LEAST & set(words(reading.header("low"))):
        low = of["low"]
        fact = f"the columns {reading.named(low, of['high'])} were read as the two ends of an uncertain capacity."
        question = Phrase("Is that so, or are they a minimum that the {arc} must carry, and its capacity?")
        labels = {"minimum": "A minimum flow and a capacity", "low": "An uncertain capacity"}
        reading.doubt("least", fact, question, reading.option(low, *labels), *reading.choices(low, labels))


def _settle_symbols(reading: Columns, bounded: bool) -> None:
    """A textbook's u is the capacity. Its c is the cost, unless nothing else could be the capacity."""
    of, headers = reading.of, reading.table.headers
    numeric = [i for i in reading.filled() if reading.is_free(i) and any(map(is_value, reading.sample(i)))]
    symbols = {symbol_of(headers[column]): column for column in reversed(numeric)}
    taken = {}
    for symbol, name in _SYMBOLS.items():
        if symbol in symbols and name not in of and not (name == "capacity" and reading.sized):
            of[name] = taken[name] = symbols[symbol]
    if (column := symbols.get("c")) is not None:
        if reading.sized:
            if "cost" in taken or "cost" not in of:
                of["cost"] = taken["cost"] = column
        elif "cost" in of:
            of["capacity"] = taken["capacity"] = column
        else:
            name, other = ("cost", "capacity") if bounded else ("capacity", "cost")
            of[name] = column
            fact = f"the column {reading.named(column)} was read as the {name}. Some books mean the {other} by it."
            answers = reading.means(f"The {other}", column, other), Answer(f"The {name}")
            reading.doubt(column, fact, "Which is it?", reading.option(column, other), *answers)
    for name, column in taken.items():
        reading.say(f'the column {reading.named(column)} was read as "{name}".')


def _settle_lower_bound(reading: Columns) -> None:
    """A lower bound is a flow that the arc must carry, unless it stands with a middle value."""
    of, headers, chosen = reading.of, reading.table.headers, set(reading.chosen.values())
    if "capacity" not in of or chosen & {"low", "minimum"}:
        return
    if "low" in of and not {"minimum", "middle", "high"} & of.keys():
        if _LEAST & set(header := words(headers[of["low"]])):
            column = of["minimum"] = of.pop("low")
            if header != ["minimum"]:
                labels = {"time": "Travel time in minutes"} if header == ["min"] else {}
                answers = reading.choices(column, labels | {UNUSED: "Leave it out", "minimum": "A minimum flow"})
                named = reading.named(column)
                fact = Phrase("the column {} was read as a minimum, which each {arc} must carry.", named)
                reading.doubt(column, fact, "What is it?", reading.option(column, "minimum", UNUSED), *answers)
    elif {"middle", "minimum"} <= of.keys() and "low" not in of and "capacity" not in chosen:
        upper_bound = meaning(headers[of["capacity"]], "arcs")[1] == 1
        if upper_bound:
            of["low"], of["high"] = of.pop("minimum"), of.pop("capacity")


def _settle_time(reading: Columns) -> None:
    """A travel time is the cost too, unless there is a true cost. Only a length gives way to it."""
    of, table = reading.of, reading.table
    said = {*reading.chosen, *table.fixed}
    priced = "cost" in of and (of["cost"] in said or meaning(reading.header("cost"), "arcs")[1] < MEASURE_RANK)
    if "time" in of and not priced and not table.cell_columns:
        vague = of["time"] in reading.chosen or meaning(table.headers[of["time"]], "arcs")[1] >= MEASURE_RANK
        if not (vague and "cost" in of and meaning(reading.header("cost"), "arcs")[1] < LOOSE):
            of["cost"] = of["time"]
            of.pop("cost_back", None)
            reading.say(f'the column {reading.named(of["cost"])} was read as "cost", as well as the travel time.')
    elif "cost" in of and "time" not in of:
        named = meaning(reading.header("cost"), "arcs")[0] == "time" or cost_unit_of(reading.header("cost")).minutes
        of |= {"time": of["cost"]} if named else {}
    for name in ("time", *MOMENTS):
        spare = name in of and of[name] not in said and of[name] != of.get("cost")
        if spare and not all(is_time(cell, name) for cell in reading.distinct(of[name])):
            del of[name]
    if "time_back" in of and "time" in of and of["time"] == of.get("cost"):
        of["cost_back"] = of["time_back"]
    if "cost" in of and of["cost"] not in said and re.search(r"(?i)(/|per[ _])(km|mi|kilomet)", reading.header("cost")):
        header = reading.named(of["cost"])
        fact = Phrase("the column {} was read as the cost of the whole {arc}, however long it is.", header)
        reading.doubt("length", fact, "Go on with that? If not, add a column that multiplies it by the length.")


def _settle_lanes(reading: Columns) -> None:
    """Lanes multiply a capacity that is said to be for one lane."""
    of = reading.of
    sizes = [name for name in of if name in SIZES]
    per_lane = is_gmns(reading.table) or any(unit_of(reading.header(name)).per_lane for name in sizes)
    if "lanes" in of and sizes and (per_lane or of["lanes"] in reading.chosen):
        reading.say(f"each capacity is for one lane, and was multiplied by the column {reading.named(of['lanes'])}.")
        return
    column = of.pop("lanes", None)
    of.pop("lanes_back", None)
    if column is not None and sizes and set(map(spelled, reading.distinct(column))) - {"1"}:
        reading.asked.add(column)
        named, option = reading.named(column), reading.option(column, "lanes", UNUSED)
        fact = Phrase("there is a column {}, but each capacity was read as that of the whole {arc}.", named)
        answers = reading.choices(column, {"lanes": "For one lane: multiply", UNUSED: "For all the lanes"})
        reading.doubt(column, fact, "Is it for all the lanes, or for one?", option, *answers)
    elif column is None and per_lane and sizes and UNUSED not in reading.chosen.values():
        missing = "the capacities are for one lane, but no column gives the lanes."
        reading.doubt("lanes", missing, Phrase("Has every {arc} one lane?"), "--column lanes=HEADER")


def _settle_way_back(reading: Columns) -> None:
    """The way back needs a capacity of the same form as the way there, or lanes of its own."""
    of = reading.of
    if "capacity_back" in of and of["capacity_back"] not in reading.chosen:
        sides = [name for name in ("capacity", "capacity_back") if name in of]
        bare = [meaning(reading.header(name), "arcs")[1] > LOOSE for name in sides]
        if not reading.sized and not bare[0]:
            of["capacity"] = of.pop("capacity_back")  # "Back road capacity"
        elif bare == [False, True]:
            del of["capacity_back"]  # "Return" alone may be anything
    back = {name.removesuffix("_back") for name in of if name.endswith("_back")}
    if "capacity" in back and len(back & SIZES) == 3 and "middle" in of:
        of["middle_back"] = of.pop("capacity_back")
    elif len(back & SIZES) == 1 and "capacity" in of:
        of["capacity_back"] = of.pop(f"{(back & SIZES).pop()}_back")
    if not reading.sized or not back & {*SIZES, "lanes"}:
        for name in back:
            del of[f"{name}_back"]
    else:
        columns = sorted({column for name, column in of.items() if name.endswith("_back")})
        reading.say(f"a second arc runs the other way, by {reading.named(*columns)}.")
