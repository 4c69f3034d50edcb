"""Methods that assume enough to make a frame or a truss determinate. Their keys are their own."""

from functools import partial

from grader_structures.methods.approximate import bracing, gravity, sideways
from grader_structures.methods.method import Method

METHODS = tuple(
    Method(name, title, "forces", write, mistakes, approximate=True)
    for name, title, write, mistakes in (
        ("portal", "the portal method", sideways.portal, sideways.MISTAKES),
        ("cantilever", "the cantilever method", sideways.cantilever, sideways.MISTAKES),
        ("inflection-points", "assumed points of inflection", gravity.write, gravity.MISTAKES),
        (
            "shared-diagonals",
            "the approximation of shared diagonals",
            partial(bracing.write, is_shared=True),
            bracing.MISTAKES,
        ),
        (
            "tension-diagonals",
            "the approximation of tension diagonals",
            partial(bracing.write, is_shared=False),
            bracing.MISTAKES,
        ),
    )
)
