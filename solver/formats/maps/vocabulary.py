"""The columns that only maps have, and how a column is found by its header."""

from solver.formats.tabular.cells.spelling import split_brackets, words
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Table

# From the surest down. A shapefile cuts its headers to ten letters.
_HEADERS = {
    "supply": "population, populatio, people, evacuees, residents, inhabitants, persons, pop, total population, "
    "tot pop, totpop, total pop, pop total, supply, einwohner, bevolkerung, habitants, habitantes, poblacion, "
    "populacao, abitanti, popolazione, inwoners, население, 人口",
    "speed": "speed, maxspeed, max speed, speed limit, speedlimit, speed limi, speed kmh, speed kph, speed mph, kmh, "
    "kph, mph, avg speed, average speed, travel speed, posted speed, free speed, free flow speed, "
    "geschwindigkeit, vitesse, velocidad, velocidade",
    "id": "name, nom, nombre, nome, naam, название, label, title, zone, district, area name, zone name",
    "position": "coordinates, lat lon, lat long, lat lng, latlng, latlon, latitude longitude, gps, position, location",
}
_SPEED_WORDS = {"in", "per", "km", "kmh", "kph", "mph", "mi", "h", "hr", "m", "s", "ms", "mps", "ft", "fps", "knots"}
_KNOWN = {field: [words(header) for header in listed.split(",")] for field, listed in _HEADERS.items()}


def column_for(field: str, table: Table, options: Options) -> int | None:
    """The one that the user named, or else the likeliest. A year after the name is allowed, as in POP_2020."""
    headers = [words(split_brackets(header)[0]) for header in table.headers]
    for name, header in options.columns:
        if name == field and header in table.headers:
            return table.headers.index(header)
    unused = {header for name, header in options.columns if name == "unused"}
    for known in _KNOWN[field]:
        for column, own in reversed(list(enumerate(headers))):
            dated = own[:-1] == known and len(own[-1]) == 4 and own[-1].isdigit()
            measured = field == "speed" and own[: len(known)] == known and set(own[len(known) :]) <= _SPEED_WORDS
            if (own == known or dated or measured) and table.headers[column] not in unused:
                return column
    return None
