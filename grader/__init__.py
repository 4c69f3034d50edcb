"""The public names: what a problem type is built from, and the number checker."""

from grader.answers import (
    Cell,
    Choice,
    ChoicePart,
    Mistake,
    NumberPart,
    Part,
    Row,
    Rules,
    SketchPart,
    Station,
    TablePart,
    Tolerance,
    Value,
    Verdict,
    check_number,
)
from grader.plugin.contract import Presentation, ProblemType, Solution, Step
from grader.plugin.draws import Draw

__all__ = [
    "Cell",
    "Choice",
    "ChoicePart",
    "Draw",
    "Mistake",
    "NumberPart",
    "Part",
    "Presentation",
    "ProblemType",
    "Row",
    "Rules",
    "SketchPart",
    "Solution",
    "Station",
    "Step",
    "TablePart",
    "Tolerance",
    "Value",
    "Verdict",
    "check_number",
]
