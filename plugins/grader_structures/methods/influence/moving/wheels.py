"""A train of wheels at a section: load times ordinate, with the train where it governs."""

from collections.abc import Iterator, Sequence

from grader_structures.mechanics import Direction, Train, polynomials
from grader_structures.methods.expressions import (
    ZERO,
    Amount,
    Expression,
    Mistake,
    Number,
    Outcome,
    Result,
    call,
    total,
)
from grader_structures.methods.influence.moving import mistakes, trials
from grader_structures.methods.influence.moving.areas import area_under
from grader_structures.methods.influence.moving.placing import Placing, behind
from grader_structures.methods.influence.moving.seeking import GOING, Seeking
from grader_structures.methods.influence.moving.uniform import left_off
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Cell, Table
from grader_structures.numerals import numeral

# A student who is told the position gives the wheels' ordinates, unless there are more than this.
_MOST_MARKED = 6
# As a share of the line's peak. A smaller ordinate is upset by the rounding of that position.
_LEAST_ORDINATE = 0.1


def write(seeking: Seeking, train: Train) -> Result:
    sheet, crossing = seeking.sheet, seeking.crossing(train)
    best = crossing.governing
    if seeking.sign * best.effect <= crossing.round_off:
        return left_off(seeking)
    if train.wheels[1:] or train.udl:
        sheet.step(f"Place the train for the {seeking.words}", *trials.explain(seeking, best))
    return in_place(seeking, best)


def in_place(seeking: Seeking, best: Placing, *, is_found: bool = True) -> Result:
    """The effect of the train where it stands, which `is_found` by trials or else is given."""
    sheet, line, crossing, train = seeking.sheet, seeking.line, best.crossing, best.crossing.train
    end, near = line.corners[-1].position, crossing.near
    every = list(zip(range(1, len(train.wheels) + 1), best.places, train.wheels, strict=True))
    on_deck = [wheel for wheel in every if -near <= wheel[1] <= end + near]
    blocks: list[Block] = [_standing(seeking, best)]
    front = _front(seeking, best) if is_found else None
    if front:
        blocks += [f"Wheel 1 is then this far to the right of {seeking.start}:", front]

    def position(x: float) -> Amount:
        """It follows from that of wheel 1, if the student finds that."""
        if front is None or line.corner_at(x):
            return x
        return sheet.result(f"s_{seeking.name}", "", front + (x - best.front), seeking.length)

    rows: list[list[Cell]] = []
    terms: list[Expression] = []
    is_marked = not front and len(on_deck) <= _MOST_MARKED
    for number, x, load in on_deck:
        value = crossing.ordinate(x, best.side)
        sides: Sequence[Expression] = (line.at(position(x)),) if value else (ZERO,)
        if value and (corner := line.corner_at(x)):
            sides = corner.left, corner.right
        ordinate = min(sides, key=lambda y: abs(y.value - value))
        shown: Cell = ordinate.value
        if value and not isinstance(ordinate, Result):
            shown = ordinate = sheet.result(
                f"y{number}_{seeking.name}",
                f"y_{{{number}}}",
                ordinate,
                line.unit,
                label=f"Ordinate beneath wheel {number}, for the {seeking.words}",
                marked=is_marked and abs(value) > _LEAST_ORDINATE * crossing.height,
                scale=crossing.height,
                brief=bool(line.curves),
            )
        rows.append([str(number), numeral(x, scale=end), shown])
        terms.append(Number(load) * ordinate)
    moved = list(_anywhere(seeking, best, front)) if front else []
    if rows:
        how = "from the equation of the line" if line.curves else "by proportion"
        header = ["Wheel", f"From {seeking.start} ({seeking.length})", "Ordinate"]
        blocks += [f"Find each wheel's ordinate, {how}:", Table(header, rows)]
    if off := [wheel[0] for wheel in every if wheel not in on_deck]:
        subject = f"Wheels {listed(off)} are" if off[1:] else f"Wheel {off[0]} is"
        blocks.append(f"{subject} off the deck.")
    adding = "Add up load times ordinate:"
    for start, stop in best.covered:
        cover = [(position(start), position(stop))]
        area, shown_area = area_under(seeking, cover, "beneath the uniform load")
        where = f"The uniform load lies {seeking.between(start, stop)}."
        blocks += [where, *shown_area]
        terms.append(train.udl * area)
        moved.append(terms[-1])
        adding = "Add up load times ordinate, and intensity times area:"
    if train.udl and not best.covered:
        blocks.append("The uniform load is off the deck.")
    outcomes = _outcomes(best) if is_found else ()
    result = seeking.result(total(terms), outcomes, routes=[total(moved)] if front else [])
    figure = seeking.figure(train.udl, best.covered, on_deck, best.wheel)
    sheet.step(f"Find the {seeking.words}", *blocks, adding, result, figure=figure)
    return result


def _standing(seeking: Seeking, best: Placing) -> str:
    """Where the train is, as a sentence."""
    crossing, number = best.crossing, best.wheel or 1
    x = best.places[number - 1]
    where = f"at {seeking.place(x)}"
    if any(abs(x - jump) < crossing.near for jump in crossing.jumps):
        ordinate = crossing.ordinate(x, best.side)
        is_inner = crossing.near < x < crossing.line.breaks[-1] - crossing.near
        if best.side or is_inner:
            is_right = best.side == "after" if best.side else ordinate == crossing.line.at(x)
            where = f"just {'right' if is_right else 'left'} of {seeking.place(x)}"
    if not (crossing.train.wheels[1:] or crossing.train.udl):
        return f"Put the wheel {where}."
    return f"Put wheel {number} {where}, with the train going {GOING[best.travel]}."


def _front(seeking: Seeking, best: Placing) -> Result | None:
    """The position of wheel 1, if it is for the student to find. If not, they are told it."""
    crossing, train = best.crossing, best.crossing.train
    if not (train.wheels[1:] or train.udl):
        return None
    others = [each for each in crossing.ties if each.travel == best.travel]
    is_tied = any(abs(each.front - best.front) > 1e3 * crossing.near for each in others)
    opening = f"For the {seeking.words},"
    if is_tied or not best.wheel or not crossing.is_straight:
        seeking.sheet.setting.append(f"{opening} p{_standing(seeking, best)[1:]}")
        return None
    if len(others) < len(crossing.ties):
        seeking.sheet.setting.append(f"{opening} take the train going {GOING[best.travel]}.")
    back = behind(best.travel) * train.offsets[best.wheel - 1]
    how = total([round(best.places[best.wheel - 1], 12), -back])
    return seeking.sheet.result(
        f"x1_{seeking.name}",
        "x_1",
        how,
        seeking.length,
        label=f"Distance from {seeking.start} to wheel 1 (positive to the right), for the "
        f"{seeking.words}",
        marked=seeking.is_clear(how.value),
    )


def _anywhere(seeking: Seeking, best: Placing, front: Result) -> Iterator[Expression]:
    """The effect of the wheels on a straight line, wherever the student has put wheel 1.

    An ordinate is the sum of the rises and the jumps to its left. A jump is a rise in a hair.
    """
    line, crossing, hair = seeking.line, best.crossing, 1e3 * best.crossing.near
    ramps = [(a, b - a, line.at(b, "before") - line.at(a)) for a, b, _ in crossing.stretches]
    for place in crossing.jumps:
        left = line.at(place, "before") if place else ZERO
        jump = (line.at(place) if place < line.corners[-1].position else ZERO) - left
        ramps.append((place + hair * (-2 if seeking.sign * jump.value > 0 else 1), hair, jump))
    for start, run, rise in ramps:
        shares = ((front + (x - best.front - start)) / run for x in best.places)
        pairs = zip(crossing.train.wheels, shares, strict=True)
        yield rise * total(load * call("min", 1, call("max", 0, share)) for load, share in pairs)


def rivals(best: Placing) -> Iterator[tuple[Mistake, Placing]]:
    """The wheels that tempt, and last the best wheel with the train turned round."""
    crossing, wheels = best.crossing, best.crossing.train.wheels
    ends = {1, len(wheels)} if crossing.peak in crossing.jumps else {1}
    for trial in crossing.ranked:
        beside = trial.travel == best.travel and abs(trial.wheel - best.wheel) == 1
        tempts = wheels[trial.wheel - 1] == max(wheels) or beside or trial.wheel in ends
        if tempts and (trial.wheel, trial.travel) != (best.wheel, best.travel):
            yield mistakes.WRONG_WHEEL, trial
    back: Direction = "left" if best.travel == "right" else "right"
    turned = max(crossing.trials(back), key=lambda each: crossing.sign * each.effect)
    is_allowed = back in crossing.train.directions
    yield mistakes.ONE_DIRECTION if is_allowed else mistakes.TRAIN_REVERSED, turned


def _outcomes(best: Placing) -> Iterator[Outcome]:
    crossing, (*wheels, (reversal, turned)) = best.crossing, rivals(best)
    yield reversal, turned.effect
    # A wheel whose value is close to the other direction's would leave both unnamed.
    for mistake, trial in wheels:
        if abs(trial.effect - turned.effect) > 0.025 * abs(turned.effect):
            yield mistake, trial.effect
    yield mistakes.TRAILING_LEFT_OUT, sum(best.terms[:-1])
    if crossing.is_straight:
        (start, *_, first), *_ = spans = list(crossing.line.spans())
        (inner, end, last), extra = spans[-1], 0.0
        for load, x in zip(crossing.train.wheels, best.places, strict=True):
            if not start - crossing.near <= x <= end + crossing.near:
                extra += load * polynomials.evaluate(*((first, x) if x < 0 else (last, x - inner)))
        yield mistakes.OFF_SPAN_WHEEL, best.effect + extra
