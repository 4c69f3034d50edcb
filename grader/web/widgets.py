"""Between a part's boxes on the page and its answer, which is one text.

A part's fields are named `answer.PART`, or `answer.PART.BOX` where it has several.
"""

from collections.abc import Mapping

from werkzeug.datastructures import MultiDict

from grader import answers
from grader.answers import ChoicePart, Part, SketchPart, TablePart


def answer(part: Part, form: MultiDict[str, str]) -> str:
    """What was entered for a part; blank if nothing was."""
    field = f"answer.{part.name}"
    if isinstance(part, ChoicePart):
        return answers.choice_text(part, form.getlist(field))
    inner = {
        name.removeprefix(f"{field}."): text
        for name, text in form.items()
        if name.startswith(f"{field}.")
    }
    if isinstance(part, TablePart):
        return answers.table_text(part, inner)
    if isinstance(part, SketchPart):
        return answers.sketch_text(part, inner)
    return form.get(field, "")


def boxes(part: ChoicePart | TablePart | SketchPart, text: str) -> Mapping[str, str]:
    """An answer spread over its part's boxes. For a choice, the values picked."""
    if isinstance(part, ChoicePart):
        return dict.fromkeys(answers.chosen(part, text), "")
    if isinstance(part, TablePart):
        return answers.table_cells(part, text)
    return answers.sketch_fields(part, text)
