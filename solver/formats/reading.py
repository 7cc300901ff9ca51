"""The one reader behind `solver.load`, the command line and the upload screen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, NamedTuple

from solver.errors import NetworkError, Problem
from solver.formats import change_sheets, network_json, saved_tables
from solver.formats.epanet import reading as epanet
from solver.formats.epanet.sections import recognises as is_epanet
from solver.formats.graphs import attributes, edge_list, gml, graph_json, graphml
from solver.formats.limits import check_size, refusal
from solver.formats.maps.layers import MapTraits
from solver.formats.maps.readers.recognition import is_map
from solver.formats.maps.sorting import adds_places
from solver.formats.output.network_tables import flat_document
from solver.formats.tabular.assemble.assembly import Assembly
from solver.formats.tabular.assemble.conversion import check_options
from solver.formats.tabular.cells.values import MARKS
from solver.formats.tabular.detect.columns import assign
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import names_ends
from solver.formats.tabular.detect.layout import find_tables
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.matrix import reading as matrix
from solver.formats.tabular.options import READY_RANGES, Options
from solver.formats.tabular.supplies import assumptions, commodities
from solver.formats.tabular.tables import Contents, Grid, table_of
from solver.formats.text import delimited, dimacs, tntp
from solver.formats.text.decoding import decode
from solver.formats.workbooks import sheets as workbook
from solver.memory import collector_paused
from solver.network import Network
from solver.network.records import settings_in
from solver.network.scenarios import faults
from solver.readable import listing, quoted, quoted_list

_JSON = re.compile(rb'\{\s*(?:["\'}/\xe2]|\w+\s*:|$)|\[\s*\{')
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FILES = {
    b"%PDF": "a PDF. Copy its table, and paste that into a spreadsheet or the Upload screen",
    b"\x1f\x8b": "compressed. Unpack it first",
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff"), "a picture. Type its arcs into a table"),
    b"{\\rtf": "formatted text. Save it as plain text",
    b"SQLite format": "a database. Export its table of arcs as CSV",
}


class File(NamedTuple):
    name: str
    data: bytes


@dataclass
class Reading:
    """What was understood. Either `network` or `error` is there."""

    network: Network | None = None
    error: NetworkError | None = None
    draft: Network | None = None  # the network, also while its sources and sinks are still to be chosen
    tables: list[Columns] = field(default_factory=list)
    nodes: dict[str, str] = field(default_factory=dict)  # each node's role
    sheets: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)  # the routine ones
    doubts: list[Doubt] = field(default_factory=list)
    traits: MapTraits | None = None  # only of a map
    commodities: list[str] = field(default_factory=list)  # if there is a choice
    piped: bool = False  # whether an EPANET file is among them, to which the speed in pipes applies


@collector_paused()
def read(inputs: Sequence[Any], options: Options) -> Reading:
    """`inputs` are Files, Networks, NetworkX graphs or DataFrames."""
    inputs = [given for given in inputs if not (isinstance(given, File) and given.name in options.without_files)]
    if maps := [given for given in inputs if isinstance(given, File) and is_map(*given)]:
        return _read_map(maps, [given for given in inputs if all(given is not each for each in maps)], options)
    reading, contents = Reading(), Contents()
    reading.sheets, reading.notices, reading.doubts = contents.sheets, contents.notices, contents.doubts
    assembly = None
    try:
        if len(inputs) == 1 and options == Options() and (network := _native(inputs[0], options)):
            reading = Reading(network, draft=network, nodes=_roles(network), notices=list(network.notices))
            return _with_scenarios(reading, contents, options)
        _check(options)
        _open_all(inputs, options, contents)
        if adds_places(contents.tables, options) or options.safe_distance is not None or options.keep_cut_off:
            return _read_map([], list(inputs), options)
        reading.tables = assign(contents.tables, options)
        attributes.open_capacities(reading.tables, options, contents)
        assembly = Assembly(contents, reading.tables, options)
        reading.network = assembly.build()
    except NetworkError as error:
        reading.error = error
    reading.piped, reading.commodities = contents.piped, contents.commodities
    if assembly:
        reading.nodes = {name: node.get("role", "junction") for name, node in assembly.nodes.items()}
        reading.draft, reading.notices, reading.doubts = assembly.draft, assembly.notices, assembly.doubts
    return _with_scenarios(reading, contents, options)


def _read_map(maps: list[File], others: list[Any], options: Options) -> Reading:
    from solver.formats.maps.assembly import MapAssembly

    contents = Contents()
    reading, assembly = Reading(sheets=contents.sheets), MapAssembly(contents, options)
    try:
        _check(options)
        networks = assembly.open(maps)
        if maps and len(networks) == len(maps) and not assembly.atlas.layers:
            return read([*networks, *others], options)
        layers = {name.casefold() for name in contents.sheets}
        sheets = tuple(name for name in options.sheets if name.strip().casefold() not in layers)
        _open_all([*networks, *others], replace(options, sheets=sheets), contents, assembly.atlas.has_roads)
        reading.network = assembly.build()
    except NetworkError as error:
        reading.error = error
    reading.tables, reading.traits, reading.draft = assembly.readings, assembly.traits, assembly.draft
    reading.notices, reading.doubts = assembly.notices, assembly.doubts
    reading.nodes = _roles(reading.draft) if reading.draft else {}
    return _with_scenarios(reading, contents, options)


def _with_scenarios(reading: Reading, contents: Contents, options: Options) -> Reading:
    """Sheets of scenarios and projects name the network's own arcs, so they are read last."""
    if (before := reading.network) is None or not (contents.change_sheets or before.scenarios or before.projects):
        return reading
    try:
        network = change_sheets.with_sheets(before, contents.change_sheets, options.decimal)
    except NetworkError as error:
        return replace(reading, network=None, error=error)
    facts = [*network.doubts[len(before.doubts) :], *faults(network)]
    notices = [notice for notice in network.notices[len(before.notices) :] if notice not in facts]
    doubts = [Doubt(f"changes/{fact}", fact, "Go on with the rest?") for fact in facts]
    told = tuple(map(str, doubts))
    network = replace(network, doubts=(*before.doubts, *told), notices=(*told, *before.notices, *notices))
    reading.doubts, reading.notices = [*reading.doubts, *doubts], [*reading.notices, *notices]
    return replace(reading, network=network, draft=network)


def with_changes_from(network: Network, file: File) -> Network:
    """With the scenarios and projects of a workbook's or a table's sheets. Its notices are those of this reading."""
    contents = Contents([table_of([], file.name, "arcs", {"from": "from"})])  # the network's own
    _open_file(file, Options(), contents)
    if not contents.change_sheets:
        raise refusal(file.name, 'No sheet of projects was found. Its first header is "Project", and another "Road".')
    return change_sheets.with_sheets(replace(network, notices=(), doubts=()), contents.change_sheets)


def _roles(network: Network) -> dict[str, str]:
    return dict(zip(network.nodes.id, network.nodes.roles, strict=True))


def _check(options: Options) -> None:
    check_options(options)
    if options.decimal not in (None, *MARKS):
        raise refusal("", f'The decimal mark is "point" or "comma", not {quoted(options.decimal)}.')
    if options.ready_range not in (None, *READY_RANGES):
        raise refusal("", f'The ready range is "even", "start" or "end", not {quoted(options.ready_range)}.')
    if options.first_day not in (None, 0, 1):
        raise refusal("", f"The first day is 0 or 1, not {quoted(options.first_day)}.")
    if (spread := options.spread) is not None:
        numbers = len(spread) == 2 and all(isinstance(side, Real) for side in spread)
        if not (numbers and 0 <= spread[0] <= 100 and 0 <= spread[1] <= 1e6):
            raise refusal("", "The spread is two percentages, below (0 to 100) and above (0 or more), such as 30,10.")


def _native(given: Any, options: Options) -> Network | None:
    if isinstance(given, File) and not graph_json.recognises(given.data):
        start = given.data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
        if _JSON.match(start) or (given.name.lower().endswith(".json") and not start.startswith((b"<", *_WORKBOOKS))):
            return network_json.loads(given.data, given.name, options.encoding)
    return given if isinstance(given, Network) else None


def _open_all(inputs: Sequence[Any], options: Options, contents: Contents, beside_roads: bool = False) -> None:
    problems: list[Problem] = []
    for number, given in enumerate(inputs, 1):
        first, contents.exact = len(contents.tables), False
        try:
            _open(given, number, options, contents)
        except NetworkError as error:
            if len(inputs) == 1:
                raise
            problems += error.problems
        own = contents.tables[first:]
        edited = (
            contents.exact and all(table.typed for table in own) and saved_tables.are_edited(own, contents.checksum)
        )
        for table in own:
            table.exact, table.edited, table.file = (
                contents.exact,
                edited,
                given.name if isinstance(given, File) else "",
            )
    if problems:
        raise NetworkError(problems)
    workbook.doubt_hidden_sheets(contents)
    if options.pipe_speed is not None and not contents.piped:
        fact = "The speed in pipes changed nothing, as it applies only while an EPANET file is read."
        contents.doubts.append(Doubt("no pipes", fact, "Go on? If not, open the .inp file again."))
    present = {name.strip().casefold() for name in contents.sheets}
    if missing := [name for name in options.sheets if name.strip().casefold() not in present]:
        sheets = f"The sheets are {quoted_list(contents.sheets, 20)}." if present else ""
        raise refusal("", f"There is no sheet {quoted(missing[0])}. {sheets or 'None of the files is a workbook.'}")
    contents.tables[:] = matrix.settle(contents.tables, beside_roads)
    for table in contents.tables:
        assumptions.apply(table, contents)
    commodities.choose(contents, options)
    if contents.patterns and isinstance(known := contents.texts.get("patterns") or {}, dict):
        contents.texts["patterns"] = known | contents.patterns
    found = any(len(table.headers) + beside_roads > 1 for table in contents.tables)
    if inputs and not found and not (beside_roads and contents.change_sheets):
        names = listing([given.name for given in inputs if isinstance(given, File)])
        raise refusal(names, "No table was found. It needs a row for each arc, with the columns from, to and capacity.")


def _open(given: Any, number: int, options: Options, contents: Contents) -> None:
    if network := _native(given, options):
        _add_network(network, given.name if isinstance(given, File) else "The network", contents)
    elif isinstance(given, File):
        _open_file(given, options, contents)
    elif hasattr(given, "is_multigraph"):
        attributes.read_networkx(given, contents)
    elif hasattr(given, "iloc") and hasattr(given, "columns"):
        attributes.read_frame(given, f"DataFrame {number}", contents)
    else:
        raise refusal("", f"A {type(given).__name__} is not a file's path, a DataFrame or a NetworkX graph.")


def _add_network(network: Network, place: str, contents: Contents) -> None:
    """As tables, so that the options and any other files apply to it."""
    document = flat_document(network)
    contents.settle(settings_in(document), place)
    contents.notices += network.notices
    arcs = [{"cost": 0} | arc for arc in document["arcs"]]
    contents.tables.append(table_of(arcs, place, "arcs", {key: key for key in ("from", "to", "capacity")}))
    contents.tables.append(table_of(document["nodes"], place, "nodes", {"id": "id"}))


def _open_file(file: File, options: Options, contents: Contents) -> None:
    name, data = file
    check_size(len(data), name)
    if advice := next((advice for start, advice in _OTHER_FILES.items() if data.startswith(start)), None):
        raise refusal(name, f"This file is {advice}.")
    named = {header.casefold() for _, header in options.columns}
    if data.startswith(_WORKBOOKS):
        _find_tables(
            list(map(delimited.split_again, workbook.read(data, name, options.sheets, contents))), named, contents
        )
        return
    if b"\0\0\0\0\0\0\0\0" in data:
        raise refusal(name, "This is neither text nor a workbook. Save the table as Excel or CSV.")
    text = decode(data, name, options.encoding, contents.notices).replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise refusal(name, "The file is empty.")
    start = text.lstrip()[:2000].lower()
    if graph_json.recognises(data):
        graph_json.read(text, name, options, contents)
    elif is_epanet(text):
        contents.piped = True
        _add_network(epanet.read(text, name, epanet.pipe_speed(options.pipe_speed), contents), name, contents)
    elif tntp.recognises(text, name):
        tntp.read(text, name, contents)
    elif start.startswith(("<?xml", "<!", "<graphml", "<html", "<table", "<meta")):
        if "graphml" not in text[:20_000]:
            raise refusal(name, "This is a web page, or XML that is not GraphML. Save its table as .xlsx or CSV.")
        graphml.read(text.lstrip(), name, options, contents)
    elif gml.recognises(text):
        gml.read(text, name, contents)
    elif dimacs.recognises(text):
        dimacs.read(text, name, contents)
    elif edge_list.recognises(text):
        edge_list.read(text, name, options, contents)
    else:
        saved_tables.check_whole(data, text, name, contents)
        _find_tables([delimited.split_again(delimited.read(text, name))], named, contents)


def _find_tables(grids: list[Grid], named: set[str], contents: Contents) -> None:
    sheets = []
    for grid in grids:
        # Arcs that have such a column themselves may go on in this table.
        own = [table for table in contents.tables if table.kind == "arcs" or names_ends(table.headers)]
        beside_arcs = any(table.headers[0].casefold() not in ("project", "scenario") for table in own)
        if change_sheets.recognises(grid, beside_arcs):
            sheets.append(grid)
        else:
            find_tables(grid, named, contents)
    contents.change_sheets += [(grid, contents.exact) for grid in sheets]
