"""Files for tests, made in memory."""

import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter

from solver.formats.reading import File, read
from solver.formats.tabular.options import Options

STORED = Path(__file__).with_name("stored")
HEADER = "from,to,capacity\n"
CHAIN = HEADER + "A,B,5\nB,C,4\n"
CHAIN_ARCS = [("A", "B", 5), ("B", "C", 4)]


def reading(*contents, **options):
    """The files are called a, b, c and so on: a format is known by its content."""
    encoded = [content.encode() if isinstance(content, str) else content for content in contents]
    return read([File(chr(97 + i), data) for i, data in enumerate(encoded)], Options(**options))


def loaded(*contents, **options):
    result = reading(*contents, **options)
    assert result.error is None, result.error
    return result.network


def refused(*contents, **options):
    result = reading(*contents, **options)
    assert result.network is None
    return str(result.error)


def arcs(network):
    """Each arc's values in the file's order, without those at their default."""
    return [tuple(arc.values()) for arc in network.to_dict()["arcs"]]


def nodes(network):
    return {node.pop("id"): node for node in network.to_dict()["nodes"]}


def notices(network):
    return "\n".join(network.notices)


def doubts(network):
    return "\n".join(network.doubts)


def answered(contents, label, **options):
    """The network after the one doubt that offers this answer has got it."""
    [answer] = [a for doubt in reading(contents, **options).doubts for a in doubt.answers if a.label == label]
    return loaded(contents, **vars(Options(**options).changed(answer.changes)))


def xlsx(sheets, finish=None):
    """`finish` gets the workbook before it is closed."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def ods(rows):
    def cell(value):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        return f'<table:table-cell office:value-type="{kind}><text:p>{escape(str(value))}</text:p></table:table-cell>'

    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Roads">{body}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    manifest = f'<manifest:manifest xmlns:manifest="{urn}:manifest:1.0"/>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": manifest, "content.xml": content})


def graphml(body, keys=("capacity",), direction="directed"):
    declared = "".join(f'<key id="{name}" attr.name="{name}"/>' for name in keys)
    return f'<graphml>{declared}<graph edgedefault="{direction}">{body}</graph></graphml>'


DIMACS_MAX = "c example\np max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n"
DIMACS_MIN = "c example\np min 3 2\nn 1 4\nn 3 -3\na 1 2 1 5 2\na 2 3 0 4 7\n"
TNTP = """<NUMBER OF ZONES> 3
<FIRST THRU NODE> 4
<NUMBER OF LINKS> 4
<END OF METADATA>

~ init_node term_node capacity length free_flow_time b power ;
 1 3 900 1 1 0.15 4 ;
 3 2 900 1 1 0.15 4 ;
 1 4 25.125 9 6.5 0.15 4 ;
 4 2 1800 9 2 0.15 4 ;
"""


def pressed(contents, *labels, **options):
    """The network once each of these buttons has been pressed in turn."""
    chosen = Options(**options)
    for label in labels:
        doubts = reading(*contents, **vars(chosen)).doubts
        chosen = chosen.changed(next(each for doubt in doubts for each in doubt.answers if each.label == label).changes)
    return loaded(*contents, **vars(chosen))


def asked(*contents, **options):
    """All but the one about storage, which nearly every table raises."""
    return "\n".join(str(doubt) for doubt in reading(*contents, **options).doubts if doubt.key != "storage")
