"""A solved structure, and the answers to its finds."""

from collections.abc import Iterable, Sequence

from .equations import Equations
from .extremes import Extremes
from .influence import influence_surface
from .model import (
    AnyFind,
    Dof,
    Effect,
    Find,
    MemberEffect,
    NodeEffect,
    Quantity,
    Structure,
    StructureError,
)
from .piecewise import SIGN, Piecewise, total
from .results import Envelope, Result, unit_of
from .solver import Solver
from .statics import Statics
from .surface import Surface


class Analysis:
    """Solves the structure when made. Raises `StructureError` if that cannot be done."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        if any(m.curve or m.GA or m.only for m in structure.members.values()) or any(
            any(load.bulge) for load in structure.loads_by_kind.spread
        ):
            raise StructureError("curve, GA, only and parabolic loads cannot be solved yet")
        self._equations = Equations(structure)
        self._solver = Solver(self._equations)
        self._statics = Statics(structure, self._equations, self._solver)
        self._last_surface: tuple[object, Surface] | None = None

    @property
    def indeterminacy(self) -> int:
        """The degree of static indeterminacy, counting axial forces and springs."""
        return self._equations.indeterminacy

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
        results = {}
        for name, find in self.structure.finds.items():
            try:
                results[name] = self.result(find)
            except StructureError as error:
                raise StructureError(f"find.{name}: {error}") from None
        return results

    def result(self, find: AnyFind) -> Result:
        if not isinstance(find, Find):
            raise StructureError("this kind of find cannot be solved yet")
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
            surface = influence_surface(self.structure, deck, self._equations, self._solver, effect)
            self._last_surface = key, surface
        return self._last_surface[1]
