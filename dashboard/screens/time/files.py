"""The timetable's spreadsheets. They are written in a worker process, so this module does without Streamlit."""

from solver.formats.export import credited, timetable_tables
from solver.formats.writing import csv_bytes, workbook_bytes
from solver.timing import Timetable
from solver.words import warden


def workbook(table: Timetable) -> bytes:
    sheets = {"Timetable": warden.sheet(table)}
    if any(table.sources["area"]):
        sheets["By street"] = warden.sheet(table, by_area=False)
    return workbook_bytes(sheets | timetable_tables(table))


def csv(table: Timetable) -> bytes:
    return csv_bytes([credited(warden.sheet(table), table.network)])
