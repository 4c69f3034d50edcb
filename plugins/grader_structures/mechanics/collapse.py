"""Plastic collapse in bending, by the lower-bound theorem.

A linear program finds the forces that balance the loads and use the least share of Mp, at a list of
sections. Wherever the moment then peaks above that share, a section is added. The factor is one
over the share, and the program's dual is the mechanism.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from .equations import Equations
from .loading import Loading
from .matrices import Array
from .model import Dof, Member, Side, Structure, StructureError
from .piecewise import Piecewise, net
from .plastic_program import TOLERANCE, Program, Section, strength
from .statics import Statics

MOST_ROUNDS = 60
# Sections that turn the same way, within this share of a member of each other, are one hinge.
_ONE_HINGE = 1e-3


@dataclass(frozen=True, slots=True)
class PlasticHinge:
    """`rotation` has the sign of the moment. `side` matters only where a couple acts at `at`."""

    member: str
    at: float
    rotation: float
    side: Side = "after"


@dataclass(frozen=True, slots=True)
class Mechanism:
    """The structure at collapse, moved so far that the largest hinge rotation is 1.

    `movements` are the nodes'. `moments` are the beams', under the factored loads. In a part that
    does not collapse they are one safe set of many.
    """

    factor: float
    hinges: tuple[PlasticHinge, ...]
    movements: Mapping[str, Mapping[Dof, float]]
    moments: Mapping[str, Piecewise]

    def movement(self, member: Member, at: float) -> complex:
        """How far a section moves, as x + i y."""

        def kinked(place: float) -> complex:
            return sum(
                1j * hinge.rotation * (member.offset(place) - member.offset(hinge.at))
                for hinge in self.hinges
                if hinge.member == member.name and hinge.at < place
            )

        first, second = (
            complex(self.movements[n]["x"], self.movements[n]["y"]) for n in member.ends
        )
        turn = (second - first - kinked(member.length)) / member.offset(member.length)
        return first + kinked(at) + turn * member.offset(at)


def collapse(structure: Structure) -> Mechanism:
    # Settlement, temperature and misfit do no work in a mechanism.
    equations = Equations(structure)
    loading = Loading(equations, [load for load in structure.loads if load.is_force])
    unloaded = Statics(loading, [0.0] * equations.size)
    simple = {beam.name: unloaded.diagram(beam, "moment") for beam in structure.beams}
    beams = [beam for beam in structure.beams if _has_moment(beam, simple[beam.name])]
    if missing := [beam.name for beam in beams if beam.Mp is None]:
        names = ", ".join(missing if len(missing) <= 10 else [*missing[:10], "..."])
        raise StructureError(f"collapse needs 'Mp' on every beam that bends; give it to {names}")
    size = max(
        float(abs(loading.right[: equations.freedom_count]).max()) * equations.lever,
        *[diagram.largest_magnitude() for diagram in simple.values()],
    )
    if not (size and beams):
        raise _never()
    sections = [each for beam in beams for each in _first_sections(beam, simple[beam.name])]
    moment, plastic = size, min(strength(beam) for beam in beams)
    last_forces = None
    for _ in range(MOST_ROUNDS):
        program = Program(loading, sections, moment, plastic)
        share, forces, movements, rotations = program.least_share()
        # Where nothing collapses many forces would do, and would leap about from round to round.
        if last_forces is not None and (near := program.nearest(last_forces, share)) is not None:
            forces = near
        statics = Statics(loading, [*movements.tolist(), *forces.tolist()])
        peaks = [
            Section(beam, at, "after", math.copysign(1.0, value), simple[beam.name].at(at))
            for beam in beams
            for at, value in _peaks(statics.diagram(beam, "moment"))
            if abs(value) > share * strength(beam) + 10 * TOLERANCE * moment
        ]
        turning = [each for each, turn in zip(sections, rotations, strict=True) if turn]
        plastic = max([strength(each.member) for each in turning], default=plastic)
        last_moment, moment = moment, max(share * plastic, 1e-5 * size)
        if not peaks and moment > last_moment / 10:
            break
        sections, last_forces = sections + peaks, forces
    else:
        raise StructureError(f"collapse was not found within the limit of {MOST_ROUNDS} rounds")
    if share * plastic <= 10 * TOLERANCE * size:
        raise _never()
    hinges = _hinges(sections, rotations)
    largest = max(abs(hinge.rotation) for hinge in hinges)
    return Mechanism(
        1 / share,
        tuple(replace(hinge, rotation=hinge.rotation / largest) for hinge in hinges),
        _movements(equations, (movements / largest).tolist()),
        {beam.name: statics.diagram(beam, "moment").scaled(1 / share) for beam in structure.beams},
    )


def _never() -> StructureError:
    return StructureError(
        "no factor on the loads causes collapse in bending, as they can be carried with no moment"
    )


def _has_moment(beam: Member, simple: Piecewise) -> bool:
    return bool(beam.curve or not all(beam.pinned) or simple.largest_magnitude())


def _first_sections(beam: Member, simple: Piecewise) -> list[Section]:
    """Each corner of the diagram, on both sides of a jump, and some places where it is curved."""
    places: list[tuple[float, Side]] = [(at, "after") for at in simple.corners]
    for at in simple.corners[1:-1]:
        if net(simple.at(at, "before") - simple.at(at), abs(simple.at(at))):
            places.append((at, "before"))
    if beam.curve or any(any(piece[2:]) for piece in simple.pieces):
        places += [(beam.length * share, "after") for share in (0.25, 0.5, 0.75)]
    return [
        Section(beam, at, side, sign, simple.at(at, side))
        for at, side in dict.fromkeys(places)
        for sign in (1.0, -1.0)
    ]


def _peaks(diagram: Piecewise) -> list[tuple[float, float]]:
    corners = set(diagram.corners)
    return [(at, value) for at, value in diagram.key_points() if at not in corners]


def _hinges(sections: list[Section], rotations: Array) -> list[PlasticHinge]:
    """The sections that turn, in order along each member."""
    turning: dict[str, list[tuple[Section, float]]] = {s.member.name: [] for s in sections}
    for section, rotation in zip(sections, rotations.tolist(), strict=True):
        if rotation:
            turning[section.member.name].append((section, section.sign * rotation))
    hinges: list[PlasticHinge] = []
    for name, turns in turning.items():
        for section, rotation in sorted(
            turns, key=lambda turn: (turn[0].at, turn[0].side == "after")
        ):
            at, last = section.at, hinges[-1] if hinges else None
            near = _ONE_HINGE * section.member.length
            if (
                last
                and last.member == name
                and last.rotation * rotation > 0
                and at - last.at < near
            ):
                rotation += hinges.pop().rotation
                at += (last.at - at) * last.rotation / rotation
            hinges.append(PlasticHinge(name, at, rotation, section.side))
    return hinges


def _movements(equations: Equations, unknowns: list[float]) -> dict[str, dict[Dof, float]]:
    return {
        node: {
            dof: net(unknowns[index], equations.lever) * equations.scale(dof)
            for dof, index in freedoms.items()
        }
        for node, freedoms in equations.freedoms.items()
    }
