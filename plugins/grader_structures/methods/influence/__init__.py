"""Influence lines, by Müller-Breslau's principle, and the effects of moving loads."""

from importlib import import_module
from importlib.util import find_spec

from grader_structures.mechanics import MemberEffect
from grader_structures.methods.influence.lines import influence_line
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.worksheet import Worksheet

moving = find_spec(f"{__name__}.moving") and import_module(f"{__name__}.moving")


def _write(sheet: Worksheet, forces: Forces) -> None:
    for find in sheet.pending(lambda find: find.unit_load_at is not None):
        effect, line = find.effect, influence_line(sheet, find.effect)
        is_left = False
        if isinstance(effect, MemberEffect):
            member = sheet.structure.members[effect.member]
            passed = effect.at == 0 or (effect.side == "after" and effect.at != member.length)
            is_left = passed == (member.axis[0] > 0)
        value = line.at(find.unit_load_at or 0.0, "before" if is_left else "after")
        result = sheet.result("y", "y", value, line.unit, find=find)
        sheet.step("Read the ordinate", result)
        sheet.answer(find, result)
    if moving and sheet.pending(lambda find: bool(find.under)):
        moving.write(sheet, forces)


MISTAKES = getattr(moving, "MISTAKES", ())
METHODS = (Method("muller-breslau", "influence lines", "deck", _write, MISTAKES),)
