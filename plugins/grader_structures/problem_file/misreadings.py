"""The structures that a student may solve in place of the one that is set."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import assert_never

from grader_structures.mechanics import (
    Load,
    Member,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    SpreadLoad,
    Structure,
    Temperature,
)
from grader_structures.methods.naming import is_sloping

# With more loads than this, leaving one out would explain wrong answers by coincidence.
_MOST_LOADS = 6

Misread = Iterator[tuple[str, Structure]]


def misread(structure: Structure) -> Misread:
    """Each structure, with the name of its mistake."""
    loads, settlements = structure.loads, structure.loads_by_kind.settlements
    forces = [load for load in loads if load.is_force]
    if not loads:
        return
    for index, load in enumerate(loads if len(forces) <= _MOST_LOADS else ()):
        before, after = loads[:index], loads[index + 1 :]
        if len(loads) > 1 and load.is_force:
            yield "load-left-out", replace(structure, loads=(*before, *after))
        for mistake, wrong in _misread_load(structure, load):
            yield mistake, replace(structure, loads=(*before, wrong, *after))
        if isinstance(load, SpreadLoad) and any(load.bulge):
            straight = (*before, *_straightened(load), *after)
            yield "parabola-as-straight", replace(structure, loads=straight)
    yield from _strains(structure)
    yield from _members(structure)
    if settlements:
        others = tuple(load for load in loads if load not in settlements)
        yield "settlement-ignored", replace(structure, loads=others)
        back = [replace(s, dx=-s.dx, dy=-s.dy, dz=-s.dz, rz=-s.rz) for s in settlements]
        yield "settlement-sign", replace(structure, loads=(*others, *back))
    rigidities = {beam.EI for beam in structure.beams}
    if len(rigidities) > 1:
        alike = {name: replace(m, EI=min(rigidities)) for name, m in structure.members.items()}
        yield "stiffness-ignored", replace(structure, members=alike)
    if any("rz" in support.holds for support in structure.supports.values()):
        pins = {
            node: replace(support, holds=tuple(dof for dof in support.holds if dof != "rz"))
            for node, support in structure.supports.items()
        }
        if not any(settlement.rz for settlement in settlements):
            yield "fixed-end-as-pin", replace(structure, supports=pins)


def _misread_load(structure: Structure, load: Load) -> Iterator[tuple[str, Load]]:
    match load:
        case NodeLoad() | PointLoad():
            if load.mz:
                yield "couple-sign", replace(load, mz=-load.mz)
        case SpreadLoad():
            yield from _misread_spread_load(structure, load)
        case Settlement() | Temperature() | Misfit():
            pass  # All of one kind are changed together.
        case _:
            assert_never(load)


def _misread_spread_load(structure: Structure, load: SpreadLoad) -> Iterator[tuple[str, Load]]:
    member, (a, b) = structure.members[load.member], load.wy if any(load.wy) else load.wx
    if a != b:
        yield "varying-load-reversed", replace(load, wx=load.wx[::-1], wy=load.wy[::-1])
    if is_sloping(member):
        yield "length-of-load", replace(load, projected=not load.projected)
    elif any(load.bulge):
        yield from (("spread-load-lumped", point) for point in _resultant(load))
    elif a * b >= 0 and a + b and not (load.projected or (any(load.wx) and any(load.wy))):
        run = load.end - load.start
        at = load.start + run * (a + 2 * b) / (3 * (a + b))
        fx, fy = (run * sum(w) / 2 for w in (load.wx, load.wy))
        yield "spread-load-lumped", PointLoad(load.member, at, fx, fy)


def _resultant(load: SpreadLoad) -> Iterator[PointLoad]:
    """That of a vertical parabolic load, by Simpson's rule, if it lies within the load."""
    run, (first, last) = load.end - load.start, load.wy
    middle = load.intensity(load.start + run / 2).imag
    total = first + 4 * middle + last
    if total and not (load.projected or any(load.wx) or load.bulge[0]):
        share = (2 * middle + last) / total
        if 0 < share < 1:
            yield PointLoad(load.member, load.start + share * run, fy=total * run / 6)


def _straightened(load: SpreadLoad) -> list[SpreadLoad]:
    """One straight line from end to end, or two if the parabola peaks between them."""
    at, flat = (load.start + load.end) / 2, replace(load, bulge=(0.0, 0.0))
    first, middle, last = map(load.intensity, (load.start, at, load.end))
    if min(abs(first), abs(last)) < abs(middle) < max(abs(first), abs(last)):
        return [flat]
    return [
        replace(flat, end=at, wx=(first.real, middle.real), wy=(first.imag, middle.imag)),
        replace(flat, start=at, wx=(middle.real, last.real), wy=(middle.imag, last.imag)),
    ]


def _strains(structure: Structure) -> Misread:
    loads = structure.loads
    heats = [load for load in loads if isinstance(load, Temperature)]
    misfits = [load for load in loads if isinstance(load, Misfit)]

    def heated(faces: Callable[[float, float], tuple[float, float]]) -> Structure:
        wrong = [Temperature(load.member, *faces(load.top, load.bottom)) for load in heats]
        return replace(structure, loads=(*(load for load in loads if load not in heats), *wrong))

    curves = any(load.top != load.bottom for load in heats)
    grows = any(load.top + load.bottom for load in heats)
    if heats and len(loads) > len(heats):
        yield "temperature-ignored", heated(lambda *_: (0, 0))
    if curves:
        yield "gradient-sign", heated(lambda top, bottom: (bottom, top))
    elif heats:
        yield "temperature-sign", heated(lambda top, bottom: (-top, -bottom))
    if curves and grows:
        yield "gradient-ignored", heated(lambda top, bottom: ((top + bottom) / 2,) * 2)
        yield (
            "expansion-ignored",
            heated(lambda top, bottom: ((top - bottom) / 2, (bottom - top) / 2)),
        )
    if misfits:
        others = tuple(load for load in loads if load not in misfits)
        back = [replace(load, amount=-load.amount) for load in misfits]
        yield "misfit-ignored", replace(structure, loads=others)
        yield "misfit-sign", replace(structure, loads=(*others, *back))


def _members(structure: Structure) -> Misread:
    members = structure.members.values()

    def each(change: Callable[[Member], Member]) -> Structure:
        return replace(structure, members={member.name: change(member) for member in members})

    if any(member.GA for member in members):
        yield "shear-strain-ignored", each(lambda member: replace(member, GA=None))
    if any(member.only for member in members):
        yield "slack-ignored", each(lambda member: replace(member, only=None))
    pins = [node for node, support in structure.supports.items() if support.holds == ("x", "y")]
    if len(pins) == 2 and any(member.curve for member in members):
        roller = replace(structure.supports[pins[1]], holds=("y",))
        joined = each(lambda m: replace(m, pinned=(False, False)) if m.curve else m)
        if not structure.loads_by_kind.settlements:
            supports = {**structure.supports, pins[1]: roller}
            yield "thrust-ignored", replace(joined, hinges=(), supports=supports)
