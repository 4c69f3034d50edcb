"""From an xlsx file to rows of cells, each as the text that it stands for."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from grader.course.roster import archive
from grader.course.roster.text import MAX_BYTES, Row
from grader.errors import InvalidError

_EXACT = 10**15  # A spreadsheet keeps 15 digits.
_LAST_ROW = 2**20
_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([0#])|([-/ ()])|(.)')


class Typed(str):
    """The text of a cell that holds a number or a date, which it remembers."""

    value: Any
    number_format: str


def _padded(number: int, number_format: str) -> str:
    """A whole number as a format such as `000000` or `"S"000-000` shows it."""
    section = re.sub(r"\[[^\]]*\]|_.", "", number_format[:100].split(";")[0])
    tokens = _FORMAT_TOKEN.findall(section)
    places = [place for _, _, place, _, _ in tokens if place]
    if number < 0 or places.count("0") < 2 or any(token[4] for token in tokens):
        return str(number)
    digits, shown = list(str(number).zfill(places.count("0"))), []
    for quoted, escaped, place, plain, _ in reversed(tokens):
        if place:
            places.pop()
            taken = 1 if places else len(digits)
            shown.append("".join(digits[-taken:]))
            del digits[-taken:]
        else:
            shown.append(quoted or escaped or plain)
    return "".join(reversed(shown))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        # XML cannot hold control characters, so xlsx spells them out.
        return (value or "").replace("_x000D_", "")
    if type(value) is int or (type(value) is float and value.is_integer() and value < _EXACT):
        typed = Typed(_padded(int(value), cell.number_format))
    elif type(value) is float:
        typed = Typed(f"{value:.14E}" if value >= _EXACT else f"{Decimal(repr(value)):f}")
    else:
        typed = Typed(value)
    typed.value, typed.number_format = value, cell.number_format
    return typed


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except InvalidError:
        raise
    except Exception as error:  # A damaged file can raise anything in the libraries.
        if isinstance(error.__cause__, InvalidError):
            raise error.__cause__ from None
        raise InvalidError(f"The workbook is damaged. {archive.SAVE_AS}") from error


class Workbook:
    """`names` are those of the sheets that are not hidden."""

    def __init__(self, data: bytes) -> None:
        from openpyxl import load_workbook  # It is slow to import, and seldom needed.

        warnings.filterwarnings("ignore", module="openpyxl")
        with _reading():
            book = load_workbook(
                archive.unpacked(data), read_only=True, data_only=True, keep_links=False
            )
        self._sheets: dict[str, Any] = {
            sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"
        }
        self.names = list(self._sheets)
        self._places, self._letters = 8 * archive.MAX_CELLS, 2 * MAX_BYTES

    def rows(self, name: str) -> Iterator[Row]:
        """The rows that have cells. The size that a sheet claims is not believed."""
        sheet = self._sheets[name]
        sheet.reset_dimensions()
        with _reading():
            for line, cells in enumerate(sheet.iter_rows(), 1):
                self._places -= len(cells) or 1
                if line > _LAST_ROW or self._places < 0:
                    raise archive.too_much(f"{archive.MAX_CELLS:,} cells, near its first corner")
                if cells:
                    texts = [_text(cell) for cell in cells]
                    # One long string can be shared by every cell.
                    self._letters -= sum(map(len, texts))
                    if self._letters < 0:
                        raise archive.too_much(f"{2 * MAX_BYTES // 2**20} MB of text")
                    while texts and not texts[-1]:
                        texts.pop()
                    yield line, texts
