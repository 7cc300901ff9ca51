"""Sources, sinks and storage: from the options, else from the file, else the one reading that the arcs allow."""

import difflib
from collections.abc import Collection, Sequence

from solver.errors import Problem
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record
from solver.network.distributions import parse_bound
from solver.network.fields import BY_ROLE, LIMIT_OF
from solver.network.kinds import clean_text
from solver.phrase import Phrase
from solver.readable import counted, quoted, quoted_list


class Roles:
    """Changes the node records in place."""

    def __init__(self, nodes: dict[str, Record], arcs: list[Record], notices: list[str]) -> None:
        self.nodes, self.arcs, self.notices = nodes, arcs, notices
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        self.sheltering: Collection[str] = ()  # made a sink, each of these takes as many as it has beds
        self.lost: dict[str, list[str]] = {}  # by field, the nodes whose amount does not suit their role

    def having(self, role: str) -> list[str]:
        return [name for name, node in self.nodes.items() if node.get("role", "junction") == role]

    def from_populations(self, populated: Collection[str]) -> None:
        """A population is a supply, but not that of a node which the files give another part."""
        listed = bool(self.having("source"))
        everywhere = len(populated) >= len(self.nodes)  # then those with no way out are where the others go
        left = {arc[end] for arc in self.arcs if everywhere for end in ("from", "to")[: 1 + bool(arc.get("two_way"))]}
        for name in populated:
            node = self.nodes[name]
            usual = "junction" if listed or (everywhere and name not in left) else "source"
            if node.get("role", usual) != "source" or node.get("demand"):
                self._lose(name, "supply")
            elif node.get("supply"):
                self._lose(name, "storage")

    def _lose(self, name: str, limit: str) -> None:
        if self.nodes[name].pop(limit, None):
            self.lost.setdefault(limit, []).append(name)

    def from_amounts(self) -> None:
        """A supply makes a source and a demand makes a sink. A 0 in another role's column says nothing."""
        made: dict[str, list[str]] = {"source": [], "sink": []}
        for name, node in self.nodes.items():
            if len(node) == 1:
                continue
            for role, names in made.items():
                if node.get(LIMIT_OF[role]) and "role" not in node:
                    node["role"] = role
                    names.append(name)
            for role, limit in LIMIT_OF.items():
                if node.get(limit) == 0 and node.get("role", "junction") != role:
                    del node[limit]
        for role, names in made.items():
            if names:
                self.notices.append(f"A {LIMIT_OF[role]} makes a node a {role}: {quoted_list(names)}.")

    def choose(self, options: Options) -> None:
        chosen = {"source": self._known(options.sources, "source"), "sink": self._known(options.sinks, "sink")}
        if both := [name for name in chosen["source"] if name in chosen["sink"]]:
            self.problems.append(Problem("", f"{quoted_list(both)} cannot be both a source and a sink. Choose one."))
            return
        for role, names in chosen.items():
            if not names:
                continue
            dropped = [name for name in self.having(role) if name not in {*chosen["source"], *chosen["sink"]}]
            if dropped:
                self.notices.append(f"The {role}s that you chose replace those in the file: {quoted_list(dropped)}.")
                self._make(dropped, "junction")
            self._make(names, role)

    def _known(self, given: Sequence[str], role: str) -> list[str]:
        names = []
        for text in given:
            try:
                name = clean_text(text)
            except ValueError:
                name = ""
            if name in self.nodes:
                names.append(name)
                continue
            close = difflib.get_close_matches(name[:100], list(self.nodes)[:5000], 1)
            mend = f"Did you mean {quoted(close[0])}?" if close else f"The nodes are {quoted_list(self.nodes)}."
            self.problems.append(Problem("", f"There is no node {quoted(text)} to be a {role}. {mend}"))
        return names

    def _make(self, names: Sequence[str], role: str) -> None:
        for name in names:
            node = self.nodes[name]
            node["role"] = role
            if role == "sink" and name in self.sheltering and "storage" in node:
                node.setdefault("demand", node.pop("storage"))
            for other, limit in LIMIT_OF.items():
                if other != role:
                    self._lose(name, limit)

    def doubt_losses(self) -> None:
        for role, limit in LIMIT_OF.items():
            if losers := self.lost.get(limit):
                owner, what = Phrase.term(f"a {role}"), Phrase.term(limit)
                fact = Phrase("Only {} has {}, so that of {} was not used.", owner, what, quoted_list(losers))
                option = f"--{role} ID" * (role != "junction")
                self.doubts.append(Doubt(f"lost/{limit}", fact, "Can it be left out?", option))
        for field in (field for field in BY_ROLE if field.strict and field.name not in LIMIT_OF.values()):
            others = (name for name, node in self.nodes.items() if node.get("role", "junction") not in field.roles)
            if losers := [name for name in others if self.nodes[name].pop(field.name, None)]:
                owner, noun = Phrase.term(f"a {field.owners}"), field.noun or field.name
                fact = Phrase("Only {} has {}, so that of {} was not used.", owner, noun, quoted_list(losers))
                if any(node.get(field.name) for node in self.nodes.values()):
                    self.notices.append(fact)
                else:  # nothing is left of the column
                    self.doubts.append(Doubt(f"lost/{field.name}", fact, "Can it be left out?", "--source ID"))

    def guess(self, stocked: bool = False) -> None:
        """Where places are `stocked`, there need be no source."""
        if self.having("source") and self.having("sink"):
            return
        arcs = [arc for arc in self.arcs if arc["from"] != arc["to"]]
        both_ways = {arc[end] for arc in arcs if arc.get("two_way") for end in ("from", "to")}
        left, reached = ({arc[end] for arc in arcs} | both_ways for end in ("from", "to"))
        for role, way, open_ended in (("source", "in", left - reached), ("sink", "out", reached - left)):
            if self.having(role) or (role == "source" and stocked):
                continue
            names = [
                name for name in self.having("junction") if name in open_ended and not self.nodes[name].get("stock")
            ]
            if len(names) == 1:
                self.notices.append(f"{quoted(names[0])} is the only node with no way {way}, so it is the {role}.")
                self._make(names, role)
            else:
                why = f"{quoted_list(names)} have no way {way}" if names else f"every node has a way {way}"
                message = f"It is not clear which node is the {role}: {why}. Choose one or more (--{role} ID)."
                self.problems.append(Problem("", message))
                if names:
                    key, plural = f"{role}s", Phrase.term(f"{role}s")
                    yes = Answer(Phrase("Yes, all are {}", plural), {key: tuple(names)})
                    question, answers = Phrase("Are they all {}?", plural), (yes, Answer("No, I will choose"))
                    self.doubts.append(Doubt(key, f"{why}.", question, f"--{role} ID", answers))

    def place_limits(self) -> list[str]:
        """A node table's plain "capacity" limits what the node is there for. Returns the new stores."""
        limited = {name: node for name, node in self.nodes.items() if "limit" in node}
        stores = [name for name in self.having("junction") if name in limited and "storage" not in limited[name]]
        for node in limited.values():
            node.setdefault(LIMIT_OF[node.get("role", "junction")], node.pop("limit"))
        if limited:
            self.notices.append(
                "A node's capacity was read as a source's supply, a sink's demand or a junction's storage, where "
                "that is not given."
            )
        return stores

    def give_storage(self, storage: float | str | None, stated: bool, exact: bool) -> None:
        try:
            chosen = parse_bound("unlimited" if storage is None else storage).written()
        except ValueError as error:
            self.problems.append(Problem("Storage at every junction", str(error)))
            return
        if stated and storage is not None:
            self.notices.append("The file gives storage itself, so the storage that you chose was not used.")
        if stated or (exact and storage is None):
            return
        junctions = self.having("junction")
        for name in junctions:
            self.nodes[name]["storage"] = chosen
        if junctions and storage is None:
            keeps = "every junction can keep any amount, which counts in the total"
            fact, question = (
                Phrase("Nothing is said about {storage}, so {}.", keeps),
                "How much can stay at a junction?",
            )
            nothing = Answer(Phrase("Nothing: all must reach {a sink}"), {"storage": 0})
            answers = nothing, Answer("Any amount", {"storage": "unlimited"})
            self.doubts.append(Doubt("storage", fact, question, "--storage BOUND", answers, "storage"))

    def close_zones(self, zones: set[str]) -> None:
        """A zone may send, or take what it keeps, but nothing passes through it."""
        for name in zones & self.nodes.keys():
            node = self.nodes[name]
            node.setdefault("throughput", node.get("demand", "unlimited") if node.get("role") == "sink" else 0)
        if zones:
            self.notices.append(
                f"Zones carry no through traffic, so those of the {counted(len(zones), 'zone')} that are not sinks "
                "have a throughput of 0."
            )
