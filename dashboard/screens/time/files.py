"""An answer over time as spreadsheets. A worker process writes them, so this module does without Streamlit."""

from solver.formats.output.export import timed_tables
from solver.formats.output.writing import credited_csv, workbook_bytes
from solver.timing import RoutePlan, TimedResult
from solver.words.time import departure_table, route_tables
from solver.words.time.methods import method_of


def workbook(result: TimedResult) -> bytes:
    sheets = {method_of(result).name: departure_table.sheet(result)}
    if any(result.sources["area"]):
        sheets["By street"] = departure_table.sheet(result, by_area=False)
    if isinstance(result, RoutePlan):
        sheets |= {"Posts": route_tables.posts_table(result)} if result.posts_used else {}
        sheets |= {"Exits": route_tables.exits_table(result), "Way out": route_tables.routes_table(result)}
    return workbook_bytes(sheets | timed_tables(result))


def csv(result: TimedResult) -> bytes:
    return credited_csv(departure_table.sheet(result), result.network.credit)
