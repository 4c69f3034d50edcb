"""Answering every question about the forces under the standing loads, from a `Statics`."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from grader_structures.mechanics import Find, Zero
from grader_structures.mechanics.model import is_movement, needs_section
from grader_structures.methods.equilibrium.extremes import write_extreme, write_zero
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.working import Peak, UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def write(sheet: Worksheet, statics: Statics) -> None:
    """Raises `UnsuitedError` if one cannot be answered, after it has answered the others."""
    finds = sheet.pending(lambda find: find.is_standing and not is_movement(find.effect))
    at_places = [find for find in finds if not needs_section(find.effect)]
    with suppress(UnsuitedError):  # Together, they share the steps of a body.
        statics.show(*(statics.value(f.effect) for f in at_places if statics.can_find(f.effect)))
    jobs: list[Callable[[], None]] = [partial(_at_a_place, statics, find) for find in at_places]
    jobs += [partial(write_extreme, statics, find) for find in finds if find not in at_places]
    for sought in dict.fromkeys(sheet.asked.finds.values()):
        if isinstance(sought, Peak) and sought not in sheet.answers:
            jobs.append(partial(write_extreme, statics, sought))
        elif isinstance(sought, Zero) and sought not in sheet.answers:
            jobs.append(partial(write_zero, statics, sought))
    errors = []
    for job in jobs:
        try:
            job()
        except UnsuitedError as error:
            errors.append(error)
    if errors:
        raise errors[0]


def _at_a_place(statics: Statics, find: Find) -> None:
    statics.sheet.answer(find, statics.result(find.effect))
