"""A train of wheels at a section: load times ordinate, with the train where it governs."""

from collections.abc import Iterator

from grader_structures.mechanics import Direction, Train, polynomials
from grader_structures.methods.expressions import (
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
from grader_structures.methods.influence.moving.placing import Crossing, Placing, behind
from grader_structures.methods.influence.moving.seeking import GOING, Seeking
from grader_structures.methods.influence.moving.uniform import left_off
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Cell, Table
from grader_structures.numerals import numeral

# With more wheels on the deck, their ordinates are not marked one by one.
_MOST_MARKED = 6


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
    rows: list[list[Cell]] = []
    terms, moved = list[Expression](), list[Expression]()
    for number, x, load in on_deck:
        ordinate, routes = _ordinate(seeking, best, x), list[Expression]()
        if front:
            routes = [_anywhere(seeking, crossing, front + (x - best.front))]
        if ordinate.value and not isinstance(ordinate, Result):
            ordinate = sheet.result(
                f"y{number}_{seeking.name}",
                f"y_{{{number}}}",
                ordinate,
                line.unit,
                label=f"Ordinate beneath wheel {number}, for the {seeking.words}",
                routes=routes,
                marked=len(on_deck) <= _MOST_MARKED,
                brief=bool(line.curves),
            )
            shown: Cell = ordinate
        else:
            shown = ordinate.value
        rows.append([str(number), numeral(x, scale=end), shown])
        terms += [Number(load) * ordinate] if ordinate.value else []
    if front:
        moved = [w * _anywhere(seeking, crossing, front + (x - best.front)) for _, x, w in every]
    if rows:
        how = "from the equation of the line" if line.curves else "by proportion"
        header = ["Wheel", f"From {seeking.start} ({seeking.length})", "Ordinate"]
        blocks += [f"Find each wheel's ordinate, {how}:", Table(header, rows)]
    if off := [wheel[0] for wheel in every if wheel not in on_deck]:
        subject = f"Wheels {listed(off)} are" if off[1:] else f"Wheel {off[0]} is"
        blocks.append(f"{subject} off the deck.")
    adding = "Add up load times ordinate:"
    for start, stop in best.covered:
        ends = [
            front + (x - best.front) if front and not line.corner_at(x) else x
            for x in (start, stop)
        ]
        area, shown_area = area_under(seeking, [(ends[0], ends[1])], "beneath the uniform load")
        where = f"The uniform load runs from {seeking.place(start)} to {seeking.place(stop)}."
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
        marked=bool(how.value),
    )


def _ordinate(seeking: Seeking, best: Placing, x: float) -> Expression:
    """That of a wheel on a jump is on the side that the placing takes."""
    line, value = seeking.line, best.crossing.ordinate(x, best.side)
    if not value:
        return Number(0.0)
    return min(line.at(x, "before"), line.at(x, "after"), key=lambda y: abs(y.value - value))


def _anywhere(seeking: Seeking, crossing: Crossing, x: Expression) -> Expression:
    """The ordinate of a straight line, in a form that holds wherever the student has put a wheel.

    It is the sum of the rises and the jumps to the left of x.
    """
    line, terms = seeking.line, list[Expression]()
    for start, end, _ in crossing.stretches:
        rise = line.at(end, "before") - line.at(start)
        terms.append(rise * call("min", 1, call("max", 0, (x - start) / (end - start))))
    hair = 1e3 * crossing.near
    for place in crossing.jumps:
        left = line.at(place, "before") if place else Number(0.0)
        right = line.at(place) if place < line.corners[-1].position else Number(0.0)
        start = place - 2 * hair if seeking.sign * (right - left).value > 0 else place + hair
        terms.append((right - left) * call("min", 1, call("max", 0, (x - start) / hair)))
    return total(terms)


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
