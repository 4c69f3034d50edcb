"""What is written beside a member without being asked for: its shape, heat, misfit and slack."""

from collections import defaultdict

from grader_structures.drawing import arches
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Symbol, Text
from grader_structures.drawing.members import note_members, spots_beside
from grader_structures.drawing.views import View
from grader_structures.mechanics import Curve, Member, Misfit, Units
from grader_structures.numerals import GIVEN_FIGURES, given, letters_for, numeral

_SMALL_LENGTHS = {"m": (1000, "mm"), "ft": (12, "in")}
_MANY_BARS = 4


def degree(units: Units) -> str:
    """A file names no unit of temperature, so the one that goes with its lengths is shown."""
    return "°F" if units.length in ("in", "ft") else "°C"


def small_length(amount: float, units: Units) -> str:
    ratio, unit = _SMALL_LENGTHS.get(units.length, (1, units.length))
    return letters_for(abs(amount)) or given(abs(ratio * amount), unit)


def warmed(rise: float, units: Units) -> str:
    return letters_for(rise) or numeral(rise, GIVEN_FIGURES, signed=True) + degree(units)


def faces(member: Member) -> tuple[str, str]:
    """What a reader calls the local +y face and the local -y face."""
    cos, sin, *_ = member.axis
    if abs(cos) < 1e-9:
        return ("left", "right") if sin > 0 else ("right", "left")
    return ("top", "bottom") if cos > 0 else ("bottom", "top")


def note_kinds(view: View) -> None:
    """Names each curve's shape, and the bars that can go slack."""
    notes: dict[str, Text] = {}
    for member in view.members.values():
        if member.curve and (text := _shape(view, member.curve)) not in notes.values():
            notes[member.name] = text
        if (at := arches.defining_place(member)) is not None:
            view.sheet.canvas.circle(view.along(member, at), 3.2, fill="ink")
    note_members(view, notes)
    bars = {name: f"{bar.only} only" for name, bar in view.members.items() if bar.only}
    note_members(view, bars, optional=len(bars) > _MANY_BARS)


def _shape(view: View, curve: Curve) -> Text:
    if radius := arches.round_radius(curve):
        return Symbol("R", after=f" = {given(radius, view.structure.units.length)}")
    return "parabola" if curve.shape == "parabola" else "circular arc"


def note_strains(view: View) -> None:
    """Temperatures and misfits. Those of one member are added."""
    units = view.structure.units
    misfits: dict[str, float] = defaultdict(float)
    rises: dict[str, tuple[float, float]] = {}
    for load in view.structure.loads_by_kind.strains:
        if isinstance(load, Misfit):
            misfits[load.member] += load.amount
        else:
            top, bottom = rises.get(load.member, (0.0, 0.0))
            rises[load.member] = top + load.top, bottom + load.bottom

    def write(name: str, text: Text, side: int = 0) -> None:
        if name in view.members:
            spots = spots_beside(view, view.members[name], side)
            label = Label(text, spots, 4, True, 15, optional=view.sheet.crowded, turn=0)
            view.sheet.label(label, rank=1)

    for name, (top, bottom) in rises.items():
        if top != bottom:
            upper, lower = faces(view.structure.members[name])
            texts = f"{upper} {warmed(top, units)}", f"{lower} {warmed(bottom, units)}"
            if any(load.member == name for load in view.structure.loads_by_kind.spread):
                write(name, ", ".join(texts))
            else:
                write(name, texts[0], 1)
                write(name, texts[1], -1)
        elif top:
            write(name, f"ΔT = {warmed(top, units)}")
    for name, amount in misfits.items():
        if amount:
            write(name, f"{small_length(amount, units)} too {'long' if amount > 0 else 'short'}")
