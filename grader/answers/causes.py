"""Where in the working a wrong answer went wrong. Each kind says it of its own answers."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Stage = Literal["free-body", "equation", "algebra", "sign"]


class WrongAnswer(NamedTuple):
    """A verdict's `mistake` and `details`.

    `solvable` names the quantities that the student's right equations gave at that time.
    """

    mistake: str | None
    details: Mapping[str, str]
    solvable: frozenset[str] = frozenset()


class Cause(NamedTuple):
    """`term` is the id of a term or a place, if one is at fault. `words` name it, in plain text."""

    stage: Stage
    term: str = ""
    words: str = ""
