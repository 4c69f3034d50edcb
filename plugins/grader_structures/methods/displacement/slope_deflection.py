"""The slope-deflection method for beams and frames.

Rotations have the positive sense of the end moments. The unknowns are EI times each joint's
rotation and each sway. An end that is free to turn has none: its span takes the modified equation.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from grader_structures.methods.displacement import (
    clamping,
    equations,
    fixed_ends,
    midspan,
    movements,
    sway,
)
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.skeleton import End, Span, Sway
from grader_structures.methods.displacement.sway import SIDE_LOAD_LEFT_OUT, SWAY_LEFT_OUT, numbered
from grader_structures.methods.elimination import substituted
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
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet

PIN_CLAMPED = Mistake(
    "pinned-end-clamped",
    "No rotation at a pinned end",
    "You seem to have taken the rotation of a pinned end as zero. Keep it as an unknown, or use "
    "the modified equation.",
)
MISTAKES = (*clamping.MISTAKES, *sway.MISTAKES, PIN_CLAMPED, midspan.END_MOMENTS_LEFT_OUT)


class _Linear(NamedTuple):
    """So much of each unknown, in their order, and a constant."""

    factors: Sequence[Expression]
    constant: Expression

    def at(self, unknowns: Sequence[Result], constant: Expression | None = None) -> Expression:
        pairs = zip(self.factors, unknowns, strict=True)
        terms = [_worked_out(factor) * each for factor, each in pairs if factor.value]
        return total([*terms, self.constant if constant is None else constant])

    def collected(self, unknowns: Sequence[Result]) -> Expression:
        return self.at(unknowns, Number(self.constant.value))


def write(sheet: Worksheet, _: Forces) -> Statics:
    return _Working(Clamping(sheet)).write()


class _Working:
    def __init__(self, clamping: Clamping) -> None:
        self._clamping, self._sheet, self._skeleton = clamping, clamping.sheet, clamping.skeleton
        self._joints, self._sways = self._skeleton.turning, sway.numbers(self._skeleton)
        self._ends = [end for end in self._skeleton.ends if end not in self._skeleton.pins]
        # EI times the rotations that are imposed, and the fixed-end moment in each equation.
        self._chords: dict[Span, Result] = {}
        self._turns: dict[str, Result] = {}
        self._starts: dict[End, Expression] = {}

    def write(self) -> Statics:
        clamping, sheet, pins = self._clamping, self._sheet, self._skeleton.pins
        self._clamp()
        self._impose()
        ends = {end: self._equation(end) for end in self._ends}
        ends |= {
            e: _Linear([ZERO] * (len(self._joints) + len(self._sways)), clamping.at_pin(e))
            for e in pins
        }
        sums = [self._at_joint(joint, ends) for joint in self._joints]
        loads = {n: self._side_load(n, each) for n, each in self._sways.items()}
        sums += [self._across(each, ends, loads[n]) for n, each in self._sways.items()]
        unknowns = self._solve(sums)
        rigid = (end for end in self._skeleton.ends if not end.is_released)
        moments = {end: self._moment(end, ends[end], unknowns) for end in rigid}
        found = equations.Solved(
            clamping,
            tuple(unknowns),
            self._turns | dict(zip(self._joints, unknowns, strict=False)),
            list(zip(self._sways.values(), unknowns[len(self._joints) :], strict=True)),
            self._chords,
            self._starts,
            moments,
        )
        equations.of_the_ends(found, {end: ends[end].collected(unknowns) for end in self._ends})
        if unknowns:
            collected = [each.collected(unknowns) for each in sums]
            equations.of_equilibrium(found, collected, list(loads.values()))
        sheet.relations += [each.at(unknowns) for each in sums]
        blocks: list[Block] = ["Put these values back into the equations." if unknowns else ""]
        blocks += [each for end, each in moments.items() if end not in pins]
        if by_statics := [each for end, each in moments.items() if end in pins]:
            blocks += ["Where an end is free to turn, statics gives its moment:", *by_statics]
        statics = clamping.conclude("Find the end moments", blocks, moments)
        movements.write(found)
        return statics

    def _moment(self, end: End, equation: _Linear, unknowns: Sequence[Result]) -> Result:
        clamping, constant = self._clamping, equation.constant
        if end in self._skeleton.pins:
            return clamping.final(end, constant)
        if constant.value and not isinstance(constant, Result):  # It is written as one number.
            constant = self._sheet.result(
                f"rest_{end.name}", "", constant, self._sheet.units.moment
            )
        return clamping.final(end, equation.at(unknowns, constant))

    def _clamp(self) -> None:
        clamping, skeleton = self._clamping, self._skeleton
        ends = [end for end in skeleton.ends if end in self._ends or end.far in self._ends]
        blocks = clamping.clamp(ends, skeleton.joints, with_movements=False)
        clamping.tell(
            "fixed-end moments",
            "Fixed-end moments are those with every joint and support clamped, and none moved.",
        )
        released = []
        for end in self._ends:
            self._starts[end] = start = clamping.clamped[end]
            if end.far in skeleton.pins:
                self._starts[end] = moment = clamping.released(end, *self._held_by(end.far))
                if isinstance(moment, Result) and moment is not start:
                    released.append(moment)
        if released:
            blocks.append(
                "Where the far end is free to turn, release it to the moment that statics gives "
                "it. Half of the change is carried to the near end."
            )
        self._sheet.step("Find the fixed-end moments", *blocks, *released)

    def _held_by(self, pin: End) -> list[Mistake]:
        """Nobody takes a support with an overhang for a fixed one."""
        return [] if self._skeleton.arms[pin.joint] and not pin.is_released else [PIN_CLAMPED]

    def _impose(self) -> None:
        """The rotations of chords and supports that are known from the start."""
        clamping, skeleton = self._clamping, self._skeleton
        ei, shown = Number(clamping.ei), list[Result]()
        for span in dict.fromkeys(end.span for end in self._ends):
            if drift := clamping.sign * span.turn(skeleton.settled) * span.length:
                name, how = (
                    span.ends[0].name,
                    fixed_ends.imposed(skeleton, ei * drift / span.length),
                )
                words = f"Imposed chord rotation of {escaped(name)}"
                words += " before any sway" if self._sways else ""
                self._chords[span] = result = self._angle("psi", name, words, how)
                shown.append(result)
        for joint in skeleton.joints:
            if turn := clamping.sign * skeleton.support_turn(joint):
                how = fixed_ends.imposed(skeleton, ei * turn)
                self._turns[joint] = result = self._angle("theta", joint, "", how)
                shown.append(result)
        if shown:
            self._sheet.step(
                "Find the imposed rotations",
                "For now, let nothing sway." if self._sways else "",
                clamping.movements(),
                rf"A span whose ends move $\delta$ apart across it has a chord that turns by "
                rf"$\psi = \delta/L$. Rotations are positive {clamping.sense}.{clamping.ei_words}",
                *shown,
            )

    def _angle(self, letter: str, at: str, words: str, how: Expression, **more: Any) -> Result:
        """It is marked if there are `words` for it."""
        clamping, symbol = self._clamping, "EI" + subscripted(f"\\{letter}", at)
        self._explain()
        return self._sheet.result(
            f"EI_{letter}_{at}",
            symbol,
            how,
            f"{self._sheet.units.moment}²",
            label=f"{words}, as ${symbol}$",
            sign=clamping.sense,
            marked=bool(words and how.value),
            **more,
        )

    def _explain(self) -> None:
        sense, ei = self._clamping.sense, self._clamping.ei_words
        self._clamping.tell(
            "rotations",
            rf"In $EI\theta$ and the like, rotations are positive {sense}, and $EI$ is the plain "
            f"one and not a member's multiple of it.{ei}",
        )

    def _equation(self, end: End) -> _Linear:
        stiffness = self._clamping.rigidity(end.span) / end.span.length
        near, far, chord = Number(4.0), Number(2.0), Number(6.0)
        if end.far in self._skeleton.pins:
            near, chord = (
                Number(3.0, mistakes=dict.fromkeys(self._held_by(end.far), held)) for held in (4, 6)
            )
            far = ZERO
        times = {end.joint: near * stiffness, end.far.joint: far * stiffness}
        factors = [times.get(joint, ZERO) for joint in self._joints]
        for mode in self._sways.values():
            factors.append(
                -chord * stiffness * sway.drift(self._clamping, end.span, mode) / end.span.length
            )
        imposed = [_worked_out(k) * self._turns.get(joint, ZERO) for joint, k in times.items()]
        imposed.append(_worked_out(-chord * stiffness) * self._chords.get(end.span, ZERO))
        return _Linear(factors, total([*imposed, self._starts[end]]))

    def _at_joint(self, joint: str, ends: Mapping[End, _Linear]) -> _Linear:
        meeting = self._skeleton.rigid_ends(joint)
        return _added(
            ends, lambda of: total(map(of.__getitem__, meeting)), self._clamping.on_joint(joint)
        )

    def _side_load(self, number: str, mode: Sway) -> Result:
        work, unit = sway.of_loads(self._skeleton, mode), self._sheet.units.force
        symbol = numbered("Q", number)
        return self._sheet.result(
            f"Q{number}", symbol, work, unit, mistakes={SIDE_LOAD_LEFT_OUT: 0}
        )

    def _across(self, mode: Sway, ends: Mapping[End, _Linear], load: Result) -> _Linear:
        """Whoever leaves the sway out has, in place of this equation, that it is zero."""
        row = _added(ends, lambda of: sway.of_moments(self._clamping, mode, of), -load)
        own = len(self._joints) + self._skeleton.sways.index(mode)
        factors = [mistaken(k, {SWAY_LEFT_OUT: n == own}) for n, k in enumerate(row.factors)]
        return _Linear(factors, mistaken(row.constant, {SWAY_LEFT_OUT: 0.0}))

    def _solve(self, sums: Sequence[_Linear]) -> list[Result]:
        system = [s.factors for s in sums], [s.constant for s in sums]
        values, unknowns = solved(*system) if sums else [], list[Result]()
        for joint, how in zip(self._joints, values, strict=False):
            words, routes = f"Rotation at {escaped(joint)}", substituted(*system, unknowns)
            unknowns.append(self._angle("theta", joint, words, how, brief=True, routes=routes))
        for (number, mode), how in zip(self._sways.items(), values[len(unknowns) :], strict=True):
            symbol = "EI" + numbered(r"\Delta", number)
            self._explain()
            self._clamping.tell("sways", equations.sway_words(mode, symbol))
            unknowns.append(
                self._sheet.result(
                    f"EI_Delta{number}",
                    symbol,
                    how,
                    f"{self._sheet.units.moment}³",
                    label=f"Sway at {escaped(mode.joint)}, as ${symbol}$",
                    sign="right" if mode.dof == "x" else "up",
                    routes=substituted(*system, unknowns),
                    marked=bool(how.value),
                    brief=True,
                )
            )
        return unknowns


def _worked_out(factor: Expression) -> Expression:
    """As one number, which still knows its mistakes."""
    return Number(factor.value, mistakes=factor.wrong)


def _added(
    ends: Mapping[End, _Linear],
    add: Callable[[Mapping[End, Expression]], Expression],
    more: Expression,
) -> _Linear:
    """A sum of end moments, with `more`."""
    count = len(next(iter(ends.values())).factors)
    factors = [add({end: each.factors[n] for end, each in ends.items()}) for n in range(count)]
    return _Linear(factors, add({end: each.constant for end, each in ends.items()}) + more)
