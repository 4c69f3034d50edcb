"""Equilibrium and the method of areas, written out in a beam's own numbers."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from grader_structures.methods.beam_areas import Action, Stretch, jumps, peak
from grader_structures.methods.beam_statics import (
    Cut,
    Equation,
    Reactions,
    Sum,
    Term,
    equations,
    reactions_of,
)
from grader_structures.methods.loaded_beams import Beam, Load
from grader_structures.methods.notation import UNITS, added, display, paragraphs, table, tex
from grader_structures.numerals import numeral, with_unit

# Characters of a sum that fit on one line of a phone.
_LINE = 34


def reactions(beam: Beam) -> str:
    found, units = reactions_of(beam), UNITS[beam.units]
    texts = [_resultants(beam, beam.loads, beam.points)]
    known: dict[str, float] = {}
    for equation in equations(beam):
        name, value = equation.unknown, found[equation.unknown]
        if equation.side:
            texts.append(_hinge_condition(beam, equation))
        elif equation.pivot is None:
            texts.append("The upward forces on the whole beam add up to zero:")
        else:
            about = beam.points[equation.pivot]
            texts.append(f"Take clockwise moments about {about} for the whole beam:")
        unit = units.force if name[0] == "R" else units.moment
        texts += [*_lines("", equation.total, known, "0"), display(name, tex(value, unit))]
        if value < 0:
            sense = "downward" if name[0] == "R" else "clockwise"
            texts.append(f"The minus sign says that it acts {sense}.")
        known[name] = value
    return paragraphs(*texts)


def section(cut: Cut, name: str) -> str:
    beam, found, units = cut.beam, reactions_of(cut.beam), UNITS[cut.beam.units]
    left, letters = cut.side == "left", beam.points | {cut.x: name}
    shortened = any(load.at < cut.x < load.end for load in beam.loads)
    return paragraphs(
        f"Cut the beam at {name} and keep the part to the {cut.side}."
        + " Only the spread load on that part counts." * shortened,
        _cut_loads(cut, letters) if shortened else "",
        f"The shear is the sum of the {'upward' if left else 'downward'} forces on that part:",
        *_lines(f"V_{name}", cut.shear, found, tex(cut.shear.value(found), units.force)),
        f"The bending moment is the sum of the {'' if left else 'anti'}clockwise moments about "
        f"{name}, since on that side they cause sagging:",
        *_lines(f"M_{name}", cut.moment, found, tex(cut.moment.value(found), units.moment)),
    )


def values_at_points(beam: Beam, stretches: Sequence[Stretch]) -> str:
    units = UNITS[beam.units]
    rows = [
        [_name(beam, stretch), _from_to(stretch, "shear"), _from_to(stretch, "moment")]
        for stretch in stretches
    ]
    return paragraphs(
        "Cutting just inside each end of every stretch, in the same way, gives:",
        table(["Stretch", f"$V$ ({units.force})", f"$M$ ({units.moment})"], rows),
    )


def areas(beam: Beam, stretches: Sequence[Stretch], action: Action) -> str:
    units, found = UNITS[beam.units], reactions_of(beam)
    steps = {x: jumps(beam, found, x)[action] for x in beam.points}
    rows = []
    for stretch in stretches:
        first, last = stretch.ends(action)
        if step := steps[stretch.start]:
            rows.append([f"At {beam.points[stretch.start]}", _signed(step), numeral(first), "jump"])
        working = _area(stretch, action)
        change = f"${working} = {{{tex(last - first)}}}$" if working and last != first else "0"
        rows.append([_name(beam, stretch), change, numeral(last), _shape(stretch, action)])
    if step := steps[beam.length]:
        rows.append([f"At {beam.points[beam.length]}", _signed(step), "0", "jump"])
    if action == "shear":
        rule = (
            "Walk from the left end, starting at zero. The shear jumps with each force, in the "
            "force's own direction, and falls by the area of any spread load. A couple leaves it "
            "alone."
        )
    else:
        rule = (
            "Walk from the left end again. The moment changes by the area of the shear diagram, "
            "and a clockwise couple makes it jump up."
            + " Under a triangular load, that area is a trapezium plus the parabola's bulge, "
            "$(w_2 - w_1)l^2/12$, where the load goes from $w_1$ to $w_2$ in a length $l$."
            * any(stretch.gradient for stretch in stretches)
        )
    value = f"$V$ ({units.force})" if action == "shear" else f"$M$ ({units.moment})"
    return paragraphs(
        rule,
        table(["Place", "Change", value, "Shape"], rows),
        "The diagram closes at zero, as it must."
        + " It is zero at the hinge too." * (action == "moment" and beam.hinge is not None),
    )


def peak_moment(beam: Beam, stretches: Sequence[Stretch]) -> str:
    units, top = UNITS[beam.units], peak(stretches)
    texts = [
        "The moment can peak only at a lettered point, or where the shear passes through zero."
    ]
    for stretch in stretches:
        if (run := stretch.run_to_zero_shear) is not None:
            texts += _zero_shear(beam, stretch, run)
    if top.is_inside:
        place = f"{with_unit(top.run, units.length)} right of {beam.points[top.stretch.start]}"
    else:
        side = "left" if top.run else "right"
        inner = 0 < top.x < beam.length and jumps(beam, reactions_of(beam), top.x)["moment"]
        place = f"{f'just {side} of' if inner else 'at'} {beam.points[top.x]}"
    return paragraphs(
        *texts,
        f"The largest in size is the {'sagging' if top.moment > 0 else 'hogging'} moment {place}:",
        display(r"M_{\text{peak}}", tex(top.moment, units.moment)),
    )


def _zero_shear(beam: Beam, stretch: Stretch, run: float) -> list[str]:
    units, (w, _), k = UNITS[beam.units], stretch.intensities, stretch.gradient

    def series(*coefficients: float) -> str:
        powers = zip(coefficients, ("", "t", "t^2", "t^3"), strict=False)
        terms = (re.sub(r"^(-?)1(?=t)", r"\1", tex(c) + power) for c, power in powers if c)
        return " + ".join(terms).replace("+ -", "- ")

    moment = series(stretch.first_moment, stretch.first_shear, -w / 2, -k / 6)
    return [
        f"Measure $t$ to the right from {beam.points[stretch.start]}. The shear is zero where",
        display("V", series(stretch.first_shear, -w, -k / 2), "0"),
        f"This gives $t = {tex(run, units.length)}$. Add the area of the shear diagram that far:",
        display("M", moment),
        display("", tex(stretch.value("moment", run), units.moment)),
    ]


def _hinge_condition(beam: Beam, equation: Equation) -> str:
    hinge = beam.hinge or 0.0
    cut = any(load.at < hinge < load.end for load in beam.loads)
    return paragraphs(
        f"The hinge passes no moment, so take clockwise moments about H for the part to its "
        f"{equation.side} alone.",
        _cut_loads(Cut(beam, hinge), beam.points) if cut else "",
    )


def _cut_loads(cut: Cut, letters: dict[float, str]) -> str:
    """The spread loads on the part that is kept, after the height of any triangle that is cut."""
    heights, unit = [], UNITS[cut.beam.units].intensity
    for load in cut.beam.loads:
        if load.is_triangle and load.at < cut.x < load.end:
            run = cut.x - load.at if load.kind == "rising" else load.end - cut.x
            heights.append(
                f"At {letters[cut.x]} the triangular load's intensity is "
                rf"${tex(load.size)} \times \frac{{{tex(run)}}}{{{tex(load.extent)}}} = "
                f"{tex(load.intensity(cut.x), unit)}$."
            )
    return " ".join([*heights, _resultants(cut.beam, cut.body.loads, letters)])


def _resultants(beam: Beam, loads: Iterable[Load], letters: dict[float, str]) -> str:
    units, sentences = UNITS[beam.units], []
    spread = [load for load in loads if load.to is not None]
    if len({load.at for load in spread}) < len(spread):
        sentences.append("Split the trapezium that is left into a uniform load and a triangle.")
    for load in spread:
        start, end = letters[load.at], letters[load.end]
        product = rf"{tex(load.size)} \times {tex(load.extent)}"
        if load.is_triangle:
            kind, product = "triangular", rf"\frac{{1}}{{2}} \times {product}"
            where = (
                f"a third of the way from its heavy end {start if load.kind == 'falling' else end}"
            )
        else:
            kind, where = "uniform", "its middle"
        sentences.append(
            f"The {kind} load from {start} to {end} amounts to "
            f"${product} = {tex(load.force, units.force)}$, acting at {where}, "
            f"{with_unit(load.centroid, units.length)} from the beam's left end."
        )
    return " ".join(sentences)


def _lines(symbol: str, total: Sum, known: Reactions, result: str) -> list[str]:
    """A sum and its result, a few terms to a line so that each line fits a phone."""
    terms = [_term(term, known) for term in total.terms]
    if symbol and len(terms) < 2 and not any(term.arm for term in total.terms):
        return [display(symbol, result)]
    lines = textwrap.wrap(" ".join(terms), _LINE, break_on_hyphens=False)
    lines = [lines[0].removeprefix("+"), *(f"{{}} {line}" for line in lines[1:])]
    if not symbol:
        return [*map(display, lines[:-1]), display(lines[-1], result)]
    if len(lines[0]) < _LINE / 2:
        return [display(symbol, lines[0], result)]
    return [display(symbol, lines[0]), *map(display, lines[1:]), display("", result)]


def _term(term: Term, known: Reactions) -> str:
    size = known.get(term.size, term.size) if isinstance(term.size, str) else term.size
    if isinstance(size, str):
        return f"{'-' if term.sign < 0 else '+'}{'' if term.arm is None else tex(term.arm)}{size}"
    arm = "" if term.arm is None else f"({tex(term.arm)})"
    return f"{'-' if term.sign * size < 0 else '+'}{tex(abs(size))}{arm}"


def _area(stretch: Stretch, action: Action) -> str:
    length, (first, last) = tex(stretch.length), stretch.intensities
    if action == "shear":
        mean = rf"\frac{{{added(filter(None, (first, last)))}}}{{2}}"
        return f"{{-{mean if stretch.gradient else tex(first)}}}({length})" * bool(first or last)
    if not (first or last):
        return f"{{{tex(stretch.first_shear)}}}({length})"
    trapezium = rf"\frac{{{added(stretch.ends('shear'))}}}{{2}}({length})"
    bulge = (last - first) * stretch.length**2 / 12
    return trapezium + f" {'-' if bulge < 0 else '+'} {tex(abs(bulge))}" * bool(bulge)


def _shape(stretch: Stretch, action: Action) -> str:
    if bulge := stretch.bulge(action):
        return "bulges up" if bulge > 0 else "bulges down"
    return "straight"


def _name(beam: Beam, stretch: Stretch) -> str:
    return f"{beam.points[stretch.start]} to {beam.points[stretch.end]}"


def _from_to(stretch: Stretch, action: Action) -> str:
    return " to ".join(dict.fromkeys(map(numeral, stretch.ends(action))))


def _signed(value: float) -> str:
    return numeral(value, signed=True)
