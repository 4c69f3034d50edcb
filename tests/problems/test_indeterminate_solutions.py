"""What the types on indeterminate beams and frames have in common."""

import pytest

from grader_structures.problems.beams.beam_deflection import BeamDeflection
from grader_structures.problems.frames.portal_sway import PortalSway
from grader_structures.problems.indeterminate.fixed_end_moments import FixedEndMoments
from grader_structures.problems.indeterminate.moment_distribution import MomentDistribution
from grader_structures.problems.indeterminate.slope_deflection import SlopeDeflection
from grader_structures.problems.indeterminate.three_moment import ThreeMoment
from tests.problems.helpers import mark, variants


def working(solution):
    return "\n".join(step.text for step in solution.steps)


def test_the_methods_for_continuous_beams_share_a_topic():
    topics = {kind.topic for kind in (MomentDistribution, SlopeDeflection, ThreeMoment)}
    assert topics == {"Indeterminate beams"}


@pytest.mark.parametrize(
    ("kind", "arrangement"),
    [
        (MomentDistribution, "two spans with settlement"),
        (SlopeDeflection, "two spans"),
        (ThreeMoment, "two spans"),
        (FixedEndMoments, "sinking support"),
    ],
)
def test_a_solution_turns_a_settlement_into_feet(kind, arrangement):
    ((givens, _, solution),) = variants(kind, 1, units="US", arrangements=(arrangement,))
    inches = (givens if kind is FixedEndMoments else givens.beam).settlement.amount
    assert rf"{inches:g}\ \text{{in}} = {inches / 12:.4g}\ \text{{ft}}" in working(solution)


def test_a_wall_moment_given_as_a_size_is_called_hogging():
    ((_, _, solution),) = variants(BeamDeflection, 1, arrangements=("cantilever",))
    assert "(hogging)" in solution.steps[-1].text


@pytest.mark.parametrize(
    ("kind", "parts", "slipped", "last"),
    [
        (SlopeDeflection, ("fixed-end moments", "end moments"), "FEM_CB", "M_CB"),
        (PortalSway, ("no-sway moments", "final moments"), "held_BA", "M_CD"),
    ],
)
def test_a_slip_is_carried_across_parts_that_are_not_asked(kind, parts, slipped, last):
    ((givens, _, whole),) = variants(kind, 1)
    answers = {}
    for part in whole.parts:
        answers[part.name] = eval(part.follows, {}, answers) if part.follows else part.key
        answers[part.name] *= 3 if part.name == slipped else 1
    fewer = kind().solve(givens.model_copy(update={"parts": parts}))
    typed = {part.name: answers[part.name] for part in fewer.parts}
    credited = mark(kind, whole, **answers)[last]
    assert credited.followed
    assert mark(kind, fewer, **typed)[last] == credited
