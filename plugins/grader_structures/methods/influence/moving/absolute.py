"""The greatest moment that a train of wheels gives on a simple span, anywhere or under a wheel."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Find, Member, PositionOf
from grader_structures.methods import labels
from grader_structures.methods.expressions import Number, Result, total
from grader_structures.methods.influence.moving import mistakes
from grader_structures.methods.influence.moving.bisecting import Position, Span, Wheel, resultant
from grader_structures.methods.influence.moving.seeking import LEAST_MARKED
from grader_structures.methods.misreading import WRONG_END
from grader_structures.methods.naming import escaped, position, subscripted
from grader_structures.methods.notation import display, listed
from grader_structures.methods.working import Block, Table
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral, with_unit


class Absolute:
    """The train travels toward the node `ahead`, from which places are measured.

    `udls` are the intensities of the uniform loads that cover the span.
    """

    def __init__(
        self, sheet: Worksheet, member: Member, ahead: str, span: Span, udls: Sequence[float]
    ) -> None:
        self._sheet, self._member, self._span, self._udls = sheet, member, span, udls
        self._ahead, self._back = ahead, member.ends[member.ends[0] == ahead]
        self._a, self._b, self._units = escaped(ahead), escaped(self._back), sheet.units
        self._worked: dict[Position, tuple[Result, Result]] = {}

    def write(self, find: Find, at: Position) -> None:
        sheet, number, is_new = self._sheet, at.wheel.number, at not in self._worked
        whole = self._resultant
        name = f"M_{number}" if find.wheel else "M_max"
        title = "absolute maximum moment"
        if find.wheel:
            title = f"greatest moment under wheel {number}"
        else:
            self._compare(at)
        if is_new:
            self._worked[at] = self._place(find, at, *whole)
        x, reaction = self._worked[at]
        ahead = [w for w in at.counted if w.number < number]
        how = total(
            [reaction * x, *(-Number(w.load) * (at.wheel.offset - w.offset) for w in ahead)]
        )
        if self._udls:
            how -= self._udl * x**2 / 2
        way = round(self._member.axis[0])
        moment = sheet.result(
            name,
            f"M_{{{number}}}" if find.wheel else r"M_\text{max}",
            way * how,
            self._units.moment,
            label=labels.label(sheet.structure, find),
            sign=labels.sign(sheet.structure, find),
            find=find,
            mistakes=mistakes.carried(
                (m, way * value) for m, value in at.wrong_moments(is_critical=not find.wheel)
            ),
            brief=not is_new,
        )
        blocks: list[Block] = [f"Wheel {number} has been placed already, so it is again", moment]
        if is_new:
            blocks = [
                f"Moments about {self._b} give the reaction at {self._a}:",
                reaction,
                f"Cut under the wheel, and take moments of the forces between there and {self._a}"
                + (":" if way > 0 else ". Here sagging is negative:"),
                moment,
            ]
        sheet.answer(find, moment)
        figure = self._moments(at) if is_new and not find.wheel else None
        sheet.step(f"Find the {title}", *blocks, figure=figure)
        if (sought := PositionOf(find)) in sheet.asked.finds.values():
            place = x if self._ahead == self._member.ends[0] else self._span.length - x
            found = sheet.result("s", "s", place, self._units.length, find=sought)
            sheet.answer(sought, found)
            sheet.step("Say where it is", f"From {escaped(self._member.ends[0])}, it is at", found)

    @cached_property
    def _udl(self) -> Result:
        return self._sheet.result("w", "w", total(self._udls), self._units.intensity)

    @cached_property
    def _resultant(self) -> tuple[Result, Result]:
        sheet, units, wheels = self._sheet, self._units, self._span.wheels
        (weight, offset), length = resultant(wheels), wheels[-1].offset
        load = sheet.result(
            "R", "R", weight, units.force, label="Resultant $R$ of all the wheels", marked=True
        )
        place = sheet.result(
            "x_R",
            "x_R",
            Number(weight * offset, r"\sum Wd") / load,
            units.length,
            label="Distance $x_R$ of that resultant from wheel 1",
            confusions=[
                (WRONG_END, length - offset),
                (mistakes.NOT_WEIGHTED, length / 2),
                (mistakes.NOT_WEIGHTED, sum(wheel.offset for wheel in wheels) / len(wheels)),
            ],
            marked=bool(offset),
        )
        rows = [
            [str(w.number), numeral(w.load), numeral(w.offset), numeral(w.load * w.offset, 5)]
            for w in wheels
        ]
        rows.append(["Sum", numeral(weight), "", numeral(weight * offset, 5)])
        header = [f"$W$ ({units.force})", f"$d$ ({units.length})", f"$Wd$ ({units.moment})"]
        why = "A uniform load does most when it covers the span:"
        uniform: list[Block] = [why, self._udl] if self._udls else []
        sheet.step(
            "Find the resultant",
            "Add the loads $W$, and take their moments about wheel 1 with lever arms $d$.",
            Table(["Wheel", *header], rows),
            load,
            place,
            *uniform,
        )
        return load, place

    def _rule(self) -> list[Block]:
        setting = (
            f"With the train going toward {self._a}, let the resultant $R$ of the wheels on the "
            f"span be $e$ behind a wheel that is $x$ from {self._a}."
        )
        if self._udls:
            return [
                f"{setting} The moment under that wheel is a constant plus",
                display(r"\frac{Rx(L - e - x)}{L} + \frac{wx(L - x)}{2}"),
                "Its derivative is zero at",
                display("x", r"\frac{L}{2} - \frac{Re}{2R + wL}"),
            ]
        return [
            f"{setting} The moment under that wheel peaks when midspan is halfway between the two:",
            display("x", r"\frac{L - e}{2}"),
        ]

    def _compare(self, critical: Position) -> None:
        span, units = self._span, self._units
        best = [span.peaks(wheel)[0] for wheel in span.wheels]
        rows = [
            [
                str(p.wheel.number),
                " to ".join(map(str, dict.fromkeys((p.counted[0].number, p.counted[-1].number)))),
                *(numeral(n, scale=span.length) for n in (p.eccentricity, p.section)),
                numeral(p.moment),
            ]
            for p in best
        ]
        columns = {"e": units.length, "x": units.length, "M": units.moment}
        self._sheet.step(
            "Find the critical wheel",
            *self._rule(),
            "Place each wheel in turn. Wherever a wheel is off the span, or near enough to an end "
            "to roll off, try again with the resultant of the others and keep the greater moment."
            if any(len(p.counted) < len(span.wheels) for p in best)
            else "Place each wheel in turn, and check that all the wheels stay on the span.",
            Table(["Wheel", "On span", *(f"${s}$ ({unit})" for s, unit in columns.items())], rows),
            f"The greatest of these moments is under **wheel {critical.wheel.number}**.",
        )

    def _place(self, find: Find, at: Position, load: Result, arm: Result) -> tuple[Result, Result]:
        """The section and the reaction. The whole train is tried first, to see what falls off."""
        sheet, units, span, number = self._sheet, self._units, self._span, at.wheel.number
        blocks = self._rule() if find.wheel and not self._worked else []
        suffix, length = f"_{number}" if find.wheel else "", Number(span.length, "L")
        if off := [w for w in span.wheels if w not in at.counted]:
            first = span.bisecting(at.wheel)
            outside = [w for w in span.wheels if not 0 <= first.place(w) <= span.length]
            why = f"the moment peaks higher with {_named(off)} off the span"
            weight, offset = resultant(off)
            rest = sheet.result(f"R_on{suffix}", "R'", load - weight, units.force)
            moment = load * arm - Number(weight) * offset
            arm = sheet.result(f"x_R_on{suffix}", "x'_R", moment / rest, units.length)
            load = rest
            blocks += [
                f"With all the wheels counted, wheel {number} would be "
                f"{with_unit(first.section, units.length)} from {self._a}. But "
                f"{self._outside(first, outside) if outside else why}. So find the resultant "
                f"again without {_named(off)}, still measuring from wheel 1:",
                load,
                arm,
            ]
        wheel = f"wheel {number}" if find.wheel else "the critical wheel"
        rivals = (p for p in span.ranked() if p != at and (not find.wheel or p.wheel == at.wheel))
        if any(p.moment > (1 - 1e-9) * at.moment for p in rivals):
            wheel = f"wheel {number}"
            on = _named(at.counted)
            sheet.setting.append(f"Work the moment under {wheel}, with {on} on the span.")
        when = "when the moment under that wheel is greatest"
        e = sheet.result(
            f"e{suffix}",
            "e",
            arm - at.wheel.offset,
            units.length,
            label=f"Distance $e$ by which the resultant of the wheels on the span is behind "
            f"{wheel}, {when} (negative if it is ahead)",
            marked=abs(at.eccentricity) > LEAST_MARKED * span.length,
        )
        udl = self._udl * length if self._udls else Number(0.0)
        x = sheet.result(
            f"x{suffix}",
            "x",
            length / 2 - load * e / (2 * load + udl) if self._udls else (length - e) / 2,
            units.length,
            label=f"Distance $x$ from {self._a} to {wheel}, {when} and the train is "
            f"going toward {self._a}",
            confusions=at.wrong_sections(is_critical=not find.wheel),
            marked=True,
        )
        reaction = sheet.result(
            f"R_{self._ahead}{suffix}",
            subscripted("R", self._ahead),
            load * (length - x - e) / length + udl / 2,
            units.force,
            label=f"Reaction at {self._a} with {wheel} in that place (positive upward)",
            sign="up",
            marked=True,
        )
        places = listed(with_unit(at.place(w), units.length) for w in at.counted)
        check = f"and {self._outside(at, off)}" if off else "so all are on the span"
        if number > 1:
            blocks.append(
                f"Wheel {number} is {with_unit(at.wheel.offset, units.length)} behind wheel 1."
            )
        blocks += [e, x, f"Check: the wheels counted stand at {places} from {self._a}, {check}."]
        sheet.step(f"Place wheel {number}", *blocks, figure=self._placed(at, load))
        return x, reaction

    def _outside(self, at: Position, wheels: Sequence[Wheel]) -> str:
        return listed(
            f"wheel {wheel.number} is then "
            f"{with_unit(max(-x, x - self._span.length), self._units.length)} beyond "
            f"{self._a if x < 0 else self._b}"
            for wheel in wheels
            for x in [at.place(wheel)]
        )

    def _x(self, place: float) -> float:
        """A place as the figure's x."""
        start, end = (position(self._sheet.structure, n).real for n in (self._ahead, self._back))
        return start + place if start < end else start - place

    def _loaded(self, at: Position, wheels: Sequence[Wheel], *, gaps: bool) -> Figure:
        figure = Figure(replace(self._sheet.structure, loads=()), dimensions=False)
        if self._udls:
            figure.patch(self._x(0), self._x(self._span.length), self._span.udl)
        loads = [(self._x(at.place(wheel)), wheel.load) for wheel in wheels]
        numbers = [wheel.number for wheel in wheels]
        return figure.wheels(loads, critical=wheels.index(at.wheel), numbers=numbers, gaps=gaps)

    def _placed(self, at: Position, load: Result) -> Figure:
        """The train in place, with midspan between the wheel and the resultant."""
        units, span, structure = self._units, self._span.length, self._sheet.structure
        wheels = [w for w in self._span.wheels if -span < at.place(w) < 2 * span]
        wheel, centre = self._x(at.section), self._x(at.section + at.eccentricity)
        figure = self._loaded(at, wheels, gaps=True)
        figure.resultant(
            centre, Symbol(load.symbol, after=f" = {with_unit(at.total, units.force)}")
        )
        level = position(structure, self._ahead).imag
        figure.mark((self._x(span / 2), level), "midspan", side="below")
        if abs(at.eccentricity) > 1e-9 * span:
            e = Symbol("e", after=f" = {with_unit(at.eccentricity, units.length)}")
            figure.dimension(sorted([wheel, centre]), [e])
        x = Symbol("x", after=f" = {with_unit(at.section, units.length)}")
        way = 1 if self._x(0) < wheel else -1
        texts: list[str | Symbol] = [x, with_unit(span - at.section, units.length)]
        return figure.dimension([self._x(0), wheel, self._x(span)][::way], texts[::way])

    def _moments(self, at: Position) -> Figure:
        """The bending moment diagram with the train in place."""
        places, steps = [at.place(wheel) for wheel in at.counted], 24 if self._udls else 1
        along = {*places, *(self._span.length * n / steps for n in range(steps + 1))}
        return self._loaded(at, at.counted, gaps=False).graph(
            sorted((self._x(x), at.moment_at(x)) for x in along),
            f"Bending moment ({self._units.moment}), sagging positive",
            ordinates=list(map(self._x, places)),
            downward=self._sheet.tension_side,
        )


def _named(wheels: Sequence[Wheel]) -> str:
    return f"{'wheels' if wheels[1:] else 'wheel'} {listed(wheel.number for wheel in wheels)}"
