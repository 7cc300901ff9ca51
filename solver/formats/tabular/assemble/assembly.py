"""Joins arc and node tables into one network."""

import difflib
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from pathlib import PurePath
from typing import Any

from solver.errors import NetworkError, Problem
from solver.formats.tabular.arcs.merging import ArcTables, pair
from solver.formats.tabular.assemble import checks, conversion
from solver.formats.tabular.assemble.roles import Roles
from solver.formats.tabular.cells.units import PEOPLE
from solver.formats.tabular.cells.values import name_of
from solver.formats.tabular.detect import unused_columns
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.nodes import ranges
from solver.formats.tabular.nodes.merging import NodeTables
from solver.formats.tabular.nodes.names import Names, ask_about_strays, ask_about_twins, joined, loose_ends, retyped
from solver.formats.tabular.options import Options
from solver.formats.tabular.supplies import stocks
from solver.formats.tabular.tables import Contents
from solver.network import Network, build_network
from solver.network.distributions import parse_bound, spread_around
from solver.phrase import Phrase
from solver.readable import counted, quoted, quoted_list


class Assembly:
    """`nodes`, `draft`, `notices` and `doubts` hold what was understood so far, also when `build` fails."""

    def __init__(self, contents: Contents, readings: list[Columns], options: Options, whole: bool = True) -> None:
        self.contents, self.readings, self.options = contents, readings, options
        self._whole = whole  # else a map has places and areas to add
        self._arcs = ArcTables([reading for reading in readings if reading.kind == "arcs"], options)
        self._tables = NodeTables([reading for reading in readings if reading.kind == "nodes"], options)
        self.nodes = self._tables.nodes
        self.problems: list[Problem] = []
        self.draft: Network | None = None
        self._notices: list[str] = []
        self._doubts: list[Doubt] = []
        self._exact = all(reading.table.exact for reading in readings if reading.kind == "arcs")
        self._typed = any(not r.table.as_saved and r.table.noun not in ("line", "edge") for r in self._arcs.listing)
        self._as_saved = all(reading.table.as_saved for reading in readings if reading.kind == "arcs")
        self._recurring = any(each.recurring for each in readings) or bool(
            contents.texts.get("horizon") or options.horizon
        )

    @property
    def notices(self) -> list[str]:
        used = [
            (each.table.notices if each.kind else []) + each.notices + unused_columns.notices(each)
            for each in self.readings
        ]
        found = (self.contents.notices, *used, self._arcs.notices, self._tables.notices, self._notices)
        return list(dict.fromkeys(chain(*found)))

    @property
    def doubts(self) -> list[Doubt]:
        """Those about how a table is read come first, since their answers may settle the others."""
        tables = [reading.doubts + unused_columns.doubts(reading) for reading in self.readings]
        found = chain(self.contents.doubts, *tables, self._arcs.doubts, self._tables.doubts, self._doubts)
        return list({doubt.key: doubt for doubt in found}.values())

    def build(self) -> Network:
        if not self._arcs.listing:
            raise NetworkError("No table of arcs is left. It needs a row for each arc, with from, to and capacity.")
        same = joined((" ".join(name.split()), " ".join(other.split())) for name, other in self.options.same)
        self._arcs.read(same)
        self._arcs.leave_out()
        arcs = self._arcs.records
        if self._exact and not self._as_saved:
            self._respell()
        uses = Counter(chain.from_iterable(map(itemgetter("from", "to"), arcs)))
        named = not uses.pop(None, 0) and "?" not in uses
        names = Names(uses, same)
        self._tables.read(names, arcs)
        parts = [*self._arcs.parts, *(rows for _, rows in self._tables.parts)]
        commodity = self.contents.commodity if self._recurring else None
        converted = conversion.convert(parts, self.options, self.contents.texts, commodity)
        unlisted = self._join_nodes(names)
        self._doubts += converted.doubts
        self._notices += converted.notices + conversion.fill_capacities(arcs, self.options)
        for arc in arcs if self.options.two_way else ():
            arc["two_way"] = True
        if self.options.spread:
            self._spread(*self.options.spread)
        self._give_roles(names, guess=named and not self._exact and not any(each.problems for each in self.readings))
        self._do_without_capacities()
        self._name_patterns()
        if self._whole and named and self._typed and not self.problems:
            self._doubt_strays(names, unlisted)
        ranges.take(self.nodes.values(), self.options, self.contents)
        network = self._checked(self._texts(converted.texts))
        if self._whole:
            network = ranges.settle(network, self.options, self.contents)
        self._review(network)
        doubts = tuple(map(str, self.doubts))
        network = replace(network, notices=(*doubts, *self.notices), doubts=doubts)
        if not any(problem.place for problem in self.problems):
            self.draft = network
        if self.problems:
            raise NetworkError(self.problems)
        return network

    def _checked(self, texts: dict[str, Any]) -> Network:
        names = list(self.nodes)

        def locate(table: str, index: int, field: str) -> str:
            if table == "arcs" and index >= len(self._arcs.origins):
                return f"The inflow of {quoted(self._arcs.records[index]['to'])}"
            if table == "arcs":
                return (self._arcs.elsewhere.get((index, field)) or self._arcs.origins[index]).locate(field)
            origins = self._tables.origins[names[index]]
            origin = origins.get(field) or origins.get("limit") or origins.get("id")
            return origin.locate(field) if origin else f"The node {quoted(names[index])}"

        try:
            return build_network(list(self.nodes.values()), self._arcs.records, texts, locate=locate)
        except NetworkError as error:
            cut_short = [error.problems[-1]] if len(str(error).splitlines()) > len(error.problems) else []
            placed = [problem for problem in self.problems if problem.place]
            general = [problem for problem in self.problems if not problem.place]
            if any(problem.field == "capacity" and "is missing" in problem.message for problem in error.problems):
                self._ask_capacity(Phrase("Some {arcs} have no capacity."))
            raise NetworkError([*placed, *error.problems, *cut_short, *general]) from None

    def _respell(self) -> None:
        """Stowflow saves every node, so a name that differs from one of those only in its capitals was retyped."""
        tables = (reading.table for reading in self._tables.readings if "id" in reading.table.headers)
        listed = {name_of(cell, table) for table in tables for cell in table.columns[table.headers.index("id")]}
        meant = retyped({name for arc in self._arcs.records for name in pair(arc) if name}, listed)
        for arc in self._arcs.records if meant else ():
            arc["from"], arc["to"] = (meant.get(name, name) for name in pair(arc))
        self._notices += [
            f"{quoted(name)} was read as the node {quoted(node)}." for name, node in sorted(meant.items())
        ]

    def _join_nodes(self, names: Names) -> list[str]:
        """Returns the arcs' names that no node table has."""
        tables = self._tables
        tables.merge(joined=bool(names.same))
        self.problems += self._arcs.problems + tables.problems
        known = tables.spelt | self._arcs.spelt
        for name in dict.fromkeys(chain(*names.same.items())):
            if name not in known:
                close = difflib.get_close_matches(name[:100], list(islice(filter(None, known), 5000)), 1)
                mend = f"Did you mean {quoted(close[0])}?" if close else "Spell it as the files do."
                self.problems.append(Problem("", f"There is no node {quoted(name)} to join with another. {mend}"))
        for name in self.options.without_nodes:
            if self.nodes.pop(name, None):
                self._notices.append(f"As you chose, this leaves out {quoted(name)}.")
            elif name not in known:
                self.problems.append(Problem("", f"There is no node {quoted(name)} to leave out."))
        tables.populated = [name for name in tables.populated if name in self.nodes]
        tables.doubt_idle(names)
        unlisted = [name for name in names if name not in self.nodes]
        if unlisted and (self._exact or 2 * len(self.nodes) > len(names) > 3 * len(unlisted)):
            self._notices.append(f"These nodes are in no node table: {quoted_list(unlisted)}.")
        if self._typed and not self._exact:  # else every node is listed, and a slip is a name that is not
            arcs = self._arcs.records if len(names) <= 5000 else []
            loose = loose_ends(names.uses, arcs, self.options.two_way) - self.nodes.keys()
            self._doubts += ask_about_twins(names.uses, loose, set(map(pair, arcs)))
        self.nodes |= {name: {"id": name} for name in unlisted}
        return unlisted

    def _doubt_strays(self, names: Names, unlisted: list[str]) -> None:
        joins = (answer.changes.get("same", ()) for doubt in self._doubts for answer in doubt.answers)
        asked, arcs = self._tables.offered.union(*chain(*joins)), self._arcs.records if len(names) <= 5000 else []
        loose = set(unlisted) if self._exact else loose_ends(names.uses, arcs, self.options.two_way)
        strays = [name for name in unlisted if name in loose and name not in asked and "role" not in self.nodes[name]]
        many = len(strays) > 3 and not self._exact  # then these are streets, where dead ends are the rule
        streets = {name for arc in arcs if many and arc.get("two_way") for name in pair(arc)}
        self._doubts += ask_about_strays(strays, self.nodes, streets)

    def _spread(self, below: float, above: float) -> None:
        count = 0
        for arc in self._arcs.records:
            with suppress(ValueError):  # `build_network` says what is wrong with it
                bound = parse_bound(arc.get("capacity"))
                if bound.kind == "fixed" and (middle := bound.parameters[0]) and below + above:
                    arc["capacity"] = spread_around(middle, below, above).written()
                    count += 1
        self._notices.append(f"The spread made the capacity of {counted(count, 'arc')} uncertain.")

    def _give_roles(self, names: Names, guess: bool) -> None:
        tables, options = self._tables, self.options
        roles = Roles(self.nodes, self._arcs.records, self._notices)
        roles.sheltering = tables.sheltering
        roles.from_populations(tables.populated)
        roles.from_amounts()
        if self._recurring and not self._exact:
            self._notices += stocks.settle_roles(self.nodes, self._arcs.records)
        sources, sinks = (tuple(map(names.node, chosen)) for chosen in (options.sources, options.sinks))
        roles.choose(replace(options, sources=sources, sinks=sinks))
        tables.doubt_lists(names)
        if guess and not roles.problems:
            roles.guess(
                self._recurring and any(node.get("stock") or node.get("storage") for node in self.nodes.values())
            )
        tables.doubt_limits(roles.place_limits())
        roles.doubt_losses()
        amounts = [node.get("storage") for node in self.nodes.values()]
        stated = any("storage" in reading.of and not reading.table.exact for reading in self.readings)
        stated = stated or any(amounts) or (0 in amounts and not self._exact)
        stated = stated or (options.storage is None and any("stock" in node for node in self.nodes.values()))
        roles.give_storage(options.storage, stated, self._exact)
        roles.close_zones(self.contents.zones)
        self.problems += roles.problems
        self._doubts += roles.doubts

    def _name_patterns(self) -> None:
        patterns = self.contents.texts.get("patterns") or {}
        if isinstance(patterns, dict) and not all(reading.table.as_saved for reading in self.readings):
            faults, doubts = stocks.name_patterns(self.nodes, patterns)
            for name, message in faults:
                origin = self._tables.origins[name.removesuffix(" (inflow)")].get("pattern")
                self.problems.append(Problem(origin.locate("pattern") if origin else quoted(name), message))
            self._doubts += doubts

    def _do_without_capacities(self) -> None:
        """Costs alone are a problem too, the transportation problem, where supplies or demands bound the flow."""
        first = self._arcs.listing[0]
        if first.sized or self.options.capacity is not None:
            return
        for arc in (arc for arc in self._arcs.records if arc.get("capacity") is None):  # a closed one has 0
            arc["capacity"] = "unlimited"
        limits = {
            limit: [node.get(limit, "unlimited") for node in self.nodes.values() if node.get("role") == role]
            for role, limit in (("source", "supply"), ("sink", "demand"))
        }
        fact = Phrase("No {arc} has a capacity, so only the supplies and demands limit the flow.")
        if not ("cost" in first.of or self._recurring) or not any(
            found and "unlimited" not in found for found in limits.values()
        ):
            self.problems[:] = [first.no_capacity(), *(each for each in self.problems if each.place)]
        elif any(reading.table.cell_columns for reading in self._tables.readings):
            self._notices.append(fact)
        else:
            self._ask_capacity(fact)

    def _ask_capacity(self, fact: str) -> None:
        question, answer = Phrase("How much can such {an arc} carry?"), Answer("Any amount", {"capacity": "unlimited"})
        self._doubts.append(Doubt("capacity", fact, question, "--capacity BOUND", (answer,), "capacity"))

    def _review(self, network: Network) -> None:
        if self.options.two_way or not self._as_saved:
            typed = any(each.table.typed for each in self._arcs.listing)
            notices, doubts = checks.odd_arcs(network, typed and not self._arcs.doubts)
            self._notices += notices
            self._doubts += doubts
        if not self._as_saved:
            self._doubts[:0] = checks.return_arcs(network) + checks.stranded(network)
            self._doubts += checks.empty_starts(network, self._tables.origins) if self._recurring else []
            blank = [name for name, node in self.nodes.items() if "supply" not in node]
            asked = any(doubt.key.endswith("/blank") for doubt in self.doubts)
            self._doubts += [] if asked else checks.uncounted(network, blank)

    def _texts(self, converted: dict[str, Any]) -> dict[str, Any]:
        if all(each.table.exact for each in self.readings) and not (self.options.period or self.options.per_vehicle):
            converted = {}  # a saved network opens as it was, even if its unit is called "veh/h"
        texts = self.contents.texts | {name: value for name, value in converted.items() if value}
        if not self._exact:
            texts["name"] = texts.get("name") or PurePath(self._arcs.listing[0].table.file).stem
            for name in ("name", "unit", "cost_unit"):
                texts[name] = "".join(filter(str.isprintable, str(texts.get(name, ""))))
            supplies = [rows.units["supply"] for _, rows in self._tables.parts if "supply" in rows.units]
            if any(unit.kind == PEOPLE for unit in supplies) and not texts.get("purpose"):
                texts["purpose"] = "evacuation"
            if self._recurring and not texts.get("purpose"):
                texts["purpose"] = stocks.purpose_of(texts["unit"], self.contents.commodity, self.readings)
            if self.contents.commodities:
                texts["name"] = f"{texts['name']}: {self.contents.commodity}"
        texts |= {} if self.options.purpose is None else {"purpose": self.options.purpose}
        texts |= {} if self.options.horizon is None else {"horizon": self.options.horizon or None}
        if self._recurring and not self._exact and texts.get("purpose") in ("water", "supplies"):
            self._doubts += stocks.ask_for_times(texts, self._arcs.records, self.options)
        return texts
