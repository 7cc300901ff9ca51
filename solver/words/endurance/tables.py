"""How long supplies last, as tables for readers: who runs short, the stores, and what to send."""

import math
from itertools import pairwise

import numpy as np

from solver.table import Table
from solver.timing import Endurance
from solver.words.endurance.sentences import arc_name
from solver.words.language.amounts import share
from solver.words.language.durations import lasting, moment
from solver.words.language.terms import phrased, terms_of
from solver.words.plan.tables import with_unit

HOUR, DAY = 60.0, 1440.0


def _at(minute: float, latest: float, is_end: bool = False) -> str:
    return moment(minute, is_end, latest).removeprefix("the ").capitalize()


def _first(table: Table, most: float, which: str) -> Table:
    if len(table.rows) <= most:
        return table
    note = f"These are the {most:,} of {len(table.rows):,} {which}. {table.note}".strip()
    return table._replace(rows=table.rows[: int(most)], note=note)


def shortest_first(run: Endurance) -> list[int]:
    """The sinks: those who run short first, and of them those who lack most."""
    rows = run.nodes[run.network.nodes.is_sink]
    return rows.sort_values(["first_short", "unmet"], ascending=[True, False], kind="stable").index.tolist()


def shortages_table(run: Endurance, most: float = math.inf) -> Table:
    network, rows = run.network, run.nodes.loc[shortest_first(run)]
    rows = rows[rows["unmet"] > 0]
    last = rows["short_until"].max()  # it decides between hours and days, as it does in the headline
    # Of the whole horizon's demand, a day without any water would be a comforting 86% of a week.
    lacking, needs = run.lacking[:, rows.index], run.needs[:, rows.index]
    gets = 1 - lacking.sum(axis=0) / np.where(lacking > 0, needs, 0).sum(axis=0)
    columns = {
        phrased(network, "{Sink}"): rows["id"],
        "First short": [_at(minute, last) for minute in rows["first_short"]],
        "Until": ["End" if end == run.horizon else _at(end, last, True) for end in rows["short_until"]],
        with_unit("Unmet", network.unit): rows["unmet"],
        "Gets while short": list(map(share, gets)),
        "Time short": list(map(lasting, rows["minutes_short"])),
        "Priority": network.nodes.priority[rows.index],
    }
    if np.isnan(columns["Priority"]).all():
        del columns["Priority"]
    words = [phrased(network, "{Sink}"), "First short", "Until", "Time short"]
    return _first(Table.by_column(columns, words), most, "that run short first")


def stores_table(run: Endurance, most: float = math.inf) -> Table:
    """Every node that holds anything, the largest first."""
    network, held = run.network, run.operation.held
    holders = sorted(np.flatnonzero(run.holders).tolist(), key=lambda node: -held[:, node].max())
    emptied = [run.minutes[1:][(held[1:, node] == 0) & (held[:-1, node] > 0)] for node in holders]
    last = max((minutes[0] for minutes in emptied if minutes.size), default=0)
    columns = {
        phrased(network, "{Node}"): [network.nodes.id[node] for node in holders],
        with_unit("Room", network.unit): run.room[holders],
        "At the start": held[0, holders],
        "Highest": held[:, holders].max(axis=0),
        "At the end": held[-1, holders],
        "Runs empty at": [_at(minutes[0], last, True) if minutes.size else "Never" for minutes in emptied],
    }
    return _first(Table.by_column(columns, [phrased(network, "{Node}"), "Runs empty at"]), most, "that hold most")


def spell_lengths(run: Endurance) -> list[float]:
    """By which a dispatch can be told: the day, and the hour or else the step."""
    finest = run.step * math.ceil(HOUR / run.step - 1e-9)
    return [DAY] * (finest < DAY < run.horizon) + [finest]


def spell_name(minutes: float) -> str:
    return {HOUR: "hour", DAY: "day"}.get(minutes) or lasting(minutes)


def _spell(start: float, end: float, every: float, in_days: bool) -> str:
    if every >= DAY and start % DAY == 0:
        first, last = int(start // DAY) + 1, math.ceil(end / DAY)
        return f"Day {first}" if first == last else f"Days {first}–{last}"
    day = int(start // DAY) * in_days
    hours = "–".join(f"{round(minute / HOUR - 24 * day, 2):g}" for minute in (start, end))
    return f"Day {day + 1}, hour {hours}" if in_days else f"Hour {hours}"


def dispatch_table(run: Endurance, every: float, most: float = math.inf) -> Table:
    """A row for each way that an arc is taken, and a column for each spell. Those that carry most are kept."""
    network, (edges, amounts), (tail, head) = run.network, run.sent_every(every), run.network.arcs.directions
    totals, ids = amounts.sum(axis=0), network.nodes.id
    used = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
    shown = used[np.argsort(run.lanes[used], kind="stable")] if used.size <= most else used
    named = any(network.arcs.name)
    headers = [terms_of(network).arc.capitalize()] * named + ["From", "To", with_unit("In all", network.unit)]
    rows = [
        [arc_name(network, arc) * bool(network.arcs.name[arc])] * named
        + [ids[tail[lane]], ids[head[lane]], float(totals[lane]), *amounts[:, lane].tolist()]
        for lane, arc in zip(shown.tolist(), run.lanes[shown].tolist(), strict=True)
    ]
    spells = [_spell(start, end, every, run.horizon > 4 * DAY) for start, end in pairwise(edges.tolist())]
    note = "Each amount is what sets off in that time." * bool(network.arcs.time.any() and rows)
    table = Table([*headers, *spells], rows, range(len(headers) - 1, len(headers) + len(spells)), note=note)
    return _first(table, most, "that carry most")
