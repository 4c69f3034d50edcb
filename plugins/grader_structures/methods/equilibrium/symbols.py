"""What a reaction or a force at a section is called."""

from typing import NamedTuple

from grader_structures.mechanics import Effect, Find, MemberEffect, NodeEffect, Structure
from grader_structures.methods import labels
from grader_structures.methods.equilibrium.bodies import NORMAL
from grader_structures.methods.naming import end_name, escaped, member_name, place, subscripted
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral
from grader_structures.report.wording import capitalised

_REACTIONS = {"x": "H", "y": "R", "rz": "M", NORMAL: "N"}
_FORCES = {"axial": "N", "shear": "V", "moment": "M"}


class Called(NamedTuple):
    letter: str
    subscript: str

    @property
    def symbol(self) -> str:
        return subscripted(self.letter, self.subscript) if self.subscript else self.letter


def called(sheet: Worksheet, structure: Structure, effect: Effect) -> Called:
    """`V_B` if a beam has one shear at B; else `V_BA` or `V_BC`, by the member."""
    if isinstance(effect, NodeEffect) and structure.in_space:
        return Called("R", effect.node + effect.dof)
    if isinstance(effect, NodeEffect):
        return Called(_REACTIONS[effect.dof], effect.node)
    member, at = structure.members[effect.member], effect.at or 0.0
    if not member.bends:
        return Called("F", member_name(member))
    letter = _FORCES[effect.quantity]
    if 0 < at < member.length:
        name = sheet.letter_at(place(structure, member.name, at))
        return Called(letter, name or f"{member_name(member)}, {numeral(at)}")
    near, far = member.ends[::-1] if at else member.ends
    if letter == "M" and not effect.clockwise:  # M_BA would be taken for the end moment.
        return Called(letter, f"{near}, {member_name(member)}")
    return Called(letter, end_name(near, far))


def is_normal(structure: Structure, effect: Effect) -> bool:
    """Whether it is the reaction square to a sloping roller's surface."""
    return isinstance(effect, NodeEffect) and effect.dof == NORMAL and not structure.in_space


def label(sheet: Worksheet, structure: Structure, effect: Effect, symbol: str) -> tuple[str, str]:
    """The words that name it, and then those with its symbol and its positive sense."""
    if isinstance(effect, NodeEffect) and is_normal(structure, effect):
        words = f"Reaction at {effect.node}"
        return words, f"{escaped(words)}, ${symbol}$ (positive pushing from the roller's surface)"
    words = labels.effect_words(structure, Find(effect), _letter(sheet, structure, effect))
    sense = labels.convention(structure, effect).positive
    words = escaped(capitalised(words))
    return words, f"{words}, ${symbol}$ (positive {sense})"


def _letter(sheet: Worksheet, structure: Structure, effect: Effect) -> str | None:
    if not isinstance(effect, MemberEffect):
        return None
    member, at = structure.members[effect.member], effect.at or 0.0
    if not 0 < at < member.length:
        return None
    distance = f"{numeral(at)} {structure.units.length} from {member.ends[0]}"
    return sheet.letter_at(place(structure, member.name, at)) or distance
