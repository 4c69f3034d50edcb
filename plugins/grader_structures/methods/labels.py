"""What a part asks, and its sign convention, where the file gives it no label."""

from collections.abc import Iterable
from typing import NamedTuple, assert_never

from grader_structures.mechanics import (
    AnyFind,
    Collapse,
    Effect,
    Find,
    Formula,
    Member,
    MemberEffect,
    NodeEffect,
    PositionOf,
    Structure,
    Zero,
)
from grader_structures.mechanics.model import is_movement
from grader_structures.methods import naming
from grader_structures.methods.notation import listed
from grader_structures.numerals import given
from grader_structures.report.wording import (
    ACTIONS,
    capitalised,
    distance_from,
    effect_name,
    member_of,
    nth_time,
)

_NOUNS = ACTIONS | {"moment": "bending moment"}
_WAYS = {"x": "to the right", "y": "upward", "rz": "anticlockwise"}
# The conventions that a student can answer with one word. A shear's is not among them.
_SIGNS = {
    "to the right": "right",
    "to the left": "left",
    "upward": "up",
    "downward": "down",
    "anticlockwise": "anticlockwise",
    "clockwise on the member": "clockwise",
    "anticlockwise on the member": "anticlockwise",
    "in tension": "tension",
    "when sagging": "sagging",
    "when hogging": "hogging",
}


class Convention(NamedTuple):
    """A sign convention: `things` ("bending moments") are `positive` ("when sagging")."""

    things: str
    positive: str

    @property
    def sign(self) -> str | None:
        return _SIGNS.get(self.positive)


def label(structure: Structure, find: AnyFind) -> str:
    words = capitalised(asked(structure, find))
    if isinstance(find, Find):
        words += f" (positive {convention(structure, find.effect).positive})"
    return naming.escaped(words)


def sign(structure: Structure, find: AnyFind) -> str | None:
    """The positive sense, if a student can answer with one word."""
    return convention(structure, find.effect).sign if isinstance(find, Find) else None


def asked(structure: Structure, find: AnyFind) -> str:
    """What any find asks, in words that can follow "the"."""
    match find:
        case Find():
            return question(structure, find)
        case PositionOf() | Zero():
            member = member_of(structure, find)
            start = distance_from(member)
            return f"{start[0].lower()}{start[1:]} to {_place(structure, member, find)}"
        case Collapse():
            return "factor on the loads at plastic collapse"
        case Formula():
            return _formula(structure, find)
        case _:
            assert_never(find)


def _place(structure: Structure, member: Member, find: PositionOf | Zero) -> str:
    if isinstance(find, PositionOf):
        words = f"the {question(structure, find.find)}".replace(" anywhere in ", " in ")
        return f"{words} (the nearest such place, if there are several)"
    others = (each for each in structure.finds.values() if isinstance(each, Zero))
    several = any(each.nth > 1 and each.member == find.member for each in others)
    time = nth_time(find.nth) or (" for the first time" if several else "")
    return f"where the {_NOUNS[find.quantity]} in {naming.member_name(member)} changes sign{time}"


def _formula(structure: Structure, find: Formula) -> str:
    """The arithmetic itself, with the meaning of each name in it."""
    values = dict(find.values)
    meanings = [f"{name} is {given(value)}" for name, value in find.values]
    for name, earlier in structure.finds.items():
        if name in find.expression.names and name not in values:
            if isinstance(earlier, Formula):
                meanings.append(f"{name} is {earlier.expression.text}")
            else:
                meanings.append(f"{name} is the {asked(structure, earlier)}")
    words = f"value of {' '.join(find.expression.text.split())}"
    if meanings:
        units = f"{structure.units.force} and {structure.units.length}"
        words += f", where {listed(meanings)}, in {units}"
    return words


def question(structure: Structure, find: Find) -> str:
    words = effect_words(structure, find)
    if find.unit_load_at is not None and structure.deck:
        deck = structure.deck
        nodes = dict(zip(deck.positions, deck.nodes, strict=True))
        place = nodes.get(find.unit_load_at)
        if place:
            place += _beside_an_end(structure, find, place)
        else:
            place = naming.distance(structure, find.unit_load_at, deck.nodes[0])
        return f"influence ordinate for the {words}, with the unit load at {place}"
    if find.extreme:
        words = f"{'greatest' if find.extreme == 'max' else 'least (most negative)'} {words}"
    if find.under:
        loads = [f"“{name}”" for name in find.under]
        loads = loads if len(structure.moving) > 1 else ["the moving load"]
        words += f" due to {' and '.join(loads)}"
        if find.with_loads:
            words += " and the standing loads"
        elif structure.loads:
            words += " alone"
    elif structure.moving:
        words += " due to the standing loads alone"
    return words


def _beside_an_end(structure: Structure, find: Find, node: str) -> str:
    """Words that put a load on the node outside the member. The end section is just inside it."""
    effect = find.effect
    if isinstance(effect, NodeEffect) or effect.quantity not in ("shear", "axial"):
        return ""
    member = structure.members[effect.member]
    at_end = dict(zip((0.0, member.length), member.ends, strict=True)).get(effect.at or 0.0)
    return " itself, just outside the member" if member.bends and at_end == node else ""


def effect_words(structure: Structure, find: Find, letter: str | None = None) -> str:
    """`letter` names the section, if it is not one that the structure asks about."""
    effect = find.effect
    if isinstance(effect, NodeEffect):
        return effect_name(structure, effect)
    member = structure.members[effect.member]
    name, noun = naming.member_name(member), _NOUNS[effect.quantity]
    if not member.bends and any({*beam.ends} == {*member.ends} for beam in structure.beams):
        name = f"the bar {name}"  # Such as the tie of an arch.
    if effect.quantity == "slope" and member.GA:
        noun = "rotation of the section"
    if effect.clockwise:
        return f"end moment on {name} at {member.ends[bool(effect.at)]}"
    if find.wheel:
        return f"{noun} in {name} beneath wheel {find.wheel}"
    if not member.bends and effect.quantity != "deflection":
        return f"{noun} in {name}"
    if effect.at is None:
        return f"{noun} anywhere in {name}"
    letter = letter or naming.sections(structure).get((member.name, effect.at))
    if letter is None:
        return f"{noun} {'of' if noun == 'slope' else 'in'} {name} at {member.ends[effect.at > 0]}"
    if not _jumps(structure, find, effect):
        return f"{noun} at {letter}"
    return f"{noun} just {_side(member, effect)} {letter}"


def _jumps(structure: Structure, find: Find, effect: MemberEffect) -> bool:
    """Whether a load stands at the section, so that the side matters."""
    if is_movement(effect) or (find.under and not find.with_loads):
        return False
    member, deck = structure.members[effect.member], structure.deck
    near = 1e-9 * member.length
    if find.unit_load_at is not None:
        if effect.quantity == "moment" or deck is None or member.name not in deck.beams:
            return False
        x = deck.positions[deck.nodes.index(member.ends[0])] + member.offset(effect.at or 0).real
        return abs(x - find.unit_load_at) <= near
    for load in structure.loads_by_kind.points:
        here = load.member == effect.member and abs(load.at - (effect.at or 0.0)) <= near
        if here and (load.mz if effect.quantity == "moment" else load.fx or load.fy):
            return True
    return False


def _side(member: Member, effect: MemberEffect) -> str:
    onward = 1 if effect.side == "after" else -1
    if naming.is_upright(member):
        return "above" if onward * member.axis[1] > 0 else "below"
    return "right of" if onward * member.axis[0] > 0 else "left of"


def convention(structure: Structure, effect: Effect) -> Convention:
    if isinstance(effect, NodeEffect):
        things = effect_name(structure, effect).removesuffix(f" at {effect.node}")
        if effect.dof == "z":
            return Convention(things.replace(" along z", "s along z"), "as z increases")
        return Convention(f"{things}s", _WAYS[effect.dof])
    member = structure.members[effect.member]
    name, (cos, sin, *_) = naming.member_name(member), member.axis
    match effect.quantity:
        case "axial":
            return Convention("axial forces", "in tension")
        case "shear" if naming.is_level(member):
            return Convention("shears", "when the forces left of the section add upward")
        case "shear":
            return Convention(f"shears in {name}", "when turning a short piece clockwise")
        case "moment" if effect.clockwise:
            return Convention(
                "end moments", f"{'anti' if effect.turned else ''}clockwise on the member"
            )
        case "moment" if naming.is_upright(member):
            face = "right" if sin > 0 else "left"
            return Convention(f"bending moments in {name}", f"with the {face} face in tension")
        case "moment" if cos > 0 and all(beam.axis[0] > 0 for beam in structure.beams):
            return Convention("bending moments", "when sagging")
        case "moment":
            sense = "when hogging" if cos < 0 else "when sagging"
            return Convention(f"bending moments in {name}", sense)
        case "deflection" if member.curve:
            way = f"square to the curve, on its {'upper' if cos > 0 else 'lower'} side"
            return Convention(f"deflections of {name}", way)
        case "deflection":
            across = "to the left" if sin > 0 else "to the right"
            up = "upward" if cos > 0 else "downward"
            way = f"square to the member, {up} and {across}"
            way = up if naming.is_level(member) else across if naming.is_upright(member) else way
            return Convention(f"deflections of {name}", way)
        case "slope":
            return Convention("slopes", "anticlockwise")
        case _:
            assert_never(effect.quantity)


def conventions(structure: Structure, finds: Iterable[AnyFind]) -> str:
    """A sentence that gives the sign conventions of the finds."""
    each = dict.fromkeys(
        convention(structure, find.effect) for find in finds if isinstance(find, Find)
    )
    clauses = [
        f"{things} {'' if index else 'are positive '}{positive}"
        for index, (things, positive) in enumerate(each)
    ]
    return f"{capitalised('; '.join(clauses))}." if clauses else ""
