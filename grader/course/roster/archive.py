"""An xlsx file is zipped XML. Nothing reaches the library that has not been measured here."""

import io
import zipfile
from collections import Counter
from xml.parsers import expat

from grader.errors import InvalidError

MAX_WORKBOOK_BYTES = 5 * 2**20
MAX_UNPACKED_BYTES = 32 * 2**20
MAX_MEMBERS = 1000
MAX_SHEETS = 100
MAX_CELLS = 500_000
MAX_OTHER_ELEMENTS = 100_000
MAX_DEPTH = 40
MAX_TAG_BYTES = 2**17

SAVE_AS = "Save it from the spreadsheet as xlsx or CSV UTF-8."
_SMALLER = "Copy just the table into a new workbook, or save it as CSV UTF-8."
# The elements of which a sheet has about one for each cell.
_OF_CELLS = ("c", "v", "f", "is", "t", "si", "row")
_UNUSED = ("customXml/", "xl/calcChain", "xl/comments", "xl/externalLinks/", "xl/pivot")


def too_much(limit: str) -> InvalidError:
    return InvalidError(f"A workbook may have at most {limit}. {_SMALLER}")


class _Census:
    """Counts a workbook's XML elements, and stops at the first limit passed."""

    def __init__(self) -> None:
        self.left = Counter(dict.fromkeys(_OF_CELLS, MAX_CELLS))
        self.left.update(sheet=MAX_SHEETS, other=MAX_OTHER_ELEMENTS)
        self.depth = 0

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        kind = name.rpartition(":")[2]
        kind = kind if kind in self.left else "other"
        self.left[kind] -= 1
        self.left["other"] -= len(attributes) // 10
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise too_much(f"{MAX_DEPTH} levels of XML")
        if self.left["other"] < 0:
            raise too_much(f"{MAX_OTHER_ELEMENTS:,} formats")
        if self.left[kind] < 0:
            raise too_much(f"{MAX_SHEETS} sheets" if kind == "sheet" else f"{MAX_CELLS:,} cells")

    def _end(self, _: str) -> None:
        self.depth -= 1

    def _doctype(self, *_: object) -> None:
        raise InvalidError(f"The workbook declares XML entities, as no spreadsheet does. {SAVE_AS}")

    def take(self, xml: bytes) -> None:
        if xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b"<c/") > MAX_CELLS:
            raise too_much(f"{MAX_CELLS:,} cells")
        if xml.count(b"=") > 5 * MAX_CELLS:
            raise too_much(f"{5 * MAX_CELLS:,} XML attributes")
        # A tag is parsed whole before it can be counted.
        starts = range(0, len(xml) - MAX_TAG_BYTES, MAX_TAG_BYTES // 2)
        if any(xml.find(b"<", start, start + MAX_TAG_BYTES) < 0 for start in starts):
            raise too_much(f"{MAX_TAG_BYTES // 2**10} KB in one cell or tag")
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = self._doctype
        parser.Parse(xml, True)


class _Metered(io.BytesIO):
    """A workbook could name one large part as each of its sheets, to have it read many times."""

    allowance = 0

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self.allowance -= len(data)
        if self.allowance < 0:
            raise InvalidError(f"The workbook's sheets repeat one another's parts. {SAVE_AS}")
        return data


def _check_kind(names: list[str]) -> None:
    if "mimetype" in names and "content.xml" in names:
        raise InvalidError(f"The file is an OpenDocument workbook (.ods). {SAVE_AS}")
    if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
        raise InvalidError(f"The file is a zip archive, but not an xlsx workbook. {SAVE_AS}")


def unpacked(data: bytes) -> io.BytesIO:
    """The workbook's XML parts as an archive without compression, whose sizes are true."""
    if len(data) > MAX_WORKBOOK_BYTES:
        raise too_much(f"{MAX_WORKBOOK_BYTES // 2**20} MB")
    out, census = _Metered(), _Census()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(out, "w") as plain:
        if len(packed.infolist()) > MAX_MEMBERS:
            raise too_much(f"{MAX_MEMBERS:,} parts")
        _check_kind(packed.namelist())
        parts = {
            p.filename: p
            for p in packed.infolist()
            if p.filename.endswith((".xml", ".rels")) and not p.filename.startswith(_UNUSED)
        }
        if sum(part.file_size for part in parts.values()) > MAX_UNPACKED_BYTES:
            raise too_much(f"{MAX_UNPACKED_BYTES // 2**20} MB once unpacked")
        for name, part in parts.items():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Only deflating can be stopped at a size.")
            with packed.open(part) as stream:
                xml = stream.read(part.file_size)  # Unsized, it would inflate all that is there.
            if b"\0" not in xml:  # UTF-16 would slip past the counts, and no sheet is in it.
                census.take(xml)
                plain.writestr(name, xml)
    out.allowance = 3 * out.tell() + 2**20
    return out
