"""A plastic collapse mechanism: the moved structure, and its hinges."""

from collections.abc import Sequence

from grader_structures.drawing import arches
from grader_structures.drawing.canvas import Pen
from grader_structures.drawing.geometry import dot
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Symbol, Text
from grader_structures.drawing.views import View
from grader_structures.mechanics import Mechanism, Member
from grader_structures.numerals import numeral

_FURTHEST = 40.0


def rotations(mechanism: Mechanism) -> list[Symbol]:
    """Each hinge's rotation, as a multiple of the smallest."""
    sizes = [abs(hinge.rotation) for hinge in mechanism.hinges]
    least = min(filter(None, sizes), default=1.0)
    multiples = (numeral(size / least, 3) for size in sizes)
    return [Symbol("θ" if times == "1" else f"{times}θ") for times in multiples]


def draw_mechanism(view: View, mechanism: Mechanism, texts: Sequence[Text]) -> None:
    """`texts` go beside the hinges, in their order."""
    sheet = view.sheet
    stops = {name: _stops(member, mechanism) for name, member in view.members.items()}
    moves = {
        (name, at): mechanism.movement(view.members[name], at)
        for name in stops
        for at in stops[name]
    }
    furthest = max(map(abs, moves.values()))
    size = min(_FURTHEST, 0.12 * max(sheet.frame.width, sheet.frame.height))
    gain = size / furthest if furthest else 0.0

    def moved(name: str, at: float) -> complex:
        return view.along(view.members[name], at) + gain * moves[name, at]

    for name, member in view.members.items():
        pen = Pen(2.6 if member.bends and not sheet.crowded else 1.2, accent=True)
        sheet.canvas.line([moved(name, at) for at in stops[name]], pen)
    for index, hinge in enumerate(mechanism.hinges):
        if hinged := view.members.get(hinge.member):
            point = moved(hinge.member, hinge.at)
            sheet.canvas.circle(point, 2.5 if sheet.crowded else 5.5, Pen(1, accent=True), "ink")
            across = view.tangent(hinged, hinge.at) * 1j
            across *= -1 if dot(across, moves[hinge.member, hinge.at] or -1j) < 0 else 1
            inward = view.tangent(hinged, hinge.at) * (1 if 2 * hinge.at < hinged.length else -1)
            ways = (across, across + inward, inward - across, -across)
            for text in texts[index : index + 1]:
                spots = [(point, way) for way in ways]
                sheet.label(Label(text, spots, 9, True, 15, optional=sheet.crowded), rank=-1)


def _stops(member: Member, mechanism: Mechanism) -> list[float]:
    course = arches.places(member, 0, member.length) if member.curve else (0.0, member.length)
    return sorted({*course, *(each.at for each in mechanism.hinges if each.member == member.name)})
