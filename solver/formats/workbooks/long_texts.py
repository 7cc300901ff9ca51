"""An Excel cell holds 32,767 characters, and an outline or a river's shape can be longer.

The cell keeps the text's beginning and a number, under which the rest stands in pieces on a sheet of its own.
"""

import re
from collections import defaultdict
from typing import Any

from solver.formats.limits import refusal

SHEET = "Long texts"
HEADER = ["long text", "continues"]
PIECE = 16_000  # Excel counts some characters twice

_MOST = 32_767
_POINTER = re.compile(rf" \[continued on the sheet {SHEET}, number ([0-9]+)\]$")


def fitted(text: str, pieces: list[tuple[int, str]]) -> str:
    """What goes in the cell. The rest is added to `pieces`, the rows of the sheet."""
    if len(text) < PIECE or (len(text.encode("utf-16-le", "replace")) <= 2 * _MOST and not _POINTER.search(text)):
        return text
    number = pieces[-1][0] + 1 if pieces else 1
    pieces += [(number, "…" + text[start : start + PIECE]) for start in range(PIECE, len(text) + 1, PIECE)]
    return f"{text[:PIECE]} [continued on the sheet {SHEET}, number {number}]"


def taken_from(sheets: list[dict[str, Any]]) -> dict[str, str]:
    """The rest of each text by its number. Their sheet is removed from the list."""
    pieces = defaultdict(list)
    for sheet in sheets:
        if sheet["name"] == SHEET and sheet["rows"] and sheet["rows"][0][:2] == HEADER:
            sheets.remove(sheet)
            for number, piece, *_ in filter(None, sheet["rows"][1:]):
                pieces[str(number).removesuffix(".0")].append(str(piece).removeprefix("…"))
            break
    return {number: "".join(rest) for number, rest in pieces.items()}


def whole(text: str, rests: dict[str, str], place: str) -> str:
    if not (pointer := _POINTER.search(text)):
        return text
    if pointer[1] not in rests:
        fact = f'A cell is continued on the sheet "{SHEET}" as number {pointer[1]}, which is not there.'
        raise refusal(place, f"{fact} Put that sheet back, or clear the cell.")
    return text[: pointer.start()] + rests[pointer[1]]
