"""An answer over time as spreadsheets. A worker process writes them, so this module does without Streamlit."""

from solver.formats.output.export import timed_tables
from solver.formats.output.writing import credited_csv, workbook_bytes
from solver.timing import TimedResult
from solver.words.time import departure_table


def workbook(result: TimedResult) -> bytes:
    sheets = {"Timetable": departure_table.sheet(result)}
    if any(result.sources["area"]):
        sheets["By street"] = departure_table.sheet(result, by_area=False)
    return workbook_bytes(sheets | timed_tables(result))


def csv(result: TimedResult) -> bytes:
    return credited_csv(departure_table.sheet(result), result.network.credit)
