"""What a method is. Each family of methods is a folder whose `METHODS` lists them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from grader_structures.methods.expressions import Mistake
from grader_structures.methods.worksheet import Worksheet

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

# Gives the forces under the standing loads. The first call works them by the usual method.
Forces: TypeAlias = Callable[[], "Statics"]
# Forces and movements under the standing loads; the effects of loads on the deck; collapse.
Goal = Literal["forces", "movements", "deck", "collapse"]


@dataclass(frozen=True)
class Method:
    """`name` is as a problem file gives it, and `title` completes "Use …".

    `write` adds its steps to the sheet and answers what it can, or raises `UnsuitedError`. If it
    has found enough forces to fix all others, it returns the `Statics` that knows them. Whatever
    else is asked is then worked by the usual methods.

    The keys of an `approximate` method are its own values, and not the solver's.
    """

    name: str
    title: str
    goal: Goal
    write: Callable[[Worksheet, Forces], "Statics | None"]
    mistakes: Sequence[Mistake] = ()
    approximate: bool = False
