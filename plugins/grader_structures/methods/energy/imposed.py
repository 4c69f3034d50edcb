"""The work that a unit load's forces do on temperature, misfit and settlement."""

from collections.abc import Iterator

from grader_structures.mechanics import Member, MemberEffect, Misfit, Quantity, Temperature
from grader_structures.methods.energy.cases import Case, plain
from grader_structures.methods.energy.integrals import Integrals
from grader_structures.methods.energy.primary import Primary
from grader_structures.methods.energy.restraints import restraints
from grader_structures.methods.expressions import Expression, Mistake, Number, Result, total
from grader_structures.methods.misreading import (
    MISFIT_IGNORED,
    SETTLEMENT_IGNORED,
    TEMPERATURE_IGNORED,
)
from grader_structures.methods.naming import escaped, member_name, subscripted
from grader_structures.methods.working import Block
from grader_structures.methods.writing import figure


class Imposed:
    """`blocks` work out how far each member would stretch and curve if it were free."""

    def __init__(self, primary: Primary) -> None:
        sheet = primary.sheet
        self._sheet, self.blocks = sheet, list[Block]()
        self._stretches: list[tuple[Member, Result]] = []
        self._curves: list[tuple[Member, Result]] = []
        strains = sheet.structure.loads_by_kind.strains
        for member in sheet.structure.members.values():
            if member.name not in primary.slack:
                self._free(member, [each for each in strains if each.member == member.name])

    def work(self, integrals: Integrals, virtual: Case) -> tuple[list[Block], Expression]:
        """What is to be added to the movement. A support that was released is left out."""
        sheet, words, terms = self._sheet, list[str](), list[Expression]()
        n, m = virtual.symbol("N"), virtual.symbol("M")
        for member, stretch in self._stretches:
            force: Expression = Number(_area(integrals, virtual, member, "axial") / member.chord)
            if not member.bends:
                force = plain(virtual.force(MemberEffect("axial", member.name, 0.0)))
            if force.value:
                which = f"the mean ${n}$" if member.bends else f"${n}$"
                name = escaped(member_name(member))
                words.append(
                    f"In {name}, {which} is ${{{figure(force.value)}}}$, "
                    f"and it works through ${stretch.symbol}$."
                )
                terms.append(force * stretch)
        for member, curvature in self._curves:
            if area := _area(integrals, virtual, member, "moment"):
                words.append(
                    f"In {escaped(member_name(member))}, the area of the ${m}$ diagram is "
                    f"${{{figure(area)}}}$, and it works through ${curvature.symbol}$."
                )
                terms.append(area * curvature)
        for effect, each in restraints(sheet.structure).items():
            is_own = effect in virtual.given
            if each.settlement and not is_own and (reaction := virtual.force(effect).value):
                words.append(
                    f"The reaction of ${{{figure(reaction)}}}$ at {escaped(effect.node)} moves "
                    f"${{{figure(each.settlement)}}}$ in its positive sense. Take off that work."
                )
                terms.append(-Number(reaction) * settled(each.settlement))
        return [" ".join(words)], total(terms)

    def _free(self, member: Member, loads: list[Temperature | Misfit]) -> None:
        sheet, name = self._sheet, member_name(member)
        if (stretch := total(_stretching(member, loads))).value:
            result = sheet.result(f"e_{name}", subscripted("e", name), stretch, sheet.units.length)
            self._stretches.append((member, result))
            self.blocks += [f"If it were free, {escaped(name)} would get longer by:", result]
        if (curvature := total(_curving(member, loads))).value:
            symbol, unit = subscripted(r"\kappa", name), f"rad/{sheet.units.length}"
            result = sheet.result(f"kappa_{name}", symbol, curvature, unit)
            self._curves.append((member, result))
            self.blocks += [f"The faces of {escaped(name)} differ, so it would curve by:", result]


def settled(movement: float) -> Number:
    return Number(movement, mistakes={SETTLEMENT_IGNORED: 0.0})


def _stretching(member: Member, loads: list[Temperature | Misfit]) -> Iterator[Expression]:
    for load in loads:
        if isinstance(load, Misfit):
            yield _number(load.amount, r"\Delta L", MISFIT_IGNORED)
        elif mean := (load.top + load.bottom) / 2:
            faces = Number(load.top, "T_t") + Number(load.bottom, "T_b")
            rise = Number(mean, r"\Delta T") if load.top == load.bottom else faces / 2
            yield _alpha(member) * rise * Number(member.chord, "L")


def _curving(member: Member, loads: list[Temperature | Misfit]) -> Iterator[Expression]:
    for load in loads:
        if isinstance(load, Temperature) and member.depth and load.top != load.bottom:
            difference = Number(load.bottom, "T_b") - Number(load.top, "T_t")
            yield _alpha(member) * difference / Number(member.depth, "h")


def _alpha(member: Member) -> Number:
    return _number(member.alpha or 0.0, r"\alpha", TEMPERATURE_IGNORED)


def _number(value: float, symbol: str, left_out: Mistake) -> Number:
    return Number(value, symbol, {left_out: 0.0})


def _area(integrals: Integrals, virtual: Case, member: Member, quantity: Quantity) -> float:
    spans = (span for span in integrals.spans if span.member is member)
    return total(s.integral(s.summed(virtual.along(s)[quantity])) for s in spans).value
