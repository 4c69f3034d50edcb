"""Asking for the force in a bar."""

from collections.abc import Collection, Iterable

from grader_structures.methods.expressions import Mistake, Outcome
from grader_structures.questions.question import Question
from grader_structures.questions.recognising import leading_to

SENSE = Mistake(
    "tension-for-compression",
    "Tension and compression confused",
    "Check the sense. A member in tension pulls away from the joint at each of its ends, and one "
    "in compression pushes on it. Tension is positive.",
)


def ask_bar(
    question: Question,
    name: str,
    label: str,
    scale: float,
    outcomes: Iterable[Outcome],
    only: Collection[Mistake] | None = None,
) -> None:
    """The part also names the mistake of giving the force the wrong sense."""
    force = question[name].value
    named = (leading_to(SENSE, -force),) if abs(force) >= 1e-6 * scale else ()
    question.ask(name, label, scale=scale, outcomes=outcomes, only=only, named=named)


def renamed(question: Question, name: str, usual: Mistake, own: Mistake) -> list[Outcome]:
    """The values of a method's mistake, under the name that a type has for it."""
    return [(own, value) for mistake, value in question[name].confusions if mistake == usual]
