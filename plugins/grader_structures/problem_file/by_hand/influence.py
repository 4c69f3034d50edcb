"""Ordinates and the extremes of moving loads at a section, from a line of straight pieces."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import assert_never

from grader_structures.mechanics import (
    Analysis,
    Deck,
    Effect,
    Find,
    Pattern,
    Placement,
    Structure,
    Train,
)
from grader_structures.mechanics.model import is_movement, needs_section
from grader_structures.mechanics.piecewise import SIGN
from grader_structures.methods import (
    criterion_steps,
    labels,
    naming,
    uniform_loads,
    wheel_criterion,
)
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.notation import display, factor, paragraphs, table, tex
from grader_structures.methods.wheel_trains import wheels_of
from grader_structures.numerals import numeral, with_unit
from grader_structures.problem_file.by_hand import influence_lines
from grader_structures.problem_file.by_hand.working import (
    Working,
    summed,
    symbol,
    title,
    total,
    units_of,
)
from grader_structures.report.wording import vehicle_of

MOST_WHEELS = 20
_MOST_LINES = 8


def workings(analysis: Analysis) -> Iterator[Working]:
    structure, deck = analysis.structure, analysis.structure.deck
    if analysis.indeterminacy or deck is None:
        return
    asked: dict[Effect, list[Find]] = defaultdict(list)
    for find in dict.fromkeys(structure.effects.values()):
        if not (is_movement(find.effect) or needs_section(find.effect) or find.is_standing):
            asked[find.effect].append(find)
    for effect, finds in islice(asked.items(), _MOST_LINES):
        with suppress(ValueError, LookupError):
            line, text = influence_lines.derived(analysis, deck, effect)
            working = Working(values=dict(influence_lines.checks(effect, line)))
            words = labels.effect_words(structure, Find(effect))
            working.add(f"Draw the influence line for the {naming.escaped(words)}", text)
            for find in finds:
                with suppress(ValueError):
                    (_extreme if find.under else _ordinate)(working, analysis, deck, line, find)
            yield working


def _ordinate(
    working: Working, analysis: Analysis, deck: Deck, line: InfluenceLine, find: Find
) -> None:
    structure, x = analysis.structure, find.unit_load_at or 0.0
    name, result = symbol(structure, find.effect), analysis.result(find)
    if here := [y for place, y in line.corners if abs(place - x) <= 1e-9 * deck.length]:
        # At a jump, the question says which side of the section the load is on.
        value = min(here, key=lambda y: abs(y - result.value))
        texts = ["Read it from the table:", display(name, tex(value, result.unit))]
    else:
        (x1, y1), (x2, y2) = next(pair for pair in pairwise(line.corners) if x < pair[1][0])
        value = total([Term(1, y1), Term((x - x1) / (x2 - x1), y2 - y1)])
        share = rf"\frac{{{tex(x - x1)}}}{{{tex(x2 - x1)}}}"
        texts = [
            f"The line is straight from {numeral(y1)} at {numeral(x1)} to {numeral(y2)} at "
            f"{with_unit(x2, structure.units.length)} from {deck.nodes[0]}, so",
            display(name, rf"{tex(y1)} + {share} \times {factor(y2 - y1)}"),
            display(name, tex(value, result.unit)),
        ]
    working.values[find] = value
    working.add(title(structure, find), *texts)


def _extreme(
    working: Working, analysis: Analysis, deck: Deck, line: InfluenceLine, find: Find
) -> None:
    structure, result = analysis.structure, analysis.result(find)
    sign, unit = int(SIGN[find.extreme or "max"]), result.unit.replace("*", "·")
    name, texts, terms = symbol(structure, find.effect), [], []
    for placement in result.placements:
        load = structure.moving[placement.load]
        if len(find.under) > 1:
            texts.append(f"**The load “{naming.escaped(placement.load)}”**")
        if line.peak(sign) * sign < 1e-9 * max(abs(y) for _, y in line.corners):
            side = "positive" if sign > 0 else "negative"
            value, text = 0.0, f"The line is nowhere {side}, so leave the load off the deck."
        elif isinstance(load, Train) and load.wheels:
            value, text = _wheels(structure, deck, line, load, sign, name, unit)
        else:
            value, text = _uniform(structure, deck, line, placement, sign, name, unit)
        texts.append(text)
        terms.append(Term(1, value))
    if find.with_loads:
        terms.append(Term(1, analysis.result(Find(find.effect)).value))
    if len(terms) > 1:
        texts += [f"{'With the standing loads' if find.with_loads else 'Together'}:"]
        texts += [summed(name, terms, unit)]
    working.values[find] = total(terms)
    working.add(title(structure, find), *texts)


def _wheels(
    structure: Structure,
    deck: Deck,
    line: InfluenceLine,
    load: Train,
    sign: int,
    name: str,
    unit: str,
) -> tuple[float, str]:
    vehicle, units = vehicle_of(load), units_of(structure)
    if vehicle.udl_length is not None or len(load.wheels) > MOST_WHEELS:
        raise ValueError("the criterion is for a short train, with any uniform load endless")
    train = wheel_criterion.Train(wheels_of(load.wheels, vehicle.gaps), load.udl, vehicle.udl_gap)
    best = wheel_criterion.governing(line, train, sign, load.directions)
    going = f"with the load travelling to the {best.travel}"
    if best.corner is None:
        front = naming.distance(structure, round(best.front, 3), deck.nodes[0])
        texts = [f"The worst position has no wheel on a corner: wheel 1 is {front}, {going}."]
    else:
        corner = f"the corner of the line {naming.distance(structure, best.corner, deck.nodes[0])}"
        texts = [f"Put the wheel on {corner}."]
        if len(load.wheels) > 1:
            ways = [
                wheel_criterion.trials(line, train, sign, w, best.corner) for w in load.directions
            ]
            rows = (
                [str(row[0].number), *(numeral(trial.effect, scale=1) for trial in row)]
                for row in zip(*ways, strict=True)
            )
            texts = [
                f"Put each wheel in turn on {corner}, and add up load times ordinate, in {unit}. "
                "A wheel on a jump counts on the worse side.",
                table(["Wheel", *(f"Going {way}" for way in load.directions)], rows),
                f"Wheel {best.number} governs, {going}:",
            ]
    texts.append(criterion_steps.explain_effect(best, name, unit, deck.nodes[0], units))
    return best.effect, paragraphs(*texts)


def _uniform(
    structure: Structure,
    deck: Deck,
    line: InfluenceLine,
    placement: Placement,
    sign: int,
    name: str,
    unit: str,
) -> tuple[float, str]:
    load, length = structure.moving[placement.load], structure.units.length
    cover: uniform_loads.Cover = placement.covered
    match load:
        case Train():
            rule = (
                "Move the load for as long as the ordinate that it gains at one end is worse than "
                "the one that it loses at the other."
            )
        case Pattern():
            cover = uniform_loads.same_sign(line, sign)
            rule = f"Load the deck only where the line is {'positive' if sign > 0 else 'negative'}."
        case _:
            assert_never(load)
    rows = [
        [
            f"{numeral(x1, scale=deck.length)} to {numeral(x2)}",
            f"{numeral(y1, scale=1)}, {numeral(y2, scale=1)}",
            numeral((x2 - x1) * (y1 + y2) / 2),
        ]
        for stretch in cover
        for (x1, y1), (x2, y2) in line.between(*stretch).pieces()
        if x2 - x1 > 1e-9 * deck.length
    ]
    area = uniform_loads.area(line, cover)
    return load.udl * area, paragraphs(
        f"{rule} Its effect is its intensity times the area beneath it.",
        table([f"From {deck.nodes[0]} ({length})", "End ordinates", "Area"], rows),
        display(name, rf"{tex(load.udl)} \times {factor(area)}", tex(load.udl * area, unit)),
    )
