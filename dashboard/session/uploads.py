"""The files that wait on the Upload screen, and what the user has said about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from dashboard.session import workspace
from solver.formats.reading import File, Reading, read
from solver.formats.tabular.columns import UNUSED
from solver.formats.tabular.options import Options


@dataclass
class Upload:
    """The files are kept here rather than in the drop box, which forgets them on a change of screen."""

    files: dict[str, File] = field(default_factory=dict)
    corrections: dict[tuple[str, int], str] = field(default_factory=dict)  # as in Options
    roles: dict[str, list[str]] = field(default_factory=dict)  # the sources and sinks, once the user has changed them
    deliveries: int = 0  # in the drop box's key, so that it is empty again after each
    attempt: int = 0  # in every other key, so that new files meet no old choices
    _last: tuple[Options, Reading] | None = None

    def key(self, name: str) -> str:
        return f"upload_{self.attempt}_{name}"

    def add(self, files: Iterable[File]) -> None:
        """A file replaces one of the same name, so a mended file keeps the choices made for it."""
        self.files |= {file.name: file for file in files}
        self.deliveries += 1
        self._last = None

    def remove(self, name: str) -> None:
        self.files.pop(name, None)
        self._last = None
        if not self.files:
            self.clear()

    def clear(self) -> None:
        self.files, self.corrections, self.roles, self._last = {}, {}, {}, None
        self.attempt += 1

    def correct(self, table: str, column: int, name: str) -> None:
        """A field has one column, so an earlier choice of it in this table is taken back."""
        if name != UNUSED:
            self.corrections = {at: old for at, old in self.corrections.items() if (at[0], old) != (table, name)}
        self.corrections[table, column] = name

    def reading(self, options: Options) -> Reading:
        sources, sinks = (tuple(self.roles.get(role, ())) for role in ("source", "sink"))
        options = replace(options, sources=sources, sinks=sinks, corrections=dict(self.corrections))
        if self._last is None or self._last[0] != options:
            self._last = options, read(list(self.files.values()), options)
        return self._last[1]


def current() -> Upload:
    return workspace.remembered("upload", Upload)
