"""A solved structure, and the answers to its finds."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import assert_never

from .collapse import Mechanism, collapse
from .expressions import ExpressionError
from .extremes import Extremes
from .fitted_influence import fitted_surface, needs_fitting
from .influence import influence_surface
from .model import (
    AnyFind,
    Collapse,
    Dof,
    Effect,
    Find,
    Formula,
    MemberEffect,
    NodeEffect,
    PositionOf,
    Quantity,
    Structure,
    StructureError,
    Zero,
    is_movement,
)
from .piecewise import SIGN, Piecewise, total
from .results import Envelope, Result, unit_of
from .slack import settled
from .statics import Statics
from .surface import Surface


class Analysis:
    """Solves the structure when made. Raises `StructureError` if that cannot be done."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._trial = trial = settled(structure)
        self._equations, self._solver = trial.equations, trial.solver
        self._statics = Statics.solved(trial.loading, trial.solver)
        self._last_surface: tuple[object, Surface] | None = None
        self._results: dict[str, Result] = {}
        self._mechanism: Mechanism | None = None

    @property
    def indeterminacy(self) -> int:
        """The degree of static indeterminacy, counting axial forces and springs, not slack bars."""
        return self._equations.indeterminacy

    @property
    def slack(self) -> tuple[str, ...]:
        """The bars that are slack under the standing loads."""
        return tuple(name for name in self.structure.members if name in self._trial.slack)

    def collapse(self) -> Mechanism:
        if self._mechanism is None:
            self._mechanism = collapse(self.structure)
        return self._mechanism

    def reaction(self, node: str, dof: Dof) -> float:
        return self._statics.at_node(NodeEffect("reaction", node, dof))

    def displacement(self, node: str, dof: Dof) -> float:
        return self._statics.at_node(NodeEffect("displacement", node, dof))

    def diagram(self, member: str, quantity: Quantity) -> Piecewise:
        return self._statics.diagram(self.structure.members[member], quantity)

    def axial_displacement(self, member: str) -> Piecewise:
        return self._statics.axial_displacement(self.structure.members[member])

    def influence_line(self, effect: Effect) -> Piecewise:
        """The effect of a unit downward load, against its deck position."""
        if isinstance(effect, NodeEffect):
            return self._surface(effect).line(0.0)
        if effect.at is None:
            raise ValueError("an influence line belongs to one section, so `at` must be a number")
        return self._surface(effect).line(effect.at).scaled(effect.sense)

    def envelope(
        self,
        member: str,
        quantity: Quantity,
        under: Sequence[str],
        sections: Iterable[float],
        with_loads: bool = False,
    ) -> Envelope:
        """The greatest and least values. At a jump, the standing loads count on the worse side."""
        effect, places = MemberEffect(quantity, member, None), tuple(sections)
        greatest, least = (
            tuple(map(self._extremes(effect, under, sign, with_loads).value_at, places))
            for sign in (1.0, -1.0)
        )
        return Envelope(places, greatest, least)

    def results(self) -> dict[str, Result]:
        self._solve(self.structure.finds)
        return {name: self._results[name] for name in self.structure.finds}

    def _solve(self, names: Iterable[str]) -> None:
        finds, results = self.structure.finds, self._results
        for name in names:
            try:
                if name not in results:
                    results[name] = self.result(finds[name])
            except StructureError as error:
                raise StructureError(f"find.{name}: {error}") from None

    def result(self, find: AnyFind) -> Result:
        if isinstance(find, Find):
            if self._trial.slack and find.is_standing and is_movement(find.effect):
                self._refuse_if_loose(find.effect)
            return self._effect(find)
        match find:
            case PositionOf():
                section = self._position(find.find)
                return Result(section, self.structure.units.length, section)
            case Zero():
                return self._zero(find)
            case Collapse():
                return Result(self.collapse().factor, "")
            case Formula():
                return self._formula(find)
            case _:
                assert_never(find)

    def _position(self, find: Find) -> float:
        """A train that goes both ways on a symmetric span has two worst sections: the first."""
        worst, effect = self.result(find), find.effect
        section = worst.section or 0.0
        if find.under and not find.wheel and isinstance(effect, MemberEffect):
            mirror = self.structure.members[effect.member].length - section
            if mirror < section:
                there = self.result(replace(find, effect=replace(effect, at=mirror))).value
                return mirror if math.isclose(there, worst.value, rel_tol=1e-9) else section
        return section

    def _zero(self, find: Zero) -> Result:
        places = self.diagram(find.member, find.quantity).sign_changes()
        if find.nth <= len(places):
            section = places[find.nth - 1]
            return Result(section, self.structure.units.length, section)
        often = {0: "never changes sign", 1: "changes sign only once"}
        cause = often.get(len(places), f"changes sign only {len(places)} times")
        raise StructureError(f"the {find.quantity} {cause} between the ends of {find.member}")

    def _formula(self, find: Formula) -> Result:
        values = dict(find.values)
        names = find.expression.names - values.keys()
        self._solve(self._unsolved(names))
        values |= {name: self._results[name].value for name in names}
        try:
            return Result(find.expression.value(values), find.unit)
        except ExpressionError as error:
            raise StructureError(f"the formula {find.expression.text!r} {error}") from None

    def _unsolved(self, names: Iterable[str]) -> list[str]:
        """Those that have no result yet, and those that they need, in the file's order."""
        finds, needed, waiting = self.structure.finds, set(), list(names)
        while waiting:
            name = waiting.pop()
            if name not in needed and name not in self._results:
                needed.add(name)
                if isinstance(find := finds[name], Formula):
                    waiting += find.expression.names - dict(find.values).keys()
        return [name for name in finds if name in needed] if needed else []

    @cached_property
    def _loose(self) -> list[tuple[str, Statics]]:
        return self._trial.loose()

    def _refuse_if_loose(self, effect: Effect) -> None:
        def values(statics: Statics) -> list[float]:
            if isinstance(effect, NodeEffect):
                return [statics.at_node(effect)]
            diagram = statics.diagram(self.structure.members[effect.member], effect.quantity)
            places = diagram.corners if effect.at is None else [effect.at]
            return [diagram.at(place) for place in places]

        for bar, other in self._loose:
            if not all(map(math.isclose, values(self._statics), values(other))):
                raise StructureError(
                    f"this movement has no single value, as the structure is loose: {bar} carries "
                    "nothing, and the bar that would act against it is slack"
                )

    def _effect(self, find: Find) -> Result:
        effect, unit = find.effect, unit_of(find, self.structure.units)
        if isinstance(effect, NodeEffect):
            return self._at_node(find, effect, unit)
        section = effect.at
        if find.under:
            sign = SIGN[find.extreme or "max"] * effect.sense
            extremes = self._extremes(effect, find.under, sign, find.with_loads)
            if section is not None:
                worst = extremes.at(section, effect.side)
            else:
                worst = extremes.under_wheel(find.wheel) if find.wheel else extremes.anywhere()
            return Result(effect.sense * worst.value + 0.0, unit, worst.section, worst.placements)
        if section is None:
            diagram = self.diagram(effect.member, effect.quantity)
            section, value = diagram.extreme(find.extreme or "max")
        elif find.unit_load_at is None:
            value = self.diagram(effect.member, effect.quantity).at(section, effect.side)
        else:
            value = self._surface(effect).ordinate(section, find.unit_load_at, effect.side)
        # Adding zero turns -0.0 into 0.0.
        return Result(effect.sense * value + 0.0, unit, section)

    def _at_node(self, find: Find, effect: NodeEffect, unit: str) -> Result:
        if find.unit_load_at is not None:
            return Result(self._surface(effect).ordinate(0.0, find.unit_load_at, "after"), unit)
        if not find.under:
            return Result(self._statics.at_node(effect), unit)
        worst = self._extremes(effect, find.under, SIGN[find.extreme or "max"], False).at(0.0)
        standing = self._statics.at_node(effect) if find.with_loads else 0.0
        return Result(total(worst.value, standing), unit, None, worst.placements)

    def _extremes(
        self, effect: Effect, under: Sequence[str], sign: float, with_loads: bool
    ) -> Extremes:
        standing = None
        if with_loads and isinstance(effect, MemberEffect):
            standing = self.diagram(effect.member, effect.quantity)
        loads = [(name, self.structure.moving[name]) for name in under]
        return Extremes(self._surface(effect), loads, sign, standing)

    def _surface(self, effect: Effect) -> Surface:
        """The effect's influence surface. The last is cached, as similar finds come together."""
        deck = self.structure.deck
        if deck is None:
            raise StructureError("an influence line needs a deck")
        key = (effect.member, effect.quantity) if isinstance(effect, MemberEffect) else effect
        if self._last_surface is None or self._last_surface[0] != key:
            if bar := next((m for m in self.structure.members.values() if m.only), None):
                raise StructureError(
                    f"influence lines and moving loads need effects that add up, but {bar.name} "
                    f"carries only {bar.only} and can go slack; place the load in 'loads' instead"
                )
            fitted = needs_fitting(deck, self._equations, effect)
            build = fitted_surface if fitted else influence_surface
            self._last_surface = key, build(deck, self._equations, self._solver, effect)
        return self._last_surface[1]
