"""From an xlsx file to rows of cells, each as the text that it stands for."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from grader.enrolment.class_list_file.memory_limit import MemoryBudget
from grader.enrolment.class_list_file.text import MAX_BYTES, SAVE_AS, Row
from grader.enrolment.class_list_file.xlsx_limits import MAX_CELLS, Parts, too_much
from grader.errors import InvalidError

_EXACT = 10**15  # A spreadsheet keeps 15 digits.
_LAST_ROW = 2**20
_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([0#])|([-/ ()])|(.)')


class Typed(str):
    """The text of a number or date cell, with its original value and format."""

    __slots__ = ("number_format", "value")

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
        raise InvalidError(f"The workbook is damaged. {SAVE_AS}") from error


def _load(data: bytes, budget: MemoryBudget) -> Any:
    """Run only the steps of openpyxl's `load_workbook` that are needed to read cells."""
    # It is slow to import, and seldom needed.
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.xml.constants import SHARED_STRINGS

    parts: Any = Parts(data, budget)
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.archive, reader.valid_files = parts, parts.namelist()
    reader.read_chartsheet = lambda *_: None
    reader.read_manifest()
    if strings := reader.package.find(SHARED_STRINGS):
        parts.check_rowless(strings.PartName[1:])
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(parts, reader.wb)
    reader.read_worksheets()
    return reader.wb


def _cells(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    """Like openpyxl's `iter_rows`, but without keeping every row's height and style in memory."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book, last = sheet.parent, 0
    dates = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    with sheet._get_source() as source:
        parser: Any = WorkSheetParser(
            source, sheet._shared_strings, data_only=True, epoch=book.epoch, **dates
        )
        for line, cells in parser.parse():
            parser.row_dimensions.clear()
            if line > last:
                last = line
                yield line, sheet._get_row(cells)


class Workbook:
    """An open xlsx file. `names` lists the sheets that are not hidden."""

    def __init__(self, data: bytes, budget: MemoryBudget) -> None:
        warnings.filterwarnings("ignore", module="openpyxl")
        with _reading():
            book = _load(data, budget)
        self._sheets: dict[str, Any] = {
            sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"
        }
        self.names = list(self._sheets)
        self._cells_left, self._characters_left = 8 * MAX_CELLS, 2 * MAX_BYTES

    def _counted(self, cell: Any) -> str:
        text = _text(cell)
        self._characters_left -= len(text)  # One long string can be shared by every cell.
        if self._characters_left < 0:
            raise too_much(f"{2 * MAX_BYTES // 2**20} MB of text")
        return text

    def rows(self, name: str) -> Iterator[Row]:
        """The rows that have cells. The size that the sheet declares is not trusted."""
        with _reading():
            for line, cells in _cells(self._sheets[name]):
                self._cells_left -= len(cells) or 1
                if line > _LAST_ROW or self._cells_left < 0:
                    raise too_much(f"{MAX_CELLS:,} cells, starting near A1")
                if cells:
                    texts = list(map(self._counted, cells))
                    while texts and not texts[-1]:
                        texts.pop()
                    yield line, texts
