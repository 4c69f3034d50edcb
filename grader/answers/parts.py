"""What a problem asks: the four kinds of part, as frozen values that are stored as JSON.

Labels are Markdown with `$maths$`. Hints are plain text.

`follows` is an arithmetic expression over the names of earlier number parts and named table
cells, each in its own unit, such as `"R_A * 5.25 - 320"`. With the keys put in, it gives the key.
"""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]
Shape = Literal["straight", "bulges_up", "bulges_down"]

MAX_FIGURES = 10


class Value(BaseModel):
    """The base of options, givens and parts: frozen, finite, and strict about unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Tolerance(Value):
    """How near is near enough: a fraction of the key, an amount in its unit, or figures."""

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
    """A known slip: its name, a hint that does not give the key away, and where it leads.

    In a choice part, `value` is the choice that the slip leads to. In a sketch it is the whole
    wrong diagram, written as an answer with decimal points: `"0; 0.6 > -0.4; 0"`.
    """

    name: str = Field(pattern=r"^[a-z][a-z0-9-]{0,59}$")
    hint: str
    value: float | str


class BasePart(Value):
    """What every kind of part has. `points` weighs it against the problem's other parts."""

    name: Name
    label: str
    points: float = Field(default=1.0, gt=0)


class NumberPart(BasePart):
    """One typed quantity.

    `scale` is the size of such quantities in this problem; it gives a zero key its tolerance.
    `sign` names the positive sense, and lets a student write `T`, `C`, `sagging` or `hogging`.
    """

    kind: Literal["number"] = "number"
    key: float
    unit: str = ""
    scale: float = Field(default=0.0, ge=0)
    sign: Literal["tension", "sagging"] | None = None
    tolerance: Tolerance | None = None
    mistakes: tuple[Mistake, ...] = ()
    follows: str | None = None


class Choice(Value):
    """One thing to pick. `value` is what is sent and stored."""

    value: str = Field(pattern=r"^[A-Za-z0-9_-]{1,40}$")
    label: str


class ChoicePart(BasePart):
    """Pick one, where any value in `key` is right; or with `many`, pick exactly those in `key`."""

    kind: Literal["choice"] = "choice"
    choices: tuple[Choice, ...]
    key: tuple[str, ...]
    many: bool = False
    mistakes: tuple[Mistake, ...] = ()


class Cell(Value):
    """One number in a table. A `given` cell is shown filled in. `follows` may use its `name`."""

    key: float
    name: Name | None = None
    given: bool = False
    mistakes: tuple[Mistake, ...] = ()
    follows: str | None = None


class Row(Value):
    """One line of a table, with None where a column has nothing to fill in."""

    label: str
    cells: tuple[Cell | None, ...]
    unit: str = ""
    scale: float = Field(default=0.0, ge=0)


class TablePart(BasePart):
    """A table of numbers, marked cell by cell in reading order."""

    kind: Literal["table"] = "table"
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    tolerance: Tolerance | None = None


class Station(Value):
    """A place on a sketch's axis, with the ordinate there and, at a jump, just after it.

    `follows` is the formula for `ordinate`, and `after_follows` that for `after`.
    """

    x: float
    label: str
    ordinate: float
    after: float | None = None
    follows: str | None = None
    after_follows: str | None = None


class SketchPart(BasePart):
    """A diagram: ordinates at stations from left to right, and the shape of each stretch.

    Students see the stations' places and labels. With no `shapes`, every stretch is straight.
    A relative tolerance is a share of the largest ordinate.
    """

    kind: Literal["sketch"] = "sketch"
    stations: tuple[Station, ...]
    shapes: tuple[Shape, ...] = ()
    unit: str = ""
    x_unit: str = ""
    tolerance: Tolerance | None = None
    mistakes: tuple[Mistake, ...] = ()


Part = Annotated[NumberPart | ChoicePart | TablePart | SketchPart, Field(discriminator="kind")]
