"""What a report is made of. Everything but a picture's SVG is plain text, escaped by the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_FITS_THE_COLUMN = 720


@dataclass(frozen=True)
class Paragraph:
    text: str
    kind = "paragraph"


@dataclass(frozen=True)
class Picture:
    """`title` is for where it stands alone. `answer` is a value, which goes before the caption."""

    svg: str
    caption: str
    title: str = ""
    answer: str = ""
    kind = "picture"

    @property
    def scrolls(self) -> bool:
        return int(re.findall(r'width="(\d+)"', self.svg[:200])[0]) > _FITS_THE_COLUMN


@dataclass(frozen=True)
class Table:
    """The first cell of a row names it. The columns listed in `worded` hold words, not numbers."""

    caption: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    worded: Sequence[int] = ()
    kind = "table"


Block = Paragraph | Picture | Table


@dataclass(frozen=True)
class Chapter:
    heading: str
    blocks: Sequence[Block]
