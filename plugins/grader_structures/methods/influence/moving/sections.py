"""An extreme at one section: each moving load at its worst, and then the standing loads."""

from dataclasses import replace

from grader_structures.mechanics import Effect, Find, MemberEffect, Side, Train
from grader_structures.mechanics.model import is_movement
from grader_structures.methods import derived
from grader_structures.methods.catalogue import all_methods
from grader_structures.methods.expressions import Result, total
from grader_structures.methods.influence.lines import influence_line
from grader_structures.methods.influence.moving import uniform, wheels
from grader_structures.methods.influence.moving.seeking import Seeking
from grader_structures.methods.method import Forces
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet

_SIDES: tuple[Side | None, ...] = (None, "before", "after")


def write(sheet: Worksheet, forces: Forces, find: Find, effect: Effect) -> None:
    """`effect` is the find's, at its section if that had to be found."""
    structure, which = sheet.structure, find.extreme or "max"
    parts = [_standing(sheet, forces, effect)] if find.with_loads and structure.loads else []
    line = influence_line(sheet, effect)
    letter, subscript = line.called
    whole = Seeking(
        sheet,
        line,
        1 if which == "max" else -1,
        find,
        f"{letter}_{subscript}_{which}",
        rf"{letter}_\text{{{which if effect == find.effect else 'abs'}}}",
        f"{which}imum {escaped(line.words)}",
    )
    is_alone = not parts and len(find.under) == 1
    for name in find.under:
        single = Find(effect, extreme=which, under=(name,))
        words = f"{whole.words} due to “{escaped(name)}”"
        if is_alone:
            seeking = replace(whole, words=words) if len(structure.moving) > 1 else whole
            return sheet.answer(find, _one(seeking, name, find.wheel))
        symbol = f"{letter}_{{{derived.symbol(name)}}}"
        own = replace(
            whole,
            find=single,
            name=f"{whole.name}_{name}",
            symbol=symbol,
            words=words,
            is_a_share=True,
        )
        if find.wheel and structure.moving[name].wheels:
            parts.append(_one(replace(own, find=None), name, find.wheel))
        else:
            sheet.answer(single, sheet.answers.get(single) or _one(own, name, None))
            parts.append(sheet.answers[single])
    result = whole.result(total(parts))
    standing = ", and the standing loads act throughout" if len(parts) > len(find.under) else ""
    why = f"Each moving load stands where it does most{standing}. So their effects add up:"
    sheet.step(f"Add up for the {whole.words}", why, result)
    return sheet.answer(find, result)


def _one(seeking: Seeking, name: str, wheel: int | None) -> Result:
    """One load at its worst, or with a `wheel` at the section."""
    structure, effect = seeking.sheet.structure, seeking.line.effect
    load, deck = structure.moving[name], structure.deck
    if not (isinstance(load, Train) and load.wheels):
        return uniform.write(seeking, load)
    if not wheel:
        return wheels.write(seeking, load)
    assert deck and isinstance(effect, MemberEffect)
    member, crossing = structure.members[effect.member], seeking.crossing(load)
    start, end = (deck.positions[deck.nodes.index(node)] for node in member.ends)
    x = start + (end - start) * (effect.at or 0.0) / member.length
    placings = [crossing.trials(way, x)[wheel - 1] for way in load.directions]
    best = max(placings, key=lambda each: seeking.sign * each.effect)
    for beside in (replace(each, side=side) for each in placings for side in _SIDES):
        inside = x > min(start, end) if beside.side == "before" else x < max(start, end)
        if inside and seeking.sign * (beside.effect - best.effect) > crossing.round_off:
            best = beside
    return wheels.in_place(seeking, best, is_found=False)


def _standing(sheet: Worksheet, forces: Forces, effect: Effect) -> Result:
    find = Find(effect)
    sheet.setting.append(
        "A reaction or force that names no moving load is due to the standing loads."
    )
    if find not in sheet.answers and not is_movement(effect):
        sheet.answer(find, forces().result(effect))
    if sheet.pending(lambda each: each == find) and (method := all_methods().get("virtual-work")):
        method.write(sheet, forces)
    if find not in sheet.answers:
        raise UnsuitedError("the movement under the standing loads is not worked at that section")
    return sheet.answers[find]
