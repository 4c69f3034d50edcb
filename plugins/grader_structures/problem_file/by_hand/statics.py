"""Determinate beams, frames and trusses under standing loads, by equilibrium alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader_structures.mechanics import Analysis, Find, MemberEffect, NodeEffect, Structure
from grader_structures.methods import labels
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import paragraphs, table
from grader_structures.numerals import numeral
from grader_structures.problem_file.by_hand import equilibrium
from grader_structures.problem_file.by_hand.along import Walk
from grader_structures.problem_file.by_hand.equilibrium import Move
from grader_structures.problem_file.by_hand.rigid_bodies import RigidBodies
from grader_structures.problem_file.by_hand.truss_bodies import TrussBodies
from grader_structures.problem_file.by_hand.working import (
    Working,
    effect_summed,
    standing_finds,
    title,
    total,
    units_of,
)

_SUMS = {
    "axial": "the forces on it along the member",
    "shear": "the forces on it across the member",
    "moment": "the moments of its forces about the cut",
}


def workings(analysis: Analysis) -> Iterator[Working]:
    structure = analysis.structure
    if not analysis.indeterminacy and (finds := list(standing_finds(structure))):
        yield Statics(structure, finds).working(structure)


class Statics:
    """The equations to use for those finds, which are the same whatever the loads."""

    def __init__(self, structure: Structure, finds: Sequence[Find]) -> None:
        self._finds = finds
        bodies, bars = bodies_of(structure), []
        if isinstance(bodies, TrussBodies):
            effects = (find.effect for find in finds if isinstance(find.effect, MemberEffect))
            bars = [bodies.symbols[each.member] for each in effects if each.quantity == "axial"]
        self._moves = equilibrium.plan(bodies, list(bodies.balances()), bodies.reactions, bars)

    def working(self, structure: Structure) -> Working:
        """Under the loads of `structure`."""
        bodies = bodies_of(structure)
        found = equilibrium.solved(bodies, self._moves)
        if isinstance(bodies, TrussBodies):
            return _truss(structure, bodies, self._moves, found, self._finds)
        working = Working()
        _reactions(working, structure, bodies, self._moves, found)
        for find in self._finds:
            if isinstance(find.effect, MemberEffect) and find.effect.quantity != "deflection":
                _in_member(working, structure, bodies, found, find, find.effect)
        return working


def bodies_of(structure: Structure) -> TrussBodies | RigidBodies:
    return TrussBodies(structure) if structure.is_truss else RigidBodies(structure)


def _truss(
    structure: Structure,
    bodies: TrussBodies,
    moves: Sequence[Move],
    found: dict[str, float],
    finds: Sequence[Find],
) -> Working:
    working = Working()

    def explained(some: Sequence[Move]) -> str:
        unit, in_space = structure.units.force, structure.in_space
        return equilibrium.explain(bodies, some, found, lambda _: unit, in_space=in_space)

    count = 1 + max(i for i, move in enumerate(moves) if bodies.reactions.keys() & move.unknowns)
    signs = "along their axes" if structure.in_space else "upward ($R$) and to the right ($H$)"
    working.add(
        "Find the reactions", f"Take the reactions as positive {signs}.", explained(moves[:count])
    )
    if moves[count:]:
        working.add(
            "Find the forces in the bars",
            "Draw each unknown force as tension, so that a negative result means compression. A "
            "force is multiplied by the sine or cosine of its slope, or by its lever arm.",
            explained(moves[count:]),
        )
    for name, (node, dof) in bodies.reactions.items():
        working.values[Find(NodeEffect("reaction", node, dof))] = found[name]
    for find in finds:
        if isinstance(find.effect, MemberEffect) and find.effect.quantity == "axial":
            working.values[find] = found[bodies.symbols[find.effect.member]]
    return working


def _reactions(
    working: Working,
    structure: Structure,
    bodies: RigidBodies,
    moves: Sequence[Move],
    found: dict[str, float],
) -> None:
    units = units_of(structure)
    ways = {"R": "$R$ upward", "H": "$H$ to the right", "M": "$M$ anticlockwise"}
    ways["N"] = "$N$ square to the roller's surface"
    signs = ", ".join(words for key, words in ways.items() if any(n[0] == key for n in found))
    working.add(
        "Find the reactions",
        _resultants(structure, bodies),
        f"Take the reactions as positive thus: {signs}.",
        equilibrium.explain(
            bodies, moves, found, lambda name: units.moment if name[0] == "M" else units.force
        ),
    )
    for node in structure.supports:
        acting = [(found[name], way) for name, (at, way) in bodies.reactions.items() if at == node]
        force = sum(size * way for size, way in acting)
        couple = sum(size for size, way in acting if not way)
        working.values[Find(NodeEffect("reaction", node, "x"))] = force.real
        working.values[Find(NodeEffect("reaction", node, "y"))] = force.imag
        working.values[Find(NodeEffect("reaction", node, "rz"))] = couple


def _resultants(structure: Structure, bodies: RigidBodies) -> str:
    units = structure.units
    rows = [
        [
            member_name(structure.members[name]),
            numeral(abs(p.force)),
            f"{numeral(p.at)} from {run.ends[0]}",
        ]
        for name, run in bodies.runs.items()
        for spread in run.spreads
        for p in spread.resultants(0, run.length)
    ]
    varies = any(s.first != s.last for run in bodies.runs.values() for s in run.spreads)
    return paragraphs(
        "A uniform load amounts to its intensity times its length, acting at its middle."
        + " A triangular one amounts to half that, a third of the way from its heavy end. A "
        "trapezium is one of each." * varies,
        table(["Load on", f"Resultant ({units.force})", f"Acts at ({units.length})"], rows),
    ) * bool(rows)


def _in_member(
    working: Working,
    structure: Structure,
    bodies: RigidBodies,
    found: dict[str, float],
    find: Find,
    effect: MemberEffect,
) -> None:
    units, run = units_of(structure), bodies.runs[effect.member]

    def cut(at: MemberEffect) -> tuple[str, list[Term]]:
        kept, terms = min(bodies.sides(at), key=lambda side: len(side[1]))
        return kept, [t._replace(force=found[t.name]) if t.name else t for t in terms]

    if effect.at is not None:
        kept, terms = cut(effect)
        shortened = any(spread.start < effect.at < spread.end for spread in run.spreads)
        working.values[find] = total(terms)
        working.add(
            title(structure, find),
            f"Cut {member_name(structure.members[effect.member])} there, and keep the part that "
            f"has {kept}."
            + " Only the spread load on that part counts."
            * shortened
            + f" Add up {_SUMS[effect.quantity]}, with the result positive "
            f"{labels.convention(structure, effect).positive}:",
            effect_summed(structure, effect, terms),
        )
    elif effect.quantity == "shear" or effect.quantity == "moment":
        shear, moment = (
            total(cut(replace(effect, quantity=q, at=0.0))[1]) for q in ("shear", "moment")
        )
        value, text = Walk(run, shear, moment).extreme(
            effect.quantity, find.extreme or "max", (0, run.length), units
        )
        working.values[find] = value
        opening = f"A cut just beside {run.ends[0]} gives the shear and moment to start from."
        working.add(title(structure, find), opening, text)
