"""The things that a student adds up in a sum: each has a place, and a direction or a turn."""

from grader.answers.parts import Value


class Term(Value):
    """An arrow at a place, along the unit vector `way`; or a turn, which is 1 if anticlockwise.

    With no `size` it is an unknown, and its `id` is the name that students type, such as `A_x`.
    `words` name it in a message, as in "the 40 kN load".
    """

    id: str
    words: str = ""
    at: tuple[float, float] = (0.0, 0.0)
    way: tuple[float, float] = (0.0, 0.0)
    turn: float = 0.0
    size: float | None = None
