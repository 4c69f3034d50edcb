"""One free body's equations with a unit load at x, and the ordinates that they give."""

from collections.abc import Callable, Collection, Iterator, Sequence

from grader_structures.mechanics import Effect
from grader_structures.methods.equilibrium import explaining
from grader_structures.methods.equilibrium.bodies import Balance
from grader_structures.methods.equilibrium.planning import Move
from grader_structures.methods.equilibrium.truss import geometry, rows, terms
from grader_structures.methods.expressions import (
    ZERO,
    Expression,
    Number,
    Result,
    amount,
    combined,
    opposite,
    terms_of,
    total,
)
from grader_structures.methods.influence import bars
from grader_structures.methods.influence.beams import WRONG_SIDE
from grader_structures.methods.influence.free_bodies import centre_letter
from grader_structures.methods.influence.ordinates import Spot, ordinates_of
from grader_structures.methods.influence.plan import Plan, load_at
from grader_structures.methods.working import Block, Equation
from grader_structures.methods.worksheet import Worksheet

Read = Callable[[Effect], Expression]


class Equations:
    """Those of one move. Forces that are `idle` under every load on the deck are left out."""

    def __init__(
        self, sheet: Worksheet, plan: Plan, move: Move[Balance], idle: Collection[Effect]
    ) -> None:
        self._sheet, self._plan, self._move, self._idle = sheet, plan, move, idle
        self._origin = ordinates_of(sheet, plan.effect).origin
        self._row, self._unknown = move.rows[0], next(iter(move.shares))
        self._is_alone = len(move.rows) == 1 and len(move.shares) == 1
        self._centre = bars.meeting_point(sheet, self._row) if self._is_alone else None
        self._sign, self._divisor = self._divided() if self._is_alone else (1, ZERO)

    def explain(self, row: Balance, spots: Sequence[Spot]) -> Iterator[Block]:
        """The equation in symbols, for a load on the body and for one off it."""
        sheet, structure = self._sheet, self._sheet.structure
        centre = centre_letter(sheet)
        if structure.is_truss and not (row.axis or sheet.letter_at(row.pivot)):
            yield geometry.centre(structure, row, centre)
        if self._centre:
            yield from ("Measured from the support, that is:", self._centre[1])
        if structure.is_truss and not terms.is_oblique(row):
            yield from dict.fromkeys(geometry.lengths(structure, row))
        words = explaining.instruction(sheet, row)
        if structure.is_truss:
            words = words.replace("the cut", centre)
            out = [each for each in rows.cut_bars(row.body) if each.unknown not in row.factors]
            words += f", which leaves out {geometry.named(structure, out)}" if out else ""
        if isinstance(self._divisor, Result):
            what = "part that acts that way" if row.axis else "lever arm"
            yield from (f"{words}. The bar's force has this {what}:", self._divisor)
            words = "So"
        symbols = {each: self._symbol(each) for each in row.factors}
        x = Result(1.0, "", "x", "", Number(1.0))
        cases = {load_at(structure, spot).is_on(row.body) for spot in spots}
        for is_on in sorted(cases, reverse=True):
            where = f"the load {'on' if is_on else 'off'} this part:"
            if row.body is self._plan.statics.bodies.whole:
                yield f"{words}:"
            else:
                yield f"{words}, with {where}" if words else f"With {where}"
            words, at = "", x if is_on else None
            sides: tuple[Expression, Expression]
            if self._is_alone:
                sides = symbols[self._unknown], self._solved(symbols.__getitem__, at)
            else:
                own = (u for u in row.factors if u not in [*self._plan.inputs(self._move, row)])
                sought = (self._factor(row, each) * symbols[each] for each in own)
                sides = total([*sought, self._sum(row, symbols.__getitem__, at)]), ZERO
            yield Equation(sides[0], sides[1], (x, *symbols.values()))

    def solve(self, unknown: Effect, spot: Spot, read: Read) -> Result:
        """The ordinate. `read` gives the forces that were found before, under the same load."""
        sheet, move = self._sheet, self._move
        ordinates, load = ordinates_of(sheet, unknown), load_at(sheet.structure, spot)
        x = amount(spot.position)
        if not self._is_alone:
            sums = [self._sum(r, read, x if load.is_on(r.body) else None) for r in move.rows]
            how = -combined(move.shares[unknown], sums)
            return ordinates.put(ordinates.spot(*spot), how, brief=True)
        row, is_on = self._row, load.is_on(self._row.body)
        how, confusions = self._solved(read, x if is_on else None), []
        if row.body is not self._plan.statics.bodies.whole and not ordinates.confusions(*spot):
            confusions.append((WRONG_SIDE, self._solved(read, None if is_on else x).value))
        forces = {u: read(u).value for u in self._plan.inputs(move, row) if u not in self._idle}
        wrong = dict(bars.mistakes(sheet, row, unknown, load, forces | {unknown: how.value}))
        return ordinates.put(ordinates.spot(*spot), how, mistakes=wrong, confusions=confusions)

    def _symbol(self, unknown: Effect) -> Result:
        return Result(1.0, "", ordinates_of(self._sheet, unknown).called.symbol, "", Number(1.0))

    def _divided(self) -> tuple[int, Expression]:
        """The sign and the size of the unknown's factor. A bar's is worked out first."""
        row, factor = self._row, self._factor(self._row, self._unknown)
        sign = 1 if factor.value > 0 else -1
        size = factor if sign > 0 else opposite(factor)
        if not self._sheet.structure.is_truss or not (factor.results or factor.wrong):
            return sign, amount(size.value)
        symbol = {0: "r", 1j: r"\sin\,\theta", 1: r"\cos\,\theta"}[row.axis]
        unit = "" if row.axis else self._sheet.units.length
        return sign, self._sheet.result("r", symbol, size, unit, scale=size.value)

    def _solved(self, read: Read, x: Expression | None) -> Expression:
        return self._sum(self._row, read, x, -self._sign) / self._divisor

    def _sum(self, row: Balance, read: Read, x: Expression | None, sign: int = 1) -> Expression:
        """Of the forces that were found before, and of a load at x if there is one."""
        inputs = (each for each in self._plan.inputs(self._move, row) if each not in self._idle)
        forces = [sign * self._factor(row, each) * read(each) for each in inputs]
        if x is None:
            return total(forces)
        if row.axis:
            return total([*forces, sign * round((-1j / row.axis).real, 15)])
        arm = self._arm(row, x)
        if not arm.results:
            return total([*forces, -sign * arm.value])
        return total([*forces, *(terms_of(opposite(arm))[::-1] if sign > 0 else [arm])])

    def _arm(self, row: Balance, x: Expression) -> Expression:
        """How far a deck position lies to the right of the pivot."""
        if not self._centre:
            return x - (row.pivot.real - self._origin)
        support, distance = self._centre
        run = x - (support - self._origin)
        run = run if run.results else amount(run.value)
        return run + distance if row.pivot.real < support else run - distance

    def _factor(self, row: Balance, unknown: Effect) -> Expression:
        statics, upward = self._plan.statics, Balance(row.body, 1j)
        if not (self._centre and unknown in upward.factors):
            return statics.factor(row, unknown)
        # The force is resolved where its line is level with the pivot.
        foot = row.pivot.real + row.factors[unknown] / upward.factors[unknown] - self._origin
        return statics.factor(upward, unknown) * self._arm(row, amount(round(foot, 11)))
