"""Size limits for an xlsx file, which is zipped XML. openpyxl gets only what is measured here."""

import io
import zipfile
from typing import IO, Any
from xml.parsers import expat

from grader.enrolment.class_list_file.memory_limit import MemoryBudget
from grader.enrolment.class_list_file.text import SAVE_AS
from grader.errors import InvalidError

MAX_WORKBOOK_BYTES = 5 * 2**20
MAX_UNPACKED_BYTES = 32 * 2**20
MAX_MEMBERS = 1000
MAX_SHEETS = 100
MAX_CELLS = 500_000
MAX_OTHER_ELEMENTS = 100_000
MAX_DEPTH = 40
MAX_TAG_BYTES = 2**17
MAX_NAMESPACE_LENGTH = 200

_SMALLER = "Copy just the table into a new workbook, or save it as CSV UTF-8."
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main "
_ROW, _STRING, _SHEET = (_MAIN + name for name in ("row", "si", "sheet"))
# The elements of which a sheet has about one for each cell.
_OF_CELLS = [_MAIN + name for name in ("c", "v", "f", "is", "t", "si", "row")]
_UNUSED = (
    *("customXml/", "xl/calcChain", "xl/comments", "xl/externalLinks/", "xl/pivot"),
    *("xl/charts/", "xl/drawings/", "xl/theme/", "xl/worksheets/_rels/"),
)
# The measured bytes of memory that openpyxl uses for each of these.
_ELEMENT, _EMPTIED, _ATTRIBUTE, _RANGE, _LETTER = 700, 90, 70, 400, 4


def too_much(limit: str) -> InvalidError:
    return InvalidError(f"A workbook may have at most {limit}. {_SMALLER}")


def _attribute_bytes(attributes: dict[str, str]) -> int:
    letters = sum(len(each) * (1 if each.isascii() else _LETTER) for each in attributes.values())
    ranges = len(attributes.get("sqref", "").split())
    return _ATTRIBUTE * len(attributes) + letters + _RANGE * ranges


class _XmlMeter:
    """Counts a workbook's XML elements and their memory, and raises when a limit is passed.

    openpyxl parses one item (a row or shared string) at a time, so only the largest item counts.
    """

    def __init__(self, budget: MemoryBudget) -> None:
        self.budget = budget
        self.left = dict.fromkeys(_OF_CELLS, MAX_CELLS)
        self.left |= {_SHEET: MAX_SHEETS, "other": MAX_OTHER_ELEMENTS}
        self.depth = self.elements = self.attributes = self.rows = self.strings = 0
        self.in_string, self.letters, self.wide = False, 0, False
        self.item_depth = self.item_bytes = self.largest = 0

    def _hold(self, size: int) -> None:
        if not self.item_depth:
            self.budget.take(size)
            return
        self.item_bytes += size
        if self.item_bytes > self.largest:
            self.budget.take(self.item_bytes - self.largest)
            self.largest = self.item_bytes

    def _count(self, kind: str) -> None:
        self.left[kind] -= 1
        if self.left[kind] < 0:
            limits = {_SHEET: f"{MAX_SHEETS} sheets", "other": f"{MAX_OTHER_ELEMENTS:,} formats"}
            raise too_much(limits.get(kind, f"{MAX_CELLS:,} cells"))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._count(name if name in self.left else "other")
        self.depth += 1
        self.elements += 1
        self.attributes += len(attributes)
        if self.depth > MAX_DEPTH:
            raise too_much(f"{MAX_DEPTH} levels of XML")
        if name == _ROW:
            self.budget.take(_EMPTIED)
            self.rows += 1
        elif name == _STRING:
            self.budget.take(2 * _EMPTIED)
            self.strings += 1
        if name in (_ROW, _STRING) and not self.item_depth:
            self.item_depth, self.item_bytes, self.in_string = self.depth, 0, name == _STRING
        self._hold(_ELEMENT + _attribute_bytes(attributes) if attributes else _ELEMENT)

    def _end(self, _: str) -> None:
        if self.depth == self.item_depth:
            self.budget.take(self.letters * (_LETTER if self.wide else 1))
            self.item_depth, self.in_string, self.letters, self.wide = 0, False, 0, False
        self.depth -= 1

    def _text(self, text: str) -> None:
        self._hold(_LETTER * len(text))
        if self.in_string:
            self.letters += len(text)
            self.wide |= not text.isascii()

    def _namespace(self, _: str | None, address: str | None) -> None:
        # It is copied into every name.
        if len(address or "") > MAX_NAMESPACE_LENGTH:
            raise too_much(f"{MAX_NAMESPACE_LENGTH} characters in an XML namespace")

    def _doctype(self, *_: object) -> None:
        raise InvalidError(f"The workbook has XML entities, which are not allowed. {SAVE_AS}")

    def take(self, stream: IO[bytes]) -> None:
        names: dict[str, Any] = {}
        parser = expat.ParserCreate(namespace_separator=" ", intern=names)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self._text, self._doctype
        parser.StartNamespaceDeclHandler = self._namespace
        tag_bytes = 0
        while chunk := stream.read(MAX_TAG_BYTES // 8):
            before = self.elements
            parser.Parse(chunk)
            # A tag is parsed whole before it can be counted.
            tag_bytes = tag_bytes + len(chunk) if self.elements == before else 0
            if tag_bytes >= MAX_TAG_BYTES:
                raise too_much(f"{MAX_TAG_BYTES // 2**10} KB in one cell or tag")
            if sum(len(name or "") for name in names) > MAX_TAG_BYTES:
                raise too_much(f"{MAX_TAG_BYTES // 2**10} KB of different XML names in one part")
            if self.attributes > 5 * MAX_CELLS:
                raise too_much(f"{5 * MAX_CELLS:,} XML attributes")
        parser.Parse(b"", True)


def _check_kind(names: list[str]) -> None:
    if "mimetype" in names and "content.xml" in names:
        raise InvalidError(f"The file is an OpenDocument workbook (.ods). {SAVE_AS}")
    if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
        raise InvalidError(f"The file is a zip archive, but not an xlsx workbook. {SAVE_AS}")


class Parts:
    """A workbook's measured XML parts, with the methods of `ZipFile` that openpyxl needs."""

    def __init__(self, data: bytes, budget: MemoryBudget) -> None:
        if len(data) > MAX_WORKBOOK_BYTES:
            raise too_much(f"{MAX_WORKBOOK_BYTES // 2**20} MB")
        # These bytes start each entry of the zip directory. Opening the archive reads them all.
        if data.count(b"PK\x01\x02") > MAX_MEMBERS:
            raise too_much(f"{MAX_MEMBERS:,} parts")
        self._budget, self._packed = budget, zipfile.ZipFile(io.BytesIO(data))
        _check_kind(self._packed.namelist())
        self._parts = {
            p.filename: p
            for p in self._packed.infolist()
            if p.filename.endswith((".xml", ".rels")) and not p.filename.startswith(_UNUSED)
        }
        size = sum(part.file_size for part in self._parts.values())
        if size > MAX_UNPACKED_BYTES:
            raise too_much(f"{MAX_UNPACKED_BYTES // 2**20} MB once unpacked")
        self._bytes_left = 4 * size + 2**20
        self._sheets: set[str] = set()
        self._strings: dict[str, int] = {}
        meter = _XmlMeter(budget)
        for name, part in self._parts.items():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Only deflating can be stopped at a size.")
            rows, strings = meter.rows, meter.strings
            with self.open(name) as stream:
                meter.take(stream)
            if meter.rows > rows:
                self._sheets.add(name)
            if meter.strings > strings:
                self._strings[name] = 0

    def namelist(self) -> list[str]:
        return list(self._parts)

    def open(self, name: str) -> IO[bytes]:
        """Open a part. Reads are limited, since every sheet could point to the same large part."""
        self._bytes_left -= self._parts[name].file_size
        if name in self._strings:  # Opened twice, they are being read as a sheet.
            self._strings[name] += 1
        if self._bytes_left < 0 or self._strings.get(name, 0) > 1:
            raise InvalidError(f"The workbook's sheets repeat one another's parts. {SAVE_AS}")
        return self._packed.open(self._parts[name])

    def check_rowless(self, name: str) -> None:
        """Refuse rows outside a sheet. Their measured size assumes reading them one at a time."""
        if name in self._sheets:
            raise zipfile.BadZipFile("Only a sheet has rows.")

    def read(self, name: str) -> bytes:
        self.check_rowless(name)
        if name in self._strings:
            raise zipfile.BadZipFile("Shared strings have a part of their own.")
        size = self._parts[name].file_size
        self._budget.take(3 * size)  # The parser makes its own copy.
        with self.open(name) as stream:
            return stream.read(size)  # Without a size, it would unpack everything there is.
