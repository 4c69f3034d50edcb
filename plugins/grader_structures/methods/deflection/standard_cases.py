"""The tabulated slopes and deflections of a cantilever and of a simple span under one load.

The beam is AB, and a cantilever is fixed at A. A triangular load is heaviest at a wall, or else
at B. A couple acts at B, and bends the beam downward.
"""

from collections.abc import Iterator
from typing import NamedTuple, cast

from grader_structures.mechanics import AnyFind
from grader_structures.methods.deflection.figures import deflected
from grader_structures.methods.equilibrium.level_beam import LevelBeam
from grader_structures.methods.expressions import Expression, Mistake, Number, Outcome, call
from grader_structures.methods.misreading import WRONG_END
from grader_structures.methods.notation import Units, listed, tex
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import with_unit

WRONG_CASE = Mistake(
    "wrong-case",
    "Another case's coefficient",
    "This is what the formula of another standard case gives. Check the supports, and the load's "
    "kind and place, against your table.",
)
LENGTHS_MIXED = Mistake(
    "lengths-mixed",
    "Metres and millimetres, or feet and inches",
    "You seem to have mixed large and small units of length. Put E and I into the units of the "
    "span and the load, and check the unit of your answer.",
)
WRONG_PLACE = Mistake(
    "largest-at-wrong-place",
    "Largest deflection taken at midspan or under the load",
    "The deflection is largest at a free end or where the slope is zero. That need be neither at "
    "midspan nor under a load.",
)
MISTAKES = (WRONG_CASE, LENGTHS_MIXED, WRONG_END, WRONG_PLACE)
_SYMBOLS = {
    "theta_A": r"\theta_A",
    "theta_B": r"\theta_B",
    "y_X": "y_X",
    "x_max": "x_m",
    "y_max": "y_m",
}


class Case(NamedTuple):
    """`kind` is point, couple, uniform or triangular. A point load is `at` from A."""

    is_cantilever: bool
    kind: str
    size: float
    length: float
    at: float

    @property
    def usual_place(self) -> float:
        return self.length if self.is_cantilever else self.length / 2

    def formulae(self, ei: Expression, section: float) -> dict[str, Expression]:
        """By the names in `_SYMBOLS`. There is no `x_max` if it is at the tip or at midspan."""
        q = Number(self.size, {"point": "P", "couple": "M"}.get(self.kind, "w"))
        table = _cantilever if self.is_cantilever else _simple_span
        return table(self, q, Number(self.length, "L"), ei, Number(section, "x"))


def write(sheet: Worksheet, case: Case, ei: Expression, section: float, units: Units) -> None:
    """The results have the names of `Case.formulae`, by which the sheet must ask for them."""
    formulae = case.formulae(ei, section)
    wrong = list(_outcomes(case, ei, section, units, {n: f.value for n, f in formulae.items()}))
    found = {
        name: sheet.result(
            name,
            _SYMBOLS[name],
            how,
            "rad" if "theta" in name else units.length,
            find=cast(AnyFind, sheet.asked.finds[name]),
            confusions=[outcome for part, outcome in wrong if part == name],
        )
        for name, how in formulae.items()
    }
    first, *others = (each for name, each in found.items() if name != "x_max")
    sheet.relations += [
        each - each.value / first.value * first for each in others
    ]  # All are ∝ 1/EI.
    turns = "The beam sags, so A turns clockwise and B anticlockwise."
    where = f"The section is $x = {tex(section, units.length)}$ from A"
    largest: list[Block] = ["The deflection is largest at midspan, by symmetry:"]
    if case.is_cantilever:
        turns = "The wall keeps A level, and B turns clockwise."
        largest = ["The deflection is largest at the free end:"]
    elif case.kind == "point" and section > case.at:
        where += f". That is beyond the load, so use $u = {tex(case.length - section)}$, from B"
    if "x_max" in found:
        words = "The deflection is largest where the slope is zero, which is not at midspan:"
        largest = [words, found["x_max"]]
    slopes = (each for name, each in found.items() if "theta" in name)
    sheet.step(
        "Find the slopes", f"This is a standard case, with {_given(case, units)}. {turns}", *slopes
    )
    small = with_unit(-found["y_max"].value * units.small_per_length, units.small_length)
    sheet.step(
        "Find the deflections",
        *(f"{where}:", found["y_X"], *largest, found["y_max"], f"That is {small} downward."),
        figure=deflected(LevelBeam(sheet), [section]),
    )


def _given(case: Case, units: Units) -> str:
    sizes = {"point": ("P", units.force), "couple": ("M", units.moment)}
    letter, unit = sizes.get(case.kind, ("w", units.intensity))
    texts = [f"${letter} = {tex(case.size, unit)}$", f"$L = {tex(case.length, units.length)}$"]
    if case.kind == "point" and case.at != case.usual_place:
        texts.append(f"$a = {tex(case.at, units.length)}$ from A to the load")
        if not case.is_cantilever:
            texts.append(f"$b = {tex(case.length - case.at, units.length)}$ from the load to B")
    return listed(texts)


def _outcomes(
    case: Case, ei: Expression, section: float, units: Units, keys: dict[str, float]
) -> Iterator[tuple[str, Outcome]]:
    movements, ratio = [name for name in keys if name != "x_max"], units.small_per_length
    for is_cantilever in (True, False):
        for kind in [case.kind] if case.kind in ("point", "couple") else ["uniform", "triangular"]:
            other = case._replace(is_cantilever=is_cantilever, kind=kind)
            for name, how in other._replace(at=other.usual_place).formulae(ei, section).items():
                if name in movements:  # The student knows which way the real beam bends.
                    yield name, (WRONG_CASE, abs(how.value) * (1 if keys[name] > 0 else -1))
    for name in movements:
        powers = [1, -1] if name.startswith("y") else []
        for power in [*powers, -2] if units.length == "ft" else powers:
            yield name, (LENGTHS_MIXED, keys[name] * ratio**power)
    yield "y_X", (WRONG_END, case.formulae(ei, case.length - section)["y_X"].value)
    if "x_max" in keys:
        yield "theta_A", (WRONG_END, -keys["theta_B"])
        yield "theta_B", (WRONG_END, -keys["theta_A"])
        yield "x_max", (WRONG_END, case.length - keys["x_max"])
    places = [] if case.is_cantilever else [case.length / 2]
    for place in [*places, case.at] if case.kind == "point" else places:
        yield "x_max", (WRONG_PLACE, place)
        yield "y_max", (WRONG_PLACE, case.formulae(ei, place)["y_X"].value)


def _cantilever(
    load: Case, q: Expression, span: Expression, ei: Expression, x: Expression
) -> dict[str, Expression]:
    if load.kind == "couple":
        slope, y, tip = q * span / ei, q * x**2 / (2 * ei), q * span**2 / (2 * ei)
    elif load.kind == "uniform":
        slope, tip = q * span**3 / (6 * ei), q * span**4 / (8 * ei)
        y = q * x**2 / (24 * ei) * (6 * span**2 - 4 * span * x + x**2)
    elif load.kind == "triangular":
        slope, tip = q * span**3 / (24 * ei), q * span**4 / (30 * ei)
        y = q / (120 * span * ei) * (5 * span**4 * x - span**5 + (span - x) ** 5)
    elif load.at == span.value:
        slope, tip = q * span**2 / (2 * ei), q * span**3 / (3 * ei)
        y = q * x**2 * (3 * span - x) / (6 * ei)
    else:
        a = Number(load.at, "a")
        near, far = (x, a) if x.value <= a.value else (a, x)
        slope, tip = q * a**2 / (2 * ei), q * a**2 * (3 * span - a) / (6 * ei)
        y = q * near**2 * (3 * far - near) / (6 * ei)
    return {"theta_B": -slope, "y_X": -y, "y_max": -tip}


def _simple_span(
    load: Case, q: Expression, span: Expression, ei: Expression, x: Expression
) -> dict[str, Expression]:
    root_3, place = call("sqrt", 3), None
    if load.kind == "couple":
        left, right = q * span / (6 * ei), q * span / (3 * ei)
        y = q * x * (span**2 - x**2) / (6 * span * ei)
        sag, place = q * span**2 / (9 * root_3 * ei), span / root_3
    elif load.kind == "uniform":
        left = right = q * span**3 / (24 * ei)
        y = q * x / (24 * ei) * (span**3 - 2 * span * x**2 + x**3)
        sag = 5 * q * span**4 / (384 * ei)
    elif load.kind == "triangular":
        left, right = 7 * q * span**3 / (360 * ei), q * span**3 / (45 * ei)
        place = span * call("sqrt", 1 - call("sqrt", Number(8) / 15))
        y, sag = (
            q * at * (span**2 - at**2) * (7 * span**2 - 3 * at**2) / (360 * span * ei)
            for at in (x, Number(place.value, "x_m"))
        )
    elif 2 * load.at == span.value:
        left = right = q * span**2 / (16 * ei)
        near = x if x.value <= load.at else Number(span.value - x.value, "u")
        y = q * near * (3 * span**2 - 4 * near**2) / (48 * ei)
        sag = q * span**3 / (48 * ei)
    else:
        a, b = Number(load.at, "a"), Number(span.value - load.at, "b")
        left, right = (q * a * b * (span + far) / (6 * span * ei) for far in (b, a))
        u = Number(span.value - x.value, "u")
        near, far = (x, b) if x.value <= a.value else (u, a)
        y = q * far * near * (span**2 - far**2 - near**2) / (6 * span * ei)
        short = min(a, b, key=lambda side: side.value)
        sag = q * short * (span**2 - short**2) ** 1.5 / (9 * root_3 * span * ei)
        reach = call("sqrt", (span**2 - short**2) / 3)
        place = reach if short is b else span - reach
    found = {"theta_A": -left, "theta_B": right, "y_X": -y, "x_max": place, "y_max": -sag}
    return {name: each for name, each in found.items() if each is not None}
