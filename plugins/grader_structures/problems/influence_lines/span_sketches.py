"""The sketch of a line on a beam with two supports: its mistakes, and what it follows from."""

from collections.abc import Iterator, Mapping, Sequence

from grader import SketchPart
from grader_structures.methods import unit_load
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.problems.influence_lines import line_parts
from grader_structures.problems.influence_lines.ordinate_parts import SLIPS, Reading
from grader_structures.questions.sketches import Drawn, sides_of, with_mistakes


def sketch_part(
    beam: Beam, effect: Effect, readings: Sequence[Reading], keys: Mapping[str, float]
) -> SketchPart:
    """`readings` are the ordinates of this line that were asked for before it."""
    part = line_parts.sketch(beam, effect)

    def is_on(side: unit_load.Side, reading: Reading) -> bool:
        """The moment at C belongs to both sides."""
        if reading.x == beam.x("C"):
            return reading.side in (side, None)
        return unit_load.side_of(beam, reading.x) == side

    def formula(x: float, side: unit_load.Side, key: float | None) -> str | None:
        """On each side of C, shear and moment are straight lines through zero at the support."""
        if not key:
            return None
        if effect.quantity == "reaction":
            return next((each.name for each in readings if each.x == x), None)
        near = [each for each in readings if is_on(side, each)]
        if not near:
            return None
        name = min(near, key=lambda each: abs(each.x - x)).name
        return f"{key / keys[name]:.12g}*{name}"

    stations = []
    for point, station in zip(beam.points, part.stations, strict=True):
        side: unit_load.Side = "left" if point.x <= beam.x("C") else "right"
        formulas = {
            "follows": formula(point.x, side, station.ordinate),
            "after_follows": formula(point.x, "right", station.after),
        }
        stations.append(station.model_copy(update=formulas))
    part = part.model_copy(update={"stations": tuple(stations)})
    return with_mistakes(part, _wrong_lines(beam, effect, part))


def _wrong_lines(beam: Beam, effect: Effect, part: SketchPart) -> Iterator[Drawn]:
    sides, span = sides_of(part), beam.x("B")
    # Over the overhangs the line stops, levels off or turns back.
    stopped, level, turned = [*sides], [*sides], [*sides]
    for index, point in enumerate(beam.points):
        if point.x != (support := min(max(0.0, point.x), span)):
            held = unit_load.ordinate(beam, effect, support)
            back = 2 * held - sides[index][0]
            stopped[index], level[index], turned[index] = (0, 0), (held, held), (back, back)
    yield from (
        Drawn(SLIPS.named("overhang-not-extended"), each) for each in (stopped, level, turned)
    )
    if effect.quantity == "shear":
        at = [point.name for point in beam.points].index("C")
        left, (low, high), right = sides[:at], sides[at], sides[at + 1 :]
        yield Drawn(SLIPS.named("jump-sign"), [*left, (high, low), *right])
        # The unit load taken as upward, in the sum for either side.
        yield Drawn(
            SLIPS.named("jump-sign"), [*((a + 2, b + 2) for a, b in left), (low + 2, high), *right]
        )
        yield Drawn(
            SLIPS.named("jump-sign"), [*left, (low, high - 2), *((a - 2, b - 2) for a, b in right)]
        )
