"""Joining the texts of several boxes into one answer, and splitting it again.

A separator that a student types is escaped with a backslash, so any text comes back unchanged.
"""

import re


def escape(text: str) -> str:
    return re.sub(r"[\\;|>\n]|\A\s|\s\Z", lambda found: "\\" + found[0], text)


def unescape(piece: str) -> str:
    if "\\" not in piece:
        return piece.strip()
    characters = re.findall(r"\\.|.", piece.lstrip(), re.DOTALL)
    while characters and characters[-1].isspace():
        characters.pop()
    return "".join(character[-1] for character in characters)


def split(text: str, separators: str, most: int | None = None) -> list[str]:
    pieces: list[str] = []
    start = 0
    for found in re.finditer(rf"\\.|[{separators}]", text, re.DOTALL):
        if len(found[0]) == 1 and len(pieces) + 1 != most:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def split_into(count: int, text: str, separators: str) -> list[str]:
    """Split into `count` pieces. Extra text stays in the last, so that none is lost."""
    pieces = split(text, separators, count)
    return pieces + [""] * (count - len(pieces))
