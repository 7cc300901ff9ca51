"""Which node or arc of one version of a network is which of another."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from solver.network import Network
from solver.network.editing import turned
from solver.network.fields import ARCS
from solver.network.records import Record

Key = Callable[[int], Hashable]  # of the node or arc at a position

_VALUES = [name for name in ARCS if name not in ("from", "to", "shape", "id")]


class Match(NamedTuple):
    """Its position and its record in each version. Where it is missing, they are None and empty."""

    before: int | None
    after: int | None
    old: Record
    new: Record

    def row(self) -> dict[str, Any]:
        """The row of a change that makes the new record of the old."""
        old, new = self.old, self.new
        reverse = old.get("to") == new.get("from") != new.get("to") == old.get("from")
        old = {**old, **turned(old)} if reverse else old
        row = {name: new.get(name) for name in {**old, **new} if old.get(name) != new.get(name)}
        return {"reverse": True} | row if reverse else row


def matches(before: Network, after: Network, table: str) -> Iterator[Match]:
    """Those that are not the same in both. They pair off by one key after another, and the rest stand alone."""
    (old, old_keys), (new, new_keys) = _keyed(before, table), _keyed(after, table)
    partner: dict[int, int] = {}
    unpaired = set(range(len(old)))
    for was, now in zip(old_keys, new_keys, strict=True):
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for i in sorted(unpaired):
            waiting[was(i)].append(i)
        waiting.pop("", None)  # those without an id
        for j in range(len(new)) if waiting else ():
            if j not in partner and (queue := waiting.get(now(j))):
                partner[j] = queue.popleft()
        unpaired.difference_update(partner.values())
    for j, record in enumerate(new):
        if j not in partner:
            yield Match(None, j, {}, record)
        elif old[partner[j]] != record:
            yield Match(partner[j], j, old[partner[j]], record)
    yield from (Match(i, None, old[i], {}) for i in sorted(unpaired))


def _keyed(network: Network, table: str) -> tuple[list[dict[str, Any]], list[Key]]:
    """Ids pair off first. Then, among parallel arcs: the unchanged, those only reversed, those with the same name."""
    if table == "nodes":
        return network.nodes.records(), [network.nodes.id.__getitem__]
    arcs, records = network.arcs, network.arcs.records(network.nodes.id)

    def ends(i: int, either_way: bool = False) -> Hashable:
        pair = records[i]["from"], records[i]["to"]
        return frozenset(pair) if either_way or "two_way" in records[i] else pair

    def values(i: int) -> Hashable:
        return min(arcs.shape[i], arcs.shape[i][::-1]), *map(records[i].get, _VALUES)

    return records, [
        arcs.id.__getitem__,
        lambda i: (ends(i), values(i)),
        lambda i: (ends(i, either_way=True), values(i)),
        lambda i: (ends(i), arcs.name[i]),
        ends,
        lambda i: (records[i]["from"], records[i]["to"]),
        lambda i: (ends(i, either_way=True), arcs.name[i]),
    ]
