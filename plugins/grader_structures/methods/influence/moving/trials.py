"""Finding where a train governs: by the load criterion, or by trial positions."""

from grader_structures.mechanics import Direction
from grader_structures.methods.influence.moving.placing import Crossing, Placing
from grader_structures.methods.influence.moving.seeking import GOING, Seeking
from grader_structures.methods.notation import display, listed, tex
from grader_structures.methods.working import Block, Cell, Table
from grader_structures.numerals import numeral, with_unit

_SIDES: tuple[Direction, Direction] = ("left", "right")
# The share of the deck by which the train is moved, to show that a position is a peak.
_NUDGE = 0.02


def explain(seeking: Seeking, best: Placing) -> list[Block]:
    crossing = best.crossing
    corner = best.places[best.wheel - 1] if best.wheel else crossing.peak
    is_on_the_peak = abs(corner - crossing.peak) < crossing.near
    if crossing.is_straight and not crossing.jumps and best.wheel and best.meets_criterion:
        blocks = _criterion(seeking, best, corner)
    else:
        blocks = _each_wheel(seeking, crossing, corner)
    if not best.wheel:
        return [*blocks, *_between(seeking, best)]
    others = [x for x in crossing.corners if abs(x - corner) > crossing.near]
    rivals = [x for x in others if crossing.sign * crossing.ordinate(x) > 1e-9 * crossing.height]
    rows: list[list[Cell]] = []
    for x in sorted(rivals if is_on_the_peak else {*rivals, crossing.peak}):
        trials = (each for way in crossing.train.directions for each in crossing.trials(way, x))
        top = max(trials, key=lambda each: crossing.sign * each.effect)
        rows.append([seeking.place(x), f"{top.wheel}, going {top.travel}", _effect(top)])
    if rows:
        header = ["At", "Best wheel", f"Effect ({seeking.unit})"]
        blocks += ["The same trials elsewhere on the line give no more:", Table(header, rows)]
    return blocks


def _effect(trial: Placing) -> str:
    return numeral(trial.effect, scale=1e6 * trial.crossing.round_off)


def _each_wheel(seeking: Seeking, crossing: Crossing, corner: float) -> list[Block]:
    ways, place = crossing.train.directions, seeking.place(corner)
    columns = [crossing.trials(way, corner) for way in ways]
    rows = [[str(row[0].wheel), *map(_effect, row)] for row in zip(*columns, strict=True)]
    opening = f"Put each wheel in turn at {place}."
    if any(abs(corner - x) < crossing.near for x in crossing.jumps):
        opening = (
            f"The effect jumps as each wheel passes {place}. So put each in turn there, on the "
            "side that is worse."
        )
    adding = "load times ordinate"
    if crossing.train.udl:
        adding += ", and intensity times area,"
    return [
        f"{opening} Adding up {adding} gives these values, in {seeking.unit}:",
        Table(["Wheel", *(f"Going {way}" for way in ways)], rows),
    ]


def _between(seeking: Seeking, best: Placing) -> list[Block]:
    crossing, step = best.crossing, _NUDGE * best.crossing.line.breaks[-1]
    beside = [Placing(crossing, best.travel, best.front + n * step) for n in (-1, 0, 1)]
    rows = [[numeral(each.front, scale=step), numeral(each.effect, 6)] for each in beside]
    why = "The line is curved" if not crossing.is_straight else "The uniform load moves too"
    return [
        f"{why}, so the effect can peak with no wheel on a corner. Move the train a little at a "
        f"time, for as long as the effect grows. It does most going {GOING[best.travel]}, at the "
        "middle one of these positions:",
        Table(
            [f"Wheel 1, from {seeking.start} ({seeking.length})", f"Effect ({seeking.unit})"], rows
        ),
    ]


def _criterion(seeking: Seeking, best: Placing, corner: float) -> list[Block]:
    crossing, units, place = best.crossing, seeking.sheet.units, seeking.place(corner)
    pieces = crossing.stretches
    if sides := _triangle(crossing):
        left, right = (with_unit(pieces[n].end - pieces[n].start, units.length) for n in sides)
        rule = (
            f"Put each wheel in turn at {place}. Compare the average load on the {left} to its "
            f"left with that on the {right} to its right, in {units.intensity}, counting only what "
            "is on those lengths. A wheel can be critical only if it tips the balance: whichever "
            "side it is counted on has the greater average. Each comparison below gives the "
            "left-hand average first."
        )
    else:
        change = "positive to negative" if crossing.sign > 0 else "negative to positive"
        rule = (
            "As the train moves to the right, the effect changes at the rate $\\sum W s$, where "
            "$W$ is the load on a straight piece of the line and $s$ is that piece's slope. From "
            f"the left, the slopes are {listed(numeral(each.slope) for each in pieces)}. Put each "
            f"wheel in turn at {place}, and count it first on the left and then on the right. It "
            f"can be critical only if the rate changes from {change}."
        )
    blocks: list[Block] = [rule]
    header = ["Wheel", "Counted left", "Counted right", f"Effect ({seeking.unit})"]
    for way in crossing.train.directions:
        rows = [
            [
                str(trial.wheel),
                *(_comparison(trial, side) for side in _SIDES),
                _effect(trial) if trial.meets_criterion else "–",
            ]
            for trial in crossing.trials(way, corner)
        ]
        blocks += [f"With the train going {GOING[way]}:", Table(header, rows)]
    if sides:
        blocks.append(f"For wheel {best.wheel} going {best.travel}, the two comparisons are")
        for side in _SIDES:
            left, right = (rf"\frac{{{tex(w)}}}{{{tex(run)}}}" for w, run in _averages(best, side))
            blocks.append(display(f"{left} {_comparison(best, side).split()[1]} {right}"))
    return blocks


def _triangle(crossing: Crossing) -> list[int]:
    """The two stretches that slope, if the line is just one triangle."""
    least = 1e-9 * crossing.height / crossing.line.breaks[-1]
    sloping = [n for n, each in enumerate(crossing.stretches) if abs(each.slope) > least]
    return sloping if len(sloping) == 2 and sloping[1] == sloping[0] + 1 else []


def _averages(trial: Placing, side: Direction) -> list[tuple[float, float]]:
    """The load on each side of the triangle, and that side's length."""
    loads, pieces = trial.loads(side), trial.crossing.stretches
    return [(loads[n], pieces[n].end - pieces[n].start) for n in _triangle(trial.crossing)]


def _comparison(trial: Placing, side: Direction) -> str:
    if not (averages := _averages(trial, side)):
        return numeral(trial.rate(side), signed=True)
    left, right = (round(load / length, 9) for load, length in averages)
    relation = ">" if left > right else "<" if left < right else "="
    return f"{numeral(left)} {relation} {numeral(right)}"
