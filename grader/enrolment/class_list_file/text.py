"""From a text file's bytes to rows of tidy cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from grader.enrolment.class_list_file import code_pages
from grader.errors import InvalidError

MAX_BYTES = 10 * 2**20
MAX_COLUMNS = 2000
MAX_ROW_LENGTH = 2**18
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
ENCODINGS = {"utf-8": "Unicode (UTF-8)", **code_pages.CODE_PAGES}

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))
SAVE_AS = "Save it from the spreadsheet as xlsx or CSV UTF-8."
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta)\b|%PDF-|\{\\rtf)", re.IGNORECASE)
_CHUNK = 2**16

Row = tuple[int, list[str]]


class EncodingError(InvalidError):
    """Another encoding may read the file."""


@dataclass(frozen=True)
class Text:
    """A text file. `mark` is the byte-order mark that it began with, if any.

    It is decoded in chunks. In one whole string, an emoji would make every letter take four bytes.
    """

    data: bytes
    encoding: str
    mark: bytes = b""
    guessed: bool = False
    sure: bool = True

    @property
    def declared(self) -> bool:
        return bool(self.mark) or self.encoding not in ENCODINGS

    @property
    def content(self) -> str:
        return self.data.decode(self.encoding)

    def open(self) -> io.TextIOWrapper:
        """The text, with every kind of line end as a line feed."""
        return io.TextIOWrapper(io.BytesIO(self.data), self.encoding)


def _declared(data: bytes) -> tuple[bytes, str | None]:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return b"", "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return b"", None


def _decoded_chunks(data: bytes, encoding: str, errors: str = "strict") -> Iterator[str]:
    chunks = (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
    return codecs.iterdecode(chunks, encoding, errors)


def _is_utf8(data: bytes) -> bool:
    """A few bad bytes still count as UTF-8. A code page would hide them and garble the rest."""
    others = stray = 0
    for text in _decoded_chunks(data, "utf-8", "replace"):
        others += len(text) - len(text.encode("ascii", errors="ignore"))
        stray += text.count("\ufffd")
    return 2 * (stray - data.count("\ufffd".encode())) <= others


def _without_padding(data: bytes, start: int, encoding: str) -> bytes:
    """Remove the byte-order mark, and the padding that old programs leave at the end."""
    width = len("\0".encode(encoding))
    padding = ("\0".encode(encoding), "\x1a".encode(encoding))
    end = max(start, len(data.rstrip(b"\x1a\0")))
    end += -end % width
    while end < len(data) and data[end : end + width] not in padding:
        end += width
    return data[start:end]


def _line_of(letter: str, data: bytes, encoding: str) -> int | None:
    line = 1
    for text in _decoded_chunks(data, encoding, "replace"):
        before, found, _ = text.partition(letter)
        line += before.count("\n")
        if found:
            return line
    return None


def decode(data: bytes, chosen: str | None = None) -> Text:
    """Use the encoding that the file declares, or else the `chosen` one, or else a guess."""
    mark, encoding = _declared(data)
    encoding = encoding or chosen or ("utf-8" if _is_utf8(data) else None)
    guessed, sure = encoding is None, True
    if encoding is None:
        encoding, sure = code_pages.guess(data)
    unknown = f"The file is not text in a known encoding. {SAVE_AS}"
    if encoding is None:
        raise EncodingError(unknown)
    data = _without_padding(data, len(mark), encoding)
    try:
        for _ in _decoded_chunks(data, encoding):
            pass
    except UnicodeError as error:
        line = _line_of("\ufffd", data, encoding)
        raise EncodingError(f"{unknown} Line {line} is not {encoding}.") from error
    if _MARKUP.match(next(_decoded_chunks(data, encoding), "")[:1000]):
        raise InvalidError(f"The file is a web page or a document, not a table. {SAVE_AS}")
    if line := _line_of("\0", data, encoding):
        raise InvalidError(f"{unknown} Line {line} holds a zero byte.")
    return Text(data, encoding, mark, guessed, sure)


def count_lines(text: Text) -> int:
    with text.open() as stream:
        return sum(chunk.count("\n") for chunk in iter(lambda: stream.read(_CHUNK), ""))


def tidy(cell: str) -> str:
    """A cell without stray space, or the wrappers that keep a spreadsheet from dropping zeros."""
    cell = " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
    if wrapped := re.fullmatch(r'="(.*)"|\'([\d=+@-].*)', cell):
        return wrapped[1] or wrapped[2] or ""
    return cell


def rows(stream: IO[str], separator: str) -> Iterator[Row]:
    """Every row, with the line on which it starts."""
    line, length = 1, 0

    def lines() -> Iterator[str]:
        # Limit the length here: the reader builds a whole row before its cells can be counted.
        nonlocal length
        while text := stream.readline(MAX_ROW_LENGTH + 1):
            length += len(text)
            if length > MAX_ROW_LENGTH:
                raise csv.Error(f"a row has at most {MAX_ROW_LENGTH:,} characters")
            yield text

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield line, cells
            line, length = reader.line_num + 1, 0
    except csv.Error as error:
        raise InvalidError(f"Line {line}: {error}; is a quotation mark left open?") from error
