"""A primary structure: what is left when some forces are released."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader_structures.mechanics import (
    Analysis,
    Effect,
    Load,
    Member,
    MemberEffect,
    NodeEffect,
    NodeLoad,
    PointLoad,
    Structure,
    StructureError,
    Support,
)
from grader_structures.methods.energy.restraints import restraints
from grader_structures.methods.equilibrium import symbols
from grader_structures.methods.equilibrium.bodies import NORMAL
from grader_structures.methods.equilibrium.body_figures import loads_on, shortened
from grader_structures.methods.equilibrium.loading import Loading, Piece
from grader_structures.methods.naming import place
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


class Release(NamedTuple):
    """When `effect` is 1, the support or bar that was `freed` carries `times` that."""

    effect: Effect
    freed: Effect
    times: float = 1.0


@dataclass(frozen=True)
class Primary:
    """`structure` has only the loads that are forces.

    `slack` are the bars that it leaves out for that reason. `pieces` has, for each member that a
    new hinge parts, where each piece starts and its name.
    """

    sheet: Worksheet
    structure: Structure
    slack: tuple[str, ...] = ()
    releases: tuple[Release, ...] = ()
    pieces: Mapping[str, Mapping[float, str]] = field(default_factory=dict)

    def has(self, member: str) -> bool:
        return member in self.structure.members or member in self.pieces

    def section(self, member: str, at: float) -> tuple[Member, float]:
        """The piece that has a section of the real structure, and the position on that."""
        starts = self.pieces.get(member, {0.0: member})
        near = 1e-9 * self.sheet.structure.members[member].length
        start = max(each for each in starts if each <= at + near)
        piece = self.structure.members[starts[start]]
        return piece, 0.0 if at - start <= near else min(at - start, piece.length)

    def unit_loads(self, release: Release) -> list[Load]:
        """What a released force of 1 does to the primary structure."""
        freed, real = release.freed, self.sheet.structure
        if isinstance(freed, NodeEffect):
            return [restraints(real)[freed].load(release.times)]
        if freed.quantity == "axial":
            return pulls(real.members[freed.member])
        member, at = self.section(freed.member, freed.at or 0.0)
        turn = 1.0 if at else -1.0
        return [PointLoad(member.name, at, mz=turn), NodeLoad(member.ends[at > 0], mz=-turn)]

    def without(self, effect: Effect) -> "Primary":
        """Raises `UnsuitedError` unless the structure stands without that force."""
        if isinstance(effect, NodeEffect):
            released = self._freed(effect)
        elif effect.quantity == "axial":
            released = self._cut(effect)
        else:
            released = self._hinged(effect)
        try:
            Analysis(released.structure)
        except StructureError:
            raise self._refusal(effect, self._mechanism) from None
        return released

    @property
    def _mechanism(self) -> str:
        others = " with those before it" if self.releases else ""
        return f"leaves a mechanism when it is released{others}"

    def _refusal(self, effect: Effect, cause: str) -> UnsuitedError:
        return UnsuitedError(f"the {words_for(self.sheet, effect)} {cause}")

    def _with(self, release: Release, structure: Structure) -> "Primary":
        if any(each.freed == release.freed for each in self.releases):
            raise self._refusal(release.effect, "is released twice")
        return replace(self, structure=structure, releases=(*self.releases, release))

    def _freed(self, effect: NodeEffect) -> "Primary":
        every, supports = restraints(self.sheet.structure), dict(self.structure.supports)
        release, normal = Release(effect, effect), replace(effect, dof=NORMAL)
        if effect not in every:
            way = every[normal].way if normal in every else ()
            share = dict(zip("xy", way, strict=False)).get(effect.dof, 0.0)
            if abs(share) < 1e-9:
                raise self._refusal(effect, "is not one that its support gives")
            release = Release(effect, normal, 1 / share)
        assert isinstance(release.freed, NodeEffect)
        dof, old = release.freed.dof, supports.pop(effect.node, Support((), {}))
        holds = tuple(each for each in old.holds if each != dof)
        springs = {each: k for each, k in old.springs.items() if each != dof}
        left = Support(holds, springs, None if dof == NORMAL else old.incline)
        if holds or springs or left.incline is not None:
            supports[effect.node] = left
        supports = {node: supports[node] for node in self.structure.supports if node in supports}
        released = self._with(release, replace(self.structure, supports=supports))
        if dof == "rz" and not _rigid_ends(self.structure, effect.node):
            raise self._refusal(effect, "acts on no member")
        return released

    def _cut(self, effect: MemberEffect) -> "Primary":
        member = self.sheet.structure.members[effect.member]
        if member.name in self.slack:
            raise self._refusal(effect, "is zero, since that bar is slack")
        if not _is_a_link(self.sheet.structure, member):
            raise self._refusal(effect, "is not that of a straight, unloaded, pin-ended member")
        members = {name: m for name, m in self.structure.members.items() if name != member.name}
        return self._with(Release(effect, effect), replace(self.structure, members=members))

    def _hinged(self, effect: MemberEffect) -> "Primary":
        real, release = self.sheet.structure, Release(effect, effect)
        if not real.members[effect.member].bends or not self.has(effect.member):
            raise self._refusal(effect, "is zero in any case")
        member, at = self.section(effect.member, effect.at or 0.0)
        if 0 < at < member.length:
            return self._parted(effect, member, at)._hinged(effect)
        node, others = member.ends[at > 0], self._with(release, self.structure)
        if member.pinned[at > 0]:
            raise self._refusal(effect, "is at a pin")
        loading = Loading(self.structure)
        if _rigid_ends(self.structure, node) == 1:
            support = NodeEffect("reaction", node, "rz")
            if support not in restraints(self.structure):
                raise self._refusal(effect, self._mechanism)
            if _rigid_ends(real, node) > 1 or any(p.mz for p in loading.on_nodes.get(node, ())):
                raise self._refusal(effect, "cannot be released there; name the support's moment")
            freed = self._freed(support).structure
            return self._with(Release(effect, support, 1.0 if at else -1.0), freed)
        pinned = replace(member, pinned=(member.pinned[0] or not at, member.pinned[1] or at > 0))
        members = {**self.structure.members, member.name: pinned}
        structure = replace(self.structure, members=members, loads=_loads(loading))
        return replace(others, structure=structure)

    def _parted(self, effect: MemberEffect, member: Member, at: float) -> "Primary":
        """With a node at the section. A load there stays with the first piece."""
        structure, loading = self.structure, Loading(self.structure)
        point = place(structure, member.name, at)
        names = (f"S{n or ''}" for n in range(len(structure.nodes) + 1))
        node = self.sheet.letter_at(point)
        if node is None or node in structure.nodes:
            node = next(name for name in names if name not in structure.nodes)
        halves = Piece(member, 0.0, at), Piece(member, at, member.length)
        first, second = (
            shortened(halves[0], (member.ends[0], node)),
            shortened(halves[1], (node, member.ends[1])),
        )
        members = {name: m for name, m in structure.members.items() if name != member.name}
        loads = [each for each in _loads(loading) if getattr(each, "member", "") != member.name]
        loads += [load for half in halves for load in loads_on(loading, half)]
        starts = self.pieces.get(effect.member, {0.0: member.name})
        pieces = {s: first.name if name == member.name else name for s, name in starts.items()}
        structure = replace(
            structure,
            nodes={**structure.nodes, node: (point.real, point.imag)},
            members={**members, first.name: first, second.name: second},
            loads=tuple(loads),
        )
        pieces[effect.at or 0.0] = second.name
        return replace(self, structure=structure, pieces={**self.pieces, effect.member: pieces})


def pulls(bar: Member) -> list[Load]:
    """What a tension of 1 in a bar does to its joints."""
    first, second = bar.ends
    x, y, z = (*bar.axis, 0.0)[:3]
    return [NodeLoad(first, x, y, z), NodeLoad(second, -x, -y, -z)]


def words_for(sheet: Worksheet, effect: Effect) -> str:
    words, _ = symbols.label(sheet, sheet.structure, effect, "")
    return f"{words[0].lower()}{words[1:]}"


def _is_a_link(structure: Structure, member: Member) -> bool:
    is_loaded = any(name == member.name for name, _ in structure.load_positions())
    return all(member.pinned) and not member.curve and not is_loaded


def _rigid_ends(structure: Structure, node: str) -> int:
    ends = (zip(beam.ends, beam.pinned, strict=True) for beam in structure.beams)
    return sum(end == node and not is_pinned for own in ends for end, is_pinned in own)


def _loads(loading: Loading) -> tuple[Load, ...]:
    """With each that acts on a node put on that node, so that a new pin does not take it."""
    kinds: list[Mapping[str, Sequence[Load]]] = [loading.on_nodes, loading.points, loading.spread]
    return tuple(load for kind in kinds for own in kind.values() for load in own)
