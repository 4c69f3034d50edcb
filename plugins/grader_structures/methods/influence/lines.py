"""The influence line of an effect, written on the sheet once."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from grader_structures.mechanics import Effect, Find, MemberEffect, NodeLoad, PointLoad
from grader_structures.mechanics.model import is_movement
from grader_structures.mechanics.results import unit_of
from grader_structures.methods.equilibrium import symbols
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import Result
from grader_structures.methods.figures import lettered
from grader_structures.methods.influence.line import Corner, Line
from grader_structures.methods.working import Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet

_WRITTEN: WeakKeyDictionary[Worksheet, dict[Effect, Line]] = WeakKeyDictionary()


def influence_line(sheet: Worksheet, effect: Effect) -> Line:
    """Writes its steps, unless that is done. Raises `UnsuitedError` if it cannot be worked."""
    written = _WRITTEN.setdefault(sheet, {})
    line = written.get(effect)
    if not line or sheet.results.get(line.corners[0].left.name) is not line.corners[0].left:
        line = written[effect] = _by_unit_load(sheet, effect)
    return line


def _by_unit_load(sheet: Worksheet, effect: Effect) -> Line:
    structure, deck = sheet.structure, sheet.structure.deck
    if not deck or is_movement(effect):
        raise UnsuitedError("equilibrium does not give the influence line")
    called, unit = symbols.called(sheet, structure, effect), unit_of(Find(effect, 0.0), sheet.units)

    def ordinate(name: str, load: NodeLoad | PointLoad, sought: Effect = effect) -> Result:
        blank = Worksheet(replace(structure, loads=(load,)), sheet.asked)
        value = Statics(blank).value(sought).value
        return sheet.result(f"{called.letter}_{called.subscript}_{name}", "y", value, unit)

    corners = {}
    for node, x in zip(deck.nodes, deck.positions, strict=True):
        corners[x] = Corner(x, node, *[ordinate(node, NodeLoad(node, fy=-1))] * 2)
    if isinstance(effect, MemberEffect) and effect.member in deck.beams:
        member, at = structure.members[effect.member], effect.at or 0.0
        x = deck.positions[deck.nodes.index(member.ends[0])] + member.offset(at).real
        name, hair = sheet.letter(member.name, at) or "the section", 4e-9 * member.length
        x = next((each for each in corners if abs(each - x) < hair), x)
        places = [min(max(at + way * hair, 0), member.length) for way in (-1, 1)]
        sides = [ordinate(name, PointLoad(member.name, each, fy=-1)) for each in places]
        corners[x] = Corner(x, name, *sides[:: 1 if member.axis[0] > 0 else -1])
    origin = structure.nodes[deck.nodes[0]][0]
    line = Line(effect, called, unit, origin, [corners[x] for x in sorted(corners)])
    rows = [[c.name, y] for c in line.corners for y in dict.fromkeys((c.left, c.right))]
    figure = line.draw(lettered(sheet, replace(structure, loads=()), dimensions=False))
    sheet.step("Draw the influence line", Table(["Unit load at", "Ordinate"], rows), figure=figure)
    return line
