"""Answers that arrived too late to be marked."""

from datetime import datetime
from typing import Self

from pydantic import BaseModel, Field

from grader.grading import held_review
from grader.grading.held_answers import CAUSES, Held, Status
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Page, Paging, copied
from grader.web.context import actor, site

_ASSIGNMENT = "/assignments/<id:assignment_id>"


class HeldItem(BaseModel):
    id: int
    instance_id: int
    student: str = Field(description="The student's email, or else their username.")
    user_id: int
    problem: int = Field(description="The problem's place in the assignment, from 1.")
    answers: dict[str, str]
    status: Status
    cause: str = Field(json_schema_extra={"enum": list(CAUSES)})
    received_at: datetime
    checked_at: datetime | None = Field(
        description="When the browser says that Check was pressed. It is not verified."
    )
    keys_seen: bool = Field(description="Whether the student had seen the keys when it arrived.")

    @classmethod
    def of(cls, held: Held) -> Self:
        return copied(
            cls,
            held.answer,
            student=held.student.user.login,
            user_id=held.student.user_id,
            problem=held.problem.position + 1,
            status=held.status,
        )


class AcceptedItem(BaseModel):
    accepted: int
    refusals: list[str] = Field(description="The reason for each answer that is still held.")


@operation("GET", f"{_ASSIGNMENT}/held-answers")
def list_held_answers(assignment_id: int, paging: Paging) -> Page[HeldItem]:
    """The class's answers that arrived too late, oldest first; or as a student, your own."""
    found = held_review.listing(site(), actor(), assignment_id, paging.after, paging.limit + 1)
    return page(map(HeldItem.of, found), paging)


@operation("POST", f"{_ASSIGNMENT}/held-answers/<id:held_id>/accept")
def accept_held_answer(assignment_id: int, held_id: int) -> HeldItem:
    """Mark a held answer, as if it had arrived at the last moment."""
    return HeldItem.of(held_review.accept(site(), actor(), assignment_id, held_id))


@operation("POST", f"{_ASSIGNMENT}/held-answers/<id:held_id>/dismiss")
def dismiss_held_answer(assignment_id: int, held_id: int) -> HeldItem:
    """Leave a held answer unmarked."""
    return HeldItem.of(held_review.dismiss(site(), actor(), assignment_id, held_id))


@operation("POST", f"{_ASSIGNMENT}/students/<id:user_id>/held-answers/accept")
def accept_held_answers(assignment_id: int, user_id: int) -> AcceptedItem:
    """Mark all of a student's held answers in order, except those that were dismissed."""
    done = held_review.accept_all(site(), actor(), assignment_id, user_id)
    return AcceptedItem(accepted=done.count, refusals=done.refusals)
