"""Mistakes in the equation methods that amount to solving a slightly different beam."""

from collections.abc import Callable, Iterator

from grader_structures.problems.common import Slip
from grader_structures.problems.indeterminate.continuous_beams import ContinuousBeam, Span

OVERHANG_LEFT_OUT = Slip(
    "Overhang's moment left out",
    "You seem to have taken the moment as zero at a support that carries an overhang.",
)


def with_spans(beam: ContinuousBeam, change: Callable[[Span], Span]) -> ContinuousBeam:
    """The beam with each span changed, and its overhangs as they were."""
    spans = (s if beam.is_overhang(name) else change(s) for name, s in beam.members.items())
    return beam.model_copy(update={"spans": tuple(spans)})


def misread(beam: ContinuousBeam) -> Iterator[tuple[str, ContinuousBeam]]:
    """The mistakes that slope-deflection and the three-moment equation have in common."""
    yield "rigidity-ignored", with_spans(beam, lambda s: s.model_copy(update={"rigidity": 1.0}))
    bare = (
        Span(length=span.length) if beam.is_overhang(name) else span
        for name, span in beam.members.items()
    )
    yield "overhang-left-out", beam.model_copy(update={"spans": tuple(bare)})
    if sinks := beam.settlement:
        for slip, amount in (("settlement-left-out", 0.0), ("settlement-sign", -sinks.amount)):
            wrong = sinks.model_copy(update={"amount": amount})
            yield slip, beam.model_copy(update={"settlement": wrong})
