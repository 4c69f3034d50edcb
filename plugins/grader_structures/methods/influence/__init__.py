"""Influence lines, by Müller-Breslau's principle, and the effects of moving loads."""

from grader_structures.methods.influence import bars, beams, deflected, lines, moving
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.worksheet import Worksheet


def _write(sheet: Worksheet, forces: Forces) -> None:
    lines.write(sheet)
    if sheet.pending(lambda find: bool(find.under)):
        moving.write(sheet, forces)
    lines.relate(sheet)


MISTAKES = (*beams.MISTAKES, *bars.MISTAKES, *deflected.MISTAKES, *moving.MISTAKES)
METHODS = (Method("muller-breslau", "the method of influence lines", "deck", _write, MISTAKES),)
