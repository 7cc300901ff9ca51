"""The columns of a node table, and what its nodes are where only its title says so."""

from collections.abc import Collection

from solver.formats.tabular.arcs import states
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import take_unit, unit_of
from solver.formats.tabular.cells.values import is_time, name_of, range_of
from solver.formats.tabular.detect.fields import AMOUNTS, Columns
from solver.formats.tabular.detect.headers import LOOSE, MOMENTS, counts_heads, meaning, subject_of
from solver.formats.tabular.detect.unused_columns import is_harmless
from solver.formats.tabular.nodes.names import nearest
from solver.formats.tabular.supplies import stocks
from solver.formats.tabular.tables import text_of
from solver.readable import quoted_list


def as_nodes(reading: Columns, supplied: bool) -> None:
    """`supplied` says that some table has a column which is called a supply."""
    reading.begin("nodes")
    reading.take_best()
    if not reading.table.exact:
        reading.subject = _subject(reading)
        if reading.recurring:
            stocks.settle_columns(reading)
        _settle_amounts(reading, supplied)
        of = reading.of
        for name in of.keys() & MOMENTS:
            cells = reading.distinct(of[name])
            if of[name] not in reading.chosen and not all(map(is_time, cells)) and not any(map(range_of, cells)):
                del of[name]
        if of.keys() & AMOUNTS or reading.subject or of.keys() & {"closed", "open"}:
            states.settle_closure(reading)
    elif reading.table.edited:
        states.settle_closure(reading)
    reading.of.pop("status", None)
    reading.finish()


def _subject(reading: Columns) -> str:
    """From the header above the names, or else from a title."""
    table = reading.table
    if reading.of.keys() & {"role", "is_source", "is_sink"} or table.kind:
        return ""
    named = [i for i in reading.filled() if reading.is_free(i) or reading.of.get("id") == i]
    titles = [*(table.headers[column] for column in named[:1]), *table.titles]
    return next(filter(None, map(subject_of, titles)), "")


def _settle_amounts(reading: Columns, supplied: bool) -> None:
    of, headers = reading.of, reading.table.headers

    def guessed(name: str) -> bool:
        return name in of and of[name] not in reading.chosen and of[name] not in reading.table.fixed

    if guessed("supply") and counts_heads(headers[of["supply"]]):
        # Where something else is supplied, or demanded, a population is of those who receive it.
        lacks_room = reading.subject == "store" and not of.keys() & {"storage", "limit"}
        if lacks_room and "pop" not in reading.header("supply").lower():
            of["limit"] = of.pop("supply")
        elif supplied or reading.subject in ("sink", "store"):
            del of["supply"]
    numeric = [i for i in reading.filled() if i and all(map(is_value, reading.sample(i)))]
    vague = guessed("limit") and 1 <= meaning(headers[of["limit"]], "nodes")[1] < LOOSE
    sole_amount = len(of.keys() & AMOUNTS) <= 1 and (reading.subject or "role" in of)
    size = vague and reading.recurring and bool({"size", "volume"}.intersection(words(reading.header("limit"))))
    if (
        vague
        and not (size and unit_of(reading.header("limit")).kind)
        and (not sole_amount or _is_signed(reading, of["limit"]))
    ):
        del of["limit"]
    if not of.keys() & AMOUNTS:
        free = [i for i in numeric if reading.is_free(i) and not is_harmless(headers[i])]
        signed = [i for i in free if _is_signed(reading, i)]
        if len(signed) == 1 and (len(free) == 1 or _sums_to_nothing(reading, signed[0])):
            of["balance"] = signed[0]
        elif len(free) == 1 and reading.subject and take_unit(headers[free[0]])[1] in ("", "0"):
            of["limit"] = free[0]  # its header is no more than a unit
    if of.keys() & {"supply", "demand", "balance", "stock"} or ("storage" in of and reading.subject != "store"):
        reading.subject = ""  # the amounts say what the nodes are


def _is_signed(reading: Columns, column: int) -> bool:
    texts = [text for text in map(text_of, reading.distinct(column)) if text.strip("0.,")]
    return len({text.startswith(("-", "−", "–", "(")) for text in texts}) == 2


def _sums_to_nothing(reading: Columns, column: int) -> bool:
    try:
        return abs(sum(float(text_of(cell)) for cell in reading.table.columns[column] if cell != "")) < 1e-6
    except ValueError:
        return False


def match_ids(reading: Columns, ids: Collection[str]) -> None:
    """The id column of a node table is the one that holds most of the arc table's names."""
    table = reading.table
    free = [i for i in reading.filled() if reading.is_free(i)]
    if "id" not in reading.of and free:
        names = {i: {name_of(cell, table) for cell in reading.distinct(i)} for i in free}
        shared = {i: sum(name in ids for name in names[i]) for i in free}
        if not any(shared.values()) and len(table) < 20:  # a short list may have every name misspelt
            shared = {i: sum(bool(nearest(name, ids)) for name in names[i]) for i in free}
        ranks = {i: rank if name == "id" else 9 for i in free for name, rank in [meaning(table.headers[i], "nodes")]}
        ranks |= {i: 1 for i in free if subject_of(table.headers[i])}
        # Row numbers and counts match numbered nodes by chance, so they need twice the matches of a likely header.
        best = min(free, key=lambda i: (-shared[i] * (2 if ranks[i] < 9 else 1), ranks[i], i))
        rivalled = any(shared[i] >= shared[best] and table.columns[i] != table.columns[best] for i in free)
        exact = table.exact and ranks[free[0]] == 0
        likely = reading.of or reading.subject or ranks[best] < 9 or 2 * shared[best] > len(table)
        if exact or (shared[best] and likely):
            reading.of["id"] = free[0] if exact else best
            if not exact and (ranks[best] > 0 or rivalled):
                reading.say(f"its rows were matched to the arcs' nodes by the column {reading.named(best)}.")
    if "id" in reading.of:
        return
    needed = reading.of.keys() & {"role", "supply", "demand", "storage", "throughput", "stock"}
    if len(table) and needed - ({"supply"} if "supply" in needed and counts_heads(reading.header("supply")) else set()):
        fact = "No column of this node table holds the names that the arcs use"
        reading.ask(f"{fact}, such as {quoted_list(sorted(ids)[:3])}. Spell the names alike in both.")
    else:
        reading.begin("")
