"""Deflections and rotations by the unit-load method."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from grader_structures.drawing import Figure
from grader_structures.mechanics import (
    Analysis,
    Effect,
    Load,
    Member,
    MemberEffect,
    NodeEffect,
    NodeLoad,
    Piecewise,
    PointLoad,
)
from grader_structures.mechanics.model import is_movement
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import table
from grader_structures.numerals import GIVEN_FIGURES, numeral
from grader_structures.problem_file.by_hand.clamping import GAUSS
from grader_structures.problem_file.by_hand.working import (
    Working,
    standing_finds,
    summed,
    title,
    total,
)
from grader_structures.report.wording import whereabouts


def workings(analysis: Analysis) -> Iterator[Working]:
    structure = analysis.structure
    has_springs = any(support.springs for support in structure.supports.values())
    if has_springs or not all(load.is_force for load in structure.loads):
        return
    for find in standing_finds(structure):
        if not is_movement(find.effect):
            continue
        effect, where = find.effect, ""
        if isinstance(effect, MemberEffect) and effect.at is None:
            effect = replace(effect, at=analysis.result(find).section)
            place = whereabouts(structure, find, analysis.result(find))
            where = f"The extreme is at an end, or where the slope is zero. Here it is a{place[1:]}"
        virtual = Analysis(replace(structure, loads=(_unit_load(analysis, effect),)))
        shares = [
            share for m in structure.members.values() for share in _shares(analysis, virtual, m)
        ]
        largest = max((abs(integral / stiff) for _, integral, stiff in shares), default=0.0)
        shares = [share for share in shares if abs(share[1] / share[2]) > 1e-10 * largest]
        if not shares:
            continue
        turning = isinstance(find.effect, NodeEffect) and find.effect.dof == "rz"
        terms = [Term(1, integral / stiff) for _, integral, stiff in shares]
        rows = [[n, numeral(i), numeral(s, GIVEN_FIGURES), numeral(i / s)] for n, i, s in shares]
        bends = any("bending" in name for name, _, _ in shares)
        stretches = any("axial" in name for name, _, _ in shares)
        picture = Figure(virtual.structure, loads=False, supports=False, dimensions=False)
        working = Working(values={find: total(terms)})
        working.add(
            title(structure, find),
            where,
            f"Put a unit {'couple' if turning else 'force'} there alone, in the positive sense. "
            + r"With its bending moments $m$, drawn below, and the real ones $M$, a member adds "
            r"$\int Mm\,dx / EI$ to the movement. "
            * bends
            + r"With its axial forces $n$ and the real ones $N$, a member that stretches adds "
            r"$\int Nn\,dx / EA$, which for a bar is $NnL/EA$." * stretches,
            table(["Member", "Integral", "Stiffness", "Adds"], rows),
            summed(r"\theta" if turning else r"\delta", terms, analysis.result(find).unit),
            figure=picture.diagram(virtual, "moment" if bends else "axial").svg(),
        )
        yield working


def _unit_load(analysis: Analysis, effect: Effect) -> Load:
    if isinstance(effect, NodeEffect):
        fx, fy, fz, mz = (float(effect.dof == dof) for dof in ("x", "y", "z", "rz"))
        return NodeLoad(effect.node, fx, fy, fz, mz)
    member = analysis.structure.members[effect.member]
    if member.kind == "bar":
        raise ValueError("a bar takes no load between its ends")
    return PointLoad(member.name, effect.at or 0.0, -member.axis[1], member.axis[0])


def _shares(
    real: Analysis, virtual: Analysis, member: Member
) -> Iterator[tuple[str, float, float]]:
    name = member_name(member)
    if member.kind == "beam":
        curves = (each.diagram(member.name, "moment") for each in (real, virtual))
        yield f"{name}, bending", _integral(*curves), member.EI
    if member.EA:
        curves = (each.diagram(member.name, "axial") for each in (real, virtual))
        yield f"{name}, axial", _integral(*curves), member.EA


def _integral(first: Piecewise, second: Piecewise) -> float:
    return total(
        Term(weight * (end - start), first.at(x) * second.at(x))
        for start, end in pairwise(sorted({*first.breaks, *second.breaks}))
        for share, weight in GAUSS
        for x in [start + share * (end - start)]
    )
