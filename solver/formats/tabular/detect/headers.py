"""What a column's header means."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from solver.formats.tabular.cells.spelling import phrase, split_brackets, vocabulary, words
from solver.formats.tabular.cells.units import PEOPLE, VEHICLES, cost_unit_of, minutes_in, take_unit
from solver.formats.tabular.tables import Cell
from solver.network.fields import of_kind
from solver.network.kinds import MINUTES

# Field: its headers, in ranks divided by ">". The best rank in a table wins, and a tie is a question.
_ARC_HEADERS = """
from: from, von, de, desde, da, van, od, от, откуда, из, από, 起点, 起點, 始点, 출발
  > source, origin, start, tail, init, src, begin, upstream, fromnode, startnode, fnode, orig, origen, origem, origine,
    quelle, depart, начало, источник, leaves from, starts at > u, i
to: to, nach, bis, vers, hasta, para, naar, do, до, куда, προς, 终点, 終點, 終点, 도착
  > target, destination, end, head, term, dst, dest, sink, finish, downstream, tonode, endnode, tnode, destino,
    destinazione, ziel, arrivee, конец, goes to, leads to, ends at > v, j
capacity: capacity, cap, capacities, kapazitat, kapazitaet, capacite, capacidad, capacidade, capacita, capaciteit,
    kapacita, kapacitet, kapasite, przepustowosc, пропускная способность, емкость, χωρητικοτητα, 容量, 通行能力, 용량
  > upper bound, ub, upper limit, max flow, maximum flow, flow limit > limit, bandwidth, throughput, saturation flow
low: low, lowest, pessimistic, worst, worst case, lo, min, minimum, lower, least, niedrig, minimo, мин
middle: middle, median, mid, medium, med, most likely, likely, typical, mode, best guess, expected, mean, average, avg,
    nominal, central, mittel, medio, moyen, likeliest, base, base case, best estimate > normal, usual
high: high, highest, optimistic, best, best case, hi, max, maximum, upper, hoch, maximo, макс
sigma: sigma, σ, sd, std, std dev, stdev, standard deviation
distribution: distribution, distribution type
cost: cost, unit cost, costs, cost per unit, kosten, cout, costo, coste, custo, koszt, kostnad, maliyet, стоимость,
    κοστος, 费用, 成本, 費用, コスト, 비용 > price, unit price, preis, prix, precio, цена
  > distance, dist, km, miles > length, lange, longueur, distancia > weight
time: travel time, free flow time, fftt, transit time, traveltime > time, duration, minutes, hours, zeit, temps, tiempo
  > drive time, driving time, journey time, walking time, mins, hrs, seconds, fahrzeit, minuten, minutos
closes: closes, closes at, closes after, closes in, closing time, close time, closure time, closed after, closed at,
    closed from, time closure, time to closure, open until, floods at, floods after, flooded at, flooded after,
    cut off at, cut off after, impassable after, impassable at, usable until, passable until, closed on, closes on,
    closure from, closure start, closure starts, blocked from, shut from, out from, cut from, cut off from, down from,
    off from, outage from, outage start, outage starts, out service from, unavailable from, impassable from,
    flooded from, fails at, shut at, shutdown from, shutdown start
reopens: reopens, reopen, reopened, reopening, re opens, re opening, closed until, closed till, blocked until,
    shut until, out until, cut until, cut off until, down until, off until, flooded until, impassable until,
    unavailable until, out service until, closure until, closure end, closure ends, outage until, outage end,
    outage ends, shutdown end, back in service, open again, opens again
  > until, till, closed to, open from, opens, opens at, restored, restored at, repaired, repaired by, back on, back at
payload: payload, truck payload, truck load, truck size, truck capacity, lorry capacity, vehicle capacity, vehicle size,
    tanker capacity, tanker size, load size
closed: closed, is closed, blocked, is blocked, closure, shut, impassable, out service, disabled, gesperrt, ferme,
    cerrado, cerrada > flooded
open: open, is open, passable, usable, in service, operational, enabled, offen, ouvert, abierto > active, available
status: status, open closed, open or closed, statut > state, condition, zustand, etat, estado
lanes: lanes, lane count, num lanes, nlanes, n lanes, lanes each way, lanes per direction, fahrstreifen, spuren, voies,
    carriles > lane
minimum: lower bound, lb, min flow, minimum flow, lower limit, required flow
two_way: two way, twoway, 2 way, bidirectional, bi directional, both ways, both directions, undirected, reversible,
    is two way, two way traffic, is bidirectional, is undirected, bidir, symmetric
one_way: one way, oneway, 1 way, directed, unidirectional, is one way, is oneway, one way traffic, is directed,
    einbahn, sens unique, sentido unico
direction: direction, dir, directionality, richtung, sens, sentido, dir flag, directions, flow direction,
    travel direction, traffic direction, direction travel
road_form: road form
name: name > label > road, street, pipe, link, arc, edge, route, line, segment
"""
_NODE_HEADERS = """
id: id, node, vertex, knoten, noeud, nodo, узел, 节点
  > code, name, label, place, location, site, junction, station, point, town, city
role: role, rolle, rol > type, kind, category, typ, tipo
supply: supply, supplies, angebot, offre, oferta, net supply
  > production, delivery, output, available, evacuees, inflow, yield, to evacuate, people to evacuate, resupply,
    replenishment, deliveries, incoming, inbound, receipts, restock
  > population, pop, residents, people, persons, inhabitants, headcount, beneficiaries, einwohner, bevolkerung,
    habitants, poblacion, habitantes, население, 人口 > households, homes, dwellings > vehicles, cars
balance: balance, imbalance, supply demand, demand supply, supply or demand, net flow, external flow, divergence
demand: demand, demands, bedarf, nachfrage, demande, demanda, net demand
  > requirement, requirements, required, need, needs, needed, consumption, usage, ration
stock: stock, stocks, on hand, in stock, inventory, opening balance, in store, prepositioned, pre positioned,
    initial volume, current volume, starting volume, start volume, volume at start, volume now, bestand, lagerbestand,
    existencias, days cover > held, holds now, stored, stored now, reserve, reserves, contents
pattern: pattern, demand pattern, supply pattern, daily pattern, profile, demand profile, daily profile
storage: storage, storage capacity, storage limit, store, shelter capacity, holding capacity, speicher, stockage,
    almacenamiento > shelter, beds, buffer, cots, bed spaces, shelter places, shelter spaces, betten, lits, camas,
    sleeps
storage_cost: storage cost, holding cost, cost storage, storage unit cost, unit storage cost
throughput: throughput, through put, transit capacity, throughput capacity, throughput limit
limit: capacity, cap, limit, kapazitat, capacite, capacidad
  > amount, quantity, qty, volume, places, spaces, occupancy, total, size, tank volume, tank size, warehouse size
ready: ready, ready at, ready after, ready in, ready by, ready time, release time, earliest departure
  > departure time, start time, leaves at, warning time, mobilisation time, mobilization time, preparation time, delay
  > departure, departs, depart, departs at, depart between, departure window, departure range, time departure, leave,
    leaves, leave at, leave after, leave between, leaves between, leaving time, leave time, time to leave, set off,
    sets off, set off time, time to set off, latest departure, mobilisation, mobilization, time to mobilise,
    time to mobilize, preparation, prep time, time to prepare, readiness, readiness time, trip generation time,
    mobilisati, mobilizati, preparatio, leave betw, time to ge, time to le
closed: closed, is closed, out service
open: open, is open, in service, operational
status: status, open closed
priority: priority, prioritat, priorite, prioridad, priority level, priority class, priority rank > rank, urgency
x: x, posx, pos x, x pos, x coord, x coordinate, xcoord, coord x, easting > longitude, lon, long, lng
y: y, posy, pos y, y pos, y coord, y coordinate, ycoord, coord y, northing > latitude, lat
is_source: is source, source, is origin
is_sink: is sink, sink, is destination, is exit > exit, destination, safe exit, safe place
"""
_FILLERS = {"node", "id", "name", "no", "number", "code", "of", "the", "arc", "edge", "link", "road", "pipe", "street"}
_FILLERS |= {"vertex", "point", "estimate", "estimated", "value", "label"}
_TIME_WORDS = {"in", "min", "mins", "minute", "minutes", "h", "hr", "hrs", "hours", "hour", "day", "days", "date"}
_NO_STOCK = {"safety", "min", "minimum", "target", "reorder", "closing", "final", "buffer", "out", "%", "value"}
CARRIERS = "trucks?|lorry|lorries|vehicles?|tankers?|trips?|loads?|flights?|bus"
PER_PERSON = re.compile(r"(?i)(?:per[ _]|/ ?)(?:person|capita|head|pers|p)(?![a-z])|\b(?:pppd|lpcd)\b")
PAYLOAD = re.compile(r"(?i)(?<![\d,.])(\d+(?:\.\d\d?)?)[- ]?(t|mt|tonnes?|tons?|kg|m3|m³|l|litres?|liters?)\b")
_OF_TRUCKS = {"number", "no", "of", "available", "possible", "each", "max", "maximum"}
_PER_LOAD = re.compile(rf"(?i)(?:per[ _]|/ ?|each )(?:{CARRIERS})(?![a-z])|payload")
_PLURAL = re.compile(r"(?i)(?:(?<=[a-z]{3})ies|(?<=[a-z]{2}[^\Ws_u])s)(?![a-z])")
_OF_EVERY_NODE = ("role", "limit", "priority", "storage_cost", "throughput", "pattern")
_MOST = {"max", "maximum"}
_IN_UNITS = ("supply", "demand", "limit", "stock", "payload")
# Words that make a header one about something else: "Capacity used", "Population density".
_NOT_ITSELF = {"total", "fixed", "used", "ratio", "unit", "units", "spare", "residual", "type", "source", "note"}
_NOT_ITSELF |= {"notes", "storage", "upgrade", "construction", "repair", "expansion", "id", "code", "name", "factor"}
_NOT_ITSELF |= {"comment", "density", "occupied", "percent", "share", "growth", "capita"}
_OF_FLOW = {"flow", "rate", "traffic", "volume", "throughput", "in", "at", "case"}
_FORWARD = (
    r"a (?:to )?b|ab|uv|forwards?|fwd?|from to|1 (?:to )?2|start (?:to )?end|there|(?:(?<=cap )|(?<=capacity ))ft|^ft"
)
_BACK = (
    r"b (?:to )?a|ba|back(?:wards?)?|bwd?|to from|2 (?:to )?1|end (?:to )?start|tf|ji|vu|reversed?|rev|return|opposite"
)
_SIDE = re.compile(rf"\b(?:(?P<back>{_BACK})|{_FORWARD})\b(?: (?:direction|dir|way))?|^(?:(?P<ba>ba)|ab)(?=cap|lanes)")
_SYMBOL = re.compile(r"\$?([a-zτ])(?:[_ ]?[({\[]?(?:i,? ?j|(j,? ?i)|u,? ?v|e)[)}\]]?)?\$?", re.IGNORECASE)
_SUBJECTS = vocabulary(
    source="source, origin, starting point, start point, supply, supply point, supplier, well, danger zone, "
    "evacuation zone, evacuation area",
    sink="sink, destination, exit, safe exit, exit point, safe place, safe zone, safe area, demand, demand point, "
    "customer, consumer, market",
    store="shelter, refuge, rest centre, rest center, reception centre, reception center, evacuation centre, "
    "evacuation center, tank, storage",
)
LEVELS = ("low", "middle", "high")
SIDED = ("capacity", *LEVELS, "lanes", "cost", "time")  # the fields that may have a column for the way back
MOMENTS = tuple(name for table in ("arcs", "nodes") for name in of_kind(table, MINUTES) if name != "time")
MEASURE_RANK = 2  # from this rank on, a "cost" is a length that stands in for one
HEAD_COUNT_RANK = 2  # and a "supply" is a count of people, who may be those to be supplied
LOOSE = 20  # the rank of a header that only contains a known word

_TOTALS = re.compile(
    r"(?:grand |sub ?)?(?:totals?|totale|totaal|sum|summe|gesamt|suma|soma|razem|celkem|toplam|итого|всего|συνολο"
    r"|合计|总计|合計|합계|average|mean|count)(?: .*)?|.* totals?"
)


def _ranked(listed: str) -> dict[str, tuple[str, int]]:
    return {
        phrase(header): (field, rank)
        for field, ranks in re.findall(r"^(\w+): (.*(?:\n .*)*)", listed, re.MULTILINE)
        for rank, headers in enumerate(ranks.split(">"))
        for header in headers.split(",")
    }


_KNOWN = {"arcs": _ranked(_ARC_HEADERS), "nodes": _ranked(_NODE_HEADERS)}


def _level(parts: list[str]) -> str:
    field, rank = _KNOWN["arcs"].get(" ".join(word for word in parts if word not in _FILLERS), ("", 0))
    return field if field in LEVELS and not rank else ""


def level_of(text: str) -> str:
    return _level(words(text))


def symbol_of(header: str) -> str:
    """A textbook's letter for a field of an arc.

    >>> symbol_of("u_ij"), symbol_of("c(i,j)"), symbol_of("$l_{ij}$"), symbol_of("cost")
    ('u', 'c', 'l', '')
    """
    found = _SYMBOL.fullmatch(header) or _SYMBOL.fullmatch(split_brackets(header)[0])
    return found[1].lower() + "_back" * bool(found[2]) if found else ""


@lru_cache(4096)
def meaning(header: str, kind: str) -> tuple[str, float]:
    """The field that this header suggests in a table of "arcs" or "nodes", or "", and its rank: 0 is the surest.

    >>> [meaning(header, "arcs")[0] for header in ("Cars an hour (worst)", "BA_CAP", "from node i", "Minutes")]
    ['low', 'capacity_back', 'from', 'time']
    """
    if kind == "arcs" and len(header) > 2 and _SYMBOL.fullmatch(header):
        return "", 0  # what u(i, j) is depends on the other columns
    if kind == "arcs" and (side := _SIDE.search(text := phrase(header.replace("/", " per ")))):
        rest = f"{text[: side.start()]} {text[side.end() :]}".strip()
        alone = ("", 0) if re.search("from|start|[12]", text) else ("capacity", LOOSE + 1)  # "Forward", not "From-To"
        field, rank = _meaning(rest, kind) if rest else alone
        if field in SIDED:
            # Beside a column for each way, a plain one is their sum.
            return (f"{field}_back", rank) if side["back"] or side["ba"] else (field, rank - 0.1)
    found = _meaning(header, kind)
    if not found[0] and (single := _PLURAL.sub(lambda ending: "y" * (len(ending[0]) > 1), header[:200])) != header:
        found = _meaning(single, kind)
        return found if kind == "arcs" or found[0] in _OF_EVERY_NODE else ("", 0)  # "Exits" heads a list of them
    return found


def _of_supplies(header: str, kind: str) -> tuple[str, float] | None:
    """Headers that hold a commodity's name, or a vehicle's, beside the word that tells."""
    (unit, rest), said = take_unit(header), {*words(header), *re.findall("%", header)}
    if kind == "arcs":
        called = _KNOWN[kind].get(phrase(split_brackets(header)[0]), ("",))[0] == "payload"
        if unit.minutes:
            unit, rest = take_unit(PAYLOAD.sub(" ", header))
            plain = not set(rest.split()) - _OF_TRUCKS
            return ("capacity", 3) if called or (plain and unit.name in ("trucks", "trips")) else None
        priced = cost_unit_of(header).name or said & {"cost", "price", "time", "distance", "fuel"}
        return ("payload", 1) if _PER_LOAD.search(header) and not priced else None
    inside = _inside([word for word in rest.split() if word != "of"], kind)
    if PER_PERSON.search(header) and unit.minutes and not said & {"cost", "supply", "income"}:
        return "demand", 1
    fields = {field for field, rank in inside.values() if rank == 0}
    other = said & {"cost", *_NOT_ITSELF} - {"total", "unit", "units"}
    if "stock" in fields:
        if unit.minutes:
            return "", 0  # it may come in, or be used up
        if other or said & _NO_STOCK:
            return "", 0
        if minutes_in(header) and not unit.name:
            return "stock", LOOSE + 1  # "Days of stock"
        return ("storage", 1) if said & {*_MOST, "capacity", "limit"} else None
    if not str(unit) or unit.kind == PEOPLE or fields or other:
        return None
    rated = {field for field, rank in inside.values() if rank == 1 and field in ("supply", "demand")}
    rated |= {"demand"} if "use" in said else set()
    return (rated.pop(), 1) if len(rated) == 1 and (unit.minutes or "demand" in rated) else None


def _meaning(header: str, kind: str) -> tuple[str, float]:
    """By the whole header; then without its unit; then by a known word within it."""
    if found_first := _of_supplies(header, kind):
        return found_first
    known = _KNOWN[kind]
    name, remarks = split_brackets(header)
    full = words(name)
    ignored = _FILLERS | _MOST if kind == "nodes" else _FILLERS
    core = [word for word in full if word not in ignored]
    unit, rest = take_unit(header)
    bare = [word for word in take_unit(name)[1].split() if word not in ignored and (word != "in" or not unit.name)]
    rank = 0.5 * ("name" in full and len(full) > 1)  # "From id" goes before "From name"
    found = known.get(" ".join(full)) or known.get(" ".join(core)) or known.get(name.casefold())
    if not found and (plain := known.get(" ".join(bare))) and plain[0] in (*SIDED[:4], *_IN_UNITS):
        found = plain if not (kind == "nodes" and plain[1] and unit.kind == PEOPLE) else None
    if found:
        if found[0] == "supply" and found[1] >= HEAD_COUNT_RANK and _MOST.intersection(full):
            return "limit", 0.5  # "Max people"
        level = _level(take_unit(f"({remarks})")[1].split()) if found[0] == "capacity" else ""
        return level or found[0], found[1] + rank
    if full and not core:
        return ("id", 1 + rank) if kind == "nodes" else ("name", 1) if "name" in full else ("", 0)
    if kind == "nodes":
        timed = known.get(" ".join(word for word in core if word not in _TIME_WORDS), ("", 0))  # "departure_min"
        return (timed[0], LOOSE) if timed[0] == "ready" else _loose_node_meaning(core, set(full))
    timed = known.get(" ".join(word for word in core if word not in _TIME_WORDS), ("", 0))  # "Until day"
    if timed[0] in MOMENTS or (timed[0] in ("from", "to") and minutes_in(name)):
        return timed[0], LOOSE
    if (unit.name or {"flow", "throughput"} & {*full}) and not set(bare) - _OF_FLOW - _level_words(bare):
        if level := _level([word for word in rest.split() if word not in _OF_FLOW]):
            return level, 0 if unit.minutes else LOOSE
        if unit.minutes:
            return "capacity", 3  # "Vehicles per hour" says what the arc can take
    return _loose_arc_meaning(core, set(full), rest.split())


def _level_words(parts: list[str]) -> set[str]:
    pairs = [pair for pair in pairwise(parts) if _level(list(pair))]
    return {word for word in parts if _level([word]) or word in ("normal", "usual")}.union(*pairs)


def _inside(core: list[str], kind: str) -> dict[str, tuple[str, int]]:
    parts = [*core, *map(" ".join, pairwise(core)), *(" ".join(core[i : i + 3]) for i in range(len(core) - 2))]
    return {part: _KNOWN[kind][part] for part in parts if part in _KNOWN[kind]}


def _loose_node_meaning(core: list[str], full: set[str]) -> tuple[str, float]:
    inside = _inside(core, "nodes")
    telling = {"beds", "cots", "evacuees", "to evacuate"}
    fields = {field for part, (field, rank) in inside.items() if rank == 0 or part in telling}
    if {"supply", "demand"} <= fields:
        return "balance", 1
    order = (
        "storage_cost",
        "pattern",
        "stock",
        "balance",
        "supply",
        "demand",
        "throughput",
        "storage",
        "limit",
        *MOMENTS,
    )
    named = [field for field in order if field in fields]
    if full & (_NOT_ITSELF - {"storage", "total"}) or ("cost" in full and named[:1] != ["storage_cost"]):
        return "", 0
    if named:
        return named[0], LOOSE
    counts = [rank for field, rank in inside.values() if field == "supply" and rank >= HEAD_COUNT_RANK]
    return ("supply", LOOSE + min(counts)) if counts and "per" not in full else ("", 0)


def _loose_arc_meaning(core: list[str], full: set[str], unitless: list[str]) -> tuple[str, float]:
    inside = _inside(core, "arcs")
    fields = {field for field, rank in inside.values() if rank == 0}
    if core[1:] and core[0] in ("from", "to", "origin", "destination", "source", "target", "start", "end"):
        places = ("city", "town", "village", "place", "junction", "station", "location", "site", "zone", "bus", "stop")
        return (_KNOWN["arcs"][core[0]][0], LOOSE) if core[1] in (*places, "intersection", *"ijuv") else ("", 0)
    if full & _NOT_ITSELF and "per" not in full and not {"total", "capacity"} >= full:
        return "", 0
    if "cost" in fields:
        return "cost", 0.9
    if "capacity" in fields:
        levels = {field for field, rank in _inside(unitless, "arcs").values() if field in LEVELS and not rank}
        levels = {"middle"} if "best guess" in inside else levels
        return (levels.pop(), 0) if len(levels) == 1 else ("capacity", LOOSE)
    if "per" in full:
        return "", 0
    if moments := [name for name in MOMENTS if name in fields]:
        return moments[0], LOOSE
    if "status" in full and len(full) < 4:
        return "status", 0.5  # "Operating status"
    if full & {"closed", "blocked"} and not full & {"to", "for", "not", "never"}:
        return "closed", LOOSE
    for name, ranks in (("time", (0, 1, 2)), ("cost", (MEASURE_RANK, MEASURE_RANK + 1))):
        if measures := [rank for field, rank in inside.values() if field == name and rank in ranks]:
            return name, LOOSE + min(measures)
    return ("lanes", LOOSE) if "lanes" in fields else ("", 0)


def counts_heads(header: str) -> bool:
    """Whether a node table's column is a population, rather than called a supply."""
    field, rank = meaning(header, "nodes")
    counted = take_unit(header)[0].kind in (PEOPLE, VEHICLES, "households", "")
    return field == "supply" and rank % LOOSE >= HEAD_COUNT_RANK and counted


def subject_of(title: str) -> str:
    """What a list with this title or first header is a list of: "source", "sink", "store", or "".

    >>> [subject_of(title) for title in ("Exit name", "List of shelters", "Sources and sinks", "Source: survey")]
    ['sink', 'store', '', '']
    """
    parts = words(split_brackets(title)[0])
    bare = " ".join(word for word in parts if word not in ("name", "id", "code", "node", "nodes", "list", "location"))
    if bare in _SUBJECTS:
        return _SUBJECTS[bare]
    plurals = [part[:-1] for part in (*parts, *map(" ".join, pairwise(parts))) if part.endswith("s")]
    found = {_SUBJECTS[part] for part in plurals if part in _SUBJECTS}
    return found.pop() if len(found) == 1 and len(parts) < 6 and not {"and", "or", "to"} & set(parts) else ""


def fields_in(row: Iterable[Cell], kind: str) -> set[str]:
    return {meaning(cell, kind)[0] for cell in row if isinstance(cell, str) and cell} - {""}


def names_ends(row: Iterable[Cell]) -> bool:
    return {"from", "to"} <= fields_in(row, "arcs")


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTALS.fullmatch(phrase(cell)))
