"""The zip archive that holds an xlsx, xlsb or ods workbook."""

import io
import zipfile

from solver.formats.limits import MOST_BYTES, check_size, refusal
from solver.formats.text.markup import elements

# Sheets of 500,000 arcs unpack to several times the limit on a file. They pack about tenfold; padding packs far better.
_MOST_UNPACKED, _MOST_RATIO = 8 * MOST_BYTES, 30


class Archive:
    """Parts go by their names in lower case and with forward slashes, since programs differ in both."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}
        size = sum(part.file_size for part in self._zip.infolist())
        if size > min(_MOST_UNPACKED, _MOST_RATIO * len(data)):
            check_size(size, file, unpacked=True)
        if not any(name.startswith(("xl/", "content.xml")) for name in self._names):
            raise refusal(file, "This is not a workbook. If it is a zip archive, unpack it and open its files.")
        if self._zip.testzip():  # which also finds a part that is larger than it claims
            raise zipfile.BadZipFile

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def read(self, name: str) -> bytes:
        return self._zip.read(self._names[name])

    def linked(self, workbook: str) -> dict[str | None, str]:
        """The names of the parts that the workbook's list of sheets refers to by an id."""
        links = elements(self.read(f"xl/_rels/{workbook}.rels"), ("Relationship",), self.file)
        targets = {link.get("Id"): link.get("Target", "").lower() for link, _ in links}
        return {key: "xl/" + target.lstrip("/").removeprefix("xl/") for key, target in targets.items()}

    def with_parts(self, parts: dict[str, bytes]) -> bytes:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name, written in self._names.items():
                copy.writestr(written, parts.get(name) or self.read(name))
        return file.getvalue()
