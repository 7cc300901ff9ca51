"""Which sign is the supply, in a column that holds demands too. Books and programs differ, but the arcs tell."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from solver.formats.tabular.detect.fields import OPPOSITE, UNUSED, Columns
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.doubts import GO_ON
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record, Rows
from solver.phrase import Phrase
from solver.reach import hops


class _Ways:
    def __init__(self, arcs: Sequence[Record], all_two_way: bool) -> None:
        pairs = [(arc["from"], arc["to"]) for arc in arcs]
        pairs += [(arc["to"], arc["from"]) for arc in arcs if all_two_way or arc.get("two_way")]
        self.index = {name: i for i, name in enumerate(dict.fromkeys(name for pair in pairs for name in pair))}
        self.tails, self.heads = np.array([self.positions(pair) for pair in pairs], dtype=np.int64).reshape(-1, 2).T

    def positions(self, names: Collection[str]) -> list[int]:
        return [self.index[name] for name in names if name in self.index]

    def served(self, givers: Collection[str], takers: Collection[str]) -> int:
        """How many of these nodes have a route to or from the others. Where there are no others, any arc will do."""
        count, along, against = 0, (self.tails, self.heads), (self.heads, self.tails)
        for own, others, (tails, heads) in ((takers, givers, along), (givers, takers, against)):
            if others:
                reached = hops(len(self.index), tails, heads, np.array(self.positions(others), dtype=np.int64)) >= 0
                count += int(reached[self.positions(own)].sum())
            else:
                count += int(np.isin(self.positions(own), heads).sum())
        return count


def settle(reading: Columns, rows: Rows, arcs: Sequence[Record], options: Options) -> None:
    """By the nodes' roles where they have any; else by which way round more of them can be served."""
    column, named = reading.of[rows.signed], rows.signed != "balance"
    listed = [record for record in rows.records if "id" in record]
    givers, takers = ([record["id"] for record in listed if record.get(side)] for side in OPPOSITE)
    roles = {record.get("id"): record.get("role") for record in rows.records}
    roles |= dict.fromkeys(options.sources, "source") | dict.fromkeys(options.sinks, "sink")
    said = column in reading.table.fixed or (named and column in reading.chosen)
    if not named and not takers:
        _settle_unsigned(reading, rows, roles, _Ways(arcs, options.two_way))
        return
    turn, sure = False, True
    if not said:
        expected = [(name, "source") for name in givers] + [(name, "sink") for name in takers]
        votes = [roles[name] == role for name, role in expected if roles[name] in ("source", "sink")]
        if votes:
            turn = not any(votes)
        else:
            ways = _Ways(arcs, options.two_way)
            kept, turned = ways.served(givers, takers), ways.served(takers, givers)
            turn = turned > kept and not (named and kept)
            clear = min(kept, turned) < max(kept, turned) == len(givers + takers)
            sure = not turn and kept >= turned if named else clear
    if turn:
        rows.records = [{OPPOSITE.get(name, name): value for name, value in record.items()} for record in rows.records]
    negative = "demand" if (rows.signed == "demand") == turn else "supply"
    fact = f"in the column {reading.named(column)}, a negative amount was read as {negative}"
    known = said or column in reading.chosen or meaning(reading.table.headers[column], "nodes")[0] == rows.signed
    if sure and not known and not votes and not _is_balanced(rows):
        fact += ", and a positive one as the opposite."
        answers = [reading.means("No, leave it out", column, UNUSED), GO_ON]
        option = reading.option(column, "balance", UNUSED)
        reading.doubt("sign", fact, "Does it hold supplies and demands?", option, *answers)
    elif sure:
        reading.say(f"{fact}{', by the direction of the arcs' * (not named and not votes)}.")
    else:
        positive = OPPOSITE[negative]
        answers = reading.choices(column, {negative: f"Negative is {positive}", positive: f"Negative is {negative}"})
        why = Phrase("{}, since the {arcs} lead that way." if turn else "{}, but the {arcs} do not confirm that.", fact)
        reading.doubt("sign", why, "Which is it?", reading.option(column, negative, positive), *answers)


def _is_balanced(rows: Rows) -> bool:
    sides = ([record.get(side) for record in rows.records] for side in OPPOSITE)
    return math.isclose(*(sum(value for value in side if isinstance(value, int | float)) for side in sides))


def _settle_unsigned(reading: Columns, rows: Rows, roles: dict[str | None, str | None], ways: _Ways) -> None:
    """Without signs, a sink's amount is a demand, and so is that of a node with no way out."""
    left, guessed = set(ways.tails.tolist()), False
    for record in rows.records:
        role = roles.get(record.get("id"))
        dead_end = not role and ways.index.get(record.get("id", ""), -1) not in left
        if record.get("supply") and (role == "sink" or dead_end):
            record["demand"] = record.pop("supply")
        guessed = guessed or bool(not role and (record.get("supply") or record.get("demand")))
    if guessed:
        read = Phrase("It was read as the demand of {a node} with no way out, and as the supply of any other.")
        fact = Phrase("the column {} has no signs. {}", reading.named(reading.of["balance"]), read)
        reading.doubt("sign", fact, Phrase("Are the {sources} and {sinks} right?"), "--source ID or --sink ID")
