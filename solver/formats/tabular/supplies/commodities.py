"""Workbooks that hold several commodities, by rows, by columns or by sheets. One is planned at a time."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from solver.formats.limits import refusal
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import phrase, split_brackets, words
from solver.formats.tabular.cells.units import take_unit
from solver.formats.tabular.detect.fields import UNUSED
from solver.formats.tabular.detect.headers import counts_heads, is_total, meaning, names_ends, subject_of
from solver.formats.tabular.detect.unused_columns import is_harmless
from solver.formats.tabular.doubts import GO_ON, Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents, Table, nonblank, text_of
from solver.readable import quoted, quoted_list

_AMOUNTS = ("stock", "demand", "supply")
_HEADERS = {"commodity", "item", "product", "good", "goods", "material", "article", "relief item", "supply type", "sku"}
_HEADERS |= {"item name", "item type", "commodity name", "commodity type", "product name", "resource"}
_UNITS = {"unit", "units", "uom", "unit of measure"}
_GOODS = (
    "food water rice flour wheat maize grain cereal bean pulse lentil oil sugar salt milk csb rutf fuel diesel petrol"
)
_GOODS += " medicine medical drug vaccine oxygen blanket tent tarp tarpaulin nfi hygiene soap chlorine kit meal"
_OF_AMOUNTS = "stock need needed require requirement required demand consumption use usage supply supplie inflow on in"
_OF_AMOUNTS += (
    " hand opening initial current starting inventory resupply delivery deliverie available of at start total"
)
_OF_AMOUNTS += " quantity qty amount level balance estimated per person capita for the day week cover ration"
_KNOWN, _PLAIN = set(_GOODS.split()), set(_OF_AMOUNTS.split())
_MOST_OFFERED = 12


class Part(NamedTuple):
    """Where a commodity is: a whole table, one of its columns, or the `rows` that name it in a column."""

    name: str
    table: int
    column: int | None = None
    rows: frozenset[int] = frozenset()

    @property
    def key(self) -> str:
        return _key(self.name)


def _key(name: str) -> str:
    return " ".join(word.removesuffix("s") for word in words(split_brackets(name)[0]))


def _is_good(name: str) -> bool:
    return not _KNOWN.isdisjoint(_key(name).split())


def _goods_in(header: str) -> str:
    """
    >>> _goods_in("Daily rice need (t)"), _goods_in("Stock of blankets"), _goods_in("Tonnes on hand")
    ('Rice', 'Blankets', '')
    """
    unit, rest = take_unit(split_brackets(header)[0])
    said = [word for word in rest.split() if word.removesuffix("s") not in _PLAIN]
    return " ".join(said + [unit.name] * _is_good(unit.name)).capitalize()


def _field(table: Table, column: int) -> str:
    header = table.headers[column]
    name = table.fixed.get(column) or meaning(header, "nodes")[0]
    return name if name in _AMOUNTS and not (column not in table.fixed and counts_heads(header)) else ""


def _follow_title(table: Table) -> None:
    """On a sheet called "Stock" or "Needs per day", a column called "Tonnes" or "Rice" holds that."""
    titled = ((title, meaning(title, "nodes")[0]) for title in table.titles if not counts_heads(title))
    title, name = next((each for each in titled if each[1] in _AMOUNTS), ("", ""))
    if not name or any(_field(table, column) for column in range(len(table.headers))):
        return
    numeric = [i for i, cells in enumerate(table.columns) if i and any(map(is_value, cells[:200]))]
    plain = [i for i in numeric if not _goods_in(table.headers[i]) and not counts_heads(table.headers[i])]
    free = [i for i in numeric if not meaning(table.headers[i], "nodes")[0] and not is_harmless(table.headers[i])]
    goods = [i for i in free if i not in plain] if any(_is_good(table.headers[i]) for i in free) else []
    if goods or (len(plain) == 1 and not is_total(table.headers[plain[0]]) and not subject_of(title)):
        for column in goods or plain:
            table.fixed[column], table.units[column] = name, f"{table.headers[column]} {title}"
        table.notices.append(f'{table.place}: its amounts were read as "{name}", by the title {quoted(title)}.')


def _parts(tables: dict[int, Table]) -> list[Part]:
    parts: list[Part] = []
    columns, sheets = [], []
    for at, table in tables.items():
        amounts = [column for column in range(len(table.headers)) if _field(table, column)]
        column = next((i for i, header in enumerate(table.headers) if phrase(header) in _HEADERS), None)
        if column is not None and (amounts or names_ends(table.headers)):
            texts = list(map(text_of, table.columns[column]))
            names = [name for name in dict.fromkeys(texts) if _key(name) not in ("", "all", "any")][:1000]
            rows = {name: frozenset(row for row, text in enumerate(texts) if text == name) for name in names}
            parts += [Part(name, at, column, own) for name, own in rows.items() if amounts or parts]
        elif not names_ends(table.headers):
            named = [Part(name, at, i) for i in amounts if (name := _goods_in(table.headers[i]))]
            title = next((_goods_in(title) for title in table.titles[-1:] if _is_good(title)), "")
            columns += named
            sheets += [Part(title, at)] if amounts and title and not named else []
    # "Peak demand" and "Winter demand" are no commodities. "Cement stock" and "Cement need" are.
    uses = Counter(part.key for part in columns)
    fields = [(part.table, _field(tables[part.table], part.column or 0)) for part in columns]
    sure = {field for part, field in zip(columns, fields, strict=True) if _is_good(part.name) or uses[part.key] > 1}
    return parts + [part for part, field in zip(columns, fields, strict=True) if field in sure] + sheets


def choose(contents: Contents, options: Options) -> None:
    """Leaves the tables with one commodity: the one that the user chose, or else the first."""
    tables = {at: table for at, table in enumerate(contents.tables) if not table.exact and not table.kind}
    for table in tables.values():
        _follow_title(table)
    parts = _parts(tables)
    names = {part.key: part.name for part in reversed(parts)}
    listed = [names[key] for key in dict.fromkeys(part.key for part in parts)]
    if options.commodity is not None and _key(options.commodity) not in names:
        present = f"The files have {quoted_list(listed, 20)}." if listed else "The files name none."
        raise refusal("", f"There is no commodity {quoted(options.commodity)}. {present}")
    contents.commodity = chosen = names[_key(options.commodity)] if options.commodity else next(iter(listed), "")
    dropped: dict[int, set[int]] = {at: set() for at in tables}
    for part in parts:
        table = tables[part.table]
        if part.rows and part.column is not None:
            table.fixed[part.column] = UNUSED
        if part.key != _key(chosen):
            dropped[part.table] |= part.rows if part.column is not None else set(range(len(table)))
            table.fixed |= {} if part.column is None else {part.column: UNUSED}
    kept = {at: _in_one_unit(table.without(dropped[at])) for at, table in tables.items()}
    whole = [(kept.get(at, table), table) for at, table in enumerate(contents.tables)]
    contents.tables[:] = [now for now, before in whole if len(now) or not len(before)]
    contents.commodities = listed if listed[1:] else []
    if listed[1:]:
        _tell(listed, chosen, options, contents)
        _doubt_shared(tables, parts, contents)


def _doubt_shared(tables: dict[int, Table], parts: list[Part], contents: Contents) -> None:
    whole = {part.table for part in parts if part.rows or part.column is None}
    named = {(part.table, part.column) for part in parts}
    for at, table in tables.items():
        for column in range(len(table.headers)) if at not in whole and not names_ends(table.headers) else ():
            if (at, column) not in named and _field(table, column) and any(map(is_value, table.columns[column])):
                fact = f"{table.place}: the column {table.column_name(column)} names no commodity, so all of it was "
                fact += f"taken to be {quoted(contents.commodity)}."
                answers = Answer("No, leave it out", {"corrections": {(table.key, column): UNUSED}}), GO_ON
                contents.doubts.append(
                    Doubt(f"{table.key}/{column}/whose", fact, "Is it?", "--column unused=HEADER", answers)
                )


def _in_one_unit(table: Table) -> Table:
    """A column of units says what the amounts beside it are in."""
    column = next((i for i, header in enumerate(table.headers) if phrase(header) in _UNITS), None)
    amounts = [i for i in range(len(table.headers)) if _field(table, i)]
    units = list(dict.fromkeys(map(text_of, nonblank(table.columns[column])))) if column is not None else []
    if column is None or not amounts or not units or any(map(is_value, units)):
        return table
    if len({take_unit(f"({unit})")[0] for unit in units}) > 1:
        mend = "Give them all in one unit, or add a column that names each row's commodity."
        raise refusal(table.place, f"The amounts are in {quoted_list(units)}. {mend}")
    named = {i: f"{table.units.get(i) or table.headers[i]} ({units[0]})" for i in amounts}
    return replace(table, units=table.units | named, fixed=table.fixed | {column: UNUSED})


def _tell(listed: list[str], chosen: str, options: Options, contents: Contents) -> None:
    others = quoted_list(name for name in listed if name != chosen)
    alone = f"Only {quoted(chosen)} is planned, as if it had the roads to itself. The commodities do not share the "
    alone += f"roads' capacity here, so leave room for {others}."
    contents.texts["description"] = f"{contents.texts.get('description') or ''}\n{alone}"
    if options.commodity:
        contents.notices.append(alone)
        return
    fact = f"The files hold {quoted_list(listed)}. One is planned at a time, as if it had the roads to itself: they do "
    fact += f"not share the roads' capacity. So far, it is {quoted(chosen)}."
    answers = tuple(Answer(name, {"commodity": name}) for name in listed[:_MOST_OFFERED])
    entry = "commodity" * (len(listed) > _MOST_OFFERED)
    contents.doubts.insert(0, Doubt("commodity", fact, "Which one?", "--commodity NAME", answers, entry))
