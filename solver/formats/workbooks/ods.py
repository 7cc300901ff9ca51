"""The marks of an OpenDocument workbook."""

import re
from itertools import product

from solver.formats.limits import MOST_COLUMNS
from solver.formats.text.markup import elements
from solver.formats.workbooks.archive import Archive
from solver.formats.workbooks.marks import UNCALCULATED, Book, Marks

_NOTABLE = re.compile(rb"""["'](?:error|collapse|filter)["']|rows-spanned|formula=|-repeated=["'][0-9]{3}""")


def read_marks(archive: Archive) -> Book:
    book, marks, number = Book(), Marks(), 0
    if not _NOTABLE.search(content := archive.read("content.xml")):
        return book
    for element, _ in elements(content, ("table-row", "table"), archive.file):
        if element.tag == "table":
            book.sheets[element.get("name", "")] = marks
            marks, number = Marks(), 0
            continue
        column, height = 0, int(element.get("number-rows-repeated", 1))
        if element.get("visibility") in ("collapse", "filter") and "".join(element.itertext()).strip():
            marks.hidden_rows.append(number + 1)
        for cell in element:
            width, shown = int(cell.get("number-columns-repeated", 1)), "".join(cell.itertext()).strip()
            kind = cell.get("value-type")  # LibreOffice's own attribute of this name comes last, and may be "error"
            if kind:
                marks.value_at(number + height - 1, column + width - 1)
            if kind == "error" or ("formula" in cell.attrib and not kind and not len(cell)):
                across = range(column, min(column + width, MOST_COLUMNS))
                down = range(number, number + min(height, MOST_COLUMNS))
                marks.errors |= dict.fromkeys(product(down, across), shown if kind else UNCALCULATED)
            elif "formula" in cell.attrib:
                marks.formula_at((number, column), cell.get("value", shown) not in ("", "0", "0.0"))
            if (span := int(cell.get("number-rows-spanned", 1))) > 1:
                marks.merged.append(((number, column), (number + span - 1, column)))
            column += width
        number += height
    return book
