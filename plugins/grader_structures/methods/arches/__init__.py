"""The ways in which the bundled arches and bridges are worked. No file can name them."""

from collections.abc import Callable

from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.method import Method
from grader_structures.methods.worksheet import Worksheet

METHODS: tuple[Method, ...] = ()


def by_equilibrium(write: Callable[[Worksheet], Statics | None]) -> Method:
    return Method("equilibrium", "the equations of equilibrium", "forces", lambda s, _: write(s))
