"""Slopes and deflections of a straight beam, from its curvature."""

from grader_structures.methods.deflection import areas, integration
from grader_structures.methods.method import Method

METHODS = (
    Method("integration", "integration", "movements", integration.write, integration.MISTAKES),
    Method("moment-area", "the moment-area method", "movements", areas.by_tangents, areas.MISTAKES),
    Method(
        "conjugate-beam",
        "the conjugate-beam method",
        "movements",
        areas.by_conjugate_beam,
        areas.MISTAKES,
    ),
)
