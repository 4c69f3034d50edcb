"""Standard formulae and the conjugate beam, written out in a beam's own numbers."""

from grader_structures.methods.algebra import worked
from grader_structures.methods.beam_statics import reactions_of
from grader_structures.methods.conjugate_beam import ConjugateBeam
from grader_structures.methods.loaded_beams import Beam
from grader_structures.methods.notation import UNITS, added, display, listed, paragraphs, table, tex
from grader_structures.methods.standard_beams import Formulae, is_cantilever
from grader_structures.numerals import numeral, with_unit


def symbols(beam: Beam) -> str:
    """What the letters in a `standard_beam`'s formulae stand for."""
    units, (load,) = UNITS[beam.units], beam.loads
    sizes = {"point": ("P", units.force), "couple": ("M", units.moment)}
    letter, unit = sizes.get(load.kind, ("w", units.intensity))
    values = [(letter, abs(load.size), unit), ("L", beam.length, units.length)]
    usual = beam.length if is_cantilever(beam) else beam.length / 2
    if load.kind != "point" or load.at == usual:
        return listed(f"${name} = {tex(value, unit)}$" for name, value, unit in values)
    texts = [f"${name} = {tex(value, unit)}$" for name, value, unit in values]
    texts.append(f"$a = {tex(load.at, units.length)}$ from A to the load")
    if not is_cantilever(beam):
        texts.append(f"$b = {tex(beam.length - load.at, units.length)}$ from the load to B")
    return listed(texts)


def slopes(beam: Beam, standard: Formulae) -> str:
    return paragraphs(
        f"This is a standard case, with {symbols(beam)}. "
        + (
            "The wall keeps A level, and B turns clockwise."
            if standard.theta_a is None
            else "The beam sags, so A turns clockwise and B anticlockwise."
        ),
        worked(r"\theta_A", standard.theta_a, "rad") if standard.theta_a else "",
        worked(r"\theta_B", standard.theta_b, "rad"),
    )


def deflections(beam: Beam, standard: Formulae, section: float) -> str:
    units = UNITS[beam.units]
    where = f"The section is $x = {tex(section, units.length)}$ from A"
    if "u" in standard.y.symbols:
        where += f". That is beyond the load, so use $u = {tex(beam.length - section)}$, from B"
    texts = [f"{where}:", worked("y_X", standard.y, units.length)]
    if standard.x_max:
        texts += [
            "The deflection is largest where the slope is zero, which is not at midspan:",
            worked("x_m", standard.x_max, units.length),
        ]
    else:
        place = "the free end" if is_cantilever(beam) else "midspan, by symmetry"
        texts.append(f"The deflection is largest at {place}:")
    small = with_unit(-standard.y_max.value * units.small_per_length, units.small_length)
    return paragraphs(
        *texts, worked("y_m", standard.y_max, units.length), f"That is {small} downward."
    )


def conjugate(beam: Beam, rigidity: float, section: float, off_centre: bool) -> str:
    units, twin, length = UNITS[beam.units], ConjugateBeam(beam), beam.length
    found = {name: value for name, value in reactions_of(beam).items() if "A" in name and value}
    acting = listed(
        f"${name} = {tex(value, units.force if name[0] == 'R' else units.moment)}$"
        + " (hogging)" * (name == "M_A")
        for name, value in found.items()
    )

    def result(name: str, terms: list[float], unit: str) -> str:
        working = rf"\frac{{{added(filter(None, terms))}}}{{{tex(rigidity, figures=5)}}}"
        return paragraphs(display(name, working), display("", tex(sum(terms) / rigidity, unit)))

    def deflection(name: str, x: float) -> str:
        return result(name, [twin.first_slope * x, twin.area_moment(x)], units.length)

    ends = "free at A and fixed at B" if is_cantilever(beam) else "simply supported too"
    texts = [
        f"The conjugate beam is {ends}. Under an upward load of $M/EI$, its shear is the real "
        "slope and its moment is the real deflection.",
        f"Draw $M$ by parts from A, where statics gives {acting}. A part of degree $n$, base $l$ "
        "and height $h$ has the area $A = lh/(n + 1)$, with its centroid $d = l/(n + 2)$ from its "
        f"right-hand end. Units are {units.force} and {units.length}. As far as B:",
        _pieces(twin, length),
    ]
    if not is_cantilever(beam):
        texts += [
            "Moments about B give the conjugate reaction at A, which is the slope there:",
            display(
                r"EI\theta_A",
                rf"-\frac{{{tex(twin.area_moment(length))}}}{{{tex(length)}}}",
                tex(twin.first_slope),
            ),
        ]
    start = "" if is_cantilever(beam) else r"EI\theta_A"
    texts += [
        rf"The shear at B is ${start}{' + ' * bool(start)}\Sigma A$, over $EI$:",
        result(r"\theta_B", [twin.first_slope, twin.area(length)], "rad"),
    ]
    if is_cantilever(beam):
        texts += [r"The moment at B is $\Sigma Ad$, over $EI$:", deflection("y_m", length)]
    texts += [
        "Now take the parts only as far as X:",
        _pieces(twin, section),
        rf"The moment at X is ${start}{' x + ' * bool(start)}\Sigma Ad$, over $EI$:",
        deflection("y_X", section),
    ]
    if not is_cantilever(beam):
        texts += [
            f"The shear is zero where the area from A reaches {numeral(-twin.first_slope)}, "
            f"{'at' if off_centre else 'which is at midspan,'} "
            f"$x_m = {tex(twin.lowest, units.length)}$. The moment there is",
            deflection("y_m", twin.lowest),
        ]
    return paragraphs(*texts)


def _pieces(twin: ConjugateBeam, x: float) -> str:
    rows = [
        [
            f"${piece.cause}$",
            str(piece.degree),
            *map(numeral, (piece.base, piece.height, piece.area, piece.arm)),
            numeral(piece.area * piece.arm),
        ]
        for piece in twin.pieces(x)
    ]
    if len(rows) > 1:
        rows.append(["Sum", "", "", "", numeral(twin.area(x)), "", numeral(twin.area_moment(x))])
    return table(["Part", "$n$", "$l$", "$h$", "$A$", "$d$", "$Ad$"], rows)
