"""A portal frame: like columns AB and CD on feet A and D, a beam BC, and cantilevers BE and CF."""

from typing import Any, Literal

from grader import Value
from grader_structures.methods.notation import UNITS, UnitSystem, tex
from grader_structures.problems.frames.frames import Far, Frame, FrameEnd, Term, load_terms
from grader_structures.problems.indeterminate.continuous_beams import Span

Feet = Literal["fixed", "pinned"]


class Portal(Value):
    """The loads of `column` act to the right on AB alone, with `at` from A. So does `push`, at B.

    Each cantilever carries the loads of `cantilever`, whose point load is at its tip.
    """

    units: UnitSystem = "SI"
    beam: Span
    column: Span
    feet: Feet = "fixed"
    cantilever: Span | None = None
    push: float = 0.0


def column_ends(portal: Portal, foot: str, top: str) -> list[FrameEnd]:
    """A column's ends in the table, from the foot up."""
    column = portal.column
    below, above = (load_terms(column, sense) if foot == "A" else {} for sense in (-1, 1))
    if portal.feet == "fixed":
        return [
            FrameEnd(foot + top, column, Far.CLAMPED, below),
            FrameEnd(top + foot, column, Far.CLAMPED, above),
        ]
    for term in below.values():
        released = above.get("pin", Term(0.0, ""))
        working = rf"\frac{{1}}{{2}} \times {term.working}"
        above["pin"] = Term(
            released.moment - term.moment / 2, " + ".join(filter(None, [released.working, working]))
        )
    return [FrameEnd(top + foot, column, Far.PINNED, above)]


def half_frame(portal: Portal) -> Frame:
    """The left half of a portal whose loads are symmetric."""
    ends = column_ends(portal, "A", "B")
    if arm := portal.cantilever:
        length = tex(arm.length)
        terms = {
            "cantilever udl": Term(
                arm.udl * arm.length**2 / 2, rf"\frac{{{tex(arm.udl)} \times {length}^2}}{{2}}"
            ),
            "cantilever point": Term(arm.point * arm.length, rf"{tex(arm.point)} \times {length}"),
        }
        ends.append(FrameEnd("BE", arm, Far.FREE, {c: t for c, t in terms.items() if t.moment}))
    ends.append(FrameEnd("BC", portal.beam, Far.SYMMETRIC, load_terms(portal.beam, -1)))
    return Frame(tuple(ends), ("B",))


def structure_of(portal: Portal) -> dict[str, Any]:
    """The portal as a structure file, without `find`."""
    beam, column, arm = portal.beam, portal.column, portal.cantilever
    width, height = beam.length, column.length
    nodes = {"A": [0.0, 0.0], "B": [0.0, height], "C": [width, height], "D": [width, 0.0]}
    members = {"AB": column, "BC": beam, "CD": column}
    loads: list[tuple[dict[str, Any], str, float]] = [
        ({"member": "BC"}, "wy", -beam.udl),
        ({"member": "BC", "at": beam.at}, "fy", -beam.point),
        ({"member": "AB"}, "wx", column.udl),
        ({"member": "AB", "at": column.at}, "fx", column.point),
        ({"node": "B"}, "fx", portal.push),
    ]
    if arm:
        nodes |= {"E": [-arm.length, height], "F": [width + arm.length, height]}
        members |= {"BE": arm, "CF": arm}
        loads += [({"member": name}, "wy", -arm.udl) for name in ("BE", "CF")]
        loads += [({"node": tip}, "fy", -arm.point) for tip in "EF"]
    return {
        "units": UNITS[portal.units].name,
        "nodes": nodes,
        "members": {name: {"ends": [*name], "EI": s.rigidity} for name, s in members.items()},
        "supports": dict.fromkeys("AD", "fixed" if portal.feet == "fixed" else "pin"),
        "loads": [place | {component: size} for place, component, size in loads if size],
    }
