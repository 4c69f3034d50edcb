"""A uniform load at a section: on any parts of the deck, endless, or of a given length."""

import math
from collections.abc import Iterator
from itertools import pairwise

from grader_structures.mechanics import MovingLoad, Pattern, Train
from grader_structures.methods.expressions import Amount, Number, Outcome, Result
from grader_structures.methods.influence.beams import NO_KINK, STOPPED
from grader_structures.methods.influence.moving import mistakes
from grader_structures.methods.influence.moving.areas import area_under
from grader_structures.methods.influence.moving.placing import Cover, Crossing, Placing
from grader_structures.methods.influence.moving.seeking import Seeking
from grader_structures.methods.working import Block
from grader_structures.numerals import with_unit


def write(seeking: Seeking, load: MovingLoad) -> Result:
    train = load if isinstance(load, Train) else Train((), (), load.udl, 0, math.inf, ("right",))
    crossing = seeking.crossing(train)
    cover: Cover = [
        (start, end) for start, end, size in seeking.line.areas() if seeking.sign * size.value > 0
    ]
    if not cover or (isinstance(load, Train) and not _does_harm(crossing)):
        return left_off(seeking)
    ends: list[tuple[Amount, Amount]] = list(cover)
    where = ", and ".join(seeking.between(start, end) for start, end in cover)
    blocks: list[Block] = [f"Load the deck only where the line is {seeking.side}: {where}."]
    if not isinstance(load, Pattern):
        best, whole = crossing.governing, sum(crossing.area(*each) for each in cover)
        if abs(best.effect - load.udl * whole) > crossing.round_off or cover[1:]:
            cover = best.covered
            ends, blocks = _place(seeking, best)
    area, shown = area_under(seeking, ends)
    result = seeking.result(Number(load.udl, "w") * area, _outcomes(seeking, crossing))
    seeking.sheet.step(
        f"Find the {seeking.words}",
        *blocks,
        *shown,
        "The effect is the load's intensity times the area beneath it:",
        result,
        figure=seeking.figure(load.udl, cover),
    )
    return result


def left_off(seeking: Seeking) -> Result:
    result = seeking.result(0.0)
    why = f"No position of the load gives a {seeking.side} effect, so leave it off the deck:"
    seeking.sheet.step(f"Find the {seeking.words}", why, result)
    return result


def _does_harm(crossing: Crossing) -> bool:
    return crossing.sign * crossing.governing.effect > crossing.round_off


def _place(seeking: Seeking, best: Placing) -> tuple[list[tuple[Amount, Amount]], list[Block]]:
    """The ends of a load that cannot cover just the parts of one sign, and why they are there."""
    line, crossing, ((start, end),) = seeking.line, best.crossing, best.covered
    length = crossing.train.udl_end - crossing.train.udl_start
    where = seeking.between(start, end)
    if math.isinf(length):
        why = (
            "The load is in one piece, and runs on beyond one end of the deck. Move its head on "
            f"while the line there is {seeking.side}, and compare the places where that stops"
        )
        return [(start, end)], [f"{why}. It does most when it covers the deck {where}."]
    is_whole = end - start > length - crossing.near
    fits = "" if is_whole else f" Only {with_unit(end - start, seeking.length)} is on the deck."
    if at := [x for x in best.ends for jump in crossing.jumps if abs(x - jump) < crossing.near]:
        why = f"The line is {seeking.side} beside {seeking.place(at[0])}, and jumps there"
        if seeking.sign * crossing.ordinate(at[0]) <= 0:
            why = f"The line jumps at {seeking.place(at[0])}"
        return [(start, end)], [f"{why}. So put one end of the load there. It lies {where}.{fits}"]
    rule = (
        "As the load moves, it gains area at one end and loses it at the other. So the area peaks "
        "when the ordinates at its two ends are equal."
    )
    if line.curves or not is_whole or any(map(line.corner_at, (start, end))) or _is_tied(best):
        seeking.sheet.setting.append(f"For the {seeking.words}, the load lies {where}.")
        return [(start, end)], [f"{rule} By trial, the load then lies {where}.{fits}"]
    x, why = _equal_ordinates(seeking, crossing, start, length)
    return [(x, x + length)], [f"{rule} {why}", x]


def _is_tied(best: Placing) -> bool:
    near = 1e3 * best.crossing.near
    return any(abs(each.ends[0] - best.ends[0]) > near for each in best.crossing.ties)


def _equal_ordinates(
    seeking: Seeking, crossing: Crossing, start: float, length: float
) -> tuple[Result, str]:
    """The left end of the load, whose two ends are on straight pieces of the line."""
    line, c = seeking.line, Number(length, "c")
    left, right = (
        next(s for s in crossing.stretches if x < s.end) for x in (start, start + length)
    )
    feet = abs(line.shape.at(left.start)) + abs(line.shape.at(right.end, "before"))
    if left.end == right.start and left.end not in crossing.jumps and feet < 1e-9 * crossing.height:
        share = Number(left.end - left.start, "a") / Number(right.end - left.start, "L")
        how = (left.end if left.start else Number(left.end, "a")) - c * share
        why = (
            f"Then {seeking.place(left.end)} divides the load's length $c$ as it divides the "
            "triangle's base $L$, of which $a$ lies to its left."
        )
    else:
        (y1, s1), (y2, s2) = (
            (y, (line.at(s.end, "before") - y) / (s.end - s.start))
            for s in (left, right)
            for y in [line.at(s.start)]
        )
        how = left.start + (y2 - y1 + s2 * (left.start + length - right.start)) / (s1 - s2)
        pieces = " and ".join(f"from {seeking.reach(s.start, s.end)}" for s in (left, right))
        why = f"Its ends are then on the straight pieces {pieces}. Equate their ordinates."
    x = seeking.sheet.result(
        f"x_{seeking.name}",
        "x",
        how,
        seeking.length,
        label=f"Distance from {seeking.start} to the left end of the load, for the {seeking.words}",
        confusions=[each for each in _misplaced(crossing, length) if each[1] >= 0],
        marked=seeking.is_clear(start),
    )
    return x, f"{why} So the load starts this far from {seeking.start}:"


def _misplaced(crossing: Crossing, length: float) -> Iterator[Outcome]:
    """Wrong places for the left end of a short load."""
    yield mistakes.CENTRED, crossing.peak - length / 2
    if crossing.peak not in crossing.jumps:
        yield mistakes.ENDS_AT_SECTION, crossing.peak
        yield mistakes.ENDS_AT_SECTION, crossing.peak - length


def _outcomes(seeking: Seeking, crossing: Crossing) -> Iterator[Outcome]:
    train, shape, structure = crossing.train, crossing.line, seeking.sheet.structure
    w, length, deck = train.udl, train.udl_end - train.udl_start, structure.deck
    same = [each for each in shape.signed_areas() if seeking.sign * each[2] > 0]
    is_shear, whole = seeking.line.effect.quantity == "shear", crossing.area(0, math.inf)
    if length < shape.breaks[-1]:
        yield mistakes.LENGTH_IGNORED, w * sum(size for *_, size in same)
        yield mistakes.AS_POINT, w * length * crossing.ordinate(crossing.peak)
        if is_shear:
            yield mistakes.WHOLE_SPAN, w * whole
        for mistake, start in _misplaced(crossing, length):
            yield mistake, w * crossing.area(start, start + length)
        return
    yield mistakes.WHOLE_SPAN, w * whole
    for mistake in (NO_KINK, STOPPED):
        areas = seeking.line.misdrawn(mistake).signed_areas()
        yield mistake, w * sum(size for *_, size in areas if seeking.sign * size > 0)
    assert deck
    held = [x for x, n in zip(deck.positions, deck.nodes, strict=True) if n in structure.supports]
    for first, last in pairwise(held[:: max(len(held) - 1, 1)]):
        if is_shear:
            yield mistakes.WHOLE_SPAN, w * crossing.area(first, last)
        inside = (size for start, end, size in same if first < (start + end) / 2 < last)
        yield mistakes.BARE_OVERHANG, w * sum(inside)
