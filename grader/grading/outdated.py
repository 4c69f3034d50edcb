"""Answers that earned follow-through credit from an earlier answer that has since been changed."""

from collections.abc import Sequence

from grader.answers import Part, Rules, check_parts
from grader.grading.scorecard import Mark, PartScorecard, Scorecard

MESSAGE = (
    "This followed from an earlier answer that you have since changed. It keeps that credit. "
    "For full marks, it must be worked again from the right value."
)


def kept_mark(part: PartScorecard, reading: str) -> Mark | None:
    """The best follow-through mark that this answer has had, if the part still has that credit."""
    marks = (each.mark for each in part.tries if each.mark.followed and each.reading == reading)
    best = max(marks, key=lambda mark: mark.credit, default=None)
    return best if best and best.credit <= part.merit else None


def marks(parts: Sequence[Part], scorecard: Scorecard, rules: Rules) -> dict[str, Mark]:
    """The mark to show for each standing answer that would now earn less than it keeps."""
    standing = {name: answer for name, part in scorecard.parts.items() if (answer := part.answer)}
    kept = {
        name: mark
        for name, answer in standing.items()
        if (mark := kept_mark(scorecard.parts[name], answer.reading))
    }
    if not kept:
        return {}
    now = check_parts(parts, {name: answer.text for name, answer in standing.items()}, rules)
    # It is shown as the student's latest try, so it says whether that used an attempt.
    return {
        name: standing[name].mark.model_copy(
            update={"message": MESSAGE, "credit": mark.credit, "details": mark.details}
        )
        for name, mark in kept.items()
        if now[name].credit < mark.credit
    }
