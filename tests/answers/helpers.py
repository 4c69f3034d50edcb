"""Small problems to mark."""

from grader import Cell, Choice, ChoicePart, NumberPart, Row, SketchPart, Station, TablePart
from grader.answers import Mistake, Rules, check_parts


def number(key, unit="", name="M", **fields):
    return NumberPart(name=name, label=name, key=key, unit=unit, **fields)


def slip(name, value):
    return Mistake(name=name, hint=f"Hint for {name}.", value=value)


def mark(part, text, **rules):
    return check_parts([part], {part.name: text}, Rules(**rules))[part.name]


def choice(key, **fields):
    choices = tuple(Choice(value=name, label=f"Member ${name}$") for name in ("AB", "BC", "CD"))
    return ChoicePart(name="pick", label="Which?", choices=choices, key=key, **fields)


TABLE = TablePart(
    name="table",
    label="Distribute the moments",
    columns=("$M_{AB}$", "$M_{BA}$", "$M_{BC}$"),
    rows=(
        Row(
            label="Factor",
            cells=(None, Cell(key=0.4, name="d", given=True), Cell(key=0.6, given=True)),
        ),
        Row(
            label="Fixed-end",
            unit="kN*m",
            cells=(Cell(key=-30), Cell(key=30, name="f"), Cell(key=0)),
        ),
        Row(
            label="Balance",
            unit="kN*m",
            cells=(None, Cell(key=-12, name="b", follows="-d*f"), Cell(key=-18, follows="-0.6*f")),
        ),
        Row(
            label="Carry-over",
            unit="kN*m",
            cells=(
                Cell(key=-6, name="c", follows="b/2", mistakes=(slip("not-halved", -12),)),
                None,
                None,
            ),
        ),
    ),
)

SKETCH = SketchPart(
    name="sketch",
    label="Sketch the diagram",
    unit="kN",
    x_unit="m",
    stations=(
        Station(x=0, label="A", ordinate=0),
        Station(x=4, label="$C$", ordinate=-4, after=6),
        Station(x=10, label="B", ordinate=0),
        Station(x=12, label="D", ordinate=0),
    ),
    shapes=("straight", "bulges_up", "straight"),
)
