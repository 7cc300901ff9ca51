"""A program that turns a workbook into JSON.

It runs on its own because a damaged workbook can make the native reader ask for more memory than there is, which ends
the process that it is in. Its input is a line of JSON, which says what to read, and then the workbook. Its last line of
output is the list of sheets, or "locked", or "damaged". Anything else means that it has crashed.
"""

import datetime
import io
import json
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def _tagged(value: datetime.date | datetime.time | datetime.timedelta) -> dict[str, Any]:
    if isinstance(value, datetime.time):
        return {"minutes": value.hour * 60 + value.minute + value.second / 60}
    if isinstance(value, datetime.timedelta):
        return {"minutes": value.total_seconds() / 60}
    return {"date": value.isoformat()[:10]}


def _sheets(data: bytes, wanted: list[str], always: str, never: list[str], most_cells: int) -> list[dict[str, Any]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        chosen = about.name.strip().casefold() in wanted if wanted else about.visible == SheetVisibleEnum.Visible
        found: dict[str, Any] = {"name": about.name, "wanted": chosen, "rows": None}
        if (chosen or about.name == always) and about.name not in never:
            sheet = book.get_sheet_by_index(index)
            height, width = (last + 1 for last in sheet.end or (-1, -1))
            found |= {"shape": (height, width), "merged": sheet.merged_cell_ranges or []}
            if (most_cells := most_cells - height * width) >= 0:
                found["rows"] = [row if row.count("") < width else () for row in sheet.to_python(skip_empty_area=False)]
        sheets.append(found)
    return sheets


def _answer(data: bytes, request: dict[str, Any]) -> object:
    try:
        return _sheets(data, **request)
    except PasswordError:
        return "locked"
    except BaseException as error:  # Rust's panics are of a class that cannot be imported
        if isinstance(error, CalamineError | OSError | ValueError | OverflowError) or "Panic" in type(error).__name__:
            return "damaged"
        raise


if __name__ == "__main__":
    asked = json.loads(sys.stdin.buffer.readline())
    most_memory = asked.pop("most_memory")
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    sys.stdout.write("\n" + json.dumps(_answer(sys.stdin.buffer.read(), asked), default=_tagged))
