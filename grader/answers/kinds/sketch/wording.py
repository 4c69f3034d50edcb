"""What a student is told about a sketch before drawing it."""

from grader.answers.kinds.sketch.matching import NEAR
from grader.answers.kinds.sketch.part import MIRRORED, Shape, SketchPart
from grader.answers.parts import Tolerance
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import in_words
from grader.answers.verdict import DecimalMark


def rule(part: SketchPart, tolerance: Tolerance, mark: DecimalMark | None) -> str:
    if part.by_sense:
        return (
            "Sizes are not marked. Each point must move the right way, or stay on the axis if it "
            "does not move. Each stretch must bend the right way."
        )
    if tolerance.kind == "relative":
        said = (
            f"Each ordinate may be off by {write_number(100 * tolerance.value, mark=mark)} % of "
            "the largest ordinate, but one that is not zero must be on the right side of the axis. "
            "Each stretch must have the right shape."
        )
    else:
        words = in_words(tolerance, part.unit, mark)
        said = f"Each ordinate must be {words}, and each stretch must have the right shape."
    if part.place_stations:
        said += (
            " Add a station wherever the diagram jumps, kinks or changes shape, to within "
            f"{100 * NEAR:g} % of the axis. An extra one on the right diagram costs nothing."
        )
    return said


def shape_menu(part: SketchPart, axis: int) -> list[tuple[Shape, str]]:
    """A stored shape is named as if positive were up. The menu names what is drawn."""
    along = complex(*part.axes[axis].end) - complex(*part.axes[axis].start) if part.axes else 1
    side = along * (-1j if part.positive_down else 1j)
    is_level = abs(side.imag) >= abs(side.real)
    one, other = ("up", "down") if is_level else ("right", "left")
    menu: list[tuple[Shape, str]] = [
        ("straight", "Straight"),
        ("bulges_up", f"Bulges {one}"),
        ("bulges_down", f"Bulges {other}"),
    ]
    if part.by_sense:
        menu.append(("up_then_down", f"{one.title()}, then {other}"))
        menu.append(("down_then_up", f"{other.title()}, then {one}"))
    is_turned = (side.imag if is_level else side.real) < 0
    return [(MIRRORED[shape] if is_turned else shape, words) for shape, words in menu]
