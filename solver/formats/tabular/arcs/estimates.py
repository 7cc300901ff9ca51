"""A row's low, middle and high, or its mean and spread, as one bound."""

from typing import Any

from solver.formats.tabular.arcs.columns import KINDS
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import LEVELS
from solver.network.distributions import plain_number


def estimates(cells: Cells, reading: Columns, of: dict[str, int], values: dict[str, list[Any]]) -> list[Any]:
    """`of` gives the columns, of the way there or of the way back."""
    count = len(cells.table)
    present = [name for name in (*LEVELS, "sigma") if name in of]
    kinds = [None] * count
    if "distribution" in of:
        kinds = cells.choices(of["distribution"], KINDS, "is not linear, zigzag, normal, lognormal or fixed.")
    shapes = {("low", "middle", "high"): "Z", ("low", "high"): "L", ("middle", "sigma"): "N"}
    bounds: list[Any] = []
    alone: list[int] = []
    for row, kind in enumerate(kinds):
        given = {name: values[name][row] for name in present if values[name][row] is not None}
        parts = [plain_number(value) if isinstance(value, float) else value for value in given.values()]
        letter = kind or shapes.get(tuple(given))
        if len(parts) > 1 and not letter and len(set(parts)) > 1:
            missing = next((name for name in present if name not in given), "sigma")
            cells.refuse(row, of[missing], "the capacity needs a low and a high value, or one value alone.")
            bounds.append(0)
        elif parts and letter and (len(set(parts)) > 1 or letter in ("N", "LOGN")):
            bounds.append(f"{letter}({', '.join(map(str, parts))})")
        else:
            bounds.append(parts[0] if parts else None)
            alone += [row] if len(parts) == 1 else []
    forms = {"Z": "a zigzag, whose middle is the median", "L": "linear", "N": "normal"}
    form = forms.get(shapes.get(tuple(present), ""))
    detail = f": {form}" if form and "distribution" not in of else ""
    reading.say(f"the columns {reading.named(*(of[name] for name in present))} were read as one capacity{detail}.")
    if alone:
        reading.notices.append(f"{cells.table.rows_named(alone)}: one value alone was read as a fixed capacity.")
    return bounds
