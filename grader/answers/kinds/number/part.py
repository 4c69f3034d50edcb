"""What a number part stores."""

from typing import Literal

from pydantic import Field

from grader.answers.parts import BasePart, Mistake, Tolerance


class NumberPart(BasePart):
    """One typed quantity.

    `scale` is the size of such quantities in this problem; it gives a zero key its tolerance.
    `sign` names the positive sense, and lets a student write `T`, `C`, `sagging` or `hogging`.
    `by_hand` accepts the rounding of a table worked by hand, here and in what follows.
    """

    kind: Literal["number"] = "number"
    key: float
    unit: str = ""
    scale: float = Field(default=0.0, ge=0)
    sign: Literal["tension", "sagging"] | None = None
    tolerance: Tolerance | None = None
    mistakes: tuple[Mistake, ...] = ()
    follows: str | None = None
    by_hand: bool = False
