"""How far does a cantilever or a simple span turn and deflect under one standard load?"""

from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, NumberPart, Presentation, ProblemType, Solution, Step, Value
from grader_structures.mechanics import Analysis, parse
from grader_structures.methods import deflection_steps as explain
from grader_structures.methods.beam_areas import walk
from grader_structures.methods.beam_statics import reactions_of
from grader_structures.methods.loaded_beams import Beam, structure_of
from grader_structures.methods.notation import (
    STEEL_MODULUS,
    UNITS,
    UnitSystem,
    display,
    paragraphs,
    tex,
)
from grader_structures.methods.standard_beams import (
    Arrangement,
    Loading,
    formulae,
    is_cantilever,
    standard_beam,
)
from grader_structures.numerals import numeral, with_unit
from grader_structures.problems.beams import figures
from grader_structures.problems.beams.deflection_parts import SLIPS, deflection_parts
from grader_structures.problems.beams.wording import describe, printed_numbers
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair

Ask = Literal["slopes", "deflection at a section", "largest deflection"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)
_GROUPS: dict[Ask, tuple[str, ...]] = {
    "slopes": ("theta_A", "theta_B"),
    "deflection at a section": ("y_X",),
    "largest deflection": ("x_max", "y_max"),
}

# From, to and step.
_RANGES: dict[UnitSystem, dict[str, tuple[float, float, float]]] = {
    "SI": {
        "point": (10, 120, 5),
        "couple": (20, 200, 10),
        "spread": (4, 40, 2),
        "I": (40, 900, 10),
    },
    "US": {
        "point": (3, 30, 1),
        "couple": (15, 150, 5),
        "spread": (0.4, 3, 0.2),
        "I": (100, 2000, 25),
    },
}
_SPACINGS = {"SI": (0.5, 1.0), "US": (1.0, 2.0)}
# The span over the largest deflection. A cantilever may be twice as flexible.
_STIFFNESS_RATIOS = (200, 900)


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="Each student gets one."
    )
    loads: tuple[Loading, ...] = Field(
        get_args(Loading), title="Loads", description="Each beam carries one of these."
    )
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS,
        title="Parts",
        description="The largest deflection's place is asked too, unless it is the tip or midspan.",
    )


class Givens(Value):
    """`beam` is a `standard_beam`. E is in GPa or ksi, and I in 10⁶ mm⁴ or in⁴."""

    beam: Beam
    section: float
    modulus: float
    inertia: float
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def rigidity(self) -> float:
        return self.modulus * self.inertia / (1 if self.beam.units == "SI" else 144)


class BeamDeflection(ProblemType[Options, Givens]):
    title = "Slopes and deflections"
    summary = "Find how a cantilever or a simple span turns and deflects under a standard load."
    topic = "Beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement, loading = draw.choice(options.arrangements), draw.choice(options.loads)
        return first_fair(lambda: _propose(draw, options, arrangement, loading), _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam, units = givens.beam, UNITS[givens.beam.units]
        modulus, inertia = numeral(givens.modulus, 6), numeral(givens.inertia, 6)
        if beam.units == "SI":
            material = f"*E* = {modulus} GPa and *I* = {inertia}×10⁶ mm⁴"
        else:
            material = f"*E* = {modulus} ksi and *I* = {inertia} in⁴"
        place = f"Section X is {with_unit(givens.section, units.length)} from A."
        return Presentation(
            statement=paragraphs(
                f"The {'cantilever' if is_cantilever(beam) else 'simply supported beam'} AB has "
                f"{material}. Count only bending, and ignore the beam's own weight. {place}",
                "- Slopes are positive anticlockwise.\n"
                "- Deflections are positive upward, so a downward one is negative. A bare number "
                f"is in {units.length}, but you may type a unit such as “{units.small_length}”.",
            ),
            figure=figures.lettered(beam, givens.section).svg(),
            description=f"{describe(beam)} It has {material.replace('*', '')}. {place}",
        )

    def solve(self, givens: Givens) -> Solution:
        beam, rigidity, section = givens.beam, givens.rigidity, givens.section
        standard = formulae(beam, rigidity, section)
        structure = structure_of(beam, rigidity) | {"find": _finds(beam, section)}
        analysis = Analysis(parse(structure))
        results = analysis.results()
        keys = {name: result.value for name, result in results.items()}
        if standard.x_max and (lowest := results["y_max"].section):
            keys["x_max"] = lowest
        parts = deflection_parts(beam, rigidity, section, keys)
        groups: dict[str, list[NumberPart]] = {
            ask: [parts[n] for n in names if n in parts] for ask, names in _GROUPS.items()
        }
        steps = (
            Step(title="Put EI into the beam's units", text=_rigidity(givens)),
            Step(title="Find the slopes", text=explain.slopes(beam, standard)),
            Step(
                title="Find the deflections",
                text=explain.deflections(beam, standard, section),
                figure=figures.deflected(beam, analysis, section),
            ),
            Step(
                title="Or use the conjugate beam",
                text=explain.conjugate(beam, rigidity, section, "x_max" in keys),
                figure=figures.diagrams(beam, walk(beam, reactions_of(beam)), "moment"),
            ),
        )
        return Solution(parts=asked(groups, givens.parts), steps=steps, structure=structure)


def _finds(beam: Beam, section: float) -> dict[str, Any]:
    ends = "B" if is_cantilever(beam) else "AB"
    return {
        **{f"theta_{end}": {"displacement": end, "dof": "rz"} for end in ends},
        "y_X": {"deflection": "AB", "at": section},
        "y_max": {"deflection": "AB", "at": "anywhere", "extreme": "min"},
    }


def _rigidity(givens: Givens) -> str:
    product = rf"{tex(givens.modulus, figures=6)} \times {tex(givens.inertia)}"
    result = tex(givens.rigidity, UNITS[givens.beam.units].rigidity, 5)
    if givens.beam.units == "SI":
        reason = "1 GPa is 10⁶ kN/m² and 10⁶ mm⁴ is 10⁻⁶ m⁴, so the powers of ten cancel:"
        return paragraphs(reason, display("EI", product, result))
    reason = "ksi times in⁴ is kip·in², and there are 144 in² in 1 ft²:"
    return paragraphs(reason, display("EI", rf"\frac{{{product}}}{{144}}", result))


def _propose(draw: Draw, options: Options, arrangement: Arrangement, loading: Loading) -> Givens:
    units, ranges = options.units, _RANGES[options.units]
    step = _SPACINGS[units][arrangement == "simple span"]
    cells = draw.integer(5, 10) if units == "SI" else draw.integer(7, 12)
    at, section = (step * i for i in draw.sample(range(2, cells), 2))
    kind = "point" if "load" in loading else "couple" if loading == "couple" else "spread"
    elsewhere = at if loading == "point load elsewhere" else None
    size = draw.number(*ranges[kind])
    beam = standard_beam(units, arrangement, loading, cells * step, size, elsewhere)
    if elsewhere and 2 * at == beam.length:
        return _propose(draw, options, arrangement, loading)
    inertia = draw.number(*ranges["I"])
    return Givens(
        beam=beam,
        section=section,
        modulus=STEEL_MODULUS[units],
        inertia=inertia,
        parts=options.parts,
    )


def _is_fair(givens: Givens) -> bool:
    beam, section = givens.beam, givens.section
    standard = formulae(beam, givens.rigidity, section)
    ratio = beam.length / -standard.y_max.value * (2 if is_cantilever(beam) else 1)
    places = [standard.x_max.value] if standard.x_max else []
    return (
        _STIFFNESS_RATIOS[0] <= ratio <= _STIFFNESS_RATIOS[1]
        and all(abs(section - x) > 0.08 * beam.length for x in beam.points)
        # The two deflections are different questions.
        and 0.15 < standard.y.value / standard.y_max.value < 0.94
        and are_unseen(places, {*printed_numbers(beam, section), beam.length / 2})
    )
