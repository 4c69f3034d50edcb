"""The mistakes made in placing a train of wheels, and where each leads."""

from collections.abc import Iterator, Sequence

from grader import Mistake
from grader_structures.methods.wheel_trains import (
    Position,
    Wheel,
    bisecting,
    peaks,
    resultant,
    standing,
)
from grader_structures.problems.common import Outcome, Slip, Slips

SLIPS = Slips(
    {
        # One name for the two, because they give the same moment.
        "placed-at-midspan": Slip(
            "Wheel or resultant placed at midspan",
            "You seem to have put the wheel or the resultant at midspan. Midspan belongs halfway "
            "between the two.",
        ),
        "off-span-wheel-counted": Slip(
            "A wheel off the span still counted",
            "Check where every wheel stands. One that is off the span must be left out, and the "
            "resultant found again without it.",
        ),
        "wrong-wheel": Slip(
            "Wrong wheel taken as critical",
            "The moment peaks higher under another wheel. Neither the heaviest wheel nor the one "
            "nearest the resultant is always critical, so compare the likely ones.",
        ),
        "wrong-end": Slip(
            "Measured from the wrong end",
            "This distance fits the other end. Check where it is measured from, and on which side "
            "of the wheel the resultant lies.",
        ),
        "loads-not-weighted": Slip(
            "Resultant placed without weighting the wheels",
            "The resultant lies nearer the heavier wheels. Take moments of the loads to place it.",
        ),
        "wheels-left-out": Slip(
            "Moment of the reaction alone",
            "This is the moment of a reaction alone. The wheels between that support and the "
            "section have a moment too.",
        ),
    }
)


def wrong_resultants(train: Sequence[Wheel]) -> Iterator[Outcome]:
    length = train[-1].offset
    yield "wrong-end", length - resultant(train)[1]
    yield "loads-not-weighted", length / 2
    yield "loads-not-weighted", sum(wheel.offset for wheel in train) / len(train)


def wrong_wheels(critical: Position, train: Sequence[Wheel]) -> tuple[Mistake, ...]:
    rivals = _rivals(critical, train)
    return tuple(SLIPS.mistake("wrong-wheel", str(rival.wheel.number)) for rival in rivals)


def wrong_sections(critical: Position, train: Sequence[Wheel]) -> Iterator[Outcome]:
    yield from ((name, wrong.section) for name, wrong in _misplaced(critical, train))
    yield from (("wrong-wheel", rival.section) for rival in _rivals(critical, train))
    yield "wrong-end", critical.span - critical.section


def wrong_moments(right: Position, train: Sequence[Wheel], *, critical: bool) -> Iterator[Outcome]:
    yield from ((name, wrong.moment) for name, wrong in _misplaced(right, train))
    yield "wheels-left-out", right.left_reaction * right.section
    yield "wheels-left-out", (right.total - right.left_reaction) * (right.span - right.section)
    if critical:
        yield from (("wrong-wheel", rival.moment) for rival in _rivals(right, train))


def _misplaced(right: Position, train: Sequence[Wheel]) -> Iterator[tuple[str, Position]]:
    span, wheel = right.span, right.wheel
    yield "placed-at-midspan", standing(span, train, wheel, span / 2)
    yield "placed-at-midspan", standing(span, train, wheel, span / 2 - right.eccentricity)
    yield "off-span-wheel-counted", bisecting(span, train, wheel)


def _rivals(critical: Position, train: Sequence[Wheel]) -> list[Position]:
    """The peaks under the wheels that tempt: the heaviest, and those beside the resultant."""
    offset, heaviest = resultant(train)[1], max(wheel.load for wheel in train)
    before = sum(wheel.offset < offset for wheel in train)
    tempting = (w for w in train if w.load == heaviest or w.number in (before, before + 1))
    return [peaks(critical.span, train, w)[0] for w in tempting if w != critical.wheel]
