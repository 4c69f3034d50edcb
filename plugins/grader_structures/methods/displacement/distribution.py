"""Moment distribution for beams and frames. Each sway is held, tried alone, and then added."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Find, NodeEffect, Structure
from grader_structures.methods.displacement import factors, fixed_ends, halves, sway
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.factors import Factors
from grader_structures.methods.displacement.halves import ANTISYMMETRIC, SYMMETRIC, Halves
from grader_structures.methods.displacement.skeleton import End
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import (
    ZERO,
    Expression,
    Mistake,
    Number,
    Result,
    mistaken,
    solved,
    total,
)
from grader_structures.methods.method import Forces
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Cell, Equation, Table
from grader_structures.methods.worksheet import Worksheet

SWAY_LEFT_OUT = Mistake(
    "sway-left-out",
    "Sway left out",
    "This is the moment with the prop still in place. The real frame has no prop, so add the "
    "correction for its sway.",
)
CORRECTION_REVERSED = Mistake(
    "correction-reversed",
    "Correction subtracted",
    "Check the direction of the sway. Taking the prop away is the same as applying its force in "
    "reverse.",
)
SWAY_NOT_DISTRIBUTED = Mistake(
    "sway-not-distributed",
    "Sway moments not distributed",
    "You seem to have kept the joints clamped during the sway. They turn, so distribute the "
    "sway's fixed-end moments before you scale them.",
)
FEET_LEFT_OUT = Mistake(
    "foot-moments-left-out",
    "Column shears from the top moments alone",
    "A column's shear depends on the moments at both its ends, and these feet are fixed.",
)
SIDE_LOAD_LEFT_OUT = Mistake(
    "sideways-load-left-out",
    "Sideways load left out of the holding force",
    "You seem to have used the columns' end moments alone. The prop also resists the "
    "sideways load.",
)
SWAY_MISTAKES = (
    SWAY_LEFT_OUT,
    CORRECTION_REVERSED,
    SWAY_NOT_DISTRIBUTED,
    FEET_LEFT_OUT,
    SIDE_LOAD_LEFT_OUT,
)
MISTAKES = (*fixed_ends.MISTAKES, *factors.MISTAKES, *SWAY_MISTAKES)
# The largest fixed-end moment of a trial sway. Any size would do.
_TRIAL = 100.0

Moments = Mapping[End, Expression]


class _Trial(NamedTuple):
    """A sway's end moments, and the force that they need from each prop."""

    moments: Moments
    forces: Sequence[Result]


def write(sheet: Worksheet, _: Forces) -> Statics:
    clamping = Clamping(sheet)
    return clamping.statics(_Distribution(clamping).final_moments())


class _Distribution:
    def __init__(self, clamping: Clamping) -> None:
        self._clamping, self._sheet, self._skeleton = clamping, clamping.sheet, clamping.skeleton
        self._sways, self._factors = self._skeleton.sways, Factors(clamping)
        is_halved = halves.STYLE in self._sheet.asked.styles
        self._halves = Halves(clamping, self._factors) if is_halved else None
        self._numbers = ["1", "2"] if len(self._sways) > 1 else [""]

    def final_moments(self) -> dict[End, Result]:
        outside = self._clamping.outside()
        pins = self._clamping.at_pins(outside)
        starts = self._clamp(pins)
        converged = self._factors.converged(starts, outside) | pins
        ends = [end for end in self._skeleton.ends if not end.is_released]
        if not self._sways:
            final = {end: self._clamping.moment(end, converged[end], brief=True) for end in ends}
            self._distribute(starts, outside, final)
            return final
        propped = self._skeleton.propped()
        held = {
            end: self._clamping.moment(
                end, converged[end], name="held", words="No-sway moment", on=propped, brief=True
            )
            for end in ends
        }
        self._distribute(starts, outside, held)
        holding = [self._hold(n, held, propped) for n in range(len(self._sways))]
        return self._correct(held, holding, [self._try(n) for n in range(len(self._sways))])

    def _clamp(self, pins: Moments) -> dict[End, Expression]:
        clamping, sheet = self._clamping, self._sheet
        clamped, rules = clamping.fixed_end_moments()
        starts, released = {end: clamped[end] for end in self._factors.ends}, list[Block]()
        for end in (end for end in self._factors.ends if end.far in pins):
            if (change := pins[end.far] - clamped[end.far]).value:
                how, words = (
                    starts[end] + change / 2,
                    "Fixed-end moment after the far end's release,",
                )
                starts[end] = result = clamping.moment(
                    end, how, name="released", words=words, symbol=r"\text{FEM}'"
                )
                released.append(result)
        props = (
            listed(f"{escaped(s.joint)} {sway.way_of(s)}" for s in self._sways)
            if self._sways
            else ""
        )
        if props:
            sheet.setting.append(
                f"The no-sway moments are those with a prop that holds {props}. A prop's force on "
                "the frame is positive in that direction."
            )
        shown = [each for each in clamped.values() if isinstance(each, Result)]
        sheet.step(
            "Hold the frame and clamp its joints" if props else "Find the fixed-end moments",
            f"First let a prop stop each sway, by holding {props}." if props else "",
            f"Clamp the joints. {rules} Moments are positive {clamping.sense} on a member's end.",
            *shown,
            "The other ends have none." if len(shown) < len(clamped) else "",
            "An end that is free to turn is released at once to the moment that statics gives it. "
            "Half of the change is carried to the other end."
            if released
            else "",
            *released,
        )
        return starts

    def _distribute(
        self, starts: Moments, outside: Mapping[str, Expression], moments: Mapping[End, Result]
    ) -> None:
        sheet, joints = self._sheet, self._skeleton.turning
        title = "Distribute without sway" if self._sways else "Distribute the moments"
        rows: list[list[Cell]] = [[f"${each.symbol}$", each] for each in moments.values()]
        sums = Table(["End", f"Moment ({sheet.units.moment})"], rows)
        if self._halves:
            self._distribute_halves(self._halves, starts, moments)
        elif joints:
            sheet.step("Find the distribution factors", *self._factors.blocks())
            sheet.step(
                title,
                "At each joint, share the opposite of what is out of balance by the factors. Carry "
                "half of each share to a clamped far end. "
                + (
                    f"Balance {escaped(listed(joints))} together, and repeat until little is left."
                    if len(joints) > 1
                    else "Only one joint turns, so one cycle is exact."
                ),
                self._factors.table(starts, outside),
                "With further cycles, the end moments converge to:" if len(joints) > 1 else "",
                sums,
            )
        else:
            sheet.step("Collect the end moments", "No joint is left to balance.", sums)

    def _distribute_halves(
        self, half: Halves, starts: Moments, moments: Mapping[End, Result]
    ) -> None:
        for kind, word, how in (
            (SYMMETRIC, "symmetric", "difference between"),
            (ANTISYMMETRIC, "antisymmetric", "sum of"),
        ):
            part = half.part(starts, kind)
            self._sheet.step(
                f"Take the {word} part",
                f"Each fixed-end moment is half the {how} that end's and its mirror image's.",
                Table(["End", "FEM"], [[escaped(end.name), each] for end, each in part.items()]),
                *half.blocks(part, kind),
            )
        rows: list[list[Cell]] = []
        for end in self._factors.ends:
            own, other = moments[end].value, moments[half.mirror[end]].value
            rows.append(
                [f"${moments[end].symbol}$", (own - other) / 2, (own + other) / 2, moments[end]]
            )
        self._sheet.step(
            "Add the two parts",
            "In the right half, symmetric moments change sign and antisymmetric ones keep it.",
            Table(["End", "Symmetric", "Antisymmetric", "Sum"], rows),
        )

    def _hold(self, index: int, held: Moments, propped: Structure) -> Result:
        sheet, prop, number = self._sheet, self._sways[index], self._numbers[index]
        work, unit = sway.of_loads(self._skeleton, prop), sheet.units.force
        loads = sheet.result(f"Q{number}", _numbered("Q", number), work, unit)
        tops = {end: m for end, m in held.items() if end.joint not in sheet.structure.supports}
        shears = sway.of_moments(self._clamping, prop, held)
        is_alone = prop.joint not in sheet.structure.supports
        force = sheet.result(
            f"R{number}",
            _numbered("R", number),
            shears - (loads if loads.value else 0),
            unit,
            label=f"Holding force ${_numbered('R', number)}$",
            sign="right" if prop.dof == "x" else "up",
            find=Find(NodeEffect("reaction", prop.joint, prop.dof)) if is_alone else None,
            on=propped,
            mistakes={
                FEET_LEFT_OUT: sway.of_moments(self._clamping, prop, tops).value - loads.value,
                SIDE_LOAD_LEFT_OUT: shears.value,
            },
            marked=True,
        )
        drawn = Figure(sheet.structure)
        drawn.force(
            prop.joint, (1, 0) if prop.dof == "x" else (0, 1), Symbol("R", number), pulls=True
        )
        blocks = [*sway.explained(self._clamping, prop), loads, force]
        title = f"Find the holding force{f' at {escaped(prop.joint)}' if number else ''}"
        sheet.step(title, *blocks, figure=drawn, figure_first=True)
        return force

    def _try(self, index: int) -> _Trial:
        clamping, sheet, prop, number = (
            self._clamping,
            self._sheet,
            self._sways[index],
            self._numbers[index],
        )
        pins, clamped = self._skeleton.pins, {}
        for end in self._factors.ends:
            span, times = end.span, 3 if end.far in pins else 6
            drift = round(span.turn(prop.movement) * span.length, 12)
            rigidity = self._factors.rigidity(end)
            clamped[end] = -clamping.sign * times * rigidity * drift / Number(span.length) ** 2
        size = _TRIAL / max(abs(each.value) for each in clamped.values())
        starts = {
            end: Number(size * each.value, mistakes={m: size * v for m, v in each.wrong.items()})
            for end, each in clamped.items()
        }
        moments = {
            end: clamping.moment(
                end,
                mistaken(how, {SWAY_NOT_DISTRIBUTED: starts[end].value}),
                name=f"trial{number}",
                symbol="M'" if index == 0 else "M''",
                marked=False,
                brief=True,
            )
            for end, how in self._factors.converged(starts, {}).items()
        }
        forces = [
            sheet.result(
                f"F{other}{number}",
                _numbered("F", other + number),
                sway.of_moments(clamping, each, moments),
                sheet.units.force,
            )
            for each, other in zip(self._sways, self._numbers, strict=True)
        ]
        rows: list[list[Cell]] = [
            [escaped(e.name), m, starts[e].value] for e, m in clamped.items() if m.value
        ]
        if self._halves:
            tables = self._halves.blocks(starts, ANTISYMMETRIC)
        else:
            tables = [self._factors.table(starts, {})] if self._skeleton.turning else []
        sheet.step(
            f"Try a sway{f' at {escaped(prop.joint)}' if number else ''}",
            f"Take the loads off, clamp the joints, and move {escaped(prop.joint)} "
            rf"{sway.way_of(prop)} by $\Delta$. A member whose ends move $d$ apart gets "
            r"$6EId/L^2$ at both, against its turn; or $3EId/L^2$ at one, if the other is "
            "free to turn. Any size "
            f"of sway will do, so make the largest moment {_TRIAL:g} {sheet.units.moment}.",
            Table(["End", r"FEM$/EI\Delta$", "Trial FEM"], rows),
            *tables,
            "As for the holding force, these moments need:",
            *forces,
        )
        return _Trial(moments, forces)

    def _correct(
        self, held: Mapping[End, Result], holding: Sequence[Result], trials: Sequence[_Trial]
    ) -> dict[End, Result]:
        clamping, sheet = self._clamping, self._sheet
        matrix = [[trial.forces[prop] for trial in trials] for prop in range(len(trials))]
        scales = [
            sheet.result(f"k{number}", _numbered("k", number), how, brief=True)
            for number, how in zip(self._numbers, solved(matrix, holding), strict=True)
        ]
        equations = [
            Equation(
                total([force, *(f * k for f, k in zip(row, scales, strict=True))]),
                ZERO,
                tuple(scales),
            )
            for force, row in zip(holding, matrix, strict=True)
        ]
        final, rows, added = {}, list[list[Cell]](), dict[End, Result]()
        for end, moment in held.items():
            tried = [trial.moments.get(end, ZERO) for trial in trials]
            how = total(k * each for k, each in zip(scales, tried, strict=True))
            correction = clamping.moment(
                end, how, name="sway", words="Correction for sway", symbol=r"\Delta M", brief=True
            )
            alike = (each for each in added.values() if abs(each.value - how.value) < 1e-9)
            sheet.relations += [correction - each for each in alike if how.value]
            sheet.relations.append(
                correction - total(k * m.value for k, m in zip(scales, tried, strict=True))
            )
            wrong = {SWAY_LEFT_OUT: moment.value, CORRECTION_REVERSED: moment.value - how.value}
            added[end] = correction
            final[end] = clamping.moment(end, mistaken(moment + correction, wrong), brief=True)
            rows.append(
                [
                    f"${final[end].symbol}$",
                    moment.value,
                    *(m.value for m in tried),
                    correction,
                    final[end],
                ]
            )
        sheet.step(
            "Correct for the sway",
            "The real frame has no prop. So scale each trial sway by a factor $k$, until nothing "
            "is left of the holding force:",
            *equations,
            *scales,
            "The correction is $k$ times the trial moments. Add it to the held moments. All are in "
            f"{sheet.units.moment}.",
            Table(
                [
                    "End",
                    "Held",
                    *(f"Trial {n}".strip() for n in self._numbers),
                    "Correction",
                    "Final",
                ],
                rows,
            ),
            f"The diagram shows the bending moment {sheet.side_words}.",
            figure=sheet.diagram(sheet.analysis),
        )
        return final


def _numbered(letter: str, number: str) -> str:
    return subscripted(letter, number) if number else letter
