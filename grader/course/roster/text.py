"""From a text file's bytes to rows of tidy cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from grader.course.roster import code_pages
from grader.errors import InvalidError

MAX_BYTES = 10 * 2**20
MAX_COLUMNS = 2000
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
ENCODINGS = {"utf-8": "Unicode (UTF-8)", **code_pages.CODE_PAGES}

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))
_SAVE_AS = "Save it from the spreadsheet as xlsx or CSV UTF-8."
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta)\b|%PDF-|\{\\rtf)", re.IGNORECASE)

Row = tuple[int, list[str]]


class EncodingError(InvalidError):
    """Another encoding may read the file."""


@dataclass(frozen=True)
class Text:
    """`mark` is the byte-order mark that the file began with, if any."""

    content: str
    encoding: str
    mark: bytes = b""
    guessed: bool = False
    sure: bool = True

    @property
    def declared(self) -> bool:
        return bool(self.mark) or self.encoding not in ENCODINGS


def _declared(data: bytes) -> tuple[bytes, str | None]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return b"", "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return b"", None


def _is_utf8(data: bytes) -> bool:
    """Even with a few stray bytes, which a code page would hide by garbling all the rest."""
    text = data.decode(errors="replace")
    others = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * (text.count("\ufffd") - data.count("\ufffd".encode())) <= others


def decode(data: bytes, chosen: str | None = None) -> Text:
    """What the file declares comes first, then the `chosen` encoding, then a guess."""
    mark, encoding = _declared(data)
    encoding = encoding or chosen or ("utf-8" if _is_utf8(data) else None)
    guessed, sure = encoding is None, True
    if encoding is None:
        encoding, sure = code_pages.guess(data)
    unknown = f"The file is not text in a known encoding. {_SAVE_AS}"
    if encoding is None:
        raise EncodingError(unknown)
    try:
        content = data[len(mark) :].decode(encoding).rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        line = data[len(mark) :][: error.start].decode(encoding, "replace").count("\n") + 1
        raise EncodingError(f"{unknown} Line {line} is not {encoding}.") from error
    if _MARKUP.match(content[:1000]):
        raise InvalidError(f"The file is a web page or a document, not a table. {_SAVE_AS}")
    if "\0" in content:
        line = content.count("\n", 0, content.index("\0")) + 1
        raise InvalidError(f"{unknown} Line {line} holds a zero byte.")
    return Text(content, encoding, mark, guessed, sure)


def tidy(cell: str) -> str:
    """A cell without stray space, or the wrappers that keep a spreadsheet from dropping zeros."""
    cell = " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
    if wrapped := re.fullmatch(r'="(.*)"|\'([\d=+@-].*)', cell):
        return wrapped[1] or wrapped[2] or ""
    return cell


def rows(text: str, separator: str) -> Iterator[Row]:
    """Every row, with the line on which it starts."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InvalidError(f"Line {line}: {error}; is a quotation mark left open?") from error
