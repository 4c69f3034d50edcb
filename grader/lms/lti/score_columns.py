"""A column of the platform's gradebook beside ours: what it should hold, and what it was told."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.assignments.points import points_possible
from grader.grading import gradebook
from grader.store.tables import Assignment, Enrolment, now
from grader.store.tables.lti import Link, Member, Score

STATES = ("sent", "waiting", "failed", "withheld", "unattempted", "unmatched")


@dataclass(frozen=True)
class Cell:
    """One student's. `member` is None if the link's context does not have them as a student."""

    student: Enrolment
    member: Member | None
    points: float | None
    possible: float
    score: Score | None
    withheld: bool
    released_at: datetime | None

    @property
    def state(self) -> str:
        if self.member is None:
            return "unmatched"
        if self.points is None and self.score is None:
            return "unattempted"
        score = self.score
        told = score and (score.points, score.possible) == (self.points, self.possible)
        if score and told and score.status != "waiting":
            return score.status
        return "withheld" if self.withheld else "waiting"

    @property
    def is_due(self) -> bool:
        return self.state == "waiting"

    @property
    def tries(self) -> int:
        """Those that have failed least go first, so that one bad score holds up no other."""
        return self.score.tries if self.score else 0


def cells(session: Session, link: Link) -> list[Cell]:
    """None at all for practice, or for a link without a column or an assignment."""
    assignment = session.get(Assignment, link.assignment_id or 0)
    if not (assignment and link.lineitem_url) or assignment.practice:
        return []
    book = gradebook.fill(session, assignment.course, [assignment])
    query = select(Member).where(Member.context_id == link.context_id, Member.role == roles.STUDENT)
    members = defaultdict[int | None, list[Member | None]](list)
    for each in session.scalars(query.order_by(Member.id)):
        members[each.identity.user_id].append(each)
    told = {s.member_id: s for s in session.scalars(select(Score).where(Score.link_id == link.id))}
    possible, time, found = round(points_possible([assignment]), 4), now(), list[Cell]()
    for student in book.students:
        own = book.settings(student.user_id, assignment)
        points, withheld = book.points(student.user_id, [assignment]), own.withholds_scores(time)
        # Someone whom the platform has twice gets both cells filled, since either may count.
        found += (
            Cell(
                student,
                member,
                None if points is None else round(points, 4),
                possible,
                told.get(member.id) if member else None,
                withheld,
                own.closes_at if withheld else None,
            )
            for member in members[student.user_id] or [None]
        )
    return found
