"""A task is a part that is not one number, such as a sketch or a set of equations.

It writes its steps on the sheet that the numbers are worked on, so that each can follow from the
other. It then returns the function that makes its part.
"""

from collections.abc import Callable
from typing import Any

from grader import Part
from grader_structures.methods.method import Forces
from grader_structures.methods.worksheet import Worksheet
from grader_structures.questions.parts import Parts

# It is given the part's `name`, and any of `label`, `points` and `tolerance` that were chosen.
Maker = Callable[[Parts, dict[str, Any]], Part]
# It raises `UnsuitedError` if the structure cannot be asked so.
Task = Callable[[Worksheet, Forces], Maker]
