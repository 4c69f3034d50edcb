"""The parts of a question on the absolute maximum moment, and how they follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader import Choice, ChoicePart, Part
from grader_structures.methods.notation import Units
from grader_structures.methods.wheel_trains import Position, Wheel, resultant
from grader_structures.problems.common import FROM_A
from grader_structures.problems.moving_loads.wheel_slips import (
    SLIPS,
    wrong_moments,
    wrong_resultants,
    wrong_sections,
    wrong_wheels,
)


@dataclass(frozen=True)
class Worksheet:
    """`keys` holds the solver's `M_max` and `M_wheel`."""

    train: Sequence[Wheel]
    units: Units
    keys: Mapping[str, float]

    def resultant(self, span: float) -> list[Part]:
        total, offset = resultant(self.train)
        return [
            SLIPS.part("R", "Resultant $R$ of all the wheels", total, self.units.force, total),
            SLIPS.part(
                "x_R",
                "Distance $x_R$ of that resultant from wheel 1",
                offset,
                self.units.length,
                span,
                wrong_resultants(self.train),
                origins=("wheel 1", "the first wheel"),
                follows=f"{total * offset:.12g}/R",
            ),
        ]

    def critical_wheel(self, critical: Position) -> Part:
        numbers = [str(wheel.number) for wheel in self.train]
        return ChoicePart(
            name="critical_wheel",
            label="The wheel under which the absolute maximum moment occurs",
            choices=tuple(Choice(value=number, label=f"Wheel {number}") for number in numbers),
            key=(str(critical.wheel.number),),
            mistakes=wrong_wheels(critical, self.train),
        )

    def section(self, critical: Position) -> Part:
        return SLIPS.part(
            "x",
            "Distance $x$ from A to the section where the absolute maximum moment occurs",
            critical.section,
            self.units.length,
            critical.span,
            wrong_sections(critical, self.train),
            origins=FROM_A,
            follows=self._section(critical),
        )

    def maximum(self, critical: Position, *, section_asked: bool) -> Part:
        x = "x" if section_asked else self._section(critical)
        return self._moment("M_max", r"Absolute maximum moment $M_\text{max}$", critical, x)

    def under(self, chosen: Position) -> Part:
        label = f"Greatest moment that ever occurs directly under wheel {chosen.wheel.number}"
        return self._moment("M_wheel", label, chosen, self._section(chosen))

    def _moment(self, name: str, label: str, at: Position, x: str) -> Part:
        load, e = self._on_span(at)
        return SLIPS.part(
            name,
            label,
            self.keys[name],
            self.units.moment,
            self.keys["M_max"],
            wrong_moments(at, self.train, critical=name == "M_max"),
            sign="sagging",
            follows=f"{load}*({at.span} - {x} - {e})/{at.span}*{x} - {at.relief}",
        )

    def _section(self, at: Position) -> str:
        return f"(({at.span} - {self._on_span(at)[1]})/2)"

    def _on_span(self, at: Position) -> tuple[str, str]:
        """The load on the span and its eccentricity, from the student's R and x_R."""
        if not (off := [wheel for wheel in self.train if wheel not in at.counted]):
            return "R", f"(x_R - {at.wheel.offset})"
        load, offset = resultant(off)
        remaining = f"(R - {load})"
        return remaining, f"((R*x_R - {load * offset:.12g})/{remaining} - {at.wheel.offset})"
