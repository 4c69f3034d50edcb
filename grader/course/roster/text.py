"""From a file's bytes to rows of tidy cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator

from grader.errors import InvalidError

MAX_BYTES = 10 * 2**20
SEPARATORS = ",;\t|"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))
# A run of accented letters is another script; the other sequence is UTF-8 with a stray byte.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2-\xc5][\x80-\xbf]")
_SAVE_AS = "Save it from the spreadsheet as CSV UTF-8."


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    # Guessing libraries misread short files, so the only code page tried is the Western one.
    return ["utf-8"] if _NOT_WESTERN.search(data) else ["utf-8", "cp1252"]


def decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise InvalidError(f"A class list may be at most {MAX_BYTES // 2**20} MB.")
    if data.startswith(_WORKBOOKS):
        raise InvalidError(f"The class list is a workbook, not text. {_SAVE_AS}")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InvalidError(f"The class list is not text in a known encoding. {_SAVE_AS}")


def tidy(cell: str) -> str:
    """A cell without stray space, or the wrappers that keep a spreadsheet from dropping zeros."""
    cell = " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
    if wrapped := re.fullmatch(r'="(.*)"|\'([\d=+@-].*)', cell):
        return wrapped[1] or wrapped[2] or ""
    return cell


def rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds something, with the line on which it starts."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InvalidError(f"Line {line} of the class list: {error}.") from error
