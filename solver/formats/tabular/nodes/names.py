"""Which names are one node: those that the user has joined, and those that differ only in case or spacing."""

import difflib
import re
import shlex
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, islice
from typing import Any

from solver.formats.tabular.doubts import Answer, Doubt
from solver.phrase import Phrase
from solver.readable import listing, quoted, quoted_list

_DECORATION = re.compile(r"[\u0300-\u036f'‘’`\"“”]|(?<!\d)[-–—_. ]|[-–—_. ](?!\d)")
_NUMBERED = re.compile(r"[1-9][0-9]*(?:[-_][0-9]+)*")
_IN_FULL = {"rd": "road", "st": "street", "saint": "street", "ln": "lane", "ave": "avenue", "hwy": "highway"}
_IN_FULL |= {"jct": "junction", "jn": "junction", "stn": "station", "mt": "mount", "br": "bridge", "sch": "school"}
_IN_FULL |= {"ctr": "centre", "center": "centre", "sq": "square", "hs": "high school", "the": "", "&": "and"}
_MOST_COMPARED = 5_000  # names, each with every other
_MOST_ASKED = 12


def _folded(name: str) -> str:
    return re.sub(r"(?<!\d) | (?!\d)", "", name.casefold())


def _loosely(name: str) -> str:
    """The same for St. Anne's and St Anne’s, for Café and Cafe, for Mill Rd and Mill Road, and for 7, 007 and 7.0."""
    if _NUMBERED.fullmatch(name):
        return name
    plain = unicodedata.normalize("NFKD", name).casefold().removesuffix(".0").lstrip("0")
    if " " in plain:
        plain = " ".join(_IN_FULL.get(word.rstrip("."), word) for word in plain.split())
    return _DECORATION.sub("", plain) or name


def _marks(name: str) -> list[str]:
    """What tells the members of a series apart: Gate 1 and Gate 2, Zone A and Zone B, Pier II and Pier III."""
    return re.findall(r"\d+|\b(?:[^\W\d]|[IVX]+|[NS][EW])\b", name.upper().replace("'S", "S").replace("’S", "S"))


def nearest(name: str, others: Collection[str]) -> list[str]:
    """The names that this one may be a slip for, or a shorter or longer form of."""
    key, parts = _loosely(name[:100]), set(name.casefold().split())
    keys = {other: _loosely(other[:100]) for other in islice(others, _MOST_COMPARED)}
    if alike := [other for other, own in keys.items() if own == key]:
        return alike[:3]
    close = difflib.get_close_matches(key, keys.values(), 6, 0.75) if len(key) > 3 else []
    found = [other for own in dict.fromkeys(close) for other in keys if keys[other] == own]
    if len(key) > 3:
        theirs = {other: set(other.casefold().split()) for other in keys if len(other) > 3}
        found += [other for other, own in theirs.items() if parts < own or own < parts]
    return [other for other in dict.fromkeys(found) if _marks(other) == _marks(name)][:3]


def retyped(ends: Collection[str], listed: Collection[str]) -> dict[str, str]:
    """The ends that are not listed, but differ from just one that is only in how they are written."""
    strange, alike = [name for name in ends if name not in listed], defaultdict(list)
    for name in (name for name in listed if name in ends) if strange else ():
        alike[_loosely(name)].append(name)
    return {name: found[0] for name in strange if len(found := alike[_loosely(name)]) == 1}


def joined(same: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Each name's last node, where one is joined to a second and that to a third."""
    target: dict[str, str] = {}
    for name, other in same:
        name, other = target.get(name, name), target.get(other, other)
        if name != other:
            target = {old: other if new == name else new for old, new in target.items()} | {name: other}
    return target


class Names(Collection[str]):
    """The arcs' ends. A name is `in` them if it means one."""

    def __init__(self, uses: Counter[str], same: Mapping[str, str]) -> None:
        self.uses, self.same = uses, same

    @cached_property
    def _by_fold(self) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for name in self.uses:
            groups[_folded(name)].append(name)
        return groups

    def node(self, name: str) -> str:
        name = self.same.get(name, name)
        if name in self.uses:
            return name
        found = self._by_fold.get(_folded(name), ())
        return found[0] if len(found) == 1 else name

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.node(name) in self.uses

    def __iter__(self) -> Iterator[str]:
        return iter(self.uses)

    def __len__(self) -> int:
        return len(self.uses)


def ask_about_idle(name: str, what: str, near: Sequence[str], is_short: bool) -> Doubt:
    """`what` is the node's part, such as "a sink". `is_short` says that its supply or demand counts as a shortfall."""
    counts = "all of that counts as a shortfall" if is_short else "it counts for nothing"
    fact = Phrase("{} is listed as {}, but no {arc} touches it, so {}.", quoted(name), what, counts)
    word, option = (
        "No" if near else "Yes",
        f" or --without-node {shlex.quote(name[:60])}" * (is_short and name.isprintable()),
    )
    last = [Answer(f"{word}, go on without it", {"without_nodes": (name,)})]
    last += [Answer("It is cut off: count it as a shortfall")] * is_short
    if not near:
        question: str = Phrase("Is that right? If it is misspelt, spell it as the {arcs} do.")
        return Doubt(f"idle/{name}", fact, question, _option(name, "OTHER") + option, tuple(last))
    answers = [Answer(f"Yes, it is {quoted(other)}", {"same": ((name, other),)}) for other in near]
    question = f"Is it the same place as {' or '.join(map(quoted, near))}?"
    return Doubt(f"idle/{name}", fact, question, _option(name, near[0]) + option, (*answers, *last))


def loose_ends(uses: Counter[str], arcs: Sequence[Mapping[str, Any]], all_two_way: bool) -> set[str]:
    """A slip in an arc's end leaves a node that has one arc, or no way in, or none out."""
    tails, heads = ({arc[end] for arc in arcs} for end in ("from", "to"))
    two_way = {arc[end] for arc in arcs if all_two_way or arc.get("two_way") for end in ("from", "to")}
    return {name for name, count in uses.items() if count == 1 and arcs} | (tails ^ heads) - two_way


def ask_about_strays(loose: Sequence[str], nodes: Iterable[str], excused: Collection[str]) -> list[Doubt]:
    """`loose` are names that only arcs have. The `excused` are asked about only if another name is like them."""
    own = set(loose)
    known = [name for name in nodes if name not in own] if loose else []
    found = {name: nearest(name, known) if i < 50 and not name.isdigit() else [] for i, name in enumerate(loose)}
    strays = {name: near for name, near in found.items() if near or name not in excused}
    doubts, alike = [], [name for name, near in strays.items() if near][:_MOST_ASKED]
    for name in alike:
        fact = Phrase(
            "{} is at the end of {an arc}, but is listed nowhere, so it was read as a new {node}.", quoted(name)
        )
        answers = [Answer(f"Yes, it is {quoted(other)}", {"same": ((name, other),)}) for other in strays[name]]
        question = f"Is it the same place as {' or '.join(map(quoted, strays[name]))}?"
        option = _option(name, strays[name][0])
        doubts.append(Doubt(f"stray/{name}", fact, question, option, (*answers, Answer("No, it is another"))))
    if others := [name for name in strays if name not in alike]:
        fact = Phrase("These names are at the end of {an arc}, but are listed nowhere: {}.", quoted_list(others))
        question = "Are they right? If one is misspelt, its way counts for nothing."
        doubts.append(Doubt("strays", fact, question, "--same NAME=OTHER"))
    return doubts


def _option(name: str, other: str) -> str:
    pair = f"{name}={other}"
    return f"--same {pair if re.fullmatch(r'[A-Za-z0-9_.=-]{1,60}', pair) else quoted(pair)}"


def ask_about_twins(
    uses: Counter[str], loose_ends: Collection[str], linked: Collection[tuple[str, str]]
) -> list[Doubt]:
    """Ends of arcs that differ only in how they are written, or by one letter where one of them leads nowhere."""
    keys = list(map(_loosely, uses))
    groups: dict[str, list[str]] = defaultdict(list)
    if len(set(keys)) < len(keys):
        for name, key in zip(uses, keys, strict=True):
            groups[key].append(name)
    pairs = [(names[0], other) for names in groups.values() for other in names[1:]]
    slips: dict[str, dict[str, None]] = defaultdict(dict)
    for name, key in zip(uses, keys, strict=True) if loose_ends and len(uses) <= _MOST_COMPARED else ():
        for i in range(len(key) + 1) if 4 <= len(key) <= 60 else ():
            slips[key[:i] + key[i + 1 :]][name] = None
    for first, second in (pair for names in slips.values() if len(names) < 6 for pair in combinations(names, 2)):
        apart = (first, second) not in linked and (second, first) not in linked and _marks(first) == _marks(second)
        long = max(len(first), len(second)) > 4 and first[0].lower() == second[0].lower()
        if apart and long and (first in loose_ends or second in loose_ends):
            pairs.append((first, second))
    doubts = []
    for pair in (found := list(dict.fromkeys(pairs)))[:_MOST_ASKED]:
        kept, other = sorted(pair, key=lambda name: -uses[name])
        fact = Phrase("{} / {}: these names look alike, but were read as two {nodes}.", quoted(kept), quoted(other))
        answers = Answer(f"Yes, both are {quoted(kept)}", {"same": ((other, kept),)}), Answer("No, they are two")
        doubts.append(Doubt(f"twins/{sorted(pair)}", fact, "Are they the same place?", _option(other, kept), answers))
    if more := [" / ".join(map(quoted, pair)) for pair in found[_MOST_ASKED:]]:
        fact = Phrase("More names look alike, but were read as separate {nodes}: {}.", listing(more))
        doubts.append(Doubt("twins", fact, "Is that right?", "--same NAME=OTHER"))
    return doubts
