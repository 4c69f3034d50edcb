"""Reading and marking answers: numbers with units, choices, tables and sketches."""

from grader.answers.kinds.boxes import (
    NONE_OF_THEM,
    choice_text,
    chosen,
    sketch_fields,
    sketch_text,
    table_cells,
    table_text,
)
from grader.answers.marking import (
    MAX_ANSWER_LENGTH,
    check_number,
    check_parts,
    echo,
    key_text,
    key_value,
    tolerance_text,
)
from grader.answers.mistakes import GENERAL_MISTAKES
from grader.answers.parts import (
    Cell,
    Choice,
    ChoicePart,
    Mistake,
    NumberPart,
    Part,
    Row,
    Shape,
    SketchPart,
    Station,
    TablePart,
    Tolerance,
    Value,
)
from grader.answers.reading.numbers import MAX_NUMBER_LENGTH
from grader.answers.reading.units import unit_text
from grader.answers.validation import validate_parts
from grader.answers.verdict import DEFAULT_FOLLOW_THROUGH, DecimalMark, Echo, Rules, Share, Verdict

__all__ = [
    "DEFAULT_FOLLOW_THROUGH",
    "GENERAL_MISTAKES",
    "MAX_ANSWER_LENGTH",
    "MAX_NUMBER_LENGTH",
    "NONE_OF_THEM",
    "Cell",
    "Choice",
    "ChoicePart",
    "DecimalMark",
    "Echo",
    "Mistake",
    "NumberPart",
    "Part",
    "Row",
    "Rules",
    "Shape",
    "Share",
    "SketchPart",
    "Station",
    "TablePart",
    "Tolerance",
    "Value",
    "Verdict",
    "check_number",
    "check_parts",
    "choice_text",
    "chosen",
    "echo",
    "key_text",
    "key_value",
    "sketch_fields",
    "sketch_text",
    "table_cells",
    "table_text",
    "tolerance_text",
    "unit_text",
    "validate_parts",
]
