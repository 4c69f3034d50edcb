"""The extreme effects of moving loads, from influence lines."""

from grader_structures.mechanics import Find
from grader_structures.mechanics.model import needs_section
from grader_structures.methods.influence.moving import sections
from grader_structures.methods.influence.moving.anywhere import Anywhere
from grader_structures.methods.influence.moving.mistakes import MISTAKES
from grader_structures.methods.method import Forces
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet

__all__ = ["MISTAKES", "write"]

# Nobody works more than this by hand.
MOST_WHEELS, MOST_EXTREMES = 20, 16


def write(sheet: Worksheet, forces: Forces) -> None:
    """Works each find that has `under`. Raises `UnsuitedError` only if the sheet is still blank."""
    anywhere, errors = Anywhere(sheet, forces), []
    for count, find in enumerate(sheet.pending(lambda find: bool(find.under))):
        try:
            if find not in sheet.answers:
                _check_size(sheet, find, count)
                with sheet.attempt():
                    if needs_section(find.effect):
                        anywhere.write(find, find.effect)
                    else:
                        sections.write(sheet, forces, find, find.effect)
        except UnsuitedError as error:
            errors.append(error)
    if errors and not any(not each.is_standing for each in sheet.answers if isinstance(each, Find)):
        raise errors[0]


def _check_size(sheet: Worksheet, find: Find, count: int) -> None:
    wheels = max(len(sheet.structure.moving[name].wheels) for name in find.under)
    if wheels > MOST_WHEELS or count >= MOST_EXTREMES:
        raise UnsuitedError(
            f"nobody works more than {MOST_WHEELS} wheels or {MOST_EXTREMES} extremes by hand"
        )
