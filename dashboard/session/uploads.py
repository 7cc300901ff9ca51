"""The files on the Upload screen, and what the user has said about them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from typing import Any, NamedTuple

from dashboard.session import workspace
from solver import Network
from solver.formats.reading import File, Reading, read
from solver.formats.tabular.detect.fields import UNUSED
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options

FORMATS = (
    "Excel, ODS, CSV or other text tables, network files (JSON), EPANET, GraphML, GML, DIMACS and TNTP. "
    "Maps: OpenStreetMap, GeoJSON, shapefiles, GeoPackage and KML."
)


class Answered(NamedTuple):
    doubt: Doubt
    answer: Answer


@dataclass
class Upload:
    """The files are kept here rather than in the drop box, which forgets them on a change of screen."""

    files: dict[str, File] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)  # the fields of Options that a control has set
    answers: dict[str, Answered] = field(default_factory=dict)  # by the doubt's key
    used: bool = False  # whether these files have become the network
    deliveries: int = 0  # in the drop box's key, so that it is empty again after each
    attempt: int = 0  # in every other key, so that new files meet no old choices
    _earlier: dict[str, Answered] = field(default_factory=dict)  # given before the files last changed
    _draft: int | None = None  # the work that they became
    _last: tuple[Options, Reading] | None = None

    def key(self, name: str) -> str:
        return f"upload_{self.attempt}_{name}"

    def add(self, files: Iterable[File]) -> None:
        """A file replaces one of the same name, so a mended file keeps the choices made for it."""
        self.files |= {file.name: file for file in files}
        self.deliveries += 1
        self._files_changed()

    def remove(self, name: str) -> None:
        self.files.pop(name, None)
        self._files_changed()
        if not self.files:
            self.clear()

    def _files_changed(self) -> None:
        self._earlier |= self.answers
        self.answers, self.used, self._last = {}, False, None

    def clear(self) -> None:
        self.files, self.settings, self.answers, self._earlier = {}, {}, {}, {}
        self.used, self._last, self._draft = False, None, None
        self.attempt += 1

    def use(self, work: workspace.Workspace, network: Network) -> None:
        """The files and choices stay. The reading, which is many times their size, is made again if it is wanted.

        Files that are mended or read anew are the same network, so its settings stay too.
        """
        settings = work.settings if self._draft == work.present.draft else None
        work.open(network, network.name or next(iter(self.files)), settings)
        self.used, self._last, self._draft = True, None, work.present.draft

    def choose(self, name: str, value: Any) -> None:
        """Set an option from its control. That takes the place of any answer which set it."""
        self.settings[name] = value
        self.answers = {key: given for key, given in self.answers.items() if name not in given.answer.changes}

    def correct(self, table: str, column: int, name: str) -> None:
        """A field has one column, so an earlier choice of it in this table is taken back."""

        def stands(corrections: Mapping[tuple[str, int], str]) -> dict[tuple[str, int], str]:
            return {
                at: old
                for at, old in corrections.items()
                if at != (table, column) and (name == UNUSED or (at[0], old) != (table, name))
            }

        self.settings["corrections"] = stands(self.settings.get("corrections", {})) | {(table, column): name}
        for key, (_, answer) in list(self.answers.items()):
            if stands(made := answer.changes.get("corrections", {})) != made:
                del self.answers[key]

    def answer(self, doubt: Doubt, answer: Answer) -> None:
        self.answers[doubt.key] = Answered(doubt, answer)

    def take_back(self, key: str) -> None:
        self.answers.pop(key, None)

    def open_doubts(self, reading: Reading) -> list[Doubt]:
        return [doubt for doubt in reading.doubts if doubt.key not in self.answers]

    def options(self) -> Options:
        options = Options(**self.settings)
        for _, answer in self.answers.values():
            options = options.changed(answer.changes)
        return options

    def reading(self) -> Reading:
        """An answer about earlier files holds for these only where they raise the very same doubt."""
        while True:
            options = self.options()
            if self._last is None or self._last[0] != options:
                self._last = options, read(list(self.files.values()), options)
            again = [doubt for doubt in self._last[1].doubts if doubt.key in self._earlier]
            if not (again := [doubt for doubt in again if self._earlier[doubt.key].doubt == doubt]):
                return self._last[1]
            self.answers |= {doubt.key: self._earlier.pop(doubt.key) for doubt in again}


def as_files(uploaded: Iterable[BytesIO] | None) -> list[File]:
    return [File(file.name, file.getvalue()) for file in uploaded or ()]


def current() -> Upload:
    return workspace.remembered("upload", Upload)
