"""The height and the slope of a curved member at a section, worked from its level point."""

import math
from collections.abc import Collection
from typing import NamedTuple

from grader_structures.mechanics import Curve, Member, Structure
from grader_structures.methods.expressions import Expression, Number, Result, call
from grader_structures.methods.naming import escaped, member_name, place, position
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure
from grader_structures.numerals import numeral


class Profile(NamedTuple):
    """`height` is above the level `datum`, and `rise` is that of the curve's level point.

    `angle` is acute, and `cos` and `sin` are its own. `blocks` say how each result is found.
    """

    name: str
    datum: float
    rise: float
    height: Result
    angle: Result
    cos: Result
    sin: Result
    opening: tuple[Block, ...]
    slope: tuple[Block, ...]

    def show(self, sheet: Worksheet, used: Collection[Result]) -> None:
        """Writes a step for the height and the slope, if they are used and not yet shown."""
        shown = {b for step in sheet.steps for b in step.blocks if isinstance(b, Result)}
        blocks: list[Block] = [self.height] if self.height in used else []
        blocks = [] if self.height in shown else blocks
        if (self.cos in used or self.sin in used) and self.angle not in shown:
            blocks += self.slope
        title = f"Find the shape of the curve at {self.name}"
        if blocks and not shown & {self.height, self.angle}:
            sheet.step(title, *self.opening, *blocks)
        elif blocks:
            earlier = sheet.steps.pop().blocks if sheet.steps[-1].title == title else ()
            sheet.step(title, *earlier, *blocks)


def profile(
    sheet: Worksheet, structure: Structure, member: Member, at: float, *, marked: bool = True
) -> Profile:
    """It is worked once on a sheet. Nothing is written yet."""
    if (key := (Profile, member.ends, member.curve, at)) not in sheet.kept:
        sheet.kept[key] = _profile(sheet, structure, member, at, marked)
    found: Profile = sheet.kept[key]
    return found


def level_point(curve: Curve) -> complex:
    """The crown, or the lowest point, from the first end. It may lie beyond the member."""
    if curve.shape == "circle":
        return curve.centre - 1j * math.copysign(abs(curve.centre), curve.bend)
    x = (curve.end.real - curve.end.imag / curve.end.real / curve.bend) / 2
    return complex(x, -curve.bend * x * x)


def _profile(
    sheet: Worksheet, structure: Structure, member: Member, at: float, marked: bool
) -> Profile:
    curve, length = member.curve, sheet.units.length
    assert curve
    origin, nodes = position(structure, member.ends[0]), _nodes_on(structure, member)
    crown, point = origin + level_point(curve), place(structure, member.name, at)
    base = min(nodes, key=lambda node: round(nodes[node].imag, 9))
    far = max(nodes, key=lambda node: round(abs((nodes[node] - crown).real), 9))
    letter = sheet.letter_at(point)
    name = escaped(letter or f"{numeral(at)} {length} along {member_name(member)}")
    suffix, reach = letter or member_name(member), nodes[far] - crown
    a, h = Number(abs(reach.real), "a"), Number(abs(reach.imag), "h")
    d, rise = Number(abs((point - crown).real), "d"), (crown - nodes[base]).imag
    level = "at " + escaped(sheet.letter_at(crown) or _beside(sheet, crown - nodes[far], far))
    opening: list[Block] = [
        f"The {curve.shape} is level {level}. From there, {escaped(far)} is $a = "
        f"{figure(a.value, length)}$ away horizontally and $h = {figure(h.value, length)}$ "
        f"vertically. The section is $d = {figure(d.value, length)}$ away horizontally. Let $y$ be "
        rf"its height above {escaped(base)}, and $\theta$ its acute angle to the horizontal."
    ]
    drop: Expression
    if curve.shape == "circle":
        radius = sheet.result("radius", "R", (a**2 + h**2) / (2 * h), length)
        opening += ["The radius is:", radius]
        drop = radius - call("sqrt", radius**2 - d**2)
        ratio = sheet.result("sin", r"\sin\theta", d / radius)
        turn = call("asin", ratio if ratio.value < 1 else 1.0)
    else:
        drop = h * d**2 / a**2
        ratio = sheet.result("tan", r"\tan\theta", 2 * h * d / a**2)
        turn = call("atan", ratio)
    top = h if math.isclose(rise, h.value) else Number(rise if abs(rise) > 1e-9 * a.value else 0)
    height = sheet.result(
        f"y_{suffix}",
        "y",
        top - drop if curve.bend < 0 else top + drop,
        length,
        label=f"Height of the curve at {name} above {escaped(base)}, $y$",
        marked=marked,
    )
    angle = sheet.result(
        f"angle_{suffix}",
        r"\theta",
        call("degrees", turn),
        "deg",
        label=rf"Acute angle between the curve at {name} and the horizontal, $\theta$",
        marked=marked,
        brief=True,
    )
    cos, sin = (
        sheet.result(each, rf"\{each}\theta", call(each, call("radians", angle)), brief=True)
        for each in ("cos", "sin")
    )
    slope = (ratio, angle, cos) if curve.shape == "circle" else (ratio, angle, cos, sin)
    return Profile(name, nodes[base].imag, rise, height, angle, cos, sin, tuple(opening), slope)


def _nodes_on(structure: Structure, member: Member) -> dict[str, complex]:
    """The ends of the members that are parts of the same curve."""

    def signature(each: Member, curve: Curve) -> tuple[complex, float]:
        size = abs(curve.centre) if curve.shape == "circle" else -1 / abs(curve.bend)
        return position(structure, each.ends[0]) + level_point(curve), size

    assert member.curve
    own, near = signature(member, member.curve), 1e-9 * member.length
    found: dict[str, complex] = {}
    for each in (*structure.members.values(), member):
        if each.curve and each.curve.bend * member.curve.bend > 0:
            other = signature(each, each.curve)
            if abs(other[0] - own[0]) < near and math.isclose(other[1], own[1]):
                found |= {node: position(structure, node) for node in each.ends}
    return found


def _beside(sheet: Worksheet, offset: complex, node: str) -> str:
    side = "right" if offset.real > 0 else "left"
    run = f"{numeral(abs(offset.real))} {sheet.units.length}"
    return f"{run} to the {side} of {node}, as the three points that fix it show"
