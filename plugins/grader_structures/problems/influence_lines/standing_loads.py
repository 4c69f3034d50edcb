"""Wheels and patches of uniform load that stand still on a beam."""

from itertools import pairwise
from typing import Any

from grader import Value
from grader_structures.methods.notation import listed
from grader_structures.numerals import with_unit
from grader_structures.problems.influence_lines.lettered_beams import Beam
from grader_structures.problems.influence_lines.straight_lines import InfluenceLine


class Wheel(Value):
    x: float
    load: float


class Patch(Value):
    ends: tuple[float, float]
    udl: float


class Loads(Value):
    """Downward loads, each kind from left to right. No wheel stands on a jump."""

    wheels: tuple[Wheel, ...]
    patches: tuple[Patch, ...]

    @property
    def places(self) -> list[float]:
        return [*(wheel.x for wheel in self.wheels), *(x for p in self.patches for x in p.ends)]

    @property
    def sizes(self) -> list[float]:
        return [*(wheel.load for wheel in self.wheels), *(patch.udl for patch in self.patches)]

    def ordinates(self, line: InfluenceLine) -> list[float]:
        # At a tip, the side that is off the beam reads 0.
        return [max(line.sides(wheel.x), key=abs) for wheel in self.wheels]

    def areas(self, line: InfluenceLine) -> list[float]:
        return [line.between(*patch.ends).net_area for patch in self.patches]

    def terms(self, line: InfluenceLine) -> list[float]:
        """What each wheel adds to the effect, and then each patch."""
        pairs = zip(self.sizes, [*self.ordinates(line), *self.areas(line)], strict=True)
        return [size * influence for size, influence in pairs]

    def on(self, beam: Beam) -> list[dict[str, Any]]:
        """As the `loads` of the beam's structure file."""
        loads: list[dict[str, Any]] = []
        for wheel in self.wheels:
            member, at = beam.locate(wheel.x)
            loads.append({"member": member, "at": at, "fy": -wheel.load})
        for patch in self.patches:
            for a, b in pairwise(beam.joints):
                start, end = max(a.x, patch.ends[0]) - a.x, min(b.x, patch.ends[1]) - a.x
                if start < end:
                    spread = {"from": start, "to": end, "wy": -patch.udl}
                    loads.append({"member": a.name + b.name, **spread})
        return loads

    def describe(self, beam: Beam) -> str:
        units = beam.units
        wheels = (
            f"wheel {n} ({with_unit(wheel.load, units.force)}, {beam.from_origin(wheel.x)})"
            for n, wheel in enumerate(self.wheels, 1)
        )
        patches = (
            f"patch {n} ({with_unit(patch.udl, units.intensity)}, uniform from "
            f"{' to '.join(beam.from_origin(x) if x else 'A' for x in patch.ends)})"
            for n, patch in enumerate(self.patches, 1)
        )
        return f"The downward loads are {listed([*wheels, *patches])}."
