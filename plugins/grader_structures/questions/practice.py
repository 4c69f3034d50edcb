"""The help of every part: its hints, and the unmarked steps in which it can be worked."""

from collections.abc import Collection, Mapping, Sequence

from grader import Help, Part, Presentation
from grader_structures.methods.expressions import Expression, Result
from grader_structures.methods.working import Table, results_in
from grader_structures.questions.hidden_keys import HiddenKeys
from grader_structures.questions.hints import Advice, Hints
from grader_structures.questions.parts import Parts

MOST_STEPS = 12


def help_of(
    parts: Sequence[Part],
    maker: Parts,
    shown: Presentation | None,
    advice: Mapping[str, Advice] | None = None,
    names: Mapping[str, str] | None = None,
) -> dict[str, Help]:
    """`maker` is what made the parts, and `shown` is the problem as the student sees it.

    `names` has the name of each task's part, where that is not the task's own.
    """
    working, members = maker.working, maker.working.structure.members.values()
    hidden = HiddenKeys(parts, shown, {k for each in members for k in (each.EI, each.EA) if k})
    tasks = {(names or {}).get(name, name): step for name, step in working.task_steps.items()}
    hints = Hints(working, parts, maker.asked, tasks, advice or {}, hidden)
    asked = {result for results in maker.asked.values() for result in results}
    marked = [each for each in maker.marked(asked) if _is_fair(each, hints, hidden)]
    is_told = working.setting in (shown.statement if shown else "")
    setting = "" if is_told else working.setting
    found = {}
    for part in parts:
        steps = (
            []
            if hidden.are_in(setting)
            else _steps(maker, marked, hints.limits.paths.needed(hints.own[part.name]), parts)
        )
        found[part.name] = Help(
            hints=hints.ladder(part), steps=tuple(steps), setting=setting if steps else ""
        )
    return found


def _steps(
    maker: Parts,
    marked: Sequence[Result | Table],
    needed: Collection[Result],
    parts: Sequence[Part],
) -> list[Part]:
    """They follow through from each other, and not from the parts that are marked."""
    own, taken = maker.afresh(), {part.name for part in parts}
    items = [each for each in marked if any(result in needed for result in results_in(each))]
    return [own.intermediate(item, taken) for item in items[-MOST_STEPS:]]


def _is_fair(item: Result | Table, hints: Hints, hidden: HiddenKeys) -> bool:
    """Whether it can be practised with no key shown, and with none confirmed by its verdict."""
    if isinstance(item, Result):
        is_key = hidden.is_key(item.value) if item.value else hidden.has_zero
        is_rest = not item.unit and hidden.is_key(1 - item.value, 1e-9)  # The other of two shares
        return not (
            is_key or is_rest or not hints.limits.may_work(item) or hidden.are_in(item.label)
        )
    for cell in (cell for row in item.rows for cell in row):
        value = cell.value if isinstance(cell, Expression) else cell
        if isinstance(cell, Result) and not _is_fair(cell, hints, hidden):
            return False
        if isinstance(value, int | float) and hidden.hides(value):
            return False
    return True
