"""What textbooks differ on, and a course may choose."""

from typing import Literal

from pydantic import Field

from grader import Value


class Conventions(Value):
    """The sign and drawing conventions of a course."""

    moment_side: Literal["usual", "tension", "compression"] = Field(
        default="usual",
        title="Side on which bending moments are drawn",
        description="Usual is sagging above the axis on a beam, and the tension side on a frame.",
    )
    end_moments: Literal["clockwise", "anticlockwise"] = Field(
        default="clockwise",
        title="Positive sense of end moments",
        description="For the moments on the ends of members, as in slope-deflection and moment "
        "distribution. It sets the sign of their keys.",
    )
