"""What several questions ask of an influence line: a sketch, and the extremes of its effect."""

from collections.abc import Iterable, Mapping
from typing import Any

from grader import NumberPart, SketchPart, Station, Step
from grader_structures import solve
from grader_structures.methods import uniform_loads
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.uniform_loads import EXTREMES, extreme_symbol
from grader_structures.numerals import with_unit
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.influence_lines import line_figures

WHOLE_BEAM_LOADED = Slip(
    "The whole beam loaded",
    "You seem to have loaded the whole beam. Load on a part where the influence line has the "
    "other sign reduces the effect.",
)
_WORDS = {"max": "Maximum", "min": "Minimum"}


def sketch(beam: Beam, effect: Effect) -> SketchPart:
    """Every lettered point is a station, whether or not the line turns there."""
    find = {point.name: beam.find_ordinate(effect, point.x) for point in beam.points}
    jump = effect.point if effect.quantity == "shear" else None
    if jump:
        find["after"] = beam.find_ordinate(effect, beam.x(jump), just_right=True)
    keys = {n: round(y, 9) + 0.0 for n, y in solve(beam.structure() | {"find": find}).items()}
    return SketchPart(
        name=f"{effect.letter}_line",
        label=f"Influence line for the {effect.words}",
        stations=tuple(
            Station(
                x=point.x - beam.start,
                label=point.name,
                ordinate=keys[point.name],
                after=keys["after"] if point.name == jump else None,
            )
            for point in beam.points
        ),
        unit=effect.ordinate_unit(beam.units),
        x_unit=beam.units.length,
        sign=effect.sense,
        points=2,
    )


def find_extremes(beam: Beam, effects: Iterable[Effect], load: str) -> dict[str, Any]:
    return {
        f"{effect.letter}_{extreme}": beam.find(effect, under=load, extreme=extreme)
        for effect in effects
        for extreme in EXTREMES
    }


def extreme_part(
    slips: Slips,
    beam: Beam,
    effect: Effect,
    extreme: str,
    keys: Mapping[str, float],
    outcomes: Iterable[Outcome],
    follows: str | None = None,
) -> NumberPart:
    """`keys` holds what `find_extremes` names."""
    name = f"{effect.letter}_{extreme}"
    return slips.part(
        name,
        f"{_WORDS[extreme]} {effect.words}, ${extreme_symbol(effect, extreme)}$",
        keys[name],
        effect.unit(beam.units),
        max(abs(keys[f"{effect.letter}_{each}"]) for each in EXTREMES),
        outcomes,
        sign=effect.sense,
        follows=follows,
    )


def extreme_title(effect: Effect, extreme: str) -> str:
    return f"Find the {_WORDS[extreme].lower()} {effect.words}"


def state_pattern(beam: Beam, udl: float) -> str:
    return (
        f"A downward live load of {with_unit(udl, beam.units.intensity)} may cover any parts of "
        "the beam, or none. Ignore the beam's own weight. Give each extreme with its sign: the "
        "maximum is the most positive value and the minimum is the most negative, or 0 if there "
        "is no value of that sign."
    )


def pattern_step(beam: Beam, effect: Effect, line: InfluenceLine, udl: float, extreme: str) -> Step:
    cover = uniform_loads.same_sign(line, EXTREMES[extreme])
    return Step(
        title=extreme_title(effect, extreme),
        text=uniform_loads.explain_pattern(beam, effect, line, udl, extreme),
        figure=line_figures.loaded(beam, effect, line, cover, udl),
    )


def pattern_extremes(lines: Iterable[InfluenceLine], udl: float) -> list[float]:
    return [udl * line.area(sign) for line in lines for sign in EXTREMES.values()]


def is_legible(line: InfluenceLine) -> bool:
    """Whether each ordinate, and each of the two areas, is either zero or plainly not."""
    ordinates = [abs(y) for _, y in line.corners if y]
    areas = [abs(area) for sign in EXTREMES.values() if (area := line.area(sign))]
    return min(ordinates) > 0.1 * max(ordinates) and min(areas) > 0.02 * max(areas)
