"""The places at which a plastic hinge may form."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, count, pairwise

import numpy as np

from grader_structures.mechanics import Member, MemberEffect, Piecewise, Side, polynomials
from grader_structures.methods.equilibrium.loading import Loading
from grader_structures.methods.naming import member_name, place, subscripted
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet

# A peak within this share of a member from a load or a joint is taken to be at it.
_NEAR = 2e-4


@dataclass(frozen=True, eq=False)
class Site:
    """`letter` is on the figure, and `within` tells it from the other sites at that letter.

    Under a spread load, the hinge may be anywhere in `reach`, and `at` is only a first guess.
    At a joint of two members, `stronger` is the other's Mp.
    """

    member: Member
    at: float
    letter: str
    within: str = ""
    side: Side = "after"
    reach: tuple[float, float] | None = None
    node: str | None = None
    stronger: float = 0.0

    @property
    def strength(self) -> float:
        return self.member.Mp or 0.0

    @property
    def name(self) -> str:
        return f"{self.letter} ({self.within})" if self.within else self.letter

    @property
    def effect(self) -> MemberEffect:
        return MemberEffect("moment", self.member.name, self.at, self.side)

    def symbol(self, letter: str) -> str:
        return subscripted(letter, ", ".join(filter(None, (self.letter, self.within))))


def sites_of(sheet: Worksheet, loading: Loading) -> list[Site]:
    """From left to right, and a member at a time."""
    structure = sheet.structure
    taken = {*structure.nodes, *sheet.asked.letters.values()}
    names = chain("PQRSTUVW", (f"P{n}" for n in count(1)))
    letters = (name for name in names if name not in taken)
    at_joints = [site for node in structure.nodes for site in _at_a_joint(sheet, loading, node)]
    found = []
    for member in structure.beams:
        if member.curve:
            raise UnsuitedError(f"member {member_name(member)} is curved")
        own = [site for site in at_joints if site.member is member]
        points = loading.points.get(member.name, [])
        for at in sorted({load.at for load in points}):
            if at in (0, member.length):  # A couple on a pinned end.
                own.append(Site(member, at, next(letters), side="before" if at else "after"))
                continue
            letter = sheet.letter(member.name, at) or next(letters)
            if any(load.mz for load in points if load.at == at):
                first, second = (f"{node} side" for node in member.ends)
                own += [Site(member, at, letter, first, "before"), Site(member, at, letter, second)]
            else:
                own.append(Site(member, at, letter))
        for low, high in _stretches(loading, member):
            own.append(Site(member, (low + high) / 2, next(letters), reach=(low, high)))
        found += sorted(own, key=lambda site: site.at)
    return [site for site in found if site.member.Mp]


def peaks(
    loading: Loading, sites: list[Site], moments: Mapping[str, Piecewise]
) -> dict[Site, float]:
    """Where these moments peak under each spread load, unless that is at a load or a joint."""
    found = {}
    for site in sites:
        if site.reach:
            member, (low, high) = site.member, site.reach
            diagram, sign = moments[member.name], -np.sign(across(loading, member, site.at))
            inside = (point for point in diagram.key_points() if low < point[0] < high)
            points = [(low, diagram.at(low)), (high, diagram.at(high, "before")), *inside]
            at, _ = max(points, key=lambda point: sign * point[1])
            corners = [0, member.length, *(p.at for p in loading.points.get(member.name, ()))]
            if all(abs(at - corner) > _NEAR * member.length for corner in corners):
                found[site] = at
    return found


def across(loading: Loading, member: Member, at: float) -> float:
    """The spread load along the member's local y, per length of it."""
    (cos, sin), found = member.axis, 0.0
    for load in loading.spread.get(member.name, ()):
        if load.start < at < load.end:
            w = load.intensity(at)
            w = complex(w.real * abs(sin), w.imag * abs(cos)) if load.projected else w
            part = member.local(w.real, w.imag)[1]
            found += part if abs(part) > 1e-9 * abs(w) else 0.0
    return found


def where(sheet: Worksheet, site: Site, at: float) -> tuple[float, float]:
    point = place(sheet.structure, site.member.name, at)
    return point.real, point.imag


def _at_a_joint(sheet: Worksheet, loading: Loading, node: str) -> Iterator[Site]:
    """Two members that turn together have one moment, so the weaker one hinges."""
    structure, support = sheet.structure, sheet.structure.supports.get(node)
    rigid = [m for m in structure.beams if (node, False) in zip(m.ends, m.pinned, strict=True)]
    is_turned = any(load.mz for load in loading.on_nodes.get(node, ()))
    is_turned |= bool(support and "rz" in (*support.holds, *support.springs))
    if is_turned or len(rigid) > 2:
        for member in rigid:
            within = member_name(member) if len(rigid) > 1 else ""
            yield Site(member, member.ends.index(node) * member.length, node, within, node=node)
    elif len(rigid) == 2:
        weak, strong = sorted(rigid, key=lambda member: member.Mp or 0.0)
        at = weak.ends.index(node) * weak.length
        yield Site(weak, at, node, node=node, stronger=strong.Mp or 0.0)


def _stretches(loading: Loading, member: Member) -> Iterator[tuple[float, float]]:
    """Each has one smooth load of one sign across it, so its moment has at most one peak."""
    spread, points = loading.spread.get(member.name, ()), loading.points.get(member.name, ())
    edges = {edge for load in spread for edge in (load.start, load.end)}
    for low, high in pairwise(sorted(edges.union(load.at for load in points))):
        shares = [0.25, 0.5, 0.75]
        sizes = [across(loading, member, low + share * (high - low)) for share in shares]
        if any(sizes) and high - low > _NEAR * member.length:
            curve = np.polynomial.Polynomial.fit(shares, sizes, 2).convert()
            terms = [float(each) for each in curve.trim(1e-9 * max(map(abs, sizes)))]
            zeros = polynomials.crossings(terms, 1e-6, 1 - 1e-6)
            yield from pairwise([low, *(low + share * (high - low) for share in zeros), high])
