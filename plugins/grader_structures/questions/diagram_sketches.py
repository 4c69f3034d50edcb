"""Sketches of axial force, shear and moment diagrams, and of influence lines."""

from collections.abc import Iterator, Sequence
from typing import Any

from grader import Part, SketchPart
from grader_structures.drawing import Action
from grader_structures.mechanics import Effect, Find, Member, MemberEffect
from grader_structures.methods import labels, naming
from grader_structures.methods.equilibrium import member_diagrams
from grader_structures.methods.equilibrium.diagrams import JUMP_MISSED, WRONG_SIDE, wrong_side
from grader_structures.methods.expressions import Mistake
from grader_structures.methods.influence import traced
from grader_structures.methods.influence.ordinates import ordinates_of
from grader_structures.methods.method import Forces
from grader_structures.methods.worksheet import Worksheet
from grader_structures.questions.parts import Parts
from grader_structures.questions.sketches import TURNED, Drawn, sides_of, with_mistakes
from grader_structures.questions.tasks import Maker, Task
from grader_structures.questions.traced_sketches import along, carried_mistakes, check_size, sketch
from grader_structures.report.wording import capitalised

_ON_A_BEAM = {
    "axial": ("in tension", "tension"),
    "shear": ("when the forces left of the section add upward", None),
    "moment": ("when sagging", "sagging"),
}
_MOST_JUMPS = 8


def diagram(action: Action, members: Sequence[Member], *, place_stations: bool = False) -> Task:
    def task(sheet: Worksheet, forces: Forces) -> Maker:
        check_size(2 * len(members))
        structure, traces = sheet.structure, member_diagrams.traces(sheet, forces, action, members)
        check_size(sum(len(each.stops) for each in traces))
        label = f"{capitalised(member_diagrams.NOUNS[action])} diagram"
        positive, sign = _ON_A_BEAM[action]
        own: dict[str, Any] = {"sign": sign}
        told = f" (positive {positive})"
        if traces[0].member:
            ends = (MemberEffect(action, each.name, 0.0) for each in members)
            notes = [f"positive {labels.convention(structure, each).positive}" for each in ends]
            own, told = along(structure, members, notes), ""
            if action == "axial":
                own["sign"] = sign
            elif action == "moment":
                told = f" (drawn {sheet.side_words})"
        own["unit"] = member_diagrams.unit_of(sheet, action)
        own["positive_down"] = action == "moment" and sheet.tension_side
        upside_down = wrong_side(sagging_below=sheet.tension_side)
        if traces[0].member:
            hint = f"You seem to have the moment on the wrong side. Draw it {sheet.side_words}."
            upside_down = WRONG_SIDE._replace(hint=hint)

        def make(parts: Parts, fields: dict[str, Any]) -> Part:
            fields = {**own, **fields, "label": fields.get("label", label) + told}
            part = sketch(parts, traces, place_stations=place_stations, **fields)
            wrong = wrong_diagrams(part, upside_down if action == "moment" else None)
            return with_mistakes(part, [*wrong, *carried_mistakes(part, traces)])

        return make

    return task


def influence_line(effect: Effect, *, place_stations: bool = False) -> Task:
    def task(sheet: Worksheet, _: Forces) -> Maker:
        structure, letter, where = sheet.structure, None, ""
        if isinstance(effect, MemberEffect) and (at := effect.at):
            member = structure.members[effect.member]
            if at < member.length and (member.bends or effect.quantity == "deflection"):
                letter = sheet.name_section(member.name, at)
                place = naming.along(structure, member, at)
                where = f". {letter} is on {naming.member_name(member)}, {place}."
        trace, sense = traced.trace(sheet, effect), labels.convention(structure, effect)
        check_size(len(trace.stops))
        words = labels.effect_words(structure, Find(effect, under=("",)), letter)
        label = naming.escaped(f"Influence line for the {words}")
        told = naming.escaped(f" (positive {sense.positive}){where}")
        own = {"unit": ordinates_of(sheet, effect).unit, "sign": sense.sign}

        def make(parts: Parts, fields: dict[str, Any]) -> Part:
            fields = {**own, **fields, "label": fields.get("label", label) + told}
            part = sketch(parts, [trace], place_stations=place_stations, **fields)
            return with_mistakes(part, carried_mistakes(part, [trace]))

        return make

    return task


def wrong_diagrams(part: SketchPart, upside_down: Mistake | None) -> Iterator[Drawn]:
    sides, starts = sides_of(part), part.starts
    if upside_down:
        yield Drawn(upside_down, [(-a, -b) for a, b in sides], [TURNED[s] for s in part.shapes])
    # For each inner jump: the diagram carried on without it, and drawn through either side.
    jumps = [n for n in starts if n - 1 in starts and sides[n][0] != sides[n][1]]
    for index in jumps[:_MOST_JUMPS]:
        (before, after), later = sides[index], sides[index + 1 :]
        axis, jump = part.stations[index].axis, after - before
        shifted = [
            (a - jump, b - jump) if station.axis == axis else (a, b)
            for (a, b), station in zip(later, part.stations[index + 1 :], strict=True)
        ]
        for ordinate, rest in ((before, shifted), (before, later), (after, later)):
            yield Drawn(JUMP_MISSED, [*sides[:index], (ordinate, ordinate), *rest])
