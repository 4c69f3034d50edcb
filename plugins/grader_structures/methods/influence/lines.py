"""The influence line of an effect, written on the sheet once, and the ordinates read from it."""

from collections.abc import Iterator, Sequence
from itertools import chain

from grader_structures.mechanics import Effect, Find, MemberEffect, Structure
from grader_structures.mechanics.model import is_movement
from grader_structures.methods.equilibrium import balances
from grader_structures.methods.equilibrium.bodies import Bodies
from grader_structures.methods.expressions import total
from grader_structures.methods.influence import deflected, releases, rigid_parts, unit_load
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.ordinates import Ordinates, ordinates_of, plain
from grader_structures.methods.influence.plan import Plan, redundants
from grader_structures.methods.working import UnsuitedError, Working
from grader_structures.methods.worksheet import Worksheet

# A style: a determinate beam is worked by equilibrium, and not by its displaced shape.
BY_UNIT_LOAD = "unit load"
MOST_REDUNDANTS = 3


def influence_line(sheet: Worksheet, effect: Effect) -> Line:
    """Writes its steps, unless that is done. Raises `UnsuitedError` if it cannot be worked."""
    key = (Line, plain(sheet.structure, effect))
    if key not in sheet.kept:
        sheet.kept[key] = _written(ordinates_of(sheet, effect))
    line: Line = sheet.kept[key]
    return line


def line_in(working: Working, name: str) -> Line:
    """The line from which the find of this name was answered."""
    find = working.structure.finds[name]
    assert isinstance(find, Find)
    line: Line = working.kept[Line, plain(working.structure, find.effect)]
    return line


def read(sheet: Worksheet, finds: Sequence[Find]) -> None:
    """Answers finds that ask for ordinates of one line."""
    line, ordinates = influence_line(sheet, finds[0].effect), ordinates_of(sheet, finds[0].effect)
    spots = [ordinates.spot(f.unit_load_at or 0.0, _side(sheet.structure, f.effect)) for f in finds]
    if new := [spot for spot in dict.fromkeys(spots) if not ordinates.get(spot)]:
        ordinates.read(line, new)
    for find, spot in zip(finds, spots, strict=True):
        sheet.answer(find, ordinates.found[spot])


def write(sheet: Worksheet) -> None:
    """Answers every find that asks for an ordinate."""
    finds: dict[Effect, list[Find]] = {}
    for find in sheet.pending(lambda find: find.unit_load_at is not None):
        finds.setdefault(plain(sheet.structure, find.effect), []).append(find)
    for own in finds.values():
        read(sheet, own)


def relate(sheet: Worksheet) -> None:
    """Under one load, equilibrium ties the ordinates of different lines together."""
    lines = [each for each in sheet.kept.values() if isinstance(each, Ordinates) and each.found]
    if len(lines := [each for each in lines if not is_movement(each.effect)]) < 2:
        return
    bodies = Bodies(sheet.structure)
    own = {bodies.unknown(each.effect): each for each in lines}
    cuts = (
        u for u in own if isinstance(u, MemberEffect) and bodies.structure.members[u.member].bends
    )
    sides = dict.fromkeys(side for cut in cuts for side in bodies.sides(cut))
    rows = [*balances.of_the_whole(bodies), *chain.from_iterable(map(balances.of_a_part, sides))]
    for spot in dict.fromkeys(spot for each in lines for spot in each.found):
        found = {u: y for u, each in own.items() if (y := each.get(each.spot(*spot))) and y.value}
        for row in rows:
            shares = [(u, f) for u, f in row.factors.items() if u in found]
            if len(shares) > 1:  # The load, and any force that has no line, are taken as right.
                terms = total(f * getattr(own[u].effect, "sense", 1) * found[u] for u, f in shares)
                sheet.relations.append(terms - terms.value)


def _side(structure: Structure, effect: Effect) -> int:
    """The side of the section on which a load at the section stands."""
    if not isinstance(effect, MemberEffect):
        return 0
    member = structure.members[effect.member]
    is_passed = not effect.at or (effect.side == "after" and effect.at != member.length)
    return -1 if is_passed == (member.axis[0] > 0) else 1


def _written(ordinates: Ordinates) -> Line:
    sheet, structure, effect = ordinates.sheet, ordinates.sheet.structure, ordinates.effect
    if structure.in_space:
        raise UnsuitedError("the structure is not in a plane")
    if is_movement(effect):
        return deflected.write(ordinates)
    if ordinates.release and BY_UNIT_LOAD not in sheet.asked.styles:
        return rigid_parts.write(ordinates, ordinates.release)
    if (plan := Plan(sheet, effect)).make():
        return unit_load.write(ordinates, plan, {})
    if releases.can_release(structure, effect):
        return deflected.write(ordinates)
    plan = next((each for each in _with_redundants(sheet, plan) if each.make()), plan)
    known = [each for each in plan.known if plan.values(None, {each: 1.0})[effect]]
    if not 0 < len(known) <= MOST_REDUNDANTS:
        raise UnsuitedError(
            f"the {ordinates.words} needs the lines of over {MOST_REDUNDANTS} redundants"
        )
    return unit_load.write(ordinates, plan, {each: influence_line(sheet, each) for each in known})


def _with_redundants(sheet: Worksheet, plan: Plan) -> Iterator[Plan]:
    """Each plan knows one more force than the last."""
    for each in redundants(sheet.structure, plan.effect):
        is_new = each != plan.effect and not plan.statics.can_find(each)
        if is_new and releases.can_release(sheet.structure, each) and len(plan.known) < 12:
            yield (plan := Plan(sheet, plan.effect, [*plan.known, each]))
