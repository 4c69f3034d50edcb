"""What all kinds of part share. A part is a frozen value, which is stored as JSON.

Labels are Markdown with `$maths$`. Hints are plain text.

`follows` is an arithmetic expression over the names of earlier number parts and named table
cells, each in its own unit, such as `"R_A * 5.25 - 320"`. With the keys put in, it gives the key.
"""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]

MAX_FIGURES = 10


class Value(BaseModel):
    """The base of options, givens and parts: frozen, finite, and strict about unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Tolerance(Value):
    """The error allowed: a share of the key, an amount in its unit, or significant figures."""

    kind: Literal["relative", "absolute", "figures"] = "relative"
    value: float = Field(default=0.01, gt=0)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if self.kind == "relative" and self.value >= 1:
            raise ValueError("a relative tolerance must be under 100 %: 0.01 means 1 %")
        if self.kind == "figures" and self.value not in range(1, MAX_FIGURES + 1):
            raise ValueError(f"significant figures must be a whole number from 1 to {MAX_FIGURES}")
        return self


class Mistake(Value):
    """A known wrong way to work a part: its name, a hint, and the answer that it leads to.

    The hint must not give the key away. In a choice part, `value` is a choice. In a sketch it is
    the whole wrong diagram, written as an answer with decimal points: `"0; 0.6 > -0.4; 0"`.
    """

    name: str = Field(pattern=r"^[a-z][a-z0-9-]{0,59}$")
    hint: str
    value: float | str


class BasePart(Value):
    """What every kind of part has. `points` weighs it against the problem's other parts."""

    name: Name
    label: str
    points: float = Field(default=1.0, gt=0)
