"""Any force in a plane structure or a space truss by equilibrium, once enough others are known."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from grader_structures.mechanics import (
    Effect,
    Find,
    MemberEffect,
    NodeEffect,
    Structure,
)
from grader_structures.mechanics.model import is_turning
from grader_structures.methods import labels
from grader_structures.methods.equilibrium import balances, explaining, sections, symbols
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body
from grader_structures.methods.equilibrium.curved_cuts import CurvedCuts
from grader_structures.methods.equilibrium.loading import Action
from grader_structures.methods.equilibrium.planning import Move, Planner
from grader_structures.methods.equilibrium.truss import slack, terms
from grader_structures.methods.equilibrium.truss import steps as truss_steps
from grader_structures.methods.equilibrium.truss.choosing import plan
from grader_structures.methods.equilibrium.truss.planning import TrussPlanner, Way
from grader_structures.methods.equilibrium.truss.space import SpaceBodies
from grader_structures.methods.expressions import (
    Expression,
    Number,
    Outcome,
    Result,
    amount,
    combined,
    solved,
    total,
)
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


class Statics:
    """It finds forces as they are asked for, and writes steps only for those that are shown.

    structure: by default the sheet's. Another, such as a primary structure or one with a unit
        load, needs a `case`: a short LaTeX superscript such as `0` or `1` for its symbols.
    known: forces that another method has found, such as redundants or end moments.
    marked: whether the forces that it shows are parts when the working is asked for.
    way: how to work a truss. By default it is whichever is shorter for what the sheet asks.

    A truss's slack bars are left out. Put in `names` any symbol that is not to be the usual one.
    The sheet's `kept[Body, result]` is the body that a result is found from.
    """

    def __init__(
        self,
        sheet: Worksheet,
        structure: Structure | None = None,
        *,
        known: Mapping[Effect, Expression] | None = None,
        case: str = "",
        marked: bool = True,
        way: Way | None = None,
    ) -> None:
        self.sheet, self.structure, self.case = sheet, structure or sheet.structure, case
        self.known, self.marked, self._way = dict(known or {}), marked, way
        if self.structure.is_truss and any(p.mz for p in self.structure.loads_by_kind[0]):
            raise UnsuitedError("a couple acts on a joint of the truss")
        self.names: dict[Effect, symbols.Called] = {}
        idle = slack.bars(sheet, self.structure, self.known)
        self.bodies = (SpaceBodies if self.structure.in_space else Bodies)(self.structure, idle)
        self.found: dict[Effect, Expression] = {
            self.bodies.unknown(effect): getattr(effect, "sense", 1.0) * value
            for effect, value in self.known.items()
        }
        self.shown: set[object] = set(self.found)
        self._cuts, self.by_members = balances.cuts_of(self.bodies, self.found)
        self._reach = max(member.length for member in self.structure.members.values())
        self._actions: dict[Body, list[Action]] = {}
        self._first: list[Balance] = []
        self._others: list[Balance] = []
        self.curved = CurvedCuts(self)

    def prefer(self, first: Iterable[Balance]) -> None:
        """Tries these equations before the usual ones. Call it before asking for anything."""
        self._first += first

    @cached_property
    def _rows(self) -> list[Balance]:
        bodies, rows = self.bodies, list(self._first)
        (self._others if self.by_members else rows).extend(balances.of_the_whole(bodies))
        parts = [body for body in bodies.parts(self._cuts) if body is not bodies.whole]
        rows += [row for body in parts for row in balances.of_a_part(body)]
        for unknown in self.found:
            if isinstance(unknown, MemberEffect) and self.structure.members[unknown.member].bends:
                sides = (each for each in bodies.sides(unknown, self._cuts) if each.pieces)
                rows += [row for side in sides for row in balances.of_a_part(side)]
        return rows if parts or not self.by_members else [*balances.of_the_whole(bodies), *rows]

    @cached_property
    def planner(self) -> Planner[Balance]:
        if self.structure.is_truss:
            return plan(self.sheet, self.bodies, list(self.found), self._first, self._way)
        return Planner(self._rows, self.found)

    @property
    def way(self) -> Way | None:
        """How a truss is worked."""
        return self.planner.way if isinstance(self.planner, TrussPlanner) else None

    def called(self, effect: Effect) -> symbols.Called:
        return self.names.get(effect) or symbols.called(self.sheet, self.structure, effect)

    @property
    def is_determinate(self) -> bool:
        """Whether equilibrium and what is known fix every force."""
        ends = (MemberEffect("shear", beam.name, 0.0) for beam in self.structure.beams)
        return all(map(self.can_find, [*self.planner.unknowns, *ends]))

    def can_find(self, effect: Effect) -> bool:
        unknown = self.bodies.unknown(effect)
        if unknown in self.planner.needs or unknown in self.planner.unknowns:
            return self.planner.reach(unknown)
        if isinstance(unknown, NodeEffect):
            return all(map(self.planner.reach, self.components(unknown)))
        return self._constant(unknown) is not None or bool(self.sides(unknown))

    def value(self, effect: Effect) -> Expression:
        """A reaction, or a force or moment at a section. Nothing is written yet."""
        unknown = self.bodies.unknown(effect)
        if unknown not in self.found:
            if not self.can_find(unknown):
                words, _ = symbols.label(self.sheet, self.structure, effect, "")
                raise UnsuitedError(f"equilibrium does not give the {words[0].lower()}{words[1:]}")
            if unknown in self.planner.moves:
                self._make(self.planner.moves[unknown])
            elif isinstance(unknown, NodeEffect):
                shares = self.components(unknown).items()
                return total(share * self.value(each) for each, share in shares)
            elif (constant := self._constant(unknown)) is not None:
                return getattr(effect, "sense", 1.0) * Number(constant)
            else:
                self._cut(unknown)
        return getattr(effect, "sense", 1.0) * self.found[unknown]

    def result(self, effect: Effect) -> Result:
        """The same as a result of its own, after the steps that lead to it."""
        value = self.known.get(effect) or self.value(effect)
        self.show(value)
        same = self.bodies.unknown(effect) if getattr(effect, "sense", 1) == 1 else effect
        if isinstance(value, Result) and value.find in (Find(effect), Find(same)):
            return value
        result = self._result(effect, value)
        explaining.restate(self, effect, result)
        return result

    def show(self, *values: Expression) -> None:
        """Writes the steps for the forces that these are worked from, unless that is done."""
        used = {each for value in values for own in value.results for each in (own, *own.sources)}
        wanted = (u for u, value in self.found.items() if value in used and u not in self.shown)
        if isinstance(self.planner, TrussPlanner):
            truss_steps.write(self, self.planner, wanted)
            return
        moves = {id(move): move for move in map(self.planner.moves.__getitem__, wanted)}
        explaining.write(self, list(moves.values()))

    def show_reactions(self) -> None:
        """Writes the steps for every reaction that equilibrium gives."""
        reactions = [each for each in self.bodies.reactions if self.can_find(each)]
        order = [each for each in self.planner.moves if each in reactions]
        self.show(*map(self.value, order))

    def sides(self, section: MemberEffect) -> list[Balance]:
        """Each equation that gives a force at a section, the simplest first."""
        bodies, planner, found = self.bodies, self.planner, []
        near = bodies.sides(section, self._cuts)
        for body in dict.fromkeys([*near, *bodies.sides(section)][:: 1 if self.by_members else -1]):
            row = balances.at_a_section(bodies, body, section)
            others = [each for each in row.factors if each != section]
            if section in row.factors and all(map(planner.reach, others)):
                inner = [u for u in planner.rests_on([row]) if isinstance(u, MemberEffect)]
                is_far = self.by_members and body not in near
                is_after = self.is_after(row, section)
                found.append(((is_far, len(inner), len(body.exposed), is_after), row))
        return [row for _, row in sorted(found, key=lambda each: each[0])]

    def is_after(self, row: Balance, section: MemberEffect) -> bool:
        """Whether an equation from `sides` is that of the body beyond the section."""
        return (row.factors[section] > 0) == (section.quantity == "shear")

    def from_side(self, row: Balance, section: MemberEffect) -> Expression:
        """The force at a section by one of its `sides`, as a sum over the body."""
        return self.sum_of(row, {section}, -1 / round(row.factors[section]))

    def sum_of(self, row: Balance, without: Iterable[Effect] = (), sign: float = 1) -> Expression:
        """The equation's sum times a sign, less some unknowns. The others must be findable."""
        left_out = set(without)
        kept = (unknown for unknown in row.factors if unknown not in left_out)
        forces = [self.factor(row, unknown, sign) * self.value(unknown) for unknown in kept]
        if self.structure.is_truss:
            return total([*forces, *terms.loads(self, row, sign)])
        return total([*forces, *(self.term(row, each, sign) for each in self.actions(row.body))])

    def factor(self, row: Balance, unknown: Effect, sign: float = 1) -> Expression:
        """What an unknown is multiplied by in an equation, times a sign."""
        if self.structure.is_truss:
            return sign * terms.factor(self.structure, row, unknown)
        return Number(sign * row.factors[unknown])

    def term(self, row: Balance, action: Action, sign: float = 1) -> Expression:
        return (
            action.along(sign * row.axis)
            if row.axis
            else action.about(row.pivot, sign, self._reach)
        )

    def actions(self, body: Body) -> list[Action]:
        """The loads on a body."""
        if body not in self._actions:
            nodes = (node for node in self.structure.nodes if node in body.nodes)
            self._actions[body] = self.bodies.loading.actions(nodes, body.pieces)
        return self._actions[body]

    def relations(self) -> list[Expression]:
        """Every equation that a student might use instead of those that are shown."""
        if isinstance(self.planner, TrussPlanner):
            return list(terms.relations(self, self.planner.equations(self.shown)))
        rows = dict.fromkeys([*self._rows, *self._others])
        return [self.sum_of(r) for r in rows if r.factors and all(map(self.can_find, r.factors))]

    def _make(self, move: Move[Balance]) -> None:
        """Its other unknowns, which it does not fix, cancel when the equations are added."""
        planned = self.planner.needs[next(iter(move.shares))].difference(move.shares)
        sums = [
            self.sum_of(row, (u for u in row.factors if u not in planned and u not in self.shown))
            for row in move.rows
        ]
        is_truss = self.structure.is_truss
        if is_truss and len(sums) == len(move.shares):  # So a mistake in resolving is carried too.
            matrix = [
                [self.factor(row, each) if each in row.factors else 0.0 for each in move.shares]
                for row in move.rows
            ]
            hows = (
                solved(matrix, sums)
                if sums[1:]
                else [terms.isolated(amount(matrix[0][0]), sums[0])]
            )
        else:
            hows = [-combined(shares, sums) for shares in move.shares.values()]
        for unknown, how in zip(move.shares, hows, strict=True):
            confusions = list(terms.confusions(self, unknown, how.value)) if is_truss else []
            self.found[unknown] = self._result(unknown, how, brief=True, confusions=confusions)
            self.sheet.kept[Body, self.found[unknown]] = move.rows[-1].body

    def _cut(self, section: MemberEffect) -> None:
        row, *others = self.sides(section)
        how = self.from_side(row, section)
        self.planner.add(Move((row,), {section: [1 / row.factors[section]]}))
        confusions = sections.confusions(self, row, section, how.value)
        routes = [self.from_side(other, section) for other in others]
        if self.curved.suits(section):
            (how, wrong), *more = (self.curved.force(each, section) for each in (row, *others))
            routes, confusions = [route for route, _ in more], wrong + confusions
        self.found[section] = self._result(section, how, confusions=confusions, routes=routes)
        self.sheet.kept[Body, self.found[section]] = row.body
        self._others += others
        if section.quantity == "moment":  # With the shear, moments about any support give it too.
            turns = (Balance(r.body, pivot=e.place) for r in (row, *others) for e in r.body.exposed)
            self._others += {(t.body, t.pivot): t for t in turns if t.pivot != row.pivot}.values()

    def _result(
        self,
        effect: Effect,
        how: Expression,
        *,
        brief: bool = False,
        confusions: Sequence[Outcome] = (),
        routes: Sequence[Expression] = (),
    ) -> Result:
        sheet, structure = self.sheet, self.structure
        name = self.called(effect)
        symbol = f"{name.symbol}^{{({self.case})}}" if self.case else name.symbol
        is_normal = symbols.is_normal(structure, effect)
        return sheet.result(
            "_".join(filter(None, (name.letter, name.subscript.replace(", ", "_"), self.case))),
            symbol,
            how,
            structure.units.moment if is_turning(effect) else structure.units.force,
            label=symbols.label(sheet, structure, effect, symbol)[1],
            sign=None if is_normal else labels.convention(structure, effect).sign,
            find=None if is_normal else Find(effect),
            on=None if structure is sheet.structure else structure,
            routes=routes,
            confusions=[*confusions, *sections.swapped(self, effect, how.value)],
            marked=self.marked and bool(how.value) and not terms.is_a_load(structure, effect, how),
            brief=brief,
        )

    def components(self, reaction: NodeEffect) -> dict[Effect, float]:
        """How much of each reaction at the node lies in this direction."""
        axis, found = {"x": 1, "y": 1j}.get(reaction.dof), {}
        for unknown, each in self.bodies.reactions.items():
            if getattr(unknown, "node", None) == reaction.node and axis:
                found[unknown] = (each.way / axis).real
        return {unknown: share for unknown, share in found.items() if abs(share) > 1e-12}

    def _constant(self, section: MemberEffect) -> float | None:
        """The value of a force that needs no equation, such as the moment at a pin."""
        member, at = self.structure.members[section.member], section.at or 0.0
        if section.quantity == "axial":
            return None if self.bodies.has_axial and member.name not in self.bodies.slack else 0.0
        if not member.bends:
            return 0.0
        if section.quantity == "moment" and at in (0, member.length) and member.pinned[at > 0]:
            loads = self.bodies.loading.points.get(member.name, ())
            return sum((load.mz if at else -load.mz for load in loads if load.at == at), 0.0)
        return None
