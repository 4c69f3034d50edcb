"""The influence line of a determinate structure: by Müller-Breslau, or else by a unit load."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from grader_structures.mechanics import (
    Analysis,
    Deck,
    Effect,
    Find,
    Load,
    MemberEffect,
    NodeEffect,
    NodeLoad,
    PointLoad,
    Structure,
)
from grader_structures.methods import lettered_beams, muller_breslau, naming
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Kind, Point
from grader_structures.methods.notation import Units, paragraphs, table
from grader_structures.numerals import numeral
from grader_structures.problem_file.by_hand.statics import Statics
from grader_structures.problem_file.by_hand.working import Working, subscripted, units_of

_MOST_DECK_NODES = 30


class _Beam(lettered_beams.Beam):
    own_units: Units

    @property
    def units(self) -> Units:
        return self.own_units


class _Effect(lettered_beams.Effect):
    @property
    def symbol(self) -> str:
        return subscripted(self.letter, self.point)


def derived(analysis: Analysis, deck: Deck, effect: Effect) -> tuple[InfluenceLine, str]:
    """The line against deck positions, and the working. Raises `ValueError` if there is none."""
    with suppress(ValueError, LookupError):
        line, text = _by_displacement(analysis.structure, deck, effect)
        if Working(values=dict(checks(effect, line))).agrees(analysis):
            return line, text
    return _by_unit_load(analysis.structure, deck, effect)


def checks(effect: Effect, line: InfluenceLine) -> Iterator[tuple[Find, float]]:
    """Two ordinates within each straight piece, which settle it."""
    for (x1, y1), (x2, y2) in pairwise(line.corners):
        for share in (0.25, 0.75) if x2 - x1 > 1e-6 * line.corners[-1][0] else ():
            yield Find(effect, x1 + share * (x2 - x1)), y1 + share * (y2 - y1)


def _by_displacement(structure: Structure, deck: Deck, effect: Effect) -> tuple[InfluenceLine, str]:
    members = structure.members.values()
    if {*deck.beams} != structure.members.keys() or not all(map(naming.is_level, members)):
        raise ValueError("this is no plain beam")
    points = [
        Point(name=node, kind=_kind(structure, node), x=x)
        for node, x in zip(deck.nodes, deck.positions, strict=True)
    ]
    if isinstance(effect, NodeEffect):
        asked = _Effect(quantity="reaction", point=effect.node)
    else:
        member, at = structure.members[effect.member], effect.at or 0.0
        name = naming.sections(structure).get((member.name, at))
        if name:
            x = deck.positions[deck.nodes.index(member.ends[0])] + at * member.axis[0]
            points = sorted([*points, Point(name=name, kind="section", x=x)], key=lambda p: p.x)
        quantity = {"quantity": effect.quantity, "point": name or member.ends[at > 0]}
        asked = _Effect.model_validate(quantity)
    beam = _Beam(system="SI", points=tuple(points), own_units=units_of(structure))
    return muller_breslau.influence_line(beam, asked), muller_breslau.explain(beam, asked)


def _kind(structure: Structure, node: str) -> Kind:
    holds = structure.supports[node].holds if node in structure.supports else ()
    if "y" in holds:
        return "fixed end" if "rz" in holds else "roller"
    meeting = [member for member in structure.members.values() if node in member.ends]
    hinged = any(member.pinned[member.ends.index(node)] for member in meeting)
    return "hinge" if hinged and len(meeting) > 1 else "free end"


def _by_unit_load(structure: Structure, deck: Deck, effect: Effect) -> tuple[InfluenceLine, str]:
    if len(deck.nodes) > _MOST_DECK_NODES:
        raise ValueError("the deck is too long to work by hand")
    statics, find = Statics(structure, [Find(effect)]), Find(effect)
    stops = [
        (x, place, statics.working(replace(structure, loads=(load,), moving={})))
        for x, place, load in _stops(structure, deck, effect)
    ]
    line = InfluenceLine(tuple((x, working.values[find]) for x, _, working in stops))
    _, place, example = max(stops, key=lambda stop: abs(stop[2].values[find]))
    rows = [[at, numeral(x), numeral(working.values[find], scale=1)] for x, at, working in stops]
    return line, paragraphs(
        "The structure is determinate, so the line is straight between the points in the table "
        f"below. As an example, put a downward load of 1 {structure.units.force} "
        f"{place if place.startswith('just') else f'at {place}'}.",
        *(step.text for step in example.steps),
        "The same equations, with the load at each point in turn, give the ordinates:",
        table(
            ["Unit load at", f"From {deck.nodes[0]} ({structure.units.length})", "Ordinate"], rows
        ),
    )


def _stops(structure: Structure, deck: Deck, effect: Effect) -> list[tuple[float, str, Load]]:
    """Each deck node, and both sides of a section on the deck, from left to right."""
    stops: list[tuple[float, int, str, Load]] = [
        (x, 0, node, NodeLoad(node, fy=-1))
        for node, x in zip(deck.nodes, deck.positions, strict=True)
    ]
    if isinstance(effect, MemberEffect) and effect.member in deck.beams:
        member, at = structure.members[effect.member], effect.at or 0.0
        name = naming.sections(structure).get((member.name, at)) or member.ends[at > 0]
        x = deck.positions[deck.nodes.index(member.ends[0])] + at * member.axis[0]
        # Far enough from the section to count as one side of it, and no further.
        hair = 4e-9 * member.length
        for onward in (-1, 1) if effect.quantity != "moment" else ():
            if 0 < at + onward * hair < member.length:
                right = onward * member.axis[0] > 0
                load = PointLoad(member.name, at + onward * hair, fy=-1)
                stops.append(
                    (x, 1 if right else -1, f"just {'right' if right else 'left'} of {name}", load)
                )
        if effect.quantity == "moment" and 0 < at < member.length:
            stops.append((x, 0, name, PointLoad(member.name, at, fy=-1)))
    stops.sort(key=lambda stop: (round(stop[0] / deck.length, 9), stop[1]))
    return [(x, place, load) for x, _, place, load in stops]
