"""The timetable's spreadsheets. They are written in a worker process, so this module does without Streamlit."""

from solver.formats.output.export import credited, timetable_tables
from solver.formats.output.writing import csv_bytes, workbook_bytes
from solver.timing import Timetable
from solver.words.time import departure_table


def workbook(table: Timetable) -> bytes:
    sheets = {"Timetable": departure_table.sheet(table)}
    if any(table.sources["area"]):
        sheets["By street"] = departure_table.sheet(table, by_area=False)
    return workbook_bytes(sheets | timetable_tables(table))


def csv(table: Timetable) -> bytes:
    return csv_bytes([credited(departure_table.sheet(table), table.network)])
