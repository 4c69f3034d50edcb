"""Long lists of students, a page at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar
from urllib.parse import urlencode

from flask import request

PAGE_SIZE = 100

ItemT = TypeVar("ItemT")


@dataclass(frozen=True)
class Page(Generic[ItemT]):
    rows: Sequence[ItemT]
    total: int
    number: int
    last: int

    @property
    def first_row(self) -> int:
        return (self.number - 1) * PAGE_SIZE + 1

    def link(self, number: int) -> str:
        return f"?{urlencode(request.args.to_dict() | {'page': str(number)})}"


def current_page(rows: Sequence[ItemT]) -> Page[ItemT]:
    """The page that the request asks for, or the nearest one that exists."""
    last = max(1, math.ceil(len(rows) / PAGE_SIZE))
    number = max(1, min(last, request.args.get("page", 1, type=int)))
    return Page(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE], len(rows), number, last)
