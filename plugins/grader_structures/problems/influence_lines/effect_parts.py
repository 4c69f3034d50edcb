"""The parts of a question on standing loads, the mistakes made in them, and how they follow."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from grader import Cell, Part, Row, TablePart
from grader_structures import solve
from grader_structures.methods import unit_load
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.standing_loads import Loads, Patch
from grader_structures.problems.common import Outcome, Slip, Slips

Ask = Literal["ordinates", "areas", "totals"]

SLIPS = Slips(
    {
        "ordinate-from-wrong-side": Slip(
            "Ordinate from the wrong side of the section",
            "An ordinate seems to come from the piece of the line on the other side of the "
            "section. Check which side each load stands on.",
        ),
        "signs-ignored": Slip(
            "Negative ordinates or areas taken as positive",
            "Ordinates and areas below the axis are negative, and take away from the rest.",
        ),
        "patch-as-point-load": Slip(
            "A patch replaced by its resultant across the section",
            "A uniform load acts as its resultant only where the line beneath it is one straight "
            "piece. Divide it at the section.",
        ),
        "patch-left-out": Slip(
            "The uniform load left out",
            "This is the effect of the wheels alone. Add that of the uniform load.",
        ),
    }
)


@dataclass(frozen=True)
class Worksheet:
    beam: Beam
    loads: Loads
    effect: Effect

    @property
    def cells(self) -> list[str]:
        return [f"{self.effect.letter}_y{n}" for n in range(1, len(self.loads.wheels) + 1)]

    def find(self) -> dict[str, Any]:
        """The ordinates and the total, as a structure file's `find`."""
        beam, effect, pairs = (
            self.beam,
            self.effect,
            zip(self.cells, self.loads.wheels, strict=True),
        )
        ordinates = {name: beam.find_ordinate(effect, wheel.x) for name, wheel in pairs}
        return ordinates | {effect.letter: beam.find(effect)}

    def parts(self, keys: Mapping[str, float], wanted: Collection[Ask]) -> list[Part]:
        """The total follows from whichever of the ordinates and areas are asked for."""
        beam, loads, effect = self.beam, self.loads, self.effect
        cells, total = self.cells, keys[effect.letter]
        ordinates = [keys[name] for name in cells]
        areas = [self._solved_area(patch) for patch in loads.patches]
        names = [f"{effect.letter}_area{n}" for n in range(1, len(areas) + 1)]
        parts: list[Part] = []
        if "ordinates" in wanted:
            parts.append(self._table(cells, ordinates))
        if "areas" in wanted:
            parts += map(self._area, names, loads.patches, areas)
        if "totals" in wanted:
            factors = cells if "ordinates" in wanted else [f"({y:.12g})" for y in ordinates]
            factors += names if "areas" in wanted else [f"({area:.12g})" for area in areas]
            follows = " + ".join(f"{a}*{b}" for a, b in zip(loads.sizes, factors, strict=True))
            parts.append(
                SLIPS.part(
                    effect.letter,
                    f"{effect.words[0].upper()}{effect.words[1:]}, ${effect.symbol}$",
                    total,
                    effect.unit(beam.units),
                    sum(map(abs, loads.terms(unit_load.influence_line(beam, effect)))),
                    self._wrong_totals(total),
                    sign=effect.sense,
                    follows=follows if parts else None,
                )
            )
        return parts

    def _solved_area(self, patch: Patch) -> float:
        """The area under a patch is the effect of that patch at unit intensity."""
        loads = Loads(wheels=(), patches=(Patch(ends=patch.ends, udl=1),)).on(self.beam)
        find = {"area": self.beam.find(self.effect)}
        return solve(self.beam.structure() | {"loads": loads, "find": find})["area"]

    def _table(self, names: list[str], ordinates: list[float]) -> Part:
        effect, scale = self.effect, max(map(abs, ordinates))
        cells = []
        for name, wheel, key in zip(names, self.loads.wheels, ordinates, strict=True):
            wrong = [("ordinate-from-wrong-side", self._across(wheel.x))]
            cells.append(Cell(name=name, key=key, mistakes=SLIPS.recognised(wrong, key, scale)))
        unit = effect.ordinate_unit(self.beam.units)
        return TablePart(
            name=f"{effect.letter}_ordinates",
            label=f"Ordinate of the influence line for ${effect.symbol}$ under each wheel",
            columns=tuple(f"Wheel {n}" for n in range(1, len(cells) + 1)),
            rows=(
                Row(
                    label="Ordinate", cells=tuple(cells), unit=unit, scale=scale, sign=effect.sense
                ),
            ),
        )

    def _area(self, name: str, patch: Patch, key: float) -> Part:
        effect = self.effect
        line = unit_load.influence_line(self.beam, effect)
        which = f"patch {name[-1]}" if self.loads.patches[1:] else "the uniform load"
        return SLIPS.part(
            name,
            f"Net area of the influence line for ${effect.symbol}$ under {which}",
            key,
            effect.area_unit(self.beam.units),
            line.area(1) - line.area(-1),
            self._wrong_areas(patch),
        )

    def _across(self, x: float) -> float:
        """The ordinate by the formula for the other side of the section."""
        left = unit_load.side_of(self.beam, x) == "left"
        return unit_load.ordinate(self.beam, self.effect, x, "right" if left else "left")

    def _wrong_areas(self, patch: Patch) -> Iterator[Outcome]:
        (start, end), beam = patch.ends, self.beam
        middle, under = (
            (start + end) / 2,
            unit_load.influence_line(beam, self.effect).between(start, end),
        )
        yield "signs-ignored", under.area(1) - under.area(-1)
        if start < beam.x("C") < end:
            yield (
                "patch-as-point-load",
                (end - start) * unit_load.ordinate(beam, self.effect, middle),
            )
        else:
            yield "ordinate-from-wrong-side", (end - start) * self._across(middle)

    def _wrong_totals(self, total: float) -> Iterator[Outcome]:
        loads, line = self.loads, unit_load.influence_line(self.beam, self.effect)
        wheels = list(zip(loads.wheels, loads.ordinates(line), strict=True))
        yield "patch-left-out", sum(wheel.load * y for wheel, y in wheels)
        # One wheel beside the section is misread, or all the wheels on one side are.
        for side in ("left", "right"):
            there = [pair for pair in wheels if unit_load.side_of(self.beam, pair[0].x) == side]
            for misread in (there, there[-1:] if side == "left" else there[:1]):
                error = sum(wheel.load * (self._across(wheel.x) - y) for wheel, y in misread)
                yield "ordinate-from-wrong-side", total + error
        unsigned = sum(wheel.load * abs(y) for wheel, y in wheels)
        for patch, area in zip(loads.patches, loads.areas(line), strict=True):
            for name, wrong in self._wrong_areas(patch):
                if name == "signs-ignored":
                    unsigned += patch.udl * wrong
                else:
                    yield name, total + patch.udl * (wrong - area)
        yield "signs-ignored", unsigned
