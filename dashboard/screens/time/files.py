"""An answer over time as spreadsheets. A worker process writes them, so this module does without Streamlit."""

from solver.formats.output.export import endurance_tables, timed_tables
from solver.formats.output.geojson import geojson_bytes
from solver.formats.output.writing import credited_csv, workbook_bytes
from solver.table import Table
from solver.timing import Endurance, RoutePlan, TimedResult
from solver.words.endurance import sentences, tables
from solver.words.time import departure_table, route_tables
from solver.words.time.methods import method_of


def workbook(result: TimedResult) -> bytes:
    sheets = {method_of(result).name: departure_table.sheet(result)}
    if any(result.sources["area"]):
        sheets["By street"] = departure_table.sheet(result, by_area=False)
    if isinstance(result, RoutePlan):
        sheets |= {"Posts": route_tables.posts_table(result)} if result.posts_used else {}
        sheets |= {"Exits": route_tables.exits_table(result), "Way out": route_tables.routes_table(result)}
    told = departure_table.told_trips(result), departure_table.told_sources(result)
    return workbook_bytes(sheets | timed_tables(result, told if departure_table.counts_heads(result) else None))


def csv(result: TimedResult) -> bytes:
    return credited_csv(departure_table.sheet(result), result.network.credit)


def dispatch_workbook(run: Endurance) -> bytes:
    """The first sheet says the answer in words, so that its cautions travel with the figures."""
    lines = [sentences.answer(run), *sentences.outage_lines(run.network, 1000), *sentences.notices(run)]
    sheets = {"Answer": Table(["How long it lasts"], [[line] for line in (*lines, *sentences.small_print(run))])}
    sheets |= {"Who runs short": tables.shortages_table(run)} if run.unmet else {}
    for every in tables.spell_lengths(run):
        sheets[f"By {tables.spell_name(every)}"] = tables.dispatch_table(run, every)
    return workbook_bytes(sheets | endurance_tables(run))


def dispatch_csv(run: Endurance, every: float) -> bytes:
    return credited_csv(tables.dispatch_table(run, every), run.network.credit)


def endurance_geojson(run: Endurance) -> bytes:
    arcs = {name: run.arcs[name] for name in ("flow", "backward", "minutes_full")}
    nodes = {name: run.nodes[name] for name in ("delivered", "unmet", "first_short", "short_until", "lowest")}
    return geojson_bytes(run.network, arcs, nodes, run.summary)
