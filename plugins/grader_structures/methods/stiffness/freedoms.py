"""The numbered freedoms of a structure, and how every movement of a joint follows from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader_structures.drawing import Figure
from grader_structures.mechanics import Dof, Member, Support, free_strain
from grader_structures.mechanics.model import is_movement
from grader_structures.methods.equilibrium.bodies import Bodies
from grader_structures.methods.equilibrium.loading import Loading
from grader_structures.methods.naming import escaped, member_name, subscripted
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Cell, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure
from grader_structures.numerals import given

MOST_FREEDOMS, MOST_MEMBERS = 15, 30
WAYS: dict[Dof, str] = {"x": "to the right", "y": "upward", "z": "along +z", "rz": "anticlockwise"}
# A smaller stiffness is a multiple of some EI, which the statement leaves as a letter.
_LARGEST_MULTIPLE = 20
_NOTHING = 1e-9

Array = NDArray[np.float64]


class Way(NamedTuple):
    """A direction at a joint."""

    node: str
    dof: Dof


# A movement or force along some line, as a share of each direction.
Line = Mapping[Way, float]


class Freedoms:
    """Each of the `ways` moves by its row of `shares` times the freedoms, plus its `imposed` part.

    `numbered` are the ways that are freedoms. `members` leaves out the bars that are slack.
    """

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.structure = sheet, sheet.structure
        structure = sheet.structure
        _check(sheet)
        self.members = [m for m in structure.members.values() if m.name not in sheet.analysis.slack]
        self.loading = Loading(structure)
        kinds = structure.loads_by_kind
        is_pushed = any(each.dx for each in kinds.settlements) or any(
            free_strain(member, structure.loads).elongation for member in self.members
        )
        self.has_axial = structure.is_truss or is_pushed or Bodies(structure).has_axial
        self.is_relative = structure.is_truss and not (
            any(member.EA for member in self.members)
            or any(is_movement(find.effect) for find in structure.effects.values())
            or any(support.springs for support in structure.supports.values())
            or kinds.strains
            or kinds.settlements
        )
        self.ways = [Way(node, dof) for node in structure.nodes for dof in self._dofs(node)]
        self._reduce()
        if (count := len(self.numbered)) > MOST_FREEDOMS:
            raise UnsuitedError(f"it has {count} freedoms, and the limit is {MOST_FREEDOMS}")

    def stretching(self, member: Member) -> float | None:
        """EA, or None if the member keeps its length."""
        return 1.0 if self.is_relative else member.EA if self.has_axial else None

    def vector(self, line: Line) -> Array:
        return np.array([line.get(way, 0.0) for way in self.ways])

    def along(self, line: Line) -> tuple[Array, float]:
        """The movement along a line for each freedom, and that which is imposed."""
        vector = self.vector(line)
        return product(vector, self.shares), float(product(vector, self.imposed))

    def lengthening(self, member: Member) -> Line:
        first, second = (line_at(node, member.axis) for node in member.ends)
        return {**{way: -share for way, share in first.items()}, **second}

    def load(self, way: Way) -> float:
        loads = self.loading.on_nodes.get(way.node, ())
        return sum(getattr(each, "mz" if way.dof == "rz" else f"f{way.dof}") for each in loads)

    def settlement(self, way: Way) -> float:
        own = (each for each in self.structure.loads_by_kind.settlements if each.node == way.node)
        return sum(getattr(each, "rz" if way.dof == "rz" else f"d{way.dof}") for each in own)

    def springs(self) -> dict[Way, float]:
        supports = self.structure.supports.items()
        every = {Way(n, dof): k for n, support in supports for dof, k in support.springs.items()}
        return {way: stiffness for way, stiffness in every.items() if way in self.ways}

    def write(self) -> None:
        sheet, named = self.sheet, list(enumerate(self.numbered, 1))
        told = "; ".join(f"{n}, {escaped(way.node)} {WAYS[way.dof]}" for n, way in named)
        setting = [*self._assumptions(), f"Number the freedoms: {told}." if named else ""]
        sheet.setting += filter(None, setting)
        rows: list[list[Cell]] = [
            [f"${movement_symbol(way)}$", f"${linear(shares, imposed)}$"]
            for way, shares, imposed in zip(self.ways, self.shares, self.imposed, strict=True)
            if way not in self.numbered and (shares.any() or imposed)
        ]
        sheet.step(
            "Number the freedoms",
            " ".join(setting[:-1]),
            "A freedom $d$ is a movement of a joint that is not yet known.",
            *(
                [Table(["Freedom", "Joint", "Positive"], [_row(n, way) for n, way in named])]
                if named
                else ["This structure has none, so its fixed-end forces are its real ones."]
            ),
            "The supports and the members' lengths fix these other movements:" if rows else "",
            *([Table(["Movement", "Equals"], rows)] if rows else []),
            f"Every other movement is zero. All numbers are in {sheet.units.force}, "
            f"{sheet.units.length} and radians.",
            figure=self._figure(),
            figure_first=True,
        )

    def _assumptions(self) -> Iterator[str]:
        structure, units = self.structure, self.sheet.units
        is_untold = not self.sheet.analysis.indeterminacy
        for key, unit in (("EI", f"{units.moment}²"), ("EA", units.force), ("GA", units.force)):
            groups: dict[float, list[str]] = {}
            for member in self.members if key == "EA" else structure.beams:
                value = self.stretching(member) if key == "EA" else getattr(member, key)
                groups.setdefault(value or 0.0, []).append(escaped(member_name(member)))
            if any(value and (is_untold or value <= _LARGEST_MULTIPLE) for value in groups):
                amounts = (
                    f"{given(value, unit)}{f' for {listed(names)}' if len(groups) > 1 else ''}"
                    for value, names in groups.items()
                    if value
                )
                yield f"In the matrices, take the {key} of a member as {'; '.join(amounts)}."
        if not self.has_axial:
            yield "Nothing acts along the beam, so leave out movements along it."
        elif not all(map(self.stretching, self.members)):
            yield "A member with no EA does not stretch, so its ends share their movement along it."
        if any(any(member.pinned) for member in structure.beams):
            yield "A member's end at a hinge gets no freedom of its own."
        if slack := [escaped(member_name(structure.members[n])) for n in self.sheet.analysis.slack]:
            yield f"Take {listed(sorted(slack))} to be slack."

    def _figure(self) -> Figure:
        drawn = Figure(self.structure, loads=False, dimensions=False)
        numbers = {way: str(number) for number, way in enumerate(self.numbered, 1)}
        if self.structure.in_space:
            for node in dict.fromkeys(way.node for way in numbers):
                own = (f"{way.dof} {n}" for way, n in numbers.items() if way.node == node)
                drawn.label(node, ", ".join(own), accent=True)
            return drawn
        for way, number in numbers.items():
            if way.dof == "rz":
                drawn.couple(way.node, 1, number)
            else:  # The arrow keeps off a member if it can.
                slopes = [self.lengthening(member).get(way, 0.0) for member in self.members]
                pulls = min(slopes) > -0.99 or max(slopes) > 0.99
                drawn.force(way.node, (1, 0) if way.dof == "x" else (0, 1), number, pulls=pulls)
        return drawn

    def _dofs(self, node: str) -> list[Dof]:
        if self.structure.in_space:
            return ["x", "y", "z"]
        support = self.structure.supports.get(node, Support((), {}))
        turns = "rz" in (*support.holds, *support.springs) or any(
            (node, False) in zip(m.ends, m.pinned, strict=True) for m in self.members
        )
        dofs: list[Dof] = ["x", "y"] if self.has_axial else ["y"]
        return [*dofs, "rz"] if turns else dofs

    def _constraints(self) -> Iterator[tuple[Line, float]]:
        for node, support in self.structure.supports.items():
            for line in held_lines(node, support):
                yield line, sum(share * self.settlement(way) for way, share in line.items())
        for member in self.members:
            if not self.stretching(member):
                yield self.lengthening(member), free_strain(member, self.structure.loads).elongation

    def _reduce(self) -> None:
        """Each constraint takes away the last freedom that it holds, and a y before an x."""
        size, free = len(self.ways), set(range(len(self.ways)))
        shares, imposed = np.eye(size), np.zeros(size)
        for line, amount in self._constraints():
            vector = self.vector(line)
            row = product(vector, shares)
            if held := [i for i in free if abs(row[i]) > _NOTHING]:
                index = max(held, key=lambda i: (self.ways[i].dof != "x", i))
                column = shares[:, index] / row[index]
                imposed = _less(imposed, column * (vector @ imposed - amount))
                shares = _less(shares, np.outer(column, row))
                free.remove(index)
        self.numbered = [self.ways[index] for index in sorted(free)]
        self.shares, self.imposed = shares[:, sorted(free)], imposed


def product(first: Array, second: Array) -> Array:
    """The product of two matrices, with zero where there is only round-off."""
    net = first @ second
    return np.where(abs(net) > 1e-11 * (abs(first) @ abs(second)), net, 0.0)


def line_at(node: str, axis: Sequence[float]) -> Line:
    dofs: tuple[Dof, ...] = ("x", "y", "z")
    pairs = zip(dofs, axis, strict=False)
    return {Way(node, dof): share for dof, share in pairs if abs(share) > 1e-12}


def held_lines(node: str, support: Support) -> list[Line]:
    lines: list[Line] = [{Way(node, dof): 1.0} for dof in support.holds]
    if support.incline is None:
        return lines
    angle = math.radians(support.incline)
    return [*lines, line_at(node, (-math.sin(angle), math.cos(angle)))]


def movement_symbol(way: Way) -> str:
    return subscripted(r"\theta" if way.dof == "rz" else rf"{{\Delta {way.dof}}}", way.node)


def linear(shares: Array, imposed: float) -> str:
    """A sum of freedoms, in LaTeX."""
    factors = {n: figure(share) for n, share in enumerate(shares.tolist(), 1) if share}
    terms = [f"{k[:-1] if k in ('1', '-1') else k}d_{{{n}}}" for n, k in factors.items()]
    terms += [figure(imposed)] if imposed or not terms else []
    return "{" + " + ".join(terms).replace("+ -", "- ") + "}"


def _row(number: int, way: Way) -> list[Cell]:
    return [f"$d_{{{number}}}$", escaped(way.node), WAYS[way.dof]]


def _less(first: Array, second: Array) -> Array:
    return np.where(abs(first - second) > 1e-11 * abs(first), first - second, 0.0)


def _check(sheet: Worksheet) -> None:
    members = sheet.structure.members.values()
    if len(members) > MOST_MEMBERS:
        raise UnsuitedError(f"it has {len(members)} members, and the limit is {MOST_MEMBERS}")
    for member in (each for each in members if each.curve):
        raise UnsuitedError(f"member {member_name(member)} is curved")
