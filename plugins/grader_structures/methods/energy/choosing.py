"""Which forces to release, so that the structure is determinate."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from grader_structures.mechanics import Effect, Member, MemberEffect, NodeEffect, Structure
from grader_structures.methods.energy.primary import Primary, words_for
from grader_structures.methods.energy.restraints import Restraint, restraints
from grader_structures.methods.equilibrium.bodies import Bodies
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def whole(sheet: Worksheet, *, with_slack: bool = False) -> Primary:
    """With nothing released. Its bars take tension and compression alike."""
    real, slack = sheet.structure, () if with_slack else sheet.analysis.slack
    members = {n: replace(m, only=None) for n, m in real.members.items() if n not in slack}
    loads = tuple(load for load in real.loads if load.is_force)
    return Primary(sheet, replace(real, members=members, loads=loads, deck=None, finds={}), slack)


def degree_of(start: Primary) -> int:
    """Of indeterminacy, less that of a level beam along which nothing acts."""
    analysis = start.sheet.analysis
    return analysis.indeterminacy + len(analysis.slack) - len(start.slack) - _idle(start)[1]


def named(start: Primary, redundants: Sequence[Effect]) -> Primary:
    sheet, degree, count = start.sheet, degree_of(start), len(redundants)
    for effect in redundants:
        if isinstance(effect, NodeEffect) and effect.dof == "x" and _is_idle(sheet.structure):
            cause = "does not count as a redundant, since nothing acts along the beam"
            raise UnsuitedError(f"the {words_for(sheet, effect)} {cause}")
        if redundants.count(effect) > 1:
            raise UnsuitedError(f"the {words_for(sheet, effect)} is named twice")
    if count != degree:
        raise UnsuitedError(
            f"the structure is indeterminate to degree {degree}, but {count} "
            f"{'redundant is' if count == 1 else 'redundants are'} named"
        )
    for effect in redundants:
        start = start.without(effect)
    return replace(start, structure=_idle(start)[0])


def chosen(start: Primary, *, hinges_first: bool = False) -> Primary:
    """With the redundants that a teacher would choose."""
    degree = degree_of(start)
    candidates = list(_candidates(start.structure, _is_idle(start.sheet.structure)))
    if hinges_first:
        candidates.sort(key=lambda each: each.quantity != "moment")
    primary = _released(start, candidates, degree)
    if len(primary.releases) < degree:
        raise UnsuitedError("no reactions, bars and moments can be released to make it determinate")
    return replace(primary, structure=_idle(primary)[0])


def _released(primary: Primary, candidates: Iterable[Effect], most: int) -> Primary:
    """Without the first of them that it can stand without."""
    enough = len(primary.releases) + most
    for effect in candidates:
        if len(primary.releases) == enough:
            break
        with suppress(UnsuitedError):
            primary = primary.without(effect)
    return primary


def _is_idle(structure: Structure) -> bool:
    return not structure.is_truss and not Bodies(structure).has_axial


def _idle(primary: Primary) -> tuple[Structure, int]:
    """The structure without the horizontal reactions that nothing calls on, and their number."""
    supports = primary.structure.supports
    along = [each for each in restraints(primary.structure) if each.dof == "x"]
    if len(along) < 2 or not _is_idle(primary.sheet.structure):
        return primary.structure, 0
    along.sort(key=lambda each: -len(supports[each.node].holds))
    left = _released(primary, reversed(along), len(along) - 1)
    return left.structure, len(left.releases) - len(primary.releases)


def _candidates(structure: Structure, is_idle: bool) -> Iterator[Effect]:
    """Ties and springs; inner supports and then outer ones; diagonals; and last, hinges."""
    every = [r for r in restraints(structure).values() if r.effect.dof != "x" or not is_idle]
    counts = {node: sum(r.effect.node == node for r in every) for node in structure.supports}
    anchor, runs = max(counts, key=counts.__getitem__), [structure.nodes[n][0] for n in counts]

    def order(each: Restraint) -> tuple[bool, bool, bool, int]:
        node = each.effect.node
        is_outer = structure.nodes[node][0] in (min(runs), max(runs))
        return not each.stiffness, node == anchor, is_outer, counts[node]

    def axial(members: Iterable[Member]) -> list[Effect]:
        ordered = sorted(members, key=lambda member: round(member.length, 9))
        return [MemberEffect("axial", member.name, 0.0) for member in reversed(ordered)]

    bars, beams = axial(m for m in structure.members.values() if not m.bends), structure.beams
    reactions = [each.effect for each in sorted(every, key=order)]
    yield from [*bars, *reactions] if beams else [*reactions, *bars]
    yield from (MemberEffect("moment", b.name, at) for b in beams for at in (0.0, b.length))
    yield from axial(beams)
    yield from (MemberEffect("moment", beam.name, beam.length / 2) for beam in beams)
