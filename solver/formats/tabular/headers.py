"""What a column's header means."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

from solver.formats.tabular.tables import Cell

# Field: its headers, in ranks divided by ">". The best rank in a table wins, and a tie is a question.
_ARC_HEADERS = """
from: from, von, de, desde, da, van, od, от, откуда, из, από, 起点, 起點, 始点, 출발
  > source, origin, start, tail, init, src, begin, upstream, fromnode, startnode, fnode, orig, origen, origem, origine,
    quelle, depart, начало, источник > u, i
to: to, nach, bis, vers, hasta, para, naar, do, до, куда, προς, 终点, 終點, 終点, 도착
  > target, destination, end, head, term, dst, dest, sink, finish, downstream, tonode, endnode, tnode, destino,
    destinazione, ziel, arrivee, конец > v, j
capacity: capacity, cap, capacities, kapazitat, kapazitaet, capacite, capacidad, capacidade, capacita, capaciteit,
    kapacita, kapacitet, kapasite, przepustowosc, пропускная способность, емкость, χωρητικοτητα, 容量, 通行能力, 용량
  > upper bound, ub, upper limit, max flow, maximum flow, flow limit > limit, bandwidth, throughput
low: low, lowest, pessimistic, worst, worst case, lo, min, minimum, lower, least, niedrig, minimo, мин
middle: middle, median, mid, medium, med, most likely, likely, typical, mode, best guess, expected, mean, average, avg,
    nominal, central, mittel, medio, moyen, likeliest, base, base case
high: high, highest, optimistic, best, best case, hi, max, maximum, upper, hoch, maximo, макс
sigma: sigma, σ, sd, std, std dev, stdev, standard deviation
distribution: distribution, distribution type
cost: cost, unit cost, costs, cost per unit, kosten, cout, costo, coste, custo, koszt, kostnad, maliyet, стоимость,
    κοστος, 费用, 成本, 費用, コスト, 비용 > price, unit price, preis, prix, precio, цена
  > travel time, free flow time, fftt, transit time, traveltime > time, duration, minutes, hours, zeit, temps, tiempo
  > distance, dist, km, miles > length, lange, longueur, distancia > weight
minimum: lower bound, lb, min flow, minimum flow, lower limit, required flow
two_way: two way, twoway, 2 way, bidirectional, bi directional, both ways, both directions, undirected, reversible
one_way: one way, oneway, 1 way, directed, unidirectional
direction: direction, dir, directionality, richtung, sens, sentido
name: name > label > road, street, pipe, link, arc, edge, route, line, segment
"""
_NODE_HEADERS = """
id: id, node, vertex, knoten, noeud, nodo, узел, 节点
  > code, name, label, place, location, site, junction, station, point, town, city
role: role, rolle, rol > type, kind, category, typ, tipo
supply: supply, supplies, angebot, offre, oferta, net supply, balance
  > production, delivery, output, available, evacuees, inflow, yield
demand: demand, demands, bedarf, nachfrage, demande, demanda, net demand > requirement, required, need, consumption
storage: storage, storage capacity, storage limit, store, shelter capacity, holding capacity, speicher, stockage,
    almacenamiento > shelter, beds, buffer
storage_cost: storage cost, holding cost, cost storage, storage unit cost, unit storage cost
throughput: throughput, through put, transit capacity, throughput capacity, throughput limit
limit: capacity, cap, limit, kapazitat, capacite, capacidad
priority: priority, prioritat, priorite, prioridad > rank
x: x, posx, pos x, x pos, x coord, x coordinate, xcoord, coord x, easting > longitude, lon, long, lng
y: y, posy, pos y, y pos, y coord, y coordinate, ycoord, coord y, northing > latitude, lat
is_source: is source, source
is_sink: is sink, sink, is destination
"""
_FILLERS = {"node", "id", "name", "no", "number", "code", "of", "the", "arc", "edge", "link", "road", "pipe", "street"}
_FILLERS |= {"vertex", "point", "estimate", "estimated", "value", "label"}
_MOST = {"max", "maximum"}
_NOT_ITSELF = {
    "total",
    "fixed",
    "used",
    "ratio",
    "unit",
    "units",
    "spare",
    "residual",
    "type",
    "source",
    "note",
    "notes",
}
_NOT_ITSELF |= {"storage", "upgrade", "construction", "repair", "expansion", "id", "code", "name", "factor", "comment"}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
LEVELS = ("low", "middle", "high")
LOOSE = 20  # the rank of a header that only contains a known word

_TOTALS = re.compile(
    r"(?:grand |sub ?)?(?:totals?|totale|totaal|sum|summe|gesamt|suma|soma|razem|celkem|toplam|итого|всего|συνολο"
    r"|合计|总计|合計|합계|average|mean|count)(?: .*)?|.* totals?"
)


def words(text: str) -> list[str]:
    """
    >>> words("StartNode"), words("Kapazität_2")
    (['start', 'node'], ['kapazitat', '2'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text[:200])
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", bare.casefold())


def _ranked(listed: str) -> dict[str, tuple[str, int]]:
    return {
        " ".join(words(header)): (field, rank)
        for field, ranks in re.findall(r"^(\w+): (.*(?:\n .*)*)", listed, re.MULTILINE)
        for rank, headers in enumerate(ranks.split(">"))
        for header in headers.split(",")
    }


_KNOWN = {"arcs": _ranked(_ARC_HEADERS), "nodes": _ranked(_NODE_HEADERS)}


def split_unit(header: str) -> tuple[str, str]:
    """
    >>> split_unit("Capacity (veh/h)")
    ('Capacity', 'veh/h')
    """
    header = header[:200].replace("（", "(").replace("）", ")")
    units = _BRACKETS.findall(header)
    return _BRACKETS.sub(" ", header).strip(), units[-1].strip() if units else ""


def level_of(text: str) -> str:
    field = _KNOWN["arcs"].get(" ".join(word for word in words(text) if word not in _FILLERS), ("", 0))[0]
    return field if field in LEVELS else ""


@lru_cache(4096)
def meaning(header: str, kind: str) -> tuple[str, float]:
    """The field that this header suggests in a table of "arcs" or "nodes", or "", and its rank: 0 is the surest."""
    known = _KNOWN[kind]
    name, unit = split_unit(header)
    full = words(name)
    core = [word for word in full if word not in _FILLERS]
    if kind == "nodes":
        core = [word for word in core if word not in _MOST]
    rank = 0.5 * ("name" in full and len(full) > 1)  # "From id" goes before "From name"
    found = known.get(" ".join(full)) or known.get(" ".join(core)) or known.get(name.casefold())
    if found:
        level = level_of(unit) if found[0] == "capacity" else ""
        return level or found[0], found[1] + rank
    if full and not core:
        return ("id", 1 + rank) if kind == "nodes" else ("name", 1) if "name" in full else ("", 0)
    return _loose_meaning(core, kind, set(full))


def _loose_meaning(core: list[str], kind: str, full: set[str]) -> tuple[str, float]:
    known = _KNOWN[kind]
    inside = [known[part] for part in (*core, *map(" ".join, pairwise(core))) if part in known]
    fields = {field for field, rank in inside if rank == 0}
    if kind == "nodes":
        named = [field for field in ("storage_cost", "supply", "demand", "throughput", "storage") if field in fields]
        doubtful = full & (_NOT_ITSELF - {"storage", "total"}) or ("cost" in full and named[:1] != ["storage_cost"])
        return (named[0], LOOSE) if named and not doubtful else ("", 0)
    if core[1:] and core[0] in ("from", "to", "origin", "destination", "source", "target", "start", "end"):
        placed = core[1] in ("city", "town", "place", "junction", "station", "location", "site", "zone", "bus", "stop")
        return (known[core[0]][0], LOOSE) if placed else ("", 0)
    if full & _NOT_ITSELF and "per" not in full:
        return "", 0
    if "cost" in fields:
        return "cost", 0.9
    if "capacity" in fields:
        levels = [level for level in LEVELS if level in fields and "per" not in full]
        return (levels[0], 0) if len(levels) == 1 else ("capacity", LOOSE)
    measures = [rank for field, rank in inside if field == "cost" and 2 <= rank <= 5]
    return ("cost", LOOSE + min(measures)) if measures and "per" not in full else ("", 0)


def fields_in(row: list[Cell], kind: str) -> set[str]:
    return {meaning(cell, kind)[0] for cell in row if isinstance(cell, str) and cell} - {""}


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTALS.fullmatch(" ".join(words(cell))))
