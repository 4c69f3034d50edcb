"""Plastic collapse, by mechanisms and their work equations."""

from grader_structures.methods.method import Method
from grader_structures.methods.plastic import collapse

METHODS = (
    Method("plastic", "the method of mechanisms", "collapse", collapse.write, collapse.MISTAKES),
)
