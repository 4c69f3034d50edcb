"""A rigid frame of columns and girders, and the forces that are found in it."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from grader_structures.drawing import Figure
from grader_structures.mechanics import Effect, Find, MemberEffect, NodeEffect, Quantity, Structure
from grader_structures.methods.equilibrium.loading import Loading
from grader_structures.methods.expressions import ZERO, Expression, Result, total
from grader_structures.methods.naming import (
    end_moment,
    end_name,
    escaped,
    is_sloping,
    is_upright,
    member_name,
    subscripted,
)
from grader_structures.methods.runs import Run, runs_of
from grader_structures.methods.working import Cell, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet

_FEET = ({"x", "y"}, {"x", "y", "rz"})
_SHEAR = "positive when turning a short piece clockwise"


class Building:
    """`floors` has the girders at each level, and `storeys` the columns beneath them.

    Both run from the top down, and from left to right. `sign` is 1 if end moments are positive
    clockwise. `known` gathers the forces, for `Statics`.
    """

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.structure = sheet, sheet.structure
        _check(self.structure)
        self.loading = Loading(self.structure)
        runs = sorted(runs_of(self.structure), key=lambda r: (-_level(r), r.start.real))
        self.columns = [run for run in runs if is_upright(run.members[0])]
        self.girders = [run for run in runs if run not in self.columns]
        self.floors = [list(own) for _, own in groupby(self.girders, key=_level)]
        self.storeys = [list(own) for _, own in groupby(self.columns, key=_level)]
        self._check_joints()
        self.sense = sheet.asked.conventions.end_moments
        self.sign = 1.0 if self.sense == "clockwise" else -1.0
        self.known: dict[Effect, Expression] = {}

    def is_pinned(self, column: Run) -> bool:
        support = self.structure.supports.get(column.ends[0])
        return bool(support and "rz" not in support.holds)

    def effect(self, run: Run, quantity: Quantity, joint: str) -> MemberEffect:
        member = run.member_at(joint)
        if quantity == "moment":
            return end_moment(member, joint, self.sheet.asked.conventions)
        return MemberEffect(quantity, member.name, member.ends.index(joint) * member.length)

    def at(self, joint: str, quantity: Quantity, runs: Iterable[Run]) -> Expression:
        """The sum of what is known at a joint, in those of the runs that end there."""
        effects = (self.effect(run, quantity, joint) for run in runs if joint in run.ends)
        return total(self.known.get(effect, ZERO) for effect in effects)

    def find(self, run: Run, quantity: Quantity, how: Expression, *joints: str) -> Expression:
        """A force at these ends of a run, or by default at both. A zero is not a result."""
        joints, units = joints or run.ends, self.sheet.units
        (far,) = set(run.ends) - {joints[0]}
        letter, words, sense, sign = {
            "axial": ("N", "Axial force", "positive in tension", "tension"),
            "shear": ("V", "Shear", _SHEAR, None),
            "moment": ("M", "End moment", f"positive {self.sense} on the member", self.sense),
        }[quantity]
        name = end_name(joints[0], far)
        if how.value:
            how = self.sheet.result(
                f"{letter}_{name}",
                subscripted(letter, name),
                how,
                units.moment if quantity == "moment" else units.force,
                label=f"{words} in {escaped(run.name)} at {escaped(joints[0])}, "
                f"${subscripted(letter, name)}$ ({sense})",
                sign=sign,
                find=Find(self.effect(run, quantity, joints[0])),
                marked=True,
            )
        self.known |= {self.effect(run, quantity, joint): how for joint in joints}
        return how

    def table(self, name: str, quantity: Quantity, ends: Sequence[tuple[Run, str]]) -> Table:
        """`name` is that of its part, such as `girder_shears`."""
        units, rows = self.sheet.units, list[list[Cell]]()
        letter, unit, sense = {
            "axial": ("N", units.force, "positive in tension"),
            "shear": ("V", units.force, _SHEAR),
            "moment": ("M", units.moment, f"positive {self.sense} on the member's end"),
        }[quantity]
        for run, joint in ends:
            (far,) = set(run.ends) - {joint}
            symbol = subscripted(letter, end_name(joint, far))
            rows.append([f"${symbol}$", self.known[self.effect(run, quantity, joint)]])
        is_asked = any(isinstance(value, Result) for _, value in rows)
        label = f"The {name.replace('_', ' ')} ({sense})"
        if quantity == "moment":
            label += ". In $M_{BA}$, the end is B"
        return Table(["End", f"${letter}$ ({unit})"], rows, name if is_asked else "", label)

    def column_forces(self) -> None:
        """From the girders' shears. They are the vertical reactions too."""
        for column in self.columns:
            top = column.ends[1]
            above = self.at(top, "axial", self.columns)
            left = self.at(top, "shear", (run for run in self.girders if run.ends[1] == top))
            right = self.at(top, "shear", (run for run in self.girders if run.ends[0] == top))
            loads = [load.fy for load in self.loading.on_nodes.get(top, ())]
            force = self.find(column, "axial", total([above, left, -right, *loads]))
            if (foot := column.ends[0]) in self.structure.supports:
                loads = [load.fy for load in self.loading.on_nodes.get(foot, ())]
                self.known[NodeEffect("reaction", foot, "y")] = -total([force, *loads])
        self.sheet.step(
            "Find the columns' axial forces",
            "Balance the vertical forces at each joint, from the top down. A column's tension is "
            "that in the column above, plus the shear in the girder on its left, less that on its "
            "right.",
            self.table("column_forces", "axial", [(run, run.ends[0]) for run in self.columns]),
        )

    def assume(self, words: str, points: Iterable[complex]) -> None:
        """Tells the student, and draws the points of inflection."""
        drawn = Figure(self.structure)
        for point in points:
            drawn.mark((point.real, point.imag))
        self.sheet.setting.append(words)
        self.sheet.step(
            "Make the assumptions",
            words,
            "Each dot is a point of inflection, where the moment is zero. $M_{BA}$ is the moment "
            f"at end B of member AB, positive {self.sense} on the member. A shear is {_SHEAR}.",
            figure=drawn,
            figure_first=True,
        )

    def _check_joints(self) -> None:
        supports = self.structure.supports
        tops = {column.ends[1] for column in self.columns}
        carried = {joint for girder in self.girders for joint in girder.ends}
        feet = {column.ends[0] for column in self.columns} - tops
        if not (self.columns and self.girders):
            raise UnsuitedError("the structure is not a frame of columns and girders")
        for joints, fault in (
            (carried - tops, "a girder has no column beneath it at"),
            (tops - carried, "a column has no girder on top of it at"),
            (feet - supports.keys(), "a column has nothing beneath it at"),
            (supports.keys() - feet, "a support is not at a column's foot, at"),
        ):
            if joints:
                raise UnsuitedError(f"{fault} {min(joints)}")


def check_forces_only(structure: Structure) -> None:
    if not all(load.is_force for load in structure.loads):
        raise UnsuitedError("its assumptions do not hold for settlement, temperature or misfit")


def _level(run: Run) -> float:
    return round(run.end.imag, 9)


def _check(structure: Structure) -> None:
    if structure.is_truss:
        raise UnsuitedError("the structure is a truss, and not a rigid frame")
    check_forces_only(structure)
    for member in structure.members.values():
        faults = {
            "is a bar": not member.bends,
            "is neither level nor upright": member.curve or is_sloping(member),
            "has a hinge": any(member.pinned),
        }
        for fault in (words for words, has in faults.items() if has):
            raise UnsuitedError(f"member {member_name(member)} {fault}")
    for node, support in structure.supports.items():
        if set(support.holds) not in _FEET or support.springs:
            raise UnsuitedError(f"the support at {node} is neither fixed nor a pin")
