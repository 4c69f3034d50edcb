"""The grid that files obstacles finds what a look at every segment would."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader_structures.drawing.geometry import Box
from grader_structures.drawing.obstacles import Obstacles

STEPS = st.integers(-12, 12).map(lambda step: 20.0 * step)
POINTS = st.builds(complex, STEPS, STEPS)


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(st.lists(POINTS, min_size=2, max_size=70), POINTS, POINTS, st.sampled_from([0, 2.4, 40]))
def test_every_segment_that_cuts_a_box_is_found(points, corner, opposite, width):
    obstacles, box = Obstacles(), Box.around([corner, opposite])
    obstacles.add_line(points, width)
    grown = box.grown(width / 2, width / 2)
    assert set(obstacles.lines_in(box)) == {
        ends for ends in pairwise(points) if grown.is_cut_by(*ends)
    }


def test_a_long_line_has_no_gap():
    obstacles = Obstacles()
    obstacles.add_line([complex(10 * step) for step in range(101)])
    assert not any(obstacles.is_free(Box(x + 4, -1, x + 6, 1)) for x in range(0, 1000, 10))


@pytest.mark.parametrize(
    ("a", "b", "cuts"),
    [(-1 + 1j, 3 + 1j, True), (3 + 1j, 1 + 3j, True), (4 + 1j, 1 + 4j, False), (5j, 3j, False)],
)
def test_a_segment_cuts_a_box_that_it_crosses_or_touches(a, b, cuts):
    box = Box(0, 0, 2, 2)
    assert box.is_cut_by(a, b) == box.is_cut_by(b, a) == cuts
